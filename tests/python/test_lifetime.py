import json
import multiprocessing
import os
import pickle
import shlex
import signal
import subprocess
import sys
import tempfile
import time
import unittest
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from unittest import mock

from numpy.testing import assert_array_equal

import agentssim
from agentssim import _tool

# Only a hang takes this long.
PATIENCE = 200

ENDLESS = {"regulator.policy": "none", "steer.rounds": 10**9, "record": "summary"}

# It prints the tool's process once that is at work. A shell starts its background jobs with Ctrl+C ignored, so that is undone.
RUNS_FOR_EVER = f"""
import signal, sys, agentssim
signal.signal(signal.SIGINT, signal.default_int_handler)
def tell(line):
    print(*(process.pid for process in agentssim._tool._processes), flush=True)
agentssim.run(set={ENDLESS}, out=sys.argv[1] or None, progress=tell)
"""

kept_by_worker = []


def play_in_worker(d):
    kept_by_worker.append(agentssim.Market())
    return agentssim.run(set={"game.d": d, "regulator.budget": None}), kept_by_worker[-1]._tool._workspace.scratch


def is_running(process):
    try:
        return Path(f"/proc/{process}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    except (FileNotFoundError, ProcessLookupError):
        return False


def comes_true(condition):
    deadline = time.monotonic() + PATIENCE
    while not condition() and time.monotonic() < deadline:
        time.sleep(0.05)
    return condition()


@unittest.skipUnless(Path("/proc/self/stat").exists(), "Processes are watched through /proc.")
class PythonEndsTests(unittest.TestCase):
    def end_by(self, signal_number, temporary, out=""):
        with subprocess.Popen(
                [sys.executable, "-B", "-c", RUNS_FOR_EVER, out], env={**os.environ, "TMPDIR": temporary},
                stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as python:
            tool = int(python.stdout.readline())
            self.addCleanup(lambda: is_running(tool) and os.kill(tool, signal.SIGKILL))
            self.assertTrue(is_running(tool) and list(Path(temporary).glob("agentssim-*")))
            python.send_signal(signal_number)
            python.communicate()
        self.assertTrue(comes_true(lambda: not is_running(tool)))
        self.assertTrue(comes_true(lambda: not list(Path(temporary).glob("agentssim-*"))))

    def test_a_python_that_is_killed_leaves_no_tool_and_no_folder(self):
        with tempfile.TemporaryDirectory() as temporary:
            self.end_by(signal.SIGKILL, temporary)

    def test_ctrl_c_ends_a_run_in_order(self):
        with tempfile.TemporaryDirectory() as temporary:
            self.end_by(signal.SIGINT, temporary, out=f"{temporary}/kept")

            self.assertEqual(agentssim.load(f"{temporary}/kept").summary.status, "interrupted")


class SharingTests(unittest.TestCase):
    def test_a_result_outlives_its_worker_and_a_market_leaves_no_folder_there(self):
        with multiprocessing.Pool(1) as pool:
            result, scratch = pool.apply(play_in_worker, [9])

        self.assertEqual((result.actions.shape[1], result.report.exists(), result.design.kx.shape), (5, True, (5, 5)))
        self.assertTrue(comes_true(lambda: not scratch.exists()))

    def test_threads_take_turns_and_other_processes_are_refused(self):
        with agentssim.Market() as market, ThreadPoolExecutor(2) as threads:
            def applied(offer):
                return {market.step([offer] * 5)[4]["applied"][0] for _ in range(200)}
            market.reset()

            self.assertEqual(list(threads.map(applied, [1, 2], timeout=PATIENCE)), [{1}, {2}])
            with self.assertRaisesRegex(TypeError, "each worker"):
                pickle.dumps(market)
            with mock.patch("os.getpid", return_value=-1), self.assertRaisesRegex(agentssim.Error, "another process"):
                market.reset()


class CommandLineTests(unittest.TestCase):
    @unittest.skipUnless(os.name == "posix", "The stand-in for the .cmd file is a shell script.")
    def test_no_value_travels_on_the_command_line(self):
        with tempfile.TemporaryDirectory() as folder:
            # Like a .cmd file, this has a shell parse the arguments again.
            script = Path(folder, "agentssim")
            script.write_text(f'#!/bin/sh\necho "$*" >> "$0.log"\neval exec {shlex.join(_tool.command())} "$*"\n')
            script.chmod(0o700)
            text = 'a > b & "%PATH%" ^ | é ' * 10_000 + "end"
            out = Path(folder, "R&D 100%")

            with mock.patch.dict(os.environ, AGENTSSIM=str(script)):
                agentssim.run(set={"description": text, "regulator.policy": "none", "steer.rounds": 3}, out=out)
                with agentssim.Regulator({"A > B": 4, "C & D": 5}) as regulator:
                    regulator.intervene([0, 0])

            self.assertEqual(Path(f"{script}.log").read_text().splitlines(), ["--arguments-from-stdin"] * 2)
            self.assertEqual(json.loads((out / "scenario.resolved.json").read_bytes())["description"], text)
            self.assertEqual(regulator.result.agents, ["A > B", "C & D"])

    def test_a_broken_pipe_as_windows_reports_it_gives_the_packages_error(self):
        regulator = agentssim.Regulator([4, 5])
        regulator._tool._process.kill()
        regulator._tool._input = mock.Mock(write=mock.Mock(side_effect=OSError(22, "Invalid argument")))

        with self.assertRaisesRegex(agentssim.Error, "ended unexpectedly"):
            regulator.intervene([0, 0])


class LifetimeTests(unittest.TestCase):
    def test_no_process_or_folder_outlives_its_object(self):
        regulator = agentssim.Regulator([4, 5])
        regulator.intervene([0, 0])
        process, scratch = regulator._tool._process, regulator._tool._workspace.scratch

        del regulator

        self.assertIsNotNone(process.returncode)
        self.assertFalse(scratch.exists())

    @unittest.skipUnless(os.name == "posix", "A closed pipe is noticed through poll.")
    def test_a_caller_that_closes_its_ear_ends_the_run(self):
        with tempfile.TemporaryDirectory() as folder, subprocess.Popen(
                [*_tool.command(), "regulate", "--target=4", f"--out={folder}"], stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL, bufsize=0) as tool:
            tool.stdin.write(b'{"actions": [0, 0], "agents": ["Ann", "Bo"]}\n')
            self.assertEqual([json.loads(tool.stdout.readline()).get("phase") for _ in range(2)], [None, "probe"])

            tool.stdout.close()

            self.assertEqual(tool.wait(PATIENCE), 0)
            self.assertIn("x_Ann", Path(folder, "regulator", "log.csv").read_text())
            self.assertTrue(Path(folder, "report.html").exists())

    @unittest.skipUnless(Path("/proc/self/task").exists(), "The nodes are found through /proc.")
    def test_a_caller_notices_nothing_of_a_node_that_is_killed(self):
        with agentssim.Market(set={"timing.noise": 0.1, "timing.neighbor_delay": 1}, nodes=2) as market:
            def play(rounds):
                return [market.step([1, 2, 3, 4, k])[0] for k in rounds]
            market.reset(seed=5)
            undisturbed = play(range(6))
            market.reset(seed=5)
            before = play(range(3))
            threads = Path(f"/proc/{market._tool._process.pid}/task").iterdir()
            members = [Path("/proc", child) for thread in threads for child in (thread / "children").read_text().split()]

            os.kill(next(int(each.name) for each in members if b"node-2" in (each / "cmdline").read_bytes()), signal.SIGKILL)

            assert_array_equal(before + play(range(3, 6)), undisturbed)
        self.assertEqual([member for member in members if member.exists()], [])
