"""`strip_scene` changes the indices and nothing else."""

import copy

import numpy as np
import pytest

import cubictour as ct
from cubictour.gallery import meshes
from tests.mesh_files import CUBE, PNG, TRIANGLES, Gltf, accessor_values, drawn, lines, ply, unpack_gltf, wound

SOUP = [(0, 1, 2), (3, 4, 5)]


@pytest.fixture
def keep(tmp_path):
    """Strip a document into another folder. Gives the report, the JSON and the buffer."""

    def strip(gltf, name="b.glb", **options):
        (tmp_path / "a.gltf").write_bytes(gltf if isinstance(gltf, bytes) else gltf.glb())
        (tmp_path / "out").mkdir(exist_ok=True)
        report = ct.strip_scene(tmp_path / "a.gltf", tmp_path / "out" / name, **options)
        return report, *unpack_gltf(tmp_path / "out" / name)

    return strip


def faces(document, binary, place=0):
    primitive = document["meshes"][0]["primitives"][place]
    indices = accessor_values(document, binary, primitive["indices"]).ravel()
    return wound(drawn(indices.tolist()) if primitive.get("mode") == 5 else indices.reshape(-1, 3).tolist())


def view_bytes(binary, view):
    return binary[view["byteOffset"] :][: view["byteLength"]]


def add_primitive(gltf, **changes):
    gltf.json["meshes"][0]["primitives"].append(gltf.primitive | changes)


@pytest.mark.parametrize("options", [{"goal": "single"}, {"cache": 8}, {"name": "b.gltf"}, {"layout": "list"}])
def test_all_else_stays_and_the_old_indices_go(options, keep):
    torus = meshes.torus(8, 6)
    gltf = Gltf(torus.positions, torus.triangles)
    gltf.json["accessors"][1] |= {"name": "faces", "min": [0], "max": [47]}
    gltf.primitive |= {"targets": [{"POSITION": gltf.add(torus.positions / 2, "float32")}], "extras": {"indices": 1}}
    gltf.json |= {"extensions": {"ACME_sound": {"bufferView": gltf.view(b"a tune")}}, "extras": ["é", 0.1, None]}
    report, after, binary = keep(gltf, **options)
    assert faces(after, binary) == wound(torus.triangles.tolist())
    assert (accessor_values(after, binary, 2) == (torus.positions / 2).astype("f4")).all()
    assert view_bytes(binary, after["bufferViews"][3]) == b"a tune"
    assert report.after.indices == after["accessors"][1]["count"]
    assert len(binary) <= len(gltf.binary) - 4 * (report.before.indices - report.after.indices) + 16
    expected = copy.deepcopy(gltf.json)
    expected["meshes"][0]["primitives"][0]["mode"] = 4 if "layout" in options else 5
    expected["accessors"][1]["count"] = report.after.indices
    assert after | {"bufferViews": 0, "buffers": 0} == expected | {"bufferViews": 0, "buffers": 0}


def test_a_shared_view_loses_only_the_replaced_indices(keep):
    gltf = Gltf()
    view = gltf.view(
        np.concatenate([TRIANGLES.ravel(), [0, 1, 2], TRIANGLES.ravel(), np.ravel(SOUP)]).astype("u1").tobytes()
    )
    spans = [(0, 36), (36, 3), (39, 36), (75, 6)]
    gltf.json["accessors"] += [
        {"bufferView": view, "byteOffset": at, "count": count, "type": "SCALAR", "componentType": 5121}
        for at, count in spans
    ]
    for number in range(2, 6):
        add_primitive(gltf, indices=number)
    report, after, binary = keep(gltf)
    expected = [TRIANGLES.tolist(), TRIANGLES.tolist(), [(0, 1, 2)], TRIANGLES.tolist(), SOUP]
    assert [faces(after, binary, place) for place in range(5)] == [*map(wound, expected)]
    assert after["bufferViews"][view]["byteLength"] < 24
    assert report.notices == ("Left 2 of 5 primitives as they were: a strip would not be smaller.",)


