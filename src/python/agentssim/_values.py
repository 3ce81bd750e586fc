"""Reads numbers for each agent, with their labels, from whatever holds them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, Union

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._errors import InputError
from ._labels import are_positions, names_of, places
from ._optional import is_frame, is_index, is_series, is_sparse, with_labels

Array = NDArray[np.float64]

# A number, an array, a Series, or a dict by name.
Values = Union[ArrayLike, Mapping[Any, Any]]
Limits = Union[Values, tuple[Union[Values, None], Union[Values, None]]]

# Its functions have no types in older releases of NumPy.
_ma: Any = np.ma


@dataclass(frozen=True)
class PerAgent:
    """A number for each agent, or one for all. `key` is what messages call it."""

    key: str
    values: Array
    labels: list[str] | None = None
    may_be_missing: bool = False

    def ordered(self, agents: Sequence[str] | None) -> Array:
        """By name if there are labels and the agents are known, and otherwise as it was given."""
        if self.labels is None or agents is None:
            return self.values
        return self.values[places(self.key, self.labels, agents)]


class Sides(NamedTuple):
    """The two sides of a budget or of bounds, each as the user gave it. None is a side that was not given."""

    low: Any
    high: Any


def numbers(key: str, values: Any) -> Array:
    """Whatever is masked or missing becomes NaN."""
    try:
        if type(values) is np.ndarray and values.dtype.kind == "f":
            return values.astype(np.float64, copy=False)
        return _as_floats(values)
    except (TypeError, ValueError) as error:
        raise InputError(f"{key} must be an array of numbers: {error}") from None


def per_agent(key: str, given: Any) -> PerAgent:
    given = with_labels(given)
    if is_frame(given) and 1 in given.shape:
        given = given.iloc[:, 0] if given.shape[1] == 1 else given.iloc[0]
    labels = None
    if is_series(given):
        labels = names_of(key, given.index)
    elif isinstance(given, Mapping):
        labels = names_of(key, given.keys())
        given = list(given.values())
    values = np.atleast_1d(numbers(key, given))
    if values.ndim > 1:
        raise InputError(f"{key} must hold one number for each agent, but has the shape {values.shape}.")
    return PerAgent(key, values, labels)


def sides(key: str, limits: Any) -> Sides:
    """From (min, max), from a dict or a frame with min and max, or from a budget B that stands for (-B, B)."""
    limits = with_labels(limits)
    if isinstance(limits, Mapping) or is_series(limits) or is_frame(limits):
        if len(limits) > 0 and set(limits.keys()) <= {"min", "max"}:
            return Sides(limits.get("min"), limits.get("max"))
        if not _is_unlabeled_pair(limits):
            return _labeled_sides(key, limits)
        limits = limits.to_numpy()
    if key.endswith("budget") and isinstance(limits, (int, float, np.number)) and not isinstance(limits, bool):
        return _around_zero(per_agent(key, limits))
    try:
        low, high = limits
    except (TypeError, ValueError):
        raise InputError(f"{key} must be a pair (min, max), each a number or one for every agent.") from None
    return Sides(low, high)


def opened(side: Any, infinity: float) -> Any:
    """None in a side's list or dict is no limit for that agent. NaN is not, since it is more often a mistake."""
    if isinstance(side, Mapping):
        return {name: infinity if limit is None else limit for name, limit in side.items()}
    if isinstance(side, (list, tuple)):
        return [infinity if limit is None else limit for limit in side]
    return side


def _as_floats(values: Any) -> Array:
    if is_sparse(values):
        values = values.toarray()
    if is_series(values) or is_frame(values) or is_index(values):
        # pandas' own missing value converts to no float.
        values = _ma.masked_array(values.to_numpy(), mask=np.asarray(values.isna()))
    masked = _ma.asarray(values)
    if masked.dtype.kind not in "biufOUS":
        raise TypeError(f"it holds {masked.dtype}")
    floats = np.full(masked.shape, np.nan)
    is_present = ~_ma.getmaskarray(masked)
    floats[is_present] = np.asarray(masked.data)[is_present].astype(np.float64)
    return floats


def _is_unlabeled_pair(limits: Any) -> bool:
    """Two budgets B would both be positive."""
    if not is_series(limits) or len(limits) != 2:
        return False
    given = per_agent("limits", limits)
    return are_positions(given.labels or []) and not given.values[0] > 0


def _labeled_sides(key: str, limits: Any) -> Sides:
    if isinstance(limits, Mapping) and limits and all(np.shape(pair) == (2,) for pair in limits.values()):
        return Sides({name: pair[0] for name, pair in limits.items()}, {name: pair[1] for name, pair in limits.items()})
    if key.endswith("budget") and (not is_frame(limits) or limits.shape[1] == 1):
        return _around_zero(per_agent(key, limits))
    raise InputError(f"{key} must be a pair (min, max), a dict of such pairs by name, or a frame with the columns min and max.")


def _around_zero(budget: PerAgent) -> Sides:
    if not np.all(budget.values > 0):
        raise InputError(f"{budget.key} stands for the limits -B and B, so it must be positive. Or give a pair (min, max).")
    if budget.labels is None:
        return Sides(-budget.values.item(), budget.values.item())
    return Sides(dict(zip(budget.labels, -budget.values)), dict(zip(budget.labels, budget.values)))
