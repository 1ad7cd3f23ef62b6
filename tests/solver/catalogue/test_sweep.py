"""The sweeps for middle-sized graphs, against the general frontier tables."""

import random

import networkx as nx
import numpy as np
import pytest
from scipy.spatial import ConvexHull

import cubictour as ct
from cubictour.catalogue import transfers
from cubictour.catalogue.sweep import Sweep
from cubictour.formats.graphs.records import Packed
from cubictour.runtime.run import Run


def assert_agreement(graphs):
    sweep = Sweep(Run().pulse, 1 << 30, True)
    counts = sweep.of(*Packed.of(graphs), np.ones(len(graphs), np.uint8))
    indices = [ct.index_cycles(graph, threads=1) for graph in graphs]
    assert counts.tolist() == [index.count for index in indices]
    assert sweep.most_through_an_edge == [max(index.edge_counts()) for index in indices]


def test_graphs_of_any_kind():
    graphs = [ct.Graph(nx.random_regular_graph(3 + seed % 2, 44 - seed % 2 * 22, seed).edges) for seed in range(12)]
    graphs += [ct.read_graph(f"example:{name}") for name in ("grid-8x10", "gadget-ring-26", "doubled-ring-90")]
    graphs.append(ct.Graph(nx.disjoint_union(nx.cubical_graph(), nx.dodecahedral_graph()).edges))
    assert_agreement(graphs)


def test_planar_cubic_graphs():
    transfers.transfer.cache_clear()
    graphs = [ct.read_graph(f"example:{name}") for name in ("tetrahedron", "c60", "tutte", "prism-70", "prism-71")]
    for seed in range(60):
        points = np.random.default_rng(seed).normal(size=(5 + seed, 3))
        faces = ConvexHull(points / np.linalg.norm(points, axis=1, keepdims=True)).neighbors.tolist()
        edges = [(face, other) for face, others in enumerate(faces) for other in others if face < other]
        graphs.append(ct.Graph(random.Random(seed).sample(edges, len(edges))))
    assert_agreement(graphs)
    assert transfers.transfer.cache_info().currsize > 50


def test_a_table_that_the_cache_did_not_keep_stays_valid(monkeypatch):
    """Two threads may make the same table at once."""
    monkeypatch.setattr(transfers, "transfer", transfers.transfer.__wrapped__)
    assert_agreement([ct.read_graph("example:c60")] * 2)


@pytest.mark.parametrize(("name", "memory"), [("gadget-ring-32", 1 << 30), ("c60", 10_000), ("grid-15x17", 1 << 30)])
def test_it_declines_huge_counts_small_budgets_and_wide_graphs(name, memory):
    packed = Packed.of([ct.read_graph(f"example:{name}")])
    assert np.isnan(Sweep(Run().pulse, memory, True).of(*packed, np.ones(1, np.uint8))).all()
