import numpy as np
import pytest
from PySide6.QtCore import QEvent, QPoint, QPointF, Qt
from PySide6.QtGui import QKeyEvent, QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from cubictour import EdgeState
from cubictour_app.graph.canvas.scene import GRID
from tests.app.driving import CTRL, LEFT, NO_BUTTON, PLAIN, RIGHT, SHIFT

CORNERS = [(100, 100), (300, 100), (300, 300), (100, 300)]
SQUARE = [("1", "2"), ("2", "3"), ("3", "4"), ("4", "1")]
NOWHERE = (600, 450)


@pytest.fixture
def square(user):
    user.draw(CORNERS, SQUARE)
    user.hover(NOWHERE)
    return user


def test_clicks_add_vertices_and_drags_add_edges_one_undo_step_each(square):
    assert square.labels == ["1", "2", "3", "4"] and square.edges == SQUARE
    assert square.pixel("3") == pytest.approx(CORNERS[2])
    square.drag("3", (400, 350), (500, 400))
    assert square.edges[-1] == ("3", "5") and square.document.history.count() == 9
    square.press(*["Ctrl+Z"] * 9)
    assert not square.labels
    square.press(*["Ctrl+Shift+Z"] * 8)
    assert square.edges == SQUARE


def test_parallel_edges_and_loops_can_be_told_apart_by_pointing(square):
    square.drag("1", "2")
    square.drag("3", NOWHERE, "3")
    assert square.edges[4:] == [("1", "2"), ("3", "3")]
    for edge in (0, 4, 5):
        square.click(square.on_edge(edge))
        assert square.document.selection.edges.tolist() == [edge]


def test_a_shaky_click_selects_and_makes_no_loop(square):
    square.drag("1", (107, 103))
    assert square.selected == ["1"] and square.edges == SQUARE


def test_selecting_by_band_and_with_shift(square):
    square.drag((50, 50), (350, 150))
    assert square.selected == ["1", "2"] and square.document.selection.edges.tolist() == [0]
    square.click("3", keys=SHIFT)
    square.click("1", keys=SHIFT)
    assert square.selected == ["2", "3"]
    square.drag((50, 350), (150, 250), keys=SHIFT)
    assert square.selected == ["2", "3", "4"]
    square.click(NOWHERE)
    assert not square.document.selection and len(square.labels) == 4


def test_moving_a_selection_a_vertex_and_an_edge(square):
    square.drag((50, 50), (350, 150))
    square.drag("1", (110, 90), (130, 60))
    assert square.pixel("2") == pytest.approx((330, 60))
    square.drag("3", (320, 340), keys=CTRL)
    assert square.pixel("3") == pytest.approx((320, 340)) and square.pixel("2") == pytest.approx((330, 60))
    square.drag(square.on_edge(3), square.on_edge(3) + np.array([-20, 0]))
    assert square.pixel("4") == pytest.approx((80, 300))
    square.press(*["Ctrl+Z"] * 3)
    assert np.allclose([square.pixel(label) for label in square.labels], CORNERS)


@pytest.mark.parametrize("key", ["Esc", "Ctrl+Z"])
def test_a_key_in_mid_drag_ends_the_drag(square, key):
    square.hold("1", keys=CTRL)
    square.hover(NOWHERE, LEFT)
    square.press(key)
    square.canvas.grab()
    square.let_go(NOWHERE)
    assert square.pixel("1") == pytest.approx(CORNERS[0])


def test_a_lone_vertex_dropped_on_an_edge_splits_it(square):
    square.click(NOWHERE)
    square.drag("5", (200, 102), keys=CTRL)
    assert {("1", "5"), ("5", "2")} < set(square.edges) and len(square.edges) == 5


def test_a_held_arrow_key_is_one_undo_step(square):
    square.click("1")
    square.press("Right")
    for _ in range(4):
        QApplication.sendEvent(square.canvas, QKeyEvent(QEvent.Type.KeyPress, Qt.Key.Key_Right, PLAIN, "", True))
    assert square.pixel("1") == pytest.approx((120, 100))
    square.press("Ctrl+Z")
    assert square.pixel("1") == pytest.approx((100, 100))


def test_the_grid_catches_new_and_moved_vertices(user):
    user.press("G")
    user.click((103, 111))
    user.drag("1", (217, 259))
    user.drag("1", (333, 97), keys=CTRL)
    assert len(user.labels) == 2 and not (user.document.drawing.positions % GRID).any()


