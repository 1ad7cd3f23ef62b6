"""Cycles and paths up to symmetry: the first of each class in the listing's order, with the size of its class."""

import math
import time
from collections import Counter
from collections.abc import Hashable, Iterator
from threading import Event
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..errors import InputError, MethodError
from ..graph import EdgeState, Graph
from ..methods.symmetry.group import find_group
from ..objects import GraphLike, as_graph
from ..result import Cycle, Progress, Status
from ..runtime.run import REPORT_SECONDS, ProgressCallback, Run
from ..solving.arguments import EdgeChoice, edge_states
from ..solving.listing import CycleIterator
from ..solving.solve import cycles

MOST_HELD = 2_000_000
_BYTES_PER_KEY = 120  # beyond its edges
_EDGES_AT_ONCE = 1 << 20


def cycle_classes(
    graph: GraphLike,
    *,
    source: Hashable = None,
    target: Hashable = None,
    weight: str | None = None,
    forced: EdgeChoice = (),
    forbidden: EdgeChoice = (),
    time_limit: float | None = None,
    memory: float | str | None = None,
    progress: ProgressCallback | None = None,
    cancel: Event | None = None,
    **listing: Any,
) -> Iterator[tuple[Cycle, int]]:
    """Iterate lazily over the Hamiltonian cycles that differ under symmetry, each with the size of its class.

    A symmetry keeps weights, states, directions and a path's fixed ends, and may exchange parallel edges. The keywords
    are those of `cycles`, but for `start` and `limit`. The classes met so far are held in memory, so MethodError ends
    the iteration once they have over 2,000,000 cycles together, or fewer if `memory` is short. Cycles that differ only
    in parallel edges count as one towards that.

    >>> import networkx
    >>> [size for _, size in cycle_classes(networkx.dodecahedral_graph())]
    [30]
    """
    if {"start", "limit"} & set(listing):
        raise InputError("A listing up to symmetry has no start or limit; use itertools.islice.")
    run = Run(time_limit=time_limit, cancel=cancel, memory=memory)
    model = as_graph(graph, weight)
    bundles = _Bundles(model, edge_states(model, forced, forbidden).tolist())
    found = cycles(
        model,
        source=source,
        target=target,
        forced=bundles.forced,
        forbidden=bundles.forbidden,
        time_limit=time_limit,
        memory=memory,
        progress=progress,
        cancel=cancel,
        **listing,
    )
    # A path is a set of edges, so without directions a symmetry may exchange its two fixed ends.
    ends = [(label == source) + (label == target) * (1 + model.directed) for label in model.labels]
    return _Classes(bundles, ends, run, progress).of(found)


class _Bundles:
    """Parallel edges of one weight and state, which are all alike. A cycle's key is the sorted bundles of its edges.

    Only the first edge of a bundle need be listed, or with two vertices the first two, so `forbidden` has the others.
    """

    def __init__(self, graph: Graph, states: list[int]) -> None:
        self.graph = graph
        self.colours = list(zip(graph.weights.tolist(), states, strict=True))
        self._numbers: dict[Hashable, int] = {}
        self.sizes: Counter[int] = Counter()
        self.forced = [edge for edge, state in enumerate(states) if state == EdgeState.FORCED]
        self.forbidden: list[int] = []
        self.of_edge = np.empty(graph.edge_count, np.min_scalar_type(graph.edge_count))
        for edge, name in enumerate(self._names(graph.ends)):
            self.of_edge[edge] = bundle = self._numbers.setdefault(name, len(self._numbers))
            self.sizes[bundle] += 1
            spare = states[edge] == EdgeState.FREE and self.sizes[bundle] > 1 + (graph.vertex_count == 2)
            if spare or states[edge] == EdgeState.FORBIDDEN:
                self.forbidden.append(edge)

    def images(self, permutation: NDArray[Any]) -> NDArray[Any]:
        """Where a permutation of the vertices takes each bundle."""
        images = np.empty(len(self._numbers), self.of_edge.dtype)
        images[self.of_edge] = [self._numbers[name] for name in self._names(permutation[self.graph.ends])]
        return images

    def ways(self, key: NDArray[Any]) -> int:
        """How many cycles have this key."""
        return math.prod(math.comb(self.sizes[bundle], used) for bundle, used in Counter(key.tolist()).items())

    def _names(self, ends: NDArray[Any]) -> Iterator[Hashable]:
        pairs = ends if self.graph.directed else np.sort(ends)
        return zip(*pairs.T.tolist(), self.colours, strict=True)


class _Classes:
    def __init__(self, bundles: _Bundles, ends: list[int], run: Run, progress: ProgressCallback | None) -> None:
        self._bundles, self._ends, self._run, self._progress = bundles, ends, run, progress
        self._held: set[bytes] = set()
        self._moves: list[NDArray[Any]] = []
        self._reported = time.perf_counter()
        key_bytes = bundles.graph.vertex_count * bundles.of_edge.itemsize
        self._most = min(MOST_HELD, run.memory // (_BYTES_PER_KEY + 2 * key_bytes))

    def of(self, listing: CycleIterator) -> Iterator[tuple[Cycle, int]]:
        self._run.stage = "symmetry"
        for passed, cycle in enumerate(listing):
            if not passed:
                self._moves = self._run.supervise(self._find_moves, self._progress)
            key = np.sort(self._bundles.of_edge[list(cycle.edges)])
            if key.tobytes() in self._held:
                self._look_up()
                continue
            yield cycle, self._hold_class(key) * self._bundles.ways(key)
            total = listing.summary()
            if total.status == Status.COUNTED and total.count == len(self._held):
                return

    def _find_moves(self) -> list[NDArray[Any]]:
        bundles, run = self._bundles, self._run
        moves = []
        for permutation in find_group(bundles.graph, run, self._ends, bundles.colours).generators:
            run.check()
            moves.append(bundles.images(permutation))
        return moves

    def _hold_class(self, key: NDArray[Any]) -> int:
        """Hold every key that the symmetries make of this one, and return their number."""
        before, waiting = len(self._held), [key.tobytes()]
        self._held.update(waiting)
        rows = max(_EDGES_AT_ONCE // max(key.size, 1), 1)
        while waiting and key.size:
            keys = np.frombuffer(b"".join(waiting[-rows:]), key.dtype).reshape(-1, key.size)
            del waiting[-rows:]
            for move in self._moves:
                images = np.sort(move[keys]).view(f"V{key.nbytes}").ravel().tolist()
                waiting += (new := set(images) - self._held)
                self._held |= new
                self._look_up()
        self._look_up()
        return len(self._held) - before

    def _look_up(self) -> None:
        self._run.poll()
        self._run.check()
        if len(self._held) > self._most:
            raise MethodError(f"A listing up to symmetry holds classes of at most {self._most:,} members in all.")
        if self._progress and time.perf_counter() - self._reported >= REPORT_SECONDS:
            self._reported = time.perf_counter()
            self._progress(Progress(stage="symmetry", seconds=self._run.seconds, count=len(self._held)))
