"""Steps in a graph's tab. While it is active, the canvas sits in its view, beside the reduced graph."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtCore import QEvent, QObject
from PySide6.QtWidgets import QStackedWidget

from ..figures import Page
from ..layout.parts import Cancel
from ..numerals import number
from ..steps.panel import StepperPanel
from ..steps.scenes import Story
from ..steps.view import StepsView
from .canvas.view import Canvas
from .document import Selection

MOST_PAGES = 1000
NOT_COVERED = (
    "Steps does not cover {}: the paper’s search is for cycles in an undirected graph, which is another question. "
    "The Solve panel answers this one."
)


class Stepping(QObject):
    def __init__(self, canvas: Canvas, stage: QStackedWidget) -> None:
        super().__init__(stage)
        self._canvas, self._document, self._stage = canvas, canvas.document, stage
        self._active = False
        self.panel, self.view = StepperPanel(), StepsView()
        stage.addWidget(self.view)
        self.panel.moved.connect(self._show)
        self.view.tree.chosen.connect(self.panel.slider.setValue)
        self.view.reduced.pointed.connect(self._point_in_graph)
        self.view.reduced.wheeled.connect(canvas.wheelEvent)
        canvas.hover_changed.connect(self._point_in_reduced)
        canvas.installEventFilter(self)
        for signal in (self._document.replaced, self._document.changed):
            signal.connect(self._follow)

    def set_active(self, active: bool) -> None:
        self._active = active
        self._follow()

    def show_proof(self) -> None:
        """Open the whole tree of the search for a tour, whose dead ends prove that there is none."""
        self.panel.show_proof()
        self.view.tree.setFocus()

    def figures(self) -> tuple[Page, dict[str, Callable[[Cancel], Sequence[Page]]]] | None:
        """The step on the screen, if there is one, and the series that can be exported with it."""
        if not (self.panel.story and self.panel.moment):
            return None
        tree = self.panel.story.tree
        story, count = Story(self._canvas.scene, tree), min(len(tree.steps), MOST_PAGES)
        whole = tree.complete and count == len(tree.steps)
        name = "All steps of the search" if whole else f"The first {number(count)} steps of the search"
        tree_page = story.tree_page(self.view.tree.spots)
        return story.page(self.panel.moment.index), {
            name: partial(story.pages, most=count),
            "The search tree": lambda _: [tree_page],
        }

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """The canvas has no signal for its camera or its switches, but it is painted whenever they change."""
        if event.type() == QEvent.Type.Paint and (story := self.panel.story):
            self.view.reduced.follow(self._canvas.camera, crowded="split" in story.tree.kinds)
            if (story.scene.labels, story.scene.weights) != (self._canvas.scene.labels, self._canvas.scene.weights):
                self._follow()
        return False

    def _follow(self) -> None:
        drawing = self._document.drawing
        uncovered = " or ".join(["arcs"] * drawing.directed + ["paths"] * drawing.path)
        self._dock(self._active and not uncovered)
        if not self._active:
            self.panel.refuse("")
        elif uncovered:
            self.panel.refuse(NOT_COVERED.format(uncovered))
        elif not drawing.edge_count:
            self.panel.refuse("Draw a graph or open one from the gallery, then step through the search here.")
        else:
            self.panel.set_graph(self._document.graph, self._canvas.scene)

    def _dock(self, docked: bool) -> None:
        canvas, stage = self._canvas, self._stage
        if docked == self.view.isAncestorOf(canvas):
            return
        whole, focused = canvas.shows(self._document.drawing.positions), canvas.hasFocus()
        if docked:
            stage.removeWidget(canvas)
            self.view.hold(canvas)
        else:
            stage.addWidget(canvas)
        stage.setCurrentWidget(self.view if docked else canvas)
        if whole:
            canvas.fit()
        if focused:
            canvas.setFocus()

    def _show(self, onward: bool) -> None:
        story, moment, view = self.panel.story, self.panel.moment, self.view
        if self._active:
            self._canvas.set_overlay(moment.overlay if moment else None)
        view.tree.show_step(story, moment.index if moment else 0)
        if story:
            view.show_reduced(story.shows_reduced)
        if story and moment and story.shows_reduced:
            view.reduced.show_pane(moment.pane, moment.motion() if onward else None)
            view.title.setText(moment.pane.scene.title)
        else:
            view.reduced.show_pane(None)

    def _point_in_graph(self, vertex: int | None, edge: int | None) -> None:
        self._canvas.set_hover(Selection.of(*self.view.reduced.meaning(vertex, edge)))

    def _point_in_reduced(self) -> None:
        """A vertex inside a forced path is part of the edge that stands for the path."""
        hover, moment = self._canvas.hover, self.panel.moment
        if moment:
            edges = set(hover.edges.tolist())
            if inside := moment.step.contracted.intersection(hover.vertices.tolist()):
                edges |= moment.step.forced.intersection(self._document.drawing.edges_at(list(inside)).tolist())
            self.view.reduced.mark(set(hover.vertices.tolist()), edges)
