"""GraphML, GEXF, GML, DOT, Pajek, DIMACS and HCP: the features of each specification."""

import networkx as nx
import pytest

import cubictour as ct
from tests.graph_samples import edges_of, read_saved


@pytest.mark.parametrize("write", [nx.write_graphml, nx.write_gexf, nx.write_gml, nx.write_pajek])
@pytest.mark.parametrize("kind", [nx.MultiGraph, nx.MultiDiGraph])
def test_what_networkx_writes(tmp_path, write, kind):
    peer = kind()
    peer.add_nodes_from(["a b", "é&<", "c", "alone"])
    peer.add_weighted_edges_from([("a b", "é&<", 1.5), ("a b", "é&<", -2.0), ("é&<", "c", 3e-9), ("c", "c", 4.0)])
    write(peer, tmp_path / "graph")
    graph = ct.read_graph(tmp_path / "graph")
    assert list(graph.labels) == list(peer) and edges_of(graph) == list(peer.edges(data="weight"))
    assert bool(graph.notices) == peer.is_directed()


def test_yed_labels_positions_and_groups():
    node = '<node id="{}"><data key="d"><y:ShapeNode><y:Geometry x="{}" y="10" width="30" height="20"/>'
    node += "<y:NodeLabel>{}<y:LabelModel/></y:NodeLabel></y:ShapeNode></data></node>"
    edge = '<edge id="e" source="n0" target="{}"><data key="e"><y:EdgeLabel>{}</y:EdgeLabel></data></edge>'
    graph = ct.parse_graph(
        '<graphml xmlns:y="y"><key id="d" for="node" yfiles.type="nodegraphics"/><graph edgedefault="directed">'
        f"{edge.format('n1', 4)}{node.format('n0', 0, 'A')}"
        f'<node id="g"><graph>{node.format("n1", 50, "A")}</graph></node>'
        f"{edge.format('n1', 2.5)}</graph></graphml>"
    )
    assert edges_of(graph) == [("A (n0)", "A (n1)", 4), ("A (n0)", "A (n1)", 2.5)]
    assert graph.positions[[0, 2]].tolist() == [[15, 20], [65, 20]] and len(graph.notices) == 4


def test_graphml_defaults_and_several_graphs(tmp_path):
    one = '<graph><node id="a"/><edge source="a" target="a"/>'
    one += '<edge source="a" target="a"><data key="w">2</data></edge></graph>'
    text = f'<graphml><key id="w" attr.name="Weight"><default>7</default></key>{one}{one}</graphml>'
    assert [graph.weights.tolist() for graph in read_saved(tmp_path, text)] == [[7, 2], [7, 2]]


def test_gexf_as_gephi_writes_it():
    graph = ct.parse_graph(
        '<gexf xmlns="http://gexf.net/1.3" xmlns:viz="v"><graph defaultedgetype="directed"><attributes class="edge">'
        '<attribute id="0" title="State"/></attributes><nodes><node id="0" label="A"><viz:position x="1" y="2"/></node>'
        '<node id="1" label="B"><viz:position x="3" y="-4"/></node></nodes><edges>'
        '<edge source="0" target="1" weight="2.0"/><edge source="1" target="0" weight="2"/>'
        '<edge source="1" target="0" type="undirected"><attvalues><attvalue for="0" value="forced"/></attvalues></edge>'
        "</edges></graph></gexf>"
    )
    assert edges_of(graph) == [("A", "B", 2), ("B", "A", 1)] and graph.states.tolist() == [0, 1]
    assert graph.positions.tolist() == [[1, -2], [3, 4]]


def test_gml():
    graph = ct.parse_graph(
        'Creator "a graph [ maker"\ngraph\n[ node [ id 1 label "caf&eacute; ]" graphics [ x 1.5 y 2 ] ] # why\n'
        "edge [ source 1 target 2 value 3 ] node [ id 2 graphics [ x 0 y 0 ] ] ]"
    )
    assert edges_of(graph) == [("café ]", "2", 3)] and graph.positions.tolist() == [[1.5, 2], [0, 0]]


