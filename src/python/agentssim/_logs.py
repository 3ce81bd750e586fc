"""Writes a log of actions and interventions as a file for the tool."""

from __future__ import annotations

import csv
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from ._arguments import full_path, is_path
from ._errors import InputError
from ._labels import are_positions, names_of, numbered, places, without_prefix
from ._optional import is_frame, is_series, with_labels
from ._values import Array, numbers, per_agent


@dataclass(frozen=True)
class Rounds:
    """A row for each round and a column for each agent."""

    key: str
    values: Array
    labels: list[str] | None = None

    def ordered(self, agents: Sequence[str]) -> Array:
        return self.values if self.labels is None else self.values[:, places(self.key, self.labels, agents)]


@dataclass(frozen=True)
class Log:
    x: Rounds
    u: Rounds

    @staticmethod
    def of(x: Any, u: Any) -> Log:
        x = with_labels(x)
        actions = _rounds("x", x)
        interventions = _rounds("u", _in_order_of_rounds(with_labels(u), x))
        if actions.labels and interventions.labels and set(actions.labels) != set(interventions.labels):
            # As x_Ann and u_Ann head the columns of a trajectory.
            bare = without_prefix(actions.labels)
            if set(bare) == set(without_prefix(interventions.labels)):
                actions = Rounds("x", actions.values, bare)
        return Log(actions, interventions)

    @property
    def agents(self) -> list[str] | None:
        """As the columns name them."""
        named = [each.labels for each in (self.x, self.u) if each.labels and not are_positions(each.labels)]
        return named[0] if named else None

    def write(self, path: Path, agents: Sequence[str] | None) -> list[str]:
        """Gives the flag that names the file."""
        self._require_shapes()
        count = self.x.values.shape[1]
        if agents is not None and len(agents) != count and self.x.labels is None:
            raise InputError(f"x has {count} columns, but the labels name {len(agents)} agents. Give a column for each agent.")
        names = agents or numbered(count)
        x = self.x.ordered(names)
        u = self.u.ordered(names)
        if x.shape[1] != u.shape[1]:
            raise self._wrong_shapes()

        episode = 0
        with path.open("w", encoding="utf-8", errors="backslashreplace", newline="") as file:
            rows = csv.writer(file, lineterminator="\n")
            rows.writerow(["round", "episode", *(f"{kind}_{name}" for kind in "xu" for name in names)])
            for k, actions in enumerate(x):
                is_last = k == len(u) or bool(np.isnan(u[k]).all())
                rows.writerow([k, episode, *actions.tolist(), *([""] * len(names) if is_last else u[k].tolist())])
                episode += is_last
        return [f"--data={path}"]

    def _require_shapes(self) -> None:
        x = self.x.values
        u = self.u.values
        if x.ndim != 2 or u.ndim != 2 or len(x) - len(u) not in (0, 1):
            raise self._wrong_shapes()

    def _wrong_shapes(self) -> InputError:
        return InputError(
            f"x has the shape {self.x.values.shape} and u {self.u.values.shape}. Give each a row for every round and a column "
            "for every agent; u may lack the last row.")


def table_flag(table: Any, path: Path) -> list[str]:
    """For a whole log in one frame or file, in any layout that the tool reads."""
    if is_path(table):
        return [f"--data={full_path('The log', table)}"]
    if not is_frame(table):
        raise InputError("Give the actions x and the interventions u, or else one frame or file that holds both.")
    is_counted = table.index.names == [None] and table.index.dtype.kind in "iu"
    table.to_csv(path, index=not is_counted)
    return [f"--data={path}"]


def _rounds(key: str, given: Any) -> Rounds:
    if is_frame(given):
        return Rounds(key, numbers(key, given), names_of(key, given.columns))
    if isinstance(given, Mapping):
        return Rounds(key, numbers(key, list(given.values())).T, names_of(key, given))
    if isinstance(given, (list, tuple)) and any(map(_has_labels, given)):
        rows = [per_agent(f"{key}[{k}]", row) for k, row in enumerate(given)]
        labels = next(row.labels for row in rows if row.labels is not None)
        return Rounds(key, numbers(key, [row.ordered(labels) for row in rows]), labels)
    return Rounds(key, numbers(key, given))


def _has_labels(row: object) -> bool:
    return isinstance(row, Mapping) or is_series(row)


def _in_order_of_rounds(u: Any, x: Any) -> Any:
    """Two frames of the same rounds are paired by their index. Any others are paired row by row."""
    if not (is_frame(x) and is_frame(u) and x.index.is_unique and u.index.is_unique):
        return u
    rounds = x.index[:len(u)]
    return u.loc[rounds] if set(rounds) == set(u.index) else u