def test_a_shared_accessor_is_replaced_once_and_kept_for_those_that_stay(keep):
    gltf = Gltf()
    add_primitive(gltf)
    assert len(keep(gltf)[1]["accessors"]) == 2
    add_primitive(gltf, mode=1)
    add_primitive(gltf, extensions={"FB_ngon_encoding": {}})
    report, after, binary = keep(gltf)
    assert [primitive["indices"] for primitive in after["meshes"][0]["primitives"]] == [2, 2, 1, 1]
    assert (accessor_values(after, binary, 1).ravel() == TRIANGLES.ravel()).all()
    assert "FB_ngon_encoding" in report.notices[0]


def test_sparse_indices_and_interleaved_vertices(keep):
    gltf = Gltf(faces=np.append(7, TRIANGLES.ravel()[1:]))
    place = {"bufferView": gltf.view(bytes(4))}
    gltf.json["accessors"][1]["sparse"] = {"count": 1, "indices": place | {"componentType": 5121}, "values": place}
    woven = gltf.view(np.hstack([-CUBE, CUBE]).astype("f4").tobytes(), byteStride=24)
    gltf.json["accessors"][0] |= {"bufferView": woven, "byteOffset": 12}
    _, after, binary = keep(gltf)
    assert faces(after, binary) == wound(TRIANGLES.tolist())
    assert (accessor_values(after, binary, 0) == CUBE).all()
    assert all(0 < view["byteLength"] <= len(binary) - view["byteOffset"] for view in after["bufferViews"])


def test_fans_strips_and_primitives_without_indices(keep):
    gltf = Gltf(faces=[0, 1, 2, 2, 2, 1, 2, 1, 3, 3, 3])
    gltf.primitive["mode"] = 5
    gltf.json["meshes"][0]["primitives"].append({"attributes": {"POSITION": 0}, "mode": 6})
    report, after, binary = keep(gltf)
    assert after["meshes"][0]["primitives"][1] == {"attributes": {"POSITION": 0}, "mode": 6}
    assert faces(after, binary) == wound(drawn([0, 1, 2, 2, 2, 1, 2, 1, 3, 3, 3]))
    assert (report.after.indices, "no indices" in report.notices[0]) == (4, True)
    _, after, binary = keep(gltf, layout="list")
    assert faces(after, binary, 1) == [(0, k, k + 1) for k in range(1, 7)]


def test_compressed_primitives_keep_their_bytes(keep):
    gltf = Gltf()
    gltf.json["accessors"] += [{"count": 36, "type": "SCALAR", "componentType": 5123} for _ in range(2)]
    add_primitive(gltf, indices=2, extensions={"KHR_draco_mesh_compression": {"bufferView": gltf.view(b"draco")}})
    packed = gltf.json["bufferViews"][view := gltf.view(b"meshopt")]
    gltf.json["bufferViews"][view] = {"buffer": 1, "byteLength": 72, "extensions": {"EXT_meshopt_compression": packed}}
    gltf.json["accessors"][3]["bufferView"] = view
    add_primitive(gltf, indices=3)
    gltf.json["extensionsRequired"] = ["KHR_draco_mesh_compression", "EXT_meshopt_compression", "ACME_magic"]
    fallback = b', {"byteLength": 72, "extensions": {"EXT_meshopt_compression": {"fallback": true}}}]}'
    report, after, binary = keep(gltf.text().rstrip(b"]} \n") + b"}" + fallback)
    assert view_bytes(binary, after["bufferViews"][2]) == b"draco"
    assert view_bytes(binary, after["bufferViews"][3]["extensions"]["EXT_meshopt_compression"]) == b"meshopt"
    assert (after["bufferViews"][3]["buffer"], after["buffers"][1]["byteLength"]) == (1, 72)
    assert [primitive.get("mode") for primitive in after["meshes"][0]["primitives"]] == [5, None, None]
    assert all(word in notice for word, notice in zip(("ACME_magic", "Draco", "meshopt"), report.notices, strict=True))


