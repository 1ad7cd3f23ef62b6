import gzip

import pytest
from PySide6.QtTest import QTest

import cubictour as ct
from cubictour_app.graph import edits
from tests.app.driving import User, pick, wait_until

ROADS = "from,to,minutes,toll\na,b,5,1\nb,c,2,1\nc,a,4,7\n"


@pytest.fixture
def write(tmp_path):
    def write(name, text):
        (tmp_path / name).write_text(text)
        return tmp_path / name

    return write


def weights(user):
    return user.document.drawing.weights.tolist()


def test_a_plain_file_opens_with_no_question_unless_one_is_asked_for(user, write):
    path = write("plain.csv", "source,target,weight\na,b,1\nb,c,2\nc,a,3\n")
    user.open(path)
    assert not user.previews and weights(user) == [1, 2, 3]
    user.will_answer(path)
    user.will_preview(lambda dialog: pick(dialog.weight, "None"))
    user.press("Ctrl+I")
    user.wait()
    assert weights(user) == [1, 1, 1] and len(user.titles) == 3


def test_an_unused_column_is_pointed_out_and_can_be_the_weight(user, write):
    def choose(dialog):
        said.extend([dialog.message.text(), dialog.summary.text(), dialog.lines.toPlainText()])
        pick(dialog.weight, "toll")
        wait_until(lambda: not dialog.busy)
        said.extend([dialog.summary.text(), dialog.picture.scene.body.weights.tolist()])

    said = []
    user.will_preview(choose)
    user.open(write("roads.csv", ROADS))
    assert "minutes" in said[0] and "--" not in said[0]
    assert "every edge weighs 1" in said[1] and said[2] == ROADS.strip()
    assert "weights from “toll”" in said[3] and said[4] == weights(user) == [1, 1, 7]


def test_cancel_opens_nothing_and_goes_on_to_the_next_file(user, write):
    user.will_preview(lambda dialog: dialog.reject())
    user.open(write("roads.csv", ROADS), "example:cube")
    assert len(user.titles) == 2 and len(user.labels) == 8


def test_roles_say_which_columns_are_the_ends(user, write):
    def choose(dialog):
        for place, role in ((0, "not used"), (1, "source"), (2, "target"), (3, "weight")):
            pick(dialog.table.pickers[place], role)
            wait_until(lambda: not dialog.busy)

    user.will_preview(choose)
    user.open(write("legs.csv", "leg,here,there,km\nL1,a,b,5\nL2,b,c,2\nL3,c,a,4\n"))
    assert user.edges == [("a", "b"), ("b", "c"), ("c", "a")] and weights(user) == [5, 2, 4]


def test_a_refused_matrix_is_mended_by_direction_and_a_value_for_no_edge(user, write):
    def mend(dialog):
        user.push(dialog.directed)
        QTest.keyClicks(dialog.no_edge, "99")

    user.will_preview(mend)
    user.open(write("one-way.matrix", "99 1 99\n99 99 0\n3 99 99\n"))
    assert user.previews[0].error and user.document.drawing.directed and weights(user) == [1, 0, 3]


def test_the_format_can_be_overruled(user, write):
    user.will_preview(lambda dialog: pick(dialog.format, "Edge list"))
    user.open(write("either", "0 1 1\n1 0 1\n1 1 0\n"))
    assert user.previews[0].format == "matrix" and len(user.labels) == 2


def test_choices_outlast_the_window_and_doubts_return_when_the_file_changes(user, write):
    path = write("roads.csv", ROADS)
    user.window.session.begin()
    user.will_preview(lambda dialog: pick(dialog.weight, "toll"))
    user.open(path)
    user.will_preview(lambda dialog: (pick(dialog.weight, "Automatic"), user.push(dialog.directed)))
    user.choose("Import again")
    user.wait()
    assert user.previews[1].graph.weight_name == "toll" and user.window.close()
    for asked in (False, True):
        again = User(new=False)
        again.window.session.begin()
        again.wait()
        drawings = [editor.document.drawing for editor in again.window.tabs.editors]
        assert [(each.weight_name, each.directed) for each in drawings] == [("toll", False), ("", True)]
        assert bool(again.previews) == asked
        again.leave()
        path.write_text(ROADS + "a,d,1,1\n")


def test_a_catalogue_is_given_the_choices(user, write):
    user.will_preview(lambda dialog: user.push(dialog.directed))
    user.window.opening.open_sources(str(write("two.g6", "C~\nE{Sw\n")), ask=True)
    user.wait()
    assert user.document.values == {"reading": {"directed": True}}


def test_pasted_text_is_previewed_when_in_doubt(user, clipboard):
    clipboard.setText(ROADS)
    user.will_preview(lambda dialog: pick(dialog.weight, "minutes"))
    user.press("Ctrl+V")
    user.wait()
    assert weights(user) == [5, 2, 4]
    clipboard.setText("C~")
    user.will_preview(lambda dialog: dialog.reject())
    for keys, count in (("Ctrl+Shift+V", 3), ("Ctrl+V", 7)):
        user.press(keys)
        user.wait()
        assert len(user.labels) == count and len(user.previews) == 2


def test_pasting_several_graphs_opens_a_catalogue(user, clipboard):
    clipboard.setText("C~\nIheA@GUAo\nE{Sw\n")
    user.press("Ctrl+V")
    user.wait()
    assert not user.previews and user.titles[0] == "Untitled" and user.editor.panel.model.rowCount() == 3


def test_a_packed_document_keeps_its_colours_and_is_never_saved_over(user, tmp_path):
    user.open("example:cube")
    edits.set_colour(user.document, [2], [], 0x123456)
    (path := tmp_path / "work.cubictour.gz").write_bytes(gzip.compress(user.document.snapshot()().to_bytes()))
    user.open(path)
    assert len(user.titles) == 3 and user.document.drawing.vertex_colours[2] == 0xFF123456 and not user.document.path


def test_a_set_of_points_says_that_its_edges_are_hidden(user, write):
    points = "".join(f"{k + 1} {k * 37 % 101} {k * k % 89}\n" for k in range(40))
    user.open(write("p.tsp", f"TYPE: TSP\nDIMENSION: 40\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n{points}EOF\n"))
    assert not user.previews and user.document.drawing.edge_count == 780
    assert "only tour and marked edges are drawn" in user.editor.hint.label.text()
    assert len(user.canvas.scene.geometry.edges) == 40 == len(ct.find_cycle(user.document.graph).cycle.edges)


def test_a_weight_can_still_be_chosen_after_the_roles(user, write):
    def choose(dialog):
        pick(dialog.table.pickers[2], "weight")
        wait_until(lambda: not dialog.busy)
        pick(dialog.weight, "toll")

    user.will_preview(choose)
    user.open(write("roads.csv", ROADS))
    assert weights(user) == [1, 1, 7]
