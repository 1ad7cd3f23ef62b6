"""Writing: what each format keeps comes back the same, and what it loses is said."""

import bz2
import csv
import gzip
import lzma
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import cubictour as ct
from tests.graph_samples import edges_of, pairs_of

VERSION_1 = Path(__file__).with_name("version_1.cubictour")
AWKWARD = [
    "=1+1",
    "'=x",
    "+a",
    "-1",
    "@b",
    " c ",
    "#d",
    "e # f",
    'g"h',
    "i\\",
    "\\N",
    "&amp;",
    "<b>",
    "j,k;l",
    "m\nn",
    "source",
    "target",
    "graph {",
    "\tn",
    "node",
    "%",
    "]]>",
    "1.0",
]
LABELS = st.lists(
    st.sampled_from(AWKWARD) | st.text("ab\"'\\,;#= \n\té{}<&-|", min_size=1), min_size=1, max_size=7, unique=True
)
FLOATS = st.floats(-1e300, 1e300)


@st.composite
def graphs(draw):
    labels = draw(LABELS)
    vertex = st.integers(0, len(labels) - 1)
    edges = draw(st.lists(st.tuples(st.tuples(vertex, vertex), st.integers() | FLOATS, st.integers(0, 2)), max_size=8))
    points = [(index, draw(FLOATS)) for index in range(len(labels))]
    return ct.Graph.from_arrays(labels, *([edge[part] for edge in edges] for part in range(3)), points, name=labels[0])


@pytest.mark.parametrize("name", ["cubictour", "graphml", "dot", "csv", "tsv"])
@settings(max_examples=25)
@given(graph=graphs())
def test_round_trips(name, graph):
    again = ct.parse_graph(ct.format_graph(graph, name))
    assert edges_of(again) == edges_of(graph) and again.states.tolist() == graph.states.tolist()
    assert sorted(again.labels) == sorted(graph.labels)
    if name not in ("csv", "tsv"):
        assert again.positions.tolist() == graph.positions.tolist() and again.name == graph.name


@settings(max_examples=25)
@given(graph=graphs())
def test_hcp_keeps_parallel_and_forced_edges(graph):
    again = ct.parse_graph(ct.format_graph(graph, "hcp"))
    assert np.sort(graph.ends).tolist() == again.ends.tolist() and again.vertex_count == graph.vertex_count
    assert sorted(np.sort(graph.ends[graph.states == 1]).tolist()) == sorted(again.ends[again.states == 1].tolist())


def test_a_spreadsheet_finds_no_formula():
    graph = ct.Graph([(label, "x") for label in ("=1+1", "+A1", "-A1", "@SUM(A1)", "\t=1", " =1")])
    assert all(row[0].startswith("'") for row in list(csv.reader(ct.format_graph(graph, "csv").splitlines()))[1:])


def test_networkx_reads_our_graphml():
    peer = nx.parse_graphml(ct.format_graph(ct.Graph([("a", "b", 2**60 + 1), ("a", "b", 3, "forced")]), "graphml"))
    assert [data for *_, data in peer.edges(data=True)] == [{"weight": 2**60 + 1}, {"weight": 3, "state": "forced"}]


def test_version_1_opens_for_ever():
    graph = ct.read_graph(VERSION_1)
    assert graph.name == 'Café "round"' and graph.labels == ("a", 2, "=b\n", "alone")
    assert graph.ends.tolist() == [[0, 1], [1, 0], [2, 2]] and graph.states.tolist() == [1, 0, 2]
    assert graph.weights.tolist() == [10**23 + 1, -0.1, 0]
    np.testing.assert_array_equal(graph.positions, [[0.1, -80], [1e-7, 0.1 + 0.2], [np.nan, np.nan], [5, 6]])
    assert ct.format_graph(graph, "cubictour") == VERSION_1.read_text("utf-8")


def test_a_newer_document_is_refused():
    with pytest.raises(ct.InputError, match="version 99, from a newer Cubic Tour"):
        ct.parse_graph('{"format": "cubictour", "version": 99, "anything": []}')


@pytest.mark.parametrize("kind", [kind for kind in ct.graph_formats() if kind.writable], ids=lambda kind: kind.name)
def test_tiny_graphs_and_gzip(tmp_path, kind):
    path = tmp_path / f"graph{kind.extensions[0]}.gz"
    for graph in (ct.Graph(), ct.Graph(vertices=[0]), ct.Graph([(0, 1)])):
        assert ct.write_graph(graph, path) == ()
        assert gzip.decompress(path.read_bytes()).decode() == ct.format_graph(graph, kind.name)
        again = ct.read_graph(path)
        assert (again.vertex_count, pairs_of(again)) == (graph.vertex_count, pairs_of(graph))


