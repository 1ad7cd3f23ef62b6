"""The graph that the search holds after a step, rebuilt from the kernel's log when it is asked for."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from ...arrays import Flags
from ...graph import EdgeState, Graph
from ..weights import Weight


class ReducedVertex(NamedTuple):
    """It stands for the vertices `members`, of which there are several once a triangle is contracted."""

    label: str
    members: tuple[int, ...]


class ReducedEdge(NamedTuple):
    """A tour that uses it uses the graph's edges `members`, whose weights add up to `weight`."""

    ends: tuple[int, int]
    weight: Weight
    forced: bool
    members: tuple[int, ...]


class ReducedGraph(NamedTuple):
    """Vertices and edges by the number of one of their members, and the vertices that the step is `about`.

    In a graph of n vertices and m edges, splitting the vertex v adds the vertex n + v and the edge m + v.
    """

    vertices: dict[int, ReducedVertex]
    edges: dict[int, ReducedEdge]
    about: tuple[int, ...] = ()


@dataclass(frozen=True)
class Edit:
    """What a step does to the reduced graph, in the order of these fields.

    `split` is a vertex and the edges that go to its twin. `path` is a vertex between two forced edges. `triangle` has
    the corner that stays first, and `carried` maps each free edge that leaves it to the opposite side.
    """

    split: tuple[int, tuple[int, ...]] | None = None
    forced: tuple[int, ...] = ()
    removed: tuple[int, ...] = ()
    path: int | None = None
    triangle: tuple[int, ...] = ()
    carried: Mapping[int, int] | None = None


def vertex_label(graph: Graph, members: Iterable[int]) -> str:
    """A twin has a prime, and a contracted triangle is named after its first member, with a star."""
    first, *others = sorted(members)
    twin, vertex = divmod(first, graph.vertex_count)
    return str(graph.labels[vertex]) + "\N{PRIME}" * twin + "*" * bool(others)


class Reducer:
    """Replays edits on the graph that a search starts from."""

    def __init__(self, graph: Graph, states: Flags) -> None:
        self._graph, self._states = graph, states

    def after(self, edits: Iterable[Edit], about: tuple[int, ...]) -> ReducedGraph:
        replay = _Replay(self._graph, self._start)
        for edit in edits:
            replay.apply(edit)
        return ReducedGraph(replay.vertices, replay.edges, about)

    @cached_property
    def _start(self) -> ReducedGraph:
        graph = self._graph
        rows = enumerate(zip(graph.ends.tolist(), graph.weights.tolist(), self._states.tolist(), strict=True))
        return ReducedGraph(
            {vertex: ReducedVertex(str(label), (vertex,)) for vertex, label in enumerate(graph.labels)},
            {
                edge: ReducedEdge((first, second), weight, state == EdgeState.FORCED, (edge,))
                for edge, ((first, second), weight, state) in rows
                if state != EdgeState.FORBIDDEN
            },
        )


class _Replay:
    def __init__(self, graph: Graph, start: ReducedGraph) -> None:
        self._graph = graph
        self.vertices, self.edges = dict(start.vertices), dict(start.edges)
        self._forced_at: defaultdict[int, set[int]] = defaultdict(set)
        for key in [key for key, edge in self.edges.items() if edge.forced]:
            self._put(key, self.edges[key])

    def apply(self, edit: Edit) -> None:
        if edit.split:
            self._split(*edit.split)
        for key in edit.forced:
            self._put(key, self.edges[key]._replace(forced=True))
        for key in edit.removed:
            self._take(key)
        if edit.path is not None:
            self._contract_path(edit.path)
        if edit.triangle:
            self._contract_triangle(edit.triangle, dict(edit.carried or {}))

    def _split(self, vertex: int, moved: tuple[int, ...]) -> None:
        twin = self._graph.vertex_count + vertex
        self.vertices[twin] = ReducedVertex(vertex_label(self._graph, [twin]), (twin,))
        for key in moved:
            self._put(key, _redirected(self._take(key), (vertex,), twin))
        self._put(self._graph.edge_count + vertex, ReducedEdge((vertex, twin), 0, True, ()))

    def _contract_path(self, vertex: int) -> None:
        keys = sorted(self._forced_at[vertex])
        first, second = map(self._take, keys)
        ends = sum(first.ends) - vertex, sum(second.ends) - vertex
        self._put(keys[0], _carrying(first, second)._replace(ends=ends))
        del self.vertices[vertex]

    def _contract_triangle(self, corners: tuple[int, ...], carried: dict[int, int]) -> None:
        kept = corners[0]
        carried.update(zip(self._forced_at[kept], self._forced_at[corners[1]], strict=True))
        for outer, side in carried.items():
            self._put(outer, _redirected(_carrying(self._take(outer), self._take(side)), corners, kept))
        members = tuple(member for corner in corners for member in self.vertices.pop(corner).members)
        self.vertices[kept] = ReducedVertex(vertex_label(self._graph, members), members)

    def _put(self, key: int, edge: ReducedEdge) -> None:
        self.edges[key] = edge
        for end in edge.ends if edge.forced else ():
            self._forced_at[end].add(key)

    def _take(self, key: int) -> ReducedEdge:
        edge = self.edges.pop(key)
        for end in edge.ends:
            self._forced_at[end].discard(key)
        return edge


def _carrying(edge: ReducedEdge, other: ReducedEdge) -> ReducedEdge:
    return edge._replace(weight=edge.weight + other.weight, members=edge.members + other.members)


def _redirected(edge: ReducedEdge, old: tuple[int, ...], new: int) -> ReducedEdge:
    first, second = (new if end in old else end for end in edge.ends)
    return edge._replace(ends=(first, second))
