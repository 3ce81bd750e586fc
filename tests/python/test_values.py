"""How Python's values are read. None of these tests starts the tool."""

import json
import os
import unittest
from pathlib import Path
from unittest import mock

import networkx as nx
import numpy as np
import pandas as pd
import scipy.sparse
from numpy.testing import assert_array_equal

from agentssim import InputError, ToolWarning
from agentssim._arguments import agent_flags, agent_values, flags
from agentssim._logs import Log
from agentssim._networks import read_network
from agentssim._scenarios import ScenarioWriter
from agentssim._values import per_agent
from agentssim._workspace import Workspace
from firms import D, NAMES, P, SHUFFLED, graph, log

BY_NAME = {"by_name": {"North": 7, "East": 8, "West": 9}}


def written(scenario):
    workspace = Workspace(None)
    return json.loads(Path(ScenarioWriter(workspace).arguments(scenario, None)[0]).read_bytes())


def override(key, value):
    [flag] = ScenarioWriter(Workspace(None)).arguments(None, {key: value})
    return json.loads(flag.split("=", 2)[2])


def matrix_of(given, weight=None):
    network = read_network("network", given, weight).for_agents("network", NAMES)
    places = np.array([NAMES.index(name) for name in network.labels])
    matrix = np.zeros((3, 3))
    np.add.at(matrix, (places[network.receivers], places[network.sources]), network.weights)
    return matrix


class PerAgentTests(unittest.TestCase):
    def test_labels_are_matched_by_name(self):
        mixed = D[SHUFFLED]
        forms = [mixed, mixed.to_dict(), mixed.to_frame(), mixed.to_frame().T, mixed.astype("Int64"), mixed.add_prefix("x_")]
        for given in forms:
            assert_array_equal(per_agent("d", given).ordered(NAMES), [7, 8, 9])

    def test_the_default_index_goes_by_position_unless_it_holds_the_names(self):
        assert_array_equal(per_agent("d", pd.Series([7, 8, 9])).ordered(NAMES), [7, 8, 9])
        assert_array_equal(per_agent("d", pd.Series([7, 8, 9])).ordered(["2", "0", "1"]), [9, 7, 8])

    def test_labels_that_disagree_are_refused_with_the_names(self):
        for given, message in [
            (D.rename({"West": "South"}), "lacks 'West', and no agent is called 'South'"), (D[:1], "lacks 'East', 'West'"),
            (D.rename({"West": "East"}), "'East' more than once"), (pd.Series([7, 8, 9])[::-1], "called '2', '1', '0'"),
            ({1: 7, "1": 8, 2: 9}, "'1' more than once"),
        ]:
            with self.subTest(message), self.assertRaisesRegex(InputError, message):
                per_agent("d", given).ordered(NAMES)

    def test_what_is_masked_or_missing_is_nan_and_what_is_no_real_number_is_refused(self):
        for given in [np.ma.masked_equal([1, -9], -9), pd.Series([1, pd.NA]), pd.Series([1, None], dtype="Int64"), [1, None]]:
            assert_array_equal(per_agent("d", given).values, [1, np.nan])
        for given in [np.array([1j]), pd.to_datetime(["2020-01-01"]), ["many"], {1, 2}, [[1], [2, 3]]]:
            with self.subTest(given), self.assertRaisesRegex(InputError, "^d must be"):
                per_agent("d", given)