@pytest.mark.parametrize(
    ("extension", "lost"),
    [
        ("g6", ["weights", "forced", "forbidden", "loops", "parallel", "labels", "positions"]),
        ("s6", ["weights", "forced", "forbidden", "labels", "positions"]),
        ("hcp", ["weights", "forbidden", "labels", "positions"]),
        ("csv", ["positions"]),
        ("dot", []),
        ("graphml", []),
    ],
)
def test_losses_are_warned_of(tmp_path, extension, lost):
    warnings = ct.write_graph(ct.read_graph(VERSION_1), tmp_path / f"graph.{extension}")
    assert all(word in warning for word, warning in zip(lost, warnings, strict=True))


@pytest.mark.parametrize("labels", [(1, "1"), ("", "a"), ("a\0", "b")])
def test_labels_that_a_file_cannot_tell_apart_are_numbered(tmp_path, labels):
    (warning,) = ct.write_graph(ct.Graph([labels]), tmp_path / "graph.csv")
    assert "numbered" in warning and edges_of(ct.read_graph(tmp_path / "graph.csv")) == [("0", "1", 1)]


@pytest.mark.parametrize("kind", [kind for kind in ct.graph_formats() if kind.writable], ids=lambda kind: kind.name)
def test_arcs_are_kept_or_warned_of(tmp_path, kind):
    arcs, path = [[0, 1], [1, 0], [1, 2], [2, 0]], tmp_path / f"arcs{kind.extensions[0]}"
    warnings = ct.write_graph(nx.DiGraph(arcs), path)
    if kind.name in ("graph6", "sparse6", "hcp"):
        assert "holds no directions" in warnings[0]
    else:
        assert not warnings and ct.read_graph(path, directed=True).ends.tolist() == arcs
        assert ct.read_graph(path).directed or "--directed" in ct.read_graph(path).notices[-1]


@pytest.mark.parametrize(("suffix", "unpack"), [("xz", lzma.decompress), ("bz2", bz2.decompress)])
def test_packing(tmp_path, suffix, unpack):
    ct.write_graph(nx.complete_graph(4), tmp_path / f"k4.g6.{suffix}")
    assert unpack((tmp_path / f"k4.g6.{suffix}").read_bytes()) == b"C~\n"


def test_a_path_is_written_without_a_step_back(tmp_path):
    ct.write_tour(ct.Graph([("a", "b", 1), ("b", "c", 2)]), ct.Cycle(("a", "b", "c"), (0, 1), 3), tmp_path / "a.csv")
    assert edges_of(ct.read_graph(tmp_path / "a.csv")) == [("a", "b", 1), ("b", "c", 2)]


def test_tours(tmp_path):
    graph = ct.Graph([("a", "c", 1), ("=b", "a", 2), ("c", "=b", 4)], name="three")
    cycle = ct.Cycle(("a", "=b", "c"), (1, 2, 0), 7)
    ct.write_tour(graph, cycle, tmp_path / "a.tour")
    ct.write_tour(graph, cycle, tmp_path / "a.csv")
    assert (
        (tmp_path / "a.tour")
        .read_text()
        .endswith("DIMENSION : 3\nCOMMENT : Length 7\nTOUR_SECTION\n1\n3\n2\n-1\nEOF\n")
    )
    assert edges_of(ct.read_graph(tmp_path / "a.csv")) == [("a", "=b", 2), ("=b", "c", 4), ("c", "a", 1)]
    with pytest.raises(ct.InputError, match="not one of this graph"):
        ct.write_tour(ct.Graph([(1, 2)]), cycle, tmp_path / "a.csv")


def test_many_graphs_and_a_failure_on_the_way(tmp_path):
    path, triangle = tmp_path / "all.g6", ct.parse_graph("Bw")
    assert len(ct.write_graphs([triangle, ct.Graph([(0, 1, 5)]), ct.Graph([(0, 1, 6)])], path)) == 1

    def failing():
        yield from [triangle] * 3
        raise ct.StoppedError

    with pytest.raises(ct.StoppedError):
        ct.write_graphs(failing(), path)
    assert path.read_text() == "Bw\nA_\nA_\n" and list(tmp_path.iterdir()) == [path]
    with pytest.raises(ct.InputError, match=r"\.g6 or \.s6"):
        ct.write_graphs([triangle] * 2, tmp_path / "all.csv")
    with pytest.raises(ct.InputError, match="must end in one of"):
        ct.write_graph(triangle, tmp_path / "graph.gml")
