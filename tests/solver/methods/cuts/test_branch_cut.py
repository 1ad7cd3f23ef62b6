"""Branch and cut against brute force and the frontier method."""

import random
import threading
from dataclasses import replace

import highspy
import networkx as nx
import numpy as np
import pytest
from scipy.spatial import ConvexHull

from cubictour.errors import MethodError, StoppedError
from cubictour.methods.cuts import branch_cut, campaign, local, nodes, record, simplex, tree
from cubictour.methods.cuts.constraints import Rows
from cubictour.methods.cuts.model import Model
from cubictour.methods.cuts.windows import Windows
from cubictour.methods.frontier import method as frontier
from cubictour.runtime.run import Run
from tests.oracles import cheapest, is_cycle, make_problem, problem_cycles, random_problem

COSTS = {
    "ordinary": lambda rng: rng.randint(1, 1000),
    "zero": lambda rng: 0,
    "equal": lambda rng: 7,
    "two values": lambda rng: rng.randint(0, 1),
    "huge": lambda rng: rng.getrandbits(52),
    "huge and close": lambda rng: 2**50 + rng.randint(0, 9),
    "a few huge": lambda rng: rng.randint(0, 9) + (2**52 if rng.random() < 0.05 else 0),
    "two scales": lambda rng: 2**50 * rng.randint(0, 2) + rng.randint(0, 9),
    "three scales": lambda rng: 2**51 * rng.randint(0, 1) + 2**25 * rng.randint(0, 1) + rng.randint(0, 3),
    "all scales": lambda rng: 2 ** rng.randint(0, 52),
}


