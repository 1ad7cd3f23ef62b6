"""The census: count the cycles of every graph, and sum up by order."""

from collections.abc import Iterable
from contextlib import ExitStack, closing
from threading import Event
from typing import Any

import numpy as np

from ..errors import StoppedError
from ..formats.graphs.generated.graph6 import line_of
from ..formats.graphs.writing import line_codec, output
from ..formats.source import Source
from ..result import Status
from ..runtime.cluster import ClusterError
from ..runtime.run import ProgressCallback
from .counting import efforts, figures_of
from .streaming import Stream
from .totals import CensusRow, Tally


def take_census(
    sources: Source | Iterable[Source],
    *,
    non_hamiltonian: Source | None = None,
    scheduler: str | None = None,
    time_limit: float | None = None,
    threads: int | None = None,
    memory: float | str | None = None,
    progress: ProgressCallback | None = None,
    cancel: Event | None = None,
    **reading: Any,
) -> tuple[CensusRow, ...]:
    """Count the Hamiltonian cycles of every graph in the sources, and return a row for each order, ascending.

    `non_hamiltonian` is a ".g6" or ".s6" file to write for the graphs without a cycle. `scheduler` is the address of
    a Dask cluster to use instead of threads. `memory` is one budget for all threads, or for each worker's. Other
    keywords are those of `read_graphs`. Progress has the graphs done so far as its `count`.

    A census that is stopped, or whose cluster fails, returns rows marked "stopped", with the failure among their
    notices. If it has no rows, it raises the error.

    >>> [(row.vertices, row.total_cycles) for row in take_census(["example:petersen", "example:cube"])]
    [(8, 6), (10, 0)]
    """
    stream = Stream("census", sources, reading, scheduler, time_limit, threads, memory, progress, cancel)
    sparse = non_hamiltonian is not None and line_codec(non_hamiltonian).name == "sparse6"
    tallies: dict[int, Tally] = {}
    status, failures = Status.COUNTED, []
    with ExitStack() as stack:
        barren = None if non_hamiltonian is None else stack.enter_context(output(non_hamiltonian))
        try:
            for piece, figures in stack.enter_context(closing(stream.answers(figures_of, efforts))):
                for order in set(piece.packed.orders.tolist()):
                    tallies.setdefault(order, Tally(order)).add(piece, figures)
                if barren:
                    indices = (np.flatnonzero(figures[0] == 0) + piece.start).tolist()
                    barren.write(b"".join(line_of(piece.records, index, sparse=sparse) + b"\n" for index in indices))
        except (StoppedError, ClusterError) as error:
            if not tallies:
                raise
            status, failures = Status.STOPPED, [str(error)] * isinstance(error, ClusterError)
    return tuple(tally.row(status, failures) for _, tally in sorted(tallies.items()))
