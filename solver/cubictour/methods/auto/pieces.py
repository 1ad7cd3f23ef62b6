"""Splitting a problem at its cuts of two edges.

Every Hamiltonian cycle uses both edges of such a cut, so each side can be solved alone, with one forced edge standing
for the other side. A vertex of degree two is the smallest case. The cycles of the whole are the unions of one cycle
from each piece.
"""

from dataclasses import dataclass

import numpy as np

from ...arrays import Ids
from ...graph import Graph
from ..obstacles import find_obstacle
from ..problem import Problem
from ..traversal import explore, label_cuts

STAND_IN = -1


@dataclass(frozen=True)
class Piece:
    """`origins[i]` is the whole problem's id of the piece's edge i, or STAND_IN.

    `blocked` says that a simple reason rules out a cycle. The problem may have only two vertices.
    """

    problem: Problem
    blocked: bool
    origins: Ids

    def restore(self, edges: Ids) -> Ids:
        origins: Ids = self.origins[edges]
        return origins.compress(origins != STAND_IN)


def split(problem: Problem) -> tuple[Ids, list[Piece]]:
    """The edges in cuts of two, and the pieces of more than one vertex, smallest first.

    The problem is connected and has no cut vertex. With no cut of two edges, there is one piece.
    """
    cut_edges, stand_ins = _cuts(problem)
    kept = np.delete(np.arange(problem.edge_count), cut_edges)
    ends = np.concatenate([problem.ends[kept], stand_ins])
    origins = np.concatenate([kept, np.full(len(stand_ins), STAND_IN)]).astype(np.int32)
    states = np.concatenate([problem.forced[kept], np.ones(len(stand_ins), np.uint8)])
    part, _, _ = explore(problem.vertex_count, ends)
    sizes = np.bincount(part)
    number = np.empty_like(part)
    number[np.argsort(part, kind="stable")] = np.arange(len(part)) - np.repeat(np.cumsum(sizes) - sizes, sizes)
    by_part = np.argsort(part[ends[:, 0]], kind="stable")
    starts = np.searchsorted(part[ends[by_part, 0]], np.arange(len(sizes) + 1))
    pieces = []
    for index in sorted(np.flatnonzero(sizes > 1).tolist(), key=sizes.__getitem__):
        edges = by_part[starts[index] : starts[index + 1]]
        graph = Graph.from_arrays(int(sizes[index]), number[ends[edges]], states=states[edges])
        part_problem = Problem(graph.vertex_count, graph.ends.copy(), np.zeros(len(edges), np.int64), states[edges])
        pieces.append(Piece(part_problem, find_obstacle(graph, graph.states) is not None, origins[edges]))
    return cut_edges, pieces


def _cuts(problem: Problem) -> tuple[Ids, Ids]:
    """The edges in cuts of two, and the ends of the edges that stand in for them.

    Two edges form a cut when their 128-bit labels agree. The edges with one label lie on a ring: down one path of the
    search tree, then perhaps back up by one other edge. Between each and the next lies one side of a cut.
    """
    _, depth, _ = explore(problem.vertex_count, problem.ends)
    labels = np.random.default_rng(0).integers(2**64, size=(problem.edge_count, 2), dtype=np.uint64)
    in_tree = label_cuts(problem.ends, depth, labels) != 0
    first, second = problem.ends.T
    along_ring = ((depth[first] < depth[second]) == in_tree)[:, np.newaxis]
    tail, head = np.where(along_ring, problem.ends, problem.ends[:, ::-1]).T
    order = np.lexsort((depth[tail], ~in_tree, *labels.T))
    opens_ring = np.r_[True, (labels[order[1:]] != labels[order[:-1]]).any(axis=1)]
    following = np.roll(order, -1)
    following[np.roll(opens_ring, -1)] = order[opens_ring]
    in_cut = following != order
    return order[in_cut].astype(np.int32), np.stack([head[order[in_cut]], tail[following[in_cut]]], axis=1)
