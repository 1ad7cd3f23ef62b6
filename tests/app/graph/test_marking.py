import random
from collections import Counter

import numpy as np
import pytest
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QApplication, QColorDialog

import cubictour as ct
from cubictour_app.graph import edits
from cubictour_app.graph.document import GraphDocument
from cubictour_app.graph.drawing import Drawing, PathEnd
from tests.app.driving import RIGHT


@pytest.fixture
def triangle(user):
    user.draw([(100, 100), (400, 100), (250, 300)], ["12", "23", "13"])
    return user


def test_arcs_are_reversed_and_made_two_way_by_keys(triangle):
    user = triangle
    user.choose("Directed graph")
    assert user.verdict() == "No tour" and "3 arcs" in user.window.summary.text()
    user.hover(user.on_edge(2))
    user.press("D")
    assert user.edges[2] == ("3", "1") and user.verdict() == "Tour found"
    user.press("Ctrl+A", "Shift+D", "Ctrl+A", "Shift+D")
    assert len(set(user.edges)) == len(user.edges) == 6
    user.choose("Directed graph")
    assert len(user.edges) == 3 and not user.document.drawing.directed
    user.press("Ctrl+Z")
    assert len(user.edges) == 6 and user.editor.marking.directed.isChecked()


@pytest.mark.parametrize("seed", range(10))
def test_only_opposite_arcs_merge(qapp, seed):
    rng, document = random.Random(seed), GraphDocument()
    arcs = Counter((rng.randrange(4), rng.randrange(4)) for _ in range(20))
    document.replace(Drawing.of(ct.Graph.from_arrays(4, list(arcs.elements()), directed=True), np.zeros((4, 2))))
    edits.set_directed(document, False)
    merged = Counter(tuple(sorted(pair)) for pair in document.drawing.ends.tolist())
    assert merged == Counter({(u, v): max(arcs[u, v], arcs[v, u]) for u in range(4) for v in range(u, 4)})


def test_opposite_arcs_of_different_weights_both_stay(triangle):
    triangle.choose("Directed graph")
    triangle.drag("2", "1")
    edits.set_weight(triangle.document, 3, 9)
    triangle.choose("Directed graph")
    assert triangle.document.drawing.weights.tolist() == [1, 1, 1, 9]


def test_arcs_in_the_inspector_and_on_the_clipboard(triangle, clipboard):
    user = triangle
    user.editor.sidebar.show_panel("Inspect")
    inspector = user.editor.sidebar.inspector
    user.wait()
    inspector.directed_box.click()
    user.click(user.on_edge(0))
    assert inspector.title.text() == "Arc 1 → 2"
    user.click("3")
    assert inspector.title.text() == "Vertex 3, 2 in, 0 out"
    user.press("Esc", "Ctrl+Shift+G")
    user.wait()
    assert sorted(ct.parse_graph(clipboard.text(), directed=True).ends.tolist()) == [[0, 1], [0, 2], [1, 2]]
    user.press("Ctrl+A", "Ctrl+C")
    user.wait()
    user.press("Ctrl+N", "Ctrl+V")
    user.wait()
    assert user.document.drawing.directed and user.edges == [("1", "2"), ("2", "3"), ("1", "3")]


def test_the_ends_of_a_path_are_marked_by_key_and_by_menu(triangle):
    user = triangle
    user.hover("2")
    user.press("A")
    user.click("1", RIGHT)
    menu = QApplication.activePopupWidget()
    menu.close()
    next(action for action in menu.actions() if action.iconText() == "Path ends here").trigger()
    user.wait()
    assert user.solver.cycle.vertices == ("2", "3", "1")
    user.press("B")
    assert [user.document.drawing.path_end(which) for which in (PathEnd.START, PathEnd.END)] == [1, None]
    user.choose("Free the path's ends")
    assert user.document.drawing.path and not user.document.drawing.path_ends.any()


def test_colours_and_formulas_are_chosen_saved_and_exported(triangle, tmp_path, monkeypatch):
    user = triangle
    monkeypatch.setattr(QColorDialog, "getColor", lambda *_: QColor("#123456"))
    user.click("1")
    user.choose("Sky blue")
    user.click("2")
    user.choose("Other colour")
    user.press("Esc")
    for place in ("3", user.on_edge(0), "3"):
        user.hover(place)
        user.press("K")
    edits.rename(user.document, 2, "v_1")
    user.choose("Labels as mathematics")
    user.save_as(tmp_path / "work.cubictour")
    saved = ct.Document.read(tmp_path / "work.cubictour")
    assert (saved.vertex_colours, saved.edge_colours) == ({0: "#56b4e9", 1: "#123456"}, {0: "#123456"})
    user.export(tmp_path / "figure.tikz")
    tikz = (tmp_path / "figure.tikz").read_text()
    assert "v_{1}" in tikz and "red,86;green,180;blue,233" in tikz


def test_edited_weights_no_longer_pass_for_those_of_the_file(user, tmp_path):
    (tmp_path / "roads.csv").write_text("source,target,weight\na,b,5\nb,c,2\nc,a,4\n")
    user.open(tmp_path / "roads.csv")
    edits.set_weight(user.document, 0, 1)
    assert user.document.snapshot()().options == {"weights_edited": True}
    user.press("Ctrl+Z")
    assert not user.document.weights_edited


def test_a_contracted_end_stays_an_end(triangle):
    edits.set_path_end(triangle.document, PathEnd.END, 2)
    edits.contract(triangle.document, np.array([1]))
    assert triangle.labels[triangle.document.drawing.path_end(PathEnd.END)] == "2"


def test_a_copy_takes_its_ends_into_an_empty_graph_only(triangle, clipboard):
    user = triangle
    edits.set_path_end(user.document, PathEnd.START, 1)
    user.press("Ctrl+A", "Ctrl+C")
    user.wait()
    user.press("Ctrl+N")
    for _ in range(2):
        user.press("Ctrl+V")
        user.wait()
    assert user.solver.goal.path and user.document.drawing.path_ends.tolist() == [0, PathEnd.START, 0, 0, 0, 0]


def test_exporting_the_graph_names_the_marks_that_it_leaves_out(triangle, tmp_path):
    edits.set_path_end(triangle.document, PathEnd.START, 1)
    edits.set_colour(triangle.document, [0], [], 0x123456)
    triangle.will_answer(tmp_path / "marked.graphml")
    triangle.choose("Export graph")
    triangle.wait()
    assert "leaves out the path's ends and the colours" in triangle.editor.feedback.label.text()
