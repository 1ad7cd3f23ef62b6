"""An unbiased estimate of a count, with an interval from independent repeats.

A small trial measures how much the repeats differ, and so sets the size of the samples. The estimate then comes from
fresh repeats alone, since stopping as soon as they happened to agree would bias it.
"""

import math
import random
from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction
from functools import cached_property

import numpy as np

from ....arrays import Floats
from ....errors import StoppedError
from ....result import Estimate
from ....runtime.run import Run
from ...problem import Problem
from ..planning import Plan, Planned
from .beliefs import prospects
from .sweeping import bytes_per_state, weights

TRIALS, REPEATS = 16, 32
FEWEST_REPEATS = 4  # that a stopped estimate may rest on
TRIAL_EFFORT, MOST_EFFORT = 60_000, 700_000  # of one repeat: the size of its samples times its steps
SMALLEST_SAMPLE = 30
WANTED_ERROR = 0.01  # the standard error, as a share of the count
WILD_ERROR = 0.35  # past which the repeats say too little about their own spread


class Factor:
    """A problem whose count is a factor of the answer, and a plan for it. `place` keeps the factors' samples apart."""

    def __init__(self, problem: Problem, plan: Plan, place: int = 0) -> None:
        self.problem, self.plan, self.place = problem, plan, place
        self.trial_size = 0
        self._trials: list[Fraction] = []

    def trials(self, run: Run) -> list[Fraction]:
        if not self._trials:
            self.trial_size = self.size_for(TRIAL_EFFORT, run)
            self._trials = self.team(self.trial_size, run).map(
                lambda number: self.sample(self.trial_size, number, run), range(TRIALS)
            )
        return self._trials

    def size_for(self, effort: float, run: Run) -> int:
        schedule, _ = self.plan.sweepable()
        return max(min(int(effort / len(schedule)), run.memory // bytes_per_state(schedule)), SMALLEST_SAMPLE)

    def team(self, size: int, run: Run) -> Run:
        """A run with as many threads as there is memory for."""
        needed = size * bytes_per_state(self.plan.sweepable()[0])
        return run.child(max(min(run.threads, run.memory // needed), 1))

    def sample(self, size: int, number: int, run: Run) -> Fraction:
        """One estimate, from a sweep that keeps `size` states of each layer."""
        seed = random.Random(f"{run.seed} {number} {self.place}").getrandbits(64)
        *_, (weight, exponent) = weights(self.plan.sweepable()[0], self._prospects, size, seed, run)
        return Fraction(weight) * Fraction(2) ** exponent

    @cached_property
    def most_cycles(self) -> int:
        """A sure bound: the root of the product of the vertices' numbers of choices, as each edge has two (Shearer)."""
        ends, count = self.problem.ends, self.problem.vertex_count
        free, forced = (np.bincount(ends[self.problem.forced == kind].ravel(), minlength=count) for kind in (0, 1))
        return math.isqrt(math.prod(map(math.comb, free.tolist(), np.maximum(2 - forced, 0).tolist())))

    @cached_property
    def _prospects(self) -> Floats:
        edges = self.plan.sweepable()[0].edges
        return prospects(self.problem.ends[edges], self.problem.forced[edges], self.problem.vertex_count)


def as_factors(pieces: Sequence[Planned]) -> list[Factor]:
    return [Factor(problem, plan, place) for place, (problem, plan) in enumerate(pieces)]


def rough_estimate(known: int, factors: Sequence[Factor], run: Run) -> Estimate:
    """Of `known` times the factors' counts, from the trial alone."""
    return _summarise(known, factors, [factor.trials(run) for factor in factors])


def estimate(known: int, factors: Sequence[Factor], run: Run) -> Estimate:
    """Of `known` times the factors' counts. If it is stopped after the trial, it returns the narrowest so far."""
    rough = run.estimate = rough_estimate(known, factors, run)
    repeats: list[list[Fraction]] = [[] for _ in factors]
    with suppress(StoppedError):
        for factor, values in zip(factors, repeats, strict=True):
            _repeat(factor, values, repeats, run)
    done = min(map(len, repeats))
    close = _summarise(known, factors, repeats) if done >= FEWEST_REPEATS else rough
    return close if done == REPEATS or close.high * rough.low < rough.high * close.low else rough


def _repeat(factor: Factor, values: list[Fraction], repeats: list[list[Fraction]], run: Run) -> None:
    """Add the factor's repeats to `values`, which is one of `repeats`."""
    _, error = _mean_and_error(factor.trials(run))
    wanted = factor.trial_size * max((error / WANTED_ERROR) ** 2 * TRIALS / REPEATS * len(repeats), 1)
    size = int(min(wanted, factor.size_for(MOST_EFFORT / len(repeats), run)))

    def repeat(number: int) -> None:
        values.append(factor.sample(size, number, run))
        run.pulse.fraction = sum(map(len, repeats)) / (REPEATS * len(repeats))

    factor.team(size, run).map(repeat, range(TRIALS, TRIALS + REPEATS))


def _mean_and_error(values: list[Fraction]) -> tuple[Fraction, float]:
    """The error is the standard one, as a share of the mean. Neither depends on the order of the values."""
    mean = Fraction(sum(values), len(values))
    squares = math.fsum(float(value / mean - 1) ** 2 for value in values) if mean else math.inf
    return mean, math.sqrt(squares / (len(values) - 1) / len(values))


def _summarise(known: int, factors: Sequence[Factor], repeats: list[list[Fraction]]) -> Estimate:
    """The interval is Student's for the logarithm, or where the repeats differ wildly, from Markov's inequality up."""
    means, errors = zip(*map(_mean_and_error, repeats), strict=True)
    value, error = Fraction(known * math.prod(means)), math.hypot(*errors)
    if error > WILD_ERROR:
        low, high = value / 20, max(value, Fraction(known * math.prod(factor.most_cycles for factor in factors)))
    else:
        freedom = min(map(len, repeats)) - 1
        student = 1.96 + 2.37 / freedom + 3.2 / freedom**2
        margin = Fraction(math.exp(student * error + 1e-9))  # the last term covers rounding
        low, high = value / margin, value * margin
    return Estimate(round(value), math.floor(low), math.ceil(high))
