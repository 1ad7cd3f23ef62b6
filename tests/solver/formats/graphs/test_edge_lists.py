"""Edge lists, matrices and adjacency lists: what each spelling means, and what is refused."""

import pytest

import cubictour as ct
from tests.graph_samples import edges_of, pairs_of, read_saved

TRIANGLE = [("a", "b", 1250.5), ("b", "c", 2), ("c", "a", -0.25)]


@pytest.mark.parametrize(
    "text",
    [
        "source,target,weight\na,b,1250.5\nb,c,2\nc,a,-.25",
        "a,b,1250.5\nb,c,2\nc,a,-0.25",
        "sep=;\nSource;Target;Weight\na;b;1.250,5\n;;\nb;c;2\nc;a;−0,25",
        'from,to,Cost (km)\na,b,"1,250.5"\nb,c,2.00\nc,a,-25e-2',
        'Weight,Target,Source\n"1250,5",b,a\n2,c,b\n"-0,25",a,c',
        "a b 1250,5\nb c 2\nc a -0,25",
        "a  b  1250.5 # long\nb\tc 2\n  c a -0.25",
        "a b {'weight': 1250.5}\nb c {'colour': 'red', 'weight': 2}\nc a {'weight': -0.25}",
        "Source,Target,Type,Id,Label,Weight\na,b,Undirected,0,,1250.5\nb,c,Undirected,1,,2.0\nc,a,Undirected,2,,-0.25",
        ",source,target,weight\n0,a,b,1250.5\n1,b,c,2\n2,c,a,-0.25",
        "Roads,,\nTown,Other town,Distance\na,b,1250.5\nb,c,2\nc,a,-0.25",
        '"node 1" "node 2" w\n"a" "b" 1250.5\n"b" "c" 2\n"c" "a" -0.25',
        "a -- b 1250.5\nb -- c 2\nc -- a -0.25",
        "[('a', 'b', 1250.5), ('b', 'c', {'weight': 2}),\n ('c', 'a', -0.25)]",
    ],
)
def test_spellings_of_one_list(text):
    assert edges_of(ct.parse_graph(text)) == TRIANGLE


@pytest.mark.parametrize(
    "text",
    [
        "u v\nv w\nw u",
        "1-2 2-3 3-1",
        "1-2\n2-3\n3-1",
        "{1 <-> 2, 2 <-> 3, 3 <-> 1}",
        "3 3\n1 2\n2 3\n3 1",
        "3\n0 1\n1 2\n2 0",
        "#a,#b\n#b,#c\n#c,#a",
        "a\nb\na b\nb c\nc a",
        "0 1\n1 0\n1 2\n2 1\n2 0\n0 2",
        "Who,Whom\na,b\nb,c\nc,a",
        "[[0,1,1],[1,0,1],[1,1,0]]",
        "3\n011\n101\n110",
        "a: b, c\nb: a, c\nc: a, b",
        "Graph 1, order 3.\n  0 : 1 2;\n  1 : 0 2;\n  2 : 0 1;",
        "1: 2 3\n2: 3",
        "Bw",
        "1,2.0\n2,3.0\n3,1.0",
        "source,target\nZoë,b\nb,c\nc,Zoe\u0308",
        "a-1,b-1\nb-1,c-1\nc-1,a-1",
        "[(0,1),(1,2),(2,0)]",
    ],
)
def test_ways_to_type_a_triangle(text):
    graph = ct.parse_graph(text)
    assert graph.vertex_count == 3 and pairs_of(graph) == [(0, 1), (0, 2), (1, 2)]


def test_states_loops_parallel_edges_and_isolated_vertices():
    graph = ct.parse_graph("source,target,weight,state\na,b,5,Forced\nb,a,5,forbidden\nb,b,0,\nc,,,\n")
    assert edges_of(graph) == [("a", "b", 5), ("b", "a", 5), ("b", "b", 0)]
    assert graph.states.tolist() == [1, 2, 0] and graph.labels == ("a", "b", "c")
    assert ct.parse_graph("source,target\na,b\nb,a\nb,c\nc,b\n").edge_count == 4
    assert ct.parse_graph("1 2\n1 2\n\n2 3\n3 1\n").edge_count == 4


def test_integers_stay_exact():
    graph = ct.parse_graph(f"source,target,weight\na,b,{10**40 + 1}\nb,c,9007199254740993.0\nc,a,0.5")
    assert graph.weights.tolist() == [10**40 + 1, 9007199254740993, 0.5]


@pytest.mark.parametrize(
    ("text", "edges", "notice"),
    [
        ("Source,Target,Type\na,b,Directed\nb,a,Directed\nb,c,Directed", 3, "each arc became an edge"),
        ("Source,Target,Type\na,b,Directed\nb,a,Directed", 1, "each pair became one edge"),
        ("Source,Target,Type,Weight\na,b,Directed,1\nb,a,Directed,2", 2, "each arc became an edge"),
        ("source,target,year\na,b,5", 1, "not used: 'year'"),
        ("4 6\n1 2\n2 3\n3 4\n4 1", 5, "does not fit the 4 edges below"),
        ("0,1\n0,1\n1,2\n2,0", 4, "the numbers of the columns"),
        ('<graphml><graph><node id="a"/><edge source="a" target="b"/></graph></graphml>', 1, "Added 1 such vertex"),
        ("source,target,weight\na,b,5\nb,c,", 2, "Line 3 has no weight"),
        ("source,target\nBern,Chur\nChur,BERN", 2, "look alike"),
        ("source,target\n1,2\n2,NaN", 2, "missing"),
        ("source,target\na,b\n#b,c", 1, "skipped as comments"),
        ("source,target,weight\nGate # 1,b,5\nb,c,2 # long", 2, "'# long' were skipped"),
        ("0 1\n1 0", 1, "read as a matrix"),
    ],
)
def test_nothing_changes_silently(text, edges, notice):
    graph = ct.parse_graph(text)
    assert graph.edge_count == edges and notice in " ".join(graph.notices)


@pytest.mark.parametrize(
    "text",
    [
        ",a,b,c\na,0,2,\nb,2,0,0.5\nc,,0.5,7",
        ";a;b;c\na;0;2;0\nb;2;0;0,5\nc;0;0,5;7",
        "a b c\na 0 2 0\nb 2 0 .5\nc 0 .5 7",
    ],
)
def test_matrices_with_names(text):
    assert edges_of(ct.parse_graph(text)) == [("a", "b", 2), ("b", "c", 0.5), ("c", "c", 7)]


def test_files_of_many_matrices_and_lists(tmp_path):
    matrices = read_saved(tmp_path, "0 1 1\n1 0 1\n1 1 0\n\n0\n\n0 1\n1 0\n\n0 0\n0 0\n")
    lists = read_saved(tmp_path, "1: 2 3\n2: 1 3\n3: 1 2\n\n1:\n\n1: 2\n2: 1\n1:\n2:\n")
    for graphs in (matrices, lists):
        assert [(graph.vertex_count, graph.edge_count) for graph in graphs] == [(3, 3), (1, 0), (2, 1), (2, 0)]
    assert pairs_of(read_saved(tmp_path, "# NetworkX\n0 1 2\n1 2\n2\n", "a.adjlist")[0]) == [(0, 1), (0, 2), (1, 2)]


@pytest.mark.parametrize(("code", "order"), [("[5,-5]^7", 14), ("[3,−3]⁴", 8), ("LCF [2, 2, 2, 2]", 4), ("[5;-]7", 14)])
def test_lcf_codes(code, order):
    graph = ct.parse_graph(code)
    assert graph.degrees.tolist() == [3] * order
