"""A cycle or path through the most vertices.

A path lies in one component, and a cycle in one block. These pieces are taken largest first, until none is left that
is larger than the best answer. A piece is first asked for a Hamiltonian answer, and then given a bypass, which makes
its longest answer a cheapest tour. A cycle that need pass no particular vertex either passes the piece's first, or
lies in a piece of what is left without it.
"""

import heapq
from collections.abc import Hashable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from threading import Event

import numpy as np

from ..arrays import Flags, Ids
from ..errors import MethodError, StoppedError
from ..graph import EdgeState, Graph
from ..methods.auto import method as auto
from ..methods.obstacles import Survey, find_obstacle, usable_edges
from ..methods.patch import method as patch
from ..methods.traversal import edge_blocks, explore, strong_components
from ..objects import GraphLike, as_graph
from ..result import Cycle, Progress, Reason, Status, TourResult
from ..runtime.run import ProgressCallback, Run
from .arguments import EdgeChoice, edge_states, path_ends
from .bypass import narrow_order, with_bypass
from .dispatch import OUT_OF_MEMORY, enough_memory, prepare
from .instance import Instance, not_a_tour
from .reasons import ArcSurvey
from .reduction import PathEnds, reduce, terminals_of
from .wandering import wander

WANDERED_EDGES = 20_000
"""A piece is wandered from as many starts as pass about this many edges, and from at most `STARTS`."""

STARTS = 4

OMITTED_EDGES = 200_000
"""`patch` tries a piece without one vertex after another, until it has been given about this many edges."""

PATCH_EFFORT = 1.0


@enough_memory()
def longest_cycle(
    graph: GraphLike,
    *,
    path: bool = False,
    source: Hashable = None,
    target: Hashable = None,
    weight: str | None = None,
    forced: EdgeChoice = (),
    forbidden: EdgeChoice = (),
    time_limit: float | None = None,
    threads: int | None = None,
    memory: float | str | None = None,
    seed: int = 0,
    progress: ProgressCallback | None = None,
    cancel: Event | None = None,
) -> TourResult:
    """Find a cycle, or a path, through the most vertices. The status is "optimal", "none" or "stopped".

    The keywords are those of `find_cycle`. Weights give the answer's cost, and play no part in choosing it.

    >>> import networkx
    >>> result = longest_cycle(networkx.petersen_graph())
    >>> len(result.cycle.vertices), len(result.missed)
    (9, 1)
    """
    run = Run(time_limit=time_limit, cancel=cancel, threads=threads, seed=seed, memory=memory)
    graph = as_graph(graph, weight)
    search = _Search(graph, edge_states(graph, forced, forbidden), path_ends(graph, path, source, target), run)
    status, reason = Status.STOPPED, None
    try:
        run.supervise(search.solve, progress, search.snapshot)
        status, reason = (Status.OPTIMAL, None) if search.best else (Status.NONE, search.reason())
    except StoppedError:
        pass
    except MemoryError as error:
        error.__traceback__ = None  # which holds the method's tables
        reason = OUT_OF_MEMORY
    cycle = search.best_so_far()
    passed = set(cycle.vertices if cycle else graph.labels)
    return TourResult(
        status=status,
        method=run.method,
        seconds=run.seconds,
        cycle=cycle,
        reason=reason,
        nodes=run.pulse.nodes,
        missed=tuple(label for label in graph.labels if label not in passed),
        upper_bound=max(search.upper_bound, len(passed) if cycle else 0),
    )


@dataclass(order=True)
class _Piece:
    """Vertices and edges by their ids in the whole graph, in order. No answer in it has more than `-rank` vertices."""

    rank: int
    first_edge: int
    vertices: Ids = field(compare=False)
    edges: Ids = field(compare=False)


