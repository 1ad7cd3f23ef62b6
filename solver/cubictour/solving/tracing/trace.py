"""A bounded record of what the real kernel does on a graph, step by step."""

from threading import Event

import numpy as np

from ...errors import InputError
from ...graph import EdgeState
from ...methods import tiny
from ...methods.search.backtrack import Goal, Search
from ...methods.search.prices import Prices
from ...objects import GraphLike
from ...runtime.run import ProgressCallback, Run
from ..arguments import EdgeChoice, make_instance
from ..instance import Instance
from .narration import Narrator, entries
from .steps import TraceStep

__all__ = ["TraceStep", "trace_search"]

FIRST_LOG_CAPACITY = 16_384


def trace_search(
    graph: GraphLike,
    *,
    task: str = "tour",
    limit: int = 2000,
    prune: bool = False,
    forced: EdgeChoice = (),
    forbidden: EdgeChoice = (),
    time_limit: float | None = None,
    progress: ProgressCallback | None = None,
    cancel: Event | None = None,
) -> tuple[TraceStep, ...]:
    """The first steps of the paper's search: Table 1 if `task` is "tour", Table 2 if it is "list".

    There are at most `limit`. The last has the rule "end" if the search was over by then, and "limit" if not. `prune`
    adds the bound and the connectivity test. A time limit or `cancel` raises StoppedError.

    >>> from cubictour import Graph
    >>> steps = trace_search(Graph([("a", "b"), ("b", "c"), ("c", "a")]))
    >>> steps[1].rule, steps[1].text
    ('1(b)', 'Only two edges are left at a, so both are forced.')
    >>> steps[-1].cycle.vertices
    ('a', 'b', 'c')
    """
    if task not in ("tour", "list"):
        raise InputError(f'The task is {task!r}; it must be "tour" or "list".')
    if limit < 1:
        raise InputError(f"The limit is {limit}; it must be at least 1.")
    run = Run(time_limit=time_limit, cancel=cancel)
    instance = make_instance(graph, forced, forbidden, weighted=True)
    if instance.graph.directed:
        raise InputError("The paper's search is traced on undirected graphs only, and this graph has arcs.")
    return run.supervise(lambda: _trace(instance, run, task == "list", limit, prune), progress)


def _trace(instance: Instance, run: Run, listing: bool, limit: int, prune: bool) -> tuple[TraceStep, ...]:
    forces_loop = instance.problem.forced.sum() < np.count_nonzero(instance.states == EdgeState.FORCED)
    if instance.graph.vertex_count < 2 or forces_loop:
        narrator = Narrator(instance, listing)
        loop = None if instance.reason else tiny.tour(instance.problem, run)
        narrator.best = None if loop is None else instance.cycle(loop)
        narrator.conclude("end", f"There is nothing to search: {instance.reason or 'a cycle is a single loop'}.")
        return tuple(narrator.steps[-limit:])
    capacity = FIRST_LOG_CAPACITY
    while True:
        narrator = Narrator(instance, listing)
        complete = _narrate(narrator, instance, run, listing, limit, prune, capacity)
        if len(narrator.steps) >= limit or complete:
            break
        capacity *= 4
    if len(narrator.steps) >= limit:
        narrator.conclude("limit", "The search goes on, but only this many steps are shown.")
    else:
        narrator.conclude("end", f"The search is over. {_verdict(narrator, listing)}")
    return (*narrator.steps[:-1][: limit - 1], narrator.steps[-1])


def _narrate(
    narrator: Narrator, instance: Instance, run: Run, listing: bool, limit: int, prune: bool, capacity: int
) -> bool:
    """Tell up to `limit` steps from a log of `capacity` events. Returns whether the log held the whole search."""
    problem, prices = instance.problem, Prices(instance.problem)
    search = Search(run.pulse, Goal.ALL_CYCLES if listing else Goal.CHEAPEST, prune)
    search.keep_log(capacity)
    search.start(problem.vertex_count, problem.ends, prices.costs, problem.forced)
    search.explore(min(limit, capacity), 0, prices.cutoff(None), prices.margin)
    complete = search.finished and len(search.events) < capacity
    for entry in entries(search.events, complete):
        run.check()
        if len(narrator.steps) >= limit:
            break
        narrator.tell(entry)
    run.check()
    return complete


def _verdict(narrator: Narrator, listing: bool) -> str:
    if narrator.best is None:
        return "There is no Hamiltonian cycle."
    if not listing:
        return f"The cheapest tour costs {narrator.best.cost}."
    count = narrator.cycle_count
    return "There is one Hamiltonian cycle." if count == 1 else f"There are {count:,} Hamiltonian cycles."
