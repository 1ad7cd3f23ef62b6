"""What the two degree-four algorithms share: the best tour over many ways to split the vertices of degree four.

A split keeps a tour unless it puts the tour's two edges on one side. That holds with forced edges too, and loops never
reach a Problem, so no vertex needs a rule of its own.
"""

from collections.abc import Callable
from functools import partial

import numpy as np

from ...arrays import Flags, Ids
from ...errors import MethodError
from ...runtime.run import Run
from ..problem import Problem
from .backtrack import Goal, Search
from .prices import Prices
from .splits import search_splits

BATCHES_A_ROUND = 16
BATCH_VERTICES = 16_384


class SplitGraph:
    """A problem with a twin, joined by a forced edge of no cost, for each of its `size` vertices of degree four."""

    def __init__(self, problem: Problem) -> None:
        flat = problem.ends.ravel()
        degrees = np.bincount(flat, minlength=problem.vertex_count)
        if degrees.max() > 4:
            raise MethodError("Splitting vertices needs a graph of degree at most four.")
        slots = np.flatnonzero(degrees[flat] == 4)
        self._slots = slots[np.argsort(flat[slots], kind="stable")].reshape(-1, 4).astype(np.int32)
        self.size = len(self._slots)
        links = np.column_stack([flat[self._slots[:, 0]], problem.vertex_count + np.arange(self.size)])
        self._problem, self._prices = problem, Prices(problem)
        self._ends = np.concatenate([problem.ends, links]).astype(np.int32)
        self._costs = np.concatenate([self._prices.costs, np.zeros(self.size, np.int64)])
        self._forced = np.concatenate([problem.forced, np.ones(self.size, np.uint8)])

    @property
    def vertices(self) -> list[int]:
        """Those of degree four, in the order of their twins."""
        return list(self._ends[self._problem.edge_count :, 0].tolist())

    def split(self, word: Flags) -> tuple[Problem, Ids]:
        """The graph that `search_splits` makes of one word, and for each twin the two edges that went to it."""
        problem, ends = self._problem, self._ends.copy()
        moved = self._slots[:, 1:][np.arange(3) != word[:, None]].reshape(-1, 2)
        ends.ravel()[moved] = ends[problem.edge_count :, 1:]
        costs = np.pad(problem.costs, (0, self.size))
        return Problem(problem.vertex_count + self.size, ends, costs, self._forced, problem.slack), moved // 2

    def best_tour(self, run: Run, trials: int, words: Callable[[int, int], Flags]) -> Ids | None:
        """Try splits number 0 to `trials`, less one. `words(first, count)` gives a row of ternary digits for each."""
        problem, floor = self._problem, self._prices.edge_bound()
        batch = BATCH_VERTICES // problem.vertex_count + 1
        best, done = None, 0
        run.raise_bound(floor)
        while done < trials and (best is None or problem.cost_of(best) > floor + problem.slack):
            end = min(done + (batch * BATCHES_A_ROUND if done else batch), trials)
            batches = []
            for first in range(done, end, batch):
                run.check()
                batches.append(words(first, min(batch, end - first)))
            for nodes, tour in run.map(partial(self._search, run, self._prices.cutoff(best)), batches):
                run.pulse.nodes += nodes
                best = self._prices.keep_cheaper(best, tour, run)
            run.check()
            done = end
            run.pulse.fraction = done / trials
        return best

    def _search(self, run: Run, cutoff: int, words: Flags) -> tuple[int, Ids | None]:
        if run.stopped:
            return 0, None
        search, order = Search(run.pulse, Goal.CHEAPEST, True), self._problem.vertex_count + self.size
        nodes, tour = search_splits(
            search, order, self._ends.copy(), self._costs, self._forced, self._slots, words, cutoff, self._prices.margin
        )
        return nodes, None if tour is None else tour[tour < self._problem.edge_count]
