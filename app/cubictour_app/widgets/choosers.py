"""File dialogs that remember their folder, and the list of recent files."""

import re
from collections.abc import Mapping, Sequence
from pathlib import Path

from PySide6.QtCore import QSettings
from PySide6.QtWidgets import QFileDialog, QWidget

import cubictour as ct

RECENT_FILES = 10
MESH_EXTENSIONS = (".obj", ".stl", ".ply", ".off", ".coff", ".noff", ".gltf", ".glb", ".3mf")
PACKED_EXTENSIONS = (".gz", ".xz", ".bz2")

Kinds = Mapping[str, Sequence[str]]  # a title, and its extensions with their dots


def choose_to_open(parent: QWidget) -> list[Path]:
    graphs = [extension for kind in ct.graph_formats() for extension in kind.extensions]
    kinds = {
        "Graphs and meshes": [*graphs, *MESH_EXTENSIONS, *PACKED_EXTENSIONS],
        "Graphs": [*graphs, *PACKED_EXTENSIONS],
        "Meshes": MESH_EXTENSIONS,
    }
    formats = {kind.title: kind.extensions for kind in sorted(ct.graph_formats(), key=lambda kind: kind.title.lower())}
    dialog = _dialog(parent, "Open", {**kinds, "All files": [""], **formats})
    dialog.setFileMode(QFileDialog.FileMode.ExistingFiles)
    paths = list(map(Path, dialog.selectedFiles())) if _run(dialog) else []
    dialog.deleteLater()
    return paths


def choose_to_save(parent: QWidget, title: str, name: str, kinds: Kinds) -> Path | None:
    """The path ends in an extension of `kinds`, and the user has agreed to replace any file there."""
    known = tuple(extension for extensions in kinds.values() for extension in extensions)
    dialog = _dialog(parent, title, kinds)
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    suffixes = dict(zip(dialog.nameFilters(), (extensions[0] for extensions in kinds.values()), strict=True))
    dialog.filterSelected.connect(lambda chosen: dialog.setDefaultSuffix(suffixes.get(chosen, "")))
    first = next(iter(suffixes.values()))
    dialog.setDefaultSuffix(first)
    dialog.selectFile(file_stem(name) + first)
    while (path := _run(dialog)) and not path.name.lower().endswith(known):
        path = path.with_name(f"{path.name}.{dialog.defaultSuffix()}")
        if not path.exists():
            break
        dialog.selectFile(str(path))
    dialog.deleteLater()
    return path


def file_stem(name: str) -> str:
    """A name that every file system takes."""
    return re.sub(r'[\\/:*?"<>|\x00-\x1f]', "-", name)[:100]


def last_folder() -> str:
    return str(QSettings().value("files/folder", ""))


def remember_folder(file: Path) -> None:
    QSettings().setValue("files/folder", str(file.parent))


def recent_files() -> list[str]:
    stored = QSettings().value("files/recent", [], list)
    return [path for path in stored if isinstance(path, str)] if isinstance(stored, list) else []


def remember(path: Path) -> None:
    newest = str(path.absolute())
    QSettings().setValue("files/recent", [newest, *(old for old in recent_files() if old != newest)][:RECENT_FILES])


def forget_recent_files() -> None:
    QSettings().remove("files/recent")


def _dialog(parent: QWidget, title: str, kinds: Kinds) -> QFileDialog:
    dialog = QFileDialog(parent.window(), title, last_folder())
    dialog.setNameFilters([f"{kind} ({' '.join('*' + end for end in ends)})" for kind, ends in kinds.items()])
    dialog.setOption(QFileDialog.Option.HideNameFilterDetails, any(len(ends) > 3 for ends in kinds.values()))
    return dialog


def _run(dialog: QFileDialog) -> Path | None:
    path = Path(dialog.selectedFiles()[0]) if dialog.exec() else None
    if path:
        remember_folder(path)
    return path
