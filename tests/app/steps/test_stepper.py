"""Steps in the window, as a student works it."""

import pytest
from PySide6.QtCore import QEvent, QPoint, QPointF, Qt
from PySide6.QtGui import QMouseEvent, QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QWidget

import cubictour as ct
from cubictour_app.graph import edits
from cubictour_app.graph.document import Selection
from cubictour_app.scene import Mark
from cubictour_app.steps import panel as stepper
from cubictour_app.steps import tree_view, view
from tests.app.driving import LEFT, NO_BUTTON, PLAIN, wait_until
from tests.oracles import graph_cycles


@pytest.fixture
def watch(user, monkeypatch):
    monkeypatch.setattr(stepper, "PLAY_MILLISECONDS", 1)
    monkeypatch.setattr(view, "LEG_MILLISECONDS", 20)

    def watch(name):
        user.open(f"example:{name}")
        user.editor.sidebar.show_panel("Steps")
        user.wait()
        return user.editor.sidebar.steps

    return watch


def click(steps, action):
    QTest.mouseClick(steps.panel.buttons[action], LEFT)
    return steps.panel.moment.step


def test_stepping_back_retraces_stepping_forwards(user, watch):
    steps, seen = watch("prism-3"), []

    def shown():
        return steps.panel.card.text.text(), user.canvas.scene.overlay.edges, steps.view.reduced.pane.edges

    for step in ct.trace_search(user.document.graph):
        seen.append(shown())
        assert seen[-1][0].startswith(step.text)
        click(steps, steps.panel.next)
    assert frozenset(seen[-1][1][Mark.TOUR]) in graph_cycles(user.document.graph)
    for state in reversed(seen):
        assert shown() == state
        click(steps, steps.panel.previous)


def test_the_ways_of_stepping(watch):
    steps = watch("petersen")
    panel, tree = steps.panel, steps.panel.story.tree
    assert not panel.jumps["Tour"].isEnabled()
    guess = click(steps, panel.jumps["Branch"])
    other = click(steps, panel.over)
    assert (guess.kind, other.kind, other.edges, other.depth) == ("with-edge", "without-edge", guess.edges, 1)
    assert click(steps, panel.jumps["Dead end"]).kind == "short-cycle"
    next(action for action in panel.rules.menu().actions() if "last two" in action.text()).trigger()
    assert panel.moment.step.rule == "1(b)"
    QTest.keyClick(steps.view.tree, Qt.Key.Key_Home)
    QTest.keyClick(steps.view.tree, Qt.Key.Key_Down)
    assert panel.moment.index == tree.nodes[1].first


def test_a_click_in_the_tree_goes_there_or_folds(watch):
    steps = watch("petersen")
    widget, tree = steps.view.tree, steps.panel.story.tree
    leaf = next(node for node in tree.nodes if not node.children)
    QTest.mouseClick(widget.viewport(), LEFT, pos=widget.centre(leaf).toPoint())
    assert steps.panel.moment.index == leaf.last
    fork = widget.centre(leaf.parent) + QPointF(tree_view.FORK, 0)
    QTest.mouseClick(widget.viewport(), LEFT, pos=fork.toPoint())
    assert leaf not in widget.spots and steps.panel.moment.index == leaf.parent.last


def test_a_contraction_moves_and_then_the_pictures_mark_each_other(user, watch):
    steps = watch("frucht")
    reduced, triangle = steps.view.reduced, sorted(click(steps, steps.panel.next).vertices)
    assert reduced.moving and reduced.scene.vertex_count == 12
    wait_until(lambda: not reduced.moving)
    merged = reduced.pane.vertices.index(triangle)
    at = QPointF(*reduced.camera.to_screen(reduced.scene.geometry.positions[merged]))
    QApplication.sendEvent(reduced, QMouseEvent(QEvent.Type.MouseMove, at, at, NO_BUTTON, NO_BUTTON, PLAIN))
    assert user.canvas.hover.vertices.tolist() == triangle
    marked = []
    reduced.highlight = lambda vertices, edges: marked.extend(vertices)
    user.canvas.set_hover(Selection.of(triangle[1]))
    assert merged in marked


