"""Random graphs as other programs write them. Each is read as the same graph or refused, never as another."""

import io
import json
import os
import random
import shutil
import subprocess
from functools import partial

import networkx as nx
import numpy as np
import pytest
import scipy.io

import cubictour as ct

SEEDS = range(int(os.environ.get("CUBICTOUR_ROUND_TRIPS", 12)))
WORDS = ["Bern", "São Paulo", "a,b", "x;y", "1st", "-3", "2.5", "O'Hare", 'say "hi"', "source", "p", "e", "c", "graph"]
WORDS += ["a-b", "(x", "k:v", "<b>", "&amp;", "NA", "x", "y", "New York", "a|b", "edge", "É", "v 1", "{}", "f(1)"]
LABELS = {
    "from 0": lambda rng, n: list(range(n)),
    "from 1": lambda rng, n: list(range(1, n + 1)),
    "scattered": lambda rng, n: rng.sample(range(1000), n),
    "letters": lambda rng, n: rng.sample("abcdefghijklmnopqrstuvwxyz", n),
    "tuples": lambda rng, n: [divmod(at, 3) for at in range(n)],
    "nested": lambda rng, n: [((at % 2, "a"), at) for at in range(n)],
    "awkward": lambda rng, n: rng.sample(WORDS, n),
}
ATTRIBUTES = [None, "weight", "weight", "length", "Cost", "travel_time", "time (min)", "w"]


def draw(seed):
    """A connected graph, the name of its weights, and whether its labels are plain."""
    rng = random.Random(seed)
    order, kind, name = rng.randint(3, 11), rng.choice(list(LABELS)), rng.choice(ATTRIBUTES)
    shape = nx.gnm_random_graph(order, rng.randint(0, 2 * order), rng.randrange(10**6))
    shape.add_edges_from(nx.cycle_graph(order).edges if rng.random() < 0.7 else nx.path_graph(order).edges)
    labels = LABELS[kind](rng, order)
    peer = nx.empty_graph(labels, rng.choice([nx.Graph, nx.Graph, nx.DiGraph]))
    cost = rng.choice([partial(rng.randint, 1, 9), partial(rng.randint, 2, 999), lambda: rng.randint(1, 999) / 16])
    for u, v in shape.edges:
        for pair in rng.choice([[(u, v)], [(v, u)], [(u, v), (v, u)]]) if peer.is_directed() else [(u, v)]:
            peer.add_edge(*(labels[end] for end in pair), **({name: cost()} if name else {}))
    return peer, name, kind != "awkward"


def as_peer(graph):
    peer = nx.empty_graph(graph.vertex_count, nx.MultiDiGraph if graph.directed else nx.MultiGraph)
    peer.add_weighted_edges_from(zip(*graph.ends.T.tolist(), graph.weights.tolist(), strict=True))
    return peer


def is_same(graph, peer, name):
    """Up to the names of the vertices, which not every style writes."""
    ours = as_peer(graph)
    theirs = nx.empty_graph(peer.nodes, type(ours))
    theirs.add_weighted_edges_from(peer.edges(data=name or "none", default=1))
    return nx.is_isomorphic(ours, theirs, edge_match=nx.isomorphism.numerical_multiedge_match("weight", 1))


def text(make):
    return lambda peer, name, path: path.write_text(make(peer, name), "utf-8")


def lines(make):
    return text(lambda peer, name: "".join(line + "\n" for line in make(peer, name)))


def saved(write, **options):
    return lambda peer, name, path: write(peer, path, **options)


def with_text_labels(write):
    return lambda peer, name, path: write(nx.relabel_nodes(peer, str), path)


def listed(delimiter):
    return lambda peer, name, path: nx.write_edgelist(peer, path, delimiter=delimiter, data=[name] if name else False)


def array(peer, name, **options):
    return nx.to_numpy_array(peer, weight=name, **options)


def savetxt(nonedge=0.0, **options):
    return lambda peer, name, path: np.savetxt(path, array(peer, name, nonedge=nonedge), **options)


def market(make, **options):
    def write(peer, name, path):
        stream = io.BytesIO()
        scipy.io.mmwrite(stream, make(peer, name), **options)
        path.write_bytes(stream.getvalue())

    return write


def sparse(peer, name):
    return nx.to_scipy_sparse_array(peer, weight=name)


