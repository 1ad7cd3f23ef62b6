"""The Monte Carlo and hitting-set methods, and the splits that they rest on."""

import math
from itertools import product

import networkx as nx
import numpy as np
import pytest

import cubictour as ct
from cubictour.methods.search import hitting_set, monte_carlo
from cubictour.methods.search.degree_four import SplitGraph
from cubictour.runtime.run import Run
from tests.oracles import cheapest, graph_cycles, is_cycle, make_problem, problem_cycles, random_graph, random_problem
from tests.search_graphs import priced


@pytest.mark.parametrize("method", [hitting_set.tour, lambda problem, run: monte_carlo.tour(problem, run, 1e-9)])
def test_tours_agree_with_brute_force(method):
    for seed in range(120):
        problem = random_problem(seed, (2, 3, 4, 4, 4), 9)
        tour = method(problem, Run(threads=1))
        assert (None if tour is None else problem.cost_of(tour)) == cheapest(problem)
        assert tour is None or is_cycle(problem, tour)


def test_find_agrees_with_brute_force():
    for seed in range(60):
        problem = random_problem(seed, (3, 4, 4), 9)
        found = hitting_set.find(problem, Run(threads=1))
        assert frozenset(found.tolist()) in problem_cycles(problem) if found is not None else cheapest(problem) is None


def test_loops_and_forced_edges_at_split_vertices():
    for seed in range(100):
        graph = random_graph(seed, (4,), 7)
        best = min((graph.weights[list(cycle)].sum() for cycle in graph_cycles(graph)), default=None)
        assert ct.shortest_tour(graph, method="hitting-set").cost == best


@pytest.mark.parametrize("forced", [(), (0,), (0, 1)])
def test_a_cycle_survives_two_of_the_three_splits_of_each_vertex(forced):
    ring = [(v, (v + 1) % 5) for v in range(5)]
    problem = make_problem(ring + [(v, (v + 2) % 5) for v in range(5)], [0] * 5 + [1] * 5, forced)
    graph, words = SplitGraph(problem), np.array(list(product(range(3), repeat=5)), np.uint8)
    tours = [graph.best_tour(Run(), 1, lambda *_, word=word: word[np.newaxis]) for word in words]
    assert sum(tour is not None and problem.cost_of(tour) == 0 for tour in tours) == 2**5


@pytest.mark.parametrize("length", range(1, hitting_set.GROUP_SIZE + 1))
def test_the_hitting_set_meets_every_set(length):
    words = hitting_set.hitting_set(length)
    assert all((words != x).all(axis=1).any() for x in product(range(3), repeat=length))
    assert len(words) <= 1.5**length * (1 + math.log(3**length))


def test_every_combination_of_words_is_tried_once():
    groups = [hitting_set.hitting_set(3), hitting_set.hitting_set(2)]
    rows = [*hitting_set.combinations(groups, 0, 7).tolist(), *hitting_set.combinations(groups, 7, 11).tolist()]
    assert sorted(rows) == sorted(a + b for a, b in product(*(group.tolist() for group in groups)))


@pytest.mark.parametrize("failure", [0.5, 0.001, 1e-12])
def test_trials_follow_from_the_failure_probability(failure):
    for vertices in (1, 5, 20):
        trials, miss = monte_carlo.trials_needed(vertices, failure), 1 - (2 / 3) ** vertices
        assert miss**trials <= failure < miss ** (trials - 1)
    assert monte_carlo.trials_needed(20, 1 / math.e) == pytest.approx(1.5**20, abs=2)
    assert monte_carlo.trials_needed(0, failure) == 1 and monte_carlo.trials_needed(5000, failure) > 10**800


def test_monte_carlo_misses_no_more_often_than_asked():
    problem = priced(nx.random_regular_graph(4, 8, seed=1))
    best = cheapest(problem)
    tours = [monte_carlo.tour(problem, Run(seed=seed), 0.3) for seed in range(300)]
    assert 50 < sum(tour is None or problem.cost_of(tour) > best for tour in tours) < 115


def test_monte_carlo_never_claims_optimal_or_none():
    for graph in (nx.octahedral_graph(), nx.petersen_graph()):
        assert ct.shortest_tour(graph, method="monte-carlo").status == ct.Status.PROBABLE


@pytest.mark.parametrize("method", [hitting_set.tour, lambda problem, run: monte_carlo.tour(problem, run, 0.01)])
def test_the_tour_does_not_depend_on_threads(method):
    problem = priced(nx.random_regular_graph(4, 16, seed=2), most_cost=3)
    assert method(problem, Run(threads=1)).tolist() == method(problem, Run(threads=3)).tolist()


def test_splits_cannot_count_list_or_take_degree_five():
    assert not {"monte-carlo", "hitting-set"} & {*ct.methods_for("count"), *ct.methods_for("list")}
    with pytest.raises(ct.MethodError):
        hitting_set.tour(make_problem(nx.complete_graph(6)), Run())


@pytest.mark.parametrize("method", ["monte-carlo", "hitting-set"])
def test_an_endless_run_can_be_stopped(method):
    graph = nx.random_regular_graph(4, 2000, seed=0)
    nx.set_edge_attributes(graph, {edge: sum(edge) % 17 for edge in graph.edges}, "weight")
    assert ct.shortest_tour(graph, method=method, time_limit=0.05).status == ct.Status.STOPPED
