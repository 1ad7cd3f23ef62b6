"""Paths and arcs against brute force and published counts, for every method."""

import networkx as nx
import pytest

import cubictour as ct
from tests.oracles import random_question


def hamiltonian(graph, options, walks):
    walks = {walk for walk in walks if len(walk[0]) == graph.vertex_count}
    costs = {frozenset(edges): sum(graph.weights[list(edges)].tolist()) for _, edges in walks}
    return graph, options, walks, costs


CASES = [hamiltonian(*random_question(seed)) for seed in range(250)]


def test_the_cases_have_both_answers():
    assert 60 < sum(bool(costs) for *_, costs in CASES) < len(CASES) - 60


@pytest.mark.parametrize("method", ct.methods_for("find"))
def test_find(method):
    for graph, options, walks, _ in CASES:
        if walks or method != "patch":
            result = ct.find_cycle(graph, method=method, **options)
            assert result.status == ("found" if walks else "none")
            assert (result.cycle.vertices, result.cycle.edges) in walks if walks else result.reason.message


@pytest.mark.parametrize("method", ct.methods_for("tour"))
def test_tour(method):
    for graph, options, walks, costs in CASES[: 100 if method in ("monte-carlo", "hitting-set") else None]:
        result = ct.shortest_tour(graph, method=method, failure_probability=1e-6, **options)
        assert result.cost == min(costs.values(), default=None)
        if walks:
            assert (result.cycle.vertices, result.cycle.edges) in walks
            assert result.cycle.closed == (not options)
            assert result.lower_bound <= result.cost


@pytest.mark.parametrize("method", ct.methods_for("count"))
def test_count_and_list(method):
    for graph, options, walks, costs in CASES:
        assert ct.count_cycles(graph, method=method, **options).count == len(costs)
        listed = list(ct.cycles(graph, method=method, **options))
        assert {(cycle.vertices, cycle.edges) for cycle in listed} <= walks
        assert ({frozenset(cycle.edges): cycle.cost for cycle in listed}, len(listed)) == (costs, len(costs))


def test_jumps_and_edge_shares():
    for graph, options, _, costs in CASES:
        index = ct.index_cycles(graph, **options)
        assert {frozenset(index[k].edges) for k in range(index.count)} == set(costs)
        assert index.edge_counts() == tuple(sum(edge in c for c in costs) for edge in range(graph.edge_count))


def test_weights_that_must_be_rounded():
    for seed in range(60):
        question = random_question(seed, weight=lambda rng: rng.randint(0, 9) * 10 ** rng.choice([0, 30]))
        graph, options, _, costs = hamiltonian(*question)
        assert ct.shortest_tour(graph, **options).cost == min(costs.values(), default=None)


def test_published_counts_of_paths_in_grids():
    """OEIS A120443 and A000532."""
    free = [4, 20, 276, 4324, 229348, 13535280, 3023313284, 745416341496, 730044829512632]
    between_corners = [1, 2, 8, 86, 1770, 88418, 8934966, 2087813834, 1013346943033]
    for side, counts in enumerate(zip(free, between_corners, strict=True), 2):
        grid = nx.grid_2d_graph(side, side)
        assert ct.count_cycles(grid, path=True).count == counts[0]
        assert ct.count_cycles(grid, source=(0, 0), target=(side - 1, 0)).count == counts[1]


def edges(text, directed=False):
    """Such as "ab bc!", where "!" forces."""
    return ct.Graph([(word[0], word[1], 1, int("!" in word)) for word in text.split()], directed=directed)


