"""Turns a goal and its caps into the flags of `design` and `regulate`."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from numbers import Real
from typing import Any, Union

from ._arguments import flags, full_path, is_path, kind_of, numbers_text
from ._errors import InputError
from ._labels import are_positions
from ._values import per_agent

Goal = Union[str, Mapping[str, Any]]
Caps = Union[Mapping[str, float], Sequence[Mapping[str, Any]]]

_GOAL_KEYS = ("maximize", "minimize", "spend", "effort")
_CAP_KEYS = ("name", "weights", "min", "max")


def goal_flags(goal: Goal | None, caps: Caps | None) -> list[str]:
    """Both are written as in a scenario. For short, a goal may be its aim, and caps a dict from each name to its max."""
    if isinstance(caps, Mapping):
        caps = [{"name": name, "max": most} for name, most in caps.items()]
    if caps is not None and not isinstance(caps, (list, tuple)):
        raise InputError(f"caps must be a list of dicts, or a dict from each name to its max, not {kind_of(caps)}.")
    return [*_aim_flags(goal), *(flag for cap in caps or [] for flag in _cap_flags(cap))]


def _aim_flags(goal: Goal | None) -> list[str]:
    if goal is None or isinstance(goal, str):
        return flags(goal=goal)
    if not isinstance(goal, Mapping) or set(goal) - set(_GOAL_KEYS) or ("maximize" in goal) == ("minimize" in goal):
        raise InputError('goal must be "welfare", "payoffs" or "total", or a dict such as {"maximize": "welfare", "spend": 100}.')
    aim = goal.get("maximize", goal.get("minimize"))
    return flags(goal=aim, minimize="minimize" in goal, spend=goal.get("spend"), effort=goal.get("effort"))


def _cap_flags(cap: Any) -> list[str]:
    if not isinstance(cap, Mapping) or set(cap) - set(_CAP_KEYS) or "name" not in cap:
        raise InputError('Each cap must be a dict such as {"name": "emissions", "weights": 1, "max": 40}. It may have a "min".')
    name = str(cap["name"])
    limits = {flag: cap[key] for flag, key in (("cap", "max"), ("floor", "min")) if cap.get(key) is not None}
    if "=" in name or not limits or not all(isinstance(limit, Real) for limit in limits.values()):
        raise InputError(f"The cap {name!r} needs a number as its max, its min or both, and a name without '='.")
    listed = [f"--{flag}={name}={float(limit)!r}" for flag, limit in limits.items()]
    if cap.get("weights") is not None:
        listed[0] += ":" + _weights_text(f"The weights of {name!r}", cap["weights"])
    return listed


def _weights_text(key: str, weights: Any) -> str:
    if is_path(weights):
        return full_path(key, weights)
    given = per_agent(key, weights)
    return numbers_text(given, None if are_positions(given.labels or []) else given.labels)
