"""The scene of a drawing that is being edited."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

import numpy as np

from ...scene import Body, Overlay, Scene
from ...scene.geometry import Geometry
from ...scene.palette import Palette
from ..document import Selection
from ..drawing import Drawing, PathEnd

GRID = 20.0  # world units between the points that vertices snap to


@dataclass(frozen=True, eq=False, kw_only=True)
class CanvasScene(Scene):
    """`lifted` is being dragged: it is left out of the cached picture, and drawn over it in every frame."""

    drawing: Drawing
    lifted: Selection = field(default_factory=Selection)
    grid: bool = False

    @classmethod
    def first(cls, drawing: Drawing, palette: Palette, degree: int | None) -> CanvasScene:
        body = _body(drawing, Geometry(drawing.positions, drawing.ends))
        return cls(body, palette=palette, degree=degree, maths=drawing.math_labels, drawing=drawing)

    def redrawn(self, drawing: Drawing) -> CanvasScene:
        """After an edit. The overlay stays only if its numbers still mean the same edges and vertices."""
        old, geometry = self.drawing, self.body.geometry
        if drawing.ends is old.ends:
            geometry = geometry if drawing.positions is old.positions else geometry.moved(drawing.positions)
            return replace(self, drawing=drawing, body=_body(drawing, geometry), maths=drawing.math_labels)
        grown = drawing.vertex_count >= old.vertex_count and np.array_equal(drawing.ends[: old.edge_count], old.ends)
        overlay = self.overlay if grown and self.overlay.shares is None else Overlay()
        body = _body(drawing, Geometry(drawing.positions, drawing.ends))
        return replace(self, drawing=drawing, body=body, maths=drawing.math_labels, overlay=overlay, lifted=Selection())


def _body(drawing: Drawing, geometry: Geometry) -> Body:
    colours = drawing.vertex_colours, drawing.edge_colours
    ends = drawing.path_end(PathEnd.START), drawing.path_end(PathEnd.END)
    return Body(geometry, drawing.labels, drawing.weights, drawing.states, drawing.directed, *colours, *ends)
