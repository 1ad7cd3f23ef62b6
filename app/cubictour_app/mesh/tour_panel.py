"""The solve panel put to a mesh's dual graph, where a cycle is a closed strip and a path an open one."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QPushButton, QWidget

from .. import theme
from ..numerals import number
from ..solving.panel import SolvePanel
from ..widgets.builders import column, plain_label
from .document import MeshDocument

MAX_TRIANGLES = 20_000
ABOUT = "Each triangle is a vertex of the dual graph, so a cycle is a closed strip, and a path an open one."
COSTS = "Costs are distances between centroids."
ENDS_HINT = "Right-click a triangle to fix an end."
TOO_LARGE = f"Tours and counts are for meshes of up to {number(MAX_TRIANGLES)} triangles."


class TourPanel(QWidget):
    """It solves only while it is active. `graph_requested` carries the dual, with its forced and forbidden edges."""

    graph_requested = Signal(object)

    def __init__(self, document: MeshDocument, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._document = document
        self.small = document.mesh.triangle_count <= MAX_TRIANGLES
        self._active, self._outdated = False, True
        self.about = plain_label(ABOUT if self.small else TOO_LARGE, "muted")
        self.solver = SolvePanel(live=True, ends_hint=ENDS_HINT, vertex="triangle")
        self.solver.path_chosen.connect(document.set_path)
        self.solver.ends_freed.connect(document.free_ends)
        self.open_button = QPushButton(theme.icon("dual"), "Open the dual as a graph")
        self.open_button.setToolTip("Edit and solve the dual graph on the 2D canvas")
        self.open_button.clicked.connect(lambda: self.graph_requested.emit(document.dual()))
        self.open_button.setEnabled(self.small)
        layout = column(spacing=12)
        layout.addWidget(self.solver, 100)
        layout.addWidget(self.about)
        layout.addStretch(1)
        layout.addWidget(self.open_button)
        self.setLayout(layout)
        self.solver.setVisible(self.small)
        document.states_changed.connect(self._outdate)
        document.goal_changed.connect(self._outdate)

    def set_active(self, active: bool) -> None:
        self._active = active
        if active and self._outdated:
            self._outdate()

    def _outdate(self) -> None:
        self._outdated = not self._active
        dual = self._document.dual() if self._active and self.small else None
        self.solver.set_graph(dual, self._document.goal, costs=COSTS)
