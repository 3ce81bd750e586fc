"""The commands that run to their end by themselves."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _tool
from ._arguments import AnyPath, Array, Limits, Scenario, Workspace, flags, numbers
from ._errors import InputError
from ._results import Design, Result


def run(
    scenario: Scenario | None = None, *, set: Mapping[str, Any] | None = None, nodes: int | None = None,
    out: AnyPath | None = None, force: bool = False,
) -> Result:
    """Plays a scenario with our regulator; without one, the case study. A run that does not converge is a result too.

    `set` overrides keys, as in {"timing.loss": 0.2}. Without `out`, the folder lasts as long as the result.
    """
    workspace = Workspace(out, force)
    _tool.call(["run", *workspace.scenario(scenario, set), *workspace.flags, *flags(nodes=nodes)])
    return Result(workspace)


def design(
    x: ArrayLike, u: ArrayLike, target: ArrayLike, budget: Limits | None = None, *, bounds: Limits | None = None,
    start: ArrayLike | None = None, out: AnyPath | None = None, force: bool = False, **options: object,
) -> Design:
    """Designs gains from a log with rounds in rows, in which u[k] leads from x[k] to x[k + 1].

    A row of u that is all NaN ends an episode. `options` are flags of `agentssim design`, such as noise_bound=0.01.
    """
    workspace = Workspace(out, force)
    log = workspace.scratch / "log.csv"
    _write_log(log, numbers("x", x), numbers("u", u))
    _tool.call([
        "design", f"--data={log}", *workspace.values("target", target), *workspace.values("start", start),
        *workspace.limits("budget", budget), *workspace.limits("bounds", bounds), *workspace.flags, *flags(**options)])
    return Design(workspace)


def _write_log(path: Path, x: Array, u: Array) -> None:
    if x.ndim != 2 or u.ndim != 2 or x.shape[1] != u.shape[1] or len(x) - len(u) not in (0, 1):
        raise InputError(
            f"x has the shape {x.shape} and u {u.shape}. Give each a row for every round and a column for every agent; "
            "u may lack the last row.")
    agents = x.shape[1]
    names = [f"{kind}_{agent + 1}" for kind in "xu" for agent in range(agents)]
    episode = 0
    with path.open("w", encoding="utf-8") as file:
        print("round", "episode", *names, sep=",", file=file)
        for k, actions in enumerate(x):
            is_last = k == len(u) or bool(np.isnan(u[k]).all())
            print(k, episode, *actions.tolist(), *([""] * agents if is_last else u[k].tolist()), sep=",", file=file)
            episode += is_last
