"""Reads the folders that the tool writes."""

from __future__ import annotations

import csv
import json
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._arguments import Array, Workspace
from ._errors import Error


class Record(dict[str, Any]):
    """The fields of a JSON file, as keys and as attributes."""

    def __getattr__(self, name: str) -> Any:
        try:
            return self[name]
        except KeyError:
            raise AttributeError(name) from None


class Design(Record):
    """design.json. Theorems 1 and 2 steer by u = clip(kx @ x + kz @ z) and z += target - x, from z = z0.

    Diagonal designs and those for delays add to that law; Regulator(design=...) applies any in full.
    """

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(_read(workspace.results / "design.json"))
        self._workspace = workspace

    @property
    def folder(self) -> Path:
        return self._workspace.results

    @property
    def certified(self) -> bool:
        return bool(self["certified"])

    @cached_property
    def kx(self) -> Array:
        return self._gain("kx")

    @cached_property
    def kz(self) -> Array:
        return self._gain("kz")

    @cached_property
    def z0(self) -> Array:
        return self.array("z0")

    @cached_property
    def target(self) -> Array:
        return self.array("target")

    @cached_property
    def u_star(self) -> Array | None:
        return None if self.get("u_star") is None else self.array("u_star")

    def array(self, field: str) -> Array:
        """A vector or a matrix. A sparse one comes back dense, and diagonal gains as their diagonal alone."""
        stored = self[field]
        if not isinstance(stored, dict):
            return self._load(stored)
        starts, columns, values = (self._load(stored[part]) for part in ("indptr", "indices", "data"))
        size = len(starts) - 1
        matrix = np.zeros((size, size))
        matrix[np.repeat(np.arange(size), np.diff(starts).astype(int)), columns.astype(int)] = values
        return matrix

    def _gain(self, field: str) -> Array:
        stored = self.array(field)
        return np.diag(stored) if stored.ndim == 1 else stored

    def _load(self, stored: Any) -> Array:
        return np.asarray(np.load(self.folder / stored) if isinstance(stored, str) else stored, dtype=np.float64)


class Result:
    """A run's folder. The arrays have a row for each round, the probe's included, and a column for each agent."""

    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self.folder = workspace.results
        self.report = self.folder / "report.html"
        self.summary = _read(self.folder / "summary.json")
        self.design = Design(workspace) if (self.folder / "design.json").exists() else None

    @property
    def actions(self) -> Array:
        return self._rounds[1]

    @property
    def interventions(self) -> Array:
        """Row k answers row k of the actions. The last row of an episode has none, and holds NaN."""
        return self._rounds[2]

    @property
    def steering(self) -> NDArray[np.bool_]:
        """Which rows are of steering, and not of the probe."""
        return self._rounds[0]

    @cached_property
    def _rounds(self) -> tuple[NDArray[np.bool_], Array, Array]:
        path = self.folder / "trajectory.csv"
        if not path.exists():
            raise Error("The arrays are read from trajectory.csv. Run the scenario with 'record: csv'.")
        steering, rows = [], []
        with path.open(encoding="utf-8", newline="") as file:
            lines = csv.reader(file)
            agents = (len(next(lines)) - 3) // 2
            for _, _, phase, *cells in lines:
                steering.append(phase == "steer")
                rows.append(np.array([float(cell or "nan") for cell in cells]))
        table = np.reshape(rows, (len(rows), 2 * agents))
        return np.array(steering), table[:, :agents], table[:, agents:]


def _read(path: Path) -> Record:
    record: Record = json.loads(path.read_text(encoding="utf-8"), object_hook=Record)
    return record
