"""Counts in piles, on disk and in parts, against brute force and the sweep of whole layers."""

import random
import tempfile

import networkx as nx
import pytest

from cubictour.errors import MethodError
from cubictour.methods.frontier import method, planning
from cubictour.methods.frontier.large import counting, dividing, layer, orbits, piled
from cubictour.methods.frontier.large.job import Job
from cubictour.methods.frontier.large.piles import Pool
from cubictour.methods.frontier.sampling.estimating import Factor
from cubictour.runtime.run import Run
from tests.oracles import make_problem, problem_cycles, random_problem

GRID_12 = 1_076_226_888_605_605_706


def count_in_piles(problem, run):
    plan = method.plan(problem, run)
    return 0 if plan is planning.NO_CYCLE else counting.count(1, [Factor(problem, plan)], run, None, None)


@pytest.fixture
def tiny_piles(monkeypatch):
    """Make small graphs take the paths of large ones: many piles, on several threads, in a pool that runs out."""
    monkeypatch.setattr(piled, "PILE_BYTES", 64)
    monkeypatch.setattr(piled, "BUCKET_BYTES", 32)
    monkeypatch.setattr(piled, "BUCKET_STATES", 1)
    monkeypatch.setattr(piled, "USUAL_PILES", 5)
    monkeypatch.setattr(piled, "_largest_pool", lambda *_: Pool(12, 8))


@pytest.fixture
def files(monkeypatch):
    """The files that layers spill to."""
    made, make = [], tempfile.TemporaryFile
    monkeypatch.setattr(tempfile, "TemporaryFile", lambda **options: made.append(make(**options)) or made[-1])
    return made


@pytest.mark.usefixtures("tiny_piles")
@pytest.mark.parametrize(("degrees", "most_vertices"), [((3,), 16), ((2, 3, 4), 12), ((3, 5, 7), 7)])
def test_piles_agree_with_brute_force(degrees, most_vertices):
    for seed in range(50):
        problem = random_problem(seed, degrees, most_vertices)
        assert count_in_piles(problem, Run(threads=1 + seed % 3)) == len(problem_cycles(problem))


def test_any_parts_add_up_to_the_whole():
    for seed in range(60):
        problem = random_problem(seed, (3, 4, 4), 10)
        plan, free = method.plan(problem, Run()), (problem.forced == 0).nonzero()[0].tolist()
        if plan.schedule and len(free) >= 3:
            job = Job(plan.schedule.edges, random.Random(seed).sample(free, 3), 1)
            counts = [counting.count_part((problem, job, part), Run(memory="1M")) for part in range(8)]
            assert sum(counts) == len(problem_cycles(problem))


@pytest.mark.usefixtures("tiny_piles")
def test_counts_outgrow_a_word_in_memory_and_on_disk(files):
    problem = make_problem(nx.grid_2d_graph(6, 70))
    assert count_in_piles(problem, Run(threads=3)) == method.count(problem, Run()) > 2**128
    assert files


def test_a_count_spills_only_what_outgrows_the_budget(files):
    problem = make_problem(nx.grid_2d_graph(12, 12))
    assert count_in_piles(problem, Run(memory="16M")) == GRID_12
    assert not files
    assert method.count(problem, Run(memory="256K")) == GRID_12
    assert files
    assert all(file.closed for file in files)


def test_piles_that_outgrow_a_lane_are_halved(monkeypatch):
    monkeypatch.setattr(piled, "MOST_PILES", 1)
    monkeypatch.setattr(piled, "SPARE_IDLE", -9)
    assert count_in_piles(make_problem(nx.grid_2d_graph(10, 10)), Run(memory=1)) == 467_260_456_608


def test_a_disk_that_fails_is_named(monkeypatch, tmp_path):
    monkeypatch.setattr(layer, "spill_folder", lambda: str(tmp_path / "gone"))
    with pytest.raises(MethodError, match="TMPDIR"):
        method.count(make_problem(nx.grid_2d_graph(12, 12)), Run(memory="256K"))


def test_without_a_disk_a_count_is_split_until_its_parts_fit():
    problem = make_problem(nx.random_regular_graph(3, 90, seed=2))
    plan = method.plan(problem, Run())
    job = dividing.divide(problem, plan, Run(memory=plan.memory / 12), 0)
    plans = [job.plan_for(problem, part) for part in job.parts]
    assert max(part.memory for part in plans) < plan.memory / 3
    assert sum(method.count(problem, Run(), part) for part in plans) == method.count(problem, Run())


def test_a_graph_is_split_where_that_is_free_and_not_where_it_is_dear():
    torus, strip = (make_problem(nx.grid_2d_graph(*size)) for size in [(10, 10, True), (20, 60)])
    jobs = [
        dividing.divide(problem, method.plan(problem, Run()), Run(memory="1G"), 2**40) for problem in (torus, strip)
    ]
    assert len(jobs[0].chosen) > 3
    assert len(jobs[0].parts) < 2 ** len(jobs[0].chosen) / 4
    assert jobs[1].chosen == []


@pytest.mark.parametrize(
    "graph",
    [
        nx.grid_2d_graph(5, 6, periodic=True),
        nx.hypercube_graph(4),
        nx.complete_graph(8),
        nx.MultiGraph([*nx.circular_ladder_graph(6).edges, *nx.cycle_graph(6).edges]),
    ],
)
def test_parts_that_are_alike_are_counted_once(graph):
    spared = 0
    for seed in range(8):
        rng, whole = random.Random(seed), make_problem(graph)
        problem = make_problem(whole.ends, forced=rng.sample(range(whole.edge_count), seed % 2))
        chosen = []
        for edge in rng.sample(range(problem.edge_count), problem.edge_count):
            if not problem.forced[edge] and not {*problem.ends[edge]} & {*problem.ends[chosen].flat}:
                chosen.append(edge)
        del chosen[2 + seed // 3 :]
        job = Job(method.plan(problem, Run()).schedule.edges, chosen, 1, 0, orbits.shuffles(problem, chosen, Run()))
        for part in job.parts:
            job.finish(part, counting.count_part((problem, job, part), Run(memory="1M")))
        assert job.total == method.count(problem, Run())
        spared += 2 ** len(chosen) - len(job.done)
    assert spared


def test_shorter_steps_make_shorter_keys():
    problem = make_problem(nx.grid_2d_graph(6, 9))
    plan = method.plan(problem, Run())
    short = Job(plan.schedule.edges, [], 1, slots=8).plan_for(problem, 0)
    assert (plan.schedule.words, short.schedule.words) == (2, 1)
    assert method.count(problem, Run(), short) == method.count(problem, Run(), plan)
