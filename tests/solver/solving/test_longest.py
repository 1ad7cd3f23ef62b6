"""Longest cycles and paths against brute force, and on families whose circumference is known."""

import random
from threading import Event

import networkx as nx
import pytest

import cubictour as ct
from tests.oracles import random_question


@pytest.mark.parametrize("unaided", [False, True])
def test_against_brute_force(monkeypatch, unaided):
    if unaided:
        monkeypatch.setattr("cubictour.solving.longest.STARTS", 1)
        monkeypatch.setattr("cubictour.solving.longest._Search._omit_one", lambda *_: None)
    for seed in range(200):
        graph, options, walks = random_question(seed + 200 * unaided, 10)
        result = ct.longest_cycle(graph, **options)
        assert result.status == ("optimal" if walks else "none")
        if walks:
            assert (result.cycle.vertices, result.cycle.edges) in walks
            assert len(result.cycle.vertices) == result.upper_bound == max(len(vertices) for vertices, _ in walks)
            assert sorted(result.cycle.vertices + result.missed) == list(graph.labels)
            assert result.cost == graph.weights[list(result.cycle.edges)].sum()
        else:
            assert result.reason.message


@pytest.mark.parametrize("seed", range(12))
def test_sparse_graphs_against_networkx(seed):
    graph = nx.gnm_random_graph(24, random.Random(seed).choice([30, 34]), seed=seed)
    assert len(ct.longest_cycle(graph).cycle.vertices) == max(map(len, nx.simple_cycles(graph)))


@pytest.mark.parametrize(
    ("graph", "length"),
    [
        (nx.tutte_graph(), 45),
        (ct.read_graph("example:flower-25"), 99),
        (nx.grid_2d_graph(7, 7), 48),
        (nx.complete_bipartite_graph(4, 9), 8),
    ],
)
def test_known_circumferences(graph, length):
    assert len(ct.longest_cycle(graph).cycle.vertices) == length


def test_the_longest_path_of_a_tree_is_its_diameter():
    tree = nx.random_labeled_tree(60, seed=1)
    assert len(ct.longest_cycle(tree, path=True).cycle.edges) == nx.diameter(tree)


def test_a_stop_keeps_the_best_so_far(monkeypatch):
    cancel = Event()

    def find(problem, run):
        cancel.set()
        while True:
            run.check()

    monkeypatch.setattr("cubictour.methods.auto.method.find", find)
    result = ct.longest_cycle(nx.tutte_graph(), cancel=cancel)
    assert (result.status, result.upper_bound) == ("stopped", 46)
    assert 20 < len(result.cycle.vertices) == 46 - len(result.missed)