class FlagTests(unittest.TestCase):
    def limits(self, budget):
        sides = dict(flag.split("=", 1) for flag in agent_flags(agent_values(budget, None), NAMES))
        return [[float(limit) for limit in json.loads(sides[f"--budget-{side}"]).values()] for side in ("min", "max")]

    def test_every_form_of_a_budget(self):
        mixed = D[SHUFFLED]
        pairs = {name: (-limit, limit) for name, limit in mixed.items()}
        frame = pd.DataFrame({"max": mixed, "min": -mixed})
        for budget in [mixed, mixed.to_dict(), (-mixed, D.to_numpy()), frame, dict(frame), pairs]:
            self.assertEqual(self.limits(budget), [[-7, -8, -9], [7, 8, 9]])
        self.assertEqual(self.limits((-D, [1, None, 3]))[1], [1, np.inf, 3])
        for budget in [8, np.float32(8), (-8, 8), pd.Series([-8, 8]), {"min": -8, "max": 8}]:
            self.assertEqual(agent_flags(agent_values(budget, None), None), ["--budget=-8.0,8.0"])
        for budget, message in [(-8, "positive"), ([1, 2, 3], "pair"), ((-8, D.where(D != 8)), "no number for 'East'")]:
            with self.assertRaisesRegex(InputError, message):
                self.limits(budget)

    def test_further_keywords_become_flags(self):
        self.assertEqual(
            flags(policy="any", taxes=np.True_, adapt=False, step=D[:1], probe_range=(-1, 1), columns={"agent": "Firm"}),
            ["--policy=any", "--taxes", '--step={"North": "7.0"}', "--probe-range=-1,1", "--columns=agent=Firm"])
        with self.assertRaisesRegex(InputError, "^decay must be"):
            flags(decay=print)


class NetworkTests(unittest.TestCase):
    def test_every_form_gives_the_same_matrix(self):
        frame = pd.DataFrame(P, NAMES, NAMES)
        forms = [
            graph(), P, P.tolist(), np.ma.masked_array(P), scipy.sparse.csr_matrix(P), scipy.sparse.coo_array(P), pd.DataFrame(P),
            frame.loc[SHUFFLED, NAMES[::-1]], frame.loc[SHUFFLED, SHUFFLED].reset_index(drop=True),
            nx.to_pandas_edgelist(graph())]
        for index, form in enumerate(forms):
            with self.subTest(index):
                assert_array_equal(matrix_of(form), P)
        for form in [P != 0, frame != 0, scipy.sparse.csc_matrix(P != 0)]:
            assert_array_equal(matrix_of(form), P != 0)

    def test_undirected_parallel_and_unweighted_edges(self):
        rivals = nx.MultiGraph([("West", "North", {"trade": 2}), ("North", "West", {"trade": 3})])
        rivals.add_node("East")

        assert_array_equal(matrix_of(rivals), [[0, 0, 2], [0, 0, 0], [2, 0, 0]])
        assert_array_equal(matrix_of(rivals, "trade"), [[0, 0, 5], [0, 0, 0], [5, 0, 0]])
        assert_array_equal(matrix_of(graph(), "none"), P != 0)

    def test_self_loops_are_dropped_with_a_warning(self):
        looped = graph()
        looped.add_edge("East", "East")
        with self.assertWarnsRegex(ToolWarning, "'East' to itself") as caught:
            assert_array_equal(matrix_of(looped), P)
        self.assertEqual(caught.filename, __file__)

    def test_faults_are_named(self):
        for given, weight, message in [
            (graph(), "trade", "attribute 'trade'"), (P[:2], None, "square"), (nx.Graph(), None, "no agents"),
            (pd.DataFrame(P, NAMES, ["North", "East", "South"]), None, "'South'"), (np.zeros((2, 2)), None, "2 rows"),
            (np.ma.masked_equal(P, 0.4), None, "from '3' to '2'"), (nx.Graph([("North", "South")]), None, "'South'"),
        ]:
            with self.subTest(message), self.assertRaisesRegex(InputError, message):
                matrix_of(given, weight)


class LogTests(unittest.TestCase):
    def test_every_form_gives_the_same_log(self):
        x, u = log(4)
        mixed = u[SHUFFLED]
        rows = [u.iloc[0], *mixed[1:].to_dict("records")]
        for pair in [(x, mixed), (x, mixed[::-1]), (x, mixed.to_dict("list")), (x, rows), (x, u.to_numpy()), (x.to_numpy(), u),
                     (x.add_prefix("x_"), mixed.add_prefix("u_"))]:
            read = Log.of(*pair)
            self.assertEqual(read.agents, NAMES)
            assert_array_equal(read.u.ordered(NAMES), u)


