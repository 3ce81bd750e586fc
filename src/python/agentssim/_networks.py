"""Reads a network from a graph, a frame or a matrix. A link from m to n is P[n, m]."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any
from xml.sax.saxutils import quoteattr

import numpy as np
from numpy.typing import NDArray

from ._errors import InputError, warn
from ._labels import are_positions, listed, name_of, names_of, numbered, places
from ._optional import is_frame, is_graph, is_sparse, with_labels
from ._values import Array, numbers

Positions = NDArray[np.intp]

_ENDS = (("source", "target"), ("from", "to"))


@dataclass(frozen=True)
class Network:
    """Its links, in any order. Links between the same agents add up."""

    size: int
    sources: Positions
    receivers: Positions
    weights: Array
    labels: list[str] | None = None

    def for_agents(self, key: str, agents: Sequence[str]) -> Network:
        """With the agents' names for its labels: matched by name, or by position if it has none."""
        if self.labels is None and self.size != len(agents):
            raise InputError(f"{key} has {self.size} rows, but there are {len(agents)} agents. Give a row for each agent.")
        rows = range(self.size) if self.labels is None else places(key, self.labels, agents)
        return replace(self, labels=[agents[agent] for agent in np.argsort(rows)])

    def compressed_rows(self) -> dict[str, Any]:
        """As a scenario's game.network.csr."""
        order = np.lexsort((self.sources, self.receivers))
        starts = np.searchsorted(self.receivers[order], np.arange(self.size + 1))
        return {"indptr": starts, "indices": self.sources[order], "data": self.weights[order]}

    def graphml(self) -> str:
        """The one format of the tool's that holds names, direction and agents without links, and leaves nothing to guess."""
        ids = [quoteattr(name) for name in self.labels or numbered(self.size)]
        links = zip(self.sources.tolist(), self.receivers.tolist(), self.weights.tolist())
        return "\n".join([
            '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">',
            '<key id="w" for="edge" attr.name="weight" attr.type="double"/>',
            '<graph edgedefault="directed">',
            *(f"<node id={node}/>" for node in ids),
            *(f'<edge source={ids[m]} target={ids[n]}><data key="w">{weight!r}</data></edge>' for m, n, weight in links),
            "</graph></graphml>"])


def is_plain_matrix(value: object) -> bool:
    """Whether it is rows of numbers with no labels, which a scenario can hold as they are."""
    return isinstance(value, (np.ndarray, list, tuple))


def read_network(key: str, given: Any, weight: object = None) -> Network:
    """`weight` names the edges' attribute or column. By default it is "weight", and "none" makes every weight 1."""
    given = with_labels(given)
    if isinstance(given, Mapping):
        raise InputError(f"{key} is a dict. Give a NetworkX graph, a frame or a matrix.")
    if is_graph(given):
        network = _from_graph(key, given, weight)
    elif is_frame(given) and _end_columns(given):
        network = _from_edge_list(key, given, weight)
    elif weight is not None:
        raise InputError(f"{key} is a matrix, so it has no attribute {weight!r} to take the weights from. Leave that out.")
    else:
        network = _from_frame(key, given) if is_frame(given) else _from_matrix(key, given)
    return _checked(key, network)


def _from_graph(key: str, graph: Any, weight: object) -> Network:
    attribute = "weight" if weight is None else weight
    position = {node: place for place, node in enumerate(graph)}
    edges = list(graph.edges(data=True))
    if weight not in (None, "none") and edges and not any(attribute in data for _, _, data in edges):
        raise InputError(f"No edge of {key} has the attribute {weight!r}. Check the name of the weights.")
    sources = np.array([position[source] for source, _, _ in edges], dtype=np.intp)
    receivers = np.array([position[receiver] for _, receiver, _ in edges], dtype=np.intp)
    weights = numbers(f"The weights of {key}", [1 if weight == "none" else data.get(attribute, 1) for _, _, data in edges])
    labels = names_of(key, graph)
    if graph.is_directed():
        return Network(len(labels), sources, receivers, weights, labels)
    return Network(len(labels), np.append(sources, receivers), np.append(receivers, sources), np.tile(weights, 2), labels)


