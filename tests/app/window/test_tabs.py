"""Several documents at once, through real events."""

import pytest
from PySide6.QtCore import QMimeData, QPoint, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QTabBar

from tests.app.driving import LEFT, PLAIN, User, wait_until
from tests.app.monkey import check


@pytest.fixture
def catalogue(tmp_path):
    (tmp_path / "two.g6").write_text("C~\nIheA@GUAo\n")
    return tmp_path / "two.g6"


def click_row(user, number):
    table = user.editor.panel.table
    place = table.visualRect(table.model().index(number, 1)).center()
    QTest.mouseClick(table.viewport(), LEFT, pos=place)
    user.wait()


def test_a_graph_a_mesh_and_a_catalogue_dropped_together_are_solved_in_three_tabs(user, tmp_path, catalogue):
    (tmp_path / "edges.csv").write_text("source,target\na,b\nb,c\nc,a\n")
    (tmp_path / "four.off").write_text("OFF\n4 4 0\n0 0 0\n1 0 0\n0 1 0\n0 0 1\n3 0 2 1\n3 0 1 3\n3 1 2 3\n3 0 3 2\n")
    user.click((100, 100))
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(tmp_path / name) for name in ("edges.csv", "missing.csv", "four.off", "two.g6")])
    user.window.dropEvent(QDropEvent(QPointF(9, 9), Qt.DropAction.CopyAction, data, LEFT, PLAIN))
    user.wait()
    assert user.titles == ["Untitled*", "edges", "four.off", "two.g6"]
    assert user.window.feedback.isVisible() and "missing.csv" in user.window.feedback.label.text()
    _, graph, mesh, many = user.window.tabs.editors
    assert graph.solver.card.headline.text() == "Tour found" and mesh.strips.card.headline.text() == "One closed strip"
    assert many.panel.summary.text() == "2 graphs, 1 not Hamiltonian" and many.solver.cycle
    check(user.window)


def test_keys_and_undo_go_to_the_current_tab(user):
    first = user.editor
    user.press("V", "Ctrl+N", "V", "V", "Ctrl+Tab", "Ctrl+Z")
    assert user.editor is first and user.titles == ["Untitled", "Untitled*"]
    user.press("Ctrl+Tab")
    assert user.labels == ["1", "2"] and user.window.summary.text().startswith("2 vertices")


def test_tabs_are_reordered_by_dragging_and_by_keys_and_closed_with_the_mouse(user):
    user.open("example:cube", "example:petersen")
    untitled, cube, petersen = user.window.tabs.editors
    bar = user.window.tabs.rows[0].tabBar()
    start = bar.tabRect(0).center()
    QTest.mousePress(bar, LEFT, pos=start)
    for x in range(start.x(), bar.tabRect(2).right(), 10):
        QTest.mouseMove(bar, QPoint(x, start.y()))
    QTest.mouseRelease(bar, LEFT, pos=QPoint(x, start.y()))
    assert user.window.tabs.editors == [cube, petersen, untitled] and user.editor is untitled
    user.press("Ctrl+Shift+PgUp")
    assert user.window.tabs.editors == [cube, untitled, petersen]
    user.push(bar.tabButton(0, QTabBar.ButtonPosition.RightSide))
    user.click_tab(petersen, Qt.MouseButton.MiddleButton)
    assert user.titles == ["Untitled"]
    user.press("Ctrl+W")
    assert user.window.windowTitle() == "Cubic Tour"
    user.press("Ctrl+N")
    assert user.titles == ["Untitled"]


def test_a_duplicate_is_a_document_of_its_own(user, tmp_path):
    user.click((100, 100))
    user.save_as(tmp_path / "work.cubictour")
    user.press("V", "Ctrl+Shift+D")
    user.wait()
    user.press("V")
    assert user.titles == ["work*", "work copy*"] and user.document.path is None
    assert [editor.document.drawing.vertex_count for editor in user.window.tabs.editors] == [2, 3]
    user.open(tmp_path / "work.cubictour")
    assert len(user.titles) == 2 and user.document.name == "work"


