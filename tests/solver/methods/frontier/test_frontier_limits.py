"""The frontier method's plans, and how it keeps to its limits."""

import math
import random

import networkx as nx
import pytest

from cubictour.errors import MethodError, StoppedError
from cubictour.methods.frontier import method, sweep
from cubictour.runtime.run import Run
from tests.oracles import make_problem

TASKS = [method.find, method.tour, method.count, method.index]


def shuffled(graph):
    """A problem whose numbering gives no hint of a good order."""
    vertices = list(graph)
    random.Random(0).shuffle(vertices)
    number = {vertex: at for at, vertex in enumerate(vertices)}
    return make_problem(sorted((number[u], number[v]) for u, v in graph.edges))


def halin_graph(depth):
    graph = nx.balanced_tree(2, depth)
    nx.add_cycle(graph, range(2**depth - 1, len(graph)))
    return graph


@pytest.mark.parametrize(
    ("graph", "width"),
    [
        (nx.circular_ladder_graph(2000), 5),
        (nx.circulant_graph(1000, [1, 3]), 7),
        (nx.grid_2d_graph(9, 150), 10),
        (nx.grid_2d_graph(12, 12), 13),
        (halin_graph(9), 14),
    ],
)
def test_narrow_orders_are_found(graph, width):
    assert method.plan(shuffled(graph), Run()).width <= width


@pytest.mark.parametrize(
    "graph", [nx.grid_2d_graph(11, 12), nx.random_regular_graph(3, 90, seed=2), nx.circulant_graph(200, [1, 4])]
)
def test_the_forecast_is_within_a_factor_of_five(graph):
    problem = shuffled(graph)
    plan = method.plan(problem, Run())
    assert method.count(problem, Run(), plan, state_limit=int(plan.states * 5)) > 0
    with pytest.raises(MethodError, match="states"):
        method.count(problem, Run(), plan, state_limit=int(plan.states / 5))


@pytest.mark.parametrize("task", TASKS)
def test_a_wide_graph_is_refused(task):
    problem = make_problem(nx.random_regular_graph(3, 1500, seed=0))
    assert method.plan(problem, Run()).work == math.inf
    with pytest.raises(MethodError, match="too wide"):
        task(problem, Run())


@pytest.mark.parametrize("task", [method.find, method.tour, method.index])
@pytest.mark.parametrize("state_limit", [None, 10**9])
def test_the_memory_budget_is_kept(task, state_limit):
    with pytest.raises(MethodError, match=r"0\.2 MB of memory"):
        task(make_problem(nx.grid_2d_graph(12, 12)), Run(memory=200_000), state_limit=state_limit)


def test_a_sweep_forecast_to_pass_the_budget_gets_only_a_trial(monkeypatch):
    monkeypatch.setattr(sweep, "TRIAL_STATES", 1000)
    run = Run()
    with pytest.raises(MethodError, match="memory"):
        method.tour(make_problem(nx.grid_2d_graph(26, 26)), run)
    assert run.pulse.fraction < 0.01


def test_long_counts_in_an_index_are_charged_to_the_budget():
    problem = make_problem([(vertex, (vertex + 1) % 15_000) for vertex in range(15_000)] * 2)
    assert method.count(problem, Run(memory="2M")) == 2**15_000
    with pytest.raises(MethodError, match="memory"):
        method.index(problem, Run(memory="2M"))


def test_the_state_limit_does_not_depend_on_threads(monkeypatch):
    monkeypatch.setattr(sweep, "BUCKET_BYTES", 1024)
    monkeypatch.setattr(sweep, "LANE_STATES", 20)
    problem = make_problem(nx.grid_2d_graph(8, 8))
    plan = method.plan(problem, Run())
    whole = sweep.Sweep(plan.schedule, plan.forecast, problem.costs, sweep.Mode.COUNT, Run(threads=1), None)
    whole.complete()
    for threads in (1, 4):
        assert method.count(problem, Run(threads=threads), plan, whole.states) == 4_638_576
        with pytest.raises(MethodError, match="states"):
            method.count(problem, Run(threads=threads), plan, whole.states - 1)


@pytest.mark.parametrize("task", TASKS)
def test_a_stopped_run_gives_no_answer(task):
    problem, run = make_problem(nx.grid_2d_graph(6, 6)), Run()
    plan = method.plan(problem, run)
    run.stop()
    for given in (None, plan):
        with pytest.raises(StoppedError):
            task(problem, run, given)


def test_a_sweep_stops_on_the_way_and_reports_progress():
    problem, run = make_problem(nx.grid_2d_graph(16, 400)), Run()

    def stop_once_begun(progress):
        if progress.fraction:
            run.stop()

    with pytest.raises(StoppedError):
        run.supervise(lambda: method.count(problem, run), stop_once_begun)
    assert 0 < run.pulse.fraction < 1


def test_edge_counts_can_be_stopped():
    run = Run()
    index = method.index(make_problem(nx.grid_2d_graph(6, 6)), run)
    run.stop()
    with pytest.raises(StoppedError):
        index.edge_counts(run)