def _end_columns(frame: Any) -> list[Any]:
    """The columns of an edge list's two ends; none for a matrix."""
    column_of = {str(column).lower(): column for column in frame.columns}
    for ends in _ENDS:
        if all(end in column_of for end in ends) and set(frame.columns) != set(frame.index):
            return [column_of[end] for end in ends]
    return []


def _from_edge_list(key: str, frame: Any, weight: object) -> Network:
    ends = frame[_end_columns(frame)]
    if ends.isna().to_numpy().any():
        raise InputError(f"{key} has a link without a source or a target. Fill it in, or drop the row.")
    position: dict[str, int] = {}
    links = [[position.setdefault(name_of(end), len(position)) for end in link] for link in ends.itertuples(index=False)]
    pairs = np.array(links, dtype=np.intp).reshape(-1, 2)

    column = weight
    if weight is None:
        column = next((each for each in frame.columns if str(each).lower() == "weight"), "none")
        others = [str(each) for each in frame.select_dtypes("number").columns if each not in ends.columns]
        if column == "none" and others:
            warn(f"{key} has no column named weight, so every link weighs 1. If {listed(others)} holds the weights, rename it.")
    if column != "none" and column not in frame.columns:
        raise InputError(f"{key} has no column {column!r}. Check the name of the weights.")
    weights = np.ones(len(frame)) if column == "none" else numbers(f"The weights of {key}", frame[column])
    return Network(len(position), pairs[:, 0], pairs[:, 1], weights, names_of(key, position))


def _from_frame(key: str, frame: Any) -> Network:
    """Rows and columns are paired by label. If only one side has labels, the other follows it."""
    rows = names_of(f"The index of {key}", frame.index)
    columns = names_of(f"The columns of {key}", frame.columns)
    matrix = numbers(key, frame)
    if are_positions(rows) and are_positions(columns):
        return _from_matrix(key, matrix)
    if are_positions(rows) and set(rows) != set(columns):
        return replace(_from_matrix(key, matrix), labels=columns)
    in_order = matrix[:, places(f"The header of {key}, whose index names the agents,", columns, rows)]
    return replace(_from_matrix(key, in_order), labels=rows)


def _from_matrix(key: str, given: Any) -> Network:
    matrix = given.tocoo() if is_sparse(given) else numbers(key, given)
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(f"{key} must be a graph or a square matrix, but has the shape {matrix.shape}.")
    if isinstance(matrix, np.ndarray):
        receivers, sources = np.nonzero(matrix)
        return Network(len(matrix), sources, receivers, matrix[receivers, sources])
    return Network(matrix.shape[0], matrix.col.astype(np.intp), matrix.row.astype(np.intp), numbers(key, matrix.data))


def _checked(key: str, network: Network) -> Network:
    if network.size == 0:
        raise InputError(f"{key} has no agents. Give a network with at least one.")
    unknown = np.flatnonzero(~np.isfinite(network.weights))
    if unknown.size:
        names = network.labels or numbered(network.size)
        source = names[network.sources[unknown[0]]]
        receiver = names[network.receivers[unknown[0]]]
        raise InputError(
            f"{key} has no finite weight for the link from {source!r} to {receiver!r}. Where there is no link, write 0, "
            "as fillna(0) or filled(0) does.")
    is_link = network.weights != 0
    is_loop = is_link & (network.sources == network.receivers)
    if is_loop.any():
        names = network.labels or numbered(network.size)
        looped = [names[agent] for agent in np.unique(network.sources[is_loop])]
        warn(f"{key} links {listed(looped)} to itself. An agent cannot be its own neighbor, so such links were dropped.")
    kept = is_link & ~is_loop
    return replace(network, sources=network.sources[kept], receivers=network.receivers[kept], weights=network.weights[kept])
