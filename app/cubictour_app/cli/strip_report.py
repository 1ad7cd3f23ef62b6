"""What the strip command says of each model: a JSON record, and the same in words."""

from typing import Any

import cubictour as ct

from ..numerals import counted

Record = dict[str, Any]

_LAYOUTS = {
    "restart": "strips with restarts",
    "stitched": "stitched strips",
    "separate": "separate strips",
    "list": "a list in strip order",
}


def scene_record(source: str, output: str | None, goal: str, report: ct.StripReport) -> Record:
    record = {
        "file": source,
        "output": output,
        "triangles": report.before.triangles,
        "notices": list(report.notices),
        "goal": goal,
        "keep_scene": True,
        "status": report.status,
        "seconds": report.seconds,
        "strips": report.strips,
        "closed_strips": 0,
        "added_triangles": 0,
        "layout": report.layout,
        "draws": report.draws,
        "cache": report.cache,
    }
    keys = ("vertices", "indices", "indices_per_triangle", "cache_misses", "cache_misses_per_triangle")
    before = {key: getattr(report.before, key) for key in ("triangles", *keys)}
    return record | {key: getattr(report.after, key) for key in keys} | {"input": before}


def mesh_record(
    source: str, output: str | None, mesh: ct.Mesh, result: ct.StripResult, report: ct.StripReport
) -> Record:
    return scene_record(source, output, result.goal, report) | {
        "triangles": mesh.triangle_count,
        "notices": list(result.mesh.notices),
        "keep_scene": False,
        "closed_strips": int(result.closed.sum()),
        "added_triangles": result.added_triangles,
    }


def describe(record: Record) -> list[str]:
    closed, strips, output = record["closed_strips"], record["strips"], record["output"]
    loops = "" if not closed else " (a closed loop)" if strips == 1 else f" ({closed:,} closed)"
    added = "no triangle added"
    if count := record["added_triangles"]:
        added = f"{count:,} triangles added ({count / record['triangles']:.2%})"
    stopped = "Stopped early: " if record["status"] == ct.Status.STOPPED else ""
    layout = _LAYOUTS[record["layout"]]
    kept = ", with the scene kept" if record["keep_scene"] else ""
    return [
        f"{record['file']}: {counted(record['triangles'], 'triangle')}",
        *(f"  {notice}" for notice in record["notices"]),
        f"{stopped}{counted(strips, 'strip')}{loops}, {added}, in {record['seconds']:.2f} s",
        f"Before: {_figures(record['input'])}",
        f"After:  {_figures(record)}, {f'as {layout}' if strips else 'unchanged'}",
        "Nothing written; name a file with -o." if output is None else f"Wrote {output}{kept}",
    ]


def _figures(record: Record) -> str:
    sizes = f"{counted(record['vertices'], 'vertex', 'vertices')}, {counted(record['indices'], 'index', 'indices')}"
    rates = f"{record['indices_per_triangle']:.3f} indices and {record['cache_misses_per_triangle']:.3f} cache misses"
    return f"{sizes}; {rates} per triangle"
