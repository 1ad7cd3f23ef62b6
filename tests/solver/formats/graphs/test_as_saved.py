"""A file as people save it gives the same graph as a clean one, in every text format."""

import bz2
import codecs
import gzip
import io
import lzma
import os
import subprocess
import sys
import threading

import pytest

import cubictour as ct
from cubictour.formats import source
from tests.graph_samples import SAMPLES, WEIGHTED, WHEEL, edges_of, pairs_of, read_saved

SAVED = {
    "clean": str.encode,
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf16": lambda text: text.encode("utf-16"),
    "utf16be": lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
    "utf16 unmarked": lambda text: text.encode("utf-16-le"),
    "utf32": lambda text: text.encode("utf-32"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "blank rows": lambda text: ("\n" + text.replace("\n", "\n \n")).encode(),
    "trailing spaces": lambda text: text.replace("\n", "  \n").encode(),
    "no last line end": lambda text: text.rstrip().encode(),
    "fenced": lambda text: f"```text\n{text}```\n".encode(),
    "gzip": lambda text: gzip.compress(text.encode()),
    "xz": lambda text: lzma.compress(text.encode(), preset=0),
    "bzip2": lambda text: bz2.compress(text.encode(), 1),
    "gzip of utf16": lambda text: gzip.compress(text.encode("utf-16")),
}
TETRAHEDRON = "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nf 1 3 2\nf 1 2 4\nf 2 3 4\nf 1 4 3\n"
LINE_FORMATS = [kind for kind in SAMPLES if kind not in ("graphml", "gexf", "cubictour", "json")]


def assert_wheel(graphs, kind):
    (graph,) = graphs
    assert pairs_of(graph) == WHEEL and graph.vertex_count == 5
    assert graph.weights.tolist() == (list(range(1, 9)) if kind in WEIGHTED else [1] * 8)


@pytest.mark.parametrize("kind", SAMPLES)
def test_by_extension_and_by_content(tmp_path, kind):
    for way, save in SAVED.items():
        for name in (f"{way}.{kind.upper()}", way):
            assert_wheel(read_saved(tmp_path, save(SAMPLES[kind]), name), kind)


@pytest.mark.parametrize("kind", LINE_FORMATS)
@pytest.mark.parametrize("title", ["Wheel", "The wheel graph", "My graph, as of 2020", "Roue à cinq sommets"])
def test_a_title_is_skipped_with_a_notice(tmp_path, kind, title):
    if title == "Wheel" and kind in ("g6", "s6"):
        with pytest.raises(ct.InputError, match="Line 1"):
            read_saved(tmp_path, f"{title}\n{SAMPLES[kind]}", f"wheel.{kind}")
        return
    for name in (f"wheel.{kind}", "wheel"):
        graphs = read_saved(tmp_path, f"{title}\n\n{SAMPLES[kind]}".encode("cp1252"), name)
        assert_wheel(graphs, kind)
        assert any("Line 1" in notice for notice in graphs[0].notices)


@pytest.mark.parametrize("kind", LINE_FORMATS)
def test_comments(kind):
    assert_wheel([ct.parse_graph("# made, once; by me\n" + SAMPLES[kind].replace("\n", "\n# note 1\n"))], kind)


@pytest.mark.parametrize(
    "kind", [kind for kind in SAMPLES if kind not in ("g6", "s6", "cubictour", "json", "lp", "plantri")]
)
@pytest.mark.parametrize("case", [str.upper, str.lower])
def test_letter_case(kind, case):
    assert_wheel([ct.parse_graph(case(SAMPLES[kind]))], kind)


def test_content_overrules_a_wrong_extension(tmp_path):
    assert_wheel(read_saved(tmp_path, SAMPLES["gexf"], "wheel.graphml"), "gexf")
    assert_wheel(read_saved(tmp_path, SAMPLES["mat"].replace(" ", ","), "wheel.csv"), "mat")
    assert_wheel(read_saved(tmp_path, SAMPLES["edges"], "wheel.net"), "edges")


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1252", ["Zürich", "Genève", "São Paulo"]),
        ("cp1251", ["Москва", "Новосибирск", "Екатеринбург"]),
        ("cp932", ["とうきょう駅", "おおさか駅", "表参道の駅"]),
    ],
)
def test_legacy_code_pages(tmp_path, encoding, names):
    (graph,) = read_saved(tmp_path, "source,target\n{},{}\n{},{}\n".format(*names, names[0]).encode(encoding))
    assert list(graph.labels) == names
    assert encoding in graph.notices[0]


def test_a_declared_encoding_is_believed_and_a_stray_byte_spoils_nothing_else(tmp_path):
    xml = '<?xml version="1.0" encoding="ISO-8859-2"?><graphml><graph><node id="Łódź"/></graph></graphml>'
    assert read_saved(tmp_path, xml.encode("iso-8859-2"))[0].labels == ("Łódź",)
    mixed = "source,target\nZürich,Genève\n".encode() + "Genève,No".encode() + b"\xebl\n"
    assert read_saved(tmp_path, mixed)[0].labels == ("Zürich", "Genève", "Noël")


@pytest.mark.parametrize("way", ["clean", "crlf", "utf16", "gzip"])
@pytest.mark.parametrize("kind", ["g6", "lst"])
def test_a_stream_may_be_cut_anywhere(monkeypatch, kind, way):
    monkeypatch.setattr(source, "CHUNK_BYTES", 37)
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(SAVED[way](SAMPLES[kind] * 40 + "D|\n"))))
    graphs = []
    with pytest.raises(ct.InputError, match=f"Standard input: Line {SAMPLES[kind].count(chr(10)) * 40 + 1}:"):
        graphs.extend(ct.read_graphs("-"))
    assert len(graphs) >= 39 and all(pairs_of(graph) == WHEEL for graph in graphs)


def test_examples_and_meshes(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(TETRAHEDRON.encode())))
    duals = [*read_saved(tmp_path, TETRAHEDRON, "a.obj"), *read_saved(tmp_path, TETRAHEDRON), ct.read_graph("-")]
    assert [edges_of(dual) for dual in duals] == [edges_of(duals[0])] * 3 and duals[0].edge_count == 6
    assert ct.read_graph("example:petersen").vertex_count == 10


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs named pipes")
@pytest.mark.parametrize(("content", "order"), [(TETRAHEDRON, 4), (SAMPLES["edges"], 5)])
def test_named_pipes(tmp_path, content, order):
    os.mkfifo(pipe := tmp_path / "pipe")
    writer = threading.Thread(target=pipe.write_text, args=[content])
    writer.start()
    graph = ct.read_graph(pipe)
    writer.join()
    assert (graph.vertex_count, graph.edge_count) == (order, 2 * order - 2)


def test_small_files_need_no_heavy_library(tmp_path):
    paths = [tmp_path / "wheel.csv", tmp_path / "wheel.g6"]
    for path in paths:
        path.write_text(SAMPLES[path.suffix[1:]])
    script = "import sys, cubictour; list(map(cubictour.read_graph, sys.argv[1:])); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script, *paths], capture_output=True, text=True, check=True).stdout
    assert not {"python_calamine", "networkx", "scipy", "trimesh", "charset_normalizer", "PySide6", "lxml"} & set(
        loaded.split()
    )
