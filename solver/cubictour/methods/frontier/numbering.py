"""Cycles by number: the k-th cycle without those before it, and how many cycles use each edge."""

import numpy as np

from ...arrays import Ids
from ...runtime.run import Run
from ..problem import Problem
from .budget import check_memory
from .diagram import Diagram

CHUNK_WORDS = 1 << 14  # of arithmetic between pauses, in which other threads run and a stop is noticed
INTEGER_BYTES = 40  # of a small Python integer and its place in a list


class Index:
    """The cycles of a problem in a stable order, numbered from zero. `diagram` is None if there are none."""

    def __init__(self, problem: Problem, diagram: Diagram | None, run: Run) -> None:
        self._problem, self.diagram = problem, diagram
        self._onward = _count_onward(diagram, run) if diagram else [0]
        self.count: int = self._onward[0]

    def cycles(self, start: int, stop: int) -> Ids:
        """The edge ids of the cycles numbered from `start` up to `stop`, one a row, as far as they exist."""
        start, stop = max(start, 0), min(stop, self.count)
        if self.diagram is None or start >= stop:
            return np.empty((0, self._problem.vertex_count), np.int32)
        return self.diagram.cycles(self._onward, start, stop - start)

    def edge_counts(self, run: Run) -> list[int]:
        """How many cycles use each edge."""
        uses = [0] * self._problem.edge_count
        if self.diagram is not None:
            nodes = self.diagram.node_count
            ways, steps = [0] * nodes, np.zeros(nodes, np.int32)
            ways[0] = 1
            chunk = CHUNK_WORDS // _words(self.count) + 1
            for begin in range(0, nodes, chunk):
                run.check()
                run.pulse.fraction = begin / nodes
                self.diagram.count_uses(self._onward, ways, steps, uses, begin, min(begin + chunk, nodes))
        return uses


def _words(number: int) -> int:
    return number.bit_length() // 60 + 1


def _count_onward(diagram: Diagram, run: Run) -> list[int]:
    """For each node, the number of paths from it to the end."""
    needed = diagram.nbytes + diagram.node_count * INTEGER_BYTES
    check_memory(needed, run)
    onward = [1] * diagram.node_count
    end = diagram.node_count - 1
    while end:
        run.check()
        begin = max(end - CHUNK_WORDS // _words(onward[end]) - 1, 0)
        diagram.count_onward(onward, begin, end)
        needed += (end - begin) * (_words(onward[begin]) - 1) * 8
        check_memory(needed, run)
        end = begin
    return onward
