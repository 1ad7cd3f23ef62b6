"""How a scene looks. State never rests on colour alone: each has a width, a dash or a sign of its own."""

from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QFont, QFontMetrics, QPen

from cubictour import EdgeState

from ...layout.units import lengths
from ...numerals import short
from ...solving.overlay import Mark
from ...theme import mix
from ..drawing import Ids, as_ids, objects, union
from . import sprites
from .batches import pen, translucent
from .camera import Camera
from .layers import Anchors, Layer, Stamps, Strokes, Texts
from .scene import Scene

# Vertex radii, in pixels, from which each detail is drawn.
DOTS, RINGS, TEXT, LONG_TEXT = 1.2, 5.0, 7.5, 10.0
FEW_LABELS = 40
FEW_EDGES = 1000  # up to here a tour stays bold however far out; more would run together
MOST_TEXTS = 4000
INNER_LABEL = 4  # characters; a longer label never goes inside its vertex
LONGEST_LABEL = 140  # pixels
WEIGHT_ROOM, SHARE_ROOM = 14, 40  # pixels of an edge that must show between its vertices for it to get that text
SHADES = 12

Layers = Iterator[Layer]


class Picture:
    """Turns parts of a scene into layers, at the level of detail that suits the camera."""

    def __init__(self, scene: Scene, camera: Camera) -> None:
        radius, self._scale = camera.radius, camera.scale
        self._scene, self._theme, self._radius = scene, scene.theme, radius
        self._thin = min(max(radius * 0.13, 0.6), 1.8)
        self._bold = min(max(radius * 0.46, 1.0), 6.0) + (radius >= DOTS) * 0.6
        if scene.drawing.edge_count <= FEW_EDGES:
            self._bold = max(self._bold, 2.4)

    @property
    def overhang(self) -> float:
        """How many pixels a halo or a label can reach beyond its vertex or edge."""
        if self._radius < TEXT:
            return 2 * self._radius + 8
        return LONGEST_LABEL + 30 if self._has_outer_labels else 50

    @property
    def _has_outer_labels(self) -> bool:
        return self._radius >= LONG_TEXT or self._scene.drawing.vertex_count <= FEW_LABELS

    def graph(self, vertices: Ids, edges: Ids) -> Layers:
        yield from self._halos(vertices, edges)
        yield from self._edges(edges) if self._scene.overlay.shares is None else self._shares(edges)
        yield from self._vertices(vertices)
        if self._radius >= RINGS:
            yield from self._signs(vertices, edges)
        if self._radius >= TEXT and len(vertices) + len(edges) <= MOST_TEXTS:
            yield from self._edge_texts(edges)
            yield from self._labels(vertices if self._scene.labels else as_ids())

    def highlight(self, vertices: Ids, edges: Ids, colour: QColor) -> Layers:
        """For painting over the finished graph. Edges are painted again on their band, so they keep their colour."""
        radius = self._radius
        if len(edges):
            yield Strokes(edges, pen(self._tint(colour), self._bold + min(8, radius + 2)))
            yield from self.graph(union(self._scene.drawing.ends[edges]), edges)
        ring = pen(colour, min(3, max(1.2, radius / 3)))
        yield _discs(vertices, radius + min(4, radius + 1), translucent(colour, 0.14), ring)

    def _tint(self, colour: QColor) -> QColor:
        """Yellow turns olive on a dark canvas unless it is strong."""
        return mix(self._theme.canvas, colour, 0.68 if self._theme.dark and colour == self._theme.selection else 0.42)

    def _halos(self, vertices: Ids, edges: Ids) -> Layers:
        scene, theme, radius = self._scene, self._theme, self._radius
        if scene.overlay.groups:
            tint, groups = mix(theme.canvas, theme.tour, 0.16), scene.vertex_groups
            first, second = groups[scene.drawing.ends[edges]].T
            yield Strokes(edges[(first == second) & (first >= 0)], pen(tint, 3.4 * radius))
            yield _discs(vertices[groups[vertices] >= 0], 1.7 * radius, tint)
        for mark, colour in ((Mark.FOCUS, theme.selection), (Mark.PROBLEM, theme.obstacle)):
            tint = self._tint(colour)
            yield Strokes(edges[scene.edge_marks[mark][edges]], pen(tint, self._bold + radius))
            few = len(scene.overlay.vertices.get(mark, ())) < 50
            yield _discs(vertices[scene.vertex_marks[mark][vertices]], max(1.65 * radius, 6 if few else 1.5), tint)

    def _edges(self, edges: Ids) -> Layers:
        theme, thin, bold = self._theme, self._thin, self._bold
        states = self._scene.drawing.states[edges]
        marks = {mark: mask[edges] for mark, mask in self._scene.edge_marks.items()}
        toured, forced = marks[Mark.TOUR], states == EdgeState.FORCED
        quiet = mix(theme.edge, theme.canvas, 0.2) if Mark.TOUR in self._scene.overlay.edges else theme.edge
        looks = [
            (np.ones(len(edges), bool), pen(quiet, thin)),
            (marks[Mark.EXCLUDED], pen(mix(theme.edge, theme.canvas, 0.35), thin, self._dashes(1, 3))),
            (states == EdgeState.FORBIDDEN, pen(theme.forbidden, thin, self._dashes(4, 3))),
            (marks[Mark.DROPPED], pen(theme.removed, 1.5 * thin, self._dashes(1.5, 1.5))),
            (forced, pen(theme.forced, 2 * thin)),
            (marks[Mark.AHEAD], pen(mix(theme.tour, theme.canvas, 0.68), bold)),
            (toured, pen(theme.tour, bold)),
            (marks[Mark.ADDED] | (toured & forced), pen(theme.forced, bold)),
        ]
        return (Strokes(chosen, stroke) for chosen, stroke in _by_look(edges, looks))

    def _shares(self, edges: Ids) -> Layers:
        assert self._scene.overlay.shares is not None
        shares, theme = self._scene.overlay.shares[edges], self._theme
        yield Strokes(edges[shares == 0], pen(theme.edge, self._thin, self._dashes(1, 3)))
        shades = np.ceil(shares * SHADES)
        for shade in range(1, SHADES + 1):
            stroke = pen(theme.ramp(shade / SHADES), self._thin + 1.3 * self._bold * shade / SHADES)
            yield Strokes(edges[shades == shade], stroke)
        if self._radius >= RINGS:
            yield Strokes(edges[shares == 1], pen(theme.canvas, self._thin))

    def _vertices(self, vertices: Ids) -> Layers:
        theme, radius, degrees = self._theme, self._radius, self._scene.degrees[vertices]
        if radius < DOTS:
            yield _discs(vertices[degrees == 0], DOTS, theme.edge)
            return
        marks = {mark: mask[vertices] for mark, mask in self._scene.vertex_marks.items()}
        width, lacking = min(max(radius * 0.13, 1.0), 2.0), degrees < self._scene.degree
        looks = [
            (np.ones(len(vertices), bool), pen(theme.vertex_outline, width)),
            (lacking, pen(theme.below_degree, width, self._dashes(2, 1.5))),
            (marks[Mark.TOUR], pen(theme.tour, 1.3 * width)),
            (marks[Mark.TOUR] & lacking, pen(theme.tour, 1.3 * width, self._dashes(2, 1.2))),
            (marks[Mark.EXCLUDED], pen(mix(theme.edge, theme.canvas, 0.5), width)),
            (marks[Mark.PROBLEM], pen(theme.obstacle, 1.5 * width)),
        ]
        for chosen, rim in _by_look(vertices, looks):
            yield (
                _discs(chosen, radius, theme.vertex, rim)
                if radius >= RINGS
                else _discs(chosen, 0.7 * radius, rim.color())
            )

    def _signs(self, vertices: Ids, edges: Ids) -> Layers:
        scene, theme, radius = self._scene, self._theme, self._radius
        states, marks = scene.drawing.states[edges], scene.edge_marks
        crowded = Anchors(vertices[scene.degrees[vertices] > scene.degree], shift=np.array([0.8, -0.8]) * radius)
        blamed = Anchors(vertices[scene.vertex_marks[Mark.PROBLEM][vertices]], shift=np.full(2, -0.85 * radius))
        for anchors, sign, colour, size in (
            (crowded, sprites.PLUS, theme.above_degree, 0.38),
            (blamed, sprites.ALERT, theme.obstacle, 0.48),
            (Anchors(edges[marks[Mark.ADDED][edges]], True), sprites.PLUS, theme.added, 0.55),
            (Anchors(edges[marks[Mark.DROPPED][edges]], True), sprites.MINUS, theme.removed, 0.55),
            (Anchors(edges[states == EdgeState.FORCED], True), sprites.TICK, theme.forced, 0.55),
            (Anchors(edges[states == EdgeState.FORBIDDEN], True), sprites.CROSS, theme.forbidden, 0.55),
        ):
            yield Stamps(anchors, sprites.badge(sign, size * radius, colour, theme.canvas))

    def _edge_texts(self, edges: Ids) -> Layers:
        """Shares or weights, in the middle of the edge, or beside a sign. On the tour they take its colour."""
        drawing, marks, shares = self._scene.drawing, self._scene.edge_marks, self._scene.overlay.shares
        if shares is None and not self._scene.weighted:
            return
        along = np.diff(drawing.positions[drawing.ends[edges]], axis=1)[:, 0]
        room = lengths(along) * self._scale - 2 * self._radius
        roomy = (room >= (WEIGHT_ROOM if shares is None else SHARE_ROOM)) | ~along.any(axis=1)
        edges, (x, y) = edges[roomy], along[roomy].T
        texts = objects(map(short, drawing.weights[edges]) if shares is None else map(_percent, shares[edges]))
        signed = (drawing.states[edges] != EdgeState.FREE) | marks[Mark.ADDED][edges] | marks[Mark.DROPPED][edges]
        aside = np.where((abs(y) > abs(x))[:, None], (1.6, 0), (0, -1.25)) * self._radius * signed[:, None]
        font, theme, beads = _font(0.75 * self._radius + 1.5), self._theme, marks[Mark.TOUR][edges] & ~signed
        for chosen, ink, plate in (
            (~beads, theme.text, translucent(theme.canvas, 0.92)),
            (beads, theme.canvas, theme.tour),
        ):
            yield Texts(Anchors(edges[chosen], True, aside[chosen]), texts[chosen].tolist(), font, ink, plate)

    def _labels(self, vertices: Ids) -> Layers:
        """Inside the vertex, in a smaller font if that helps, or else beside it."""
        labels, radius, colour = self._scene.drawing.labels, self._radius, self._theme.label
        for font in (_font(0.95 * radius + 0.5), _font(max(0.76 * radius, 7))):
            advance = QFontMetrics(font).horizontalAdvance
            fits = np.array(
                [len(label) <= INNER_LABEL and advance(label) <= 1.85 * radius for label in labels[vertices]], bool
            )
            yield Texts(Anchors(vertices[fits]), labels[vertices[fits]].tolist(), font, colour)
            vertices = vertices[~fits]
        if self._has_outer_labels and len(vertices):
            yield from self._outer_labels(vertices)

    def _outer_labels(self, vertices: Ids) -> Layers:
        radius, theme, font = self._radius, self._theme, _font(0.8 * self._radius + 1)
        metrics, lines = (
            QFontMetrics(font),
            (" ".join(label[:200].split()) for label in self._scene.drawing.labels[vertices]),
        )
        texts = [metrics.elidedText(line, Qt.TextElideMode.ElideRight, LONGEST_LABEL) for line in lines]
        reach = np.array([(metrics.horizontalAdvance(text) / 2 + 7, 11) for text in texts]) + radius
        places = Anchors(vertices, shift=self._scene.geometry.free_sides(vertices) * reach)
        yield Texts(places, texts, font, theme.label, translucent(theme.canvas, 0.85))

    def _dashes(self, on: float, off: float) -> tuple[float, ...]:
        return (on, off) if self._radius >= RINGS else ()


def _by_look(ids: Ids, looks: Sequence[tuple[NDArray[np.bool_], QPen]]) -> Iterator[tuple[Ids, QPen]]:
    """Each id takes the last look that applies to it. Later looks come later, and so are painted on top."""
    taken = np.zeros(len(ids), np.uint8)
    for number, (applies, _) in enumerate(looks):
        taken[applies] = number
    return ((ids[taken == number], look) for number, (_, look) in enumerate(looks))


def _discs(vertices: Ids, radius: float, fill: QColor, rim: QPen | None = None) -> Stamps:
    return Stamps(Anchors(vertices), sprites.disc(radius, fill, rim))


def _font(pixels: float) -> QFont:
    font = QFont()
    font.setPixelSize(round(pixels))
    return font


def _percent(share: float) -> str:
    if share in (0, 1):
        return "all" if share else "none"
    return "<1%" if share < 0.005 else ">99%" if share >= 0.995 else f"{share:.0%}"
