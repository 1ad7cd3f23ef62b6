"""One step of a traced search, and the state of the graph after it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field

from ...result import Cycle
from .reduced import Edit, ReducedGraph, Reducer


@dataclass(frozen=True, eq=False)
class Change:
    """What a step changed, and the change before it on the way from the root of the search."""

    before: Change | None = None
    forced: tuple[int, ...] = ()
    removed: tuple[int, ...] = ()
    contracted: tuple[int, ...] = ()
    merged: frozenset[int] = frozenset()
    edit: Edit = field(default_factory=Edit)

    def history(self) -> Iterator[Change]:
        """This change and all before it, the newest first."""
        change: Change | None = self
        while change:
            yield change
            change = change.before


@dataclass(frozen=True)
class TraceStep:
    """A step of the paper's search. Edges are ids, and vertices are numbers: positions in the graph's `labels`.

    Attributes:
        rule: the step's name in the paper, such as "1(i)" or "erratum 2"; or "start", "bound", "connectivity",
            "split", and for the last step "end" or "limit".
        text: what happens, in plain words.
        depth: the number of branches that lead here.
        edges, vertices: what the step is about.
        cycle: the cycle that it completes; for the last step of a search for a tour, the cheapest one seen.
        kind: what it does, under one name for both tables, such as "contract-triangle" or "short-cycle".

    The properties give the whole state after the step, so steps can be shown in any order.
    """

    rule: str
    text: str
    depth: int
    edges: tuple[int, ...]
    vertices: tuple[int, ...]
    cycle: Cycle | None
    _change: Change = field(repr=False, compare=False)
    kind: str = ""
    _reducer: Reducer | None = field(default=None, repr=False, compare=False)
    _about: tuple[int, ...] = field(default=(), repr=False, compare=False)

    @property
    def reduced(self) -> ReducedGraph:
        """The graph that the search holds: `vertices` with a label and members, `edges` with ends, weight and more."""
        assert self._reducer
        return self._reducer.after(reversed([change.edit for change in self._change.history()]), self._about)

    @property
    def forced(self) -> frozenset[int]:
        return frozenset(edge for change in self._change.history() for edge in change.forced)

    @property
    def removed(self) -> frozenset[int]:
        return frozenset(edge for change in self._change.history() for edge in change.removed) - self.forced

    @property
    def contracted(self) -> frozenset[int]:
        """The vertices inside a path of forced edges."""
        return frozenset(vertex for change in self._change.history() for vertex in change.contracted)

    @property
    def merged(self) -> tuple[frozenset[int], ...]:
        """The groups of vertices that triangles made into one, other than those contracted since."""
        groups, covered = [], set(self.contracted)
        for change in self._change.history():
            if change.merged and covered.isdisjoint(change.merged):
                groups.append(change.merged)
                covered |= change.merged
        return tuple(reversed(groups))
