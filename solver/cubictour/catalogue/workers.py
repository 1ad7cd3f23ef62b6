"""Where the tasks for a catalogue run: on this machine's threads, or on a Dask cluster."""

from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from functools import partial
from threading import Lock, Semaphore
from typing import Any, NamedTuple

from ..runtime.cluster import connect
from ..runtime.run import POLL_SECONDS, Run
from .batches import Task

LOCAL_EFFORT, CLUSTER_EFFORT = 15_000, 250_000

Work = Callable[[Task, Run], Any]


class Workers(NamedTuple):
    """`effort` is worth sending at once, and `window()` bundles may be under way. `result` waits for a bundle's."""

    submit: Callable[[list[Task]], Future[list[Any]]]
    result: Callable[[Future[list[Any]]], list[Any]]
    effort: float
    window: Callable[[], int]


@contextmanager
def local_workers(work: Work, run: Run, look_up: Callable[[], None]) -> Iterator[Workers]:
    """Each thread has a share of the run's memory. A task that may use several threads waits for as many shares."""
    shares, taking = Semaphore(run.threads), Lock()

    def perform(tasks: list[Task]) -> list[Any]:
        threads = max(task.threads for task in tasks)
        with taking:
            for _ in range(threads):
                shares.acquire()
        try:
            return _perform(work, tasks, parts[threads])
        finally:
            shares.release(threads)

    def result(future: Future[list[Any]]) -> list[Any]:
        while not wait([future], POLL_SECONDS).done:
            look_up()
        return future.result()

    parts = {count: run.child(count, max(run.memory * count // run.threads, 1)) for count in range(1, run.threads + 1)}
    with ThreadPoolExecutor(run.threads, "cubictour") as pool:
        try:
            yield Workers(lambda tasks: pool.submit(perform, tasks), result, LOCAL_EFFORT, lambda: 4 * run.threads)
        finally:
            run.stop()


@contextmanager
def cluster_workers(
    work: Work, run: Run, look_up: Callable[[], None], address: str, memory: int | None
) -> Iterator[Workers]:
    with connect(address, run, memory=memory, look_up=look_up) as cluster:
        submit = partial(cluster.submit, partial(_perform, work))
        yield Workers(submit, cluster.result, CLUSTER_EFFORT, lambda: 4 * max(cluster.threads, 4))


def _perform(work: Work, tasks: list[Task], run: Run) -> list[Any]:
    run.check()
    return [work(task, run) for task in tasks]
