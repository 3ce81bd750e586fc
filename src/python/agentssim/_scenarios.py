"""Writes a scenario, its overrides and a sweep's values in the forms that the tool reads."""

from __future__ import annotations

import io
import json
import math
import os
import re
from collections.abc import Iterable, Mapping, Set
from decimal import Decimal
from numbers import Integral, Real
from typing import Any, NamedTuple, Union

import numpy as np

from ._arguments import AnyPath, full_path, is_path, kind_of
from ._errors import InputError, warn
from ._labels import are_positions, first_order, name_of, names_of, places
from ._networks import is_plain_matrix, read_network
from ._optional import is_frame, is_graph, is_series, with_labels
from ._values import numbers, opened, per_agent, sides
from ._workspace import Workspace

Scenario = Union[AnyPath, Mapping[str, Any]]

_LIMITS = r"game\.bounds|(regulator|events)\.budget"
_PER_AGENT = "|".join([
    r"game\.(q|w|d|x0|cournot\.\w+|parameters\.\w+)",
    r"(regulator|events)\.target(\.nash)?",
    r"regulator\.step",
    r"regulator\.caps\.(.+\.)?weights",
    r"events\.(set|scale|add)\.\w+",
    r"timing\.(\w+_delay|activation|loss|inertia|noise|clocks\.agents)",
    rf"({_LIMITS})\.(min|max)",
])
_PATHS = r"game\.agents|.*\.(file|npy)"

# The keys of a dict that is a draw or the like, and not numbers by name.
_FORMS = {"uniform", "normal", "choice", "npy", "per", "nash", "by_name"}

_NAME_COLUMNS = ("name", "agent", "firm", "label", "id")

# Longer arrays go in files of their own, as they do in a resolved scenario.
_LONGEST_LIST = 10_000


class Axis(NamedTuple):
    """A varied key, and for each value as the tool writes it in runs.csv, what to show in its place."""

    key: str
    column: str
    shown: dict[str, Any]


