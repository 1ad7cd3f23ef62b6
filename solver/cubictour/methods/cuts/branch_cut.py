"""The `branch-cut` method: cheapest tours in sparse graphs of any degree, with bounds from linear programming.

It follows the plan of Concorde (Applegate, Bixby, Chvatal and Cook, 2006). Floating point only steers the search:
every bound that prunes a node or fixes an edge is proved in integers. Work is counted, in about seconds of one core,
and never timed, so neither the clock nor the number of threads changes the answer.
"""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import islice

import numpy as np

from ...arrays import Ids
from ...errors import MethodError
from ...runtime.run import Run
from ..patch import method as patch
from ..problem import Problem
from .campaign import search
from .constraints import Rows
from .model import FREE, Model
from .nodes import Quest, Workshop
from .record import Record
from .simplex import Brake, Meter
from .windows import Windows

LARGE = 3000  # vertices from which the first linear programme is too long to wait for
WORK_UNAIDED = 0.05  # before other methods are asked for tours
PATCH_EFFORT = 3.0


def tour(problem: Problem, run: Run) -> Ids | None:
    return Search(problem, run).resume()


def find(problem: Problem, run: Run, work_limit: float = math.inf) -> Ids | None:
    """Any tour will do, so the slack is all there is. Random costs keep the simplex method from stalling."""
    costs = np.random.default_rng(run.seed).integers(1000, size=problem.edge_count)
    return Search(replace(problem, costs=costs, slack=int(costs.sum())), run.child()).resume(work_limit)


class Search:
    """A search for the cheapest tour that can be broken off and taken up again."""

    def __init__(self, problem: Problem, run: Run) -> None:
        self._problem, self._run = problem, run
        self._record = Record(problem, run, run.seed)
        self._brake, self._meter = Brake(run), Meter()
        self._bounds = self._search()

    def resume(self, work_limit: float = math.inf) -> Ids | None:
        """Go on from `run.best`. Raises MethodError once the work since the very start has passed the limit."""
        run, record = self._run, self._record
        run.check()
        record.adopt(run.best)
        with self._brake:
            for bound in self._bounds:
                self._report(bound)
                run.check()
                if self._meter.work > work_limit:
                    raise MethodError("Branch and cut did not finish within its share of the work.")
        run.check()
        run.stage = ""
        if record.best is None:
            return None
        self._report(record.best.cost)
        return record.best.edges

    def _report(self, bound: int) -> None:
        best = self._record.best
        if best:
            self._run.offer(best.edges, best.cost)
        self._run.raise_bound(max(min(bound, self._record.limit + 1), 0))

    def _search(self) -> Iterator[int]:
        whole, record = Model.of(self._problem), self._record
        if not len(whole.ends) or not whole.network.propagate(whole.state):
            return
        if whole.state.min() != FREE:
            record.offer(whole.lift(np.flatnonzero(whole.state)))
            return
        model = whole.contract(whole.state).levelled()
        bound = model.plain_bound()
        yield bound
        if model.network.vertex_count >= LARGE and record.best is None:
            self._patch()
            yield bound
        if bound <= record.limit:
            quest = Quest(record, record.limit, self._run, self._brake, self._meter)
            yield from self._aided(search(Workshop(model, Rows(), quest).root(bound)), whole)

    def _aided(self, bounds: Iterator[int], whole: Model) -> Iterator[int]:
        """Between the steps of a search that takes a while, seek tours by other means."""
        windows, patched = Windows(whole, self._record, self._run), 0.0
        yield from islice(bounds, 1)  # the second step rounds, and its tour is the first that is worth improving
        for bound in bounds:
            yield bound
            work = self._meter.work - WORK_UNAIDED
            if self._record.best is None and work > 8 * patched:
                patched = work + WORK_UNAIDED
                self._patch(patched / WORK_UNAIDED)
            while windows.are_due(work):
                windows.improve()
                yield bound

    def _patch(self, share: float = 1) -> None:
        with suppress(MethodError):
            self._record.offer(patch.find(self._problem, self._run, PATCH_EFFORT * share**0.5))
