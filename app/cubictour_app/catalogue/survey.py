"""What is known so far about each graph of a catalogue, and the background work that finds it out. No Qt.

One thread writes and the GUI thread reads. A row's verdict is written last, so a settled row is always complete.
"""

import math
from collections.abc import Sequence
from contextlib import suppress
from enum import IntEnum

import numpy as np
from numpy.typing import NDArray

import cubictour as ct

from ..jobs import Job

_FIRST_STEP, _LONGEST_STEP = 32, 2048  # graphs taken in one call
_MOST_EDGES_FOR_LONG_STEPS = 80
_TIME_LIMITS = (0.25, 5.0, 60.0)  # seconds for each hard graph, round by round

PROPERTIES = tuple(name for name in ct.PROPERTIES if name != "hamiltonian")  # which comes with the count


class Verdict(IntEnum):
    """Whether a graph is Hamiltonian, in the order that the column sorts."""

    NO = 0
    YES = 1
    UNDECIDED = 2
    FAULTY = 3
    WAITING = 4


class Survey:
    """Columns by name, with a value per graph. `column` is for sorting and filtering, and `value` is exact."""

    def __init__(self, catalogue: ct.Catalogue) -> None:
        self.catalogue = catalogue
        self.verdicts = np.full(len(catalogue), Verdict.WAITING, np.uint8)
        self.faults: dict[int, str] = {}
        self._columns: dict[str, NDArray[np.float64]] = {}
        self._reached: dict[str, int] = {}  # by the quick pass over each column
        self._exact: dict[tuple[str, int], int] = {}

    def column(self, name: str) -> NDArray[np.float64]:
        """NaN where the value is not known."""
        if name == "graph":
            return np.arange(1.0, len(self.verdicts) + 1)
        if name == "hamiltonian":
            return np.where(self.verdicts > Verdict.YES, math.nan, self.verdicts)
        if name not in self._columns:
            self._columns.setdefault(name, np.full(len(self.verdicts), math.nan))  # both threads may get here
        return self._columns[name]

    def value(self, name: str, index: int) -> int | float | None:
        """Of a size, the count or one of `PROPERTIES`. Only an infinite value is a float."""
        value = float(self.column(name)[index])
        return None if math.isnan(value) else value if math.isinf(value) else self._exact.get((name, index), int(value))

    def is_hard(self, name: str, index: int) -> bool:
        """Whether a value that is still unknown has had its first try."""
        return index < self._reached.get(name, 0) and index not in self.faults

    def unsettled(self, properties: Sequence[str]) -> int:
        """The number of graphs that lack their count or one of these."""
        lacking = np.logical_or.reduce([np.isnan(self.column(name)) for name in ("cycles", *properties)])
        return int(np.count_nonzero(lacking & (self.verdicts != Verdict.FAULTY.value)))

    def fill(self, properties: Sequence[str], job: Job) -> None:
        """Find the easy values first, then give the others more time in each round. May be resumed."""
        names, total = ("cycles", *properties), len(self.verdicts)
        reached, step = {name: self._reached.get(name, 0) for name in names}, _FIRST_STEP
        while (start := min(reached.values())) < total:
            name, stop = min(names, key=reached.__getitem__), min(start + step, total)
            self._fill_quickly(name, start, stop, job)
            self._reached[name] = reached[name] = stop
            job.report(sum(reached.values()) / len(names) / total)
            small = not (self.column("edges")[start:stop] > _MOST_EDGES_FOR_LONG_STEPS).any()
            step = min(2 * step, _LONGEST_STEP) if small else _FIRST_STEP
        for seconds in _TIME_LIMITS:
            for name in names:
                lacking = np.isnan(self.column(name)) & (self.verdicts != Verdict.FAULTY.value)
                for index in np.flatnonzero(lacking).tolist():
                    with suppress(ct.MethodError):  # too large for memory: it stays unknown
                        self._fill_slowly(name, index, seconds, job)
                    job.check()
                    job.report(1 - self.unsettled(properties) / total)

    def _fill_quickly(self, name: str, start: int, stop: int, job: Job) -> None:
        """A faulty graph fails its whole range, so halve the range until it stands alone."""
        job.check()
        try:
            if name == "cycles":
                self._count_quickly(start, stop, job)
            else:
                self.column(name)[start:stop] = self.catalogue.quick_values(name, start, stop, cancel=job.cancel)
        except ct.InputError as error:
            if stop - start > 1:
                self._fill_quickly(name, start, (start + stop) // 2, job)
                self._fill_quickly(name, (start + stop) // 2, stop, job)
            else:
                self.faults[start], self.verdicts[start] = str(error), Verdict.FAULTY

    def _count_quickly(self, start: int, stop: int, job: Job) -> None:
        vertices, edges, cycles = self.catalogue.quick_counts(start, stop, cancel=job.cancel).T
        self.column("vertices")[start:stop], self.column("edges")[start:stop] = vertices, edges
        self.column("cycles")[start:stop] = np.where(cycles < 0, math.nan, cycles)
        self.verdicts[start:stop] = np.where(cycles < 0, Verdict.UNDECIDED, cycles > 0)

    def _fill_slowly(self, name: str, index: int, seconds: float, job: Job) -> None:
        graph = self.catalogue[index]
        if name != "cycles":
            for value in ct.graph_properties(graph, name, time_limit=seconds, threads=1, cancel=job.cancel).values():
                self._settle(name, index, value)
            return
        if self.verdicts[index] == Verdict.UNDECIDED:
            found = ct.find_cycle(graph, time_limit=seconds, threads=1, cancel=job.cancel)
            if found.status == ct.Status.NONE:
                self._settle(name, index, 0)
            elif found.cycle:
                self.verdicts[index] = Verdict.YES
        if self.verdicts[index] != Verdict.NO:
            counted = ct.count_cycles(graph, time_limit=seconds, threads=1, cancel=job.cancel)
            if counted.status == ct.Status.COUNTED:
                self._settle(name, index, counted.count)

    def _settle(self, name: str, index: int, value: int | float) -> None:
        if value != math.inf:
            self._exact[name, index] = int(value)
        self.column(name)[index] = value if value < 10**300 else 1e300 * math.log10(value)
        if name == "cycles":
            self.verdicts[index] = Verdict.YES if value else Verdict.NO
