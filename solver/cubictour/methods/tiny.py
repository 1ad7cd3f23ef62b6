"""The method for one or two vertices, where a cycle is any one loop or any two edges."""

import math
from itertools import combinations, islice

import numpy as np

from ..arrays import Ids
from ..runtime.run import Run
from .problem import Problem


class Choices:
    """All cycles of a problem on which `find_obstacle` found nothing."""

    def __init__(self, problem: Problem) -> None:
        self.forced: list[int] = np.flatnonzero(problem.forced).tolist()
        self.free: list[int] = np.flatnonzero(problem.forced == 0).tolist()
        self.missing = problem.vertex_count - len(self.forced)
        self.count = math.comb(len(self.free), self.missing)
        self._problem = problem

    def cycles(self, start: int, stop: int) -> Ids:
        rows = [[*self.forced, *chosen] for chosen in islice(combinations(self.free, self.missing), start, stop)]
        return np.array(rows, np.int32).reshape(-1, self._problem.vertex_count)

    def edge_counts(self, run: Run) -> list[int]:
        through_free = self.count * self.missing // max(len(self.free), 1)
        return [self.count if forced else through_free for forced in self._problem.forced]


def tour(problem: Problem, run: Run) -> Ids:
    forced_then_cheapest = np.lexsort((problem.costs, problem.forced == 0))
    return forced_then_cheapest[: problem.vertex_count].astype(np.int32)


find = tour


def count(problem: Problem, run: Run) -> int:
    return Choices(problem).count


def index(problem: Problem, run: Run) -> Choices:
    return Choices(problem)
