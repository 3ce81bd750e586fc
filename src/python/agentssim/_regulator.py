from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from ._arguments import AnyPath, agent_flags, agent_values, flags, full_path
from ._conversation import Conversation, packed
from ._design import Design
from ._errors import InputError, warn
from ._goals import Caps, Goal, goal_flags
from ._labels import Order, are_positions, first_order, names_of, numbered, places
from ._optional import is_series, pandas
from ._progress import Progress
from ._results import Result
from ._values import Array, Limits, PerAgent, Values, per_agent
from ._workspace import Workspace


class Regulator:
    """Our regulator, for a market of yours. It probes without restarts, designs, and steers; or steers at once by a `design`.

    With `policy="self_tuning"` it steers at once without either, and leaves alone an agent whose target is None or NaN.
    With a `goal` and `caps`, as `design` takes them, it chooses `target`, which is NaN until the probe is over.

    `phase` and `certified` are those of the last intervention. `agents` are named by the argument of that name, or else by
    the first of these to have labels: the design, the target, the limits, and the first actions. Whatever has no labels
    follows their order. `options` are flags of `agentssim regulate`, such as noise_bound=0.01 or probe_range=(-1, 1).
    Threads may share a regulator, and then take turns.
    """

    def __init__(
        self, target: Values | None = None, budget: Limits | None = None, *, bounds: Limits | None = None,
        design: Design | AnyPath | None = None, agents: Iterable[Any] | None = None, out: AnyPath | None = None,
        force: bool = False, progress: Progress = True, policy: str | None = None, step: Values | None = None,
        goal: Goal | None = None, caps: Caps | None = None, **options: object,
    ) -> None:
        self._chooses = goal is not None
        self._self_tunes = policy == "self_tuning"
        given = [
            replace(each, may_be_missing=self._self_tunes and each.key == "target")
            for each in agent_values(budget, bounds, target=target, step=step)]

        # Holding the design keeps its temporary folder.
        self._saved = None if design is None else _saved_design(design)
        order = _order_of(agents, self._saved, given)
        self.agents = order.agents
        self._doubt_of_order = order.doubt

        folder = None if self._saved is None else self._saved.folder
        arguments = ["regulate", *agent_flags(given, self.agents), *flags(design=folder, policy=policy, **options)]
        self._tool = Conversation(arguments + goal_flags(goal, caps), Workspace(out, force), progress)
        self._has_begun = False
        self._target_is_unsent = False
        if target is None and self._saved is not None:
            target = self._saved.target
        self._target = np.array([np.nan]) if self._chooses else per_agent("target", target).ordered(self.agents).copy()
        self.phase = "probe" if design is None and not self._self_tunes else "steer"
        self.certified = False
        self.why_not_certified: str | None = None

    @property
    def target(self) -> Array:
        """In the order of `agents`. Assign a new one, and the next intervention steers there; `certified` waits for it."""
        target = self._target.copy()
        target.flags.writeable = False
        return target

    @target.setter
    def target(self, values: Values) -> None:
        if self._chooses:
            raise InputError("This regulator has a goal, and chooses its target itself.")
        given = per_agent("target", values)
        with self._tool.turn:
            agents = self.agents or first_order({"target": given.labels}).agents
            target = given.ordered(agents).copy()
            if target.size == 1 and given.labels is None:
                target = np.full(len(agents) if agents else self._target.size, target[0])
            if self._has_begun:
                self._tool.ask({"target": packed(target)})
            elif not self._is_target(target) or (agents is not None and len(agents) != target.size):
                raise InputError("target must hold a finite number for each agent, or one for all.")
            self._target_is_unsent = not self._has_begun
            if self.phase == "steer" and not self._self_tunes and not np.array_equal(target, self._target):
                self.certified = False
                self.why_not_certified = "The target has changed, and no round has been steered to it yet."
            self.agents = agents
            self._target = target

    def intervene(self, actions: Values) -> Any:
        """The interventions for this round's actions: an array, or for a labeled Series or a dict, one with the same labels.

        Raises DesignError, and ends the run, if the probe gives no design.
        """
        given = per_agent("actions", actions)
        with self._tool.turn:
            agents = self.agents or first_order({"actions": given.labels}).agents
            ordered = given.ordered(agents)
            reply = self._tool.ask({"actions": packed(ordered), **self._opening(agents, len(ordered))})
            if not self._has_begun:
                self._begin(agents or numbered(len(ordered)), has_labels=given.labels is not None)
            if "target" in reply:
                self._target = np.array(reply["target"], dtype=np.float64)
            self.phase = reply["phase"]
            self.certified = reply["certified"]
            self.why_not_certified = reply.get("why_not_certified")
            self._tool.pass_on_warnings()

        interventions = np.array(reply["interventions"], dtype=np.float64)
        if given.labels is not None and agents is not None:
            interventions = interventions[np.argsort(places("actions", given.labels, agents))]
        if isinstance(actions, Mapping):
            return dict(zip(actions, interventions.tolist()))
        if is_series(actions) and not are_positions(given.labels or []):
            return pandas().Series(interventions, index=getattr(actions, "index"))
        return interventions

    def close(self) -> None:
        """Ends the run, and waits for its folder."""
        self._tool.close()

    @property
    def result(self) -> Result:
        """After close()."""
        return self._tool.result()

    def __enter__(self) -> Regulator:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def _is_target(self, target: Array) -> bool:
        return bool((np.isfinite(target) | (self._self_tunes & np.isnan(target))).all())

    def _opening(self, agents: list[str] | None, count: int) -> dict[str, Any]:
        """What only the first line can tell the tool, since it is the first to count the agents."""
        opening: dict[str, Any] = {}
        if not self._has_begun and agents is not None:
            opening["agents"] = agents
        if self._target_is_unsent:
            opening["target"] = packed(np.resize(self._target, count) if self._target.size == 1 else self._target)
        return opening

    def _begin(self, agents: list[str], has_labels: bool) -> None:
        self._has_begun = True
        self._target_is_unsent = False
        self.agents = agents
        self._target = np.resize(self._target, len(agents))
        if self._doubt_of_order is not None and not has_labels:
            warn(f"{self._doubt_of_order} To settle the order, give agents.")


def _saved_design(design: Design | AnyPath) -> Design:
    if not isinstance(design, Design):
        return Design(Workspace(full_path("design", design)))
    design._require_unchanged()
    return design


def _order_of(agents: Iterable[Any] | None, saved: Design | None, given: list[PerAgent]) -> Order:
    if isinstance(agents, str) or not (agents is None or isinstance(agents, Iterable)):
        raise InputError("agents must be a list of names.")
    if agents is not None:
        return Order(names_of("agents", agents))
    if saved is not None and saved.agents != numbered(len(saved.agents)):
        return Order(saved.agents)
    return first_order({each.key: each.labels for each in given})
