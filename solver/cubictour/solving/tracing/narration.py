"""Turning the kernel's log into steps that speak of the user's graph."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from ...arrays import Ids
from ...graph import EdgeState
from ...methods.search.events import Event
from ...result import Cycle
from ..instance import Instance
from .captions import CAPTIONS
from .steps import Change, TraceStep

PARTICULARS = (Event.FORCED, Event.REMOVED, Event.CARRIED, Event.SHOWN, Event.TOUCHED)


@dataclass
class Entry:
    """The events of one step: its kind, and the numbers logged for it under each event."""

    kind: Event
    value: int
    numbers: defaultdict[Event, list[int]] = field(default_factory=lambda: defaultdict(list))

    @property
    def vertices(self) -> list[int]:
        return [self.value] * (self.kind < Event.GIVEN) + self.numbers[Event.TOUCHED]


def entries(log: Ids, complete: bool) -> Iterator[Entry]:
    """Group a log by steps. Unless it is `complete`, its last step may be cut short, and is left out."""
    entry = None
    for code, number in log.tolist():
        if entry and code in PARTICULARS:
            entry.numbers[Event(code)].append(number)
            continue
        if entry:
            yield entry
        entry = Entry(Event(code), number)
    if entry and complete:
        yield entry


class Nesting:
    """Which edges or vertices each one stands for through contracted triangles. Rolls back like the kernel."""

    def __init__(self) -> None:
        self._inside: defaultdict[int, list[int]] = defaultdict(list)
        self.trail: list[int] = []

    def add(self, outer: int, inner: int) -> None:
        self._inside[outer].append(inner)
        self.trail.append(outer)

    def roll_back(self, height: int) -> None:
        while len(self.trail) > height:
            self._inside[self.trail.pop()].pop()

    def expand(self, items: list[int]) -> list[int]:
        found = list(items)
        for item in found:
            found.extend(self._inside.get(item, ()))
        return found


class Narrator:
    """Fed the entries of a log in order, it keeps the steps, the number of cycles and the cheapest one."""

    def __init__(self, instance: Instance, listing: bool) -> None:
        self.steps: list[TraceStep] = []
        self.cycle_count = 0
        self.best: Cycle | None = None
        self._instance, self._listing = instance, listing
        self._edges, self._vertices = Nesting(), Nesting()
        self._forks: list[tuple[Change, int, int]] = []  # the state before each branch that leads here
        self._change = Change()
        self._root = self._start()

    def tell(self, entry: Entry) -> None:
        if entry.kind == Event.GIVEN:
            return
        returning = entry.kind in (Event.WITH_EDGE, Event.WITHOUT_EDGE) and self._enter_branch(entry.value)
        vertices = self._vertices.expand(entry.vertices)
        names = [self._name_vertex(vertex) for vertex in entry.vertices[:4]]
        edges = self._apply(entry, vertices)
        cycle = self._close_cycle() if entry.kind in (Event.HAMILTONIAN, Event.TREE_TOUR) else None
        caption = CAPTIONS[entry.kind]
        text = caption.text.format(
            *names,
            edge=self._name_edge(edges[0]) if edges else "",
            cost=cycle.cost if cycle else "",
            swaps=len(entry.numbers[Event.SHOWN]) // 4 or "none",
        )
        rule = caption.table_2 if self._listing else caption.table_1
        self._add(rule, "Back to an earlier choice. " * returning + text, edges, tuple(vertices), cycle)

    def conclude(self, rule: str, text: str) -> None:
        """Add the last step. It shows the graph as at the start, unless the search was cut short."""
        if rule == "end":
            self._change, self._forks = self._root, []
        self._add(rule, text, cycle=None if self._listing else self.best)

    def _start(self) -> Change:
        """Add the steps before the search, and return the state at its root."""
        instance = self._instance
        given = tuple(np.flatnonzero(instance.states == EdgeState.FORCED).tolist())
        forbidden = tuple(np.flatnonzero(instance.states == EdgeState.FORBIDDEN).tolist())
        self._change = Change(forced=given, removed=forbidden)
        goal = "list every Hamiltonian cycle (Table 2)" if self._listing else "find a cheapest tour (Table 1)"
        self._add("start", f"The search will {goal}. It forces or removes edges until a cycle is left.", given)
        unusable = np.setdiff1d(np.flatnonzero(instance.states == EdgeState.FREE), instance.edge_ids)
        if loops := tuple(unusable.tolist()):
            self._change = Change(self._change, removed=loops)
            self._add("start" if self._listing else "1(h)", "No cycle can use a loop, so loops are removed.", loops)
        return self._change

    def _enter_branch(self, depth: int) -> bool:
        """Whether this is the second branch, in which case the state goes back to the fork."""
        if depth > len(self._forks):
            self._forks.append((self._change, len(self._edges.trail), len(self._vertices.trail)))
            return False
        del self._forks[depth:]
        self._change, edge_height, vertex_height = self._forks[-1]
        self._edges.roll_back(edge_height)
        self._vertices.roll_back(vertex_height)
        return True

    def _apply(self, entry: Entry, vertices: list[int]) -> tuple[int, ...]:
        """Record what the step changes, and return the edges that it is about."""
        ids = {event: self._instance.edge_ids[entry.numbers[event]].tolist() for event in PARTICULARS[:4]}
        forced, removed = (tuple(self._edges.expand(ids[event])) for event in (Event.FORCED, Event.REMOVED))
        outers, inners = ids[Event.CARRIED][::2], ids[Event.CARRIED][1::2]
        for outer, inner in zip(outers, inners, strict=True):
            self._edges.add(outer, inner)
        merging = entry.kind == Event.CONTRACT_TRIANGLE
        if merging:
            for corner in entry.vertices[1:]:
                self._vertices.add(entry.value, corner)
        contracted = tuple(vertices) if entry.kind == Event.CONTRACT_PATH else ()
        self._change = Change(self._change, forced, removed, contracted, frozenset(vertices if merging else ()))
        return (*ids[Event.SHOWN], *forced, *removed, *inners)

    def _close_cycle(self) -> Cycle:
        forced = {edge for change in self._change.history() for edge in change.forced}
        cycle = self._instance.cycle(np.searchsorted(self._instance.edge_ids, list(forced)).astype(np.int32))
        self.cycle_count += 1
        if self.best is None or cycle.cost < self.best.cost:
            self.best = cycle
        return cycle

    def _name_vertex(self, vertex: int) -> str:
        labels, group = self._instance.graph.labels, sorted(self._vertices.expand([vertex]))
        names = [str(labels[member]) for member in group[:3]] + ["…"] * (len(group) > 3)
        return names[0] if len(group) == 1 else "{" + ", ".join(names) + "}"

    def _name_edge(self, edge: int) -> str:
        graph = self._instance.graph
        return "–".join(str(graph.labels[vertex]) for vertex in graph.ends[edge].tolist())

    def _add(
        self,
        rule: str,
        text: str,
        edges: tuple[int, ...] = (),
        vertices: tuple[int, ...] = (),
        cycle: Cycle | None = None,
    ) -> None:
        self.steps.append(TraceStep(rule, text, len(self._forks), edges, vertices, cycle, self._change))
