"""The methods against each other, on graphs too large for brute force."""

import math
import random

import networkx as nx
import pytest

import cubictour as ct
from cubictour.methods.auto.pieces import split
from cubictour.solving.instance import Instance
from tests.oracles import is_cycle, problem_cycles, random_graph


def weighted(degree, order, seed, forced=0):
    rng = random.Random(seed)
    edges = list(nx.random_regular_graph(degree, order, seed=seed).edges)
    states = rng.choices(["free", "forced", "forbidden"], [1, forced, forced / 4], k=len(edges))
    return ct.Graph([(u, v, rng.randint(-50, 100), state) for (u, v), state in zip(edges, states, strict=True)])


def joined(first, second):
    """Cut an edge of each and cross-connect the ends."""
    graph = nx.disjoint_union(first, second)
    edges = list(graph.edges)
    (a, b), (c, d) = edges[0], edges[-1]
    graph.remove_edges_from([(a, b), (c, d)])
    graph.add_edges_from([(a, c), (b, d)])
    return graph


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize(("degree", "order"), [(3, 56), (4, 26)])
def test_methods_agree(degree, order, seed):
    graph = weighted(degree, order, seed, forced=seed * 0.04)
    (count,) = {ct.count_cycles(graph, method=method).count for method in ct.methods_for("count")}
    exact = ["auto", "branch-reduce", "frontier", "branch-cut"]
    (cost,) = {ct.shortest_tour(graph, method=method).cost for method in exact}
    (status,) = {ct.find_cycle(graph, method=method).status for method in [*exact, "sat", "treewidth"]}
    assert (count > 0) == (cost is not None) == (status == "found")


@pytest.mark.parametrize("solve", [ct.find_cycle, ct.shortest_tour])
def test_the_answer_does_not_depend_on_threads(solve):
    graph = weighted(3, 300, 2, forced=0.02)
    one, several = (solve(graph, threads=threads) for threads in (1, 3))
    assert one.cycle is not None
    assert (one.cycle, one.method) == (several.cycle, several.method)


def test_pieces_multiply_to_the_whole():
    split_up = 0
    for seed in range(600):
        instance = Instance(random_graph(seed, (2, 3, 3, 4), 12))
        if instance.settled:
            continue
        cut_edges, pieces = split(instance.problem)
        choices = [[] if p.blocked else list(problem_cycles(p.problem)) for p in pieces]
        assert math.prod(map(len, choices)) == len(problem_cycles(instance.problem))
        if all(choices):
            restored = [edge for p, c in zip(pieces, choices, strict=True) for edge in p.restore(list(c[0]))]
            assert is_cycle(instance.problem, [*cut_edges, *restored])
        split_up += len(pieces) > 1
    assert split_up > 10


def test_a_snark_inside_a_wide_graph_is_found_out():
    graph = joined(nx.random_regular_graph(3, 1000, seed=1), nx.petersen_graph())
    assert ct.find_cycle(graph).status == "none"
    assert ct.count_cycles(graph).count == 0
    nx.set_edge_attributes(graph, {edge: index % 17 for index, edge in enumerate(graph.edges)}, "weight")
    assert ct.shortest_tour(graph).status == "none"


@pytest.mark.parametrize("name", ["torus", "sphere"])
def test_the_papers_meshes_have_cycles(name):
    assert ct.find_cycle(ct.read_graph(f"example:{name}")).status == "found"
