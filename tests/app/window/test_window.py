import math
import sys
import threading
from collections import Counter

import pytest
from PySide6.QtCore import QEvent, QMimeData, QPoint, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent, QHelpEvent
from PySide6.QtWidgets import QAbstractButton, QApplication, QDialog, QLabel, QMessageBox, QToolTip

import cubictour as ct
from cubictour_app.documents.recovery import data_folder
from cubictour_app.graph import edits
from cubictour_app.widgets.builders import menu_actions
from cubictour_app.window.errors import ErrorReporter
from tests.app.driving import LEFT, PLAIN, RIGHT, User, wait_until


def test_draw_the_petersen_graph_add_an_edge_and_export_its_tour(user, tmp_path):
    turns = [2 * math.pi * k / 5 for k in range(5)]
    places = [(380 + radius * math.sin(turn), 300 - radius * math.cos(turn)) for radius in (230, 110) for turn in turns]
    rings = [(k + 1, (k + 1) % 5 + 1) for k in range(5)] + [(k + 6, (k + 2) % 5 + 6) for k in range(5)]
    user.draw(places, rings + [(k + 1, k + 6) for k in range(5)])
    assert user.verdict() == "No tour" and "all of degree 3" in user.window.summary.text()
    user.drag("6", "7")
    assert user.verdict() == "Tour found" and "2 above degree 3" in user.window.summary.text()
    user.export(tmp_path / "petersen")
    assert "<svg" in (tmp_path / "petersen.svg").read_text()


def test_saving_reopening_and_the_title(user, tmp_path):
    user.draw([(100, 100), (200, 100)], ["12"])
    assert user.window.windowTitle() == "Untitled* - Cubic Tour"
    drawn = user.document.drawing
    user.will_answer(tmp_path / "R&D")
    user.press("Ctrl+S", "Ctrl+W")
    assert not user.titles
    recent = user.window.opening.recent
    recent.aboutToShow.emit()
    assert recent.actions()[0].text().startswith("R&&D.cubictour")
    recent.actions()[0].trigger()
    user.wait()
    assert user.window.windowTitle() == "R&D - Cubic Tour"
    assert user.document.drawing.positions.tolist() == drawn.positions.tolist()


def test_a_document_is_never_saved_in_a_format_that_loses_part_of_it(user, tmp_path):
    user.click((100, 100))
    user.will_answer(tmp_path / "draft.csv")
    user.press("Ctrl+S")
    user.wait()
    assert [path.name for path in tmp_path.iterdir()] == ["draft.csv.cubictour"]


def test_unsaved_work_is_not_lost_without_asking(user, tmp_path):
    user.click((100, 100))
    user.will_answer("Cancel", "Cancel")
    user.press("Ctrl+W")
    user.open("example:cube")
    assert not user.window.close() and user.labels == ["1"]
    user.will_answer("Save", tmp_path / "kept.cubictour")
    assert user.window.close() and ct.read_graph(tmp_path / "kept.cubictour").vertex_count == 1


def test_a_failed_save_keeps_the_old_file_and_the_window(user, tmp_path, monkeypatch):
    def full_disk(_):
        raise OSError(28, "No space left on device")

    user.click((100, 100))
    user.will_answer(tmp_path / "work.cubictour")
    user.press("Ctrl+S")
    user.wait()
    old = user.document.path.read_bytes()
    user.click((200, 100))
    user.editor.recovery.discard()
    monkeypatch.setattr("os.fsync", full_disk)
    said = user.will_answer("Save", "OK")
    assert not user.window.close()
    assert "No space left" in said[1] and user.document.modified and user.document.path.read_bytes() == old


def test_an_edit_made_while_a_save_is_written_stays_unsaved(user, tmp_path, monkeypatch):
    edited, write = threading.Event(), ct.Document.write
    monkeypatch.setattr(ct.Document, "write", lambda *arguments: edited.wait(30) and write(*arguments))
    user.click((100, 100))
    user.will_answer(tmp_path / "work.cubictour")
    user.press("Ctrl+S")
    user.click((200, 100))
    edited.set()
    user.wait()
    assert ct.read_graph(user.document.path).vertex_count == 1 and user.document.modified
    user.press("Ctrl+S")
    assert user.window.close() and ct.read_graph(user.document.path).vertex_count == 2