class ScenarioTests(unittest.TestCase):
    def test_labels_reach_the_tool_at_every_kind_of_key(self):
        for key in ["game.d", "Game.X0", "game.parameters.c", "regulator.target", "timing.noise", "events.0.add.d"]:
            self.assertEqual((override(key, D), override(key, D.to_dict())), (BY_NAME, BY_NAME))
        self.assertEqual(override("game.cournot", D.to_frame("alpha")), {"alpha": BY_NAME})
        self.assertEqual(override("game.bounds", (None, D)), {"min": "-.inf", "max": BY_NAME})
        self.assertEqual(override("regulator.budget", D)["max"], BY_NAME)
        self.assertEqual(override("regulator.budget", (-8, np.inf)), [-8, ".inf"])

    def test_draws_stay_draws(self):
        for form in [{"uniform": [1, 2]}, {"nash": 0.8}, {"unifrom": [1, 2]}]:
            self.assertEqual(override("regulator.target", form), form)
        self.assertEqual(override("game.d", pd.Series({"normal": 1})), {"by_name": {"normal": 1}})

    def test_only_paths_are_taken_for_paths(self):
        with mock.patch.dict(os.environ, HOME="/home/ann", USERPROFILE="/home/ann"):
            self.assertEqual(override("game.agents", "~/firms.csv"), os.path.abspath("/home/ann/firms.csv"))
            self.assertEqual(override("game.network", Path("~/a.csv")), {"file": os.path.abspath("/home/ann/a.csv")})
            self.assertEqual(Workspace("~/results").results, Path(os.path.abspath("/home/ann/results")))
        events = [{"agents": "East"}, {"agents": D > 7}, {"agents": D.index[:1], "links": [((0, 1), np.int64(2), 0)]}]
        self.assertEqual(
            written({"events": events})["events"],
            [{"agents": "East"}, {"agents": ["East", "West"]}, {"agents": ["North"], "links": [["(0, 1)", "2", 0]]}])

    def test_the_first_labels_name_a_network_that_has_none(self):
        game = {"network": {"matrix": P}, "d": D}
        self.assertEqual(written({"game": game})["game"]["names"], NAMES)
        self.assertNotIn("names", written({"game": {**game, "d": pd.Series([7, 8, 9])}})["game"])
        self.assertNotIn("names", written({"game": {**game, "network": "links.csv"}})["game"])
        with self.assertWarnsRegex(ToolWarning, "game.d and regulator.target list the agents in different orders"):
            self.assertEqual(written({"regulator": {"target": D[SHUFFLED]}, "game": game})["game"]["names"], NAMES)

    def test_a_frame_of_agents_must_agree_with_the_graph(self):
        extra = pd.concat([D, pd.Series({"South": 1})]).to_frame("d")
        for table in [extra, extra.rename_axis("firm").reset_index()]:
            with self.assertRaisesRegex(InputError, "game.agents .* no agent is called 'South'"):
                written({"game": {"agents": table, "network": graph()}})

    def test_an_unsupported_value_names_its_key(self):
        for scenario, key in [
            ({"game": {"d": {1, 2}}}, r"game\.d"), ({"events": [{}, {"add": {"d": print}}]}, r"events\[1\]\.add\.d"),
            ({"timing": {"noise": np.array([1j])}}, r"timing\.noise"), ({"game": {"q": graph()}}, r"game\.q"),
            ({"game": {"network": object()}}, r"game\.network"), (42, "scenario"),
        ]:
            with self.subTest(key), self.assertRaisesRegex(InputError, f"^{key}"):
                written(scenario)
