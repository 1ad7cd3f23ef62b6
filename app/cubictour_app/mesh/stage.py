"""The view with its controls: layer toggles above, playback below, and the card of the picked triangle over it."""

from collections.abc import Callable
from functools import partial
from pathlib import PurePath

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QPoint, QSize, Qt, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QLayout, QMenu, QSizePolicy, QToolBar, QWidget

import cubictour as ct

from ..numerals import counted
from ..scene import Overlay
from ..widgets.builders import Keys, column, fill, make_action, plain_label, row
from ..widgets.feedback import Chore, Feedback
from .camera import Camera
from .document import MeshDocument
from .flags import draw_flags
from .inspector import Inspector
from .links import draw_links
from .paint import Images, Paint, decode_images, is_textured
from .playback import Playback
from .renderer import TWO_PASS_TRIANGLES, Picture, has_opengl
from .route import Route
from .surface import Hit, Pair, Surface
from .view import ZOOM_STEP, MeshView

LAYERS = {
    "curve": ("Curve", "1", "strip", "Draw the strip as a curve over the surface"),
    "colours": ("Colours", "2", "theme", "Colour the strip from violet at its start to yellow at its end"),
    "wireframe": ("Wireframe", "3", "wireframe", "Draw the edges of the triangles"),
    "dual": ("Dual", "4", "dual", "Draw the dual graph, which joins neighbouring triangles"),
    "added": ("Added", "5", "subdivide", "Hatch the triangles that were split"),
    "texture": ("Texture", "6", "image", "Paint the model with its own textures and colours"),
    "seams": ("Seams", "7", "seams", "Draw in red where UVs, normals, colours or materials change"),
}
PATH_ENDS = {"start": ("Path starts here", "A"), "end": ("Path ends here", "B")}
EDGE_STATES = {
    ct.EdgeState.FORCED: ("Force", "F", "force", "The strip must cross this edge"),
    ct.EdgeState.FORBIDDEN: ("Forbid", "X", "forbid", "The strip must not cross this edge"),
}
Z_UP_FORMATS = {".stl", ".3mf"}
HINT = "Drag to orbit · right-drag to pan · scroll to zoom · click a triangle"
NO_OPENGL = "The 3D view needs OpenGL 2, which is not available here.\nYou can still make strips and export them."