def test_external_files_follow_the_scene_or_are_pointed_to(keep, tmp_path):
    gltf = Gltf()
    gltf.json["images"] = [{"uri": uri} for uri in ("my%20skin.png", "sound.txt", "gone.png")]
    for name, content in {"a.bin": gltf.binary, "my skin.png": PNG, "sound.txt": b"text"}.items():
        (tmp_path / name).write_bytes(content)
    report, after, binary = keep(gltf.text("a.bin"))
    assert view_bytes(binary, after["bufferViews"][after["images"][0]["bufferView"]]) == PNG
    assert (after["images"][1:], len(report.notices)) == ([{"uri": "../sound.txt"}, {"uri": "gone.png"}], 2)
    _, after, binary = keep(gltf.text("a.bin"), "b.gltf")
    assert (tmp_path / "out" / after["images"][0]["uri"]).read_bytes() == PNG
    assert (after["buffers"][0]["uri"], faces(after, binary)) == ("b.strips.bin", wound(TRIANGLES.tolist()))
    ct.strip_scene(tmp_path / "a.gltf", tmp_path / "b.glb")
    assert unpack_gltf(tmp_path / "b.glb")[0]["images"] == gltf.json["images"]


def test_limits_that_one_strip_cannot_meet_leave_a_list(keep):
    gltf = Gltf()
    add_primitive(gltf, mode=5, indices=gltf.add([0, 1, 2, 2, 3, 3, 4, 5], "uint8"))
    report, after, binary = keep(gltf, max_length=5)
    assert [primitive.get("mode", 4) for primitive in after["meshes"][0]["primitives"]] == [4, 4]
    assert faces(after, binary, 1) == [(0, 1, 2), (3, 5, 4)]
    assert "limits" in report.notices[0]


@pytest.mark.parametrize("options", [{"goal": "single"}, {"cache": 16}])
def test_an_obj_keeps_every_other_line_and_each_face_stays_under_its_statements(options, tmp_path):
    head = "# a box\nmtllib a.mtl\no box\n" + lines("v %.3f %.3f %.3f\n", CUBE) + "vt 0 0\nvn 0 0 1\n"
    first, second = lines("f %d %d %d\n", TRIANGLES[:6] + 1), lines("f %d/1 %d/1 %d/1\n", TRIANGLES[6:] - 8)
    tail = "g lid\nf 1//1 2//1 \\\n 4//1 3//1\nv 5 5 5\nf -1 1 2\nf 1 1 2\nl 1 2\nf 1 2\n"
    (tmp_path / "a.obj").write_text(f"{head}usemtl red\ns 1\n{first}s off\n{second}{tail}")
    report = ct.strip_scene(tmp_path / "a.obj", tmp_path / "b.obj", **options)
    text = (tmp_path / "b.obj").read_text()
    assert text.startswith(f"{head}usemtl red\ns 1\n")
    assert text.endswith("l 1 2\nf 1 2\n")
    smooth, flat, lid = (
        [row.split()[1:] for row in part.splitlines() if row[0] == "f"]
        for part in text.replace("g lid", "s off").split("s off\n")
    )
    assert wound(smooth) == wound((TRIANGLES[:6] + 1).astype(str).tolist())
    assert wound(flat) == wound([f"{vertex + 1}/1" for vertex in face] for face in TRIANGLES[6:])
    assert wound(lid[:-1]) == wound(face.split() for face in ("1//1 2//1 4//1", "1//1 4//1 3//1", "9 1 2", "1 1 2"))
    assert text.index("v 5 5 5") < text.index("f 9")
    assert (report.layout, report.before.triangles, report.after.indices) == ("list", 16, 48)


def test_an_obj_takes_its_materials_to_another_folder(tmp_path):
    (tmp_path / "out").mkdir()
    (tmp_path / "my skin.png").write_bytes(PNG)
    (tmp_path / "my things.mtl").write_bytes("newmtl doré\nNs 5\nmap_Kd -s 2 2 my skin.png\n".encode("cp1252"))
    text = "mtllib my things.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nusemtl doré\nf 1 2 3"
    (tmp_path / "a.obj").write_bytes(text.encode("cp1252"))
    ct.strip_scene(tmp_path / "a.obj", tmp_path / "out/b.obj")
    assert ct.read_mesh(tmp_path / "out/b.obj").materials == ct.read_mesh(tmp_path / "a.obj").materials


@pytest.mark.parametrize(
    ("content", "name", "cause"), [(ply(), "b.ply", "no scene"), (Gltf().glb(), "b.obj", ".glb or")]
)
def test_only_a_scene_is_kept_and_only_in_its_own_format(content, name, cause, tmp_path):
    (tmp_path / "a").write_bytes(content)
    with pytest.raises(ct.InputError, match=cause):
        ct.strip_scene(tmp_path / "a", tmp_path / name)
    assert not (tmp_path / name).exists()
