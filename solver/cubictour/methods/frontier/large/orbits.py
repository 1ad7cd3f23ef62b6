"""Parts that a symmetry of the graph takes to one another have the same count, so only one of them needs a sweep."""

import numpy as np
from numpy.typing import NDArray

from ....graph import Graph
from ....runtime.run import Run
from ...problem import Problem
from ...symmetry.group import find_group

MOST_SYMMETRIC_EDGES = 16

Shuffle = list[int]
"""The place among the chosen edges that a symmetry takes each of them to."""


def is_rigid(problem: Problem, run: Run) -> bool:
    return _generators(problem, [], run).size == 0


def shuffles(problem: Problem, chosen: list[int], run: Run) -> list[Shuffle]:
    """Generators of the symmetries that keep the forced edges and the chosen ones, no two of which share an end."""
    ends = problem.ends[chosen]
    place = np.zeros(problem.vertex_count, np.int32)
    place[ends] = np.arange(len(chosen))[:, None]
    found: list[Shuffle] = np.unique(place[_generators(problem, chosen, run)[:, ends[:, 0]]], axis=0).tolist()
    return [shuffle for shuffle in found if shuffle != sorted(shuffle)]


def orbit_sizes(generators: list[Shuffle]) -> dict[int, int]:
    """The least part of each orbit, and the orbit's size. There must be a generator."""
    bits = np.arange(1 << len(generators[0]))[:, None] >> np.arange(len(generators[0])) & 1
    images = [bits @ (1 << np.array(shuffle)) for shuffle in generators]
    least, before = np.arange(len(bits)), None
    while before is None or (least != before).any():
        before = least
        for image in images:
            least = np.minimum(least, least[image])
    parts, sizes = np.unique(least, return_counts=True)
    return dict(zip(parts.tolist(), sizes.tolist(), strict=True))


def _generators(problem: Problem, chosen: list[int], run: Run) -> NDArray[np.int32]:
    colours = problem.forced.copy()
    colours[chosen] = 2
    return find_group(Graph.from_arrays(problem.vertex_count, problem.ends), run, None, colours.tolist()).generators
