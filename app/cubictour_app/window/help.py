"""The Help menu: the manual, a cheat sheet built from the menus so that it cannot go stale, and the About box."""

from collections.abc import Iterator

from PySide6.QtCore import QObject, QSize, Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QGridLayout, QMainWindow, QMenu, QMessageBox, QWidget

from .. import theme
from ..widgets.builders import Sections, column, heading, make_action, menu_actions, plain_label, row, scrolling
from ..widgets.feedback import APP_NAME, message_box

Entries = list[tuple[str, str]]

DRAWING: Entries = [
    ("Add a vertex", "Click empty space"),
    ("Add an edge", "Drag from a vertex"),
    ("Add a loop", "Drag out and back"),
    ("Select", "Click, or drag a box"),
    ("Select more", "Shift+click"),
    ("Move", "Drag the selection"),
    ("Move one vertex", "Ctrl+drag"),
    ("Nudge", "Arrow keys"),
    ("Set a weight", "Point and type"),
    ("Rename", "Double-click"),
    ("Pan", "Right-drag, Space+drag"),
    ("Zoom", "Wheel"),
    ("Deselect, cancel", "Esc"),
]
MESHES: Entries = [
    ("Orbit", "Drag, arrows"),
    ("Pan", "Right-drag, Shift+arrows"),
    ("Zoom", "Wheel, + and −"),
    ("Set the pivot", "Double-click"),
    ("Inspect", "Click, Enter"),
    ("Force, forbid", "F, X"),
    ("Next side", "N"),
    ("Along the strip", "[ and ]"),
    ("Go to a split", "A"),
    ("Path starts, ends here", "A, B"),
    ("Layers", "1 to 7"),
    ("Stand on the z axis", "Z"),
    ("Play", "Space"),
]
COLUMNS = 3


class HelpCommands(QObject):
    """`sections` is the Help menu."""

    def __init__(self, window: QMainWindow) -> None:
        super().__init__(window)
        self.keys = make_action(self, "&Keys and gestures", lambda: show_cheat_sheet(window), "F1", icon="help")
        manual = make_action(self, "&Manual", lambda: show_manual(window), "Shift+F1")
        self.sections: Sections = [[manual, self.keys], [make_action(self, "&About", lambda: show_about(window))]]


def show_manual(parent: QWidget) -> None:
    from .manual import Manual

    manual = parent.findChild(Manual) or Manual(parent)
    manual.show()
    manual.raise_()
    manual.activateWindow()


def show_cheat_sheet(parent: QMainWindow) -> None:
    menus = [menu for action in parent.menuBar().actions() if isinstance(menu := QMenu.menuInAction(action), QMenu)]
    sections = [("Drawing", DRAWING), *((menu.title().replace("&", ""), list(_shortcuts(menu))) for menu in menus)]
    sections.insert(-2, ("3D view", MESHES))
    grids = [QGridLayout() for _ in range(COLUMNS)]
    for title, entries in sections:
        if entries:
            _append(min(grids, key=QGridLayout.rowCount), title, entries)
    sheet = QWidget()
    sheet.setLayout(row(*(column(grid, None) for grid in grids), spacing=32, margin=8))
    dialog = QDialog(parent)
    dialog.setWindowTitle("Keys and gestures")
    buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
    buttons.rejected.connect(dialog.reject)
    area = scrolling(sheet)
    area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAsNeeded)
    area.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    dialog.setLayout(column(area, buttons, margin=12))
    dialog.resize((sheet.sizeHint() + QSize(44, 70)).boundedTo(parent.screen().availableSize() * 0.92))
    dialog.finished.connect(dialog.deleteLater)
    dialog.show()


def show_about(parent: QWidget) -> None:
    from importlib import metadata

    try:
        version = metadata.version("cubictour")
    except metadata.PackageNotFoundError:
        version = ""
    box = message_box(
        parent,
        f"{APP_NAME} {version}\n\nHamiltonian cycles, cheapest tours and triangle strips.\n\n"
        "The branching search is David Eppstein's, from “The traveling salesman problem for cubic graphs”.",
    )
    box.setIconPixmap(theme.app_icon().pixmap(64, 64))
    box.addButton(QMessageBox.StandardButton.Close)
    box.finished.connect(box.deleteLater)
    box.open()


def _shortcuts(menu: QMenu) -> Iterator[tuple[str, str]]:
    for action in menu_actions(menu):
        if not action.shortcut().isEmpty():
            yield action.iconText(), action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)


def _append(grid: QGridLayout, title: str, entries: Entries) -> None:
    grid.setVerticalSpacing(3)
    grid.setHorizontalSpacing(18)
    label = heading(title)
    label.setContentsMargins(0, 12 if grid.count() else 0, 0, 2)
    grid.addWidget(label, grid.rowCount(), 0)
    for what, keys in entries:
        line = grid.rowCount()
        grid.addWidget(plain_label(what, wrap=False), line, 0)
        grid.addWidget(plain_label(keys, "muted", wrap=False), line, 1, Qt.AlignmentFlag.AlignRight)
