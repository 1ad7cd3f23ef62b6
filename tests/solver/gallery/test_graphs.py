import itertools
import subprocess
import sys

import networkx as nx
import numpy as np
import pytest

import cubictour as ct
from cubictour.gallery import example_graph, example_mesh, is_mesh_example
from cubictour.gallery.lcf import lcf_graph
from tests.drawings import crossings, nearest_miss
from tests.oracles import graph_cycles

GRAPHS = [example for example in ct.examples() if not example.is_mesh]
FAMILIES = [example for example in GRAPHS if example.parameters]


def simple(name):
    graph = example_graph(name)
    result = nx.Graph(graph.ends.tolist())
    assert (len(result), result.size()) == (graph.vertex_count, graph.edge_count)
    return result


def herschel():
    """Two poles, each with three rim vertices, and a belt of three vertices between the rims."""
    sides = [(f"pole{pole}", f"rim{pole}{index}") for pole in range(2) for index in range(3)]
    belt = [(f"rim{p}{i}", f"belt{(i + step) % 3}") for p in range(2) for i in range(3) for step in range(2)]
    return nx.Graph(sides + belt)


def truncated_icosahedron():
    _, embedding = nx.check_planarity(nx.icosahedral_graph())
    across = [((u, v), (v, u)) for u, v in embedding.edges]
    return nx.Graph(across + [((u, v), (u, embedding[u][v]["cw"])) for u, v in embedding.edges])


def coxeter():
    """The triples of seven points that are not lines of the Fano plane, joined when disjoint."""
    lines = {frozenset((i, (i + 1) % 7, (i + 3) % 7)) for i in range(7)}
    triples = [triple for triple in map(frozenset, itertools.combinations(range(7), 3)) if triple not in lines]
    return nx.Graph((a, b) for a, b in itertools.combinations(triples, 2) if not a & b)


def tietze():
    graph = nx.petersen_graph()
    graph.add_edges_from([*zip("abc", graph[0], strict=True), "ab", "bc", "ca"])
    graph.remove_node(0)
    return graph


REFERENCES = {
    "tetrahedron": nx.tetrahedral_graph,
    "cube": nx.cubical_graph,
    "octahedron": nx.octahedral_graph,
    "dodecahedron": nx.dodecahedral_graph,
    "petersen": nx.petersen_graph,
    "heawood": nx.heawood_graph,
    "tutte": nx.tutte_graph,
    "chvatal": nx.chvatal_graph,
    "frucht": nx.frucht_graph,
    "pappus": nx.pappus_graph,
    "coxeter": coxeter,
    "herschel": herschel,
    "c60": truncated_icosahedron,
    "flower-3": tietze,
    "tietze": tietze,
    "hypercube-5": lambda: nx.hypercube_graph(5),
    "torus-3x5": lambda: nx.grid_2d_graph(3, 5, periodic=True),
    "k5": lambda: nx.complete_graph(5),
    "k33": lambda: nx.complete_bipartite_graph(3, 3),
    "gp-8-3": nx.moebius_kantor_graph,
    "gp-10-3": nx.desargues_graph,
    "gp-10-2": nx.dodecahedral_graph,
    "prism-7": lambda: nx.circular_ladder_graph(7),
    "antiprism-5": lambda: nx.circulant_graph(10, [1, 2]),
    "grid-3x5": lambda: nx.grid_2d_graph(3, 5),
}


@pytest.mark.parametrize("name", REFERENCES)
def test_is_the_graph_of_that_name(name):
    assert nx.vf2pp_is_isomorphic(simple(name), REFERENCES[name]())


@pytest.mark.parametrize(
    ("name", "order", "girth"), [("mcgee", 24, 7), ("tutte-coxeter", 30, 8), ("flower-5", 20, 5), ("flower-7", 28, 6)]
)
def test_cages_and_snarks_have_their_girth(name, order, girth):
    graph = simple(name)
    assert (len(graph), nx.girth(graph), {degree for _, degree in graph.degree}) == (order, girth, {3})


@pytest.mark.parametrize(
    ("name", "figures"),
    {
        "blanusa-1": [18, 5, 3, False, 8, True],
        "blanusa-2": [18, 5, 3, False, 4, True],
        "double-star": [30, 6, 3, False, 80, True],
        "horton": [96, 6, 3, True, 96, False],
    }.items(),
)
def test_counterexamples_have_their_published_properties(name, figures):
    graph = example_graph(name)
    names = ["girth", "connectivity", "bipartite", "automorphisms", "hypohamiltonian", "hamiltonian"]
    assert [len(simple(name)), *ct.graph_properties(graph, names).values()] == [*figures, False]
    assert set(graph.degrees) == {3}


