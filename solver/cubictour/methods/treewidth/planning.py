"""Chooses among decompositions. Work is counted, not timed, so the same input gives the same plan."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ...errors import MethodError
from ...runtime.run import Run
from ..problem import Problem
from .elimination import decompose

STYLES = ((1.0, 0.01), (0.5, 0.01), (1.0, 0.3), (0.0, 0.01), (0.8, 0.1), (0.3, 0.3))
"""The thrift and the noise of each attempt, taken in turn."""

MOST_ATTEMPTS = 48
HOPELESS_ATTEMPTS = 4
"""A graph is too wide if none of these gives one tree."""

SEARCH_SHARE = 0.1
SPENT_WORK = 3
"""A unit that elimination spends takes as long as this many of the tables' work."""

BYTES_PER_EDGE = 500


@dataclass(frozen=True, eq=False)
class Plan:
    """The steps are laid out in steps.pxd. They make several trees if the graph is too wide."""

    steps: NDArray[np.void]

    @property
    def work(self) -> float:
        """An estimate of the tables' work."""
        return float(self.steps["work"][-1]) if self.steps["span"][-1] == len(self.steps) else math.inf


class Planner:
    def __init__(self, problem: Problem) -> None:
        self.best: Plan | None = None
        self._problem = problem
        self._attempts = self._spent = 0

    def improve(self, run: Run, work_limit: float) -> Plan:
        """The best plan, once the search has had its share of the limit or of that plan's work."""
        problem = self._problem
        while self.best is None or self._deserves_more(self.best, work_limit):
            thrift, noise = STYLES[self._attempts % len(STYLES)]
            try:
                if BYTES_PER_EDGE * problem.edge_count > run.memory:
                    raise MemoryError
                steps, spent = decompose(
                    problem.vertex_count, problem.ends, problem.forced, thrift, noise, self._attempts, run.pulse
                )
            except MemoryError:
                raise MethodError("The treewidth method ran out of memory on this graph.") from None
            run.check()
            self._attempts += 1
            self._spent += SPENT_WORK * spent
            if self.best is None or Plan(steps).work < self.best.work:
                self.best = Plan(steps)
        return self.best

    def _deserves_more(self, best: Plan, work_limit: float) -> bool:
        most = MOST_ATTEMPTS if best.work < math.inf else HOPELESS_ATTEMPTS
        return self._attempts < most and self._spent < SEARCH_SHARE * min(best.work, work_limit)