def sphere(order, seed):
    points = np.random.default_rng(seed).normal(size=(order // 2 + 2, 3))
    hull = ConvexHull(points / np.linalg.norm(points, axis=1, keepdims=True))
    return [(face, other) for face, others in enumerate(hull.neighbors.tolist()) for other in others if face < other]


def weighted(ends, seed, kind="ordinary"):
    problem, rng = make_problem(ends), random.Random(seed)
    return replace(problem, costs=np.array([COSTS[kind](rng) for _ in problem.costs], np.int64))


def medium_problem(seed, kind="ordinary"):
    shapes = [
        lambda: sphere(90, seed),
        lambda: nx.random_regular_graph(3, 60, seed),
        lambda: nx.random_regular_graph(4, 30, seed),
        lambda: nx.grid_2d_graph(6, 9),
    ]
    return weighted(shapes[seed % 4](), seed, kind)


def exact_cost(problem):
    edges = frontier.tour(problem, Run(threads=1))
    return None if edges is None else problem.cost_of(edges)


class WatchedRun(Run):
    """Keeps every tour and bound that was reported."""

    def __init__(self, **options):
        super().__init__(**options)
        self.tours, self.bounds = [], [0]

    def offer(self, edges, cost):
        if self.best is None or cost < self.best.cost:
            self.tours.append((edges, cost))
        super().offer(edges, cost)

    def raise_bound(self, bound):
        self.bounds.append(bound)
        super().raise_bound(bound)


def assert_solves(problem, optimum):
    run = WatchedRun(threads=1)
    edges = branch_cut.tour(problem, run)
    if optimum is None:
        assert edges is None
        return
    assert is_cycle(problem, edges)
    assert optimum <= problem.cost_of(edges) <= optimum + problem.slack
    assert problem.cost_of(edges) - problem.slack <= max(run.bounds) <= optimum
    assert all(is_cycle(problem, tour) and problem.cost_of(tour) == cost for tour, cost in run.tours)


@pytest.fixture
def no_rounding(monkeypatch):
    """Leaves all tours to the tree, so that a wrong bound cannot hide behind a lucky one."""
    monkeypatch.setattr(record, "round_to_tour", lambda *_: None)


@pytest.fixture
def all_stages(monkeypatch):
    """Brings cores, restarts, local cuts and further explorers into play on small graphs."""
    monkeypatch.setattr(campaign, "FIRST_CORE", 2)
    monkeypatch.setattr(nodes, "SMALLEST_SPARSE", 10)
    monkeypatch.setattr(nodes, "ROOT_STALL", (0, 1))
    monkeypatch.setattr(nodes, "NODE_STALL", (0, 1))
    monkeypatch.setattr(tree, "GROWTH_AT", {1: 0, 2: 0.01})
    monkeypatch.setattr(tree, "TURN", 0.002)
    monkeypatch.setattr(local, "FIRST_SIZE", 24)
    monkeypatch.setattr(local, "NODES", (300, 1000, 3000))
    monkeypatch.setattr(local, "USES", 100)
    monkeypatch.setattr(local.Atlas, "_has_neighbourhoods", lambda _: True)


@pytest.mark.parametrize("degrees", [(3,), (4,), (2, 3, 3, 4), (3, 5, 6)])
def test_small_multigraphs_match_brute_force(degrees):
    for seed in range(80):
        problem = random_problem(seed, degrees, most_vertices=10)
        assert_solves(problem, cheapest(problem))
        found = branch_cut.find(problem, Run(seed=seed))
        assert is_cycle(problem, found) if problem_cycles(problem) else found is None


@pytest.mark.parametrize("kind", COSTS)
def test_any_scale_of_costs_is_exact(kind):
    for seed in range(4):
        problem = medium_problem(seed, kind)
        assert_solves(problem, exact_cost(problem))


@pytest.mark.parametrize("kind", ["ordinary", "two values", "huge", "two scales"])
@pytest.mark.usefixtures("no_rounding", "all_stages")
def test_every_stage_is_exact(kind):
    for seed in range(8, 12):
        problem = medium_problem(seed, kind)
        assert_solves(problem, exact_cost(problem))


@pytest.mark.usefixtures("no_rounding", "all_stages")
def test_a_full_heap_goes_depth_first(monkeypatch):
    monkeypatch.setattr(tree, "HEAP_BYTES", 0)
    for seed in range(4):
        problem = medium_problem(seed)
        assert_solves(problem, exact_cost(problem))


@pytest.mark.parametrize("fault", ["duals", "infeasible", "no answer"])
@pytest.mark.usefixtures("no_rounding")
def test_a_faulty_simplex_method_changes_no_answer(monkeypatch, fault):
    rng = np.random.default_rng(0)
    solve, solution = simplex.Simplex.solve, simplex.Simplex.solution

    def noisy(self):
        x, duals = solution(self)
        return x, duals + rng.normal(size=len(duals)) * 300

    def claim(self, *arguments):
        solve(self, *arguments)
        self.ray = lambda: rng.normal(size=self._highs.getNumRow())
        return simplex.Status.kInfeasible if fault == "infeasible" else simplex.Status.kUnknown

    monkeypatch.setattr(simplex.Simplex, *(("solution", noisy) if fault == "duals" else ("solve", claim)))
    for seed in range(12):
        problem = random_problem(seed, (3, 4), most_vertices=9)
        assert_solves(problem, cheapest(problem))


def test_the_simplex_method_is_left_alone_once_it_has_run_out_of_memory(monkeypatch):
    monkeypatch.setattr(highspy.Highs, "run", lambda _: highspy.HighsStatus.kError)
    monkeypatch.setattr(highspy.Highs, "getModelStatus", lambda _: simplex.Status.kMemoryLimit)
    with pytest.raises(MemoryError):
        branch_cut.tour(medium_problem(0), Run())


def test_one_cost_may_take_up_nearly_the_whole_limit():
    problem = medium_problem(1)
    for edge in range(6):
        costs = problem.costs.copy()
        costs[edge] = 2**60 - 2**20
        assert_solves(replace(problem, costs=costs), exact_cost(replace(problem, costs=costs)))


@pytest.mark.parametrize("slack", [1, 300, 2**60])
def test_slack_is_honoured(slack):
    for seed in range(4):
        problem = medium_problem(seed)
        assert_solves(replace(problem, slack=slack), exact_cost(problem))


def test_graphs_without_a_tour_are_proved_so():
    two_parts = nx.disjoint_union(nx.cubical_graph(), nx.complete_graph(4))
    for graph in (nx.petersen_graph(), nx.tutte_graph(), nx.grid_2d_graph(7, 7), two_parts):
        assert branch_cut.tour(weighted(graph, 0), Run()) is None
        assert branch_cut.find(make_problem(graph), Run()) is None
    assert branch_cut.tour(make_problem([], vertex_count=3), Run()) is None


def test_a_given_cheapest_tour_is_kept():
    problem, run = medium_problem(3, "two values"), Run()
    given = frontier.tour(problem, Run())
    run.offer(given, problem.cost_of(given))
    assert branch_cut.tour(problem, run) is given


@pytest.mark.usefixtures("no_rounding", "all_stages")
def test_threads_and_breaks_do_not_change_the_course():
    problem = weighted(sphere(90, 12), 0, "two values")
    runs = [Run(threads=threads) for threads in (1, 2, 4)]
    tours = [branch_cut.tour(problem, run).tolist() for run in runs[:2]]
    search = branch_cut.Search(problem, runs[2])
    with pytest.raises(MethodError):
        search.resume(0.002)
    assert tours[0] == tours[1] == search.resume().tolist()
    assert runs[0].pulse.nodes == runs[1].pulse.nodes == runs[2].pulse.nodes > 4


def test_a_stopped_run_keeps_a_tour_and_a_bound():
    class StopsAtFirstTour(Run):
        def offer(self, edges, cost):
            super().offer(edges, cost)
            self.stop()

    problem, run = weighted(sphere(4000, 1), 1), StopsAtFirstTour()
    with pytest.raises(StoppedError):
        branch_cut.tour(problem, run)
    assert is_cycle(problem, run.best.edges)
    assert 0 < run.bound < run.best.cost


def test_the_brake_reaches_the_solver_that_it_holds():
    model, run = Model.of(weighted(nx.grid_2d_graph(8, 8, periodic=True), 0)), Run()
    with simplex.Brake(run) as brake:
        solver = simplex.Simplex(model.costs.astype(float), brake, simplex.Meter())
        solver.add_rows(Rows.degrees(model.network))
        with pytest.raises(StoppedError), brake.holding(solver._highs):
            run.stop()
            while solver._highs.getOptionValue("time_limit")[1] > 0:
                threading.Event().wait(0.005)
            solver._highs.run()
        assert solver._highs.getModelStatus() == simplex.Status.kTimeLimit


def test_windows_improve_a_poor_tour():
    problem, run = weighted(sphere(600, 2), 2), Run()
    best = record.Record(problem, run, 0)
    best.offer(branch_cut.find(problem, run))
    first, windows = best.best, Windows(Model.of(problem), best, run)
    for _ in range(3):
        windows.improve()
    assert is_cycle(problem, best.best.edges)
    assert best.best.cost < first.cost
