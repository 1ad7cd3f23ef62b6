"""Strips, or a tour, as the view draws them: for each triangle its place, its colour, and its way in and out. No Qt."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray

import cubictour as ct

from .surface import Numbers, Surface

NO_SIDE = 3
NEVER = 1e30  # the place of a triangle that a longest cycle or path misses
GOLDEN_SHARE = 0.6180339887


@dataclass(frozen=True, eq=False)
class Route:
    """`order` and `starts` are as in StripResult. The other arrays have a row for each triangle.

    `places` holds its place in the order, and where it lies on the colour ramp from 0 to 1.
    `passages` holds the side that the strip enters by, the side it leaves by, and 1 if the triangle was split.
    """

    order: Numbers
    starts: Numbers
    places: NDArray[np.float32]
    passages: NDArray[np.uint8]

    @classmethod
    def of_strips(cls, surface: Surface, result: ct.StripResult) -> Self:
        """The many strips of `compact` get a colour each; otherwise the ramp runs along every strip."""
        route = cls._along(surface, result.order, result.starts, result.closed)
        route.passages[:, 2] = result.added
        if result.goal == "compact":
            shades = np.arange(result.strip_count) * GOLDEN_SHARE % 1
            route.places[result.order, 1] = shades.repeat(np.diff(result.starts))
        return route

    @classmethod
    def of_cycle(cls, surface: Surface, cycle: ct.Cycle) -> Self:
        order = np.array(cycle.vertices)
        return cls._along(surface, order, np.array([0, len(order)]), np.array([cycle.closed]))

    @classmethod
    def _along(cls, surface: Surface, order: Numbers, starts: Numbers, closed: NDArray[np.bool_]) -> Self:
        lengths, firsts, lasts = np.diff(starts), starts[:-1], starts[1:] - 1
        places = np.full((len(surface.corners), 2), NEVER, np.float32)
        places[order, 0] = np.arange(len(order))
        places[order, 1] = (np.arange(len(order)) - firsts.repeat(lengths) + 0.5) / lengths.repeat(lengths)
        before, after = np.roll(order, 1), np.roll(order, -1)
        before[firsts], after[lasts] = order[lasts], order[firsts]
        passages = np.zeros((len(places), 3), np.uint8)
        passages[order, 0], passages[order, 1] = _side_to(surface, order, before), _side_to(surface, order, after)
        passages[order[firsts[~closed]], 0] = passages[order[lasts[~closed]], 1] = NO_SIDE
        return cls(order, starts, places, passages)

    def misses(self, triangle: int) -> bool:
        return bool(self.places[triangle, 0] > len(self.places))

    def place_of(self, triangle: int) -> int:
        """0 for a triangle that is missed."""
        return int(np.argmax(self.order == triangle))

    def locate(self, triangle: int) -> tuple[int, int, int]:
        """Its strip, its place in that strip, and the strip's length."""
        place = self.place_of(triangle)
        strip = int(np.searchsorted(self.starts, place, "right")) - 1
        return strip, place - int(self.starts[strip]), int(self.starts[strip + 1] - self.starts[strip])


def _side_to(surface: Surface, triangles: Numbers, neighbours: Numbers) -> Numbers:
    """At a non-manifold edge a strip may cross to another triangle than the paired one; shared points then tell."""
    paired = surface.opposite[triangles] // 3 == neighbours[:, None]
    sides: Numbers = paired.argmax(axis=1)
    if len(odd := np.flatnonzero(~paired.any(axis=1))):
        own, other = (surface.mesh.welded[surface.mesh.triangles[group[odd]]] for group in (triangles, neighbours))
        sides[odd] = ((own[:, :, None] == other[:, None, :]).any(axis=2).argmin(axis=1) + 1) % 3
    return sides
