"""The pager: previous, next, go to, play and random over a listing that may still be running."""

import random
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtWidgets import QCheckBox, QGridLayout, QLineEdit, QWidget

from .. import theme
from ..numerals import brief, counted, parse_whole, rough
from ..widgets.builders import column, heading, make_action, plain_label, row, tool_button
from .paging import Listing
from .sequel import PLAIN, Order
from .wording import TOURS, Terms

if TYPE_CHECKING:
    from .histogram import CostHistogram

PLAY_MILLISECONDS = 450
FARTHEST_LEAP = 100_000  # of Last and Random, in an order that has to be gone through
SYMMETRY_TIP = (
    "Show one {noun} of each class: those that the graph's symmetries turn into one another.\n"
    "Symmetries keep weights, forced and forbidden edges, arcs and fixed ends.\n"
    "Paging ends once the classes seen have 2,000,000 {noun}s in all."
)


class CyclePager(QWidget):
    view_changed = Signal()

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._listing: Listing | None = None
        self._terms = TOURS
        self.histogram: CostHistogram | None = None
        self._player = QTimer(self, interval=PLAY_MILLISECONDS)
        self._player.timeout.connect(self._advance)
        self._make_actions()
        self.position = heading("")
        self.position.setWordWrap(True)
        self.position.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.number_field = QLineEdit(placeholderText="Go to…", maxLength=10**6)
        self.number_field.returnPressed.connect(self._go_to_typed)
        self.cheapest_box, self.distinct_box = QCheckBox("Cheapest first"), QCheckBox("Up to symmetry")
        self.changes_box, self.shade_box = QCheckBox("Show changes"), QCheckBox("Shade by share")
        for box in (self.cheapest_box, self.distinct_box):
            box.toggled.connect(self._reorder)
            box.toggled.connect(lambda: self.shade_box.setChecked(False))
        self.changes_box.setChecked(True)
        self.changes_box.toggled.connect(self.view_changed)
        self.shade_box.toggled.connect(self._shade)
        self._legend, self.note = plain_label(role="muted"), plain_label(role="muted")
        boxes = QGridLayout()
        for place, box in enumerate((self.cheapest_box, self.distinct_box, self.changes_box, self.shade_box)):
            boxes.addWidget(box, *divmod(place, 2))
        buttons = row(*map(tool_button, self.steps), self.number_field, tool_button(self.export), spacing=1)
        self._column = column(self.position, buttons, boxes, self._legend, self.note)
        self.setLayout(self._column)
        self.set_terms(TOURS)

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
        self.export = make_action(self, "Export cycles…", icon="export")

    @property
    def _count(self) -> int:
        return self._listing.count if self._listing else 0

    def set_terms(self, terms: Terms) -> None:
        before, self._terms, noun = self._terms.noun, terms, terms.noun
        for action in (*self.steps, self.export):
            action.setText(action.text().replace(before, noun))
            action.setToolTip(action.toolTip().replace(before, noun))
        self.number_field.setAccessibleName(f"Go to {noun} number")
        self.number_field.setToolTip(f"Type the number of a {noun} and press Enter")
        self.changes_box.setToolTip(f"Mark the {terms.edge}s gained (+) and lost (−) since the {noun} shown before")
        self.distinct_box.setToolTip(SYMMETRY_TIP.format(noun=noun))
        self._legend.setText(f"Wider {terms.edge}s are in more {noun}s. Doubled: in all. Dotted: in none.")
        self.refresh()

    def set_listing(self, listing: Listing | None) -> None:
        """Call this again whenever the listing changes."""
        if listing is not self._listing:
            self._listing = listing
            self._reorder()
        self.refresh()

    def refresh(self) -> None:
        listing = self._listing if self._listing and self._listing.total else None
        self._refresh_steps(listing)
        noun, edge = self._terms.noun, self._terms.edge
        numbered, weighted = bool(listing and listing.index is not None), bool(listing and listing.weighted)
        self.shade_box.setEnabled(numbered)
        self.shade_box.setToolTip(
            f"Show how many of the {noun}s use each {edge}" if numbered else "This needs the frontier method's tables"
        )
        self.cheapest_box.setEnabled(weighted)
        self.cheapest_box.setToolTip("Page in order of cost" if weighted else f"All the {noun}s cost the same")
        self._legend.setVisible(numbered and self.shade_box.isChecked())
        limit = f"The limit is 2,000,000 {noun}s, in all the classes seen."
        note = listing.trouble or limit * (listing.order.distinct and not listing.complete) if listing else ""
        self.note.setText(note)
        self.note.setVisible(bool(note))
        self._refresh_histogram(listing)
        if listing:
            self.position.setText(_position(listing))

    def _refresh_steps(self, listing: Listing | None) -> None:
        more = bool(listing and not (listing.complete and listing.number + 1 >= listing.count))
        near = bool(listing and (listing.order == PLAIN or listing.count <= FARTHEST_LEAP))
        self.first.setEnabled(bool(listing and (listing.number or not listing.cycle)))
        self.back.setEnabled(bool(listing and listing.number))
        self.forward.setEnabled(more)
        self.last.setEnabled(bool(listing and near and listing.number + 1 < listing.count))
        self.play.setEnabled(more or self._count > 1)
        self.random.setEnabled(bool(listing and near and listing.complete and listing.count > 1))

    def _refresh_histogram(self, listing: Listing | None) -> None:
        costs = listing.histogram if listing else None
        if listing and costs:
            if self.histogram is None:
                from .histogram import CostHistogram

                self.histogram = CostHistogram()
                self._column.insertWidget(2, self.histogram)
            self.histogram.show_costs(costs, listing.cycle.cost if listing.cycle else None, self._terms)
        if self.histogram:
            self.histogram.setVisible(costs is not None)

    def _reorder(self) -> None:
        self.play.setChecked(False)
        if self._listing:
            self._listing.set_order(Order(self.cheapest_box.isChecked(), self.distinct_box.isChecked()))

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
            self.position.setText(f"Type the number of a {self._terms.noun}, such as 17.")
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
    noun, distinct = listing.question.terms.noun, listing.order.distinct
    unit, total = "class" if distinct else noun, brief(listing.count)
    if not listing.complete:
        total = f"about {rough(listing.estimate.value)}" if listing.estimate and not distinct else f"at least {total}"
    if listing.wanted is not None and not listing.direct:
        return f"Finding {unit} {brief(listing.wanted + 1)}{f' of {total}' * bool(listing.count)}…"
    if listing.cycle is None and listing.wanted is None:
        return f"No {unit} found yet"
    place = f"{unit.title()} {brief(listing.number + 1)} of {total}"
    return f"{place}, with {counted(listing.class_size, noun)}" if distinct else place
