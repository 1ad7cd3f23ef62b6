"""The immutable answer of `stripify`."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from ..arrays import Ids, frozen
from ..mesh.model import Mesh
from ..result import Status
from .indexing import cache_misses
from .options import Options

_PLAIN = Options()


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class StripResult:
    """Strips that hold each triangle of `mesh` once. Triangles that follow each other in a strip share an edge.

    Attributes, all read-only:
        mesh: the input with any splits made. Triangles keep their numbers, and added ones come last.
        order: the triangle numbers, strip after strip.
        starts: where each strip starts in `order`, and then the length of `order`.
        closed: for each strip, whether it is a loop, its last triangle leading back to its first.
        parents: for each triangle, the input triangle that it lies in.
        indices: the strips as a GPU draws them: vertex numbers, with -1 between strips. Degenerate triangles make the
            turns and cross the seams; the others are those of `order`, each with its winding.
        status: `found`, or `stopped` if the search was cut short. The strips are valid either way.
    """

    mesh: Mesh
    order: Ids
    starts: Ids
    closed: NDArray[np.bool_]
    parents: Ids
    indices: Ids
    goal: str
    status: Status
    seconds: float
    _options: Options = _PLAIN

    @property
    def strip_count(self) -> int:
        return len(self.closed)

    @property
    def added_triangles(self) -> int:
        return len(self.parents) - 1 - int(self.parents.max())

    @cached_property
    def added(self) -> NDArray[np.bool_]:
        """For each triangle, whether it is a piece of a triangle that was split."""
        return frozen((np.bincount(self.parents) > 1)[self.parents])

    @property
    def indices_per_triangle(self) -> float:
        """Counting the restart between two strips as an index."""
        return len(self.indices) / len(self.order)

    @cached_property
    def cache_misses_per_triangle(self) -> float:
        """In a first-in, first-out cache of 16 vertices, or of the size that was asked for."""
        return cache_misses(self.indices, self.mesh.vertex_count, self._options.cache_size) / len(self.order)

    def strips(self) -> list[Ids]:
        """The triangle numbers of each strip."""
        return np.split(self.order, self.starts[1:-1])

    def __repr__(self) -> str:
        return f"<StripResult: {self.strip_count} strips, {len(self.order)} triangles, {self.added_triangles} added>"
