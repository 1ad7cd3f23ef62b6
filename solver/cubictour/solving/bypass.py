"""Longest cycles as cheapest Hamiltonian cycles: a rail passes every vertex that may be left out, and can pick it up.

The rail has a gap for each such vertex. It crosses the gap by an edge of its own, or at a cost of 1 through the vertex,
which is then full. The rail takes the place of one forced edge, so that it and the real cycle make one. It runs along a
narrow order of the vertices, and so adds little to the width of the frontier.
"""

import numpy as np

from ..arrays import Ids
from ..methods.frontier.beam import Beam
from ..methods.frontier.planning import search_order
from ..methods.problem import Problem
from ..methods.traversal import explore
from ..runtime.run import Run
from .reduction import Reduction


def narrow_order(vertex_count: int, ends: Ids, run: Run) -> Ids:
    """The vertices of a connected graph, in an order with narrow frontiers if one is found."""
    order = search_order(Beam(vertex_count, ends), vertex_count, run, 1.0)
    return np.argsort(explore(vertex_count, ends)[1]).astype(np.int32) if order is None else order


def with_bypass(graph: Reduction, optional: Ids, directed: bool) -> tuple[Problem, Ids]:
    """The problem of a cycle that may miss the `optional` vertices, and the graph's id of each of its edges, or -1.

    `optional` is in the rail's order, and numbers the vertices as they were before any were split. It is not empty,
    and has no end of a forced edge of the user's. If no edge at all is forced, the first of the other vertices is
    doubled; a cycle can then leave and return to it by one and the same edge.
    """
    entrances, exits = (2 * optional, 2 * optional + 1) if directed else (optional, optional)
    count, ends, forced, origins = graph.vertex_count, graph.ends, graph.forced, np.arange(len(graph.ends))
    anchors = np.flatnonzero(forced & ~np.isin(ends[:, 0], entrances))
    if len(anchors):
        head, tail = ends[anchors[0]]
        origins = np.delete(origins, anchors[0])
        ends, forced = ends[origins], forced[origins]
        origins = np.r_[origins, anchors[0]]  # the rail's first edge stands for it
    else:
        head, tail, count = np.setdiff1d(np.arange(count), optional)[0], count, count + 1
        doubled = np.flatnonzero((ends == head).any(axis=1))
        origins = np.r_[origins, doubled]
        ends, forced = np.concatenate([ends, np.where(ends[doubled] == head, tail, ends[doubled])]), forced[origins]
    before = count + 2 * np.arange(len(optional))
    after = before + 1
    parts = [
        (ends, 0, forced),
        (np.column_stack([np.r_[head, after], np.r_[before, tail]]), 0, 1),
        (np.column_stack([before, after]), 0, 0),
        (np.column_stack([before, entrances]), 1, 0),
        (np.column_stack([exits, after]), 0, 0),
    ]
    problem = Problem(
        count + 2 * len(optional),
        np.concatenate([pairs for pairs, _, _ in parts]).astype(np.int32),
        np.concatenate([np.full(len(pairs), cost, np.int64) for pairs, cost, _ in parts]),
        np.concatenate([np.full(len(pairs), flags, np.uint8) for pairs, _, flags in parts]),
    )
    return problem, np.pad(origins, (0, problem.edge_count - len(origins)), constant_values=-1).astype(np.int32)
