from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from ._display import card, counted, verdict
from ._errors import InputError
from ._fitted import Fitted
from ._folders import Record, agents_in
from ._influence import influence_frame
from ._optional import pandas
from ._values import Array
from ._workspace import Workspace

if TYPE_CHECKING:
    from pandas import DataFrame


class Design(Fitted):
    """design.json. Theorems 1 and 2 steer by u = clip(kx @ x + kz @ z) and z += target - x, from z = z0.

    Diagonal designs and those for delays add to that law; Regulator(design=...) applies any in full. Vectors and matrices
    follow the order of `agents`.
    """

    def __init__(self, workspace: Workspace, subfolder: str = ".") -> None:
        super().__init__(self._open(workspace, f"{subfolder}/design.json"))

        # A design that was made while steering lies in a folder inside its run's.
        run = self.folder.parent if (self.folder / "origin.json").exists() else self.folder
        self.agents = agents_in(run, len(self.target))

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

    @property
    def goal(self) -> Record | None:
        """If the target was chosen: the aim's `value` there, and the `binding` limits, each with its shadow `price`."""
        goal: Record | None = self.get("goal")
        return goal

    @cached_property
    def u_star(self) -> Array | None:
        return None if self.get("u_star") is None else self.array("u_star")

    @cached_property
    def u_star_standard_error(self) -> Array | None:
        """None if the log fits exactly."""
        return None if self.get("u_star_standard_error") is None else self.array("u_star_standard_error")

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

    def frame(self, matrix: str | None = None) -> DataFrame:
        """A row for each agent, with its target, u_star, z0, start and limits. Or "kx", "kz" or "influence", labeled."""
        agents = pandas().Index(self.agents, name="agent")
        if matrix == "influence":
            return influence_frame(self.influence, self.agents)
        if matrix is not None:
            if matrix not in ("kx", "kz"):
                raise InputError(f"A design has the tables 'kx', 'kz' and 'influence', and none called {matrix!r}.")
            return pandas().DataFrame(getattr(self, matrix), index=agents, columns=self.agents, copy=True)
        fields = ("target", "u_star", "u_star_standard_error", "z0", "start")
        columns = {field: self.array(field) for field in fields if self.get(field) is not None}
        for limits in ("budget", "bounds"):
            if self.get(limits) is not None:
                columns.update({f"{limits}_{side}": self._load(self[limits][side]) for side in ("min", "max")})
        return pandas().DataFrame(columns, index=agents)

    def __repr__(self) -> str:
        return f"<Design: {self._headline()} {verdict(self)}>"

    def _repr_html_(self) -> str:
        assumptions = " ".join(self.get("assumes") or []) if self.certified else ""
        return card(self._headline(), [verdict(self), assumptions and f"The certificate assumes: {assumptions}"])

    def _headline(self) -> str:
        return f"Gains for {counted(len(self.agents), 'agent')}, by the method {self['method']}."

    def _gain(self, field: str) -> Array:
        stored = self.array(field)
        return np.diag(stored) if stored.ndim == 1 else stored

    def _load(self, stored: Any) -> Array:
        if isinstance(stored, str):
            self._require_unchanged()
            stored = np.load(self.folder / stored)
        return np.asarray(stored, dtype=np.float64)
