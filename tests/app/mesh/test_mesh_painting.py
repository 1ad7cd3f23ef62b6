"""Textures, seams, parts, a path's marks and pictures, on the pixels of the 3D view."""

import gc
import os

import numpy as np
import pytest
from PySide6.QtCore import QEvent, QPoint, QPointF, Qt, qInstallMessageHandler
from PySide6.QtGui import QColor, QImage
from PySide6.QtWidgets import QApplication

import cubictour as ct
from cubictour_app.mesh import stage
from cubictour_app.solving.questions import Goal, Task
from tests.app.driving import LEFT, RIGHT, wait_until
from tests.app.mesh.looking import FLAT_SHEET, colour_at, covered, pixels, press, spot, table_of
from tests.mesh_files import PNG

pytestmark = pytest.mark.skipif(not os.environ.get("DISPLAY"), reason="needs a display")

CENTRE = [1, 1, 1]
THREE_SQUARES = """mtllib three.mtl
v 0 0 0\nv 1 0 0\nv 2 0 0\nv 3 0 0\nv 0 1 0\nv 1 1 0\nv 2 1 0\nv 3 1 0
vt 0 0\nvt 1 0\nvt 1 1\nvt 0 1\nvt 0 2\nvt 1 2
o <b>left</b>\nusemtl picture\nf 1/1 2/2 6/3\nf 1/1 6/3 5/4
o middle\nusemtl green\nf 2/1 3/2 7/3\nf 2/1 7/3 6/4
o right\nusemtl picture\nf 3/4 4/3 8/6\nf 3/4 8/6 7/5
"""


@pytest.fixture
def squares(tmp_path):
    """A green square between two that show an image, red above and blue below. On the right one it repeats."""
    image = QImage(6, 10, QImage.Format.Format_RGB32)
    for x, y in np.ndindex(6, 10):
        image.setPixelColor(x, y, QColor("red" if y < 5 else "blue"))
    image.save(str(tmp_path / "halves.png"))
    (tmp_path / "three.mtl").write_text("newmtl picture\nKd 1 1 1\nmap_Kd halves.png\nnewmtl green\nKd 0 1 0\n")
    (tmp_path / "three.obj").write_text(THREE_SQUARES)
    return tmp_path / "three.obj"


def hues(editor):
    """The strongest channel in each of the first six triangles, or None where it is grey."""
    image = pixels(editor)
    colours = [colour_at(image, spot(editor, triangle, CENTRE)) for triangle in range(6)]
    return ["rgb"[colour.argmax()] if np.ptp(colour) > 100 else None for colour in colours]


def bare(open_mesh, qtbot, path):
    editor = open_mesh(ct.read_mesh(path))
    for key in "135":
        press(qtbot, editor, key)
    return editor


def test_a_textured_model_opens_in_its_own_colours(squares, open_mesh, qtbot):
    editor = bare(open_mesh, qtbot, squares)
    assert hues(editor) == list("brggbr")
    qtbot.mouseClick(editor.stage.view, LEFT, pos=spot(editor, 4, CENTRE))
    assert [hue is None for hue in hues(editor)[2:]] == [False, False, True, False]
    assert "Part: right" in editor.stage.inspector.facts.text()
    press(qtbot, editor, "Esc")
    press(qtbot, editor, "6")
    assert hues(editor) == [None] * 6


def test_a_texture_with_the_wrong_extension_is_shown(squares, open_mesh, qtbot):
    squares.with_name("halves.png").rename(squares.with_name("halves.jpg"))
    materials = squares.with_suffix(".mtl")
    materials.write_text(materials.read_text().replace(".png", ".jpg"))
    assert hues(bare(open_mesh, qtbot, squares)) == list("brggbr")


def test_a_large_model_reads_its_textures_only_when_asked(squares, open_mesh, qtbot, monkeypatch):
    monkeypatch.setattr(stage, "TWO_PASS_TRIANGLES", 5)
    editor = bare(open_mesh, qtbot, squares)
    assert not editor.stage.picture.images and not editor.stage.picture.paint
    for key in "26":
        press(qtbot, editor, key)
    wait_until(lambda: not editor.jobs)
    assert hues(editor) == list("brggbr")


def test_a_damaged_texture_is_reported_and_the_rest_is_painted(squares, open_mesh, qtbot):
    squares.with_name("halves.png").write_bytes(PNG)
    editor = bare(open_mesh, qtbot, squares)
    assert hues(editor) == [None, None, "g", "g", None, None]
    assert "1 texture cannot be shown" in editor.notices.text()


def test_closing_a_tab_frees_its_textures_in_their_own_context(squares, user):
    complaints = []
    user.open("example:torus", squares)
    shown = hues(user.editor)
    for editor in user.window.tabs.editors[-2:]:
        user.click_tab(editor)
    assert hues(user.editor) == shown and "r" in shown
    before = qInstallMessageHandler(lambda kind, context, text: complaints.append(text))
    user.press("Ctrl+W")
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    assert covered(pixels(user.editor)).any()
    gc.collect()
    qInstallMessageHandler(before)
    assert not complaints


