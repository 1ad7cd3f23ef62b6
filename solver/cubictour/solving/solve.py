"""The public entry points. Each takes a Graph or whatever `as_graph` does, obeys its arcs, and has these keywords:

path                True asks for Hamiltonian paths in place of cycles
source, target      the label of a path's first or last vertex; either implies `path`
weight              the attribute or column that holds the weights of a NetworkX, igraph or pandas graph
forced, forbidden   edges by id or as pairs of labels; they override the graph's own states
method              a name from `methods_for`
time_limit          seconds, after which the answer is "stopped" with the best so far
threads             at most this many; the answer does not depend on it. The default is every core
memory              the most that the methods' tables may take: bytes, or text such as "500M"
seed                for the randomised methods
progress            called with a Progress, up to 20 times a second, on the caller's thread
cancel              a threading.Event that stops the work when set
prune               False runs `branch-reduce` as the paper has it, without bounds or connectivity tests
"""

import os
from collections.abc import Hashable
from threading import Event
from typing import Any

from ..errors import InputError, StoppedError
from ..methods.obstacles import SEARCHED
from ..methods.table import load_method
from ..objects import GraphLike
from ..result import CountResult, Status, TourResult
from ..runtime.run import ProgressCallback, Run
from .arguments import EdgeChoice, make_instance
from .cheapest import TourSearch
from .counting import CountOptions, count_instance
from .dispatch import OUT_OF_MEMORY, enough_memory, prepare
from .listing import CycleIterator


@enough_memory()
def find_cycle(
    graph: GraphLike,
    *,
    path: bool = False,
    source: Hashable = None,
    target: Hashable = None,
    weight: str | None = None,
    forced: EdgeChoice = (),
    forbidden: EdgeChoice = (),
    method: str = "auto",
    time_limit: float | None = None,
    threads: int | None = None,
    memory: float | str | None = None,
    seed: int = 0,
    progress: ProgressCallback | None = None,
    cancel: Event | None = None,
    prune: bool = True,
) -> TourResult:
    """Find any Hamiltonian cycle. The status is "found", "none" or "stopped".

    >>> from cubictour import Graph
    >>> print(find_cycle(Graph([(1, 2), (2, 3), (3, 1), (3, 4)])).reason)
    vertex 4 has only one usable edge
    """
    load_method(method, "find")
    run = Run(time_limit=time_limit, cancel=cancel, threads=threads, seed=seed, memory=memory)
    instance = make_instance(graph, forced, forbidden, weight, path, source, target)
    if instance.reason:
        return _tour_result(run, Status.NONE, reason=instance.reason)
    try:
        edges = run.supervise(prepare(method, "find", instance, run, prune=prune), progress)
    except StoppedError:
        return _tour_result(run, Status.STOPPED)
    if edges is None:
        return _tour_result(run, Status.NONE, reason=SEARCHED)
    return _tour_result(run, Status.FOUND, cycle=instance.cycle(edges))


@enough_memory()
def shortest_tour(
    graph: GraphLike,
    *,
    path: bool = False,
    source: Hashable = None,
    target: Hashable = None,
    weight: str | None = None,
    forced: EdgeChoice = (),
    forbidden: EdgeChoice = (),
    method: str = "auto",
    time_limit: float | None = None,
    threads: int | None = None,
    memory: float | str | None = None,
    seed: int = 0,
    progress: ProgressCallback | None = None,
    cancel: Event | None = None,
    prune: bool = True,
    failure_probability: float = 0.001,
) -> TourResult:
    """Find a cheapest Hamiltonian cycle. The status is "optimal", "none" or "stopped".

    The method "monte-carlo" answers "probable" instead, with or without a cycle, and is wrong with at most
    `failure_probability`. If memory runs out after a tour was found, the status is "stopped" and `reason` says so.

    >>> from cubictour import Graph
    >>> k4 = Graph([(1, 2, 1), (2, 3, 1), (3, 4, 1), (4, 1, 1), (1, 3, 5), (2, 4, 5)])
    >>> shortest_tour(k4).cost, shortest_tour(k4, forced=[(1, 3)]).cost
    (4, 12)
    """
    load_method(method, "tour")
    if not 0 < failure_probability < 1:
        raise InputError(f"The failure probability is {failure_probability}; it must lie between 0 and 1.")
    run = Run(time_limit=time_limit, cancel=cancel, threads=threads, seed=seed, memory=memory)
    instance = make_instance(graph, forced, forbidden, weight, path, source, target, weighted=True)
    if instance.reason:
        return _tour_result(run, Status.NONE, reason=instance.reason)
    search = TourSearch(instance, run, method, prune, failure_probability)
    try:
        run.supervise(search.solve, progress, search.snapshot)
    except StoppedError:
        return _tour_result(run, Status.STOPPED, cycle=search.best_cycle(), lower_bound=search.lower_bound())
    except MemoryError as error:
        error.__traceback__ = None  # which holds the method's tables
        if (cycle := search.best_cycle()) is None:
            raise
        return _tour_result(run, Status.STOPPED, cycle=cycle, lower_bound=search.lower_bound(), reason=OUT_OF_MEMORY)
    cycle = search.best_cycle()
    if run.method == "monte-carlo":
        bound = search.lower_bound()
        return _tour_result(
            run, Status.PROBABLE, cycle=cycle, lower_bound=bound, failure_probability=failure_probability
        )
    if cycle is None:
        return _tour_result(run, Status.NONE, reason=SEARCHED)
    return _tour_result(run, Status.OPTIMAL, cycle=cycle, lower_bound=cycle.cost)