class ScenarioWriter:
    """Labels go to the tool as they are, since only it knows the agents of a scenario or a network in a file."""

    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self._labels: dict[str, list[str]] = {}
        self._network_labels: list[list[str]] = []
        self._stated_names: list[list[str]] = []
        self._table_labels: list[list[str]] = []
        self._agents_are_named = False

    def arguments(self, scenario: Scenario | None, overrides: Mapping[str, Any] | None) -> list[str]:
        """The scenario's path, if any, and a --set for each override. The axes of a sweep must be read first."""
        labels_of_axes = self._labels
        self._labels = {}
        document = self._section("", scenario) if isinstance(scenario, Mapping) else None
        for key, labels in labels_of_axes.items():
            self._labels.setdefault(key, labels)
        sets = [self._override(key, value) for key, value in dotted("set", overrides).items()]
        self._require_same_agents()
        if document is None:
            if scenario is not None and not is_path(scenario):
                raise InputError(f"scenario must be a dict or a path, not {kind_of(scenario)}.")
            return sets if scenario is None else [full_path("scenario", scenario), *sets]
        self._name_agents(document)
        file = self._workspace.scratch / "scenario.json"
        file.write_text(_json(document), encoding="utf-8", errors="backslashreplace")
        return [str(file), *sets]

    def axis(self, key: str, values: Any) -> Axis:
        """From a list of values, or from a dict of them under the labels that the table is to show."""
        if isinstance(values, (str, Set)) or is_graph(values) or is_frame(values) or not isinstance(values, Iterable):
            raise InputError(f"vary[{key!r}] must be a list of values, not {kind_of(values)}.")
        shown = list(values)
        alternatives = list(values.values()) if isinstance(values, Mapping) else shown
        written_key = _key_for(key, alternatives)
        texts = [_cell(self._entry(key, written_key, value)) for value in alternatives]
        shown = [value.item() if isinstance(value, np.generic) else value for value in shown]
        if len(set(texts)) < len(texts):
            raise InputError(f"vary[{key!r}] has a value twice. Use repeats for more runs of one value.")
        return Axis(written_key, key, dict(zip(texts, shown)))

    def _override(self, key: str, value: Any) -> str:
        written_key = _key_for(key, [value])
        return f"--set={written_key}={_json(self._entry(key, written_key, value))}"

    def _entry(self, key: str, written_key: str, value: Any) -> Any:
        if _is(written_key, r"game\.network\.csr") and value is not None and not isinstance(value, Mapping):
            return self._compressed(key, value, weight=None)
        return self._plain(key, value)

    def _plain(self, key: str, value: Any) -> Any:
        """The value at that key, as JSON can hold it."""
        value = with_labels(value)
        if value is None:
            return None
        if _is(key, r"game\.(names|agents|network\.(file|csr\.names))"):
            self._agents_are_named = True
        if _is(key, r"game\.network"):
            return self._network(key, value)
        if _is(key, r"game\.agents(\.file)?") and is_frame(value):
            return self._table(key, value)
        if isinstance(value, os.PathLike) or (isinstance(value, str) and _is(key, _PATHS)):
            return full_path(key, value)
        if _is(key, r"game\.(network\.csr\.)?names|events\.agents"):
            return self._names(key, value)
        if _is(key, r"events\.links"):
            return self._links(key, value)
        if _is(key, _LIMITS) and not isinstance(value, (str, Real)):
            return self._limits(key, value)
        if _is(key, _PER_AGENT) and _is_by_name(value):
            return self._by_name(key, value)
        return self._by_type(key, value)

    def _by_type(self, key: str, value: Any) -> Any:
        if is_series(value) and _is(key, r".*\.(uniform|normal|choice|range|indptr|indices|data)"):
            value = value.to_numpy()
        if isinstance(value, Mapping) or is_series(value) or is_frame(value):
            return self._section(key, value)
        if isinstance(value, (list, tuple, range)):
            return [self._item(key, index, item) for index, item in enumerate(value)]
        if isinstance(value, np.generic):
            return _scalar(key, value.item())
        if hasattr(value, "__array__"):
            return self._array(key, np.asanyarray(value))
        return _scalar(key, value)

    def _item(self, key: str, index: int, item: Any) -> Any:
        if isinstance(item, (bool, np.bool_)):
            return int(item)
        if isinstance(item, (str, int, float)):
            return _scalar(key, item)
        return self._by_type(f"{key}[{index}]", item)

    def _section(self, key: str, section: Any) -> dict[str, Any]:
        entries = {name_of(name): value for name, value in section.items()}

        # The agent table goes last, since the agents' names say whether its index 0, 1, 2, … holds them.
        names = sorted(entries, key=lambda name: name.lower() == "agents")
        return {name: self._plain(f"{key}.{name}".lstrip("."), entries[name]) for name in names}

    def _array(self, key: str, array: Any) -> Any:
        if array.dtype.kind not in "biuf":
            return self._by_type(key, array.tolist())
        floats = numbers(key, array)
        if not np.isfinite(floats).all():
            return self._by_type(key, floats.tolist())
        if array.ndim == 1 and len(array) > _LONGEST_LIST and _is(key, rf"{_PER_AGENT}|game\.network\.csr\.\w+"):
            stored = io.BytesIO()
            np.save(stored, floats)
            return {"npy": self._workspace.store("values", ".npy", stored.getvalue())}
        return (array.astype(int) if array.dtype.kind == "b" else array).tolist()

    def _by_name(self, key: str, value: Any) -> Any:
        if isinstance(value, Mapping):
            labels = names_of(key, value)
            entries = [self._item(key, index, entry) for index, entry in enumerate(value.values())]
        else:
            given = per_agent(key, value)
            labels = given.labels or []
            entries = [_scalar(key, entry) for entry in given.values.tolist()]
        if not _is(key, r"events\..*"):
            self._labels.setdefault(key, labels)
        return {"by_name": dict(zip(labels, entries))}

    def _limits(self, key: str, value: Any) -> Any:
        if isinstance(value, Mapping) and any(str(side).lower() in ("min", "max") for side in value):
            return self._section(key, value)
        low, high = sides(key, value)
        low = -math.inf if low is None else opened(low, -math.inf)
        high = math.inf if high is None else opened(high, math.inf)
        limits = self._section(key, {"min": low, "max": high})
        is_pair = not any(isinstance(side, (list, dict)) for side in limits.values())
        return list(limits.values()) if is_pair else limits

    def _names(self, key: str, value: Any) -> Any:
        if is_series(value) and value.dtype.kind == "b":
            value = value.index[value]
        if isinstance(value, str) or not isinstance(value, Iterable):
            return self._by_type(key, value)
        if type(value) in (set, frozenset):
            if not _is(key, r"events\.agents"):
                raise InputError(f"{key} is a set, which has no order. Give a list.")
            return sorted(map(name_of, value))
        names = [name_of(label) for label in value]
        if _is(key, r"game\.names"):
            self._stated_names.append(names)
        return names

    def _links(self, key: str, value: Any) -> Any:
        rows = list(value.itertuples(index=False)) if is_frame(value) else value
        if isinstance(rows, (list, tuple)) and all(isinstance(link, (list, tuple)) and len(link) == 3 for link in rows):
            rows = [[name_of(source), name_of(receiver), weight] for source, receiver, weight in rows]
        return self._by_type(key, rows)

    def _network(self, key: str, value: Any) -> dict[str, Any]:
        if is_path(value):
            value = {"file": value}
        if not isinstance(value, Mapping):
            value = {"matrix": value}
        options = {str(name).lower(): option for name, option in value.items()}
        if options.get("matrix") is not None and not is_plain_matrix(options["matrix"]):
            source = "matrix"
        elif options.get("csr") is not None and not isinstance(options["csr"], Mapping):
            source = "csr"
        else:
            return self._section(key, value)
        rows = self._compressed(key, options.pop(source), options.pop("weight", None))
        return {**self._section(key, options), "csr": rows}

    def _compressed(self, key: str, value: Any, weight: object) -> dict[str, Any]:
        network = read_network(key, value, weight)
        rows = self._section("game.network.csr", network.compressed_rows())
        if network.labels is not None:
            rows["names"] = network.labels
            self._network_labels.append(network.labels)
            self._agents_are_named = True
        return rows

    def _table(self, key: str, frame: Any) -> str:
        """The tool's reader of agent tables knows the columns, but it cannot see an index."""
        self._agents_are_named = True
        table = frame.rename(columns=str)
        name_columns = [column for column in table.columns if column.lower() in _NAME_COLUMNS]
        if self._index_names_agents(table, name_columns):
            labels = names_of(key, table.index)
            table = table.drop(columns=name_columns)
            table.insert(0, "name", labels)
            self._table_labels.append(labels)
        elif len(name_columns) == 1:
            self._table_labels.append(names_of(key, table[name_columns[0]]))
        text = table.to_csv(index=False, na_rep="NaN")
        return self._workspace.store("agents", ".csv", text.encode("utf-8", "backslashreplace"))

    def _index_names_agents(self, table: Any, name_columns: list[str]) -> bool:
        """An index of plain numbers may only count the rows, so it yields to a column of names."""
        def holds_nodes(labels: Iterable[object]) -> bool:
            return any(set(nodes) == set(map(name_of, labels)) for nodes in self._stated_names or self._network_labels)

        if any(holds_nodes(table[column]) for column in name_columns):
            return False
        if holds_nodes(table.index):
            return True
        if table.index.name is None and table.index.dtype.kind in "iu":
            return not name_columns and not are_positions([name_of(label) for label in table.index])
        return True

    def _require_same_agents(self) -> None:
        """Between two files the tool would forgive a spelling, or an agent without links. Labels have to agree."""
        agents = self._stated_names or self._network_labels
        if len(agents) == 1 and len(self._table_labels) == 1:
            places("game.agents", self._table_labels[0], agents[0])

    def _name_agents(self, document: dict[str, Any]) -> None:
        """A matrix or a generator names no agents, and then the first labels do: the game's before the others."""
        game = document.get("game")
        if self._agents_are_named or not isinstance(game, dict):
            return
        order = first_order(dict(sorted(self._labels.items(), key=lambda entry: not _is(entry[0], r"game\..*"))))
        if order.agents is not None:
            game["names"] = order.agents
        if order.doubt is not None:
            warn(f"{order.doubt} To settle the order, give game.names.")


