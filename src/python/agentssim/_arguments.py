"""Turns Python's values into the tool's flags."""

from __future__ import annotations

import json
import os
from collections.abc import Mapping, Sequence
from numbers import Real
from typing import Any, Union

import numpy as np

from ._errors import InputError
from ._labels import are_positions
from ._optional import is_series
from ._values import PerAgent, opened, per_agent, sides

AnyPath = Union[str, "os.PathLike[str]"]


def is_path(value: object) -> bool:
    return isinstance(value, (str, os.PathLike))


def full_path(key: str, path: Any) -> str:
    if not is_path(path):
        raise InputError(f"{key} must be a path, not {kind_of(path)}.")
    return os.path.abspath(os.path.expanduser(os.fsdecode(path)))


def kind_of(value: object) -> str:
    return f"a value of type {type(value).__name__}"


def flags(**options: object) -> list[str]:
    """noise_bound=0.1 is --noise-bound=0.1, and taxes=True is --taxes."""
    listed = []
    for name, value in options.items():
        flag = "--" + name.replace("_", "-")
        if isinstance(value, (bool, np.bool_)):
            listed += [flag] if value else []
        elif value is not None:
            listed.append(f"{flag}={_text(name, value)}")
    return listed


def agent_values(budget: Any, bounds: Any, **others: Any) -> list[PerAgent]:
    """What was given of the arguments that hold a number for each agent, under the names of their flags."""
    given = dict(others)
    for name, limits in {"budget": budget, "bounds": bounds}.items():
        if limits is not None:
            low, high = sides(name, limits)
            given[f"{name}_min"] = opened(low, -np.inf)
            given[f"{name}_max"] = opened(high, np.inf)
    return [per_agent(name, values) for name, values in given.items() if values is not None]


def agent_flags(given: Sequence[PerAgent], agents: Sequence[str] | None) -> list[str]:
    """If the agents have names, each number goes under one."""
    for_all = {each.key: each.values.item() for each in given if each.labels is None and each.values.size == 1}
    listed = []
    paired: set[str] = set()
    for name in ("budget", "bounds"):
        pair = (f"{name}_min", f"{name}_max")
        if all(side in for_all for side in pair):
            listed += flags(**{name: [for_all[side] for side in pair]})
            paired.update(pair)
    return listed + [f"--{each.key.replace('_', '-')}={numbers_text(each, agents)}" for each in given if each.key not in paired]


def numbers_text(given: PerAgent, agents: Sequence[str] | None) -> str:
    values = given.ordered(agents)
    is_one_for_all = given.labels is None and len(values) == 1
    if agents is not None and not is_one_for_all and len(values) != len(agents):
        raise InputError(f"{given.key} has {len(values)} numbers, but there are {len(agents)} agents. Give one for each.")
    missing = np.flatnonzero(np.isnan(values))
    if missing.size and not given.may_be_missing:
        whom = f"agent number {missing[0] + 1}" if agents is None else repr(agents[missing[0]])
        raise InputError(f"{given.key} has no number for {whom}. Give each agent one.")
    texts = ["null" if np.isnan(value) else repr(value) for value in values.tolist()]
    return ",".join(texts) if agents is None or is_one_for_all else json.dumps(dict(zip(agents, texts)))


def _text(name: str, value: Any) -> str:
    if isinstance(value, os.PathLike) or (isinstance(value, str) and value.startswith("~")):
        return os.path.expanduser(os.fsdecode(value))
    if isinstance(value, (str, Real)):
        return str(value)
    if isinstance(value, Mapping) and name.endswith(("columns", "where")):
        return ",".join(f"{role}={column}" for role, column in value.items())
    if isinstance(value, Mapping) or is_series(value):
        given = per_agent(name, value)
        return numbers_text(given, None if are_positions(given.labels or []) else given.labels)
    if isinstance(value, np.ndarray) and value.dtype.kind in "biuf" and value.ndim == 0:
        return str(value.item())
    if isinstance(value, (tuple, list, range, np.ndarray)):
        return ",".join(map(str, value))
    raise InputError(f"{name} must be a number, text, a path or a list of numbers, not {kind_of(value)}.")