@enough_memory()
def count_cycles(
    graph: GraphLike,
    *,
    path: bool = False,
    source: Hashable = None,
    target: Hashable = None,
    weight: str | None = None,
    forced: EdgeChoice = (),
    forbidden: EdgeChoice = (),
    method: str = "auto",
    time_limit: float | None = None,
    threads: int | None = None,
    memory: float | str | None = None,
    seed: int = 0,
    progress: ProgressCallback | None = None,
    cancel: Event | None = None,
    prune: bool = True,
    estimate: bool = False,
    checkpoint: str | os.PathLike[str] | None = None,
    scheduler: str | None = None,
) -> CountResult:
    """Count the Hamiltonian cycles exactly. The status is "counted" or "stopped".

    With `estimate`, a count that would take long is "estimated" instead. A long count is saved in the file `checkpoint`
    as it goes, and resumed from there. Its parts run on the Dask cluster at the address `scheduler`.

    >>> import networkx
    >>> count_cycles(networkx.dodecahedral_graph()).count
    30
    """
    load_method(method, "count")
    run = Run(time_limit=time_limit, cancel=cancel, threads=threads, seed=seed, memory=memory)
    instance = make_instance(graph, forced, forbidden, weight, path, source, target)
    options = CountOptions(method, prune, estimate, checkpoint, scheduler, None if memory is None else run.memory)
    return count_instance(instance, run, options, progress)


@enough_memory()
def cycles(
    graph: GraphLike,
    *,
    path: bool = False,
    source: Hashable = None,
    target: Hashable = None,
    weight: str | None = None,
    forced: EdgeChoice = (),
    forbidden: EdgeChoice = (),
    method: str = "auto",
    time_limit: float | None = None,
    threads: int | None = None,
    memory: float | str | None = None,
    seed: int = 0,
    progress: ProgressCallback | None = None,
    cancel: Event | None = None,
    start: int = 0,
    limit: int | None = None,
    cheapest: bool = False,
) -> CycleIterator:
    """Iterate lazily over the Hamiltonian cycles in a stable order: at most `limit`, skipping the first `start`.

    With `cheapest` the order is that of cost. The time limit counts from this call. It and `cancel` end the
    iteration with StoppedError.

    >>> import networkx
    >>> sorted(cycle.vertices for cycle in cycles(networkx.complete_graph(4)))
    [(0, 1, 2, 3), (0, 1, 3, 2), (0, 2, 1, 3)]
    """
    load_method(method, "list")
    if start < 0 or (limit is not None and limit < 0):
        raise InputError("The start and the limit of a listing cannot be negative.")
    run = Run(time_limit=time_limit, cancel=cancel, threads=threads, seed=seed, memory=memory)
    instance = make_instance(graph, forced, forbidden, weight, path, source, target, weighted=cheapest)
    return CycleIterator(instance, run, method, progress, start, limit, cheapest)


def _tour_result(run: Run, status: Status, **details: Any) -> TourResult:
    return TourResult(status=status, method=run.method, seconds=run.seconds, nodes=run.pulse.nodes, **details)
