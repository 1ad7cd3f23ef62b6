"""Everything that a picture of the graph depends on, apart from the camera."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from ...solving.overlay import Mark, Numbers, Overlay
from ...theme import Theme
from ..document import Selection
from ..drawing import Drawing, Ids, as_ids
from .geometry import Geometry

GRID = 20.0  # world units between the points that vertices snap to


@dataclass(frozen=True, eq=False)
class Scene:
    """`lifted` is being dragged: it is left out of the cached picture, and drawn over it in every frame."""

    drawing: Drawing
    geometry: Geometry
    theme: Theme
    overlay: Overlay = field(default_factory=Overlay)
    lifted: Selection = field(default_factory=Selection)
    degree: int = 3
    grid: bool = False
    labels: bool = True
    weights: bool = True

    def redrawn(self, drawing: Drawing) -> Scene:
        """After an edit. The overlay stays only if its numbers still mean the same edges and vertices."""
        old = self.drawing
        if drawing.ends is old.ends:
            unmoved = drawing.positions is old.positions
            return replace(
                self, drawing=drawing, geometry=self.geometry if unmoved else self.geometry.moved(drawing.positions)
            )
        grown = drawing.vertex_count >= old.vertex_count and np.array_equal(drawing.ends[: old.edge_count], old.ends)
        overlay = self.overlay if grown and self.overlay.shares is None else Overlay()
        geometry = Geometry(drawing.positions, drawing.ends)
        return replace(self, drawing=drawing, geometry=geometry, overlay=overlay, lifted=Selection())

    @cached_property
    def degrees(self) -> Ids:
        return self.drawing.degrees()

    @cached_property
    def weighted(self) -> bool:
        return self.weights and bool((self.drawing.weights != 1).any())

    @cached_property
    def edge_marks(self) -> dict[Mark, NDArray[np.bool_]]:
        return {mark: _mask(self.drawing.edge_count, self.overlay.edges.get(mark, ())) for mark in Mark}

    @cached_property
    def vertex_marks(self) -> dict[Mark, NDArray[np.bool_]]:
        masks = {mark: _mask(self.drawing.vertex_count, self.overlay.vertices.get(mark, ())) for mark in Mark}
        masks[Mark.TOUR][self.drawing.ends[self.edge_marks[Mark.TOUR]]] = True
        return masks

    @cached_property
    def vertex_groups(self) -> Ids:
        """The number of each vertex's group in the overlay, or -1."""
        groups = np.full(self.drawing.vertex_count, -1)
        for number, group in enumerate(self.overlay.groups):
            groups[as_ids(group)] = number
        return groups


def _mask(size: int, numbers: Numbers) -> NDArray[np.bool_]:
    mask = np.zeros(size, bool)
    mask[as_ids(numbers)] = True
    return mask