def test_vertex_colours_are_painted_on_request(open_mesh, qtbot):
    editor = open_mesh(ct.Mesh([(0, 0, 0), (2, 0, 0), (1, 2, 0)], [(0, 1, 2)], colours=np.eye(3)))
    for key in "126":
        press(qtbot, editor, key)
    image = pixels(editor)
    assert [colour_at(image, spot(editor, 0, 1 + 7 * weights)).argmax() for weights in np.eye(3)] == [0, 1, 2]


def test_seams_are_drawn_on_their_sides_alone(squares, open_mesh, qtbot):
    editor = bare(open_mesh, qtbot, squares)
    press(qtbot, editor, "6")
    before, mesh = pixels(editor), editor.stage.picture.surface.mesh
    press(qtbot, editor, "7")
    change = abs(pixels(editor) - before).sum(axis=2)
    drawn = [[colour_at(change, spot(editor, t, np.roll([1, 1, 0], k))) > 100 for k in range(3)] for t in range(6)]
    assert drawn == mesh.seams.tolist() and mesh.seams.sum() == 4


def test_parts_are_listed_singled_out_and_hidden(squares, open_mesh, qtbot):
    editor = bare(open_mesh, qtbot, squares)
    editor.tabs.setCurrentIndex(2)
    table, model = editor.parts.table, editor.parts.model
    assert [model.index(0, 0).data(), model.index(0, 1).data(), model.rowCount()] == ["<b>left</b>", "2", 3]
    middle, right = (table.visualRect(model.index(row, 0)) for row in (1, 2))
    qtbot.mouseClick(table.viewport(), LEFT, pos=middle.center())
    assert hues(editor) == [None, None, "g", "g", None, None]
    qtbot.mouseClick(editor.parts.only_button, LEFT)
    image = covered(pixels(editor))
    assert [colour_at(image, spot(editor, triangle, CENTRE)) for triangle in (0, 2, 4)] == [False, True, False]
    assert editor.stage.view.hit_at(QPointF(spot(editor, 0, CENTRE))) is None
    qtbot.mouseClick(editor.parts.all_button, LEFT)
    assert hues(editor) == list("brggbr")
    qtbot.mouseClick(table.viewport(), LEFT, pos=QPoint(right.left() + 10, right.center().y()))
    assert hues(editor) == [*"brgg", None, None]


def test_ends_are_marked_from_the_context_menu_even_where_there_is_no_path(open_mesh, qtbot):
    editor = open_mesh(FLAT_SHEET)
    editor.tabs.setCurrentIndex(1)
    for triangle, text in ((7, "Path starts here"), (10, "Path ends here")):
        qtbot.mouseClick(editor.stage.view, RIGHT, pos=spot(editor, triangle, CENTRE))
        menu = QApplication.activePopupWidget()
        (action,) = (action for action in menu.actions() if action.text() == text)
        menu.setActiveAction(action)
        qtbot.keyClick(menu, Qt.Key.Key_Return)
    wait_until(lambda: not editor.jobs)
    press(qtbot, editor, "Esc")
    assert editor.document.goal == Goal(True, 7, 10)
    assert editor.tours.solver.answer.status == ct.Status.NONE
    assert white_triangles(editor) == [7, 10]
    editor.tabs.setCurrentIndex(0)
    assert white_triangles(editor) == []


def white_triangles(editor):
    """Those with a sign at their centre."""
    image = pixels(editor)
    return [t for t in range(FLAT_SHEET.triangle_count) if colour_at(image, spot(editor, t, CENTRE)).min() > 250]


def test_a_longest_cycle_shows_the_triangles_that_it_misses(open_mesh, qtbot):
    editor = open_mesh(FLAT_SHEET)
    editor.tabs.setCurrentIndex(1)
    editor.tours.solver.run(Task.LONGEST)
    wait_until(lambda: not editor.jobs)
    missed = sorted(set(range(FLAT_SHEET.triangle_count)) - set(editor.tours.solver.cycle.vertices))
    assert missed and white_triangles(editor) == missed
    qtbot.mouseClick(editor.stage.view, LEFT, pos=spot(editor, missed[0], CENTRE))
    assert "Missed" in editor.stage.inspector.facts.text()


def test_the_picture_is_copied_and_saved_without_the_pick(user, clipboard, tmp_path):
    user.open("example:torus")
    shown = pixels(user.editor)
    user.press("Return", "]", "Ctrl+Shift+C")
    assert user.editor.stage.picture.picked
    copied = table_of(clipboard.image())
    halved = copied.reshape(len(shown), 2, -1, 2, 3).mean(axis=(1, 3))
    assert abs(halved - shown).mean() < 2
    user.press("Esc")
    assert (pixels(user.editor) == shown).all()
    for name, signature in (("view.png", b"\x89PNG"), ("view.jpg", b"\xff\xd8")):
        user.will_answer(tmp_path / name)
        user.choose(user.editor.pictures.save.iconText())
        user.wait()
        saved = table_of(QImage(str(tmp_path / name)))
        assert (tmp_path / name).read_bytes().startswith(signature)
        assert saved.mean(axis=(0, 1)) == pytest.approx(copied.mean(axis=(0, 1)), abs=3)
