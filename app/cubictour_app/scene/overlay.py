"""What a panel wants shown over a graph. Plain data, so the 2D canvas and the 3D view can both draw it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import IntEnum, auto

import numpy as np
from numpy.typing import NDArray

Numbers = Sequence[int] | NDArray[np.integer]


class Mark(IntEnum):
    """How an edge or vertex stands out. Each has a shape of its own as well as a colour."""

    TOUR = auto()
    """On the cycle: the boldest line."""
    AHEAD = auto()
    """On the cycle, beyond the point that a walk has reached."""
    ADDED = auto()
    """New since the previous cycle."""
    DROPPED = auto()
    """On the previous cycle only."""
    EXCLUDED = auto()
    """Out of play: a vertex that a search is done with, or an edge in no cycle."""
    FOCUS = auto()
    """What the current step is about: a halo under any other mark."""
    PROBLEM = auto()
    """Why there is no cycle, or the cause of a dead end: a hatched halo under any other mark."""
    GUESSED = auto()
    """An edge that a search tries. With `DELETED`, one that it tries to do without."""
    DEDUCED = auto()
    """An edge that a rule of the search has put in the cycle."""
    DELETED = auto()
    """An edge that a rule of the search has taken out."""
    START = auto()
    """The vertex that a path starts from."""
    END = auto()
    """A vertex that a path ends at."""
    MISSED = auto()
    """A vertex that a longest cycle or path leaves out."""


@dataclass(frozen=True, eq=False)
class Overlay:
    """Marks by edge id and vertex number.

    Each of `groups` is a set of vertices contracted into one. `shares` gives each edge's share of all cycles, 0 to 1.
    """

    edges: Mapping[Mark, Numbers] = field(default_factory=dict)
    vertices: Mapping[Mark, Numbers] = field(default_factory=dict)
    groups: Sequence[Numbers] = ()
    shares: NDArray[np.float64] | None = None
