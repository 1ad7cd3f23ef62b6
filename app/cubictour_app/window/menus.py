"""The menu bar and the toolbar: the window's own commands, around those of the current tab."""

from collections.abc import Mapping

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMainWindow, QMenu, QSizePolicy, QToolBar, QToolButton, QWidget

from ..widgets.builders import Sections, fill, menu_actions


class Bars:
    def __init__(self, window: QMainWindow) -> None:
        self._menu_bar = window.menuBar()
        self.menus: list[QMenu] = []
        self.toolbar = bar = QToolBar("Toolbar", movable=False, iconSize=QSize(20, 20))
        bar.toggleViewAction().setVisible(False)
        bar.setContextMenuPolicy(Qt.ContextMenuPolicy.PreventContextMenu)
        spacer = QWidget()
        spacer.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        self._spacer = bar.addWidget(spacer)
        window.addToolBar(bar)

    def set_menus(self, menus: Mapping[str, Sections]) -> None:
        """Only the keys of what is in the menus work. Two tabs may be on show, each with buttons for the same keys."""
        self._set_context(Qt.ShortcutContext.WidgetShortcut)
        self._menu_bar.clear()
        for menu in self.menus:
            menu.clear()
            menu.deleteLater()
        self.menus = [fill(self._menu_bar.addMenu(title), sections) for title, sections in menus.items()]
        self._set_context(Qt.ShortcutContext.WindowShortcut)

    def set_tools(self, left: Sections, right: Sections) -> None:
        bar = self.toolbar
        for action in bar.actions():
            bar.removeAction(action)
            if action.isSeparator():
                action.deleteLater()
        fill(bar, left).addAction(self._spacer)
        for button in fill(bar, right).findChildren(QToolButton):  # widgetForAction would load every class of widget
            if action := button.defaultAction():
                _dress(button, action)

    def _set_context(self, context: Qt.ShortcutContext) -> None:
        for action in menu_actions(self._menu_bar):
            action.setShortcutContext(context)


def _dress(button: QToolButton, action: QAction) -> None:
    button.setAccessibleName(action.iconText())
    if action.property("worded"):
        button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
