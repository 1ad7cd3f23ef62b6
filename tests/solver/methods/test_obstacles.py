import networkx as nx
import pytest

import cubictour as ct
from tests.oracles import random_graph

BOWTIE = nx.Graph([(0, 1), (1, 2), (2, 0), (2, 3), (3, 4), (4, 2)])


@pytest.mark.parametrize(
    ("graph", "options", "kind", "vertices"),
    [
        (nx.Graph(), {}, "empty", ()),
        (nx.disjoint_union(nx.cycle_graph(4), nx.cycle_graph(3)), {}, "disconnected", (4, 5, 6)),
        (nx.empty_graph(1), {}, "low-degree", (0,)),
        (nx.complete_graph(4), {"forbidden": [(3, 0), (3, 1)]}, "low-degree", (3,)),
        (BOWTIE, {}, "cut-vertex", (2,)),
        (nx.complete_graph(4), {"forced": [(1, 0), (1, 2), (1, 3)]}, "forced-claw", (1,)),
        (nx.complete_graph(5), {"forced": [(1, 2), (2, 3), (3, 1)]}, "forced-cycle", (1, 2, 3)),
        (nx.MultiGraph([(0, 1), (1, 2), (2, 0), (1, 1)]), {"forced": [(1, 1)]}, "forced-cycle", (1,)),
        (nx.complete_bipartite_graph(2, 3), {}, "bipartite", (2, 3, 4)),
        (nx.petersen_graph(), {}, "search", ()),
    ],
)
def test_none_says_why(graph, options, kind, vertices):
    for solve in (ct.find_cycle, ct.shortest_tour, ct.count_cycles):
        reason = solve(graph, **options).reason
        assert (reason.kind, reason.vertices) == (kind, vertices)


def test_cut_vertices_agree_with_networkx():
    seen = 0
    for seed in range(400):
        plain = nx.MultiGraph(random_graph(seed, (2, 3, 4), 14).ends.tolist())
        reason = ct.find_cycle(plain).reason
        kind = reason.kind if reason else None
        if kind == "cut-vertex":
            seen += 1
            assert reason.vertices[0] in set(nx.articulation_points(plain))
        elif kind not in ("disconnected", "low-degree"):
            assert not list(nx.articulation_points(plain))
    assert seen > 5


def test_a_long_ring_needs_no_recursion():
    ring = ct.Graph.from_arrays(100_000, [(v, (v + 1) % 100_000) for v in range(100_000)])
    assert ct.find_cycle(ring).cost == 100_000
