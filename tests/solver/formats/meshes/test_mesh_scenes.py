"""glTF and 3MF: scenes, accessors, materials, and files that ask for too much."""

import zipfile

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

import cubictour as ct
from tests.mesh_files import CUBE, PNG, TRIANGLES, Gltf, archive_3mf, measure, model_3mf, object_3mf

UNIT_CUBE = pytest.approx((12, 6, 1))


def test_nodes_compose_their_transforms(load):
    turn, gltf = Rotation.from_rotvec([0.3, -0.5, 0.9]), Gltf()
    gltf.primitive["attributes"]["NORMAL"] = gltf.add([(0.6, 0.8, 0)] * 8, "float32")
    gltf.json["nodes"] = [
        {"children": [1], "matrix": [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 5, 6, 7, 1]},
        {"mesh": 0, "translation": [1, 0, 0], "rotation": turn.as_quat().tolist(), "scale": [3, 4, 1]},
        {"mesh": 0},
    ]
    mesh = load("a.glb", gltf.glb())
    assert mesh.positions == pytest.approx(turn.apply(CUBE * (3, 4, 1)) + np.array((6, 6, 7)))
    assert mesh.normals[0] == pytest.approx(turn.apply([0.5**0.5, 0.5**0.5, 0]), abs=1e-6)


def test_a_mirrored_copy_still_faces_outwards(load):
    gltf = Gltf()
    gltf.json["nodes"] = [{"mesh": 0, "children": [1]}, {"mesh": 0, "scale": [-2, 1, 1], "translation": [-1, 0, 0]}]
    assert measure(load("a.glb", gltf.glb())) == pytest.approx((24, 16, 3))
    build = '<item objectid="1" transform="-2 0 0 0 1 0 0 0 1 5 0 0"/>'
    assert measure(load("a.3mf", archive_3mf(model_3mf(build=build)))) == pytest.approx((12, 10, 2))


def test_gpu_instances(load):
    gltf = Gltf()
    copies = {
        "TRANSLATION": gltf.add([(0, 0, 0), (5, 0, 0)], "float32"),
        "SCALE": gltf.add([(1, 1, 1), (2, 2, 2)], "float32"),
    }
    gltf.json["nodes"][0]["extensions"] = {"EXT_mesh_gpu_instancing": {"attributes": copies}}
    assert measure(load("a.glb", gltf.glb())) == pytest.approx((24, 30, 9))


@pytest.mark.parametrize("missing", [["scenes"], ["scenes", "nodes"]])
def test_a_file_without_a_scene_shows_its_meshes(missing, load):
    gltf = Gltf()
    gltf.json = {key: value for key, value in gltf.json.items() if key not in missing}
    assert measure(load("a.gltf", gltf.text())) == UNIT_CUBE


def test_interleaved_quantised_positions(load):
    gltf = Gltf()
    table = np.column_stack([np.full(8, 7), CUBE * 32767, np.full((8, 2), 9)]).astype("<i2")
    view = gltf.view(table.tobytes()[:-4], byteStride=12)
    gltf.json["accessors"][0] |= {"bufferView": view, "byteOffset": 2, "componentType": 5122, "normalized": True}
    assert measure(load("a.glb", gltf.glb())) == UNIT_CUBE


def test_sparse_positions_over_zeros(load):
    gltf = Gltf()
    indices = {"bufferView": gltf.view(bytes(range(1, 8))), "componentType": 5121}
    values = {"bufferView": gltf.view(CUBE[1:].astype("<f4").tobytes())}
    del gltf.json["accessors"][0]["bufferView"]
    gltf.json["accessors"][0]["sparse"] = {"count": 7, "indices": indices, "values": values}
    assert measure(load("a.glb", gltf.glb())) == UNIT_CUBE


@pytest.mark.parametrize(("mode", "expected"), [(5, [[0, 1, 2], [2, 1, 3]]), (6, [[0, 1, 2], [0, 2, 3]])])
def test_strips_and_fans_without_indices(mode, expected, load):
    gltf = Gltf(CUBE[:4])
    gltf.json["meshes"][0]["primitives"] = [{"attributes": {"POSITION": 0}, "mode": kind} for kind in (mode, 1)]
    mesh = load("a.glb", gltf.glb())
    assert mesh.triangles.tolist() == expected
    assert "Left out points and lines." in mesh.notices


def test_a_buffer_is_read_from_the_folder_and_from_nowhere_else(load, tmp_path):
    gltf = Gltf()
    (tmp_path / "model/data").mkdir(parents=True)
    for name in ("outside.bin", "model/data/my cube.bin"):
        (tmp_path / name).write_bytes(gltf.binary)
    (tmp_path / "model/link.bin").symlink_to(tmp_path / "outside.bin")
    assert measure(load("model/a.gltf", gltf.text("data/my%20cube.bin"))) == UNIT_CUBE
    outside = tmp_path / "outside.bin"
    for uri in ("../outside.bin", "%2E%2E/outside.bin", "..\\outside.bin", "link.bin", str(outside), outside.as_uri()):
        with pytest.raises(ct.InputError, match="outside its own folder"):
            load("model/a.gltf", gltf.text(uri))
    with pytest.raises(ct.InputError, match=r"'gone.bin', which is missing"):
        load("model/a.gltf", gltf.text("gone.bin"))


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"extensionsRequired": ["KHR_draco_mesh_compression"]}, "compressed with Draco"),
        ({"asset": {"version": "1.0"}}, "only version 2"),
        ({"nodes": [{"mesh": 0, "children": [0]}]}, "its own ancestor"),
        ({"nodes": [{"mesh": -1}]}, "out of range"),
        ({"nodes": [{"mesh": 0, "matrix": [1]}]}, "malformed"),
        ({"nodes": [{}]}, "no faces"),
        ({"nodes": [*({"children": [k + 1] * 9} for k in range(20)), {"mesh": 0}]}, "the limit"),
        ({"accessors": [{"count": 10**12, "type": "VEC3", "componentType": 5126}] * 2}, "the limit"),
        ({"bufferViews": [{"buffer": 0, "byteLength": 10**9}] * 2}, "promises"),
    ],
)
def test_gltf_errors(changes, cause, load):
    gltf = Gltf()
    gltf.json |= changes
    with pytest.raises(ct.InputError, match=cause):
        load("a.glb", gltf.glb())


