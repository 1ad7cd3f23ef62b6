"""Small builders that the panels share. Labels made here never read their text as rich text."""

from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

from PySide6.QtCore import QObject, QSettings, Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import (
    QBoxLayout,
    QFrame,
    QHBoxLayout,
    QLabel,
    QLayout,
    QMenu,
    QScrollArea,
    QToolBar,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from .. import theme

Keys = str | QKeySequence.StandardKey
Sections = Sequence[Sequence[QAction | QMenu]]  # of a menu or toolbar, with separators between them
Holder = TypeVar("Holder", QMenu, QToolBar)


def plain_label(text: str = "", role: str = "", *, wrap: bool = True) -> QLabel:
    label = QLabel()
    label.setTextFormat(Qt.TextFormat.PlainText)
    label.setText(text)
    label.setWordWrap(wrap)
    label.setProperty("role", role)
    if wrap:
        label.setMinimumWidth(1)  # or one long word would widen the whole panel
    return label


def show_note(label: QLabel, text: str, role: str = "muted") -> None:
    """Show the label with this text, styled for the role."""
    label.setText(text)
    label.setProperty("role", role)
    label.style().polish(label)
    label.show()


def plain_tip(text: str) -> str:
    """A tooltip that shows `text` as it is. The module `html` is slow to load."""
    escaped = text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    return f"<p style='white-space: pre'>{escaped}</p>"


def heading(text: str) -> QLabel:
    return plain_label(text, "heading", wrap=False)


def form_label(text: str) -> QLabel:
    """Lowered to the line of a padded field's text."""
    label = plain_label(text, wrap=False)
    label.setContentsMargins(0, 4, 4, 0)
    return label


def make_action(
    parent: QObject,
    text: str,
    handler: Callable[[], object] | None = None,
    *keys: Keys,
    icon: str = "",
    tip: str = "",
    checked: bool | None = None,
) -> QAction:
    """An action whose tooltip names its first shortcut. Giving `checked` makes it a toggle."""
    action = QAction(text, parent)
    bindings = [[QKeySequence(key)] if isinstance(key, str) else QKeySequence.keyBindings(key) for key in keys]
    action.setShortcuts(list({key.toString(): key for group in bindings for key in group}.values()))
    shortcut = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
    action.setToolTip((tip or action.iconText()) + (f" ({shortcut})" if shortcut else ""))
    action.setStatusTip(tip)
    if icon:
        action.setIcon(theme.icon(icon))
    if checked is not None:
        action.setCheckable(True)
        action.setChecked(checked)
    if handler:
        action.triggered.connect(lambda: handler())
    return action


def worded(action: QAction, text: str = "") -> QAction:
    """Have the toolbar show the action's text, or this shorter one, beside its icon."""
    action.setProperty("worded", True)
    if text:
        action.setIconText(text)
    return action


def remembered(action: QAction, key: str, apply: Callable[[bool], object]) -> QAction:
    """Restore a toggle from the settings, keep it there, and `apply` it now and at each change."""
    action.setChecked(bool(QSettings().value(key, action.isChecked(), bool)))
    action.toggled.connect(lambda checked: QSettings().setValue(key, checked))
    action.toggled.connect(apply)
    apply(action.isChecked())
    return action


def fill(holder: Holder, sections: Sections) -> Holder:
    for place, section in enumerate(filter(None, sections)):
        if place:
            holder.addSeparator()
        holder.addActions([entry.menuAction() if isinstance(entry, QMenu) else entry for entry in section])
    return holder


def menu_actions(menu: QWidget) -> Iterator[QAction]:
    """The commands of a menu or menu bar, and of its submenus."""
    for action in menu.actions():
        if isinstance(submenu := QMenu.menuInAction(action), QMenu):
            yield from menu_actions(submenu)
        elif not action.isSeparator():
            yield action


def tool_button(action: QAction, *, text: bool = False) -> QToolButton:
    button = QToolButton()
    button.setDefaultAction(action)
    button.setAccessibleName(action.iconText())
    if text:
        button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
    return button


def row(*parts: QWidget | QLayout | None, spacing: int = 6, margin: int = 0) -> QBoxLayout:
    """The parts from left to right. None is a stretch."""
    return _filled(QHBoxLayout(), parts, spacing, margin)


def column(*parts: QWidget | QLayout | None, spacing: int = 6, margin: int = 0) -> QBoxLayout:
    """The parts from top to bottom. None is a stretch."""
    return _filled(QVBoxLayout(), parts, spacing, margin)


def scrolling(panel: QWidget) -> QScrollArea:
    """`panel` with a vertical scroll bar for when the window is too low."""
    area = QScrollArea(widgetResizable=True)
    area.setFrameShape(QFrame.Shape.NoFrame)
    area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    area.setWidget(panel)
    return area


def _filled(layout: QBoxLayout, parts: tuple[QWidget | QLayout | None, ...], spacing: int, margin: int) -> QBoxLayout:
    layout.setSpacing(spacing)
    layout.setContentsMargins(margin, margin, margin, margin)
    for part in parts:
        if part is None:
            layout.addStretch(1)
        elif isinstance(part, QLayout):
            layout.addLayout(part)
        else:
            layout.addWidget(part)
    return layout
