import math
import threading

import networkx as nx
import numpy as np
import pytest

import cubictour as ct
from cubictour.gallery import meshes
from cubictour.methods.patch import method as patch
from cubictour.runtime.run import Run
from tests.oracles import is_cycle, make_problem, problem_cycles, random_problem
from tests.random_meshes import irregular_sphere


@pytest.mark.parametrize("degrees", [(3,), (4,), (2, 3, 3, 3), (2, 3, 4, 5, 6)])
def test_finds_a_cycle_of_a_small_multigraph_just_when_there_is_one(degrees):
    answers = set()
    for seed in range(200):
        problem = random_problem(seed, degrees)
        try:
            found = frozenset(patch.find(problem, Run(seed=seed), effort=1).tolist())
        except ct.MethodError:
            found = None
        assert found in (problem_cycles(problem) or {None}), seed
        answers.add(found is None)
    assert answers == {True, False}


@pytest.mark.parametrize(
    "graph",
    [
        nx.random_regular_graph(3, 4000, seed=1),
        nx.random_regular_graph(4, 3000, seed=2),
        nx.Graph(ct.dual_graph(irregular_sphere(5000, seed=3)).ends.tolist()),
        nx.Graph(ct.dual_graph(meshes.torus(60, 40)).ends.tolist()),
        nx.grid_2d_graph(40, 41),
        nx.complete_graph(60),
        nx.cycle_graph(5000),
    ],
    ids=["cubic", "quartic", "sphere", "torus", "grid", "complete", "ring"],
)
def test_large_graphs_with_and_without_forced_edges(graph):
    problem = make_problem(graph)
    cycle = patch.find(problem, Run())
    assert is_cycle(problem, cycle)
    constrained = make_problem(graph, forced=cycle[::20])
    assert is_cycle(constrained, patch.find(constrained, Run(seed=1)))


def test_the_seed_fixes_the_cycle():
    problem = make_problem(nx.random_regular_graph(3, 500, seed=0))
    first, again, other = (patch.find(problem, Run(seed=seed)) for seed in (1, 1, 2))
    assert np.array_equal(first, again)
    assert not np.array_equal(first, other)


def test_giving_up_is_not_called_none():
    with pytest.raises(ct.MethodError, match="cannot prove"):
        ct.find_cycle(nx.petersen_graph(), method="patch")


def test_a_search_without_end_can_be_stopped():
    run = Run()
    threading.Timer(0.05, run.stop).start()
    with pytest.raises(ct.StoppedError):
        patch.find(make_problem(nx.petersen_graph()), run, effort=math.inf)
