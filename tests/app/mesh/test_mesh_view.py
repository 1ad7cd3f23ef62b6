"""The 3D view, through real events and on its pixels. It needs a display with OpenGL, such as Xvfb."""

import os

import numpy as np
import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QApplication

import cubictour as ct
from cubictour_app import theme
from cubictour_app.mesh import shaders
from cubictour_app.mesh.camera import FILL
from tests.app.mesh.looking import FLAT_SHEET, colour_at, covered, pixels, press, spot
from tests.mesh_files import CUBE, TRIANGLES

pytestmark = pytest.mark.skipif(not os.environ.get("DISPLAY"), reason="needs a display")

LEFT, RIGHT, PLAIN = Qt.MouseButton.LeftButton, Qt.MouseButton.RightButton, Qt.KeyboardModifier.NoModifier


def near_side(side):
    return np.roll([4, 4, 1], side)


def middle(side):
    return np.roll([1, 1, 0.01], side)


def drag(qtbot, view, button, shift):
    start = view.rect().center()
    qtbot.mousePress(view, button, pos=start)
    qtbot.mouseMove(view, start + shift)
    qtbot.mouseRelease(view, button, pos=start + shift)


@pytest.mark.parametrize("mode", ["light", "dark"])
def test_a_lit_model_stands_on_the_themes_canvas(mode, open_mesh, qtbot):
    theme.set_mode(mode)
    editor = open_mesh("sphere")
    for key in "123":
        press(qtbot, editor, key)
    image = pixels(editor)
    assert tuple(image[0, 0]) == theme.current().canvas.getRgb()[:3]
    rows, columns = np.nonzero(covered(image))
    assert np.ptp(rows) == pytest.approx(np.ptp(columns), rel=0.03)
    assert max(np.ptp(rows) / image.shape[0], np.ptp(columns) / image.shape[1]) == pytest.approx(FILL, abs=0.02)
    y, x, step = image.shape[0] // 2, image.shape[1] // 2, np.ptp(rows) // 4
    assert image[y - step, x - step].sum() > image[y + step, x + step].sum() + 60


