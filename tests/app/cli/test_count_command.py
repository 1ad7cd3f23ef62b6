"""The options of `count` that are for long counts."""

import json
import subprocess
import sys
import time

import networkx as nx
import pytest

from cubictour.methods.frontier.sampling import estimating
from cubictour_app.cli.main import main


@pytest.fixture
def saved(tmp_path):
    def save(graph):
        nx.write_sparse6(graph, tmp_path / "graph.s6")
        return str(tmp_path / "graph.s6")

    return save


def test_an_estimate_has_its_keys(saved, capsys, monkeypatch):
    monkeypatch.setattr(estimating, "MOST_EFFORT", 10_000)
    monkeypatch.setattr(estimating, "TRIAL_EFFORT", 5_000)
    torus = saved(nx.grid_2d_graph(10, 10, periodic=True))
    assert main(["count", "example:dodecahedron", torus, "--estimate", "--json", "--s", "1"]) == 0
    exact, estimated = map(json.loads, capsys.readouterr().out.splitlines())
    assert [exact[key] for key in ("status", "count", "estimate", "low", "high")] == ["counted", *["30"] * 4]
    assert estimated["status"] == "estimated"
    assert "count" not in estimated
    assert 1e17 < int(estimated["low"]) < int(estimated["estimate"]) < int(estimated["high"]) < 3e17


def test_a_long_count_says_so_and_its_checkpoint_outlives_a_kill(saved, tmp_path, capsys):
    path = tmp_path / "checkpoint"
    words = ["count", saved(nx.grid_2d_graph(20, 20)), "--checkpoint", str(path), "--threads", "1"]
    with subprocess.Popen(
        [sys.executable, "-m", "cubictour_app", *words], stderr=subprocess.PIPE, text=True
    ) as process:
        try:
            notice = process.stderr.readline()
            while process.poll() is None and path.stat().st_size < 1000:
                time.sleep(0.05)
        finally:
            process.kill()
    assert "There are about" in notice
    assert "should take about" in notice
    assert main([*words, "--time-limit", "0"]) == 3
    assert "goes on from the checkpoint" in capsys.readouterr().out
    assert main([*words, "--path"]) == 2
    assert "another graph or question" in capsys.readouterr().err
