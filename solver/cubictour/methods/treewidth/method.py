"""The `treewidth` method: dynamic programming on how the paths of a partial cycle end, over a tree of small cuts.

Time grows with the size of the graph, and exponentially with the width of the decomposition. Unlike `frontier` it keeps
only enough states to tell whether there is a cycle, so it cannot count. No result depends on the run's threads or seed.
"""

import math

import numpy as np

from ...arrays import Ids
from ...errors import MethodError
from ...runtime.run import Run
from ..problem import Problem
from ..traversal import explore
from .planning import Planner
from .tables import Tables


def find(problem: Problem, run: Run) -> Ids | None:
    return Search(problem).resume(run)


class Search:
    """A search that keeps its tables between calls, unless it finds a much better decomposition."""

    def __init__(self, problem: Problem) -> None:
        self.planner = Planner(problem)
        parts, _, _ = explore(problem.vertex_count, problem.ends)
        self._hopeless = parts.any() or np.bincount(problem.ends.ravel()).min() < 2
        self._tables: Tables | None = None
        self._expected = math.inf

    def resume(self, run: Run, work_limit: float = math.inf) -> Ids | None:
        """Go on until there is an answer. Raises MethodError once the tables have taken about `work_limit` in all."""
        if self._hopeless:
            return None
        plan = self.planner.improve(run, work_limit)
        if plan.work < self._expected / 2:
            self._tables, self._expected = Tables(plan.steps), plan.work
        if self._tables is None:
            raise MethodError("The graph is too wide for the treewidth method.")
        tables, self._tables = self._tables, None
        fill(tables, run, work_limit)
        if not tables.done:
            self._tables = tables
            raise MethodError("The treewidth method reached its limit.")
        return tables.edges() if tables.closed else None


def fill(tables: Tables, run: Run, work_limit: float) -> None:
    """Work on the tables until they are done or have taken `work_limit` in all."""
    try:
        tables.fill(run.pulse, int(min(work_limit, 2**62)), run.memory)
    except MemoryError:
        raise MethodError("The treewidth method ran out of memory on this graph.") from None
    run.check()