def test_a_tooltip_says_what_is_under_the_pointer_as_plain_text(user, monkeypatch):
    said = []
    monkeypatch.setattr(QToolTip, "showText", lambda _, text, widget: said.append(text))
    user.draw([(100, 100), (300, 100)], ["12"])
    edits.rename(user.document, 0, "<b>")
    edits.set_state(user.document, 0, ct.EdgeState.FORCED)
    for place in ("<b>", user.on_edge(0), (50, 400)):
        user.hover(place)
        QApplication.sendEvent(user.canvas, QHelpEvent(QEvent.Type.ToolTip, QPoint(), QPoint()))
    vertex, edge = said
    assert "Vertex &lt;b&gt;, degree 1" in vertex and "Edge &lt;b&gt; – 2, weight 1, forced" in edge


def test_files_that_cannot_be_opened_are_explained_and_change_nothing(user, tmp_path):
    user.click((100, 100))
    newer = ct.format_graph(user.document.graph, "cubictour").replace('"version": 1', '"version": 99')
    (tmp_path / "newer.cubictour").write_text(newer)
    for name, cause in (("newer.cubictour", "newer Cubic Tour"), ("missing.csv", "missing.csv")):
        user.open(tmp_path / name)
        assert cause in user.window.feedback.label.text() and user.labels == ["1"]


def test_a_dropped_file_opens_and_saving_never_overwrites_it(user, tmp_path):
    (tmp_path / "edges.csv").write_text("source,target\na,b\nb,c\nc,a\n")
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(tmp_path / "edges.csv")])
    user.window.dropEvent(QDropEvent(QPointF(9, 9), Qt.DropAction.CopyAction, data, LEFT, PLAIN))
    assert user.verdict() == "Tour found" and user.labels == ["a", "b", "c"] and user.document.path is None


def test_exporting_the_graph_and_the_tour(user, tmp_path, clipboard):
    user.open("example:random-cubic-12-1")
    user.will_answer(tmp_path / "graph.g6", tmp_path / "best")
    user.editor.exporting.graph.trigger()
    user.wait()
    assert "weights" in user.editor.feedback.label.text()
    user.editor.exporting.tour.trigger()
    user.wait()
    assert "TOUR_SECTION" in (tmp_path / "best.tour").read_text()
    user.press("Ctrl+Shift+G")
    user.wait()
    assert clipboard.text() == (tmp_path / "graph.g6").read_text().strip()
    user.press("Ctrl+Shift+C")
    user.wait()
    assert not clipboard.image().isNull()


@pytest.mark.parametrize("key", ["Ctrl+T", "Ctrl+Shift+T", "Ctrl+R"])
def test_a_layout_is_one_undo_step_and_keeps_the_answer(user, key):
    user.open("example:cube")
    edits.move(user.document, 0, (900, 900))
    before, cycle = user.document.drawing.positions.tolist(), user.solver.cycle
    user.press(key)
    user.wait()
    assert user.document.drawing.positions.tolist() != before and user.solver.cycle is cycle
    user.press("Ctrl+Z")
    assert user.document.drawing.positions.tolist() == before


def test_the_steps_tab_takes_over_the_canvas_and_gives_it_back(user):
    user.open("example:cube")
    user.press("Alt+3")
    wait_until(lambda: user.editor.sidebar.steps.panel.moment)
    assert user.canvas.scene.overlay is not user.solver.overlay
    user.press("Alt+1")
    assert user.canvas.scene.overlay is user.solver.overlay


def test_an_unexpected_error_is_shown_once_and_logged(user, monkeypatch):
    user.click((100, 100))
    monkeypatch.setattr(sys, "excepthook", ErrorReporter(user.window, user.window.feedback))
    monkeypatch.setattr(edits, "add_vertices", lambda *_: 1 / 0)
    user.press("V", "V")
    wait_until(lambda: user.window.findChildren(QMessageBox))
    (box,) = user.window.findChildren(QMessageBox)
    assert "ZeroDivisionError" in box.text() and "Traceback" in (data_folder() / "errors.log").read_text()
    assert user.labels == ["1"]


