"""Other libraries' objects as graphs, and the warnings for probable slips."""

import pickle
import warnings

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse

import cubictour as ct
from cubictour.objects import as_graph

pytestmark = pytest.mark.filterwarnings("error")

EDGES = [(u, v, 2 + (7 * u + 3 * v) % 11) for u, v in nx.cubical_graph().edges]
MATRIX = np.zeros((8, 8), int)
for u, v, weight in EDGES:
    MATRIX[u, v] = MATRIX[v, u] = weight


def named(name, kind=nx.Graph, **more):
    return kind([(u, v, {name: weight, **more}) for u, v, weight in EDGES])


def triples(graph):
    pairs = ([graph.labels[end] for end in pair] for pair in graph.ends.tolist())
    rows = zip(pairs, graph.weights.tolist(), strict=True)
    return sorted((*(pair if graph.directed else sorted(pair)), weight) for pair, weight in rows)


CUBE = triples(ct.Graph(EDGES))
KINDS = {
    "networkx": named("weight"),
    "multigraph": named("weight", nx.MultiGraph),
    "graph": ct.Graph(EDGES),
    "list": EDGES,
    "array of edges": np.array(EDGES),
    "dict": {(u, v): weight for u, v, weight in EDGES},
    "dict both ways": {pair: weight for u, v, weight in EDGES for pair in [(u, v), (v, u)]},
    "dense": MATRIX,
    "nested lists": MATRIX.tolist(),
    "unsigned": MATRIX.astype(np.uint8),
    "with infinities": np.where(MATRIX, MATRIX, np.inf),
    "with None": np.where(MATRIX, MATRIX, None).tolist(),
    "masked": np.ma.masked_equal(np.where(MATRIX, MATRIX, 5000), 5000),
    **{kind: getattr(scipy.sparse, kind)(MATRIX) for kind in ["csr_array", "coo_matrix", "dok_array", "lil_matrix"]},
    "table": pd.DataFrame(EDGES, columns=["source", "target", "weight"]),
    "table in another order": pd.DataFrame(EDGES, columns=["From", "To", "Weight"]).iloc[:, ::-1],
    "table with no names": pd.DataFrame(EDGES),
    "table as a matrix": nx.to_pandas_adjacency(named("weight")),
    "igraph": igraph.Graph.TupleList(EDGES, weights=True),
}


@pytest.mark.parametrize("kind", KINDS)
def test_every_kind_gives_the_same_graph(kind):
    assert triples(as_graph(KINDS[kind])) == triples(ct.Graph(KINDS[kind])) == CUBE


@pytest.mark.parametrize(
    "thing",
    [
        named("minutes", toll=3),
        pd.DataFrame(EDGES, columns=["a", "b", "minutes"]),
        igraph.Graph.TupleList(EDGES, edge_attrs=["minutes"]),
    ],
)
def test_weights_by_name(thing):
    graph = ct.Graph(thing, weight="minutes")
    assert (triples(graph), graph.weight_name) == (CUBE, "minutes")
    assert ct.shortest_tour(thing, weight="minutes").cost == ct.shortest_tour(EDGES).cost
    assert ct.shortest_tour(thing, weight="none").cost == 8
    with pytest.raises(ct.InputError, match=r"No edge has the attribute 'hours'\. Choose from 'minutes'"):
        ct.shortest_tour(thing, weight="hours")


def test_directions_are_kept():
    for thing in [named("weight", nx.DiGraph), named("weight", nx.MultiDiGraph)]:
        assert (as_graph(thing).directed, triples(as_graph(thing))) == (True, sorted(EDGES))
    assert as_graph(igraph.Graph([(0, 1)], directed=True)).directed
    assert triples(ct.Graph({(0, 1): 2, (1, 0): 3}, directed=True)) == [(0, 1, 2), (1, 0, 3)]
    assert triples(ct.Graph.from_matrix([[0, 2], [3, 0]], directed=True)) == [(0, 1, 2), (1, 0, 3)]


