"""Where labels and weights go. One that would cover a vertex, a sign or another text moves aside, or is left out."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ..layout.units import Ids, Points
from ..numerals import short
from .camera import Camera
from .geometry import PLACES
from .layers import Anchors, Texts
from .lettering import Line, as_formula, elided, ems, printable
from .looks import SIGN_RADIUS, signed
from .model import Mask, Scene
from .overlay import Mark
from .palette import from_argb, ink_on
from .room import Room, boxes_around, overlaps

LONG_TEXT = 10.0  # the radius of a vertex, in pixels, from which labels beside it are shown
FEW_LABELS = 40  # these are shown beside smaller vertices too
LONGEST_LABEL = 140  # pixels
WHOLE = 800  # vertices and edges; up to here all texts are placed together, whichever are asked for
SLIDING = 400  # edges; up to here a text keeps clear of other edges too


@dataclass(frozen=True, eq=False)
class _Placed:
    """Texts of vertices or of edges. Those that are not `shown` have the place that they would like."""

    ids: Ids
    lines: list[Line]
    sizes: Points
    along: Points | None
    shifts: Points
    shown: Mask


_NONE = _Placed(np.zeros(0, np.intp), [], np.zeros(0), None, np.zeros((0, 2)), np.zeros(0, bool))


class Lettering:
    """The texts of a scene at one zoom. For a figure, `thorough` takes any time, and shortens no label."""

    def __init__(self, scene: Scene, camera: Camera, thorough: bool) -> None:
        self._scene, self._thorough = scene, thorough
        self._scale, self._radius = camera.scale, camera.radius
        self._whole = thorough or scene.vertex_count + len(scene.geometry.edges) <= WHOLE

    @property
    def has_outer_labels(self) -> bool:
        return self._thorough or self._radius >= LONG_TEXT or self._scene.vertex_count <= FEW_LABELS

    def layers(self, vertices: Ids, edges: Ids, insist: bool) -> Iterator[Texts]:
        """With `insist`, no text is left out for want of room."""
        labels, values = self._all() if self._whole else self._place(vertices, edges)
        scene, palette = self._scene, self._scene.palette
        wanted = _among(values.ids, edges) & (values.shown | insist)
        beads = scene.edge_marks[Mark.TOUR][values.ids] & ~signed(scene, values.ids)
        name = "weights" if scene.overlay.shares is None else "shares"
        yield from _by_size(name, values, wanted & ~beads, palette.label, palette.canvas)
        yield from _by_size(f"tour-{name}", values, wanted & beads, palette.canvas, palette.tour)
        wanted, beside = _among(labels.ids, vertices) & (labels.shown | insist), labels.shifts.any(axis=1)
        yield from _by_size("side-labels", labels, wanted & beside, palette.label, palette.canvas)
        inks = np.full(len(wanted), palette.label, object)
        inks[scene.vertex_marks[Mark.MISSED][labels.ids]] = palette.edge
        if scene.body.vertex_colours is not None:
            fills = scene.body.vertex_colours[labels.ids]
            inks[fills.astype(bool)] = [ink_on(from_argb(fill)) for fill in fills[fills > 0].tolist()]
        for ink in dict.fromkeys(inks):
            yield from _by_size("labels", labels, wanted & ~beside & (inks == ink), ink, None)

    def left_out(self) -> tuple[int, int]:
        """How many labels and how many weights have no room."""
        labels, values = self._all()
        return int((~labels.shown).sum()), int((~values.shown).sum())

    def _all(self) -> tuple[_Placed, _Placed]:
        scene, key = self._scene, (self._scale, self._radius, self._thorough)
        placed: tuple[_Placed, _Placed] | None = scene.memo.get(key)
        if placed is None:
            scene.memo.clear()
            placed = scene.memo[key] = self._place(np.arange(scene.vertex_count), scene.geometry.edges)
        return placed

    def _place(self, vertices: Ids, edges: Ids) -> tuple[_Placed, _Placed]:
        scene, geometry = self._scene, self._scene.geometry
        discs = boxes_around(geometry.positions[vertices] * self._scale, 0.8 * self._radius)
        signs = geometry.midpoints(edges[signed(scene, edges)]) * self._scale
        room = Room(np.concatenate([discs, boxes_around(signs, 0.8 * SIGN_RADIUS * self._radius)]))
        labels = self._labels(vertices, room) if scene.labels and len(vertices) else _NONE
        return labels, self._values(edges, room) if has_edge_texts(scene) and len(edges) else _NONE

    def _labels(self, vertices: Ids, room: Room) -> _Placed:
        """Inside the vertex, in a smaller font if that helps, or else beside it."""
        scene, radius = self._scene, self._radius
        lines: list[Line] = [
            (as_formula if scene.maths else str)(printable(label if self._thorough else label[:200]))
            for label in scene.body.labels[vertices]
        ]
        widths, centres = np.array([ems(line) for line in lines]), scene.geometry.positions[vertices] * self._scale
        large, small, outer = round(0.95 * radius + 0.5), max(0.72 * radius, 7), round(0.8 * radius + 2)
        sizes = np.select([widths * large <= 1.85 * radius, widths * small <= 1.86 * radius], [large, small], outer)
        beside = np.flatnonzero(widths * small > 1.86 * radius)
        shifts, shown = np.zeros_like(centres), np.ones(len(vertices), bool)
        shown[overlaps(boxes_around(centres, 0.7 * radius))[0]] = False
        shown[beside] = False
        if len(beside):
            for row in beside if not self._thorough else ():
                lines[row] = elided(lines[row], LONGEST_LABEL / outer)
            halves = plate_halves([lines[row] for row in beside], outer)[:, None]
            options = scene.geometry.free_sides(vertices[beside]) * (halves + radius + 2)
            chosen = np.full(len(beside), -1)
            if self.has_outer_labels:
                chosen = room.take(boxes_around(centres[beside, None] + options, halves))
            shifts[beside], shown[beside] = options[np.arange(len(beside)), chosen.clip(0)], chosen >= 0
        return _Placed(vertices, lines, sizes, None, shifts, shown)

    def _values(self, edges: Ids, room: Room) -> _Placed:
        """Shares or weights, on the edge or beside its sign. Those of the tour choose first."""
        scene, geometry, size = self._scene, self._scene.geometry, round(0.75 * self._radius + 1.5)
        places = np.tile(PLACES if self._whole else PLACES[:1], (len(edges), 1))
        usable = np.ones(places.shape, bool)
        if self._whole and 0 < len(edges) <= SLIDING:
            clear = np.minimum(geometry.clearances * self._scale, size)
            best = np.argsort(0.3 * np.arange(len(PLACES)) - clear, axis=1)
            places, usable = PLACES[best], np.take_along_axis(clear, best, axis=1) > 0.55 * size
        order = np.argsort(~scene.edge_marks[Mark.TOUR][edges], kind="stable")
        edges, places, shares = edges[order], places[order], scene.overlay.shares
        lines: list[Line] = (
            [short(weight).replace("-", "−") for weight in scene.body.weights[edges].tolist()]
            if shares is None
            else [_percent(share) for share in shares[edges].tolist()]
        )
        halves = plate_halves(lines, size)
        x, y = np.diff(geometry.positions[geometry.ends[edges]], axis=1)[:, 0].T
        sides = np.where((abs(y) > abs(x))[:, None], (1, 0), (0, -1)) * signed(scene, edges)[:, None]
        shifts = sides * (halves + SIGN_RADIUS * self._radius + 1)
        spots = geometry.along(np.repeat(edges, places.shape[1]), places.ravel()).reshape(*places.shape, 2)
        spots = spots * self._scale + shifts[:, None]
        chosen = room.take(boxes_around(spots, halves[:, None]), usable[order])
        along = places[np.arange(len(edges)), chosen.clip(0)]
        return _Placed(edges, lines, np.full(len(edges), size), along, shifts, chosen >= 0)


def has_edge_texts(scene: Scene) -> bool:
    return scene.overlay.shares is not None or (scene.weights and scene.body.weighted)


def plate_halves(lines: Sequence[Line], size: float) -> Points:
    """Half the width and half the height of each line with its plate."""
    halves = np.full((len(lines), 2), 0.36 * size + 2.5)
    halves[:, 0] = np.array(list(map(ems, lines))) * size / 2 + 2
    return halves


def _among(ids: Ids, wanted: Ids) -> Mask:
    ordered = np.append(np.sort(wanted), -1)
    return np.asarray(ordered[ordered[:-1].searchsorted(ids)] == ids)


def _by_size(name: str, placed: _Placed, wanted: Mask, ink: str, plate: str | None) -> Iterator[Texts]:
    for size in sorted(set(placed.sizes[wanted].tolist()), reverse=True):
        rows = np.flatnonzero(wanted & (placed.sizes == size))
        at = Anchors(placed.ids[rows], None if placed.along is None else placed.along[rows], placed.shifts[rows])
        yield Texts(name, at, [placed.lines[row] for row in rows.tolist()], size, ink, plate)


def _percent(share: float) -> str:
    if share in (0, 1):
        return "all" if share else "none"
    return "<1%" if share < 0.005 else ">99%" if share >= 0.995 else f"{share:.0%}"
