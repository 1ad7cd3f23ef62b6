"""Cheapest tours beside OR-Tools CP-SAT and HiGHS with subtour cuts: `python -m benchmarks.tours [PEER_SECONDS]`.

A peer that is not done within its limit counts as if it were, so a ratio marked "at least" understates the lead.
"""

import json
import statistics
import subprocess
import sys
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import networkx as nx

import cubictour as ct

from .common import print_table, random_regular, sphere_dual, timed, with_random_weights

TARGETS = {"CP-SAT": "50x", "CP-SAT with LP": "none", "HiGHS": "5x"}
PEER_SECONDS = 4.0
HARD_SECONDS = 30.0
SEED = 1


class Ratio(NamedTuple):
    value: float
    capped: bool

    def __str__(self) -> str:
        return f"{'at least ' if self.capped else ''}{self.value:,.1f}x"


def graphs() -> Iterator[tuple[str, nx.Graph]]:
    for name, degree in (("cubic", 3), ("4-regular", 4)):
        for order in (100, 200, 500, 1000, 5000):
            yield f"{name}, {order:,}", random_regular(degree, order, SEED)
    for order in (100, 200):
        yield f"sphere dual, {order}", sphere_dual(order, SEED)


def run_peer(name: str, graph: nx.Graph, limit: float) -> tuple[float, int | None]:
    command = [sys.executable, "-m", "benchmarks.tours_peers", name, str(limit)]
    edges = json.dumps(list(graph.edges(data="weight")))
    seconds, cost = json.loads(subprocess.run(command, input=edges, capture_output=True, text=True, check=True).stdout)
    return (limit if cost is None else seconds), cost


def comparisons(limit: float, ratios: dict[str, list[Ratio]]) -> Iterator[list[object]]:
    for name, graph in graphs():
        seconds, result = timed(partial(ct.shortest_tour, graph))
        row: list[object] = [name, result.method, seconds]
        for peer in TARGETS:
            peer_seconds, cost = run_peer(peer, graph, limit)
            if cost not in (None, result.cost):
                sys.exit(f"{name}: {peer} gives {cost}, and Cubic Tour {result.cost}.")
            ratios[peer].append(Ratio(peer_seconds / seconds, cost is None))
            row += [f"over {limit:g}" if cost is None else peer_seconds, ratios[peer][-1]]
        yield row


def summaries(ratios: dict[str, list[Ratio]]) -> Iterator[list[object]]:
    for peer, found in ratios.items():
        mean = Ratio(statistics.geometric_mean(ratio.value for ratio in found), any(ratio.capped for ratio in found))
        yield [peer, mean, TARGETS[peer], min(found), "1x"]


def hard_cases() -> Iterator[list[object]]:
    spheres = {f"sphere dual, {order:,}": sphere_dual(order, SEED) for order in (480, 1000, 2000)}
    for name, graph in {**spheres, "grid, 50x50": with_random_weights(nx.grid_2d_graph(50, 50), SEED)}.items():
        result = ct.shortest_tour(graph, time_limit=HARD_SECONDS)
        yield [name, result.status.value, result.seconds, f"{1 - result.lower_bound / result.cost:.3%}"]


def main() -> None:
    limit = float(sys.argv[1]) if len(sys.argv) > 1 else PEER_SECONDS
    ratios: dict[str, list[Ratio]] = {peer: [] for peer in TARGETS}
    ct.shortest_tour(random_regular(3, 300, SEED))  # loads the libraries
    header = ["graph", "method", "Cubic Tour, s", *(cell for peer in TARGETS for cell in (f"{peer}, s", "ratio"))]
    print_table(header, comparisons(limit, ratios))
    print_table(["peer", "geometric mean", "target", "least ratio", "target"], summaries(ratios))
    print_table(["graph", "status", "seconds", "gap"], hard_cases())


if __name__ == "__main__":
    main()
