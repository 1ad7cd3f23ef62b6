"""Random access to a file of many graphs."""

from collections.abc import Iterator
from contextlib import AbstractContextManager, nullcontext
from threading import Event
from typing import Any

import numpy as np

from ..arrays import Costs, Floats
from ..formats.graphs.reading import parse_records, read_records
from ..formats.graphs.records import Packed, Records
from ..formats.source import Source, naming
from ..graph import Graph
from ..runtime.run import Run


class Catalogue:
    """The graphs of anything that `read_graph` takes, with its keywords, by index.

    Opening only finds where each graph starts, so a fault in one graph is raised when that graph is asked for.

    >>> catalogue = Catalogue("example:cube")
    >>> len(catalogue), catalogue[0].edge_count, catalogue.quick_counts(0, 1).tolist()
    (1, 12, [[8, 12, 6]])
    """

    def __init__(self, source: Source, **reading: Any) -> None:
        self._source: Source | None = source
        self._records = next(read_records(source, whole=True, **reading), Records.of())

    @classmethod
    def from_text(cls, text: str, **reading: Any) -> "Catalogue":
        r"""The graphs of any text that `parse_graph` takes, however many.

        >>> len(Catalogue.from_text("C~\nEFz_\n"))
        2
        """
        catalogue = cls.__new__(cls)
        catalogue._source, catalogue._records = None, parse_records(text, **reading)
        return catalogue

    def __len__(self) -> int:
        return self._records.size

    def __getitem__(self, index: int) -> Graph:
        """Indices count from 0, or from the end if negative."""
        if not -len(self) <= index < len(self):
            raise IndexError(f"There is no graph {index} among {len(self):,}.")
        with self._naming():
            return self._records.graph(index % len(self))

    def __iter__(self) -> Iterator[Graph]:
        return map(self.__getitem__, range(len(self)))

    def quick_counts(self, start: int, stop: int, *, cancel: Event | None = None) -> Costs:
        """A row for each graph of the range: its vertices, its edges and its Hamiltonian cycles.

        The count is -1 for a graph that would take long, or has arcs or edge states; ask `count_cycles`.
        """
        packed, graphs = self._pack(start, stop)
        counts = self._column("cycles", packed, graphs, cancel)
        return np.column_stack([packed.orders, packed.sizes, np.nan_to_num(counts, nan=-1).astype(np.int64)])

    def quick_values(self, name: str, start: int, stop: int, *, cancel: Event | None = None) -> Floats:
        """One of `PROPERTIES` for each graph of the range, with 1 and 0 for yes and no.

        It is NaN where it would take long, or a float cannot hold it exactly; ask `graph_properties`.
        """
        from ..properties.table import check_name

        return self._column(check_name(name), *self._pack(start, stop), cancel)

    def _pack(self, start: int, stop: int) -> tuple[Packed, list[Graph]]:
        start, stop, _ = slice(start, stop).indices(len(self))
        with self._naming():
            return self._records.pack(start, max(start, stop))

    @staticmethod
    def _column(name: str, packed: Packed, graphs: list[Graph], cancel: Event | None) -> Floats:
        from .columns import quick_column

        run = Run(cancel=cancel)
        return run.supervise(lambda: quick_column(name, packed, graphs, run))

    def _naming(self) -> AbstractContextManager[None]:
        return nullcontext() if self._source is None else naming(self._source)
