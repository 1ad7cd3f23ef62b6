"""The keywords that say how to read a file, guesses that are refused, and the preview of it all."""

import pytest

import cubictour as ct
from tests.graph_samples import edges_of, read_saved

ROADS = "from,to,km,minutes\na,b,5,7\nb,c,2,9\n"


@pytest.mark.parametrize(
    ("text", "weight", "weights", "name"),
    [
        (ROADS, None, [5, 2], "km"),
        (ROADS, "Minutes", [7, 9], "minutes"),
        (ROADS, "none", [1, 1], ""),
        ("a b 5 7\nb c 2 9", "4", [7, 9], "column 4"),
        ("Who,Whom,calls\na,b,5\nb,c,2", None, [5, 2], "calls"),
        ("a b {'length': np.int64(5), 'x': {'weight': 3}}\nb c {'length': 2}", None, [5, 2], "length"),
        ("[('a', 'b', {'t': 5}), ('b', 'c', {'t': 2})]", "t", [5, 2], "t"),
        ('graph { a -- b [label="5 km"]; b -- c [label="2 km"] }', "label", [5, 2], "label"),
        ("p edge 3 2\ne 1 2 5\ne 2 3 2", "none", [1, 1], ""),
        ("A-B 5\nB-C: 2", None, [5, 2], "weight"),
        ("a: b(5)\nb: a(5) c(2)\nc: b(2)", None, [5, 2], ""),
    ],
)
def test_weights(text, weight, weights, name):
    graph = ct.parse_graph(text, weight=weight)
    assert (graph.weights.tolist(), graph.weight_name) == (weights, name)


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        (ROADS, {"weight": "cost"}, "no column 'cost' .* 'km', 'minutes'"),
        ("Bw", {"weight": "cost"}, "no weights called 'cost'"),
        ('graph { a -- b [w="5 km"]; b -- c [w="2 m"] }', {}, "the weight is '5 km'"),
        (ROADS, {"format": "word"}, "no format 'word'"),
        (ROADS, {"columns": ["source", "source"]}, "no two the same"),
        (ROADS, {"columns": ["source"]}, "needs a source and a target"),
        ("digraph { a -> b; b -> c [dir=both, state=forced] }", {"directed": True}, "arcs cannot express"),
    ],
)
def test_options_that_cannot_be_met(text, options, cause):
    with pytest.raises(ct.InputError, match=cause):
        ct.parse_graph(text, **options)


@pytest.mark.parametrize(
    ("text", "arcs"),
    [
        ("a b\nb a\nb c\nc b", "ab ba bc cb"),
        ("a <-> b\nb -> c", "ab bc ba"),
        ("digraph { a -> b [dir=back]; b -> c [dir=both] }", "ba bc cb"),
        ("graph { a -- b }", "ab"),
        ("*Vertices 3\n*Arcs\n1 2\n*Edges\n2 3", "12 23 32"),
        ("0 1 0\n0 0 1\n1 1 0", "12 23 31 32"),
        ("1: 2 3\n2: 1\n3:", "12 13 21"),
        ("A_", "01 10"),
        ("%%MatrixMarket matrix coordinate pattern symmetric\n2 2 1\n2 1", "21 12"),
        ("DIMENSION: 2\nEDGE_DATA_FORMAT: ADJ_LIST\nEDGE_DATA_SECTION\n1 2 -1\n2 1 -1\n-1", "12 21"),
        ("arc(a,b). arc(c,b).", "ab cb"),
        ('{"format": "cubictour", "version": 1, "vertices": [{"label": 1}], "edges": []}', ""),
    ],
)
def test_arcs(text, arcs):
    graph = ct.parse_graph(text, directed=True)
    assert graph.directed and [u + v for u, v, _ in edges_of(graph)] == arcs.split()


