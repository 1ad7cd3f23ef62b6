"""What to draw, and in which style."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import cubictour as ct

from ..scene import Mark, Scene
from ..scene.palette import DARK, LIGHT, Palette

BACKGROUNDS = ("white", "transparent", "dark")
WIDTHS = (1.0, 200.0)  # centimetres
SWITCHES = ("labels", "weights", "tour", "maths")

Legend = Mapping[str, Sequence[Mark]]  # a few words, and the marks of an edge that they explain


@dataclass(frozen=True)
class Page:
    """Scenes side by side, each above its title if there are several. With `columns`, a sheet of rows of them.

    In an animation, the page shows for `seconds`.
    """

    scenes: Sequence[Scene]
    caption: str = ""
    legend: Legend = field(default_factory=dict)
    columns: int = 0
    seconds: float = 2.0


@dataclass(frozen=True)
class Style:
    """`width` is in centimetres; without one, a figure fits the text of a page. A switch of None is the scene's own."""

    width: float | None = None
    background: str = "white"
    greyscale: bool = False
    labels: bool | None = None
    weights: bool | None = None
    tour: bool | None = None
    maths: bool | None = None

    def __post_init__(self) -> None:
        if self.width is not None and not WIDTHS[0] <= self.width <= WIDTHS[1]:
            raise ct.InputError(f"The width is {self.width:g} cm; it must be from {WIDTHS[0]:g} to {WIDTHS[1]:g}.")

    @property
    def palette(self) -> Palette:
        palette = DARK if self.background == "dark" else LIGHT
        return palette.in_grey() if self.greyscale else palette

    def dress(self, scene: Scene, palette: Palette) -> Scene:
        """The flags on vertices of the wrong degree help with drawing, and are no part of a figure."""
        switches = {name: getattr(self, name) for name in SWITCHES if getattr(self, name) is not None}
        return replace(scene, palette=palette, degree=None, **switches)
