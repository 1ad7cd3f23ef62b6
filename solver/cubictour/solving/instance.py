"""The way from a user's question to a method's Problem, and back from its edge ids to verified cycles and paths."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from ..arrays import Costs, Flags, Ids
from ..errors import CubicTourError
from ..graph import EdgeState, Graph
from ..methods.obstacles import SEARCHED, find_obstacle, usable_edges
from ..methods.problem import Problem
from ..methods.traversal import walk_tours
from ..result import Cycle, Reason
from .reasons import examine
from .reduction import PathEnds, Reduction, reduce
from .weights import Scale, Weight, as_weight, scale_weights, total


class Instance:
    """A graph with edge states, and the ends of the `path` if the question is about paths.

    `edge_ids[i]` is the graph's id of the problem's edge i. Any further edges of the problem are the reduction's, and
    cost nothing. `reason` is a simple reason why there is no answer, if there is one. Unless `weighted`, all costs
    are zero.
    """

    def __init__(
        self, graph: Graph, states: Flags | None = None, path: PathEnds | None = None, *, weighted: bool = True
    ) -> None:
        self.graph, self.path = graph, path
        self.states = graph.states if states is None else states
        self.length = graph.vertex_count - bool(path)
        """How many edges an answer has."""
        self.edge_ids: Ids = np.flatnonzero(usable_edges(graph, self.states) & (self.length > 0)).astype(np.int32)
        self._forced = self.states[self.edge_ids] == EdgeState.FORCED
        self._weighted = weighted
        reason, self._terminals = examine(graph, self.states, path)
        self.reason: Reason | None = reason or self._hidden_obstacle()

    def with_states(self, states: Flags) -> Instance:
        return Instance(self.graph, states, self.path, weighted=self._weighted)

    @property
    def settled(self) -> bool:
        """Whether the answer needs no search."""
        return self.reason is not None or self.reduction.vertex_count < 3

    @cached_property
    def scale(self) -> Scale:
        return scale_weights(self.graph.weights[self.edge_ids], self._forced, self.length)

    @cached_property
    def reduction(self) -> Reduction:
        graph, forced = self.graph, self._forced.astype(np.uint8)
        return reduce(graph.vertex_count, graph.ends[self.edge_ids], forced, graph.directed, self._terminals)

    @cached_property
    def costs(self) -> Costs:
        """The scaled weight of each of the problem's edges."""
        return np.pad(self.scale.costs, (0, len(self.reduction.ends) - len(self.edge_ids)))

    @cached_property
    def problem(self) -> Problem:
        reduction = self.reduction
        costs, slack = (
            (self.costs, self.scale.slack) if self._weighted else (np.zeros(len(reduction.ends), np.int64), 0)
        )
        return Problem(reduction.vertex_count, reduction.ends, costs, reduction.forced, slack)

    def weight_of(self, cost: int) -> Weight:
        """A lower bound on the weight of a tour whose cost in the problem is `cost`; equal to it unless rounded."""
        return as_weight(self.scale.weight_of(cost), self.graph.weights)

    def graph_edges(self, edges: Ids) -> Ids:
        """The graph's ids of those among the problem's edges that are the graph's own."""
        return self.edge_ids[edges[edges < len(self.edge_ids)]]

    def cycle(self, edges: Ids) -> Cycle:
        return next(self.cycles(np.asarray(edges)[np.newaxis]))

    def cycles(self, batch: Ids) -> Iterator[Cycle]:
        """Check each row of problem edge ids against the user's graph, and yield it as a Cycle."""
        if ((batch < len(self.edge_ids)).sum(axis=1) != self.length).any():
            raise not_a_tour()
        return self.tours(self.graph_edges(batch).reshape(len(batch), self.length))

    def tours(self, used: Ids) -> Iterator[Cycle]:
        """As `cycles`, for rows of the graph's own edge ids."""
        for vertices, edges in zip(*verified_walks(self.graph, self.states, self.path, used), strict=True):
            yield Cycle(tuple(self._labels[vertices].tolist()), tuple(edges.tolist()), total(self.graph.weights[edges]))

    def _hidden_obstacle(self) -> Reason | None:
        """The methods count on a problem with no simple obstacle, even one that has no simple name in the graph."""
        if not (self.path or self.graph.directed):
            return None
        if self._terminals and not all(mask.any() for mask in self._terminals):
            return SEARCHED
        reduction = self.reduction
        blocked = find_obstacle(Graph.from_arrays(reduction.vertex_count, reduction.ends), reduction.forced)
        return SEARCHED if blocked else None

    @cached_property
    def _labels(self) -> np.ndarray:
        return np.fromiter(self.graph.labels, object, self.graph.vertex_count)


def verified_walks(graph: Graph, states: Flags, path: PathEnds | None, used: Ids) -> tuple[Ids, Ids]:
    """The vertices and edges in order for each row of the graph's edge ids, which must answer the question."""
    walks = walk_tours(graph.vertex_count, graph.ends, np.ascontiguousarray(used), not path, graph.directed)
    forced_used = (states[used] == EdgeState.FORCED).sum(axis=1)
    forced_missed = forced_used != np.count_nonzero(states == EdgeState.FORCED)
    if walks is None or forced_missed.any() or (states[used] == EdgeState.FORBIDDEN).any():
        raise not_a_tour()
    vertices, edges = walks
    for place, end in zip((0, -1), path or (), strict=False):
        if end is not None and not graph.directed:
            backwards = vertices[:, place] != end
            vertices[backwards], edges[backwards] = vertices[backwards, ::-1], edges[backwards, ::-1]
    if path and any(end is not None and (vertices[:, at] != end).any() for at, end in zip((0, -1), path, strict=True)):
        raise not_a_tour()
    return vertices, edges


def not_a_tour() -> CubicTourError:
    return CubicTourError("A method returned something that is not a tour. This is a bug; please report it.")
