"""Contracting the parts that a cycle crosses in one go."""

import random

import networkx as nx
import numpy as np
import pytest

from cubictour.methods.auto.race import Race
from cubictour.methods.frontier import method as frontier
from cubictour.methods.sat import method as sat
from cubictour.methods.sat.crossings import single_crossings
from cubictour.methods.sat.passages import Contraction, contract, find_passages
from cubictour.runtime.run import Run
from tests.oracles import is_cycle, make_problem, problem_cycles

CHORDS = [(0, 3), (2, 5), (0, 5), (1, 4), (0, 2), (2, 3)]


def crossings(pairs, gates, forced=()):
    part = make_problem(pairs, forced=forced)
    return single_crossings(part.ends, part.forced, np.bincount([*part.ends.ravel(), *gates]).astype(np.int32))


def all_cycles(contraction):
    clauses = list(contraction.clauses())
    while (cycle := sat.Search(contraction.problem, clauses, contraction.choices).resume(Run(threads=1))) is not None:
        clauses.append((2 * cycle + 1).tolist())
        yield cycle


def test_the_ways_through_a_ring():
    ring = list(nx.cycle_graph(6).edges)
    assert set(crossings(ring, [0, 1, 2])) == {(0, 1), (1, 2)}
    assert set(crossings(ring, [0, 1, 2], forced=[ring.index((0, 1))])) == {(1, 2)}


@pytest.mark.parametrize("gates", [[0, 1, 3, 4], [0, 1, 1, 2]], ids=["two paths", "a vertex passed from outside"])
def test_a_part_that_can_be_visited_twice_is_no_passage(gates):
    assert not crossings([(0, 1), (1, 2), (2, 3), (3, 4), (4, 5), (5, 0), (0, 2)], gates)


def test_a_large_part_is_not_tried():
    assert crossings(list(nx.path_graph(64).edges), [0, 63]) == {(0, 63): 2**63 - 1}
    assert not crossings(list(nx.path_graph(65).edges), [0, 64])


def test_a_contraction_keeps_every_way_between_the_parts():
    """Each part is a path, with chords, and the edges between the parts and the loose vertices are random."""
    answers = []
    for seed in range(600):
        rng = random.Random(seed)
        count, loose = rng.randint(2, 3), rng.randint(0, 2)
        ties = [(6 * part + at, 6 * part + at + 1) for part in range(count) for at in range(5)]
        chords = [(6 * part + a, 6 * part + b) for part in range(count) for a, b in rng.sample(CHORDS, 2)]
        gates = [6 * part + at for part in range(count) for at in (0, 5, rng.randrange(6))]
        gates += [*range(6 * count, 6 * count + loose)] * 2
        stubs = rng.sample(gates, len(gates)) + rng.sample(gates, rng.randint(2, 6))
        pairs = ties + chords + [(a, b) for a, b in zip(stubs[::2], stubs[1::2], strict=False) if a != b]
        forced = [edge for edge in range(len(pairs)) if rng.random() < 0.1]
        problem = make_problem(pairs, forced=forced, vertex_count=6 * count + loose)
        degrees = np.bincount(problem.ends.ravel(), minlength=problem.vertex_count).astype(np.int32)
        passages = list(find_passages(problem, degrees, problem.ends[: len(ties)], Run()))
        if not passages:
            continue
        contraction = Contraction(problem, passages)
        cycles = [contraction.restore(cycle) for cycle in all_cycles(contraction)]
        assert all(is_cycle(problem, cycle) for cycle in cycles)
        inside = {edge for p in passages for edge in np.flatnonzero(np.isin(problem.ends, p.vertices).all(axis=1))}
        expected = {frozenset(cycle) - inside for cycle in problem_cycles(problem)}
        assert {frozenset(cycle.tolist()) - inside for cycle in cycles} == expected
        answers.append(bool(cycles))
    assert 20 < sum(answers) < len(answers) - 20


def linked_paths(seed, count):
    """Paths of six with a chord, which can be entered at one end and left at the other or in the middle."""
    rng = random.Random(seed)
    pairs = [(6 * part + a, 6 * part + b) for part in range(count) for a, b in [*nx.path_graph(6).edges, (2, 5)]]
    forced = [edge for edge in range(len(pairs)) if edge % 6 == 0]
    for exit_at in (3, 3, 5, 5):
        pairs += [(6 * a + exit_at, 6 * b) for a, b in enumerate(rng.sample(range(count), count))]
    kept = [pair for edge, pair in enumerate(pairs) if edge < 6 * count or rng.random() < 0.95]
    return make_problem(kept, forced=forced)


def test_a_graph_of_passages_is_contracted_and_the_answer_does_not_depend_on_threads():
    problem = linked_paths(0, 150)
    contraction = contract(problem, Run())
    assert contraction.problem.vertex_count < problem.vertex_count
    one, two = (
        sat.Search(contraction.problem, contraction.clauses(), contraction.choices).resume(Run(threads=threads))
        for threads in (1, 2)
    )
    assert np.array_equal(one, two)
    assert is_cycle(problem, contraction.restore(one))


def test_shared_clauses_lose_no_cycle(monkeypatch):
    monkeypatch.setattr(sat, "TURN", 300)
    totals = []
    for seed in range(40):
        problem = linked_paths(seed, 9)
        contraction = contract(problem, Run())
        if contraction and all(len(passage.vertices) == 6 for passage in contraction._passages):  # one path to a way
            totals.append(sum(1 for _ in all_cycles(contraction)))
            assert totals[-1] == frontier.count(problem, Run(threads=1))
    assert sum(totals) > 200


def test_the_race_gives_sat_the_contraction():
    problem, run = linked_paths(1, 40), Run(threads=1)
    race = Race(problem, run, frontier.plan(problem, run, effort=0.25))
    assert is_cycle(problem, race._try_sat(run))
    assert isinstance(race._core, Contraction)


def test_other_graphs_are_left_alone():
    for graph in (nx.random_regular_graph(3, 60, seed=0), nx.grid_2d_graph(8, 8), nx.complete_graph(9)):
        assert contract(make_problem(graph), Run()) is None
