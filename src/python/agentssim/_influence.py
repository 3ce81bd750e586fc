"""influence.csv, which lies beside a design or an audit."""

from __future__ import annotations

import csv
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ._errors import Error, InputError
from ._optional import pandas
from ._values import Array

if TYPE_CHECKING:
    from pandas import DataFrame


class Influence(NamedTuple):
    """What a unit of subsidy to each agent adds to the total, and what each agent's removal takes from it, or NaN."""

    multiplier: Array
    key_player: Array


def read_influence(folder: Path, agents: list[str]) -> Influence | None:
    path = folder / "influence.csv"
    if not path.exists():
        return None
    try:
        with path.open(encoding="utf-8-sig", newline="") as file:
            header, *rows = csv.reader(file)
        if header != ["agent", *Influence._fields]:
            raise ValueError
        # The file may have been sorted. A name that a spreadsheet would take for a formula has an apostrophe before it.
        if len(rows) != len(agents) or any(row[:1] not in ([name], ["'" + name]) for row, name in zip(rows, agents)):
            raise ValueError
        table = np.array([[float(cell or "nan") for cell in row[1:]] for row in rows]).reshape(len(agents), 2)
    except (ValueError, OSError, csv.Error):
        raise InputError(f"{path} is not as the tool wrote it. Restore it, or make it again.") from None
    return Influence(table[:, 0], table[:, 1])


def influence_frame(influence: Influence | None, agents: list[str]) -> DataFrame:
    if influence is None:
        raise Error("There is no influence.csv: it needs a fit of the whole game, with one equilibrium within its bounds.")
    return pandas().DataFrame(influence._asdict(), index=pandas().Index(agents, name="agent"))
