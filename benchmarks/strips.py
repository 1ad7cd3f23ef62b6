"""Strips beside meshoptimizer's, in time and in quality; peak memory; and the patch method beside cubhamg.

Mesh files given as arguments are compared too, with their seams ignored.
"""

import ctypes
import ctypes.util
import math
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

import cubictour as ct
from cubictour.gallery import meshes
from cubictour.mesh.model import derived
from cubictour.strips.indexing import cache_misses
from cubictour.strips.options import CACHE_SIZE
from tests.random_meshes import irregular_sphere

from .common import cubhamg, print_table, sphere_dual, timed

T = TypeVar("T")

SIZES = (100_000, 1_000_000)
WAYS: dict[str, tuple[dict[str, Any], int]] = {  # the options, and the target in times meshoptimizer's time
    "single": ({"goal": "single"}, 30),
    "compact": ({"goal": "compact"}, 10),
    "cache": ({"goal": "compact", "cache": CACHE_SIZE}, 15),
}
PEER_LIMIT = 3.0
# Linux starts a child's peak memory at its parent's, so a small process stands between.
PEAK_MEMORY = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""


def torus(triangles: int) -> ct.Mesh:
    side = round(math.sqrt(triangles / 2))
    return meshes.torus(side, side)


def open_grid(triangles: int) -> ct.Mesh:
    """A height field with parallel diagonals, whose boundary forces a split in every ring."""
    side = round(math.sqrt(triangles / 2)) + 1
    rows, columns = np.indices((side, side))
    corners = (rows * side + columns)[:-1, :-1, None] + np.array([0, 1, side + 1, 0, side + 1, side])
    return ct.Mesh(np.column_stack([columns.ravel(), rows.ravel(), np.zeros(side * side)]), corners.reshape(-1, 3))


MESHES: dict[str, Callable[[int], ct.Mesh]] = {
    "regular torus": torus,
    "irregular sphere": irregular_sphere,
    "open grid": open_grid,
}


def cpu_timed(work: Callable[[], T]) -> tuple[float, T]:
    """The best processor time of three runs, or of as many as start within a second."""
    times: list[float] = []
    while len(times) < 3 and sum(times) < 1:
        start = time.process_time()
        result = work()
        times.append(time.process_time() - start)
    return min(times), result


def meshoptimizer(mesh: ct.Mesh) -> tuple[float, np.ndarray]:
    """Seconds for optimizeVertexCacheStrip and stripify, and the indices with -1 between strips."""
    path = ctypes.util.find_library("meshoptimizer")
    library = ctypes.CDLL(path or sys.exit("This benchmark needs the Debian package libmeshoptimizer-dev."))
    library.meshopt_stripify.restype = ctypes.c_size_t
    ordered, strips = np.empty_like(mesh.triangles), np.empty(5 * mesh.triangle_count, np.int32)
    sizes = ctypes.c_size_t(mesh.triangles.size), ctypes.c_size_t(mesh.vertex_count)

    def work() -> int:
        library.meshopt_optimizeVertexCacheStrip(ordered.ctypes, mesh.triangles.ctypes, *sizes)
        return int(library.meshopt_stripify(strips.ctypes, ordered.ctypes, *sizes, ctypes.c_int(-1)))

    seconds, length = cpu_timed(work)
    return seconds, strips[:length]


def stripify(mesh: ct.Mesh, options: dict[str, Any]) -> ct.StripResult:
    """On a copy that has yet to find its neighbours, as meshoptimizer must."""
    return ct.stripify(derived(mesh, triangles=mesh.triangles), **options)


