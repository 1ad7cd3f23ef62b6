"""The properties, against brute force and NetworkX."""

import json
import math
import random
from itertools import combinations
from threading import Event

import networkx as nx
import pytest

import cubictour as ct
from cubictour_app.cli.main import main
from tests.small_graphs import brute_properties, random_graph


@pytest.mark.parametrize("directed", [False, True])
def test_small_multigraphs_with_states_agree_with_brute_force(directed):
    rng = random.Random(directed)
    for _ in range(100):
        graph = random_graph(rng, directed)
        assert ct.graph_properties(graph, threads=1) == brute_properties(graph), (graph.ends, graph.states)


def test_planarity_girth_and_connectivity_agree_with_networkx():
    rng = random.Random(2)
    answers = set()
    for seed in range(200):
        peer = nx.convert_node_labels_to_integers(nx.triangular_lattice_graph(rng.randint(1, 5), rng.randint(2, 7)))
        peer.remove_edges_from(rng.sample(list(peer.edges), peer.size() // rng.randint(3, 9)))
        peer.add_edges_from(rng.sample(list(combinations(peer, 2)), rng.randint(0, 2)))
        if seed % 4 == 0:
            peer = nx.gnp_random_graph(rng.randint(5, 12), rng.random(), seed)
        graph = ct.Graph(rng.sample(list(peer.edges), peer.size()), vertices=rng.sample(list(peer), len(peer)))
        expected = {"planar": nx.is_planar(peer), "girth": nx.girth(peer), "connectivity": nx.node_connectivity(peer)}
        assert ct.graph_properties(graph, expected) == expected
        answers.add(expected["planar"])
    assert answers == {True, False}


def test_long_thin_graphs_need_no_deep_recursion_or_long_search():
    names = ["girth", "connectivity", "planar", "bipartite"]
    ring = [(vertex, (vertex + 1) % 50_000) for vertex in range(50_000)]
    assert list(ct.graph_properties(ct.Graph(ring), names).values()) == [50_000, 2, True, True]
    assert list(ct.graph_properties(ct.Graph(ring, directed=True), "girth").values()) == [50_000]
    assert list(ct.graph_properties(ct.read_graph("example:prism-9999"), names).values()) == [4, 3, True, False]


@pytest.mark.parametrize("name", ["petersen", "coxeter", "flower-5", "gp-11-2"])
def test_hypohamiltonian_graphs_by_the_kernel_and_by_the_general_methods(name):
    graph = ct.read_graph(f"example:{name}")
    # A forbidden edge changes nothing, but keeps the graph from the kernel.
    marked = ct.Graph([*graph.ends.tolist(), (0, 1, 1, "forbidden")])
    expected = {"hypohamiltonian": True, "traceable": True, "circumference": graph.vertex_count - 1}
    assert ct.graph_properties(graph, expected) == ct.graph_properties(marked, expected) == expected


def test_what_a_stop_cuts_off_is_left_out():
    cancel = Event()
    cancel.set()
    assert ct.graph_properties(ct.read_graph("example:cube"), cancel=cancel) == {}
    with pytest.raises(ct.InputError, match="no property 'width'"):
        ct.graph_properties(ct.Graph(), "width")


def test_the_command(capsys, tmp_path):
    (tmp_path / "path.csv").write_text("a,b\nb,c\n")
    assert main(["info", "example:petersen", str(tmp_path / "path.csv"), "--properties", "--json"]) == 0
    petersen, path = map(json.loads, capsys.readouterr().out.splitlines())
    assert [petersen[name] for name in ct.PROPERTIES] == [5, 3, False, False, 120, False, True, True, 9]
    assert path["girth"] is None and path["circumference"] == 0 and path["undecided"] == []
    assert main(["info", "example:cube", "--properties", "--time-limit", "0"]) == 3
    assert "  planar: stopped before it was known" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("text", "kept"),
    {
        "planar": [0, 2],
        "not planar": [1],
        "!planar, girth >= 5": [1],
        "non-planar and girth≥6": [],
        "Planar=no": [1],
        "planar!=0 girth=inf": [2],
        "not girth<5": [1, 2],
        "1,000": [0, 3],
        "n>10 planar": [0],
        "graph>2": [2, 3],
        f"girth<{10**400}": [0, 1],
    }.items(),
    ids=lambda value: str(value)[:24],
)
def test_conditions(text, kept):
    columns = {"planar": [1, 0, 1, math.nan], "girth": [3, 5, math.inf, math.nan], "vertices": [1000, 10, 4, 1000]}
    held = ct.Conditions(text, extra=["graph"]).holds(columns | {"graph": [1, 2, 3, 4]})
    assert held.nonzero()[0].tolist() == kept


@pytest.mark.parametrize(
    ("text", "message"),
    {
        "grith>4": "Did you mean girth",
        "girth": "Compare girth with a whole number",
        "girth=>5": "Compare girth",
        "girth>4.5": "Compare girth",
        "planar>1": "yes or no",
        "planar or bipartite": "Every condition must hold",
        "planar (": "Cannot read",
        "not": "Cannot read",
    }.items(),
)
def test_faulty_conditions(text, message):
    with pytest.raises(ct.InputError, match=message):
        ct.Conditions(text)
