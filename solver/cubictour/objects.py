"""Graphs from other libraries' objects."""

from typing import Any

from .errors import InputError
from .graph import Graph

GraphLike = Any
"""A Graph or a NetworkX graph."""


def as_graph(graph: GraphLike, weight: str | None = None) -> Graph:
    """A NetworkX graph keeps its nodes as labels and its edge order; the attributes are `weight` and `state`."""
    if isinstance(graph, Graph):
        return graph
    if not hasattr(graph, "is_directed"):
        raise InputError(f"Expected a cubictour or NetworkX graph, not {type(graph).__name__}.")
    edges = ((u, v, d.get(weight or "weight", 1), d.get("state") or "free") for u, v, d in graph.edges(data=True))
    return Graph(edges, vertices=graph.nodes, name=str(graph.name), directed=graph.is_directed())
