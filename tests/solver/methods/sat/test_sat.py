"""The SAT solvers, each alone and together."""

import random

import networkx as nx
import numpy as np
import pytest

import cubictour as ct
from cubictour.errors import MethodError
from cubictour.methods.frontier import method as frontier
from cubictour.methods.sat import method as sat
from cubictour.methods.sat.solver import Solver
from cubictour.runtime.run import Run
from tests.oracles import generalised_petersen, is_cycle, make_problem, problem_cycles, random_problem


def alone(problem, bold, clauses=(), memory=10**8):
    clauses = [*([2 * edge] for edge in np.flatnonzero(problem.forced)), *clauses]
    depth = np.zeros(problem.edge_count, np.int32)
    solver = Solver(problem.vertex_count, problem.ends, depth, clauses, bold, 0, memory)
    assert solver.solve(Run().pulse, 10**9)
    return solver.cycle


@pytest.mark.parametrize("bold", [False, True])
def test_every_cycle_is_found_when_those_before_are_ruled_out(bold):
    for seed in range(400):
        problem, clauses = random_problem(seed, (2, 3, 3, 4, 5), 10), []
        while (cycle := alone(problem, bold, clauses)) is not None:
            assert is_cycle(problem, cycle)
            clauses.append((2 * cycle + 1).tolist())
        assert len(clauses) == len(problem_cycles(problem))


@pytest.mark.parametrize("bold", [False, True])
@pytest.mark.parametrize("memory", [1, 10**8])
def test_agrees_with_frontier_where_cycles_are_rare(bold, memory):
    found = []
    for seed in range(60):
        rng = random.Random(seed)
        graph = nx.random_regular_graph(3, 70, seed=seed) if seed % 2 else nx.grid_2d_graph(8, 10)
        problem = make_problem(graph, forced=rng.sample(range(len(graph.edges)), 22))
        cycle = alone(problem, bold, memory=memory)
        assert is_cycle(problem, cycle) if frontier.count(problem, Run(threads=1)) else cycle is None
        found.append(cycle is not None)
    assert 5 < sum(found) < 55


@pytest.mark.parametrize("bold", [False, True])
def test_a_long_proof_survives_restarts_and_clear_outs(bold):
    assert alone(make_problem(generalised_petersen(47)), bold) is None


def test_the_answer_depends_on_neither_threads_nor_pauses():
    problem = make_problem(generalised_petersen(45))
    cycle = sat.find(problem, Run(threads=1))
    assert is_cycle(problem, cycle)
    assert np.array_equal(cycle, sat.find(problem, Run(threads=2)))
    search = sat.Search(problem)
    with pytest.raises(MethodError, match="limit"):
        search.resume(Run(), 1000)
    assert is_cycle(problem, search.resume(Run()))


def test_high_degrees():
    for graph in (nx.wheel_graph(300), nx.complete_graph(120), nx.complete_bipartite_graph(40, 40)):
        assert ct.find_cycle(graph, method="sat").status == "found"
    hubs = nx.complete_bipartite_graph(2, 10)
    hubs.add_edge(0, 1)
    assert ct.find_cycle(hubs, method="sat").status == "none"


def test_too_little_memory_is_an_error():
    with pytest.raises(MethodError, match="memory"):
        sat.find(make_problem(nx.complete_graph(100)), Run(memory=100_000))
