"""A figure as TikZ that people can edit: a style for each kind of thing, and vertex i at the coordinate (vi)."""

from collections.abc import Iterator

from ..scene.layers import Pen
from ..scene.lettering import GREEK, Formula, Line
from ..scene.palette import channels
from .shapes import Circles, Figure, Paths, Polygons, Shape, Words

_CM_PER_POINT = 2.54 / 72
_SPECIALS = {
    **{char: "\\" + char for char in "#$%&{}"},
    **{char: char + "{}" for char in "-`',"},  # or pairs of them would fuse into dashes and quotation marks
    "_": r"\textunderscore{}",
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': r"\texttt{\char34}",
    "−": "$-$",
}


def tikz_document(figure: Figure) -> str:
    """A whole document whose one page is cropped to the picture."""
    width, height = (side * figure.points_per_pixel + 2 for side in figure.size)
    return (
        "\\documentclass{article}\n"
        f"\\usepackage[paperwidth={width:.1f}bp, paperheight={height:.1f}bp, margin=0.5bp]{{geometry}}\n"
        "\\usepackage{tikz}\n\\pagestyle{empty}\n\\setlength{\\parindent}{0pt}\n\\setlength{\\topskip}{0pt}\n"
        f"\\begin{{document}}\n{tikz_picture(figure)}\\end{{document}}\n"
    )


def tikz_picture(figure: Figure) -> str:
    """A picture to `\\input` in a document that loads the package tikz."""
    return "\n".join(_Writer(figure).lines())


def escape(line: Line) -> str:
    """LaTeX that prints a line as it is. Scripts other than Latin and Greek are left for LuaLaTeX or XeLaTeX."""
    if isinstance(line, Formula):
        base, below, above = ("".join(f"{GREEK[char]} " if char in GREEK else char for char in part) for part in line)
        base = f"\\mathit{{{base}}}" if len(line.base.rstrip("'")) > 1 and not line.base.isdigit() else base
        base = f"{{{base}}}" if above and "'" in base else base  # a prime is a superscript already
        return "$" + base + f"_{{{below}}}" * bool(below) + f"^{{{above}}}" * bool(above) + "$"
    return "".join(f"${GREEK[char]}$" if char in GREEK else _SPECIALS.get(char, char) for char in line)


class _Writer:
    def __init__(self, figure: Figure) -> None:
        self._figure = figure
        self._coordinates = [self._numbers(point) for point in figure.vertices.tolist()]
        self._vertices = {place: f"(v{vertex})" for vertex, place in enumerate(self._coordinates)}

    def lines(self) -> Iterator[str]:
        """Shapes of one name and look share a style."""
        figure, styles, used = self._figure, dict[tuple[str, str], str](), []
        for shape, name in zip(figure.shapes, figure.names, strict=True):
            used.append(styles.setdefault((shape.name, self._style(shape)), name.replace("-", " ").replace("_", " ")))
        yield r"\begin{tikzpicture}["
        yield from (f"    {name}/.style={{{style}}}," for (_, style), name in styles.items())
        yield "  ]"
        box = f"{self._numbers([0, figure.size[1]])} rectangle {self._numbers([figure.size[0], 0])}"
        yield rf"  \useasboundingbox {box};"
        if figure.paper not in (None, "#ffffff"):
            yield rf"  \fill[fill={_colour(figure.paper)}] {box};"
        yield from (rf"  \coordinate (v{vertex}) at {place};" for vertex, place in enumerate(self._coordinates))
        for shape, name in zip(figure.shapes, used, strict=True):
            yield from self._commands(shape, name)
        yield "\\end{tikzpicture}\n"

    def _style(self, shape: Shape) -> str:
        match shape:
            case Paths():
                return self._pen(shape.pen) + ", line cap=round" * shape.rounded
            case Circles():
                rim = f", {self._pen(shape.rim)}" if shape.rim else ""
                return f"radius={self._length(shape.radius)}, fill={_colour(shape.fill)}{rim}"
            case Polygons():
                return f"fill={_colour(shape.fill)}"
            case Words():
                plate = f", fill={_colour(shape.plate)}, rounded corners={self._length(4)}" if shape.plate else ""
                scale = shape.size * self._figure.points_per_pixel / 10
                font = f"font=\\fontsize{{10}}{{12}}\\selectfont, scale={scale:.3f}"
                box = "text height=6.5pt, text depth=0pt, inner sep=2.5pt"
                return f"{font}, {box}, text={_colour(shape.colour)}{plate}"

    def _commands(self, shape: Shape, style: str) -> Iterator[str]:
        at, points = self._at, shape.points.tolist()
        match shape:
            case Paths():
                yield from (rf"  \draw[{style}] {at(start)} -- {at(stop)};" for start, stop in points)
                for start, first, second, stop in shape.curves.tolist():
                    yield rf"  \draw[{style}] {at(start)} .. controls {at(first)} and {at(second)} .. {at(stop)};"
            case Circles():
                yield from (rf"  \path[{style}] {at(centre)} circle;" for centre in points)
            case Polygons():
                yield from (rf"  \path[{style}] {' -- '.join(map(at, corners))} -- cycle;" for corners in points)
            case Words():
                for line, centre in zip(shape.lines, points, strict=True):
                    yield rf"  \node[{style}] at {at(centre)} {{{escape(line)}}};"

    def _pen(self, pen: Pen) -> str:
        dashes = [self._length(length * pen.width) for length in pen.dashes]
        pattern = ", dash pattern=on {} off {}".format(*dashes) if dashes else ""
        return f"draw={_colour(pen.colour)}, line width={self._length(pen.width)}{pattern}"

    def _length(self, pixels: float) -> str:
        return f"{pixels * self._figure.points_per_pixel:.3f}bp"

    def _at(self, point: list[float]) -> str:
        numbers = self._numbers(point)
        return self._vertices.get(numbers, numbers)

    def _numbers(self, point: list[float]) -> str:
        """In centimetres, with y pointing up."""
        scale = self._figure.points_per_pixel * _CM_PER_POINT
        return f"({point[0] * scale:.3f}, {(self._figure.size[1] - point[1]) * scale:.3f})"


def _colour(code: str) -> str:
    return "{{rgb,255:red,{};green,{};blue,{}}}".format(*channels(code))
