"""The frontier method beside cubhamg and Graphillion: counts, finding a cycle, cheapest tours and cycles by number.

Long counts are measured against a sweep of whole layers with all the memory it wants.
"""

import itertools
import math
import multiprocessing
import re
import tempfile
from collections.abc import Iterator
from functools import partial

import networkx as nx

import cubictour as ct
from cubictour.methods.frontier import method
from cubictour.runtime.run import Run
from cubictour.solving.arguments import as_graph, make_instance

from .common import cubhamg, generalised_petersen, print_table, sphere_dual, timed

PEER_LIMIT = 8.0


def count_with_graphillion(edges: list[list[int]]) -> tuple[float, int]:
    from graphillion import GraphSet

    GraphSet.set_universe([(u, v) for u, v in edges], traversal="as-is")
    return timed(lambda: int(GraphSet.cycles(is_hamilton=True).len()))


def graphillion(edges: list[list[int]]) -> tuple[float, int] | None:
    """Seconds and count for this order of the edges, or None past the limit."""
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        pool.apply(count_with_graphillion, ([[0, 1], [1, 2], [0, 2]],))
        try:
            return pool.apply_async(count_with_graphillion, (edges,)).get(PEER_LIMIT)
        except multiprocessing.TimeoutError:
            return None


def our_order(graph: nx.Graph) -> list[list[int]]:
    """Graphillion is given this for nothing, since its own orders are far worse on spheres."""
    problem = make_instance(graph, (), ()).problem
    return problem.ends[method.plan(problem, Run()).schedule.edges].tolist()


def count_with_cubhamg(graph: nx.Graph) -> tuple[float, int] | None:
    answer = cubhamg(graph, "-c", limit=PEER_LIMIT)
    return answer and (answer[0], int(re.findall(r"total cycles=(\d+)", answer[1])[0]))


def shown(peer: tuple[float, object] | None) -> float | str:
    return peer[0] * 1e3 if peer else f"over {PEER_LIMIT * 1e3:,.0f}"


def speedup(seconds: float, *peers: tuple[float, object] | None) -> str:
    """How many times faster than the best of the peers."""
    best = min((peer[0] for peer in peers if peer), default=math.inf)
    return f"{best / seconds:,.1f}x" if best < math.inf else f"over {PEER_LIMIT / seconds:,.0f}x"


def count_row(name: str, graph: nx.Graph, orders: list[list[list[int]]], target: str) -> list[object]:
    seconds, result = timed(partial(ct.count_cycles, as_graph(graph)), repeats=9)
    cubic = all(degree == 3 for _, degree in graph.degree)
    search = count_with_cubhamg(graph) if cubic else None
    diagram = min(filter(None, map(graphillion, orders)), default=None)
    assert all(peer[1] == result.count for peer in (search, diagram) if peer)
    peers = [shown(search) if cubic else "-", shown(diagram)]
    return [name, seconds * 1e3, *peers, speedup(seconds, search, diagram), target]


def count_rows() -> Iterator[list[object]]:
    for order, seed in itertools.product((100, 200), (1, 2)):
        graph = sphere_dual(order, seed)
        yield count_row(f"sphere dual {order}, seed {seed}", graph, [our_order(graph)], "10x")
    grid = nx.convert_node_labels_to_integers(nx.grid_2d_graph(12, 12))
    yield count_row("12x12 grid", grid, [our_order(grid), sorted(map(sorted, grid.edges))], "2x")


def find_rows() -> Iterator[list[object]]:
    for n in (99, 999, 2001, 3003):
        graph = generalised_petersen(n)
        seconds, result = timed(partial(ct.find_cycle, as_graph(graph)), repeats=9)
        assert result.status == ct.Status.FOUND
        peer = cubhamg(graph, limit=PEER_LIMIT)
        target = "faster" if peer is None or peer[0] > 0.1 else "-"
        yield [f"GP({n},2)", seconds * 1e3, result.method, shown(peer), speedup(seconds, peer), target]


def scale_rows() -> Iterator[list[object]]:
    for order, seed in [(100, 1), (150, 1), (200, 1), (300, 1), (300, 2), (300, 3)]:
        graph = as_graph(sphere_dual(order, seed))
        counts = [
            timed(partial(ct.count_cycles, graph, method="frontier", threads=threads))[0] for threads in (1, None)
        ]
        others = [partial(ct.shortest_tour, graph, method="frontier"), partial(ct.index_cycles, graph)]
        times = [timed(work)[0] * 1e3 if order <= 200 else "-" for work in others]
        yield [f"{order}, seed {seed}", *(s * 1e3 for s in counts), *times, "count in 5,000" if order == 300 else "-"]


def long_graphs() -> dict[str, ct.Graph]:
    graphs = {
        "17x16 grid": nx.grid_2d_graph(17, 16),
        "9x9 torus": nx.grid_2d_graph(9, 9, periodic=True),
        "random cubic 132": nx.random_regular_graph(3, 132, seed=1),
        "sphere dual 360": sphere_dual(360, 1),
    }
    return {name: as_graph(graph) for name, graph in graphs.items()}


def long_row(name: str, graph: ct.Graph) -> list[object]:
    problem = make_instance(graph, (), ()).problem
    whole, count = timed(lambda: method.count(problem, Run(), state_limit=10**15))
    with tempfile.TemporaryDirectory() as folder:
        settings = [{}, {"memory": "16M"}, {"checkpoint": f"{folder}/count"}, {"estimate": True}]
        runs = [timed(partial(ct.count_cycles, graph, **options), repeats=1) for options in settings]
    *exact, (_, estimated) = runs
    assert all(result.count == count for _, result in exact)
    error = f"{estimated.estimate.value / count - 1:+.1%}"
    return [name, whole, *(f"{whole / seconds:.2f}x" for seconds, _ in runs), error]


def main() -> None:
    print_table(["count (ms)", "ours", "cubhamg -c", "Graphillion", "speed-up", "target"], count_rows())
    print_table(["find (ms)", "ours", "method", "cubhamg", "speed-up", "target"], find_rows())
    print_table(["sphere dual (ms)", "count, one thread", "count", "cheapest tour", "index", "target"], scale_rows())
    header = ["long count", "whole layers (s)", "speed: default", "in 16 MB", "checkpoint", "estimate", "its error"]
    print_table(header, itertools.starmap(long_row, long_graphs().items()))


if __name__ == "__main__":
    main()
