import json
from pathlib import Path

import pytest

import cubictour as ct

GRAPH, MESH, OLD = (Path(__file__).with_name(f"version_{name}.cubictour") for name in ("2", "2_mesh", "1"))


@pytest.mark.parametrize("path", [GRAPH, MESH])
def test_version_2_is_written_back_as_it_was(path):
    assert ct.Document.read(path).to_bytes().decode() == path.read_text("utf-8")


def test_version_1_stays_version_1_and_ignores_the_newer_keys():
    fields = json.loads(OLD.read_text("utf-8")) | {"directed": True, "path": 5}
    document = ct.Document.from_bytes(json.dumps(fields).encode())
    assert not document.graph.directed and json.loads(document.to_bytes())["version"] == 1


def test_read_graph_gives_the_arcs_and_tells_of_the_path():
    graph = ct.read_graph(GRAPH)
    assert ct.find_cycle(graph).status == ct.Status.NONE
    assert "path from v_1 to 3" in graph.notices[0] and "--from and --to" in graph.notices[0]
    assert ct.parse_graph(ct.format_graph(graph, "cubictour")).directed


def test_read_graph_names_the_model_of_a_mesh_document():
    with pytest.raises(ct.InputError, match=r"holds no graph.*example:torus"):
        ct.read_graph(MESH)


@pytest.mark.parametrize(
    ("path", "damage", "cause"),
    [
        (GRAPH, {"path": {"from": 3}}, "end of the path"),
        (GRAPH, {"path": {"from": 1, "to": 1}}, "same vertex"),
        (GRAPH, {"directed": "yes"}, "directed"),
        (GRAPH, {"edges": [{"source": 0, "target": 1, "colour": "red"}]}, "Edge 0"),
        (GRAPH, {"options": []}, "options"),
        (MESH, {"kind": "film"}, "film"),
        (MESH, {"forced": [[1]]}, "two triangles"),
        (MESH, {"source": {}}, "path"),
    ],
)
def test_damage_is_named(path, damage, cause):
    with pytest.raises(ct.InputError, match=cause):
        ct.Document.from_bytes(json.dumps(json.loads(path.read_text("utf-8")) | damage).encode())
