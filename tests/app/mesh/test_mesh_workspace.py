"""The panels of the mesh workspace, which work with or without OpenGL."""

import threading

import pytest
from PySide6.QtCore import Qt

import cubictour as ct
from cubictour.gallery import meshes
from cubictour_app.mesh import stage, tour_panel
from cubictour_app.mesh.exporting import KINDS, ExportDialog, ExportKind
from cubictour_app.solving.questions import Task
from tests.mesh_files import CUBE, TRIANGLES, measure


@pytest.fixture(autouse=True)
def without_opengl(monkeypatch):
    monkeypatch.setattr(stage, "has_opengl", lambda: False)


def settle(qtbot, workspace):
    qtbot.waitUntil(lambda: not workspace.busy, timeout=30_000)


def steps(order):
    return {frozenset(pair) for pair in zip(order, [*order[1:], order[0]], strict=True)}


def test_without_opengl_it_says_so_and_still_strips_and_exports(open_mesh, qtbot, tmp_path):
    workspace = open_mesh("torus")
    assert workspace.stage.apology.isVisible()
    assert "OpenGL" in workspace.stage.apology.text()
    assert workspace.strips.card.headline.text() == "One closed strip"
    qtbot.mouseClick(workspace.export_button, Qt.MouseButton.LeftButton)
    dialog = workspace.findChild(ExportDialog)
    dialog.selectNameFilter("GLB with triangle strips (*.glb)")
    dialog.focusWidget().setText(str(tmp_path / "out.glb"))
    dialog.accept()
    settle(qtbot, workspace)
    assert measure(ct.read_mesh(tmp_path / "out.glb")) == pytest.approx(measure(meshes.torus()))
    assert workspace.export_note.text() == "Saved out.glb."


def test_every_kind_of_export_is_written_and_a_failure_is_told(open_mesh, qtbot, tmp_path):
    workspace = open_mesh("holes")
    workspace.strips.goal_buttons["compact"].click()
    settle(qtbot, workspace)
    assert workspace.strips.stripped.result.goal == "compact"
    contents = set()
    for kind in KINDS.values():
        workspace.export_to(tmp_path / f"out{kind.suffix}", kind)
        settle(qtbot, workspace)
        contents.add((tmp_path / f"out{kind.suffix}").read_bytes())
    assert len(contents) == len(KINDS)
    workspace.export_to(tmp_path / "missing" / "out.obj", ExportKind(".obj"))
    settle(qtbot, workspace)
    assert workspace.export_note.text().startswith("Cannot write")


def test_the_report_and_what_loading_found(open_mesh):
    workspace = open_mesh("holes", "<b>plate</b>")
    result = workspace.strips.stripped.result
    assert workspace.strips.figures["Indices a triangle"].text() == f"{result.indices_per_triangle:.3f}"
    assert "192 boundary edges" in workspace.notices.text()
    assert workspace.title.textFormat() == Qt.TextFormat.PlainText


def test_stop_keeps_valid_strips(open_mesh, qtbot, monkeypatch):
    workspace, stripify = open_mesh("torus"), ct.stripify

    def slow(mesh, *, cancel: threading.Event, **options):
        cancel.wait(30)
        return stripify(mesh, cancel=cancel, **options)

    monkeypatch.setattr(ct, "stripify", slow)
    qtbot.mouseClick(workspace.strips.strip_button, Qt.MouseButton.LeftButton)
    qtbot.waitUntil(workspace.strips.card.stop_button.isVisible)
    assert not workspace.export_button.isEnabled()
    qtbot.mouseClick(workspace.strips.card.stop_button, Qt.MouseButton.LeftButton)
    settle(qtbot, workspace)
    assert workspace.strips.card.headline.text().startswith("Stopped")
    assert workspace.export_button.isEnabled()


def test_impossible_constraints_are_explained_and_can_be_undone(open_mesh, qtbot):
    workspace = open_mesh("torus")
    for side in range(3):
        workspace.stage.pick((0, side))
        workspace.stage.edge_actions[ct.EdgeState.FORCED].trigger()
    settle(qtbot, workspace)
    assert workspace.strips.card.headline.text() == "No strips"
    workspace.undo_stack.undo()
    settle(qtbot, workspace)
    assert steps(workspace.strips.stripped.result.order.tolist()) >= set(map(frozenset, workspace.constraints.states))


def test_tours_counts_and_the_pager_work_on_the_dual(open_mesh, qtbot, tmp_path):
    mesh = ct.Mesh(CUBE * (1, 2, 3), TRIANGLES)
    workspace, dual = open_mesh(mesh), ct.dual_graph(mesh)
    solver, picture = workspace.tours.solver, workspace.stage.picture
    workspace.tabs.setCurrentIndex(1)
    for task in (Task.COUNT, Task.TOUR):
        qtbot.mouseClick(solver.task_buttons[task], Qt.MouseButton.LeftButton)
        settle(qtbot, workspace)
        assert task == Task.TOUR or solver.answer.count == len(list(ct.cycles(dual)))
    assert solver.cycle.cost == pytest.approx(min(cycle.cost for cycle in ct.cycles(dual)))
    qtbot.mouseClick(solver.task_buttons[Task.LIST], Qt.MouseButton.LeftButton)
    qtbot.waitUntil(lambda: not workspace.busy and solver.cycle is not None, timeout=30_000)
    first = solver.cycle
    solver.pager.forward.trigger()
    qtbot.waitUntil(lambda: tuple(picture.route.order) == solver.cycle.vertices != first.vertices)
    workspace.export_to(tmp_path / "tour.obj", ExportKind(".obj"))
    settle(qtbot, workspace)
    places = {tuple(centre): number for number, centre in enumerate(mesh.centroids.tolist())}
    written = [places[tuple(centre)] for centre in ct.read_mesh(tmp_path / "tour.obj").centroids.tolist()]
    assert steps(written) == steps(solver.cycle.vertices)


def test_the_dual_opens_as_a_graph_with_its_constraints(open_mesh, qtbot):
    workspace = open_mesh(ct.Mesh(CUBE, TRIANGLES))
    workspace.constraints.set_state((0, 1), ct.EdgeState.FORBIDDEN)
    workspace.tabs.setCurrentIndex(1)
    with qtbot.waitSignal(workspace.graph_requested) as request:
        workspace.tours.open_button.click()
    (graph,) = request.args
    assert (graph.vertex_count, graph.ends[graph.states == ct.EdgeState.FORBIDDEN].tolist()) == (12, [[0, 1]])


def test_a_new_mesh_replaces_everything_about_the_last(open_mesh, qtbot, monkeypatch):
    workspace = open_mesh(ct.Mesh(CUBE, TRIANGLES))
    workspace.constraints.set_state((0, 1), ct.EdgeState.FORCED)
    workspace.tabs.setCurrentIndex(1)
    settle(qtbot, workspace)
    monkeypatch.setattr(tour_panel, "MAX_TRIANGLES", 100)
    workspace.show_mesh(meshes.sphere())
    workspace.show_mesh(meshes.torus())
    settle(qtbot, workspace)
    assert (workspace.constraints.states, workspace.undo_stack.count(), workspace.stage.picture.route) == ({}, 0, None)
    assert not workspace.tours.solver.isVisible()
    assert len(workspace.strips.stripped.result.order) == 400
