"""ASP facts, JSON, TGF, LGL and Matrix Market: what each dialect means, and what is refused."""

import pytest

import cubictour as ct
from tests.graph_samples import edges_of

MARKET = "%%MatrixMarket matrix "


@pytest.mark.parametrize(
    "text",
    [
        "n(3). node(1..3). % edge(3,1).\nedge(1,2). edge(2,3). cost(1,2,5). cost(3,2,7).",
        "%* edge(3,1). *% vtx(1;2;3). edge(1,2;2,1). edge((3),2). edge(2,3). edgewt(1,2,5). edgewt(2,3,7).",
        'road("1","2",5). road("2","3",7). road(Y,X,C) :- road(X,Y,C). { in(X,Y) : road(X,Y,_) }. #show in/2.',
        '{"nodes": [{"name": "1"}, {"name": "2"}, {"name": "3"}],'
        ' "links": [{"source": 0, "target": 1, "value": 5}, {"source": 1, "target": 2, "value": 7}]}',
        '{"edges": [{"from": 1, "to": 2, "length": 5}, {"from": 2, "to": 3, "length": 7}]}',
        '[{"data": {"id": "1"}}, {"data": {"id": "2"}}, {"data": {"id": "3"}},'
        ' {"data": {"source": "1", "target": "2", "weight": 5}},'
        ' {"data": {"source": "2", "target": "3", "weight": 7}}]',
        "a 1\nb 2\nc 3\n#\na b 5\nb c 7",
        "# 1\n2 5\n# 2\n3 7",
        MARKET + "coordinate real general\n% c\n3 3 4\n1 2 5\n2 1 5\n2 3 7e0\n3 2 7",
        MARKET + "array integer symmetric\n3 3\n0\n5\n0\n0\n7\n0",
    ],
)
def test_dialects(text):
    assert [(*sorted((u, v)), w) for u, v, w in edges_of(ct.parse_graph(text))] == [("1", "2", 5), ("2", "3", 7)]


def test_terms_and_pools():
    graph = ct.parse_graph("node((1,1..2)). edge((1, 1),(f(a;b);2)).")
    assert graph.labels == ("(1,1)", "(1,2)", "f(a)", "f(b)", "2") and graph.degrees.tolist() == [3, 0, 1, 1, 1]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("node(1..3).\nedge(X,X+1) :- node(X).\nedge(3,1).", "Line 2: .* is no plain fact"),
        ("edge(1,2). edge(2,1+2).", "no list of constants"),
        ("#const n=3. node(1..n). edge(1,2).", "no list of constants"),
        ("edge(1,2).\nedge(2,", "Line 2: .* lacks its full stop"),
        ("edge(1,2). arc(2,3).", "Any of edge/2, arc/2"),
        ('{"nodes": [{"id": "a"}], "edges": [{"source": "a", "target": "b"}]}', "Edge 0: it ends at 'b'"),
        ('{"nodes": [], "adjacency": []}', '"edges" or "links"'),
        (MARKET + "coordinate complex general\n1 1 0", "must be a real matrix"),
        (MARKET + "coordinate real general\n2 3 0", "square matrix"),
        (MARKET + "coordinate real general\n2 2 2\n1 2 1", "promises 2 entries"),
        (MARKET + "coordinate real general\n2 2 1\n0 2 1", "Line 3: the entry is outside"),
    ],
)
def test_refusals(text, cause):
    with pytest.raises(ct.InputError, match=cause):
        ct.parse_graph(text)
