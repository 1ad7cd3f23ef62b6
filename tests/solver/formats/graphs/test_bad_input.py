"""Limits and fuzzing: any bytes give graphs or our own error."""

import bz2
import gzip
import lzma
import os
import tracemalloc
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import cubictour as ct
from cubictour.formats import limits, source
from cubictour.formats.graphs.choosing import guess, sure_codec
from cubictour.formats.graphs.options import Options
from cubictour.formats.graphs.records import Batch
from tests.graph_samples import SAMPLES, read_saved

SEEDS = {kind: text.encode() for kind, text in SAMPLES.items()} | {
    "plc": b">>planar_code<<\x03\x02\x03\x00\x01\x03\x00\x01\x02\x00\x00\x00\x01\x00\x00",
    "lcf": b"[5,-5]^7",
    "counted_edges": b"Graph 1, order 3.\n3 3\n0 1  1 2  2 0\n",
    "neighbour_rows": b"4 6\n2 3 4\n1 3 4\n1 2 4\n1 2 3\n",
    "pairs": b"[(0, 1), (1, 2, 5), a -> b, (2, 0, {'w': 1})]",
    "ncol": b"(0, 0) (0, 1) {'length': 5}\n(0, 1) (1, 1) {}\n",
    "mc": b">>multi_code<<\x03\x02\x03\x00\x03\x00\x00\x00\x02\x00\x02\x00\x00",
    "d6": b"&DI?AO?\nBw\n",
    "tsp": b"TYPE: TSP\nDIMENSION: 3\nEDGE_WEIGHT_TYPE: GEO\nNODE_COORD_SECTION\n"
    b"1 0 0\n2 3 4\n3 1.5 9\nFIXED_EDGES_SECTION\n1 2",
    "atsp": b"TYPE: ATSP\nDIMENSION: 2\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\nEDGE_WEIGHT_SECTION\n9 1\n2 9\nEOF",
    "matrix_market": b"%%MatrixMarket matrix array real symmetric\n2 2\n0\n1.5\n0\n",
    "matrix": b"0\n5 0\n3 inf 0\n6 - 8 0\n",
    "xy": b"name,x,y\na,0,0\nb,3,4\nc,1.5,9\n",
    "lgl": b"# a\nb 1\nc 2\n# b\nc 3\n",
    "asp": b'v(1..3). arc(1,(2;3)). arc(f("a"),(1,2)). cost(1,2,5). % c\n:- v(X), not r(X).',
    "cyjs": b'{"elements": {"nodes": [{"data": {"id": "a"}, "position": {"x": 1, "y": 2}}], "edges": []}}',
    "adjlist": b"a: b(1) c(2)\nb: a(1)\nc: a(2)\n",
}
PIECES = st.sampled_from(
    [
        *(bytes([code]) for code in b"\0\xff\n\"'\\,;:#[]{}<>&*-.~ \t0"),
        b"-1",
        b"1e999",
        b"nan",
        b"9" * 30,
        b"9" * 5000,
        b"--",
        b"(",
        b")",
        b"..",
        b"inf",
        b"1e308",
        b"null",
        "²".encode(),
        "٣".encode(),
        b"1,5",
        b"subgraph",
        b"*Matrix\n",
        b"*Network\n",
        b"FIXED_EDGES_SECTION\n",
        b"\\ud800",
        b'x="1e400"',
    ]
)
EDITS = st.lists(
    st.tuples(st.floats(0, 1), st.sampled_from([0, 0, 1, 2, 9, 999]), PIECES | st.binary(max_size=3)), max_size=4
)


def read_or_refuse(data, kind):
    for options in (Options(kind), Options(kind, directed=True), Options()):
        with suppress(ct.InputError):
            codec, batch = sure_codec(data, "", options), Batch(data, 1, options)
            records = codec.read(batch) if codec else guess(batch, "")
            assert all(isinstance(records.graph(index), ct.Graph) for index in range(records.size))


@pytest.mark.parametrize("kind", SEEDS)
@settings(max_examples=int(os.environ.get("CUBICTOUR_FUZZING", 25)))
@given(edits=EDITS)
def test_damaged_files(kind, edits):
    data = SEEDS[kind]
    for place, removed, added in edits:
        at = int(place * len(data))
        data = data[:at] + added + data[at + removed :]
    read_or_refuse(data, kind)


