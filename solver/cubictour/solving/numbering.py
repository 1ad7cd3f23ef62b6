"""Cycles by number: the k-th cycle, a random one, and how many use each edge, all from the frontier tables."""

import operator
import random
from collections.abc import Hashable
from functools import partial
from threading import Event

from ..errors import InputError
from ..methods.problem import Index
from ..methods.table import load_method
from ..objects import GraphLike
from ..result import Cycle, Histogram
from ..runtime.run import ProgressCallback, Run
from .arguments import EdgeChoice, make_instance
from .dispatch import enough_memory, prepare
from .histogram import histogram
from .instance import Instance


class CycleIndex:
    """All Hamiltonian cycles or paths of a graph in a stable order, made by `index_cycles`.

    `count` takes the place of `len`, which cannot pass 2**63.
    """

    def __init__(self, instance: Instance, index: Index | None, run: Run) -> None:
        self._instance = instance
        self._index = index
        self._threads, self._memory = run.threads, run.memory

    @property
    def count(self) -> int:
        return self._index.count if self._index else 0

    def __getitem__(self, number: int) -> Cycle:
        """The cycle with this number, counting from 0, or from the end if negative."""
        number = operator.index(number)
        if self._index is None or not -self.count <= number < self.count:
            raise IndexError("There is no cycle with that number.")
        number %= self.count
        return self._instance.cycle(self._index.cycles(number, number + 1)[0])

    def random(self, seed: int | None = None) -> Cycle:
        """A uniformly random cycle."""
        if not self.count:
            raise IndexError(f"The graph has no Hamiltonian {'path' if self._instance.path else 'cycle'}.")
        return self[random.Random(seed).randrange(self.count)]

    @enough_memory()
    def edge_counts(self, *, cancel: Event | None = None) -> tuple[int, ...]:
        """How many cycles use each edge, by edge id. Raises StoppedError if cancelled."""
        counts = [0] * self._instance.graph.edge_count
        if index := self._index:
            run = Run(cancel=cancel, threads=self._threads, memory=self._memory)
            usable = run.supervise(lambda: index.edge_counts(run))
            for edge, count in zip(self._instance.edge_ids.tolist(), usable, strict=False):
                counts[edge] = count
        return tuple(counts)

    @enough_memory()
    def histogram(self, bins: int = 40, *, cancel: Event | None = None) -> Histogram:
        """The costs of all cycles, in at most `bins` bars of equal width. Raises StoppedError if cancelled."""
        if bins < 1:
            raise InputError(f"A histogram needs at least one bar, not {bins}.")
        if self._index is None or not self.count:
            return Histogram()
        run = Run(cancel=cancel, threads=self._threads, memory=self._memory)
        return run.supervise(partial(histogram, self._index, self._instance, run, bins))


@enough_memory()
def index_cycles(
    graph: GraphLike,
    *,
    path: bool = False,
    source: Hashable = None,
    target: Hashable = None,
    weight: str | None = None,
    forced: EdgeChoice = (),
    forbidden: EdgeChoice = (),
    method: str = "frontier",
    time_limit: float | None = None,
    threads: int | None = None,
    memory: float | str | None = None,
    progress: ProgressCallback | None = None,
    cancel: Event | None = None,
) -> CycleIndex:
    """Number the cycles without listing them. Raises MethodError if the graph is too wide, and StoppedError.

    With "frontier" only memory makes a graph too wide. "auto" also gives up where building would take long.

    >>> import networkx
    >>> index = index_cycles(networkx.grid_2d_graph(8, 8))
    >>> index.count, len(index[4_000_000].vertices)
    (4638576, 64)
    """
    load_method(method, "index")
    run = Run(time_limit=time_limit, cancel=cancel, threads=threads, memory=memory)
    instance = make_instance(graph, forced, forbidden, weight, path, source, target)
    index = None if instance.reason else run.supervise(prepare(method, "index", instance, run), progress)
    return CycleIndex(instance, index, run)