def frame(make, method, **options):
    def write(peer, name, path):
        pytest.importorskip("pandas")
        pytest.importorskip("openpyxl")
        with path.open("wb" if method == "to_excel" else "w") as stream:
            getattr(make(peer, name), method)(stream, **options)

    return write


def edge_frame(peer, name):
    return nx.to_pandas_edgelist(nx.relabel_nodes(peer, str))


def matrix_frame(peer, name):
    return nx.to_pandas_adjacency(nx.relabel_nodes(peer, str), weight=name)


def bare_frame(peer, name):
    return nx.to_pandas_adjacency(nx.convert_node_labels_to_integers(peer), weight=name)


def by_igraph(format):
    def write(peer, name, path):
        graph = pytest.importorskip("igraph").Graph.from_networkx(nx.convert_node_labels_to_integers(peer))
        del graph.vs["_nx_name"]
        graph.vs["name"] = [f"v{at}" for at in range(len(peer))]
        if name:
            values = graph.es[name]
            del graph.es[name]
            graph.es["weight"] = values
        graph.write(str(path), format, **({"weights": name and "weight"} if format in ("ncol", "lgl") else {}))

    return write


def by_nauty(*flags, program="listg"):
    def write(peer, name, path):
        command = shutil.which(f"nauty-{program}") or shutil.which(program) or pytest.skip("needs nauty")
        code = ct.format_graph(peer, "digraph6" if peer.is_directed() else "graph6").encode()
        done = subprocess.run([command, *flags], input=code, capture_output=True, check=False)
        path.write_bytes(done.stdout)

    return write