def test_side_by_side_fits_a_small_screen_and_keys_follow_the_click(user):
    user.window.resize(1024, 640)
    user.open("example:cube")
    user.press("Ctrl+4")
    left = user.editor
    user.open("example:dodecahedron")
    user.press("Ctrl+4", "Ctrl+\\")
    user.wait()
    right = user.editor
    assert left.isVisible() and right.isVisible() and user.window.size().toTuple() == (1024, 640)
    assert min(left.canvas.width(), right.canvas.width()) > 480
    user.press("Alt+Right")
    QTest.mouseClick(left.canvas, Qt.MouseButton.MiddleButton)
    user.press("Alt+Right", "Alt+Right")
    user.wait()
    assert user.editor is left and (left.solver.listing.number, right.solver.listing.number) == (2, 1)
    user.press("Ctrl+\\")
    assert left.isVisible() and not right.isVisible()
    check(user.window)


def test_the_last_tabs_reopen_as_they_were_with_the_files_asked_for(user, tmp_path, catalogue):
    user.window.session.begin()
    user.click((100, 100))
    user.save_as(tmp_path / "work.cubictour")
    user.open("example:cube", catalogue)
    user.press("Ctrl+\\", "Ctrl+Tab", "Ctrl+N", "Ctrl+PgUp")
    titles = [title for title in user.titles if title != "Untitled"]
    assert user.window.close()
    for sources, front in (([], titles[1]), (["example:petersen"], "Petersen graph")):
        again = User(new=False)
        again.window.session.begin(sources, otherwise="example:dodecahedron")
        again.wait()
        assert [title for title in again.titles if title != "Petersen graph"] == titles
        assert again.document.name == front and again.window.tabs.rows[1].tabText(0) == "two.g6"
        again.leave()


def test_the_jobs_of_hidden_tabs_show_in_the_status_bar_and_stop_there(user):
    user.window.resize(700, 600)
    user.press("Ctrl+L")
    user.open("example:random-quartic-90-1", "example:random-quartic-90-2")
    counting = user.window.tabs.editors[1:]
    for editor in counting:
        user.click_tab(editor)
        user.solver.options.method_box.setCurrentText("branch-reduce")
        user.press("Ctrl+3")
    user.press("Ctrl+Tab")
    jobs = user.window.job_list
    wait_until(jobs.more.isVisible)
    assert jobs.chips[0].label.text().startswith("Counting: ") and jobs.chips[0].bar.isVisible()
    jobs.more.menu().aboutToShow.emit()
    jobs.more.menu().actions()[1].trigger()
    wait_until(lambda: not counting[1].jobs)
    assert counting[0].jobs
    user.push(jobs.chips[0].stop_button)
    wait_until(lambda: not jobs.chips[0].isVisible())
    assert all("Stopped" in editor.solver.card.detail.text() for editor in counting)


def test_a_catalogue_leaves_its_graph_room_and_opens_it_for_editing(user, catalogue):
    user.window.resize(1024, 640)
    user.open(catalogue)
    assert user.editor.preview.width() > 600 and user.window.width() == 1024
    click_row(user, 1)
    assert user.verdict() == "No tour"
    user.press("Return")
    user.wait()
    assert user.titles[1:] == ["two.g6", "two graph 2"] and len(user.labels) == 10


def test_the_filter_of_a_catalogue_is_undone_and_saved(user, tmp_path, catalogue):
    user.open(catalogue)
    QTest.keyClicks(user.editor.panel.filter, "vertices>5")
    user.editor.panel.table.setFocus()
    user.press("Ctrl+Z")
    assert user.editor.panel.model.rowCount() == 2
    user.press("Ctrl+Y")
    assert not user.document.modified
    user.save_as(tmp_path / "large.cubictour")
    user.press("Ctrl+W")
    user.open(tmp_path / "large.cubictour")
    assert user.editor.panel.model.shown.tolist() == [1] and user.verdict() == "No tour"


def test_side_by_side_in_a_small_window_both_answers_are_in_view(user):
    user.window.resize(1024, 640)
    user.open("example:petersen")
    user.press("Ctrl+\\")
    user.wait()
    assert not any(editor.solver.card.headline.visibleRegion().isEmpty() for editor in user.window.tabs.editors)
