"""How the window tells the user things: a banner, progress in the status bar, and questions."""

from collections.abc import Callable
from functools import partial
from typing import TypeVar

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QFrame, QMessageBox, QProgressBar, QPushButton, QStatusBar, QWidget

from cubictour import CubicTourError, StoppedError

from ..jobs import Job, Runner
from .builders import make_action, plain_label, row, tool_button

T = TypeVar("T")

APP_NAME = "Cubic Tour"
LONGEST_NOTICE = 600
PATIENCE_MILLISECONDS = 250
STATUS_MILLISECONDS = 5000


class Feedback(QFrame):
    """The banner under the toolbar, which stays until it is closed; and the way to the status bar."""

    def __init__(self, status_bar: QStatusBar) -> None:
        super().__init__()
        self.status_bar = status_bar
        self.setProperty("role", "banner")
        self.label = plain_label(role="banner")
        self.label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        layout = row(self.label, tool_button(make_action(self, "Close this notice", self.hide, icon="close")))
        layout.setContentsMargins(0, 0, 6, 0)
        self.setLayout(layout)
        self.hide()

    def notice(self, *sentences: str) -> None:
        """Replace the banner; with no sentences, hide it."""
        text = " ".join(sentences)
        self.label.setText(text if len(text) <= LONGEST_NOTICE else text[:LONGEST_NOTICE] + "…")
        self.setVisible(bool(text))

    def status(self, text: str) -> None:
        self.status_bar.showMessage(text, STATUS_MILLISECONDS)


class Chore(QWidget):
    """One kind of background work. If it takes a while, the status bar shows it, with a button to cancel."""

    def __init__(self, feedback: Feedback, *, cancellable: bool = True) -> None:
        super().__init__()
        self._feedback = feedback
        self.runner = Runner(self)
        self._label = plain_label(wrap=False)
        bar = QProgressBar(maximum=0, textVisible=False)
        bar.setFixedSize(80, 6)
        bar.setAccessibleName("Progress")
        self.cancel_button = tool_button(make_action(self, "Cancel", self.runner.abandon))
        self.cancel_button.setStyleSheet("padding: 0 6px")
        self.setLayout(row(None, self._label, bar, self.cancel_button))
        self.cancel_button.setVisible(cancellable)
        self._patience = QTimer(self, singleShot=True, interval=PATIENCE_MILLISECONDS)
        self._patience.timeout.connect(self._follow_runner)
        self.runner.busy_changed.connect(self.hide)
        feedback.status_bar.insertPermanentWidget(0, self)
        self.hide()

    def start(
        self,
        text: str,
        work: Callable[[Job], T],
        on_result: Callable[[T], object],
        complain: Callable[[str], object] | None = None,
    ) -> None:
        """If the work is refused, the reason goes to `complain`, or else to the banner."""
        self._label.setText(f"{text:.50}…")
        self.runner.start(work, on_result, on_error=partial(_fail, complain or self._feedback.notice))
        self._patience.start()

    def _follow_runner(self) -> None:
        self.setVisible(self.runner.busy)


def _fail(complain: Callable[[str], object], error: Exception) -> None:
    if not isinstance(error, CubicTourError):
        raise error
    if not isinstance(error, StoppedError):
        complain(str(error))


def message_box(parent: QWidget, text: str, icon: QMessageBox.Icon = QMessageBox.Icon.Warning) -> QMessageBox:
    """A box that never reads `text` as rich text."""
    box = QMessageBox(icon, APP_NAME, "", parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(text)
    return box


def ask(parent: QWidget, text: str, accept: str, destroy: str, reject: str) -> str:
    """Put a question with three buttons, and return the text of the one chosen. Escape chooses `reject`."""
    box = message_box(parent, text, QMessageBox.Icon.NoIcon)
    roles = QMessageBox.ButtonRole
    buttons = [QPushButton(text) for text in (accept, destroy, reject)]
    buttons[0].setProperty("role", "primary")
    for button, role in zip(buttons, (roles.AcceptRole, roles.DestructiveRole, roles.RejectRole), strict=True):
        button.setStyleSheet(f"min-width: {max(56, button.fontMetrics().horizontalAdvance(button.text()))}px")
        box.addButton(button, role)
    box.setDefaultButton(buttons[0])
    box.setEscapeButton(buttons[2])
    box.exec()
    box.deleteLater()
    return box.clickedButton().text() if box.clickedButton() else reject
