"""The manual's pages in a window of their own, with no need for a network or a browser."""

import re
from itertools import product
from pathlib import Path

from PySide6.QtCore import QSize, Qt, QUrl
from PySide6.QtGui import QDesktopServices, QImage, QKeySequence, QResizeEvent, QTextCursor, QTextDocument, QTextTable
from PySide6.QtWidgets import QDialog, QLineEdit, QListWidget, QTextBrowser, QWidget

import cubictour as ct

from ..widgets.builders import column, make_action, row, tool_button

FIRST_PAGES = ("guide", "steps", "meshes", "census", "gallery", "formats", "documents", "cli", "library")
MARGIN = 20


def manual_folder() -> Path:
    """Inside the package once installed or bundled, and `docs` in a checkout."""
    package = Path(__file__).parents[1]
    for folder in (package / "manual", package.parents[1] / "docs"):
        if (folder / "guide.md").is_file():
            return folder
    raise ct.InputError(f"The manual is missing from this installation: there is no {package / 'manual'}.")


class Manual(QDialog):
    def __init__(self, parent: QWidget) -> None:
        folder = manual_folder()
        super().__init__(parent)
        places = {name: place for place, name in enumerate(FIRST_PAGES)}
        self._pages = sorted(folder.glob("*.md"), key=lambda page: (places.get(page.stem, len(places)), page.stem))
        self._left: list[tuple[Path, int]] = []
        self.contents, self.page, self.search = QListWidget(), _Page(), QLineEdit(placeholderText="Find in this page")
        self.contents.addItems([page.read_text("utf-8").partition("\n")[0].lstrip("# ") for page in self._pages])
        self.contents.setAccessibleName("Contents")
        self.contents.setProperty("role", "lines")
        self.contents.setWordWrap(True)
        self.contents.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.search.setAccessibleName("Find in this page")
        self.back = make_action(self, "Back", self._go_back, QKeySequence.StandardKey.Back, icon="previous")
        self.addAction(make_action(self, "Find", self.search.setFocus, QKeySequence.StandardKey.Find))
        side = QWidget()
        side.setLayout(column(row(tool_button(self.back), self.search), self.contents))
        side.setFixedWidth(210)
        self.setLayout(row(side, self.page, spacing=10, margin=10))
        self.setWindowTitle("Manual")
        self.resize(QSize(1000, 720).boundedTo(self.screen().availableSize() * 0.92))
        self.contents.currentRowChanged.connect(lambda place: self._go_to(self._pages[place]))
        self.page.anchorClicked.connect(self._follow)
        self.search.returnPressed.connect(self._find)
        self.contents.setCurrentRow(0)
        self.page.setFocus()

    def _follow(self, link: QUrl) -> None:
        if link.scheme() in ("http", "https"):
            QDesktopServices.openUrl(link)
        elif self.page.file and (file := self.page.file.parent / (link.path() or self.page.file.name)) in self._pages:
            self._go_to(file)
            self.page.scroll_to_heading(link.fragment())

    def _go_to(self, file: Path) -> None:
        if file != self.page.file:
            if self.page.file:
                self._left.append((self.page.file, self.page.verticalScrollBar().value()))
            self._show(file)

    def _go_back(self) -> None:
        file, height = self._left.pop()
        self._show(file)
        self.page.verticalScrollBar().setValue(height)

    def _show(self, file: Path) -> None:
        self.page.show_file(file)
        self.contents.setCurrentRow(self._pages.index(file))
        self.back.setEnabled(bool(self._left))

    def _find(self) -> None:
        if not self.page.find(self.search.text()):
            self.page.moveCursor(QTextCursor.MoveOperation.Start)
            self.page.find(self.search.text())


class _Page(QTextBrowser):
    """Markdown, with room around headings and cells, and pictures no wider than the page."""

    def __init__(self) -> None:
        super().__init__(openLinks=False)
        self.file: Path | None = None
        self._pictures: list[tuple[int, QImage]] = []
        self.setAccessibleName("Page of the manual")
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)

    def show_file(self, file: Path) -> None:
        self.file, self._pictures = file, []
        document = self.document()
        self.setMarkdown(file.read_text("utf-8"))
        document.setDocumentMargin(MARGIN)
        (whole := QTextCursor(document)).beginEditBlock()
        block = document.begin()
        while block.isValid():
            form = block.blockFormat()
            if form.headingLevel() > 1:
                form.setTopMargin(18)
            form.setNonBreakableLines(False)
            QTextCursor(block).setBlockFormat(form)
            for run in block.textFormats():
                if run.format.isImageFormat():
                    image = QImage(str(file.parent / run.format.toImageFormat().name()))
                    if not image.isNull():
                        self._pictures.append((block.position() + run.start, image))
            block = block.next()
        for table in document.rootFrame().childFrames():
            if isinstance(table, QTextTable):
                self._rule(table)
        whole.endEditBlock()
        self._fit_pictures()
        self.moveCursor(QTextCursor.MoveOperation.Start)

    def _rule(self, table: QTextTable) -> None:
        grid = table.format()
        grid.setCellPadding(5)
        grid.setBorder(0)
        grid.setBorderCollapse(True)
        table.setFormat(grid)
        for place in product(range(table.rows()), range(table.columns())):
            form = table.cellAt(*place).format().toTableCellFormat()
            form.setBottomBorder(1)
            form.setBottomBorderStyle(grid.BorderStyle.BorderStyle_Solid)
            form.setBottomBorderBrush(self.palette().mid())
            table.cellAt(*place).setFormat(form)

    def scroll_to_heading(self, anchor: str) -> None:
        block = self.document().begin()
        while block.isValid():
            if (
                block.blockFormat().headingLevel()
                and re.sub(r"[^\w -]", "", block.text().lower()).replace(" ", "-") == anchor
            ):
                top = self.document().documentLayout().blockBoundingRect(block).top()
                self.verticalScrollBar().setValue(round(top))
                return
            block = block.next()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_pictures()

    def _fit_pictures(self) -> None:
        """Qt would scale them coarsely."""
        document = self.document()
        for position, image in self._pictures:
            width = max(min(image.width(), self.viewport().width() - 2 * MARGIN - 4), 1)
            cursor = QTextCursor(document)
            cursor.setPosition(position)
            cursor.setPosition(position + 1, QTextCursor.MoveMode.KeepAnchor)
            form = cursor.charFormat().toImageFormat()
            pixels = round(width * self.devicePixelRatioF())
            smooth = image.scaledToWidth(pixels, Qt.TransformationMode.SmoothTransformation)
            document.addResource(QTextDocument.ResourceType.ImageResource, QUrl(form.name()), smooth)
            form.setWidth(width)
            cursor.setCharFormat(form)
        document.markContentsDirty(0, document.characterCount())
        document.documentLayout().documentSize()  # finishes the layout, which edits in mid-course leave with gaps
