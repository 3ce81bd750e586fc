import unittest
import warnings

import numpy as np
from numpy.testing import assert_allclose, assert_array_less

import agentssim
from firms import D, NAMES, P, TARGET, log, scenario, u_star


def total(agents, subsidies=0):
    """Of the equilibrium among these agents alone."""
    return np.linalg.solve((np.eye(3) + P)[np.ix_(agents, agents)], (D.to_numpy() + subsidies)[agents]).sum()


class EconomicsTests(unittest.TestCase):
    def test_a_run_and_its_audit_give_the_influence_of_each_agent(self):
        result = agentssim.run(scenario())
        everyone = [0, 1, 2]

        for found in result.design, agentssim.audit(result):
            frame = found.frame("influence").loc[NAMES]
            assert_allclose(frame.multiplier, [total(everyone, unit) - total(everyone) for unit in np.eye(3)])
            assert_allclose(frame.key_player, [total(everyone) - total(rest) for rest in ([1, 2], [0, 2], [0, 1])])
            self.assertIsNone(found.fit)
        self.assertIsNone(result.design.u_star_standard_error)
        assert_allclose(result.summary.welfare, TARGET @ (D - P @ TARGET - TARGET / 2), atol=1e-4)

        header, *rows = (result.folder / "influence.csv").read_text().splitlines()
        (result.folder / "influence.csv").write_text("\n".join([header, *sorted(rows)]))
        with self.assertRaisesRegex(agentssim.InputError, "not as the tool wrote it"):
            agentssim.load(result.folder).design.influence

    def test_a_noisy_log_gives_standard_errors_and_a_score(self):
        actions, interventions = log(60)
        actions += np.random.default_rng(2).normal(0, 0.01, actions.shape)

        with warnings.catch_warnings():
            warnings.simplefilter("ignore", agentssim.ToolWarning)
            design = agentssim.design(actions, interventions, target=TARGET)

        assert_array_less(abs(design.u_star - u_star()), 4 * design.frame().u_star_standard_error)
        self.assertLess(design.fit.held_out_error, design.fit.no_change_error / 10)
        self.assertIsNone(design.fit.why_too_poor)
