"""OBJ, STL, PLY and OFF as exporters and editors write them, and what all the formats share."""

import gzip
import os
import re
import struct
import threading

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import cubictour as ct
from cubictour.formats import limits
from cubictour.formats.meshes import reading
from cubictour.formats.meshes.lines import Lines
from tests import mesh_files as files
from tests.mesh_files import CUBE, PNG, TRIANGLES, measure

TEXTS = files.text_samples()
SAMPLES = TEXTS | files.binary_samples()
UNIT_CUBE = pytest.approx((12, 6, 1))
THREE = "v 0 0 0\nv 1 0 0\nv 0 1 0\n"
XYZ = "property float x\nproperty float y\nproperty float z\n"

SAVED_AGAIN = {
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "bare utf-16": lambda text: text.encode("utf-16-be"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "blank lines": lambda text: text.replace("\n", " \n\n").encode(),
    "no last line end": lambda text: text.rstrip().encode(),
    "gzip": lambda text: gzip.compress(text.encode()),
}
TYPED_AGAIN = {
    "upper case": str.upper,
    "tabs": lambda text: text.replace(" ", "\t"),
    "decimal commas": lambda text: text.replace(".", ","),
    "semicolons": lambda text: re.sub(r"(?<=\d) (?=\d)", ";", text).replace(".", ","),
    "comments": lambda text: "# café\n" + text.replace("000\n", "000 # a vertex\n"),
    "title": lambda text: "My model, second try\n" + text,
}


@pytest.mark.parametrize("name", SAMPLES)
def test_each_format_is_read_by_extension_or_by_content(name, load, tmp_path):
    for saved_as in (name, name.upper(), "model.dat"):
        assert measure(load(saved_as, SAMPLES[name])) == UNIT_CUBE
        assert ct.is_mesh(tmp_path / saved_as)


def test_a_misnamed_file_is_read_by_its_content(load):
    assert measure(load("cube.obj", files.ply(order="<"))) == UNIT_CUBE


@pytest.mark.parametrize("content", [b"", b"a,b\nb,c\n", b"C~\n", b"v 1\nv 2\nv 3\n", b"off 1 2\n", b'{"edges": []}'])
def test_graphs_are_not_taken_for_meshes(content, tmp_path):
    (tmp_path / "graph.txt").write_bytes(content)
    assert not ct.is_mesh(tmp_path / "graph.txt")
    assert not ct.is_mesh(tmp_path / "missing.txt")


@pytest.mark.parametrize("name", TEXTS)
@pytest.mark.parametrize("way", SAVED_AGAIN)
def test_text_saved_in_another_way_is_the_same_mesh(name, way, load):
    assert measure(load(name, SAVED_AGAIN[way](TEXTS[name].decode()))) == UNIT_CUBE


@pytest.mark.parametrize("name", ["cube.obj", "cube.off", "cube.ply", "cube.stl"])
@pytest.mark.parametrize("way", TYPED_AGAIN)
def test_text_typed_in_another_way_is_the_same_mesh(name, way, load):
    assert measure(load(name, TYPED_AGAIN[way](TEXTS[name].decode()).encode("cp1252"))) == UNIT_CUBE


@pytest.mark.parametrize("name", sorted(SAMPLES.keys() - {"cube.obj"}))
@pytest.mark.parametrize("share", [0.4, 0.6, 0.95])
def test_a_file_cut_short_says_so(name, share, load):
    with pytest.raises(ct.InputError, match="cut short"):
        load(name, SAMPLES[name][: int(share * len(SAMPLES[name]))])


@pytest.mark.parametrize("name", SAMPLES)
def test_the_limit_on_triangles_holds(name, load, monkeypatch):
    monkeypatch.setattr(limits, "MAX_TRIANGLES", 11)
    with pytest.raises(ct.InputError, match="the limit"):
        load(name, SAMPLES[name])


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("a.obj", "", "empty"),
        ("a.obj", THREE, "no faces, only 3 vertices"),
        ("a.obj", THREE + "f 1 2 4\n", "Line 4: vertex index 4 is out of range"),
        ("a.obj", THREE + "f 1 2 0\n", "index 0 is out of range"),
        ("a.obj", THREE + "f -1 -2 -4\n", "index -4 is out of range"),
        ("a.obj", THREE + "vt 0 0\nf 1/1 2/1 3/2\n", "Line 5: UV index 2"),
        ("a.obj", THREE + "f 1 2 3\nf 1 2", "Line 5: .* cut short"),
        ("a.obj", THREE + "f 1/1 2/1 3/1\nf 1/1 2/1 3", "Line 5: .* cut short"),
        ("a.obj", "v 0 0 0\nv 1 0 x\n", "Line 2: 'x' is not a number"),
        ("a.obj", "v 0,1,2\n", "Line 1: '0,1,2'"),
        ("a.obj", "v 0 0 -1.#IND\n" + THREE + "f 1 2 3\n", "not a number"),
        ("a.obj", "version https://git-lfs\n", "Git LFS"),
        ("a.off", "OFF\n999999999999 1 0\n0 0 0\n", "promises 999,999,999,999 vertices"),
        ("a.off", files.off(faces=[(0, 1, 8)]), "Line 11: vertex index 8"),
        ("a.ply", files.ply(faces=np.array([(0, 1, 9)]), order=">"), "index 9 is out of range"),
        ("a.ply", files.ply(order="<").replace(b"face 6", b"face 999999999999"), "promises"),
        ("a.ply", files.ply().replace(b"float y", b"real y"), "Line 5"),
        ("a.ply", files.ply().replace(b"face 6", b"face 0"), "no faces"),
        ("a.stl", b" " * 80 + b"\xff" * 4 + bytes(100), "promises 4,294,967,295 triangles"),
        ("a.stl", "solid a\nendsolid a\n", "no faces"),
        ("a.off", files.binary_off(faces=[(0, 1, 8)]), "Vertex index 8"),
        ("a.txt", "hello", "not a mesh"),
    ],
)
def test_errors_name_the_file_and_the_cause(name, content, cause, load):
    with pytest.raises(ct.InputError, match=f"{name}: .*{cause}"):
        load(name, content)


