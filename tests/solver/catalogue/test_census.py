"""The census and the catalogue, against brute force."""

import json
import os
import random
import threading

import networkx as nx
import pytest

import cubictour as ct
from cubictour.catalogue import batches as planning
from cubictour.catalogue import counting, workers
from cubictour.catalogue import totals as rows
from cubictour.formats import source
from cubictour.runtime.run import Run
from cubictour_app.cli.main import main
from tests.graph_samples import SAMPLES, pairs_of
from tests.oracles import graph_cycles, random_pairs


def random_graphs(count):
    rng = random.Random(5)
    orders = (rng.randint(0, 9) for _ in range(count))
    return [ct.Graph.from_arrays(order, random_pairs(rng, order, (3, 3, 4))) for order in orders]


def brute_figures(graph):
    cycles = graph_cycles(graph)
    return len(cycles), max((sum(edge in cycle for cycle in cycles) for edge in range(graph.edge_count)), default=0)


@pytest.fixture
def catalogue(tmp_path, monkeypatch):
    """Small multigraphs of mixed orders, which stream in many batches."""
    monkeypatch.setattr(source, "CHUNK_BYTES", 200)
    ct.write_graphs(random_graphs(150), tmp_path / "many.s6")
    return tmp_path / "many.s6"


@pytest.mark.parametrize("route", ["kernel", "sweep", "over the node budget", "large"])
def test_agrees_with_brute_force(catalogue, tmp_path, monkeypatch, route):
    if route == "large":
        monkeypatch.setattr(planning, "SMALL_EFFORT", 7)
        monkeypatch.setattr(counting, "SMALL_EFFORT", 7)
    if route == "sweep":
        monkeypatch.setattr(counting, "_WORTH_SWEEPING", 0)
    if route == "over the node budget":
        monkeypatch.setattr(counting, "_NODE_BUDGET", 1)
    census = ct.take_census(catalogue, non_hamiltonian=tmp_path / "none.g6", threads=3)
    figures = {line: brute_figures(ct.parse_graph(line)) for line in catalogue.read_text().split()}
    lines = [(ct.parse_graph(line).vertex_count, *figures[line], line) for line in catalogue.read_text().split()]
    assert [row.vertices for row in census] == sorted({order for order, *_ in lines})
    for row in census:
        counts, per_edge, codes = zip(*(rest for order, *rest in lines if order == row.vertices), strict=True)
        assert (row.graphs, row.non_hamiltonian, row.total_cycles) == (len(counts), counts.count(0), sum(counts))
        assert (row.max_cycles, row.max_cycles_reached_by) == (max(counts), counts.count(max(counts)))
        assert (row.min_cycles, row.min_cycles_reached_by) == (min(counts), counts.count(min(counts)))
        assert (row.max_cycles_per_edge, row.max_cycles_per_edge_reached_by) == (
            max(per_edge),
            per_edge.count(max(per_edge)),
        )
        best = [code for code, count in zip(codes, counts, strict=True) if count == row.max_cycles]
        assert [pairs_of(ct.parse_graph(code)) for code in row.max_cycles_graphs] == [
            pairs_of(ct.parse_graph(code)) for code in best
        ]
        assert row.counterexamples == 0 and row.status == "counted"
    barren = [pairs_of(ct.parse_graph(line)) for _, count, _, line in lines if not count]
    assert [pairs_of(graph) for graph in ct.read_graphs(tmp_path / "none.g6")] == barren


def test_the_threads_share_one_budget(catalogue, monkeypatch):
    held, peaks = [], []

    def work(task, run):
        held.append(run.memory)
        peaks.append(sum(held))
        figures = counting.figures_of(task, run)
        held.remove(run.memory)
        return figures

    monkeypatch.setattr("cubictour.catalogue.census.figures_of", work)
    sources = [catalogue, "example:gadget-ring-40", "example:prism-100", catalogue]
    assert ct.take_census(sources, threads=4, memory="40M")[-1].total_cycles == 4**40
    assert max(peaks) == 40 << 20 and min(peaks) == 10 << 20


@pytest.mark.parametrize("directed", [False, True])
def test_the_figures_without_room_for_an_index(monkeypatch, directed):
    def refuse(*_, **__):
        raise ct.MethodError

    graph = ct.Graph(nx.grid_2d_graph(4, 5).to_directed().edges, directed=directed)
    expected = counting._figures_of_any(graph, Run()).tolist()
    monkeypatch.setattr("cubictour.solving.numbering.index_cycles", refuse)
    assert counting._figures_of_any(graph, Run()).tolist() == expected


def test_threads_do_not_change_the_answer(catalogue):
    assert ct.take_census(catalogue, threads=1) == ct.take_census([catalogue], threads=4)


