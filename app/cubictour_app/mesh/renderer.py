"""The OpenGL side of the view: buffers, uniforms and the draw calls. All of it needs the view's context current."""

from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray
from PySide6.QtGui import QColor, QGuiApplication, QImage, QMatrix4x4, QOffscreenSurface, QOpenGLContext, QVector3D
from PySide6.QtOpenGL import (
    QOpenGLBuffer,
    QOpenGLFramebufferObject,
    QOpenGLFramebufferObjectFormat,
    QOpenGLShader,
    QOpenGLShaderProgram,
    QOpenGLTexture,
)

from .. import theme
from . import shaders
from .camera import SLOPE, Camera
from .paint import Images, Paint
from .route import Route
from .surface import Surface

GL_TRIANGLES, GL_UNSIGNED_BYTE, GL_FLOAT = 0x0004, 0x1401, 0x1406
GL_DEPTH_TEST, GL_LEQUAL, GL_CULL_FACE, GL_FRONT, GL_BACK = 0x0B71, 0x0203, 0x0B44, 0x0404, 0x0405
GL_COLOUR_AND_DEPTH, GL_POLYGON_OFFSET_FILL = 0x4100, 0x8037

ATTRIBUTES = {
    "position": (GL_FLOAT, 3),
    "place": (GL_FLOAT, 2),
    "passage": (GL_UNSIGNED_BYTE, 4),
    "links": (GL_UNSIGNED_BYTE, 4),
    "uv": (GL_FLOAT, 2),
    "tint": (GL_UNSIGNED_BYTE, 4),
}
PLAIN_ATTRIBUTES = 4  # the others are for a painted model
SAMPLES = 4
TWO_PASS_TRIANGLES = 200_000  # Beyond this, speed matters more than two-sided faces.
LAYERS = ("curve", "colours", "wireframe", "dual", "added")


class GraphicsError(Exception):
    """The driver cannot draw the view."""


@dataclass
class Picture:
    """Everything that is drawn. Arrays are replaced and never changed, which is how the renderer knows what to send."""

    surface: Surface | None = None
    route: Route | None = None
    links: NDArray[np.uint8] | None = None
    flags: NDArray[np.uint8] | None = None
    paint: Paint | None = None
    images: Images = field(default_factory=dict)
    shown: int = 0
    picked: tuple[int, int] | None = None
    layers: set[str] = field(default_factory=lambda: set(LAYERS) - {"dual"})


def has_opengl() -> bool:
    """Whether a widget can get a context. Qt's platforms without a screen draw nothing, even if they give one."""
    if QGuiApplication.platformName() in ("offscreen", "minimal", "vnc", "linuxfb"):
        return False
    context, surface = QOpenGLContext(), QOffscreenSurface()
    surface.create()
    works = context.create() and context.makeCurrent(surface) and context.format().majorVersion() >= 2
    if context.isValid():
        context.doneCurrent()
    return works


