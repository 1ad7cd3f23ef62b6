"""Running tasks on a Dask cluster.

A task is done by `function(task, run)`, where the function is a module's own and the run is made on the worker. The
scheduler runs a lost worker's tasks again elsewhere, so each answer arrives exactly once. No call to Dask that can
block is made on the caller's thread, so that a stop is heard whatever the network does.
"""

import logging
import pickle
import shlex
import shutil
import sys
import time
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, CancelledError, Future, wait
from contextlib import contextmanager
from functools import cache, partial
from importlib import metadata, util
from typing import Any, NamedTuple, TypeVar

from ..errors import CubicTourError, InputError
from ..wording import counted
from .resources import default_budget
from .run import POLL_SECONDS, Run, start_thread

T = TypeVar("T")
Task = TypeVar("Task")

REQUIREMENT = "distributed>=2024.8"
CONNECT_SECONDS = 10
SILENT_SECONDS = 60  # after which a scheduler counts as lost
ROLL_CALL_SECONDS = 0.5


class ClusterError(CubicTourError):
    """The cluster failed. The answers that came before are sound."""


@contextmanager
def connect(
    address: str, run: Run, *, memory: int | None = None, look_up: Callable[[], None] | None = None
) -> Iterator["Cluster"]:
    """Yield the cluster at `address`, once it has a worker and all its workers have this version of the library.

    While waiting, `run.stage` says what for, and `look_up` is called, which by default is `run.check`. The threads of
    each worker share `memory` bytes, or else a budget that suits that worker.
    """
    try:
        from distributed import Client
    except ImportError:
        raise InputError(f"A cluster needs Dask, which is not installed. {_how_to_install()}") from None
    with _quiet_logs():
        cluster = Cluster(address, run, memory, look_up or run.check)
        try:
            cluster.open(partial(Client, address, timeout=CONNECT_SECONDS, set_as_default=False))
            yield cluster
        finally:
            cluster.close()


class Cluster:
    """Made by `connect`. `threads` is the number of the workers' threads at the last roll call."""

    def __init__(self, address: str, run: Run, memory: int | None, look_up: Callable[[], None]) -> None:
        self.threads = 0
        self._address, self._run, self._memory, self._look_up = address, run, memory, look_up
        self._client: Any = None
        self._checked: set[str] = set()
        self._roll_call: Future[int] | None = None
        self._called = 0.0
        self._stage = run.stage

    def open(self, make_client: Callable[[], Any]) -> None:
        self._say_waiting("the Dask scheduler at")
        opening = start_thread(make_client)
        try:
            while not wait([opening], POLL_SECONDS).done:
                self._look_up()
        except BaseException:
            opening.add_done_callback(lambda late: late.exception() or late.result().close())
            raise
        if error := opening.exception():
            raise InputError(f"Cannot reach a Dask scheduler at {self._address}: {error}")
        self._client = opening.result()
        while not self.threads:
            time.sleep(POLL_SECONDS)
            self._watch()

    def close(self) -> None:
        """Closing cancels the tasks. A silent scheduler is not waited for."""
        if self._client:
            wait([start_thread(self._client.close)], 2)

    def submit(self, function: Callable[[Task, Run], T], task: Task) -> Future[T]:
        """Start a task. Take its answer with `result`."""
        # As bytes that call the function when they are loaded, it passes a scheduler that lacks this library.
        call = pickle.dumps(_Call(_version(), pickle.dumps((function, task)), self._memory))
        future: Future[T] = Future()
        try:
            # Dask's own executor takes an answer for an error if its worker dies just after handing it over.
            remote = self._client.submit(pickle.loads, call, pure=False)
            remote.add_done_callback(lambda done: start_thread(done.result, future))
        except Exception:
            raise self._lost() from None
        return future

    def result(self, future: Future[T]) -> T:
        """Wait for a task's answer. Raises ClusterError, or the task's own error if that is one of ours."""
        from distributed import KilledWorker

        self._wait([future])
        try:
            return future.result()
        except (CubicTourError, MemoryError):
            raise
        except KilledWorker as error:
            deaths = f"{counted(error.allowed_failures + 1, 'worker')} of {self._address} died on the same task"
            raise ClusterError(f"{deaths}, perhaps for lack of memory. Their logs should tell.") from None
        except ImportError as error:
            raise _unfit(f"A worker of {self._address}", error) from None
        except (CancelledError, OSError):
            raise self._lost() from None
        except Exception as error:
            raise ClusterError(f"A task failed on the cluster at {self._address}: {error!r}.") from error

    def results(self, function: Callable[[Task, Run], T], tasks: Iterable[Task]) -> Iterator[tuple[Task, T]]:
        """Yield each task with its answer as they finish, taking tasks only as fast as the workers need them."""
        pending: dict[Future[T], Task] = {}

        def collect(allowed: int) -> Iterator[tuple[Task, T]]:
            while len(pending) > allowed:
                for future in sorted(self._wait(pending), key=lambda one: bool(one.exception())):
                    yield pending.pop(future), self.result(future)

        for task in tasks:
            pending[self.submit(function, task)] = task
            yield from collect(2 * self.threads)
        yield from collect(0)

    def _wait(self, futures: Iterable[Future[T]]) -> set[Future[T]]:
        while not (done := wait(futures, POLL_SECONDS, FIRST_COMPLETED).done):
            self._watch()
        return done

    def _watch(self) -> None:
        self._look_up()
        if self._client.status != "running":
            raise self._lost()
        waited = time.monotonic() - self._called
        if self._roll_call is None:
            if waited >= ROLL_CALL_SECONDS:
                self._roll_call, self._called = start_thread(self._call_roll), time.monotonic()
        elif self._roll_call.done():
            answered, self._roll_call = self._roll_call, None
            if error := answered.exception():
                raise error if isinstance(error, ClusterError) else self._lost()
            self.threads = answered.result()
            self._say_waiting("" if self.threads else "a worker to join")
        elif waited > SILENT_SECONDS:
            raise self._lost()
        elif waited > CONNECT_SECONDS:
            self._say_waiting("an answer from")

    def _call_roll(self) -> int:
        """Check the workers that are new, and return the number of threads."""
        threads = self._client.nthreads()
        if new := sorted(set(threads) - self._checked):
            for worker, version in self._client.run(_version, workers=new, on_error="return").items():
                if version != _version() and not isinstance(version, OSError):  # which means that it has just left
                    raise _unfit(f"The worker {worker}", version)
            self._checked.update(new)
        return sum(threads.values())

    def _say_waiting(self, what: str) -> None:
        if not self._run.stage.startswith("waiting for "):
            self._stage = self._run.stage
        self._run.stage = f"waiting for {what} {self._address}" if what else self._stage

    def _lost(self) -> ClusterError:
        return ClusterError(f"The connection to the Dask scheduler at {self._address} was lost.")


