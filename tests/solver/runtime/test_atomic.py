"""Saving changes a file's content and nothing else, or changes nothing."""

import os
import signal
import stat
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path

import pytest

import cubictour as ct

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="uses Linux's files and signals")
as_root = pytest.mark.skipif(sys.platform != "linux" or os.geteuid() != 0, reason="acts as several users")
ALICE, BOB = 61001, 61002


def save(path, content=b"new"):
    with ct.atomic_write(path) as stream:
        stream.write(content)


@pytest.fixture
def old():
    with tempfile.TemporaryDirectory() as folder:
        Path(folder).chmod(0o777)
        path = Path(folder, "work")
        path.write_bytes(b"old content")
        yield path


@pytest.fixture(params=["nameless", "named"])
def drafts(request, monkeypatch):
    if request.param == "named":
        monkeypatch.setattr(os, "O_TMPFILE", os.O_DIRECTORY)


@contextmanager
def acting_as(user):
    os.seteuid(user)
    try:
        yield
    finally:
        os.seteuid(0)


@pytest.mark.parametrize("linked", [False, True])
def test_a_failure_leaves_the_old_file_and_no_draft(old, drafts, linked):
    if linked:
        os.link(old, old.with_name("twin"))
    before = sorted(old.parent.iterdir())
    with pytest.raises(ZeroDivisionError), ct.atomic_write(old) as stream:
        stream.write(b"half")
        stream.write(bytes(1 // 0))
    assert (old.read_bytes(), sorted(old.parent.iterdir())) == (b"old content", before)


def test_a_private_file_stays_private_throughout(old, drafts):
    old.chmod(0o640)
    with ct.atomic_write(old) as stream:
        assert stat.S_IMODE(os.fstat(stream.fileno()).st_mode) == 0o600
        stream.write(b"new")
    assert (old.read_bytes(), stat.S_IMODE(old.stat().st_mode), list(old.parent.iterdir())) == (b"new", 0o640, [old])


def test_a_new_file_has_the_usual_permissions(old, drafts):
    save(old.with_name("fresh"))
    assert old.with_name("fresh").stat().st_mode == old.stat().st_mode


def test_a_read_only_file_is_refused(old):
    old.chmod(0o444)
    with pytest.raises(ct.InputError, match="read-only"):
        save(old)
    assert old.read_bytes() == b"old content"


@pytest.mark.parametrize("content", [b"short", b"much longer than it was before"])
def test_links_of_both_kinds_are_kept(old, content):
    hard, soft = old.with_name("hard"), old.with_name("soft")
    os.link(old, hard)
    soft.symlink_to(old)
    save(soft, content)
    assert (hard.read_bytes(), soft.is_symlink()) == (content, True)


def test_a_pipe_is_written_to(tmp_path):
    pipe = tmp_path / "pipe"
    os.mkfifo(pipe)
    with ThreadPoolExecutor() as pool:
        read = pool.submit(pipe.read_bytes)
        save(pipe)
    assert (read.result(), pipe.is_fifo()) == (b"new", True)


def test_a_linked_device_is_written_to(tmp_path):
    reader, terminal = os.openpty()
    link = tmp_path / "out.g6"
    link.symlink_to(os.ttyname(terminal))
    save(link)
    assert (os.read(reader, 3), link.is_char_device()) == (b"new", True)
    os.close(reader)
    os.close(terminal)


@as_root
def test_another_users_file_is_refused_or_stays_theirs(old):
    os.chown(old, ALICE, ALICE)
    old.chmod(0o644)
    with acting_as(BOB), pytest.raises(ct.InputError, match="no permission"):
        save(old)
    save(old, b"by root")
    assert (old.read_bytes(), old.stat().st_uid, old.stat().st_gid) == (b"by root", ALICE, ALICE)
    old.chmod(0o666)
    with acting_as(BOB):
        save(old, b"by Bob")
    assert (old.read_bytes(), old.stat().st_uid) == (b"by Bob", ALICE)


@as_root
def test_a_writable_file_in_a_closed_folder_is_saved(old):
    os.chown(old, ALICE, 0)
    old.parent.chmod(0o755)
    with acting_as(ALICE):
        save(old)
    assert old.read_bytes() == b"new"


@pytest.mark.parametrize("blow", [signal.SIGTERM, signal.SIGKILL])
def test_a_kill_leaves_no_draft(old, blow):
    script = f"""
import os, cubictour
with cubictour.atomic_write({str(old)!r}) as stream:
    stream.write(bytes(100_000))
    os.kill(os.getpid(), {int(blow)})
"""
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == -blow
    assert (old.read_bytes(), list(old.parent.iterdir())) == (b"old content", [old])