@pytest.mark.parametrize(
    ("graph", "options", "message"),
    [
        (edges("ab cd"), {}, "the graph is in 2 disconnected parts"),
        (edges("ab ac ad"), {}, "removing vertex a leaves 3 disconnected parts"),
        (edges("ab bc"), {"source": "b"}, "removing the path's first vertex b disconnects the graph"),
        (edges("ab bc ca ax by cz"), {}, "vertices x, y and z each have only one neighbour, and a path has only two"),
        (edges("ab bc ca cx xy yc"), {"source": "a", "target": "b"}, "a dead end lies behind vertex c"),
        (edges("ab! bc! ca!"), {}, "the forced edges close a cycle"),
        (edges("ab! bc! ca"), {"target": "b"}, "2 forced edges meet at the path's last vertex b"),
        (edges("ab! bc ca"), {"source": "a", "target": "b"}, "join the path's ends through only 2 of the 3"),
        (nx.complete_bipartite_graph(2, 4), {}, "sides of 4 and 2 vertices, which differ by more than one"),
        (nx.complete_bipartite_graph(2, 3), {"source": 0}, "first vertex 0 is on the smaller"),
        (nx.cycle_graph(4), {"source": 0, "target": 2}, "both ends of the path are on the same side"),
        (edges("ab cb", True), {}, "the arcs do not lead from vertex . to vertex ., nor back"),
        (edges("ab bc", True), {"source": "c"}, "the arcs do not lead from vertex c to vertex a"),
        (edges("ab bc ca!", True), {"source": "a"}, "a forced arc enters the path's first vertex a"),
        (edges("ab bc ac", True), {"path": False}, "no usable arc leaves vertex c"),
        (edges("ab! ac! bc cb ca", True), {"path": False}, "2 forced arcs leave vertex a"),
        (edges("ab ba cd dc ac bd", True), {"path": False}, "the arcs do not lead from vertex c to vertex a"),
    ],
)
def test_simple_reasons(graph, options, message):
    with pytest.raises(LookupError, match=message):
        raise LookupError(ct.find_cycle(graph, **{"path": True, **options}).reason)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"source": "z"}, "no vertex 'z'"),
        ({"source": "a", "target": "a"}, "both start and end"),
        ({"forced": [("b", "a")]}, "no arc from 'b' to 'a'. There is one the other way"),
        ({"memory": "plenty"}, "plenty"),
    ],
)
def test_bad_arguments(options, message):
    with pytest.raises(ct.InputError, match=message):
        ct.find_cycle(edges("ab bc ca", True), **options)


def test_the_degree_limit_is_on_the_users_graph():
    assert ct.shortest_tour(nx.complete_graph(5), path=True, method="hitting-set").cost == 4
    assert ct.shortest_tour(nx.complete_graph(5, nx.DiGraph), method="hitting-set").cost == 5
    with pytest.raises(ct.MethodError, match=r"have more: 0\.$"):
        ct.shortest_tour(nx.wheel_graph(7), path=True, method="hitting-set")


@pytest.mark.parametrize(
    ("graph", "options", "wrong"),
    [
        (edges("ab bc ca ba", True), {}, [3, 1, 2]),
        (edges("ab bc cd da ac"), {"source": "a", "target": "b"}, [0, 1, 2]),
        (edges("ab bc cd da ac"), {"path": True}, [0, 1, 4]),
    ],
)
def test_a_wrong_answer_never_reaches_the_caller(monkeypatch, graph, options, wrong):
    monkeypatch.setattr("cubictour.methods.auto.method.find", lambda *_: wrong)
    with pytest.raises(ct.CubicTourError, match="not a tour"):
        ct.find_cycle(graph, **options)


def test_running_out_of_memory_keeps_the_best_tour(monkeypatch):
    from cubictour.methods.search import branch_reduce

    def tour(problem, run):
        found = branch_reduce.find(problem, run)
        run.offer(found, problem.cost_of(found))
        raise MemoryError

    def fail(*_):
        raise MemoryError

    monkeypatch.setattr("cubictour.methods.auto.method.tour", tour)
    result = ct.shortest_tour(nx.cubical_graph())
    assert (result.status, result.cost, result.reason.kind) == ("stopped", 8, "memory")
    for task, function in [("tour", ct.shortest_tour), ("find", ct.find_cycle), ("count", ct.count_cycles)]:
        monkeypatch.setattr(f"cubictour.methods.auto.method.{task}", fail)
        with pytest.raises(ct.MethodError, match="not enough memory"):
            function(nx.cubical_graph())


def test_a_long_strip_stays_narrow_with_a_hub_and_with_arcs():
    strip = nx.grid_2d_graph(3, 300)
    paths = ct.count_cycles(strip, path=True, method="frontier").count
    assert ct.count_cycles(nx.DiGraph(strip), path=True, method="frontier").count == 2 * paths > 2**300