class Stage(QWidget):
    """`view` is None where there is no OpenGL; everything else then works unseen."""

    undecoded = Signal(str)  # a notice about textures

    def __init__(self, document: MeshDocument, feedback: Feedback) -> None:
        super().__init__()
        self.picture = Picture()
        if is_textured(document.mesh) and document.mesh.triangle_count <= TWO_PASS_TRIANGLES:
            self.picture.layers ^= {"texture", "colours"}
        self.view = MeshView(self.picture) if has_opengl() else None
        self.playback = Playback()
        self.apology = plain_label(NO_OPENGL, "muted")
        self._document = document
        self._overlay: Overlay | None = None
        self._parts: NDArray[np.uint8] | None = None
        self._decoder = Chore(feedback, mends=False)
        self._recording = False
        self.more_actions: list[QAction] = []  # for the end of the context menu
        self._build_actions()
        for_side = [*self.edge_actions.values(), self.next_side]
        self.inspector = Inspector(for_side, self.end_actions.values(), self.deselect)
        self.hint = plain_label(HINT, "hint", wrap=False)
        self._build_layout()
        self.playback.moved.connect(self._set_shown)
        document.states_changed.connect(self._redraw_links)
        document.goal_changed.connect(self._redraw_flags)
        document.value_changed.connect(self._follow_value)
        self._describe_pick()

    def show_route(self, surface: Surface | None, route: Route | None, overlay: Overlay | None = None) -> None:
        """Every surface must be the same shape. The first is to be followed by `place_camera`.

        Tours come with an overlay, and only they have ends to mark.
        """
        picture = self.picture
        if surface is not picture.surface and picture.picked and not _same_triangle(picture, surface):
            picture.picked = None
        if route is not picture.route:
            self.playback.set_length(len(route.order) if route else 0)
        if surface is not picture.surface:
            picture.paint = None
        picture.surface, picture.route, self._overlay = surface, route, overlay
        self.next_added.setVisible(route is not None and bool(route.passages[:, 2].any()))
        self._follow_layers()
        self._redraw_links()

    def show_parts(self, flags: NDArray[np.uint8]) -> None:
        self._parts = flags
        self._redraw_flags()

    def place_camera(self) -> None:
        """As the document has it, or else at home. The model's format tells which way is up."""
        stored = self._document.value("camera", {})
        camera = Camera.restored(stored)
        z_up = camera.z_up if camera else not Z_UP_FORMATS.isdisjoint(PurePath(self._document.source.lower()).suffixes)
        self.z_up.setChecked(z_up)
        if self.view and camera:
            self.view.set_camera(camera, fitted="target" not in stored)
        elif self.view:
            self.view.reset_camera(z_up=z_up)

    def fit(self) -> None:
        if self.view and not self.view.fitted:
            self.view.fit()
            self._record_camera()

    def zoom(self, factor: float) -> None:
        if self.view:
            self.view.zoom(factor)

    def pick(self, picked: tuple[int, int] | None) -> None:
        """Select a triangle and one of its sides."""
        self.picture.picked = picked
        if picked:
            self.hint.hide()
        self._describe_pick()

    def _build_actions(self) -> None:
        mesh, shown = self._document.mesh, self.picture.layers
        self.layer_actions = {
            layer: self._action(text, partial(self._toggle, layer), key, icon=icon, tip=tip, checked=layer in shown)
            for layer, (text, key, icon, tip) in LAYERS.items()
        }
        self.layer_actions["texture"].setVisible(bool(mesh.materials) or mesh.colours is not None)
        self.layer_actions["seams"].setVisible(bool(mesh.materials or mesh.welded.max() + 1 < mesh.vertex_count))
        self.edge_actions = {
            state: self._action(text, partial(self._toggle_edge, state), key, icon=icon, tip=tip, checked=False)
            for state, (text, key, icon, tip) in EDGE_STATES.items()
        }
        self.next_side = self._action("Next side", self._pick_next_side, "N", tip="Pick the triangle's next side")
        self.deselect = self._action("Close", partial(self.pick, None), "Esc", icon="close")
        self.free_all = self._action("Free all edges", self._document.free_all, icon="free")
        self.next_added = self._action(
            "Go to a split", self._visit_added, "A", icon="search", tip="Show the next split"
        )
        self.end_actions = {
            which: self._action(text, partial(self._toggle_end, which), key, checked=False)
            for which, (text, key) in PATH_ENDS.items()
        }
        self.z_up = self._action("Z up", self._turn_upright, "Z", tip="Stand the model on its z axis", checked=False)
        self.fit_action = self._action("Fit", self.fit, "Ctrl+0", "0", icon="fit", tip="Show the whole model")
        self.zooming = [
            self._action("Zoom in", partial(self.zoom, ZOOM_STEP), "Ctrl++", "+", "=", "Ctrl+=", icon="zoom-in"),
            self._action("Zoom out", partial(self.zoom, 1 / ZOOM_STEP), "Ctrl+-", "-", icon="zoom-out"),
            self.fit_action,
        ]
        self.walking = [
            self._action("Previous triangle of the strip", partial(self._walk, -1), "["),
            self._action("Next triangle of the strip", partial(self._walk, 1), "]"),
        ]
        self.playback.play.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        (self.view or self).addAction(self.playback.play)

    def _action(
        self,
        text: str,
        handler: Callable[[], object],
        *keys: Keys,
        icon: str = "",
        tip: str = "",
        checked: bool | None = None,
    ) -> QAction:
        """Its keys work while the focus is on the stage, or from a menu."""
        action = make_action(self, text, handler, *keys, icon=icon, tip=tip, checked=checked)
        action.setShortcutContext(Qt.ShortcutContext.WidgetWithChildrenShortcut)
        self.addAction(action)
        return action

    def _build_layout(self) -> None:
        self._tools, gap = QToolBar(), QWidget()
        gap.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        self._tools.setAccessibleName("What the 3D view shows")
        self._tools.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self._tools.setIconSize(QSize(18, 18))
        self._tools.addActions([*self.layer_actions.values(), self.next_added])
        self._tools.addWidget(gap)
        self._tools.addActions([self.z_up, self.fit_action])
        for action in (*self.layer_actions.values(), self.next_added, self.z_up, self.fit_action):
            self._tools.widgetForAction(action).setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.apology.setAlignment(Qt.AlignmentFlag.AlignCenter)
        layout = column(self._tools, spacing=0)
        layout.addWidget(self.apology, 1)
        if self.view:
            floating = column(row(self.inspector, None), None, row(None, self.hint, None), margin=10)
            floating.setSizeConstraint(QLayout.SizeConstraint.SetNoConstraint)
            self.view.setLayout(floating)
            self.view.moved.connect(self._record_camera)
            self.view.picked.connect(self._pick_hit)
            self.view.menu_requested.connect(self._show_menu)
            self.view.failed.connect(self._apologise, Qt.ConnectionType.QueuedConnection)
            self.setFocusProxy(self.view)
            layout.addWidget(self.view, 1)
        layout.addLayout(row(self.playback, margin=6))
        self.setLayout(layout)
        self.hint.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        if self.view:
            self.apology.hide()
        else:
            self._apologise()

    def _apologise(self) -> None:
        for widget in filter(None, (self.view, self._tools, self.playback)):
            widget.hide()
        self.apology.show()

    def _repaint(self) -> None:
        if self.view:
            self.view.update()

    def _toggle(self, layer: str) -> None:
        self.picture.layers ^= {layer}
        self._follow_layers()

    def _follow_layers(self) -> None:
        """Paint, images and seams are worked out only when they are wanted."""
        picture = self.picture
        if not (self.view and picture.surface and "texture" in picture.layers):
            picture.paint = None
        elif picture.paint is None:
            picture.paint = Paint.of(picture.surface.mesh)
            if is_textured(self._document.mesh) and not (picture.images or self._decoder.busy):
                self._decoder.run("Reading the textures", partial(decode_images, self._document.mesh), self._set_images)
        self._redraw_flags()

    def _set_images(self, images: Images) -> None:
        self.picture.images = images
        if failed := sum(image.isNull() for image in images.values()):
            self.undecoded.emit(f"{counted(failed, 'texture')} cannot be shown here. Exports are not affected.")
        self._repaint()

    def _redraw_flags(self) -> None:
        picture = self.picture
        picture.flags = None
        if picture.surface:
            seams = "seams" in picture.layers
            flags = draw_flags(picture.surface.mesh, seams, self._parts, self._overlay, self._document.goal)
            picture.flags = flags if flags.any() else None
        self._describe_pick()

    def _turn_upright(self) -> None:
        if self.view:
            self.view.reset_camera(z_up=self.z_up.isChecked())
            self._record_camera()

    def _record_camera(self) -> None:
        """Moves with no edit between them are one undo step."""
        if self.view:
            self._recording = True
            stored = self.view.camera.stored(fitted=self.view.fitted)
            self._document.set_value("camera", stored, "Move the camera", merge=True)
            self._recording = False

    def _follow_value(self, key: str) -> None:
        if key == "camera" and not self._recording:
            self.place_camera()

    def _set_shown(self, triangles: int) -> None:
        self.picture.shown = triangles
        self._repaint()

    def _redraw_links(self) -> None:
        surface = self.picture.surface
        self.picture.links = draw_links(surface, self._document.states, self._overlay) if surface else None
        self._describe_pick()

    def _picked_edge(self) -> Pair | None:
        surface, picked = self.picture.surface, self.picture.picked
        return surface.dual_edge(*picked) if surface and picked else None

    def _describe_pick(self) -> None:
        picture, pair = self.picture, self._picked_edge()
        state = self._document.state(pair)
        for own, action in self.edge_actions.items():
            action.setEnabled(pair is not None)
            action.setChecked(own == state)
        for action in (self.next_side, self.deselect):
            action.setEnabled(picture.picked is not None)
        for which, action in self.end_actions.items():
            action.setVisible(self._overlay is not None)
            action.setEnabled(picture.picked is not None)
            action.setChecked(bool(picture.picked and picture.picked[0] == getattr(self._document.goal, which)))
        self.inspector.ends.setVisible(self._overlay is not None)
        self.free_all.setEnabled(bool(self._document.states))
        if picture.surface and picture.picked:
            self.inspector.describe(picture.surface, picture.route, *picture.picked, state)
        self.inspector.setVisible(bool(self.view and picture.picked))
        self._repaint()

    def _toggle_edge(self, state: ct.EdgeState) -> None:
        if pair := self._picked_edge():
            self._document.set_state(pair, ct.EdgeState.FREE if self._document.state(pair) == state else state)

    def _toggle_end(self, which: str) -> None:
        if picked := self.picture.picked:
            self._document.set_end(which, None if picked[0] == getattr(self._document.goal, which) else picked[0])

    def _pick_hit(self, hit: Hit | None) -> None:
        self.pick((hit.triangle, hit.side) if hit else None)

    def _pick_next_side(self) -> None:
        if picked := self.picture.picked:
            self.pick((picked[0], (picked[1] + 1) % 3))

    def _walk(self, step: int) -> None:
        if route := self.picture.route:
            place = route.place_of(self.picture.picked[0]) + step if self.picture.picked else 0
            triangle = int(route.order[place % len(route.order)])
            self.pick((triangle, int(route.passages[triangle, 1]) % 3))

    def _visit_added(self) -> None:
        """Each split adds a triangle at the end, so those are the ones to visit."""
        surface = self.picture.surface
        if surface and self.view and len(added := np.flatnonzero(surface.parents != np.arange(len(surface.parents)))):
            later = added[added > self.picture.picked[0]] if self.picture.picked else added
            triangle = int(later[0] if len(later) else added[0])
            self.pick((triangle, 0))
            self.view.look_at(triangle)

    def _show_menu(self, position: QPoint) -> None:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        edges, ends = [*self.edge_actions.values(), self.free_all], [*self.end_actions.values()]
        fill(menu, [edges, ends, [self.fit_action, *self.more_actions]])
        menu.popup(position)


def _same_triangle(picture: Picture, surface: Surface | None) -> bool:
    """Whether the picked triangle is unchanged on another surface."""
    if not (surface and picture.surface and picture.picked and picture.picked[0] < len(surface.corners)):
        return False
    return np.allclose(surface.corners[picture.picked[0]], picture.surface.corners[picture.picked[0]], 0, 1e-7)
