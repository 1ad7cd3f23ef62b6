"""The OpenGL side of the view: buffers, uniforms and the draw calls. All of it needs the view's context current."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray
from PySide6.QtGui import QColor, QGuiApplication, QMatrix4x4, QOffscreenSurface, QOpenGLContext, QVector3D
from PySide6.QtOpenGL import QOpenGLBuffer, QOpenGLShader, QOpenGLShaderProgram

from .. import theme
from . import shaders
from .camera import SLOPE, Camera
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
}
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
        self._program = QOpenGLShaderProgram()
        self._buffers = {name: QOpenGLBuffer() for name in ATTRIBUTES}
        self._sent: tuple[object, ...] = (None, None, None)
        version = shaders.EMBEDDED if context.isOpenGLES() else shaders.DESKTOP
        stages = QOpenGLShader.ShaderTypeBit
        compiled = self._program.addShaderFromSourceCode(stages.Vertex, version + shaders.VERTEX)
        compiled = compiled and self._program.addShaderFromSourceCode(stages.Fragment, version + shaders.FRAGMENT)
        for location, (name, buffer) in enumerate(self._buffers.items()):
            self._program.bindAttributeLocation(name, location)
            buffer.create()
        if not (compiled and self._program.link()):
            raise GraphicsError(self._program.log())

    def release(self) -> None:
        for buffer in self._buffers.values():
            buffer.destroy()

    def draw(self, picture: Picture, camera: Camera, width: int, height: int, pixel: float) -> None:
        """The size is in logical pixels, of `pixel` device pixels each."""
        gl, background = self._gl, theme.current().canvas
        gl.glClearColor(background.redF(), background.greenF(), background.blueF(), 1)
        gl.glClear(GL_COLOUR_AND_DEPTH)
        if picture.surface is None:
            return
        self._program.bind()
        self._send(picture, picture.surface)
        self._set_colours()
        count = picture.surface.mesh.triangle_count
        numbers = {f"show_{layer}": layer in picture.layers for layer in LAYERS} | {"growing": picture.shown < count}
        self._set(**numbers, shown=picture.shown if picture.route else 0, pixel=pixel, picked=0)
        self._set(typical_edge=picture.surface.typical_edge, focal=height / (2 * SLOPE))
        ring = picture.surface.middle(*picture.picked) if picture.picked else camera.eye
        self._set_vector("ring", *(camera.axes @ (ring - camera.eye)).tolist())
        for name, matrix in (("view", camera.view_matrix()), ("projection", camera.projection(width / height))):
            self._program.setUniformValue(self._program.uniformLocation(name), QMatrix4x4(*matrix.ravel().tolist()))
        self._draw_triangles(0, count)
        if picture.picked:
            self._set(picked=1)
            self._draw_triangles(picture.picked[0], 1)
        self._program.release()

    def _draw_triangles(self, first: int, count: int) -> None:
        """Fronts, then backs a little further away, so that each side of a two-sided face shows its own strip."""
        gl = self._gl
        for feature in (GL_DEPTH_TEST, GL_POLYGON_OFFSET_FILL):
            gl.glEnable(feature)
        gl.glDepthFunc(GL_LEQUAL)
        passes = ((GL_BACK, 0.0), (GL_FRONT, 2.0))[: 2 if count <= TWO_PASS_TRIANGLES else 1]
        (gl.glEnable if len(passes) == 2 else gl.glDisable)(GL_CULL_FACE)
        for hidden, setback in passes:
            gl.glCullFace(hidden)
            gl.glPolygonOffset(setback, 2 * setback)
            gl.glDrawArrays(GL_TRIANGLES, 3 * first, 3 * count)

    def _send(self, picture: Picture, surface: Surface) -> None:
        count, route = surface.mesh.triangle_count, picture.route
        wanted = (surface, route, picture.links)
        new_surface, new_route, new_links = (a is not b for a, b in zip(wanted, self._sent, strict=True))
        self._sent = wanted
        if new_surface:
            self._fill("position", surface.corners)
        if new_surface or new_route:
            self._fill("place", route.places.repeat(3, axis=0) if route else np.zeros((3 * count, 2), np.float32))
            self._fill("passage", _corner_bytes(count, route.passages if route else None))
        if new_surface or new_links:
            self._fill("links", _corner_bytes(count, picture.links))
        for location, (name, (kind, width)) in enumerate(ATTRIBUTES.items()):
            self._buffers[name].bind()
            self._program.enableAttributeArray(location)
            self._program.setAttributeBuffer(location, kind, 0, width)
            self._buffers[name].release()

    def _fill(self, name: str, table: NDArray[Any]) -> None:
        self._buffers[name].bind()
        self._buffers[name].allocate(table.tobytes(), table.nbytes)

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
        }
        for name, colour in colours.items():
            self._set_vector(name, colour.redF(), colour.greenF(), colour.blueF())


def _corner_bytes(count: int, rows: NDArray[np.uint8] | None) -> NDArray[np.uint8]:
    """For each corner, three bytes of its triangle and then its own number."""
    words = np.zeros((count, 4), np.uint8)
    if rows is not None:
        words[:, :3] = rows
    corners: NDArray[np.uint8] = (words.view("<u4") | np.array([0, 1 << 24, 2 << 24], "<u4")).view(np.uint8)
    return corners