@given(data=st.binary(max_size=60) | st.lists(PIECES, max_size=20).map(b"".join))
def test_arbitrary_bytes(data):
    for kind in SEEDS:
        read_or_refuse(data, kind)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("DIMENSION : 99999999999\nEDGE_DATA_SECTION\n1 2\n", "limit"),
        ("DIMENSION : 9999999\nEDGE_DATA_SECTION\n1 2\n", "promises"),
        ("p edge 5 999999\ne 1 2\n", "promises"),
        ("*Vertices 900000\n*Matrix\n0 1\n", "promises"),
        ("[3,-3]^999999999", "limit"),
        ("p edge 100 61000000\ne 1 2\n", "60,000,000 edges, which is the limit"),
        ("%%MatrixMarket matrix coordinate real general\n9 9 61000000\n", "60,000,000 edges"),
        ("%%MatrixMarket matrix array real general\n900000 900000\n1\n", "promises"),
        ("DIMENSION: 2001\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n", "2,000 points"),
        ("x,y\n" + "1.5,2\n" * 2001, "2,000 points"),
        ("&~~??~???", "needs"),
        ("node(1..999999999999). edge(1,2).", "imply"),
        ("edge(1..2000,1..2000).", "imply"),
        ("edge(1,2). edge(1," + "(" * 500 + "2" + ")" * 500 + ").", "nesting"),
        ('{"nodes": ' + "[" * 5000, "nesting"),
        ("graph { edge [" + " ".join(f"a{at}=1" for at in range(300)) + "] }", "defaults"),
        (lzma.compress(b"a b\n" * 100)[:-9], "xz data is damaged"),
        (bz2.compress(b"a b\n" * 100)[:-12] + bytes(12), "bzip2 data is damaged"),
        ("graph " + "{" * 500, "nesting"),
        ("graph { {0} -- {0} }".replace("0", " ".join(map(str, range(1100)))), "imply"),
        ("graph [ " + "a [ " * 500, "nesting"),
        ("<graphml>" + "<a>" * 500, "nesting"),
        ('{"format": ' + "[" * 5000, "nesting"),
        ("a b " + "9" * 5000, "digits"),
        ('{"version": ' + "9" * 5000 + "}", "digits"),
        ('<!DOCTYPE graphml [<!ENTITY a "b">]><graphml><graph><node id="&a;"/></graph></graphml>', "entity"),
        ('<!DOCTYPE gexf [<!ENTITY a SYSTEM "other.txt">]><gexf><graph>&a;</graph></gexf>', "entity"),
        (gzip.compress(b"a b\n" * 100, mtime=0)[:-9], "gzip data is damaged"),
        ("a b\n".encode("utf-16")[:-1], "UTF-16"),
        (b"PK\x03\x04 a workbook", "workbook is damaged"),
        (bytes(range(256)), "binary"),
        (b"", "no graph"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_refused(tmp_path, content, cause):
    with pytest.raises(ct.InputError, match=f"graph: .*{cause}"):
        read_saved(tmp_path, content)


def test_size_limits(tmp_path, monkeypatch):
    monkeypatch.setattr(source, "_UNCHECKED_BYTES", 1000)
    for limit in ("MAX_FILE_BYTES", "MAX_UNPACKED_BYTES", "MAX_RECORD_BYTES"):
        monkeypatch.setattr(limits, limit, 200_000)
    with pytest.raises(ct.InputError, match="bytes in the file"):
        read_saved(tmp_path, "a,b\n" * 60_000, "big.csv")
    with pytest.raises(ct.InputError, match="bytes when unpacked"):
        read_saved(tmp_path, gzip.compress(b"a,b\n" * 60_000, mtime=0), "bomb.csv.gz")
    with pytest.raises(ct.InputError, match="bytes in one graph"):
        read_saved(tmp_path, gzip.compress(b"?" * 300_000, mtime=0), "bomb.g6.gz")
    assert len(read_saved(tmp_path, "# a catalogue is streamed, and has no limit\n" * 6000 + "Bw\n", "long.g6")) == 1


@pytest.mark.parametrize("kind", [kind for kind in SAMPLES if kind != "plantri"])  # its sizes fit in a byte
@pytest.mark.parametrize(("limit", "what"), [("MAX_EDGES", "edges"), ("MAX_VERTICES", "vertices")])
def test_every_reader_keeps_the_limits(tmp_path, monkeypatch, kind, limit, what):
    monkeypatch.setattr(limits, limit, 4)
    with pytest.raises(ct.InputError, match=f"more than 4 {what}, which is the limit"):
        read_saved(tmp_path, SAMPLES[kind], f"wheel.{kind}")


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
@pytest.mark.parametrize(
    ("head", "row", "cause"), [("", "1 2\n", "1,000 rows of edges"), ("p edge 2 1001\n", "e 1 2\n", "1,000 edges")]
)
def test_too_many_edges_are_refused_before_the_file_is_held(tmp_path, monkeypatch, pack, head, row, cause):
    monkeypatch.setattr(limits, "MAX_EDGES", 1000)
    (tmp_path / "big").write_bytes(pack((head + row * 2_000_000).encode()))
    tracemalloc.start()
    try:
        with pytest.raises(ct.InputError, match=cause):
            ct.read_graph(tmp_path / "big", format=None if head else "edges")
        assert tracemalloc.get_traced_memory()[1] < 6_000_000
    finally:
        tracemalloc.stop()


def test_paths_that_cannot_be_read(tmp_path):
    for path in (tmp_path / "missing.csv", tmp_path, "a\0b"):
        with pytest.raises(ct.InputError):
            ct.read_graph(path)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("source,target,weight\na,b,1\nb,c,nan", "Line 3: the weight is 'nan'"),
        ("a b 1\nb c -inf", "Line 2: the weight"),
        ("a b 1e999", "finite"),
        ("a,b,1\nb,c,1_000", "Line 2"),
        ("source,target,weight\na,b,1,5", "Line 2: there are 4 cells"),
        ('source,target,weight\na,b,"1,250"', "Line 2: '1,250' may have decimals or thousands"),
        ("source;target;weight\na;b;20\nb;c;1.250", "Line 3: '1.250' may have decimals or thousands"),
        ("source,target,weight,state\na,b,1,maybe", "Line 2: the state is 'maybe'"),
        ('source,target\na,b\n"c,d\n', "Line 3: a quotation mark"),
        ("source,target,weight\na,b,1\nTotal,,1", "Line 3: the edge has no target"),
        ("0 1 1\n0 0 1\n1 1 0", "Line 1: the matrix is not symmetric: row 1 has '1' in column 2"),
        ("0 1 0 0 1\n1 0 1 0 0\n", "the matrix ends after 2 rows"),
        ("0 1 0 0 1\n1 0 1 0 0\n0 1 0 1\n0 0 1 0 1\n1 0 0 1 0", "Line 3: the row has 4 entries"),
        ("1: 2 3\n2: 1 3\n3: 1", "Line 2: '2' lists '3', but not the other way round"),
        ("a: b\nb: a\na: b", "Line 3: the vertex 'a' has a second row"),
        ("Id,Label\n0,a\n1,b", "table of nodes"),
        ("12345", "no edges"),
        ("  \n", "no graph"),
        ("Bw\nBw", "2 graphs"),
        ('<graphml><graph>\n<node id="a"/>\n<edge source="a"/></graph></graphml>', "Line 3: an edge lacks"),
        ("add(1,2)\nadd(2,3)", "'add(1' would be a name, but its brackets"),
        ("Graph 1, order 3.\n3 3\n0 1  1 2", "promises 3 edges"),
        ("Graph 1, order 3.\n3 2\n0 1  1 7", "Line 3: the pairs do not fit"),
        ('<graphml><graph><node id="a"/>\n<node id="a"/></graph></graphml>', "Line 2: a second node"),
        ("<graphml><graph><hyperedge/></graph></graphml>", "hyperedge"),
        ("\n<graphml>\n<graph>", "Line 3: the XML is malformed or cut short"),
        ("graph [\n node [ id 1 ]\n edge [ source 1 target 1 weight NAN ] ]", "Line 3: the weight"),
        ("graph [\n node [ id 1", "Line 2: the list 'node' is never closed"),
        ("graph {\n a -- b\n c -- }", "Line 3: a name or a bracket should come here"),
        ('graph {\n a -- "b }', "Line 2: a string is never closed"),
        ("*Vertices 2\n*Edges\n1 3", "Line 3: there is no vertex 3"),
        ("*Vertices 2\n*Matrix\n0 1\n2 0", "not symmetric"),
        ("p edge 3 3\ne 1 2\ne 2 3", "promises 3 edges"),
        ("p cnf 3 1\n1 -2 0", "formula"),
        ("TYPE : TSP\nDIMENSION : 2\nNODE_COORD_SECTION\n1 0 0\n2 1 1", "EDGE_WEIGHT_TYPE is missing"),
        ("DIMENSION : 3\nEDGE_DATA_SECTION\n1 2 9\n2 3 9\n", "Line 3: an edge needs exactly two"),
        ("DIMENSION : 3\nEDGE_DATA_SECTION\n0 1\n2 3", "Line 4: both 0 and 3 are used"),
    ],
)
def test_refusals_name_the_cause(text, cause):
    with pytest.raises(ct.InputError) as refusal:
        ct.parse_graph(text)
    assert cause in str(refusal.value)
