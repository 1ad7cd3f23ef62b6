"""The places where the paper needs care, one test each. The trace shows which step the kernel really took."""

from collections import Counter
from itertools import pairwise

import networkx as nx
import numpy as np
import pytest

import cubictour as ct
from cubictour.methods.search import branch_reduce
from cubictour.methods.search.counter import CycleCounter
from cubictour.runtime.run import Run
from tests.oracles import graph_cycles, is_cycle, make_problem
from tests.search_graphs import double_bond_ring, gadget_ring, squares

PRISM = [(0, 1), (1, 2), (2, 0), (3, 4), (4, 5), (5, 3), (0, 3), (1, 4), (2, 5)]
DIAMONDS = [(u + d, v + d) for d in (0, 4) for u, v in [(0, 1), (0, 2), (1, 2), (1, 3), (2, 3)]] + [(3, 4), (7, 0)]


def checked_trace(edges, task="tour", **options):
    """The steps on a graph, once its answer has been compared with brute force."""
    graph = ct.Graph(edges, vertices=sorted({v for edge in edges for v in edge[:2]}))
    steps = ct.trace_search(graph, task=task, limit=10**5, **options)
    expected = {cycle for cycle in graph_cycles(graph) if cycle >= set(options.get("forced", ()))}
    if task == "list":
        assert Counter(frozenset(step.cycle.edges) for step in steps if step.cycle) == Counter(expected)
    else:
        best = min((graph.weights[list(cycle)].sum() for cycle in expected), default=None)
        assert (steps[-1].cycle and steps[-1].cycle.cost) == best
    return steps


def first(steps, rule):
    return next(step for step in steps if step.rule == rule)


def rules(steps):
    return [step.rule for step in steps]


def test_table_2_forces_the_side_opposite_a_forced_entry():
    assert first(checked_trace(PRISM, "list", forced=[6]), "1(d)").edges in [(1,), (4,)]


def test_erratum_1_a_forced_side_forces_the_opposite_entry():
    step = first(checked_trace(PRISM, "list", forced=[1]), "erratum 1")
    assert step.edges == (6,) and step.depth == 0


def test_erratum_2_a_lone_triangle_is_contracted():
    step = first(checked_trace(PRISM, "list"), "erratum 2")
    assert step.merged == ({0, 1, 2},) and step.depth == 0


def test_erratum_3_two_triangles_on_an_edge_are_crossed_both_ways():
    steps = checked_trace(DIAMONDS, "list")
    assert first(steps, "erratum 3").depth == 0 and sum(step.cycle is not None for step in steps) == 4


def test_erratum_3_a_forced_edge_picks_the_way():
    assert sum(step.cycle is not None for step in checked_trace(DIAMONDS, "list", forced=[0])) == 2


def test_1g_removes_the_free_edge_beside_a_forced_one_even_if_cheaper():
    steps = checked_trace([(0, 1, 9, "forced"), (0, 1, 1), (1, 2), (2, 3), (2, 3), (3, 0)])
    assert first(steps, "1(g)").edges == (1,)


def test_1g_two_forced_parallel_edges_are_a_tour_only_on_two_vertices():
    pair = [(0, 1, 1, "forced"), (0, 1, 1, "forced")]
    assert rules(checked_trace([*pair, (1, 2), (2, 3), (3, 0)]))[-2:] == ["1(d)", "end"]
    assert checked_trace([*pair, (0, 1)])[-1].cycle.edges == (0, 1)


def test_1g_one_and_two_vertices_are_base_cases():
    assert checked_trace([(0, 1, 5), (0, 1, 2), (0, 1, 3)])[-1].cycle.cost == 5
    assert ct.shortest_tour(ct.Graph([(0, 0, 4), (0, 0, 3)]), method="branch-reduce").cost == 3


def test_1g_drops_the_dearer_edge_for_tours_but_not_for_lists():
    edges = [(0, 1, 7), (0, 1, 3), (1, 2), (2, 3, 1), (2, 3, 2), (3, 0)]
    assert first(checked_trace(edges), "1(g)").edges == (0,)
    assert sum(step.cycle is not None for step in checked_trace(edges, "list")) == 4


def test_1h_removes_loops():
    assert first(checked_trace([*PRISM, (2, 2)]), "1(h)").edges == (9,)


def test_1e_rejects_three_forced_edges():
    assert rules(checked_trace(PRISM, forced=[0, 2, 6]))[-2:] == ["1(e)", "end"]


@pytest.mark.parametrize("task", ["tour", "list"])
@pytest.mark.parametrize(
    "edges",
    [
        [(0, 1), (1, 2), (2, 0), (1, 3), (2, 3)],
        [(0, 1), (0, 1), (1, 2), (2, 0)],
        [(0, 1), (0, 1), (1, 2), (2, 0), (2, 3), (3, 4), (3, 5), (4, 5), (4, 5)],
        list(nx.wheel_graph(5).edges),
    ],
)
def test_1i_waits_until_each_corner_has_one_outside_edge(edges, task):
    assert checked_trace(edges, task)[1].rule not in ("1(i)", "erratum 2")


def test_1j_forces_all_edges_around_a_four_cycle():
    ladder = list(nx.circular_ladder_graph(6).edges)
    forced = [ladder.index(edge) for edge in [(0, 5), (7, 8)]]
    step = first(checked_trace(ladder, forced=forced), "1(j)")
    assert set(step.vertices) == {0, 1, 6, 7} and step.depth == 0


def test_1j_leaves_a_four_cycle_with_a_chord_to_the_triangles():
    steps = checked_trace(DIAMONDS, forced=[10, 11])
    assert "1(j)" not in rules(steps) and "1(i)" in rules(steps)


