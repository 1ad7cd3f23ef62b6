"""The dual simplex method of HiGHS, kept warm between solves, and a way to stop it from outside."""

from __future__ import annotations

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import highspy
import numpy as np
from numpy.typing import NDArray

from ...arrays import Floats
from ...runtime.run import POLL_SECONDS, Run, start_thread
from .constraints import Rows

DEVEX = 1
SCALED = 2  # rows keep factors of up to about this size
OPTIONS = {
    "output_flag": False,
    "threads": 1,
    "presolve": "off",
    "solver": "simplex",
    "simplex_scale_strategy": 0,
    "simplex_dual_edge_weight_strategy": DEVEX,
}
Status = highspy.HighsModelStatus


@dataclass
class Meter:
    """The work that one thread has done, in about seconds."""

    work: float = 0.0


class Simplex:
    """Minimises over columns between 0 and 1. Nothing that it returns is trusted."""

    def __init__(self, costs: Floats, brake: Brake, meter: Meter) -> None:
        self._highs = highspy.Highs()
        for name, value in OPTIONS.items():
            self._highs.setOptionValue(name, value)
        self._highs.addVars(len(costs), np.zeros(len(costs)), np.ones(len(costs)))
        self._highs.changeColsCost(len(costs), np.arange(len(costs), dtype=np.int32), costs)
        self._state = np.full(len(costs), -1, np.int8)
        self._scales = np.zeros(0)
        self._brake, self._meter = brake, meter

    def add_rows(self, rows: Rows) -> None:
        """HiGHS sees rows with large factors scaled down, or it would take their violations for the worst."""
        lower, upper, starts, edges, factors = rows.as_arrays()
        lengths = np.diff(starts, append=len(edges))
        largest = np.ones(len(lower))
        largest[lengths > 0] = np.maximum.reduceat(np.abs(factors), starts[lengths > 0]) if len(edges) else 1
        scales = 2.0 ** -np.floor(np.log2(np.maximum(largest / SCALED, 1)))
        self._scales = np.concatenate([self._scales, scales])
        factors *= np.repeat(scales, lengths)
        self._highs.addRows(len(lower), lower * scales, upper * scales, len(edges), starts, edges, factors)

    def delete_rows(self, numbers: NDArray[np.intp]) -> None:
        self._highs.deleteRows(len(numbers), numbers.astype(np.int32))
        self._scales = np.delete(self._scales, numbers)

    def _set_state(self, state: NDArray[np.int8]) -> None:
        changed = np.flatnonzero(state != self._state).astype(np.int32)
        if len(changed):
            values = self._state[changed] = state[changed]
            self._highs.changeColsBounds(len(changed), changed, (values > 0).astype(float), (values != 0).astype(float))

    def solve(self, state: NDArray[np.int8], most_iterations: int, cutoff: float) -> Any:
        """Returns a Status. The solve may end early once its objective passes `cutoff`."""
        self._set_state(state)
        self._highs.setOptionValue("simplex_iteration_limit", most_iterations)
        self._highs.setOptionValue("objective_bound", cutoff)
        with self._brake.holding(self._highs):
            self._check(self._highs.run())
        iterations = max(self._highs.getInfoValue("simplex_iteration_count")[1], 0)
        self._meter.work += 5e-4 + 4e-9 * (min(iterations, 1000 + iterations // 8) + 100) * self._highs.getNumNz()
        return self._highs.getModelStatus()

    def _check(self, status: Any) -> None:
        """HiGHS catches its own failures to allocate, and is then unsafe to use. Other errors only spoil one solve."""
        if status == highspy.HighsStatus.kError and self._highs.getModelStatus() == Status.kMemoryLimit:
            raise MemoryError

    def objective(self) -> float:
        return float(self._highs.getObjectiveValue())

    def solution(self) -> tuple[Floats, Floats] | None:
        """The values of the columns and the duals of the rows."""
        solution = self._highs.getSolution()
        if not (solution.value_valid and solution.dual_valid):
            return None
        return np.array(solution.col_value, float), np.array(solution.row_dual, float) * self._scales

    def ray(self) -> Floats | None:
        """Multipliers of the rows that show them to be infeasible."""
        with self._brake.holding(self._highs):
            status, exists, ray = self._highs.getDualRay()
        self._check(status)
        return np.array(ray, float) * self._scales if exists else None

    def basis(self) -> Any:
        return self._highs.getBasis()

    def restore(self, basis: Any) -> None:
        self._highs.setBasis(basis)

    def forget_basis(self) -> None:
        self._highs.clearSolver()


class Brake:
    """Ends running solves when the run stops, by setting their time limit to zero from a thread of its own.

    HiGHS reads that limit at every iteration. Its callback would do too, but takes the GIL each time.
    """

    def __init__(self, run: Run) -> None:
        self._run = run
        self._running: set[Any] = set()
        self._released = threading.Event()

    def __enter__(self) -> Brake:
        released = self._released = threading.Event()
        start_thread(lambda: self._watch(released))
        return self

    def __exit__(self, *_: object) -> None:
        self._released.set()

    @contextmanager
    def holding(self, highs: Any) -> Iterator[None]:
        self._run.check()
        self._running.add(highs)
        try:
            yield
        finally:
            self._running.discard(highs)
        self._run.check()

    def _watch(self, released: threading.Event) -> None:
        while not released.wait(POLL_SECONDS):
            if self._run.stopped:
                for highs in self._running.copy():
                    highs.setOptionValue("time_limit", 0.0)
