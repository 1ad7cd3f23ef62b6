"""Turns a mesh into triangle strips, for either of two goals.

Both choose *links*: for each triangle side, the side across it if a strip crosses there, and otherwise -1.
"""

from __future__ import annotations

import operator
import threading
from collections.abc import Iterable, Sequence

import numpy as np

from ..arrays import Flags, Ids, frozen
from ..errors import InputError
from ..mesh.model import VERTEX_ATTRIBUTES, Mesh, derived
from ..methods.patch.cover import Cover
from ..methods.patch.matching import match
from ..methods.patch.merging import merge
from ..result import Status
from ..runtime.run import ProgressCallback, Run
from .annealing import cheapest_links
from .indexing import strip_indices
from .links import open_loops, trace
from .result import StripResult
from .splitting import join_by_splitting

GOALS = ("single", "compact")
# Work for each triangle. A small mesh takes no time anyway, so it gets the work of SPARE_TRIANGLES more.
SEARCH_STEPS = 20
SWEEPS = 180
SPARE_TRIANGLES = 40_000
MOST_GENEROUS = 60
MOST_ATTEMPTS = 6


def stripify(
    mesh: Mesh,
    *,
    goal: str = "single",
    split: bool = True,
    ignore_seams: bool = False,
    forced: Iterable[Sequence[int]] = (),
    forbidden: Iterable[Sequence[int]] = (),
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

    The goal "compact" is the fewest GPU indices. It adds no triangle, and its strips stop at UV, normal and material
    seams. For either goal `ignore_seams` first gives each point one vertex, with the attributes of one of its sides.
    """
    if not isinstance(mesh, Mesh):
        raise InputError(f"Strips are made from a Mesh, such as read_mesh returns, not from {type(mesh).__name__}.")
    if goal not in GOALS:
        raise InputError(f"The goal is {goal!r}; it must be one of {', '.join(GOALS)}.")
    forced, forbidden = list(forced), list(forbidden)
    if goal != "single" and (forced or forbidden):
        raise InputError('Only the goal "single" takes forced and forbidden edges.')
    run = Run(time_limit=time_limit, cancel=cancel, seed=seed)

    def work() -> StripResult:
        surface = _without_seams(mesh) if ignore_seams else mesh
        parents = np.arange(mesh.triangle_count, dtype=np.int32)
        if goal == "compact":
            links = _compact_links(surface, ignore_seams, run)
        else:
            opposite, required = _constrain(surface, forced, forbidden)
            links = _single_links(surface, opposite, required, split, run)
        status = Status.STOPPED if run.stopped else Status.FOUND
        if goal == "single" and split:
            surface, links, parents = join_by_splitting(surface, opposite, links)
        order, starts, closed = trace(links)
        indices = strip_indices(surface.triangles, surface.welded, order, starts)
        return StripResult(
            mesh=surface,
            order=frozen(order),
            starts=frozen(starts),
            closed=frozen(closed),
            parents=frozen(parents),
            indices=frozen(indices),
            goal=goal,
            status=status,
            seconds=run.seconds,
        )

    return run.supervise(work, progress)


def _generosity(mesh: Mesh) -> float:
    return 1 + min(SPARE_TRIANGLES / mesh.triangle_count, MOST_GENEROUS)


def _single_links(mesh: Mesh, opposite: Ids, required: Flags, split: bool, run: Run) -> Ids:
    """The links of the fewest chains found. A small mesh that is left with too many is searched afresh a few times."""
    sides = np.flatnonzero(opposite > np.arange(len(opposite), dtype=np.int32)).astype(np.int32)
    ends = np.column_stack([sides, opposite[sides]]) // 3
    rim = np.zeros(mesh.triangle_count, np.uint8)
    rim[np.flatnonzero(mesh.opposite.ravel() < 0) // 3] = True
    attempts = []
    for attempt in range(max(1, min(SPARE_TRIANGLES // mesh.triangle_count // 2, MOST_ATTEMPTS))):
        run.stage = "matching"
        cover = Cover(ends, required[sides], rim, MOST_ATTEMPTS * run.seed % 2**63 + attempt, run.pulse)
        match(cover, not split, pinning=attempt % 2 == 0)
        run.stage = "merging loops"
        score = merge(cover, not split, SEARCH_STEPS * _generosity(mesh))
        attempts.append((score, attempt, sides[cover.used_edges().view(bool)]))
        if score == cover.part_count or run.stopped:
            break
    *_, crossed = min(attempts)
    links = np.full_like(opposite, -1)
    links[crossed], links[opposite[crossed]] = opposite[crossed], crossed
    return links


def _compact_links(mesh: Mesh, ignore_materials: bool, run: Run) -> Ids:
    """A strip goes on only to a neighbour that has the same two vertices in the opposite order."""
    opposite = mesh.opposite.ravel()
    tails, heads = mesh.triangles.ravel(), np.roll(mesh.triangles, -1, axis=1).ravel()
    smooth = (tails == heads[opposite]) & (heads == tails[opposite])
    if mesh.face_materials is not None and not ignore_materials:
        smooth &= np.repeat(mesh.face_materials, 3) == mesh.face_materials[opposite // 3]
    run.stage = "annealing"
    opposite, sweeps = np.where(smooth, opposite, -1), round(SWEEPS * _generosity(mesh))
    links = cheapest_links(opposite, _regular_triangles(mesh), sweeps, run.seed, run.pulse)
    open_loops(opposite, links)
    return links


def _regular_triangles(mesh: Mesh) -> Flags:
    """Those whose corners each have six triangles about them, or lie on a boundary."""
    corners = mesh.triangles.ravel()
    regular = np.bincount(corners) == 6
    regular[corners[mesh.opposite.ravel() < 0]] = True
    first, second, third = regular[mesh.triangles].view(np.uint8).T
    flags: Flags = first & second & third
    return flags


def _without_seams(mesh: Mesh) -> Mesh:
    _, kept = np.unique(mesh.welded, return_index=True)
    if len(kept) == mesh.vertex_count:
        return mesh
    present = [key for key in ("positions", "welded", *VERTEX_ATTRIBUTES) if getattr(mesh, key) is not None]
    notice = f"Ignored the seams: {mesh.vertex_count:,} vertices became {len(kept):,}, each with the look of one side."
    vertices = {key: getattr(mesh, key)[kept] for key in present}
    return derived(mesh, triangles=mesh.welded[mesh.triangles], notices=(*mesh.notices, notice), **vertices)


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
