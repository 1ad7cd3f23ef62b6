"""One cubic graph as other programs print it. Several of these layouts look like a weighted edge list."""

import networkx as nx
import numpy as np
import pytest

import cubictour as ct
from tests.graph_samples import pairs_of, read_saved

GRAPH = nx.petersen_graph()


def edges(layout, first=0, end="\n"):
    rows = enumerate(GRAPH.edges)
    return "".join(layout.format(u + first, v + first, row=at + first) + end for at, (u, v) in rows)


def neighbours(layout, first=0, between=" ", graph=GRAPH):
    rows = ((u + first, between.join(str(v + first) for v in graph[u])) for u in sorted(graph))
    return "".join(layout.format(*row) + "\n" for row in rows)


MATRIX = "".join(
    f'"{at}",' + ",".join(map(str, row)) + "\n" for at, row in enumerate(nx.to_numpy_array(GRAPH, dtype=int), 1)
)
SHOWG = "\nGraph 1, order 10.\n10 15\n" + edges("{} {}", end="  ") + "\n"
GENREG = "\nGraph 1:\n\n" + neighbours("{} : {}", 1) + "Taillenweite: 5\n\n1 : 2 1 3 4 5 6 7 8 9 10\nOrdnung: 120\n"
LAYOUTS = {
    "bare rows": neighbours("{1}"),
    "METIS": "10 15\n" + neighbours("{1}", 1),
    "rows that start with their vertex": neighbours("{},{}", 1, ","),
    "arrows to lists": neighbours("{} -> {}", 1, ", "),
    "list of lists": str([list(GRAPH[u]) for u in GRAPH]),
    "dictionary of lists": str(nx.to_dict_of_lists(GRAPH)),
    "printed array": str(np.array(GRAPH.edges)),
    "pandas": ",0,1\n" + edges("{row},{},{}"),
    "R, write.csv": '"","V1","V2"\n' + edges('"{row}",{},{}', 1),
    "R, write.table": '"from" "to"\n' + edges('"{row}" {} {}', 1),
    "R, matrix": '"",' + ",".join(f'"V{u + 1}"' for u in GRAPH) + "\n" + MATRIX,
    "R, under a title": 'Roads\n"","V1","V2","seen"\n' + edges('"{row}",{},{},yes', 1),
    "database": "id,von,nach\n" + edges("{row},{},{}"),
    "NetworkX with commas": edges("{},{},{{}}"),
    "both directions with commas": edges("{0},{1}\n{1},{0}"),
    "sizes on two lines": "10\n15\n" + edges("{} {}"),
    "size alone": "15\n" + edges("{} {}", 1),
    "sparse matrix": "10 10 15\n" + edges("{} {}", 1),
    "ended by zeros": "10 15\n" + edges("{} {}", 1) + "0 0\n",
    "ended by -1": edges("{} {}", 1) + "-1\nEOF\n",
    "DIMACS from 0": "p edge 10 15\n" + edges("e {} {}") + "EOF\n",
    "Pajek from 0": "*Vertices 10\n" + neighbours('{0} "v{0}"') + "*Edges\n" + edges("{} {}"),
    "HCP from 0": "DIMENSION : 10\nEDGE_DATA_SECTION\n" + edges("{} {}") + "-1\n",
    "HCP, misspelt": "DIMENTION : 10\nEDGE_DATA_SELECTION\n" + edges("{} {}", 1) + "-1\n",
    "Pajek, lists at both ends": "*Vertices 10\n*Edgeslist\n" + neighbours("{} {}", 1),
    "showg": SHOWG,
    "GENREG": GENREG,
}


def numbered_pairs(graph):
    """The edges, with each vertex as its place among the sorted labels."""
    order = sorted(range(graph.vertex_count), key=lambda vertex: str(graph.labels[vertex]).zfill(9))
    return sorted(tuple(sorted(map(order.index, pair))) for pair in pairs_of(graph))


@pytest.mark.parametrize("text", LAYOUTS.values(), ids=LAYOUTS)
def test_layouts(text):
    graph = ct.parse_graph(text)
    assert numbered_pairs(graph) == sorted(GRAPH.edges) and graph.vertex_count == 10 and (graph.weights == 1).all()


@pytest.mark.parametrize("text", [SHOWG, GENREG, "10 15\n" + edges("{} {}")], ids=["showg", "GENREG", "sizes"])
def test_long_catalogues(tmp_path, text):
    graphs = read_saved(tmp_path, text * 1000)
    assert len(graphs) == 1000 and all(numbered_pairs(graph) == sorted(GRAPH.edges) for graph in graphs[::37])


def test_long_rows_of_neighbours_are_checked_to_the_end(tmp_path):
    text = neighbours("{1}", graph=nx.random_regular_graph(3, 8000, seed=1))
    assert read_saved(tmp_path, text)[0].degrees.tolist() == [3] * 8000
    with pytest.raises(ct.InputError, match="cut short"):
        read_saved(tmp_path, text[:-100])


@pytest.mark.parametrize("seed", range(40))
def test_small_weighted_lists_are_taken_for_nothing_else(seed):
    random = np.random.default_rng(seed)
    peer = nx.gnm_random_graph(5 + seed % 3, 5 + seed % 5, seed)
    rows = [[u + seed % 2, v + seed % 2, int(random.integers(1, 7))] for u, v in peer.edges]
    graph = ct.parse_graph("".join("{} {} {}\n".format(*row) for row in rows))
    assert graph.weights.tolist() == [weight for *_, weight in rows]


def test_adjacency_list_of_networkx_under_any_name(tmp_path):
    nx.write_adjlist(GRAPH, tmp_path / "graph.txt")
    assert numbered_pairs(ct.read_graph(tmp_path / "graph.txt")) == sorted(GRAPH.edges)
