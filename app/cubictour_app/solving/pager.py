"""The pager: previous, next, go to, play and random over a listing that may still be running."""

import random

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtWidgets import QCheckBox, QLineEdit, QWidget

from .. import theme
from ..numerals import brief, parse_whole
from ..widgets.builders import column, heading, make_action, plain_label, row, tool_button
from .paging import Listing

PLAY_MILLISECONDS = 450


class CyclePager(QWidget):
    view_changed = Signal()

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._listing: Listing | None = None
        self._player = QTimer(self, interval=PLAY_MILLISECONDS)
        self._player.timeout.connect(self._advance)
        self._make_actions()
        self.position = heading("")
        self.position.setWordWrap(True)
        self.position.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.number_field = QLineEdit(placeholderText="Go to…", maxLength=10**6)
        self.number_field.setAccessibleName("Go to cycle number")
        self.number_field.setToolTip("Type the number of a cycle and press Enter")
        self.number_field.returnPressed.connect(self._go_to_typed)
        self.changes_box = QCheckBox("Show what changed")
        self.changes_box.setToolTip("Mark the edges gained (+) and lost (−) since the cycle shown before")
        self.changes_box.setChecked(True)
        self.changes_box.toggled.connect(self.view_changed)
        self.shade_box = QCheckBox("Shade edges by share of cycles")
        self.shade_box.toggled.connect(self._shade)
        self._legend = plain_label("Wider edges are in more cycles. Doubled: in all. Dotted: in none.", "muted")
        buttons = row(*map(tool_button, self.steps), self.number_field, spacing=1)
        self.setLayout(column(self.position, buttons, self.changes_box, self.shade_box, self._legend))
        self.refresh()

    def _make_actions(self) -> None:
        self.first = make_action(self, "First cycle", lambda: self._go_to(0), "Alt+Home", icon="first")
        self.back = make_action(self, "Previous cycle", lambda: self._step(-1), "Alt+Left", icon="previous")
        self.play = make_action(self, "Play through the cycles", None, "P", icon="play", checked=False)
        self.play.toggled.connect(self._set_playing)
        self.forward = make_action(self, "Next cycle", lambda: self._step(1), "Alt+Right", icon="next")
        self.last = make_action(self, "Last cycle", lambda: self._go_to(self._count - 1), "Alt+End", icon="last")
        self.random = make_action(
            self, "Random cycle", lambda: self._go_to(random.randrange(self._count)), "R", icon="random"
        )
        self.steps = (self.first, self.back, self.play, self.forward, self.last, self.random)

    @property
    def _count(self) -> int:
        return self._listing.count if self._listing else 0

    def set_listing(self, listing: Listing | None) -> None:
        """Call this again whenever the listing changes."""
        if listing is not self._listing:
            self._listing = listing
            self.play.setChecked(False)
        self.refresh()

    def refresh(self) -> None:
        listing = self._listing if self._listing and self._listing.count else None
        more = bool(listing and not (listing.complete and listing.number + 1 >= listing.count))
        for action in (self.first, self.back):
            action.setEnabled(bool(listing and listing.number))
        self.forward.setEnabled(more)
        self.last.setEnabled(bool(listing and listing.number + 1 < listing.count))
        self.play.setEnabled(self._count > 1)
        self.random.setEnabled(bool(listing and listing.complete and listing.count > 1))
        numbered = bool(listing and listing.index is not None)
        self.shade_box.setEnabled(numbered)
        self.shade_box.setToolTip(
            "Show how many of the cycles use each edge" if numbered else "This needs the frontier method's tables"
        )
        self._legend.setVisible(numbered and self.shade_box.isChecked())
        if listing:
            self.position.setText(_position(listing))

    def _shade(self, shading: bool) -> None:
        if shading:
            self.play.setChecked(False)
            if self._listing:
                self._listing.shade()
        self.refresh()
        self.view_changed.emit()

    def _go_to(self, number: int) -> None:
        if self._listing:
            self.shade_box.setChecked(False)
            self._listing.go_to(number)

    def _step(self, by: int) -> None:
        if listing := self._listing:
            self._go_to((listing.number if listing.wanted is None else listing.wanted) + by)

    def _go_to_typed(self) -> None:
        number = parse_whole(self.number_field.text())
        if number is None:
            self.position.setText("Type the number of a cycle, such as 17.")
        else:
            self._go_to(number - 1)
        self.number_field.clear()

    def _set_playing(self, playing: bool) -> None:
        self.play.setIcon(theme.icon("pause" if playing else "play"))
        self._player.stop()
        if playing:
            self._player.start()
            self._step(1 if self.forward.isEnabled() else -self._count)

    def _advance(self) -> None:
        if not self.forward.isEnabled():
            self.play.setChecked(False)
        elif self._listing and self._listing.wanted is None:
            self._step(1)


def _position(listing: Listing) -> str:
    total = brief(listing.count) if listing.complete else f"at least {brief(listing.count)}"
    if listing.wanted is not None and listing.index is None:
        return f"Finding cycle {brief(listing.wanted + 1)} of {total}…"
    return f"Cycle {brief(listing.number + 1)} of {total}"
