"""The mesh workspace: the stage beside its panels. It only wires them together, and exports what is on show."""

from collections.abc import Callable
from functools import partial
from pathlib import Path, PurePath

import numpy as np
from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QPushButton, QTabWidget, QWidget

import cubictour as ct

from .. import theme
from ..jobs import Job, Runner
from ..numerals import counted
from ..solving.overlay import Mark
from ..widgets.builders import column, heading, plain_label, row, scrolling
from .constraints import Constraints
from .exporting import ExportDialog, ExportKind
from .route import Route
from .stage import Stage
from .strip_panel import StripPanel
from .surface import Surface
from .tour_panel import TourPanel

SIDEBAR_WIDTH = 320
Z_UP_FORMATS = (".stl", ".3mf")
PLAIN_SURFACE = "One closed surface, with nothing to mend."


class MeshWorkspace(QWidget):
    graph_requested = Signal(object)

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.constraints = Constraints(self)
        self.undo_stack = self.constraints.undo_stack
        self.stage = Stage(self.constraints)
        self.strips, self.tours = StripPanel(self.constraints), TourPanel(self.constraints)
        self._surface: Surface | None = None
        self._preparing, self._exporting = Runner(self), Runner(self)
        layout = row(spacing=0)
        layout.addWidget(self.stage, 1)
        layout.addWidget(self._build_sidebar())
        self.setLayout(layout)
        self.setFocusProxy(self.stage)
        self.strips.changed.connect(self._follow_strips)
        self.tours.solver.overlay_changed.connect(self._show)
        self.tours.graph_requested.connect(self.graph_requested)
        self.tabs.currentChanged.connect(self._show)
        self._exporting.busy_changed.connect(self._refresh_export)
        self.clear()

    @property
    def busy(self) -> bool:
        return self._preparing.busy or self._exporting.busy or self.strips.busy or self.tours.solver.busy

    def show_mesh(self, mesh: ct.Mesh, name: str = "") -> None:
        """Show the mesh and strip it. A `name` with an extension also tells which way is up."""
        self.clear()
        self.title.setText(name or mesh.name or "Mesh")
        self.summary.setText(_summary(mesh))
        self.notices.setText("\n".join(f"• {notice}" for notice in mesh.notices) or PLAIN_SURFACE)
        z_up = PurePath(name.lower().removesuffix(".gz")).suffix in Z_UP_FORMATS
        self._preparing.start(lambda job: Surface(mesh), partial(self._set_surface, z_up=z_up))

    def clear(self) -> None:
        self._preparing.abandon()
        self.constraints.reset()
        for label in (self.title, self.summary, self.notices):
            label.clear()
        self.stage.pick(None)
        self.export_note.hide()
        self._set_surface(None, z_up=False)

    def fit(self) -> None:
        self.stage.fit()

    def export(self) -> None:
        """Ask for a file, and write the strips or the tour on show to it."""
        if self._surface and self.export_button.isEnabled():
            dialog = ExportDialog(self._surface.mesh.name or "mesh", self)
            dialog.accepted.connect(lambda: self.export_to(*dialog.choice()))
            dialog.open()
        elif not self._exporting.busy:
            self._note("There is no strip to export yet.", "error")

    def export_to(self, path: Path, kind: ExportKind) -> None:
        make_strips = self._strips_on_show()

        def write(job: Job) -> str:
            assert make_strips is not None
            warnings = ct.write_strips(make_strips(), path, layout=kind.layout, centre_line=kind.centre_line)
            return " ".join([f"Saved {path.name}.", *warnings])

        if make_strips is None:
            self._note("There is no strip to export yet.", "error")
        else:
            self._note(f"Saving {path.name}…")
            self._exporting.start(write, self._note, on_error=self._export_failed)

    def _build_sidebar(self) -> QWidget:
        self.title, self.summary = plain_label(role="title"), plain_label(role="muted")
        self.notices, self.export_note = plain_label(role="muted"), plain_label(role="muted")
        self.notices.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.export_button = QPushButton(theme.icon("export"), "Export…")
        self.export_button.setToolTip("Save the strips as OBJ, PLY, GLB, an index buffer or a centre line")
        self.export_button.clicked.connect(self.export)
        self.tabs = QTabWidget(documentMode=True)
        self.tabs.setAccessibleName("What to do with the mesh")
        found = column(heading("What loading found"), self.notices, spacing=4)
        for name, parts in (("Strips", (self.strips, found, None)), ("Tours", (self.tours,))):
            page = QWidget()
            page.setLayout(column(*parts, spacing=16, margin=12))
            self.tabs.addTab(scrolling(page), name)
        self.tabs.tabBar().setExpanding(True)
        sidebar = QWidget()
        sidebar.setProperty("role", "sidebar")
        sidebar.setFixedWidth(SIDEBAR_WIDTH)
        top, bottom = (
            column(self.title, self.summary, spacing=2, margin=12),
            column(self.export_note, self.export_button, margin=12),
        )
        sidebar.setLayout(column(top, self.tabs, bottom, spacing=0))
        return sidebar

    def _set_surface(self, surface: Surface | None, *, z_up: bool) -> None:
        self._surface = None  # so that no answer about the last mesh is drawn on this one
        self.tours.set_mesh(surface.mesh if surface else None)
        self._surface = surface
        self.strips.set_surface(surface)
        self._show()
        self.stage.reset_camera(z_up=z_up)

    @property
    def _touring(self) -> bool:
        return self.tabs.currentIndex() == 1

    def _follow_strips(self) -> None:
        if not self._touring:
            self._show()

    def _show(self) -> None:
        surface, solver, stripped = self._surface, self.tours.solver, self.strips.stripped
        if surface and self._touring:
            walked = solver.overlay.edges.get(Mark.TOUR)
            route = Route.of_cycle(surface, solver.cycle) if solver.cycle and walked is not None else None
            self.stage.show_route(surface, route, solver.overlay)
            if walked is not None:
                self.stage.playback.slider.setValue(len(walked) + 1)
        elif surface and stripped:
            self.stage.show_route(stripped.surface, stripped.route)
        else:
            self.stage.show_route(surface, None)
        self._refresh_export()

    def _strips_on_show(self) -> Callable[[], ct.StripResult] | None:
        """A tour becomes a strip by forcing all its edges."""
        cycle, stripped = self.tours.solver.cycle, self.strips.stripped
        if not self._touring:
            return (lambda: stripped.result) if stripped else None
        if not (self._surface and cycle):
            return None
        order = np.array(cycle.vertices)
        return partial(ct.stripify, self._surface.mesh, forced=np.column_stack([order, np.roll(order, -1)]).tolist())

    def _refresh_export(self) -> None:
        self.export_button.setText("Export the tour as a strip…" if self._touring else "Export…")
        self.export_button.setEnabled(self._strips_on_show() is not None and not self._exporting.busy)

    def _export_failed(self, error: Exception) -> None:
        self._note(str(error), "error")
        if not isinstance(error, ct.CubicTourError):
            raise error

    def _note(self, text: str, role: str = "muted") -> None:
        self.export_note.setText(text)
        self.export_note.setProperty("role", role)
        self.export_note.style().polish(self.export_note)
        self.export_note.show()


def _summary(mesh: ct.Mesh) -> str:
    kept = {"UVs": mesh.uvs, "normals": mesh.normals, "colours": mesh.colours}
    extras = [name for name, table in kept.items() if table is not None]
    extras += [counted(len(mesh.materials), "material")] if mesh.materials else []
    sizes = f"{counted(mesh.triangle_count, 'triangle')}, {counted(mesh.vertex_count, 'vertex', 'vertices')}"
    return f"{sizes}\nWith {', '.join(extras)}" if extras else sizes
