import os
import subprocess
import sys
import unittest
from pathlib import Path
from unittest import mock

import numpy as np
from numpy.testing import assert_allclose, assert_array_equal

import agentssim

GAME = {"q": 1, "w": -0.4, "d": np.array([6, 7]), "network": {"matrix": np.array([[0, 1], [1, 0]])}}
SCENARIO = {"game": GAME, "regulator": {"target": (4, 5), "budget": [-8, 8]}}

AS_GYMNASIUM = """
import agentssim, gymnasium
market = agentssim.Market(set={"game.bounds": [0, 12]})
assert isinstance(market, gymnasium.Env) and isinstance(market.action_space, gymnasium.spaces.Box)
assert market.reset(seed=123, options={})[0] in market.observation_space and market._np_random is not None
assert market.step([8] * 5)[0] in market.observation_space and market.observation_space.high[0] == 12
"""

WITH_NUMPY_ALONE = """
import sys, unittest
sys.modules.update(pandas=None, networkx=None, scipy=None, gymnasium=None)
import agentssim
sweep = agentssim.sweep(vary={"regulator.budget": [None, (-9, 9)]})
assert [(run["regulator.budget"], run["certified"]) for run in sweep.runs] == [(None, True), ((-9, 9), True)]
with unittest.TestCase().assertRaisesRegex(ImportError, "needs pandas"):
    sweep.frame()
"""


class PackageTests(unittest.TestCase):
    def test_a_runs_arrays_give_a_design(self):
        result = agentssim.run(SCENARIO)
        design = agentssim.design(result.actions, result.interventions, [4, 5], budget=(-8, [8, 7]))

        self.assertEqual((result.summary["status"], result.design.certified, design.certified), ("converged", True, True))
        self.assertEqual(result.steering.sum(), result.summary.steer_rounds + 1)
        self.assertEqual((design.kx.shape, design.kz.shape), ((2, 2), (2, 2)))
        assert_allclose(result.actions[-1], [4, 5], atol=1e-5)
        assert_allclose(design.u_star, [0, -0.4], atol=1e-8)
        with self.assertRaises(agentssim.DesignError):
            agentssim.design(result.actions[:3], result.interventions[:2], 4)

    def test_diagonal_gains_are_matrices_too(self):
        ring = {"q": 1, "w": -0.1, "d": 5, "network": {"generate": "ring", "agents": 201}}
        design = agentssim.run({"game": ring, "regulator": {"target": 4, "design": {"method": "diagonal"}}}).design

        self.assertEqual(design.kz.shape, (201, 201))
        assert_array_equal(design.kz, np.diag(design["kz"]))

    def test_a_market_keeps_to_gymnasiums_interface_and_survives_bad_input(self):
        market = agentssim.Market(SCENARIO, set={"timing.noise": 0.1, "steer.rounds": 2})

        def first_step(seed):
            market.reset(seed=seed)
            return market.step(np.array([9, 0.5], dtype=np.float32))

        x, reward, terminated, truncated, info = first_step(1)
        self.assertTrue(x in market.observation_space and market.action_space.sample() in market.action_space)
        self.assertEqual((reward, terminated, truncated), (-((x - [4, 5]) ** 2).sum(), False, False))
        assert_array_equal(info["applied"], [8, 0.5])
        self.assertNotEqual(first_step(2)[1], reward)
        assert_array_equal(first_step(1)[0], x)
        for bad, message in [([1], "each of the 2 agents"), ([1, np.nan], "Entry 2"), ([[1, 2]], "shape")]:
            with self.assertRaisesRegex(agentssim.InputError, message):
                market.step(bad)
        _, _, _, truncated, info = market.step([0, 0])
        self.assertEqual((truncated, info["round"]), (True, 2))

    def test_markets_differ_until_they_are_seeded_and_then_agree_in_later_episodes_too(self):
        def episode(market, **seed):
            market.reset(**seed)
            return market.step([0, 0])[1]

        noisy = {"timing.noise": 0.1}
        with agentssim.Market(SCENARIO, set=noisy, render_mode=None) as one, agentssim.Market(SCENARIO, set=noisy) as other:
            self.assertNotEqual(episode(one), episode(other))
            seeded = [[episode(market, seed=7), episode(market)] for market in (one, other)]
            self.assertEqual(seeded[0], seeded[1])
            self.assertNotEqual(*seeded[0])
            one.np_random = np.random.default_rng(3)
            other.np_random = np.random.default_rng(3)
            episode(other)
            other.np_random = np.random.default_rng(3)
            self.assertEqual(episode(one), episode(other))
        with self.assertRaisesRegex(agentssim.InputError, "live=True"):
            agentssim.Market(render_mode="human")

    def test_an_agent_without_a_target_does_not_count_towards_the_reward(self):
        with agentssim.Market(SCENARIO, set={"regulator.target": [4, None], "regulator.policy": "self_tuning"}) as market:
            market.reset()
            x, reward, _, _, _ = market.step([1, 0])
        self.assertEqual(reward, -(x[0] - 4) ** 2)

    def test_an_undefined_action_ends_the_episode_with_a_finite_reward(self):
        for delay, nodes in [(0, None), (2, None), (2, 1)]:
            keys = {"game.response": "sqrt(u)", "timing.observation_delay": delay}
            with self.subTest(delay=delay, nodes=nodes), agentssim.Market(SCENARIO, set=keys, nodes=nodes) as market:
                market.reset()
                _, reward, terminated, _, _ = market.step([1, -1])
                self.assertTrue(terminated and np.isfinite(reward))
                market.reset()
                self.assertFalse(market.step([1, 1])[2])

    def test_only_numpy_is_needed(self):
        subprocess.run([sys.executable, "-B", "-c", WITH_NUMPY_ALONE], check=True)

    def test_a_market_is_gymnasiums_own_kind_where_that_is_installed(self):
        path = os.pathsep.join([str(Path(__file__).with_name("stand_in")), *sys.path])
        subprocess.run([sys.executable, "-B", "-c", AS_GYMNASIUM], env={**os.environ, "PYTHONPATH": path}, check=True)

    def test_errors_carry_the_tools_message(self):
        with self.assertRaisesRegex(agentssim.InputError, "Did you mean 'loss'"):
            agentssim.Market(set={"timing.los": 0.1})
        with mock.patch.dict(os.environ, AGENTSSIM="no-such-tool"), self.assertRaisesRegex(agentssim.Error, "no-such-tool"):
            agentssim.run()