def test_dot_grammar():
    graph = ct.parse_graph(r"""/* a graph { */ Graph "G" { rankdir=LR; node [shape=box]
        a [pos="1,2!", label="x\\y\"\n\N"]; b [label=<<b>B</b>&amp;>]; "c" + "d"; lone
        a:p:n -- b -- "c\
d" [weight=2.5; state=forced] [color=red]
        subgraph s { edge [weight=-1] e -- 1.5 }  // the default ends here
        b -- { e 1.5 } }""")
    a, b = 'x\\y"\na', "B &"
    assert edges_of(graph) == [(a, b, 2.5), (b, "cd", 2.5), ("e", "1.5", -1), (b, "e", 1), (b, "1.5", 1)]
    assert graph.states.tolist() == [1, 1, 0, 0, 0] and graph.vertex_count == 6
    assert graph.name == "G" and graph.positions[0].tolist() == [1, -2]
    assert edges_of(ct.parse_graph("strict graph { a -- b; b -- a [weight=3] }")) == [("a", "b", 3)]
    assert edges_of(ct.parse_graph("digraph { a -> b [label=4]; b -> a [label=4] }")) == [("a", "b", 4)]


def test_names_that_differ_in_case_or_spelling():
    keys = '<key id="a" attr.name="weight"/><key id="b" attr.name="Weight"/>'
    edge = '<edge source="n" target="n"><data key="a">2</data><data key="b">99</data></edge>'
    xml = f'<graphml>{keys}<graph><node id="n"/>{edge}</graph></graphml>'
    for text in (xml, "graph [ node [ id 3 ] edge [ source 03 target +3 weight 2 Weight 99 ] ]"):
        graph = ct.parse_graph(text)
        assert (graph.vertex_count, graph.weights.tolist()) == (1, [2]) and "'Weight'" in graph.notices[0]
        assert ct.parse_graph(text, weight="Weight").weights.tolist() == [99]


@pytest.mark.parametrize("write", [nx.generate_graphml, nx.generate_gml])
def test_a_missing_weight_gets_a_notice(write):
    graph = ct.parse_graph("\n".join(write(nx.Graph([(0, 1, {"weight": 5}), (1, 2)]))))
    assert graph.weights.tolist() == [5, 1] and "has no weight" in graph.notices[0]


def test_pajek_sections(tmp_path):
    first, second, third = read_saved(
        tmp_path,
        '*Network one\n*Vertices 4\n1 "a b" 0.1 0.2 0.5 box\n2 c 0.3 0.4\n*Arcs :1 "likes"\n1 2 2 c Blue\n'
        "*Edges\n2 3 c Red\n"
        "*Edgeslist\n1 3 4\n*Partition p\n*Vertices 4\n1\n1\n2\n2\n"
        "*Network two\n*Vertices 2\n*Matrix\n0 5\n5 0\n*Network three\n*Vertices 3 1\n*Matrix\n1 2\n",
    )
    assert edges_of(first) == [("a b", "c", 2), ("c", "3", 1), ("a b", "3", 1), ("a b", "4", 1)]
    assert first.positions[1].tolist() == [0.3, 0.4] and first.name == "one"
    assert edges_of(second) == [("1", "2", 5)] and edges_of(third) == [("1", "2", 1), ("1", "3", 2)]


@pytest.mark.parametrize(
    "text",
    [
        "p edge 4 4\ne 1 2\ne 2 1\ne 2 3\ne 3 2",
        "p col 4 4\nn 1 9\ne 1 2\ne 2 3",
        "p 4 2\ne 1 2\ne 2 3",
        "p tw 4 2\n1 2\n2 3",
        "p sp 4 4\na 1 2 1\na 2 1 1\na 2 3 1\na 3 2 1",
        "p min 4 2\na 1 2 0 9 1\na 2 3 0 9 1",
    ],
)
def test_dimacs_dialects(text):
    graph = ct.parse_graph(text)
    assert edges_of(graph) == [("1", "2", 1), ("2", "3", 1)] and graph.vertex_count == 4


@pytest.mark.parametrize(
    "data",
    [
        "EDGE_DATA_SECTION\n1 2\n1 3\n2 3\n-1\nFIXED_EDGES_SECTION\n3 1\n-1\nEOF",
        "FIXED_EDGES :\n1 3\n-1\nEDGE_DATA_SECTION\n1 2 1 3 2 3 -1",
        "EDGE_DATA_FORMAT : ADJ_LIST\nEDGE_DATA_SECTION\n1 2 3 -1\n2 1 3 -1\n-1\nFIXED_EDGES_SECTION\n1 3\n-1",
    ],
)
def test_hcp_with_fixed_edges(data):
    graph = ct.parse_graph("NAME: three\nTYPE: HCP\nDIMENSION: 4\n" + data)
    assert graph.ends.tolist() == [[0, 1], [0, 2], [1, 2]] and graph.states.tolist() == [0, 1, 0]
    assert graph.vertex_count == 4 and graph.name == "three" and not graph.notices
