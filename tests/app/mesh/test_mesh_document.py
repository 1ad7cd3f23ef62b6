"""A mesh in the window: undone, saved and asked about like a graph."""

import shutil

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

import cubictour as ct
from cubictour_app.solving.questions import Goal
from tests.app.driving import LEFT

FOUR = "OFF\n4 4 0\n0 0 0\n1 0 0\n0 1 0\n0 0 1\n3 0 2 1\n3 0 1 3\n3 1 2 3\n3 0 3 2\n"
TWO = "OFF\n4 2 0\n0 0 0\n1 0 0\n0 1 0\n0 0 1\n3 0 2 1\n3 0 1 3\n"


@pytest.fixture
def saved(user, tmp_path):
    """A document beside the folder of its model, with an edge of triangle 3 forced."""
    (tmp_path / "work" / "models").mkdir(parents=True)
    (tmp_path / "work" / "models" / "four.off").write_text(FOUR)
    user.open(tmp_path / "work" / "models" / "four.off")
    user.editor.stage.pick((3, 0))
    user.press("F")
    user.editor.strips.options.controls["seed"].setValue(7)
    asked = user.will_answer("Save", tmp_path / "work" / "strip.cubictour")
    user.press("Ctrl+W")
    assert "four.off" in asked[0] and user.titles == ["Untitled"]
    return tmp_path / "work" / "strip.cubictour"


def test_edges_and_options_come_back_when_the_folder_has_moved(user, saved, tmp_path):
    shutil.move(saved.parent, tmp_path / "elsewhere")
    user.open(tmp_path / "elsewhere" / saved.name)
    assert user.document.title == "strip" and not user.editor.feedback.isVisible()
    assert list(user.document.states.values()) == [ct.EdgeState.FORCED]
    assert user.editor.strips.options.keywords()["seed"] == 7


def test_a_model_that_has_moved_or_changed_is_reported(user, saved):
    model = (saved.parent / "models" / "four.off").rename(saved.with_name("hidden.off"))
    user.open(saved)
    assert "moved or deleted" in user.window.feedback.label.text() and "four.off" in user.window.feedback.label.text()
    model = model.rename(saved.with_name("four.off"))
    user.open(saved)
    assert "has moved" in user.editor.feedback.label.text() and user.document.states
    user.press("Ctrl+W")
    model.write_text(TWO)
    user.open(saved)
    said = user.editor.feedback.label.text()
    assert "has changed" in said and "1 forced or forbidden edge" in said and not user.document.states


def test_options_are_undone(user):
    user.open("example:torus")
    options = user.editor.strips.options
    options.goal_buttons["compact"].click()
    options.controls["ignore_seams"].click()
    user.press("Ctrl+Z", "Ctrl+Z")
    user.wait()
    assert options.goal_buttons["single"].isChecked() and not options.controls["ignore_seams"].isChecked()
    assert user.editor.strips.stripped.result.goal == "single" and not user.document.modified


