"""Turns a mesh into triangle strips, for either of two goals."""

from __future__ import annotations

import operator
import threading
from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

from ..arrays import Flags, Ids, frozen
from ..errors import InputError
from ..mesh.distinct import number_rows
from ..mesh.model import Mesh, with_vertices
from ..result import Status
from ..runtime.run import ProgressCallback, Run
from .indexing import strip_indices
from .links import trace
from .options import Options
from .result import StripResult
from .search import compact_strips, generosity, single_links
from .splitting import join_by_splitting


def stripify(
    mesh: Mesh,
    *,
    goal: str = "single",
    split: bool = True,
    ignore_seams: bool = False,
    forced: Iterable[Sequence[int]] = (),
    forbidden: Iterable[Sequence[int]] = (),
    cache: int | None = None,
    max_length: int | None = None,
    degenerates: bool = True,
    seed: int = 0,
    time_limit: float | None = None,
    progress: ProgressCallback | None = None,
    cancel: threading.Event | None = None,
) -> StripResult:
    """Cover a mesh with strips. The same seed gives the same strips; those of a stopped run are valid, but worse.

    >>> tetrahedron = Mesh([(0, 0, 0), (1, 0, 0), (0, 1, 0), (0, 0, 1)], [(0, 2, 1), (0, 1, 3), (1, 2, 3), (2, 0, 3)])
    >>> stripify(tetrahedron)
    <StripResult: 1 strips, 4 triangles, 0 added>

    The goal "single" is one strip for each connected part, a loop where the part is closed. Where the search finds
    none, edges are split at their midpoints; with `split=False` there are more strips instead. `forced` and `forbidden`
    are pairs of neighbouring triangles that must, or must not, follow each other, even if that takes more strips.
    An open strip that has the very first triangle of `forced` at one end starts there.

    The goal "compact" is the fewest GPU indices. It adds no triangle, and its strips stop at UV, normal and material
    seams. For either goal `ignore_seams` first gives each point one vertex, with the attributes of one of its sides.
    With `cache`, "compact" also weighs the misses in a first-in, first-out cache of that many vertices.

    Strips are cut so that none has more than `max_length` indices, and with `degenerates=False` wherever they would
    need a degenerate triangle.
    """
    if not isinstance(mesh, Mesh):
        raise InputError(f"Strips are made from a Mesh, such as read_mesh returns, not from {type(mesh).__name__}.")
    options = Options(goal, cache, max_length, degenerates)
    forced, forbidden = list(forced), list(forbidden)
    if goal != "single" and (forced or forbidden):
        raise InputError('Only the goal "single" takes forced and forbidden edges.')
    run = Run(time_limit=time_limit, cancel=cancel, seed=seed)

    def work() -> StripResult:
        surface = _without_seams(mesh) if ignore_seams else mesh
        parents = np.arange(mesh.triangle_count, dtype=np.int32)
        effort, open_sides = generosity(mesh.triangle_count), np.flatnonzero(surface.opposite < 0).astype(np.int32)
        if goal == "compact":
            opposite = _smooth_sides(surface, ignore_seams)
            triangles = _by_material(surface) if cache and not ignore_seams else surface.triangles
            order, starts = compact_strips(triangles, opposite, open_sides, options, effort, run)
            closed, stopped = np.zeros(len(starts) - 1, bool), run.stopped
        else:
            opposite, required = _constrain(surface, forced, forbidden)
            links, stopped = single_links(opposite, required, open_sides, split, effort, run), run.stopped
            if split:
                surface, links, parents = join_by_splitting(surface, opposite, links)
            order, starts, closed = trace(links)
            if forced:
                _start_at(forced[0][0], order, starts, closed)
        loops, whole = closed, starts
        order, starts = options.cut(surface.triangles, surface.welded, order, starts)
        owners = np.searchsorted(whole, starts[:-1], "right") - 1
        closed = loops[owners] & (np.diff(starts) == np.diff(whole)[owners])
        indices = strip_indices(surface.triangles, surface.welded, order, starts)
        return StripResult(
            mesh=surface,
            order=frozen(order),
            starts=frozen(starts),
            closed=frozen(closed),
            parents=frozen(parents),
            indices=frozen(indices),
            goal=goal,
            status=Status.STOPPED if stopped else Status.FOUND,
            seconds=run.seconds,
            _options=options,
        )

    return run.supervise(work, progress)


