"""A bounded record of what the real kernel does on a graph, step by step."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from threading import Event

import numpy as np

from ...errors import InputError
from ...graph import EdgeState
from ...methods import tiny
from ...methods.problem import Problem
from ...methods.search import hitting_set
from ...methods.search.backtrack import Goal, Search
from ...methods.search.degree_four import SplitGraph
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
    split: bool = False,
    forced: EdgeChoice = (),
    forbidden: EdgeChoice = (),
    weight: str | None = None,
    time_limit: float | None = None,
    progress: ProgressCallback | None = None,
    cancel: Event | None = None,
) -> tuple[TraceStep, ...]:
    """The first steps of the paper's search: Table 1 if `task` is "tour", Table 2 if it is "list".

    There are at most `limit`. The last has the rule "end" if the search was over by then, and "limit" if not. `prune`
    adds the bound and the connectivity test. With `split`, a search for a tour first splits the vertices of degree
    four, in each of the ways that the `hitting-set` method tries. A time limit or `cancel` raises StoppedError.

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
    if split and task == "list":
        raise InputError("Splitting vertices finds a cheapest tour, but cannot list cycles: it finds each many times.")
    run = Run(time_limit=time_limit, cancel=cancel)
    instance = make_instance(graph, forced, forbidden, weighted=True, weight=weight)
    if instance.graph.directed:
        raise InputError("The paper's search is traced on undirected graphs only, and this graph has arcs.")
    return run.supervise(lambda: _trace(instance, run, task == "list", limit, prune, split), progress)


def _trace(instance: Instance, run: Run, listing: bool, limit: int, prune: bool, split: bool) -> tuple[TraceStep, ...]:
    forces_loop = instance.problem.forced.sum() < np.count_nonzero(instance.states == EdgeState.FORCED)
    if instance.graph.vertex_count < 2 or forces_loop:
        narrator = Narrator(instance, listing)
        loop = None if instance.reason else tiny.tour(instance.problem, run)
        narrator.best = None if loop is None else instance.cycle(loop)
        narrator.conclude(f"There is nothing to search: {instance.reason or 'a cycle is a single loop'}.")
        return tuple(narrator.steps[-limit:])
    graph = SplitGraph(instance.problem) if split else None
    narrator = Narrator(instance, listing, graph.vertices if graph else ())
    tracer = _Tracer(instance, narrator, run, Goal.ALL_CYCLES if listing else Goal.CHEAPEST, prune, limit)
    for _ in tracer.splittings(graph) if graph and graph.size else tracer.search(instance.problem):
        run.check()
        if len(narrator.steps) >= limit:
            narrator.cut_short(limit)
            break
    else:
        narrator.conclude(f"The search is over. {_verdict(narrator, listing)}")
    return (*narrator.steps[:-1][: limit - 1], narrator.steps[-1])


@dataclass(frozen=True)
class _Tracer:
    """Its generators tell the narrator one step at a time, and yield after each."""

    instance: Instance
    narrator: Narrator
    run: Run
    goal: Goal
    prune: bool
    limit: int

    def splittings(self, graph: SplitGraph) -> Iterator[None]:
        """The searches of the `hitting-set` method."""
        groups = hitting_set.groups_for(graph.size)
        total = math.prod(map(len, groups))
        for number in range(total):
            self.narrator.begin_splitting(number + 1, total)
            yield
            problem, moved = graph.split(hitting_set.combinations(groups, number, 1)[0])
            for vertex, edges in zip(graph.vertices, moved, strict=True):
                self.narrator.tell_split(vertex, edges)
                yield
            yield from self.search(problem)

    def search(self, problem: Problem) -> Iterator[None]:
        """Run the kernel again with a longer log or more effort, whichever ran out, for as long as steps are wanted."""
        prices, best = Prices(problem), self.narrator.best
        cutoff = prices.cutoff(
            None if best is None else np.searchsorted(self.instance.edge_ids, best.edges).astype(np.int32)
        )
        capacity, effort, told, complete = FIRST_LOG_CAPACITY, min(self.limit, FIRST_LOG_CAPACITY), 0, False
        while not complete:
            search = Search(self.run.pulse, self.goal, self.prune)
            search.keep_log(capacity)
            search.start(problem.vertex_count, problem.ends, prices.costs, problem.forced)
            search.explore(effort, 0, cutoff, prices.margin)
            self.run.check()
            full = len(search.events) == capacity
            complete = search.finished and not full
            for entry in islice(entries(search.events, complete), told, None):
                self.narrator.tell(entry)
                told += 1
                yield
            capacity, effort = (4 * capacity, effort) if full else (capacity, 4 * effort)


def _verdict(narrator: Narrator, listing: bool) -> str:
    if narrator.best is None:
        return "There is no Hamiltonian cycle."
    if not listing:
        return f"The cheapest tour costs {narrator.best.cost}."
    count = narrator.cycle_count
    return "There is one Hamiltonian cycle." if count == 1 else f"There are {count:,} Hamiltonian cycles."
