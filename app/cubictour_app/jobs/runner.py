"""The one QThread runner. Work runs on a thread; every callback runs on the GUI thread.

Qt aborts the process if a running QThread is destroyed. So threads have no parent: `_threads` owns each until it has
ended, whatever happens to the runner that started it.
"""

import atexit
import os
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar

from PySide6.QtCore import QObject, QThread, QTimer, Signal, Slot
from shiboken6 import isValid

from cubictour import CubicTourError, StoppedError

T = TypeVar("T")

PROGRESS_MILLISECONDS = 50
NICENESS = 4  # of jobs, so that the GUI thread need not queue for a core while a solver fills them all
NO_MEMORY = "There was not enough memory for that. Your work is still here; closing other tabs or programs may help."


class Job:
    """What the work sees: pass `cancel` and `report` to the library as `cancel=` and `progress=`."""

    def __init__(self) -> None:
        self.cancel = threading.Event()
        self.latest: object = None

    def report(self, progress: object) -> None:
        """Publish progress. This is cheap; only the newest report is delivered."""
        self.latest = progress

    def check(self) -> None:
        """Raise StoppedError if the job was stopped."""
        if self.cancel.is_set():
            raise StoppedError


class _Thread(QThread):
    def __init__(self, work: Callable[[Job], object]) -> None:
        super().__init__()
        self.job = Job()
        self.done = False
        self.wanted = True
        self.result: object = None
        self.error: Exception | None = None
        self._work = work

    def run(self) -> None:
        try:
            _give_way()
            self.result = self._work(self.job)
        except Exception as error:
            self.error = CubicTourError(NO_MEMORY) if _lacks_memory(error) else error
        finally:
            del self._work
            self.done = True

    def abandon(self) -> None:
        self.wanted = False
        self.job.cancel.set()


def _lacks_memory(error: Exception) -> bool:
    """A thread needs memory for its stack. Such errors are replaced, as their tracebacks keep the memory in use."""
    return isinstance(error, MemoryError) or (isinstance(error, RuntimeError) and "start new thread" in str(error))


def _give_way() -> None:
    """On Linux this lowers the calling thread and those that it starts. Elsewhere it would lower the whole process."""
    if sys.platform == "linux":
        with suppress(OSError):
            os.nice(NICENESS)


_threads: set[_Thread] = set()
_busy: list["Runner"] = []


def running(within: QObject | None = None) -> list["Runner"]:
    """The runners that are at work, in the order that they began: all, or those among an object's descendants."""
    _busy[:] = filter(isValid, _busy)
    return [runner for runner in _busy if within is None or _descends(runner, within)]


def _descends(part: QObject | None, whole: QObject) -> bool:
    while part is not None and part is not whole:
        part = part.parent()
    return part is whole


def _forget_ended_threads() -> None:
    _threads.difference_update([thread for thread in _threads if thread.done and not thread.wanted and thread.wait()])


@atexit.register
def shutdown() -> None:
    """Cancel all work and wait for it to end. Nothing more is delivered."""
    for thread in _threads:
        thread.abandon()
    for thread in _threads:
        thread.wait()
    _threads.clear()
    _busy.clear()


class Runner(QObject):
    """Runs one job at a time: starting another abandons the last, so a stale result is never delivered.

    The status bar shows a job that has a `title`, and its Stop calls `on_stop`. A job that is not `stoppable` is
    finished before its tab closes, and closing over a `precious` one asks first.
    """

    busy_changed = Signal(bool)

    def __init__(self, parent: QObject | None = None, title: str = "", *, stoppable: bool = True) -> None:
        super().__init__(parent)
        self.title, self.stoppable, self.precious = title, stoppable, False
        self.on_stop: Callable[[], object] = self.stop
        self.started = 0.0
        self._thread: _Thread | None = None
        self._on_result: Callable[[Any], object] | None = None
        self._on_progress: Callable[[Any], object] | None = None
        self._on_error: Callable[[Exception], object] | None = None
        self._delivered: object = None
        self._timer = QTimer(self, interval=PROGRESS_MILLISECONDS)
        self._timer.timeout.connect(self._deliver_progress)

    @property
    def busy(self) -> bool:
        return self._thread is not None

    @property
    def fraction(self) -> float | None:
        """How much is done, if the job's latest report is that number or has it as `fraction`."""
        latest = self._thread.job.latest if self._thread else None
        return latest if isinstance(latest, float) else getattr(latest, "fraction", None)

    def start(
        self,
        work: Callable[[Job], T],
        on_result: Callable[[T], object],
        *,
        on_progress: Callable[[Any], object] | None = None,
        on_error: Callable[[Exception], object] | None = None,
    ) -> None:
        """Run `work(job)` on a thread.

        Without `on_error`, StoppedError is dropped and other errors are raised on the GUI thread, to be shown there.
        """
        previous, self._thread = self._thread, _Thread(work)
        if previous:
            previous.abandon()
        _forget_ended_threads()
        self._on_result, self._on_progress, self._on_error = on_result, on_progress, on_error
        _threads.add(self._thread)
        self._thread.finished.connect(self._deliver_result)
        self._thread.start()
        if not (self._thread.isRunning() or self._thread.done):  # the system has no thread to give
            self._thread.error, self._thread.done = CubicTourError(NO_MEMORY), True
            QTimer.singleShot(0, self, self._deliver_result)
        self.started = time.monotonic()
        if on_progress:
            self._timer.start()
        if self not in _busy:
            _busy.append(self)
        if not previous:
            self.busy_changed.emit(True)

    def finish(self) -> None:
        """Block until the job has ended, and deliver its result now."""
        if self._thread:
            self._thread.wait()
            self._deliver_result()

    @Slot()
    def stop(self) -> None:
        """Ask the job to end. What it returns, such as the best tour so far, is still delivered."""
        if self._thread:
            self._thread.job.cancel.set()

    @Slot()
    def abandon(self) -> None:
        """Ask the job to end, and deliver nothing more from it."""
        if self._thread:
            self._thread.abandon()
            self._release()

    def _release(self) -> None:
        self._thread = self._on_result = self._on_progress = self._on_error = self._delivered = None
        self._timer.stop()
        if self in _busy:
            _busy.remove(self)
        self.busy_changed.emit(False)

    @Slot()
    def _deliver_progress(self) -> None:
        if not (self._thread and self._thread.wanted and self._on_progress):
            return
        latest = self._thread.job.latest
        if latest is not None and latest is not self._delivered:
            self._delivered = latest
            self._on_progress(latest)

    @Slot()
    def _deliver_result(self) -> None:
        thread, on_result, on_error = self._thread, self._on_result, self._on_error
        if thread is None or on_result is None or not thread.done:
            return
        wanted, thread.wanted = thread.wanted, False
        _forget_ended_threads()
        self._release()
        if not wanted:
            return
        if thread.error is None:
            on_result(thread.result)
        elif on_error:
            on_error(thread.error)
        elif not isinstance(thread.error, StoppedError):
            raise thread.error
