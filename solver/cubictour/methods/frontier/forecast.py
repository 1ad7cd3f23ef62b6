"""Estimates how many states a schedule makes, and from that its time and memory.

Two things limit a layer of states. One is the number of ways to pair up some of its frontier vertices: a Motzkin number
if the paths cannot cross, as in a planar graph, and otherwise a number of involutions. The other is the number of
partial cycles on the edges so far, by Bethe's approximation. A graph with much hidden structure may have far fewer.
"""

import math
from collections import defaultdict
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ...arrays import Flags, Floats, Ids
from .outline import find_hubs, pair_up
from .schedule import Schedule

BREADTH_PER_VERTEX = 8
SECONDS_PER_SWEEP = 1e-4
SECONDS_PER_STEP = 3e-6
SECONDS_PER_STATE = 5e-8
LONG_SECONDS = 10  # a count that should take longer on one core begins with an estimate
FEW_STATES, ENDLESS_STATES = 1e5, 1e13  # only a schedule between these is worth a close look
REACHED_SHARE = 0.7  # of the pairings that a frontier allows
BLEND = 0.7  # how sharply the lower of the two limits takes over
SAMPLED_EDGES = 300
LONGEST_LOOP = 14

_WIDTHS = np.arange(160)


def _pairing_table(planar: bool) -> Floats:
    """For each width, the logarithm of the number of ways to pair up some of that many vertices."""
    counts = [1, 1]
    for n in _WIDTHS[2:].tolist():
        motzkin = ((2 * n + 1) * counts[-1] + (3 * n - 3) * counts[-2]) // (n + 2)
        counts.append(motzkin if planar else counts[-1] + (n - 1) * counts[-2])
    return np.array([math.log(count) for count in counts])


_PLANAR, _CROSSING = _pairing_table(planar=True), _pairing_table(planar=False)


@dataclass(frozen=True, eq=False)
class Forecast:
    """`layers` is the expected number of states before each step, and after the last. The limits are logarithms."""

    layers: Floats
    pairings: Floats
    partial: Floats
    key_words: int

    @property
    def states(self) -> float:
        return float(self.layers.sum())

    @property
    def seconds(self) -> float:
        return SECONDS_PER_SWEEP + SECONDS_PER_STEP * len(self.layers) + SECONDS_PER_STATE * self.states

    @property
    def memory(self) -> float:
        """The bytes for the largest layer, which is held twice while it is sorted."""
        return float(self.layers.max()) * (self.key_words + 2) * 8 * 2


def forecast(schedule: Schedule, ends: Ids, forced: Flags, degrees: NDArray[np.intp]) -> Forecast:
    """`ends` and `forced` are in the schedule's order of edges."""
    widths = schedule.breadths / BREADTH_PER_VERTEX
    pairings = log_pairings(widths, 0)
    states, partial = np.exp(pairings).sum(), pairings + math.inf
    if states > FEW_STATES:
        pairings = log_pairings(widths, tangle_of(schedule, ends) if states < ENDLESS_STATES else 1)
        partial = _log_partial_cycles(ends, forced, degrees)[schedule.starts] + widths / 3
    return Forecast(blend(pairings, partial), pairings, partial, schedule.words)


def log_pairings(widths: Floats, tangle: float) -> Floats:
    pairings: Floats = np.interp(widths, _WIDTHS, _PLANAR + tangle * (_CROSSING - _PLANAR))
    return pairings


def blend(pairings: Floats, partial: Floats) -> Floats:
    """The states to expect under both limits."""
    layers: Floats = np.maximum(REACHED_SHARE * np.exp(-np.logaddexp(-BLEND * pairings, -BLEND * partial) / BLEND), 1)
    return layers


def _log_partial_cycles(ends: Ids, forced: Flags, degrees: NDArray[np.intp]) -> Floats:
    """For each number of edges, the logarithm of the number of ways to choose among them, the frontier aside."""
    count = len(degrees)
    # A cycle takes only two of a hub's many edges, so they add a choice of two and leave the other vertices alone.
    to_hub = find_hubs(degrees)[ends].any(axis=1)
    free, taken = ends[(forced == 0) & ~to_hub], ends[(forced != 0) & ~to_hub]
    choices = np.bincount(free.ravel(), minlength=count)
    entropy = _entropy(choices, 2 - np.bincount(taken.ravel(), minlength=count))
    # The ends of a forced edge also act as one vertex, which passes to each neighbour once: with arcs both ways,
    # Bethe's figure is mostly loops of two.
    lone, pair = pair_up(count, taken)
    joins = np.unique(np.sort(pair[free], axis=1) @ [count, 1])
    merged = _entropy(np.bincount(np.r_[joins // count, joins % count], minlength=count), np.full(count, 2))
    entropy[lone] = np.minimum(entropy[lone], merged[lone[:, :1]] / 2)
    shares = (entropy / np.maximum(choices, 1))[ends].sum(axis=1) * ((forced == 0) & ~to_hub)
    return np.concatenate([[0], np.cumsum(shares) + 2 * np.log1p(np.cumsum(to_hub))])


def _entropy(edges: NDArray[np.intp], wanted: NDArray[np.intp]) -> Floats:
    """Bethe's share of the logarithm for a vertex that takes one or two of so many edges."""
    ways = np.where(wanted == 2, edges * (edges - 1) / 2, edges)
    used = np.clip(wanted / np.maximum(edges, 1), 1e-9, 1 - 1e-9)
    entropy = np.log(np.maximum(ways, 1)) + edges / 2 * (used * np.log(used) + (1 - used) * np.log(1 - used))
    return np.where(wanted > 0, np.maximum(entropy, 0), 0.0)


def tangle_of(schedule: Schedule, ends: Ids) -> float:
    """From 0 for a graph that looks planar where it is widest, to 1 for one that does not.

    The faces of a planar graph have each edge twice (Mac Lane), so the loops that its edges close are that short.
    """
    begin = max(int(schedule.starts[schedule.breadths.argmax()]) - SAMPLED_EDGES // 2, 0)
    neighbours: dict[int, list[int]] = defaultdict(list)
    lengths = []
    for one, other in ends[begin : begin + SAMPLED_EDGES].tolist():
        if neighbours[one] and neighbours[other]:
            lengths.append(_distance(neighbours, one, other) + 1)
        neighbours[one].append(other)
        neighbours[other].append(one)
    face = 2 * len(ends) / (len(ends) - schedule.vertex_count + 2)
    excess = sum(lengths) / max(len(lengths), 1) / face - 1
    return min(max((excess - 0.05) / 0.35, 0), 1)


def _distance(neighbours: dict[int, list[int]], one: int, other: int) -> int:
    met, ring = {one}, {one}
    for distance in range(1, LONGEST_LOOP):
        ring = {far for near in ring for far in neighbours[near]} - met
        if other in ring:
            return distance
        met |= ring
    return LONGEST_LOOP
