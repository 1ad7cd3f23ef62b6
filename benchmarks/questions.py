"""Paths beside cycles and Graphillion, the cheapest tours beside one, longest cycles, and complete graphs."""

import multiprocessing
import random
import statistics
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import networkx as nx
import numpy as np

import cubictour as ct

from .common import print_table, random_regular, sphere_dual, timed

PEER_LIMIT = 120.0
SEEDS = range(5)


def seconds_of(function: Callable[..., object], graph: ct.Graph, **options: Any) -> float:
    return timed(partial(function, graph, threads=1, **options))[0]


def two_ends(graph: ct.Graph, seed: int) -> dict[str, object]:
    """Two random vertices that no simple reason keeps from being the ends."""
    rng = random.Random(seed)
    while True:
        source, target = rng.sample(list(graph.labels), 2)
        if ct.find_cycle(graph, source=source, target=target).cycle:
            return {"source": source, "target": target}


def path_rows() -> Iterator[list[object]]:
    """Times are summed over the seeds, since each graph's ends make a problem of its own."""
    jobs: list[tuple[str, Callable[..., object], Callable[[int], nx.Graph], str]] = [
        ("find, random cubic 10,000", ct.find_cycle, partial(random_regular, 3, 10_000), ""),
        ("tour, random cubic 1,000", ct.shortest_tour, partial(random_regular, 3, 1000), "10x"),
        ("tour, sphere dual 200", ct.shortest_tour, partial(sphere_dual, 200), ""),
        ("count, random cubic 90", ct.count_cycles, partial(random_regular, 3, 90), ""),
        ("count, sphere dual 200", ct.count_cycles, partial(sphere_dual, 200), ""),
    ]
    for name, function, make, target in jobs:
        graphs = [ct.Graph(make(seed)) for seed in SEEDS]
        cycle = sum(seconds_of(function, graph) for graph in graphs)
        fixed = sum(seconds_of(function, graph, **two_ends(graph, seed)) for seed, graph in enumerate(graphs))
        free = sum(seconds_of(function, graph, path=True) for graph in graphs)
        yield [name, cycle / len(graphs), fixed / cycle, "2x", free / cycle, target]


def paths_with_graphillion(side: int) -> tuple[float, int]:
    """The edges go row by row, which is the narrowest order."""
    from graphillion import GraphSet

    grid = nx.convert_node_labels_to_integers(nx.grid_2d_graph(side, side))
    GraphSet.set_universe(sorted(grid.edges), traversal="as-is")
    return timed(lambda: int(GraphSet.paths(is_hamilton=True).len()), repeats=1)


def grid_rows() -> Iterator[list[object]]:
    for side in (10, 12):
        seconds, result = timed(partial(ct.count_cycles, nx.grid_2d_graph(side, side), path=True, threads=1))
        with multiprocessing.get_context("spawn").Pool(1) as pool:
            try:
                peer, count = pool.apply_async(paths_with_graphillion, (side,)).get(PEER_LIMIT)
            except multiprocessing.TimeoutError:
                yield [f"{side}x{side}", seconds, f"over {PEER_LIMIT:.0f}", f"over {PEER_LIMIT / seconds:.0f}"]
            else:
                assert count == result.count
                yield [f"{side}x{side}", seconds, peer, peer / seconds]


def cheapest(graph: ct.Graph, **options: Any) -> list[ct.Cycle]:
    return list(ct.cycles(graph, cheapest=True, **options))


def cheapest_rows() -> Iterator[list[object]]:
    for name, make in (
        ("random cubic 100", partial(random_regular, 3, 100)),
        ("sphere dual 100", partial(sphere_dual, 100)),
    ):
        graphs = [ct.Graph(make(seed)) for seed in SEEDS]
        ones = [seconds_of(ct.shortest_tour, graph) for graph in graphs]
        many = [seconds_of(cheapest, graph, limit=1000) for graph in graphs]
        ratios = [thousand / one for thousand, one in zip(many, ones, strict=True)]
        yield [name, statistics.median(ones), statistics.median(many), statistics.median(ratios), max(ratios)]


def inflated(frame: nx.Graph, piece: nx.Graph) -> nx.Graph:
    """A cubic graph with each vertex replaced by another cubic graph, less its vertex 0."""
    graph = nx.Graph((u, v) for u, v in frame.edges)
    for vertex in frame:
        ports = zip(list(graph[vertex]), piece[0], strict=True)
        graph.add_edges_from([(outside, (vertex, inside)) for outside, inside in ports])
        graph.add_edges_from(((vertex, u), (vertex, v)) for u, v in piece.edges if 0 not in (u, v))
        graph.remove_node(vertex)
    return graph


def longest_rows() -> Iterator[list[object]]:
    graphs = {
        "flower snark": ct.read_graph("example:flower-51"),
        "Petersen graphs in a Petersen graph": ct.Graph(inflated(nx.petersen_graph(), nx.petersen_graph())),
        "Tutte graphs in K4": ct.Graph(inflated(nx.complete_graph(4), nx.tutte_graph())),
        "Tutte graphs in a cube": ct.Graph(inflated(nx.cubical_graph(), nx.tutte_graph())),
        "random, 230 edges": ct.Graph(nx.gnm_random_graph(150, 230, seed=1)),
    }
    for name, graph in graphs.items():
        row: list[object] = [name, graph.vertex_count]
        for path in (False, True):
            seconds, result = timed(partial(ct.longest_cycle, graph, path=path, threads=1))
            row += [graph.vertex_count - len(result.missed), seconds]
        yield row


def complete_rows() -> Iterator[list[object]]:
    rng = np.random.default_rng(1)
    for order in (100, 300):
        points = 1000 * rng.random((order, 2))
        distances = np.rint(np.hypot(*(points[:, np.newaxis] - points).T)).astype(int)
        graphs = {
            "points in a square": ct.Graph.from_matrix(distances, None),
            "random arcs": ct.Graph.from_matrix(rng.integers(1, 1000, (order, order)), None, directed=True),
        }
        for name, graph in graphs.items():
            yield [name, order, seconds_of(ct.shortest_tour, graph), seconds_of(ct.shortest_tour, graph, path=True)]


def main() -> None:
    ct.shortest_tour(random_regular(3, 300, 0))  # loads the linear solver
    print_table(["job", "cycle, s", "both ends fixed, x", "target", "free ends, x", "target"], path_rows())
    print_table(["paths in a grid", "Cubic Tour, s", "Graphillion, s", "speed-up (target 10x at 12x12)"], grid_rows())
    print_table(["graph", "one tour, s", "1,000 cheapest, s", "median ratio", "worst (target 200x)"], cheapest_rows())
    print_table(["graph", "vertices", "longest cycle", "s", "longest path", "s"], longest_rows())
    print_table(["complete graph", "vertices", "tour, s", "path, s"], complete_rows())


if __name__ == "__main__":
    main()
