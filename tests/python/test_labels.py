"""Labeled values, all the way through the tool."""

import json
import tempfile
import unittest
import warnings
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
from numpy.testing import assert_allclose, assert_array_equal

import agentssim
from firms import D, NAMES, P, SHUFFLED, TARGET, graph, log, scenario, u_star


class LabelTests(unittest.TestCase):
    def test_a_graph_and_a_frame_in_different_orders_make_the_right_game(self):
        firms = pd.DataFrame({"q": 1, "d": D, "target": TARGET})[::-1]
        game = {"network": graph(), "agents": firms, "w": -1}
        result = agentssim.run({"game": game, "regulator": {"budget": (-8, np.inf)}}, nodes=1)

        self.assertEqual((result.agents, result.summary.certified), (SHUFFLED, True))
        assert_allclose(result.frame("actions")[NAMES].iloc[-1], TARGET, atol=1e-5)
        assert_allclose(result.design.frame().u_star[NAMES], u_star(), atol=1e-8)

    def test_overrides_are_matched_to_the_agents_of_a_file(self):
        game = {"names": NAMES, "q": 1, "w": -1, "d": D.tolist(), "network": {"matrix": P.T.tolist()}}
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "firms.json")
            path.write_text(json.dumps({"game": game}))
            result = agentssim.run(path, set={"game.network.matrix": graph(), "regulator.target": TARGET[SHUFFLED]})
            with self.assertRaisesRegex(agentssim.InputError, "regulator.target .*'West'.*'South'"):
                agentssim.run(path, set={"regulator.target": TARGET.rename({"West": "South"})})

        self.assertEqual(result.agents, NAMES)
        assert_allclose(result.design.u_star, u_star(), atol=1e-8)

    def test_a_large_graph_with_numbered_nodes_meets_a_frame_with_the_default_index(self):
        ring = nx.cycle_graph(np.random.default_rng(1).permutation(6000))
        firms = pd.DataFrame({"d": np.arange(6000)})
        game = {"agents": firms, "network": ring, "q": 1, "w": 0}
        with agentssim.Market({"game": game, "regulator": {"target": firms.d}}) as market:
            market.reset()
            actions = market.step(dict(firms.d[::-1]))[0]

        assert_array_equal(market.target, list(ring))
        assert_array_equal(actions, 2 * market.target)

    def test_a_design_matches_all_its_arguments_to_the_columns_of_x(self):
        x, u = log()
        with warnings.catch_warnings():
            warnings.simplefilter("error", agentssim.ToolWarning)
            design = agentssim.design(
                x, u[SHUFFLED], TARGET[::-1], budget=D[SHUFFLED], start=dict(TARGET[SHUFFLED] - 1),
                network=graph(), knows="weights")

        self.assertEqual((design.agents, design.certified), (NAMES, True))
        assert_allclose(design.frame()[["u_star", "budget_max", "start"]].T, [u_star(), D, TARGET - 1], atol=1e-8)
        assert_array_equal(design.array("network"), P)
        assert_array_equal(design.frame("kx").loc["East", NAMES], design.kx[1])
        with self.assertRaisesRegex(agentssim.InputError, "^u .*'West'.*'South'"):
            agentssim.design(x, u.rename(columns={"West": "South"}), 5)

    def test_a_masked_value_is_not_fitted(self):
        x, u = (frame.to_numpy(copy=True) for frame in log())
        x[7, 1] = -999
        with self.assertWarnsRegex(agentssim.ToolWarning, "missing value"):
            design = agentssim.design(np.ma.masked_equal(x, -999), u, TARGET.tolist(), budget=8, network=P != 0)

        self.assertTrue(design.certified)
        assert_allclose(design.u_star, u_star(), atol=1e-8)

    def test_a_sweep_varies_labeled_values_and_graphs(self):
        networks = {"as it is": graph(), "reordered": pd.DataFrame(P, NAMES, NAMES)}
        vary = {"game.network": networks, "game.d": [D[::-1]], "regulator.policy": ["none"]}
        runs = agentssim.sweep(scenario(), vary, set={"steer.rounds": 100}).runs

        self.assertEqual([run["game.network"] for run in runs], list(networks))
        distance = np.abs(np.linalg.solve(np.eye(3) + P, D) - TARGET).max()
        assert_allclose([run["final_error"] for run in runs], distance)
