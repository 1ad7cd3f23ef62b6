"""Local cuts hold for every tour, and cut off what the other cuts leave."""

import itertools

import networkx as nx
import numpy as np
import pytest

from cubictour.methods.cuts.constraints import Rows
from cubictour.methods.cuts.covers import window_covers
from cubictour.methods.cuts.hull import local_cut
from cubictour.methods.cuts.model import Model
from cubictour.methods.cuts.relaxation import Relaxation
from cubictour.methods.cuts.simplex import Brake, Meter
from cubictour.runtime.run import Run
from tests.oracles import make_problem, problem_cycles


def problems():
    for seed in range(6):
        rng = np.random.default_rng(seed)
        for graph in (nx.dodecahedral_graph(), nx.grid_2d_graph(4, 5), nx.random_regular_graph(3, 18, seed)):
            ends = list(nx.convert_node_labels_to_integers(graph).edges)
            ends += ends[: seed % 3]
            yield make_problem(ends, rng.integers(100, size=len(ends)), rng.choice(len(ends), seed % 2))


def windows(model):
    order = model.network.vertex_count
    for centre, size in itertools.product(range(0, order, 3), (order - 6, order - 2)):
        yield window_covers(model.network, model.state, model.network.ball(centre, size), 10**6)


def tours(problem):
    return [np.bincount(list(cycle), minlength=problem.edge_count).astype(float) for cycle in problem_cycles(problem)]


def test_cuts_keep_every_tour_and_part_the_solution_from_them():
    found = 0
    for problem in problems():
        model, vectors = Model.of(problem), tours(problem)
        if not vectors or not model.network.propagate(model.state):
            continue
        relaxation = Relaxation(model, Rows(), Brake(Run()), Meter())
        for _ in range(4):
            x, cuts = relaxation.solve(model.state, 10**6).x, Rows()
            blend = 0.7 * x + 0.3 * vectors[0]
            for covers in windows(model):
                local_cut(covers, x, cuts)
                local_cut(covers, blend, cuts)
            assert all((cuts.slacks(vector) >= 0).all() for vector in vectors)
            found += np.count_nonzero(cuts.slacks(x) < -1e-6)
            relaxation.add(cuts)
    assert found > 50


def test_a_mixture_of_tours_gets_no_cut():
    for problem in problems():
        model, vectors, cuts = Model.of(problem), tours(problem), Rows()
        for covers in windows(model) if vectors else ():
            local_cut(covers, np.mean(vectors[:5], axis=0), cuts)
        assert len(cuts) == 0


@pytest.mark.parametrize(("side", "most"), [(8, 100), (40, 10**6)], ids=["too many nodes", "too wide"])
def test_a_window_that_is_too_large_is_given_up(side, most):
    model = Model.of(make_problem(nx.convert_node_labels_to_integers(nx.grid_2d_graph(side, side)).edges))
    ball = model.network.ball(side * (side + 1) // 2, side * side // 2)
    assert window_covers(model.network, model.state, ball, most) is None
