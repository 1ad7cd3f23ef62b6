"""Drawings with rotational symmetry, given as one sector and copied around the centre.

Points are complex numbers in the app's drawing units: y points down, and a comfortable edge is `SPACING` long.
"""

import cmath
import math
from collections.abc import Iterable, Mapping

import numpy as np
from numpy.typing import NDArray

from ..arrays import Floats
from ..graph import Graph

SPACING = 80.0


def polar(radius: float, degrees: float = 0) -> complex:
    """The point at an angle measured clockwise from the top."""
    return cmath.rect(radius, math.radians(degrees - 90))


def ring_radius(count: int, least: float, spacing: float = SPACING) -> float:
    """The radius at which `count` points on a circle lie `spacing` apart, or `least` if that is more."""
    return max(least, count * spacing / math.tau)


def orbit(point: complex, order: int) -> Floats:
    """x and y of `point` and of its turns about the centre by multiples of 1/`order`, clockwise."""
    return coordinates(point * np.exp(1j * math.tau * np.arange(order) / order))


def coordinates(points: NDArray[np.complexfloating]) -> Floats:
    return np.stack([points.real, points.imag], axis=1).round(3) + 0.0  # adding zero turns -0.0 into 0.0


def rotational(order: int, seats: Mapping[str, complex], links: Iterable[str | tuple[str, int]]) -> Graph:
    """`order` copies of a sector, numbered seat by seat. A seat at 0 is one vertex that all copies share.

    Each seat is named by one character. The link "ab" joins the seats a and b in each copy, and `("ab", 2)` joins a to
    the b of two copies on. A link from a seat to itself half way round gives each of its edges once.
    """
    positions = np.empty((0, 2))
    numbers: dict[str, NDArray[np.intp]] = {}
    for seat, point in seats.items():
        size = order if point else 1
        numbers[seat] = len(positions) + np.arange(order) % size
        positions = np.concatenate([positions, orbit(point, size)])
    ends = []
    for link in links:
        pair, shift = (link, 0) if isinstance(link, str) else link
        copies = np.stack([numbers[pair[0]], np.roll(numbers[pair[1]], -shift)], axis=1)
        ends.append(copies[:shift] if pair[0] == pair[1] and 2 * shift == order else copies)
    return Graph.from_arrays(len(positions), np.concatenate(ends), positions=positions)
