"""Paths and arcs as questions about undirected cycles. Answers and those cycles correspond one to one.

A path closes into a cycle by one forced link between its ends, if only one vertex can be each, and otherwise through a
hub that is linked to every vertex where it may end. A vertex with arcs becomes an entrance and an exit, joined by a
forced edge. A cycle takes those and the arcs in turn, so it passes all the arcs the same way.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations, product
from typing import NamedTuple

import numpy as np

from ..arrays import Flags, Ids


class PathEnds(NamedTuple):
    """The numbers of a path's first and last vertex, each None if it is free."""

    source: int | None = None
    target: int | None = None


class Terminals(NamedTuple):
    """Masks of the vertices where a path may start and end. Without directions they are equal or disjoint."""

    first: np.ndarray
    last: np.ndarray


def terminals_of(vertex_count: int, path: PathEnds) -> Terminals:
    """A free end may be anywhere but at a fixed one."""
    first, last = (np.ones(vertex_count, bool) if end is None else np.arange(vertex_count) == end for end in path)
    if vertex_count > 1 and path.source != path.target:
        if path.source is None:
            first &= ~last
        if path.target is None:
            last &= ~first
    return Terminals(first, last)


@dataclass(frozen=True, eq=False)
class Reduction:
    """An undirected graph whose first edges are the given ones. Vertex v's entrance is 2v, and its exit 2v + 1.

    `first_links` and `last_links` are the hub's edges to the terminals: the same ones, if they stand for either end.
    """

    vertex_count: int
    ends: Ids
    forced: Flags
    first_links: range = range(0)
    last_links: range = range(0)

    def link_pairs(self) -> Iterator[tuple[int, int]]:
        """Every way through the hub."""
        if self.first_links == self.last_links:
            return combinations(self.first_links, 2)
        return product(self.first_links, self.last_links)


def reduce(vertex_count: int, ends: Ids, forced: Flags, directed: bool, terminals: Terminals | None) -> Reduction:
    """`terminals` is None for cycles."""
    reduction = Reduction(vertex_count, ends, forced)
    if terminals:
        reduction = _close(reduction, terminals, directed)
    return _split(reduction) if directed else reduction


def _close(graph: Reduction, terminals: Terminals, directed: bool) -> Reduction:
    first, last = map(np.flatnonzero, terminals)
    if len(first) == len(last) == 1:
        return Reduction(graph.vertex_count, *_extended(graph, np.column_stack([last, first]), True))
    if not directed and np.array_equal(first, last):
        last = last[:0]
    hub, given = graph.vertex_count, len(graph.ends)
    links = np.column_stack([np.r_[np.full(len(first), hub), last], np.r_[first, np.full(len(last), hub)]])
    forced = np.repeat([len(first) == 1, len(last) == 1], [len(first), len(last)])
    first_links = range(given, given + len(first))
    last_links = range(first_links.stop, given + len(links)) or first_links
    return Reduction(hub + 1, *_extended(graph, links, forced), first_links, last_links)


def _split(graph: Reduction) -> Reduction:
    count = 2 * graph.vertex_count
    arcs = Reduction(count, 2 * graph.ends + np.array([1, 0], np.int32), graph.forced)
    return Reduction(
        count, *_extended(arcs, np.arange(count).reshape(-1, 2), True), graph.first_links, graph.last_links
    )


def _extended(graph: Reduction, ends: np.ndarray, forced: bool | np.ndarray) -> tuple[Ids, Flags]:
    flags = np.broadcast_to(forced, len(ends)).astype(np.uint8)
    return np.concatenate([graph.ends, ends.astype(np.int32)]), np.concatenate([graph.forced, flags])
