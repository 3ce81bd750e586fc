import contextlib
import io
import os
import re
import shlex
import subprocess
import tempfile
import unittest
from pathlib import Path

import matplotlib
from numpy.testing import assert_allclose

from agentssim import _tool

ROOT = Path(__file__).resolve().parents[2]
PAGE = "docs/python.md"


def examples(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (ROOT / page).read_text(encoding="utf-8"), re.DOTALL)


def run(example):
    names = {}
    exec(example, names)
    return names


class InScratchFolder(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.addCleanup(os.chdir, os.getcwd())
        os.chdir(folder.name)


class PythonExamples(InScratchFolder):
    def test_a_graph_and_a_frame_give_the_table_and_the_figure_of_the_page(self):
        matplotlib.use("agg")
        with contextlib.redirect_stdout(io.StringIO()) as printed:
            names = run(examples(PAGE, "python")[0])

        self.assertEqual(printed.getvalue().split(), examples(PAGE, "text")[0].split())
        assert_allclose([bar.get_width() for bar in names["plt"].gca().patches], names["table"].total_error)
        self.assertIn("<svg", Path("policies.svg").read_text(encoding="utf-8"))

    def test_a_controller_of_ones_own_meets_ours_under_delay(self):
        example = examples(PAGE, "python")[1]
        names = run(example)

        self.assertEqual(examples("README.md", "python"), [example])
        self.assertEqual(names["market"].result.summary.status, "converged")
        self.assertTrue(names["ours"].summary.certified)

    def test_our_regulator_steers_a_model_in_python(self):
        names = run(examples(PAGE, "python")[2])

        assert_allclose(names["x"], [4, 5, 6], atol=1e-6)
        self.assertEqual((names["regulator"].phase, names["regulator"].certified), ("steer", True))


class OctaveExample(InScratchFolder):
    def test_octave_designs_from_the_same_log(self):
        steered = run(examples(PAGE, "python")[2])["regulator"].result.design
        Path("agentssim").write_text(f'#!/bin/sh\nexec {shlex.join(_tool.command())} "$@"\n')
        Path("agentssim").chmod(0o700)
        example = examples("docs/bring-your-own.md", "matlab")[0]
        Path("example.m").write_text(example + r"printf('\n%.17g', design.certified, design.u_star);")

        printed = subprocess.check_output(
            ["octave-cli", "--norc", "example.m"], env={**os.environ, "PATH": os.getcwd() + os.pathsep + os.environ["PATH"]})

        assert_allclose([float(line) for line in printed.splitlines()[-4:]], [1, *steered.u_star], atol=1e-8)
