import unittest

import numpy as np
import pandas as pd
from numpy.testing import assert_allclose

import agentssim
from firms import D, NAMES, P, SHUFFLED, scenario

WEIGHTS = pd.Series([1.0, 0.5, 0.2], NAMES)
RESPONSE = np.linalg.inv(np.eye(3) + P)


def capped(**more):
    return {**scenario(), "regulator": {"caps": [{"name": "smoke, total", "weights": WEIGHTS[SHUFFLED[::-1]], "max": 5}]}, **more}


def price_for(limit):
    weights = WEIGHTS.to_numpy()
    return max(0, (weights @ RESPONSE @ D.to_numpy() - limit) / (weights @ RESPONSE @ weights))


class Caps(unittest.TestCase):
    def test_a_run_gives_its_totals_and_prices_by_name(self):
        result = agentssim.run(capped())
        self.assertTrue(result.summary.guaranteed)
        assert_allclose(result.summary.caps[0].price, price_for(5), atol=1e-5)
        assert_allclose(result.frame("totals")["smoke, total"], result.frame("actions")[NAMES] @ WEIGHTS, atol=1e-12)
        assert_allclose(result.frame("interventions")[NAMES], -np.outer(result.prices, WEIGHTS))

    def test_a_sweep_gives_the_price_of_each_level_of_a_cap(self):
        sweep = agentssim.sweep(capped(), vary={"regulator.caps.0.max": [4, 6, 100]})
        assert_allclose(sweep.frame()["cap_price_smoke, total"], [price_for(4), price_for(6), 0], atol=1e-5)
        self.assertTrue((sweep.folder / "plots" / "cap-1-price-1.svg").exists())

    def test_a_market_tells_of_a_moved_cap_and_charges_for_breaking_it(self):
        with agentssim.Market(capped(events=[{"round": 2, "caps": [{"name": "smoke, total", "max": 100}]}])) as market:
            market.reset(seed=1)
            x, broken, *_ = market.step(np.zeros(3))
            _, met, *_ = market.step(np.zeros(3))
        assert_allclose(broken, -(WEIGHTS[market.agents] @ x - 5) ** 2)
        self.assertEqual((0, 100), (met, market.caps[0].max))
