"""Improves a tour by solving it again exactly, with the frontier method, inside one ball of vertices at a time."""

from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from ...arrays import Ids
from ...errors import MethodError
from ...runtime.run import Run
from ..frontier import method as frontier
from ..problem import Problem
from .model import FREE, IN, OUT, Model
from .record import Record

FIRST_SIZE = 200
GROWTH = 1.4
MOST_WORK = 0.1  # for one window
MOST_STATES = 3_000_000
PATIENCE = 0.2  # the share of the search's work that windows may spend without a gain


class Windows:
    """Sweeps over the graph with ever larger balls, as far as they stay narrow."""

    def __init__(self, model: Model, record: Record, run: Run) -> None:
        self._model, self._record, self._run = model, record, run.child(threads=1)
        self._size = float(FIRST_SIZE)
        self._balls = self._sweeps()
        self._last_gain = self.work = 0.0

    def are_due(self, search_work: float) -> bool:
        if self._record.best is None or self._model.network.vertex_count < 2 * FIRST_SIZE:
            return False
        return self.work < search_work and self.work - self._last_gain < PATIENCE * search_work

    def improve(self) -> None:
        best = self._record.best
        assert best
        self.work += 2e-4 + 4e-8 * len(self._model.ends)
        window = self._window(best.edges, next(self._balls))
        if window and window.network.vertex_count > 2:
            self._solve(window)
        if self._record.best is not best:
            self._last_gain = self.work

    def _sweeps(self) -> Iterator[Ids]:
        network, rng = self._model.network, np.random.default_rng(self._run.seed)
        while True:
            central = np.zeros(network.vertex_count, bool)
            for centre in rng.permutation(network.vertex_count):
                if not central[centre]:
                    ball = network.ball(centre, int(self._size))
                    central[ball[: len(ball) // 2]] = True
                    yield ball
            self._size = min(self._size * GROWTH, network.vertex_count)

    def _window(self, tour: Ids, ball: Ids) -> Model | None:
        """What is left to decide if the tour stays as it is outside the ball."""
        model = self._model
        inside = np.zeros(model.network.vertex_count, bool)
        inside[ball] = True
        state = np.full(len(model.ends), OUT, np.int8)
        state[tour] = IN
        opened = np.flatnonzero(inside[model.ends[:, 0]] & inside[model.ends[:, 1]])
        state[opened] = model.state[opened]
        return model.contract(state) if model.network.propagate(state) and state.min() == FREE else None

    def _solve(self, window: Model) -> None:
        problem = Problem(window.network.vertex_count, window.ends, window.costs, (window.state == IN).view(np.uint8))
        plan = frontier.plan(problem, self._run)
        self.work += 1e-3 + min(plan.work, MOST_WORK)
        if plan.work > MOST_WORK:
            self._size = max(self._size / GROWTH**0.25, 10)
            return
        with suppress(MethodError):
            edges = frontier.tour(problem, self._run, plan, MOST_STATES)
            if edges is not None:
                self._record.offer(window.lift(edges))
