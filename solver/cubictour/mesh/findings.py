"""What is unusual about a mesh's surface, as sentences."""

from __future__ import annotations

from typing import TYPE_CHECKING, SupportsInt

import numpy as np

from ..arrays import Ids
from ..wording import counted
from .adjacency import Pairing
from .distinct import number_rows
from .tally import count_flat, count_parts

if TYPE_CHECKING:
    from .model import Mesh


def survey(mesh: Mesh) -> list[str]:
    """Nothing for one closed, evenly wound surface."""
    corners = mesh.welded[mesh.triangles]
    tails, opposite, pairing = corners.ravel(), mesh.opposite.ravel(), mesh._pairing
    parts, crowded, doubled = count_parts(mesh.opposite), pairing.crowded_edges, _count_doubled(corners, pairing)
    boundary = np.count_nonzero(opposite < 0) - np.count_nonzero(opposite[pairing.crowded_sides] < 0)
    flipped = np.count_nonzero((tails[opposite] == tails) & (opposite >= 0)) // 2
    findings: list[tuple[SupportsInt, str, str]] = [
        (parts if parts > 1 else 0, "The mesh has {}.", "separate part"),
        (boundary, "The surface is open along {}.", "boundary edge"),
        (crowded, "Found {} with three or more triangles; a strip crosses them in pairs.", "non-manifold edge"),
        (flipped, "The winding flips across {}; it is kept as it is.", "edge"),
        (doubled, "Kept {} with the same corners as another.", "two-sided or repeated triangle"),
        (count_flat(mesh.positions, mesh.triangles), "Kept {} of zero area.", "triangle"),
    ]
    return [sentence.format(counted(int(count), noun)) for count, sentence, noun in findings if count]


def _count_doubled(corners: Ids, pairing: Pairing) -> int:
    """Such a triangle lies on a crowded edge, or else has its twin as its neighbour all round."""
    first, second = pairing.opposite[:, 0] // 3, pairing.opposite[:, 1] // 3
    suspects = np.union1d(pairing.crowded_sides // 3, np.flatnonzero((first == second) & (first >= 0)))
    return len(suspects) - len(number_rows(np.sort(corners[suspects], axis=1))[1])
