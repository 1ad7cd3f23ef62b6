"""The commands that change how a graph is shown. Their switches are remembered for the next tab."""

from functools import partial

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction, QKeySequence

from ..widgets.builders import make_action, remembered
from .canvas.surface import Surface

Key = QKeySequence.StandardKey
ZOOM_STEP = 1.3


class ViewCommands(QObject):
    def __init__(self, canvas: Surface) -> None:
        super().__init__(canvas)
        self._canvas = canvas
        self.fit = make_action(self, "&Fit to window", canvas.fit, "Ctrl+0", icon="fit")
        self.zooming = [
            make_action(self, "Zoom &in", partial(canvas.zoom, ZOOM_STEP), Key.ZoomIn, "Ctrl+=", icon="zoom-in"),
            make_action(self, "Zoom &out", partial(canvas.zoom, 1 / ZOOM_STEP), Key.ZoomOut, icon="zoom-out"),
            self.fit,
        ]
        self.to_canvas = make_action(self, "Canvas", canvas.setFocus, "Alt+0")
        self.grid = self._switch("grid", "Snap to &grid", False, "G", icon="grid")
        self.showing = [self._switch("labels", "Show &labels", True), self._switch("weights", "Show &weights", True)]

    def _switch(self, field: str, text: str, checked: bool, *keys: str, icon: str = "") -> QAction:
        action = make_action(self, text, None, *keys, icon=icon, checked=checked)
        return remembered(action, f"view/{field}", lambda on: self._canvas.restyle(**{field: on}))
