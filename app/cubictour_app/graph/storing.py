"""Between a drawing and what a document's file holds."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import asdict, dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

import cubictour as ct

from .drawing import OPAQUE, Drawing, PathEnd


@dataclass(frozen=True)
class Habits:
    """How a graph is being drawn. Most drawings show this themselves, so their files need not say it."""

    degree: int = 3
    weights_follow_length: bool = False
    weights_edited: bool = False  # so they are no longer just those of the column that they were read from

    @classmethod
    def of(cls, drawing: Drawing, options: Mapping[str, Any] | None = None) -> Habits:
        """Read off the drawing, where `options` do not say otherwise."""
        degree, following = ((options or {}).get(key) for key in ("degree", "weights_follow_length"))
        if degree not in (3, 4):
            degree = 4 if (drawing.degrees() >= 4).sum() > drawing.vertex_count / 5 else 3
        if not isinstance(following, bool):
            following = bool(drawing.edge_count and (drawing.drawn_lengths() == drawing.weights).all())
        return cls(int(degree), following, (options or {}).get("weights_edited") is True)


def stored(drawing: Drawing, name: str = "", habits: Habits | None = None) -> ct.Document:
    options = dict(sorted(asdict(habits).items() - asdict(Habits.of(drawing)).items())) if habits else {}
    return ct.Document(
        name=name,
        graph=drawing.graph(name),
        path=drawing.path,
        start=drawing.path_end(PathEnd.START),
        end=drawing.path_end(PathEnd.END),
        vertex_colours=_spelt(drawing.vertex_colours),
        edge_colours=_spelt(drawing.edge_colours),
        options=options | ({"math_labels": True} if drawing.math_labels else {}),
    )


def dressed(drawing: Drawing, saved: ct.Document) -> Drawing:
    """The drawing of the document's graph, with all that a Graph does not hold."""
    path_ends = np.zeros(drawing.vertex_count, np.uint8)
    for vertex, which in ((saved.start, PathEnd.START), (saved.end, PathEnd.END)):
        if vertex is not None:
            path_ends[vertex] = which
    return replace(
        drawing,
        vertex_colours=_column(saved.vertex_colours, drawing.vertex_count),
        edge_colours=_column(saved.edge_colours, drawing.edge_count),
        path_ends=path_ends,
        path=saved.path,
        math_labels=saved.options.get("math_labels") is True,
    )


def _spelt(colours: NDArray[np.uint32]) -> dict[int, str]:
    return {number: f"#{int(colours[number]) & 0xFFFFFF:06x}" for number in np.flatnonzero(colours).tolist()}


def _column(colours: Mapping[int, str], size: int) -> NDArray[np.uint32]:
    column = np.zeros(size, np.uint32)
    column[list(colours)] = [OPAQUE | int(colour[1:], 16) for colour in colours.values()]
    return column
