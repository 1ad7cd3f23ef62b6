"""Carries all states from the first step to the last, within the budget of memory.

The steps are taken in phases. Before a phase the states are sorted into buckets that stay apart during it, and each
thread takes a run of buckets, as in Jensen's parallel enumeration of polygons (2003). Neither the buckets nor the order
within them depend on the number of threads, so no result does.
"""

import sys
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ...arrays import Costs
from ...errors import MethodError
from ...runtime.run import Run
from .budget import check_memory, over_budget
from .diagram import MOST_NODES
from .forecast import Forecast
from .lane import Lane, Mode, Outcome
from .schedule import Schedule
from .states import Rows

Words = NDArray[np.uint64]
Bounds = NDArray[np.int64]

PHASE_EDGES = 32  # the choices of one phase fill the low half of a trail
BUCKET_BYTES = 1 << 17
BUCKET_STATES = 64  # at the least
LANE_STATES = 5_000  # fewer are not worth a thread
TRIAL_STATES = 3_000_000  # for a sweep that is expected to pass the budget, in case the forecast is far out
KEPT_BYTES = {Mode.COUNT: 0, Mode.CHEAPEST: 2, Mode.RECORD: 56}  # until the answer, for each state made


@dataclass(frozen=True, eq=False)
class Swept:
    """The final state's value, and what was recorded on the way.

    For CHEAPEST, `records[i]` has the trails of the states before the phase that begins at step `phases[i]`.
    For RECORD, the records are the arcs.
    """

    schedule: Schedule
    value: Words
    phases: list[int]
    records: list[Words]


class Sweep:
    """One pass over a schedule. `costs` are in the schedule's order of edges."""

    def __init__(
        self, schedule: Schedule, forecast: Forecast, costs: Costs, mode: Mode, run: Run, state_limit: int | None
    ) -> None:
        self.schedule, self.layers, self.costs, self.mode, self.run = schedule, forecast.layers, costs, mode, run
        self.asked_limit = sys.maxsize if state_limit is None else state_limit
        self.state_limit = min(self.asked_limit, MOST_NODES if mode == Mode.RECORD else sys.maxsize)
        if state_limit is None and forecast.memory + KEPT_BYTES[mode] * forecast.states > 2 * run.memory:
            self.state_limit = TRIAL_STATES
        self.states = self.size = 1  # made so far, and in the present layer
        self.stride = schedule.words + (2 if mode == Mode.CHEAPEST else 1)
        self.source = Rows()
        self.lanes = [Lane(schedule, costs, mode, run.pulse)]
        self.busy = self.lanes[:]  # between phases, their outputs are the layer
        self.phases: list[int] = []
        self.records: list[Words] = []
        self.recorded_bytes = 0

    def complete(self) -> Swept | None:
        """Take all the steps. None if no cycle comes through."""
        self._seed()
        done = np.cumsum(self.layers)
        first = 0
        while first < len(self.schedule) and self.size:
            self.run.pulse.fraction = done[first] / done[-1]
            self.phases.append(first)
            first = self._take_phase(first)
        self.run.pulse.fraction = 1
        if not self.size:
            return None
        (last,) = np.concatenate([lane.output.view() for lane in self.busy])
        return Swept(self.schedule, last[self.schedule.words :], self.phases, self.records)

    def _seed(self) -> None:
        """Begin with one state, whose slots are all vacant."""
        self.lanes[0].output.reshape(1, self.stride)
        (row,) = self.lanes[0].output.view()
        row[: self.schedule.words] = 2**64 - 1
        row[self.schedule.words :] = self.mode == Mode.COUNT

    def _take_phase(self, first: int) -> int:
        """Take some steps from `first`, and return the next."""
        end, idle = self.schedule.stretch(first, PHASE_EDGES, 0)
        expected = self.size * self.layers[first : end + 1].max() / self.layers[first]
        buckets = int(min(expected * self.stride * 8 / BUCKET_BYTES, self.size / BUCKET_STATES)) + 1
        if buckets > 1:
            end, idle = self.schedule.stretch(first, PHASE_EDGES, buckets.bit_length() + 2)
        shares = self._share(self._sort(idle, buckets))
        if self.mode == Mode.CHEAPEST:
            self._record(self.source.view()[:, -1])
        while self._advance(shares, first, end) == Outcome.CARRY:
            self.stride += 1 + (self.stride - self.schedule.words) // 8
        self._collect()
        return end

    def _sort(self, idle: bytes, buckets: int) -> Bounds:
        """Move the layer into `source`, bucket by bucket, and return the bounds of the buckets."""
        run, outputs = self.run, [lane.output for lane in self.busy]
        self._spare_after(self.size * self.stride * 9 - self.source.nbytes)
        self.source.reshape(self.size, self.stride)
        if buckets == len(outputs) == 1:
            self.source.view()[:] = outputs[0].view()
            return np.array([0, self.size], np.int64)
        counts = np.array(run.map(lambda rows: rows.tally(idle, buckets, run.pulse), outputs))
        run.check()
        bounds = np.concatenate([[0], counts.sum(axis=0).cumsum()])
        places = bounds[:-1] + counts.cumsum(axis=0) - counts
        run.map(lambda at: outputs[at].scatter(idle, self.source, places[at], run.pulse), range(len(outputs)))
        run.check()
        return bounds

    def _share(self, bounds: Bounds) -> list[Bounds]:
        """Choose the lanes for this phase, and return the bounds of each one's buckets."""
        count = min(self.run.threads, len(bounds) - 1, self.size // LANE_STATES + 1)
        while len(self.lanes) < count:
            self.lanes.append(Lane(self.schedule, self.costs, self.mode, self.run.pulse))
        self.busy = self.lanes[:count]
        if count == 1:
            return [bounds]
        cuts = np.searchsorted(bounds, np.arange(count + 1) * self.size // count)
        return [bounds[cuts[at] : cuts[at + 1] + 1] for at in range(count)]

    def _advance(self, shares: list[Bounds], first: int, end: int) -> Outcome:
        spare = self._spare_after(0) // len(shares)

        def advance(at: int) -> Outcome:
            lane = self.busy[at]
            lane.prepare(self.stride, self.states, self.state_limit - self.states, lane.nbytes + spare)
            return lane.advance(self.source, shares[at], first, end)

        outcomes = self.run.map(advance, range(len(shares))) if len(shares) > 1 else [advance(0)]
        self.run.check()
        if Outcome.TOO_MUCH_MEMORY in outcomes:
            raise over_budget(self.run)
        return Outcome.CARRY if Outcome.CARRY in outcomes else Outcome.DONE

    def _collect(self) -> None:
        """Add up what the lanes made."""
        if self.states + sum(lane.states for lane in self.busy) > self.state_limit:
            if self.state_limit < self.asked_limit:
                raise over_budget(self.run)
            raise MethodError(f"The frontier method would need more than {self.state_limit:,} states for this graph.")
        before = self.states
        for lane in self.busy:
            if self.mode == Mode.RECORD:
                lane.renumber(self.states - before)
                self._record(lane.arcs.view()[:, 0])
            self.states += lane.states
        self.size = sum(lane.output.size for lane in self.busy)

    def _record(self, words: Words) -> None:
        self._spare_after(words.nbytes)
        self.recorded_bytes += words.nbytes
        self.records.append(words.copy())

    def _spare_after(self, more: int) -> int:
        """The bytes left of the budget if `more` are taken. Raises MethodError if that passes it."""
        held = self.recorded_bytes + self.source.nbytes + sum(lane.nbytes for lane in self.lanes)
        return check_memory(held + more, self.run)