def test_gltf_indices_out_of_range_and_deep_json(load):
    with pytest.raises(ct.InputError, match="index 8 is out of range"):
        load("a.glb", Gltf(faces=[0, 1, 8]).glb())
    with pytest.raises(ct.InputError, match="nesting"):
        load("a.gltf", "[" * 200_000)


def test_a_broken_material_does_not_cost_the_geometry(load):
    gltf = Gltf()
    gltf.primitive["material"] = 0
    gltf.json["materials"] = [{"name": "paint", "normalTexture": {"index": 7}}]
    mesh = load("a.glb", gltf.glb())
    assert (mesh.materials[0].name, measure(mesh)) == ("paint", UNIT_CUBE)
    assert "malformed" in mesh.notices[0]


def test_3mf_slices_are_left_out(load):
    slices = '<m:slicestack id="2"><m:slice><m:vertices><m:vertex x="1" y="2"/></m:vertices></m:slice></m:slicestack>'
    mesh = load("a.3mf", archive_3mf(model_3mf(object_3mf() + slices)))
    assert (measure(mesh), mesh.notices) == (UNIT_CUBE, ("Left out the file's slices.",))


def test_3mf_components_in_other_parts(load):
    component = '<component p:path="/3D/Part.model" objectid="1" transform="1 0 0 0 1 0 0 0 1 %d 0 0"/>'
    root = f'<object id="1"><components>{component % 0}{component % 3}</components></object>'
    build = '<item objectid="1" transform="0 1 0 -1 0 0 0 0 2 0 0 0"/>'
    mesh = load("a.3mf", archive_3mf(model_3mf(root, build), {"3D/part.model": model_3mf(build="")}))
    assert measure(mesh) == pytest.approx((24, 20, 4))
    assert mesh.positions.max(axis=0).tolist() == [0, 4, 2]


def test_3mf_materials_colours_and_textures(load):
    groups = (
        '<basematerials id="5"><base name="Red" displaycolor="#FF0000"/><base name="Blue" displaycolor="#0000FF80"/>'
    )
    groups += '</basematerials><m:colorgroup id="6"><m:color color="#00FF00"/><m:color color="#000000"/></m:colorgroup>'
    groups += '<m:texture2d id="7" path="/3D/t.png"/><m:texture2dgroup id="8" texid="7"><m:tex2coord u="1" v="0.5"/>'
    shape = object_3mf(faces=TRIANGLES[:4], extra='pid="5" pindex="1"')
    for paint in ('p1="0"', 'pid="6" p1="0" p2="1" p3="0"', 'pid="8" p1="0"'):
        shape = shape.replace("<triangle v1", f"<triangle {paint} v1", 1)
    mesh = load("a.3mf", archive_3mf(model_3mf(f"{groups}</m:texture2dgroup>{shape}"), {"3D/t.png": PNG}))
    assert mesh.face_materials.tolist() == [0, -1, 2, 1]
    assert (mesh.materials[0].colour, mesh.materials[2].image.content) == ((1, 0, 0, 1), PNG)
    assert mesh.colours[mesh.triangles[1], 1].tolist() == [1, 0, 1]
    assert mesh.uvs[mesh.triangles[2]].tolist() == [[1, 0.5]] * 3


def assembly(number, part, copies):
    return f'<object id="{number}"><components>' + f'<component objectid="{part}"/>' * copies + "</components></object>"


@pytest.mark.parametrize(
    ("model", "cause"),
    [
        ('<!DOCTYPE model [<!ENTITY a "aaaa">]><model>&a;</model>', "entity"),
        (model_3mf(assembly(1, 1, 1)), "contains itself"),
        (model_3mf("".join(assembly(k, k + 1, 9) for k in range(1, 30)) + object_3mf(30)), "the limit"),
        (model_3mf(build='<item objectid="2"/>'), "does not define"),
        (model_3mf(object_3mf(faces=[(0, 1, 8)])), "out of range"),
        (model_3mf().replace('x="1"', 'x="one"'), "Line 1 .* cannot be read"),
    ],
    ids=["entity", "loop", "explosion", "unknown object", "index", "number"],
)
def test_3mf_errors(model, cause, load):
    with pytest.raises(ct.InputError, match=cause):
        load("a.3mf", archive_3mf(model))


def test_a_zip_bomb_is_not_unpacked(load):
    archive = bytearray(archive_3mf())
    entry = archive.rindex(b"PK\1\2")
    for declared, cause in ((1 << 30, "unpacked"), (10, "damaged")):
        archive[entry + 24 : entry + 28] = declared.to_bytes(4, "little")
        with pytest.raises(ct.InputError, match=cause):
            load("a.3mf", bytes(archive))
    with pytest.raises(ct.InputError, match="does not allow"):
        load("a.3mf", archive_3mf(packing=zipfile.ZIP_BZIP2))
