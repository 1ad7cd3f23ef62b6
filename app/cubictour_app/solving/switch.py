"""The switch between cycles and paths, and the line that says where a path must start and end."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QRadioButton, QWidget

import cubictour as ct

from ..widgets.builders import column, make_action, plain_label, row
from .links import link_button
from .questions import CYCLES, Goal


class GoalSwitch(QWidget):
    """It only asks for a change, and shows the goal last given to `set_goal`."""

    path_chosen = Signal(bool)

    def __init__(self, ends_hint: str, vertex: str) -> None:
        super().__init__()
        self.hint, self._goal, self._vertex = ends_hint, CYCLES, vertex
        self.cycles, self.paths = QRadioButton("Cycles"), QRadioButton("Paths")
        self.cycles.setToolTip(f"Visit every {vertex} once, and return to the first")
        self.paths.setToolTip(f"Visit every {vertex} once, without returning")
        self.cycles.clicked.connect(lambda: self._choose(False))
        self.paths.clicked.connect(lambda: self._choose(True))
        self.toggle = make_action(
            self, "Ask for &paths", lambda: self._choose(not self._goal.path), "Ctrl+6", checked=False
        )
        self.free = make_action(self, "Free the ends", tip="Let a path start and end anywhere")
        self.free_button = link_button(self.free)
        self.ends = plain_label(role="muted")
        choices = row(self.cycles, self.paths, None, self.free_button, spacing=14)
        self.setLayout(column(choices, self.ends, spacing=2))
        self.set_goal(None, CYCLES)

    def set_goal(self, graph: ct.Graph | None, goal: Goal) -> None:
        self._goal = goal
        self._show_choice()
        start, end = (
            f"{self._vertex} {graph.labels[vertex]!s:.40}" if graph and vertex is not None else ""
            for vertex in (goal.start, goal.end)
        )
        fixed = goal.path and bool(start or end)
        self.free.setEnabled(fixed)
        self.free_button.setVisible(fixed)
        self.ends.setVisible(goal.path)
        route = f"From {start or f'any {self._vertex}'} to {end or f'any {self._vertex}'}."
        self.ends.setText(route if fixed else f"Both ends are free. {self.hint}".strip())

    def _choose(self, path: bool) -> None:
        if path != self._goal.path:
            self.path_chosen.emit(path)
        self._show_choice()

    def _show_choice(self) -> None:
        self.toggle.setChecked(self._goal.path)
        (self.paths if self._goal.path else self.cycles).setChecked(True)
