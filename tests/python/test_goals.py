import unittest
import warnings

import numpy as np
import pandas as pd
from numpy.testing import assert_allclose

import agentssim
from firms import D, NAMES, P, SHUFFLED, log, respond

WEIGHTS = pd.Series([2.0, 1, 0.5], NAMES)


def best_welfare(d, most):
    """The optimum under one cap that binds, and its shadow price, from the linear optimality conditions."""
    weights = WEIGHTS.to_numpy()
    conditions = np.block([[np.eye(3) + P + P.T, weights[:, None]], [weights, 0]])
    *actions, price = np.linalg.solve(conditions, [*d, most])
    return actions, price


class GoalTests(unittest.TestCase):
    def test_a_design_chooses_its_target_under_a_cap_whose_weights_are_matched_by_name(self):
        caps = [{"name": "smoke", "weights": WEIGHTS[SHUFFLED], "min": 1, "max": 12}]

        design = agentssim.design(*log(), goal={"maximize": "welfare", "spend": 100}, caps=caps)

        actions, price = best_welfare(D, 12)
        assert_allclose(design.target, actions, atol=1e-8)
        self.assertEqual([(each.name, each.side) for each in design.goal.binding], [("smoke", "max")])
        self.assertAlmostEqual(design.goal.binding[0].price, price)
        with self.assertRaisesRegex(agentssim.DesignError, "unbounded"):
            agentssim.design(*log(), goal="total")

    def test_a_regulator_chooses_its_target_and_chooses_again_after_a_shift(self):
        x = pd.Series(0.0, NAMES)
        caps = [{"name": "smoke", "weights": WEIGHTS, "max": 12}]
        with warnings.catch_warnings(), agentssim.Regulator(goal="welfare", caps=caps) as regulator:
            warnings.simplefilter("ignore", agentssim.ToolWarning)
            self.assertTrue(np.isnan(regulator.target).all())
            for d in (D, D + [0, 2, 0]):
                for _ in range(150):
                    x = pd.Series(respond(x, regulator.intervene(x), d.to_numpy()), NAMES)
                assert_allclose(regulator.target, best_welfare(d, 12)[0], atol=1e-7)
                assert_allclose(x, regulator.target, atol=1e-6)

        self.assertEqual(len(regulator.result.summary.goal.targets), 2)
