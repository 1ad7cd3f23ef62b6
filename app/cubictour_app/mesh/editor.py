"""The tab of a mesh: the stage beside its panels. It only wires them together, and exports what is on show."""

from dataclasses import asdict
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QPushButton, QTabWidget, QWidget

import cubictour as ct

from .. import theme
from ..documents.editor import Editor, Maker
from ..jobs import Job, Runner
from ..numerals import counted
from ..scene import Mark
from ..widgets.builders import Sections, column, heading, make_action, plain_label, scrolling, show_note, worded
from ..widgets.feedback import Chore
from ..widgets.split import Split
from .document import MeshDocument, read_model
from .export_dialog import ExportDialog
from .exporting import ExportKind, Offer
from .parts import PartsPanel
from .pictures import PictureCommands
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
        self.stage, self.parts = Stage(document, self.feedback), PartsPanel(document.mesh)
        self.strips, self.tours = StripPanel(document), TourPanel(document)
        self.pictures = PictureCommands(self.stage.view, document.mesh.name or "mesh", self.feedback)
        self.stage.more_actions = [self.pictures.copy, self.pictures.save]
        self._surface: Surface | None = None
        self._preparing, self._exporting = Chore(self.feedback, mends=False), Runner(self, "Exporting", stoppable=False)
        self.export_action = worded(
            make_action(self, "&Export strips…", self.export, "Ctrl+E", icon="export"), "Export"
        )
        self.split = Split(self.stage, self._build_sidebar(), SIDEBAR_WIDTH, "mesh/sidebar")
        self.set_body(self.split, self.stage)
        self.parts.changed.connect(self.stage.show_parts)
        self.stage.undecoded.connect(self._add_notice)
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
        edges, ends = [*stage.edge_actions.values(), stage.free_all], [*stage.end_actions.values()]
        return {
            "&File": [[self.export_action, self.pictures.save]],
            "&Edit": [[self.pictures.copy, self.tours.solver.walk.copy]],
            "&Mesh": [edges, ends, [stage.next_side, *stage.walking]],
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
        if self._exporting.busy:
            return
        if offer := self._offer():
            dialog = ExportDialog(offer, self)
            dialog.chosen.connect(partial(self.export_to, offer=offer))
            dialog.open()
        else:
            self._note("There is no strip to export yet.", "error")

    def export_to(self, path: Path, kind: ExportKind, offer: Offer | None = None) -> None:
        """Keeping the scene takes a search, which can be stopped."""
        if offer := offer or self._offer():
            self._note(f"Saving {path.name}…")
            self._exporting.stoppable = self._exporting.precious = kind.keep_scene
            self._exporting.start(partial(offer.write, path, kind), self._note, on_error=self._export_failed)

    def _build_sidebar(self) -> QWidget:
        mesh = self.document.mesh
        self.notices = plain_label("\n".join(f"• {notice}" for notice in mesh.notices) or PLAIN_SURFACE, "muted")
        self.export_note = plain_label(role="muted")
        self.export_note.hide()
        self._note = partial(show_note, self.export_note)
        self.notices.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.export_button = QPushButton(theme.icon("export"), "Export…")
        self.export_button.setToolTip("Save the strips as OBJ, PLY, glTF, an index buffer or a centre line")
        self.export_button.clicked.connect(self.export)
        self.tabs = QTabWidget(documentMode=True)
        self.tabs.setAccessibleName("What to do with the mesh")
        found = column(heading("What loading found"), plain_label(_summary(mesh), "muted"), self.notices, spacing=4)
        pages = {"Strips": (self.strips, found, None), "Tours": (self.tours,), "Parts": (self.parts,)}
        for name, parts in pages.items():
            page = QWidget()
            page.setLayout(column(*parts, spacing=16, margin=12))
            self.tabs.addTab(scrolling(page), name)
        self.tabs.setTabVisible(2, bool(mesh.parts))
        self.tabs.tabBar().setExpanding(True)
        sidebar = QWidget()
        sidebar.setProperty("role", "sidebar")
        sidebar.setLayout(column(self.tabs, column(self.export_note, self.export_button, margin=12), spacing=0))
        return sidebar

    def _add_notice(self, notice: str) -> None:
        self.notices.setText("\n".join(f"• {each}" for each in (*self.document.mesh.notices, notice)))

    def _set_surface(self, surface: Surface) -> None:
        self._surface = surface
        self.strips.set_surface(surface)
        self._show()
        self.stage.place_camera()

    def _open_dual(self, dual: ct.Graph) -> None:
        from ..graph.editor import restore as restore_graph

        saved = ct.Document(
            name=f"{self.document.name} dual", graph=dual, notices=dual.notices, **asdict(self.document.goal)
        )
        self.open_requested.emit("Laying out the dual", partial(restore_graph, saved))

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
        if surface and self._touring and self.tours.small:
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

    def _offer(self) -> Offer | None:
        cycle, stripped = self.tours.solver.cycle, self.strips.stripped
        if self._touring:
            return Offer.of_tour(self.document, cycle) if cycle else None
        return Offer.of_strips(self.document, stripped.result, self.strips.options.keywords()) if stripped else None

    def _refresh_export(self) -> None:
        solver = self.tours.solver
        self.export_button.setText(f"Export the {solver.terms.tour} as a strip…" if self._touring else "Export…")
        shown = solver.cycle if self._touring else self.strips.stripped
        self.export_button.setEnabled(shown is not None and not self._exporting.busy)

    def _export_failed(self, error: Exception) -> None:
        self._note(str(error), "error")
        if not isinstance(error, ct.CubicTourError):
            raise error


def restore(saved: ct.Document, job: Job) -> Maker:
    mesh, saved = read_model(saved, job)
    return lambda: MeshEditor(MeshDocument(mesh, saved), saved.notices)


def _summary(mesh: ct.Mesh) -> str:
    kept = {"UVs": mesh.uvs, "normals": mesh.normals, "colours": mesh.colours}
    extras = [name for name, table in kept.items() if table is not None]
    extras += [counted(len(mesh.materials), "material")] if mesh.materials else []
    sizes = f"{counted(mesh.triangle_count, 'triangle')}, {counted(mesh.vertex_count, 'vertex', 'vertices')}"
    return f"{sizes}\nWith {', '.join(extras)}" if extras else sizes
