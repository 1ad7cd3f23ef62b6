"""Reading what callers pass to the public functions: the graph, forced and forbidden edges, and a path's ends."""

import numbers
from collections.abc import Hashable, Iterable, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from ..arrays import Flags
from ..errors import InputError, warn
from ..graph import EdgeState, Graph
from ..objects import GraphLike, as_graph
from .instance import Instance
from .reduction import PathEnds

EdgeChoice = Iterable[int | Sequence[Hashable]]
"""Edges, each given by its id or by the labels of its two ends."""


def make_instance(
    graph: GraphLike,
    forced: EdgeChoice,
    forbidden: EdgeChoice,
    weight: str | None = None,
    path: bool = False,
    source: Hashable = None,
    target: Hashable = None,
    *,
    weighted: bool = False,
) -> Instance:
    graph = as_graph(graph, weight)
    states = edge_states(graph, forced, forbidden)
    return Instance(graph, states, path_ends(graph, path, source, target), weighted=weighted)


def path_ends(graph: Graph, path: bool, source: Hashable, target: Hashable) -> PathEnds | None:
    """None if the question is about cycles."""
    if not path and source is None and target is None:
        return None
    first, last = (None if label is None else _vertex(graph, label) for label in (source, target))
    if first is not None and first == last and graph.vertex_count > 1:
        raise InputError(f"A path cannot both start and end at vertex {source}. Ask for a cycle instead.")
    return PathEnds(first, last)


def _vertex(graph: Graph, label: Hashable) -> int:
    try:
        return graph.labels.index(label)
    except ValueError:
        raise InputError(f"There is no vertex {label!r} for the path to start or end at.") from None


def edge_states(graph: Graph, forced: EdgeChoice, forbidden: EdgeChoice) -> Flags:
    """The graph's own states, overridden by the arguments."""
    forced_ids = [_only(edge, ids) for edge, ids in _resolve(graph, forced)]
    forbidden_ids = [index for _, ids in _resolve(graph, forbidden) for index in ids]
    if both := set(forced_ids) & set(forbidden_ids):
        u, v = (graph.labels[end] for end in graph.ends[min(both)].tolist())
        raise InputError(f"The edge from {u} to {v} is both forced and forbidden.")
    states = graph.states.copy()
    states[forced_ids] = EdgeState.FORCED
    states[forbidden_ids] = EdgeState.FORBIDDEN
    return states


def _only(edge: object, ids: list[int]) -> int:
    if len(ids) > 1:
        raise InputError(f"{edge!r} names {len(ids)} parallel edges. Force one by its id: {ids}.")
    return ids[0]


def _resolve(graph: Graph, choice: EdgeChoice) -> list[tuple[object, list[int]]]:
    try:
        edges = list(choice)
    except TypeError:
        raise InputError(f"Forced and forbidden edges come in a list, such as [{choice!r}].") from None
    joining = _Joining(graph)
    if isinstance(choice, tuple) and len(edges) == 2 and all(map(_is_id, edges)) and joining.ids(*edges):
        warn(
            f"{choice} is taken as the ids of two edges. For the edge between those two vertices pass [{choice}], "
            f"and for the two ids pass {edges}."
        )
    return [(edge, _ids(graph, joining, edge)) for edge in edges]


def _is_id(edge: object) -> bool:
    return isinstance(edge, numbers.Integral)


class _Joining:
    """Looks up edges by the labels of their ends. Nothing is built until it is asked."""

    def __init__(self, graph: Graph) -> None:
        self._graph = graph

    def ids(self, source: Any, target: Any) -> list[int]:
        if source not in self._numbers or target not in self._numbers:
            return []
        keys, order = self._sorted
        (key,) = self._keys(np.array([[self._numbers[source], self._numbers[target]]]))
        return list(order[keys.searchsorted(key) : keys.searchsorted(key, "right")].tolist())

    @cached_property
    def _numbers(self) -> dict[Hashable, int]:
        return {label: number for number, label in enumerate(self._graph.labels)}

    @cached_property
    def _sorted(self) -> tuple[np.ndarray, np.ndarray]:
        keys = self._keys(self._graph.ends)
        order = np.argsort(keys, kind="stable")
        return keys[order], order

    def _keys(self, ends: np.ndarray) -> np.ndarray:
        one, other = ends.T.astype(np.int64)
        if not self._graph.directed:
            one, other = np.minimum(one, other), np.maximum(one, other)
        keys: np.ndarray = one << 32 | other
        return keys


def _ids(graph: Graph, joining: _Joining, edge: Any) -> list[int]:
    if _is_id(edge):
        if not 0 <= int(edge) < graph.edge_count:
            raise InputError(f"There is no edge with the id {edge}; the graph has {graph.edge_count} edges.")
        return [int(edge)]
    try:
        u, v = edge
        ids = joining.ids(u, v)
    except (TypeError, ValueError):
        raise InputError(f"{edge!r} is neither an edge id nor a pair of vertex labels.") from None
    if not ids:
        other_way = " There is one the other way." if joining.ids(v, u) else ""
        raise InputError(f"There is no {'arc' if graph.directed else 'edge'} from {u!r} to {v!r}.{other_way}")
    return ids