@pytest.mark.parametrize(
    ("name", "head"),
    [
        ("a.ply", files.ply().replace(b"vertex 8", b"vertex 21000000")),
        ("a.ply", files.ply(order=">").replace(b"face 6", b"face 40000001")),
        ("a.stl", bytes(80) + struct.pack("<I", 40_000_001)),
        ("a.off", b"OFF\n21000000 1 0\n" + b"0 0 0\n" * 9),
        ("a.off", b"OFF BINARY\n" + struct.pack(">3i", 3, 40_000_001, 0)),
    ],
)
def test_a_header_past_the_limits_is_refused_before_the_rest_is_read(name, head):
    rest = iter([b"more"])
    with pytest.raises(ct.InputError, match=r"[24]0,000,000, which is the limit"):
        reading.load_bytes(name, head, rest)
    assert list(rest) == [b"more"]


@pytest.mark.parametrize("name", ["cube.obj", "cube.stl"])
def test_the_lines_of_a_large_text_are_counted_before_it_is_held(name, load, monkeypatch):
    monkeypatch.setattr(reading, "_COUNTED_FIRST_BYTES", 0)
    assert measure(load(name, TEXTS[name])) == UNIT_CUBE
    monkeypatch.setattr(limits, "MAX_TRIANGLES", 5)
    monkeypatch.delattr(reading, "join_chunks")
    with pytest.raises(ct.InputError, match="the limit"):
        load(name, TEXTS[name])


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="no named pipes")
def test_a_named_pipe_is_read_once(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    threading.Thread(target=pipe.write_bytes, args=[files.off()], daemon=True).start()
    assert measure(ct.read_mesh(pipe)) == UNIT_CUBE


@given(st.floats(allow_nan=False, allow_infinity=False), st.sampled_from(["%r", "%.6f", "%e", "%+.9G", "%.25e"]))
def test_numbers_are_read_exactly(value, pattern):
    word = pattern % value
    assert Lines.read(word.encode(), np.zeros(1, np.int64)).values.tolist() == [float(word)]


def test_obj_relative_indices_continuations_and_colours(load):
    first = "v 0 0 0 255 0 0\nv 1 0 \\\n 0 0 255 0\nv 0 1 0 1\nf -3 \\\n-2 -1\n# C:\\models\\\n"
    mesh = load("a.obj", first + "v 0 0 1\nl 1 2\nf 1 2\nf -1 -3 -4\n")
    assert mesh.triangles.tolist() == [[0, 1, 2], [3, 1, 0]]
    assert mesh.colours[:3, :3].tolist() == [[1, 0, 0], [0, 1, 0], [1, 1, 1]]
    assert sum("Left out 1" in notice for notice in mesh.notices) == 2


def test_obj_corners_choose_their_own_uv_and_normal(load):
    mesh = load("a.obj", THREE + "vt 0.5\nvt 1 1 0\nvn 0 0 1\nf 1/2/1 2/1/1 3//1\nf 3/1 2/1 1\n")
    assert mesh.uvs[mesh.triangles].tolist() == [[[1, 1], [0.5, 0], [0, 0]], [[0.5, 0], [0.5, 0], [0, 0]]]
    assert mesh.normals[mesh.triangles, 2].tolist() == [[1, 1, 1], [-1, -1, -1]]


def test_obj_materials_come_from_the_models_own_folder_only(load, tmp_path):
    (tmp_path / "model").mkdir()
    for name, content in {"outside.png": PNG, "model/my wood.png": PNG, "model/notes.txt": b"private"}.items():
        (tmp_path / name).write_bytes(content)
    library = "newmtl wood\nKd 0.5 0.25 0\nd 0.5\nmap_Kd -s 2 2 1 C:\\art\\my wood.png\n"
    library += "newmtl bois doré\nmap_Kd ../outside.png\nbump notes.txt\n"
    (tmp_path / "model/my things.mtl").write_bytes(library.encode("cp1252"))
    faces = "f 1 2 3\nusemtl wood\nf 1 2 3\nusemtl bois doré\nf 1 2 3\n"
    mesh = load("model/a.obj", f"mtllib my things.mtl\n{THREE}{faces}")
    wood, gilded = mesh.materials
    assert mesh.face_materials.tolist() == [-1, 0, 1]
    assert (wood.colour, wood.image.content) == ((0.5, 0.25, 0, 0.5), PNG)
    assert (gilded.name, gilded.image, gilded.mtl) == ("bois doré", None, ())


@pytest.mark.parametrize(
    "content",
    [
        files.binary_stl(header=b"solid part facet normal"),
        files.binary_stl(header=b"solid part") + b"\r\n",
        files.binary_stl().replace(struct.pack("<I", 12), bytes(4), 1),
        files.text_stl().replace(b"\n", b" "),
        files.text_stl().replace(b"endloop\n", b"endloop").replace(b"loop\n", b"loop "),
        files.text_stl(faces=TRIANGLES[:5]) + files.text_stl(faces=TRIANGLES[5:]) + bytes(300),
        files.text_stl().replace(b"solid part\n", b"solid part\0\0\0" + b"\0" * 90 + b"\n", 1),
    ],
    ids=["solid header", "trailing bytes", "no count", "one line", "joined lines", "two solids", "padded name"],
)
def test_stl_oddities(content, load):
    assert measure(load("a.stl", content)) == UNIT_CUBE


@pytest.mark.parametrize(("header", "code"), [(b"COLOR=\0\0\xff\xff", 31), (b"", 0x8000 | 31 << 10)])
def test_stl_facet_colours(header, code, load):
    assert (load("a.stl", files.binary_stl(header=header, colours=code)).colours == (1, 0, 0, 1)).all()


@pytest.mark.parametrize(("order", "kind"), [("<", "little"), (">", "big")])
def test_binary_ply_with_mixed_faces_and_other_elements(order, kind, load):
    header = f"ply\nformat binary_{kind}_endian 1.0\nelement note 2\nproperty list ushort double words\n"
    header += "element vertex 8\nproperty uchar red\nproperty uchar green\nproperty uchar blue\n"
    header += f"{XYZ}element face 7\nproperty short flags\nproperty list int uint16 vertex_index\nproperty float q\n"
    faces = [*TRIANGLES[:2].tolist(), *files.QUADS[1:].tolist()]
    body = struct.pack(f"{order}H2dH", 2, 1, 2, 0) + b"".join(struct.pack(f"{order}3B3f", 10, 0, 255, *p) for p in CUBE)
    body += b"".join(struct.pack(f"{order}hi{len(face)}Hf", 7, len(face), *face, 1) for face in faces)
    mesh = load("a.ply", f"{header}end_header\n".replace("\n", "\r\n").encode() + body)
    assert measure(mesh) == UNIT_CUBE
    assert mesh.colours[0] == pytest.approx((10 / 255, 0, 1, 1))


def test_ply_tristrips_keep_their_winding_through_joins_and_restarts(load):
    header = (
        f"ply\nformat ascii 1.0\nelement vertex 8\n{XYZ}element tristrips 2\nproperty list int int vertex_indices\n"
    )
    points = "".join(f"{number // 2} {1 - number % 2} 0\n" for number in range(8))
    mesh = load("a.ply", f"{header}end_header\n{points}9 0 1 2 -1 1 1 2 3 4\n8 3 3 4 5 5 4 4 4\n")
    assert mesh.triangles.tolist() == [[0, 1, 2], [2, 1, 3], [2, 3, 4], [4, 3, 5]]
    wrapped = load("b.ply", f"{header.replace('tristrips 2', 'tristrips 1')}end_header\n{points}5\n0 1 2\n3 -1\n")
    assert wrapped.triangles.tolist() == [[0, 1, 2], [2, 1, 3]]


def test_ply_face_uvs_and_texture(load, tmp_path):
    (tmp_path / "skin.png").write_bytes(PNG)
    header = f"ply\nformat ascii 1.0\ncomment TextureFile skin.png\nelement vertex 3\n{XYZ}element face 1\n"
    header += "property list uchar int vertex_indices\nproperty list uchar float texcoord\nend_header\n"
    mesh = load("a.ply", f"{header}0 0 0\n1 0 0\n0 1 0\n3 2 0 1 6 0 1 0 0 1 0\n")
    assert (mesh.uvs == mesh.positions[:, :2]).all()
    assert mesh.materials[mesh.face_materials[0]].image.content == PNG


@pytest.mark.parametrize("header", ["OFF8 6 0\n", "OFF 8 6\n", "8 6 12\n", "nOFF\n3\n8 6 0\n", "OFF # cube\n\n8 6 0\n"])
def test_off_headers(header, load):
    assert measure(load("a.off", header.encode() + files.off().split(b"\n", 2)[2])) == UNIT_CUBE


def test_off_vertex_attributes_and_face_colours(load):
    rows = "".join(f"{x} {y} 0  0 0 1  255 0 0 255  {x} {y}\n" for x, y in ((0, 0), (1, 0), (0, 1)))
    mesh = load("a.off", f"STCNOFF\n3 1 0\n{rows}3 0 1 2\n")
    assert (mesh.uvs == mesh.positions[:, :2]).all()
    assert (mesh.normals[0].tolist(), mesh.colours[0].tolist()) == ([0, 0, 1], [1, 0, 0, 1])
    mesh = load("b.off", "OFF\n3 2 0\n0 0 0\n1 0 0\n0 1 0\n3 0 1 2 0 1.0 0\n3 2 1 0 7\n")
    assert mesh.colours[mesh.triangles[:, 0]].tolist() == [[0, 1, 0, 1], [1, 1, 1, 1]]


def test_binary_off_attributes_and_face_colours(load):
    mesh = load("a.off", files.binary_off(np.hstack([CUBE, CUBE - 0.5]), colour=(1, 0.5, 0), prefix="N"))
    assert (mesh.normals == mesh.positions - 0.5).all()
    assert (mesh.colours == (1, 0.5, 0, 1)).all()


def test_examples_are_read_by_name():
    assert ct.is_mesh("example:holes")
    assert not ct.is_mesh("example:petersen")
    assert ct.read_mesh("example:holes").notices == ("The surface is open along 192 boundary edges.",)


def test_reading_can_be_cancelled(tmp_path):
    (tmp_path / "a.obj").write_text(THREE + "f 1 2 3\n")
    cancel = threading.Event()
    assert ct.read_mesh(tmp_path / "a.obj", cancel=cancel).triangle_count == 1
    cancel.set()
    with pytest.raises(ct.StoppedError):
        ct.read_mesh(tmp_path / "a.obj", cancel=cancel)
