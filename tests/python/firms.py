"""Three firms whose every number differs, so that any mistake of order shows."""

import networkx as nx
import numpy as np
import pandas as pd

NAMES = ["North", "East", "West"]
SHUFFLED = ["West", "North", "East"]
P = np.array([[0, 0.3, 0], [0.1, 0, 0.4], [0.2, 0, 0]])
D = pd.Series([7.0, 8, 9], NAMES)
TARGET = pd.Series([4.0, 5, 6], NAMES)


def respond(x, u, d=D.to_numpy()):
    return d - P @ np.asarray(x) + np.asarray(u)


def u_star(target=TARGET):
    return np.asarray(target) - respond(target, 0)


def graph():
    links = nx.DiGraph()
    links.add_nodes_from(SHUFFLED)
    links.add_weighted_edges_from((NAMES[m], NAMES[n], P[n, m]) for n, m in zip(*P.nonzero()))
    return links


def log(rounds=20):
    u = np.random.default_rng(1).uniform(-2, 2, (rounds, 3))
    x = [np.zeros(3)]
    for offers in u:
        x.append(respond(x[-1], offers))
    return pd.DataFrame(x, columns=NAMES), pd.DataFrame(u, columns=NAMES)


def scenario(**game):
    return {"game": {"network": graph(), "q": 1, "w": -1, "d": D, **game}, "regulator": {"target": TARGET[::-1]}}
