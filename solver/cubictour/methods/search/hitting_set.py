"""The `hitting-set` method for degree four: Table 1 on a fixed family of splits, one of which keeps any given tour.

The splits of a group of k vertices that keep a tour are D(x): the ternary words that differ from some x in every digit.
The family has every combination, over the groups, of words from a set that meets each D(x).
"""

import math
from dataclasses import replace
from functools import cache

import numpy as np

from ...arrays import Flags, Ids, frozen
from ...runtime.run import Run
from ..problem import Problem
from .degree_four import SplitGraph

GROUP_SIZE = 6


@cache
def hitting_set(length: int) -> Flags:
    """Ternary words, one a row, that meet every D(x). Each is chosen greedily, to meet the most that remain."""
    unmet = np.ones((3,) * length, np.int32)
    words = []
    while unmet.any():
        gains = unmet
        for axis in range(length):
            gains = gains.sum(axis, keepdims=True) - gains
        word = np.unravel_index(gains.argmax(), gains.shape)
        unmet[np.ix_(*([other for other in range(3) if other != digit] for digit in word))] = 0
        words.append(word)
    return frozen(np.array(words, np.uint8))


def combinations(groups: list[Flags], first: int, count: int) -> Flags:
    """Rows `first` and on of the product of the groups' words. `first` may be of any size."""
    carried, columns = np.arange(count), [np.empty((count, 0), np.uint8)]
    for words in groups:
        first, digit = divmod(first, len(words))
        carried, choice = np.divmod(carried + digit, len(words))
        columns.append(words[choice])
    return np.hstack(columns)


def groups_for(size: int) -> list[Flags]:
    """A hitting set for each group of that many vertices."""
    return [hitting_set(min(GROUP_SIZE, size - first)) for first in range(0, size, GROUP_SIZE)]


def tour(problem: Problem, run: Run) -> Ids | None:
    graph = SplitGraph(problem)
    groups = groups_for(graph.size)
    return graph.best_tour(run, math.prod(map(len, groups)), lambda first, count: combinations(groups, first, count))


def find(problem: Problem, run: Run) -> Ids | None:
    """With no costs, the first tour is a cheapest one."""
    return tour(replace(problem, costs=np.zeros_like(problem.costs)), run)
