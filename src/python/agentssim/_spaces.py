"""What Market needs of Gymnasium, for where that is not installed."""

from __future__ import annotations

from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from ._values import Array

_Self = TypeVar("_Self", bound="Env")


class Box:
    """The vectors between two limits, which may be infinite."""

    def __init__(self, low: Array, high: Array, dtype: type[np.float64]) -> None:
        self.low, self.high, self.shape, self.dtype = low, high, low.shape, np.dtype(dtype)
        self.np_random = np.random.default_rng()

    def seed(self, seed: int | None = None) -> int | None:
        self.np_random = np.random.default_rng(seed)
        return seed

    def sample(self) -> Array:
        """Uniform between two limits, exponential from one, and normal without any."""
        has_low, has_high = np.isfinite(self.low), np.isfinite(self.high)
        low, high = np.where(has_low, self.low, 0), np.where(has_high, self.high, 0)
        between = low + (high - low) * self.np_random.random(self.shape)
        away = self.np_random.exponential(size=self.shape)
        free = self.np_random.normal(size=self.shape)
        return np.select([has_low & has_high, has_low, has_high], [between, low + away, high - away], free)

    def contains(self, x: ArrayLike) -> bool:
        values = np.asarray(x)
        return values.shape == self.shape and bool(np.all((self.low <= values) & (values <= self.high)))

    __contains__ = contains


class Env:
    np_random: np.random.Generator | None = None
    render_mode = None
    spec = None

    @property
    def unwrapped(self: _Self) -> _Self:
        return self

    def reset(self, *, seed: int | None = None, options: dict[str, Any] | None = None) -> Any:
        if seed is not None or self.np_random is None:
            self.np_random = np.random.default_rng(seed)
