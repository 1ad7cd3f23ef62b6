"""The census on a Dask cluster of two worker processes on loopback."""

import socket
import subprocess
import sys

import networkx as nx
import pytest

import cubictour as ct
from cubictour.catalogue import workers

distributed = pytest.importorskip("distributed")


@pytest.fixture
def cluster(tmp_path):
    options = {"host": "127.0.0.1", "dashboard_address": None, "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"}}
    with distributed.LocalCluster(n_workers=0, **options) as local, distributed.Client(local) as client:
        command = [sys.executable, "-m", "distributed.cli.dask_worker", local.scheduler_address, "--host", "127.0.0.1"]
        command += ["--nthreads", "1", "--no-nanny", "--local-directory", tmp_path]
        command += ["--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
        processes = [subprocess.Popen(command, stderr=subprocess.DEVNULL) for _ in range(2)]
        try:
            client.wait_for_workers(2, timeout=120)
            yield client, processes
        finally:
            for process in processes:
                process.kill()
                process.wait()


def test_losing_a_worker_leaves_the_totals_the_same(cluster, tmp_path, monkeypatch):
    client, processes = cluster
    monkeypatch.setattr(workers, "CLUSTER_EFFORT", 1)
    path = tmp_path / "cubic.g6"
    path.write_bytes(b"".join(nx.to_graph6_bytes(nx.random_regular_graph(3, 24, seed)) for seed in range(20)) * 10)
    sources = [path] * 30 + ["example:gadget-ring-20", "example:petersen"]

    def with_a_loss():
        yield from sources[:12]
        processes[0].kill()
        yield from sources[12:]

    on_cluster = ct.take_census(with_a_loss(), scheduler=client.scheduler.address, time_limit=120)
    assert on_cluster == ct.take_census(sources)
    assert len(client.nthreads()) == 1


def test_a_scheduler_that_is_not_there(monkeypatch):
    monkeypatch.setattr(workers, "CONNECT_SECONDS", 0.2)
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        with pytest.raises(ct.InputError, match="Cannot reach a Dask scheduler"):
            ct.take_census("example:cube", scheduler=f"tcp://127.0.0.1:{reserved.getsockname()[1]}")
