"""Which command goes where: the menu bar and the toolbar."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, TypeVar

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMenu, QSizePolicy, QToolBar, QToolButton, QWidget

from .. import theme
from ..widgets.builders import make_action, menu_actions
from .help import show_about, show_cheat_sheet

if TYPE_CHECKING:
    from .main import MainWindow

Entry = QAction | QMenu | None  # None is a separator
Holder = TypeVar("Holder", QMenu, QToolBar)


def build(window: MainWindow) -> None:
    history = window.pages.history
    undo, redo = history.createUndoAction(window, "&Undo"), history.createRedoAction(window, "&Redo")
    undo.setShortcuts([QKeySequence("Ctrl+Z")])
    redo.setShortcuts([QKeySequence("Ctrl+Shift+Z"), QKeySequence("Ctrl+Y")])
    for action, name in ((undo, "Undo"), (redo, "Redo")):
        action.setIcon(theme.icon(name.lower()))
        action.setIconText(name)
    menus = [_fill(window.menuBar().addMenu(title), entries) for title, entries in _menus(window, undo, redo).items()]
    keys = make_action(window, "&Keys and gestures", lambda: show_cheat_sheet(window, menus), "F1", icon="help")
    _fill(window.menuBar().addMenu("&Help"), [keys, make_action(window, "&About", lambda: show_about(window))])
    window.addToolBar(_toolbar(window, undo, redo, keys))
    files, view = window.files, window.viewing
    anywhere = {files.new, files.open, files.gallery, window.exporting.figure, window.quit, undo, redo}
    anywhere |= {view.fit, view.switch, *view.themes.actions()}
    _disable_on_mesh(window, [action for menu in menus for action in menu_actions(menu) if action not in anywhere])


def _menus(window: MainWindow, undo: QAction, redo: QAction) -> dict[str, list[Entry]]:
    files, export, view = window.files, window.exporting, window.viewing
    edit, copy, solver = window.editing, window.copying, window.pages.graph.solver
    return {
        "&File": _sections(
            [files.new, files.open, files.recent, files.gallery],
            [window.saving.save, window.saving.save_as],
            [export.figure, export.graph, export.tour],
            [window.quit],
        ),
        "&Edit": _sections(
            [undo, redo],
            [copy.cut, copy.copy, copy.paste, copy.duplicate, edit.delete],
            [export.image, export.graph6, solver.walk.copy],
            [edit.select_all, edit.find, _fill(QMenu("&Select", window), edit.cursor_keys)],
        ),
        "&Graph": _sections(
            [edit.add_vertex, edit.join, edit.loop, edit.rename],
            [edit.subdivide, edit.contract, edit.expand],
            [edit.force, edit.forbid, edit.free, edit.free_all],
            [edit.weight, edit.random_weights, edit.unit_weights, edit.follow_length],
            list(edit.degrees.values()),
        ),
        "&Solve": _sections([*solver.task_actions.values(), solver.stop_action], [view.live], solver.pager.steps),
        "&Layout": _sections([view.stress, view.tutte, view.circle], [view.grid]),
        "&View": _sections(
            [view.zoom_in, view.zoom_out, view.fit],
            [view.labels, view.weights, _fill(QMenu("&Theme", window), view.themes.actions())],
            [view.to_canvas, *view.tabs, view.switch],
        ),
    }


def _toolbar(window: MainWindow, undo: QAction, redo: QAction, keys: QAction) -> QToolBar:
    files, view, export = window.files, window.viewing, window.exporting
    bar = QToolBar("Toolbar", movable=False, iconSize=QSize(20, 20))
    bar.toggleViewAction().setVisible(False)
    bar.setContextMenuPolicy(Qt.ContextMenuPolicy.PreventContextMenu)
    documents, layouts = (
        [files.new, files.open, window.saving.save, files.gallery],
        [view.stress, view.tutte, view.circle],
    )
    _fill(bar, _sections(documents, [undo, redo], layouts, [view.grid, view.fit]))
    spacer = QWidget()
    spacer.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
    bar.addWidget(spacer)
    bar.addActions([view.switch, export.figure, keys])
    worded = (files.gallery, view.stress, view.tutte, view.circle, view.switch, export.figure)
    for button in bar.findChildren(QToolButton):
        if action := button.defaultAction():
            button.setAccessibleName(action.iconText())
            if action in worded:
                button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
    return bar


def _disable_on_mesh(window: MainWindow, actions: list[QAction]) -> None:
    """A group's switch overrides each action's own, which comes back into force afterwards."""
    group = QActionGroup(window)
    group.setExclusive(False)
    for action in actions:
        group.addAction(action)
    window.pages.switched.connect(lambda: group.setEnabled(window.pages.shown_mesh is None))


def _sections(*sections: Sequence[Entry]) -> list[Entry]:
    return [entry for section in sections for entry in (None, *section)][1:]


def _fill(holder: Holder, entries: Sequence[Entry]) -> Holder:
    for entry in entries:
        if entry is None:
            holder.addSeparator()
        else:
            holder.addAction(entry.menuAction() if isinstance(entry, QMenu) else entry)
    return holder
