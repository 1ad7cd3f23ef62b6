"""Lazy listing: from an index where the method can build one, else batch by batch from a search."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import chain, islice

import numpy as np

from ..arrays import Ids
from ..errors import MethodError, StoppedError
from ..methods.obstacles import SEARCHED
from ..methods.problem import Index
from ..result import CountResult, Cycle, Status
from ..runtime.run import ProgressCallback, Run
from .dispatch import out_of_memory, prepare
from .instance import Instance
from .ordering import partitioned, ranked

BATCH_EDGES = 1 << 17


class CycleIterator:
    """The iterator that `cycles` returns. Nothing is computed until the first cycle is asked for."""

    def __init__(
        self,
        instance: Instance,
        run: Run,
        method: str,
        progress: ProgressCallback | None,
        start: int,
        limit: int | None,
        cheapest: bool = False,
    ) -> None:
        self._listing = _Listing(instance, run, method, progress)
        self._cycles = self._listing.cycles(start, None if limit is None else start + limit, cheapest)

    def __iter__(self) -> "CycleIterator":
        return self

    def __next__(self) -> Cycle:
        try:
            return next(self._cycles)
        except MemoryError:
            raise out_of_memory() from None

    def summary(self) -> CountResult:
        """The total with status "counted" if it is known; else the cycles passed so far, as "found" or "stopped"."""
        listing = self._listing
        count = listing.passed if listing.total is None or listing.stopped else listing.total
        status = Status.STOPPED if listing.stopped else Status.FOUND if listing.total is None else Status.COUNTED
        return count_result(listing.instance, listing.run, status, count)


def count_result(instance: Instance, run: Run, status: Status, count: int) -> CountResult:
    reason = (instance.reason or SEARCHED) if status == Status.COUNTED and not count else None
    return CountResult(
        status=status, method=run.method, seconds=run.seconds, count=count, reason=reason, nodes=run.pulse.nodes
    )


class _Listing:
    def __init__(self, instance: Instance, run: Run, method: str, progress: ProgressCallback | None) -> None:
        self.instance, self.run, self.method, self.progress = instance, run, method, progress
        self.passed = 0
        self.total = 0 if instance.reason else None
        self.stopped = False

    def cycles(self, start: int, stop: int | None, cheapest: bool) -> Iterator[Cycle]:
        if self.instance.reason:
            return
        try:
            by_cost = cheapest and (self.instance.costs.any() or not self.instance.scale.exact)
            for cycle in self._by_cost(start, stop) if by_cost else self._in_any_order(start, stop):
                self.run.poll()
                self.run.check()
                self.passed += 1
                yield cycle
        except (StoppedError, KeyboardInterrupt):
            self.stopped = True
            raise

    def _in_any_order(self, start: int, stop: int | None) -> Iterator[Cycle]:
        if index := self._index():
            batches = self._indexed(index, start, stop)
        else:
            batches = self._sliced(prepare("branch-reduce", "cycles", self.instance, self.run)(), start, stop)
        return chain.from_iterable(map(self.instance.cycles, batches))

    def _by_cost(self, start: int, stop: int | None) -> Iterator[Cycle]:
        instance, run = self.instance, self.run
        if instance.scale.keeps_order and (index := self._index()):
            self.total = index.count
            if start >= index.count:
                return iter(())
            with self._unless_too_wide():
                batches = _growing(run.supervise(lambda: ranked(index, instance, run), self.progress))
                return chain.from_iterable(map(instance.cycles, self._sliced(batches, start, stop)))
        singles = (tour[np.newaxis] for tour in partitioned(instance, run, self.method))
        return chain.from_iterable(map(instance.tours, self._sliced(singles, start, stop)))

    def _index(self) -> Index | None:
        if self.method == "branch-reduce" and not self.instance.settled:
            return None
        with self._unless_too_wide():
            index: Index = self.run.supervise(prepare(self.method, "index", self.instance, self.run), self.progress)
            return index
        return None

    def _unless_too_wide(self) -> suppress:
        """Where the tables do not fit, `auto` goes on without them."""
        return suppress(*(MethodError, MemoryError) if self.method == "auto" else ())

    def _indexed(self, index: Index, start: int, stop: int | None) -> Iterator[Ids]:
        self.total, self.passed = index.count, min(start, index.count)
        stop = index.count if stop is None else min(stop, index.count)
        rows = BATCH_EDGES // self.instance.graph.vertex_count + 1
        for first in range(start, stop, rows):
            yield index.cycles(first, min(first + rows, stop))

    def _sliced(self, batches: Iterator[Ids], start: int, stop: int | None) -> Iterator[Ids]:
        while stop is None or self.passed < stop:
            self.run.check()
            batch = self.run.supervise(lambda: next(batches, None), self.progress)
            if batch is None:
                self.total = self.passed
                return
            wanted = batch[max(start - self.passed, 0) : None if stop is None else stop - self.passed]
            self.passed += min(max(start - self.passed, 0), len(batch))
            yield wanted


def _growing(cycles: Iterator[Ids]) -> Iterator[Ids]:
    """Batches that start at one cycle and double in size."""
    rows = 1
    while batch := list(islice(cycles, rows)):
        yield np.array(batch)
        rows = min(2 * rows, BATCH_EDGES // len(batch[0]) + 1)
