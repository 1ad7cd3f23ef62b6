"""Selecting the graphs of a catalogue that meet some conditions."""

from collections.abc import Generator, Iterable, Iterator
from functools import partial
from itertools import repeat
from threading import Event
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..arrays import Floats
from ..errors import InputError
from ..formats.graphs.generated.graph6 import line_of
from ..formats.graphs.records import Packed, Records
from ..formats.source import Source
from ..graph import Graph
from ..properties.conditions import SIZES, Conditions
from ..properties.table import PROPERTIES
from ..runtime.run import ProgressCallback, Run
from . import counting
from .batches import SMALL_EFFORT, Piece, Task, graph_of, not_plain
from .columns import any_value, quick_values
from .streaming import Stream
from .totals import MOST_KEPT

_LOST = "Weights and edge states are left out of the selected lines, which cannot hold them."


class Selected(NamedTuple):
    """A graph that meets the conditions: the `number`-th of its source, from 0, as a line that `parse_graph` reads."""

    source: Source
    number: int
    line: str
    vertices: int
    edges: int
    notices: tuple[str, ...]


class Selection:
    """The iterator that `select_graphs` returns. `close` ends the work early.

    `notices` has the first 100 of the readers' notices so far, about the graphs that were passed over as well.
    """

    def __init__(self, stream: Stream, conditions: Conditions) -> None:
        self.notices: list[str] = []
        self._stream = stream
        self._selected = self._select(conditions)

    def __iter__(self) -> Generator[Selected, None, None]:
        return self._selected

    def __next__(self) -> Selected:
        return next(self._selected)

    @property
    def examined(self) -> int:
        return self._stream.done

    def close(self) -> None:
        self._selected.close()

    def _select(self, conditions: Conditions) -> Generator[Selected, None, None]:
        answers = self._stream.answers(partial(_meeting, conditions), partial(_efforts, conditions.names))
        try:
            for piece, kept in answers:
                for at, notices in piece.notices.items():
                    place = f"{piece.source} [{piece.number + at}]" if piece.number + at else piece.source
                    self._note(f"{place}: {notice}" for notice in notices)
                yield from self._chosen(piece, np.flatnonzero(kept))
        finally:
            answers.close()

    def _chosen(self, piece: Piece, places: NDArray[np.intp]) -> Iterator[Selected]:
        """Column by column, since a loop over the graphs would take longer than the search did."""
        line = piece.records.line or partial(self._line, piece.records)
        columns = (
            repeat(piece.source),
            (places + piece.number).tolist(),
            map(bytes.decode, map(line, (places + piece.start).tolist())),
            piece.packed.orders[places].tolist(),
            piece.packed.sizes[places].tolist(),
            map(piece.notices.get, places.tolist(), repeat(())),
        )
        return map(Selected._make, zip(*columns, strict=False))

    def _line(self, records: Records, index: int) -> bytes:
        graph = records.graph(index)
        if (graph.states.any() or (graph.weights != 1).any()) and _LOST not in self.notices:
            self.notices.append(_LOST)
        return line_of(records, index)

    def _note(self, notices: Iterable[str]) -> None:
        self.notices += list(notices)[: max(MOST_KEPT - len(self.notices), 0)]


def select_graphs(
    sources: Source | Iterable[Source],
    where: str,
    *,
    scheduler: str | None = None,
    time_limit: float | None = None,
    threads: int | None = None,
    memory: float | str | None = None,
    progress: ProgressCallback | None = None,
    cancel: Event | None = None,
    **reading: Any,
) -> Selection:
    """Iterate, in the order of the sources, over the graphs that meet the `Conditions` in the text `where`.

    The keywords are those of `take_census`. A time limit or a cancel ends the iteration with StoppedError.

    >>> [found.line for found in select_graphs(["example:tetrahedron", "example:cube"], "planar not bipartite")]
    ['C~']
    """
    conditions = Conditions(where)
    if not conditions.names:
        raise InputError("There is no condition to select by. Give some, such as: girth>=5 hypohamiltonian")
    stream = Stream("select", sources, reading, scheduler, time_limit, threads, memory, progress, cancel)
    return Selection(stream, conditions)


def _efforts(names: tuple[str, ...], packed: Packed) -> Floats:
    """About how many microseconds each graph needs. A search in a graph that is beyond the kernels stands alone."""
    effort: Floats = 0.2 + packed.sizes / 16 * len(names) + 200 * ("automorphisms" in names)
    if "cycles" in names:
        effort += counting.efforts(packed)
    elif any(PROPERTIES[name].costly for name in names if name not in SIZES):
        effort += np.minimum(packed.sizes, 2000) ** 2 / 400 + SMALL_EFFORT * (packed.orders > 256)
    return effort


def _meeting(conditions: Conditions, task: Task, run: Run) -> NDArray[np.bool_]:
    """Which graphs meet the conditions. All that the kernels can tell comes first, then what is left of each."""
    special = [task.graphs] if isinstance(task.graphs, Graph) and not_plain([task.graphs]) else []
    packed = task.graphs if isinstance(task.graphs, Packed) else Packed.of([task.graphs])
    kept = np.ones(len(packed.orders), bool)
    unknown = {}
    for name in conditions.names:
        values = quick_values(name, packed, kept & (not special or name in SIZES), run)
        unknown[name] = np.isnan(values)
        kept &= unknown[name] | conditions.holds({name: values})
    for name in conditions.names:
        for index in np.flatnonzero(kept & unknown[name]).tolist():
            value = any_value(name, special[0] if special else graph_of(packed, index), run)
            kept[index] = conditions.holds({name: np.array([value], object)})[0]
    return kept
