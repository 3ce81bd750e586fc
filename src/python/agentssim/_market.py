from __future__ import annotations

import sys
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from ._arguments import AnyPath, flags
from ._conversation import Conversation, packed, unpacked
from ._errors import InputError
from ._folders import Record
from ._results import Result
from ._scenarios import Scenario, ScenarioWriter, dotted
from ._values import Array, Values, per_agent
from ._workspace import Workspace

if TYPE_CHECKING:
    from ._spaces import Box, Env
else:
    try:
        from gymnasium import Env
        from gymnasium.spaces import Box
    except ImportError:
        from ._spaces import Box, Env

# The size at which the tool says that an action has diverged.
_LARGEST = 1e100


class Market(Env):
    """Our agents, for a regulator of yours. The observation is the agents' actions x, and the action your interventions u.

    The reward is -|x - target|², over the agents whose target is not NaN. With caps and no target, it is minus the sum of the
    squares of how far each total lies outside its limits, over its cap's largest weight. `caps` has their names, weights and
    limits as they now stand. An episode is truncated after the scenario's steer.rounds, and terminated only if an action
    overflows or is undefined. The rounds are recorded if `out` names a folder; the other arguments are those of `run`. Threads
    may share a market, and then take turns.
    """

    metadata: dict[str, Any] = {"render_modes": []}

    def __init__(
        self, scenario: Scenario | None = None, *, set: Mapping[str, Any] | None = None, nodes: int | None = None,
        out: AnyPath | None = None, force: bool = False, live: bool = False, render_mode: str | None = None,
    ) -> None:
        if render_mode is not None:
            raise InputError(f"render_mode is {render_mode!r}, but a market has none. With live=True, a browser shows it.")
        workspace = Workspace(out, force)
        overrides = {**({"record": "summary"} if out is None else {}), **dotted("set", set)}
        arguments = ScenarioWriter(workspace).arguments(scenario, overrides)
        self._tool = Conversation(["serve", *arguments, *flags(nodes=nodes, live=live)], workspace, progress=False)
        if live:
            print(*self._tool.notes(), sep="\n", file=sys.stderr)
        self._has_been_reset = False
        self._seeded_by: np.random.Generator | None = None
        self.brief = self._tool.greeting
        self.agents: list[str] = self.brief["agents"]
        self.target = np.array(self.brief["target"], dtype=np.float64)
        self.budget = self._limits(self.brief["budget"])
        self.caps = [Record(cap, weights=np.array(cap["weights"], dtype=np.float64)) for cap in self.brief.get("caps", [])]
        self.action_space = Box(*self._limits(self.brief["budget"]), dtype=np.float64)
        self.observation_space = Box(*self._limits(self.brief["bounds"]), dtype=np.float64)

    def reset(self, *, seed: int | None = None, options: dict[str, Any] | None = None) -> tuple[Array, dict[str, Any]]:
        """Starts the game and its events again. A seed decides the timing and noise of this episode and of those after it.

        A market that was never given one draws it from `np_random`, and so differs from every other.
        """
        if seed is not None:
            if not isinstance(seed, (int, np.integer)) or seed < 0:
                raise InputError(f"seed must be a whole number of at least 0, not {seed!r}.")
            seed = int(seed)
        with self._tool.turn:
            super().reset(seed=seed)
            observed = self._observe(self._tool.ask({"reset": True, "seed": self._tool_seed(seed), "base64": True}))
            self._tool.pass_on_warnings()
        return observed

    def step(self, action: Values) -> tuple[Array, float, bool, bool, dict[str, Any]]:
        """Plays a round. A Series or a dict is matched to `agents` by name.

        The info holds the round, the target, and what the budget let be applied.
        """
        interventions = per_agent("interventions", action).ordered(self.agents)
        with self._tool.turn:
            reply = self._tool.ask({"interventions": packed(interventions)})
            actions, info = self._observe(reply)
            caps = self.caps
        info["applied"] = unpacked(reply["applied"])

        has_target = ~np.isnan(info["target"])
        if has_target.any():
            gaps = np.abs(actions - info["target"])[has_target]
        else:
            gaps = np.array([_breach(cap, actions) for cap in caps])

        # An action that is undefined counts as one that has diverged, since a reward of NaN would spoil all that is learned.
        reward = -float(np.square(np.fmin(gaps, _LARGEST)).sum())
        return actions, reward, "diverged" in reply, reply["round"] >= self.brief["rounds"], info

    def render(self) -> None:
        """A market has no render mode, so there is nothing to draw."""

    def close(self) -> None:
        """Ends the run, and waits for its folder."""
        self._tool.close()

    @property
    def result(self) -> Result:
        """After close(). Its summary is of the last episode."""
        return self._tool.result()

    def __enter__(self) -> Market:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def _tool_seed(self, seed: int | None) -> int | None:
        """None lets the tool go on from its last seed, which it may for as long as `np_random` has not been replaced."""
        generator = getattr(self, "np_random", None)
        goes_on = self._has_been_reset and generator is self._seeded_by
        self._has_been_reset = True
        self._seeded_by = generator
        if seed is not None:
            return seed % 2**63
        return None if goes_on else int(np.random.default_rng(generator).integers(2**63))

    def _observe(self, reply: dict[str, Any]) -> tuple[Array, dict[str, Any]]:
        if "target" in reply:
            self.target = np.array(reply["target"], dtype=np.float64)
        if "budget" in reply:
            self.budget = self._limits(reply["budget"])
        if "caps" in reply:
            self.caps = [Record(moved, weights=cap.weights) for cap, moved in zip(self.caps, reply["caps"])]
        return unpacked(reply["actions"]), {"round": reply["round"], "target": np.array(self.target)}

    def _limits(self, limits: dict[str, list[float | None]] | None) -> tuple[Array, Array]:
        def side(key: str, none: float) -> Array:
            values = np.array(limits[key] if limits else [None] * len(self.agents), dtype=np.float64)
            return np.where(np.isnan(values), none, values)
        return side("min", -np.inf), side("max", np.inf)


def _breach(cap: Record, actions: Array) -> float:
    total = cap.weights @ actions
    return float(abs(total - np.clip(total, cap.get("min", -np.inf), cap.get("max", np.inf))) / np.abs(cap.weights).max())