def dotted(argument: str, entries: Any) -> dict[str, Any]:
    if entries is None:
        return {}
    if not (isinstance(entries, Mapping) or is_series(entries)) or not all(isinstance(key, str) for key in entries.keys()):
        raise InputError(f'{argument} must be a dict with keys such as "timing.loss".')
    return dict(entries.items())


def _is(key: str, pattern: str) -> bool:
    """Keys are matched as the tool reads them, in any letter case, and alike for every entry of a list."""
    return re.fullmatch(pattern, re.sub(r"\[\d+\]|\.\d+\b| ", "", key).lower()) is not None


def _key_for(key: str, values: list[Any]) -> str:
    """Only compressed rows can hold names, and they need not be filled in."""
    networks = [value for value in values if value is not None and not isinstance(value, Mapping)]
    if _is(key, r"game\.network\.matrix") and not all(map(is_plain_matrix, networks)):
        return "game.network.csr"
    return key


def _is_by_name(value: Any) -> bool:
    if not isinstance(value, Mapping):
        return is_series(value) or is_frame(value)
    is_form = {str(name).lower() for name in value} <= _FORMS
    return not is_form and all(entry is None or isinstance(entry, (Real, Decimal, np.bool_)) for entry in value.values())


def _scalar(key: str, value: Any) -> Any:
    if value is None or isinstance(value, (str, bool)):
        return value
    if isinstance(value, Integral):
        return int(value)
    if not isinstance(value, (Real, Decimal)):
        raise InputError(f"{key} is {kind_of(value)}, which a scenario cannot hold. Give numbers, text, a list or a dict.")

    # JSON has no words for these, and the tool says where they are not allowed.
    number = float(value)
    if math.isnan(number):
        # An agent without a target is left alone.
        return None if _is(key, r"(regulator|events)\.target") else "NaN"
    if math.isinf(number):
        return ".inf" if number > 0 else "-.inf"
    return number


def _json(value: Any) -> str:
    return json.dumps(value, ensure_ascii=False)


def _cell(value: Any) -> str:
    """A word goes without quotes, since the report's legends show a value as it was written."""
    if isinstance(value, str) and re.fullmatch(r"[A-Za-z][\w-]*", value) and value.lower() != "null":
        return value
    return _json(value)
