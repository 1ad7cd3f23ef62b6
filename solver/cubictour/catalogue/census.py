"""The census itself: stream the input, hand out tasks, and sum their answers in order."""

import os
import time
from collections import deque
from collections.abc import Callable, Collection, Iterable
from concurrent.futures import Future, wait
from contextlib import ExitStack
from threading import Event

import numpy as np

from ..errors import StoppedError
from ..formats.graphs.generated.graph6 import line_of
from ..formats.graphs.reading import check_exists
from ..formats.graphs.writing import line_codec, output
from ..formats.source import Source
from ..result import Progress, Status
from ..runtime.run import POLL_SECONDS, REPORT_SECONDS, ProgressCallback, Run
from .batches import Piece, bundles
from .counting import Figures
from .totals import CensusRow, Tally
from .workers import Workers, cluster_workers, local_workers


def take_census(
    sources: Source | Iterable[Source],
    *,
    non_hamiltonian: Source | None = None,
    scheduler: str | None = None,
    time_limit: float | None = None,
    threads: int | None = None,
    progress: ProgressCallback | None = None,
    cancel: Event | None = None,
) -> tuple[CensusRow, ...]:
    """Count the Hamiltonian cycles of every graph in the sources, and return a row for each order, ascending.

    `non_hamiltonian` is a ".g6" or ".s6" file to write for the graphs without a cycle. `scheduler` is the address of
    a Dask cluster to use instead of threads. Progress has the graphs done so far as its `count`. A stopped census
    returns rows marked "stopped", or raises StoppedError if it has none.

    >>> [(row.vertices, row.total_cycles) for row in take_census(["example:petersen", "example:cube"])]
    [(8, 6), (10, 0)]
    """
    sources = [sources] if isinstance(sources, str | os.PathLike) else sources
    for source in sources if isinstance(sources, Collection) else ():
        check_exists(source)
    run = Run(time_limit=time_limit, cancel=cancel, threads=threads)
    census = _Census(run, progress)
    status = Status.COUNTED
    with ExitStack() as stack:
        if non_hamiltonian is not None:
            census.sparse = line_codec(non_hamiltonian).name == "sparse6"
            census.write = stack.enter_context(output(non_hamiltonian)).write
        workers = stack.enter_context(cluster_workers(scheduler) if scheduler else local_workers(run))
        try:
            census.take(sources, workers)
        except StoppedError:
            if not census.tallies:
                raise
            status = Status.STOPPED
    return tuple(tally.row(status) for _, tally in sorted(census.tallies.items()))


class _Census:
    """Runs on the caller's thread, so that Ctrl+C also ends a wait for input."""

    def __init__(self, run: Run, progress: ProgressCallback | None) -> None:
        self.tallies: dict[int, Tally] = {}
        self.write: Callable[[bytes], object] | None = None
        self.sparse = False
        self._run = run
        self._progress = progress
        self._done = 0
        self._reported = time.perf_counter()
        self._pending: deque[tuple[list[Piece], Future[list[Figures]]]] = deque()

    def take(self, sources: Iterable[Source], workers: Workers) -> None:
        def while_waiting() -> None:
            self._collect(len(self._pending))
            self._look_up()

        for bundle in bundles(sources, workers.effort, self._run.threads, while_waiting):
            self._look_up()
            if bundle:
                self._pending.append((bundle, workers.submit([piece.task for piece in bundle])))
                self._collect(workers.window())
        self._collect(0)

    def _collect(self, allowed: int) -> None:
        """Sum the answers that are ready, and wait for more until no more than `allowed` are pending."""
        while self._pending and (len(self._pending) > allowed or self._pending[0][1].done()):
            bundle, future = self._pending.popleft()
            while not future.done() and not wait([future], POLL_SECONDS).done:
                self._look_up()
            for piece, figures in zip(bundle, future.result(), strict=True):
                self._add(piece, figures)

    def _add(self, piece: Piece, figures: Figures) -> None:
        for order in set(piece.packed.orders.tolist()):
            self.tallies.setdefault(order, Tally(order)).add(piece, figures)
        self._done += len(piece.packed.orders)
        if self.write:
            barren = (np.flatnonzero(figures[0] == 0) + piece.start).tolist()
            self.write(b"".join(line_of(piece.records, index, sparse=self.sparse) + b"\n" for index in barren))

    def _look_up(self) -> None:
        self._run.poll()
        self._run.check()
        if self._progress and time.perf_counter() - self._reported >= REPORT_SECONDS:
            self._reported = time.perf_counter()
            self._progress(Progress(stage="census", seconds=self._run.seconds, count=self._done))
