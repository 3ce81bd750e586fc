from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from ._arguments import AnyPath, Array, Scenario, Workspace, flags, vector
from ._conversation import Conversation, packed, unpacked
from ._errors import InputError
from ._results import Result

if TYPE_CHECKING:
    from ._spaces import Box, Env
else:
    try:
        from gymnasium import Env
        from gymnasium.spaces import Box
    except ImportError:
        from ._spaces import Box, Env


class Market(Env):
    """Our agents, for a regulator of yours. The observation is the agents' actions x, and the action your interventions u.

    The reward is -|x - target|². An episode is truncated after the scenario's steer.rounds, and terminated only if the actions
    overflow. The rounds are recorded if `out` names a folder; the other arguments are those of `run`.
    """

    metadata: dict[str, Any] = {"render_modes": []}

    def __init__(
        self, scenario: Scenario | None = None, *, set: Mapping[str, Any] | None = None, nodes: int | None = None,
        out: AnyPath | None = None, force: bool = False, live: bool = False,
    ) -> None:
        workspace = Workspace(out, force)
        overrides = {**({"record": "summary"} if out is None else {}), **(set or {})}
        self._tool = Conversation(
            ["serve", *workspace.scenario(scenario, overrides), *flags(nodes=nodes, live=live)], workspace, show_messages=live)
        self.brief = self._tool.greeting
        self.agents: list[str] = self.brief["agents"]
        self.target = np.array(self.brief["target"], dtype=np.float64)
        self.budget = self._limits(self.brief["budget"])
        self.action_space = Box(*self._limits(self.brief["budget"]), dtype=np.float64)
        self.observation_space = Box(*self._limits(self.brief["bounds"]), dtype=np.float64)

    def reset(self, *, seed: int | None = None, options: dict[str, Any] | None = None) -> tuple[Array, dict[str, Any]]:
        """Starts the game and its events again. A seed decides the timing and noise of this episode and of those after it."""
        if seed is not None:
            if not isinstance(seed, (int, np.integer)) or seed < 0:
                raise InputError(f"seed must be a whole number of at least 0, not {seed!r}.")
            seed = int(seed)
        super().reset(seed=seed)
        return self._observe(self._tool.ask({"reset": True, "seed": None if seed is None else seed % 2**63, "base64": True}))

    def step(self, action: ArrayLike) -> tuple[Array, float, bool, bool, dict[str, Any]]:
        """Plays a round. The info holds the round, the target, and what the budget let be applied."""
        reply = self._tool.ask({"interventions": packed(vector("interventions", action))})
        actions, info = self._observe(reply)
        info["applied"] = unpacked(reply["applied"])
        with np.errstate(over="ignore"):
            reward = -float(np.square(actions - self.target).sum())
        return actions, reward, "diverged" in reply, reply["round"] >= self.brief["rounds"], info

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

    def _observe(self, reply: dict[str, Any]) -> tuple[Array, dict[str, Any]]:
        if "target" in reply:
            self.target = np.array(reply["target"], dtype=np.float64)
        if "budget" in reply:
            self.budget = self._limits(reply["budget"])
        return unpacked(reply["actions"]), {"round": reply["round"], "target": self.target.copy()}

    def _limits(self, limits: dict[str, list[float | None]] | None) -> tuple[Array, Array]:
        def side(key: str, none: float) -> Array:
            values = np.array(limits[key] if limits else [None] * len(self.agents), dtype=np.float64)
            return np.where(np.isnan(values), none, values)
        return side("min", -np.inf), side("max", np.inf)
