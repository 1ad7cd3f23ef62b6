"""Families of graphs. The ranges of their parameters are checked before a builder is called."""

import math

import numpy as np

from ..errors import InputError
from ..graph import Graph
from .symmetry import SPACING, coordinates, orbit, polar, ring_radius, rotational


def generalised_petersen(n: int, k: int) -> Graph:
    if 2 * k >= n:
        raise InputError(f"GP({n},{k}) is not defined: k must be less than half of n.")
    outer = ring_radius(n, 140 + 8 * min(n, 16))
    inner = max(0.52 * outer, outer - 2 * SPACING)
    graph = rotational(n, {"a": polar(outer), "b": polar(inner)}, [("aa", 1), "ab", ("bb", k)])
    star_clears_its_corners = inner * (math.cos((k - 2) * math.pi / n) - math.cos(k * math.pi / n)) > 14
    if star_clears_its_corners or not 1 < k < 6:
        return graph
    lane = SPACING  # the star is too flat to read, so its k strands run on circles of their own
    radii = np.concatenate([np.full(n, inner + k * lane), inner + np.arange(n) % k * lane])
    positions = np.tile(orbit(polar(1000), n), (2, 1)) * radii[:, None] / 1000
    return Graph.from_arrays(2 * n, graph.ends, positions=positions.round(3))


def prism(n: int) -> Graph:
    return generalised_petersen(n, 1)


def antiprism(n: int) -> Graph:
    inner = ring_radius(n, 50 + 6 * min(n, 8))
    outer = (inner + 0.75 * SPACING) / math.cos(math.pi / n)
    seats = {"a": polar(outer), "b": polar(inner, 180 / n)}
    return rotational(n, seats, [("aa", 1), "ab", ("ba", 1), ("bb", 1)])


def flower_snark(n: int) -> Graph:
    """Isaacs's J(n), n odd: each hub has one edge to the inner ring and two petals, and all petals form one cycle."""
    inner = ring_radius(n, 56, 64)
    hub, spread = inner + 64, min(54 / n, 10)
    petal = (hub + 36) / math.cos(math.radians(180 / n + spread))
    stagger = 0 if n < 7 else 1.25 * SPACING  # in a large ring, level petals would lie along each other's edges
    seats = {"a": polar(inner), "h": polar(hub), "l": polar(petal + stagger, -spread), "r": polar(petal, spread)}
    return rotational(n, seats, [("aa", 1), "ah", "hl", "hr", ("rl", 1), ("lr", 1)])


def grid(rows: int, columns: int) -> Graph:
    numbers = np.arange(rows * columns).reshape(rows, columns)
    across = np.stack([numbers[:, :-1].ravel(), numbers[:, 1:].ravel()], axis=1)
    down = np.stack([numbers[:-1].ravel(), numbers[1:].ravel()], axis=1)
    row, column = np.divmod(numbers.ravel(), columns)
    positions = np.stack([column - (columns - 1) / 2, row - (rows - 1) / 2], axis=1) * SPACING
    return Graph.from_arrays(numbers.size, np.concatenate([across, down]), positions=positions)


def torus(rows: int, columns: int) -> Graph:
    """A ring for each row. Each column bows aside, clear of the edge that closes it."""
    row, column = np.divmod(np.arange(rows * columns), columns)
    aside = np.where((row == 0) | (row == rows - 1), 0, 22 + 18 * np.sin(np.pi * row / (rows - 1)))
    radii = ring_radius(columns, 100) + row * SPACING / math.cos(math.pi / columns) ** 2
    points = (aside - 1j * radii) * np.exp(1j * math.tau * column / columns)
    following = np.concatenate([row * columns + (column + 1) % columns, (row + 1) % rows * columns + column])
    ends = np.stack([np.tile(np.arange(len(row)), 2), following], axis=1)
    return Graph.from_arrays(len(row), ends, positions=coordinates(points))


def knight(rows: int, columns: int) -> Graph:
    row, column = np.divmod(np.arange(rows * columns), columns)
    ends = []
    for down, across in ((1, -2), (1, 2), (2, -1), (2, 1)):
        starts = np.flatnonzero((row + down < rows) & (column + across >= 0) & (column + across < columns))
        ends.append(np.stack([starts, starts + down * columns + across], axis=1))
    return Graph.from_arrays(len(row), np.concatenate(ends), positions=grid(rows, columns).positions)


def hypercube(d: int) -> Graph:
    """Vertices are adjacent if their numbers differ in one bit. The 4-cube is an octagon, and more bits repeat it."""
    steps = [polar(2 * SPACING, degrees) for degrees in (90, 180, 45, 135)]
    steps += [polar(6.5 * SPACING * 2 ** (bit // 2), 102 + 66 * (bit % 2)) for bit in range(d - 4)]
    bits = np.arange(2**d)[:, None] >> np.arange(d) & 1
    vertices, bit = np.nonzero(bits == 0)
    ends = np.stack([vertices, vertices | 1 << bit], axis=1)
    return Graph.from_arrays(2**d, ends, positions=coordinates((bits - 0.5) @ np.array(steps[:d])))


def gadget_ring(k: int) -> Graph:
    """Eppstein's ring of K3,3 gadgets, each less the edge between its two ports a and z."""
    radius = ring_radius(k, 135, 3.5 * SPACING)
    step = min(math.degrees(SPACING / radius), 90 / k)
    inner, outer = radius - SPACING / 2, radius + SPACING / 2
    ports = {"a": polar(radius, -1.4 * step), "z": polar(radius, 1.4 * step)}
    near = {"b": polar(outer, -step / 2), "c": polar(inner, -step / 2)}
    far = {"d": polar(outer, step / 2), "e": polar(inner, step / 2)}
    return rotational(k, ports | near | far, ["ab", "ac", "bd", "be", "cd", "ce", "dz", "ez", ("za", 1)])


def doubled_ring(n: int) -> Graph:
    """An n-gon with every other side doubled."""
    radius = ring_radius(n, 130, 1.25 * SPACING)
    return rotational(n // 2, {"a": polar(radius, -180 / n), "b": polar(radius, 180 / n)}, ["ab", "ab", ("ba", 1)])


def random_regular(degree: int, n: int, seed: int) -> Graph:
    """Uniform among simple regular graphs: pair the edge ends at random until no loop or parallel edge occurs."""
    generator = np.random.RandomState(seed)  # NumPy keeps this stream fixed, so a name always gives the same graph
    while True:
        first, second = (generator.permutation(n * degree).astype(np.int64) // degree).reshape(2, -1)
        if (first == second).any():
            continue
        keys = np.sort(np.minimum(first, second) * n + np.maximum(first, second))
        if np.diff(keys).all():
            weights = generator.randint(1, 100, len(keys), dtype=np.int32)
            return Graph.from_arrays(n, np.stack(np.divmod(keys, n), axis=1), weights)
