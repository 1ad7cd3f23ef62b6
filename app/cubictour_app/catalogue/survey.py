"""What is known so far about each graph of a catalogue, and the background work that finds it out. No Qt.

One thread writes and the GUI thread reads. A row's verdict is written last, so a settled row is always complete.
"""

import math
from enum import IntEnum

import numpy as np

import cubictour as ct

from ..jobs import Job

_FIRST_STEP, _LONGEST_STEP = 32, 2048  # graphs counted in one call
_MOST_EDGES_FOR_LONG_STEPS = 80
_TIME_LIMITS = (0.25, 5.0, 60.0)  # seconds for each hard graph, round by round


class Verdict(IntEnum):
    """Whether a graph is Hamiltonian, in the order that the column sorts."""

    NO = 0
    YES = 1
    UNDECIDED = 2
    FAULTY = 3
    WAITING = 4


class Survey:
    """Arrays by graph. `cycles` is for sorting and filtering, and NaN where unknown; `count` is exact."""

    def __init__(self, catalogue: ct.Catalogue) -> None:
        self.catalogue = catalogue
        self.vertices, self.edges, self.cycles = (np.full(len(catalogue), math.nan) for _ in range(3))
        self.verdicts = np.full(len(catalogue), Verdict.WAITING, np.uint8)
        self.faults: dict[int, str] = {}
        self._large_counts: dict[int, int] = {}

    def count(self, index: int) -> int | None:
        if math.isnan(self.cycles[index]):
            return None
        return self._large_counts.get(index, int(self.cycles[index]))

    @property
    def unsettled(self) -> int:
        return int(np.isnan(self.cycles).sum()) - len(self.faults)

    def fill(self, job: Job) -> None:
        """Count the easy graphs first, then give the others more time in each round. May be resumed."""
        waiting = np.flatnonzero(self.verdicts == Verdict.WAITING)
        start, step = int(waiting[0]) if len(waiting) else len(self.verdicts), _FIRST_STEP
        while start < len(self.verdicts):
            self._count_quickly(start, min(start + step, len(self.verdicts)), job)
            job.report(min(1.0, (start + step) / len(self.verdicts)))
            small = not (self.edges[start : start + step] > _MOST_EDGES_FOR_LONG_STEPS).any()
            start, step = start + step, min(2 * step, _LONGEST_STEP) if small else _FIRST_STEP
        for seconds in _TIME_LIMITS:
            for index in np.flatnonzero(np.isnan(self.cycles) & (self.verdicts != Verdict.FAULTY)).tolist():
                self._count_slowly(index, seconds, job)
                job.report(1 - self.unsettled / len(self.verdicts))

    def _count_quickly(self, start: int, stop: int, job: Job) -> None:
        """A faulty graph fails its whole range, so halve the range until it stands alone."""
        job.check()
        try:
            vertices, edges, cycles = self.catalogue.quick_counts(start, stop, cancel=job.cancel).T
        except ct.InputError as error:
            if stop - start > 1:
                self._count_quickly(start, (start + stop) // 2, job)
                self._count_quickly((start + stop) // 2, stop, job)
            else:
                self.faults[start], self.verdicts[start] = str(error), Verdict.FAULTY
            return
        self.vertices[start:stop], self.edges[start:stop] = vertices, edges
        self.cycles[start:stop] = np.where(cycles < 0, math.nan, cycles)
        self.verdicts[start:stop] = np.where(cycles < 0, Verdict.UNDECIDED, cycles > 0)

    def _count_slowly(self, index: int, seconds: float, job: Job) -> None:
        graph = self.catalogue[index]
        if self.verdicts[index] == Verdict.UNDECIDED:
            found = ct.find_cycle(graph, time_limit=seconds, threads=1, cancel=job.cancel)
            if found.status == ct.Status.NONE:
                self._settle(index, 0)
            elif found.cycle:
                self.verdicts[index] = Verdict.YES
        if self.verdicts[index] != Verdict.NO:
            counted = ct.count_cycles(graph, time_limit=seconds, threads=1, cancel=job.cancel)
            if counted.status == ct.Status.COUNTED:
                self._settle(index, counted.count)
        job.check()

    def _settle(self, index: int, count: int) -> None:
        self._large_counts[index] = count
        self.cycles[index] = count if count < 10**300 else 1e300 * math.log10(count)
        self.verdicts[index] = Verdict.YES if count else Verdict.NO
