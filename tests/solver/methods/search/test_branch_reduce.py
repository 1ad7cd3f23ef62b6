"""The branch-reduce method against brute force, and its behaviour on large inputs, threads and limits."""

from collections import Counter
from dataclasses import replace
from itertools import islice

import networkx as nx
import numpy as np
import pytest

from benchmarks.common import sphere_dual
from cubictour.errors import MethodError, StoppedError
from cubictour.methods.problem import COST_LIMIT
from cubictour.methods.search import branch_reduce, rounds
from cubictour.methods.search.counter import CycleCounter
from cubictour.runtime.run import Run
from tests.oracles import brute_cycles, cheapest, is_cycle, make_problem, problem_cycles, random_graph, random_problem
from tests.search_graphs import double_bond_ring, priced, random_cubic, torus_dual

KINDS = [((3,), 18), ((2, 3, 3, 3, 3, 4), 13), ((4,), 8), ((1, 3, 4, 5, 6, 6), 7)]


def listed(problem, run=None):
    return [frozenset(row) for batch in branch_reduce.cycles(problem, run or Run()) for row in batch.tolist()]


@pytest.fixture
def short_rounds(monkeypatch):
    """Make even small trees pause, split and resume."""
    monkeypatch.setattr(rounds, "LEAST_EFFORT", 1)


@pytest.mark.parametrize(("degrees", "most_vertices"), KINDS)
def test_agrees_with_brute_force(degrees, most_vertices):
    for seed in range(200):
        problem = random_problem(seed, degrees, most_vertices)
        expected = problem_cycles(problem)
        assert Counter(listed(problem)) == Counter(expected)
        for prune in (True, False):
            assert branch_reduce.count(problem, Run(), prune) == len(expected)
            found, tour = branch_reduce.find(problem, Run(), prune), branch_reduce.tour(problem, Run(), prune)
            if expected:
                assert {frozenset(found.tolist()), frozenset(tour.tolist())} <= expected
                assert problem.cost_of(tour) == min(problem.cost_of(list(cycle)) for cycle in expected)
            else:
                assert found is None and tour is None


@pytest.mark.parametrize("edges", [[], [(0, 1)], [(0, 1), (1, 2), (2, 0), (3, 4), (4, 5), (5, 3)]])
def test_graphs_in_pieces_have_no_cycle(edges):
    problem = make_problem(edges, vertex_count=6)
    assert branch_reduce.find(problem, Run()) is None and branch_reduce.tour(problem, Run()) is None
    assert branch_reduce.count(problem, Run()) == 0 and listed(problem) == []


@pytest.mark.parametrize(("degree", "order"), [(3, 44), (4, 18)])
@pytest.mark.usefixtures("short_rounds")
def test_the_two_tables_agree_across_rounds(degree, order):
    for seed in range(6):
        problem = priced(nx.random_regular_graph(degree, order, seed=seed), seed, forced=range(seed % 2))
        cycles = listed(problem)
        assert len(set(cycles)) == len(cycles)
        for prune in (True, False):
            run = Run(threads=1)
            assert branch_reduce.count(problem, run, prune) == len(cycles) == run.count
            tour = branch_reduce.tour(problem, run, prune)
            assert frozenset(tour.tolist()) in cycles
            assert run.bound <= problem.cost_of(tour) == min(problem.cost_of(list(cycle)) for cycle in cycles)
            assert run.best.cost == problem.cost_of(tour) and run.pulse.fraction == 1


@pytest.mark.usefixtures("short_rounds")
@pytest.mark.parametrize("task", [branch_reduce.find, branch_reduce.tour, branch_reduce.count])
def test_answers_and_nodes_do_not_depend_on_threads(task):
    graph = torus_dual(20, 10) if task is branch_reduce.find else nx.random_regular_graph(3, 60, seed=1)
    problem, outcomes = priced(graph, most_cost=2), []
    for threads in (1, 2, 7):
        run = Run(threads=threads)
        outcomes.append((np.asarray(task(problem, run)).tolist(), run.pulse.nodes))
    assert outcomes[0] == outcomes[1] == outcomes[2]


@pytest.mark.parametrize("task", [branch_reduce.find, branch_reduce.tour, branch_reduce.count])
def test_node_limit(task):
    problem, run = random_cubic(50), Run()
    expected = task(problem, run)
    assert np.array_equal(task(problem, Run(), node_limit=10**6), expected)
    with pytest.raises(MethodError):
        task(problem, Run(), node_limit=3)


