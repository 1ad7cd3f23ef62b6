"""How long the layouts take, beside NetworkX's stress layout (Kamada-Kawai) where that is feasible."""

import networkx as nx
import numpy as np

import cubictour as ct
from benchmarks.common import print_table, timed
from cubictour_app.layout import auto_layout, stress_layout, tutte_layout

STRESS = ["random-cubic-100-1", "random-cubic-500-1", "random-cubic-10000-1", "random-cubic-100000-1", "grid-316x316"]
PLANAR = ["c60", "sphere", "grid-150x150"]
SYMMETRIC = ["petersen", "heawood", "pappus", "coxeter", "tutte", "flower-5", "c60"]
MOST_FOR_PEER = 500


def measure(title, layout, name):
    graph = ct.read_graph(f"example:{name}")
    if layout is auto_layout:
        shuffled = np.random.default_rng(0).permutation(graph.vertex_count)
        graph = ct.Graph.from_arrays(graph.vertex_count, shuffled[graph.ends])
    seconds, _ = timed(lambda: layout(graph))
    if layout is not stress_layout or graph.vertex_count > MOST_FOR_PEER:
        return title, name, f"{graph.vertex_count:,}", seconds, "", ""
    peer, _ = timed(lambda: nx.kamada_kawai_layout(nx.Graph(graph.ends.tolist())))
    return title, name, f"{graph.vertex_count:,}", seconds, peer, peer / seconds


def main():
    stress_layout(ct.read_graph("example:cube"))  # loads SciPy
    cases = [("stress", stress_layout, name) for name in STRESS] + [("planar", tutte_layout, name) for name in PLANAR]
    cases += [("auto", auto_layout, name) for name in SYMMETRIC]
    header = ["layout", "graph", "vertices", "seconds", "NetworkX seconds", "times faster"]
    print_table(header, (measure(*case) for case in cases))


if __name__ == "__main__":
    main()
