"""The census and selecting on a Dask cluster on loopback."""

import networkx as nx
import pytest

import cubictour as ct
from cubictour.catalogue import workers
from tests.clusters import distributed, local_cluster, scheduler_process, worker_process


@pytest.fixture
def catalogue(tmp_path, monkeypatch):
    monkeypatch.setattr(workers, "CLUSTER_EFFORT", 1)
    path = tmp_path / "cubic.g6"
    path.write_bytes(b"".join(nx.to_graph6_bytes(nx.random_regular_graph(3, 24, seed)) for seed in range(20)))
    return path


def test_losing_a_worker_leaves_the_answers_the_same(catalogue, tmp_path):
    sources = [catalogue] * 30 + ["example:gadget-ring-40", "example:petersen"]
    with (
        local_cluster(1) as local,
        worker_process(local.scheduler_address, tmp_path) as process,
        distributed.Client(local) as client,
    ):
        client.wait_for_workers(2, timeout=120)

        def with_a_loss():
            yield from sources[:20]
            process.kill()
            yield from sources[20:]

        options = {"scheduler": local.scheduler_address, "time_limit": 120}
        assert ct.take_census(with_a_loss(), **options) == ct.take_census(sources)
        selected = list(ct.select_graphs(sources[-3:], "girth>3", **options))
        assert selected == list(ct.select_graphs(sources[-3:], "girth>3"))


def test_losing_the_scheduler_keeps_the_totals_so_far(catalogue, tmp_path):
    bare = tmp_path / "bare"  # a scheduler does not need the library
    bare.mkdir()
    (bare / "cubictour.py").write_text("raise ImportError")
    with scheduler_process(bare) as (address, scheduler), worker_process(address, tmp_path):

        def with_a_loss():
            yield from [catalogue] * 20
            scheduler.kill()
            yield from [catalogue] * 20

        (row,) = ct.take_census(with_a_loss(), scheduler=address, time_limit=120)
    assert row.status == "stopped" and "scheduler" in row.notices[-1] and "was lost" in row.notices[-1]
    assert 0 < row.graphs <= 400 and row.total_cycles * 20 == ct.take_census(catalogue)[0].total_cycles * row.graphs