COUNTS = {"tetrahedron": 3, "cube": 6, "octahedron": 16, "dodecahedron": 30, "petersen": 0, "heawood": 24, "k5": 12}
COUNTS |= {"k33": 6, "herschel": 0, "flower-5": 0, "gp-11-2": 0, "prism-5": 5, "prism-6": 8, "grid-3x3": 0}
COUNTS |= {"gadget-ring-2": 4**2, "gadget-ring-4": 4**4, "doubled-ring-4": 2**2, "doubled-ring-12": 2**6}


@pytest.mark.parametrize("name", COUNTS)
def test_has_the_known_number_of_cycles(name):
    assert len(graph_cycles(example_graph(name))) == COUNTS[name]


@pytest.mark.parametrize(
    ("name", "count"),
    {"c60": 1090, "tutte": 0, "coxeter": 0, "flower-9": 0, "hypercube-4": 1344, "knight-6x6": 9862}.items(),
)
def test_the_larger_ones_have_the_counts_that_their_summaries_give(name, count):
    assert ct.count_cycles(example_graph(name)).count == count


DRAWN = [*(example.name for example in GRAPHS if not example.name.startswith("random")), "torus-3x3"]


@pytest.mark.parametrize("name", [*DRAWN, "gp-17-2", "gp-33-2", "gp-41-3", "flower-3", "flower-7", "flower-21"])
def test_no_edge_passes_through_a_vertex(name):
    graph = example_graph(name)
    assert nearest_miss(graph.positions, graph.ends) > 14


@pytest.mark.parametrize("name", ["cube", "octahedron", "dodecahedron", "tutte", "herschel", "c60", "antiprism-9"])
def test_polyhedra_are_drawn_without_crossings(name):
    graph = example_graph(name)
    assert crossings(graph.positions, graph.ends) == 0


@pytest.mark.parametrize(("kind", "degree"), [("cubic", 3), ("quartic", 4)])
def test_random_graphs_are_simple_regular_and_fixed_by_their_name(kind, degree):
    assert {found for _, found in simple(f"random-{kind}-200-7").degree} == {degree}
    first, again, other = (example_graph(f"random-{kind}-20-{seed}") for seed in (1, 1, 2))
    assert np.array_equal(first.ends, again.ends) and np.array_equal(first.weights, again.weights)
    assert not np.array_equal(first.ends, other.ends)


@pytest.mark.parametrize("example", FAMILIES, ids=lambda example: example.name)
def test_families_build_from_their_least_values_and_refuse_values_out_of_range(example):
    least = {parameter.name: parameter.values[0] for parameter in example.parameters}
    assert example_graph(example.pattern.format(**least)).max_degree <= 4
    for parameter in example.parameters:
        with pytest.raises(ct.InputError, match=f"{parameter.name.upper()} must be"):
            example_graph(example.pattern.format(**least | {parameter.name: parameter.values[-1] + 1}))


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("peterson", "Did you mean petersen"),
        ("gp", r"gp-N-K \(such as gp-10-3\)"),
        ("grid-6-6", "grid-ROWSxCOLUMNS"),
        ("gp-10-5", "less than half"),
        ("flower-4", "odd"),
        ("prism-" + "9" * 5000, "prism-N"),
        ("", "The examples are tetrahedron"),
    ],
    ids=lambda text: text[:12],
)
def test_a_wrong_name_gets_advice(name, message):
    with pytest.raises(ct.InputError, match=message):
        example_graph(name)


@pytest.mark.parametrize(("name", "triangles"), [("Sphere", 480), ("torus", 400), ("knot", 2400), ("holes", 720)])
def test_a_mesh_example_gives_a_mesh_or_its_dual(name, triangles):
    assert is_mesh_example(name)
    assert example_mesh(name).triangle_count == example_graph(name).vertex_count == triangles


def test_a_graph_is_not_a_mesh():
    assert not is_mesh_example("petersen")
    with pytest.raises(ct.InputError, match="sphere, torus"):
        example_mesh("petersen")


def test_lcf_matches_networkx_and_keeps_parallel_chords():
    shifts = [5, -9, 7, -7, 9, -5]
    ours, theirs = lcf_graph(shifts, 4).ends.tolist(), nx.LCF_graph(24, shifts, 4).edges
    assert sorted(map(sorted, ours)) == sorted(map(sorted, theirs))
    assert lcf_graph([1, -1], 3).degrees.tolist() == [3] * 6


@pytest.mark.parametrize(("shifts", "repeats"), [([], 3), ([2], 5), ([0], 4), ([3, -3], 0), ([3, -3], 10**30)])
def test_lcf_refuses_what_is_no_cubic_graph(shifts, repeats):
    with pytest.raises(ct.InputError, match="LCF"):
        lcf_graph(shifts, repeats)


def test_building_loads_no_heavy_library():
    script = (
        "import sys; from cubictour.gallery import example_graph, examples;"
        "[example_graph(example.name) for example in examples() if not example.is_mesh];"
        "sys.exit(bool({'networkx', 'scipy', 'trimesh'} & set(sys.modules)))"
    )
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0
