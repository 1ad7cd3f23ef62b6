"""Random cycles and cycles up to symmetry, each with a summary like that of `ct.cycles`."""

import random
import time
from collections.abc import Iterator
from typing import Any

import cubictour as ct


class _Listing:
    def __init__(self, graph: ct.Graph, options: dict[str, Any]) -> None:
        self._graph, self._options = graph, options
        self._started, self._status, self._count = time.perf_counter(), ct.Status.STOPPED, 0

    def summary(self) -> ct.CountResult:
        status, method, reason = self._status, self._options["method"], None
        if status == ct.Status.COUNTED and not self._count:  # a listing knows a simple reason without a search
            reason = ct.cycles(self._graph, **self._options).summary().reason
        return ct.CountResult(status=status, method=method, seconds=self._seconds, count=self._count, reason=reason)

    @property
    def _seconds(self) -> float:
        return time.perf_counter() - self._started


class Draws(_Listing):
    def __init__(self, graph: ct.Graph, wanted: int, options: dict[str, Any]) -> None:
        super().__init__(graph, {**options, "method": "frontier"})
        self._wanted, self._seeds = wanted, random.Random(self._options.pop("seed"))

    def __iter__(self) -> Iterator[ct.Cycle]:
        index, limit = ct.index_cycles(self._graph, **self._options), self._options["time_limit"]
        self._count = index.count
        for _ in range(self._wanted if index.count else 0):
            if self._options["cancel"].is_set() or (limit is not None and self._seconds > limit):
                return
            yield index.random(self._seeds.getrandbits(128))
        self._status = ct.Status.COUNTED


class Classes(_Listing):
    """`classes` is how many were met, skipped ones too, and `size` is that of the latest."""

    def __init__(self, graph: ct.Graph, start: int, limit: int | None, options: dict[str, Any]) -> None:
        if start < 0 or (limit or 0) < 0:
            raise ct.InputError("The start and the limit of a listing cannot be negative.")
        super().__init__(graph, options)
        self._start, self._stop = start, None if limit is None else start + limit
        self.classes = self.size = 0

    def __iter__(self) -> Iterator[ct.Cycle]:
        found = ct.cycle_classes(self._graph, **self._options)
        while self.classes != self._stop and (pair := next(found, None)):
            cycle, self.size = pair
            self.classes, self._count = self.classes + 1, self._count + self.size
            if self.classes > self._start:
                yield cycle
        self._status = ct.Status.FOUND if self.classes == self._stop else ct.Status.COUNTED
