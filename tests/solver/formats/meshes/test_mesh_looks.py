"""A model looks the same after conversion: colours, textures, shading, pose and two-sided faces."""

import numpy as np
import pytest

import cubictour as ct
from tests import mesh_files as files
from tests.mesh_files import CUBE, PNG, TRIANGLES, Gltf, accessor_values, unpack_gltf

THREE = "v 0 0 0\nv 1 0 0\nv 0 1 0\n"


@pytest.fixture
def convert(tmp_path):
    def write_and_read(mesh, suffix, **options):
        ct.write_strips(ct.stripify(mesh, goal="compact", **options), tmp_path / f"out{suffix}")
        return ct.read_mesh(tmp_path / f"out{suffix}")

    return write_and_read


def textured(moves):
    gltf = Gltf(CUBE[:4], [(0, 1, 3), (0, 3, 2)])
    gltf.primitive["attributes"]["TEXCOORD_0"] = gltf.add(CUBE[:4, 1:], "float32")
    gltf.primitive["material"] = 0
    texture = {"index": 0, "extensions": {"KHR_texture_transform": moves}}
    gltf.json |= {"materials": [{"pbrMetallicRoughness": {"baseColorTexture": texture}}]}
    gltf.json |= {"textures": [{"source": 0, "sampler": 0}], "images": [{"bufferView": gltf.view(PNG)}]}
    gltf.json["samplers"] = [{"extensions": {"ACME_filter": {}}}]
    return gltf


def test_gltf_colours_are_linear(load, convert, tmp_path):
    (tmp_path / "a.mtl").write_text("newmtl m\nKd 0.5 0.5 0.5\n")
    mesh = load("a.obj", "mtllib a.mtl\nusemtl m\n" + THREE.replace("\n", " 128 64 32\n") + "f 1 2 3\n")
    assert convert(mesh, ".glb").colours == pytest.approx(mesh.colours)
    document, binary = unpack_gltf(tmp_path / "out.glb")
    assert accessor_values(document, binary, 1)[0] == pytest.approx((0.216, 0.051, 0.014, 1), abs=1e-3)
    factor = document["materials"][0]["pbrMetallicRoughness"]["baseColorFactor"]
    assert factor == pytest.approx((0.214, 0.214, 0.214, 1), abs=1e-3)


def test_one_bright_colour_is_clamped_and_leaves_the_others(load):
    gltf = Gltf()
    gltf.primitive["attributes"]["COLOR_0"] = gltf.add([(2, 2, 1)] + [(1, 0, 0)] * 7, "float32")
    text = "v 0 0 0 2 1.8 1\nv 1 0 0 1 0 0\nv 0 1 0 1 0 0\nf 1 2 3\n"
    for mesh in (load("a.glb", gltf.glb()), load("a.obj", text)):
        assert mesh.colours[:2].tolist() == [[1, 1, 1, 1], [1, 0, 0, 1]]
        assert "clamped" in mesh.notices[0]


def test_each_off_colour_has_its_own_scale(load):
    mesh = load(
        "a.off", "OFF\n4 3 0\n0 0 0\n1 0 0\n0 1 0\n1 1 0\n3 0 1 2 255 0 0\n3 2 1 3 0.0 1.0 0.0\n3 0 1 3 1 0 0\n"
    )
    assert mesh.colours[mesh.triangles[:, 0], :3] == pytest.approx(np.array([(1, 0, 0), (0, 1, 0), (1 / 255, 0, 0)]))


def test_a_gltf_texture_transform_is_baked_only_where_it_cannot_go(load, convert, tmp_path):
    mesh = load("a.glb", textured({"offset": [3, 5], "rotation": np.pi / 2, "scale": [2, 4]}).glb())
    u, v = mesh.positions[:, 1:].T
    expected = np.column_stack([3 + 4 * v, 1 - (5 - 2 * u)])
    assert mesh.texture_uvs == pytest.approx(expected, abs=1e-6)
    for suffix in (".obj", ".ply", ".glb"):
        back = convert(mesh, suffix)
        assert back.texture_uvs == pytest.approx(expected, abs=1e-6)
        assert back.uvs == pytest.approx(mesh.uvs if suffix == ".glb" else expected, abs=1e-6)
    assert unpack_gltf(tmp_path / "out.glb")[0]["extensionsUsed"] == ["ACME_filter", "KHR_texture_transform"]


def test_mtl_transforms_part_a_shared_vertex_and_the_first_library_wins(load, convert, tmp_path):
    (tmp_path / "t.png").write_bytes(PNG)
    (tmp_path / "a.mtl").write_text("newmtl m\nKd 1 0 0\nTr 0.75\nmap_Kd -o 0.5 -s 4 2 1 t.png\n")
    (tmp_path / "b.mtl").write_text("newmtl m\nKd 0 0 1\nnewmtl n\n")
    faces = "usemtl m\nf 1/1 2/1 3/1\nusemtl n\nf 3/1 2/1 4/1\n"
    mesh = load("a.obj", f"mtllib a.mtl b.mtl\n{THREE}v 1 1 0\nvt 1 1\n{faces}")
    assert mesh.materials[0].colour == (1, 0, 0, 0.25)
    assert mesh.seams.tolist() == [[False, True, False], [True, False, False]]
    for each in (mesh, convert(mesh, ".glb"), convert(mesh, ".obj")):
        assert each.texture_uvs[each.triangles].tolist() == [[[4.5, 2]] * 3, [[1, 1]] * 3]


