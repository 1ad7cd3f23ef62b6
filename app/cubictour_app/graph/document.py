"""A graph as a document: a drawing, a selection and an undo stack. Edits change it, and views observe it."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import partial

import numpy as np
from numpy.typing import ArrayLike
from PySide6.QtCore import Signal
from PySide6.QtGui import QUndoCommand

import cubictour as ct

from ..documents import document as base
from .drawing import Assignment, Change, Column, Drawing, Flip, Ids, Splice, Switch, as_ids, union
from .storing import Habits, stored


@dataclass(frozen=True, eq=False)
class Selection:
    """Ascending vertex numbers and edge ids."""

    vertices: Ids = field(default_factory=as_ids)
    edges: Ids = field(default_factory=as_ids)

    @classmethod
    def of(cls, vertices: ArrayLike = (), edges: ArrayLike = ()) -> Selection:
        return cls(union(vertices), union(edges))

    def __len__(self) -> int:
        return len(self.vertices) + len(self.edges)

    def holds(self, other: Selection) -> bool:
        pairs = ((self.vertices, other.vertices), (self.edges, other.edges))
        return all((own.searchsorted(wanted, "right") > own.searchsorted(wanted)).all() for own, wanted in pairs)


@dataclass(frozen=True)
class _Context:
    """What an undo step restores besides the drawing."""

    selection: Selection
    habits: Habits


class GraphDocument(base.Document):
    """After `changed`, the signals come in this order, each when the whole document is consistent again."""

    replaced = Signal()
    problem_changed = Signal()  # by an edit that outdates answers, which moving or renaming a vertex does not
    renamed = Signal()  # by an edit that changes labels and no more of the problem
    selection_changed = Signal()
    degree_changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.drawing = Drawing()
        self.selection = Selection()
        self.degree = 3
        self.weights_follow_length = self.weights_edited = False
        self._changes: list[Change] | None = None
        self._graph: tuple[Drawing, ct.Graph] | None = None

    @property
    def graph(self) -> ct.Graph:
        if self._graph is None or self._graph[0] is not self.drawing or self._graph[1].name != self.name:
            self._graph = self.drawing, self.drawing.graph(self.name)
        return self._graph[1]

    @property
    def aim(self) -> int | None:
        """The degree that vertices are held to. Arcs have none, as a two-way street would count twice."""
        return None if self.drawing.directed else self.degree

    @property
    def bulk(self) -> int:
        return self.drawing.vertex_count + self.drawing.edge_count

    def snapshot(self) -> base.Snapshot:
        return partial(stored, self.drawing, self.name, self._context().habits)

    def replace(self, drawing: Drawing, name: str = "", habits: Habits | None = None) -> None:
        """Start afresh, with nothing to undo or save."""
        self._set(drawing, _Context(Selection(), habits or Habits.of(drawing)))
        self.history.clear()
        self.history.setClean()
        self.rename(name or base.UNTITLED)
        self.announce_afresh()

    def announce_afresh(self) -> None:
        """Have every view take in the whole document, as one that was made after it must."""
        for signal in (self.changed, self.replaced, self.selection_changed, self.degree_changed):
            signal.emit()

    def set_degree(self, degree: int) -> None:
        with self.edit(f"Aim for degree {degree}"):
            self.degree = degree
        self.degree_changed.emit()

    def select(self, vertices: ArrayLike = (), edges: ArrayLike = ()) -> None:
        self.selection = Selection.of(vertices, edges)
        if self._changes is None:
            self.selection_changed.emit()

    def selected_with_ends(self) -> Ids:
        """The selected vertices, and the ends of the selected edges."""
        return union(self.selection.vertices, self.drawing.ends[self.selection.edges])

    def chosen_edges(self) -> Ids:
        """The selected edges, or with none all of them."""
        return self.selection.edges if len(self.selection.edges) else np.arange(self.drawing.edge_count)

    @contextmanager
    def edit(self, text: str, *, merge: bool = False) -> Iterator[None]:
        """Make all changes in the block one undo step, or none if it raises. `merge` extends a like-named step."""
        if self._changes is not None:
            yield
            return
        drawing, before = self.drawing, self._context()
        changes: list[Change] = []
        self._changes = changes
        try:
            yield
            if self.weights_follow_length:
                self._match_weights_to_lengths()
            self.weights_edited |= bool(self.drawing.weight_name) and any(map(_brings_weights, changes))
        except BaseException:
            self._set(drawing, before)
            raise
        finally:
            self._changes = None
        if changes or before.habits != self._context().habits:
            self.history.push(_Step(self, text, changes, (before, self._context()), merge))
        self._announce(drawing)

    def assign(self, column: Column, rows: ArrayLike, values: ArrayLike) -> None:
        """Within an edit: set a column at distinct rows, to one value or to one for each."""
        rows = as_ids(rows)
        old = getattr(self.drawing, column)[rows]
        new = np.empty_like(old)
        new[...] = values
        if (old != new).any():
            self._apply(Assignment(column, rows, old, new))

    def switch(self, switch: Switch, on: bool) -> None:
        """Within an edit: set a switch of the whole drawing."""
        if getattr(self.drawing, switch) != on:
            self._apply(Flip(switch))

    def append(self, rows: Drawing) -> Selection:
        """Within an edit: add rows, whose ends may be old or new vertices, and return their numbers."""
        added = Selection(
            np.arange(rows.vertex_count) + self.drawing.vertex_count,
            np.arange(rows.edge_count) + self.drawing.edge_count,
        )
        if added:
            self._apply(Splice(added.vertices, added.edges, rows, inserts=True))
        return added

    def remove(self, vertices: ArrayLike = (), edges: ArrayLike = ()) -> None:
        """Within an edit: remove edges, and vertices with their edges. Later rows move up; the selection ends."""
        gone = Selection.of(vertices, np.concatenate([as_ids(edges), self.drawing.edges_at(vertices)]))
        if gone:
            self._apply(Splice(gone.vertices, gone.edges, self.drawing.rows(gone.vertices, gone.edges), inserts=False))
            self.selection = Selection()

    def replay(self, changes: list[Change], context: _Context) -> None:
        """For the undo stack: apply recorded changes."""
        before, drawing, degree = self.drawing, self.drawing, self.degree
        for change in changes:
            drawing = change.apply(drawing)
        self._set(drawing, context)
        self._announce(before)
        if degree != self.degree:
            self.degree_changed.emit()

    def _apply(self, change: Change) -> None:
        assert self._changes is not None, "changes are made within GraphDocument.edit"
        self.drawing = change.apply(self.drawing)
        self._changes.append(change)

    def _match_weights_to_lengths(self) -> None:
        lengths = self.drawing.drawn_lengths()
        stale = np.flatnonzero(lengths != self.drawing.weights)
        self.assign("weights", stale, lengths[stale])

    def _context(self) -> _Context:
        return _Context(self.selection, Habits(self.degree, self.weights_follow_length, self.weights_edited))

    def _set(self, drawing: Drawing, context: _Context) -> None:
        self.drawing, self.selection = drawing, context.selection
        self.degree, self.weights_follow_length = context.habits.degree, context.habits.weights_follow_length
        self.weights_edited = context.habits.weights_edited

    def _announce(self, before: Drawing) -> None:
        after = self.drawing
        self.changed.emit()
        if not after.poses_same_problem(before):
            self.problem_changed.emit()
        elif before.labels is not after.labels:
            self.renamed.emit()
        self.selection_changed.emit()


def _brings_weights(change: Change) -> bool:
    if isinstance(change, Splice):
        return change.inserts and len(change.edges) > 0
    return isinstance(change, Assignment) and change.column == "weights"


class _Step(QUndoCommand):
    """One undo step. It holds only the rows that changed, and is pushed after they were applied."""

    def __init__(
        self,
        document: GraphDocument,
        text: str,
        changes: list[Change],
        contexts: tuple[_Context, _Context],
        merge: bool,
    ) -> None:
        super().__init__(text)
        self._document, self._changes, self._merge = document, changes, merge
        self._before, self._after = contexts
        self._applied = True

    def id(self) -> int:
        return 0

    def mergeWith(self, other: QUndoCommand) -> bool:
        if not (isinstance(other, _Step) and other._merge and other.text() == self.text()):
            return False
        self._changes += other._changes
        self._after = other._after
        return True

    def redo(self) -> None:
        if not self._applied:
            self._applied = True
            self._document.replay(self._changes, self._after)

    def undo(self) -> None:
        self._applied = False
        self._document.replay([change.inverse() for change in reversed(self._changes)], self._before)
