"""Chooses the edges by which a count is split into parts.

Parts cannot merge their states with each other's, so a split may multiply the work. It costs nothing while the frontier
shows whether the edge is used, since such states would stay apart anyway. So the edges to choose are those of vertices
that wait on the frontier through the widest stretch. A long graph of even width has none, and does better to spill.
"""

import math
from dataclasses import dataclass

import numpy as np

from ....arrays import Floats, Ids
from ....runtime.run import Run
from ...problem import Problem
from ..forecast import blend
from ..planning import Plan, plan_for_edges
from ..sampling.measuring import WORTH_MEASURING, measured_forecast
from .job import USED_SHARE, Job
from .orbits import MOST_SYMMETRIC_EDGES, is_rigid, shuffles

SECONDS_PER_STATE = 9e-8
SECONDS_PER_STEP = 2e-4  # for each part, however few its states
SPILL_COST = 1.0  # of a state on disk, beyond the 1 of any state
SMALL_BYTES = 1 << 26
FREE_SPLIT = 1.04  # smaller tables repay this much more work
FREE_WORD = 1.1  # and one word less in each key, this much
MOST_EDGES = 60


@dataclass(frozen=True, eq=False)
class Split:
    """Positions in the order. Before each step, how many of them the frontier shows, and how many are past or shown."""

    positions: list[int]
    shown: Floats
    settled: Floats


def divide(problem: Problem, plan: Plan, run: Run, disk: int, workers: int = 1) -> Job:
    """Choose edges while that shortens the wait, or a part would not fit in the run's memory and `disk` together."""
    plan, slots = _with_short_keys(problem, plan)
    model, edges = Model(problem, plan, run, workers), plan.sweepable()[0].edges
    split, room = model.whole, model.memory + disk
    while len(split.positions) < MOST_EDGES and (finer := model.refine(split)):
        peak = model.peak(split)
        allowed = math.inf if peak > room else FREE_SPLIT if peak > SMALL_BYTES else 1
        if model.wait(finer) >= allowed * model.wait(split):
            break
        split = finer
    if model.peak(split) > room:
        return Job(edges, [], math.inf)
    best = Job(edges, edges[split.positions].tolist(), model.seconds(split), slots)
    if best.seconds < WORTH_MEASURING or is_rigid(problem, run):
        return best
    # A symmetry must keep the chosen edges as a set, which may take a few more of them.
    while len(split.positions) <= MOST_SYMMETRIC_EDGES:
        chosen = edges[split.positions].tolist()
        if chosen and (symmetries := shuffles(problem, chosen, run)):
            best = min(best, Job(edges, chosen, model.seconds(split), slots, symmetries), key=lambda job: job.seconds)
        if not (finer := model.refine(split)):
            break
        split = finer
    return best


def _with_short_keys(problem: Problem, plan: Plan) -> tuple[Plan, int]:
    """A plan whose keys are a word shorter, and their slots, if that makes hardly more states."""
    schedule, _ = plan.sweepable()
    slots = 8 * (schedule.words - 1)
    if slots <= schedule.width:
        return plan, 0
    short = plan_for_edges(schedule.edges, problem, np.bincount(problem.ends.ravel()), slots)
    return (short, slots) if short.states <= FREE_WORD * plan.states else (plan, 0)


class Model:
    """What a sweep should take, once split."""

    def __init__(self, problem: Problem, plan: Plan, run: Run, workers: int) -> None:
        schedule, _ = plan.sweepable()
        self.memory = 3 * run.memory // 4
        self.whole = Split([], np.zeros(len(schedule) + 1), np.zeros(len(schedule) + 1))
        self._forecast, self._workers = measured_forecast(problem, plan, run), workers
        self._ends, self._forced = problem.ends[schedule.edges], problem.forced[schedule.edges]
        self._starts = schedule.starts
        halves = self._ends.ravel()
        self._edges_of = np.split(np.argsort(halves, kind="stable") // 2, np.bincount(halves).cumsum()[:-1])
        count_bits = np.nan_to_num(self._forecast.partial, posinf=0).clip(0) / math.log(2)
        self._row_bytes = 8 * (schedule.words + 1 + count_bits // 64)

    def refine(self, split: Split) -> Split | None:
        """With the best edge added, of the first and last at each vertex of the largest layer. None share an end."""
        ends, widest = self._ends, self._starts[self._layers(split, USED_SHARE).argmax()]
        waiting = np.intersect1d(ends[:widest], ends[widest:])
        outermost = np.unique(np.array([self._edges_of[vertex][[0, -1]] for vertex in waiting], np.intp))
        is_free = (self._forced[outermost] == 0) & ~np.isin(ends[outermost], ends[split.positions]).any(axis=1)
        return min((self._add(split, at) for at in outermost[is_free].tolist()), key=self.wait, default=None)

    def peak(self, split: Split) -> float:
        """The bytes of the largest layer of the largest part."""
        return float((self._layers(split, USED_SHARE) * self._row_bytes).max())

    def seconds(self, split: Split) -> float:
        spilled = np.maximum(1 - self.memory / (self._row_bytes * self._layers(split, USED_SHARE)), 0)
        states = float((self._layers(split, 0.5) * (1 + SPILL_COST * spilled)).sum())
        return math.ldexp(states * SECONDS_PER_STATE + len(self._starts) * SECONDS_PER_STEP, len(split.positions))

    def wait(self, split: Split) -> float:
        """Workers share the parts evenly, but for the largest."""
        share = 1 / self._workers
        return self.seconds(split) * (share + (1 - share) * USED_SHARE ** len(split.positions))

    def _add(self, split: Split, position: int) -> Split:
        shown = np.maximum(*(_shown(position, self._edges_of[vertex], self._starts) for vertex in self._ends[position]))
        settled = np.maximum(shown, self._starts > position)
        return Split([*split.positions, position], split.shown + shown, split.settled + settled)

    def _layers(self, split: Split, share: float) -> Floats:
        """Of a part that gets this share at each split."""
        step = math.log(share)
        return blend(self._forecast.pairings + step * split.shown, self._forecast.partial + step * split.settled)


def _shown(position: int, edges: Ids, starts: Ids) -> Floats:
    """Before each step, how well the degree of a vertex with these edges tells whether one of them is used."""
    decided = np.searchsorted(edges, starts)
    alike = np.where(starts > position, decided, len(edges) - decided)
    return np.where((decided > 0) & (decided < len(edges)), 1 / np.maximum(alike, 1), 0)
