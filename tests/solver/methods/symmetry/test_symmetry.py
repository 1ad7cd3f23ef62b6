"""Automorphism groups, against brute force and known orders."""

import random
from collections import Counter
from itertools import permutations
from math import factorial
from threading import Event

import networkx as nx
import pytest

import cubictour as ct
from cubictour.methods.symmetry.group import automorphisms


def span(generators, count):
    found, waiting = set(), [tuple(range(count))]
    while waiting:
        if (element := waiting.pop()) not in found:
            found.add(element)
            waiting += [tuple(generator[v] for v in element) for generator in generators]
    return found


def keeping(graph, vertex_colours, edge_colours):
    def image(to):
        arrange = tuple if graph.directed else frozenset
        edges = Counter(
            (arrange(to[v] for v in ends), c) for ends, c in zip(graph.ends.tolist(), edge_colours, strict=True)
        )
        return edges, [vertex_colours[v] for v in to]

    own = image(range(graph.vertex_count))
    return {to for to in permutations(range(graph.vertex_count)) if image(to) == own}


def test_small_coloured_multigraphs_agree_with_brute_force():
    rng = random.Random(1)
    for _ in range(300):
        count = rng.randint(0, 5)
        ends = [(rng.randrange(count), rng.randrange(count)) for _ in range(rng.randint(0, count))]
        turn = rng.sample(range(count), count)
        ends += [(turn[u], turn[v]) for u, v in ends]
        graph = ct.Graph.from_arrays(count, ends, directed=rng.random() < 0.4)
        colours = [rng.random() < 0.1 for _ in range(count)], ["ab"[rng.random() < 0.1] for _ in ends]
        group = automorphisms(graph, vertex_colours=colours[0], edge_colours=colours[1])
        expected = keeping(graph, *colours)
        assert group.order == len(expected)
        assert span(group.generators.tolist(), count) == expected
        assert group.orbits.tolist() == [min(to[v] for to in expected) for v in range(count)]


@pytest.mark.parametrize(
    ("name", "order"),
    {
        "frucht": 1,
        "tutte": 3,
        "c60": 120,
        "coxeter": 336,
        "tutte-coxeter": 1440,
        "gp-24-5": 288,
        "prism-500": 2000,
    }.items(),
)
def test_known_orders(name, order):
    assert automorphisms(ct.read_graph(f"example:{name}")).order == order


def test_a_huge_group_is_exact():
    assert automorphisms(ct.read_graph("example:gadget-ring-100")).order == 200 * 4**100


def test_components_that_refinement_cannot_tell_apart():
    rook = nx.cartesian_product(nx.complete_graph(4), nx.complete_graph(4))
    steps = ((0, 1), (1, 0), (1, 1))
    shrikhande = nx.Graph(((x, y), ((x + a) % 4, (y + b) % 4)) for x, y in rook for a, b in steps)
    union = nx.disjoint_union_all([rook, shrikhande] * 3)
    assert automorphisms(union, time_limit=60).order == (1152 * 192) ** 3 * factorial(3) ** 2


def test_stopping_and_wrong_colours():
    cube, cancel = ct.read_graph("example:cube"), Event()
    cancel.set()
    with pytest.raises(ct.StoppedError):
        automorphisms(cube, cancel=cancel)
    with pytest.raises(ct.InputError, match="2 colours for 12 edges"):
        automorphisms(cube, edge_colours="ab")
