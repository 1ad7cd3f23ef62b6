"""Dynamic programming over a decomposition, and the core that it leaves of a wide graph."""

import random

import networkx as nx
import pytest

import cubictour as ct
from cubictour.errors import MethodError
from cubictour.methods.frontier import method as frontier
from cubictour.methods.sat import method as sat
from cubictour.methods.treewidth import core, planning
from cubictour.methods.treewidth import method as treewidth
from cubictour.runtime.run import Run
from tests.oracles import generalised_petersen, is_cycle, make_problem, problem_cycles, random_problem


def agrees(problem, cycle, exists):
    return is_cycle(problem, cycle) if exists else cycle is None


def with_one_cycle_or_none(graph, seed):
    """Edges are dropped or forced for as long as a cycle is left, and half of the time once more."""
    rng, ends = random.Random(seed), list(nx.convert_node_labels_to_integers(graph).edges)
    rng.shuffle(ends)
    forced = 0
    while forced < len(graph) and frontier.count(make_problem(ends, forced=range(forced + 1)), Run(threads=1)):
        forced += 1
    return make_problem(ends, forced=range(forced + seed % 2)), seed % 2 == 0


def test_agrees_with_brute_force():
    for seed in range(1500):
        problem = random_problem(seed, (2, 3, 3, 4, 5), 10)
        assert agrees(problem, treewidth.find(problem, Run()), len(problem_cycles(problem)))


@pytest.mark.parametrize("style", planning.STYLES[:4])
def test_pruning_keeps_the_last_cycle(style, monkeypatch):
    monkeypatch.setattr(planning, "STYLES", (style,))
    for seed in range(16):
        graph = nx.random_regular_graph(*[(3, 60), (4, 30), (5, 20), (7, 14)][seed // 4], seed=seed)
        problem, exists = with_one_cycle_or_none(graph, seed)
        assert agrees(problem, treewidth.find(problem, Run()), exists)


@pytest.mark.parametrize("pairs", range(2, 8))
def test_pruning_keeps_a_matching_for_every_other_side(pairs):
    """All ends meet at one cut. One side can pair them in many ways, and the other is forced to one."""
    for seed in range(6):
        rng = random.Random(seed)
        rim = rng.sample(range(2 * pairs), 2 * pairs)
        free = list(nx.gnp_random_graph(2 * pairs, 1.6 / pairs, seed=seed).edges)
        ends = [*zip(rim[::2], rim[1::2], strict=True), *free]
        problem = make_problem(ends, forced=range(pairs), vertex_count=2 * pairs)
        assert agrees(problem, treewidth.find(problem, Run()), frontier.count(problem, Run(threads=1)))


def test_known_families():
    for order in range(95, 101):
        status = ct.find_cycle(generalised_petersen(order), method="treewidth").status
        assert status == ("none" if order % 6 == 5 else "found")
    halin = nx.balanced_tree(3, 7)
    nx.add_cycle(halin, [vertex for vertex, degree in halin.degree if degree == 1])
    assert ct.find_cycle(halin, method="treewidth").status == "found"


def test_limits_are_errors_and_the_search_goes_on_after_one():
    with pytest.raises(MethodError, match="too wide"):
        ct.find_cycle(nx.complete_graph(20), method="treewidth")
    grid = make_problem(nx.grid_2d_graph(10, 12))
    with pytest.raises(MethodError, match="memory"):
        treewidth.find(grid, Run(memory=150_000))
    search = treewidth.Search(grid)
    for limit in (10**3, 10**4, 10**5):
        with pytest.raises(MethodError, match="limit"):
            search.resume(Run(), limit)
    assert is_cycle(grid, search.resume(Run()))


def test_the_core_has_a_cycle_just_if_the_whole_has(monkeypatch):
    monkeypatch.setattr(core, "FEWEST_EDGES", 4)
    shrunk = 0
    for seed in range(600):
        problem, run = random_problem(seed, (2, 3, 3, 3, 3, 4), 36), Run(threads=1)
        if frontier.plan(problem, run).work:
            left = core.Core(problem, planning.Planner(problem).improve(run, 0), run)
            cycle = sat.Search(left.problem, left.clauses()).resume(run)
            assert agrees(problem, None if cycle is None else left.restore(cycle), frontier.count(problem, run))
            shrunk += left.problem.edge_count < problem.edge_count and cycle is not None
    assert shrunk > 30


@pytest.mark.parametrize(("order", "status"), [(303, "found"), (305, "none")])
def test_a_narrow_part_behind_three_edges_of_a_wide_graph(order, status):
    graph = nx.disjoint_union(nx.random_regular_graph(3, 400, seed=1), generalised_petersen(order))
    graph.add_edges_from(list(zip(graph[0], graph[400], strict=True)))
    graph.remove_nodes_from([0, 400])
    assert ct.find_cycle(graph).status == status