def strip_rows(named: Iterable[tuple[str, ct.Mesh]], ratios: dict[str, list[np.ndarray]]) -> Iterator[list[object]]:
    """`ratios` gets our indices and misses over meshoptimizer's."""
    for name, mesh in named:
        count = mesh.triangle_count
        peer, indices = meshoptimizer(mesh)
        theirs = np.array([len(indices), cache_misses(indices, mesh.vertex_count, CACHE_SIZE)]) / count
        strips = f"{(indices < 0).sum() + 1:,}"
        yield [name, f"{count:,}", "meshoptimizer", peer, "", strips, 0, *(f"{rate:.3f}" for rate in theirs)]
        for way, (options, target) in WAYS.items():
            seconds, result = cpu_timed(partial(stripify, mesh, options))
            ours = np.array([result.indices_per_triangle, result.cache_misses_per_triangle])
            quality = [f"{result.strip_count:,}", result.added_triangles, *(f"{rate:.3f}" for rate in ours)]
            yield ["", "", way, seconds, f"{seconds / peer:.1f} ({target})", *quality]
            ratios[way].append(ours / theirs)


def compare(named: Iterable[tuple[str, ct.Mesh]]) -> None:
    ratios: dict[str, list[np.ndarray]] = {way: [] for way in WAYS}
    speed = ["CPU seconds", "times meshoptimizer's (target)"]
    quality = ["strips", "added", "indices per triangle", "cache misses per triangle"]
    print_table(["mesh", "triangles", "method", *speed, *quality], strip_rows(named, ratios))
    header = [
        "over meshoptimizer",
        "indices, geometric mean",
        "misses, geometric mean",
        "worst indices",
        "worst misses",
    ]
    print_table(header, ([way, *np.exp(np.log(own).mean(axis=0)), *np.max(own, axis=0)] for way, own in ratios.items()))


def seamless(path: str) -> ct.Mesh:
    mesh = ct.read_mesh(path)
    return ct.Mesh(mesh.positions, mesh.triangles)


def call_rows() -> Iterator[list[object]]:
    triangles, calls = irregular_sphere(100).triangles, 200
    for way, (options, _) in WAYS.items():
        seconds, _ = cpu_timed(lambda o=options: [ct.stripify_indices(triangles, **o) for _ in range(calls)])
        yield [way, 1000 * seconds / calls]


def memory_rows() -> Iterator[list[object]]:
    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder, "source.obj")
        ct.write_strips(ct.stripify(irregular_sphere(SIZES[-1]), goal="compact", time_limit=0), source, layout="list")
        for flags, name in (
            ("--goal single", "out.obj"),
            ("--goal compact", "out.glb"),
            ("--cache 16", "out.glb"),
            ("--cache 16 --keep-scene", "out.obj"),
        ):
            command = [sys.executable, "-m", "cubictour_app", "strip", source, *flags.split(), "-o", Path(folder, name)]
            seconds, peak = timed(partial(subprocess.check_output, [sys.executable, "-c", PEAK_MEMORY, *command]), 1)
            yield [f"OBJ to {name[-3:].upper()}", flags, seconds, int(peak) // 1024]


def patch_rows() -> Iterator[list[object]]:
    for order in (1000, 5000):
        for seed in range(3):
            graph = sphere_dual(order, seed)
            ours = min(ct.find_cycle(graph, method="patch").seconds for _ in range(3))
            peer = cubhamg(graph, limit=PEER_LIMIT)
            speed_up = f"{peer[0] / ours:.3g}" if peer else f"over {PEER_LIMIT / ours:,.0f}"
            yield [f"{order:,}", seed, ours, peer[0] if peer else f"over {PEER_LIMIT:g}", speed_up]


def main() -> None:
    if paths := sys.argv[1:]:
        compare((Path(path).name, seamless(path)) for path in paths)
    compare((name, make(size)) for name, make in MESHES.items() for size in SIZES)
    print_table(["stripify_indices, 100 triangles", "ms per call (target 1)"], call_rows())
    print_table(["a million triangles, file to file", "options", "seconds", "peak MB (target 1,024)"], memory_rows())
    print_table(["sphere dual", "seed", "patch, s", "cubhamg, s", "speed-up (target 1, past 0.1 s)"], patch_rows())


if __name__ == "__main__":
    main()
