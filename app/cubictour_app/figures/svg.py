"""A figure as SVG, in the Tiny subset that Qt paints too, with a named group for each kind of thing."""

from collections.abc import Iterable, Iterator
from html import escape

from ..scene.layers import Pen
from ..scene.lettering import SCRIPT_SIZE, Formula, Line, ems
from .shapes import Circles, Figure, Paths, Polygons, Shape, Words

PROLOGUE = '<?xml version="1.0" encoding="UTF-8"?>\n'
_FONTS = "Helvetica, Arial, sans-serif"
_BASELINE = 0.36  # ems below the middle of a digit


def svg_text(figure: Figure) -> str:
    groups = (f'<g id="{name}" {group(shape)}' for name, shape in zip(figure.names, figure.shapes, strict=True))
    return PROLOGUE + svg_element(figure, groups)


def svg_element(figure: Figure, content: Iterable[str]) -> str:
    """The paper of `figure`, with `content` on it."""
    width, height = figure.size
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width * figure.points_per_pixel:.2f}pt" '
        f'height="{height * figure.points_per_pixel:.2f}pt" viewBox="0 0 {width:.0f} {height:.0f}">',
        f"<title>{escape(figure.title or 'Graph')}</title>",
    ]
    if figure.paper:
        lines.append(f'<rect id="paper" width="{width:.0f}" height="{height:.0f}" fill="{figure.paper}"/>')
    return "\n".join([*lines, *content, "</svg>", ""])


def group(shape: Shape) -> str:
    """All of the shape's group that follows its id."""
    match shape:
        case Paths():
            look = f'fill="none" {_stroke(shape.pen)}' + ' stroke-linecap="round"' * shape.rounded
            elements = [f'<path d="M{_at(start)}L{_at(stop)}"/>' for start, stop in shape.points.tolist()]
            elements += (f'<path d="M{_at(start)}C{_at(*rest)}"/>' for start, *rest in shape.curves.tolist())
        case Circles():
            look = f'fill="{shape.fill}"' + (f" {_stroke(shape.rim)}" if shape.rim else "")
            elements = [f'<circle cx="{x:.2f}" cy="{y:.2f}" r="{shape.radius:.2f}"/>' for x, y in shape.points.tolist()]
        case Polygons():
            look = f'fill="{shape.fill}"'
            elements = [f'<polygon points="{_at(*corners)}"/>' for corners in shape.points.tolist()]
        case Words():
            look = f'fill="{shape.colour}" font-family="{_FONTS}" font-size="{shape.size:.1f}" text-anchor="middle"'
            elements = list(_words(shape))
    return "\n  ".join([f"{look}>", *elements]) + "\n</g>"


def _stroke(pen: Pen) -> str:
    dashes = " ".join(f"{length * pen.width:.2f}" for length in pen.dashes)
    return f'stroke="{pen.colour}" stroke-width="{pen.width:.2f}"' + f' stroke-dasharray="{dashes}"' * bool(dashes)


def _at(*points: list[float]) -> str:
    return " ".join(f"{x:.2f} {y:.2f}" for x, y in points)


def _words(shape: Words) -> Iterator[str]:
    for (left, top), (right, bottom) in shape.boxes.tolist() if shape.plate else ():
        box = f'x="{left:.2f}" y="{top:.2f}" width="{right - left:.2f}" height="{bottom - top:.2f}"'
        yield f'<rect {box} rx="{0.45 * shape.size:.1f}" fill="{shape.plate}"/>'
    for line, (x, y) in zip(shape.lines, shape.points.tolist(), strict=True):
        yield from _line(line, x, y + _BASELINE * shape.size, shape.size)


def _line(line: Line, x: float, y: float, size: float) -> Iterator[str]:
    """A formula's base ends where its scripts start, which holds in any font."""
    if not isinstance(line, Formula) or not line.scripts:
        yield f'<text x="{x:.2f}" y="{y:.2f}">{escape(line.base if isinstance(line, Formula) else line)}</text>'
        return
    x += (ems(line.base) - ems(line) / 2) * size
    yield f'<text x="{x:.2f}" y="{y:.2f}" text-anchor="end">{escape(line.base)}</text>'
    for script, lowered in line.scripts:
        look = f'text-anchor="start" font-size="{SCRIPT_SIZE * size:.1f}"'
        yield f'<text x="{x:.2f}" y="{y + lowered * size:.2f}" {look}>{escape(script)}</text>'
