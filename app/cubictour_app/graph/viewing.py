"""The commands that change how the graph is shown and laid out. Their switches are remembered."""

from collections.abc import Callable
from functools import partial

import numpy as np
from PySide6.QtCore import QObject, QSettings
from PySide6.QtGui import QAction, QActionGroup, QKeySequence

from .. import layout, theme
from ..layout.units import Points
from ..widgets.builders import make_action
from ..widgets.feedback import Chore, Feedback
from ..window.pages import Pages
from . import edits

Key = QKeySequence.StandardKey
ZOOM_STEP = 1.3
THEMES = {"system": "Follow the &system", "light": "&Light", "dark": "&Dark"}


def remembered(action: QAction, key: str, apply: Callable[[bool], object]) -> QAction:
    """Restore a toggle from the settings, keep it there, and `apply` it now and at each change."""
    action.setChecked(bool(QSettings().value(key, action.isChecked(), bool)))
    action.toggled.connect(lambda checked: QSettings().setValue(key, checked))
    action.toggled.connect(apply)
    apply(action.isChecked())
    return action


class ViewCommands(QObject):
    def __init__(self, pages: Pages, feedback: Feedback) -> None:
        super().__init__(pages)
        self._pages, self._document = pages, pages.document
        self._canvas, self._solver = pages.graph.canvas, pages.graph.solver
        self.arranger = Chore(feedback)
        self._make_views()
        self._make_switches()
        self._make_layouts()
        self._document.changed.connect(self._abandon_layout)
        for signal in (self._document.changed, self._solver.cycle_changed, pages.switched):
            signal.connect(self._refresh)
        self._refresh()

    def _make_views(self) -> None:
        zoom, pages = self._canvas.zoom, self._pages
        self.zoom_in = make_action(self, "Zoom &in", partial(zoom, ZOOM_STEP), Key.ZoomIn, "Ctrl+=", icon="zoom-in")
        self.zoom_out = make_action(self, "Zoom &out", partial(zoom, 1 / ZOOM_STEP), Key.ZoomOut, icon="zoom-out")
        self.fit = make_action(self, "&Fit to window", self._fit, "Ctrl+0", icon="fit")
        self.switch = make_action(self, "Show mesh", self._switch_page, "Ctrl+M", icon="mesh")
        self.tabs = [
            make_action(self, f"{name} panel", partial(self._focus_tab, tab), f"Alt+{tab + 1}")
            for tab, name in enumerate(("Solve", "Inspect", "Steps"))
        ]
        self.to_canvas = make_action(self, "Canvas", pages.graph.canvas.setFocus, "Alt+0")
        self.themes = QActionGroup(self)
        for mode, text in THEMES.items():
            self.themes.addAction(make_action(self, text, partial(_choose_theme, mode), checked=mode == theme.mode()))

    def _make_switches(self) -> None:
        def switch(field: str, text: str, checked: bool, *keys: str, icon: str = "") -> QAction:
            action = make_action(self, text, None, *keys, icon=icon, checked=checked)
            return remembered(action, f"view/{field}", lambda on: self._canvas.restyle(**{field: on}))

        self.grid = switch("grid", "Snap to &grid", False, "G", icon="grid")
        self.labels = switch("labels", "Show &labels", True)
        self.weights = switch("weights", "Show &weights", True)
        live_box = self._solver.options.live_box
        live = make_action(self, "Solve again after each &edit", None, "Ctrl+L", icon="live", checked=True)
        self.live = remembered(live, "solve/live", live_box.setChecked)
        live_box.toggled.connect(self.live.setChecked)

    def _make_layouts(self) -> None:
        self.stress = make_action(
            self,
            "&Tidy",
            lambda: self._arrange(layout.stress_layout),
            "Ctrl+T",
            icon="layout",
            tip="Stress layout: drawn distances follow distances in the graph",
        )
        self.tutte = make_action(
            self,
            "&Planar",
            lambda: self._arrange(layout.tutte_layout),
            "Ctrl+Shift+T",
            icon="planar",
            tip="Tutte's embedding: no crossings, if the graph is planar",
        )
        self.circle = make_action(
            self,
            "&Circle",
            self._encircle,
            "Ctrl+R",
            icon="circle",
            tip="The tour as a circle, with the rest as chords",
        )

    def _refresh(self) -> None:
        for action in (self.stress, self.tutte):
            action.setEnabled(self._document.drawing.vertex_count > 1)
        self.circle.setEnabled(self._solver.cycle is not None)
        on_mesh = self._pages.shown_mesh is not None
        self.switch.setVisible(self._pages.mesh is not None)
        self.switch.setText("Show graph" if on_mesh else "Show mesh")
        self.switch.setToolTip("Switch between the graph and the mesh (Ctrl+M)")
        self.switch.setIcon(theme.icon("dual" if on_mesh else "mesh"))

    def _fit(self) -> None:
        (self._pages.shown_mesh or self._canvas).fit()

    def _switch_page(self) -> None:
        if self._pages.shown_mesh:
            self._pages.show_graph()
        else:
            self._pages.show_mesh()

    def _focus_tab(self, tab: int) -> None:
        self._pages.graph.show_tab(tab)
        self._pages.graph.sidebar.setFocus()

    def _arrange(self, method: Callable[..., Points]) -> None:
        graph = self._document.graph
        self.arranger.start("Laying out", lambda job: method(graph, cancel=job.cancel), self._place)

    def _encircle(self) -> None:
        if cycle := self._solver.cycle:
            self._place(layout.circle_layout(self._document.graph, cycle))

    def _place(self, positions: Points) -> None:
        edits.move(self._document, np.arange(len(positions)), positions, "Layout")
        self._canvas.fit()

    def _abandon_layout(self) -> None:
        self.arranger.runner.abandon()


def _choose_theme(mode: str) -> None:
    theme.set_mode(mode)
    QSettings().setValue("view/theme", mode)