def test_the_curve_crosses_the_sides_that_the_strip_does_and_no_others(open_mesh):
    editor = open_mesh(FLAT_SHEET)
    image, result = pixels(editor), editor.strips.stripped.result
    order = result.order.tolist()
    steps = set(map(frozenset, zip(order, order[1:] + order[: int(result.closed[0])], strict=False)))
    for (triangle, side), across in np.ndenumerate(result.mesh.opposite):
        dark = colour_at(image, spot(editor, triangle, middle(side))).sum() < 180
        assert dark == (frozenset((triangle, across // 3)) in steps)


def test_the_ramp_runs_along_the_strip_and_the_slider_grows_it(open_mesh, qtbot):
    editor = open_mesh(FLAT_SHEET)
    order, playback = editor.strips.stripped.result.order, editor.stage.playback
    for key in "15":
        press(qtbot, editor, key)

    def colours():
        image = pixels(editor)
        return np.array([colour_at(image, spot(editor, triangle, [1, 1, 1])) for triangle in order])

    warmth = colours() @ (0.3, 0.7, -1)
    assert warmth[0] < 0 < warmth[-1]
    assert (np.diff(warmth) > -2).all()
    qtbot.keyClick(playback.slider, Qt.Key.Key_Home)
    for _ in range(5):
        qtbot.keyClick(playback.slider, Qt.Key.Key_Right)
    assert (np.ptp(colours(), axis=1) > 30).tolist() == [place < 5 for place in range(len(order))]
    press(qtbot, editor, "Space")
    qtbot.waitUntil(lambda: not playback.play.isChecked(), timeout=20_000)
    assert playback.caption.text() == f"{len(order)} of {len(order)}"


def test_wireframe_and_dual_are_drawn_where_they_belong(open_mesh, qtbot):
    editor = open_mesh(FLAT_SHEET)
    for key in "123":
        press(qtbot, editor, key)
    bare = pixels(editor)
    places = [spot(editor, 8, weights) for weights in ([1, 1, 1], [3, 1, 0])]
    for key, expected in (("4", [True, False]), ("3", [False, True])):
        press(qtbot, editor, key)
        darker = (bare - pixels(editor)).sum(axis=2)
        assert [darker[p.y() - 1 : p.y() + 2, p.x() - 1 : p.x() + 2].max() > 40 for p in places] == expected
        press(qtbot, editor, key)


def test_split_triangles_are_marked(open_mesh, qtbot):
    points = [(0, 0, 0), (2, 0, 0), (1, 2, 0), (1, -1, 0), (3, 2, 0), (-1, 2, 0)]
    editor = open_mesh(ct.Mesh(points, [(0, 1, 2), (1, 0, 3), (2, 1, 4), (0, 2, 5)]))
    marked, added = pixels(editor), editor.strips.stripped.result.added
    press(qtbot, editor, "5")
    change = abs(marked - pixels(editor)).sum(axis=2)
    assert added.any()
    assert [colour_at(change, spot(editor, t, [6, 1, 1])) > 0 for t in range(len(added))] == added.tolist()
    press(qtbot, editor, "A")
    assert editor.stage.inspector.title.text().startswith("A piece of triangle")


@pytest.mark.parametrize(("key", "wanted", "channel"), [("F", True, 1), ("X", False, 0)])
def test_a_click_inspects_and_a_key_forces_or_forbids(key, wanted, channel, open_mesh, qtbot):
    editor = open_mesh("torus")
    view, route = editor.stage.view, editor.stage.picture.route
    triangle = view.hit_at(QPointF(view.width() / 2, 0.62 * view.height())).triangle
    way_in, way_out = route.passages[triangle, :2].tolist()
    side = 3 - way_in - way_out if wanted else way_out
    neighbour = int(editor.stage.picture.surface.opposite[triangle, side]) // 3
    qtbot.mouseClick(view, LEFT, pos=spot(editor, triangle, near_side(side)))
    assert editor.stage.inspector.title.text() == f"Triangle {triangle}"
    assert editor.stage.inspector.edge.text() == f"Edge to triangle {neighbour}: free"
    press(qtbot, editor, key)
    qtbot.waitUntil(lambda: not editor.jobs, timeout=30_000)
    route = editor.stage.picture.route
    assert (abs(route.place_of(triangle) - route.place_of(neighbour)) in (1, 399)) == wanted
    qtbot.mouseClick(view, LEFT, pos=QPoint(view.width() - 2, 2))
    assert not editor.stage.inspector.isVisible()
    mark = colour_at(pixels(editor), spot(editor, triangle, middle(side)))
    assert (mark.argmax(), mark.min() < 30) == (channel, True)


def test_the_mouse_orbits_pans_zooms_and_opens_a_menu(open_mesh, qtbot):
    editor = open_mesh(ct.Mesh(CUBE, TRIANGLES))
    view = editor.stage.view
    centre = QPointF(view.rect().center())
    QApplication.sendEvent(
        view,
        QWheelEvent(
            centre,
            centre,
            QPoint(),
            QPoint(0, -480),
            Qt.MouseButton.NoButton,
            PLAIN,
            Qt.ScrollPhase.NoScrollPhase,
            False,
        ),
    )
    small = covered(pixels(editor))
    drag(qtbot, view, RIGHT, QPoint(40, -20))
    moved = np.argwhere(covered(pixels(editor))).mean(axis=0) - np.argwhere(small).mean(axis=0)
    assert moved == pytest.approx((-20, 40), rel=0.15)
    assert not QApplication.activePopupWidget()
    press(qtbot, editor, "0")
    assert covered(pixels(editor)).sum() > 3 * small.sum()
    front = view.hit_at(centre).point
    drag(qtbot, view, LEFT, QPoint(30, 0))
    assert view.position_of(front).x() > centre.x() + 10
    assert editor.stage.picture.picked is None
    qtbot.mouseClick(view, RIGHT, pos=centre.toPoint())
    menu = QApplication.activePopupWidget()
    assert [action.text() for action in menu.actions()[:2] if action.isEnabled()] == ["Force", "Forbid"]
    menu.close()


def test_the_keyboard_alone_orbits_and_inspects(open_mesh, qtbot):
    editor = open_mesh("sphere")
    before, stage = pixels(editor), editor.stage
    press(qtbot, editor, Qt.Key.Key_Left)
    assert (pixels(editor) != before).any()
    press(qtbot, editor, Qt.Key.Key_Return)
    place = stage.picture.route.place_of(stage.picture.picked[0])
    press(qtbot, editor, "]")
    assert stage.picture.route.place_of(stage.picture.picked[0]) == (place + 1) % 480


def test_a_driver_that_refuses_the_shaders_gets_the_apology(open_mesh, qtbot, monkeypatch):
    monkeypatch.setattr(shaders, "FRAGMENT", "not a shader")
    editor = open_mesh("torus")
    qtbot.waitUntil(editor.stage.apology.isVisible)
    assert editor.export_button.isEnabled()
