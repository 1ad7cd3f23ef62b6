"""The card that describes the picked triangle, with buttons for its picked side and for the ends of a path."""

from collections.abc import Iterable

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QFrame, QWidget

import cubictour as ct

from ..numerals import number
from ..widgets.builders import column, heading, plain_label, row, tool_button
from .parts import part_name
from .route import Route
from .surface import Surface


class Inspector(QFrame):
    """Triangles and vertices are numbered from 0, as in the dual graph and in index buffers."""

    def __init__(self, edge_actions: Iterable[QAction], end_actions: Iterable[QAction], close: QAction) -> None:
        super().__init__()
        self.setProperty("role", "card")
        self.setAccessibleName("Picked triangle")
        self.setAttribute(Qt.WidgetAttribute.WA_NoMousePropagation)
        self.title, self.facts, self.edge = heading(""), plain_label(role="muted", wrap=False), plain_label(wrap=False)
        self.facts.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        buttons = row(*(tool_button(action, text=True) for action in edge_actions), None, spacing=2)
        self.ends = QWidget()
        self.ends.setLayout(row(*map(tool_button, end_actions), None, spacing=2))
        title = row(self.title, None, tool_button(close))
        self.setLayout(column(title, self.facts, self.edge, buttons, self.ends, margin=10))

    def describe(self, surface: Surface, route: Route | None, triangle: int, side: int, state: ct.EdgeState) -> None:
        own, pair = int(surface.parents[triangle]), surface.dual_edge(triangle, side)
        split = route is not None and route.passages[triangle, 2]
        self.title.setText(f"{'A piece of triangle' if split else 'Triangle'} {own}")
        self.facts.setText("\n".join(_facts(surface, route, triangle)))
        if pair:
            self.edge.setText(f"Edge to triangle {sum(pair) - own}: {state.name.lower()}")
        else:
            self.edge.setText(
                "No neighbour on this side" if surface.opposite[triangle, side] < 0 else "A split's own edge"
            )
        self.adjustSize()


def _facts(surface: Surface, route: Route | None, triangle: int) -> Iterable[str]:
    mesh = surface.mesh
    if route and route.misses(triangle):
        yield "Missed by the strip"
    elif route:
        strip, place, length = route.locate(triangle)
        which = f"strip {number(strip + 1)}" if len(route.starts) > 2 else "the strip"
        yield f"Place {number(place + 1)} of {number(length)} in {which}"
    neighbours = [str(surface.parents[side // 3]) for side in surface.opposite[triangle] if side >= 0]
    yield f"Neighbours: {', '.join(neighbours) or 'none'}"
    corners = mesh.positions[mesh.triangles[triangle]]
    yield f"Area: {np.linalg.norm(np.cross(corners[1] - corners[0], corners[2] - corners[0])) / 2:.4g}"
    if mesh.face_materials is not None and mesh.face_materials[triangle] >= 0:
        yield f"Material: {' '.join(mesh.materials[mesh.face_materials[triangle]].name.split())[:32]}"
    if mesh.face_parts is not None:
        yield f"Part: {part_name(mesh.parts[mesh.face_parts[triangle]])[:32]}"
    noise = 1e-12 * np.abs(corners).max()
    for vertex, corner in zip(mesh.triangles[triangle], np.where(abs(corners) > noise, corners, 0), strict=True):
        yield f"Vertex {vertex}: ({', '.join(f'{value:.4g}' for value in corner)})"
