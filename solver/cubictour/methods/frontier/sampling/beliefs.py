"""Guesses at how many ways a partial cycle can be completed, by belief propagation.

The model is that of 2-factors: every vertex has two chosen edges, and loops are allowed. The guess for a state is a
product of one factor for each frontier vertex, which depends on how many cycle edges that vertex has so far.
"""

import numpy as np

from ....arrays import Flags, Floats, Ids

ROUNDS = 40
SUREST = 1e3  # the odds of a forced edge; no edge has better, or worse than the inverse


def prospects(ends: Ids, forced: Flags, vertex_count: int) -> Floats:
    """For each end of each edge, the factors for no, one and two cycle edges there, once the edge is decided.

    The edges are decided in the order given. Each factor is positive wherever a completion is possible.
    """
    vertices = ends.ravel()
    odds = _incoming_odds(vertices, np.repeat(forced, 2) != 0, vertex_count)
    one, two = [0.0] * vertex_count, [0.0] * vertex_count  # the weights of the ways to choose so many later edges
    factors = []
    for vertex, odd in zip(vertices[::-1].tolist(), odds[::-1].tolist(), strict=True):
        factors.append((two[vertex], one[vertex], 1.0))
        two[vertex] += one[vertex] * odd
        one[vertex] += odd
    table = np.array(factors[::-1])
    scaled: Floats = table / table.max(axis=1, keepdims=True)
    return scaled.reshape(-1, 2, 3)


def _incoming_odds(vertices: Ids, forced: Flags, vertex_count: int) -> Floats:
    """For each end of each edge, the odds on the edge as the graph beyond its other end sees them."""
    odds = np.where(forced, SUREST, 1.0)
    for _ in range(ROUNDS):
        one = np.bincount(vertices, odds, vertex_count)[vertices] - odds
        two = (one**2 - (np.bincount(vertices, odds**2, vertex_count)[vertices] - odds**2)) / 2
        outgoing = np.clip(one / np.maximum(two, one / SUREST), 1 / SUREST, SUREST)
        odds = np.where(forced, SUREST, np.sqrt(odds * outgoing.reshape(-1, 2)[:, ::-1].ravel()))
    return odds
