"""What edges and vertices look like. No state rests on colour alone: each has a width, a dash or a sign of its own."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from cubictour import EdgeState

from ..layout.units import Ids
from . import layers
from .layers import Anchors, Arrows, Disc, Layer, Pen, Stamps, Strokes
from .model import Colours, Mask, Scene
from .overlay import Mark
from .palette import from_argb

# Vertex radii, in pixels, from which each detail is drawn.
DOTS, ARROWS, RINGS = 1.2, 2.5, 5.0
FEW_EDGES = 1000  # up to here a tour stays bold, and dashes stay, however far out
FEW_VERTICES = 50  # up to here marks stay large
SIGN_RADIUS = 0.55  # of a vertex's
SHADES = 12

Layers = Iterator[Layer]


class Look(NamedTuple):
    """`core` is a second, thinner line along the middle of an edge."""

    name: str
    applies: Mask
    pen: Pen
    core: Pen | None = None


class Looks:
    """The looks of a scene whose vertices have `radius`. With `thorough`, none is simplified for speed."""

    def __init__(self, scene: Scene, radius: float, thorough: bool) -> None:
        self._scene, self._palette, self._radius = scene, scene.palette, radius
        few = len(scene.geometry.edges) <= FEW_EDGES or scene.body.is_point_set
        self._dashed = thorough or few or radius >= RINGS
        self._thin = min(max(radius * 0.13, 0.6), 1.8)
        self.bold = max(min(max(radius * 0.46, 1.0), 6.0) + (radius >= DOTS) * 0.6, 2.4 * few)
        if scene.body.is_point_set and radius < RINGS:
            self.bold, self._radius = 1.6, max(radius, 2.8)

    def tint(self, colour: str) -> str:
        """Yellow turns olive on a dark canvas unless it is strong."""
        palette = self._palette
        return palette.faded(colour, 0.68 if palette.dark and colour == palette.selection else 0.42)

    def halos(self, vertices: Ids, edges: Ids) -> Layers:
        scene, palette, radius = self._scene, self._palette, self._radius
        if scene.overlay.groups:
            tint, groups = palette.faded(palette.tour, 0.16), scene.vertex_groups
            first, second = groups[scene.geometry.ends[edges]].T
            yield Strokes("group-edges", edges[(first == second) & (first >= 0)], Pen(tint, 3.4 * radius))
            yield Stamps("group-vertices", Anchors(vertices[groups[vertices] >= 0]), Disc(1.7 * radius, tint))
        for mark, colour, dashes in (
            (Mark.FOCUS, palette.selection, ()),
            (Mark.PROBLEM, palette.obstacle, (0.3, 0.15)),
        ):
            if mark in scene.overlay.edges or mark in scene.overlay.vertices:
                name, tint = mark.name.lower(), self.tint(colour)
                halo = self._pen(tint, self.bold + radius, *dashes)
                yield Strokes(f"{name}-edges", edges[scene.edge_marks[mark][edges]], halo)
                disc = Disc(max(1.65 * radius, 6 if self._few(mark) else 1.5), tint)
                yield Stamps(f"{name}-vertices", Anchors(vertices[scene.vertex_marks[mark][vertices]]), disc)

    def edges(self, edges: Ids) -> Layers:
        """Arrowheads come last, so that no line covers one."""
        body, radius = self._scene.body, self._radius
        looks = self._edge_looks(edges) if self._scene.overlay.shares is None else self._share_looks(edges)
        taken = _last_that_applies(looks)
        if radius < RINGS:  # in place of the ticks
            forced = edges[body.states[edges] == EdgeState.FORCED]
            yield Strokes("forced-bands", forced, Pen(self.tint(self._palette.forced), 2.2 * self.bold))
        drawn = [(looks[number], edges[taken == number]) for number in _used(taken)]
        if body.coloured_edges[edges].any():
            plain = (taken == 0) & body.coloured_edges[edges]
            drawn = [(look, edges[(taken == 0) & ~plain] if look is looks[0] else ids) for look, ids in drawn]
            for colour, ids in self._by_colour(edges[plain], body.edge_colours) if plain.any() else ():
                drawn.insert(0, (Look("coloured", plain, Pen(colour, 1.8 * self._thin)), ids))
            for colour, ids in self._by_colour(edges[~plain & body.coloured_edges[edges]], body.edge_colours):
                yield Strokes("coloured-bands", ids, Pen(colour, self.bold + 3 * self._thin))
        for look, ids in drawn:
            yield Strokes(look.name, ids, look.pen)
            if look.core:
                yield Strokes(f"{look.name}-cores", ids, look.core)
        for look, ids in drawn if body.directed and radius >= ARROWS else ():
            length = 0.65 * radius + 1.9 * look.pen.width + 1.5
            yield Arrows(f"{look.name}-heads", ids, look.pen.colour, length, 0.9 * radius - 0.6 * look.pen.width)

    def vertices(self, vertices: Ids) -> Layers:
        scene, palette, radius = self._scene, self._palette, self._radius
        marks = {mark: mask[vertices] for mark, mask in scene.vertex_marks.items()}
        width, ends = min(max(radius * 0.13, 1.0), 2.0), vertices[marks[Mark.START] | marks[Mark.END]]
        yield Stamps(
            "path-ends", Anchors(ends), Disc(max(1.4 * radius, 6), palette.canvas, Pen(palette.tour, 1.3 * width))
        )
        if radius < RINGS:
            ring = Disc(
                max(1.2 * radius, 4 if self._few(Mark.MISSED) else 1.5), palette.canvas, Pen(palette.removed, 1)
            )
            yield Stamps("missed-rings", Anchors(vertices[marks[Mark.MISSED]]), ring)
        if radius < DOTS:
            yield Stamps("vertices", Anchors(vertices[scene.degrees[vertices] == 0]), Disc(DOTS, palette.edge))
            return
        lacking, toured = self._off_degree(vertices) < 0, marks[Mark.TOUR]
        looks = [
            Look("vertices", np.ones(len(vertices), bool), Pen(palette.vertex_outline, width)),
            Look("lacking", lacking, self._pen(palette.below_degree, width, 2, 1.5)),
            Look("tour-vertices", toured, Pen(palette.tour if radius >= RINGS else self._tour_dots, 1.3 * width)),
            Look("lacking", toured & lacking, self._pen(palette.tour, 1.3 * width, 2, 1.2)),
            Look("excluded-vertices", marks[Mark.EXCLUDED], Pen(palette.faded(palette.edge, 0.5), width)),
            Look("missed", marks[Mark.MISSED], self._pen(palette.removed, 1.3 * width, 1, 1)),
            Look("blamed", marks[Mark.PROBLEM], Pen(palette.obstacle, 1.5 * width)),
        ]
        taken = _last_that_applies(looks)
        for number in _used(taken):
            name, _, rim, _ = looks[number]
            for fill, ids in self._by_colour(vertices[taken == number], scene.body.vertex_colours):
                dot = Disc(0.7 * radius, fill or rim.colour)
                yield Stamps(name, Anchors(ids), Disc(radius, fill or palette.vertex, rim) if radius >= RINGS else dot)

    def signs(self, vertices: Ids, edges: Ids) -> Layers:
        scene, palette, radius = self._scene, self._palette, self._radius
        states, marks = scene.body.states[edges], scene.edge_marks

        def corner(applies: Mask, x: float, y: float) -> Anchors:
            return Anchors(vertices[applies], shift=np.array([x, y]) * radius)

        def middle(applies: Mask) -> Anchors:
            return Anchors(edges[applies], 0.5)

        has = {mark: scene.vertex_marks[mark][vertices] for mark in (Mark.PROBLEM, Mark.MISSED, Mark.START)}
        guessed = marks[Mark.GUESSED][edges]
        for name, anchors, sign, colour, size in (
            ("crowded", corner(self._off_degree(vertices) > 0, 0.8, -0.8), layers.PLUS, palette.above_degree, 0.38),
            ("blamed", corner(has[Mark.PROBLEM], -0.85, -0.85), layers.ALERT, palette.obstacle, 0.48),
            ("missed", corner(has[Mark.MISSED], 0.85, 0.85), layers.MINUS, palette.removed, 0.42),
            ("start", corner(has[Mark.START], -1.05, 1.05), layers.PLAY, palette.tour, 0.48),
            ("added", middle(marks[Mark.ADDED][edges]), layers.PLUS, palette.added, SIGN_RADIUS),
            ("dropped", middle(marks[Mark.DROPPED][edges]), layers.MINUS, palette.removed, SIGN_RADIUS),
            ("deleted", middle(marks[Mark.DELETED][edges] & ~guessed), layers.CROSS, palette.edge, 0.42),
            ("guessed", middle(guessed), layers.QUESTION, palette.guessed, 0.66),
            ("forced", middle(states == EdgeState.FORCED), layers.TICK, palette.forced, SIGN_RADIUS),
            ("forbidden", middle(states == EdgeState.FORBIDDEN), layers.CROSS, palette.forbidden, SIGN_RADIUS),
        ):
            if len(anchors):
                disc = Disc(size * radius + 0.5, colour, Pen(palette.canvas, 1.2), sign)
                yield Stamps(f"{name}-signs", anchors, disc)

    def _edge_looks(self, edges: Ids) -> list[Look]:
        palette, thin, bold, pen = self._palette, self._thin, self.bold, self._pen
        states = self._scene.body.states[edges]
        marks = {mark: mask[edges] for mark, mask in self._scene.edge_marks.items()}
        toured, forced = marks[Mark.TOUR], states == EdgeState.FORCED
        guessed, deleted = marks[Mark.GUESSED], marks[Mark.DELETED]
        quiet = self._scene.tour and Mark.TOUR in self._scene.overlay.edges
        return [
            Look("plain", np.ones(len(edges), bool), Pen(palette.faded(palette.edge, 0.8 if quiet else 1), thin)),
            Look("excluded", marks[Mark.EXCLUDED], pen(palette.faded(palette.edge, 0.65), thin, 1, 3)),
            Look("deleted", deleted, pen(palette.faded(palette.edge, 0.8), thin, 1.5, 2.5)),
            Look("forbidden", states == EdgeState.FORBIDDEN, pen(palette.forbidden, thin, 4, 3)),
            Look("dropped", marks[Mark.DROPPED], pen(palette.removed, 1.5 * thin, 1.5, 1.5)),
            Look("refused", guessed & deleted, pen(palette.guessed, 1.6 * thin, 2.5, 1.8)),
            Look("forced", forced, Pen(palette.forced, 2 * thin)),
            Look("ahead", marks[Mark.AHEAD], Pen(palette.faded(palette.tour, 0.32), bold)),
            Look("deduced", marks[Mark.DEDUCED], Pen(palette.tour, 0.72 * bold)),
            Look("tour", toured, Pen(palette.tour, bold)),
            Look("forced-tour", forced & (toured | marks[Mark.DEDUCED]), Pen(palette.forced, bold)),
            Look("added", marks[Mark.ADDED], Pen(palette.added, bold), pen(palette.canvas, bold / 3, 1, 2)),
            Look("guessed", guessed & ~deleted, Pen(palette.guessed, 1.1 * bold), Pen(palette.canvas, bold / 3)),
        ]

    def _share_looks(self, edges: Ids) -> list[Look]:
        assert self._scene.overlay.shares is not None
        shares, palette, thin = self._scene.overlay.shares[edges], self._palette, self._thin
        looks = [Look("unused", shares == 0, self._pen(palette.edge, thin, 1, 3))]
        shades = np.ceil(shares * SHADES)
        for shade in range(1, SHADES + 1):
            pen = Pen(palette.ramp(shade / SHADES), thin + 1.3 * self.bold * shade / SHADES)
            looks.append(Look(f"share-{shade}", shades == shade, pen))
        core = Pen(palette.canvas, thin) if self._radius >= RINGS else None
        return [*looks, Look("unavoidable", shares == 1, looks[-1].pen, core)]

    @property
    def _tour_dots(self) -> str:
        return self._palette.vertex_outline if self._scene.body.is_point_set else self._palette.tour

    def _off_degree(self, vertices: Ids) -> Ids:
        scene = self._scene
        if scene.degree is None or scene.body.is_point_set:
            return np.zeros_like(vertices)
        return scene.degrees[vertices] - scene.degree

    def _few(self, mark: Mark) -> bool:
        return len(self._scene.overlay.vertices.get(mark, ())) < FEW_VERTICES

    def _pen(self, colour: str, width: float, *dashes: float) -> Pen:
        return Pen(colour, width, dashes if self._dashed else ())

    def _by_colour(self, ids: Ids, colours: Colours | None) -> Iterator[tuple[str, Ids]]:
        """The usual colour is empty."""
        if colours is None or not (own := colours[ids]).any():
            yield "", ids
            return
        for colour in np.unique(own).tolist():
            yield self._palette.adopt(from_argb(colour)) if colour else "", ids[own == colour]


def signed(scene: Scene, edges: Ids) -> Mask:
    """Which of `edges` have a sign in their middle."""
    result: Mask = scene.body.states[edges] != EdgeState.FREE
    for mark in (Mark.ADDED, Mark.DROPPED, Mark.GUESSED, Mark.DELETED):
        result |= scene.edge_marks[mark][edges]
    return result


def _used(taken: Ids) -> list[int]:
    return list(np.flatnonzero(np.bincount(taken)).tolist())


def _last_that_applies(looks: Sequence[Look]) -> Ids:
    """Later looks are drawn later, and so lie on top."""
    taken = np.zeros(len(looks[0].applies), np.intp)
    for number, look in enumerate(looks):
        taken[look.applies] = number
    return taken
