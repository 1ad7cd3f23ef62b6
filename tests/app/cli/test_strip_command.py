import json

import pytest

import cubictour as ct
from cubictour_app.cli.main import main
from cubictour_app.cli.strip import EXTENSIONS
from tests import mesh_files as files

# A triangle with an ear on each side: a strip can reach only two of the ears.
EARS = "v 0 0 0\nv 2 0 0\nv 1 2 0\nv 1 -2 0\nv 3 2 0\nv -1 2 0\nf 1 2 3\nf 2 1 4\nf 3 2 5\nf 1 3 6\nf 1 1 2\n"


@pytest.fixture
def ears(tmp_path):
    path = tmp_path / "ears.obj"
    path.write_text(EARS)
    return str(path)


@pytest.mark.parametrize(
    ("flags", "strips", "added"), [([], 1, 2), (["--no-split"], 2, 0), (["--goal", "compact", "--ignore-seams"], 2, 0)]
)
def test_the_json_report_describes_the_written_file(ears, tmp_path, capsys, flags, strips, added):
    output = tmp_path / "out.ply"
    assert main(["strip", ears, "-o", str(output), "--json", *flags]) == 0
    record = json.loads(capsys.readouterr().out)
    assert (record["status"], record["triangles"]) == ("found", 4)
    assert (record["strips"], record["added_triangles"]) == (strips, added)
    assert record["indices_per_triangle"] == record["indices"] / (4 + added)
    assert ct.read_mesh(output).triangle_count == 4 + added


def test_the_text_says_what_loading_did_and_what_was_added(ears, capsys):
    assert main(["strip", ears]) == 0
    text = capsys.readouterr().out
    for phrase in ("Dropped 1 triangle", "1 strip, 2 triangles added (50.00%)", "cache misses", "Nothing written"):
        assert phrase in text


def test_the_layout_and_the_centre_line_reach_the_file(ears, tmp_path):
    restart, stitched, line = (tmp_path / name for name in ("a.json", "b.json", "line.obj"))
    main(["strip", ears, "--no-split", "-o", str(restart)])
    main(["strip", ears, "--no-split", "-o", str(stitched), "--layout", "stitched"])
    main(["strip", ears, "-o", str(line), "--centre-line"])
    assert [json.loads(path.read_text())["layout"] for path in (restart, stitched)] == ["restart", "stitched"]
    assert "\nl " in line.read_text()


def test_a_stopped_search_writes_what_it_has(tmp_path, capsys):
    output = tmp_path / "out.obj"
    assert main(["strip", "example:torus", "-o", str(output), "--time-limit", "0"]) == 3
    assert "Stopped early" in capsys.readouterr().out
    assert ct.read_mesh(output).triangle_count >= 400


def test_bad_input_is_named(ears, tmp_path, capsys):
    assert main(["strip", str(tmp_path / "missing.obj")]) == 2
    assert "missing.obj" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("name", "flags", "cause"),
    [
        ("out.txt", [], "extension must be .obj or .ply"),
        ("out.ply", ["--centre-line"], "extension must be .obj."),
        ("out.obj", ["--keep-scene", "--ignore-seams"], "cannot go with"),
        ("out.obj", ["--cache", "16", "--goal", "single"], "--goal compact"),
        ("out.obj", ["--max-length", "2"], "3 or more"),
        ("out.obj", ["example:torus"], "into a folder"),
        ("nowhere/out.obj", [], "no folder"),
        ("ears.obj", [], "the input itself"),
    ],
)
def test_a_wrong_output_is_refused_before_the_mesh_is_read(tmp_path, capsys, name, flags, cause):
    source = tmp_path / "ears.obj"
    source.write_text("not a mesh")
    assert main(["strip", str(source), "-o", str(tmp_path / name), *flags]) == 2
    assert cause in capsys.readouterr().err


@pytest.mark.parametrize("extension", EXTENSIONS)
def test_each_offered_extension_is_written(ears, tmp_path, extension):
    assert main(["strip", ears, "-o", str(tmp_path / f"out{extension}")]) == 0
    assert (tmp_path / f"out{extension}").stat().st_size


def test_several_models_go_into_a_folder_past_one_that_fails(tmp_path, capsys):
    sources = {"cube.obj": files.obj(), "broken.ply": b"ply", "cube.off": files.off(), "box.stl": files.binary_stl()}
    for name, content in sources.items():
        (tmp_path / name).write_bytes(content)
    assert main(["strip", *(str(tmp_path / name) for name in sources), "-o", str(tmp_path / "out"), "--json"]) == 2
    printed = capsys.readouterr()
    assert "broken.ply" in printed.err
    assert [ct.read_mesh(json.loads(line)["output"]).triangle_count for line in printed.out.splitlines()] == [12] * 3
    assert sorted(path.name for path in (tmp_path / "out").iterdir()) == ["box.glb", "cube_obj.obj", "cube_off.glb"]


def test_a_scene_is_kept_or_else_its_loss_is_named(tmp_path, capsys):
    gltf = files.Gltf()
    gltf.json["cameras"] = [{"type": "perspective"}]
    (tmp_path / "a.glb").write_bytes(gltf.glb())
    words = ["strip", str(tmp_path / "a.glb"), "-o", str(tmp_path / "b.glb"), "--cache", "16", "--json"]
    assert main(words) == main([*words, "--keep-scene"]) == 0
    merged, kept = map(json.loads, capsys.readouterr().out.splitlines())
    assert "1 camera. --keep-scene" in merged["notices"][-1]
    assert (kept["notices"], kept["layout"], kept["input"]["indices"]) == ([], "stitched", 36)
    assert files.unpack_gltf(tmp_path / "b.glb")[0]["accessors"][1]["count"] == kept["indices"] < 36


def test_strips_larger_than_a_list_get_a_warning(tmp_path, capsys):
    (tmp_path / "a.obj").write_bytes(files.obj(faces=[(0, 1, 2), (3, 4, 5)]))
    assert main(["strip", str(tmp_path / "a.obj")]) == 0
    assert "7 indices, more than a plain list's 6" in capsys.readouterr().err


def test_old_abbreviations_still_work(ears, tmp_path, capsys):
    assert main(["strip", ears, "--no", "--i", "--c", "-o", str(tmp_path / "line.obj"), "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["added_triangles"] == 0
