"""Step 2 of Table 1: the rings that the cheaper sides of the 4-cycles make, and the swaps that can join them."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple

import cubictour as ct

RING_STEPS = ("cheaper-pairs", "spanning-tree", "no-spanning-tree")


class Swap(NamedTuple):
    """A 4-cycle between two rings, and what it costs to use its dearer sides."""

    rings: tuple[int, int]
    cost: int | float
    sides: list[int]


class Rings:
    """In the numbers of the reduced graph of `step`, which chose the cheaper pairs."""

    def __init__(self, step: ct.TraceStep) -> None:
        edges = step.reduced.edges
        self.cheaper = step.edges
        self.rings = components(edge.ends for key, edge in edges.items() if edge.forced or key in self.cheaper)
        self.ring_of = {vertex: number for number, ring in enumerate(self.rings) for vertex in ring}
        self.swaps: list[Swap] = []
        for square in components(edge.ends for edge in edges.values() if not edge.forced):
            sides = [key for key, edge in edges.items() if not edge.forced and edge.ends[0] in square]
            first, *others = sorted({self.ring_of[corner] for corner in square})
            cost = sum(-edges[side].weight if side in self.cheaper else edges[side].weight for side in sides)
            self.swaps += [Swap((first, second), cost, sides) for second in others]

    def chosen(self, step: ct.TraceStep) -> list[int]:
        """The places among `swaps` of those in the spanning tree of `step`."""
        return [place for place, swap in enumerate(self.swaps) if swap.sides[0] in step.edges]


def ring_name(number: int) -> str:
    return chr(ord("A") + number % 26) + str(number // 26 or "")


def components(edges: Iterable[Sequence[int]]) -> list[Collection[int]]:
    neighbours = defaultdict(list)
    for first, second in edges:
        neighbours[first].append(second)
        neighbours[second].append(first)
    parts: list[Collection[int]] = []
    for start in sorted(neighbours):
        if start in neighbours:
            part = [start]
            for vertex in part:
                part += neighbours.pop(vertex, ())
            parts.append(set(part))
    return parts
