"""Random access to a file of many graphs."""

from collections.abc import Iterator
from threading import Event

import numpy as np

from ..arrays import Costs
from ..formats.graphs.reading import read_records
from ..formats.graphs.records import Records
from ..formats.source import Source, naming
from ..graph import Graph
from ..runtime.run import Run


class Catalogue:
    """The graphs of anything that `read_graph` takes, by index.

    Opening only finds where each graph starts, so a fault in one graph is raised when that graph is asked for.

    >>> catalogue = Catalogue("example:cube")
    >>> len(catalogue), catalogue[0].edge_count, catalogue.quick_counts(0, 1).tolist()
    (1, 12, [[8, 12, 6]])
    """

    def __init__(self, source: Source) -> None:
        self._source = source
        self._records = next(read_records(source, whole=True), Records.of())

    def __len__(self) -> int:
        return self._records.size

    def __getitem__(self, index: int) -> Graph:
        """Indices count from 0, or from the end if negative."""
        if not -len(self) <= index < len(self):
            raise IndexError(f"There is no graph {index} among {len(self):,}.")
        with naming(self._source):
            return self._records.graph(index % len(self))

    def __iter__(self) -> Iterator[Graph]:
        return map(self.__getitem__, range(len(self)))

    def quick_counts(self, start: int, stop: int, *, cancel: Event | None = None) -> Costs:
        """A row for each graph of the range: its vertices, its edges and its Hamiltonian cycles.

        The count is -1 for a graph that would take long, or has forced or forbidden edges; ask `count_cycles`.
        """
        from .counting import count_small

        start, stop, _ = slice(start, stop).indices(len(self))
        with naming(self._source):
            packed, graphs = self._records.pack(start, max(start, stop))
        run = Run(cancel=cancel)
        table = np.column_stack([packed.orders, packed.sizes, run.supervise(lambda: count_small(packed, run))[0]])
        table[[index for index, graph in enumerate(graphs) if graph.states.any()], 2] = -1
        return table