def test_counts_beyond_64_bits_and_edge_states(tmp_path):
    (ring,) = ct.take_census("example:gadget-ring-40")
    assert ring.total_cycles == ring.max_cycles_per_edge == 4**40 == ring.conjectured_bound and not ring.counterexamples
    for state in ("forced", "forbidden"):
        graph = ct.Graph([(u, v, 1, state if (u, v) == (0, 1) else "") for u, v in nx.complete_graph(6).edges])
        ct.write_graph(graph, tmp_path / "k6.csv")
        (row,) = ct.take_census(tmp_path / "k6.csv")
        assert (row.total_cycles, row.max_cycles_per_edge) == brute_figures(graph)


def test_only_simple_cubic_graphs_can_break_the_conjecture(tmp_path, monkeypatch, capsys):
    graphs = [ct.read_graph("example:doubled-ring-12"), ct.Graph(nx.complete_graph(6).edges), ct.parse_graph("EFz_")]
    ct.write_graphs(graphs, tmp_path / "three.s6")
    assert [row.counterexamples for row in ct.take_census(tmp_path / "three.s6")] == [0, 0]
    monkeypatch.setattr(rows, "_bound", lambda order: 3)
    assert [row.counterexample_graphs for row in ct.take_census(tmp_path / "three.s6")] == [("EFz_",), ()]
    assert main(["census", str(tmp_path / "three.s6")]) == 0
    assert "BREAKS THE CONJECTURE (1 graph):\n    EFz_" in capsys.readouterr().out


def test_only_the_first_holders_are_kept(tmp_path):
    (tmp_path / "same.lst").write_text(SAMPLES["lst"] * 130)
    (row,) = ct.take_census(tmp_path / "same.lst")
    assert row.max_cycles_reached_by == 130 and row.max_cycles_graphs == ("D|s",) * 100


def test_a_stopped_census_says_so(catalogue, monkeypatch):
    monkeypatch.setattr(workers, "LOCAL_EFFORT", 1)
    cancel = threading.Event()

    def endless():
        for turn in range(10_000):
            if turn == 3:
                cancel.set()
            yield catalogue

    census = ct.take_census(endless(), cancel=cancel, threads=1)
    assert {row.status for row in census} == {"stopped"} and sum(row.graphs for row in census) <= 3 * 150
    with pytest.raises(ct.StoppedError):
        ct.take_census(catalogue, time_limit=0)


def test_a_bad_line_leaves_the_old_output(catalogue, tmp_path):
    catalogue.write_text(catalogue.read_text() + "D|\n")
    (tmp_path / "none.g6").write_text("old")
    with pytest.raises(ct.InputError, match=r"many\.s6: Line 151"):
        ct.take_census(catalogue, non_hamiltonian=tmp_path / "none.g6")
    assert (tmp_path / "none.g6").read_text() == "old"


def test_the_command(capsys):
    assert main(["census", "example:petersen", "example:cube", "--json"]) == 0
    cube, petersen = map(json.loads, capsys.readouterr().out.splitlines())
    expected = {"vertices": 8, "graphs": 1, "non_hamiltonian": 0, "total_cycles": "6", "max_cycles": "6"}
    assert expected.items() <= cube.items() and cube["max_cycles_per_edge"] == "4" and petersen["non_hamiltonian"] == 1
    assert main(["census", "example:cube"]) == 0
    assert capsys.readouterr().out.splitlines()[1].split() == ["8", "1", "0", "6", "6", "4", "4", "6"]


def test_a_catalogue_gives_any_graph_and_keeps_faults_to_themselves(catalogue):
    graphs = random_graphs(150)
    catalogue.write_text(catalogue.read_text() + "D|\nBw\n")
    opened = ct.Catalogue(catalogue)
    assert len(opened) == 152 and opened[-1].edge_count == 3
    assert all(pairs_of(opened[index]) == pairs_of(graphs[index]) for index in (149, 0, 77))
    expected = [[graph.vertex_count, graph.edge_count, len(graph_cycles(graph))] for graph in graphs[20:60]]
    assert opened.quick_counts(20, 60).tolist() == expected
    with pytest.raises(ct.InputError, match="Line 151"):
        opened[150]
    with pytest.raises(IndexError):
        opened[152]
    assert ct.Catalogue("example:gadget-ring-40").quick_counts(0, 9).tolist() == [[240, 360, -1]]


@pytest.mark.skipif(os.name != "posix", reason="Windows cannot watch a pipe")
def test_a_silent_pipe_does_not_hold_up_a_stop(monkeypatch):
    cancel = threading.Event()
    reading, writing = os.pipe()
    with os.fdopen(reading) as pipe, os.fdopen(writing, "wb", 0) as writer:
        monkeypatch.setattr("sys.stdin", pipe)
        writer.write(b"C~\nC")
        with pytest.raises(ct.StoppedError):
            ct.take_census("-", progress=lambda _: cancel.set(), cancel=cancel)


def test_a_missing_file_is_refused_before_any_is_read(tmp_path):
    (tmp_path / "damaged.g6").write_text("C~~\n")
    with pytest.raises(ct.InputError, match=r"missing\.g6"):
        ct.take_census([tmp_path / "damaged.g6", tmp_path / "missing.g6"])
