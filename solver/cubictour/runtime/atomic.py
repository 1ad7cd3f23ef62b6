"""The one way of saving: a failure leaves the old file whole, and a success changes only its content."""

import errno
import os
import secrets
import shutil
import stat
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from ..errors import InputError

PRIVATE, ORDINARY = 0o600, 0o666


@contextmanager
def atomic_write(path: str | os.PathLike[str]) -> Iterator[BinaryIO]:
    """Yield a stream whose content becomes that of `path` when the block ends well.

    The file keeps its owner, permissions and links. A pipe or device is written to, and a file that is read-only or
    that the user may not write is refused. Every failure is an InputError that names the cause.
    """
    try:
        old = _examine(path)
        with _replacing(path, old) if _is_replaceable(path, old) else _pouring(path) as stream:
            yield stream
    except BrokenPipeError:
        raise InputError(f"Cannot write {path}: its reader has gone.") from None
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror or error}.") from error


def _examine(path: str | os.PathLike[str]) -> os.stat_result | None:
    try:
        old = Path(path).stat()
    except FileNotFoundError:
        return None
    if stat.S_ISDIR(old.st_mode):
        raise OSError(errno.EISDIR, "it is a folder")
    if not old.st_mode & 0o222:
        raise OSError(errno.EACCES, "it is read-only")
    if not os.access(path, os.W_OK, effective_ids=os.access in os.supports_effective_ids):
        raise OSError(errno.EACCES, "you have no permission to change it")
    return old


def _is_replaceable(path: str | os.PathLike[str], old: os.stat_result | None) -> bool:
    """Whether a new file can take the old one's place, and be the same to everyone who knows it."""
    if old is None:
        return True
    if not stat.S_ISREG(old.st_mode) or old.st_nlink != 1:
        return False
    if sys.platform == "win32":
        return True
    is_ours = os.geteuid() == 0 or (old.st_uid == os.geteuid() and old.st_gid in (os.getegid(), *os.getgroups()))
    return is_ours and os.access(Path(os.path.realpath(path)).parent, os.W_OK, effective_ids=True)


@contextmanager
def _replacing(path: str | os.PathLike[str], old: os.stat_result | None) -> Iterator[BinaryIO]:
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".{secrets.token_hex(6)}.cubictour-draft")
    try:
        with _drafting(draft, PRIVATE if old else ORDINARY) as stream:
            yield stream
        if old:
            _inherit(target, old, draft)
        draft.replace(target)
    finally:
        with suppress(OSError):
            draft.unlink()


@contextmanager
def _drafting(draft: Path, mode: int) -> Iterator[BinaryIO]:
    """Where the system allows, the draft has no name until it is whole, so that not even a kill leaves it behind."""
    nameless = None
    if sys.platform == "linux" and Path("/proc/self/fd").is_dir():
        with suppress(OSError):
            nameless = os.open(draft.parent, os.O_TMPFILE | os.O_WRONLY, mode)
    with open(
        draft, "xb", opener=lambda name, flags: os.open(name, flags, mode) if nameless is None else nameless
    ) as stream:
        yield stream
        stream.flush()
        os.fsync(stream.fileno())
        if nameless is not None:
            # Only with a folder's descriptor, which an absolute path ignores, does Python ask to follow the link.
            os.link(f"/proc/self/fd/{nameless}", draft, src_dir_fd=nameless, follow_symlinks=True)


def _inherit(target: Path, old: os.stat_result, draft: Path) -> None:
    """Owner, permissions, access lists and other attributes, as far as the file system has them."""
    if sys.platform != "win32":
        with suppress(OSError):
            os.chown(draft, old.st_uid, old.st_gid)
    with suppress(OSError):
        shutil.copystat(target, draft)
    os.utime(draft)


@contextmanager
def _pouring(path: str | os.PathLike[str]) -> Iterator[BinaryIO]:
    """Write into the file itself, but only once the whole content is there and, on a disk, has room."""
    with tempfile.TemporaryFile() as spool:
        yield spool
        size = spool.seek(0, os.SEEK_END)
        spool.seek(0)
        with open(path, "wb", opener=lambda name, flags: os.open(name, flags & ~(os.O_TRUNC | os.O_CREAT))) as file:
            old = os.fstat(file.fileno())
            if stat.S_ISREG(old.st_mode):
                _reserve(file.fileno(), old.st_size, size)
            shutil.copyfileobj(spool, file)
            file.flush()
            if stat.S_ISREG(old.st_mode):
                file.truncate()
                os.fsync(file.fileno())


def _reserve(descriptor: int, old_size: int, size: int) -> None:
    """Take the further room first, so that a full disk shows before any old byte has changed."""
    if size > old_size and hasattr(os, "posix_fallocate"):
        try:
            os.posix_fallocate(descriptor, old_size, size - old_size)
        except OSError as error:
            os.ftruncate(descriptor, old_size)
            if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
                raise