def test_smoothing_groups_become_normals(load):
    quads = [f"f {' '.join(map(str, quad + 1))}\n" for quad in files.QUADS]
    points = files.lines("v %g %g %g\n", CUBE)
    smooth = load("a.obj", points + "s 1\n" + "".join(quads))
    assert smooth.normals == pytest.approx((2 * smooth.positions - 1) / 3**0.5, abs=1e-4)
    mixed = load("b.obj", f"{points}s 1\n{quads[0]}{quads[2]}s 2\n{quads[4]}s off\n{quads[1]}{quads[3]}")
    assert mixed.vertex_count == 6 + 4 + 8
    assert np.array_equal(CUBE[mixed.source_vertices], mixed.positions)
    assert load("c.obj", points + "s off\n" + "".join(quads)).normals is None


def test_a_part_without_normals_stays_flat(load, convert):
    gltf = Gltf()
    lit = {"POSITION": gltf.add(CUBE[:3] + 5, "float32"), "NORMAL": gltf.add([(0, 0, 1)] * 3, "float32")}
    gltf.json["meshes"][0]["primitives"].append({"attributes": lit})
    mesh = convert(load("a.glb", gltf.glb()), ".glb")
    cube = mesh.triangles[mesh.centroids[:, 0] < 2]
    a, b, c = mesh.positions[cube.T]
    assert (mesh.normals[cube] == np.cross(b - a, c - a)[:, None]).all()


def test_skins_and_default_morph_weights_give_the_pose(load):
    gltf = Gltf()
    weights = np.column_stack([1 - CUBE[:, 0], CUBE[:, 0], np.zeros((8, 2))])
    gltf.primitive["attributes"] |= {
        "JOINTS_0": gltf.add([(0, 1, 9, 9)] * 8, "uint8"),
        "WEIGHTS_0": gltf.add(weights, "float32"),
    }
    gltf.primitive["targets"] = [{"POSITION": gltf.add(CUBE * (0, 2, 0), "float32")}]
    gltf.json["meshes"][0]["weights"] = [0.5]
    binding = np.diag([100, 100, 100, 1]).ravel()
    gltf.json["skins"] = [{"joints": [1, 2], "inverseBindMatrices": gltf.add([binding] * 2, "float32", type="MAT4")}]
    gltf.json["nodes"] = [
        {"scale": [0.01] * 3, "children": [1, 2, 3]},
        {},
        {"translation": [200, 0, 0]},
        {"mesh": 0, "skin": 0},
    ]
    assert load("a.glb", gltf.glb()).positions == pytest.approx(CUBE * (3, 2, 1))
    gltf.json |= {"skins": [{"joints": [1]}], "animations": None}
    mesh = load("b.glb", gltf.glb())
    assert mesh.positions == pytest.approx(CUBE / 100)
    assert "malformed, and not applied" in mesh.notices[1]


@pytest.mark.parametrize("suffix", [".obj", ".ply", ".glb"])
@pytest.mark.parametrize("order", [[0, 1, 2, 3], [0, 3, 2, 1]])
@pytest.mark.parametrize("ignore_seams", [False, True])
def test_the_sides_of_a_two_sided_face_keep_their_own_vertices(suffix, order, ignore_seams, convert):
    faces = np.array([(0, 1, 3), (0, 3, 2), (7, 5, 4), (6, 7, 4)])[order]
    back = convert(ct.Mesh(np.vstack([CUBE[:4]] * 2), faces), suffix, ignore_seams=ignore_seams)
    assert len({frozenset(face) for face in back.source_vertices[back.triangles].tolist()}) == 4
    assert back.welded.max() == 3


def test_unknown_extensions_are_named_and_foreign_elements_ignored(load):
    gltf = Gltf()
    gltf.json["extensionsRequired"] = ["KHR_mesh_quantization", "ACME_magic"]
    assert load("a.glb", gltf.glb()).notices[0].endswith(": ACME_magic.")
    foreign = '<q:object><vertex x="a"/></q:object><item xmlns="urn:other"/>'
    model = files.model_3mf(files.object_3mf() + foreign).replace(
        "<model", '<model xmlns:q="urn:q" requiredextensions="q p"'
    )
    mesh = load("a.3mf", files.archive_3mf(model))
    assert (mesh.triangle_count, mesh.notices) == (12, ("It requires the unknown extension urn:q.",))


def test_parts_have_their_names_and_triangles(load):
    gltf = Gltf()
    gltf.json["nodes"] = [{"mesh": 0, "name": "wall", "children": [1]}, {"mesh": 0, "translation": [3, 0, 0]}]
    solids = files.text_stl(faces=TRIANGLES[:5]) + files.text_stl(faces=TRIANGLES[5:]).replace(b"part", b"rest")
    text = f"{THREE}f 1 2 3\no car\ng door\nf 1 1 2\nf 3 2 1\ng empty\no car\nf 1 2 3\n"
    scenes = [
        (load("a.glb", gltf.glb()), {"wall": 12, "mesh 0": 12}, (".glb", ".gltf")),
        (load("a.obj", text), {"default": 1, "car / door": 1, "car": 1}, (".obj",)),
        (load("a.stl", solids), {"part": 5, "rest": 7}, ()),
        (load("a.3mf", files.archive_3mf(files.model_3mf(files.object_3mf(extra='name="die"')))), {"die": 12}, ()),
    ]
    for mesh, parts, extensions in scenes:
        assert dict(zip(mesh.parts, np.bincount(mesh.face_parts).tolist(), strict=True)) == parts
        assert mesh.scene_extensions == extensions
