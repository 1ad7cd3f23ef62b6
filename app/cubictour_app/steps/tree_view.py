"""The search tree in a widget. A click goes to a branch or to how it ends, and the boxes at its forks fold it."""

from collections.abc import Callable, Iterator
from functools import partial

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QPen, QPolygonF, QResizeEvent
from PySide6.QtWidgets import QAbstractScrollArea, QFrame, QWidget

from .. import theme
from ..painting.view import current_palette
from ..scene.layers import CROSS, MINUS, PLUS, TICK, Sign
from .outline import Spot, arrange, ending
from .scenes import Story
from .tree import DEAD_ENDS, TOURS, Node

ROW, RADIUS, MARGIN = 25, 6.5, 22
FORK = 19  # from a node to the box where its branches part
WIDEST_NAME, WIDEST_COLUMN, ENDING = 150, 190, 160

Key = Qt.Key


class TreeView(QAbstractScrollArea):
    """`chosen` gives the step that the user wants to see."""

    chosen = Signal(int)

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.spots: dict[Node, Spot] = {}
        self._story: Story | None = None
        self._index, self._rows, self._column = 0, 0.0, 100.0
        self._least_column, self._depth = 100, 0
        self._opened: dict[Node, bool] = {}
        self._names: dict[Node, str] = {}
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setMinimumHeight(3 * ROW)
        self.setAccessibleName("Search tree")
        self.setAccessibleDescription("Left and Right take a step, Up and Down go to a branch, and Space folds it.")
        self.viewport().setMouseTracking(True)
        for bar in (self.horizontalScrollBar(), self.verticalScrollBar()):
            bar.setSingleStep(ROW)
        theme.notifier().changed.connect(self.viewport().update)

    def show_step(self, story: Story | None, index: int = 0) -> None:
        if not (story and self._story and story.tree is self._story.tree):
            self._opened.clear()
            self._name_branches(story)
        self._story, self._index = story, index
        self._arrange()
        self._reveal()

    def centre(self, node: Node) -> QPointF:
        column, row, _ = self.spots[node]
        spare = max(self.viewport().height() - self._height, 0) / 2
        return QPointF(
            MARGIN + column * self._column - self.horizontalScrollBar().value(),
            spare + MARGIN + row * ROW - self.verticalScrollBar().value(),
        )

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self.viewport()) as painter:
            painter.fillRect(event.rect(), QColor(current_palette().canvas))
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            if story := self._story:
                path = set(story.tree.node_at(self._index).path())
                reach = self._column + ENDING
                near = [node for node in self.spots if -reach < self.centre(node).x() < self.width() + reach]
                for node in sorted(near, key=path.__contains__):
                    self._paint_branch(painter, story, node, node in path)
                for node in near:
                    self._paint_node(painter, story, node)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._arrange()
        self._reveal()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        hand = any(box.contains(event.position()) for box, _ in self._targets())
        self.viewport().setCursor(Qt.CursorShape.PointingHandCursor if hand else Qt.CursorShape.ArrowCursor)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if act := next((act for box, act in self._targets() if box.contains(event.position())), None):
            act()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if not self._story:
            return
        tree, index = self._story.tree, self._index
        node, last = tree.node_at(index), len(tree.steps) - 1
        starts = [other.first for other in tree.nodes]
        goals = {
            Key.Key_Left: max(index - 1, 0),
            Key.Key_Right: min(index + 1, last),
            Key.Key_Up: max((start for start in starts if start < index), default=0),
            Key.Key_Down: min((start for start in starts if start > index), default=last),
            Key.Key_PageDown: tree.over(index),
            Key.Key_Home: 0,
            Key.Key_End: last,
        }
        if event.key() == Key.Key_Space and node.children:
            self._fold(node)
        elif (goal := goals.get(Key(event.key()))) is not None:
            self.chosen.emit(goal)
        else:
            event.ignore()

    @property
    def _height(self) -> float:
        return self._rows * ROW + 1.6 * MARGIN

    def _name_branches(self, story: Story | None) -> None:
        self._names.clear()
        if story:
            metrics, body = self.fontMetrics(), story.scene.body
            for node in story.tree.nodes[1:]:
                name = " ".join(story.tree.branch_name(node, body).split())
                self._names[node] = metrics.elidedText(name, Qt.TextElideMode.ElideMiddle, WIDEST_NAME)
            least = max(map(metrics.horizontalAdvance, self._names.values()), default=0) + FORK + 26
            self._least_column, self._depth = least, max(step.depth for step in story.tree.steps)

    def _arrange(self) -> None:
        self.spots = arrange(self._story.tree, self._index, self._opened) if self._story else {}
        self._rows = max((spot.row for spot in self.spots.values()), default=0)
        fitting = (self.viewport().width() - MARGIN - ENDING) / max(self._depth, 1)
        self._column = max(self._least_column, min(fitting, WIDEST_COLUMN))
        width = max((spot.column for spot in self.spots.values()), default=0) * self._column + MARGIN + ENDING
        view = self.viewport()
        for bar, whole, seen in (
            (self.horizontalScrollBar(), width, view.width()),
            (self.verticalScrollBar(), self._height, view.height()),
        ):
            bar.setRange(0, max(round(whole) - seen, 0))
            bar.setPageStep(seen)
        view.update()

    def _reveal(self) -> None:
        if self._story:
            at, view = self.centre(self._story.tree.node_at(self._index)), self.viewport()
            for bar, place, size, room in (
                (self.horizontalScrollBar(), at.x(), view.width(), ENDING + self._column / 2),
                (self.verticalScrollBar(), at.y(), view.height(), 1.5 * ROW),
            ):
                room = min(room, size / 2)
                bar.setValue(bar.value() + round(place - min(max(place, room), size - room)))

    def _fold(self, node: Node) -> None:
        assert self._story
        self._opened[node] = opening = self.spots[node].folded
        if not opening and node.last < self._index < node.stop:
            self.chosen.emit(node.last)
        self._arrange()

    def _targets(self) -> Iterator[tuple[QRectF, Callable[[], object]]]:
        for node, spot in self.spots.items():
            at = self.centre(node)
            box = partial(_box, at.y())
            if node.children:
                yield box(at.x() + FORK - 8, ENDING / 2 if spot.folded else 16), partial(self._fold, node)
            yield box(at.x() - 10, 20 if node.children else ENDING), partial(self.chosen.emit, node.last)
            if node.parent:
                name = box(at.x() - self._column + FORK + 8, self._column - FORK - 18)
                yield name.translated(0, -ROW / 4), partial(self.chosen.emit, node.first)

    def _ink(self, colour: str, step: int) -> QColor:
        """What the search has not reached yet is faint."""
        return QColor(colour if step <= self._index else current_palette().faded(colour, 0.6))

    def _paint_branch(self, painter: QPainter, story: Story, node: Node, on_path: bool) -> None:
        if node.parent is None:
            return
        palette, start, stop = current_palette(), self.centre(node.parent), self.centre(node)
        fork = start.x() + FORK
        pen = QPen(self._ink(palette.guessed if on_path else palette.edge, node.first), 2.6 if on_path else 1.3)
        painter.setPen(pen)
        painter.drawPolyline(QPolygonF([start, QPointF(fork, start.y()), QPointF(fork, stop.y())]))
        if story.tree.steps[node.first].kind == "without-edge":
            pen.setDashPattern([3, 2.5])
        painter.setPen(pen)
        painter.drawLine(QPointF(fork, stop.y()), stop)
        painter.setPen(self._ink(palette.label, node.first))
        painter.drawText(QPointF(fork + 9, stop.y() - 5), self._names[node])

    def _paint_node(self, painter: QPainter, story: Story, node: Node) -> None:
        palette, at, tree = current_palette(), self.centre(node), story.tree
        kind, paper = tree.steps[node.last].kind, QColor(palette.canvas)
        if node is tree.node_at(self._index):
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(QColor(palette.faded(palette.selection, 0.6)))
            painter.drawEllipse(at, 1.8 * RADIUS, 1.8 * RADIUS)
        outline = self._ink(palette.vertex_outline, node.first)
        if kind in (*TOURS, *DEAD_ENDS):
            fill = self._ink(palette.tour if kind in TOURS else palette.obstacle, node.last)
            painter.setPen(fill)
            painter.setBrush(fill)
            painter.drawEllipse(at, RADIUS + 0.5, RADIUS + 0.5)
            _paint_sign(painter, TICK if kind in TOURS else CROSS, at, paper)
        else:
            painter.setPen(QPen(outline, 1.4))
            painter.setBrush(paper)
            painter.drawEllipse(at, RADIUS - 1, RADIUS - 1)
        words, shift = ending(tree, node, self.spots[node], story.scene.body.weighted), 15
        if node.children:
            fork, folded = at + QPointF(FORK, 0), self.spots[node].folded
            painter.setPen(self._ink(palette.edge, node.first))
            painter.drawRoundedRect(QRectF(fork.x() - 5, fork.y() - 5, 10, 10), 2, 2)
            _paint_sign(painter, PLUS if folded else MINUS, fork, outline)
            shift = FORK + 11
        painter.setPen(self._ink(palette.label, node.last))
        painter.drawText(at + QPointF(shift, self.fontMetrics().capHeight() / 2), words)


def _box(y: float, left: float, width: float) -> QRectF:
    return QRectF(left, y - ROW / 2, width, ROW)


def _paint_sign(painter: QPainter, sign: Sign, at: QPointF, ink: QColor) -> None:
    painter.setPen(QPen(ink, 1.5))
    for line in sign:
        painter.drawLine(QLineF(*(RADIUS * value for value in line)).translated(at))
