"""The Steps panel in a graph's tab. While it is active, the canvas and the stage are its own."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QStackedWidget

from ..figures import Page
from ..layout.parts import Cancel
from ..scene import Overlay
from ..steps.panel import StepperPanel
from ..steps.scenes import step_pages
from .canvas.view import Canvas


class Stepping(QObject):
    def __init__(self, canvas: Canvas, stage: QStackedWidget) -> None:
        super().__init__(stage)
        self._canvas, self._document = canvas, canvas.document
        self._active = False
        self.panel = StepperPanel()
        self.panel.overlay_changed.connect(self._show)
        for signal in (self._document.replaced, self._document.problem_changed, self._document.renamed):
            signal.connect(self._retrace)

    def set_active(self, active: bool) -> None:
        self._active = active
        self._retrace()

    def show_proof(self) -> None:
        """Open the search for a tour, whose dead ends prove that there is none."""
        self.panel.task.setCurrentIndex(0)

    def figures(self) -> tuple[Page, dict[str, Callable[[Cancel], Sequence[Page]]]] | None:
        """The step on the screen, if there is one, and the series that can be exported with it."""
        scene, steps = self._canvas.scene, self.panel.steps
        if not (self._active and steps):
            return None
        return Page([scene], self.panel.text.text()), {"All steps of the search": lambda _: step_pages(scene, steps)}

    def _retrace(self) -> None:
        self._show(None)
        self.panel.set_graph(self._document.graph if self._active else None)

    def _show(self, overlay: Overlay | None) -> None:
        if self._active:
            self._canvas.set_overlay(overlay)
