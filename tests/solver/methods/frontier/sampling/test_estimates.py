"""Estimates of counts: no bias, and intervals that hold."""

import statistics

import networkx as nx
import pytest

from cubictour.errors import StoppedError
from cubictour.methods.frontier import method
from cubictour.methods.frontier.sampling import estimating
from cubictour.methods.frontier.sampling.estimating import Factor
from cubictour.runtime.run import Run
from tests.oracles import make_problem, problem_cycles, random_problem

GRAPHS = {
    "grid": make_problem(nx.grid_2d_graph(8, 8)),
    "cubic": make_problem(nx.random_regular_graph(3, 50, seed=1)),
    "forced multigraph": make_problem(
        [*nx.random_regular_graph(4, 20, seed=3).edges, *nx.cycle_graph(20).edges][:50], forced=[3, 44]
    ),
}


def factor_of(problem, place=0):
    return Factor(problem, method.plan(problem, Run()), place)


@pytest.fixture
def small_samples(monkeypatch):
    monkeypatch.setattr(estimating, "TRIAL_EFFORT", 1)
    monkeypatch.setattr(estimating, "MOST_EFFORT", 1)
    monkeypatch.setattr(estimating, "TRIALS", 2)


def test_a_sample_that_holds_every_state_gives_the_count():
    for seed in range(100):
        problem = random_problem(seed, (2, 3, 4, 4), 11)
        factor, count = factor_of(problem), len(problem_cycles(problem))
        if factor.plan.schedule:
            assert factor.sample(10_000, 0, Run()) == count <= factor.most_cycles


@pytest.mark.parametrize("name", GRAPHS)
def test_even_tiny_samples_have_no_bias(name):
    factor, run = factor_of(GRAPHS[name]), Run()
    values = [float(factor.sample(8, number, run)) for number in range(1500)]
    count, error = method.count(GRAPHS[name], run), statistics.stdev(values) / len(values) ** 0.5
    assert 0 < error < 0.08 * count
    assert abs(statistics.mean(values) - count) < 3.5 * error


@pytest.mark.usefixtures("small_samples")
def test_the_interval_holds_the_count_in_about_95_runs_of_100():
    held = 0
    for problem in GRAPHS.values():
        count, factor = method.count(problem, Run()), factor_of(problem)
        for seed in range(100):
            estimate = estimating.estimate(1, [factor], Run(threads=1, seed=seed))
            held += estimate.low <= count <= estimate.high
    assert 0.91 <= held / 300 <= 0.985


@pytest.mark.usefixtures("small_samples")
def test_an_estimate_depends_on_the_seed_and_not_on_threads():
    def estimate(**settings):
        return estimating.estimate(1, [factor_of(GRAPHS["grid"])], Run(**settings))

    assert estimate(threads=1) == estimate(threads=3) != estimate(threads=1, seed=1)


def test_equal_factors_are_sampled_apart():
    one, other = (factor_of(GRAPHS["grid"], place).sample(20, 0, Run()) for place in (0, 1))
    assert one != other


@pytest.mark.usefixtures("small_samples")
def test_counts_past_the_range_of_floats():
    ring = make_problem([(vertex, (vertex + 1) % 1100) for vertex in range(1100)] * 2)
    estimate = estimating.rough_estimate(3, [factor_of(ring)], Run())
    assert estimate.low < estimate.value == 3 * 2**1100 < estimate.high


@pytest.mark.usefixtures("small_samples")
def test_samples_that_find_nothing_claim_nothing():
    estimate = estimating.estimate(1, [factor_of(make_problem(nx.tutte_graph()))], Run())
    assert estimate.low == estimate.value == 0 < estimate.high


def test_a_stopped_estimate_keeps_its_trial():
    factor, run = factor_of(GRAPHS["grid"]), Run()
    rough = estimating.rough_estimate(1, [factor], run)
    run.stop()
    assert estimating.estimate(1, [factor], run) == rough
    with pytest.raises(StoppedError):
        estimating.estimate(1, [factor_of(GRAPHS["grid"])], run)
