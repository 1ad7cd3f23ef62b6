"""A copy of unsaved work, kept on disk until it is saved or given up.

Each window writes ID.cubictour, with the path that Save would use in ID.path, and holds ID.lock while it lives. A copy
whose lock can be taken was left by a process that died.
"""

import os
import threading
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QStandardPaths, QTimer

import cubictour as ct

from ..graph.document import EXTENSION, Document
from ..graph.opening import OpenedGraph, prepare
from ..jobs import Job, Runner

DELAY_MILLISECONDS = 1000  # and up to four seconds more for a huge graph, whose copy takes a while to write


def data_folder() -> Path:
    """Where recovery copies and the log go. CUBICTOUR_DATA overrides the system's place."""
    standard = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.GenericDataLocation)
    return Path(os.environ.get("CUBICTOUR_DATA") or Path(standard, "cubictour"))


class Copy:
    """One recovery copy, which may not exist yet."""

    def __init__(self, file: Path) -> None:
        self.file = file
        self._origin = file.with_suffix(".path")
        self._lock = QLockFile(str(file.with_suffix(".lock")))
        self._lock.setStaleLockTime(0)
        self._writing = threading.Lock()

    def claim(self) -> bool:
        return self._lock.isLocked() or self._lock.tryLock(0)

    def release(self) -> None:
        self._lock.unlock()

    def write(self, graph: ct.Graph, origin: Path | None, job: Job) -> None:
        with self._writing:
            job.check()
            self._origin.write_bytes(os.fsencode(origin or ""))
            ct.write_graph(graph, self.file)

    def read(self, job: Job) -> OpenedGraph:
        origin = os.fsdecode(self._origin.read_bytes()) if self._origin.exists() else ""
        return replace(prepare(ct.read_graph(self.file), job, rescale=False), path=Path(origin) if origin else None)

    def set_aside(self) -> Path:
        """Keep the file under a name that is not offered again."""
        with suppress(OSError):
            self.file = self.file.rename(self.file.with_suffix(".unreadable"))
        self.release()
        return self.file

    def delete(self) -> None:
        with self._writing, suppress(OSError):
            self.file.unlink(missing_ok=True)
            self._origin.unlink(missing_ok=True)
        self.release()


def claim_orphan() -> Copy | None:
    """The newest copy that a crash left behind."""
    with suppress(OSError):
        files = sorted((data_folder() / "recovery").glob(f"*{EXTENSION}"), key=lambda file: -file.stat().st_mtime)
        return next((copy for copy in map(Copy, files) if copy.claim()), None)
    return None


class Recovery(QObject):
    """Keeps the copy of one document up to date."""

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document = document
        self._copy = Copy(data_folder() / "recovery" / f"{os.urandom(8).hex()}{EXTENSION}")
        self._warned = False
        self._runner = Runner(self)
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self._write)
        document.changed.connect(self._schedule)
        document.identity_changed.connect(self._follow_saving)

    def adopt(self, copy: Copy) -> None:
        """Carry on with the copy that the document was just recovered from, so the work is never off the disk."""
        self.discard()
        self._copy = copy

    def discard(self) -> None:
        self._timer.stop()
        self._runner.abandon()
        self._copy.delete()

    def _follow_saving(self) -> None:
        if not self._document.modified:
            self.discard()

    def _schedule(self) -> None:
        if not self._timer.isActive():
            self._timer.start(DELAY_MILLISECONDS + min(4000, self._document.drawing.edge_count // 50))

    def _write(self) -> None:
        if self._runner.busy:
            self._timer.start()
        elif self._document.modified:
            copy, graph, origin = self._copy, self._document.graph, self._document.path
            with suppress(OSError):  # the write then fails, and says why
                copy.file.parent.mkdir(parents=True, exist_ok=True)
            copy.claim()
            self._runner.start(lambda job: copy.write(graph, origin, job), lambda _: None, on_error=self._warn_once)

    def _warn_once(self, error: Exception) -> None:
        if not self._warned:
            self._warned = True
            raise ct.InputError(f"No recovery copy can be kept, so save your work often. {error}") from error
