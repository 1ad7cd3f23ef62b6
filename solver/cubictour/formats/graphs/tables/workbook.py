"""Spreadsheets in xlsx and ods. Each sheet is read as its text would be, so it may hold any kind of table."""

import io
import re
from dataclasses import replace

from ....errors import InputError
from ....graph import Graph
from .. import registry
from ..choosing import guess, sure_codec
from ..options import SAMPLE_ROWS, Findings
from ..records import Batch, Records
from ..values import shown
from .workbook_sizes import check_sizes


def read(batch: Batch) -> Records:
    """Every sheet that holds a graph gives one. Beside a sheet of edges, one of coordinates only lists the nodes."""
    check_sizes(batch.data)
    sheets = _sheets(batch.data)
    readings: dict[str, tuple[Records, Findings]] = {}
    refusals: dict[str, tuple[InputError, Findings]] = {}
    for name, text in sheets.items():
        findings = Findings(lines=tuple(line[:500] for line in text.split("\n", SAMPLE_ROWS)[:SAMPLE_ROWS]))
        try:
            readings[name] = (
                _read_sheet(replace(batch, data=text.encode(errors="replace"), findings=findings)),
                findings,
            )
        except InputError as error:
            refusals[name] = error, findings
    if not sheets:
        raise InputError("The workbook has no visible sheet with anything in it.")
    faulty = [name for name, (_, found) in refusals.items() if not found.guessed or not readings]
    best = min((_rank(found) for _, found in readings.values()), default=0)
    used = [name for name, (_, found) in readings.items() if _rank(found) == best]
    findings = refusals[faulty[0]][1] if faulty and (best or not used) else readings[used[0]][1]
    vars(batch.findings).update(vars(findings))
    if faulty and (best or not used):
        raise InputError(f"Sheet {shown(faulty[0])}: {refusals[faulty[0]][0]}")
    left = ", ".join(shown(name) for name in sheets if name not in used)
    doubts = [f"These sheets were not used: {left}. Save one apart to read it."] if left else []
    batch.findings.doubts.update(dict.fromkeys(doubts))
    graphs = [
        (name, records.graph(at)) for name in used for records in readings[name][:1] for at in range(records.size)
    ]
    return Records.of(*(_noted(graph, name if len(used) > 1 else "", doubts) for name, graph in graphs))


def _rank(findings: Findings) -> int:
    return 2 if findings.format == "coordinates" else int(findings.guessed and not findings.is_matrix)


def _read_sheet(batch: Batch) -> Records:
    if batch.options.format and registry.named(batch.options.format).module_name == registry.WORKBOOK:
        batch = replace(batch, options=replace(batch.options, format=None))
    codec = sure_codec(batch.data, "", batch.options)
    if codec is None:
        return guess(batch, "")
    if codec.module_name == registry.WORKBOOK:
        raise InputError("It holds no table.")
    batch.findings.name(codec.name)
    return codec.read(batch)


def _sheets(data: bytes) -> dict[str, str]:
    """The visible sheets that are not empty, with tabs between the cells. Row numbers stay as line numbers."""
    from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    texts = {}
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        for about in book.sheets_metadata:
            if about.visible == SheetVisibleEnum.Visible and about.typ == SheetTypeEnum.WorkSheet:
                sheet = book.get_sheet_by_name(about.name)
                lines = ("\t".join(map(_cell, row)) + "\n" for row in sheet.to_python())
                texts[about.name] = "\n" * (sheet.start or (0, 0))[0] + "".join(lines)
    except BaseException as error:  # a panic in its Rust code is no Exception
        if (
            not isinstance(error, CalamineError | ValueError | OverflowError)
            and type(error).__name__ != "PanicException"
        ):
            raise
        raise InputError(f"The workbook cannot be read: {str(error)[:100]}.") from None
    return {name: text for name, text in texts.items() if text.strip()}


def _cell(value: object) -> str:
    text = str(int(value) if isinstance(value, float) and value.is_integer() and abs(value) < 2**53 else value).strip()
    return '"' + text.replace('"', '""') + '"' if re.search(r'[\t\n\r"#%]|^//', text) else text


def _noted(graph: Graph, name: str, notices: list[str]) -> Graph:
    return Graph.from_arrays(
        graph.labels,
        graph.ends,
        graph.weights,
        graph.states,
        graph.positions,
        name=name,
        notices=(*graph.notices, *notices),
        directed=graph.directed,
        weight_name=graph.weight_name,
    )
