"""Tasks on a Dask cluster on loopback, and each way in which that can fail."""

import socket
import sys
from pathlib import Path

import pytest

import cubictour as ct
from cubictour.runtime import cluster as clusters
from cubictour.runtime.cluster import ClusterError, connect
from cubictour.runtime.run import Run
from tests.cluster_tasks import BEGUN, ENDED, die, run_until_stopped, square
from tests.clusters import HOST, local_cluster, worker_process


def test_every_task_is_answered_within_the_workers_budget():
    with local_cluster(2) as local, connect(local.scheduler_address, Run(), memory=5000) as cluster:
        assert cluster.threads == 2
        assert dict(cluster.results(square, range(12))) == {number: (number**2, 5000) for number in range(12)}
        with pytest.raises(ct.InputError, match="negative"):
            cluster.result(cluster.submit(square, -1))
        with pytest.raises(ClusterError, match="TypeError"):
            cluster.result(cluster.submit(square, None))


def test_a_stop_reaches_the_worker():
    run = Run()
    BEGUN.clear()
    ENDED.clear()
    with local_cluster(1) as local:
        with pytest.raises(ct.StoppedError), connect(local.scheduler_address, run) as cluster:
            future = cluster.submit(run_until_stopped, None)
            assert BEGUN.wait(60)
            run.stop()
            cluster.result(future)
        assert ENDED.wait(60)


def test_it_says_that_it_waits_for_a_worker():
    run = Run(time_limit=60)

    def look_up():
        run.poll()
        if run.stopped or "worker" in run.stage:
            raise ct.StoppedError

    with local_cluster(0) as local:
        with pytest.raises(ct.StoppedError), connect(local.scheduler_address, run, look_up=look_up):
            pass
        assert run.stage == f"waiting for a worker to join {local.scheduler_address}"


def test_a_worker_without_the_library_is_named_at_once(tmp_path):
    (tmp_path / "cubictour.py").write_text("raise ImportError('not here')")
    refusal = pytest.raises(ClusterError, match=r"worker tcp://127.* cannot load Cubic Tour .*not here")
    with (
        local_cluster(0) as local,
        worker_process(local.scheduler_address, tmp_path),
        refusal,
        connect(local.scheduler_address, Run()),
    ):
        pass


def test_a_worker_of_another_version_is_refused(monkeypatch):
    with local_cluster(1) as local, connect(local.scheduler_address, Run()) as cluster:
        monkeypatch.setattr(clusters._Call, "__reduce__", lambda call: (clusters._perform, ("0.9", *call[1:])))
        with pytest.raises(ClusterError, match=r"has Cubic Tour \d.* Install version 0\.9"):
            cluster.result(cluster.submit(square, 2))


def test_a_task_that_kills_its_workers(tmp_path):
    (tmp_path / "tests").symlink_to(Path(__file__).parents[2])
    with (
        local_cluster(0, allowed_failures=0) as local,
        worker_process(local.scheduler_address, tmp_path),
        connect(local.scheduler_address, Run()) as cluster,
        pytest.raises(ClusterError, match="died on the same task"),
    ):
        cluster.result(cluster.submit(die, None))


def test_a_scheduler_that_is_not_there(monkeypatch):
    monkeypatch.setattr(clusters, "CONNECT_SECONDS", 0.2)
    with socket.socket() as reserved:
        reserved.bind((HOST, 0))
        address = f"tcp://{HOST}:{reserved.getsockname()[1]}"
        with pytest.raises(ct.InputError, match="Cannot reach a Dask scheduler"), connect(address, Run()):
            pass


def test_the_hint_asks_for_what_the_extra_holds(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(ct.InputError, match=f'pip install .*"{clusters.REQUIREMENT}"'), connect("unused", Run()):
        pass
    assert f'cluster = ["{clusters.REQUIREMENT}"]' in (Path(__file__).parents[3] / "pyproject.toml").read_text()
