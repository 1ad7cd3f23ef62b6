"""The `monte-carlo` method for degree four: Table 1 on random splits, in O((27/4)^(n/3)) time.

It returns the best tour that it saw. That is a cheapest one, and None means that there is no tour, except with the
given probability.
"""

import math
from fractions import Fraction

import numpy as np

from ...arrays import Ids
from ...errors import InputError
from ...runtime.run import Run
from ..problem import Problem
from .degree_four import SplitGraph


def trials_needed(split_vertices: int, failure_probability: float) -> int:
    """The fewest trials that all miss a given tour with at most this probability. Each keeps it with (2/3)^f."""
    if not 0 < failure_probability < 1:
        raise InputError(f"The failure probability is {failure_probability}; it must be above 0 and below 1.")
    if split_vertices == 0:
        return 1
    keeps = Fraction(2, 3) ** split_vertices
    # -log(1 - p) is at least p, and equal to it within rounding once p is too small for a float.
    rate = max(keeps, Fraction(-math.log1p(-float(keeps))))
    return math.ceil(Fraction(-math.log(failure_probability)) / rate)


def tour(problem: Problem, run: Run, failure_probability: float) -> Ids | None:
    graph, rng = SplitGraph(problem), np.random.default_rng(run.seed)
    trials = trials_needed(graph.size, failure_probability)
    return graph.best_tour(run, trials, lambda _, count: rng.integers(3, size=(count, graph.size), dtype=np.uint8))