def test_the_entry_for_no_edge():
    assert triples(ct.Graph.from_matrix(np.where(MATRIX, MATRIX, -1), no_edge=-1)) == CUBE
    assert ct.Graph.from_matrix(MATRIX, no_edge=None).edge_count == 28
    stored_zero = scipy.sparse.coo_array(([0, 0, 4, 4], ([0, 1, 1, 2], [1, 0, 2, 1])))
    assert triples(ct.Graph.from_matrix(stored_zero, no_edge=None)) == [(0, 1, 0), (1, 2, 4)]
    assert triples(ct.Graph.from_matrix(stored_zero)) == [(1, 2, 4)]
    assert ct.count_cycles(1 - np.eye(4)).count == ct.count_cycles(~np.eye(4, dtype=bool)).count == 3


@pytest.mark.parametrize(
    ("call", "message", "meaning"),
    [
        (lambda: ct.shortest_tour(named("length")).cost, "pass weight='length'", 8),
        (lambda: ct.count_cycles(named("weight", state=1)).count, "'state' of 1 forces", 0),
        (lambda: ct.count_cycles(nx.Graph([(0, 1, {"weight": 2}), (1, 2)])).count, "1 edge with no 'weight'", 0),
        (lambda: ct.count_cycles(nx.complete_graph(4), forced=(0, 1)).count, "ids of two edges", 1),
        (lambda: ct.Graph(1 - np.eye(4, dtype=int)).vertex_count, "from_matrix", 2),
        (
            lambda: ct.Graph([list(row) for row in nx.to_dict_of_lists(nx.cubical_graph()).values()]).edge_count,
            "neighbours",
            8,
        ),
        (lambda: ct.Graph(named("weight").edges).weights.max(), "Only the mapping's keys", 1),
        (lambda: as_graph(np.triu(MATRIX)).edge_count, "triangular", 12),
        (lambda: as_graph(np.where(MATRIX, MATRIX, 9999)).weights.max(), "Entries of 9999", 9999),
    ],
)
def test_a_probable_slip_keeps_its_meaning_and_warns_at_the_callers_line(call, message, meaning):
    with pytest.warns(UserWarning, match=message) as warned:
        assert call() == meaning
    assert warned[0].filename == __file__


def test_plain_calls_do_not_warn():
    with warnings.catch_warnings(action="error"):
        assert ct.count_cycles(nx.complete_graph(4), forced=[0, 1]).count == 1
        assert ct.count_cycles(named("weight", state=ct.EdgeState.FREE, colour="red")).count == 6
        assert ct.Graph(nx.cubical_graph().edges).edge_count == 12
        assert ct.Graph([(0, 1, 5), (1, 2, 3), (2, 0, 4)]).edge_count == 3


@pytest.mark.parametrize(
    ("thing", "message"),
    [
        ("cube.csv", "read_graph"),
        (5, "not int"),
        (np.arange(25).reshape(5, 5), "not symmetric"),
        (scipy.sparse.csr_array((2, 3)), "square"),
        ({(0, 1): 2, (1, 0): 3}, "directed=True"),
        (nx.to_dict_of_lists(nx.grid_2d_graph(2, 2)), "neighbours"),
        (pd.DataFrame({"source": [1, 2], "target": [2, None]}), "Row 1"),
        (pd.DataFrame({"source": [1]}), "two columns"),
    ],
)
def test_refusals_name_the_cause(thing, message):
    with pytest.raises(ct.InputError, match=message):
        ct.find_cycle(thing)


def test_pickles_from_before_the_newer_fields_load():
    def aged(thing, *fields):
        for field in fields:
            del vars(thing)[field]
        return pickle.loads(pickle.dumps(thing))

    graph = aged(ct.Graph(EDGES), "directed", "weight_name")
    assert aged(ct.count_cycles(graph), "estimate").estimate is None
    result = aged(ct.find_cycle(graph), "missed", "upper_bound")
    assert (result.missed, result.upper_bound, result.cycle.closed) == ((), None, True)


def test_three_weighted_edges_are_not_taken_for_a_matrix():
    assert ct.shortest_tour([(0, 1, 5), (1, 2, 6), (2, 0, 7)]).cost == 18
    assert ct.shortest_tour([[0, 5, 7], [5, 0, 6], [7, 6, 0]]).cost == 18
    with pytest.warns(UserWarning, match="from_matrix"):
        assert ct.find_cycle([(0, 1, 2), (1, 2, 3), (2, 3, 4)]).status == "none"
