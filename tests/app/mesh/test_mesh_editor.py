"""The panels of the mesh editor, which work with or without OpenGL."""

import threading

import pytest
from PySide6.QtCore import Qt

import cubictour as ct
from cubictour.gallery import meshes
from cubictour_app.mesh import stage, tour_panel
from cubictour_app.mesh.exporting import ExportKind
from cubictour_app.solving.questions import Task
from tests.mesh_files import CUBE, TRIANGLES, measure


@pytest.fixture(autouse=True)
def without_opengl(monkeypatch):
    monkeypatch.setattr(stage, "has_opengl", lambda: False)


def settle(qtbot, editor):
    qtbot.waitUntil(lambda: not editor.jobs, timeout=30_000)


def steps(order):
    return {frozenset(pair) for pair in zip(order, [*order[1:], order[0]], strict=True)}


def test_without_opengl_it_says_so_and_still_strips_and_exports(open_mesh, qtbot, tmp_path):
    editor = open_mesh("torus")
    assert editor.stage.apology.isVisible()
    assert "OpenGL" in editor.stage.apology.text()
    assert editor.strips.card.headline.text() == "One closed strip"
    assert not editor.pictures.copy.isEnabled()
    editor.export_to(tmp_path / "out.glb", ExportKind(".glb"))
    settle(qtbot, editor)
    assert measure(ct.read_mesh(tmp_path / "out.glb")) == pytest.approx(measure(meshes.torus()))
    assert editor.export_note.text() == "Saved out.glb."


def test_a_failed_export_is_told(open_mesh, qtbot, tmp_path):
    editor = open_mesh("torus")
    editor.export_to(tmp_path / "missing" / "out.obj", ExportKind(".obj"))
    settle(qtbot, editor)
    assert editor.export_note.text().startswith("Cannot write")


def test_the_report_and_what_loading_found(open_mesh):
    editor = open_mesh("holes")
    result = editor.strips.stripped.result
    figures = {key: [cell.text() for cell in cells] for key, cells in editor.strips.figures.cells.items()}
    assert figures["indices_per_triangle"] == ["3.000", f"{result.indices_per_triangle:.3f}"]
    assert figures["triangles"] == [str(meshes.holes().triangle_count), str(len(result.order))]
    assert not editor.tabs.isTabVisible(2) and not editor.stage.layer_actions["texture"].isVisible()
    assert "192 boundary edges" in editor.notices.text()
    assert editor.notices.textFormat() == Qt.TextFormat.PlainText


def test_stop_keeps_valid_strips(open_mesh, qtbot, monkeypatch):
    editor, stripify = open_mesh("torus"), ct.stripify

    def slow(mesh, *, cancel: threading.Event, **options):
        cancel.wait(30)
        return stripify(mesh, cancel=cancel, **options)

    monkeypatch.setattr(ct, "stripify", slow)
    qtbot.mouseClick(editor.strips.strip_button, Qt.MouseButton.LeftButton)
    qtbot.waitUntil(editor.strips.card.stop_button.isVisible)
    assert not editor.export_button.isEnabled()
    qtbot.mouseClick(editor.strips.card.stop_button, Qt.MouseButton.LeftButton)
    settle(qtbot, editor)
    assert editor.strips.card.headline.text().startswith("Stopped")
    assert editor.export_button.isEnabled()


def test_impossible_constraints_are_explained_and_can_be_undone(open_mesh, qtbot):
    editor = open_mesh("torus")
    for side in range(3):
        editor.stage.pick((0, side))
        editor.stage.edge_actions[ct.EdgeState.FORCED].trigger()
    settle(qtbot, editor)
    assert editor.strips.card.headline.text() == "No strips"
    editor.document.history.undo()
    settle(qtbot, editor)
    assert steps(editor.strips.stripped.result.order.tolist()) >= set(map(frozenset, editor.document.states))


