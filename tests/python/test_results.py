import base64
import contextlib
import copy
import gc
import io
import json
import pickle
import re
import tempfile
import unittest
from pathlib import Path
from unittest import mock

import networkx as nx
import pandas as pd
from numpy.testing import assert_allclose, assert_array_equal
from pandas.testing import assert_frame_equal

import agentssim
from agentssim._display import card, verdict
from agentssim._folders import NEWEST_FORMAT
from agentssim._progress import ProgressLine
from firms import D, NAMES, P, SHUFFLED, TARGET, graph, log, scenario, u_star

ROOT = Path(__file__).resolve().parents[2]


def picture_in(shown):
    return base64.b64decode(re.search('base64,([^"]+)"', shown._repr_html_())[1])


class WithFolder(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)


class ResultTests(WithFolder):
    @classmethod
    def setUpClass(cls):
        cls.result = agentssim.run({**scenario(), "events": [{"round": 60, "target": TARGET + 1}]})

    def test_the_frame_has_a_row_for_each_agent_in_each_round(self):
        frame = self.result.frame()

        self.assertEqual(list(frame), ["round", "episode", "phase", "agent", "action", "intervention"])
        assert_frame_equal(frame.pivot(index="round", columns="agent", values="action")[SHUFFLED], self.result.frame("actions"))
        assert_array_equal(frame[frame.agent == "East"].phase == "steer", self.result.steering)
        assert_array_equal(frame[frame.agent == "East"].intervention, self.result.interventions[:, 2])
        assert_allclose(self.result.designs[1].frame().u_star[NAMES], u_star(TARGET + 1), atol=1e-8)

    def test_the_frame_is_a_log_to_design_from(self):
        probe = self.result.frame().query("phase == 'probe'")

        assert_allclose(agentssim.design(probe, target=TARGET).frame().u_star[NAMES], u_star(), atol=1e-8)

    def test_a_pickle_outlives_the_folder(self):
        original = copy.deepcopy(self.result)
        folder = original.folder
        stored = pickle.dumps(original)
        del original
        gc.collect()

        restored = pickle.loads(stored)

        self.assertFalse(folder.exists())
        assert_frame_equal(restored.frame(), self.result.frame())
        assert_frame_equal(pickle.loads(pickle.dumps(restored.design)).frame("kx"), self.result.design.frame("kx"))
        self.assertEqual((restored.report.exists(), restored.design.folder), (True, restored.folder))

    def test_a_saved_result_loads_and_never_reads_another_runs_files(self):
        saved = self.result.save(self.folder / "saved")
        loaded = agentssim.load(saved)
        unread = agentssim.load(saved)

        assert_frame_equal(loaded.frame(), self.result.frame())
        with self.assertRaisesRegex(agentssim.InputError, "already exists"):
            self.result.save(saved)
        (saved / "summary.json").write_text(json.dumps({**loaded.summary, "steer_rounds": 1}))
        with self.assertRaisesRegex(agentssim.Error, "another result"):
            unread.actions
        self.assertNotIn("<img", unread._repr_html_())

    def test_load_says_what_is_wrong_with_a_folder(self):
        faults = [(None, "holds no run"), ("{", "damaged"), ("[]", "not written"), ('{"format_version": 99}', "newer")]
        for content, message in faults:
            if content is not None:
                (self.folder / "summary.json").write_text(content)
            with self.subTest(message), self.assertRaisesRegex(agentssim.InputError, message):
                agentssim.load(self.folder)
        with self.assertRaisesRegex(agentssim.InputError, "not a folder"):
            agentssim.load(self.folder / "absent")

    def test_load_knows_the_newest_formats_of_the_tool(self):
        records = {
            "summary.json": "RunSummary", "design.json": "StoredDesign", "sweep.json": "SweepPlan", "audit.json": "AuditRecord"}
        for file, record in records.items():
            [source] = (ROOT / "src").rglob(f"{record}.cs")
            version = re.search(rf"\[Format\((\d+)\)\]\s+[\w ]+record {record}\b", source.read_text(encoding="utf-8"))[1]
            self.assertEqual(NEWEST_FORMAT[file], int(version), file)

    def test_an_audit_finds_the_game_and_leaves_the_run_as_it_is(self):
        found = agentssim.audit(self.result, out=self.folder)

        assert_allclose(found.frame().d[NAMES], D)
        assert_allclose(found.frame("coupling").loc[NAMES, NAMES], -P, atol=1e-9)
        self.assertEqual(set(found.frame().neighbors["East"]), {"North", "West"})
        self.assertEqual((agentssim.load(self.folder), (self.result.folder / "audit.json").exists()), (found, False))
        self.assertIn(b"<svg", picture_in(found))
        self.assertLess(agentssim.audit(*log(), truth=scenario()).error.d, 1e-9)

    def test_a_notebook_shows_the_verdict_and_the_main_picture(self):
        self.assertRegex(self.result._repr_html_(), "Converged in .*<p>Certified.</p>")
        self.assertEqual(picture_in(self.result), (self.result.folder / "plots" / "steering.svg").read_bytes())
        self.assertEqual(verdict({"certified": False, "why_not_certified": "Why."}), "Not certified. Why.")
        self.assertIn("The start is not certified", verdict({"certified": True, "start_certified": False}))
        self.assertNotIn("<script", card("<script>", ["<script>"]))

    def test_a_regulator_that_sees_only_totals_leaves_the_experimenter_the_same_results(self):
        blind = agentssim.run(set={"regulator.sees": "totals"})
        seeing = agentssim.run(set={"regulator.policy": "self_tuning"})
        self.assertEqual((blind.summary.sees, blind.summary.total_paid), ("totals", seeing.summary.total_paid))
        self.assertTrue(blind.frame().equals(seeing.frame()))

    def test_a_self_tuning_run_shows_its_guarantee_in_place_of_a_certificate(self):
        result = agentssim.run(set={"regulator.policy": "self_tuning"})
        self.assertEqual((result.summary.guaranteed, result.summary.certified), (True, False))
        self.assertTrue(repr(result).endswith(" Guaranteed.>"))
        denied = {**result.summary, "guaranteed": False, "why_not_guaranteed": "Why."}
        self.assertEqual(verdict(denied), "Not guaranteed. Why.")
        self.assertEqual(verdict({**denied, "guaranteed": None}), "The guarantee was not checked. Why.")


