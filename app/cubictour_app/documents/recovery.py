"""A copy of each document's unsaved work, kept on disk until it is saved or given up.

A copy is ID.cubictour. ID.path holds the document's path, stamp and origin, separated by NUL, and ID.lock is held while
the document is open. A copy whose lock can be taken was left by a process that died.
"""

import os
import threading
from contextlib import suppress
from functools import partial
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QStandardPaths, QTimer

import cubictour as ct

from ..jobs import Job, Runner
from .document import EXTENSION, Document, Snapshot

DELAY_MILLISECONDS = 1000
LONGEST_DELAY = 20_000  # a large graph's is longer, so that writing copies takes about a tenth of the time

_writing = threading.Lock()  # one copy at a time, since a huge graph's takes much memory


def data_folder() -> Path:
    """Where recovery copies and the log go. CUBICTOUR_DATA overrides the system's place."""
    standard = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.GenericDataLocation)
    return Path(os.environ.get("CUBICTOUR_DATA") or Path(standard, "cubictour"))


class Copy:
    """One recovery copy, which may not exist yet. Once deleted, it is never written again."""

    def __init__(self, file: Path) -> None:
        self.file = file
        self._whence = file.with_suffix(".path")
        self._lock = QLockFile(str(file.with_suffix(".lock")))
        self._lock.setStaleLockTime(0)
        self._deleted = False

    def claim(self) -> bool:
        return self._lock.isLocked() or self._lock.tryLock(0)

    def release(self) -> None:
        self._lock.unlock()

    def write(self, snapshot: Snapshot, whence: tuple[str, str, str], job: Job) -> None:
        with _writing:
            job.check()
            try:
                with ct.atomic_write(self._whence) as stream:
                    stream.write(os.fsencode("\0".join(whence)))
                snapshot().write(self.file)
            finally:
                if self._deleted:
                    self._unlink()

    def whence(self) -> list[str]:
        """The document's path, stamp and origin; each is empty if there was none."""
        parts: list[str] = []
        with suppress(OSError):
            parts = os.fsdecode(self._whence.read_bytes()).split("\0")
        return [*parts, "", "", ""][:3]

    def set_aside(self) -> Path:
        """Keep the file under a name that is not offered again, and that can be opened once it is mended."""
        with suppress(OSError):
            folder = self.file.parent / "unreadable"
            folder.mkdir(exist_ok=True)
            self.file = self.file.rename(folder / self.file.name)
            self._whence.unlink()
        self.release()
        return self.file

    def delete(self) -> None:
        """It does not wait for a write that is under way, which then clears up after itself."""
        self._deleted = True
        self._unlink()
        self.release()

    def _unlink(self) -> None:
        with suppress(OSError):
            self.file.unlink(missing_ok=True)
            self._whence.unlink(missing_ok=True)


def _new_copy() -> Copy:
    return Copy(data_folder() / "recovery" / f"{os.urandom(8).hex()}{EXTENSION}")


def claim_orphans() -> list[Copy]:
    """The copies that crashes left behind, the oldest first."""
    with suppress(OSError):
        files = sorted((data_folder() / "recovery").glob(f"*{EXTENSION}"), key=lambda file: file.stat().st_mtime)
        return [copy for copy in map(Copy, files) if copy.claim()]
    return []


class Recovery(QObject):
    """Keeps the copy of one document up to date."""

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document = document
        self._copy = _new_copy()
        self._warned = False
        self._runner = Runner(self)
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self._write)
        document.changed.connect(self._schedule)
        document.identity_changed.connect(self._follow_saving)

    def adopt(self, copy: Copy) -> None:
        """Carry on with the copy that the document was just recovered from, so the work is never off the disk."""
        self.discard()
        self._document.history.resetClean()
        self._copy = copy

    def discard(self) -> None:
        self._timer.stop()
        self._runner.abandon()
        self._copy.delete()
        self._copy = _new_copy()

    def _follow_saving(self) -> None:
        if self._document.modified:
            self._schedule()
        else:
            self.discard()

    def _schedule(self) -> None:
        if not self._timer.isActive():
            self._timer.start(min(DELAY_MILLISECONDS + self._document.bulk // 80, LONGEST_DELAY))

    def _write(self) -> None:
        document, copy = self._document, self._copy
        if self._runner.busy:
            self._timer.start()
        elif document.modified:
            with suppress(OSError):  # the write then fails, and says why
                copy.file.parent.mkdir(parents=True, exist_ok=True)
            copy.claim()
            work = partial(copy.write, document.snapshot(), (str(document.path or ""), document.stamp, document.origin))
            self._runner.start(work, lambda _: None, on_error=self._warn_once)

    def _warn_once(self, error: Exception) -> None:
        if not self._warned:
            self._warned = True
            raise ct.InputError(f"No recovery copy can be kept, so save your work often. {error}") from error
