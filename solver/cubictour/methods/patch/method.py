"""The `patch` method: cover the graph with loops, then merge them along alternating cycles.

It finds one Hamiltonian cycle in a large graph of any degree in nearly linear time, where cycles are plentiful. It
cannot tell that there is none. The search is that of the strips; see `cover`, `matching` and `merging`.
"""

import numpy as np

from ...arrays import Ids
from ...errors import MethodError
from ...runtime.run import Run
from ..problem import Problem
from .cover import Cover
from .matching import match
from .merging import merge

STEPS_A_VERTEX = 16
SPARE_VERTICES = 1000  # A small graph gets the work of this many vertices more.
MOST_STEPS = 2.0**56


def find(problem: Problem, run: Run, effort: float = 100.0) -> Ids:
    """A cycle through the forced edges. Gives up with MethodError after work in proportion to `effort` and the size."""
    count = problem.vertex_count
    if np.bincount(problem.ends[problem.forced != 0].ravel(), minlength=1).max() <= 2:
        cover = Cover(problem.ends, problem.forced, np.zeros(count, np.uint8), run.seed, run.pulse)
        run.check()
        if cover.part_count == 1:
            match(cover, False)
            steps = effort * STEPS_A_VERTEX * (count + min(SPARE_VERTICES, 10 * count))
            if merge(cover, False, min(steps, MOST_STEPS) / count) == 1:
                return np.flatnonzero(cover.used_edges()).astype(np.int32)
    run.check()
    raise MethodError("The patch method found no cycle. It cannot prove that there is none; try another method.")
