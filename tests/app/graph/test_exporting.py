from concurrent.futures import ThreadPoolExecutor

from cubictour_app.figures import scene_image
from cubictour_app.figures.dialog import ExportDialog
from tests.app.driving import wait_until


def test_export_and_copy_keep_the_marks_of_the_pager(user, tmp_path, clipboard):
    user.open("example:dodecahedron")
    user.choose("List all")
    user.wait()
    user.export(tmp_path / "first.svg")
    user.press("Alt+Right")
    user.wait()
    user.export(tmp_path / "second.svg")
    assert ['"added"' in (tmp_path / name).read_text() for name in ("first.svg", "second.svg")] == [False, True]
    user.press("Ctrl+Shift+C")
    user.wait()
    with ThreadPoolExecutor() as pool:  # under Qt 6.8, earlier drawing on this thread can shift the smoothing
        shown = pool.submit(scene_image, user.canvas.scene).result()
    assert clipboard.image().convertToFormat(shown.format()) == shown


def test_the_sheet_of_all_answers_is_about_the_paths_that_are_asked_for(user, tmp_path):
    user.draw([(100, 100), (400, 100), (250, 300)], ["12", "23", "13"])
    user.hover("1")
    user.press("A")
    user.export(tmp_path / "all.svg", "All paths")
    assert "All 2 Hamiltonian paths" in (tmp_path / "all.svg").read_text()


def test_a_step_is_exported_as_that_step(user, tmp_path, clipboard):
    user.open("example:cube")
    user.editor.sidebar.show_panel("Steps")
    wait_until(user.editor.sidebar.steps.figures)
    user.export(tmp_path / "step.svg")
    assert 'id="tour"' not in (tmp_path / "step.svg").read_text()
    user.press("Ctrl+E")
    assert user.dialog(ExportDialog).subject.findText("All steps of the search") > 0
    user.dialog(ExportDialog).reject()
    user.editor.sidebar.show_panel("Solve")
    user.export(tmp_path / "tour.svg")
    assert 'id="tour"' in (tmp_path / "tour.svg").read_text()
