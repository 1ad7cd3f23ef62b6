"""The solve panel put to a mesh's dual graph, where a tour is a closed strip."""

from PySide6.QtCore import Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QPushButton, QWidget

import cubictour as ct

from .. import theme
from ..numerals import number
from ..solving.panel import SolvePanel
from ..widgets.builders import column, plain_label
from .constraints import Constraints

MAX_TRIANGLES = 20_000
ABOUT = "Each triangle is a vertex of the dual graph, so a tour is a closed strip. Costs are centroid distances."
TOO_LARGE = f"Tours and counts are for meshes of up to {number(MAX_TRIANGLES)} triangles."


class TourPanel(QWidget):
    """It solves only while it is on show. `graph_requested` carries the dual, with its forced and forbidden edges."""

    graph_requested = Signal(object)

    def __init__(self, constraints: Constraints, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._constraints = constraints
        self._mesh: ct.Mesh | None = None
        self._outdated = self._fresh = False
        self.about = plain_label(ABOUT, "muted")
        self.solver = SolvePanel(live=True)
        self.open_button = QPushButton(theme.icon("dual"), "Open the dual as a graph")
        self.open_button.setToolTip("Edit and solve the dual graph on the 2D canvas")
        self.open_button.clicked.connect(lambda: self.graph_requested.emit(self._graph()))
        self.addActions([*self.solver.task_actions.values(), self.solver.stop_action, *self.solver.pager.steps])
        layout = column(self.about, spacing=12)
        layout.addWidget(self.solver, 100)
        layout.addStretch(1)
        layout.addWidget(self.open_button)
        self.setLayout(layout)
        constraints.changed.connect(self._outdate)

    def set_mesh(self, mesh: ct.Mesh | None) -> None:
        small = mesh is None or mesh.triangle_count <= MAX_TRIANGLES
        self._mesh = mesh if small else None
        self.about.setText(ABOUT if small else TOO_LARGE)
        self.solver.setVisible(small)
        self.open_button.setEnabled(self._mesh is not None)
        self._fresh = True
        self._outdate()

    def showEvent(self, event: QShowEvent) -> None:
        if self._outdated:
            self._outdate()

    def _graph(self) -> ct.Graph | None:
        return self._constraints.applied_to(ct.dual_graph(self._mesh)) if self._mesh else None

    def _outdate(self) -> None:
        self._outdated = not self.isVisible()
        self.solver.set_graph(None if self._outdated else self._graph(), fresh=self._fresh)
        self._fresh &= self._outdated
