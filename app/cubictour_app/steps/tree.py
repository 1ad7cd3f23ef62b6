"""The tree of a traced search: a node for each call of the paper's algorithm, and the steps that belong to it."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field

import cubictour as ct

from ..scene import Body

GUESSES = ("with-edge", "without-edge")
BRANCHES = (*GUESSES, "splitting")
TOURS = ("hamiltonian", "tree-tour")
DEAD_ENDS = ("low-degree", "short-cycle", "claw", "no-spanning-tree", "disconnected", "odd-part", "too-dear")


@dataclass(eq=False)
class Node:
    """Its own steps are `first` to `last`, and those of its subtree end before `stop`. It is made `number`-th."""

    parent: Node | None
    number: int
    first: int
    last: int
    stop: int = 0
    size: int = 1
    leaves: int = 0
    children: list[Node] = field(default_factory=list)

    def path(self) -> Iterator[Node]:
        """From here up to the root."""
        node: Node | None = self
        while node:
            yield node
            node = node.parent


class SearchTree:
    """Where vertices are split, the root is no call: its children are, one for each way to split them."""

    def __init__(self, steps: Sequence[ct.TraceStep]) -> None:
        self.steps = steps
        self.root = Node(None, 0, 0, 0)
        self.nodes = [self.root]
        self._owners: list[Node] = []
        path = [self.root]
        for index, step in enumerate(steps[:-1]):
            if step.kind in BRANCHES:
                parent = path[step.depth - 1]
                path[step.depth :] = [Node(parent, len(self.nodes), index, index)]
                parent.children.append(path[-1])
                self.nodes.append(path[-1])
            path[-1].last = index
            self._owners.append(path[-1])
        self._owners.append(self.root if self.complete else path[-1])
        for node in reversed(self.nodes):
            node.stop = node.children[-1].stop if node.children else node.last + 1
            node.size += sum(child.size for child in node.children)
            node.leaves = sum(child.leaves for child in node.children) or 1
        self.kinds = {step.kind for step in steps}

    @property
    def complete(self) -> bool:
        return self.steps[-1].kind == "end"

    @property
    def listing(self) -> bool:
        return "start-list" in self.kinds

    @property
    def calls(self) -> int:
        return self.calls_until(len(self.steps) - 1)

    def calls_until(self, index: int) -> int:
        made = len(self.nodes) if index == len(self.steps) - 1 else self.node_at(index).number + 1
        return made - ("splitting" in self.kinds)

    def node_at(self, index: int) -> Node:
        return self._owners[index]

    def before(self, index: int) -> int:
        """The step whose state this one starts from, which is an earlier choice after backtracking."""
        node = self.node_at(index)
        if node.parent and index == node.first:
            return node.parent.last
        return 0 if self.steps[index].kind == "end" else max(index - 1, 0)

    def guesses(self, index: int) -> list[ct.TraceStep]:
        openings = (self.steps[node.first] for node in self.node_at(index).path())
        return [step for step in openings if step.kind in GUESSES]

    def following(self, index: int, kinds: Collection[str]) -> int | None:
        """The next step of one of these kinds."""
        return next((later for later in range(index + 1, len(self.steps)) if self.steps[later].kind in kinds), None)

    def over(self, index: int) -> int:
        """The first step after the branch that this one is in."""
        return min(self.node_at(index).stop, len(self.steps) - 1)

    def branch_name(self, node: Node, body: Body) -> str:
        step = self.steps[node.first]
        if step.kind in GUESSES:
            return f"{step.kind.removesuffix('-edge')} {'–'.join(body.labels[body.geometry.ends[step.edges[0]]])}"
        return f"splitting {node.parent.children.index(node) + 1}" if node.parent else "start"
