"""The best tour so far, and the heuristic that turns a fractional solution into a candidate for it."""

from __future__ import annotations

import numpy as np

from ...arrays import Costs, Floats, Ids
from ...runtime.run import Incumbent, Run
from ..problem import Problem
from .model import Model, State
from .rounding import round_to_tour

EFFORT = 150  # search steps for each vertex
DEVIATION_WEIGHT = 0.1
LENGTH_WEIGHT = 0.002


class Record:
    """Only tours that cost `limit` or less are still of interest. Each thread has a record of its own."""

    def __init__(self, problem: Problem, run: Run, seed: int) -> None:
        self._problem, self._run, self._seed = problem, run, seed
        self.best: Incumbent | None = None
        self.limit = int(problem.costs.sum())

    def fork(self) -> Record:
        """A copy that rounds with other random numbers."""
        self._seed += 1
        record = Record(self._problem, self._run, hash((self._seed, 0)) % 2**62)
        record.adopt(self.best)
        return record

    def offer(self, edges: Ids) -> None:
        self.adopt(Incumbent(edges, self._problem.cost_of(edges)))

    def adopt(self, tour: Incumbent | None) -> None:
        if tour and (self.best is None or tour.cost < self.best.cost):
            self.best, self.limit = tour, tour.cost - 1 - self._problem.slack

    def round(self, model: Model, state: State, x: Floats, penalties: Costs) -> None:
        """Seek a tour that is near `x` and pays few penalties."""
        self._seed += 1
        weights, effort = _flip_weights(x, penalties), EFFORT * (model.network.vertex_count + 50)
        edges = round_to_tour(model.network, model.costs, state, weights, effort, self._seed, self._run.pulse)
        self._run.check()
        if edges is not None:
            self.offer(model.lift(edges))


def _flip_weights(x: Floats, penalties: Costs) -> Floats:
    """For each edge, how unwelcome it is to add it and to drop it. The mean penalty weighs 1."""
    pull = penalties * (np.count_nonzero(penalties) / (np.abs(penalties).sum(dtype=float) + 1e-9))
    adding, dropping = np.maximum(pull, 0) + DEVIATION_WEIGHT * (1 - x), np.maximum(-pull, 0) + DEVIATION_WEIGHT * x
    return np.column_stack([adding + LENGTH_WEIGHT, dropping + LENGTH_WEIGHT])
