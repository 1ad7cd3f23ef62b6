"""The gallery: every example as a thumbnail, with a search field."""

import itertools
import re
import unicodedata

from PySide6.QtCore import QSize, Qt, Signal, Slot
from PySide6.QtGui import QHideEvent, QIcon, QImage, QKeyEvent, QPixmap, QShowEvent
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QLineEdit, QListWidget, QListWidgetItem, QWidget

import cubictour as ct

from .. import theme
from ..jobs import Job, Runner
from ..widgets.builders import column, plain_label, row, scrolling
from .details import ExampleDetails
from .pictures import picture_of

THUMBNAIL_SIDE = 96


class GalleryDialog(QDialog):
    """Emits `chosen` with "example:NAME", a graph or a mesh, once it has closed."""

    chosen = Signal(str)

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setWindowTitle("Gallery")
        self._examples = ct.examples()
        self._runner = Runner(self)
        self.search = QLineEdit(placeholderText="Search the examples", clearButtonEnabled=True)
        self.search.setAccessibleName("Search the examples")
        self.search.addAction(theme.icon("search"), QLineEdit.ActionPosition.LeadingPosition)
        self.cards = self._make_cards()
        self.details = ExampleDetails()
        self.source = plain_label(role="muted", wrap=False)
        self.source.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.source.setToolTip("The example's name on the command line and in Python")
        self._buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Open | QDialogButtonBox.StandardButton.Cancel)
        self.open_button = self._buttons.button(QDialogButtonBox.StandardButton.Open)
        self.open_button.setProperty("role", "primary")
        details = scrolling(self.details)
        details.setFixedWidth(self.details.width() + 12)
        body = row(column(self.search, self.cards, spacing=8), details, spacing=16)
        self.setLayout(column(body, row(self.source, None, self._buttons), spacing=10, margin=14))
        room, cell = self.screen().availableSize() * 0.9, self.cards.gridSize().width()
        beside = details.width() + 64
        self.resize(cell * max(1, min(6, (room.width() - beside) // cell)) + beside, min(600, room.height()))

        self.search.textChanged.connect(self._filter)
        self.cards.currentRowChanged.connect(self._select)
        self.cards.itemDoubleClicked.connect(self.open_button.click)
        self.details.usable_changed.connect(self._offer)
        self._buttons.accepted.connect(self._choose)
        self._buttons.rejected.connect(self.reject)
        theme.notifier().changed.connect(self._paint_thumbnails)
        self.cards.setCurrentRow(0)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self.search.setFocus()
        self.search.selectAll()
        self._paint_thumbnails()

    def hideEvent(self, event: QHideEvent) -> None:
        super().hideEvent(event)
        self._runner.abandon()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Down and self.focusWidget() is self.search:
            self.cards.setFocus()
        else:
            super().keyPressEvent(event)

    def _make_cards(self) -> QListWidget:
        cards = QListWidget()
        cards.setAccessibleName("Examples")
        cards.setProperty("role", "cards")
        cards.setViewMode(QListWidget.ViewMode.IconMode)
        cards.setMovement(QListWidget.Movement.Static)
        cards.setResizeMode(QListWidget.ResizeMode.Adjust)
        cards.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)
        cards.setWordWrap(True)
        cards.setIconSize(QSize(THUMBNAIL_SIDE, THUMBNAIL_SIDE))
        cell = QSize(THUMBNAIL_SIDE + 24, THUMBNAIL_SIDE + 2 * self.fontMetrics().lineSpacing() + 22)
        cards.setGridSize(cell)
        blank = QPixmap(cards.iconSize())
        blank.fill(Qt.GlobalColor.transparent)
        for example in self._examples:
            card = QListWidgetItem(QIcon(blank), example.title, cards)
            card.setSizeHint(cell - QSize(4, 4))
            card.setData(Qt.ItemDataRole.AccessibleDescriptionRole, example.summary)
        return cards

    @Slot()
    def _paint_thumbnails(self) -> None:
        if not self.isVisible():
            return
        names = [example.name for example in self._examples]
        side, colours = round(THUMBNAIL_SIDE * self.devicePixelRatioF()), theme.current()

        def paint(job: Job) -> list[QImage | None]:
            images: list[QImage | None] = []
            for name in names:
                job.check()
                images = [*images, picture_of(f"example:{name}", side, colours).image]
                job.report(images)
            return images

        self._runner.start(paint, self._show_thumbnails, on_progress=self._show_thumbnails)
        self.details.refresh()

    def _show_thumbnails(self, images: list[QImage | None]) -> None:
        for index, image in enumerate(images):
            if image is not None:
                icon = QIcon(pixmap := QPixmap.fromImage(image))
                icon.addPixmap(pixmap, QIcon.Mode.Selected)
                self.cards.item(index).setIcon(icon)

    @Slot(str)
    def _filter(self, query: str) -> None:
        """Show the examples that match, and select the first whose name does. "gp-11-2" sets the parameters too."""
        query = query.strip().lower().removeprefix("example:")
        numbers = [_numbers_in(query, example) for example in self._examples]
        shown = []
        for index, example in enumerate(self._examples):
            self.cards.setRowHidden(index, not (numbers[index] or _matches(query, _name(example), example.summary)))
            if not self.cards.isRowHidden(index):
                shown.append(index)
        best = min(shown, key=lambda index: not _matches(query, _name(self._examples[index])), default=-1)
        self.cards.setCurrentRow(best)
        for name, value in numbers[best].items():
            self.details.fields[name].setValue(value)

    @Slot(int)
    def _select(self, index: int) -> None:
        self.details.show_example(self._examples[index] if index >= 0 else None)
        for earlier, later in itertools.pairwise([self.cards, *self.details.fields.values()]):
            self.setTabOrder(earlier, later)

    @Slot(bool)
    def _offer(self, usable: bool) -> None:
        self.open_button.setEnabled(usable)
        self.source.setText(self.details.source)

    @Slot()
    def _choose(self) -> None:
        self.accept()
        self.chosen.emit(self.details.source)


def _name(example: ct.Example) -> str:
    return f"{example.name} {example.title}"


def _matches(query: str, *texts: str) -> bool:
    """Whether every word of the query occurs, whatever its case and accents."""
    return all(word in _plain(" ".join(texts)) for word in _plain(query).split())


def _plain(text: str) -> str:
    return "".join(char for char in unicodedata.normalize("NFKD", text.lower()) if not unicodedata.combining(char))


def _numbers_in(query: str, example: ct.Example) -> dict[str, int]:
    """The parameters, if the query is the name of a member of the family."""
    match = re.fullmatch(re.sub(r"\{(\w+)\}", r"(?P<\1>[0-9]{1,9})", example.pattern), query)
    return {name: int(digits) for name, digits in match.groupdict().items()} if match else {}
