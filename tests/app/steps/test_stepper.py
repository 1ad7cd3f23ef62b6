import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

import cubictour as ct
from cubictour_app.scene import Mark
from cubictour_app.steps import panel as stepper
from tests.oracles import graph_cycles

PRISM = ct.read_graph("example:prism-3")


@pytest.fixture
def panel(qtbot, monkeypatch):
    monkeypatch.setattr(stepper, "PLAY_MILLISECONDS", 1)
    panel = stepper.StepperPanel()
    qtbot.addWidget(panel)
    panel.overlays = []
    panel.overlay_changed.connect(panel.overlays.append)
    panel.show()
    watch(panel, qtbot, PRISM)
    return panel


def watch(panel, qtbot, graph):
    panel.set_graph(graph)
    qtbot.waitUntil(lambda: bool(panel.steps))


def click(panel, qtbot, action):
    qtbot.mouseClick(panel.buttons[action], Qt.MouseButton.LeftButton)


def shown(panel):
    overlay = panel.overlays[-1]
    return panel.text.text(), panel.branch_depth.text(), overlay.edges, overlay.vertices, overlay.groups


def test_stepping_back_retraces_stepping_forwards(panel, qtbot):
    seen = []
    for step in ct.trace_search(PRISM):
        seen.append(shown(panel))
        assert seen[-1][:2] == (step.text, f"Branch depth {step.depth}") and seen[-1][2][Mark.FOCUS] == step.edges
        click(panel, qtbot, panel.next)
    assert any(len(group) == 3 for *_, groups in seen for group in groups)
    assert frozenset(seen[-1][2][Mark.TOUR]) in graph_cycles(PRISM)
    for state in reversed(seen):
        assert shown(panel) == state
        click(panel, qtbot, panel.previous)


def test_the_keyboard_drives_the_slider_and_the_list(panel, qtbot):
    qtbot.keyClick(panel.slider, Qt.Key.Key_End)
    assert panel.history.currentIndex().row() == len(panel.steps) - 1
    qtbot.keyClick(panel.history, Qt.Key.Key_Up)
    assert panel.text.text() == panel.steps[-2].text
    qtbot.keyClick(panel.buttons[panel.first], Qt.Key.Key_Space)
    assert panel.place.text() == f"Step 1 of {len(panel.steps)}"


def test_play_runs_to_the_end_and_stops(panel, qtbot):
    click(panel, qtbot, panel.play)
    qtbot.waitUntil(lambda: not panel.play.isChecked())
    assert panel.slider.value() == len(panel.steps) - 1


def test_listing_shows_every_cycle(panel, qtbot):
    qtbot.keyClick(panel.task, Qt.Key.Key_Down)
    qtbot.waitUntil(lambda: bool(panel.steps))
    for _ in panel.steps:
        qtbot.keyClick(panel.slider, Qt.Key.Key_Right)
    assert graph_cycles(PRISM) <= {frozenset(overlay.edges.get(Mark.TOUR, ())) for overlay in panel.overlays}


def test_moving_a_vertex_keeps_the_place_but_an_edit_starts_again(panel, qtbot):
    click(panel, qtbot, panel.next)
    panel.set_graph(ct.Graph.from_arrays(PRISM.labels, PRISM.ends, positions=2 * PRISM.positions))
    assert panel.slider.value() == 1 and panel.steps
    panel.set_graph(ct.Graph.from_arrays(PRISM.labels, PRISM.ends[:-1]))
    assert panel.slider.value() == 0 and not panel.overlays[-1].edges


def test_a_long_search_shows_that_it_was_cut_short(panel, qtbot):
    watch(panel, qtbot, ct.read_graph("example:random-cubic-100-1"))
    assert panel.place.text() == "Step 1 of 2,000+"


def test_without_a_graph_it_says_what_to_do(panel):
    panel.set_graph(None)
    assert "Draw a graph" in panel.text.text() and not panel.play.isEnabled() and not panel.overlays[-1].edges


def test_labels_stay_text(panel, qtbot):
    watch(panel, qtbot, ct.Graph.from_arrays([f"<b>{vertex}" for vertex in range(6)], PRISM.ends))
    click(panel, qtbot, panel.next)
    assert "<b>" in panel.text.text() and panel.text.textFormat() == Qt.TextFormat.PlainText


def test_every_control_has_a_name(panel):
    controls = [child for child in panel.findChildren(QWidget) if child.parent() is panel and child.focusPolicy().value]
    assert len(controls) == 9 and all(control.accessibleName() or control.text() for control in controls)
