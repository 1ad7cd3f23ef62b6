"""One sweep that keeps only a sample of each layer."""

import sys
from collections.abc import Iterator

import numpy as np

from ....arrays import Floats
from ....runtime.run import Run
from ..budget import LEAST_MEMORY, over_budget
from ..lane import Lane, Mode, Outcome
from ..schedule import Schedule
from .thinning import Sample

ROWS_PER_STATE = 64  # in memory, for each state of a sample


def weights(schedule: Schedule, prospects: Floats, size: int, seed: int, run: Run) -> Iterator[tuple[float, int]]:
    """After each step, an estimate of the number of partial cycles: a float, and the power of two to multiply it by."""
    sample = Sample(schedule, prospects, size, seed)
    lane = Lane(schedule, np.zeros(len(schedule.edges), np.int64), Mode.WEIGH, run.pulse)
    for step in range(len(schedule)):
        lane.prepare(schedule.words + 1, 0, sys.maxsize, max(run.memory, LEAST_MEMORY))
        outcome = lane.advance(sample.rows, np.array([0, sample.rows.size], np.int64), step, step + 1)
        run.check()
        if outcome != Outcome.DONE:
            raise over_budget(run)
        yield sample.draw_from(lane.output, step), sample.exponent


def bytes_per_state(schedule: Schedule) -> int:
    return ROWS_PER_STATE * 8 * (schedule.words + 1)
