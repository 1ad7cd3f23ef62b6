"""A Dask cluster on loopback, with its scheduler and workers in this process unless asked otherwise."""

import os
import subprocess
import sys
from contextlib import contextmanager

import pytest

distributed = pytest.importorskip("distributed")

HOST = "127.0.0.1"


def local_cluster(workers, **scheduler):
    return distributed.LocalCluster(
        n_workers=workers,
        threads_per_worker=1,
        processes=False,
        protocol="tcp",
        host=HOST,
        dashboard_address=None,
        worker_dashboard_address=f"{HOST}:0",
        scheduler_kwargs={"dashboard_address": f"{HOST}:0", **scheduler},
    )


@contextmanager
def worker_process(cluster, folder):
    """Modules in `folder` hide the installed ones."""
    command = [sys.executable, "-m", "distributed.cli.dask_worker", cluster.scheduler_address, "--host", HOST]
    command += ["--nthreads", "1", "--no-nanny", "--local-directory", folder]
    command += ["--no-dashboard", "--dashboard-address", f"{HOST}:0"]
    process = subprocess.Popen(command, stderr=subprocess.DEVNULL, env={**os.environ, "PYTHONPATH": str(folder)})
    try:
        yield process
    finally:
        process.kill()
        process.wait()
