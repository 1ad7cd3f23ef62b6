"""The tab of a mesh: the stage beside its panels. It only wires them together, and exports what is on show."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QPushButton, QTabWidget, QWidget

import cubictour as ct

from .. import theme
from ..documents.editor import Editor, Maker
from ..jobs import Job, Runner
from ..numerals import counted
from ..scene import Mark
from ..widgets.builders import Sections, column, heading, make_action, plain_label, scrolling, worded
from ..widgets.feedback import Chore
from ..widgets.split import Split
from .document import MeshDocument, read_model
from .exporting import ExportDialog, ExportKind
from .route import Route
from .stage import Stage
from .strip_panel import StripPanel
from .surface import Surface
from .tour_panel import TourPanel

SIDEBAR_WIDTH = 320
PLAIN_SURFACE = "One closed surface, with nothing to mend."


class MeshEditor(Editor):
    document: MeshDocument

    def __init__(self, document: MeshDocument, notices: tuple[str, ...] = ()) -> None:
        super().__init__(document)
        self.stage, self.strips, self.tours = Stage(document), StripPanel(document), TourPanel(document)
        self._surface: Surface | None = None
        self._preparing, self._exporting = Chore(self.feedback, mends=False), Runner(self, "Exporting", stoppable=False)
        self.export_action = worded(
            make_action(self, "&Export strips…", self.export, "Ctrl+E", icon="export"), "Export"
        )
        self.split = Split(self.stage, self._build_sidebar(), SIDEBAR_WIDTH, "mesh/sidebar")
        self.set_body(self.split, self.stage)
        self.strips.changed.connect(self._follow_strips)
        self.strips.strip_action.triggered.connect(lambda: self.tabs.setCurrentIndex(0))
        self.tours.solver.overlay_changed.connect(self._show)
        self.tours.solver.ended_aside.connect(self.feedback.status)
        self.tours.graph_requested.connect(self._open_dual)
        self.tabs.currentChanged.connect(self._switch)
        self._exporting.busy_changed.connect(self._refresh_export)
        self.feedback.notice(*notices)
        self._refresh_export()
        mesh = document.mesh
        self._preparing.run("Preparing the mesh", lambda _: Surface(mesh), self._set_surface)

    def menus(self) -> dict[str, Sections]:
        stage, strips = self.stage, self.strips
        solving = self.tours.solver.sections if self._touring else [[strips.stop_action]]
        return {
            "&File": [[self.export_action]],
            "&Edit": [[self.tours.solver.walk.copy]],
            "&Mesh": [[*stage.edge_actions.values(), stage.free_all], [stage.next_side, *stage.walking]],
            "&Solve": [[strips.strip_action], *solving],
            "&View": [stage.zooming, [*stage.layer_actions.values()], [stage.z_up, self.split.toggle]],
        }

    def tools(self) -> tuple[Sections, Sections]:
        return [], [[self.export_action]]

    def summary(self) -> str:
        states = (ct.EdgeState.FORCED, ct.EdgeState.FORBIDDEN)
        sizes = {f"{state.name.lower()} edge": len(self.document.pairs(state)) for state in states}
        sizes = {"triangle": self.document.mesh.triangle_count} | sizes
        return "  ·  ".join(counted(size, noun) for noun, size in sizes.items() if size)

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
        mesh = self.document.mesh
        self.notices = plain_label("\n".join(f"• {notice}" for notice in mesh.notices) or PLAIN_SURFACE, "muted")
        self.export_note = plain_label(role="muted")
        self.export_note.hide()
        self.notices.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.export_button = QPushButton(theme.icon("export"), "Export…")
        self.export_button.setToolTip("Save the strips as OBJ, PLY, GLB, an index buffer or a centre line")
        self.export_button.clicked.connect(self.export)
        self.tabs = QTabWidget(documentMode=True)
        self.tabs.setAccessibleName("What to do with the mesh")
        found = column(heading("What loading found"), plain_label(_summary(mesh), "muted"), self.notices, spacing=4)
        for name, parts in (("Strips", (self.strips, found, None)), ("Tours", (self.tours,))):
            page = QWidget()
            page.setLayout(column(*parts, spacing=16, margin=12))
            self.tabs.addTab(scrolling(page), name)
        self.tabs.tabBar().setExpanding(True)
        sidebar = QWidget()
        sidebar.setProperty("role", "sidebar")
        sidebar.setLayout(column(self.tabs, column(self.export_note, self.export_button, margin=12), spacing=0))
        return sidebar

    def _set_surface(self, surface: Surface) -> None:
        self._surface = surface
        self.strips.set_surface(surface)
        self._show()
        self.stage.place_camera()

    def _open_dual(self, dual: ct.Graph) -> None:
        from ..graph.editor import load_graph

        self.open_requested.emit("Laying out the dual", partial(load_graph, dual))

    def _switch(self) -> None:
        self.tours.set_active(self._touring)
        self._show()
        self.menus_changed.emit()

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


def restore(saved: ct.Document, job: Job) -> Maker:
    mesh, saved = read_model(saved, job)
    return lambda: MeshEditor(MeshDocument(mesh, saved), saved.notices)


def _summary(mesh: ct.Mesh) -> str:
    kept = {"UVs": mesh.uvs, "normals": mesh.normals, "colours": mesh.colours}
    extras = [name for name, table in kept.items() if table is not None]
    extras += [counted(len(mesh.materials), "material")] if mesh.materials else []
    sizes = f"{counted(mesh.triangle_count, 'triangle')}, {counted(mesh.vertex_count, 'vertex', 'vertices')}"
    return f"{sizes}\nWith {', '.join(extras)}" if extras else sizes
