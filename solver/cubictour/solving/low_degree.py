"""Paths and arcs for the methods that limit the degree, which the reduction's edges would pass.

The hub is cut down to each pair of its links in turn. What is then over the limit has a forced edge, and so
can become a triangle. A cheapest tour lies in one of these problems, so a method that may miss it does
so no more often than on that one alone.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ..arrays import Ids
from ..graph import Graph
from ..methods.obstacles import find_obstacle
from ..methods.problem import Problem
from ..runtime.run import Run
from .reduction import Reduction


def best_within_degree(
    solve: Callable[[Problem, Run], Ids | None], limit: int, reduction: Reduction, problem: Problem, run: Run
) -> Ids | None:
    """The cheapest of the cycles that `solve` gives."""
    if not reduction.first_links:
        choices = iter([np.arange(problem.edge_count)])
    else:
        others = np.delete(np.arange(problem.edge_count), [*reduction.first_links, *reduction.last_links])
        choices = (np.r_[others, pair] for pair in reduction.link_pairs())
    for kept in choices:
        run.check()
        forced = problem.forced[kept] | np.isin(kept, [*reduction.first_links, *reduction.last_links])
        part = replace(problem, ends=problem.ends[kept], costs=problem.costs[kept], forced=forced)
        if find_obstacle(Graph.from_arrays(part.vertex_count, part.ends), forced):
            continue
        while np.bincount(part.ends.ravel()).max() > limit:
            part = _with_triangles(part, limit)
        child = run.child()
        try:
            if (edges := solve(part, child)) is not None:
                child.offer(edges, part.cost_of(edges))
        finally:
            run.pulse.nodes += child.pulse.nodes
            if child.best:
                run.offer(kept[child.best.edges[child.best.edges < len(kept)]].astype(np.int32), child.best.cost)
        if run.best and run.best.cost <= problem.slack:
            break
    return run.best.edges if run.best else None


def _with_triangles(problem: Problem, limit: int) -> Problem:
    """Each crowded vertex keeps one forced edge, and two new corners share the rest.

    The edge between those corners is forced, so a cycle passes the triangle once, and leaves by any one of the rest.
    """
    ends, count, sides = problem.ends.copy(), problem.vertex_count, []
    for vertex in np.flatnonzero(np.bincount(ends.ravel()) > limit).tolist():
        edges, places = np.nonzero(ends == vertex)
        rest = np.delete(np.arange(len(edges)), problem.forced[edges].argmax())
        ends[edges[rest], places[rest]] = count + np.arange(len(rest)) % 2
        sides += [(vertex, count), (vertex, count + 1), (count, count + 1)]
        count += 2
    return Problem(
        count,
        np.concatenate([ends, np.array(sides, np.int32).reshape(-1, 2)]),
        np.concatenate([problem.costs, np.zeros(len(sides), np.int64)]),
        np.concatenate([problem.forced, np.resize(np.array([0, 0, 1], np.uint8), len(sides))]),
        problem.slack,
    )
