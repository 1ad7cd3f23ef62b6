"""graph6, sparse6 and planar_code, against their specifications and NetworkX."""

import random
import struct

import networkx as nx
import pytest

import cubictour as ct
from cubictour.formats import source
from tests.graph_samples import pairs_of, read_saved


def test_the_examples_of_the_specification():
    assert ct.parse_graph("DQc").ends.tolist() == [[0, 2], [1, 3], [0, 4], [3, 4]]
    graph = ct.parse_graph(">>sparse6<<:Fa@x^")
    assert graph.vertex_count == 7 and graph.ends.tolist() == [[0, 1], [0, 2], [1, 2], [5, 6]]
    assert ct.format_graph(graph, "sparse6") == ":Fa@x^\n"
    assert ct.format_graph(ct.Graph.from_arrays(12345, []), "sparse6") == ":~B?x\n"


@pytest.mark.parametrize("order", [2, 3, 4, 5, 8, 16, 17, 32, 62, 63, 64, 130])
def test_agrees_with_networkx_both_ways(order):
    rng = random.Random(order)
    for _ in range(12):
        top = rng.choice([order, order - 1])  # a last vertex without edges needs sparse6's special padding
        multi = nx.empty_graph(order, nx.MultiGraph)
        multi.add_edges_from((rng.randrange(top), rng.randrange(top)) for _ in range(rng.randrange(2 * order)))
        simple = nx.Graph(multi)
        simple.remove_edges_from(list(nx.selfloop_edges(simple)))
        for peer, name, encode, decode in (
            (simple, "graph6", nx.to_graph6_bytes, nx.from_graph6_bytes),
            (multi, "sparse6", nx.to_sparse6_bytes, nx.from_sparse6_bytes),
        ):
            expected = sorted(tuple(sorted(edge)) for edge in peer.edges())
            graph = ct.parse_graph(encode(peer).decode())
            assert graph.vertex_count == order and pairs_of(graph) == expected
            line = ct.format_graph(graph, name)
            assert pairs_of(ct.parse_graph(line)) == expected
            assert sorted(tuple(sorted(edge)) for edge in decode(line.strip().encode()).edges()) == expected


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("D|", "needs 2 characters after the size, not 1"),
        ("D|ss", "not 3"),
        ("D|t", "unused bits"),
        ("D|1", "character 3"),
        ("~?", "inside the number of vertices"),
        ("~~~~~~~~", "limit"),
        ("~~???~??", "needs"),
        (":~~??~???", "promises"),
        (":D~~~~", "beyond its 5"),
        (";Da", "incremental"),
        ("&DI?AO", "digraph6 for 5 vertices needs 5"),
    ],
)
def test_illegal_lines(tmp_path, line, cause):
    with pytest.raises(ct.InputError, match=f"bad.g6: Line 3: .*{cause}"):
        read_saved(tmp_path, f">A geng -c n=3\nBw\n{line}\nBw\n", "bad.g6")


def planar_code(graph, order="<"):
    entries = [len(graph), *(entry for vertex in graph for entry in (*(other + 1 for other in graph[vertex]), 0))]
    return bytes(entries) if len(graph) < 256 else b"\0" + struct.pack(f"{order}{len(entries)}H", *entries)


@pytest.mark.parametrize(
    ("header", "order"),
    [
        (b">>planar_code le<<", "<"),
        (b">>planar_code be<<", ">"),
        (b">>planar_code<<", "<"),
        (b">>planar_code<<", ">"),
        (b"", "<"),
    ],
)
def test_planar_code(tmp_path, monkeypatch, header, order):
    monkeypatch.setattr(source, "CHUNK_BYTES", 1000)
    peers = [nx.tetrahedral_graph(), nx.circular_ladder_graph(150), nx.cycle_graph(10), nx.circular_ladder_graph(129)]
    graphs = read_saved(tmp_path, header + b"".join(planar_code(peer, order) for peer in peers), "prisms.plc")
    assert [pairs_of(graph) for graph in graphs] == [sorted(map(tuple, map(sorted, peer.edges))) for peer in peers]
    assert pairs_of(ct.Catalogue(tmp_path / "prisms.plc")[-1]) == pairs_of(graphs[-1])


@pytest.mark.parametrize(
    ("header", "order", "name"),
    [(b">>multi_code be<<", ">", "a"), (b">>multi_code<<", "<", "a"), (b"", ">", "a.mc"), (b"", "<", "a")],
)
def test_multi_code(tmp_path, header, order, name):
    def code(graph):
        rows = [[*(other + 1 for other in graph[vertex] if other > vertex), 0] for vertex in sorted(graph)[:-1]]
        entries = [len(graph), *(entry for row in rows for entry in row)]
        return bytes(entries) if len(graph) < 256 else b"\0" + struct.pack(f"{order}{len(entries)}H", *entries)

    peers = [nx.petersen_graph(), nx.circular_ladder_graph(150), nx.cycle_graph(13)]
    graphs = read_saved(tmp_path, header + b"".join(map(code, peers)), name)
    assert [pairs_of(graph) for graph in graphs] == [sorted(map(tuple, map(sorted, peer.edges))) for peer in peers]
    with pytest.raises(ct.InputError, match="Graph 1: vertex 2 lists 1"):
        read_saved(tmp_path, bytes([3, 2, 0, 1, 0]), "bad.mc")


def test_digraph6_and_plantri(tmp_path):
    graph = ct.parse_graph(">>digraph6<<&DI?AO?", directed=True)
    assert graph.ends.tolist() == [[0, 2], [0, 4], [3, 1], [3, 4]] and ct.format_graph(graph, "d6") == "&DI?AO?\n"
    first, second = read_saved(tmp_path, "4 bcd,adc,abd,acb\n3 bc,ca,ab\n")
    assert (first.edge_count, second.labels) == (6, ("a", "b", "c"))
    with pytest.raises(ct.InputError, match="Line 2: an edge is listed at only one"):
        read_saved(tmp_path, "3 bc,ca,ab\n3 bc,c,ab\n")


def test_planar_code_with_loops_and_parallel_edges(tmp_path):
    (graph,) = read_saved(tmp_path, b">>planar_code<<" + bytes([2, 1, 1, 2, 2, 0, 1, 1, 0]))
    assert pairs_of(graph) == [(0, 0), (0, 1), (0, 1)]


@pytest.mark.parametrize(
    ("body", "cause"),
    [([3, 2, 0, 1], "cut short"), ([2, 3, 0, 1, 0], "neighbour 3"), ([2, 2, 0, 0], "only one of its ends")],
)
def test_bad_planar_code(tmp_path, body, cause):
    with pytest.raises(ct.InputError, match=f"Graph 2: .*{cause}"):
        read_saved(tmp_path, b">>planar_code<<" + bytes([2, 2, 0, 1, 0, *body]))
