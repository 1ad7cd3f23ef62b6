"""The table that sets the strips' figures beside those of the model's own file."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QWidget

import cubictour as ct

from ..numerals import number
from ..widgets.builders import heading, plain_label

ROWS = {
    "triangles": "Triangles",
    "vertices": "Vertices",
    "indices": "Indices",
    "indices_per_triangle": "Indices per triangle",
    "cache_misses_per_triangle": "Misses per triangle",
}
COLUMNS = {"Before": "In the model's own file", "After": "As strips, counting each restart as an index"}


class FigureTable(QWidget):
    """`cells` has the labels for before and after, by the name of the figure in a report."""

    def __init__(self) -> None:
        super().__init__()
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setVerticalSpacing(4)
        grid.setHorizontalSpacing(14)
        grid.setColumnStretch(0, 1)
        self.cells = {key: [plain_label(wrap=False) for _ in COLUMNS] for key in ROWS}
        self._captions = {key: plain_label(text, "muted", wrap=False) for key, text in ROWS.items()}
        for place, caption in enumerate(self._captions.values(), 1):
            grid.addWidget(caption, place, 0)
        for side, (text, tip) in enumerate(COLUMNS.items()):
            for place, label in enumerate([heading(text), *(cells[side] for cells in self.cells.values())]):
                label.setToolTip(tip)
                grid.addWidget(label, place, side + 1, Qt.AlignmentFlag.AlignRight)

    def show_report(self, report: ct.StripReport | None) -> None:
        for key, cells in self.cells.items():
            figures = [getattr(side, key) for side in (report.before, report.after)] if report else [None, None]
            for label, figure in zip(cells, figures, strict=True):
                label.setText("–" if figure is None else f"{figure:.3f}" if "_per_" in key else number(figure))
        tip = f"Misses in a first-in, first-out cache of {number(report.cache)} vertices" if report else ""
        self._captions["cache_misses_per_triangle"].setToolTip(tip)