class Renderer:
    def __init__(self, context: QOpenGLContext) -> None:
        self._gl = context.functions()
        self._version = shaders.EMBEDDED if context.isOpenGLES() else shaders.DESKTOP
        self._program = _compile(self._version)
        self._programs = {self._version: self._program}
        self._buffers = {name: QOpenGLBuffer() for name in ATTRIBUTES}
        self._textures: dict[Hashable, QOpenGLTexture] = {}
        self._sent: tuple[object, ...] = (None,) * 5
        for buffer in self._buffers.values():
            buffer.create()

    def release(self) -> None:
        for buffer in self._buffers.values():
            buffer.destroy()
        self.release_textures()

    def release_textures(self) -> None:
        """They are sent again when they are next drawn."""
        while self._textures:
            self._textures.popitem()[1].destroy()

    def photograph(self, picture: Picture, camera: Camera, width: int, height: int, pixel: float) -> QImage | None:
        """Draw off the screen. None if the driver has no room for that."""
        wanted = QOpenGLFramebufferObjectFormat()
        wanted.setAttachment(QOpenGLFramebufferObject.Attachment.CombinedDepthStencil)
        wanted.setSamples(SAMPLES)
        target = QOpenGLFramebufferObject(round(width * pixel), round(height * pixel), wanted)
        if not (target.isValid() and target.bind()):
            return None
        self._gl.glViewport(0, 0, target.width(), target.height())
        self.draw(picture, camera, width, height, pixel)
        target.release()
        return target.toImage()

    def draw(self, picture: Picture, camera: Camera, width: int, height: int, pixel: float) -> None:
        """The size is in logical pixels, of `pixel` device pixels each."""
        gl, background = self._gl, theme.current().canvas
        gl.glClearColor(background.redF(), background.greenF(), background.blueF(), 1)
        gl.glClear(GL_COLOUR_AND_DEPTH)
        if picture.surface is None:
            return
        variant = self._version + shaders.PAINTED * bool(picture.paint) + shaders.FLAGGED * (picture.flags is not None)
        self._program = self._programs[variant] = self._programs.get(variant) or _compile(variant)
        self._program.bind()
        self._send(picture, picture.surface)
        self._set_colours()
        count = picture.surface.mesh.triangle_count
        numbers = {f"show_{layer}": layer in picture.layers for layer in LAYERS}
        self._set(growing=bool(picture.route and picture.shown < len(picture.route.order)))
        self._set(**numbers, shown=picture.shown if picture.route else 0, pixel=pixel, picked=0)
        self._set(typical_edge=picture.surface.typical_edge, focal=height / (2 * SLOPE))
        ring = picture.surface.middle(*picture.picked) if picture.picked else camera.eye
        self._set_vector("ring", *(camera.axes @ (ring - camera.eye)).tolist())
        for name, matrix in (("view", camera.view_matrix()), ("projection", camera.projection(width / height))):
            self._program.setUniformValue(self._program.uniformLocation(name), QMatrix4x4(*matrix.ravel().tolist()))
        batches = picture.paint.batches if picture.paint else [(None, 0, count)]
        for image, first, size in batches:
            self._bind(image, picture.images)
            self._draw_triangles(first, size, both_sides=count <= TWO_PASS_TRIANGLES)
        if picture.picked:
            place = int(np.argmax(picture.paint.order == picture.picked[0])) if picture.paint else picture.picked[0]
            self._bind(next(image for image, first, size in batches if place < first + size), picture.images)
            self._set(picked=1)
            self._draw_triangles(place, 1, both_sides=True)
        self._program.release()

    def _bind(self, key: Hashable, images: Images) -> None:
        if key not in self._textures and key in images and not images[key].isNull():
            self._textures[key] = texture = QOpenGLTexture(images[key])
            texture.setMinMagFilters(QOpenGLTexture.Filter.LinearMipMapLinear, QOpenGLTexture.Filter.Linear)
        if key in self._textures:
            self._textures[key].bind(0)
        self._set(textured=key in self._textures)

    def _draw_triangles(self, first: int, count: int, *, both_sides: bool) -> None:
        """Fronts, then backs a little further away, so that each side of a two-sided face shows its own strip."""
        gl = self._gl
        for feature in (GL_DEPTH_TEST, GL_POLYGON_OFFSET_FILL):
            gl.glEnable(feature)
        gl.glDepthFunc(GL_LEQUAL)
        passes = ((GL_BACK, 0.0), (GL_FRONT, 2.0))[: 1 + both_sides]
        (gl.glEnable if both_sides else gl.glDisable)(GL_CULL_FACE)
        for hidden, setback in passes:
            gl.glCullFace(hidden)
            gl.glPolygonOffset(setback, 2 * setback)
            gl.glDrawArrays(GL_TRIANGLES, 3 * first, 3 * count)

    def _send(self, picture: Picture, surface: Surface) -> None:
        """The paint decides the order of the triangles in every buffer."""
        count, route, paint = surface.mesh.triangle_count, picture.route, picture.paint
        wanted = (surface, paint, route, picture.links, picture.flags)
        new = [a is not b for a, b in zip(wanted, self._sent, strict=True)]
        new_order, new_route, new_links = any(new[:2]), any(new[:3]), any(new[:2] + new[3:])
        self._sent = wanted

        def fill(name: str, table: NDArray[Any]) -> None:
            if paint and len(paint.batches) > 1:
                table = table.reshape(count, -1).take(paint.order, axis=0)
            self._buffers[name].bind()
            self._buffers[name].allocate(table.tobytes(), table.nbytes)

        if new_order:
            fill("position", surface.corners)
        if new_order and paint:
            fill("uv", paint.uvs)
            fill("tint", paint.tints)
        if new_route:
            fill("place", route.places.repeat(3, axis=0) if route else np.zeros((3 * count, 2), np.float32))
            fill("passage", _corner_bytes(count, route.passages if route else None, np.arange(3)))
        if new_links:
            fill("links", _corner_bytes(count, picture.links, 0 if picture.flags is None else picture.flags[:, None]))
        for location, (name, (kind, width)) in enumerate(ATTRIBUTES.items()):
            if paint or location < PLAIN_ATTRIBUTES:
                self._buffers[name].bind()
                self._program.enableAttributeArray(location)
                self._program.setAttributeBuffer(location, kind, 0, width)
                self._buffers[name].release()
            else:
                self._program.disableAttributeArray(location)

    def _set(self, **numbers: float) -> None:
        for name, value in numbers.items():
            self._program.setUniformValue1f(self._program.uniformLocation(name), float(value))

    def _set_vector(self, name: str, x: float, y: float, z: float) -> None:
        self._program.setUniformValue(self._program.uniformLocation(name), QVector3D(x, y, z))

    def _set_colours(self) -> None:
        """The surface is light in both themes, so its marks always have the light theme's colours."""
        marks = theme.LIGHT
        colours = {
            "clay": QColor("#c3c8d0" if theme.current().dark else "#d9dde4"),
            "ink": QColor("#141c2e"),
            "tour": marks.tour,
            "forced": marks.forced,
            "forbidden": marks.forbidden,
            "added": marks.added,
            "dropped": marks.removed,
            "problem": marks.obstacle,
            "selection": QColor("#ffa51f"),
            "seam": QColor("#e0114f"),
            "canvas": theme.current().canvas,
        }
        for name, colour in colours.items():
            self._set_vector(name, colour.redF(), colour.greenF(), colour.blueF())


def _compile(preamble: str) -> QOpenGLShaderProgram:
    program, stages = QOpenGLShaderProgram(), QOpenGLShader.ShaderTypeBit
    compiled = program.addShaderFromSourceCode(stages.Vertex, preamble + shaders.VERTEX)
    compiled = compiled and program.addShaderFromSourceCode(stages.Fragment, preamble + shaders.FRAGMENT)
    for location, name in enumerate(ATTRIBUTES):
        program.bindAttributeLocation(name, location)
    if not (compiled and program.link()):
        raise GraphicsError(program.log())
    return program


def _corner_bytes(count: int, rows: NDArray[np.uint8] | None, last: NDArray[Any] | int) -> NDArray[Any]:
    """For each corner, three bytes of its triangle and then its byte of `last`, which is broadcast."""
    words = np.zeros((count, 4), np.uint8)
    if rows is not None:
        words[:, :3] = rows
    return np.broadcast_to(words.view("<u4") | np.asarray(last, "<u4") << 24, (count, 3)).copy()
