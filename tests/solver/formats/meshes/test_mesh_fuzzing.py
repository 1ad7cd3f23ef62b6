"""Damaged files give a sound mesh or an InputError, and nothing else."""

import copy
import re
import tempfile
from contextlib import suppress
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import cubictour as ct
from cubictour.formats.meshes.reading import parse_mesh
from tests import mesh_files as files

pytestmark = pytest.mark.filterwarnings("error")

RICH_OBJ = b"mtllib a.mtl\nv 0 0 0 1 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nvt 0 1\nvn 0 0 1\nusemtl a\nf 1/1/1 2//1 -2/1 4\n"
RICH_OFF = (
    b"STCN4nOFF\n3\n3 1 0\n0 0 0 1 0 0 1 1 1 1 0 0\n1 0 0 1 0 0 1 1 1 1 0 0\n0 1 0 2 0 0 1 1 1 1 0 0\n3 0 1 2 1 0 0\n"
)
RICH_PLY = files.ply(files.CUBE[:3], [(0, 1, 2)]).rstrip() + b" 6 0 0 1 0 1 1 0 9 9 9\n"
RICH_PLY = RICH_PLY.replace(b"ply\n", b"ply\ncomment TextureFile a.png\n").replace(
    b"end_header",
    b"property list uchar float texcoord\nproperty int texnumber\nproperty uchar r\nproperty uchar g\n"
    b"property uchar b\nend_header",
)
SAMPLES = (
    files.text_samples() | files.binary_samples() | {"rich.obj": RICH_OBJ, "rich.off": RICH_OFF, "rich.ply": RICH_PLY}
)
SAMPLES["strips.ply"] = files.ply().replace(b"face", b"tristrips")
WORDS = [b"", b"0", b"-1", b"3", b"0.5", b"1e999", b"nan", b"9" * 30, b"4294967295", b"\n", b"\\\n", b"/", b"#", b"\0"]
WORDS += [b"\xff\xff\xff\x7f", b"\xff\xfe", b"list", b"double", b"uchar", b"vertex", b"f", b'"', b"<"]
VALUES = [None, True, -1, 0, 1, 2, 5, 6, 5121, 0.5, 10**30, float("nan"), "", "VEC2", "data:,a", [], [0], [[]], {}]
EDITS = st.lists(
    st.tuples(st.integers(0, 9999), st.booleans(), st.sampled_from(WORDS) | st.binary(max_size=4)), max_size=4
)


def damaged(content, edits):
    """Each edit replaces a word, or overwrites some bytes."""
    for place, whole_word, new in edits:
        words = list(re.finditer(rb"[\w.-]+", content))
        start = place % (len(content) + 1)
        start, end = words[place % len(words)].span() if whole_word and words else (start, start + len(new))
        content = content[:start] + new + content[end:]
    return content


def read_or_refuse(content, name):
    try:
        mesh = parse_mesh(content, Path("no such folder", name))
    except ct.InputError as error:
        assert str(error).endswith(".")
    else:
        assert np.isfinite(mesh.positions).all()
        assert 0 <= mesh.triangles.min() <= mesh.triangles.max() < mesh.vertex_count


def keep_or_refuse(content, name):
    with tempfile.TemporaryDirectory() as folder, suppress(ct.InputError):
        Path(folder, name).write_bytes(content)
        report = ct.strip_scene(Path(folder, name), Path(folder, f"new {name}"), cache=16)
        assert report.after.triangles == report.before.triangles


def rich_gltf():
    gltf = files.Gltf()
    for semantic, width in (("NORMAL", 3), ("TEXCOORD_0", 2), ("COLOR_0", 4)):
        gltf.primitive["attributes"][semantic] = gltf.add(np.ones((8, width)), "uint8", normalized=True)
    gltf.primitive |= {"material": 0, "mode": 4}
    sparse = {"count": 1, "indices": {"bufferView": 1, "componentType": 5125}, "values": {"bufferView": 0}}
    gltf.json["accessors"][0]["sparse"] = sparse
    surface = {"baseColorFactor": [1, 1, 1, 1], "baseColorTexture": {"index": 0}}
    gltf.json |= {"materials": [{"name": "a", "pbrMetallicRoughness": surface}], "samplers": [{"wrapS": 33071}]}
    gltf.json |= {"textures": [{"source": 0, "sampler": 0}], "images": [{"bufferView": gltf.view(files.PNG)}]}
    copies = {"EXT_mesh_gpu_instancing": {"attributes": {"TRANSLATION": 0}}}
    gltf.json["nodes"] = [{"children": [1], "rotation": [0, 0, 0, 1]}, {"mesh": 0, "extensions": copies}]
    return gltf


def slots(value):
    for key in value if isinstance(value, dict) else range(len(value)) if isinstance(value, list) else ():
        yield value, key
        yield from slots(value[key])


@pytest.mark.parametrize("name", SAMPLES)
@given(edits=EDITS)
def test_damaged_files(name, edits):
    read_or_refuse(damaged(SAMPLES[name], edits), name)


@given(edits=EDITS)
def test_damaged_3mf_models(edits):
    paints = '<basematerials id="2"><base name="a" displaycolor="#FF0000"/></basematerials>'
    shape = files.object_3mf(1, files.CUBE[:3], [(0, 1, 2)], 'pid="2" pindex="0"').replace(" v1", ' p1="0" v1')
    model = files.model_3mf(paints + shape, '<item objectid="1" transform="1 0 0 0 1 0 0 0 1 0 0 0"/>')
    read_or_refuse(files.archive_3mf(damaged(model.encode(), edits)), "a.3mf")


@given(st.lists(st.tuples(st.integers(0, 9999), st.sampled_from(VALUES)), max_size=3))
def test_gltf_with_wrong_values(changes):
    gltf = rich_gltf()
    for place, value in changes:
        places = list(slots(gltf.json))
        holder, key = places[place % len(places)]
        holder[key] = copy.deepcopy(value)
    read_or_refuse(gltf.glb(), "a.glb")
    keep_or_refuse(gltf.glb(), "a.glb")


@given(edits=EDITS)
def test_damaged_obj_scenes(edits):
    keep_or_refuse(damaged(RICH_OBJ + b"g b\nf 1 3 4\n", edits), "a.obj")
