"""What `count_cycles` does about long counts: outlooks, estimates, checkpoints and clusters."""

import itertools
import math
import threading

import networkx as nx
import pytest

import cubictour as ct
from cubictour.methods.auto import counting as auto
from cubictour.methods.auto import hard_counts
from cubictour.methods.frontier import method, planning
from cubictour.methods.frontier.large import checkpoint, counting, dividing, piled
from cubictour.methods.frontier.sampling import estimating

GRID = nx.grid_2d_graph(10, 10)
GRID_CYCLES = 467_260_456_608
CUBIC = nx.random_regular_graph(3, 84, seed=2)


@pytest.fixture
def all_long(monkeypatch):
    """Make small counts take the paths of long ones."""
    monkeypatch.setattr(method, "SAVED_SECONDS", 1e-4)
    monkeypatch.setattr(piled, "PILE_BYTES", 1 << 12)
    monkeypatch.setattr(piled, "BUCKET_BYTES", 1 << 10)


@pytest.fixture
def quick_samples(monkeypatch):
    monkeypatch.setattr(estimating, "TRIAL_EFFORT", 5_000)
    monkeypatch.setattr(estimating, "MOST_EFFORT", 10_000)
    monkeypatch.setattr(method, "TRIAL_STATES", 1_000)
    monkeypatch.setattr(planning, "WORTH_MORE_SEARCH", 1e99)
    monkeypatch.setattr(auto, "PROBE_SHARE", 1e-30)


@pytest.fixture
def interrupt(monkeypatch):
    """`interrupt(piles, action)` has the action done to the run after every so many piles."""

    report = counting.Meter.report

    def arrange(piles, action):
        calls = itertools.count(1)

        def report_and_act(meter, more=0):
            report(meter, more)
            if next(calls) % piles == 0:
                action(meter._run)

        monkeypatch.setattr(counting.Meter, "report", report_and_act)

    return arrange


def necklace(*graphs):
    """The graphs in a ring, each opened at its first edge."""
    parts = [nx.convert_node_labels_to_integers(graph, 1000 * at) for at, graph in enumerate(graphs)]
    opened, whole = [next(iter(part.edges)) for part in parts], nx.union_all(parts)
    whole.remove_edges_from(opened)
    whole.add_edges_from((opened[at - 1][1], opened[at][0]) for at in range(len(parts)))
    return whole


@pytest.mark.usefixtures("all_long")
@pytest.mark.parametrize(
    ("graph", "question"),
    [
        (GRID, {}),
        (GRID, {"memory": "256K", "method": "frontier"}),
        (nx.grid_2d_graph(8, 8), {"path": True}),
        (nx.grid_2d_graph(6, 7).to_directed(), {}),
        (necklace(CUBIC, CUBIC, nx.random_regular_graph(3, 76, seed=1)), {}),
    ],
)
def test_a_count_stopped_again_and_again_comes_out_right(graph, question, interrupt, tmp_path):
    expected = ct.count_cycles(graph, **question).count
    interrupt(23, lambda run: run.stop())
    runs = (ct.count_cycles(graph, **question, checkpoint=tmp_path / "c", threads=1 + at % 2) for at in range(400))
    stops, result = next((at, result) for at, result in enumerate(runs) if result.status != "stopped")
    assert stops > 1
    assert (result.status, result.count) == ("counted", expected)
    assert ct.count_cycles(graph, **question, checkpoint=tmp_path / "c").count == expected
    assert (tmp_path / "c").stat().st_size < 500


@pytest.mark.usefixtures("all_long")
def test_whatever_a_kill_leaves_can_be_resumed_with_other_settings(interrupt, monkeypatch, tmp_path):
    monkeypatch.setattr(checkpoint, "LEAST_INTERVAL", 0)
    monkeypatch.setattr(checkpoint, "WORK_PER_SAVE", 0)
    path, left = tmp_path / "c", []
    interrupt(20, lambda _: left.append(path.read_bytes()))
    assert ct.count_cycles(GRID, checkpoint=path, threads=1).count == GRID_CYCLES
    monkeypatch.setattr(checkpoint, "LEAST_INTERVAL", 60)
    assert max(map(len, left)) > 10_000
    for content in left[:: len(left) // 3 + 1]:
        path.write_bytes(content)
        assert ct.count_cycles(GRID, checkpoint=path, memory="300K").count == GRID_CYCLES


@pytest.mark.parametrize(
    ("graph", "question"),
    [(CUBIC, {}), (GRID, {"path": True}), (GRID, {"forced": [5]}), (GRID, {"forbidden": [0]}), (nx.path_graph(5), {})],
)
def test_a_checkpoint_for_another_question_is_refused(graph, question, tmp_path):
    ct.count_cycles(GRID, checkpoint=tmp_path / "c")
    before = (tmp_path / "c").read_bytes()
    with pytest.raises(ct.InputError, match="another graph or question"):
        ct.count_cycles(graph, **question, checkpoint=tmp_path / "c")
    assert (tmp_path / "c").read_bytes() == before


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda data: data[:-9], "damaged"),
        (lambda data: data.replace(b"0x6", b"0x7"), "damaged"),
        (lambda data: data.replace(b"point ", b"point 9"), "another version"),
        (lambda _: b"my thesis", "not the checkpoint"),
    ],
)
def test_a_bad_checkpoint_is_refused_and_kept(spoil, message, tmp_path):
    path = tmp_path / "c"
    path.touch()
    ct.count_cycles(GRID, checkpoint=path)
    path.write_bytes(spoilt := spoil(path.read_bytes()))
    with pytest.raises(ct.InputError, match=message):
        ct.count_cycles(GRID, checkpoint=path)
    assert path.read_bytes() == spoilt


