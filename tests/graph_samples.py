"""One small graph written by the rules of each text format, and helpers for reading it back.

The graph is the wheel on five vertices. Where the format has weights, the edges weigh 1 to 8 in the order of WHEEL.
"""

import cubictour as ct

WHEEL = [(0, 1), (0, 2), (0, 3), (0, 4), (1, 2), (1, 4), (2, 3), (3, 4)]


def _each_edge(pattern, first=1):
    return "".join(pattern.format(u + first, v + first, w) for w, (u, v) in enumerate(WHEEL, 1))


def _each_vertex(pattern):
    return "".join(pattern.format(vertex) for vertex in range(1, 6))


WEIGHTED = {
    "csv": "source,target,weight\n" + _each_edge("{},{},{}\n"),
    "tsv": "source\ttarget\tweight\n" + _each_edge("{}\t{}\t{}\n"),
    "edges": _each_edge("{} {} {}\n", first=0),
    "col": "c a wheel\np edge 5 8\n" + _each_edge("e {} {} {}\n"),
    "net": "*Vertices 5\n" + _each_vertex('{0} "{0}"\n') + "*Edges\n" + _each_edge("{} {} {}\n"),
    "dot": "graph wheel {\n" + _each_edge("{} -- {} [weight={}];\n") + "}\n",
    "gml": "graph [\n"
    + _each_vertex("node [ id {} ]\n")
    + _each_edge("edge [ source {} target {} weight {} ]\n")
    + "]\n",
    "mat": "0 1 2 3 4\n1 0 5 0 6\n2 5 0 7 0\n3 0 7 0 8\n4 6 0 8 0\n",
    "graphml": '<graphml>\n<key id="w" for="edge" attr.name="weight"/>\n<graph edgedefault="undirected">\n'
    + _each_vertex('<node id="{}"/>\n')
    + _each_edge('<edge source="{}" target="{}"><data key="w">{}</data></edge>\n')
    + "</graph>\n</graphml>\n",
    "gexf": "<gexf>\n<graph>\n<nodes>\n"
    + _each_vertex('<node id="{}"/>\n')
    + "</nodes>\n<edges>\n"
    + _each_edge('<edge source="{}" target="{}" weight="{}"/>\n')
    + "</edges>\n</graph>\n</gexf>\n",
    "mtx": "%%MatrixMarket matrix coordinate integer symmetric\n5 5 8\n" + _each_edge("{1} {0} {2}\n"),
    "tgf": _each_vertex("{}\n") + "#\n" + _each_edge("{} {} {}\n"),
    "lp": "node(1..5).\n" + _each_edge("edge({},{},{}).\n"),
    "json": '{"nodes": [\n'
    + _each_vertex('{{"id": {}}},\n').rstrip(",\n")
    + '],\n"links": [\n'
    + _each_edge('{{"source": {}, "target": {}, "weight": {}}},\n').rstrip(",\n")
    + "]}\n",
    "cubictour": '{"format": "cubictour",\n"version": 1,\n"vertices": [\n'
    + _each_vertex('{{"label": {}}},\n').rstrip(",\n")
    + '],\n"edges": [\n'
    + _each_edge('{{"source": {}, "target": {}, "weight": {}}},\n', first=0).rstrip(",\n")
    + "]}\n",
}
PLAIN = {
    "hcp": "TYPE : HCP\nDIMENSION : 5\nEDGE_DATA_SECTION\n" + _each_edge("{} {}\n") + "-1\nEOF\n",
    "lst": "1: 2 3 4 5\n2: 1 3 5\n3: 1 2 4\n4: 1 3 5\n5: 1 2 4\n",
    "g6": "D|s\n",
    "plantri": "5 bcde,aec,abd,ace,adb\n",
    "s6": ":Da@_gC~\n",
}
SAMPLES = WEIGHTED | PLAIN


def edges_of(graph):
    """Each edge as its two labels and its weight, in the order of the ids."""
    rows = zip(graph.ends.tolist(), graph.weights.tolist(), strict=True)
    return [(str(graph.labels[u]), str(graph.labels[v]), weight) for (u, v), weight in rows]


def pairs_of(graph):
    return sorted(tuple(sorted(pair)) for pair in graph.ends.tolist())


def read_saved(folder, content, name="graph"):
    """All the graphs of a file with this text or these bytes."""
    path = folder / name
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return list(ct.read_graphs(path))