class _Search:
    """`solve` runs on the worker thread; `snapshot` may be called while it does."""

    def __init__(self, graph: Graph, states: Flags, path: PathEnds | None, run: Run) -> None:
        self._graph, self._states, self._path, self._run = graph, states, path, run
        self._forced = np.flatnonzero(states == EdgeState.FORCED)
        self._fixed = np.array([end for end in path or () if end is not None], np.int32)
        self._required = np.union1d(graph.ends[self._forced], self._fixed)
        self._bypass: tuple[Run, _Piece, Ids] | None = None
        self.best: Cycle | None = None
        self.upper_bound = graph.vertex_count

    def solve(self) -> None:
        graph = self._graph
        if not graph.vertex_count or self._forced_obstacle():
            self.upper_bound = 0
            return
        self._offer_shortest()
        usable = usable_edges(graph, self._states) & (graph.ends[:, 0] != graph.ends[:, 1])
        waiting = sorted(self._pieces(np.flatnonzero(usable).astype(np.int32), graph.vertex_count))
        while waiting and -waiting[0].rank > self._length:
            self.upper_bound = -waiting[0].rank
            for piece in self._examine(heapq.heappop(waiting), -waiting[0].rank if waiting else 0):
                heapq.heappush(waiting, piece)
        self.upper_bound = self._length

    def snapshot(self) -> Progress:
        return replace(self._run.snapshot(), cycle=self.best_so_far())

    def best_so_far(self) -> Cycle | None:
        best = self.best
        if (bypass := self._bypass) and (tour := bypass[0].best):
            _, piece, origins = bypass
            used = origins[tour.edges]
            edges = piece.edges[np.unique(used[(used >= 0) & (used < len(piece.edges))])]
            if len(piece.vertices) - tour.cost > (len(best.vertices) if best else 0):
                return self._checked(edges)
        return best

    def reason(self) -> Reason:
        if not self._graph.vertex_count:
            return Reason("empty", "the graph has no vertices")
        what = "path joins these ends" if len(self._fixed) == 2 else "path leads" if self._path else "cycle leads"
        if len(self._forced):
            message = f"no {what} through all the forced edges"
        else:
            aside = ", leaving out forbidden edges" if (self._states == EdgeState.FORBIDDEN).any() else ""
            message = (f"no {what}" if self._path else "the graph has no cycle") + aside
        return self._forced_obstacle() or Reason("search", message)

    @property
    def _length(self) -> int:
        return len(self.best.vertices) if self.best else 0

    def _forced_obstacle(self) -> Reason | None:
        fork = ArcSurvey(self._graph, self._states).forced_fork() if self._graph.directed else None
        return fork or Survey(self._graph, self._states).forced_claw()

    def _offer_shortest(self) -> None:
        """The answers that lie in no piece: a loop, or a lone vertex. The forced edges alone may be one too."""
        ends = self._graph.ends
        loops = np.flatnonzero((ends[:, 0] == ends[:, 1]) & (self._states != EdgeState.FORBIDDEN))
        self._offer((self._forced if self._path or len(self._forced) else loops[:1]).astype(np.int32))

    def _pieces(self, edges: Ids, most: int) -> Iterator[_Piece]:
        """The parts among these edges that could hold a better answer, which has at most `most` vertices."""
        count, ends = self._graph.vertex_count, self._graph.ends
        if self._graph.directed and not self._path:
            strong = strong_components(count, ends[edges])[ends[edges]]
            edges = edges[strong[:, 0] == strong[:, 1]]
        part = explore(count, ends[edges])[0][ends[edges, 0]] if self._path else edge_blocks(count, ends[edges])
        order = np.argsort(part, kind="stable")
        for inside in np.split(edges[order], np.flatnonzero(np.diff(part[order])) + 1):
            self._run.check()
            if len(inside) + bool(self._path) > max(self._length, 1):
                vertices = np.unique(ends[inside])
                if np.isin(self._forced, inside).all() and np.isin(self._fixed, vertices).all():
                    yield _Piece(-min(len(vertices), most), int(inside[0]), vertices, inside)

    def _examine(self, piece: _Piece, next_size: int) -> Iterator[_Piece]:
        """Find the piece's longest answer, but for those in the smaller pieces that this returns."""
        graph, path = self._subgraph(piece.vertices, piece.edges)
        most, size = min(-piece.rank, _most_by_sides(graph, path)), graph.vertex_count
        if most <= self._length:
            return iter(())
        self._run.stage = f"seeking {most:,} vertices"
        forced = graph.states == EdgeState.FORCED
        for start in range(min(WANDERED_EDGES // graph.edge_count + 1, STARTS, size)):
            edges = wander(size, graph.ends, forced, graph.directed, path, start * size // STARTS, self._run)
            if edges:
                self._offer(piece.edges[edges])
        if most == size > self._length:
            instance, child = Instance(graph, None, path, weighted=False), self._run.child()
            found = None if instance.reason else prepare("auto", "find", instance, child)()
            self._account(child)
            if found is not None:
                self.best = self._checked(piece.edges[instance.graph_edges(found)])
            most -= 1
            self.upper_bound = max(most, next_size, self._length)
        if most == size - 1 > self._length:
            self._omit_one(piece)
        required = np.isin(piece.vertices, self._required)
        if most <= self._length or required.all():
            return iter(())
        # A cycle that takes one edge there and back cannot come out best, since `wander` has found a real one.
        order = narrow_order(size, graph.ends, self._run)
        if path or required.any():
            self._solve_bypassed(piece, graph, path, order[~required[order]], most)
            return iter(())
        self._solve_bypassed(piece, graph, path, order[1:], most)
        return self._pieces(piece.edges[(graph.ends != order[0]).all(axis=1)], most)

    def _omit_one(self, piece: _Piece) -> None:
        """Most graphs without a Hamiltonian cycle have one that misses a single vertex, and often any will do."""
        ends = self._graph.ends[piece.edges]
        choices = np.random.default_rng(self._run.seed).permutation(np.setdiff1d(piece.vertices, self._required))
        for vertex in choices[: min(OMITTED_EDGES // len(ends), len(ends) // 16) + 1].tolist():
            edges = piece.edges[(ends != vertex).all(axis=1)]
            graph, path = self._subgraph(piece.vertices[piece.vertices != vertex], edges)
            instance = Instance(graph, None, path, weighted=False)
            with suppress(MethodError):
                if not instance.settled:
                    found = patch.find(instance.problem, self._run, PATCH_EFFORT)
                    self.best = self._checked(edges[instance.graph_edges(found)])
                    self._run.method = "patch"
                    return

    def _solve_bypassed(self, piece: _Piece, graph: Graph, path: PathEnds | None, optional: Ids, most: int) -> None:
        size, forced = graph.vertex_count, (graph.states == EdgeState.FORCED).astype(np.uint8)
        reduction = reduce(size, graph.ends, forced, graph.directed, terminals_of(size, path) if path else None)
        problem, origins = with_bypass(reduction, optional, graph.directed)
        if find_obstacle(Graph.from_arrays(problem.vertex_count, problem.ends), problem.forced):
            return
        child = self._run.child()
        child.floor, child.ceiling = size - most, size - self._length
        self._bypass = child, piece, origins
        with suppress(StoppedError):
            if (tour := auto.tour(problem, child)) is not None:
                child.offer(tour, problem.cost_of(tour))
        self.best, self._bypass = self.best_so_far(), None
        self._account(child)

    def _account(self, child: Run) -> None:
        self._run.method = child.method
        self._run.pulse.nodes += child.pulse.nodes
        self._run.check()

    def _subgraph(self, vertices: Ids, edges: Ids) -> tuple[Graph, PathEnds | None]:
        graph = self._graph
        labels = [graph.labels[vertex] for vertex in vertices.tolist()]
        ends = vertices.searchsorted(graph.ends[edges])
        part = Graph.from_arrays(labels, ends, graph.weights[edges], self._states[edges], directed=graph.directed)
        if self._path is None:
            return part, None
        return part, PathEnds(*(None if end is None else int(vertices.searchsorted(end)) for end in self._path))

    def _offer(self, edges: Ids) -> None:
        """Keep these edges if they are an answer, and the longest so far."""
        if len(edges) + bool(self._path) > self._length:
            self.best = self._verified(edges) or self.best

    def _checked(self, edges: Ids) -> Cycle:
        if cycle := self._verified(edges):
            return cycle
        raise not_a_tour()

    def _verified(self, edges: Ids) -> Cycle | None:
        """None unless the edges are one cycle or path, with the fixed ends and all the forced edges."""
        edges = np.sort(edges)
        vertices = np.union1d(self._graph.ends[edges], self._fixed)
        if not len(vertices):
            vertices = np.zeros(1, np.int32)
        if len(vertices) != len(edges) + bool(self._path) or not np.isin(self._forced, edges).all():
            return None
        graph, path = self._subgraph(vertices, edges)
        instance = Instance(graph, np.maximum(graph.states, EdgeState.FORCED), path)
        if instance.reason:
            return None
        cycle = next(instance.tours(np.arange(len(edges), dtype=np.int32)[np.newaxis]))
        return replace(cycle, edges=tuple(edges[list(cycle.edges)].tolist()))


def _most_by_sides(graph: Graph, path: PathEnds | None) -> int:
    """A bound on the vertices of an answer in a connected graph: it takes the sides of a bipartite one in turn."""
    survey = Survey(graph, graph.states)
    return 2 * int(np.bincount(survey.side).min()) + bool(path) if survey.bipartite else graph.vertex_count
