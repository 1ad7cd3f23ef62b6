"""Timing, tables and seeded input graphs for the benchmarks."""

import random
import re
import shutil
import subprocess
import sys
import time
from collections.abc import Callable, Iterable, Sequence
from typing import TypeVar

import networkx as nx
from scipy.spatial import ConvexHull

import cubictour as ct

T = TypeVar("T")


def timed(work: Callable[[], T], repeats: int = 3, enough: float = 1.0) -> tuple[float, T]:
    """The best wall time of a few runs, and the result. Repeating ends once `enough` seconds are spent."""
    times: list[float] = []
    while len(times) < repeats and sum(times) < enough:
        start = time.perf_counter()
        result = work()
        times.append(time.perf_counter() - start)
    return min(times), result


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Print a Markdown table, each row as soon as it is measured."""
    print("| " + " | ".join(header) + " |\n" + "|---" * len(header) + "|", flush=True)
    for row in rows:
        cells = (f"{cell:,.0f}" if isinstance(cell, float) and cell >= 1000 else cell for cell in row)
        print("| " + " | ".join(f"{c:.3g}" if isinstance(c, float) else str(c) for c in cells) + " |", flush=True)
    print()


def nauty(program: str) -> str:
    """The path of one of nauty's programs."""
    path = shutil.which(f"nauty-{program}") or shutil.which(program)
    return path or sys.exit(f"This benchmark needs {program}, from the Debian package nauty.")


def cubhamg(graph: nx.Graph, *flags: str, limit: float) -> tuple[float, str] | None:
    """Seconds that cubhamg takes less its start-up, and all that it prints. None if it passes the limit."""

    def call(text: bytes) -> str:
        command = [nauty("cubhamg"), *flags]
        done = subprocess.run(command, input=text, capture_output=True, timeout=limit, check=True)
        return re.sub(r"\s+", " ", (done.stdout + done.stderr).decode())

    text = nx.to_sparse6_bytes(graph, header=False)
    try:
        seconds, output = timed(lambda: call(text))
    except subprocess.TimeoutExpired:
        return None
    return max(seconds - timed(lambda: call(b""))[0], 1e-4), output


def random_regular(degree: int, order: int, seed: int) -> nx.Graph:
    return with_random_weights(nx.random_regular_graph(degree, order, seed=seed), seed)


def with_random_weights(graph: nx.Graph, seed: int) -> nx.Graph:
    """The graph, with weights from 1 to 1,000."""
    rng = random.Random(seed)
    nx.set_edge_attributes(graph, {edge: rng.randint(1, 1000) for edge in graph.edges}, "weight")
    return graph


def sphere_dual(order: int, seed: int) -> nx.Graph:
    """The dual of a random Delaunay sphere of `order` triangles, weighted by centroid distance times 10,000."""
    rng = random.Random(seed)
    directions = ([rng.gauss(0, 1) for _ in range(3)] for _ in range(order // 2 + 2))
    hull = ConvexHull([[x / sum(y * y for y in point) ** 0.5 for x in point] for point in directions])
    centres = hull.points[hull.simplices].mean(axis=1)
    graph = nx.empty_graph(order)
    for face, neighbours in enumerate(hull.neighbors.tolist()):
        for other in neighbours:
            graph.add_edge(face, other, weight=round(10_000 * ((centres[face] - centres[other]) ** 2).sum() ** 0.5))
    return graph


def generalised_petersen(n: int) -> nx.Graph:
    """GP(n, 2), as the gallery builds it."""
    graph = nx.empty_graph(2 * n)
    graph.add_edges_from(ct.read_graph(f"example:gp-{n}-2").ends.tolist())
    return graph
