"""The automorphisms that a drawing can show as rotations: their cycles have one length, but for a fixed vertex."""

from collections.abc import Iterator
from math import gcd, lcm
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .parts import Numbers

SAMPLES = 120  # random elements of the group


class Rotation(NamedTuple):
    """Each row of `rings` is a cycle of the automorphism. A vertex in no ring stays in the centre."""

    rings: Numbers

    @property
    def order(self) -> int:
        return int(self.rings.shape[1])


def rotations(generators: NDArray[np.integer], hops: NDArray[np.float64]) -> list[Rotation]:
    """Highest order first, then those that move vertices least. Of two that look alike, only one is kept."""
    found: dict[tuple[float, ...], Rotation] = {}
    kinds = set()
    for element in _sample(generators):
        cycles = _cycles(element)
        kind = tuple(sorted((len(cycle), hops[cycle[0], cycle[1 % len(cycle)]]) for cycle in cycles))
        if kind not in kinds:
            kinds.add(kind)
            for rings in _rotating_powers(cycles):
                moves = np.sort(hops[rings[:, 0], rings[:, 1]]).tolist()
                found.setdefault((-rings.shape[1], moves[0], sum(moves), *moves), Rotation(rings))
    return [found[key] for key in sorted(found)]


def _sample(generators: NDArray[np.integer]) -> Iterator[list[int]]:
    """A seeded walk through the group by product replacement (Celler, Leedham-Green, Murray, Niemeyer and O'Brien)."""
    if len(generators):
        pool, random = [*generators, *generators, generators[0]], np.random.default_rng(0)
        element = generators[0]
        for first, step in random.integers((0, 1), len(pool), (SAMPLES, 2)).tolist():
            yield element.tolist()
            pool[first] = pool[first][pool[(first + step) % len(pool)]]
            element = element[pool[first]]


def _cycles(permutation: list[int]) -> list[list[int]]:
    cycles, seen = [], set[int]()
    for start in range(len(permutation)):
        if start not in seen:
            cycle = [start]
            while permutation[cycle[-1]] != start:
                cycle.append(permutation[cycle[-1]])
            cycles.append(cycle)
            seen.update(cycle)
    return cycles


def _rotating_powers(cycles: list[list[int]]) -> Iterator[Numbers]:
    """The rings of each power of a permutation that is a rotation. A power and its inverse count as one."""
    moving = [np.array(cycle) for cycle in cycles if len(cycle) > 1]
    if not moving or len(cycles) - len(moving) > 1:
        return
    lengths = list(map(len, moving))
    for order in (order for order in range(2, min(lengths) + 1) if gcd(*lengths) % order == 0):
        power = lcm(*lengths) // order
        if all(length // gcd(length, power) == order for length in lengths):
            for turns in (turns for turns in range(1, order // 2 + 1) if gcd(turns, order) == 1):
                yield np.concatenate([_split(cycle, power * turns % len(cycle), order) for cycle in moving])


def _split(cycle: Numbers, step: int, order: int) -> Numbers:
    return cycle[(np.arange(len(cycle) // order)[:, None] + step * np.arange(order)) % len(cycle)]