def test_panning_zooming_and_fitting_leave_the_document_alone(square):
    square.drag(NOWHERE, (560, 470), button=RIGHT)
    assert square.pixel("1") == pytest.approx((60, 120))
    point = QPointF(60, 120)
    wheel = QWheelEvent(point, point, QPoint(), QPoint(0, 1200), NO_BUTTON, PLAIN, Qt.ScrollPhase.NoScrollPhase, False)
    QApplication.sendEvent(square.canvas, wheel)
    assert square.pixel("1") == pytest.approx((60, 120)) and not square.canvas.shows(square.document.drawing.positions)
    square.press("Ctrl+0")
    assert square.canvas.shows(square.document.drawing.positions) and square.document.history.count() == 8


def test_typing_over_an_edge_sets_its_weight_and_bad_text_is_refused(square):
    square.hover(square.on_edge(1))
    square.type("-2.5")
    assert square.document.drawing.weights.tolist() == [1, -2.5, 1, 1]
    square.double_click(square.on_edge(0))
    square.type("heavy")
    assert "not a weight" in square.canvas.prompt.complaint.text() and square.canvas.prompt.isVisible()
    square.press("Esc")
    assert square.document.drawing.weights[0] == 1 and square.canvas.hasFocus()


def test_a_click_that_ends_typing_accepts_the_text_and_adds_no_vertex(square):
    square.hover(square.on_edge(1))
    square.press("8")
    square.click(NOWHERE)
    assert square.document.drawing.weights[1] == 8 and len(square.labels) == 4


def test_pasting_nothing_says_what_can_be_pasted(user, clipboard):
    clipboard.clear()
    user.press("Ctrl+V")
    user.wait()
    assert "edge list" in user.editor.feedback.label.text()


def test_renaming_refuses_a_label_in_use(square):
    square.double_click("1")
    square.type("2")
    assert "already" in square.canvas.prompt.complaint.text()
    square.press("Ctrl+A")
    square.type("<b>fox</b>")
    assert square.labels == ["<b>fox</b>", "2", "3", "4"]


def test_a_double_click_on_nothing_adds_one_vertex(user):
    user.double_click((200, 200))
    assert user.labels == ["1"] and not user.canvas.prompt.isVisible()


def test_forcing_and_forbidding_by_key_and_by_menu(square):
    square.hover(square.on_edge(2))
    for key, state in (("F", EdgeState.FORCED), ("X", EdgeState.FORBIDDEN), ("X", EdgeState.FREE)):
        square.press(key)
        assert square.document.drawing.states[2] == state
    square.click(square.on_edge(1), button=RIGHT)
    menu = QApplication.activePopupWidget()
    QTest.mouseClick(menu, LEFT, pos=menu.actionGeometry(square.editor.editing.force).center())
    assert square.document.drawing.states.tolist() == [0, 1, 0, 0]


def test_subdivide_contract_expand_and_delete(square):
    square.click(square.on_edge(0))
    square.press("S")
    assert square.pixel("5") == pytest.approx((200, 100)) and len(square.edges) == 5
    square.click(square.on_edge(2))
    square.press("C")
    assert square.labels == ["1", "2", "3", "5"] and square.pixel("3") == pytest.approx((200, 300))
    square.press("T")
    assert (len(square.labels), len(square.edges)) == (6, 7)
    square.press("Del")
    assert square.labels == ["1", "2", "5"] and square.edges == [("1", "5"), ("5", "2")]


def test_a_graph_can_be_drawn_with_the_keyboard_alone(user):
    user.press("V", "V", "V")
    for other in "123":
        user.press("E")
        user.type(other)
        user.press("]")
    user.press("}")
    user.type("7")
    assert user.edges == [("3", "1"), ("1", "2"), ("2", "3")]
    assert user.verdict() == "Cheapest tour: 9"


def test_copy_paste_and_duplicate_keep_weights_and_make_fresh_labels(square, clipboard):
    square.hover(square.on_edge(0))
    square.type("9")
    square.press("Ctrl+A", "Ctrl+C", "Ctrl+V")
    square.wait()
    square.press("Ctrl+D")
    assert square.document.drawing.weights.tolist() == [9, 1, 1, 1] * 3 and len(set(square.labels)) == 12
    assert len(np.unique(square.document.drawing.positions, axis=0)) == 12
    square.press("Ctrl+X")
    assert len(square.labels) == 8


@pytest.mark.parametrize(("text", "size"), [("a b\nb c\nc a", (3, 3)), ("IheA@GUAo", (10, 15)), ("[5,-5]^7", (14, 21))])
def test_pasting_text(user, clipboard, text, size):
    clipboard.setText(text)
    user.press("Ctrl+V")
    user.wait()
    assert (len(user.labels), len(user.edges)) == size and user.canvas.shows(user.document.drawing.positions)
