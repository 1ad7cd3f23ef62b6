"""The way from a user's graph to a method's Problem, and back from its edge ids to verified cycles."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from ..arrays import Flags, Ids
from ..errors import CubicTourError
from ..graph import EdgeState, Graph
from ..methods.obstacles import find_obstacle, usable_edges
from ..methods.problem import Problem
from ..methods.traversal import walk_cycles
from ..result import Cycle
from .weights import Scale, Weight, as_weight, scale_weights, total


class Instance:
    """A graph with edge states. `edge_ids[i]` is the graph's id of the problem's edge i; vertices keep their numbers.

    `reason` is a simple reason why there is no cycle, if there is one. Unless `weighted`, all costs are zero.
    """

    def __init__(self, graph: Graph, states: Flags | None = None, *, weighted: bool = True) -> None:
        self.graph = graph
        self.states = graph.states if states is None else states
        self.reason = find_obstacle(graph, self.states)
        self.edge_ids: Ids = np.flatnonzero(usable_edges(graph, self.states)).astype(np.int32)
        self._forced = self.states[self.edge_ids] == EdgeState.FORCED
        self._weighted = weighted

    @property
    def settled(self) -> bool:
        """Whether the answer needs no search."""
        return self.reason is not None or self.graph.vertex_count < 3

    @cached_property
    def scale(self) -> Scale:
        return scale_weights(self.graph.weights[self.edge_ids], self._forced, self.graph.vertex_count)

    @cached_property
    def problem(self) -> Problem:
        costs, slack = (self.scale.costs, self.scale.slack) if self._weighted else (np.zeros(len(self.edge_ids)), 0)
        ends, forced = self.graph.ends[self.edge_ids], self._forced.astype(np.uint8)
        return Problem(self.graph.vertex_count, ends, costs.astype(np.int64), forced, slack)

    def weight_of(self, cost: int) -> Weight:
        """A lower bound on the weight of a tour whose cost in the problem is `cost`; equal to it unless rounded."""
        return as_weight(self.scale.weight_of(cost), self.graph.weights)

    def cycle(self, edges: Ids) -> Cycle:
        return next(self.cycles(np.asarray(edges)[np.newaxis]))

    def cycles(self, batch: Ids) -> Iterator[Cycle]:
        """Check each row of problem edge ids against the user's graph, and yield it as a Cycle."""
        graph = self.graph
        used = np.ascontiguousarray(self.edge_ids[batch])
        walks = walk_cycles(graph.vertex_count, graph.ends, used)
        states = self.states[used]
        forced_used = (states == EdgeState.FORCED).sum(axis=1)
        if walks is None or (states == EdgeState.FORBIDDEN).any() or (forced_used != self._forced_count).any():
            raise CubicTourError("A method returned something that is not a tour. This is a bug; please report it.")
        for vertices, edges in zip(*walks, strict=True):
            yield Cycle(tuple(self._labels[vertices].tolist()), tuple(edges.tolist()), total(graph.weights[edges]))

    @cached_property
    def _forced_count(self) -> int:
        return int((self.states == EdgeState.FORCED).sum())

    @cached_property
    def _labels(self) -> np.ndarray:
        return np.fromiter(self.graph.labels, object, self.graph.vertex_count)
