"""Where the nodes of a search tree go, from left to right, when some of its subtrees are folded."""

from collections.abc import Mapping
from typing import NamedTuple

from ..numerals import brief, counted
from .tree import DEAD_ENDS, TOURS, Node, SearchTree

MOST_ROWS = 9  # a tree with more leaves opens only along the way to the current step
MOST_ROWS_AT_THE_END = 40
ENDINGS = {"low-degree": "too few edges", "short-cycle": "short cycle", "claw": "three forced", "too-dear": "too dear"}


class Spot(NamedTuple):
    column: int
    row: float
    folded: bool


def arrange(tree: SearchTree, index: int, opened: Mapping[Node, bool]) -> dict[Node, Spot]:
    """The nodes in view at a step. `opened` has those that the user opened or folded; the step's own is always seen."""
    path = list(tree.node_at(index).path())
    small = tree.root.leaves <= (MOST_ROWS_AT_THE_END if tree.steps[index].kind == "end" else MOST_ROWS)
    above, rows = set(path[1:]), 0
    spots: dict[Node, Spot] = {}
    pending = [(tree.root, 0, False)]
    while pending:
        node, column, returning = pending.pop()
        if returning:
            spots[node] = Spot(column, (spots[node.children[0]].row + spots[node.children[-1]].row) / 2, False)
        elif node.children and (node in above or opened.get(node, small or node is path[0])):
            pending += [(node, column, True), *((child, column + 1, False) for child in reversed(node.children))]
        else:
            spots[node] = Spot(column, rows, bool(node.children))
            rows += 1
    return spots


def ending(tree: SearchTree, node: Node, spot: Spot, weighted: bool) -> str:
    """A few words on how a leaf ends, or on what is folded away."""
    if spot.folded:
        tours = sum(step.kind in TOURS for step in tree.steps[node.first : node.stop])
        unfinished = not tree.complete and node.stop == len(tree.steps) - 1
        return (
            f"{counted(node.size - 1, 'node')}, {counted(tours, 'tour') if tours else 'no tour'}"
            + " so far" * unfinished
        )
    if node.children:
        return ""
    step = tree.steps[node.last]
    if step.kind in TOURS and step.cycle:
        return (
            "tour"
            + f", cost {brief(step.cycle.cost)}" * (weighted and not tree.listing)
            + " (4-cycles)" * (step.kind == "tree-tour")
        )
    return ENDINGS.get(step.kind, "cut apart") if step.kind in DEAD_ENDS else "…"
