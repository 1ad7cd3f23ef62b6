"""Budgets see the limits that the process runs under."""

import subprocess
import sys

import pytest

import cubictour as ct
from cubictour.runtime import resources
from cubictour.runtime.run import Run


@pytest.fixture
def confine(tmp_path, monkeypatch):
    """Lay out a system's files about cgroups, and have them read afresh."""

    def forget():
        resources._total_memory.cache_clear()
        resources._cpu_quotas.cache_clear()

    def lay_out(files):
        for name, text in files.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(text)
        monkeypatch.setattr(resources, "PROCESS", tmp_path)
        monkeypatch.setattr(resources, "CGROUPS", tmp_path)
        forget()

    yield lay_out
    forget()


@pytest.mark.parametrize(
    "files",
    [
        {
            "cgroup": "0::/jobs/mine\n",
            "jobs/memory.max": "600000000\n",
            "jobs/cpu.max": "max 100000\n",
            "jobs/mine/memory.max": "max\n",
            "jobs/mine/cpu.max": "50000 100000\n",
            "jobs/other/memory.max": "3\n",
        },
        {
            "cgroup": "5:memory:/mine\n3:cpu,cpuacct:/docker/unseen\n1:name=systemd:/\n",
            "memory/memory.limit_in_bytes": "9223372036854771712\n",
            "memory/mine/memory.limit_in_bytes": "600000000\n",
            "cpu,cpuacct/cpu.cfs_quota_us": "100000\n",
            "cpu,cpuacct/cpu.cfs_period_us": "100000\n",
        },
    ],
    ids=["version 2", "version 1"],
)
def test_the_own_cgroup_and_those_above_it_bind(confine, files):
    confine(files)
    assert (resources.default_budget(), resources.usable_cores()) == (200_000_000, 1)


@pytest.mark.skipif(sys.platform != "linux", reason="ulimit -v binds only on Linux")
@pytest.mark.capped
@pytest.mark.parametrize("kind", ["RLIMIT_AS", "RLIMIT_DATA"])
def test_ulimit_binds(kind):
    script = f"""
import resource
from cubictour.runtime.resources import default_budget
resource.setrlimit(resource.{kind}, (400 << 20, 400 << 20))
print(default_budget())
"""
    output = subprocess.run([sys.executable, "-c", script], capture_output=True, check=True).stdout
    assert 100 << 20 < int(output) < 200 << 20


@pytest.mark.parametrize(("text", "size"), [("500M", 500 << 20), ("1.5 GiB", 3 << 29), ("2kb", 2048), (4e9, 4 * 10**9)])
def test_sizes(text, size):
    assert resources.parse_size(text) == size


@pytest.mark.parametrize("text", ["", "0", "-1G", "lots", "4X", float("nan")])
def test_bad_sizes_are_refused(text):
    with pytest.raises(ct.InputError, match="positive size"):
        resources.parse_size(text)


def test_a_forgotten_unit_is_pointed_out():
    with pytest.raises(ct.InputError, match="500M"):
        resources.parse_size("500")


def test_work_ends_before_the_container_would_end_the_process(confine):
    confine({"cgroup": "0::/\n", "memory.max": "4096000\n", "statm": "0 999 0 0 0 0 0\n"})
    result = ct.shortest_tour(ct.read_graph("example:random-cubic-2000-1"), method="branch-reduce")
    assert result.status == "stopped"


def test_work_goes_on_with_the_threads_that_can_be_had(monkeypatch):
    def refuse(_):
        raise RuntimeError("can't start new thread")

    monkeypatch.setattr("threading.Thread.start", refuse)
    assert Run(threads=4).map(abs, [-1, -2, -3]) == [1, 2, 3]
