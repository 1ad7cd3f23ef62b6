"""Snarks and Horton's graph: cubic graphs with no Hamiltonian cycle, each put together as its author did."""

import numpy as np

from ..graph import Graph
from .lcf import lcf_graph
from .symmetry import SPACING, coordinates, polar, rotational

# Petersen's graph is an octagon with two chords, and two adjacent vertices that each join two opposite corners.
_OCTAGON = [*((corner, (corner + 1) % 8) for corner in range(8)), (0, 4), (2, 6)]
_PETERSEN = [*_OCTAGON, (8, 9), (8, 1), (8, 5), (9, 3), (9, 7)]

# For each Blanuša snark: the two edges that are cut, and x and y of each vertex in half edge lengths.
_BLANUSA = {
    1: ([(0, 4), (2, 6)], "2,0 -2,-3 -6,0 -5,-4 -2,0 2,-3 6,0 5,-4 0,-5 0,-8 2,6 2,3 -2,9 -6,5 -2,6 -2,3 2,9 6,5"),
    2: ([(0, 1), (2, 3)], "-4,-6 0,4 0,7 -2,-3 -5,-3 -6,1 -7,4 -8,-2 -3,3 -3,0 5,-3 4,-6 8,-2 7,4 6,1 3,3 3,0 2,-3"),
}


def blanusa(number: int) -> Graph:
    """A dot product: one Petersen graph loses two edges, another two adjacent vertices, and the loose ends meet."""
    cut, drawing = _BLANUSA[number]
    ends = [*(edge for edge in _PETERSEN if edge not in cut), *np.add(_OCTAGON, 10).tolist()]
    ends += zip((*cut[0], *cut[1]), (11, 15, 13, 17), strict=True)
    points = np.array([point.split(",") for point in drawing.split()], float)
    return Graph.from_arrays(18, ends, positions=points * SPACING / 2)


def tietze() -> Graph:
    """Petersen's graph as a nonagon with three chords, its central vertex made a triangle."""
    seats = {"a": polar(220), "b": polar(220, 40), "c": polar(220, 80), "t": polar(130)}
    return rotational(3, seats, ["ab", "bc", ("ca", 1), ("bc", 1), "at", ("tt", 1)])


def double_star() -> Graph:
    """Isaacs's snark: two flower snarks J5 lose their inner rings, and hub i of one meets hub 2i of the other."""
    outer = {"h": polar(275), "l": polar(400, -12), "r": polar(400, 12)}
    inner = {"g": polar(215), "p": polar(150, -18), "q": polar(150, 18)}
    return rotational(5, outer | inner, ["hl", "hr", ("rl", 1), ("lr", 1), "hg", "gp", "gq", ("pq", 2), ("qp", 2)])


def horton() -> Graph:
    """K3,3 with a fragment in place of each vertex of one side. Every tour would use the same edge out of each.

    A fragment is two Möbius-Kantor graphs, each less two opposite edges, with the loose ends joined and a vertex
    removed. Its first ring has the vertices 0 to 15, and its second 16 to 30.
    """
    ring = [edge for edge in lcf_graph([5, -5], 8).ends.tolist() if edge not in ([15, 0], [7, 8])]
    fragment = np.array([*ring, *(np.add(edge, 16) for edge in ring if 15 not in edge), (0, 23), (7, 24), (15, 16)])
    ends = [fragment + 31 * copy for copy in range(3)]
    ends += [np.array([(port + 31 * copy, 93 + hub) for hub, port in enumerate((8, 30, 26))]) for copy in range(3)]
    corners = np.arange(16) * 22.5
    first = [polar(682, -30) + polar(209, 30 - angle) for angle in corners]
    second = [polar(682, 30) + polar(209, 300 + angle) for angle in corners[:15]]
    turns = np.exp(2j * np.pi * np.arange(3) / 3)
    points = np.append(np.outer(turns, first + second), polar(154, 300) * turns)
    return Graph.from_arrays(96, np.concatenate(ends), positions=coordinates(points))
