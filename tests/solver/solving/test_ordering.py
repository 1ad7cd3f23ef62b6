"""Tours in order of cost, and the histogram of their costs, against a sorted listing."""

import math
import random
from collections import Counter
from threading import Event

import networkx as nx
import pytest

import cubictour as ct
from tests.oracles import random_question

WEIGHTS = {
    "integers": lambda rng: rng.randint(-9, 20),
    "decimals": lambda rng: rng.randint(1, 9) / 4,
    "floats": lambda rng: rng.random(),
    "extremes": lambda rng: rng.randint(0, 9) * 10 ** rng.choice([0, 30]),
}


def grid(rows, columns, weight):
    rng = random.Random(rows)
    return ct.Graph((u, v, weight(rng)) for u, v in nx.grid_2d_graph(rows, columns).edges)


@pytest.mark.parametrize("kind", WEIGHTS)
@pytest.mark.parametrize("method", ["auto", "branch-reduce"])
def test_cheapest_first_lists_everything_in_order(method, kind):
    for seed in range(30):
        graph, options, _ = random_question(seed, 5, WEIGHTS[kind])
        everything = list(ct.cycles(graph, **options))
        listing = ct.cycles(graph, cheapest=True, method=method, **options)
        ordered = list(listing)
        assert [cycle.cost for cycle in ordered] == sorted(cycle.cost for cycle in everything)
        assert set(ordered) == set(everything)
        assert (listing.summary().status, listing.summary().count) == ("counted", len(everything))


@pytest.mark.parametrize("method", ct.methods_for("list"))
def test_start_and_limit_slice_the_order(method):
    graph = grid(6, 6, WEIGHTS["integers"])
    costs = sorted(cycle.cost for cycle in ct.cycles(graph))
    whole = list(ct.cycles(graph, cheapest=True, method=method, limit=25))
    assert [cycle.cost for cycle in whole] == costs[:25]
    assert list(ct.cycles(graph, cheapest=True, method=method, start=7, limit=5)) == whole[7:12]


def test_a_graph_too_wide_for_the_tables_is_searched():
    graph = grid(4, 5, WEIGHTS["integers"])
    wanted = [cycle.cost for cycle in ct.cycles(graph, path=True, cheapest=True, limit=12)]
    assert [cycle.cost for cycle in ct.cycles(graph, path=True, cheapest=True, limit=12, memory=1)] == wanted


@pytest.mark.parametrize("method", ["auto", "branch-reduce"])
def test_a_cancel_ends_the_order(method):
    cancel = Event()
    listing = ct.cycles(grid(6, 6, WEIGHTS["integers"]), cheapest=True, method=method, cancel=cancel)
    next(listing)
    cancel.set()
    with pytest.raises(ct.StoppedError):
        next(listing)
    assert (listing.summary().status, listing.summary().count) == ("stopped", 1)


def bars(histogram, costs):
    found = Counter(map(histogram.bar_of, costs))
    return tuple(found[bar] for bar in range(len(histogram.counts)))


@pytest.mark.parametrize("listed_edges", [0, 10**6])
@pytest.mark.parametrize("kind", ["integers", "decimals"])
def test_histograms_are_exact(monkeypatch, kind, listed_edges):
    monkeypatch.setattr("cubictour.solving.histogram.LISTED_EDGES", listed_edges)
    for seed in range(60):
        graph, options, _ = random_question(seed, weight=WEIGHTS[kind])
        costs = [cycle.cost for cycle in ct.cycles(graph, **options)]
        histogram = ct.index_cycles(graph, **options).histogram(5)
        assert (histogram.counts, histogram.exact) == (bars(histogram, costs), True)
        assert (histogram.lowest, histogram.highest) == (min(costs, default=None), max(costs, default=None))
        assert all(histogram.bounds[0] <= cost < histogram.bounds[-1] for cost in costs)


def test_a_rounded_histogram_is_close_and_says_so(monkeypatch):
    monkeypatch.setattr("cubictour.solving.histogram.LISTED_EDGES", 0)
    monkeypatch.setattr("cubictour.solving.histogram.MOST_WORK", 1e5)
    graph = grid(6, 7, WEIGHTS["floats"])
    histogram = ct.index_cycles(graph).histogram(10)
    true = bars(histogram, [cycle.cost for cycle in ct.cycles(graph)])
    assert not histogram.exact
    assert sum(abs(a - b) for a, b in zip(histogram.counts, true, strict=True)) < 0.05 * sum(true)


def test_counts_past_the_range_of_floats():
    ring = ct.Graph((v, (v + 1) % 1100, weight) for v in range(1100) for weight in (0, 1))
    histogram = ct.index_cycles(ring).histogram(1101)
    assert all(
        abs(count - math.comb(1100, k)) <= count >> 40 for k, count in enumerate(histogram.counts) if 200 < k < 900
    )
    assert (histogram.lowest, histogram.highest) == (0, 1100)
