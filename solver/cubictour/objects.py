"""Graphs from other libraries' objects."""

from typing import Any

from .errors import InputError
from .graph import Graph

GraphLike = Any
"""A Graph or a NetworkX graph."""


def as_graph(graph: GraphLike) -> Graph:
    """A NetworkX graph keeps its nodes as labels and its edge order; the attributes are `weight` and `state`."""
    if isinstance(graph, Graph):
        return graph
    if not hasattr(graph, "is_directed"):
        raise InputError(f"Expected a cubictour or NetworkX graph, not {type(graph).__name__}.")
    if graph.is_directed():
        raise InputError("The graph is directed. Cycles here have no direction, so pass graph.to_undirected().")
    edges = ((u, v, data.get("weight", 1), data.get("state") or "free") for u, v, data in graph.edges(data=True))
    return Graph(edges, vertices=graph.nodes, name=str(graph.name))
