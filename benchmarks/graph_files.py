"""How the time and memory of reading a graph grow when the file is ten times as large.

    python -m benchmarks.graph_files [EDGES] [FORMAT...]

Each reading runs in a fresh process, after a small file of the same kind has loaded the code. Time is mean CPU time,
and memory is the growth of the peak resident size. Needs Linux.
"""

import bz2
import json
import lzma
import math
import random
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np

import cubictour as ct

from .common import print_table

JOB = """
import re, sys, time, cubictour
def kilobytes(key): return int(re.search(key + r":\\s*(\\d+)", open("/proc/self/status").read())[1])
def read(path): return sum(graph.edge_count for graph in cubictour.read_graphs(path))
read(sys.argv[1])
open("/proc/self/clear_refs", "w").write("5")
def seconds():
    start = time.process_time()
    read(sys.argv[2])
    return time.process_time() - start
before, times = kilobytes("VmRSS"), [seconds()]
memory = (kilobytes("VmHWM") - before) / 1000
while sum(times) < 1.5 or len(times) < 2:
    times.append(seconds())
print(sum(times) / len(times), memory)
"""


def prism(size: int) -> list[tuple[int, int, int]]:
    """About `size` weighted edges, on vertices from 1."""
    half, rng = size // 3, random.Random(0)
    pairs = [(at + side, (at + 1) % half + side) for at in range(half) for side in (0, half)]
    return [(u + 1, v + 1, rng.randint(1, 999)) for u, v in pairs + [(at, at + half) for at in range(half)]]


def rows(pattern: str, size: int) -> str:
    return "".join(pattern.format(*edge) for edge in prism(size))


def vertices(size: int) -> range:
    return range(1, size // 3 * 2 + 1)


def points(size: int) -> str:
    """As many as have `size` pairs: the graph, not the file, is what grows tenfold."""
    rng = random.Random(0)
    return "".join(f"{at + 1} {rng.randint(0, 9999)} {rng.randint(0, 9999)}\n" for at in range(math.isqrt(20 * size)))


def square(size: int) -> np.ndarray:
    half = np.triu(np.random.default_rng(0).integers(1, 999, (math.isqrt(2 * size),) * 2), 1)
    return half + half.T


def lines(table: list[list[int]]) -> str:
    return "".join(" ".join(map(str, row)) + "\n" for row in table)


def tsplib(order: int, kind: str, body: str) -> str:
    return f"TYPE: TSP\nDIMENSION: {order}\nEDGE_WEIGHT_TYPE: {kind}\n{body}EOF\n"


def in_json(size: int, wrap: Callable[[dict[str, int]], object]) -> dict[str, object]:
    edges = [wrap({"source": u, "target": v, "weight": weight}) for u, v, weight in prism(size)]
    return {"nodes": [wrap({"id": vertex}) for vertex in vertices(size)], "edges": edges}


def workbook(size: int) -> bytes:
    import openpyxl

    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet()
    for row in [("source", "target", "weight"), *prism(size)]:
        sheet.append(row)
    with tempfile.TemporaryFile() as stream:
        book.save(stream)
        stream.seek(0)
        return stream.read()


def open_document(size: int) -> bytes:
    import zipfile

    cell = '<table:table-cell office:value-type="float" office:value="{}"/>'
    table = rows(f"<table:table-row>{cell * 3}</table:table-row>", size)
    with tempfile.TemporaryFile() as stream:
        with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
            archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
            archive.writestr("META-INF/manifest.xml", "<manifest/>")
            archive.writestr(
                "content.xml", f'<office:body><table:table table:name="S">{table}</table:table></office:body>'
            )
        stream.seek(0)
        return stream.read()


FILES: dict[str, Callable[[int], str | bytes]] = {
    "csv": lambda size: "source,target,weight\n" + rows("{},{},{}\n", size),
    "csv.xz": lambda size: lzma.compress(rows("{},{},{}\n", size).encode(), preset=1),
    "csv.bz2": lambda size: bz2.compress(rows("{},{},{}\n", size).encode()),
    "edgelist": lambda size: rows("({}, 0) ({}, 0) {{'length': {}}}\n", size),
    "xlsx": workbook,
    "ods": open_document,
    "json": lambda size: json.dumps(in_json(size, dict)),
    "cyjs": lambda size: json.dumps({"elements": in_json(size, lambda data: {"data": data})}),
    "tgf": lambda size: (
        "".join(f"{vertex} v{vertex}\n" for vertex in vertices(size)) + "#\n" + rows("{} {} {}\n", size)
    ),
    "lgl": lambda size: rows("# {}\n{} {}\n", size),
    "lp": lambda size: f"node(1..{len(vertices(size))}).\n" + rows("edge({0},{1}). cost({0},{1},{2}).\n", size),
    "mtx": lambda size: (
        "%%MatrixMarket matrix coordinate integer symmetric\n"
        + f"{len(vertices(size))} {len(vertices(size))} {size // 3 * 3}\n"
        + rows("{} {} {}\n", size)
    ),
    "mat": lambda size: lines(square(10 * size).tolist()),
    "triangle.mat": lambda size: lines([row[: at + 1] for at, row in enumerate(square(10 * size).tolist())]),
    "explicit.tsp": lambda size: tsplib(
        math.isqrt(20 * size), "EXPLICIT", "EDGE_WEIGHT_SECTION\n" + lines(square(10 * size).tolist())
    ),
    "tsp": lambda size: tsplib(math.isqrt(20 * size), "EUC_2D", "NODE_COORD_SECTION\n" + points(size)),
    "xy": points,
    "d6": lambda size: ct.format_graph(ct.Graph.from_arrays(len(square(size)), np.argwhere(square(size) % 2)), "d6"),
    "mc": lambda size: bytes([4, 2, 3, 4, 0, 3, 4, 0, 4, 0]) * (size // 6),
    "plantri": lambda size: "4 bcd,adc,abd,acb\n" * (size // 6),
}


def cost(first: Path, path: Path) -> list[float]:
    return list(map(float, subprocess.check_output([sys.executable, "-c", JOB, first, path]).split()))


def measure(kind: str, size: int, folder: Path) -> Iterator[object]:
    paths = [folder / f"{edges}.{kind}" for edges in (60, size // 10, size)]
    for path in paths:
        content = FILES[kind](int(path.name.partition(".")[0]))
        path.write_bytes(content.encode() if isinstance(content, str) else content)
    (small_time, small_memory), (time, memory) = (cost(paths[0], path) for path in paths[1:])
    growth = memory / small_memory if small_memory > 1 else "-"
    yield from (kind, paths[2].stat().st_size / 1e6, time, time / small_time, memory, growth)


def main(size: str = "200000", *kinds: str) -> None:
    with tempfile.TemporaryDirectory() as folder:
        table = (list(measure(kind, int(size), Path(folder))) for kind in kinds or FILES)
        print_table(["file", "MB", "seconds", "times a tenth's", "MB of memory", "times a tenth's"], table)


if __name__ == "__main__":
    main(*sys.argv[1:])
