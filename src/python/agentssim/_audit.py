from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from ._display import card, counted
from ._errors import InputError
from ._fitted import Fitted
from ._folders import Record
from ._influence import influence_frame
from ._optional import pandas
from ._values import Array
from ._workspace import Workspace

if TYPE_CHECKING:
    from pandas import DataFrame


class Audit(Fitted):
    """audit.json: what a curious regulator infers from its log. `q`, `d` and `coupling` are its estimates.

    A regulator that saw only totals has no such estimates, and `totals` holds what it found instead.
    """

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(self._open(workspace, "audit.json"))
        self.agents: list[str] = self["names"]

    @property
    def report(self) -> Path:
        return self.folder / "audit.html"

    @property
    def q(self) -> Array:
        return self._estimate("q")

    @property
    def d(self) -> Array:
        return self._estimate("d")

    @property
    def coupling(self) -> Array:
        """Row n holds w[n] * P[n, m]."""
        return self._estimate("coupling")

    def frame(self, matrix: str | None = None) -> DataFrame:
        """A row for each agent, with its estimated q and d and the agents that it hears. Or "coupling" or "influence"."""
        agents = pandas().Index(self.agents, name="agent")
        if matrix == "coupling":
            return pandas().DataFrame(self.coupling, index=agents, columns=self.agents)
        if matrix == "influence":
            return influence_frame(self.influence, self.agents)
        if matrix is not None:
            raise InputError(f"An audit has the matrix 'coupling' and the table 'influence', and none called {matrix!r}.")
        neighbors = [tuple(self.agents[place] for place in heard) for heard in self._estimates()["neighbors"]]
        errors = {field: self._estimate(field) for field in ("q_standard_error", "d_standard_error") if field in self["estimate"]}
        return pandas().DataFrame({"q": self.q, "d": self.d, "neighbors": neighbors, **errors}, index=agents)

    def __repr__(self) -> str:
        return f"<Audit: {self._headline()} {self._score()}>"

    def _repr_html_(self) -> str:
        return card(self._headline(), [self._score(), self.get("caveat") or ""], [self.folder / "plots" / "audit-values.svg"])

    def _headline(self) -> str:
        if self["estimate"] is None:
            return f"Only totals of {counted(len(self.agents), 'agent')}, from {counted(self['rounds'], 'round')}."
        return f"Estimates for {counted(len(self.agents), 'agent')}, from {counted(self['rounds'], 'round')}."

    def _score(self) -> str:
        if self["estimate"] is None:
            return "No agent's parameters or links were estimated."
        if self.get("error") is None:
            return "The truth is not at hand, so nothing was scored."
        errors = ", ".join(f"{float(error):.2g} in {name}" for name, error in self["error"].items() if error is not None)
        return f"The largest errors are {errors}."

    def _estimates(self) -> Record:
        estimates: Record | None = self["estimate"]
        if estimates is None:
            raise InputError("This regulator saw only totals, so it estimated no single agent. See the audit's `totals`.")
        return estimates

    def _estimate(self, field: str) -> Array:
        return np.array(self._estimates()[field], dtype=np.float64)
