from __future__ import annotations

import csv
import json
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from ._display import card, counted
from ._errors import Error, InputError
from ._folders import InFolder, Record
from ._optional import pandas
from ._scenarios import Axis
from ._workspace import Workspace

if TYPE_CHECKING:
    from pandas import DataFrame

_TEXT_COLUMNS = ("status", "reason", "why_not_certified", "why_not_guaranteed")


class Sweep(InFolder):
    """A sweep's folder. `runs` has a dict for each row of runs.csv, in which an empty cell is None."""

    def __init__(self, workspace: Workspace, axes: Sequence[Axis] = ()) -> None:
        plan = self._open(workspace, "sweep.json")
        axis_of = {axis["key"]: Axis(axis["key"], axis["key"], {}) for axis in plan.axes}
        axis_of.update({axis.key: axis for axis in axes})
        self.varied = [axis.column for axis in axis_of.values()]
        shard = plan.get("shard")
        self._part = f", in shard {shard['index']}/{shard['count']} of a sweep" if shard else ""
        self.runs = [_typed(row, axis_of) for row in _rows(self.folder / "runs.csv")]

    @property
    def report(self) -> Path:
        return self.folder / "report.html"

    def frame(self) -> DataFrame:
        """A row for each run. A varied list becomes a tuple, so that the table can be grouped by it."""
        return pandas().DataFrame([{column: _hashable(value) for column, value in run.items()} for run in self.runs])

    def __repr__(self) -> str:
        return f"<Sweep: {self._headline()} {self._outcomes()}>"

    def _repr_html_(self) -> str:
        try:
            self._require_unchanged()
        except Error as gone:
            return card(self._headline(), [self._outcomes(), str(gone)])
        plots = self.folder / "plots"
        pictures = [*plots.glob("policies.svg"), *plots.glob("convergence-1.svg")]
        return card(self._headline(), [self._outcomes()], pictures[:1])

    def _headline(self) -> str:
        over = f" over {', '.join(self.varied)}" if self.varied else ""
        return f"{counted(len(self.runs), 'run')}{over}{self._part}."

    def _outcomes(self) -> str:
        statuses = Counter(run["status"].replace("_", " ") for run in self.runs)
        certified = sum(bool(run["certified"]) for run in self.runs)
        guaranteed = sum(bool(run.get("guaranteed")) for run in self.runs)
        counts = [*(f"{count:,} {status}" for status, count in statuses.items()), f"{certified:,} certified"]
        if guaranteed:
            counts.append(f"{guaranteed:,} guaranteed")
        return ", ".join(counts) + "."


def _rows(path: Path) -> list[dict[str, str]]:
    try:
        # A sweep that is under way, or was killed, may have written a part of its last line.
        lines = [line.decode("utf-8-sig") for line in path.read_bytes().split(b"\n")[:-1]]
    except (OSError, UnicodeDecodeError) as error:
        raise InputError(f"{path} cannot be read: {error}") from None

    # A varied network makes a longer cell than the reader allows by default.
    csv.field_size_limit(max([csv.field_size_limit(), *map(len, lines)]))
    rows = list(csv.DictReader(lines))
    if any(None in row or None in row.values() or "status" not in row for row in rows):
        raise InputError(f"{path} is not as the sweep wrote it. Restore it, or run the sweep again.")
    return rows


def _typed(row: dict[str, str], axis_of: dict[str, Axis]) -> Record:
    run = Record()
    for column, cell in row.items():
        # The apostrophe keeps a spreadsheet from taking text for a formula.
        text = cell[1:] if cell.startswith(("'=", "'+", "'-", "'@")) else cell
        if column in axis_of:
            shown = axis_of[column].shown
            run[axis_of[column].column] = shown[text] if text in shown else _value(text)
        elif column in _TEXT_COLUMNS:
            run[column] = text or None
        else:
            run[column] = _value(text)
    return run


def _value(text: str) -> Any:
    try:
        return json.loads(text or "null")
    except ValueError:
        return text


def _hashable(value: Any) -> Any:
    if isinstance(value, np.ndarray):
        value = value.tolist()
    return tuple(map(_hashable, value)) if isinstance(value, list) else value
