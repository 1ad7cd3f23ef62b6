"""One pass over some catalogues: read them a batch at a time, hand out tasks, and give the answers back in order."""

import os
import time
from collections import deque
from collections.abc import Collection, Generator, Iterable, Mapping
from concurrent.futures import Future, wait
from contextlib import AbstractContextManager
from threading import Event
from typing import Any

from ..formats.graphs.reading import check_exists, read_records
from ..formats.graphs.records import Records
from ..formats.source import Source
from ..result import Progress
from ..runtime.run import POLL_SECONDS, REPORT_SECONDS, ProgressCallback, Run, start_thread
from .batches import Efforts, Piece, pieces
from .workers import Work, Workers, cluster_workers, local_workers

Answers = Generator[tuple[Piece, Any], None, None]


class Stream:
    """Watches the clock and reports progress on the thread that takes the answers. `done` counts their graphs."""

    def __init__(
        self,
        stage: str,
        sources: Source | Iterable[Source],
        reading: Mapping[str, Any],
        scheduler: str | None,
        time_limit: float | None,
        threads: int | None,
        memory: float | str | None,
        progress: ProgressCallback | None,
        cancel: Event | None,
    ) -> None:
        self._sources = [sources] if isinstance(sources, str | os.PathLike) else sources
        for source in self._sources if isinstance(self._sources, Collection) else ():
            check_exists(source)
        self.done = 0
        self._run = Run(time_limit=time_limit, cancel=cancel, threads=threads, memory=memory)
        self._run.stage = stage
        self._worker_memory = None if memory is None else self._run.memory
        self._reading, self._scheduler, self._progress = reading, scheduler, progress
        self._reported = time.perf_counter()
        self._pending: deque[tuple[list[Piece], Future[list[Any]]]] = deque()

    def answers(self, work: Work, efforts: Efforts) -> Answers:
        """Each piece with what `work` made of its task. Raises StoppedError or ClusterError after those that came."""
        try:
            with self._workers(work) as workers:
                for source in self._sources:
                    yield from self._take(source, workers, efforts)
                yield from self._collect(workers, 0)
        finally:
            self._run.stop()

    def _workers(self, work: Work) -> AbstractContextManager[Workers]:
        if self._scheduler:
            return cluster_workers(work, self._run, self._look_up, self._scheduler, self._worker_memory)
        return local_workers(work, self._run, self._look_up)

    def _take(self, source: Source, workers: Workers, efforts: Efforts) -> Answers:
        """Batches are read on another thread, so that answers and stops get through while a pipe is silent."""
        batches = read_records(source, look_up=self._run.check, **self._reading)
        bundle: list[Piece] = []
        before, effort = 0, 0.0
        while True:
            reading: Future[Records | None] = start_thread(lambda: next(batches, None))
            while not wait([reading], POLL_SECONDS).done:
                self._look_up()
                yield from self._send(bundle, workers)
            if (records := reading.result()) is None:
                break
            for piece in pieces(source, before, records, efforts, self._run.threads):
                self._look_up()
                effort = piece.task.effort + (effort if bundle else 0)
                bundle.append(piece)
                if effort >= workers.effort:
                    yield from self._send(bundle, workers)
            before += records.size
        yield from self._send(bundle, workers)

    def _send(self, bundle: list[Piece], workers: Workers) -> Answers:
        """Hand out the bundle, if there is anything in it, and empty it."""
        if bundle:
            self._pending.append((bundle.copy(), workers.submit([piece.task for piece in bundle])))
            bundle.clear()
        return self._collect(workers, workers.window())

    def _collect(self, workers: Workers, allowed: int) -> Answers:
        """Give the answers that are ready, and wait for more until no more than `allowed` bundles are pending."""
        while self._pending and (len(self._pending) > allowed or self._pending[0][1].done()):
            bundle, future = self._pending.popleft()
            for piece, answer in zip(bundle, workers.result(future), strict=True):
                self.done += len(piece.packed.orders)
                yield piece, answer

    def _look_up(self) -> None:
        self._run.poll()
        self._run.check()
        if self._progress and time.perf_counter() - self._reported >= REPORT_SECONDS:
            self._reported = time.perf_counter()
            self._progress(Progress(stage=self._run.stage, seconds=self._run.seconds, count=self.done))
