"""A mesh as a document: the model that it refers to, its marked edges and path ends, options and camera."""

from __future__ import annotations

import hashlib
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

import numpy as np
from PySide6.QtCore import Signal

import cubictour as ct

from ..documents.document import EXAMPLE_PREFIX, Snapshot
from ..documents.referring import ReferringDocument
from ..jobs import Job
from ..numerals import counted
from ..solving.questions import CYCLES, Goal
from .surface import Pair

States = Mapping[Pair, ct.EdgeState]
_STATES = "states"  # the one value that is not an option
_PATH = "path"  # absent for cycles, and otherwise the fixed ends by these names:
_ENDS = {"start": "from", "end": "to"}


class MeshDocument(ReferringDocument):
    states_changed = Signal()
    goal_changed = Signal()

    def __init__(self, mesh: ct.Mesh, saved: ct.Document) -> None:
        super().__init__(saved)
        self.mesh = mesh
        self._stamp = _stamp(saved.source)
        states = dict.fromkeys(saved.forced, ct.EdgeState.FORCED) | dict.fromkeys(
            saved.forbidden, ct.EdgeState.FORBIDDEN
        )
        self.values = {**self.values, _STATES: states}
        self.value_changed.connect(self._announce)

    @property
    def states(self) -> States:
        """Of the edges that are not free."""
        states: States = self.values[_STATES]
        return states

    def state(self, pair: Pair | None) -> ct.EdgeState:
        return self.states.get(pair, ct.EdgeState.FREE) if pair else ct.EdgeState.FREE

    def pairs(self, state: ct.EdgeState) -> list[Pair]:
        return sorted(pair for pair in self.states if self.states[pair] == state)

    def set_state(self, pair: Pair, state: ct.EdgeState) -> None:
        states = {key: value for key, value in {**self.states, pair: state}.items() if value != ct.EdgeState.FREE}
        self.set_value(_STATES, states, f"{('Free', 'Force', 'Forbid')[state]} edge")

    def free_all(self) -> None:
        self.set_value(_STATES, {}, "Free all edges")

    @property
    def goal(self) -> Goal:
        """What the Tours tab asks for."""
        return _goal(self.values.get(_PATH), self.mesh)

    def set_path(self, path: bool) -> None:
        """Cycles have no ends."""
        if path != self.goal.path:
            self._set_goal(Goal(path), "Ask for paths" if path else "Ask for cycles")

    def set_end(self, which: str, triangle: int | None) -> None:
        """Fix or free the "start" or the "end", and ask for paths. A triangle cannot be both."""
        ends = {key: None if (old := getattr(self.goal, key)) == triangle else old for key in _ENDS} | {which: triangle}
        self._set_goal(Goal(True, **ends), f"{'Free' if triangle is None else 'Fix'} the path's {which}")

    def free_ends(self) -> None:
        self._set_goal(Goal(self.goal.path), "Free the path's ends")

    def is_model(self, path: Path) -> bool:
        return None not in (_stamp(self.source), _stamp(path)) and path.samefile(self.source)

    def model_changed(self) -> bool:
        """On disk, since it was read."""
        return _stamp(self.source) != self._stamp

    def dual(self) -> ct.Graph:
        """Where two triangles meet on several sides, one of those edges is forced, or all are forbidden."""
        dual = ct.dual_graph(self.mesh)
        states = np.zeros(dual.edge_count, np.uint8)
        for (low, high), state in self.states.items():
            edges = np.flatnonzero((dual.ends[:, 0] == low) & (dual.ends[:, 1] == high))
            states[edges[:1] if state == ct.EdgeState.FORCED else edges] = state
        return ct.Graph.from_arrays(dual.labels, dual.ends, dual.weights, states, name=dual.name)

    def snapshot(self) -> Snapshot:
        saved = replace(
            super().snapshot()(),
            forced=self.pairs(ct.EdgeState.FORCED),
            forbidden=self.pairs(ct.EdgeState.FORBIDDEN),
            options={key: value for key, value in self.values.items() if key != _STATES and value is not None},
        )
        return lambda: saved

    def _set_goal(self, goal: Goal, text: str) -> None:
        self.set_value(_PATH, _stored(goal), text)

    def _announce(self, key: str) -> None:
        if key == _STATES:
            self.states_changed.emit()
        elif key == _PATH:
            self.goal_changed.emit()


def read_model(saved: ct.Document, job: Job) -> tuple[ct.Mesh, ct.Document]:
    """The model, and the document made to fit it, with notices if the model is not the one that it was saved with."""
    source = saved.source
    example = source.startswith(EXAMPLE_PREFIX)
    if saved.fingerprint and not (example or Path(source).exists()):
        raise ct.InputError(
            f"The model of “{saved.name}” has been moved or deleted: there is no {source}. "
            "Put it back, or in the document's folder."
        )
    mesh = ct.read_mesh(source, cancel=job.cancel)
    fingerprint = _fingerprint(mesh)
    forced, forbidden = ([pair for pair in pairs if adjacent(mesh, *pair)] for pairs in (saved.forced, saved.forbidden))
    notices, options = list(saved.notices), dict(saved.options)
    path = _stored(_goal(options.get(_PATH), mesh))
    if saved.fingerprint not in ("", fingerprint):
        notices.append(f"The model {source} has changed since this document was saved.")
        notices += ["Check its forced and forbidden edges, which may now lie elsewhere."] * bool(forced or forbidden)
        notices += ["Check the ends of its path, which may now lie elsewhere."] * bool(path)
    if path != options.get(_PATH):
        notices.append("An end of the path is not on a triangle of its own, and was freed.")
        options[_PATH] = path
    if lost := len(saved.forced) + len(saved.forbidden) - len(forced) - len(forbidden):
        notices.append(f"Left out, as their triangles do not meet: {counted(lost, 'forced or forbidden edge')}.")
    name = saved.name or ((mesh.name or source) if example else Path(source).name)
    saved = replace(saved, name=name, fingerprint=fingerprint, options=options, notices=tuple(notices))
    return mesh, replace(saved, forced=forced, forbidden=forbidden)


def adjacent(mesh: ct.Mesh, low: int, high: int) -> bool:
    return 0 <= low < high < mesh.triangle_count and high in mesh.opposite[low] // 3


def _goal(stored: object, mesh: ct.Mesh) -> Goal:
    if not isinstance(stored, dict):
        return CYCLES
    ends = map(stored.get, _ENDS.values())
    start, end = (each if type(each) is int and 0 <= each < mesh.triangle_count else None for each in ends)
    return Goal(True, start, None if end == start else end)


def _stored(goal: Goal) -> dict[str, int] | None:
    ends = {name: triangle for key, name in _ENDS.items() if (triangle := getattr(goal, key)) is not None}
    return ends if goal.path else None


def _stamp(source: str | Path) -> tuple[int, int] | None:
    try:
        status = Path(source).stat()
    except (OSError, ValueError):
        return None
    return status.st_mtime_ns, status.st_size


def _fingerprint(mesh: ct.Mesh) -> str:
    """Of what the constraints refer to. Single precision hides the last digits, in which machines may differ."""
    digest = hashlib.sha256(np.ascontiguousarray(mesh.triangles, "<i4").data)
    with np.errstate(over="ignore"):
        digest.update(np.ascontiguousarray(mesh.positions, "<f4").data)
    return digest.hexdigest()