def test_limits_bind_the_strips_and_are_undone_and_saved(user, tmp_path):
    user.open("example:torus")
    options = user.editor.strips.options
    cache, longest, degenerates = (options.controls[key] for key in ("cache", "max_length", "degenerates"))
    assert not cache.box.isEnabled()
    for button in (options.goal_buttons["compact"], cache.box, longest.box, degenerates):
        QTest.mouseClick(button, LEFT, pos=QPoint(8, button.height() // 2))
    longest.spin.selectAll()
    QTest.keyClicks(longest.spin, "9")
    QTest.keyClick(longest.spin, Qt.Key.Key_Return)
    user.wait()
    wanted = ct.stripify(user.document.mesh, goal="compact", cache=16, max_length=9, degenerates=False)
    assert user.editor.strips.stripped.result.indices.tolist() == wanted.indices.tolist()
    user.save_as(tmp_path / "limits.cubictour")
    for _ in range(4):
        user.document.history.undo()
    assert (cache.box.isChecked(), longest.box.isChecked(), degenerates.isChecked()) == (False, False, True)
    assert (options.keywords()["cache"], options.keywords()["max_length"]) == (None, None)
    user.will_answer("Don't save")
    user.press("Ctrl+W")
    user.open(tmp_path / "limits.cubictour")
    assert user.editor.strips.stripped.result.indices.tolist() == wanted.indices.tolist()
    assert user.editor.strips.options.controls["max_length"].spin.value() == 9 and not user.document.modified


def test_the_ends_of_a_path_are_marked_undone_saved_and_taken_to_the_canvas(user, saved):
    user.open(saved)
    editor = user.editor
    editor.tabs.setCurrentIndex(1)
    editor.stage.setFocus()
    for triangle, key in ((0, "A"), (1, "B")):
        editor.stage.pick((triangle, 0))
        user.press(key)
    user.wait()
    path = editor.tours.solver.cycle
    assert (path.vertices[0], path.vertices[-1], path.closed) == (0, 1, False)
    user.press("A")
    assert editor.tours.solver.goal == Goal(True, 1, None)
    user.press("Ctrl+6")
    assert editor.tours.solver.goal == Goal()
    user.press("Ctrl+Z", "Ctrl+Z", "Ctrl+S")
    user.wait()
    user.press("Ctrl+W")
    user.open(saved)
    user.editor.tabs.setCurrentIndex(1)
    assert user.editor.tours.solver.goal == Goal(True, 0, 1)
    user.push(user.editor.tours.open_button)
    user.wait()
    assert user.solver.goal == Goal(True, 0, 1) and len(user.labels) == 4


@pytest.mark.parametrize("ends", [{"from": 1, "to": 400}, {"from": 1, "to": 1}, {"from": 1, "to": "x"}])
def test_an_end_that_is_not_on_the_model_is_freed_and_reported(ends, user, tmp_path):
    ct.Document(kind="mesh", source="example:torus", options={"path": ends}).write(tmp_path / "ends.cubictour")
    user.open(tmp_path / "ends.cubictour")
    assert user.document.goal == Goal(True, 1, None) and "was freed" in user.editor.feedback.label.text()


def test_the_camera_is_undone_and_saved(user, tmp_path):
    user.open("example:torus")
    if (view := user.editor.stage.view) is None:
        pytest.skip("needs OpenGL")
    home = view.camera.eye.tolist()
    QTest.mousePress(view, LEFT, pos=QPoint(100, 100))
    QTest.mouseMove(view, QPoint(160, 130))
    QTest.mouseRelease(view, LEFT, pos=QPoint(160, 130))
    user.press("Ctrl+=")
    moved = view.camera.eye.tolist()
    assert moved != home and user.document.modified
    user.press("Ctrl+Z")
    assert view.camera.eye.tolist() == pytest.approx(home) and not user.document.modified
    user.press("Ctrl+Y")
    user.save_as(tmp_path / "view.cubictour")
    user.press("Ctrl+W")
    user.open(tmp_path / "view.cubictour")
    assert user.editor.stage.view.camera.eye.tolist() == moved and not user.document.modified


def test_the_solve_menu_works_on_the_tours_tab(user, saved):
    user.open(saved)
    user.editor.tabs.setCurrentIndex(1)
    user.choose("Count")
    user.wait()
    assert user.editor.tours.solver.card.headline.text() == "2 cycles"


def test_the_dual_opens_in_a_tab_and_leaves_no_mark_on_later_documents(user, saved):
    user.open(saved)
    user.editor.tabs.setCurrentIndex(1)
    user.push(user.editor.tours.open_button)
    assert user.verdict().startswith("Cheapest") and len(user.labels) == 4 and not user.document.modified
    user.will_answer("Don't save")
    user.press("V", "Ctrl+W", "Ctrl+N")
    assert user.titles == ["Untitled", "strip", "Untitled"]