# What a style holds: weights, arcs. And whether it must be read, not just never misread, if the labels are plain.
W, A, R = 1, 2, 4
STYLES = {
    "edgelist": (saved(nx.write_edgelist), W | A | R),
    "edgelist, commas": (saved(nx.write_edgelist, delimiter=","), W | A | R),
    "edgelist, tabs": (saved(nx.write_edgelist, delimiter="\t"), W | A | R),
    "edgelist, bare": (saved(nx.write_edgelist, data=False), A | R),
    "weighted edgelist": (listed(" "), W | A),
    "weighted edgelist, commas": (listed(","), W | A),
    "weighted edgelist, semicolons": (listed(";"), W | A),
    "adjlist": (saved(nx.write_adjlist), A),
    "adjlist, commas": (saved(nx.write_adjlist, delimiter=","), A),
    "adjlist, no heading": (lines(lambda peer, _: nx.generate_adjlist(peer)), 0),
    "multiline adjlist": (saved(nx.write_multiline_adjlist), W | A),
    "multiline adjlist, no heading": (lines(lambda peer, _: nx.generate_multiline_adjlist(peer)), W | A),
    "graphml": (with_text_labels(nx.write_graphml), W | A | R),
    "gexf": (with_text_labels(nx.write_gexf), W | A | R),
    "gml": (with_text_labels(nx.write_gml), W | A | R),
    "pajek": (with_text_labels(lambda peer, path: nx.write_pajek(type(peer)(list(peer.edges)), path)), A | R),
    "network text": (lines(lambda peer, _: nx.generate_network_text(peer)), A),
    "node-link": (text(lambda peer, _: json.dumps(nx.node_link_data(peer, edges="edges"))), W | A | R),
    "node-link, links": (text(lambda peer, _: json.dumps(nx.node_link_data(peer, edges="links"), indent=1)), W | A | R),
    "cytoscape": (text(lambda peer, _: json.dumps(nx.cytoscape_data(peer))), W | A | R),
    "adjacency data": (text(lambda peer, _: json.dumps(nx.adjacency_data(peer))), W | A),
    "printed edges": (text(lambda peer, _: str(peer.edges)), A),
    "printed edges with data": (text(lambda peer, _: str(list(peer.edges(data=True)))), W | A),
    "printed edges, one a line": (lines(lambda peer, _: map(str, peer.edges)), A),
    "printed lists": (text(lambda peer, _: str(nx.to_dict_of_lists(peer))), A),
    "printed dictionaries": (text(lambda peer, _: str(nx.to_dict_of_dicts(peer))), W | A),
    "savetxt": (savetxt(), W | A | R),
    "savetxt, commas": (savetxt(delimiter=",", fmt="%g"), W | A | R),
    "savetxt, inf": (savetxt(np.inf, fmt="%g"), W | A | R),
    "savetxt, nan": (savetxt(np.nan, delimiter="\t", fmt="%g"), W | A | R),
    "printed array": (text(lambda peer, name: str(array(peer, name))), W | A),
    "array's repr": (text(lambda peer, name: repr(array(peer, name))), W | A),
    "printed sparse array": (text(lambda peer, name: str(sparse(peer, name))), W | A),
    "mmwrite": (market(sparse), W | A | R),
    "mmwrite, general": (market(sparse, symmetry="general"), W | A | R),
    "mmwrite, pattern": (market(lambda peer, _: sparse(peer, None), field="pattern"), A | R),
    "mmwrite, dense": (market(array), W | A | R),
    "to_csv": (frame(edge_frame, "to_csv"), W | A | R),
    "to_csv, no index": (frame(edge_frame, "to_csv", index=False), W | A | R),
    "to_csv, no header": (frame(edge_frame, "to_csv", header=False), W | A),
    "to_csv, neither": (frame(edge_frame, "to_csv", header=False, index=False), W | A),
    "to_csv, European": (frame(edge_frame, "to_csv", sep=";", decimal=","), W | A | R),
    "to_csv, spaces": (frame(edge_frame, "to_csv", sep=" ", index=False), W | A | R),
    "to_string": (frame(edge_frame, "to_string"), W | A),
    "to_json": (frame(edge_frame, "to_json"), W | A),
    "to_json, records": (frame(edge_frame, "to_json", orient="records"), W | A | R),
    "to_excel": (frame(edge_frame, "to_excel", engine="openpyxl"), W | A | R),
    "matrix to_csv": (frame(matrix_frame, "to_csv"), W | A | R),
    "matrix to_csv, no index": (frame(matrix_frame, "to_csv", index=False), W | A),
    "numbered matrix to_csv": (frame(bare_frame, "to_csv"), W | A | R),
    "numbered matrix to_csv, no index": (frame(bare_frame, "to_csv", index=False), W | A | R),
    "numbered matrix to_csv, no header": (frame(bare_frame, "to_csv", header=False), W | A),
    "matrix to_string": (frame(matrix_frame, "to_string"), W | A),
    "matrix to_excel": (frame(matrix_frame, "to_excel", engine="openpyxl"), W | A | R),
    **{f"igraph {name}": (by_igraph(name), W | A | R) for name in ("gml", "graphml", "dot", "pajek")},
    **{f"igraph {name}": (by_igraph(name), W | A) for name in ("ncol", "lgl", "leda")},
    **{f"igraph {name}": (by_igraph(name), A) for name in ("edgelist", "adjacency")},
    **{f"listg {flags}": (by_nauty(*flags.split()), A | R) for flags in ("", "-q", "-l20", "-a", "-A", "-Aq", "-e")},
    **{f"listg {flags}": (by_nauty(*flags.split()), R) for flags in ("-t", "-H", "-y", "-b", "-o1")},
    **{
        f"listg -{flags}": (by_nauty(f"-{flags}"), 0)
        for flags in ["c", "d", "E", "M", "W", "G", "s", "eq", "aq", "ta", "tA", "tAq", "cq", "dq"]
    },
    **{f"copyg -{flags}": (by_nauty(f"-{flags}q", program="copyg"), R) for flags in ("g", "s", "gh", "sh")},
    "copyg -z": (by_nauty("-zhq", program="copyg"), A | R),
}


def attempt(read):
    try:
        return read(), ""
    except ct.InputError as error:
        return None, str(error).partition(": ")[2]


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("style", STYLES)
def test_the_same_graph_or_a_refusal(tmp_path, style):
    write, traits = STYLES[style]
    path = tmp_path / "graph.txt"
    for seed in SEEDS:
        peer, name, plain = draw(f"{style} {seed}")
        peer, name = peer if traits & A else nx.Graph(peer), name if traits & W else None
        try:
            write(peer, name, path)
        except nx.NetworkXError:  # GML has no keys such as "time (min)"
            continue
        read = partial(ct.read_graph, path, directed=peer.is_directed())
        shown = f"seed {seed}:\n{path.read_bytes()[:400].decode(errors='replace')}"
        graph, error = attempt(read)
        if error:
            assert not (traits & R and plain), f"{error}\n{shown}"
            continue
        if name and not graph.weight_name and f"not used: {name!r}" in " ".join(graph.notices):
            graph = read(weight=name)
        assert is_same(graph, peer, name), f"{graph} {graph.notices}\n{shown}"
