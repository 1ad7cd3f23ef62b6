import subprocess
import sys
import threading

import pytest
from PySide6.QtCore import QEvent

from cubictour_app.jobs import NO_MEMORY, Runner, shutdown
from tests.app.driving import wait_until


def until_stopped(job):
    job.report("working")
    job.cancel.wait(30)
    return "best so far"


def test_work_runs_elsewhere_and_callbacks_run_here(qapp):
    runner, seen = Runner(), []
    runner.start(lambda _: threading.get_ident(), lambda worker: seen.extend([worker, threading.get_ident()]))
    wait_until(lambda: seen)
    assert seen[0] != seen[1] == threading.get_ident()
    assert not runner.busy


def test_a_stopped_job_delivers_progress_and_its_result(qapp):
    runner, seen = Runner(), []
    runner.start(until_stopped, seen.append, on_progress=seen.append)
    wait_until(lambda: seen)
    runner.stop()
    wait_until(lambda: not runner.busy)
    assert seen == ["working", "best so far"]


def test_only_the_newest_job_is_heard(qapp):
    runner, seen = Runner(), []
    runner.start(until_stopped, seen.append)
    for number in range(20):
        runner.start(lambda _, number=number: number, seen.append)
    wait_until(lambda: not runner.busy)
    assert seen == [19]


def test_errors_go_to_the_callback_or_are_raised_here(qtbot):
    runner, seen = Runner(), []
    runner.start(lambda _: 1 / 0, seen.append, on_error=seen.append)
    wait_until(lambda: seen)
    assert isinstance(seen[0], ZeroDivisionError)
    with qtbot.capture_exceptions() as raised:
        runner.start(lambda _: 1 / 0, seen.append)
        wait_until(lambda: not runner.busy)
    assert [kind for kind, _, _ in raised] == [ZeroDivisionError]


@pytest.mark.parametrize("deleted", [False, True])
def test_shutdown_waits_and_silences_even_after_the_runner_is_gone(qapp, deleted):
    runner, seen, ended = Runner(), [], []
    runner.start(lambda job: ended.append(until_stopped(job)), seen.append)
    if deleted:
        runner.deleteLater()
        qapp.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    shutdown()
    qapp.processEvents()
    assert ended and not seen


NO_THREADS = """
import resource
from PySide6.QtCore import QCoreApplication
from cubictour_app.jobs import Runner

app, runner = QCoreApplication([]), Runner()
used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (used + 2**20, resource.getrlimit(resource.RLIMIT_AS)[1]))
runner.start(lambda _: 1, app.exit, on_error=lambda error: (print(error, runner.busy), app.exit()))
app.exec()
"""


@pytest.mark.skipif(sys.platform != "linux", reason="needs a limit on the address space")
def test_a_job_that_gets_no_thread_fails_in_words():
    done = subprocess.run([sys.executable, "-c", NO_THREADS], capture_output=True, text=True, timeout=120)
    assert done.returncode == 0 and done.stdout.split("\n")[0] == f"{NO_MEMORY} False"
