"""A reading in the window's words."""

from __future__ import annotations

import re

import cubictour as ct

from ..numerals import counted

_CONTROLS = {
    "--directed": "“Directed”",
    "--weight": "“Weight”",
    "--no-edge": "“No edge”",
    "--format": "“Format”",
    "--columns": "the roles above the columns",
}


def format_title(name: str) -> str:
    return next((kind.title for kind in ct.GraphPreview.FORMATS if kind.name == name), name)


def without_flags(text: str) -> str:
    """The readers name flags of the command line. The preview has a control for each."""
    titles = {kind.name: kind.title for kind in ct.GraphPreview.FORMATS}
    text = re.sub(rf"--format ({'|'.join(titles)})\b", lambda found: f"the format “{titles[found[1]]}”", text)
    return re.sub(rf"(?<![\w-])({'|'.join(_CONTROLS)})\b", lambda found: _CONTROLS[found[1]], text)


def for_banner(notice: str) -> str:
    worded = without_flags(notice)
    return notice if worded == notice else f"{worded.removesuffix('.')} (in the import preview)."


def describe(graph: ct.Graph, several: bool) -> str:
    edges = counted(graph.edge_count, "arc" if graph.directed else "edge")
    if graph.weight_name:
        weights = f"weights from “{graph.weight_name:.60}”"
    else:
        weights = "weighted" if (graph.weights != 1).any() else "every edge weighs 1"
    vertices = counted(graph.vertex_count, "vertex", "vertices")
    return "The first of several graphs: " * several + f"{vertices}, {edges}; {weights}"
