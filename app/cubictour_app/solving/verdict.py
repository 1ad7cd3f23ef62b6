"""The card that says the answer, with a progress bar and Stop while it is being worked out."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QGuiApplication
from PySide6.QtWidgets import QFrame, QGridLayout, QProgressBar, QPushButton, QWidget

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
        self.costs = plain_label(role="muted")
        self.costs.hide()
        self.offers: dict[QAction, QPushButton] = {}
        self._offered: list[QAction] = []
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
        self._offer_grid = QGridLayout()
        self._offer_grid.setSpacing(6)
        parts = (self.headline, self.detail, self.costs, self.copy_button, self._offer_grid, self._running)
        self.setLayout(column(*parts, spacing=4, margin=12))

    def show_costs(self, sentence: str) -> None:
        self.costs.setText(sentence)
        self.costs.setVisible(bool(sentence))

    def show_offers(self, actions: Sequence[QAction]) -> None:
        """Buttons for what to ask next, two to a row. Each is made when it is first offered."""
        if list(actions) != self._offered:
            self._offered = list(actions)
            self._place_offers()
        for action in actions:
            self.offers[action].setText(action.iconText())
            self.offers[action].setToolTip(action.toolTip())

    def _place_offers(self) -> None:
        for action, button in self.offers.items():
            self._offer_grid.removeWidget(button)
            button.setVisible(action in self._offered)
        for place, action in enumerate(self._offered):
            if action not in self.offers:
                self.offers[action] = QPushButton(self)
                self.offers[action].clicked.connect(action.trigger)
                self.offers[action].show()
            alone = place % 2 == 0 and action is self._offered[-1]
            self._offer_grid.addWidget(self.offers[action], place // 2, place % 2, 1, 1 + alone)
        self._offer_grid.setContentsMargins(0, 4 * bool(self._offered), 0, 0)

    def show_answer(self, answer: Answer, busy: bool, advice: str = "") -> None:
        self.headline.setText(answer.verdict.headline)
        self.detail.setText(f"{answer.verdict.detail.strip()} {advice}".strip())
        self._count = answer.count or 0
        self.copy_button.setVisible(answer.status == ct.Status.COUNTED and self._count >= 10**LONGEST_NUMBER)
        self._running.setVisible(busy)
        self._bar.setMaximum(0 if busy and answer.fraction is None else BAR_STEPS)
        self._bar.setValue(round((answer.fraction or 0) * BAR_STEPS))
