"""Strips on a vertex buffer that must not change: indices in, indices out."""

import threading
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..arrays import Ids
from ..errors import InputError
from ..mesh.distinct import number_rows
from ..runtime.run import Run
from .indexing import strip_indices
from .layouts import stitch, unstrip
from .links import pair_by_vertices, trace
from .options import Options, check_choice
from .search import compact_strips, generosity, single_links

SPARE_TRIANGLES = 100  # Exporters call for each meshlet, so a small call gets little more work than its share.
UNWATCHED_TRIANGLES = 2_000  # Done before a thread could watch for a time limit or Ctrl+C.


def stripify_indices(
    triangles: ArrayLike,
    *,
    goal: str = "compact",
    layout: str = "restart",
    cache: int | None = None,
    max_length: int | None = None,
    degenerates: bool = True,
    seed: int = 0,
    time_limit: float | None = None,
    cancel: threading.Event | None = None,
) -> NDArray[Any]:
    """Strips for the triangles of your own vertex buffer, given as rows of three indices or as a flat list.

    >>> stripify_indices([(10, 11, 12), (12, 11, 13), (20, 21, 22)]).tolist()
    [10, 11, 12, 13, -1, 20, 21, 22]

    No vertex is welded, renumbered or added. Each triangle keeps its winding; those with a repeated index, which draw
    nothing, are left out. The result has the integer type of the input. `layout` is "restart", "stitched" or "list".
    A restart is -1 in a signed type and the largest value in an unsigned one, which is widened if a vertex has that
    number. The other options are those of `stripify`.
    """
    options = Options(goal, cache, max_length, degenerates)
    check_choice("layout", layout, ("restart", "stitched", "list"))
    if layout == "stitched" and options.limited:
        raise InputError("Stitching makes one long strip with degenerate triangles; use restarts with these limits.")
    given = _checked(triangles)
    run = Run(time_limit=time_limit, cancel=cancel, seed=seed, threads=1, memory=1)

    def work() -> NDArray[Any]:
        corners, vertices = renumbered(given)
        indices = buffer_strips(corners, options, generosity(len(corners), SPARE_TRIANGLES), run)
        if layout != "restart":
            return vertices[stitch(indices) if layout == "stitched" else unstrip(indices)]
        return _with_restart(vertices)[indices]

    return work() if len(given) <= UNWATCHED_TRIANGLES else run.supervise(work)


def renumbered(triangles: NDArray[Any]) -> tuple[Ids, NDArray[Any]]:
    """The triangles that draw something, on vertices numbered from 0 with no gaps; and the old number of each."""
    corners = triangles[is_drawn(triangles)].ravel()
    numbers, firsts = number_rows(corners.astype(np.int64)[:, None])
    return numbers.reshape(-1, 3), corners[firsts]


def is_drawn(triangles: NDArray[Any]) -> NDArray[np.bool_]:
    first, second, third = triangles.T
    drawn: NDArray[np.bool_] = (first != second) & (second != third) & (third != first)
    return drawn


def buffer_order(triangles: Ids, options: Options, effort: float, run: Run) -> tuple[Ids, Ids]:
    """The order and the starts of strips on triangles such as `renumbered` gives."""
    if not len(triangles):
        return np.empty(0, np.int32), np.zeros(1, np.int32)
    opposite = pair_by_vertices(triangles)
    open_sides = np.flatnonzero(opposite < 0).astype(np.int32)
    if options.goal == "compact":
        return compact_strips(triangles, opposite, open_sides, options, effort, run)
    return trace(single_links(opposite, np.zeros(len(opposite), np.uint8), open_sides, False, effort, run))[:2]


def buffer_strips(triangles: Ids, options: Options, effort: float, run: Run) -> Ids:
    """The same strips as indices, within the limits."""
    points = np.arange(triangles.max(initial=-1) + 1, dtype=np.int32)
    order, starts = buffer_order(triangles, options, effort, run)
    return strip_indices(triangles, points, *options.cut(triangles, points, order, starts))


def _checked(triangles: ArrayLike) -> NDArray[Any]:
    shape = "The triangles must be whole numbers, in rows of three or in a flat list of three for each."
    try:
        given = np.asarray(triangles)
    except ValueError:
        raise InputError(shape) from None
    if given.dtype.kind not in "iu" and not given.size:
        given = given.astype(np.int32)
    if given.dtype.kind not in "iu" or given.size % 3 or given.ndim == 0 or given.shape[1:] not in ((), (3,)):
        raise InputError(shape)
    if not 0 <= given.min(initial=0) <= given.max(initial=0) < 2**63:
        raise InputError(f"Vertex index {given.min() if given.min() < 0 else given.max()} is out of range.")
    return given.reshape(-1, 3)


def _with_restart(vertices: NDArray[Any]) -> NDArray[Any]:
    """With the restart index last, where -1 finds it."""
    if vertices.dtype.kind == "u" and vertices.max(initial=0) == np.iinfo(vertices.dtype).max:
        vertices = vertices.astype(f"u{2 * vertices.itemsize}")
    return np.concatenate([vertices, np.array([-1]).astype(vertices.dtype)])