def test_the_two_pictures_zoom_together(user, watch):
    reduced, before = watch("cube").view.reduced, user.canvas.camera
    at = QPointF(50, 50)
    wheel = QWheelEvent(at, at, QPoint(), QPoint(0, 120), NO_BUTTON, PLAIN, Qt.ScrollPhase.NoScrollPhase, False)
    QApplication.sendEvent(reduced, wheel)
    user.canvas.grab()
    assert reduced.camera == user.canvas.camera != before


def test_play_runs_to_the_end_and_listing_shows_every_cycle(user, watch):
    panel, tours = watch("prism-3").panel, set()
    QTest.keyClick(panel.task, Qt.Key.Key_Down)
    user.wait()
    panel.moved.connect(lambda: tours.add(frozenset(user.canvas.scene.overlay.edges.get(Mark.TOUR, ()))))
    panel.play.trigger()
    wait_until(lambda: not panel.play.isChecked())
    assert panel.moment.step.kind == "end" and tours - {frozenset()} == set(graph_cycles(user.document.graph))


def test_moving_a_vertex_keeps_the_place_but_an_edit_starts_again(user, watch):
    steps = watch("cube")
    click(steps, steps.panel.next)
    edits.move(user.document, [0], user.document.drawing.positions[:1] + 9, "Move")
    assert steps.panel.moment.index == 1
    assert (steps.view.reduced.scene.geometry.positions == user.document.drawing.positions).all()
    with user.document.edit("Delete"):
        user.document.remove(edges=[0])
    assert steps.panel.moment is None and steps.figures() is None
    user.wait()
    assert steps.panel.moment.index == 0 and len(steps.view.reduced.pane.edges) == 11


@pytest.mark.parametrize(("switch", "word"), [(edits.set_directed, "arcs"), (edits.set_path, "paths")])
def test_another_question_is_never_traced(user, watch, switch, word):
    steps = watch("cube")
    switch(user.document, True)
    user.wait()
    assert f"does not cover {word}" in steps.panel.card.text.text() and steps.figures() is None
    assert user.editor.stage.currentWidget() is user.canvas and not user.canvas.scene.overlay.edges
    user.document.history.undo()
    user.wait()
    assert steps.panel.moment and user.editor.stage.currentWidget() is steps.view


@pytest.mark.parametrize("name", ["petersen", "herschel", "tutte"])
def test_the_proof_is_a_whole_tree_of_dead_ends(user, watch, name):
    steps = watch(name)
    steps.panel.task.setCurrentIndex(1)
    steps.show_proof()
    user.wait()
    assert "The tree is the proof" in steps.panel.card.text.text() and "split" not in steps.panel.story.tree.kinds


def test_export_gets_the_step_on_the_screen(user, watch):
    steps = watch("frucht")
    click(steps, steps.panel.jumps["Branch"])
    page, series = steps.figures()
    assert page.scenes[0].overlay.edges == user.canvas.scene.overlay.edges
    assert page.scenes[1].overlay.edges == steps.view.reduced.pane.scene.overlay.edges
    assert [len(make(None)) for make in series.values()] == [len(steps.panel.story.tree.steps), 1]
    user.editor.sidebar.show_panel("Solve")
    assert steps.figures() is None and user.editor.stage.currentWidget() is user.canvas


def test_a_large_graph_is_cut_short_and_has_no_second_picture(watch, monkeypatch):
    monkeypatch.setattr(stepper, "MOST_STEPS", 50)
    steps = watch("prism-600")
    assert steps.panel.place.text() == "Step 1 of 50+" and steps.view.reduced.isHidden()
    click(steps, steps.panel.last)
    assert "proves nothing" in steps.panel.card.text.text()


def test_without_a_graph_it_says_what_to_do(user):
    user.editor.sidebar.show_panel("Steps")
    panel = user.editor.sidebar.steps.panel
    assert "Draw a graph" in panel.card.text.text() and not panel.play.isEnabled()
    assert panel.card.text.textFormat() == Qt.TextFormat.PlainText
    controls = [child for child in panel.findChildren(QWidget) if child.parent() is panel and child.focusPolicy().value]
    assert controls and all(control.accessibleName() or control.text() for control in controls)


def test_the_drawing_hint_keeps_out_of_the_steps(user, watch):
    watch("cube")
    assert not user.editor.hint.label.isVisible()
    user.editor.sidebar.show_panel("Solve")
    assert user.editor.hint.label.isVisible()
