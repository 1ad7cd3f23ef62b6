"""A model's own colours and textures, laid out for the GPU. Transparency is left out, so every triangle shows."""

import math
from collections.abc import Hashable
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import Qt
from PySide6.QtGui import QImage, QImageReader

import cubictour as ct

from ..jobs import Buffer, Job

LARGEST_SIDE = 2048
MOST_TEXELS = 1 << 26  # of all the images together

Images = dict[Hashable, QImage]  # by a material's `image`; null if it could not be decoded


@dataclass(frozen=True, eq=False)
class Paint:
    """`uvs` and `tints` have a row for each triangle, with the values of its three corners.

    In `order`, triangles with the same image come together. Each of `batches` is that image or None, and the first
    place and the number of its triangles.
    """

    uvs: NDArray[np.float32]
    tints: NDArray[np.uint8]
    order: NDArray[np.intp]
    batches: list[tuple[Hashable, int, int]]

    @classmethod
    def of(cls, mesh: ct.Mesh) -> Self:
        """In the tables of materials the last row, which -1 finds, is for triangles that have none."""
        count, uvs = mesh.triangle_count, mesh.texture_uvs
        materials = np.full(count, -1) if mesh.face_materials is None else mesh.face_materials
        images = [material.image if uvs is not None else None for material in mesh.materials] + [None]
        numbers = {image: number for number, image in enumerate(dict.fromkeys(images))}
        owners = np.array([numbers[image] for image in images])[materials]
        sizes = np.bincount(owners, minlength=len(numbers))
        batches = zip(numbers, (sizes.cumsum() - sizes).tolist(), sizes.tolist(), strict=True)
        colours = np.array([*(material.colour for material in mesh.materials), (1, 1, 1, 1)], np.float32)
        tints = colours[materials, None] * (1 if mesh.colours is None else mesh.colours.take(mesh.triangles, axis=0))
        return cls(
            np.zeros((count, 3, 2), np.float32) if uvs is None else uvs.take(mesh.triangles, axis=0),
            np.broadcast_to((255 * np.nan_to_num(tints).clip(0, 1) + 0.5).astype(np.uint8), (count, 3, 4)),
            np.argsort(owners, kind="stable"),
            [batch for batch in batches if batch[2]],
        )


def is_textured(mesh: ct.Mesh) -> bool:
    return mesh.uvs is not None and any(material.image for material in mesh.materials)


def decode_images(mesh: ct.Mesh, job: Job) -> Images:
    """Each side becomes a power of two, which OpenGL ES needs in order to repeat a texture."""
    files = {material.image for material in mesh.materials if material.image and mesh.uvs is not None}
    most = min(LARGEST_SIDE, 1 << int(math.log2(max(1, MOST_TEXELS // max(1, len(files)))) / 2))
    images: Images = {}
    for file in files:
        job.check()
        image = _decode(file.content)
        if image.isNull():  # the name may be wrong, so it counts only for formats with no signature
            image = _decode(file.content, file.suffix.lstrip("."))
        if not image.isNull():
            width, height = (min(most, 1 << (side - 1).bit_length()) for side in (image.width(), image.height()))
            image = image.convertToFormat(QImage.Format.Format_RGB32).scaled(
                width, height, Qt.AspectRatioMode.IgnoreAspectRatio, Qt.TransformationMode.SmoothTransformation
            )
        images[file] = image
    return images


def _decode(content: bytes, kind: str = "") -> QImage:
    buffer = Buffer(content)
    return QImageReader(buffer.device, kind.encode()).read()
