"""The dual edges that the user has forced or forbidden, with undo."""

from collections.abc import Mapping

import numpy as np
from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

import cubictour as ct

from .surface import Pair

States = Mapping[Pair, ct.EdgeState]


class Constraints(QObject):
    """`states` holds the edges that are not free. It is replaced and never changed, so a job may keep it."""

    changed = Signal()

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.states: States = {}
        self.undo_stack = QUndoStack(self)

    def state(self, pair: Pair | None) -> ct.EdgeState:
        return self.states.get(pair, ct.EdgeState.FREE) if pair else ct.EdgeState.FREE

    def pairs(self, state: ct.EdgeState) -> list[Pair]:
        return [pair for pair in self.states if self.states[pair] == state]

    def set_state(self, pair: Pair, state: ct.EdgeState) -> None:
        if state != self.state(pair):
            states = {key: value for key, value in {**self.states, pair: state}.items() if value != ct.EdgeState.FREE}
            self.undo_stack.push(_SetStates(self, states, f"{('Free', 'Force', 'Forbid')[state]} edge"))

    def free_all(self) -> None:
        if self.states:
            self.undo_stack.push(_SetStates(self, {}, "Free all edges"))

    def reset(self) -> None:
        """For a new mesh. Nobody is told."""
        self.states = {}
        self.undo_stack.clear()

    def applied_to(self, dual: ct.Graph) -> ct.Graph:
        """Where two triangles meet on several sides, one of those edges is forced, or all are forbidden."""
        states = np.zeros(dual.edge_count, np.uint8)
        for (low, high), state in self.states.items():
            edges = np.flatnonzero((dual.ends[:, 0] == low) & (dual.ends[:, 1] == high))
            states[edges[:1] if state == ct.EdgeState.FORCED else edges] = state
        return ct.Graph.from_arrays(dual.labels, dual.ends, dual.weights, states, name=dual.name)


class _SetStates(QUndoCommand):
    def __init__(self, constraints: Constraints, states: States, text: str) -> None:
        super().__init__(text)
        self._constraints, self._other = constraints, states

    def redo(self) -> None:
        self._constraints.states, self._other = self._other, self._constraints.states
        self._constraints.changed.emit()

    def undo(self) -> None:
        self.redo()
