"""Times Market.step. Arguments are numbers of agents; the default is 10 and 10000."""

import sys
import tempfile
import time
from typing import Optional

import numpy as np

import agentssim

SECONDS = 5


def rounds_a_second(agents: int, out: Optional[str]) -> float:
    network = {"generate": "random-regular", "agents": agents, "degree": 4}
    scenario = {"game": {"q": 1, "w": -0.1, "d": {"uniform": [6, 12]}, "network": network}, "regulator": {"target": 5}}
    offers = np.random.default_rng(1).uniform(-1, 1, (16, agents))
    with agentssim.Market(scenario, out=out) as market:
        market.reset()

        # The first stretch is for the runtime to compile in.
        for seconds in (2, SECONDS):
            began, rounds = time.perf_counter(), 0
            while (elapsed := time.perf_counter() - began) < seconds:
                market.step(offers[rounds % len(offers)])
                rounds += 1
    return rounds / elapsed


for size in map(int, sys.argv[1:] or ["10", "10000"]):
    with tempfile.TemporaryDirectory() as folder:
        for label, out in (("not recorded", None), ("recorded as CSV", folder)):
            rate = rounds_a_second(size, out)
            print(f"{size} agents, {label}: {rate:,.0f} rounds and {rate * size:,.0f} agent updates a second")
