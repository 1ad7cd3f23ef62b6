"""The cheapest tour is the cheapest under exact arithmetic, whatever the weights."""

from fractions import Fraction

import pytest

import cubictour as ct
from tests.oracles import graph_cycles, random_graph

WEIGHTS = {
    "equal": lambda rng: 7,
    "negative": lambda rng: -rng.randint(1, 10**12),
    "huge and close": lambda rng: 10**40 + rng.randint(0, 9),
    "huge and random": lambda rng: rng.randint(-(10**30), 10**30),
    "two tiers": lambda rng: rng.choice([0, 0, 10**25]) + rng.randint(0, 9),
    "at the edge of int64": lambda rng: rng.choice([-1, 1]) * (2**63 - rng.randint(1, 9)),
    "tiny": lambda rng: rng.random() * 1e-300,
    "decimal": lambda rng: rng.randint(1, 999) / 100,
    "penalties": lambda rng: 1e300 if rng.random() < 0.2 else rng.random(),
    "near overflow": lambda rng: rng.uniform(1e308, 1.7e308),
    "integers among floats": lambda rng: rng.choice([0.5, 10**20 + rng.randint(0, 3)]),
}


@pytest.mark.parametrize("method", ["branch-reduce", "frontier", "branch-cut"])
@pytest.mark.parametrize("kind", WEIGHTS)
def test_optimal_is_exact(kind, method):
    solved = 0
    for seed in range(25):
        graph = random_graph(seed, (3, 4), 9, WEIGHTS[kind])
        exact = list(map(Fraction, graph.weights.tolist()))
        costs = [sum(exact[edge] for edge in cycle) for cycle in graph_cycles(graph)]
        result = ct.shortest_tour(graph, method=method)
        assert result.status == ("optimal" if costs else "none")
        if costs:
            solved += 1
            cost = sum(exact[edge] for edge in result.cycle.edges)
            if graph.weights.dtype.kind == "f":
                assert cost - min(costs) <= abs(cost) / 10**14
            else:
                assert cost == min(costs)
            if kind not in ("tiny", "decimal", "penalties", "near overflow", "integers among floats"):
                assert result.cost == cost
                assert type(result.cost) is int
    assert solved > 5


def test_small_weights_count_beside_an_unavoidable_huge_one():
    k4 = [(0, 1, 1e300), (0, 2, 1e300), (0, 3, 1e-3), (1, 2, 1e-3), (1, 3, 2e-3), (2, 3, 3e-3)]
    assert set(ct.shortest_tour(ct.Graph(k4)).cycle.edges) == {1, 2, 3, 4}
