"""What every kind of document has: a name, a file, an undo stack, a modified mark, and the file's state on disk."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoStack

import cubictour as ct

UNTITLED = "Untitled"
EXTENSION = ".cubictour"
EXAMPLE_PREFIX = "example:"

Snapshot = Callable[[], "ct.Document"]


def stamp_of(path: Path) -> str:
    """Text that changes whenever the file is written or replaced; empty if there is no file."""
    try:
        status = path.stat()
    except OSError:
        return ""
    return f"{status.st_mtime_ns}:{status.st_size}:{status.st_ino}"


@dataclass(frozen=True)
class Request:
    """What to open. A foreign file is read with the keywords in `reading`, and with `ask` previewed in any case.

    `agreed` is the file's stamp when the user accepted that reading: until the file changes, doubts are not put again.
    """

    address: str
    reading: Mapping[str, Any] = field(default_factory=dict)
    agreed: str = ""
    ask: bool = False


class Document(QObject):
    """A kind adds its content, changes that only through `history`, and emits `changed` afterwards.

    `path` is where Save writes, and `stamp` what that file was like when it was last read or written here.
    A document that has no path yet may have an `origin`: the file or example that it was made from.
    If that is a file of graphs, `imported` reads it in the same way again.
    """

    changed = Signal()
    identity_changed = Signal()  # the name, the path, or whether there are unsaved changes

    def __init__(self, name: str = "") -> None:
        super().__init__()
        self.name = name or UNTITLED
        self.path: Path | None = None
        self.stamp = self.origin = ""
        self.imported: Request | None = None
        self.revision = 0
        self.history = QUndoStack(self)
        self.history.cleanChanged.connect(self.identity_changed)
        self.changed.connect(self._count_revision)

    @property
    def modified(self) -> bool:
        return not self.history.isClean()

    @property
    def title(self) -> str:
        return self.name + "*" * self.modified

    @property
    def address(self) -> str:
        """What opens it again; empty if nothing does."""
        return str(self.path or self.origin)

    @property
    def request(self) -> Request:
        return self.imported if self.imported and self.path is None else Request(self.address)

    @property
    def changed_on_disk(self) -> bool:
        return self.path is not None and stamp_of(self.path) not in ("", self.stamp)

    @property
    def bulk(self) -> int:
        """About how many lines its file has."""
        return 0

    def snapshot(self) -> Snapshot:
        """The content as it is now. Taking it is quick, and the result may be called on any thread."""
        raise NotImplementedError

    def rename(self, name: str) -> None:
        self.name = name
        self.identity_changed.emit()

    def attach(self, path: Path, stamp: str) -> None:
        """That file is the document's own from now on."""
        self.path, self.stamp = path, stamp
        self.rename(path.stem)

    def mark_saved(self, revision: int, path: Path, stamp: str) -> None:
        """`revision` is now in that file. If there was an edit while it was written, there are unsaved changes."""
        if revision == self.revision:
            self.history.setClean()
        else:
            self.history.resetClean()
        self.attach(path, stamp)

    def _count_revision(self) -> None:
        self.revision += 1
