"""Finding one cycle, beside clingo: CPU seconds on one thread.

./run bench finding [--limit SECONDS] [--methods auto sat treewidth] [FILE ...]

Without files it runs on graphs that it generates.
"""

import argparse
import random
import threading
import time
from collections.abc import Callable, Iterator
from pathlib import Path

import clingo
import networkx as nx

import cubictour as ct

from .common import generalised_petersen, print_table, sphere_dual

PROGRAM = """
arc(X, Y) :- edge(X, Y).  arc(Y, X) :- edge(X, Y).
{ next(X, Y) : arc(X, Y) } = 1 :- vertex(X).
{ next(X, Y) : arc(X, Y) } = 1 :- vertex(Y).
reached(Y) :- next(0, Y).  reached(Y) :- reached(X), next(X, Y).
:- vertex(X), not reached(X).
"""
"""The usual encoding: one arc into and out of each vertex, and all reached from the first."""


def planted(order: int, seed: int) -> nx.Graph:
    """A cycle with a chord at each vertex, and a new vertex on every fourth edge, which leaves it few other cycles."""
    rng, graph = random.Random(seed), nx.cycle_graph(order)
    vertices = rng.sample(range(order), order)
    graph.add_edges_from(zip(vertices[::2], vertices[1::2], strict=True))
    for vertex in range(0, order - 1, 4):
        graph.remove_edge(vertex, vertex + 1)
        nx.add_path(graph, [vertex, order + vertex, vertex + 1])
    return graph


def snark_tree(levels: int) -> nx.Graph:
    """The Petersen graph, with its vertices replaced again and again by cubic graphs less a vertex. It has no cycle."""
    graph, inner = nx.petersen_graph(), generalised_petersen(9)
    for level in range(levels):
        for vertex in list(graph):
            graph.add_edges_from(((level, vertex, u), (level, vertex, v)) for u, v in inner.edges)
            graph.add_edges_from(list(zip(graph[vertex], graph[level, vertex, 0], strict=True)))
            graph.remove_nodes_from([vertex, (level, vertex, 0)])
    return graph


def generated() -> Iterator[tuple[str, nx.Graph]]:
    yield "random cubic", nx.random_regular_graph(3, 2000, seed=1)
    yield "sphere dual", sphere_dual(2000, seed=1)
    yield "planted cycle", planted(600, seed=1)
    yield "generalised Petersen, no cycle", generalised_petersen(203)
    yield "nested in a snark, no cycle", snark_tree(2)
    yield "random dense", nx.gnp_random_graph(200, 0.3, seed=1)


def within(limit: float, work: Callable[[], bool | None], stop: Callable[[], None]) -> tuple[float, bool | None]:
    """The CPU seconds that `work` takes, and whether it found a cycle. It is stopped after `limit` such seconds."""
    start, done = time.process_time(), threading.Event()

    def watch() -> None:
        while not done.wait(0.05):
            if time.process_time() - start > limit:
                stop()

    threading.Thread(target=watch, daemon=True).start()
    try:
        answer = work()
    finally:
        done.set()
    return time.process_time() - start, answer


def ours(graph: ct.Graph, method: str, limit: float) -> tuple[float, bool | None]:
    cancel = threading.Event()

    def work() -> bool | None:
        try:
            status = ct.find_cycle(graph, method=method, threads=1, cancel=cancel).status
        except ct.MethodError:
            return None
        return None if status == "stopped" else status == "found"

    return within(limit, work, cancel.set)


def peer(graph: ct.Graph, limit: float) -> tuple[float, bool | None]:
    control = clingo.Control(["--warn=none"])
    facts = "".join(f"edge({u}, {v})." for u, v in graph.ends.tolist() if u != v)

    def work() -> bool | None:
        control.add(f"vertex(0..{graph.vertex_count - 1}). {facts} {PROGRAM}")
        control.ground([("base", [])])
        return control.solve().satisfiable

    return within(limit, work, control.interrupt)


def row(name: str, graph: ct.Graph, methods: list[str], limit: float) -> list[object]:
    runs = [*(ours(graph, method, limit) for method in methods), peer(graph, limit)]
    if len({answer for _, answer in runs} - {None}) > 1:
        raise SystemExit(f"The answers for {name} differ. The peer knows no arcs, forced edges or forbidden edges.")
    cells = [f"over {limit:g}" if seconds > limit else "-" if answer is None else seconds for seconds, answer in runs]
    (seconds, answer), (peer_seconds, peer_answer) = runs[0], runs[-1]
    ratio = "-" if answer is None else f"{'over ' if peer_answer is None else ''}{peer_seconds / seconds:.1f}"
    return [name, graph.vertex_count, *cells, ratio]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", type=Path)
    parser.add_argument("--limit", type=float, default=10)
    parser.add_argument("--methods", nargs="+", choices=ct.methods_for("find"), default=["auto", "sat", "treewidth"])
    args = parser.parse_args()
    ct.find_cycle(nx.petersen_graph())
    named = ((path.name, ct.read_graph(path)) for path in args.files)
    graphs = named if args.files else ((name, ct.Graph(list(graph.edges))) for name, graph in generated())
    header = ["graph", "vertices", *args.methods, "clingo", f"clingo / {args.methods[0]}"]
    print_table(header, (row(name, graph, args.methods, args.limit) for name, graph in graphs))


if __name__ == "__main__":
    main()
