"""Every export is read back, by our readers and by plain ones written here."""

import json
import re
import struct
from itertools import pairwise

import numpy as np
import pytest

import cubictour as ct
from cubictour.gallery import meshes
from cubictour.mesh.material import Image, Material
from tests.mesh_files import CUBE, PNG, TRIANGLES, Gltf, drawn, measure, unpack_gltf, wound

AWKWARD_NAME = 'gold "*/ ??/\\\nf 1 2 3 é'


def dressed_mesh():
    """Two parts, one of them open, with seams in every attribute and three materials."""
    torus, plate = meshes.torus(8, 5), meshes.holes(1, 2)
    corners = np.concatenate([torus.positions[torus.triangles], plate.positions[plate.triangles] + 3])
    patch = np.arange(len(corners)) // 7
    points, patches = corners.reshape(-1, 3), patch.repeat(3)[:, None]
    return ct.Mesh(
        points,
        np.arange(len(points)).reshape(-1, 3),
        uvs=points[:, :2] / 8 + patches % 2,
        normals=np.eye(3)[patches[:, 0] % 3],
        colours=np.eye(3)[patches[:, 0] % 2],
        face_materials=patch % 3 - 1,
        materials=[Material("wood", (0.5, 0.25, 0, 1), Image(PNG, ".png")), AWKWARD_NAME],
        name="dressed",
    )


@pytest.fixture(scope="module", params=["single", "compact"])
def result(request):
    return ct.stripify(dressed_mesh(), goal=request.param)


def looks(mesh, *, materials=True):
    table = np.hstack([mesh.positions, mesh.uvs, mesh.normals, mesh.colours])
    vertices = list(map(tuple, np.round(table * 997 + 0.123).tolist()))
    colours = (
        [mesh.materials[k].colour if materials and k >= 0 else () for k in mesh.face_materials] if materials else []
    )
    faces = mesh.triangles.tolist()
    return wound([(vertices[v], colours[k] if materials else ()) for v in face] for k, face in enumerate(faces))


def check_draws(result, indices, draws, restart):
    for material in (-1, 0, 1):
        own = [indices[first : first + count] for first, count, used in draws if used == material]
        expected = result.mesh.triangles[result.mesh.face_materials == material].tolist()
        assert wound(triangle for strip in own for triangle in drawn(strip, restart)) == wound(expected)


@pytest.mark.parametrize("suffix", [".obj", ".glb"])
def test_attributes_and_materials_come_back(result, suffix, tmp_path):
    assert ct.write_strips(result, tmp_path / f"my strips{suffix}") == ()
    back = ct.read_mesh(tmp_path / f"my strips{suffix}")
    assert looks(back) == looks(result.mesh)
    assert back.materials[0].image.content == PNG


def test_obj_has_a_group_for_each_strip_with_its_faces_in_order(result, tmp_path):
    ct.write_strips(result, tmp_path / "a.obj")
    groups = (tmp_path / "a.obj").read_text("utf-8").split("\ng ")[1:]
    assert [group.count("\nf ") for group in groups] == np.diff(result.starts).tolist()
    back, mesh = ct.read_mesh(tmp_path / "a.obj"), result.mesh
    assert (back.positions[back.triangles] == mesh.positions[mesh.triangles[result.order]]).all()


def test_ply_holds_the_indices_and_warns_of_materials(result, tmp_path):
    (warning,) = ct.write_strips(result, tmp_path / "a.ply")
    assert "materials" in warning
    assert (
        (tmp_path / "a.ply")
        .read_bytes()
        .endswith(np.append(len(result.indices), result.indices).astype("<i4").tobytes())
    )
    assert looks(ct.read_mesh(tmp_path / "a.ply"), materials=False) == looks(result.mesh, materials=False)


def test_glb_has_aligned_strips_without_restarts(result, tmp_path):
    ct.write_strips(result, tmp_path / "a.glb")
    data = (tmp_path / "a.glb").read_bytes()
    total, length = struct.unpack_from("<II", data, 8)
    document = json.loads(data[20 : 20 + length])
    assert (total, length % 4) == (len(data), 0)
    for primitive in document["meshes"][0]["primitives"]:
        accessor = document["accessors"][primitive["indices"]]
        start = 28 + length + document["bufferViews"][accessor["bufferView"]]["byteOffset"]
        assert (primitive["mode"], start % 4) == (5, 0)
        assert np.frombuffer(data, "<u2", accessor["count"], start).max() < result.mesh.vertex_count