def test_switches_are_remembered(user):
    user.press("G", "Ctrl+L")
    user.editor.split.moveSplitter(700, 1)
    sidebar = user.editor.sidebar.width()
    user.window.close()
    again = User()
    assert again.editor.sidebar.width() == sidebar > 380
    assert again.canvas.scene.grid and not again.solver.options.live_box.isChecked()
    again.leave()


def test_no_key_has_two_meanings_and_the_cheat_sheet_lists_them(user):
    user.open("example:torus")
    user.editor.tabs.setCurrentIndex(1)
    for _ in user.titles:
        keys = Counter(key.toString() for action in menu_actions(user.window.menuBar()) for key in action.shortcuts())
        assert max(keys.values()) == 1
        user.press("Ctrl+PgUp")
    user.press("Ctrl+PgUp")
    user.press("F1")
    texts = {label.text() for label in user.window.findChild(QDialog).findChildren(QLabel)}
    assert {"Force edge", "Cheapest tour", "Next vertex", "Undo"} < texts


def test_every_button_has_a_name_and_no_label_reads_rich_text(user):
    user.open("example:cube")
    user.document.select(0)
    own = [button for button in user.window.findChildren(QAbstractButton) if button.isVisible()]
    assert own and all(button.text() or button.accessibleName() for button in own)
    for label in user.window.findChildren(QLabel):
        assert label.textFormat() == Qt.TextFormat.PlainText


def test_switching_panels_right_after_a_deletion_brings_back_no_old_tour(user):
    user.open("example:dodecahedron")
    edits.delete(user.document, range(10), ())
    user.editor.sidebar.show_panel("Inspect")
    assert not user.canvas.scene.overlay.edges


def test_the_context_menu_adds_a_vertex_where_it_was_opened(user):
    user.click((120, 90), RIGHT)
    QApplication.sendEvent(user.canvas, QEvent(QEvent.Type.Leave))
    menu = QApplication.activePopupWidget()
    menu.close()
    next(action for action in menu.actions() if "vertex here" in action.text()).trigger()
    assert user.pixel("1").tolist() == pytest.approx([120, 90])


def test_an_error_goes_with_the_next_success(user, tmp_path, clipboard):
    for succeed in (lambda: user.open("example:cube"), lambda: user.click((20, 20)), lambda: user.press("Ctrl+N")):
        user.open(tmp_path / "missing.csv")
        assert user.window.feedback.isVisible()
        succeed()
        assert not user.window.feedback.isVisible()
    for text, fails in (("", True), ("C~", False)):
        clipboard.setText(text)
        user.press("Ctrl+V")
        user.wait()
        assert user.editor.feedback.isVisible() == fails


@pytest.mark.parametrize(("answer", "orders"), [("Cancel", [2]), ("Overwrite", [3]), ("Save as…", [3, 2])])
def test_saving_over_the_work_of_another_window_asks_first(user, tmp_path, answer, orders):
    user.click((100, 100))
    user.save_as(tmp_path / "shared.cubictour")
    other = User(new=False)
    other.open(tmp_path / "shared.cubictour")
    other.press("V", "Ctrl+S")
    other.leave()
    user.draw([(200, 100), (300, 100)])
    asked = user.will_answer(answer, *[tmp_path / "mine.cubictour"] * (answer == "Save as…"))
    user.press("Ctrl+S")
    user.wait()
    assert "changed on disk" in asked[0] and user.document.modified == (answer == "Cancel")
    assert [ct.read_graph(path).vertex_count for path in sorted(tmp_path.iterdir())] == orders


def test_the_degree_and_the_weight_mode_are_saved_in_the_lowest_version_that_holds_them(user, tmp_path):
    path = tmp_path / "work.cubictour"
    user.open("example:cube")
    user.choose("Weights follow drawn length")
    user.save_as(path)
    assert '"version": 1' in path.read_text()
    user.choose("Aim for degree 4")
    assert user.document.modified
    user.press("Ctrl+S", "Ctrl+W")
    user.open(path)
    assert '"version": 2' in path.read_text()
    assert (user.document.degree, user.canvas.scene.degree, user.document.weights_follow_length) == (4, 4, True)
