"""Simple reasons why a graph has no Hamiltonian path, or no cycle along its arcs, in terms of the user's own graph.

The tests that find no reason still narrow down where a path can end, which spares the methods much of their search.
"""

from functools import cached_property

import numpy as np

from ..arrays import Flags, Ids
from ..graph import Graph
from ..methods.obstacles import Survey, find_obstacle
from ..methods.traversal import edge_blocks, explore, strong_components
from ..result import Reason
from .reduction import PathEnds, Terminals, terminals_of

NAMED_VERTICES = 8


def examine(graph: Graph, states: Flags, path: PathEnds | None) -> tuple[Reason | None, Terminals | None]:
    """A simple reason why there is no answer, if there is one, and the terminals if the question is about paths."""
    if graph.vertex_count == 0 or not (path or graph.directed):
        return find_obstacle(graph, states), None
    if path is None:
        return ArcSurvey(graph, states).against_cycle() or find_obstacle(graph, states), None
    survey = _PathSurvey(graph, states, path)
    return survey.against_path(), survey.terminals


def listed(graph: Graph, vertices: list[int]) -> str:
    """Some labels for a sentence, such as "a, b and c"."""
    names = [str(graph.labels[vertex]) for vertex in vertices[:NAMED_VERTICES]]
    if len(vertices) > NAMED_VERTICES:
        names.append(f"{len(vertices) - NAMED_VERTICES:,} more")
    return " and ".join(filter(None, [", ".join(names[:-1]), names[-1]]))


class ArcSurvey(Survey):
    @cached_property
    def strong(self) -> Ids:
        return strong_components(self.order, self.ends)

    def against_cycle(self) -> Reason | None:
        return self.disconnected() or self.no_arc() or self.forced_fork() or self.no_way_back()

    def no_arc(self) -> Reason | None:
        for side, verb in enumerate(("leaves", "enters")):
            for vertex in np.flatnonzero(np.bincount(self.ends[:, side], minlength=self.order) == 0)[:1].tolist():
                return self.reason("low-degree", f"no usable arc {verb} vertex {self.graph.labels[vertex]}", [vertex])
        return None

    def forced_fork(self) -> Reason | None:
        for ends, verb in zip(self.graph.ends[self.forced].T, ("leave", "enter"), strict=True):
            for vertex in np.flatnonzero(np.bincount(ends) > 1)[:1].tolist():
                arcs = self.forced[ends == vertex]
                message = f"{len(arcs)} forced arcs {verb} vertex {self.graph.labels[vertex]}"
                return self.reason("forced-claw", message, [vertex], arcs)
        return None

    def no_way_back(self) -> Reason | None:
        return self.no_way(int(self.strong.argmax()), int(self.strong.argmin())) if self.strong.any() else None

    def no_way(self, start: int, goal: int, more: str = "") -> Reason:
        one, other = self.graph.labels[start], self.graph.labels[goal]
        message = f"the arcs do not lead from vertex {one} to vertex {other}{more}{self.aside}"
        return self.reason("one-way", message, [start, goal])


