"""Matches labels to agents. The tool's rule for `by_name` in a scenario is the same."""

from __future__ import annotations

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ._errors import InputError

_MOST_SHOWN = 8

# As the columns of a log file are headed.
_PREFIX = re.compile(r"[xu][_.]?(?=.)")


class Order(NamedTuple):
    """The agents as some labels name them. `doubt` says if other labels stand in another order."""

    agents: list[str] | None
    doubt: str | None = None


def name_of(label: object) -> str:
    """An agent's name is its label as text, so that 3, 3.0 and "3" are one agent."""
    if isinstance(label, np.generic):
        label = label.item()
    if isinstance(label, tuple):
        return f"({', '.join(map(name_of, label))})"
    if isinstance(label, float) and label.is_integer():
        return str(int(label))
    return unicodedata.normalize("NFC", str(label)).replace("\N{NO-BREAK SPACE}", " ").strip()


def names_of(key: str, labels: Iterable[object]) -> list[str]:
    names = [name_of(label) for label in labels]
    if "" in names:
        raise InputError(f"{key} has an empty label. Give each agent a name.")
    if len(set(names)) < len(names):
        repeated = [name for name, count in Counter(names).items() if count > 1]
        raise InputError(f"{key} has the label {listed(repeated)} more than once. Give each agent a name of its own.")
    return names


def numbered(count: int) -> list[str]:
    """What the tool calls agents that have no names."""
    return [str(number) for number in range(1, count + 1)]


def are_positions(names: Sequence[str]) -> bool:
    """Whether they are 0, 1, 2, … in that order, as pandas labels what was given no labels."""
    return all(name == str(position) for position, name in enumerate(names))


def without_prefix(names: Sequence[str]) -> list[str]:
    """x_Ann and x_Bo are Ann and Bo. Names stay as they are unless all have such a prefix."""
    if not all(_PREFIX.match(name) for name in names):
        return list(names)
    return [_PREFIX.sub("", name, count=1) for name in names]


def places(key: str, labels: Sequence[str], agents: Sequence[str]) -> list[int]:
    """For each agent, the place of its label."""
    wanted = [name_of(agent) for agent in agents]
    if len(labels) == len(wanted):
        for spelling in (labels, without_prefix(labels)):
            place_of = {name: place for place, name in enumerate(spelling)}
            if place_of.keys() == set(wanted):
                return [place_of[agent] for agent in wanted]
        if are_positions(labels):
            return list(range(len(labels)))
    raise InputError(f"{key} does not fit the agents: {_difference(labels, wanted)}. Name each agent once.")


def first_order(labels_by_key: Mapping[str, Sequence[str] | None]) -> Order:
    """Where nothing else names the agents, the first labels do."""
    named = {key: _in_plain_order(labels) for key, labels in labels_by_key.items() if labels and not are_positions(labels)}
    if not named:
        return Order(None)
    first, agents = next(iter(named.items()))
    for other, labels in named.items():
        if labels != agents and set(labels) == set(agents):
            return Order(agents, (
                f"{first} and {other} list the agents in different orders. Both are matched by name, but whatever has no "
                f"labels is taken to follow {first}: {listed(agents)}."))
    return Order(agents)


def listed(names: Sequence[str]) -> str:
    shown = ", ".join(repr(name) for name in names[:_MOST_SHOWN])
    return shown if len(names) <= _MOST_SHOWN else f"{shown} and {len(names) - _MOST_SHOWN} more"


def _in_plain_order(labels: Sequence[str]) -> list[str]:
    """Labels that only count the agents, from 0 or from 1, say themselves where each stands."""
    for start in (0, 1):
        counted = [str(number) for number in range(start, start + len(labels))]
        if set(counted) == set(labels):
            return counted
    return list(labels)


def _difference(labels: Sequence[str], agents: Sequence[str]) -> str:
    known = set(agents)
    given = set(labels)
    missing = [agent for agent in agents if agent not in given]
    unknown = [label for label in labels if label not in known]
    parts = []
    if missing:
        parts.append(f"it lacks {listed(missing)}")
    if unknown:
        parts.append(f"no agent is called {listed(unknown)}")
    return ", and ".join(parts)
