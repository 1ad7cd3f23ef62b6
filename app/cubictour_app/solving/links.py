"""A button that takes no more room than its words."""

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QToolButton

from ..widgets.builders import tool_button


def link_button(action: QAction) -> QToolButton:
    button = tool_button(action)
    button.setStyleSheet("QToolButton { padding: 0; color: palette(link); }")
    return button
