"""Ways to a new tab that are the same for every kind. Each is a Loader once all but its job is given."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path

from PySide6.QtWidgets import QWidget

import cubictour as ct

from ..jobs import Job
from .document import EXAMPLE_PREFIX, EXTENSION, Request, Snapshot, stamp_of
from .editor import Editor, Kinds, Maker
from .recovery import Copy


def address_of(source: str) -> str:
    """The same source, whatever the working folder."""
    return source if source.startswith(EXAMPLE_PREFIX) or source == "-" else str(Path(source).absolute())


def load(kinds: Kinds, request: Request, parent: QWidget, job: Job) -> Maker:
    """Only a document of our own is written by Save."""
    address, path = request.address, Path(request.address)
    if path.suffix.lower() != EXTENSION:
        lasting = address.startswith(EXAMPLE_PREFIX) or (bool(stamp_of(path)) and path.is_file())
        return then(
            kinds.load(request, parent, job), lambda editor: setattr(editor.document, "origin", address * lasting)
        )
    stamp = stamp_of(path)
    return then(kinds.restore(ct.Document.read(path), job), lambda editor: editor.document.attach(path, stamp))


def duplicate(kinds: Kinds, snapshot: Snapshot, modified: bool, job: Job) -> Maker:
    def finish(editor: Editor) -> None:
        editor.document.rename(f"{editor.document.name} copy")
        if modified:
            editor.document.history.resetClean()

    return then(kinds.restore(snapshot(), job), finish)


def recover(kinds: Kinds, saved: ct.Document, copy: Copy, job: Job) -> Maker:
    path, stamp, origin = copy.whence()

    def finish(editor: Editor) -> None:
        editor.document.origin = origin
        if path:
            editor.document.attach(Path(path), stamp)
        editor.recovery.adopt(copy)

    return then(kinds.restore(saved, job), finish)


def then(make: Maker, finish: Callable[[Editor], object]) -> Maker:
    def made() -> Editor | None:
        if editor := make():
            finish(editor)
        return editor

    return made
