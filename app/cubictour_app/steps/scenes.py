"""A traced search as scenes and as captioned pages. No Qt here: the command line uses it too."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace

import numpy as np

import cubictour as ct

from ..figures import Page
from ..layout.parts import Cancel, check
from ..layout.units import Ids
from ..numerals import brief, number
from ..scene import Body, Mark, Overlay, Scene
from .moment import Moment
from .outline import Spot, ending
from .placing import Places
from .rules import PAPER, RULES, reference
from .tree import DEAD_ENDS, GUESSES, TOURS, Node, SearchTree

LEGEND = {
    "guessed in": [Mark.GUESSED],
    "guessed out": [Mark.GUESSED, Mark.DELETED],
    "deduced": [Mark.DEDUCED],
    "deleted": [Mark.DELETED],
    "this step": [Mark.FOCUS],
    "dead end": [Mark.PROBLEM],
}
MOST_REDUCED = 1500  # edges; a larger graph is shown without its reduced graph
_TREE_CELL = (170.0, 60.0)
_WORDS_A_SECOND = 5


class Story:
    """A search on the graph of `scene`, told in pictures and words."""

    def __init__(self, scene: Scene, tree: SearchTree) -> None:
        self.scene, self.tree = scene, tree
        self._places = Places(tree, scene.geometry.positions)

    @property
    def shows_reduced(self) -> bool:
        return len(self.scene.body.states) <= MOST_REDUCED

    def moment(self, index: int) -> Moment:
        return Moment(self.scene, self.tree, self._places, index)

    def place(self, index: int) -> str:
        return f"Step {number(index + 1)} of {number(len(self.tree.steps))}{self._more}"

    def effort(self, index: int) -> str:
        """The nodes used, beside the paper's bound."""
        tree, degrees = self.tree, degrees_in_play(self.scene.body)
        used = f"Nodes used: {number(tree.calls_until(index))} of {number(tree.calls)}{self._more}."
        order, split = self.scene.vertex_count, int((degrees == 4).sum())
        if "splitting" in tree.kinds:
            formula, exponent = "(3/2)^f · 2^(n/3)", split * np.log2(1.5) + order / 3
        elif degrees.max() > 3:
            return f"{used}\nThe paper’s bound is for degree three."
        else:
            formula, exponent = ("2^(3n/8)", 3 * order / 8) if tree.listing else ("2^(n/3)", order / 3)
        value = brief(round(2.0**exponent)) if exponent < 40 else f"10^{exponent * np.log10(2):,.0f}"
        given = f"n = {number(order)}" + f", f = {number(split)}" * bool(split)
        slack = "a constant factor" + ", and more to be certain" * bool(split)
        return f"{used}\nThe paper’s bound: {formula} ≈ {value} for {given}, up to {slack}."

    def page(self, index: int) -> Page:
        moment = self.moment(index)
        step, scenes = moment.step, [self.scene.marked(moment.overlay)]
        if self.shows_reduced:
            scenes = [replace(scenes[0], title=self.scene.title or "The graph"), moment.pane.scene]
        source = reference(step, self.tree.listing)
        heading = f"{self.place(index)}. {RULES[step.kind].name}"
        if source:
            heading += f" ({source[0].lower()}{source[1:]})"
        text = moment.text
        if index == len(self.tree.steps) - 1:
            text += f"\n{self.effort(index)}"
        seconds = 1 + len(text.split()) / _WORDS_A_SECOND
        return Page(scenes, f"{heading}\n{text}\nAfter {PAPER}", LEGEND, seconds=seconds)

    def tree_page(self, spots: Mapping[Node, Spot]) -> Page:
        """The nodes in view, each named by the branch that leads to it and by how it ends."""
        tree, body, rows = self.tree, self.scene.body, {node: row for row, node in enumerate(spots)}
        below = [node for node in spots if node.parent]
        notes = [(tree.branch_name(node, body), ending(tree, node, spots[node], body.weighted)) for node in spots]
        graph = ct.Graph.from_arrays(len(rows), [(rows[node.parent or node], rows[node]) for node in below])
        drawn = Body.of(graph, np.array([(spot.column, spot.row) for spot in spots.values()]) * _TREE_CELL)

        def having(kinds: Collection[str], steps: Iterable[int]) -> list[int]:
            return [place for place, index in enumerate(steps) if tree.steps[index].kind in kinds]

        firsts, lasts = [node.first for node in below], [node.last for node in spots]
        overlay = Overlay(
            {Mark.GUESSED: having(GUESSES, firsts), Mark.DELETED: having(["without-edge"], firsts)},
            {Mark.PROBLEM: having(DEAD_ENDS, lasts), Mark.END: having(TOURS, lasts)},
        )
        labels = np.array([": ".join(filter(None, words)) for words in notes], object)
        caption = f"{tree.steps[-1].text}\n{self.effort(len(tree.steps) - 1)}\nAfter {PAPER}"
        return Page([Scene(replace(drawn, labels=labels), overlay, "The search tree")], caption)

    def pages(self, cancel: Cancel = None, most: int | None = None) -> list[Page]:
        pages = []
        for index in range(len(self.tree.steps))[:most]:
            check(cancel)
            pages.append(self.page(index))
        return pages

    @property
    def _more(self) -> str:
        return "" if self.tree.complete else "+"


def degrees_in_play(body: Body) -> Ids:
    """Without loops and forbidden edges."""
    ends = body.geometry.ends[body.states != ct.EdgeState.FORBIDDEN]
    return np.bincount(ends[ends[:, 0] != ends[:, 1]].ravel(), minlength=1)


def step_pages(scene: Scene, steps: Sequence[ct.TraceStep]) -> list[Page]:
    """A page for each step of a search on the graph of `scene`."""
    return Story(scene, SearchTree(steps)).pages()
