"""The costs of all tours as bars, with the tour on show marked."""

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

import cubictour as ct

from .. import theme
from ..numerals import brief, counted, short
from .wording import TOURS, Terms

POINTER, BARS = 8, 40  # heights in pixels


class CostHistogram(QWidget):
    """`marked` is the number of the bar that holds the current cost. It has a pointer as well as a colour."""

    def __init__(self) -> None:
        super().__init__()
        self.histogram, self._terms = ct.Histogram(), TOURS
        self.marked: int | None = None
        self._caption = ""
        self.setAccessibleName("Histogram of costs")
        self.setMouseTracking(True)
        self.setFixedHeight(POINTER + BARS + self.fontMetrics().height() + 3)

    def show_costs(self, histogram: ct.Histogram, cost: int | float | None, terms: Terms) -> None:
        self.histogram, self._terms = histogram, terms
        self.marked = None if cost is None else histogram.bar_of(cost)
        self._caption = "Costs" if cost is None else f"This {terms.tour} costs {short(cost)}"
        self.setAccessibleDescription(f"Costs run from {histogram.lowest} to {histogram.highest}. {self._caption}")
        self.update()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        counts, bounds = self.histogram.counts, self.histogram.bounds
        bar = min(max(int(event.position().x() * len(counts) / self.width()), 0), len(counts) - 1)
        many = "About " * (not self.histogram.exact) + counted(counts[bar], self._terms.noun)
        self.setToolTip(f"{many} costing at least {brief(bounds[bar])} and less than {brief(bounds[bar + 1])}")

    def paintEvent(self, event: QPaintEvent) -> None:
        colours, counts, floor = theme.current(), self.histogram.counts, POINTER + BARS
        step, tallest = self.width() / len(counts), max(counts)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.fillRect(0, floor, self.width(), 1, colours.border)
            for bar, count in enumerate(counts):
                height = max(2, round(count / tallest * BARS)) if count else 0
                left, right, top = round(bar * step), round((bar + 1) * step) - 1, floor - height
                painter.setBrush(colours.tour if bar == self.marked else theme.mix(colours.window, colours.edge, 0.6))
                painter.drawRect(QRectF(left, top, right - left, height))
                if bar == self.marked:
                    tip = QPointF((left + right) / 2, top - 2)
                    painter.drawPolygon([tip, tip + QPointF(-4, 2 - POINTER), tip + QPointF(4, 2 - POINTER)])
            self._paint_scale(painter, QRectF(0, floor + 3, self.width(), self.height() - floor - 3))

    def _paint_scale(self, painter: QPainter, line: QRectF) -> None:
        painter.setPen(theme.current().muted)
        painter.drawText(line, Qt.AlignmentFlag.AlignLeft, short(self.histogram.lowest or 0))
        painter.drawText(line, Qt.AlignmentFlag.AlignRight, short(self.histogram.highest or 0))
        painter.setPen(theme.current().text)
        painter.drawText(line, Qt.AlignmentFlag.AlignHCenter, self._caption)
