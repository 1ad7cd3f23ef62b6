"""A mesh as a document: the model that it refers to, the forced and forbidden dual edges, options and camera."""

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
from .surface import Pair

States = Mapping[Pair, ct.EdgeState]
_STATES = "states"  # the one value that is not an option


class MeshDocument(ReferringDocument):
    states_changed = Signal()

    def __init__(self, mesh: ct.Mesh, saved: ct.Document) -> None:
        super().__init__(saved)
        self.mesh = mesh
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

    def _announce(self, key: str) -> None:
        if key == _STATES:
            self.states_changed.emit()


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
    forced, forbidden = (
        [pair for pair in pairs if _adjacent(mesh, *pair)] for pairs in (saved.forced, saved.forbidden)
    )
    notices = list(saved.notices)
    if saved.fingerprint not in ("", fingerprint):
        notices.append(f"The model {source} has changed since this document was saved.")
        notices += ["Check its forced and forbidden edges, which may now lie elsewhere."] * bool(forced or forbidden)
    if lost := len(saved.forced) + len(saved.forbidden) - len(forced) - len(forbidden):
        notices.append(f"Left out, as their triangles do not meet: {counted(lost, 'forced or forbidden edge')}.")
    name = saved.name or ((mesh.name or source) if example else Path(source).name)
    return mesh, replace(
        saved, name=name, fingerprint=fingerprint, forced=forced, forbidden=forbidden, notices=tuple(notices)
    )


def _adjacent(mesh: ct.Mesh, low: int, high: int) -> bool:
    return 0 <= low < high < mesh.triangle_count and high in mesh.opposite[low] // 3


def _fingerprint(mesh: ct.Mesh) -> str:
    """Of what the constraints refer to. Single precision hides the last digits, in which machines may differ."""
    digest = hashlib.sha256(np.ascontiguousarray(mesh.triangles, "<i4").data)
    with np.errstate(over="ignore"):
        digest.update(np.ascontiguousarray(mesh.positions, "<f4").data)
    return digest.hexdigest()
