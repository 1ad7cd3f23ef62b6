"""Pages about cycles: one as a walk, or many on sheets. A path or a cycle that misses vertices does as well."""

import math
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import accumulate, islice

import numpy as np

import cubictour as ct

from ..layout.units import Ids
from ..numerals import brief, counted
from ..scene import Mark, Overlay, Scene
from .pages import Page

MOST_CYCLES = 240
COLUMNS, ROWS = 4, 6
MOST_FRAMES = 150
MOST_WALKED_EDGES = 60_000  # in all frames together
WALK_SECONDS, PAUSE_SECONDS = 10.0, 2.0


def with_cycle(scene: Scene, cycle: ct.Cycle | None) -> Scene:
    if cycle is None:
        return scene
    return scene.marked(Overlay({Mark.TOUR: cycle.edges}, _vertex_marks(scene, cycle, _visited(scene, cycle))))


def walk_pages(scene: Scene, cycle: ct.Cycle) -> list[Page]:
    """The cycle growing from its first vertex, one edge per page, or several if it is long."""
    edges, visited = np.array(cycle.edges, np.intp), _visited(scene, cycle)
    count = min(len(edges), MOST_FRAMES, max(MOST_WALKED_EDGES // max(len(edges), 1), 10))
    costs = list(accumulate(map(Fraction, scene.body.weights[edges].tolist()), initial=Fraction()))
    marks, pages = _vertex_marks(scene, cycle, visited), []
    for steps in np.linspace(0, len(edges), count + 1).round().astype(int).tolist():
        done = steps == len(edges)
        here = {} if done else {Mark.FOCUS: visited[steps : steps + 1]}
        overlay = Overlay({Mark.TOUR: edges[:steps], Mark.AHEAD: edges[steps:]}, {**marks, **here})
        caption = f"{brief(steps)} of {counted(len(edges), 'edge')}"
        if scene.body.weighted:
            caption += f", cost {brief(cycle.cost if done else _plain(costs[steps]))}"
        seconds = PAUSE_SECONDS if done else min(0.5, WALK_SECONDS / count)
        pages.append(Page([replace(scene, overlay=overlay)], caption, seconds=seconds))
    return pages


def cycle_sheets(scene: Scene, listing: ct.CycleIterator, noun: str = "cycle", most: int = MOST_CYCLES) -> list[Page]:
    """Small pictures of the first cycles of `listing`. The caption says whether they are all."""
    cycles = list(islice(listing, most + 1))
    summary, cells = listing.summary(), []
    for number, cycle in enumerate(cycles[:most], 1):
        title = f"{number}: cost {brief(cycle.cost)}" if scene.body.weighted else str(number)
        cells.append(replace(with_cycle(scene, cycle), title=title))
    if not cells and summary.status == ct.Status.STOPPED:
        raise ct.StoppedError(f"Stopped before a {noun} was found.")
    if not cells:
        return [Page([scene.marked(Overlay())], f"There is no Hamiltonian {noun}.")]
    total = summary.count if summary.status == ct.Status.COUNTED else None
    if total == len(cells):
        caption = f"The only Hamiltonian {noun}" if total == 1 else f"All {brief(total)} Hamiltonian {noun}s"
    else:
        caption = f"The first {brief(len(cells))} of {'the' if total is None else brief(total)} Hamiltonian {noun}s"
    caption += f": {scene.title}" * bool(scene.title)
    columns, full = min(COLUMNS, math.ceil(len(cells) ** 0.5)), COLUMNS * ROWS
    return [Page(cells[start : start + full], caption, columns=columns) for start in range(0, len(cells), full)]


def one_sheet(sheets: Sequence[Page]) -> Page:
    scenes = [scene for sheet in sheets for scene in sheet.scenes]
    return replace(sheets[0], scenes=scenes, columns=max(sheets[0].columns, math.ceil(len(scenes) ** 0.5)))


def _plain(cost: Fraction) -> int | float:
    return round(cost) if cost.denominator == 1 or abs(cost) > 2**53 else float(cost)


def _visited(scene: Scene, cycle: ct.Cycle) -> Ids:
    """The number of the first vertex, and of the one that each edge leads to."""
    ends, labels = scene.geometry.ends[list(cycle.edges)].tolist(), scene.body.labels
    here = next(
        vertex for vertex in (ends[0] if ends else range(len(labels))) if labels[vertex] == str(cycle.vertices[0])
    )
    visited = [here]
    for first, second in ends:
        visited.append(first + second - visited[-1])
    return np.array(visited)


def _vertex_marks(scene: Scene, cycle: ct.Cycle, visited: Ids) -> dict[Mark, Ids]:
    marks = {Mark.MISSED: np.delete(np.arange(scene.vertex_count), visited)}
    if len(cycle.edges) < len(cycle.vertices):
        marks |= {Mark.START: visited[:1], Mark.END: visited[-1:]}
    return marks
