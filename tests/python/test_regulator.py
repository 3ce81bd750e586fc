import subprocess
import unittest
import warnings

import numpy as np
import pandas as pd
from numpy.testing import assert_allclose, assert_array_equal

import agentssim
from agentssim import _tool
from firms import D, NAMES, SHUFFLED, TARGET, log, respond


class Firms:
    def __init__(self, regulator):
        self.regulator = regulator
        self.x = pd.Series(0.0, NAMES)
        self.d = D.to_numpy()

    def play(self, rounds):
        for _ in range(rounds):
            self.x = pd.Series(respond(self.x, self.regulator.intervene(self.x), self.d), NAMES)
        return self.x


class RegulatorTests(unittest.TestCase):
    def setUp(self):
        catching = warnings.catch_warnings(record=True)
        self.warnings = catching.__enter__()
        self.addCleanup(catching.__exit__, None, None, None)
        warnings.simplefilter("always", agentssim.ToolWarning)

    def warned(self, text):
        return sum(text in str(warning.message) for warning in self.warnings)

    def assert_verifies(self, result):
        subprocess.run([*_tool.command(), "verify", str(result.folder)], check=True, capture_output=True)

    def test_each_firm_is_steered_to_its_own_target_and_answered_in_its_own_order(self):
        with agentssim.Regulator(TARGET[SHUFFLED], budget=8) as regulator:
            x = Firms(regulator).play(250)
            with self.assertRaisesRegex(agentssim.InputError, "'West'.*'South'"):
                regulator.intervene(x.rename({"West": "South"}))
            offers = regulator.intervene(x[::-1].to_dict())

        assert_allclose(x, TARGET, atol=1e-6)
        self.assertEqual((regulator.certified, list(offers), regulator.result.agents), (True, NAMES[::-1], SHUFFLED))
        assert_allclose(respond(x, pd.Series(offers)[NAMES]), TARGET, atol=1e-6)

    def test_the_self_tuning_law_steers_at_once_and_leaves_a_firm_without_a_target_alone(self):
        target = TARGET.astype(float)
        target[NAMES[0]] = np.nan
        with agentssim.Regulator(target, budget=8, policy="self_tuning", step=0.5) as regulator:
            firms = Firms(regulator)
            assert_allclose(regulator.intervene(firms.x)[NAMES], [0] + [0.5] * (len(NAMES) - 1))
            assert_allclose(firms.play(600)[NAMES[1:]], TARGET[NAMES[1:]], atol=1e-6)
            regulator.target = TARGET
            assert_allclose(firms.play(600)[NAMES], TARGET[NAMES], atol=1e-6)

        summary = regulator.result.summary
        self.assertEqual((summary.status, summary.probe_rounds, summary.guaranteed), ("converged", 0, None))
        self.assertEqual((regulator.phase, regulator.certified), ("steer", False))
        with self.assertRaisesRegex(agentssim.InputError, NAMES[0]):
            agentssim.Regulator(target)

    def test_a_new_target_is_reached_and_certified_by_a_design_of_its_own(self):
        with agentssim.Regulator(5, budget=8, bounds=(0, 20)) as regulator:
            firms = Firms(regulator)
            regulator.target = TARGET
            assert_allclose(firms.play(250), TARGET, atol=1e-6)
            for refused in [[1, 2], np.nan, 21, TARGET[:2]]:
                with self.subTest(refused), self.assertRaises(agentssim.InputError):
                    regulator.target = refused
            self.assertTrue(regulator.certified)

            regulator.target = (TARGET + 1)[::-1]

            self.assertFalse(regulator.certified)
            assert_array_equal(regulator.target, TARGET + 1)
            assert_allclose(firms.play(250), TARGET + 1, atol=1e-6)
        summary = regulator.result.summary
        self.assertEqual((regulator.certified, summary.status, summary.certified), (True, "converged", True))
        assert_array_equal([design.target for design in regulator.result.designs], [TARGET, TARGET + 1])
        self.assert_verifies(regulator.result)

    def test_a_target_that_the_budget_cannot_hold_is_never_certified(self):
        with agentssim.Regulator(budget=8, design=agentssim.design(*log(), TARGET, budget=8)) as regulator:
            firms = Firms(regulator)
            firms.play(5)
            self.assertTrue(regulator.certified)

            regulator.target = 50
            firms.play(1)

            self.assertEqual((regulator.certified, self.warned("no new design")), (False, 1))
            self.assertIn("budget", regulator.why_not_certified)
            regulator.target = TARGET - 1
            assert_allclose(firms.play(250), TARGET - 1, atol=1e-6)
            self.assertTrue(regulator.certified)
        self.assertFalse(regulator.result.summary.certified)
        self.assert_verifies(regulator.result)

    def test_a_new_target_does_not_make_up_for_a_round_that_did_not_fit(self):
        with agentssim.Regulator(TARGET) as regulator:
            firms = Firms(regulator)
            firms.play(3)
            regulator.target = TARGET + 1
            assert_allclose(firms.play(250), TARGET + 1, atol=1e-6)
            self.assertTrue(regulator.certified)

            firms.d = firms.d - [0, 2, 0]
            firms.play(20)
            regulator.target = TARGET
            assert_allclose(firms.play(250), TARGET, atol=1e-6)

            self.assertIn("not as it was logged", regulator.why_not_certified)

    def test_a_design_from_plain_arrays_steers_labeled_actions(self):
        design = agentssim.design(*(frame.to_numpy() for frame in log()), TARGET.tolist())
        with agentssim.Regulator(design=design) as regulator:
            assert_allclose(Firms(regulator).play(250), TARGET, atol=1e-6)

        self.assertEqual((regulator.certified, regulator.result.agents), (True, NAMES))

    def test_a_warning_comes_in_its_round_and_only_once(self):
        with agentssim.Regulator(TARGET) as regulator:
            firms = Firms(regulator)
            firms.play(100)
            self.assertEqual(self.warnings, [])

            firms.d = firms.d - [0, 2, 0]
            firms.play(2)

            self.assertEqual((self.warned("East"), self.warnings[0].filename), (1, __file__))
        self.assertEqual(self.warned("East"), 1)
