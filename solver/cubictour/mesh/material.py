"""Materials, kept from the file that was read for the file that is written, and the two scales of colour."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats

UNTRANSFORMED = (1.0, 0.0, 0.0, 0.0, 1.0, 0.0)


@dataclass(frozen=True)
class Material:
    """What every format can say: a name, an sRGB colour with alpha from 0 to 1, and the image that paints it.

    `transform` has the two rows of the matrix that takes (u, v, 1) to a place on that image.
    The rest is in the words of the format that it came from, and goes only into that format again.
    `mtl` holds MTL statements, and `gltf` a glTF material; an `Image` stands wherever they name one.
    """

    name: str
    colour: tuple[float, ...] = (1.0, 1.0, 1.0, 1.0)
    image: "Image | None" = None
    mtl: "tuple[tuple[str, Image | None], ...]" = field(default=(), repr=False)
    gltf: Mapping[str, Any] | None = field(default=None, repr=False, hash=False)
    transform: tuple[float, ...] = field(default=UNTRANSFORMED, repr=False)


@dataclass(frozen=True)
class Image:
    """The bytes of an image file, never decoded, and the extension that goes with them."""

    content: bytes = field(repr=False)
    suffix: str


def to_linear(colours: ArrayLike) -> Floats:
    """sRGB colours as the amounts of light that glTF stores (IEC 61966-2-1). Alpha is the same in both."""
    table = np.array(colours, np.float64).clip(0, 1)
    rgb = table[..., :3]
    rgb[:] = np.where(rgb <= 0.04045, rgb / 12.92, ((rgb + 0.055) / 1.055) ** 2.4)
    return table


def to_srgb(colours: ArrayLike) -> Floats:
    table = np.array(colours, np.float64).clip(0, 1)
    rgb = table[..., :3]
    rgb[:] = np.where(rgb <= 0.0031308, rgb * 12.92, 1.055 * rgb ** (1 / 2.4) - 0.055)
    return table.round(12)  # so that a colour comes back from `to_linear` as it went
