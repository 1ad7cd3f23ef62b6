"""Both strip goals beside meshoptimizer, in time and in quality; peak memory; and the patch method beside cubhamg."""

import ctypes
import ctypes.util
import math
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import numpy as np

import cubictour as ct
from cubictour.gallery import meshes
from cubictour.mesh.model import derived
from cubictour.strips.indexing import cache_misses
from cubictour.strips.options import CACHE_SIZE
from tests.random_meshes import irregular_sphere

from .common import cubhamg, print_table, sphere_dual, timed

SIZES = (100_000, 1_000_000)
TIME_TARGETS = {"single": 30, "compact": 10}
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

    seconds, length = timed(work)
    return seconds, strips[:length]


def stripify(mesh: ct.Mesh, goal: str) -> ct.StripResult:
    """On a copy that has yet to find its neighbours, as meshoptimizer must."""
    return ct.stripify(derived(mesh, triangles=mesh.triangles), goal=goal)


def strip_rows(ratios: list[float]) -> Iterator[list[object]]:
    for name, make in MESHES.items():
        before: dict[str, float] = {}
        for mesh in map(make, SIZES):
            count = mesh.triangle_count
            peer, indices = meshoptimizer(mesh)
            misses = cache_misses(indices, mesh.vertex_count, CACHE_SIZE) / count
            quality = [f"{(indices < 0).sum() + 1:,}", 0, f"{len(indices) / count:.3f}", misses]
            yield [name, f"{count:,}", "meshoptimizer", peer, "", "", *quality]
            for goal, target in TIME_TARGETS.items():
                seconds, result = timed(partial(stripify, mesh, goal))
                speed = [seconds, f"{seconds / peer:.1f} ({target})", seconds / before[goal] if goal in before else ""]
                quality = [f"{result.strip_count:,}", result.added_triangles, f"{result.indices_per_triangle:.3f}"]
                yield ["", "", goal, *speed, *quality, result.cache_misses_per_triangle]
                before[goal] = seconds
                if goal == "compact":
                    ratios.append(len(result.indices) / len(indices))


def memory_rows() -> Iterator[list[object]]:
    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder, "source.obj")
        ct.write_strips(ct.stripify(irregular_sphere(SIZES[-1]), goal="compact", time_limit=0), source)
        for goal, name in (("single", "out.obj"), ("compact", "out.glb")):
            command = [sys.executable, "-m", "cubictour_app", "strip", source, "--goal", goal, "-o", Path(folder, name)]
            seconds, peak = timed(partial(subprocess.check_output, [sys.executable, "-c", PEAK_MEMORY, *command]), 1)
            yield [f"OBJ to {name[-3:].upper()}", goal, seconds, int(peak) // 1024]


def patch_rows() -> Iterator[list[object]]:
    for order in (1000, 5000):
        for seed in range(3):
            graph = sphere_dual(order, seed)
            ours = min(ct.find_cycle(graph, method="patch").seconds for _ in range(3))
            peer = cubhamg(graph, limit=PEER_LIMIT)
            speed_up = f"{peer[0] / ours:.3g}" if peer else f"over {PEER_LIMIT / ours:,.0f}"
            yield [f"{order:,}", seed, ours, peer[0] if peer else f"over {PEER_LIMIT:g}", speed_up]


def main() -> None:
    ratios: list[float] = []
    speed = ["seconds", "times meshoptimizer's (target)", "times the smaller mesh's (target 15)"]
    quality = ["strips", "added", "indices a triangle", "cache misses a triangle"]
    print_table(["mesh", "triangles", "method", *speed, *quality], strip_rows(ratios))
    mean = math.prod(ratios) ** (1 / len(ratios))
    print(f"Indices, compact over meshoptimizer: geometric mean {mean:.3f} (target 0.95), worst {max(ratios):.4f}\n")
    print_table(["a million triangles, file to file", "goal", "seconds", "peak MB (target 1,024)"], memory_rows())
    print_table(["sphere dual", "seed", "patch, s", "cubhamg, s", "speed-up (target 1, past 0.1 s)"], patch_rows())


if __name__ == "__main__":
    main()
