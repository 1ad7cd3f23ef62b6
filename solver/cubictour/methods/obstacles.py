"""Simple reasons why a graph has no Hamiltonian cycle, each found in about linear time."""

from collections.abc import Iterable

import numpy as np

from ..arrays import Flags
from ..graph import EdgeState, Graph
from ..result import Reason
from .traversal import explore

SEARCHED = Reason("search", "a complete search ruled out every possibility")


def find_obstacle(graph: Graph, states: Flags) -> Reason | None:
    """The first simple reason that applies to `graph` with the given edge states, whatever their directions."""
    if graph.vertex_count == 0:
        return Reason("empty", "the graph has no vertices")
    survey = Survey(graph, states)
    return (
        survey.disconnected()
        or survey.low_degree()
        or survey.cut_vertex()
        or survey.forced_claw()
        or survey.forced_cycle()
        or survey.unequal_sides()
    )


def usable_edges(graph: Graph, states: Flags) -> np.ndarray:
    """A mask of the edges that are not forbidden, and not loops unless the graph is a lone vertex."""
    allowed: np.ndarray = states != EdgeState.FORBIDDEN
    return allowed if graph.vertex_count == 1 else allowed & (graph.ends[:, 0] != graph.ends[:, 1])


class Survey:
    """One test for each reason. A test may rely on those that `find_obstacle` makes before it."""

    def __init__(self, graph: Graph, states: Flags) -> None:
        self.graph = graph
        self.order = graph.vertex_count
        self.ends = graph.ends[usable_edges(graph, states)]
        self.forced = np.flatnonzero(states == EdgeState.FORCED)
        self.aside = ", leaving out forbidden edges" if (states == EdgeState.FORBIDDEN).any() else ""
        self.component, depth, self.cut = explore(self.order, self.ends)
        self.side = depth & 1

    def reason(self, kind: str, message: str, vertices: Iterable[int], edges: Iterable[int] = ()) -> Reason:
        return Reason(kind, message, tuple(self.graph.labels[int(v)] for v in vertices), tuple(map(int, edges)))

    def disconnected(self) -> Reason | None:
        sizes = np.bincount(self.component)
        if len(sizes) == 1:
            return None
        smallest = np.flatnonzero(self.component == sizes.argmin()).tolist()
        return self.reason("disconnected", f"the graph is in {len(sizes)} disconnected parts{self.aside}", smallest)

    def low_degree(self) -> Reason | None:
        degrees = np.bincount(self.ends.ravel(), minlength=self.order)
        short = np.flatnonzero(degrees < 2).tolist()
        if not short:
            return None
        has = "only one usable edge" if degrees[short[0]] else "no usable edge"
        return self.reason("low-degree", f"vertex {self.graph.labels[short[0]]} has {has}", short[:1])

    def cut_vertex(self) -> Reason | None:
        if self.cut < 0:
            return None
        message = f"removing vertex {self.graph.labels[self.cut]} disconnects the graph{self.aside}"
        return self.reason("cut-vertex", message, [self.cut])

    def forced_claw(self) -> Reason | None:
        ends = self.graph.ends[self.forced]
        crowded = np.flatnonzero(np.bincount(ends.ravel()) > 2).tolist()
        if not crowded:
            return None
        edges = self.forced[(ends == crowded[0]).any(axis=1)]
        what = f"{len(edges)} forced edges meet" if len(edges) > 2 else "a forced loop meets another forced edge"
        return self.reason("forced-claw", f"{what} at vertex {self.graph.labels[crowded[0]]}", crowded[:1], edges)

    def forced_cycle(self) -> Reason | None:
        vertices, edges = self.forced_ring()
        if len(vertices) in (0, self.order):
            return None
        message = f"the forced edges close a cycle through only {len(vertices)} of the {self.order} vertices"
        return self.reason("forced-cycle", message, vertices, edges)

    def forced_ring(self) -> tuple[list[int], list[int]]:
        """With no claw, the forced edges form paths and cycles. The vertices and edges of the first cycle, if any."""
        if not len(self.forced):
            return [], []
        ends = self.graph.ends[self.forced]
        piece, _, _ = explore(self.order, ends)
        sizes = np.bincount(piece)
        closed = np.flatnonzero(np.bincount(piece[ends[:, 0]], minlength=len(sizes)) == sizes)
        if not len(closed):
            return [], []
        return np.flatnonzero(piece == closed[0]).tolist(), self.forced[piece[ends[:, 0]] == closed[0]].tolist()

    @property
    def bipartite(self) -> bool:
        return not (self.side[self.ends[:, 0]] == self.side[self.ends[:, 1]]).any()

    def unequal_sides(self) -> Reason | None:
        sizes = np.bincount(self.side, minlength=2)
        if sizes[0] == sizes[1] or not self.bipartite:
            return None
        message = f"the graph is bipartite with unequal sides of {sizes.max()} and {sizes.min()} vertices{self.aside}"
        return self.reason("bipartite", message, np.flatnonzero(self.side == sizes.argmax()).tolist())
