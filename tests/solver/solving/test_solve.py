"""The public functions against brute force, for every method."""

import networkx as nx
import pytest

import cubictour as ct
from tests.oracles import graph_cycles, random_graph

GRAPHS = [random_graph(seed, degrees) for degrees in [(3,), (2, 3, 3, 4, 4)] for seed in range(70)]
CASES = [(graph, graph_cycles(graph)) for graph in GRAPHS]


def weight(graph, edges):
    return sum(graph.weights[list(edges)].tolist())


def assert_walk(graph, cycle):
    steps = zip(cycle.vertices, cycle.vertices[1:] + cycle.vertices[:1], cycle.edges, strict=True)
    assert all({u, v} == set(graph.ends[edge].tolist()) for u, v, edge in steps)
    assert cycle.cost == weight(graph, cycle.edges)


def test_the_cases_have_both_answers():
    assert 30 < sum(bool(cycles) for _, cycles in CASES) < len(CASES) - 30


@pytest.mark.parametrize("method", sorted(set(ct.methods_for("find")) - {"patch"}))
def test_find(method):
    for graph, cycles in CASES:
        result = ct.find_cycle(graph, method=method)
        assert result.status == ("found" if cycles else "none")
        if cycles:
            assert frozenset(result.cycle.edges) in cycles
            assert_walk(graph, result.cycle)
        else:
            assert result.reason.message


@pytest.mark.parametrize("method", ct.methods_for("tour"))
def test_tour(method):
    for graph, cycles in CASES:
        result = ct.shortest_tour(graph, method=method, failure_probability=1e-6)
        assert result.cost == min((weight(graph, cycle) for cycle in cycles), default=None)
        if result.method == "monte-carlo":
            assert (result.status, result.failure_probability) == ("probable", 1e-6)
        else:
            assert (result.status, result.lower_bound) == ("optimal" if cycles else "none", result.cost)


@pytest.mark.parametrize("method", ct.methods_for("count"))
def test_count_and_list(method):
    for graph, cycles in CASES:
        assert ct.count_cycles(graph, method=method).count == len(cycles)
        listing = ct.cycles(graph, method=method)
        listed = [frozenset(cycle.edges) for cycle in listing]
        assert (set(listed), len(listed)) == (cycles, len(cycles))
        assert (listing.summary().status, listing.summary().count) == ("counted", len(cycles))


@pytest.mark.parametrize("method", ct.methods_for("list"))
def test_start_and_limit_slice_the_listing(method):
    graph = nx.grid_2d_graph(6, 6)
    everything = list(ct.cycles(graph, method=method))
    for start, limit in [(0, 0), (0, 3), (5, 40), (1000, 500), (1072, 1), (10**30, 2)]:
        assert list(ct.cycles(graph, method=method, start=start, limit=limit)) == everything[start : start + limit]


def test_a_limited_search_does_not_claim_a_total():
    listing = ct.cycles(nx.grid_2d_graph(6, 6), method="branch-reduce", start=7, limit=3)
    assert len(list(listing)) == 3
    assert (listing.summary().status, listing.summary().count) == ("found", 10)


def test_index_agrees_with_listing():
    for graph, cycles in CASES:
        index = ct.index_cycles(graph)
        assert [index[k] for k in range(index.count)] == list(ct.cycles(graph))
        assert index.edge_counts() == tuple(sum(edge in c for c in cycles) for edge in range(graph.edge_count))
        with pytest.raises(IndexError):
            index[index.count]


def test_random_cycles_are_seeded_and_reach_all():
    index = ct.index_cycles(nx.cubical_graph())
    assert index.random(5) == index.random(5)
    assert {index.random(seed) for seed in range(100)} == set(index)


def test_a_wide_graph_has_no_index_but_lists_lazily():
    graph = nx.random_regular_graph(3, 400, seed=1)
    with pytest.raises(ct.MethodError, match="wide"):
        ct.index_cycles(graph, method="auto")
    assert len(set(ct.cycles(graph, limit=3))) == 3


def test_networkx_labels_and_forced_pairs():
    graph = nx.relabel_nodes(nx.complete_graph(4), dict(enumerate([(0, 0), "b", 2.5, frozenset()])))
    cycle = ct.find_cycle(graph, forced=[("b", (0, 0))], forbidden=[("b", 2.5)]).cycle
    assert cycle.vertices == ((0, 0), "b", frozenset(), 2.5)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"forced": [(0, 9)]}, "no edge from 0 to 9"),
        ({"forced": [99]}, "no edge with the id 99"),
        ({"forced": [(0, 1)]}, "2 parallel edges"),
        ({"forced": [(1, 2)], "forbidden": [(2, 1)]}, "both forced and forbidden"),
        ({"forbidden": [(1, 2, 3)]}, "neither an edge id nor a pair"),
        ({"method": "magic"}, "no method 'magic'"),
        ({"method": "sat"}, "does not offer"),
        ({"time_limit": -1}, "time limit"),
        ({"threads": 0}, "threads"),
        ({"failure_probability": 1}, "between 0 and 1"),
    ],
)
def test_bad_arguments_name_the_cause(options, message):
    with pytest.raises(ct.CubicTourError, match=message):
        ct.shortest_tour(ct.Graph([(0, 1), (0, 1), (1, 2), (2, 0)]), **options)


def test_a_method_names_the_vertices_beyond_its_degree():
    with pytest.raises(ct.MethodError, match=r"have more: 0\.$"):
        ct.shortest_tour(nx.wheel_graph(7), method="hitting-set")


@pytest.mark.parametrize("edges", [[0, 1, 2, 2], [0, 1, 2], [0, 0, 5, 5], [0, 1, 3, 5], [1, 2, 3, 4]])
def test_a_wrong_tour_never_reaches_the_caller(monkeypatch, edges):
    monkeypatch.setattr("cubictour.methods.auto.method.find", lambda *_: edges)
    with pytest.raises(ct.CubicTourError, match="not a tour"):
        ct.find_cycle(nx.complete_graph(4), forced=[0])