@pytest.mark.parametrize(
    ("rows", "no_edge", "weights", "flag"),
    [
        ("0 2 - / 2 0 3 / - 3 0", "auto", [2, 3], ""),
        ("0 0 inf 4 / 0 0 3 inf / inf 3 0 inf / 4 inf inf 0", "auto", [0, 4, 3], "--no-edge 0"),
        ("0 2 9999 / 2 0 3 / 9999 3 0", "auto", [2, 9999, 3], "--no-edge=9999"),
        ("0 2 9999 / 2 0 0 / 9999 0 0", 9999, [2, 0], ""),
        ("0 2 -1 / 2 0 3 / -1 3 0", "auto", [2, -1, 3], "--no-edge=-1"),
        ("0 2 -1 / 2 0 3 / -1 3 0", "-1.0", [2, 3], ""),
        ("0 2 0 / 2 0 3 / 0 3 0", "auto", [2, 3], "--no-edge none"),
        ("0 2 0 / 2 0 3 / 0 3 0", None, [2, 0, 3], ""),
        ("x 2 x / 2 x 3 / x 3 x", "x", [2, 3], ""),
        ("0 2 0 / 0 0 3 / 0 0 0", None, [2, 0, 3], "--directed"),
        ("0 / 2 0 / 4 3 0", "auto", [2, 4, 3], "with its diagonal"),
        ("1 2 3 4 / 5 6 7 / 8 9 / 10", "auto", list(range(1, 11)), "without its diagonal"),
        (",2, / 2,,3 / ,3,", "auto", [2, 3], ""),
        ("- 2 4 / 2 - 3 / 4 3 -", "auto", [2, 4, 3], ""),
        (",2,4 / 2,,3 / 4,3,", "auto", [2, 4, 3], "if they are names"),
        (",1,2,3 / 1,,5,6 / 2,5,,7 / 3,6,7,", "auto", [5, 6, 7], ""),
        ("0 .3 / .30000000000000004 0", "auto", [0.3], "last digits"),
        ("FALSE TRUE / TRUE FALSE", "auto", [1], ""),
    ],
)
def test_entries_of_matrices(rows, no_edge, weights, flag):
    graph = ct.parse_graph(rows.replace(" / ", "\n"), format="matrix", no_edge=no_edge)
    assert graph.weights.tolist() == weights
    assert flag in " ".join(graph.notices) if flag else not graph.notices


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("0,0 1,0\n0,0 0,1\n0,1 1,1", "holds a separator"),
        ("565 575\n25 185\n345 750\n945 685", "used only once"),
        ("0,0,1\n1,0,2\n2,1,2\n3,2,3", "first column counts the rows"),
        ("IheA@GUAo first\nC~ second", "not allowed in graph6"),
        ("e 1 2\ne 2 3\ne 3 1", "a mark such as 'e'"),
        ("New York Boston\nBoston Chicago\nChicago Denver\nDenver Boston", "neither a title nor an edge"),
        ("a x;y\na f(1)\nx;y k\nk f(1)", "another separator"),
        ("9\n0 1\n1 2\n2 0", "as a size it does not fit"),
        ("5 3 6\n4 7\n8", "one, two and three cells"),
        ("1 1 0 0\n1 0 1 0\n0 1 1 1\n0 0 0 1\n1 0 0 1", "repeats or loops"),
        ("UndirectedEdge[1, 2]\nUndirectedEdge[2, 3]", "brackets"),
        ("1.0e+03 *\n0 1.2\n1.2 0", "changes the rows below"),
        ("0 1 2 3\n1 2 3\n2 3\n3", "more than one way: Adjacency list .*, Adjacency matrix"),
        ("x,y\n1,2\n2,3\n3,1", "could be points"),
    ],
)
def test_implausible_guesses_are_refused(text, cause):
    with pytest.raises(ct.InputError, match=f"{cause}.*--format"):
        ct.parse_graph(text)


def test_what_the_user_names_is_believed(tmp_path):
    scattered = "565 575\n25 185\n345 750\n"
    assert (
        ct.parse_graph(scattered, format="edges").edge_count
        == read_saved(tmp_path, scattered, "a.edges")[0].edge_count
        == 3
    )
    assert ct.parse_graph(scattered, format="coordinates").vertex_count == 3
    for header in ("", "n,von,nach,zeit\n"):
        graph = ct.parse_graph(header + "0,a,b,5\n1,b,c,2", columns=["", "target", "source", "weight"])
        assert edges_of(graph) == [("b", "a", 5), ("c", "b", 2)]
    assert ct.parse_graph("a,0,0\nb,4,3", columns=["label", "y", "x"]).positions.tolist() == [[0, 0], [3, -4]]
    assert "--no-edge was not used" in ct.parse_graph("a b", no_edge=1).notices[0]


def test_paragraphs_on_the_same_names_are_separate_graphs(tmp_path):
    square, crossed, five = "1 2\n2 3\n3 4\n4 1\n", "1 3\n3 2\n2 4\n4 1\n", "1 2\n2 3\n3 4\n4 5\n5 1\n"
    assert [graph.edge_count for graph in read_saved(tmp_path, f"{square}\n{crossed}\n{five}")] == [4, 4, 5]
    assert ct.parse_graph(square + "\n1 5\n2 6\n3 7\n4 8\n\n5 6\n6 7\n7 8\n8 5\n").edge_count == 12
    contest = read_saved(tmp_path, "2\n3 3\n1 2 5\n2 3 6\n3 1 7\n3 3\n1 2 5\n2 3 6\n3 1 8\n")
    assert [graph.weights.tolist() for graph in contest] == [[5, 6, 7], [5, 6, 8]]


@pytest.mark.parametrize(
    "text", ["a b\nb c\nc a", "1 2 5\n2 3 6\n3 1 7", "source,target,weight\na,b,5", "C~", "graph { a -- b }"]
)
def test_plain_files_need_no_question(text):
    assert ct.preview_graph(text=text).plain


def test_previews(tmp_path):
    (tmp_path / "roads.csv").write_text(ROADS)
    roads = ct.preview_graph(tmp_path / "roads.csv")
    assert (roads.format, roads.guessed, roads.plain, roads.lines) == ("edges", False, False, tuple(ROADS.split()))
    assert (roads.columns, roads.weights) == (("source", "target", "weight", ""), ("km", "minutes"))
    assert roads.header[3] == "minutes" and roads.rows[1] == ("b", "c", "2", "9") and "--weight" in roads.doubts[0]
    timed = ct.preview_graph(text=ROADS, columns=("source", "target", "", "weight"))
    assert timed.plain and timed.graph.weight_name == "minutes"

    refused = ct.preview_graph(text="0,0,1\n1,0,2\n2,1,2\n3,2,3")
    assert refused.graph is None and refused.guessed and refused.considered == ("edges",) and len(refused.columns) == 3
    arcs = ct.preview_graph(text="0 1 0\n0 0 1\n1 0 0")
    assert arcs.is_matrix and arcs.no_edge == 0 and arcs.has_directions and "--directed" in arcs.error
    assert ct.preview_graph(text="Bw\nC~").several and "Cannot read" in ct.preview_graph(tmp_path / "missing").error
    assert ct.preview_graph("example:cube").plain
