"""Chooses the edge to branch on: by pseudo-costs, tried out with the simplex method until they can be relied on.

This is reliability branching (Achterberg, Koch and Martin, 2005). A bad choice costs time, never correctness.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from ...arrays import Floats
from .model import FREE, IN, OUT, State
from .relaxation import Relaxation, Solution

RELIABLE = 2  # measurements of each rise
MOST_TRIALS = 8
TRIAL_ITERATIONS = 50
PATIENCE = 4  # trials without a better edge
CANDIDATES = 100


class Brancher:
    """Keeps, for each edge set OUT (row 0) and IN (row 1), the rises of the objective per unit of change."""

    def __init__(self, relaxation: Relaxation) -> None:
        self._relaxation = relaxation
        self._known = np.zeros((2, 2, len(relaxation.model.costs)))
        self._rises, self._counts = self._known
        self._common = self._known.copy()  # what the other threads know too

    def adopt(self, other: Brancher) -> None:
        self._known[:] = self._common = other._common

    @staticmethod
    def pool(branchers: list[Brancher]) -> None:
        common = branchers[0]._common + sum(each._known - each._common for each in branchers)
        for each in branchers:
            each._known[:] = each._common = common

    def learn(self, edge: int, value: int, before: float, rise: float) -> None:
        self._rises[value, edge] += max(rise, 0) / max(abs(value - before), 0.01)
        self._counts[value, edge] += 1

    def choose(self, state: State, solution: Solution, limit: int, trials: int) -> tuple[int, Floats]:
        """A FREE edge, and the rises of the objective to expect with it OUT and IN."""
        edges, rises = self._candidates(state, solution.x)
        if not len(edges):
            return int(np.argmax(state == FREE)), np.zeros(2)
        best = idle = 0
        trials = min(trials, MOST_TRIALS)
        alike = np.zeros(len(state), bool)
        for index, edge in enumerate(edges.tolist()):
            if not trials or idle >= PATIENCE or (index and rises[:, best].max() > limit - solution.bound):
                break
            if alike[edge]:
                continue
            if self._counts[:, edge].min() < RELIABLE:
                rises[:, index] = self._try(edge, state, solution, limit, alike)
                trials, idle = trials - 1, idle + 1
            if _score(rises[:, index]) > _score(rises[:, best]):
                best, idle = index, 0
        return int(edges[best]), rises[:, best]

    def _candidates(self, state: State, x: Floats) -> tuple[NDArray[np.intp], Floats]:
        edges = np.flatnonzero((state == FREE) & (np.abs(x - 0.5) < 0.5 - 1e-6))
        mean = (self._rises.sum() + 1e-9) / (self._counts.sum() + 1e-9)
        rises = (self._rises[:, edges] + 0.1 * mean) / (self._counts[:, edges] + 0.1) * [x[edges], 1 - x[edges]]
        order = np.argsort(-_score(rises), kind="stable")[:CANDIDATES]
        return edges[order], rises[:, order]

    def _try(self, edge: int, state: State, solution: Solution, limit: int, alike: NDArray[np.bool_]) -> list[float]:
        """Measure both rises, and mark in `alike` the edges that either value settles."""
        rises = [float(limit + 1 - solution.bound)] * 2
        children = [state.copy(), state.copy()]
        for value, child in zip((OUT, IN), children, strict=True):
            child[edge] = value
            if self._relaxation.model.network.propagate(child):
                objective = self._relaxation.estimate(child, limit, TRIAL_ITERATIONS)
                rises[value] = min(objective - solution.objective, rises[value])
            self.learn(edge, value, solution.x[edge], rises[value])
        alike |= (children[OUT] != state) & (children[IN] != state)
        return rises


def _score(rises: Floats) -> Floats:
    floored = np.maximum(rises, 1e-6)
    product: Floats = floored[0] * floored[1]
    return product
