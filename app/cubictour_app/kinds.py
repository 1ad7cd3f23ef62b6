"""The kinds of document, for the window, which knows none. Each kind's code loads when it is first needed."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

import cubictour as ct

from .documents.document import EXAMPLE_PREFIX, Request, stamp_of
from .documents.loading import then

if TYPE_CHECKING:
    from PySide6.QtWidgets import QWidget

    from .documents.editor import Editor, Maker
    from .jobs import Job


def preload() -> None:
    """Load the code of graphs, which every kind builds on."""
    import_module(".graph.editor", __package__)


def new() -> Editor:
    from .graph.document import GraphDocument
    from .graph.editor import GraphEditor

    return GraphEditor(GraphDocument())


def load(request: Request, parent: QWidget, job: Job) -> Maker:
    source = request.address
    if ct.is_mesh(source):
        return restore(ct.Document(kind="mesh", source=source), job)
    if source.startswith(EXAMPLE_PREFIX):
        from .graph.editor import load_graph

        return load_graph(ct.read_graph(source), job, source)
    return _import(request, parent, job)


def _import(request: Request, parent: QWidget, job: Job) -> Maker:
    from .graph.editor import load_graph
    from .importing.asking import Import, Reading

    source, stamp = request.address, stamp_of(Path(request.address))
    is_file = bool(stamp) and Path(source).is_file()

    def finish(preview: ct.GraphPreview, reading: Reading, job: Job) -> Maker:
        assert preview.graph is not None
        if preview.format == "cubictour" and is_file and not reading:  # packed, or under another name
            return restore(ct.Document.read(source), job)
        if preview.several:
            options = {"reading": reading} if reading else {}
            make = restore(ct.Document(kind="catalogue", source=source, options=options), job)
        else:
            make = load_graph(preview.graph, job, source)
        again = Request(source, reading, stamp) if is_file else None
        return then(make, lambda editor: setattr(editor.document, "imported", again))

    task = Import(f"Import {Path(source).name}", partial(ct.preview_graph, source), finish, request.reading, is_file)
    confirm = task.begin(job, parent, ask=request.ask, agreed=is_file and request.agreed == stamp)
    return lambda: make() if (make := confirm()) else None


def restore(saved: ct.Document, job: Job) -> Maker:
    if saved.kind == "mesh":
        from .mesh.editor import restore as restore_kind
    elif saved.kind == "catalogue":
        from .catalogue.editor import restore as restore_kind
    else:
        from .graph.editor import restore as restore_kind
    return restore_kind(saved, job)


def browse(parent: QWidget, open_source: Callable[[str], object]) -> None:
    from .gallery.dialog import GalleryDialog

    dialog = GalleryDialog(parent)
    dialog.chosen.connect(open_source)
    dialog.finished.connect(dialog.deleteLater)
    dialog.open()
