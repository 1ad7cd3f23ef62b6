"""The frontier method's answers, against brute force and known counts."""

import random
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest

from cubictour.methods.frontier import method, planning, sweep
from cubictour.methods.problem import COST_LIMIT
from cubictour.runtime.run import Run
from tests.oracles import cheapest, is_cycle, make_problem, problem_cycles, random_problem


def check_against_brute_force(problem, run):
    expected = problem_cycles(problem)
    assert method.count(problem, run) == len(expected)
    index = method.index(problem, run)
    cycles = index.cycles(0, index.count + 1).tolist()
    assert index.count == len(cycles) == len(expected)
    assert set(map(frozenset, cycles)) == expected
    assert index.edge_counts(run) == [sum(edge in cycle for cycle in expected) for edge in range(problem.edge_count)]
    found, tour = method.find(problem, run), method.tour(problem, run)
    if expected:
        assert is_cycle(problem, found) and is_cycle(problem, tour)
        assert problem.cost_of(tour) == cheapest(problem)
    else:
        assert found is None and tour is None


def doubled_ring(length):
    return make_problem([(vertex, (vertex + 1) % length) for vertex in range(length)] * 2)


@pytest.fixture
def tiny_buckets(monkeypatch):
    """Make small graphs take the paths of large ones: many buckets, on several threads."""
    monkeypatch.setattr(sweep, "BUCKET_BYTES", 64)
    monkeypatch.setattr(sweep, "BUCKET_STATES", 1)
    monkeypatch.setattr(sweep, "LANE_STATES", 2)


@pytest.mark.parametrize(("degrees", "most_vertices"), [((3,), 16), ((4,), 10), ((2, 3, 4), 12), ((3, 5, 7), 7)])
def test_every_answer_agrees_with_brute_force(degrees, most_vertices):
    for seed in range(120):
        check_against_brute_force(random_problem(seed, degrees, most_vertices), Run())


@pytest.mark.usefixtures("tiny_buckets")
def test_buckets_and_threads_agree_with_brute_force():
    for seed in range(40):
        check_against_brute_force(random_problem(seed, (3, 4), 14), Run(threads=3))


@pytest.mark.parametrize("words", [2, 3, 4, 5, 8])
def test_keys_of_every_length(words, monkeypatch):
    """A ladder taken one rail at a time is as wide as it is long, but with most of that rail forced has few states."""
    rungs = 8 * words - 6
    rails = [(side + at, side + (at + 1) % rungs) for side in (0, rungs) for at in range(rungs)]
    ends = rails + rails[rungs:] + [(at, rungs + at) for at in range(rungs)]
    problem = make_problem(ends, [edge**2 % 31 for edge in range(len(ends))], forced=range(5, rungs))
    count, tour = method.count(problem, Run()), method.tour(problem, Run())
    monkeypatch.setattr(planning, "search_order", lambda *_: np.arange(2 * rungs, dtype=np.int32))
    monkeypatch.setattr(planning, "WORTH_REVERSING", np.inf)
    plan = method.plan(problem, Run())
    assert plan.schedule.words == words
    assert method.count(problem, Run(), plan) == count > 1000
    assert problem.cost_of(method.tour(problem, Run(), plan)) == problem.cost_of(tour)


@pytest.mark.parametrize(
    ("graph", "count"),
    [
        (nx.petersen_graph(), 0),
        (nx.tutte_graph(), 0),
        (nx.dodecahedral_graph(), 30),
        (nx.complete_graph(11), 1_814_400),
        (nx.complete_bipartite_graph(6, 6), 43_200),
        (nx.wheel_graph(300), 299),
        (nx.circular_ladder_graph(1000), 1002),
        (nx.grid_2d_graph(10, 10), 467_260_456_608),
        (nx.disjoint_union(nx.complete_graph(4), nx.complete_graph(4)), 0),
        (nx.disjoint_union(nx.cycle_graph(3), nx.cycle_graph(3)), 0),
        (nx.barbell_graph(4, 0), 0),
    ],
)
def test_known_counts(graph, count):
    assert method.count(make_problem(graph), Run()) == count


def test_a_problem_without_edges_has_no_cycle():
    check_against_brute_force(make_problem([], vertex_count=3), Run())


def test_counts_are_exact_at_any_size():
    assert method.count(doubled_ring(20_000), Run()) == 2**20_000


@pytest.mark.usefixtures("tiny_buckets")
def test_counts_outgrow_a_word_on_several_threads():
    problem = make_problem(nx.grid_2d_graph(6, 40))
    count = method.count(problem, Run(threads=3))
    assert count > 2**64
    assert count == method.index(problem, Run(threads=1)).count


def test_huge_costs_stay_exact():
    for seed in range(10):
        problem = random_problem(seed, (4,), 9)
        problem = replace(problem, costs=problem.costs + COST_LIMIT // 32)
        tour = method.tour(problem, Run())
        assert cheapest(problem) == (None if tour is None else problem.cost_of(tour))


def test_results_do_not_depend_on_threads_or_seed(monkeypatch):
    monkeypatch.setattr(sweep, "BUCKET_BYTES", 1024)
    monkeypatch.setattr(sweep, "LANE_STATES", 20)
    problem = make_problem(nx.grid_2d_graph(8, 8))

    def answers(run):
        cycles = method.index(problem, run).cycles(1_000_000, 1_000_020)
        return method.find(problem, run).tolist(), method.tour(problem, run).tolist(), cycles.tolist()

    assert answers(Run(threads=1)) == answers(Run(threads=2, seed=5)) == answers(Run(threads=7, seed=9))


def test_a_cycle_by_number_is_the_one_that_listing_reaches():
    index = method.index(make_problem(nx.grid_2d_graph(6, 6)), Run())
    listed = index.cycles(0, index.count)
    assert all((index.cycles(k, k + 3) == listed[k : k + 3]).all() for k in range(index.count))
    assert index.cycles(index.count, index.count + 5).shape == (0, 36)


def test_numbers_may_be_of_any_size():
    problem = doubled_ring(300)
    index = method.index(problem, Run())
    numbers = [0, index.count - 1, *(random.Random(seed).randrange(index.count - 1) for seed in range(10))]
    cycles = [index.cycles(k, k + 1)[0] for k in numbers]
    assert all(is_cycle(problem, cycle) for cycle in cycles)
    assert len(set(map(frozenset, cycles))) == len(numbers)
    assert (index.cycles(numbers[-1] - 1, numbers[-1] + 1)[1] == cycles[-1]).all()
    assert index.edge_counts(Run()) == [2**299] * 600


def test_edge_counts_equal_the_counts_with_that_edge_forced():
    problem = make_problem(nx.grid_2d_graph(8, 9))
    uses = method.index(problem, Run()).edge_counts(Run())
    for edge in range(0, problem.edge_count, 9):
        assert uses[edge] == method.count(make_problem(problem.ends, forced=[edge]), Run())