def test_a_gltf_material_goes_through_whole(load, tmp_path):
    gltf = Gltf()
    gltf.primitive |= {"material": 0, "attributes": {"POSITION": 0, "TEXCOORD_0": gltf.add(CUBE[:, :2], "float32")}}
    coat = {"KHR_materials_clearcoat": {"clearcoatFactor": 1, "clearcoatTexture": {"index": 0}}}
    gltf.json["materials"] = [{"name": "paint", "doubleSided": True, "normalTexture": {"index": 0}, "extensions": coat}]
    gltf.json |= {"textures": [{"source": 0, "sampler": 0}], "samplers": [{"wrapS": 33071}]}
    gltf.json["images"] = [{"bufferView": gltf.view(PNG)}]
    mesh = load("in.glb", gltf.glb())
    assert (mesh.uvs[:, 1] == 1 - CUBE[:, 1]).all()
    ct.write_strips(ct.stripify(mesh), tmp_path / "out.glb")
    assert ct.read_mesh(tmp_path / "out.glb").materials == mesh.materials
    assert b'"extensionsUsed":["KHR_materials_clearcoat"]' in (tmp_path / "out.glb").read_bytes()


@pytest.mark.parametrize("layout", ["restart", "stitched", "separate"])
def test_json_draws_every_triangle_once(result, layout, tmp_path):
    ct.write_strips(result, tmp_path / "a.json", layout=layout)
    document = json.loads((tmp_path / "a.json").read_text())
    assert document["restart_index"] == (65535 if layout == "restart" else None)
    assert (document["positions"], document["materials"][1]) == (result.mesh.positions.tolist(), AWKWARD_NAME)
    check_draws(result, document["indices"], [tuple(d.values()) for d in document["draws"]], document["restart_index"])


@pytest.mark.parametrize("layout", ["restart", "stitched", "separate"])
def test_a_c_header_draws_every_triangle_once(result, layout, tmp_path):
    ct.write_strips(result, tmp_path / "3d model.h", layout=layout)
    text = (tmp_path / "3d model.h").read_text("ascii")

    def array(name):
        body = re.search(rf"mesh_3d_model_{name}\[.* = {{([^;]*)}};", text)[1]
        return np.array(re.findall(r"[-+.\de]+", body), float)

    restart = re.search(r"RESTART_INDEX (\d+)", text)
    draws = array("draws").astype(int).reshape(-1, 3).tolist()
    check_draws(result, array("indices").astype(int).tolist(), draws, restart and int(restart[1]))
    assert array("positions") == pytest.approx(result.mesh.positions.ravel())
    assert "??" not in text


def test_the_centre_line_goes_from_centroid_to_centroid_across_shared_edges(result, tmp_path):
    ct.write_strips(result, tmp_path / "line.obj", centre_line=True)
    rows = [line.split() for line in (tmp_path / "line.obj").read_text().splitlines()]
    points = np.array([row[1:] for row in rows if row[0] == "v"], float)
    paths = [points[np.array(row[1:], int) - 1] for row in rows if row[0] in "lp"]
    mesh = result.mesh
    for path, strip, closed in zip(paths, result.strips(), result.closed, strict=True):
        visits = [*strip, strip[0]] if closed else strip
        assert path[::2] == pytest.approx(mesh.centroids[visits])
        for crossing, pair in zip(path[1::2], pairwise(visits), strict=True):
            first, second = ({*map(tuple, mesh.positions[mesh.triangles[t]])} for t in pair)
            assert crossing == pytest.approx(np.mean(list(first & second), axis=0))


@pytest.mark.parametrize("suffix", [".obj", ".ply", ".glb"])
def test_a_small_model_far_from_the_origin_keeps_its_shape(suffix, tmp_path):
    ct.write_strips(ct.stripify(ct.Mesh(CUBE / 10 + 5e6, TRIANGLES)), tmp_path / f"a{suffix}")
    assert measure(ct.read_mesh(tmp_path / f"a{suffix}"))[:2] == pytest.approx((12, 0.06))