def test_2c_prices_each_swap_at_the_difference_of_the_pairs():
    traces = [checked_trace(squares(5, seed)) for seed in range(40)]
    solved = [steps for steps in traces if "2(e)" in rules(steps)]
    assert sum(len(first(steps, "2(d)").edges) >= 8 for steps in solved) >= 2
    assert all(step.depth == 0 for steps in solved for step in steps)


def test_2d_finds_no_tour_when_the_components_cannot_be_joined():
    cubes = nx.disjoint_union(*[nx.circular_ladder_graph(4)] * 2)
    steps = checked_trace([(u, v, 1, "forced" if abs(u - v) == 4 else "free") for u, v in cubes.edges])
    assert rules(steps) == ["start", "2(a)", "2(d)", "end"] and steps[-1].cycle is None


def free_part(graph, step):
    """The free edges after a step, with each contracted triangle as one vertex."""
    name = {vertex: min(group) for group in step.merged for vertex in group}
    settled = step.forced | step.removed
    pairs = [(name.get(u, u), name.get(v, v)) for e, (u, v) in enumerate(graph.ends.tolist()) if e not in settled]
    return nx.Graph(pair for pair in pairs if pair[0] != pair[1]), name


def four_cycles_with_two_ends(free):
    return [c for c in nx.simple_cycles(free, 4) if len(c) == 4 and sum(free.degree[v] == 2 for v in c) == 2]


def test_3a_comes_first_and_3b_spares_isolated_four_cycles():
    seen = Counter()
    for seed in range(30):
        loose = [edge[:2] for edge in squares(8, seed)]
        graph = ct.Graph(loose if seed % 2 else nx.random_regular_graph(3, 22, seed=seed).edges)
        for before, step in pairwise(ct.trace_search(graph)):
            free, name = free_part(graph, before)
            if step.rule not in ("3(a)", "3(b)") or len(free) <= 2:
                continue
            part = free.subgraph(nx.node_connected_component(free, name.get(step.vertices[0], step.vertices[0])))
            assert (len(part), part.size()) != (4, 4)
            assert bool(four_cycles_with_two_ends(free)) == (step.rule == "3(a)")
            seen[step.rule, any(len(nodes) == 4 for nodes in nx.connected_components(free))] += 1
    assert seen["3(a)", False] and seen["3(b)", True]


def test_the_tour_is_rebuilt_through_nested_contractions():
    graph, rng = nx.complete_graph(4), np.random.default_rng(0)
    for _ in range(200):
        vertex, corners = len(graph) - 1, [len(graph) - 1, len(graph), len(graph) + 1]
        neighbours = list(graph[vertex])
        graph.remove_node(vertex)
        graph.add_edges_from([*zip(corners, neighbours, strict=True), *pairwise([*corners, vertex])])
    problem, run = make_problem(graph, rng.integers(100, size=graph.size())), Run()
    cycles = np.concatenate(list(branch_reduce.cycles(problem, Run())))
    assert len(cycles) == 3 and all(is_cycle(problem, cycle) for cycle in cycles)
    assert problem.cost_of(branch_reduce.tour(problem, run, False)) == min(map(problem.cost_of, cycles))
    assert run.pulse.nodes < 10


def test_a_hundred_thousand_vertices_need_no_recursion():
    rail = np.arange(50_000)
    sides = [(rail, np.roll(rail, 1)), (rail + 50_000, np.roll(rail, 1) + 50_000), (rail, rail + 50_000)]
    problem = make_problem(np.concatenate([np.column_stack(pair) for pair in sides]))
    for cycle in (branch_reduce.find(problem, Run()), next(branch_reduce.cycles(problem, Run()))[0]):
        assert (np.bincount(problem.ends[cycle].ravel()) == 2).all() and len(set(cycle.tolist())) == 100_000


@pytest.mark.parametrize("prune", [True, False])
def test_the_counts_of_the_paper(prune):
    def count(problem):
        return branch_reduce.count(problem, Run(), prune)

    assert [count(gadget_ring(k)) for k in range(1, 7)] == [6, 4**2, 4**3, 4**4, 4**5, 4**6]
    assert count(double_bond_ring(12)) == 2**12
    assert count(make_problem(nx.complete_graph(4))) == 3 > 2 ** (3 * 4 / 8)
    assert count(make_problem(nx.complete_bipartite_graph(3, 3))) == 6 > 2 ** (3 * 6 / 8)


def test_folded_parallel_edges_keep_the_count_exact_past_their_limit():
    assert branch_reduce.count(double_bond_ring(33), Run()) == 2**33


def test_no_edge_is_on_more_cycles_than_the_conjecture_allows():
    counter = CycleCounter(Run().pulse)
    for seed in range(200):
        order = 4 + 2 * (seed % 9)
        counter.count_one(order, make_problem(nx.random_regular_graph(3, order, seed=seed)).ends)
        assert counter.most_through_an_edge <= 2 ** (order // 3)
    counter.count_one(18, gadget_ring(3).ends)
    assert counter.most_through_an_edge == 2**6


@pytest.mark.parametrize(("task", "exponent"), [(branch_reduce.tour, 1 / 3), (branch_reduce.count, 3 / 8)])
def test_the_plain_trees_keep_within_the_bounds(task, exponent):
    randoms = [make_problem(nx.random_regular_graph(3, 48, seed=seed)) for seed in range(5)]
    for problem in [gadget_ring(8), make_problem([edge[:2] for edge in squares(12, 1)]), *randoms]:
        run = Run()
        task(problem, run, False)
        assert run.pulse.nodes <= 4 * 2 ** (exponent * problem.vertex_count)
