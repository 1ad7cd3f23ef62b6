"""Reading what callers pass to the public functions: the graph, and forced and forbidden edges."""

import numbers
from collections.abc import Hashable, Iterable, Sequence
from typing import Any

from ..arrays import Flags
from ..errors import InputError
from ..graph import EdgeState, Graph
from ..objects import GraphLike, as_graph
from .instance import Instance

EdgeChoice = Iterable[int | Sequence[Hashable]]
"""Edges, each given by its id or by the labels of its two ends."""


def make_instance(graph: GraphLike, forced: EdgeChoice, forbidden: EdgeChoice, *, weighted: bool = False) -> Instance:
    graph = as_graph(graph)
    return Instance(graph, edge_states(graph, forced, forbidden), weighted=weighted)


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
    edges = list(choice)
    joining: dict[frozenset[Hashable], list[int]] = {}
    if not all(isinstance(edge, numbers.Integral) for edge in edges):
        for index, (u, v) in enumerate(graph.ends.tolist()):
            joining.setdefault(frozenset((graph.labels[u], graph.labels[v])), []).append(index)
    return [(edge, _ids(graph, joining, edge)) for edge in edges]


def _ids(graph: Graph, joining: dict[frozenset[Hashable], list[int]], edge: Any) -> list[int]:
    if isinstance(edge, numbers.Integral):
        if not 0 <= int(edge) < graph.edge_count:
            raise InputError(f"There is no edge with the id {edge}; the graph has {graph.edge_count} edges.")
        return [int(edge)]
    try:
        u, v = edge
        return joining[frozenset((u, v))]
    except KeyError:
        raise InputError(f"There is no edge from {u!r} to {v!r}.") from None
    except (TypeError, ValueError):
        raise InputError(f"{edge!r} is neither an edge id nor a pair of vertex labels.") from None
