"""xlsx as openpyxl writes it, and ods by the letter of its specification."""

import io
import zipfile
from contextlib import suppress

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import cubictour as ct
from tests.graph_samples import edges_of, read_saved

EDGES = [["Source", "Target", "Cost"], ["a, b", 7, 1.25], [7, "#c", 2]]


def xlsx(**sheets):
    book, stream = openpyxl.Workbook(), io.BytesIO()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(stream)
    return stream.getvalue()


def packed(parts):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return stream.getvalue()


def ods(rows):
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"' for name in ("office", "table", "text")
    )
    table = f'<office:spreadsheet><table:table table:name="S">{rows}</table:table></office:spreadsheet>'
    content = f"<office:document-content {spaces}><office:body>{table}</office:body></office:document-content>"
    kind = "application/vnd.oasis.opendocument.spreadsheet"
    return packed({"mimetype": kind, "META-INF/manifest.xml": "<manifest/>", "content.xml": content})


def ods_row(*cells, times=1):
    def cell(value, repeats):
        held = "" if value is None else f'office:value-type="float" office:value="{value}"'
        return f'<table:table-cell table:number-columns-repeated="{repeats}" {held}/>'

    return f'<table:table-row table:number-rows-repeated="{times}">{"".join(cell(*c) for c in cells)}</table:table-row>'


def test_sheets(tmp_path):
    nodes = [["Id", "x", "y"], ["a", 0, 0], ["b", 3, 4]]
    (graph,) = read_saved(tmp_path, xlsx(Notes=[["Read me first"]], Nodes=nodes, Edges=[[], ["Roads"], *EDGES]))
    assert edges_of(graph) == [("a, b", "7", 1.25), ("7", "#c", 2)] and graph.weight_name == "Cost"
    assert "Line 2" in graph.notices[0] and "'Notes', 'Nodes'" in graph.notices[-1]
    assert edges_of(read_saved(tmp_path, xlsx(Nodes=nodes))[0]) == [("a", "b", 5)]
    matrix = [[None, "a", "b", "c"], ["a", None, 2, "-"], ["b", 2, None, 3], ["c", "-", 3, None]]
    assert [(graph.name, graph.edge_count) for graph in read_saved(tmp_path, xlsx(A=EDGES, B=matrix))] == [
        ("A", 2),
        ("B", 2),
    ]
    with pytest.raises(ct.InputError, match="Sheet 'Edges': Line 4: the weight is 'far'"):
        read_saved(tmp_path, xlsx(Nodes=nodes, Edges=[*EDGES, ["a", "b", "far"]]))


def test_ods_with_repeated_cells(tmp_path):
    rest = (None, 16000)
    rows = ods_row((0, 1), (2, 2), rest) + ods_row((2, 1), (0, 1), (3.5, 1), rest) + ods_row((2, 1), (3.5, 1), (0, 1))
    (graph,) = read_saved(tmp_path, ods(rows + ods_row(rest, times=1_000_000)), "a.ods")
    assert graph.weights.tolist() == [2, 2, 3.5]


def test_a_small_file_cannot_ask_for_a_vast_sheet(tmp_path):
    book, stream = openpyxl.Workbook(), io.BytesIO()
    book.active["A1"] = book.active["XFD1000000"] = 1
    book.save(stream)
    for data in (stream.getvalue(), ods(ods_row((1, 16000), times=1_000_000))):
        with pytest.raises(ct.InputError, match="cells, which is the limit"):
            read_saved(tmp_path, data)
    with pytest.raises(ct.InputError, match="no xlsx or ods workbook"):
        read_saved(tmp_path, packed({"graph.csv": "a,b"}))


@settings(max_examples=40)
@given(data=st.data())
def test_damaged_workbooks(tmp_path_factory, data):
    with zipfile.ZipFile(io.BytesIO(data.draw(st.sampled_from(WHOLE)))) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    name = data.draw(
        st.sampled_from([name for name in parts if "sheet" in name or "content" in name or "Strings" in name])
    )
    at = data.draw(st.integers(0, len(parts[name])))
    added = data.draw(st.sampled_from([b"", b"0", b"-", b"999999999", b"ZZZZ", b'"', b"<", b"9" * 40]))
    parts[name] = parts[name][:at] + added + parts[name][at + data.draw(st.integers(0, 3)) :]
    with suppress(ct.InputError):
        assert read_saved(tmp_path_factory.getbasetemp(), packed(parts))


WHOLE = [xlsx(Edges=EDGES), ods(ods_row((1, 1), (2, 2)) + ods_row((2, 1), (3, 2)))]