class _PathSurvey(ArcSurvey):
    def __init__(self, graph: Graph, states: Flags, path: PathEnds) -> None:
        super().__init__(graph, states)
        self.path = path
        self.fixed = sorted({end for end in path if end is not None})
        self.terminals = terminals_of(self.order, path)

    def against_path(self) -> Reason | None:
        if self.order == 1:
            return self.forced_cycle()
        return (
            self.disconnected()
            or self.dead_ends()
            or (self.forced_fork() or self.out_of_order() if self.graph.directed else None)
            or self.forced_claw()
            or self.forced_cycle()
            or self.forced_past_end()
            or self.forced_shortcut()
            or self.unequal_sides()
        )

    def role(self, vertex: int) -> str:
        return f"the path's {'first' if vertex == self.path.source else 'last'} vertex {self.graph.labels[vertex]}"

    def allow(self, vertices: np.ndarray) -> None:
        """Let the free ends lie only among these."""
        for end, terminals in zip(self.path, self.terminals, strict=True):
            if end is None:
                terminals &= vertices

    def dead_ends(self) -> Reason | None:
        """A dead end is a block with only one cut vertex. A path ends in each, and not at that vertex."""
        if self.cut < 0:
            return None
        pairs = np.unique(edge_blocks(self.order, self.ends).astype(np.int64)[:, np.newaxis] << 32 | self.ends)
        block, vertex = pairs >> 32, pairs & (2**32 - 1)
        parts = np.bincount(vertex)
        if parts.max() > 2:
            name = self.graph.labels[int(parts.argmax())]
            message = f"removing vertex {name} leaves {parts.max()} disconnected parts{self.aside}"
            return self.reason("cut-vertex", message, [int(parts.argmax())])
        for end in self.fixed:
            if parts[end] > 1:
                return self.reason("cut-vertex", f"removing {self.role(end)} disconnects the graph{self.aside}", [end])
        is_cut = parts[vertex] > 1
        needs_end = np.bincount(block, is_cut) == 1
        needs_end[block[np.isin(vertex, self.fixed)]] = False
        inside = vertex[needs_end[block] & ~is_cut]
        if needs_end.sum() <= 2 - len(self.fixed):
            self.allow(np.isin(np.arange(self.order), inside))
            return None
        gates = vertex[needs_end[block] & is_cut].tolist()
        spare = ("a path has only two ends", "the path has only one free end", "both ends of the path are elsewhere")
        if len(inside) == len(gates):
            who = "vertex {} has" if len(inside) == 1 else "vertices {} each have"
            what = f"{who.format(listed(self.graph, sorted(inside.tolist())))} only one neighbour"
        else:
            who = "a dead end lies behind vertex" if len(gates) == 1 else "dead ends lie behind vertices"
            what = f"{who} {listed(self.graph, sorted(gates))}"
        return self.reason("dead-ends", f"{what}{self.aside}, and {spare[len(self.fixed)]}", inside)

    def out_of_order(self) -> Reason | None:
        """A path passes the strong components in their order, so an arc must lead from each to the next."""
        strong = self.strong
        tail, head = strong[self.ends].T
        for gap in np.setdiff1d(np.arange(strong.max()), tail[head == tail + 1])[:1]:
            return self.no_way(int((strong == gap).argmax()), int((strong == gap + 1).argmax()), ", nor back")
        source, target = self.path
        if source is not None and strong[source] > 0:
            return self.no_way(source, int(strong.argmin()))
        if target is not None and strong[target] < strong.max():
            return self.no_way(int(strong.argmax()), target)
        first, last = self.terminals
        first &= strong == 0
        last &= strong == strong.max()
        return None

    def forced_cycle(self) -> Reason | None:
        vertices, edges = self.forced_ring()
        return self.reason("forced-cycle", "the forced edges close a cycle", vertices, edges) if edges else None

    def forced_past_end(self) -> Reason | None:
        ends = self.graph.ends[self.forced]
        for vertex in self.fixed:
            side = int(vertex == self.path.source)
            edges = self.forced[(ends == vertex).any(axis=1)]
            if len(edges) > 1:
                return self.reason("forced-claw", f"2 forced edges meet at {self.role(vertex)}", [vertex], edges)
            if self.graph.directed and vertex in ends[:, side]:
                message = f"a forced arc {('leaves', 'enters')[side]} {self.role(vertex)}"
                return self.reason("forced-claw", message, [vertex], edges)
        return None

    def forced_shortcut(self) -> Reason | None:
        if len(self.fixed) < 2 or not len(self.forced):
            return None
        ends = self.graph.ends[self.forced]
        piece, _, _ = explore(self.order, ends)
        on_it = piece == piece[self.fixed[0]]
        if on_it.all() or not on_it[self.fixed[1]]:
            return None
        message = f"the forced edges join the path's ends through only {on_it.sum()} of the {self.order} vertices"
        return self.reason("forced-path", message, np.flatnonzero(on_it), self.forced[on_it[ends[:, 0]]])

    def unequal_sides(self) -> Reason | None:
        """A path takes the two sides in turn."""
        if not self.bipartite:
            return None
        sizes = np.bincount(self.side, minlength=2)
        larger = self.side == sizes.argmax()
        sides = f"the graph is bipartite with sides of {sizes.max()} and {sizes.min()} vertices{self.aside}"
        if sizes.max() - sizes.min() > 1:
            return self.reason("bipartite", f"{sides}, which differ by more than one", np.flatnonzero(larger))
        if sizes[0] != sizes[1]:
            self.allow(larger)
            for end in self.fixed:
                if not larger[end]:
                    return self.reason("bipartite", f"{sides}, and {self.role(end)} is on the smaller", [end])
        elif len(self.fixed) == 1:
            self.allow(self.side != self.side[self.fixed[0]])
        elif self.fixed and self.side[self.fixed[0]] == self.side[self.fixed[1]]:
            return self.reason("bipartite", f"{sides}, and both ends of the path are on the same side", self.fixed)
        return None
