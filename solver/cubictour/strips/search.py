"""The search of each goal, on plain arrays.

Both choose *links*: for each triangle side, the side across it if a strip crosses there, and otherwise -1.
`opposite` has the same form, with every side that a strip may cross.
"""

import numpy as np

from ..arrays import Flags, Ids
from ..methods.patch.cover import Cover
from ..methods.patch.matching import match
from ..methods.patch.merging import merge
from ..runtime.run import Run
from .annealing import cheapest_links
from .links import open_loops, trace
from .options import Options
from .ordering import order_for_cache

# Work for each triangle. A small mesh takes no time anyway, so it gets the work of SPARE_TRIANGLES more.
SEARCH_STEPS = 20
SWEEPS = 180
SPARE_TRIANGLES = 40_000
MOST_GENEROUS = 60
MOST_ATTEMPTS = 6
CACHE_SWEEPS = 80  # for any size of mesh, since the strips are cut afterwards


def generosity(triangle_count: int, spare: int = SPARE_TRIANGLES) -> float:
    """How many times the usual work each triangle gets."""
    return 1 + min(spare / max(triangle_count, 1), MOST_GENEROUS)


def single_links(opposite: Ids, required: Flags, open_sides: Ids, split: bool, effort: float, run: Run) -> Ids:
    """The links of the fewest chains found. A small mesh that is left with too many is searched afresh a few times."""
    sides = np.flatnonzero(opposite > np.arange(len(opposite), dtype=np.int32)).astype(np.int32)
    ends = np.column_stack([sides, opposite[sides]]) // 3
    rim = np.zeros(len(opposite) // 3, np.uint8)
    rim[open_sides // 3] = True
    attempts = []
    for attempt in range(max(1, min(int(effort - 1) // 2, MOST_ATTEMPTS))):
        run.stage = "matching"
        cover = Cover(ends, required[sides], rim, MOST_ATTEMPTS * run.seed % 2**63 + attempt, run.pulse)
        match(cover, not split, pinning=attempt % 2 == 0)
        run.stage = "merging loops"
        score = merge(cover, not split, SEARCH_STEPS * effort)
        attempts.append((score, attempt, sides[cover.used_edges().view(bool)]))
        if score == cover.part_count or run.stopped:
            break
    *_, crossed = min(attempts)
    links = np.full_like(opposite, -1)
    links[crossed], links[opposite[crossed]] = opposite[crossed], crossed
    return links


def compact_strips(
    triangles: Ids, opposite: Ids, open_sides: Ids, options: Options, effort: float, run: Run
) -> tuple[Ids, Ids]:
    """The order and the starts. Sides that `opposite` pairs must have the same two vertices, the other way round."""
    run.stage = "annealing"
    sweeps = round(CACHE_SWEEPS if options.cache else SWEEPS * effort)
    regular = _regular_triangles(triangles, open_sides)
    links = cheapest_links(opposite, regular, sweeps, options.degenerates, run.seed, run.pulse)
    open_loops(opposite, links)
    order, starts, _ = trace(links)
    if not options.cache:
        return order, starts
    run.stage = "ordering for the cache"
    return order_for_cache(triangles, order, starts, options.cache, run.pulse)


def _regular_triangles(triangles: Ids, open_sides: Ids) -> Flags:
    """Those whose corners each have six triangles about them, or lie on a boundary."""
    corners = triangles.ravel()
    regular = np.bincount(corners) == 6
    regular[corners[open_sides]] = True
    first, second, third = regular[triangles].view(np.uint8).T
    flags: Flags = first & second & third
    return flags