def test_tours_counts_and_the_pager_work_on_the_dual(open_mesh, qtbot, tmp_path):
    mesh = ct.Mesh(CUBE * (1, 2, 3), TRIANGLES)
    editor, dual = open_mesh(mesh), ct.dual_graph(mesh)
    solver, picture = editor.tours.solver, editor.stage.picture
    editor.tabs.setCurrentIndex(1)
    for task in (Task.COUNT, Task.TOUR):
        qtbot.mouseClick(solver.task_buttons[task], Qt.MouseButton.LeftButton)
        settle(qtbot, editor)
        assert task == Task.TOUR or solver.answer.count == len(list(ct.cycles(dual)))
    assert solver.cycle.cost == pytest.approx(min(cycle.cost for cycle in ct.cycles(dual)))
    qtbot.mouseClick(solver.task_buttons[Task.LIST], Qt.MouseButton.LeftButton)
    qtbot.waitUntil(lambda: not editor.jobs and solver.cycle is not None, timeout=30_000)
    first = solver.cycle
    solver.pager.forward.trigger()
    qtbot.waitUntil(lambda: tuple(picture.route.order) == solver.cycle.vertices != first.vertices)
    editor.export_to(tmp_path / "tour.obj", ExportKind(".obj"))
    settle(qtbot, editor)
    places = {tuple(centre): number for number, centre in enumerate(mesh.centroids.tolist())}
    written = [places[tuple(centre)] for centre in ct.read_mesh(tmp_path / "tour.obj").centroids.tolist()]
    assert steps(written) == steps(solver.cycle.vertices)


def test_the_dual_opens_as_a_graph_with_its_constraints(open_mesh, qtbot):
    editor = open_mesh(ct.Mesh(CUBE, TRIANGLES))
    editor.document.set_state((0, 1), ct.EdgeState.FORBIDDEN)
    editor.tabs.setCurrentIndex(1)
    with qtbot.waitSignal(editor.tours.graph_requested) as request:
        editor.tours.open_button.click()
    (graph,) = request.args
    assert (graph.vertex_count, graph.ends[graph.states == ct.EdgeState.FORBIDDEN].tolist()) == (12, [[0, 1]])


def test_a_large_mesh_has_strips_and_no_tours(open_mesh, monkeypatch):
    monkeypatch.setattr(tour_panel, "MAX_TRIANGLES", 100)
    editor = open_mesh("torus")
    editor.tabs.setCurrentIndex(1)
    assert not editor.tours.solver.isVisible() and not editor.jobs
    assert len(editor.strips.stripped.result.order) == 400


def test_strips_that_the_user_asked_for_go_on_through_a_change(open_mesh, qtbot, monkeypatch):
    editor, stripify, gate, seeds = open_mesh("torus"), ct.stripify, threading.Event(), []

    def slow(mesh, **options):
        seeds.append(options["seed"])
        gate.wait(30)
        return stripify(mesh, **options)

    monkeypatch.setattr(ct, "stripify", slow)
    editor.strips.strip_button.click()
    editor.strips.options.controls["seed"].setValue(5)
    assert [job.precious for job in editor.jobs] == [True, False]
    gate.set()
    settle(qtbot, editor)
    editor.document.history.undo()
    assert editor.strips.stripped and sorted(seeds) == [0, 5]


def test_the_tours_tab_speaks_of_triangles(open_mesh, qtbot):
    editor = open_mesh(
        ct.Mesh([(0, 0, 0), (1, 0, 0), (0, 1, 0), (1, 1, 0), (0, 2, 0)], [(0, 1, 2), (2, 1, 3), (2, 3, 4)])
    )
    solver = editor.tours.solver
    editor.tabs.setCurrentIndex(1)
    settle(qtbot, editor)
    assert solver.card.detail.text().startswith("Triangle 0 has")
    editor.document.set_end("start", 2)
    settle(qtbot, editor)
    solver.walk.slider.setValue(1)
    assert solver.switch.ends.text() == "From triangle 2 to any triangle."
    assert solver.walk.caption.text().endswith("at triangle 1")
