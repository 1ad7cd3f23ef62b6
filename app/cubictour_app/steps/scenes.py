"""The steps of a traced search as scenes and as captioned pages. No Qt here: the command line uses it too."""

from collections.abc import Iterator, Sequence

import numpy as np

import cubictour as ct

from ..figures import Page
from ..layout.units import Ids
from ..numerals import number
from ..scene import Mark, Overlay, Scene

LEGEND = {
    "guessed in": [Mark.GUESSED],
    "guessed out": [Mark.GUESSED, Mark.DELETED],
    "deduced": [Mark.DEDUCED],
    "deleted": [Mark.DELETED],
    "this step": [Mark.FOCUS],
    "dead end": [Mark.PROBLEM],
}
_BRANCHING_RULES = ("2", "4", "5")
_WORDS_A_SECOND = 5


def step_pages(scene: Scene, steps: Sequence[ct.TraceStep]) -> list[Page]:
    """A page for each step of a search on the graph of `scene`."""
    pages, total = [], number(len(steps)) + "+" * (steps[-1].rule == "limit")
    for place, (step, overlay) in enumerate(zip(steps, step_overlays(scene.geometry.ends, steps), strict=True), 1):
        rule = f" (rule {step.rule} of Eppstein’s paper)" if step.rule[0].isdigit() else ""
        caption = f"Step {number(place)} of {total}{rule}\n{step.text}"
        pages.append(
            Page([scene.marked(overlay)], caption, LEGEND, seconds=1 + len(step.text.split()) / _WORDS_A_SECOND)
        )
    return pages


def step_overlays(ends: Ids, steps: Sequence[ct.TraceStep]) -> Iterator[Overlay]:
    guesses: list[int] = []  # the edge of each branch that leads here
    for step in steps:
        forced, removed = step.forced, step.removed
        if step.rule in _BRANCHING_RULES and step.edges[0] in forced | removed:
            guesses[step.depth - 1 :] = step.edges[:1]
        del guesses[step.depth :]
        if step.cycle:
            yield Overlay({Mark.TOUR: step.cycle.edges, Mark.DELETED: sorted(removed - set(step.cycle.edges))})
            continue
        mark = Mark.PROBLEM if "Dead end" in step.text else Mark.FOCUS
        about = _cause(ends, step) if mark is Mark.PROBLEM else step.edges
        yield Overlay(
            {Mark.GUESSED: list(guesses), Mark.DEDUCED: sorted(forced), Mark.DELETED: sorted(removed), mark: about},
            {mark: step.vertices, Mark.EXCLUDED: sorted(step.contracted)},
            groups=[sorted(group) for group in step.merged],
        )


def _cause(ends: Ids, step: ct.TraceStep) -> list[int]:
    """The short cycle of forced edges, if there is one; otherwise the settled edges at the step's vertices."""
    cycle = np.array(sorted(step.forced), np.intp)
    while len(cycle) and (loose := (np.bincount(ends[cycle].ravel())[ends[cycle]] == 1).any(axis=1)).any():
        cycle = cycle[~loose]
    settled = np.array(sorted(step.forced | step.removed), np.intp)
    return [
        *step.edges,
        *(cycle if len(cycle) else settled[np.isin(ends[settled], step.vertices).any(axis=1)]).tolist(),
    ]
