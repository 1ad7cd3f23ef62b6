"""The dialog that asks which cycles of a listing to export."""

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QLineEdit, QRadioButton, QWidget

from ..numerals import brief, exact, parse_whole
from ..widgets.builders import column, plain_label, row
from .paging import Listing

MOST_OFFERED = 1_000_000  # with more than this, the dialog starts on a range
MOST_WRITTEN = 10**11  # no disk holds more
OFFERED_RANGE = 1000


class RangeDialog(QDialog):
    """Once accepted, `start` counts from 0, and `size_wanted` is None for all, however many."""

    def __init__(self, listing: Listing, parent: QWidget) -> None:
        super().__init__(parent.window())
        self.start = 0
        self.size_wanted: int | None = None
        self._count = count = listing.count if listing.complete else None
        order, noun = listing.order, listing.question.terms.noun
        self.setWindowTitle(f"Export {noun}s")
        self.everything = QRadioButton("All of them" if count is None else f"All {brief(count)}")
        self.some = QRadioButton("Numbers")
        last = listing.number + OFFERED_RANGE
        self.first, self.last = QLineEdit(exact(listing.number + 1)), QLineEdit(exact(min(last, count or last)))
        for field, name in ((self.first, "First number"), (self.last, "Last number")):
            field.setAccessibleName(name)
            field.textEdited.connect(lambda: self.some.setChecked(True))
        expected = listing.estimate.value if listing.estimate and not listing.counted else listing.total
        self.everything.setEnabled((count or expected) <= MOST_WRITTEN)
        (self.everything if listing.counted and (count or expected) <= MOST_OFFERED else self.some).setChecked(True)
        what = f"One {noun} per class" if order.distinct else f"The {noun}s"
        about = plain_label(f"{what}, {'cheapest first' if order.cheapest else 'numbered as in the pager'}.", "muted")
        self.complaint = plain_label(role="error")
        self.complaint.hide()
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.export_button = buttons.addButton("Export…", QDialogButtonBox.ButtonRole.AcceptRole)
        self.export_button.setProperty("role", "primary")
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        numbers = row(self.some, self.first, plain_label("to", wrap=False), self.last)
        self.setLayout(column(about, self.everything, numbers, self.complaint, buttons, spacing=10, margin=16))

    def accept(self) -> None:
        if self.everything.isChecked():
            self.size_wanted = self._count
        else:
            first, last = (parse_whole(field.text()) or 0 for field in (self.first, self.last))
            if complaint := self._fault(first, last):
                self.complaint.setText(complaint)
                self.complaint.show()
                return
            self.start, self.size_wanted = first - 1, min(last, self._count or last) - first + 1
        super().accept()

    def _fault(self, first: int, last: int) -> str:
        if not 1 <= first <= last:
            return "Type two numbers from 1 up, the smaller first."
        if self._count is not None and first > self._count:
            return f"The last number is {brief(self._count)}."
        return "No disk holds so many." if min(last, self._count or last) - first >= MOST_WRITTEN else ""
