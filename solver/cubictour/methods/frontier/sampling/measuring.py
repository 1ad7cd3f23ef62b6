"""A closer forecast, for a sweep that is long enough to repay a sampled one."""

import math
from dataclasses import replace

import numpy as np

from ....runtime.run import Run
from ...problem import Problem
from ...traversal import explore
from ..forecast import BREADTH_PER_VERTEX, Forecast, blend, log_pairings, tangle_of
from ..planning import Plan
from .sweeping import bytes_per_state, weights

EFFORT = 50_000  # the size of the samples times the steps
SMALLEST_SAMPLE = 100
WORTH_MEASURING = 2.0  # seconds of a sweep


def measured_forecast(problem: Problem, plan: Plan, run: Run) -> Forecast:
    """The number of partial cycles is sampled rather than guessed. On sparse graphs that comes within about a third."""
    schedule, forecast = plan.sweepable()
    size = min(max(EFFORT // len(schedule), SMALLEST_SAMPLE), run.memory // bytes_per_state(schedule))
    if plan.work < WORTH_MEASURING or size < SMALLEST_SAMPLE:
        return forecast
    sampled = weights(schedule, np.ones((len(schedule.edges), 2, 3)), size, 0, run)
    logs = [0.0, *(math.log(weight) + exponent * math.log(2) for weight, exponent in sampled if weight)]
    # Where the sample died out, the guess takes over from its last value.
    partial = np.r_[logs, forecast.partial[len(logs) :] - forecast.partial[len(logs) - 1] + logs[-1]]
    widths, tangle = schedule.breadths / BREADTH_PER_VERTEX, tangle_of(schedule, problem.ends[schedule.edges])
    pairings = log_pairings(widths, tangle)
    if _is_bipartite(problem):  # then the degrees on the two sides of a frontier must balance
        pairings -= (0.15 + 0.35 * tangle) * np.log1p(widths)
    return replace(forecast, layers=blend(pairings, partial), pairings=pairings, partial=partial)


def _is_bipartite(problem: Problem) -> bool:
    _, depth, _ = explore(problem.vertex_count, problem.ends)
    return bool((depth[problem.ends].sum(axis=1) % 2).all())
