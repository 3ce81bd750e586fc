"""The commands that run to their end by themselves, and the reading of their folders."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

from . import _tool
from ._arguments import AnyPath, agent_flags, agent_values, flags, full_path, is_path
from ._audit import Audit
from ._design import Design
from ._errors import InputError, warn
from ._folders import require_known_formats
from ._goals import Caps, Goal, goal_flags
from ._labels import first_order, numbered
from ._logs import Log, table_flag
from ._networks import Network, read_network
from ._progress import Progress
from ._results import Result
from ._scenarios import Scenario, ScenarioWriter, dotted
from ._sweep import Sweep
from ._values import Limits, PerAgent, Values
from ._workspace import Workspace


def run(
    scenario: Scenario | None = None, *, set: Mapping[str, Any] | None = None, nodes: int | None = None,
    out: AnyPath | None = None, force: bool = False, progress: Progress = True,
) -> Result:
    """Plays a scenario with our regulator; without one, the case study. A run that does not converge is a result too.

    The scenario is a path or a dict, which may hold arrays, Series, frames and graphs. `set` overrides keys, as in
    {"timing.loss": 0.2}. Without `out`, the folder lasts as long as the result. Long work reports on standard error, unless
    `progress` is False or a function that takes each line.
    """
    workspace = Workspace(out, force)
    arguments = ScenarioWriter(workspace).arguments(scenario, set)
    _tool.call(["run", *arguments, *workspace.flags, *flags(nodes=nodes)], workspace, progress)
    return Result(workspace)


def sweep(
    scenario: Scenario | None = None, vary: Mapping[str, Iterable[Any]] | None = None, *, repeats: int = 1,
    same_seeds: bool = False, set: Mapping[str, Any] | None = None, jobs: int | None = None, nodes: int | None = None,
    out: AnyPath | None = None, force: bool = False, progress: Progress = True, **options: object,
) -> Sweep:
    """Runs a scenario `repeats` times for every combination of the values in `vary`, such as {"timing.loss": [0, 0.2]}.

    With `same_seeds`, every combination has the same seeds, repeat by repeat, and so meets the same games and draws.
    Values that are given as a dict, such as {"ring": graph}, are shown by their keys. With `out`, the same call carries on a
    sweep that was interrupted. The other arguments are those of `run`, and the flags of `agentssim sweep`.
    """
    workspace = Workspace(out, force, keeps_inputs=True)
    writer = ScenarioWriter(workspace)
    axes = [writer.axis(key, values) for key, values in dotted("vary", vary).items()]
    if scenario is None:
        scenario = workspace.scratch / "cournot-budget.yaml"
        _tool.call(["init", f"--out={scenario}"], workspace, progress=False)
    arguments = [
        "sweep", *writer.arguments(scenario, set), *(f"--vary={axis.key}={','.join(axis.shown)}" for axis in axes),
        *workspace.flags, *flags(repeats=repeats, same_seeds=same_seeds, jobs=jobs, nodes=nodes, **options)]
    _tool.call(arguments, workspace, progress)
    return Sweep(workspace, axes)


def design(
    x: Any, u: Any = None, target: Values | None = None, budget: Limits | None = None, *, bounds: Limits | None = None,
    goal: Goal | None = None, caps: Caps | None = None, start: Values | None = None, network: Any = None,
    out: AnyPath | None = None, force: bool = False, progress: Progress = True, **options: object,
) -> Design:
    """Designs gains from a log with rounds in rows, in which u[k] leads from x[k] to x[k + 1].

    A row of u that is all NaN or masked ends an episode. Without `u`, `x` is one frame or file that holds both. Labels are
    matched to the columns of x by name. `network` is a graph, a matrix or a file that says who hears whom. `options` are
    flags of `agentssim design`, such as noise_bound=0.01.

    In place of a target, a `goal` such as {"maximize": "welfare", "spend": 100} has the best one chosen from the log. `caps`
    limit it, as in [{"name": "emissions", "weights": w, "max": 40}].
    """
    workspace = Workspace(out, force)
    given = agent_values(budget, bounds, target=target, start=start)
    links = None
    if network is not None and not is_path(network):
        links = read_network("network", network, options.pop("network_weight", None))

    log_file = workspace.scratch / "log.csv"
    if u is None:
        # Only the tool knows the agents of such a table, so each value keeps its own labels.
        arguments = table_flag(x, log_file)
        arguments += agent_flags([each for each in given if each.labels is None], agents=None)
        for each in given:
            arguments += [] if each.labels is None else agent_flags([each], each.labels)
    else:
        log = Log.of(x, u)
        agents = _agents_of(log, links, given)
        arguments = log.write(log_file, agents) + agent_flags(given, agents)
        if links is not None:
            links = links.for_agents("network", agents or numbered(log.x.values.shape[1]))

    if links is not None:
        network = workspace.store("network", ".graphml", links.graphml().encode("utf-8", "backslashreplace"))
    arguments += goal_flags(goal, caps)
    _tool.call(["design", *arguments, *workspace.flags, *flags(network=network, **options)], workspace, progress)
    return Design(workspace)


def audit(
    source: Any, u: Any = None, *, truth: Scenario | None = None, out: AnyPath | None = None, force: bool = False,
    progress: Progress = True, **options: object,
) -> Audit:
    """Infers the agents' private parameters and their network from a log, as a curious regulator could.

    `source` is a result, a design, a folder of either, or a log as `design` takes it, with or without `u`. It is left as it
    is. The estimates are scored against `truth`, by default the run's own scenario. `options` are flags of `agentssim audit`.
    """
    workspace = Workspace(out, force)
    log_file = workspace.scratch / "log.csv"
    if u is not None:
        log = Log.of(source, u)
        arguments = log.write(log_file, log.agents)
    elif isinstance(source, (Result, Design)):
        source._require_unchanged()
        arguments = [str(source.folder)]
    elif is_path(source):
        arguments = [full_path("source", source)]
    else:
        arguments = table_flag(source, log_file)
    if truth is not None:
        arguments += flags(truth=ScenarioWriter(workspace).arguments(truth, overrides=None)[0])
    _tool.call(["audit", *arguments, *workspace.flags, *flags(**options)], workspace, progress)
    return Audit(workspace)


def load(folder: AnyPath) -> Any:
    """Reads a folder that this package or the tool wrote, as a Result, a Sweep, a Design or an Audit."""
    workspace = Workspace(full_path("folder", folder))
    path = workspace.results
    if not path.is_dir():
        raise InputError(f"{path} is not a folder. Name one that holds a run, a sweep, a design or an audit.")
    require_known_formats(path)
    if (path / "summary.json").exists():
        return Result(workspace)
    if (path / "sweep.json").exists():
        return Sweep(workspace)
    if (path / "scenario.resolved.json").exists():
        raise InputError(f"{path} holds a run that has not ended. 'agentssim resume' finishes it.")
    if (path / "design.json").exists():
        return Design(workspace)
    if (path / "audit.json").exists():
        return Audit(workspace)
    raise InputError(f"{path} holds no run, sweep, design or audit. Check the path.")


def _agents_of(log: Log, network: Network | None, given: list[PerAgent]) -> list[str] | None:
    """The log's columns name the agents. If it has no labels, the first other argument that has any does."""
    if log.agents is not None:
        return log.agents
    labels = {"network": None if network is None else network.labels, **{each.key: each.labels for each in given}}
    order = first_order(labels)
    if order.doubt is not None:
        warn(f"{order.doubt} To settle the order, give x as a frame.")
    return order.agents
