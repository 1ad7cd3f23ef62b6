"""One piece of long work: its settings, its stop flag, and what it has reached so far.

The work runs on a thread of its own while the caller's thread watches. So kernels only poll a flag, and time limits,
cancels, progress callbacks and Ctrl+C are all handled here, in the caller's thread.
"""

from __future__ import annotations

import math
import threading
import time
from collections.abc import Callable, Iterable
from concurrent.futures import Future, wait
from contextlib import suppress
from dataclasses import dataclass
from typing import TypeVar
from weakref import WeakSet

from ..arrays import Ids
from ..errors import InputError, StoppedError
from ..result import Estimate, Progress
from .pulse import Pulse
from .resources import default_budget, is_running_out, parse_size, usable_cores

T = TypeVar("T")
Item = TypeVar("Item")
ProgressCallback = Callable[[Progress], object]

POLL_SECONDS = 0.01
REPORT_SECONDS = 0.05


@dataclass(frozen=True)
class Incumbent:
    edges: Ids
    cost: int


class Run:
    """Handed to every method. Kernels take `pulse`; Python code calls `check` between steps.

    `memory` is the budget in bytes for the tables of all the run's threads together.
    """

    def __init__(
        self,
        *,
        time_limit: float | None = None,
        cancel: threading.Event | None = None,
        threads: int | None = None,
        seed: int = 0,
        memory: float | str | None = None,
    ) -> None:
        if time_limit is not None and not time_limit >= 0:
            raise InputError(f"The time limit is {time_limit}; it must be zero or more seconds.")
        if threads is not None and threads < 1:
            raise InputError(f"The number of threads is {threads}; it must be at least 1.")
        self.pulse = Pulse()
        self.threads = min(threads or usable_cores(), 256)
        self.memory = default_budget() if memory is None else parse_size(memory)
        self.seed = seed % 2**63
        self.time_limit = time_limit
        self.method = "inspection"
        self.stage = ""
        self.count: int | None = None
        self.estimate: Estimate | None = None
        self.seconds_left: float | None = None
        self.best: Incumbent | None = None
        self.bound: int | None = None
        self.floor = -1  # the run stops at a tour that costs no more
        self.ceiling: float = math.inf  # and once no tour can cost less
        self._cancel = cancel
        self._started = self._reported = time.perf_counter()
        self._parent: Run | None = None  # keeps the chain of stops whole while a descendant lives
        self._children: WeakSet[Run] = WeakSet()
        self._lock = threading.Lock()

    @property
    def seconds(self) -> float:
        return time.perf_counter() - self._started

    @property
    def stopped(self) -> bool:
        return self.pulse.is_stopped()

    def check(self) -> None:
        """Raise StoppedError if the run was stopped."""
        if self.stopped:
            raise StoppedError

    def stop(self) -> None:
        self.pulse.stop()
        with self._lock:
            children = tuple(self._children)
        for child in children:
            child.stop()

    def offer(self, edges: Ids, cost: int) -> None:
        """Keep a tour if it is the cheapest so far. `edges` must not change afterwards."""
        with self._lock:
            if self.best is None or cost < self.best.cost:
                self.best = Incumbent(edges, cost)
        if cost <= self.floor:
            self.stop()

    def raise_bound(self, bound: int) -> None:
        """Record that no tour costs less than `bound`."""
        with self._lock:
            self.bound = bound if self.bound is None else max(self.bound, bound)
        if bound >= self.ceiling:
            self.stop()

    def child(self, threads: int | None = None, memory: int | None = None) -> Run:
        """A fresh run that stops when this one does, and can be stopped alone."""
        child = Run(threads=threads or self.threads, seed=self.seed, memory=max(memory or self.memory, 1))
        child._parent = self
        with self._lock:
            self._children.add(child)
        if self.stopped:
            child.stop()
        return child

    def map(self, work: Callable[[Item], T], items: Iterable[Item]) -> list[T]:
        """Apply `work` to the items on up to `threads` threads, and return the results in order."""
        jobs = list(items)
        results: dict[int, T] = {}
        waiting = iter(range(len(jobs)))
        failed = threading.Event()

        def drain() -> None:
            try:
                while not failed.is_set() and (index := next(waiting, None)) is not None:
                    results[index] = work(jobs[index])
            except BaseException:
                failed.set()
                raise

        others = []
        with suppress(MemoryError):  # fewer threads give the same results
            for _ in range(min(self.threads, len(jobs)) - 1):
                others.append(start_thread(drain))
        try:
            drain()
        finally:
            wait(others)
        for other in others:
            other.result()
        return [results[index] for index in range(len(jobs))]

    def snapshot(self) -> Progress:
        fraction = self.pulse.fraction
        known = min(fraction, 1.0) if fraction >= 0 else None
        return Progress(
            stage=self.stage or self.method,
            seconds=self.seconds,
            fraction=known,
            count=self.count,
            estimate=self.estimate,
            seconds_left=self.seconds_left,
        )

    def supervise(
        self,
        work: Callable[[], T],
        progress: ProgressCallback | None = None,
        snapshot: Callable[[], Progress] | None = None,
    ) -> T:
        """Run `work` to its end, stopping the run at the time limit or a cancel. Ctrl+C stops it and propagates.

        Raises MemoryError when memory is about to run out, since in a container no allocation fails before the kill.
        """
        self.poll()
        future = start_thread(work)
        try:
            while not wait([future], POLL_SECONDS).done:
                self.poll()
                if is_running_out():
                    raise MemoryError
                if progress and time.perf_counter() - self._reported >= REPORT_SECONDS:
                    self._reported = time.perf_counter()
                    progress((snapshot or self.snapshot)())
        except BaseException:
            self.stop()
            wait([future])
            raise
        return future.result()

    def poll(self) -> None:
        """Stop the run if its time is up or it was cancelled."""
        late = self.time_limit is not None and self.seconds >= self.time_limit
        if late or (self._cancel is not None and self._cancel.is_set()):
            self.stop()


def start_thread(work: Callable[[], T], outcome: Future[T] | None = None) -> Future[T]:
    """Start `work` on a new thread. Raises MemoryError if the system has no room for one."""
    future: Future[T] = outcome or Future()

    def deliver() -> None:
        try:
            future.set_result(work())
        except BaseException as error:
            future.set_exception(error)

    try:
        threading.Thread(target=deliver, name="cubictour", daemon=True).start()
    except RuntimeError as error:
        raise MemoryError from error
    return future
