"""The commands that are the same for every kind of document, and where they go among those of a tab."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject, QSettings
from PySide6.QtGui import QAction, QActionGroup, QKeySequence, QUndoGroup
from PySide6.QtWidgets import QMainWindow, QMenu

from .. import theme
from ..documents.editor import Editor
from ..widgets.builders import Sections, fill, make_action
from .help import HelpCommands
from .opening import OpenCommands
from .tabs import Tabs

Key = QKeySequence.StandardKey
THEMES = {"system": "Follow the &system", "light": "&Light", "dark": "&Dark"}


class WindowCommands(QObject):
    def __init__(self, window: QMainWindow, tabs: Tabs, opening: OpenCommands, history: QUndoGroup) -> None:
        super().__init__(window)
        self._tabs, self._opening = tabs, opening
        self.help = HelpCommands(window)
        self.save = make_action(self, "&Save", self._for_current(lambda e: e.saver.save()), Key.Save, icon="save")
        self.save_as = make_action(
            self, "Save &as…", self._for_current(lambda e: e.saver.save(choose=True)), "Ctrl+Shift+S"
        )
        self.close = make_action(self, "&Close tab", self._for_current(tabs.close_requested.emit), "Ctrl+W")
        self.quit = make_action(self, "&Quit", window.close, "Ctrl+Q")
        self.undo, self.redo = history.createUndoAction(self, "&Undo"), history.createRedoAction(self, "&Redo")
        for action, name, *keys in ((self.undo, "Undo", "Ctrl+Z"), (self.redo, "Redo", "Ctrl+Shift+Z", "Ctrl+Y")):
            action.setShortcuts([QKeySequence(key) for key in keys])
            action.setIcon(theme.icon(name.lower()))
            action.setIconText(name)
        themes = QActionGroup(self)
        for mode, text in THEMES.items():
            themes.addAction(make_action(self, text, partial(_choose_theme, mode), checked=mode == theme.mode()))
        self.themes = fill(QMenu("&Theme", window), [themes.actions()])
        self._make_tab_commands()
        tabs.listing_changed.connect(self._refresh)
        tabs.current_changed.connect(self._refresh)
        self._refresh()

    def menus(self, editor: Editor | None) -> dict[str, Sections]:
        own, opening = dict(editor.menus()) if editor else {}, self._opening
        files, edits, views = (own.pop(title, ()) for title in ("&File", "&Edit", "&View"))
        opens: list[QAction | QMenu] = [opening.new, opening.open, opening.recent, opening.gallery]
        return {
            "&File": [
                opens,
                [opening.preview, opening.again],
                [self.save, self.save_as],
                *files,
                [self.close, self.quit],
            ],
            "&Edit": [[self.undo, self.redo], *edits],
            **own,
            "&View": [*views, [self.themes]],
            "&Window": [self.stepping, self.shifting, [opening.duplicate, self.side_by_side, self.cross]],
            "&Help": self.help.sections,
        }

    def tools(self, editor: Editor | None) -> tuple[Sections, Sections]:
        (left, right), opening = editor.tools() if editor else ([], []), self._opening
        files = [opening.new, opening.open, self.save, opening.gallery]
        return [files, [self.undo, self.redo], *left], [*right, [self.side_by_side, self.help.keys]]

    def _make_tab_commands(self) -> None:
        tabs = self._tabs
        self.stepping = [
            make_action(self, "&Next tab", partial(tabs.step, 1), "Ctrl+Tab", "Ctrl+PgDown", "Ctrl+M"),
            make_action(self, "&Previous tab", partial(tabs.step, -1), "Ctrl+Shift+Tab", "Ctrl+PgUp"),
        ]
        self.shifting = [
            make_action(self, "Move tab &left", partial(tabs.shift, -1), "Ctrl+Shift+PgUp"),
            make_action(self, "Move tab &right", partial(tabs.shift, 1), "Ctrl+Shift+PgDown"),
        ]
        cross = self._for_current(lambda editor: tabs.move_to(1 - tabs.side_of(editor), editor))
        self.cross = make_action(self, "Move tab to the &other side", cross)
        self.side_by_side = make_action(
            self,
            "&Side by side",
            lambda: tabs.join() if tabs.side_by_side else cross(),
            "Ctrl+\\",
            icon="side-by-side",
            tip="Show this tab beside the others",
            checked=False,
        )
        self.for_tab: Sections = [[self._opening.duplicate, self.side_by_side, self.cross], [self.close]]

    def _for_current(self, command: Callable[[Editor], object]) -> Callable[[], object]:
        return lambda: self._tabs.current and command(self._tabs.current)

    def _refresh(self) -> None:
        count = len(self._tabs.editors)
        for action in (self.save, self.save_as, self.close, self._opening.duplicate):
            action.setEnabled(count > 0)
        for action in (*self.stepping, *self.shifting, self.side_by_side):
            action.setEnabled(count > 1)
        self.side_by_side.setChecked(self._tabs.side_by_side)
        self._opening.again.setEnabled(bool(self._tabs.current and self._tabs.current.document.imported))
        self.cross.setEnabled(self._tabs.side_by_side)


def _choose_theme(mode: str) -> None:
    theme.set_mode(mode)
    QSettings().setValue("view/theme", mode)
