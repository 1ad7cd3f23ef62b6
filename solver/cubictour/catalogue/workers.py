"""Where the tasks of a census run: on this machine's threads, or on a Dask cluster."""

from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from functools import partial
from typing import NamedTuple

from ..errors import CubicTourError, InputError
from ..runtime.run import Run
from .counting import Figures, Task, perform

CONNECT_SECONDS = 10
LOCAL_EFFORT, CLUSTER_EFFORT = 15_000, 250_000


class Workers(NamedTuple):
    """`effort` is worth sending at once, and `window()` bundles may be under way."""

    submit: Callable[[list[Task]], Future[list[Figures]]]
    effort: float
    window: Callable[[], int]


@contextmanager
def local_workers(run: Run) -> Iterator[Workers]:
    with ThreadPoolExecutor(run.threads, "cubictour") as pool:
        try:
            yield Workers(lambda tasks: pool.submit(perform, tasks, run), LOCAL_EFFORT, lambda: 4 * run.threads)
        finally:
            run.stop()


@contextmanager
def cluster_workers(address: str) -> Iterator[Workers]:
    """The scheduler runs a lost worker's tasks again elsewhere, so each answer arrives exactly once."""
    try:
        from distributed import Client
    except ImportError:
        raise InputError("A cluster needs the optional extra: pip install 'cubictour[cluster]'.") from None
    try:
        client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TimeoutError) as error:
        raise InputError(f"Cannot reach a Dask scheduler at {address}: {error}") from None

    def window() -> int:
        return 4 * max(sum(client.nthreads().values()), 4)

    with client:
        try:
            yield Workers(partial(client.get_executor(pure=False).submit, perform), CLUSTER_EFFORT, window)
        except (CubicTourError, MemoryError):
            raise
        except Exception as error:
            raise CubicTourError(f"The cluster at {address} failed: {error!r}.") from error
