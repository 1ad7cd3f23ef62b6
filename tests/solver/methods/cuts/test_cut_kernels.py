"""The kernels of branch and cut, each against an independent statement of what it promises."""

import math
import random
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest

from cubictour.methods.cuts.certify import certify
from cubictour.methods.cuts.columns import Columns
from cubictour.methods.cuts.constraints import Rows
from cubictour.methods.cuts.model import FREE, IN, Model
from cubictour.methods.cuts.parity import parity_cuts
from cubictour.methods.cuts.record import Record
from cubictour.methods.cuts.relaxation import Relaxation
from cubictour.methods.cuts.simplex import Brake, Meter
from cubictour.methods.cuts.subtours import subtour_cuts
from cubictour.methods.cuts.support import Support
from cubictour.runtime.pulse import Pulse
from cubictour.runtime.run import Run
from tests.oracles import is_cycle, make_problem, problem_cycles, random_problem


def vector(problem, cycle):
    x = np.zeros(problem.edge_count)
    x[list(cycle)] = 1
    return x


def open_models(count):
    """Random problems with their models, propagated and with edges left to decide."""
    for seed in range(count):
        problem = random_problem(seed, (2, 3, 3, 3, 4), most_vertices=12)
        model = Model.of(problem)
        if problem.edge_count and model.network.propagate(model.state) and model.state.min() == FREE:
            yield problem, model


def corners(seed):
    """Solutions of the linear programme on a small graph under random costs, as cuts are added."""
    rng = random.Random(seed)
    graph = nx.random_regular_graph(4, 11, seed) if seed % 2 else nx.random_regular_graph(3, 20, seed)
    problem = make_problem(graph, [rng.randint(0, 99) for _ in graph.edges])
    model = Model.of(problem)
    relaxation = Relaxation(model, Rows(), Brake(Run()), Meter())
    while solution := relaxation.solve(model.state, 10**6):
        support = Support(model.network, solution.x)
        subtours = subtour_cuts(support, 20, True, Pulse())
        cuts = subtours + parity_cuts(support, 3, 50, seed, Pulse())
        if not len(cuts):
            return
        yield problem, solution.x, cuts
        relaxation.add(cuts.take(cuts.deepest(solution.x, 1)))


def test_propagation_keeps_every_tour():
    for seed in range(300):
        problem = random_problem(seed, (2, 3, 3, 4))
        model, cycles = Model.of(problem), problem_cycles(problem)
        if problem.edge_count and model.network.propagate(model.state):
            settled = model.state != FREE
            assert all((vector(problem, cycle) == model.state)[settled].all() for cycle in cycles)
            assert not settled.all() or is_cycle(problem, np.flatnonzero(model.state))
        else:
            assert not cycles


def test_a_contracted_model_has_the_same_tours_at_the_same_costs():
    for problem, whole in open_models(200):
        model = whole.contract(whole.state).levelled()
        small = make_problem(model.ends, model.costs, np.flatnonzero(model.state == IN))
        columns, lifted = Columns(model), set()
        for cycle in problem_cycles(small):
            edges, x = model.lift(np.array(list(cycle))), vector(small, cycle)
            lifted.add(frozenset(edges.tolist()))
            assert model.plain_bound() <= problem.cost_of(edges) == model.offset + model.costs @ x
            assert problem.cost_of(edges) == columns.offset + columns.costs @ x[columns.leaders]
            assert (columns.edge_values(x[columns.leaders]) == x).all()
        assert lifted == problem_cycles(problem)


def test_cuts_remove_the_solution_and_no_tour():
    kinds = set()
    for seed in range(80):
        tours = None
        for problem, x, cuts in corners(seed):
            tours = tours or [vector(problem, cycle) for cycle in problem_cycles(problem)]
            assert cuts.slacks(x).max() < 0
            assert all(cuts.slacks(tour).min() >= 0 for tour in tours)
            kinds |= set(cuts.as_arrays()[-1].tolist())
    assert kinds >= {-2, -1, 1, 2}  # cuts with and without sets were among them


def test_shrinking_finds_a_minimum_cut():
    for seed in range(100):
        rng, order = random.Random(seed), 14
        graph = nx.MultiGraph()
        for share in (0.5, 0.3, 0.2):  # a mixture of sets of loops has degree two
            vertices, split = sorted(range(order), key=lambda v: v + rng.uniform(0, 7)), rng.randint(3, order - 3)
            nx.add_cycle(graph, vertices[:split], share=share)
            nx.add_cycle(graph, vertices[split:], share=share)
        ends, x = list(graph.edges()), np.array([share for *_, share in graph.edges(data="share")])
        simple = nx.Graph((u, v, {"weight": sum(e["share"] for e in graph[u][v].values())}) for u, v in ends)
        least = nx.stoer_wagner(simple)[0] if nx.is_connected(simple) else 0
        cuts = subtour_cuts(Support(Model.of(make_problem(ends)).network, x), 0, True, Pulse())
        assert 2 + cuts.slacks(x).min(initial=0) == pytest.approx(least)


@pytest.mark.parametrize("bits", [4, 30, 55])
def test_certified_bounds_equal_rational_arithmetic(bits):
    rng = random.Random(bits)
    for problem, _, cuts in (corner for seed in range(12) for corner in corners(seed)):
        rows = Rows.degrees(Model.of(problem).network) + cuts
        costs = [rng.randint(-(2**bits), 2**bits) for _ in problem.costs]
        duals = np.array([rng.uniform(-1, 1) * 2**bits for _ in range(len(rows))])
        state = np.array(rng.choices([-1, 0, 1], [4, 1, 1], k=len(costs)), np.int8)
        lower, upper, starts, edges, factors = rows.as_arrays()
        total, reduced = Fraction(0), list(map(Fraction, costs))
        for row, (start, end) in enumerate(zip(starts, [*starts[1:], len(edges)], strict=True)):
            dual = Fraction(int(duals[row] * 2**24), 2**24) if duals[row] > 0 or lower[row] == upper[row] else 0
            total += dual * int(lower[row])
            for edge, factor in zip(edges[start:end], factors[start:end], strict=True):
                reduced[edge] -= dual * int(factor)
        total += sum(min(cost, 0) if s == FREE else cost * s for cost, s in zip(reduced, state.tolist(), strict=True))
        bound, penalties = certify(rows, duals, np.array(costs), state)
        assert bound == math.ceil(total)
        for edge in np.flatnonzero(state == FREE):
            assert penalties[edge] == (math.ceil(total + abs(reduced[edge])) - bound) * (1 if reduced[edge] > 0 else -1)


@pytest.mark.parametrize("dual", [math.nan, math.inf, -math.inf, 1e300])
def test_wild_duals_are_ignored(dual):
    model = Model.of(make_problem(nx.complete_graph(4)))
    assert certify(Rows.degrees(model.network), np.full(4, dual), model.costs, model.state)[0] == 0


def test_rounding_gives_only_tours_and_seldom_misses_one():
    found = possible = 0
    for problem, model in open_models(400):
        record = Record(problem, Run(), 0)
        record.round(model, model.state, np.full(problem.edge_count, 0.5), model.costs)
        assert record.best is None or is_cycle(problem, record.best.edges)
        found, possible = found + bool(record.best), possible + bool(problem_cycles(problem))
    assert found > 0.9 * possible > 0