class _Call(NamedTuple):
    version: str
    work: bytes
    memory: int | None

    def __reduce__(self) -> tuple[Any, ...]:
        return _perform, tuple(self)


def _perform(version: str, work: bytes, memory: int | None) -> Any:
    """On a worker. It may have joined since the last roll call, so its version is checked again."""
    from distributed import get_worker

    worker = get_worker()
    if version != _version():
        raise _unfit(f"The worker {worker.address}", _version(), version)
    function, task = pickle.loads(work)
    budget = memory or min(default_budget(), (worker.memory_manager.memory_limit or sys.maxsize) // 3)
    cancel: Any = _Abandoned(worker.state.tasks.get(worker.get_current_task()))
    run = Run(threads=1, memory=max(budget // worker.state.nthreads, 1), cancel=cancel)
    return run.supervise(lambda: function(task, run))


class _Abandoned(NamedTuple):
    """A worker's record of a task, read as a cancel event."""

    task: Any

    def is_set(self) -> bool:
        return getattr(self.task, "state", "") == "cancelled"


@cache
def _version() -> str:
    return metadata.version("cubictour")


def _unfit(worker: str, found: object, wanted: str = "") -> ClusterError:
    wanted = wanted or _version()
    fault = f"has Cubic Tour {found}" if isinstance(found, str) else f"cannot load Cubic Tour {wanted} ({found})"
    return ClusterError(f"{worker} {fault}. Install version {wanted} on every worker, and restart them.")


def _how_to_install() -> str:
    """Dask is asked for by its own name, since this package is on no registry."""
    if getattr(sys, "frozen", False):
        return "The desktop bundle cannot take it; install Cubic Tour from its source with pip install '.[cluster]'."
    python = f'"{sys.executable}"' if sys.platform == "win32" else shlex.quote(sys.executable)
    install = f'{python} -m pip install "{REQUIREMENT}"'
    if not util.find_spec("pip"):
        with_uv = f'uv pip install --python {python} "{REQUIREMENT}"'
        install = with_uv if shutil.which("uv") else f"{python} -m ensurepip && {install}"
    return f"Install it with: {install}"


@contextmanager
def _quiet_logs() -> Iterator[None]:
    """Dask logs a traceback for each fault that is worded here."""
    loggers = [logging.getLogger(name) for name in ("distributed", "distributed.client")]
    levels = [logger.level for logger in loggers]
    for logger in loggers:
        logger.setLevel(logging.CRITICAL + 1)
    try:
        yield
    finally:
        for logger, level in zip(loggers, levels, strict=True):
            logger.setLevel(level)
