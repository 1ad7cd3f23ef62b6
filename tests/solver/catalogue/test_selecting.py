"""Selecting from catalogues, and a catalogue's columns."""

import json
import math
import os
import random
import shutil
import subprocess

import pytest

import cubictour as ct
from cubictour.formats import source
from cubictour_app.cli.main import main
from tests.small_graphs import brute_properties, random_graph

GENG = shutil.which("nauty-geng") or shutil.which("geng")


@pytest.fixture(scope="module")
def known():
    rng = random.Random(3)
    graphs = [random_graph(rng, False, states=False) for _ in range(60)]
    return graphs, [brute_properties(graph) | {"cycles": ct.count_cycles(graph).count} for graph in graphs]


@pytest.mark.parametrize(
    ("where", "rule"),
    {
        "hamiltonian not planar": lambda has: has["hamiltonian"] and not has["planar"],
        "traceable not hamiltonian": lambda has: has["traceable"] and not has["hamiltonian"],
        "girth>=3 connectivity<2": lambda has: has["girth"] >= 3 and has["connectivity"] < 2,
        "circumference=3 automorphisms>1": lambda has: has["circumference"] == 3 and has["automorphisms"] > 1,
        "cycles>2 !bipartite": lambda has: has["cycles"] > 2 and not has["bipartite"],
    }.items(),
)
def test_selection_agrees_with_brute_force(known, tmp_path, monkeypatch, where, rule):
    monkeypatch.setattr(source, "CHUNK_BYTES", 100)
    graphs, properties = known
    ct.write_graphs(graphs, tmp_path / "many.s6")
    lines = (tmp_path / "many.s6").read_text().split()
    selection = ct.select_graphs(tmp_path / "many.s6", where, threads=3)
    expected = [(index, lines[index]) for index, has in enumerate(properties) if rule(has)]
    assert expected and [(found.number, found.line) for found in selection] == expected
    assert selection.examined == len(graphs)


def test_the_columns_of_pasted_lines(known):
    graphs, properties = known
    catalogue = ct.Catalogue.from_text("".join(ct.format_graph(graph, "sparse6") for graph in graphs))
    for name, about in ct.PROPERTIES.items():
        values = catalogue.quick_values(name, 5, 99).tolist()
        pairs = [(value, has[name]) for value, has in zip(values, properties[5:], strict=True) if not math.isnan(value)]
        assert all(value == truth for value, truth in pairs) and len(pairs) >= (20 if about.costly else 55)


@pytest.mark.skipif(not GENG, reason="needs nauty")
def test_the_cubic_hypohamiltonian_graphs_up_to_order_18(tmp_path):
    """None has a triangle, which saves generating most cubic graphs."""
    paths = [tmp_path / f"{order}.g6" for order in range(6, 20, 2)]
    for path in paths:
        subprocess.run([GENG, "-qct", "-d3", "-D3", path.stem, path], check=True)
    found = [ct.parse_graph(found.line) for found in ct.select_graphs(paths, "hypohamiltonian")]
    symmetries = sorted((graph.vertex_count, ct.automorphisms(graph).order) for graph in found)
    assert symmetries == [(10, 120), (18, 4), (18, 8)]  # Petersen's graph and the two Blanuša snarks


def test_arcs_are_never_taken_for_edges(tmp_path, capsys):
    path = tmp_path / "arcs.csv"
    path.write_text("source,target\na,b\nb,c\na,c\n")
    for directed in (False, True):
        assert ct.take_census(path, directed=directed)[0].total_cycles == (not directed)
        assert len(list(ct.select_graphs(path, "girth=3 hamiltonian cycles=1", directed=directed))) == (not directed)
        catalogue = ct.Catalogue(path, directed=directed)
        assert catalogue.quick_counts(0, 1).tolist() == [[3, 3, -1 if directed else 1]]
        assert catalogue.quick_values("girth", 0, 1).tolist() == [math.inf if directed else 3]
    assert main(["select", str(path), "--directed", "--where", "traceable"]) == 0
    (tmp_path / "arcs.d6").write_text(capsys.readouterr().out * 2)
    assert ct.take_census(tmp_path / "arcs.d6", directed=True)[0].non_hamiltonian == 2


@pytest.mark.skipif(os.name != "posix", reason="Windows cannot watch a pipe")
def test_answers_come_while_the_pipe_is_still_open(monkeypatch):
    monkeypatch.setattr(source, "CHUNK_BYTES", 6)
    reading, writing = os.pipe()
    with os.fdopen(reading) as pipe, os.fdopen(writing, "wb", 0) as writer:
        monkeypatch.setattr("sys.stdin", pipe)
        writer.write(b"C~\nC~\n")
        selection = ct.select_graphs("-", "planar", time_limit=60)
        assert next(selection).line == "C~"
        selection.close()


def test_the_command(tmp_path, capsys):
    assert (
        main(["select", "example:tetrahedron", "example:k5", "example:cube", "--where", "planar", "--where", "4"]) == 0
    )
    assert capsys.readouterr().out == "C~\n"
    assert main(["select", "example:random-cubic-4-1", "--where", "hamiltonian", "--json"]) == 0
    printed = capsys.readouterr()
    assert json.loads(printed.out) == {
        "file": "example:random-cubic-4-1", "index": 0, "vertices": 4, "edges": 6, "graph": "C~", "notices": [],
    }  # fmt: skip
    assert "Weights and edge states are left out" in printed.err
    (tmp_path / "titled.g6").write_text("Two small graphs\nC~\nBw\n")
    assert main(["select", str(tmp_path / "titled.g6"), "--where", "vertices=3"]) == 0
    assert "Two small graphs" in capsys.readouterr().err
    assert main(["select", "example:cube", "--where", "plnar"]) == 2
    assert main(["select", "example:cube", "--where", "planar", "--time-limit", "0"]) == 3
