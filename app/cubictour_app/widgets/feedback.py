"""How the window tells the user things: banners, words in the status bar, and questions."""

from collections.abc import Callable
from functools import partial
from typing import TypeVar

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QFrame, QMessageBox, QPushButton, QWidget

from cubictour import CubicTourError, StoppedError

from ..jobs import Job, Runner
from .builders import make_action, plain_label, row, tool_button

T = TypeVar("T")

APP_NAME = "Cubic Tour"
LONGEST_NOTICE = 600


class Feedback(QFrame):
    """The banner above a tab or above them all; and the way to the status bar.

    A notice stays until it is closed. An error covers it, and also goes with the next success.
    """

    said = Signal(str)
    succeeded = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._notice = self._error = ""
        self.setProperty("role", "banner")
        self.label = plain_label(role="banner")
        self.label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        layout = row(self.label, tool_button(make_action(self, "Close this notice", self._dismiss, icon="close")))
        layout.setContentsMargins(0, 0, 6, 0)
        self.setLayout(layout)
        self.hide()

    def notice(self, *sentences: str) -> None:
        """Replace the banner; with no sentences, hide it."""
        self._show(" ".join(sentences), "")

    def error(self, text: str, *, add: bool = False) -> None:
        self._show(self._notice, f"{self._error} {text}".strip() if add else text)

    def succeed(self) -> None:
        if self._error:
            self._show(self._notice, "")
        self.succeeded.emit()

    def status(self, text: str) -> None:
        self.said.emit(text)

    def _dismiss(self) -> None:
        self._show(self._notice if self._error else "", "")

    def _show(self, notice: str, error: str) -> None:
        self._notice, self._error = notice, error
        text = error or notice
        self.label.setText(text if len(text) <= LONGEST_NOTICE else text[:LONGEST_NOTICE] + "…")
        self.setVisible(bool(text))


class Chore(Runner):
    """Background work with no partial result, whose failure goes to a banner. If it `mends`, success clears errors."""

    def __init__(self, feedback: Feedback, *, stoppable: bool = True, mends: bool = True) -> None:
        super().__init__(feedback, stoppable=stoppable)
        self._feedback, self._mends = feedback, mends
        self.on_stop = self.abandon

    def run(
        self,
        title: str,
        work: Callable[[Job], T],
        on_result: Callable[[T], object],
        complain: Callable[[str], object] | None = None,
    ) -> None:
        """If the work is refused, the reason goes to `complain`, or else to the banner."""

        def succeed(result: T) -> None:
            if self._mends:
                self._feedback.succeed()
            on_result(result)

        self.title = title
        self.start(work, succeed, on_error=partial(_fail, complain or self._feedback.error))


def _fail(complain: Callable[[str], object], error: Exception) -> None:
    if not isinstance(error, StoppedError):
        complain(str(error) if isinstance(error, CubicTourError) else "Something went wrong.")
    if not isinstance(error, CubicTourError):
        raise error


def message_box(parent: QWidget, text: str, icon: QMessageBox.Icon = QMessageBox.Icon.Warning) -> QMessageBox:
    """A box that never reads `text` as rich text."""
    box = QMessageBox(icon, APP_NAME, "", parent=parent.window())
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(text)
    return box


def ask(parent: QWidget, text: str, accept: str, destroy: str, reject: str) -> str:
    """Put a question, and return the text of the button chosen. `accept` may be empty. Escape chooses `reject`."""
    box = message_box(parent, text, QMessageBox.Icon.NoIcon)
    roles = QMessageBox.ButtonRole
    offered = {accept: roles.AcceptRole, destroy: roles.DestructiveRole, reject: roles.RejectRole}
    buttons = {words: QPushButton(words) for words in offered if words}
    buttons[accept or reject].setProperty("role", "primary")
    for words, button in buttons.items():
        button.setStyleSheet(f"min-width: {max(56, button.fontMetrics().horizontalAdvance(words))}px")
        box.addButton(button, offered[words])
    box.setDefaultButton(buttons[accept or reject])
    box.setEscapeButton(buttons[reject])
    box.exec()
    box.deleteLater()
    return box.clickedButton().text() if box.clickedButton() else reject
