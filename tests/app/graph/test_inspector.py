import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from cubictour_app.graph.edge_table import STATE, WEIGHT
from tests.app.driving import CTRL, LEFT


@pytest.fixture
def inspector(user):
    user.open("example:cube")
    user.press("Alt+2")
    return user.editor.sidebar.inspector


def click_cell(table, row, column):
    QTest.mouseClick(table.viewport(), LEFT, pos=table.visualRect(table.model().index(row, column)).center())
    table.setFocus()


def fill(user, field, text):
    field.setFocus()
    field.selectAll()
    user.type(text)


def test_the_fields_follow_and_edit_a_vertex(user, inspector):
    user.click(user.labels[2])
    assert inspector.label_field.text() == user.labels[2] and not inspector.weight_field.isVisible()
    fill(user, inspector.label_field, "home")
    fill(user, inspector.x_field, "12.5")
    assert user.labels[2] == "home" and user.document.drawing.positions[2, 0] == 12.5
    fill(user, inspector.y_field, "up")
    assert "not a coordinate" in inspector.complaint.text()


def test_the_fields_edit_all_selected_edges_in_one_step(user, inspector):
    user.press("Alt+0", "Ctrl+A")
    fill(user, inspector.weight_field, "4")
    assert user.document.drawing.weights.tolist() == [4] * 12 and user.document.history.count() == 1


def test_the_table_and_the_canvas_share_the_selection(user, inspector):
    table = inspector.table
    user.click(user.on_edge(5))
    assert [index.row() for index in table.selectionModel().selectedRows()] == [5]
    user.click(user.labels[0])
    around = user.document.drawing.edges_at(0).tolist()
    assert table.edge_model.edges.tolist() == around
    click_cell(table, 2, 0)
    assert user.document.selection.edges.tolist() == around[2:]


def test_editing_and_sorting_in_the_table(user, inspector):
    table = inspector.table
    click_cell(table, 3, WEIGHT)
    user.type("25")
    user.wait()
    assert user.document.drawing.weights[3] == 25
    click_cell(table, 4, 1)
    user.type("nobody")
    user.wait()
    assert "No vertex is called" in inspector.complaint.text()
    click_cell(table, 4, STATE)
    user.press("F2", "Down")
    assert user.document.drawing.states[4] == 1
    table.sortByColumn(WEIGHT, Qt.SortOrder.DescendingOrder)
    assert table.edge_model.edges[0] == 3 and user.document.selection.edges.tolist() == [4]


def test_weights_can_be_random_or_follow_length_until_one_is_typed(user, inspector):
    user.push(inspector.random_button)
    assert len(set(user.document.drawing.weights)) > 1
    inspector.length_box.click()
    user.drag(user.labels[0], (20, 20), keys=CTRL)
    drawing = user.document.drawing
    assert drawing.weights.tolist() == drawing.drawn_lengths().tolist()
    user.press("}")
    user.type("1")
    assert not user.document.weights_follow_length and user.document.drawing.weights[0] == 1
