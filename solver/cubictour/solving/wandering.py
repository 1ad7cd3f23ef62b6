"""A long cycle or path at once, with no proof: what there is to show while the longest is sought."""

import numpy as np

from ..arrays import Ids
from ..runtime.run import Run
from .reduction import PathEnds

_Ending = tuple[int, int, int, list[int]]
"""An answer's number of edges, its deepest vertex, how many steps it climbs from there, and any edge that ends it."""


def wander(
    vertex_count: int, ends: Ids, forced: np.ndarray, directed: bool, path: PathEnds | None, start: int, run: Run
) -> list[int] | None:
    """The edges of the longest answer that one depth-first search meets. It may lack forced edges.

    The search takes a forced edge first, and otherwise goes where the fewest ways lead on (Warnsdorff's rule).
    """
    source, target = path or (None, None)
    if source is None and target is not None:
        source, target, ends = target, None, ends[:, ::-1]
    around: list[list[tuple[bool, int, int]]] = [[] for _ in range(vertex_count)]
    for edge, ((u, v), free) in enumerate(zip(ends.tolist(), (~forced).tolist(), strict=True)):
        around[u].append((free, v, edge))
        if not directed:
            around[v].append((free, u, edge))
    here = start if source is None else source
    depth, ways = {here: 0}, list(map(len, around))
    entries: dict[int, tuple[int, int]] = {}
    best: _Ending | None = None
    while True:
        run.check()
        endings: list[_Ending] = [(depth[here], here, depth[here], [])] if path and target in (None, here) else []
        for _, other, edge in around[here]:
            ways[other] -= not directed
            if path and other == target:
                endings.append((depth[here] + 1, here, depth[here], [edge]))
            elif not path and depth.get(other, -1) >= 0 and edge != entries.get(here, (-1, -1))[1]:
                endings.append((depth[here] - depth[other] + 1, here, depth[here] - depth[other], [edge]))
        best = max([*endings, best] if best else endings, default=None)
        while not (steps := [step for step in around[here] if step[1] not in depth and step[1] != target]):
            if here not in entries:
                return None if best is None else _climb(entries, *best[1:])
            depth[here], here = -1, entries[here][0]
        _, there, edge = min(steps, key=lambda step: (step[0], ways[step[1]] or vertex_count))
        depth[there], entries[there] = depth[here] + 1, (here, edge)
        here = there


def _climb(entries: dict[int, tuple[int, int]], vertex: int, steps: int, edges: list[int]) -> list[int]:
    for _ in range(steps):
        vertex, edge = entries[vertex]
        edges.append(edge)
    return edges
