"""Cycles and paths up to symmetry, against brute force and published counts."""

import random
from collections import Counter
from itertools import islice, permutations
from threading import Event

import networkx as nx
import pytest

import cubictour as ct
from tests.small_graphs import random_graph


def sizes(graph, **options):
    return [size for _, size in ct.cycle_classes(graph, **options)]


def test_published_classes():
    assert sizes(nx.dodecahedral_graph()) == [30]
    hypercube = sizes(nx.hypercube_graph(4))
    assert (len(hypercube), sum(hypercube)) == (9, 1344)
    assert len(sizes(nx.grid_2d_graph(6, 6))) == 149  # OEIS A209077


@pytest.mark.parametrize("question", [{}, {"path": True}, {"source": 0}, {"source": 0, "target": 1}], ids=str)
def test_classes_agree_with_brute_force(question):
    rng = random.Random(len(question))
    for _ in range(40):
        plain = random_graph(rng, rng.random() < 0.3)
        if not 2 <= plain.vertex_count <= 5:
            continue
        weights = rng.choices([1, 2], [9, 1], k=plain.edge_count)
        graph = ct.Graph.from_arrays(plain.labels, plain.ends, weights, plain.states, directed=plain.directed)
        fixed = {question[end] for end in ("source", "target") if end in question}

        def image(to, edges, graph=graph):
            arrange = tuple if graph.directed else sorted
            rows = ((*arrange(to[end] for end in graph.ends[e]), graph.weights[e], graph.states[e]) for e in edges)
            return tuple(sorted(rows))

        whole, same = range(graph.edge_count), range(graph.vertex_count)
        group = [to for to in permutations(same) if image(to, whole) == image(same, whole)]
        group = [to for to in group if {to[end] for end in fixed} == fixed and not (fixed and graph.directed and to[0])]
        expected = Counter(min(image(to, cycle.edges) for to in group) for cycle in ct.cycles(graph, **question))
        found = [(min(image(to, c.edges) for to in group), size) for c, size in ct.cycle_classes(graph, **question)]
        assert sorted(found) == sorted(expected.items())


def test_parallel_edges_and_tiny_graphs():
    assert sizes(ct.read_graph("example:doubled-ring-200")) == [2**100]
    assert sorted(sizes(ct.Graph([(0, 1), (0, 1), (0, 1), (0, 1, 5)]))) == [3, 3]
    assert sizes(ct.Graph([(0, 0), (0, 0)])) == [2]
    assert sizes(ct.Graph(vertices=[0]), path=True) == [1]
    assert sizes(ct.read_graph("example:petersen")) == []


def test_it_is_lazy_and_has_its_limit():
    assert len(list(islice(ct.cycle_classes(nx.grid_2d_graph(10, 10)), 3))) == 3
    with pytest.raises(ct.MethodError, match="members in all"):
        sizes(ct.read_graph("example:gadget-ring-20"), memory="4M")
    cancel = Event()
    classes = ct.cycle_classes(nx.hypercube_graph(4), cancel=cancel)
    next(classes)
    cancel.set()
    with pytest.raises(ct.StoppedError):
        next(classes)
