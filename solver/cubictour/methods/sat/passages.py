"""Contracts the parts of a graph that every cycle must cross in one go.

Such a passage may have a wide border, but there are only a few ways through it. It becomes two vertices, with a
stand-in edge between them for each way. Clauses tie the stand-in to the edges by which that way enters and leaves. So
the solver can branch on whole ways, and learn about them, where it would otherwise stumble over the edges inside.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from ...arrays import Ids
from ...runtime.run import Run
from ..problem import Problem
from ..traversal import explore
from .crossings import MOST_EDGES, single_crossings

FEWEST_VERTICES = 6
LOW_DEGREES = (3, 4, 5)


@dataclass(frozen=True)
class Way:
    """A path through all of a passage, in the whole problem's ids. `gates` are its two ends."""

    gates: list[int]
    edges: Ids


@dataclass(frozen=True)
class Passage:
    """Each vertex is on one of two `sides`, and each way leads from one to the other."""

    vertices: Ids
    sides: Ids
    ways: list[Way]


class Contraction:
    """The `problem` that is left, and the `clauses` that it must meet.

    Its edges are the stand-ins, those at a vertex outside all passages, and those between passages, in this order. The
    first two kinds are the `choices`.
    """

    def __init__(self, whole: Problem, passages: list[Passage]) -> None:
        self._passages = passages
        self._ways = [way for passage in passages for way in passage.ways]
        image = np.arange(whole.vertex_count) + 2 * len(passages)
        for number, passage in enumerate(passages):
            image[passage.vertices] = 2 * number + passage.sides
        owner = np.where(image < 2 * len(passages), image // 2, image)
        low, high = np.sort(owner[whole.ends]).T
        loose, between = (np.flatnonzero((low != high) & ((high < len(passages)) == inside)) for inside in (0, 1))
        self.choices = len(self._ways) + len(loose)
        self._origins = np.r_[loose, between].astype(np.int32)
        self._old_ends = whole.ends[self._origins]
        kept, image = np.unique(image, return_inverse=True)
        ends = image[np.concatenate([[way.gates for way in self._ways], self._old_ends])].astype(np.int32)
        forced = np.r_[np.zeros(len(self._ways), np.uint8), whole.forced[self._origins]]
        self.problem = Problem(len(kept), ends, np.zeros(len(ends), np.int64), forced)

    def clauses(self) -> Iterator[list[int]]:
        leaving: dict[int, list[int]] = {}
        for edge, ends in enumerate(self._old_ends.tolist(), len(self._ways)):
            for vertex in ends:
                leaving.setdefault(vertex, []).append(2 * edge)
        first = 0
        for passage in self._passages:
            gates = {2 * edge: way.gates for edge, way in enumerate(passage.ways, first)}
            first += len(gates)
            yield list(gates)
            yield from ([one + 1, other + 1] for one, other in combinations(gates, 2))
            yield from ([way + 1, *leaving.get(gate, ())] for way in gates for gate in gates[way])
            for vertex in passage.vertices.tolist():
                for edge in leaving.get(vertex, ()):
                    yield [edge + 1, *(way for way in gates if vertex in gates[way])]

    def restore(self, edges: Ids) -> Ids:
        """The whole problem's cycle for one of the contraction."""
        count = len(self._ways)
        inner = [self._ways[edge].edges for edge in edges[edges < count]]
        return np.concatenate([self._origins[edges[edges >= count] - count], *inner])


def contract(problem: Problem, run: Run) -> Contraction | None:
    """The contraction, if passages hold most of the vertices.

    The parts that are tried are those held together by the edges with least choice: forced, or at a low degree.
    """
    degrees = np.bincount(problem.ends.ravel(), minlength=problem.vertex_count).astype(np.int32)
    choice = np.where(problem.forced, 0, degrees[problem.ends].min(axis=1))
    for low in LOW_DEGREES:
        passages = list(find_passages(problem, degrees, problem.ends[choice <= low], run))
        if len(passages) > 1 and 2 * sum(len(passage.vertices) for passage in passages) > problem.vertex_count:
            return Contraction(problem, passages)
    return None


def find_passages(problem: Problem, degrees: Ids, ties: Ids, run: Run) -> Iterator[Passage]:
    """The passages among the parts that the edges `ties` hold together."""
    part, depth, _ = explore(problem.vertex_count, ties)
    sizes = np.bincount(part)
    small = np.flatnonzero((sizes >= FEWEST_VERTICES) & (sizes <= MOST_EDGES) & (sizes < problem.vertex_count))
    if 2 * sizes[small].sum() <= problem.vertex_count:
        return
    _, whole_depth, _ = explore(problem.vertex_count, problem.ends)
    inner = np.flatnonzero(part[problem.ends[:, 0]] == part[problem.ends[:, 1]]).astype(np.int32)
    inner = inner[np.argsort(depth[problem.ends[inner]].max(axis=1), kind="stable")]
    inner_part = part[problem.ends[inner, 0]]
    for number in small:
        run.check()
        vertices, edges = np.flatnonzero(part == number).astype(np.int32), inner[inner_part == number]
        ends = np.searchsorted(vertices, problem.ends[edges]).astype(np.int32)
        paths = single_crossings(ends, problem.forced[edges], degrees[vertices])
        # The sides keep a bipartite graph bipartite, which halves the solver's cuts.
        sides = (depth[vertices] + depth[vertices[0]] + whole_depth[vertices[0]]) % 2
        if paths and all(sides[a] != sides[b] for a, b in paths):
            ways = [
                Way(vertices[list(gates)].tolist(), edges[[bool(used >> bit & 1) for bit in range(len(edges))]])
                for gates, used in paths.items()
            ]
            yield Passage(vertices, sides, ways)
