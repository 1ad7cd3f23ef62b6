"""A Dask cluster on loopback, with its scheduler and workers in this process unless asked otherwise."""

import json
import os
import subprocess
import sys
import time
from contextlib import contextmanager, suppress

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
def _process(program, folder, *arguments):
    """Modules in `folder` hide the installed ones."""
    command = [sys.executable, "-m", f"distributed.cli.dask_{program}", *arguments, "--host", HOST]
    command += ["--no-dashboard", "--dashboard-address", f"{HOST}:0"]
    process = subprocess.Popen(command, stderr=subprocess.DEVNULL, env={**os.environ, "PYTHONPATH": str(folder)})
    try:
        yield process
    finally:
        process.kill()
        process.wait()


def worker_process(address, folder):
    return _process("worker", folder, address, "--nthreads", "1", "--no-nanny", "--local-directory", folder)


@contextmanager
def scheduler_process(folder):
    """Yield the address and the process."""
    note, address = folder / "scheduler.json", None
    with _process("scheduler", folder, "--port", "0", "--scheduler-file", note) as process:
        while not address:
            assert process.poll() is None
            time.sleep(0.05)
            with suppress(OSError, ValueError):
                address = json.loads(note.read_text())["address"]
        yield address, process