class SweepTests(WithFolder):
    def test_a_sweep_with_a_frame_gives_typed_rows_and_is_carried_on(self):
        firms = {"game": {"network": graph(), "agents": pd.DataFrame({"q": 1, "w": -1, "d": D, "target": TARGET})}}
        vary = {"regulator.policy": ["designed", "none"], "regulator.budget": [[-8, 8], None]}
        first = agentssim.sweep(firms, vary=vary, set={"steer.rounds": 99}, out=self.folder)
        more = agentssim.sweep(firms, vary=vary, set={"steer.rounds": 99}, out=self.folder, repeats=2)

        self.assertEqual(
            [[run[key] for key in (*vary, "certified")] for run in first.runs],
            [["designed", [-8, 8], True], ["designed", None, True], ["none", [-8, 8], False], ["none", None, False]])
        self.assertEqual((more.runs[:4], agentssim.load(self.folder).runs), (first.runs, more.runs))
        self.assertEqual(more.frame().groupby("regulator.budget").size().to_dict(), {(-8, 8): 4})
        self.assertEqual(more.frame().total_error.dtype, float)
        self.assertEqual(picture_in(more), (self.folder / "plots" / "policies.svg").read_bytes())
        self.assertIn("4 converged, 4 not converged, 4 certified", repr(more))

    def test_every_value_can_have_the_same_seeds(self):
        swept = agentssim.sweep(scenario(), vary={"steer.rounds": [5, 6]}, repeats=2, same_seeds=True, out=self.folder)

        self.assertEqual([run["seed"] - swept.runs[0]["seed"] for run in swept.runs], [0, 0, 1, 1])
        self.assertEqual(agentssim.load(self.folder).runs, swept.runs)

    def test_values_to_vary_come_in_a_list(self):
        for values in [0.2, "0,0.2", nx.path_graph(3), [1, 1]]:
            with self.subTest(values), self.assertRaisesRegex(agentssim.InputError, "timing.loss"):
                agentssim.sweep(vary={"timing.loss": values})


class ProgressTests(unittest.TestCase):
    def shown(self, progress, is_terminal):
        with contextlib.redirect_stderr(io.StringIO()) as screen, mock.patch.object(screen, "isatty", return_value=is_terminal):
            line = ProgressLine(progress)
            line.show("run 10")
            line.show("done")
            line.clear()
        return screen.getvalue()

    def test_a_terminal_gets_one_line_and_a_log_gets_each(self):
        self.assertEqual(self.shown(True, is_terminal=True), "\rrun 10\rdone  \r      \r")
        self.assertEqual(self.shown(True, is_terminal=False), "run 10\ndone\n")
        self.assertEqual(self.shown(False, is_terminal=True), "")
