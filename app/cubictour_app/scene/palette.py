"""The colours of a scene, as "#rrggbb".

The hues follow Okabe and Ito's palette for colour-blind readers, darkened or lightened to stand off the canvas.
"""

from __future__ import annotations

from dataclasses import dataclass, fields, replace
from functools import lru_cache
from typing import Any


@dataclass(frozen=True, kw_only=True)
class Palette:
    dark: bool
    grey: bool = False
    stops: tuple[str, ...]  # of the ramp

    canvas: str
    grid: str
    edge: str
    vertex: str
    vertex_outline: str
    label: str

    tour: str
    forced: str
    forbidden: str
    selection: str
    hover: str
    obstacle: str
    added: str
    removed: str
    guessed: str
    below_degree: str
    above_degree: str

    def ramp(self, share: float) -> str:
        """The colour for a share from 0 to 1: ever further from the canvas in lightness, so it reads in grey too."""
        place = min(max(share, 0.0), 1.0) * (len(self.stops) - 1)
        low = min(int(place), len(self.stops) - 2)
        return self.adopt(mix(self.stops[low], self.stops[low + 1], place - low))

    def faded(self, colour: str, strength: float) -> str:
        """What `colour` would look like on the canvas at that opacity."""
        return mix(self.canvas, colour, strength)

    def adopt(self, colour: str) -> str:
        """A colour from elsewhere, such as the user's, as this palette shows it."""
        return _grey(colour) if self.grey else colour

    def in_grey(self) -> Palette:
        values = {field.name: getattr(self, field.name) for field in fields(self)}
        greys: dict[str, Any] = {name: _grey(value) for name, value in values.items() if isinstance(value, str)}
        return replace(self, grey=True, **{**greys, "tour": _grey(self.label)})


@lru_cache(maxsize=512)
def mix(base: str, tint: str, share: float) -> str:
    """`base` moved by `share` of the way towards `tint`."""
    pairs = zip(channels(base), channels(tint), strict=True)
    return "#" + bytes(round(start + (end - start) * share) for start, end in pairs).hex()


def channels(colour: str) -> bytes:
    return bytes.fromhex(colour[1:])


def from_argb(colour: int) -> str:
    return f"#{colour & 0xFFFFFF:06x}"


def ink_on(colour: str) -> str:
    """A colour of text that can be read on `colour`."""
    return "#111111" if _lightness(colour) > 135 else "#ffffff"


def _lightness(colour: str) -> int:
    red, green, blue = channels(colour)
    return round(0.299 * red + 0.587 * green + 0.114 * blue)


def _grey(colour: str) -> str:
    return "#" + f"{_lightness(colour):02x}" * 3


LIGHT = Palette(
    dark=False,
    stops=("#e3cf62", "#62b98f", "#2186b5", "#1c2f7c"),
    canvas="#ffffff",
    grid="#e6e9ee",
    edge="#87919e",
    vertex="#ffffff",
    vertex_outline="#333d4a",
    label="#1c232d",
    tour="#0072b2",
    forced="#00875f",
    forbidden="#d55e00",
    selection="#cc8400",
    hover="#3d9bd6",
    obstacle="#bd4f8e",
    added="#7447c2",
    removed="#d55e00",
    guessed="#7447c2",
    below_degree="#87919e",
    above_degree="#d55e00",
)

DARK = Palette(
    dark=True,
    stops=("#4a4f9c", "#2f93b8", "#6fce9a", "#f5e663"),
    canvas="#15181d",
    grid="#272c34",
    edge="#6f7a89",
    vertex="#252a32",
    vertex_outline="#c5ccd6",
    label="#e6e9ee",
    tour="#56b4e9",
    forced="#2fc795",
    forbidden="#f47c35",
    selection="#f0d042",
    hover="#a3d6f5",
    obstacle="#e58fc0",
    added="#b79cf5",
    removed="#f47c35",
    guessed="#b79cf5",
    below_degree="#7f8a99",
    above_degree="#f47c35",
)
