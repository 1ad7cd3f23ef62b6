"""The export dialog, and what it writes."""

import json

import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

import cubictour as ct
from cubictour.formats.meshes import draws
from cubictour_app.mesh.export_dialog import FORMATS, ExportDialog
from cubictour_app.mesh.exporting import ExportKind
from cubictour_app.solving.questions import Task
from tests.app.driving import LEFT
from tests.app.mesh.looking import FLAT_SHEET
from tests.mesh_files import Gltf, measure, obj, unpack_gltf

THREE_EARS = "o ears\nv 0 0 0\nv 2 0 0\nv 1 2 0\nv 1 -1 0\nv 3 2 0\nv -1 2 0\nf 1 2 3\nf 2 1 4\nf 3 2 5\nf 1 3 6\n"


def open_dialog(user):
    user.push(user.editor.export_button)
    return next(dialog for dialog in user.editor.findChildren(ExportDialog) if dialog.isVisible())


def tick(box):
    QTest.mouseClick(box, LEFT, pos=QPoint(8, box.height() // 2))


def save(user, dialog, path):
    user.will_answer(path)
    user.push(dialog.export_button)
    user.wait()
    return user.editor.export_note.text()


def written_order(mesh, path):
    places = {tuple(centre): number for number, centre in enumerate(mesh.centroids.round(6).tolist())}
    return [places[tuple(centre)] for centre in ct.read_mesh(path).centroids.round(6).tolist()]


@pytest.fixture
def scene(tmp_path):
    model = Gltf()
    model.json["nodes"][0] |= {"name": "crate", "extras": {"mass": 3}}
    model.json |= {"cameras": [{"type": "perspective", "perspective": {"yfov": 1, "znear": 1}}]}
    (tmp_path / "crate.glb").write_bytes(model.glb())
    return tmp_path / "crate.glb"


def test_a_scene_is_kept_by_default_and_flattened_on_request(user, scene, tmp_path):
    user.open(scene)
    dialog = open_dialog(user)
    assert dialog.formats.currentText() == "GLB" and dialog.keep.isChecked() and not dialog.warning.isVisible()
    assert "with its scene" in save(user, dialog, tmp_path / "kept.glb")
    kept = unpack_gltf(tmp_path / "kept.glb")[0]
    assert kept["nodes"][0]["extras"] == {"mass": 3} and kept["meshes"][0]["primitives"][0]["mode"] == 5
    dialog = open_dialog(user)
    dialog.formats.setCurrentText("PLY")
    assert not (dialog.keep.isEnabled() or dialog.keep.isChecked())
    dialog.formats.setCurrentText("glTF")
    tick(dialog.keep)
    said = save(user, dialog, tmp_path / "flat.gltf")
    assert "cameras" not in unpack_gltf(tmp_path / "flat.gltf")[0] and "“Keep the scene”" in said and "--" not in said


def test_choices_that_a_kept_scene_lacks_are_named_before_and_after(user, tmp_path):
    (tmp_path / "ears.obj").write_text(THREE_EARS)
    user.open(tmp_path / "ears.obj")
    user.document.set_state((0, 1), ct.EdgeState.FORCED)
    tick(user.editor.strips.options.controls["ignore_seams"])
    user.wait()
    result, dialog = user.editor.strips.stripped.result, open_dialog(user)
    assert dialog.warning.isVisible()
    for text in (dialog.warning.text(), save(user, dialog, tmp_path / "kept.obj")):
        assert f"1 forced edge, {result.added_triangles} added triangles and “Ignore seams”" in text
    assert ct.read_mesh(tmp_path / "kept.obj").triangle_count == 4
    dialog = open_dialog(user)
    tick(dialog.keep)
    assert not dialog.warning.isVisible()
    save(user, dialog, tmp_path / "shown.obj")
    assert written_order(result.mesh, tmp_path / "shown.obj") == result.order.tolist()


def test_the_model_is_never_replaced_and_a_change_to_it_is_told(user, tmp_path):
    (model := tmp_path / "ears.obj").write_text(THREE_EARS)
    user.open(model)
    user.editor.export_to(model, ExportKind(".obj", keep_scene=True))
    user.wait()
    assert "the model itself" in user.editor.export_note.text() and model.read_text() == THREE_EARS
    model.write_bytes(obj())
    assert "has changed" in save(user, open_dialog(user), tmp_path / "new.obj")


def test_every_format_is_written_and_the_last_is_offered_again(user, tmp_path):
    user.open("example:torus")
    contents = set()
    for title, kind in FORMATS.items():
        dialog = open_dialog(user)
        dialog.formats.setCurrentText(title)
        assert not dialog.keep.isEnabled()
        save(user, dialog, path := tmp_path / f"{len(contents)}{kind.suffix}")
        contents.add(path.read_bytes())
    assert len(contents) == len(FORMATS) and open_dialog(user).formats.currentText() == title
    assert measure(ct.read_mesh(tmp_path / "2.glb")) == pytest.approx(measure(user.document.mesh))


def test_a_list_in_draws_that_fit_16_bits(user, tmp_path, monkeypatch):
    monkeypatch.setattr(draws, "SHORT_VERTICES", 60)
    user.open("example:torus")
    tick(user.editor.strips.options.controls["degenerates"])
    user.wait()
    dialog = open_dialog(user)
    dialog.formats.setCurrentText("JSON index buffer")
    assert dialog.layouts.findData("stitched") < 0
    QTest.keyClick(dialog.layouts, Qt.Key.Key_End)
    tick(dialog.short)
    save(user, dialog, tmp_path / "list.json")
    written = json.loads((tmp_path / "list.json").read_text())
    assert len(written["indices"]) == 3 * 400 and max(written["indices"]) < 60 and len(written["draws"]) > 3


def test_a_path_is_exported_from_end_to_end_even_if_it_could_close(user, scene, tmp_path):
    user.open(scene)
    user.editor.tabs.setCurrentIndex(1)
    user.document.set_end("start", 1)
    user.document.set_end("end", 0)
    user.wait()
    dialog = open_dialog(user)
    assert not dialog.keep.isEnabled()
    save(user, dialog, tmp_path / "path.obj")
    assert written_order(user.document.mesh, tmp_path / "path.obj") == list(user.editor.tours.solver.cycle.vertices)


def test_a_longest_cycle_is_exported_with_the_triangles_that_it_misses(user, tmp_path):
    (tmp_path / "sheet.obj").write_bytes(obj(FLAT_SHEET.positions, FLAT_SHEET.triangles))
    user.open(tmp_path / "sheet.obj")
    user.editor.tabs.setCurrentIndex(1)
    user.editor.tours.solver.run(Task.LONGEST)
    user.wait()
    dialog, cycle = open_dialog(user), user.editor.tours.solver.cycle.vertices
    assert "missed triangle" in dialog.warning.text()
    save(user, dialog, tmp_path / "longest.obj")
    order = written_order(user.document.mesh, tmp_path / "longest.obj")
    assert len(order) == FLAT_SHEET.triangle_count
    assert np.ptp([order.index(triangle) for triangle in cycle]) == len(cycle) - 1
