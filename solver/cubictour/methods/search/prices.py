"""A problem's costs as the kernel takes them: scaled up, so that integer potentials can stand for fractions."""

import numpy as np

from ...arrays import Ids
from ...runtime.run import Run
from ..problem import COST_LIMIT, Problem

MOST_SCALE = 1024
MOST_SWEEPS = 20
SWEEP_WORK = 300_000


class Prices:
    """A tour is of interest if its scaled cost is below that of the best by at least `margin`."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._scale = max(1, min(MOST_SCALE, COST_LIMIT // (int(problem.costs.sum()) + problem.slack + 1)))
        self.costs = problem.costs * self._scale
        self.margin = (problem.slack + 1) * self._scale
        self.sweeps = min(MOST_SWEEPS, SWEEP_WORK // (problem.edge_count + 1) + 1)

    def cutoff(self, best: Ids | None) -> int:
        return COST_LIMIT if best is None else self._problem.cost_of(best) * self._scale - self.margin

    def unscaled(self, bound: int) -> int:
        return -(-bound // self._scale)

    def keep_cheaper(self, best: Ids | None, other: Ids | None, run: Run) -> Ids | None:
        """The cheaper of two tours, `best` if they tie. A new best is offered to `run`."""
        cost_of = self._problem.cost_of
        if other is None or (best is not None and cost_of(best) <= cost_of(other)):
            return best
        run.offer(other, cost_of(other))
        return other

    def edge_bound(self) -> int:
        """The cost of the cheapest edges, as many as a tour has. It settles graphs whose costs are all equal."""
        return int(np.sort(self._problem.costs)[: self._problem.vertex_count].sum())