def _start_at(triangle: int, order: Ids, starts: Ids, closed: NDArray[np.bool_]) -> None:
    """Turn round the open strip, if there is one, that ends at this triangle."""
    for strip in np.flatnonzero((order[starts[1:] - 1] == triangle) & ~closed):
        own = slice(starts[strip], starts[strip + 1])
        order[own] = order[own][::-1]


def _smooth_sides(mesh: Mesh, ignore_materials: bool) -> Ids:
    """A compact strip goes on only to a neighbour that has the same two vertices in the opposite order."""
    opposite = mesh.opposite.ravel()
    tails, heads = mesh.triangles.ravel(), np.roll(mesh.triangles, -1, axis=1).ravel()
    smooth = (tails == heads[opposite]) & (heads == tails[opposite])
    if mesh.face_materials is not None and not ignore_materials:
        smooth &= np.repeat(mesh.face_materials, 3) == mesh.face_materials[opposite // 3]
    return np.where(smooth, opposite, -1)


def _by_material(mesh: Mesh) -> Ids:
    """The triangles with other vertex numbers for each material, since each is drawn with a cache of its own."""
    if mesh.face_materials is None:
        return mesh.triangles
    return number_rows(np.column_stack([mesh.triangles.ravel(), mesh.face_materials.repeat(3)]))[0].reshape(-1, 3)


def _without_seams(mesh: Mesh) -> Mesh:
    """The two sides of a two-sided face still keep their own vertices."""
    keys = [mesh.welded] if mesh._layers is None else [mesh.welded, mesh._layers.view(np.int32)]
    numbers, kept = number_rows(np.column_stack(keys))
    if len(kept) == mesh.vertex_count:
        return mesh
    notice = f"Ignored the seams: {mesh.vertex_count:,} vertices became {len(kept):,}, each with the look of one side."
    return with_vertices(mesh, kept, triangles=numbers[mesh.triangles], notices=(*mesh.notices, notice))


def _constrain(mesh: Mesh, forced: list[Sequence[int]], forbidden: list[Sequence[int]]) -> tuple[Ids, Flags]:
    """`mesh.opposite`, flat and without the forbidden edges, and a flag for each forced side."""
    opposite = mesh.opposite.ravel().copy()
    required = np.zeros(len(opposite), np.uint8)
    for pair in forbidden:
        opposite[_shared_sides(mesh, pair)] = -1
    for pair in forced:
        sides = _shared_sides(mesh, pair)[:, 0]
        if opposite[sides[0]] < 0:
            raise InputError(f"The edge between triangles {pair[0]} and {pair[1]} is both forced and forbidden.")
        required[sides] = True
        for triangle in sides // 3:
            if required[3 * triangle : 3 * triangle + 3].all():
                raise InputError(f"All three edges of triangle {triangle} are forced, but a strip crosses only two.")
    return opposite, required


def _shared_sides(mesh: Mesh, pair: Sequence[int]) -> Ids:
    """A column of two sides for each edge between two triangles."""
    try:
        one, other = sorted(map(operator.index, pair))
    except (TypeError, ValueError):
        raise InputError(f"The edge {pair!r} should be two triangle numbers.") from None
    if one < 0 or other >= mesh.triangle_count:
        raise InputError(f"The edge {pair!r} is outside the triangle numbers 0 to {mesh.triangle_count - 1}.")
    (shared,) = np.nonzero(mesh.opposite[one] // 3 == other)
    if not len(shared):
        raise InputError(f"Triangles {one} and {other} are not neighbours.")
    return np.array([3 * one + shared, mesh.opposite[one, shared]], np.int32)
