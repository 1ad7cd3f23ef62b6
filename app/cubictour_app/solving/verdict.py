"""The card that says the answer, with a progress bar and Stop while it is being worked out."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QGuiApplication
from PySide6.QtWidgets import QFrame, QProgressBar, QPushButton, QWidget

import cubictour as ct

from ..numerals import LONGEST_NUMBER, exact
from ..widgets.builders import column, plain_label, row
from .questions import Answer

BAR_STEPS = 1000


class VerdictCard(QFrame):
    def __init__(self, stop: QAction, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setProperty("role", "card")
        self.setAccessibleName("Answer")
        self._count = 0
        self.headline, self.detail = plain_label(role="title"), plain_label(role="muted")
        for label in (self.headline, self.detail):
            label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self._bar = QProgressBar(textVisible=False)
        self._bar.setFixedHeight(6)
        self._bar.setAccessibleName("Progress")
        self.stop_button = QPushButton(stop.icon(), "Stop")
        self.stop_button.setToolTip(stop.toolTip())
        self.stop_button.clicked.connect(stop.trigger)
        self._running = QWidget()
        self._running.setLayout(row(self._bar, self.stop_button, spacing=10))
        self.copy_button = QPushButton("Copy every digit")
        self.copy_button.clicked.connect(lambda: QGuiApplication.clipboard().setText(exact(self._count)))
        self.setLayout(column(self.headline, self.detail, self.copy_button, self._running, spacing=4, margin=12))

    def show_answer(self, answer: Answer, busy: bool, advice: str = "") -> None:
        self.headline.setText(answer.verdict.headline)
        self.detail.setText(f"{answer.verdict.detail.strip()} {advice}".strip())
        self._count = answer.count or 0
        self.copy_button.setVisible(answer.status == ct.Status.COUNTED and self._count >= 10**LONGEST_NUMBER)
        self._running.setVisible(busy)
        self._bar.setMaximum(0 if busy and answer.fraction is None else BAR_STEPS)
        self._bar.setValue(round((answer.fraction or 0) * BAR_STEPS))
