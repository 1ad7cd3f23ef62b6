import itertools

import networkx as nx
import numpy as np
import pytest

import cubictour as ct
from cubictour_app.layout import VERTEX_RADIUS, auto_layout, symmetric_layout
from cubictour_app.layout.measures import crossing_count
from cubictour_app.layout.rotations import rotations
from tests.drawings import as_complex, closest_pair, crossings, nearest_miss

ORDERS = {"petersen": 5, "heawood": 7, "pappus": 6, "coxeter": 7, "tutte": 3, "flower-5": 5, "c60": 3}


def renumbered(name, seed):
    graph = ct.read_graph(f"example:{name}")
    shuffled = np.random.default_rng(seed).permutation(graph.vertex_count)[graph.ends]
    return ct.parse_graph(ct.format_graph(ct.Graph.from_arrays(graph.vertex_count, shuffled), "graph6"))


def turns_into_itself(positions, ends, order):
    points = as_complex(positions - positions.mean(axis=0))
    distances = abs(points[:, None] * np.exp(2j * np.pi / order) - points)
    edges, turned = (set(map(frozenset, pairs.tolist())) for pairs in (ends, distances.argmin(axis=1)[ends]))
    return distances.min(axis=1).max() < 0.5 and edges == turned


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("name", ORDERS)
def test_named_graphs_come_out_symmetric_however_they_are_numbered(name, seed):
    graph = renumbered(name, seed)
    positions = auto_layout(graph)
    assert any(turns_into_itself(positions, graph.ends, order) for order in range(ORDERS[name], 8))
    assert closest_pair(positions) > 3 * VERTEX_RADIUS and nearest_miss(positions, graph.ends) > VERTEX_RADIUS
    assert (crossings(positions, graph.ends) == 0) == (name in ("tutte", "c60"))


def test_a_graph_of_many_rings_is_drawn_symmetric_too():
    base = nx.random_regular_graph(3, 12, seed=1)
    shifts = np.random.default_rng(1).integers(0, 3, 18)
    graph = ct.Graph(((u, i), (v, (i + s) % 3)) for (u, v), s in zip(base.edges, shifts, strict=True) for i in range(3))
    positions = symmetric_layout(graph)
    assert turns_into_itself(positions, graph.ends, 3) and closest_pair(positions) > 2 * VERTEX_RADIUS


@pytest.mark.parametrize("name", ["petersen", "cube", "k5", "herschel", "flower-5"])
def test_rotations_are_automorphisms_and_the_highest_order_is_found(name):
    graph = renumbered(name, 0)
    plain = nx.Graph(graph.ends.tolist())
    every = [tuple(image[v] for v in sorted(image)) for image in nx.vf2pp_all_isomorphisms(plain, plain)]
    found = rotations(ct.automorphisms(graph).generators, nx.floyd_warshall_numpy(plain, sorted(plain)))
    for rotation in found:
        image = np.arange(graph.vertex_count)
        image[rotation.rings] = np.roll(rotation.rings, -1, axis=1)
        assert tuple(image) in every and rotation.rings.size >= graph.vertex_count - 1
    lengths = (sorted(map(len, nx.connected_components(nx.Graph(enumerate(image))))) for image in every)
    assert found[0].order == max(sizes[-1] for sizes in lengths if len(set(sizes[sizes[0] == 1 :])) == 1)


@pytest.mark.parametrize(("name", "message"), [("frucht", "No symmetry"), ("prism-200", "up to 300 vertices")])
def test_the_symmetric_layout_says_why_it_cannot(name, message):
    with pytest.raises(ct.InputError, match=message):
        symmetric_layout(ct.read_graph(f"example:{name}"))


def test_crossings_are_counted_as_by_brute_force():
    positions, ends = np.random.default_rng(0).uniform(0, 500, (30, 2)), ct.read_graph("example:tutte-coxeter").ends
    assert crossing_count(as_complex(positions), ends) == crossings(positions, ends) > 0


def test_a_table_of_distances_is_drawn_as_its_map():
    true, ends = as_complex(np.random.default_rng(0).uniform(0, 9, (40, 2))), np.transpose(np.triu_indices(40, 1))
    distances = abs(np.subtract(*true[ends.T]))
    drawn = as_complex(auto_layout(ct.Graph.from_arrays(40, ends, distances)))
    assert np.corrcoef(abs(np.subtract(*drawn[ends.T])), distances)[0, 1] > 0.99
    assert closest_pair(auto_layout(ct.Graph(itertools.combinations(range(15), 2)))) > 3 * VERTEX_RADIUS
