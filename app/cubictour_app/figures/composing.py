"""From pages to figures. All pages get one size, and each place on them one camera, so that nothing jumps."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

import cubictour as ct

from ..layout.parts import Cancel, check
from ..layout.units import Points
from ..numerals import counted
from ..scene import Overlay, Scene
from ..scene.camera import Camera
from ..scene.layers import Stage
from ..scene.lettering import ems, printable
from ..scene.palette import Palette
from ..scene.picture import Picture, boosted
from .pages import Legend, Page, Style
from .shapes import Figure, Shape, Words, bounds, moved, shapes_of

MARGIN, GAP = 8.0, 28.0  # pixels around a figure, and between its scenes
POINTS_PER_PIXEL = 0.7
MOST_POINTS = 450.0  # the longer side fits the text width of a page
SHEET_POINTS = 680.0  # and a sheet may take its height
POINTS_PER_CM = 72 / 2.54
LONGEST_SIDE = 14_000.0  # points; PDF and TeX take little more
PIXELS = 900.0  # across a drawing, as on a screen
LEAST_SCALE = 0.12  # at which vertices still show
LETTERED_SCALE, MOST_LETTERED = 0.7, 300  # a graph of this many vertices may be drawn that large, to show its texts
CAPTIONED_WIDTH = 520.0
_LEADING = 1.4
_SAMPLE = 52.0  # the length of an edge in a legend


class Album:
    """The figures of some pages, and `notices` about what they leave out."""

    def __init__(self, pages: Sequence[Page], style: Style, cancel: Cancel = None) -> None:
        self.pages, self._style, self._palette, self._cancel = pages, style, style.palette, cancel
        self._cameras: dict[int, Camera] = {}
        self._left_out = np.zeros(2, int)
        self._drawn = [self._draw(page) for page in pages]
        self._arrange(pages[0].columns or max(len(page.scenes) for page in pages))

    @property
    def notices(self) -> tuple[str, ...]:
        counts = zip(self._left_out.tolist(), ("label", "weight"), strict=True)
        missing = " and ".join(counted(count, noun) for count, noun in counts if count)
        notices = [f"The figure has no room for {missing}. A greater width makes room for more."] if missing else []
        if any(scene.body.is_point_set for scene in self.pages[0].scenes):
            notices.append("The graph is so dense that only its marked, forced, forbidden or coloured edges are drawn.")
        return tuple(notices)

    def __iter__(self) -> Iterator[Figure]:
        for page, drawn in zip(self.pages, self._drawn, strict=True):
            check(self._cancel)
            shifts = self._shifts[: len(drawn)]
            shapes = [moved(shape, shift) for own, shift in zip(drawn, shifts, strict=True) for shape in own]
            first = page.scenes[0]
            yield Figure(
                title=printable(first.title if len(page.scenes) == 1 else page.caption),
                size=self._size,
                points_per_pixel=self._points_per_pixel(),
                paper=None if self._style.background == "transparent" else self._palette.canvas,
                shapes=[*shapes, *self._words(page)],
                vertices=self._cameras[0].to_screen(first.geometry.positions) + shifts[0],
            )

    def _draw(self, page: Page) -> list[list[Shape]]:
        drawn = []
        for place, given in enumerate(page.scenes):
            check(self._cancel)
            scene = self._style.dress(given, self._palette)
            if place not in self._cameras:
                shared = self._cameras.get(0) if page.columns else None
                self._cameras[place] = shared or _camera(scene, self._style.width, page.columns or len(page.scenes))
            picture = Picture(scene, self._cameras[place], thorough=True)
            drawn.append(list(shapes_of(picture.whole(), Stage(scene.geometry, self._cameras[place]))))
            self._left_out = np.maximum(self._left_out, picture.left_out())
        return drawn

    def _arrange(self, columns: int) -> None:
        """Find where each place on a page lies, and with the longest caption the size of all pages."""
        count = len(self._cameras)
        boxes = np.array(
            [
                bounds(shape for page in self._drawn if place < len(page) for shape in page[place])
                for place in range(count)
            ]
        )
        if self.pages[0].columns:
            boxes[:] = boxes[:, 0].min(axis=0), boxes[:, 1].max(axis=0)
        sizes, (row, column) = boxes[:, 1] - boxes[:, 0], np.divmod(np.arange(count), columns)
        columns = min(columns, count)
        self._text = max(13.0, float(sizes[:columns, 0].sum()) / 52, float(sizes[0, 1]) / 52)
        for page in self.pages if count > 1 else ():
            for place, scene in enumerate(page.scenes):
                sizes[place, 0] = max(sizes[place, 0], ems(printable(scene.title)) * self._text)
        widths = np.array([sizes[column == number, 0].max() for number in range(columns)]) + GAP
        height, title = float(sizes[:, 1].max()), 1.8 * self._text * (count > 1)
        captioned = any(page.caption or page.legend for page in self.pages)
        self._width = max(float(widths.sum()) - GAP, CAPTIONED_WIDTH * self._text / 13 * captioned)
        margin = MARGIN * (1 + 2 * captioned)
        x = margin + (self._width - widths.sum()) / 2 + (widths.cumsum() - widths / 2)[column]
        y = margin + row * (height + title + GAP) + height / 2
        self._shifts = np.stack([x, y], axis=1) - boxes.mean(axis=1)
        self._titles = np.stack([x, y + height / 2 + 0.65 * title], axis=1)
        self._middle, self._foot = margin + self._width / 2, float(y[-1]) + height / 2 + title
        self._keys: dict[tuple[str, ...], list[Shape]] = {}
        self._key_height = max(len(self._rows(page.legend)) for page in self.pages) * 1.8 * self._text
        lines = max(len(self._wrapped(page.caption)) for page in self.pages)
        below = self._key_height + lines * _LEADING * self._text + captioned * self._text
        self._size = float(np.ceil(self._width + 2 * margin)), float(np.ceil(self._foot + below + margin))

    def _points_per_pixel(self) -> float:
        if self._style.width is None:
            tallest = SHEET_POINTS if self.pages[0].columns else MOST_POINTS
            return min(POINTS_PER_PIXEL, MOST_POINTS / self._size[0], tallest / self._size[1])
        return min(self._style.width * POINTS_PER_CM / self._size[0], LONGEST_SIDE / max(self._size))

    def _words(self, page: Page) -> Iterator[Shape]:
        ink, size = self._palette.label, self._text
        if len(self._cameras) > 1:
            titles = [printable(scene.title) for scene in page.scenes]
            yield Words("titles", self._titles[: len(titles)], titles, size, ink)
        if tuple(page.legend) not in self._keys:
            self._keys[tuple(page.legend)] = self._key(page.legend)
        yield from self._keys[tuple(page.legend)]
        if lines := self._wrapped(page.caption):
            y = self._foot + self._key_height + size * (1.7 + _LEADING * np.arange(len(lines)))
            yield Words("caption", np.stack([np.full(len(lines), self._middle), y], axis=1), lines, size, ink)

    def _wrapped(self, caption: str) -> list[str]:
        """Lines break at spaces, and within a word only if it is longer than a line."""
        lines, most = [], self._width / self._text
        for paragraph in caption.splitlines():
            lines.append("")
            for word in printable(paragraph).split():
                for piece in (word[start : start + int(most)] for start in range(0, len(word), int(most))):
                    if lines[-1] and ems(f"{lines[-1]} {piece}") > most:
                        lines.append("")
                    lines[-1] = f"{lines[-1]} {piece}".lstrip()
        return lines

    def _entry_width(self, words: str) -> float:
        return _SAMPLE + (0.85 * ems(words) + 2) * self._text

    def _rows(self, legend: Legend) -> list[list[str]]:
        rows: list[list[str]] = []
        for words in legend:
            if not rows or sum(map(self._entry_width, (*rows[-1], words))) > self._width:
                rows.append([])
            rows[-1].append(words)
        return rows

    def _key(self, legend: Legend) -> list[Shape]:
        shapes: list[Shape] = []
        for number, row in enumerate(self._rows(legend)):
            x, y = self._middle - sum(map(self._entry_width, row)) / 2, self._foot + (1.6 + 1.8 * number) * self._text
            for words in row:
                width, overlay = self._entry_width(words), Overlay(dict.fromkeys(legend[words], (0,)))
                shapes += _sample(overlay, self._palette, np.array([x + self._text / 2, y]))
                middle = np.array([[x + (_SAMPLE + width) / 2, y]])
                shapes.append(Words("legend", middle, [printable(words)], 0.85 * self._text, self._palette.label))
                x += width
        return shapes


def _sample(overlay: Overlay, palette: Palette, left: Points) -> Iterator[Shape]:
    """One marked edge without its vertices."""
    scene = replace(Scene.of(ct.Graph([(0, 1)]), overlay, np.array([(0, 0), (_SAMPLE, 0)])), palette=palette)
    camera = Camera(1, *left.tolist())
    layers = Picture(scene, camera, thorough=True).graph(np.arange(0), np.arange(1))
    for shape in shapes_of(layers, Stage(scene.geometry, camera)):
        yield replace(shape, name=f"legend-{shape.name}")


def _camera(scene: Scene, width: float | None, columns: int) -> Camera:
    """As on a screen, or closer if that makes room for texts and the figure is wide enough to print them."""
    geometry, share = scene.geometry, min(1.0, 1.4 / columns)
    extent = max(float(np.ptp(geometry.outline(), axis=0).max()) if scene.vertex_count else 0.0, 1.0)
    scale = min(1.0, max(share * PIXELS / extent, 0 if scene.body.is_point_set else share * LEAST_SCALE))
    closest = min(4.0, share * max(PIXELS, 2 * POINTS_PER_CM * (width or 0)) / extent)
    if scene.vertex_count <= MOST_LETTERED and columns <= 2 and not scene.body.is_point_set:
        closest = max(closest, LETTERED_SCALE)
    best, fewest = Camera(), np.inf
    while fewest:
        camera = boosted(Camera(scale), scene)
        left_out = sum(Picture(scene, camera, thorough=True).left_out())
        if left_out < fewest:
            best, fewest = camera, left_out
        if scale >= closest:
            break
        scale = min(1.2 * scale, closest)
    return best
