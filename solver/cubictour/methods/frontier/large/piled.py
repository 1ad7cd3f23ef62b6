"""A counting sweep that needs no layer to fit in memory, and can pause at any time.

A thread takes a pile of one layer, sorts it into buckets, carries those through the phase, and deals the results onto
the piles of the next layer. So each state is held once. Between piles the layers are a whole account of the count.
"""

import math
import sys
import threading
from collections.abc import Callable, Iterable, Iterator
from itertools import groupby

import numpy as np

from ....arrays import Floats
from ....runtime.pulse import Pulse
from ....runtime.run import Run
from ..budget import LEAST_MEMORY, over_budget
from ..forecast import Forecast
from ..lane import Lane, Mode, Outcome
from ..schedule import Schedule
from ..states import Rows
from ..sweep import BUCKET_STATES, Bounds, Words
from .layer import Layer, sort_rows
from .piles import Pool, extend

BUCKET_BYTES = 1 << 18
SPARE_IDLE = 1
PILE_BYTES = 1 << 21  # at the least, where the budget allows
USUAL_PILES, MOST_PILES = 256, 4096
PHASE_EDGES = 64
THREAD_BYTES = 4 << 20  # a thread is not worth starting with less
WORKING_BYTES = 1 << 29  # nor can it use more


class Workshop:
    """The run's memory, divided: a working share for each thread, and the rest for a pool that holds the layers."""

    def __init__(self, run: Run) -> None:
        memory = max(run.memory, LEAST_MEMORY)
        working = max(memory // 4, min(3 * memory // 4, THREAD_BYTES))
        self.threads = max(min(run.threads, working // THREAD_BYTES), 1)
        self.share = min(working // self.threads, WORKING_BYTES)
        self.pool = _largest_pool(memory - self.threads * self.share, self.threads)


def _largest_pool(size: int, threads: int) -> Pool:
    """Memory is taken only as it is written to. Even so, the system may refuse to promise all of the budget."""
    words = min(max(size // (8 * 16 * USUAL_PILES * threads), 128), 4096)
    try:
        return Pool(min(size // (8 * words), 1 << 25), words)
    except MemoryError:
        return _largest_pool(size // 4, threads)


class PiledSweep:
    """Call `load`, and then `advance` until it has `finished`."""

    def __init__(self, schedule: Schedule, forecast: Forecast, workshop: Workshop, run: Run) -> None:
        self.schedule, self.expected, self.workshop, self.run = schedule, forecast.layers, workshop, run
        self.layers: dict[int, Layer] = {}
        self.fraction = 0.0
        self._lock = threading.Lock()
        self._done = np.cumsum(forecast.layers) / forecast.states
        self._hands = [Hand(self, number) for number in range(workshop.threads)]

    @property
    def finished(self) -> bool:
        return all(step == len(self.schedule) for step in self.layers)

    def take_count(self) -> int:
        rows = Rows()
        for layer in self.layers.values():
            rows.reshape(0, layer.stride)
            layer.take(0, rows, layer.added)
        return sum(int.from_bytes(row[self.schedule.words :].astype("<u8").tobytes(), "little") for row in rows.view())

    def first_chunks(self) -> list[tuple[int, Words]]:
        """One state, whose slots are all vacant."""
        return [(0, np.array([[2**64 - 1] * self.schedule.words + [1]], np.uint64))]

    def load(self, chunks: Iterable[tuple[int, Words]]) -> None:
        """Chunks are gathered first, since small ones would be slow to read back if they spill."""
        rows, scratch = Rows(), Rows()
        for (step, stride), alike in groupby(chunks, lambda item: (item[0], item[1].shape[1])):
            shelf = self.layer_at(step, self.expected[step], stride).shelves[0]
            rows.reshape(0, stride)
            for _, chunk in alike:
                self.run.check()
                extend(rows, chunk)
                if rows.size * stride * 8 > self.workshop.share // 8:
                    shelf.add(rows, scratch)
                    rows.reshape(0, stride)
            shelf.add(rows, scratch)

    def chunks(self) -> Iterator[tuple[int, Words]]:
        """All that is needed to go on, as rows with their steps. The later steps come first, to bound the phases."""
        for step in sorted(self.layers, reverse=True):
            yield from ((step, chunk) for chunk in self.layers[step].chunks())

    def advance(self, report: Callable[[float], bool]) -> None:
        """Go on to the end of a phase, or until the run is stopped, or `report`, given the fraction done, is true."""
        source = self.layers[min(self.layers)]
        before, after = self._done[[source.first, source.end]].tolist()

        def pause() -> bool:
            self.fraction = after - (after - before) * len(source.waiting) / source.pile_count
            return report(self.fraction) or self.run.stopped

        def work(hand: Hand) -> None:
            try:
                hand.work(source, pause)
            except BaseException:
                source.waiting.clear()
                raise

        self.run.map(work, self._hands[: len(source.waiting)])
        if not source.waiting:
            self.layers.pop(source.first).close()

    def layer_at(self, first: int, size: float, stride: int) -> Layer:
        """The layer before this step. A new one is laid out for about `size` rows."""
        with self._lock:
            if first not in self.layers:
                self.layers[first] = self._lay_out(first, size * stride * 8)
            return self.layers[first]

    def growth(self, first: int, end: int) -> Floats:
        """The forecast layers from one step to another, as multiples of the first."""
        ratios: Floats = self.expected[first : end + 1] / self.expected[first]
        return ratios

    def close(self) -> None:
        for layer in self.layers.values():
            layer.close()
        self._hands.clear()

    def _lay_out(self, first: int, size: float) -> Layer:
        end, idle, peak = first, bytes(8 * self.schedule.words), 0.0
        if first < len(self.schedule):
            end, idle, peak = self._phase(first, size)
        usual = min(peak / PILE_BYTES, USUAL_PILES)
        piles = min(math.ceil(max(usual, 24 * peak / self.workshop.share, 1)), MOST_PILES)
        return Layer(first, end, idle, piles, self.workshop.pool, self.workshop.threads)

    def _phase(self, first: int, size: float) -> tuple[int, bytes, float]:
        """The end, idle slots and peak bytes of the longest phase whose buckets stay small, from `size` bytes."""
        limit = min(step for step in (*self.layers, len(self.schedule)) if step > first)
        starts, chosen = self.schedule.starts, None
        for last in range(first + 1, limit + 1):
            edges = int(starts[last] - starts[first])
            peak = size * self.growth(first, last).max()
            buckets = int(peak / self.bucket_bytes)
            end, idle = self.schedule.stretch(first, edges, buckets and buckets.bit_length() + SPARE_IDLE)
            if chosen and (end < last or edges > PHASE_EDGES):
                break
            chosen = end, idle, peak
        assert chosen
        return chosen

    @property
    def bucket_bytes(self) -> int:
        return min(BUCKET_BYTES, self.workshop.share // 32)


class Hand:
    """One thread's work. Half of its share of memory is for the lane, and the rest for a pile and for sorting."""

    def __init__(self, sweep: PiledSweep, number: int) -> None:
        self._sweep, self._number, self._share = sweep, number, sweep.workshop.share
        self._costs = np.zeros(len(sweep.schedule.edges), np.int64)
        self._lane, self._pile, self._scratch = self._new_lane(), Rows(), Rows()
        self._stride = 0

    def work(self, source: Layer, pause: Callable[[], bool]) -> None:
        self._stride = max(self._stride, source.stride)
        growth = self._sweep.growth(source.first, source.end).max()
        while (pile := _pop(source.waiting)) is not None:
            gathered, enough = self._lane.output, self._share // (8 * 8 * self._stride) + 1
            gathered.reshape(0, self._stride)
            source.take(pile, gathered, enough)
            if size := gathered.size:
                buckets = int(min(size * self._stride * 8 * growth / self._sweep.bucket_bytes, size / BUCKET_STATES))
                bounds = sort_rows(gathered, self._pile, source.idle, buckets + 1, source.pile_count)
                del gathered  # which may go with its lane
                self._carry(bounds, source, source.end)
                if size >= enough:
                    source.waiting.append(pile)
                if pause():
                    break

    def _carry(self, bounds: Bounds, source: Layer, end: int) -> None:
        """Take these buckets of the pile up to the step `end`."""
        self._lane.prepare(self._stride, 0, sys.maxsize, 2 * self._share // 5)
        outcome = self._lane.advance(self._pile, bounds, source.first, end)
        if outcome == Outcome.CARRY:
            self._stride += 1 + (self._stride - self._sweep.schedule.words) // 8
            self._carry(bounds, source, end)
        elif outcome != Outcome.DONE:
            self._lane = self._new_lane()
            self._carry_less(np.unique(bounds), source, end)
        elif self._lane.output.size:
            size = source.added * self._sweep.growth(source.first, end)[-1]
            self._sweep.layer_at(end, size, self._stride).shelves[self._number].add(self._lane.output, self._scratch)

    def _carry_less(self, bounds: Bounds, source: Layer, end: int) -> None:
        """For what outgrew the lane: fewer buckets at a time, or else fewer steps, or else half of the bucket."""
        if len(bounds) == 2 and end > source.first + 1:
            self._carry(bounds, source, (source.first + end) // 2)
        elif bounds[-1] - bounds[0] > 1:
            bounds = bounds if len(bounds) > 2 else np.insert(bounds, 1, bounds.sum() // 2)
            self._carry(bounds[: len(bounds) // 2 + 1], source, end)
            self._carry(bounds[len(bounds) // 2 :], source, end)
        else:
            raise over_budget(self._sweep.run)

    def _new_lane(self) -> Lane:
        """It has a pulse of its own, since a pile that was taken has to be finished."""
        return Lane(self._sweep.schedule, self._costs, Mode.COUNT, Pulse())


def _pop(waiting: list[int]) -> int | None:
    try:
        return waiting.pop()
    except IndexError:
        return None