def test_a_checkpoint_that_cannot_be_written_is_refused_at_once(tmp_path):
    for path in (tmp_path, tmp_path / "gone" / "c"):
        with pytest.raises(ct.InputError, match=tmp_path.name):
            ct.count_cycles(nx.grid_2d_graph(20, 20), checkpoint=path)


def test_parts_run_on_a_cluster_and_are_saved(interrupt, monkeypatch, tmp_path):
    from tests.clusters import local_cluster

    graph = nx.random_regular_graph(3, 100, seed=1)
    expected = ct.count_cycles(graph).count
    monkeypatch.setattr(dividing, "SECONDS_PER_STEP", 1e-7)
    monkeypatch.setattr(method, "SAVED_SECONDS", 1e-4)
    with local_cluster(2) as cluster:
        options = {"scheduler": cluster.scheduler_address, "checkpoint": tmp_path / "c"}
        interrupt(2, lambda run: (run.stop(), interrupt(10**9, None)))
        first = ct.count_cycles(graph, **options)
        assert first.status == "stopped"
        assert 0 < first.count < expected
        assert ct.count_cycles(graph, **options).count == expected
        assert cluster.scheduler.n_tasks > 3


@pytest.mark.usefixtures("quick_samples")
def test_a_long_count_tells_what_to_expect():
    cancel, seen = threading.Event(), []

    def watch(progress):
        if progress.estimate and progress.seconds_left:
            seen.append(progress)
            cancel.set()

    result = ct.count_cycles(nx.grid_2d_graph(20, 20), progress=watch, cancel=cancel, time_limit=60)
    assert (result.status, result.method, result.estimate) == ("stopped", "frontier", seen[0].estimate)
    assert 1e54 < result.estimate.value < 1e59
    assert seen[0].seconds_left > 1 > seen[0].fraction


@pytest.mark.usefixtures("quick_samples")
@pytest.mark.parametrize(
    ("graph", "message"),
    [(nx.complete_graph(40), "An estimate is about"), (nx.random_regular_graph(4, 700, seed=0), "too wide")],
)
def test_a_count_that_cannot_end_is_given_up(graph, message, monkeypatch):
    monkeypatch.setattr(hard_counts, "LISTING_TRIAL", 0.1)
    with pytest.raises(ct.MethodError, match=message):
        ct.count_cycles(graph)
    assert ct.count_cycles(graph, time_limit=3600).status == "stopped"


@pytest.mark.usefixtures("quick_samples")
def test_a_wide_graph_with_few_cycles_is_counted_one_by_one():
    graph = nx.random_regular_graph(3, 700, seed=0)
    graph.add_edges_from(ring := list(nx.cycle_graph(700).edges))
    result = ct.count_cycles(graph, forced=ring[3:])
    assert (result.count, result.method) == (1, "branch-reduce")


@pytest.mark.usefixtures("quick_samples")
@pytest.mark.parametrize("name", ["auto", "frontier"])
def test_an_estimate_is_exact_where_that_is_as_quick(name):
    exact = ct.count_cycles(GRID, estimate=True, method=name)
    assert (exact.status, exact.estimate) == ("counted", ct.Estimate(GRID_CYCLES, GRID_CYCLES, GRID_CYCLES))
    assert ct.count_cycles(nx.path_graph(4), estimate=True, method=name).estimate == ct.Estimate(0, 0, 0)
    paths = ct.count_cycles(nx.complete_graph(22), path=True, estimate=True, method=name)
    assert (paths.status, paths.count) == ("estimated", 0)
    assert 0.7 < paths.estimate.value / (math.factorial(22) // 2) < 1.4


def test_options_that_do_not_go_together_are_refused(tmp_path):
    with pytest.raises(ct.InputError, match="no use for a checkpoint"):
        ct.count_cycles(GRID, estimate=True, checkpoint=tmp_path / "c")
    with pytest.raises(ct.MethodError, match="cannot estimate"):
        ct.count_cycles(GRID, estimate=True, method="branch-reduce")
