import json
import os
import signal
import subprocess
import tempfile
import unittest
from pathlib import Path

from numpy.testing import assert_array_equal

import agentssim
from agentssim import _tool

# Only a hang takes this long.
PATIENCE = 200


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
