"""How the dual edge across each triangle side is drawn: one byte per side. No Qt."""

from collections.abc import Mapping
from enum import IntEnum

import numpy as np
from numpy.typing import NDArray

import cubictour as ct

from ..scene import Mark, Overlay
from .surface import Numbers, Pair, Surface


class Link(IntEnum):
    """From SHARE up to 255, the byte is the edge's share of all cycles. The two ends mean exactly none and all."""

    NONE = 0
    FREE = 1
    FORCED = 2
    FORBIDDEN = 3
    ADDED = 4
    DROPPED = 5
    PROBLEM = 6
    SHARE = 128


_OF_MARK = {Mark.ADDED: Link.ADDED, Mark.DROPPED: Link.DROPPED, Mark.PROBLEM: Link.PROBLEM}
_OF_STATE = {ct.EdgeState.FORCED: Link.FORCED, ct.EdgeState.FORBIDDEN: Link.FORBIDDEN}


def draw_links(surface: Surface, states: Mapping[Pair, ct.EdgeState], overlay: Overlay | None) -> NDArray[np.uint8]:
    """An overlay speaks of the dual graph of the surface's own mesh."""
    opposite = surface.opposite.ravel()
    links = (opposite >= 0).astype(np.uint8)
    if overlay is not None:
        sides = edge_sides(surface)
        if overlay.shares is not None:
            steps = np.where(overlay.shares < 1, np.ceil(overlay.shares * (254 - Link.SHARE)), 255 - Link.SHARE)
            links[sides] = links[opposite[sides]] = Link.SHARE + steps
        for mark, link in _OF_MARK.items():
            marked = sides[np.asarray(overlay.edges.get(mark, ()), np.intp)]
            links[marked] = links[opposite[marked]] = link
        troubled = np.asarray(overlay.vertices.get(Mark.PROBLEM, ()), np.intp)
        links.reshape(-1, 3)[troubled] = Link.PROBLEM
    for state, link in _OF_STATE.items():
        links[surface.sides_of([pair for pair in states if states[pair] == state])] = link
    return links.reshape(-1, 3)


def edge_sides(surface: Surface) -> Numbers:
    """For each edge of `dual_graph`, the lower of its two sides."""
    opposite = surface.opposite.ravel()
    return np.flatnonzero(opposite > np.arange(len(opposite)))
