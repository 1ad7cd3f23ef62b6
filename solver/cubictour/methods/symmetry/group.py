"""The automorphisms of a multigraph, with or without directions and colours."""

import math
from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field
from functools import cached_property
from threading import Event

import numpy as np

from ...arrays import Costs, Ids, frozen
from ...errors import InputError
from ...graph import Graph
from ...objects import GraphLike, as_graph
from ...runtime.run import ProgressCallback, Run
from .refinement import search_group

Colours = Iterable[Hashable] | None


@dataclass(frozen=True, eq=False)
class Automorphisms:
    """A group of permutations of the vertex numbers. `orbits[v]` is the least vertex that v can be taken to."""

    order: int
    orbits: Ids
    _moves: list[Ids] = field(repr=False)

    @cached_property
    def generators(self) -> Ids:
        """A row for each generator, with the image of each vertex. The identity is not among them."""
        rows = np.tile(np.arange(len(self.orbits), dtype=np.int32), (len(self._moves), 1))
        for row, (moved, images) in zip(rows, self._moves, strict=True):
            row[moved] = images
        return frozen(rows)


def automorphisms(
    graph: GraphLike,
    *,
    vertex_colours: Colours = None,
    edge_colours: Colours = None,
    time_limit: float | None = None,
    progress: ProgressCallback | None = None,
    cancel: Event | None = None,
) -> Automorphisms:
    """The permutations of the vertices that keep the edges, with their number, directions and colours.

    Colours are any hashable values, one per vertex or edge. Weights and states count only if they are given as
    colours. Raises StoppedError at the time limit or a cancel.

    >>> import networkx
    >>> automorphisms(networkx.petersen_graph()).order
    120
    """
    run, model = Run(time_limit=time_limit, cancel=cancel), as_graph(graph)
    run.stage = "automorphisms"
    return run.supervise(lambda: find_group(model, run, vertex_colours, edge_colours), progress)


def find_group(graph: Graph, run: Run, vertex_colours: Colours = None, edge_colours: Colours = None) -> Automorphisms:
    count = graph.vertex_count
    colours = numbered(vertex_colours, count, "vertices")
    tails, heads, kinds = _arcs(graph, numbered(edge_colours, graph.edge_count, "edges"))
    if not count:
        return Automorphisms(1, np.empty(0, np.int32), [])
    loops = tails == heads
    colours[tails[loops]] += count * (1 + kinds[loops])
    offsets = np.searchsorted(tails[~loops], np.arange(count + 1)).astype(np.int64)
    factors, orbits, moves = search_group(colours, offsets, heads[~loops].astype(np.int32), kinds[~loops], run.pulse)
    run.check()
    return Automorphisms(math.prod(factors), frozen(orbits), moves)


def numbered(colours: Colours, count: int, things: str) -> Costs:
    """Equal colours get equal numbers, all less than `count`."""
    if colours is None:
        return np.zeros(count, np.int64)
    numbers: dict[Hashable, int] = {}
    found = np.array([numbers.setdefault(colour, len(numbers)) for colour in colours], np.int64)
    if len(found) != count:
        raise InputError(f"There are {len(found):,} colours for {count:,} {things}.")
    return found


def _arcs(graph: Graph, colours: Costs) -> tuple[Costs, Costs, Costs]:
    """Each ordered pair of neighbours once, sorted, with a number for the bundle of edges as seen from its tail."""
    first, second = graph.ends.T.astype(np.int64)
    pairs = np.concatenate([first * graph.vertex_count + second, second * graph.vertex_count + first])
    kinds = np.concatenate([2 * colours, 2 * colours + graph.directed])
    order = np.lexsort((kinds, pairs))
    pairs, starts, sizes = np.unique(pairs[order], return_index=True, return_counts=True)
    kinds, several = kinds[order], np.flatnonzero(sizes > 1)
    bundles = (
        kinds[start : start + size].tobytes() for start, size in zip(starts[several], sizes[several], strict=True)
    )
    merged = kinds[starts]
    merged[several] = 2 * graph.edge_count + numbered(bundles, len(several), "bundles")
    tails, heads = np.divmod(pairs, max(graph.vertex_count, 1))
    return tails, heads, merged
