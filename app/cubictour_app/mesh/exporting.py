"""Writing what is on show: as one static mesh, or into a copy of the model's own scene."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import partial
from itertools import pairwise
from pathlib import Path
from typing import Any, Self

import numpy as np

import cubictour as ct

from ..jobs import Job
from ..numerals import counted, number
from .document import MeshDocument, adjacent

_SCENE_KEYWORDS = ("goal", "cache", "max_length", "degenerates", "seed")
_CONTROLS = {
    "--keep-scene (strip_scene in Python)": "“Keep the scene”",
    "--goal compact": "“Fewest indices”",
    "--layout list": "the list layout",
}


@dataclass(frozen=True)
class ExportKind:
    suffix: str
    layout: str = "restart"
    centre_line: bool = False
    index_bits: int | None = None
    keep_scene: bool = False


@dataclass(frozen=True)
class Offer:
    """What can be exported. `strips` is called on a thread.

    `scene_extensions` are those in which the scene can be kept. Its parts are then stripped afresh with `keywords`,
    and `unkept` names the user's choices that are lost by that. `remark` is said of every export.
    """

    document: MeshDocument
    strips: Callable[[], ct.StripResult]
    keywords: Mapping[str, Any] = field(default_factory=dict)
    scene_extensions: tuple[str, ...] = ()
    unkept: tuple[str, ...] = ()
    remark: str = ""

    @classmethod
    def of_strips(cls, document: MeshDocument, result: ct.StripResult, keywords: Mapping[str, Any]) -> Self:
        """`keywords` are those that `stripify` was given."""
        sizes = {f"{state} edge": len(keywords.get(state, ())) for state in ("forced", "forbidden")}
        sizes["added triangle"] = result.added_triangles
        unkept = [counted(size, noun) for noun, size in sizes.items() if size]
        unkept += ["“Ignore seams”"] * keywords["ignore_seams"]
        kept = {key: keywords[key] for key in _SCENE_KEYWORDS if key in keywords}
        return cls(document, lambda: result, kept, document.mesh.scene_extensions, tuple(unkept))

    @classmethod
    def of_tour(cls, document: MeshDocument, cycle: ct.Cycle) -> Self:
        """A tour becomes a strip by forcing all its edges, and a path is kept from closing."""
        mesh, order = document.mesh, np.array(cycle.vertices).tolist()
        forced, forbidden = list(pairwise(order)), document.pairs(ct.EdgeState.FORBIDDEN)
        low, high = sorted((order[0], order[-1]))
        if len(order) > 2 and adjacent(mesh, low, high):
            (forced if cycle.closed else forbidden).append((low, high))
        missed = mesh.triangle_count - len(order)
        remark = f"The {counted(missed, 'missed triangle')} will be in other strips." if missed else ""
        return cls(document, partial(ct.stripify, mesh, forced=forced, forbidden=forbidden, split=False), remark=remark)

    @property
    def loss(self) -> str:
        """Of keeping the scene, as a sentence."""
        return f"Not applied when the scene is kept: {_listed(self.unkept)}." if self.unkept else ""

    def write(self, path: Path, kind: ExportKind, job: Job) -> str:
        """Returns what to tell the user."""
        if self.document.is_model(path):
            raise ct.InputError(f"{path.name} is the model itself, so it was not replaced. Choose another name.")
        form: dict[str, Any] = {"layout": kind.layout, "index_bits": kind.index_bits}
        if not kind.keep_scene:
            warnings = ct.write_strips(self.strips(), path, **form, centre_line=kind.centre_line)
            return " ".join([f"Saved {path.name}.", *map(in_window_words, warnings)])
        changed = self.document.model_changed()
        report = ct.strip_scene(
            self.document.source, path, **self.keywords, **form, progress=job.report, cancel=job.cancel
        )
        before, after = report.before.indices, report.after.indices
        sentences = [
            f"Saved {path.name} with its scene: {counted(after, 'index', 'indices')} in place of {number(before)}.",
            "The search was stopped; a full run may do better." * (report.status == ct.Status.STOPPED),
            "The model has changed since it was opened, and the new one was used." * changed,
            self.loss,
            *map(in_window_words, report.notices),
        ]
        return " ".join(filter(None, sentences))


def in_window_words(notice: str) -> str:
    """The library's advice names flags of the command line."""
    for flag, control in _CONTROLS.items():
        notice = notice.replace(flag, control)
    return notice


def _listed(items: tuple[str, ...]) -> str:
    return " and ".join(filter(None, (", ".join(items[:-1]), items[-1])))
