"""The census and `select` beside nauty's `cubhamg -c`, and how the census and the readers grow with their input.

    python -m benchmarks.census [fullerenes] [select] [census] [growth] [FILE]

FILE holds the connected cubic graphs of order 20 in graph6. Without it they are generated once, which takes minutes.
The fullerenes come from buckygen (Brinkmann, Goedgebeur and McKay), in the package passagemath-buckygen.
"""

import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from importlib.metadata import distribution
from pathlib import Path

import networkx as nx

import cubictour as ct

from .common import nauty, print_table, timed

CACHE = Path("build/cubic_20.g6")
PARTS = ("fullerenes", "select", "census", "growth")
PROGRAM = Path(sys.executable).with_name("cubictour")
FULLERENES = (("C70", ["70d"], 20), ("C72", ["72d"], 25), ("C100, isolated pentagons", ["-I", "100d"], 18))
ORDERS = (5_000, 50_000)

# For a fresh process: warms up on a tiny file, then prints the seconds that a job takes and the peak memory in kB.
PROBE = """
import re, sys, time, cubictour
job = {"census": cubictour.take_census, "read": lambda path: sum(1 for _ in cubictour.read_graphs(path))}[sys.argv[1]]
job(sys.argv[2])
start = time.process_time()
for path in sys.argv[3:]:
    job(path)
seconds = (time.process_time() - start) / len(sys.argv[3:])
print(seconds, re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1])
"""


def order_20() -> Path:
    if given := [word for word in sys.argv[1:] if word not in PARTS]:
        return Path(given[0])
    if not CACHE.exists():
        CACHE.parent.mkdir(exist_ok=True)
        draft = CACHE.with_suffix(".draft")
        subprocess.run([nauty("geng"), "-q", "-c", "-d3", "-D3", "20", draft], check=True)
        draft.replace(CACHE)
    return CACHE


def output(*command: object) -> str:
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, check=True)
    return done.stdout + done.stderr


def race(path: Path) -> Iterator[list[object]]:
    peer, said = timed(lambda: output(nauty("cubhamg"), "-c", path), enough=10)
    command = [PROGRAM, "census", path, "--json", "--threads"]
    for threads, target in ((2, "at least 1"), (1, "")):
        seconds, line = timed(lambda threads=threads: output(*command, threads), enough=10)
        row = json.loads(line)
        if f"total cycles={row['total_cycles']};" not in said:
            sys.exit(f"The totals differ: {line} {said}")
        yield [f"{row['graphs']:,}", threads, seconds, peer, peer / seconds, target]


def cpu_timed(*command: object) -> tuple[float, str]:
    """The CPU seconds of a whole process, start-up included, and what it prints."""
    before = os.times()
    said = output(*command)
    after = os.times()
    return after.children_user + after.children_system - before.children_user - before.children_system, said


def fullerenes(folder: Path) -> Iterator[list[object]]:
    """cubhamg is timed on evenly spaced isomers, and its total on them is checked against ours."""
    buckygen = distribution("passagemath-buckygen").locate_file("sage_wheels/bin/buckygen")
    path, sample = folder / "isomers.g6", folder / "sample.g6"
    for title, arguments, step in FULLERENES:
        output(buckygen, "-d", "-g", *arguments, path)
        lines = path.read_bytes().splitlines(keepends=True)
        sample.write_bytes(b"".join(lines[::step]))
        peer, said = cpu_timed(nauty("cubhamg"), "-c", sample)
        if f"total cycles={ct.take_census(sample)[0].total_cycles};" not in said:
            sys.exit(f"The totals differ on {title}: {said}")
        peer *= len(lines) / len(lines[::step])
        seconds, line = cpu_timed(PROGRAM, "census", path, "--json", "--threads", 1)
        row = json.loads(line)
        yield [title, f"{len(lines):,}", row["min_cycles"], row["max_cycles"], seconds, peer, peer / seconds]


def selections(path: Path) -> Iterator[list[object]]:
    peer, _ = cpu_timed(nauty("cubhamg"), "-c", path)
    for where in ("hamiltonian", "traceable", "hypohamiltonian", "girth>=5", "planar connectivity=3"):
        seconds, lines = cpu_timed(PROGRAM, "select", path, "--where", where, "--threads", 1)
        yield [where, f"{len(lines.split()):,}", seconds, peer, peer / seconds]


def growth(title: str, job: str, tiny: Path, small: Path, large: Path) -> list[object]:
    """The small input is done ten times over, in turn with the large one, so that noise weighs on both alike."""

    def measure(*paths: Path) -> tuple[float, ...]:
        return tuple(map(float, output(sys.executable, "-c", PROBE, job, tiny, *paths).split()))

    smalls, larges = zip(*((measure(*[small] * 10), measure(large)) for _ in range(4)), strict=True)
    (short, low), (long, high) = min(smalls), min(larges)
    return [title, large.stat().st_size / 1e6, long, high / 1000, long / short, high / low, "at most 12"]


def write_sample(order: int, path: Path) -> Path:
    """A weighted prism with `order` vertices, in the format of the extension."""
    peer = nx.circular_ladder_graph(order // 2)
    nx.set_edge_attributes(peer, {edge: 1 + index % 997 for index, edge in enumerate(peer.edges)}, "weight")
    writers = {".gexf": nx.write_gexf, ".gml": nx.write_gml, ".net": nx.write_pajek}
    if path.suffix in writers:
        writers[path.suffix](peer, path)
    elif path.suffix == ".col":
        path.write_text(f"p edge {order} {peer.size()}\n" + "".join(f"e {u + 1} {v + 1}\n" for u, v in peer.edges))
    elif path.suffix == ".lst":
        path.write_text("".join(f"{vertex}: {' '.join(map(str, peer[vertex]))}\n" for vertex in peer))
    else:
        ct.write_graph(ct.Graph(peer.edges(data="weight")), path)
    return path


def growths(catalogue: Path, folder: Path) -> Iterator[list[object]]:
    lines = catalogue.read_bytes().splitlines(keepends=True)
    thinned = {step: folder / f"every_{step}.g6" for step in (10_000, 100, 10)}
    for step, path in thinned.items():
        path.write_bytes(b"".join(lines[::step]))
    yield growth("census", "census", thinned[10_000], thinned[10], catalogue)
    yield growth("read .g6", "read", *thinned.values())
    for extension in ("csv", "cubictour", "hcp", "col", "lst", "net", "dot", "gml", "graphml", "gexf"):
        paths = (write_sample(order, folder / f"{order}.{extension}") for order in (20, *ORDERS))
        yield growth(f"read .{extension}", "read", *paths)


def main() -> None:
    parts = set(sys.argv) & set(PARTS) or PARTS
    with tempfile.TemporaryDirectory() as folder:
        if "fullerenes" in parts:
            header = ["fullerenes", "isomers", "fewest", "most", "census, CPU s", "cubhamg -c, CPU s", "speed-up"]
            print_table(header, fullerenes(Path(folder)))
        if "select" in parts:
            header = ["order 20, where", "selected", "select, CPU s", "cubhamg -c, CPU s", "speed-up"]
            print_table(header, selections(order_20()))
        if "census" in parts:
            header = ["graphs of order 20", "threads", "census, s", "cubhamg -c, s", "speed-up", "target"]
            print_table(header, race(order_20()))
        if "growth" in parts:
            header = ["job", "larger input, MB", "CPU s", "peak MB", "time, 10x input", "peak, 10x input", "target"]
            print_table(header, growths(order_20(), Path(folder)))


if __name__ == "__main__":
    main()
