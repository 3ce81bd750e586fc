from __future__ import annotations

import csv
import itertools
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ._design import Design
from ._display import card, counted, verdict
from ._errors import Error, InputError
from ._folders import InFolder, agents_in
from ._optional import pandas
from ._values import Array
from ._workspace import Workspace

if TYPE_CHECKING:
    from pandas import DataFrame


class Trajectory(NamedTuple):
    rounds: NDArray[np.int64]
    episodes: NDArray[np.int64]
    steering: NDArray[np.bool_]
    actions: Array
    interventions: Array


class Result(InFolder):
    """A run's folder. The arrays have a row for each round, the probe's included, and a column for each of `agents`."""

    def __init__(self, workspace: Workspace) -> None:
        self.summary = self._open(workspace, "summary.json")
        self.agents = agents_in(self.folder, self.summary.agents)
        self.design = Design(workspace) if (self.folder / "design.json").exists() else None

    @property
    def report(self) -> Path:
        return self.folder / "report.html"

    @cached_property
    def designs(self) -> list[Design]:
        """The first design, and those made while steering: for a new target, or after a new probe."""
        self._require_unchanged()
        subfolders = (f"design-{number}" for number in itertools.count(2))
        later = itertools.takewhile(lambda name: (self.folder / name / "design.json").exists(), subfolders)
        return [] if self.design is None else [self.design, *(Design(self._workspace, name) for name in later)]

    @property
    def actions(self) -> Array:
        return self._trajectory.actions

    @property
    def interventions(self) -> Array:
        """Row k answers row k of the actions. The last row of an episode has none, and holds NaN."""
        return self._trajectory.interventions

    @property
    def steering(self) -> NDArray[np.bool_]:
        """Which rows are of steering, and not of the probe."""
        return self._trajectory.steering

    @property
    def totals(self) -> Array:
        """A row for each round of steering, and a column for each of `summary.caps`."""
        return self._caps.actions

    @property
    def prices(self) -> Array:
        """Row k answers row k of the totals. The last row has none, and holds NaN."""
        return self._caps.interventions

    def frame(self, values: str | None = None) -> DataFrame:
        """A row for each agent in each round, with the columns round, episode, phase, agent, action and intervention.

        frame("actions") and frame("interventions") have a row for each round, and a column for each agent.
        frame("totals") and frame("prices") have a row for each round of steering, and a column for each cap.
        """
        if values in ("totals", "prices"):
            return self._frame_of_caps(getattr(self, values))
        if values not in (None, "actions", "interventions"):
            raise InputError(
                f"A result has the values 'actions', 'interventions', 'totals' and 'prices', and none called {values!r}.")
        pd = pandas()
        trajectory = self._trajectory
        if values is not None:
            rounds = pd.Index(trajectory.rounds, name="round")
            return pd.DataFrame(getattr(self, values), index=rounds, columns=pd.Index(self.agents, name="agent"), copy=True)
        count = len(self.agents)
        return pd.DataFrame({
            "round": trajectory.rounds.repeat(count),
            "episode": trajectory.episodes.repeat(count),
            "phase": np.where(trajectory.steering, "steer", "probe").repeat(count),
            "agent": self.agents * len(trajectory.rounds),
            "action": trajectory.actions.ravel(),
            "intervention": trajectory.interventions.ravel(),
        })

    def __repr__(self) -> str:
        return f"<Result: {self._headline()} {verdict(self.summary)}>"

    def _repr_html_(self) -> str:
        paragraphs = [self.summary.get("reason") or "", verdict(self.summary)]
        try:
            self._require_unchanged()
        except Error as gone:
            return card(self._headline(), [*paragraphs, str(gone)])
        pictures = [self.folder / "plots" / f"{name}.svg" for name in ("caps", "steering", "actions", "probe-actions")]
        return card(self._headline(), paragraphs, [picture for picture in pictures if picture.exists()][:1])

    def _headline(self) -> str:
        status = self.summary.status.replace("_", " ").capitalize()
        settled = self.summary.get("settled_round")
        when = "" if settled is None else f" in {counted(settled, 'round')} of steering"
        return f"{status}{when}, with {counted(len(self.agents), 'agent')}."

    @cached_property
    def _trajectory(self) -> Trajectory:
        self._require_unchanged()
        path = self.folder / "trajectory.csv"
        if not path.exists():
            other = ", or give trajectory.parquet to pandas.read_parquet" if path.with_suffix(".parquet").exists() else ""
            raise Error(f"The arrays are read from trajectory.csv. Run the scenario with 'record: csv'{other}.")
        return _read_rounds(path, len(self.agents))

    @cached_property
    def _caps(self) -> Trajectory:
        """caps.csv is laid out as the trajectory is, with totals for actions and prices for interventions."""
        self._require_unchanged()
        if not self.summary.get("caps"):
            raise Error("This run has no totals or prices: its scenario has no regulator.caps, or steering never began.")
        return _read_rounds(self.folder / "caps.csv", len(self.summary.caps))

    def _frame_of_caps(self, table: Array) -> DataFrame:
        pd = pandas()
        names = pd.Index([cap.name for cap in self.summary.caps], name="cap")
        return pd.DataFrame(table, index=pd.Index(self._caps.rounds, name="round"), columns=names, copy=True)


def _read_rounds(path: Path, columns: int) -> Trajectory:
    try:
        return _read_trajectory(path, columns)
    except (ValueError, csv.Error, FileNotFoundError):
        raise InputError(f"{path} is not as the tool wrote it. Restore it, or run the scenario again.") from None


def _read_trajectory(path: Path, agents: int) -> Trajectory:
    counts = []
    steering = []
    rows = []
    with path.open(encoding="utf-8", newline="") as file:
        for number, episode, phase, *cells in itertools.islice(csv.reader(file), 1, None):
            counts.append((int(number), int(episode)))
            steering.append(phase == "steer")
            rows.append(np.array([float(cell or "nan") for cell in cells]).reshape(2 * agents))
    numbers = np.array(counts, dtype=np.int64).reshape(-1, 2)
    table = np.reshape(rows, (len(rows), 2 * agents))
    return Trajectory(numbers[:, 0], numbers[:, 1], np.array(steering, dtype=bool), table[:, :agents], table[:, agents:])
