"""The kinds of document, for the window, which knows none. Each kind's code loads when it is first needed."""

from __future__ import annotations

import itertools
from collections.abc import Callable
from typing import TYPE_CHECKING

import cubictour as ct

if TYPE_CHECKING:
    from PySide6.QtWidgets import QWidget

    from .documents.editor import Editor, Maker
    from .jobs import Job


def new() -> Editor:
    from .graph.document import GraphDocument
    from .graph.editor import GraphEditor

    return GraphEditor(GraphDocument())


def load(source: str, job: Job) -> Maker:
    if ct.is_mesh(source):
        return restore(ct.Document(kind="mesh", source=source), job)
    graphs = list(itertools.islice(ct.read_graphs(source), 2))
    if len(graphs) > 1:
        return restore(ct.Document(kind="catalogue", source=source), job)
    from .graph.editor import load_graph

    return load_graph(graphs[0], job, source)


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
