"""A stand-in with the names that Market takes from Gymnasium, and the state that Gymnasium's checker looks at."""

import numpy as np


class Env:
    _np_random = None

    def reset(self, *, seed=None, options=None):
        assert seed is None or type(seed) is int
        if seed is not None:
            self._np_random = np.random.default_rng(seed)