def test_costs_near_the_limit_stay_exact():
    for seed in range(40):
        problem = random_problem(seed, (3, 3, 4), 12)
        big = (COST_LIMIT - 1000) // (3 * problem.edge_count)
        problem = replace(problem, costs=problem.costs % 3 * big + problem.costs // 3)
        tour = branch_reduce.tour(problem, Run())
        assert (None if tour is None else problem.cost_of(tour)) == cheapest(problem)


def test_slack_is_kept_to():
    problem = random_cubic(60)
    optimum = problem.cost_of(branch_reduce.tour(problem, Run()))
    assert problem.cost_of(branch_reduce.tour(replace(problem, slack=300), Run())) <= optimum + 300


def test_a_tour_already_known_is_kept_and_saves_work():
    problem, first, second = random_cubic(100), Run(), Run()
    tour = branch_reduce.tour(problem, first)
    second.offer(tour, problem.cost_of(tour))
    assert branch_reduce.tour(problem, second) is tour
    assert second.pulse.nodes < first.pulse.nodes


def test_pruning_saves_nodes():
    two_parts = make_problem(nx.disjoint_union(*[nx.random_regular_graph(3, 40, seed=1)] * 2))
    for task, problem in ((branch_reduce.tour, random_cubic(70)), (branch_reduce.count, two_parts)):
        pruned, plain = Run(), Run()
        task(problem, pruned), task(problem, plain, False)
        assert 5 * pruned.pulse.nodes < plain.pulse.nodes


@pytest.mark.parametrize("graph", [torus_dual(20, 10), torus_dual(25, 8), sphere_dual(480, 0), sphere_dual(480, 3)])
def test_the_meshes_of_the_paper_take_few_nodes(graph):
    problem = make_problem(graph)
    assert is_cycle(problem, branch_reduce.find(problem, Run(), node_limit=200_000))
    batches = list(islice(branch_reduce.cycles(problem, Run()), 4))
    assert len(batches[0]) == 1 and all(is_cycle(problem, row) for batch in batches for row in batch)


def test_a_guided_listing_is_complete(monkeypatch):
    problem = random_cubic(40)
    expected = listed(problem)
    monkeypatch.setattr(branch_reduce, "LEAST_EFFORT", -problem.edge_count)
    guided = listed(problem)
    assert Counter(guided) == Counter(expected) and guided == listed(problem, Run(seed=5, threads=3))


def test_batches_stay_bounded():
    sizes = [batch.size for batch in islice(branch_reduce.cycles(double_bond_ring(50), Run()), 16)]
    assert sizes[0] == 100 and max(sizes) <= branch_reduce.MOST_BATCH_EDGES + 100


def test_a_stopped_run_keeps_what_it_reached():
    counting, touring = Run(), Run()
    with pytest.raises(StoppedError):
        problem = random_cubic(300)
        counting.supervise(lambda: branch_reduce.count(problem, counting), lambda _: counting.count and counting.stop())
    assert counting.count > 0 and counting.pulse.nodes > 0
    with pytest.raises(StoppedError):
        problem = random_cubic(3000)
        touring.supervise(lambda: branch_reduce.tour(problem, touring), lambda _: touring.best and touring.stop())
    assert is_cycle(problem, touring.best.edges) and 0 < touring.bound <= touring.best.cost


@pytest.mark.parametrize("task", [branch_reduce.find, branch_reduce.tour, branch_reduce.count, listed])
def test_a_run_stopped_at_once_claims_nothing(task):
    run = Run()
    run.stop()
    with pytest.raises(StoppedError):
        task(random_cubic(20), run)


@pytest.mark.parametrize(("degrees", "most_vertices"), KINDS)
def test_the_census_counter_agrees_with_brute_force(degrees, most_vertices):
    counter = CycleCounter(Run().pulse)
    for seed in range(200):
        graph = random_graph(seed, degrees, most_vertices)
        expected = brute_cycles(graph.vertex_count, graph.ends)
        through = Counter(edge for cycle in expected for edge in cycle)
        assert counter.count_one(graph.vertex_count, graph.ends)
        assert (counter.cycles, counter.most_through_an_edge) == (len(expected), max(through.values(), default=0))


def test_the_census_counter_gives_up_at_its_limit_and_goes_on():
    counter = CycleCounter(Run().pulse, 100)
    assert not counter.count_one(80, random_cubic(80).ends)
    assert counter.count_one(20, make_problem(nx.dodecahedral_graph()).ends)
    assert (counter.cycles, counter.most_through_an_edge) == (30, 20)