def test_many_vertices_take_32_bit_indices(tmp_path):
    mesh = meshes.torus(256, 256)
    ct.write_strips(ct.stripify(mesh, goal="compact"), tmp_path / "a.glb")
    assert measure(ct.read_mesh(tmp_path / "a.glb")) == pytest.approx(measure(mesh))


def test_a_large_mesh_is_parted_into_draws_that_fit_16_bits(tmp_path):
    result = ct.stripify(meshes.torus(260, 256), goal="compact", time_limit=0)
    ct.write_strips(result, tmp_path / "a.json", index_bits=16)
    document = json.loads((tmp_path / "a.json").read_text())
    assert (document["index_bits"], len(document["draws"])) == (16, 2)
    faces = [
        np.add(list(drawn(document["indices"][draw["first"] :][: draw["count"]], 65535)), draw["base_vertex"])
        for draw in document["draws"]
    ]
    assert measure(ct.Mesh(document["positions"], np.vstack(faces))) == pytest.approx(measure(result.mesh))
    ct.write_strips(result, tmp_path / "a.glb", index_bits=16)
    assert 5125 not in {accessor["componentType"] for accessor in unpack_gltf(tmp_path / "a.glb")[0]["accessors"]}
    assert measure(ct.read_mesh(tmp_path / "a.glb")) == pytest.approx(measure(result.mesh))


@pytest.mark.parametrize("suffix", [".obj", ".ply", ".glb", ".gltf"])
def test_a_list_is_plain_triangles_in_every_format(result, suffix, tmp_path):
    ct.write_strips(result, tmp_path / f"a{suffix}", layout="list")
    assert looks(back := ct.read_mesh(tmp_path / f"a{suffix}"), materials=False) == looks(result.mesh, materials=False)
    assert ct.report_strips(ct.stripify(back, time_limit=0)).before.indices == 3 * back.triangle_count
    assert not re.search(rb'tristrips|"mode": ?5|\ng ', (tmp_path / f"a{suffix}").read_bytes())


@pytest.mark.parametrize("layout", ["restart", "stitched", "separate", "list"])
def test_the_report_counts_what_is_written(result, layout, tmp_path):
    for name in ("a.json", "a.glb"):
        ct.write_strips(result, tmp_path / name, layout=layout)
    document, report = json.loads((tmp_path / "a.json").read_text()), ct.report_strips(result, layout=layout)
    assert (report.after.indices, report.draws) == (len(document["indices"]), len(document["draws"]))
    stored = [each["count"] for each in unpack_gltf(tmp_path / "a.glb")[0]["accessors"] if each["type"] == "SCALAR"]
    assert ct.report_strips(result, ".glb", layout=layout).after.indices == sum(stored)
    assert report.before.cache_misses_per_triangle == report.before.indices_per_triangle == 3


@pytest.mark.parametrize(("layout", "degenerates"), [("stitched", True), ("separate", False)])
def test_limits_hold_for_each_draw(layout, degenerates, tmp_path):
    result = ct.stripify(dressed_mesh(), max_length=14, degenerates=degenerates)
    ct.write_strips(result, tmp_path / "a.json", layout=layout)
    document = json.loads((tmp_path / "a.json").read_text())
    draws = [tuple(draw.values()) for draw in document["draws"]]
    check_draws(result, document["indices"], draws, None)
    assert max(count for _, count, _ in draws) <= 14
    assert degenerates or len(document["indices"]) == len(result.order) + 2 * len(draws)
    assert ct.report_strips(result, ".glb").layout == layout


def test_a_failed_export_leaves_the_old_file(result, tmp_path):
    (tmp_path / "a.obj").write_text("old")
    (tmp_path / "a.strips.mtl").mkdir()
    with pytest.raises(ct.InputError, match="Cannot write"):
        ct.write_strips(result, tmp_path / "a.obj")
    assert (tmp_path / "a.obj").read_text() == "old"
    assert len(list(tmp_path.glob(".*"))) == 0


@pytest.mark.parametrize(
    ("name", "options", "cause"),
    [("a.stl", {}, "extension"), ("a.h", {"layout": "fans"}, "layout"), ("a.ply", {"centre_line": True}, "OBJ")],
)
def test_bad_requests_write_nothing(result, name, options, cause, tmp_path):
    with pytest.raises(ct.InputError, match=cause):
        ct.write_strips(result, tmp_path / name, **options)
    assert not list(tmp_path.iterdir())
