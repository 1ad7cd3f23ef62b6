import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor

import cubictour as ct
from cubictour_app.figures import dialog as module
from cubictour_app.figures.dialog import ExportDialog
from cubictour_app.figures.series import walk_pages, with_cycle
from cubictour_app.scene import Scene
from cubictour_app.scene.palette import DARK

CUBE = ct.read_graph("example:cube")


@pytest.fixture
def dialog(qtbot):
    cycle = ct.find_cycle(CUBE).cycle
    scene = with_cycle(Scene.of(CUBE), cycle)
    series = {"Walk": lambda _: walk_pages(scene, cycle), "Refused": lambda _: ct.trace_search(CUBE, limit=0)}
    shown = ExportDialog(scene, "cube", series)
    qtbot.addWidget(shown)
    shown.settle = lambda: qtbot.waitUntil(lambda: not shown.busy, timeout=30_000)
    shown.click = lambda button: (qtbot.mouseClick(button, Qt.MouseButton.LeftButton), shown.settle())
    shown.show()
    shown.settle()
    return shown


def test_each_option_changes_the_preview(dialog):
    seen = [dialog.preview.image]
    for box in (dialog.greyscale, dialog.switches["labels"], dialog.switches["tour"]):
        box.click()
        dialog.settle()
        assert dialog.preview.image not in seen
        seen.append(dialog.preview.image)
    dialog.greyscale.click()
    dialog.background.setCurrentText("Dark")
    dialog.natural.click()
    dialog.width_box.setValue(7)
    dialog.settle()
    assert dialog.preview.image.pixelColor(0, 0) == QColor(DARK.canvas) and dialog.place.text().startswith("7.0 × ")


def test_a_failed_write_names_its_cause_and_the_next_try_works(dialog, tmp_path, monkeypatch):
    paths, done = [tmp_path / "walk.html", tmp_path / "gone" / "walk.html"], []
    monkeypatch.setattr(module, "choose_to_save", lambda *given: [".html"] in given[-1].values() and paths.pop())
    dialog.exported.connect(lambda *both: done.append(both))
    dialog.subject.setCurrentText("Walk")
    dialog.greyscale.click()
    dialog.settle()
    assert dialog.place.text().startswith("Page 1 of 9")
    dialog.click(dialog.export_button)
    assert "No such file or directory" in dialog.message.text() and dialog.isVisible() and not done
    dialog.click(dialog.export_button)
    assert [path.name for path, _ in done] == ["walk.html"] and not dialog.isVisible()
    assert (tmp_path / "walk.html").read_text().count("<animate ") == 9
    again = ExportDialog(Scene.of(CUBE), "cube")
    assert again.greyscale.isChecked()
    again.reject()


def test_a_series_that_cannot_be_made_says_why(dialog):
    dialog.subject.setCurrentText("Refused")
    dialog.settle()
    assert "The limit is 0" in dialog.message.text() and not dialog.export_button.isEnabled()


def test_copy_gives_the_figure_as_previewed(dialog, clipboard):
    dialog.background.setCurrentText("Dark")
    dialog.click(dialog.copy_button)
    assert clipboard.image().pixelColor(0, 0) == QColor(DARK.canvas)
