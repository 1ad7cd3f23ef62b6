"""Turning the kernel's log into steps that speak of the user's graph."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np

from ...arrays import Ids
from ...graph import EdgeState
from ...methods.search.events import Event
from ...result import Cycle
from ..instance import Instance
from .captions import CAPTIONS
from .reduced import Edit, Reducer, vertex_label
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
        self._around: dict[int, int] = {}
        self.trail: list[int] = []

    def add(self, outer: int, inner: int) -> None:
        self._inside[outer].append(inner)
        self._around[inner] = outer
        self.trail.append(outer)

    def roll_back(self, height: int) -> None:
        while len(self.trail) > height:
            del self._around[self._inside[self.trail.pop()].pop()]

    def expand(self, items: list[int]) -> list[int]:
        found = list(items)
        for item in found:
            found.extend(self._inside.get(item, ()))
        return found

    def outermost(self, item: int) -> int:
        while item in self._around:
            item = self._around[item]
        return item


class Narrator:
    """Fed the entries of a log in order, it keeps the steps, the number of cycles and the cheapest one.

    The kernel's graph has a twin and a link for each of the `split` vertices, which get the numbers of ReducedGraph.
    """

    _change: Change
    _ends: Ids  # of the graph's edges, as they are once vertices are split

    def __init__(self, instance: Instance, listing: bool, split: Sequence[int] = ()) -> None:
        self.steps: list[TraceStep] = []
        self.cycle_count = 0
        self.best: Cycle | None = None
        self._instance, self._graph, self._listing, self._split = instance, instance.graph, listing, set(split)
        graph, added = instance.graph, np.array(split, np.int64)
        self._vertex_ids = np.concatenate([np.arange(graph.vertex_count), graph.vertex_count + added])
        self._edge_ids = np.concatenate([instance.edge_ids, graph.edge_count + added])
        self._reducer = Reducer(graph, instance.states)
        self._given = np.flatnonzero(instance.states == EdgeState.FORCED)
        self._restart(Change(), 0)
        self._root = self._start()

    def begin_splitting(self, number: int, total: int) -> None:
        """Go back to the root, to search the graph with its vertices split in another way."""
        self._restart(self._root, 1)
        many = f"{total:,}" if total < 10**12 else "very many"
        text = (
            "The rules need degree three, so each vertex of degree four is split in two. That may lose the cheapest "
            f"tour, but one of {many} chosen ways is sure to keep it. This is way {number:,}."
        )
        self._add("splitting", "split", text, about=sorted(self._split))

    def tell_split(self, vertex: int, moved: Ids) -> None:
        """The kernel's edges `moved` go from `vertex` to its twin."""
        edges, twin = self._edge_ids[moved], self._graph.vertex_count + vertex
        first, second = (self._name_edge(edge) for edge in edges.tolist())
        self._ends[edges] = np.where(self._ends[edges] == vertex, twin, self._ends[edges])
        self._change = Change(self._change, edit=Edit(split=(vertex, tuple(edges.tolist()))))
        old, new = self._name_vertex(vertex), self._name_vertex(twin)
        text = (
            f"Vertex {old} has four edges. Give {first} and {second} to a twin, {new}, and join the two by a forced "
            "edge of weight 0. A tour survives if it uses one edge at each."
        )
        self._add("split", "split", text, edges.tolist(), [vertex, twin])

    def tell(self, entry: Entry) -> None:
        if entry.kind == Event.GIVEN or (entry.kind in (Event.CONTRACT_PATH, Event.HAMILTONIAN) and self._has_claw()):
            return
        returning = entry.kind in (Event.WITH_EDGE, Event.WITHOUT_EDGE) and self._enter_branch(entry.value)
        about = self._vertex_ids[entry.vertices].tolist()
        names = [self._name_vertex(vertex) for vertex in about[:4]]
        edges = self._apply(entry, about)
        cycle = self._close_cycle() if entry.kind in (Event.HAMILTONIAN, Event.TREE_TOUR) else None
        caption = CAPTIONS[entry.kind]
        text = caption.text.format(
            *names,
            edge=self._name_edge(edges[0]) if edges else "",
            merged=self._name_vertex(about[0]) if about else "",
            cost=cycle.cost if cycle else "",
            swaps=len(entry.numbers[Event.SHOWN]) // 4 or "none",
        )
        kind, rule = entry.kind.name.lower().replace("_", "-"), caption.table_2 if self._listing else caption.table_1
        self._add(kind, rule, "Back to an earlier choice. " * returning + text, edges, about, cycle)

    def conclude(self, text: str) -> None:
        """Add the last step, which shows the graph as at the start."""
        self._restart(self._root, 0)
        self._add("end", "end", text, cycle=None if self._listing else self.best)

    def cut_short(self, limit: int) -> None:
        """Make the step of this number the last. It shows the graph as the one before left it."""
        last = self.steps[max(limit - 2, 0)]
        del self.steps[limit - 1 :]
        self._restart(last._change, last.depth)
        text = "The search goes on, but only this many steps are shown."
        self._add("limit", "limit", text, cycle=None if self._listing else self.best)

    def _restart(self, change: Change, depth: int) -> None:
        self._change, self._first_depth, self._ends = change, depth, self._graph.ends.copy()
        self._edges, self._vertices = Nesting(), Nesting()
        self._forks: list[tuple[Change, int, int]] = []  # the state before each branch that leads here
        self._claw: bool | None = None

    def _has_claw(self) -> bool:
        """Whether three edges at a vertex are forced from the start.

        The kernel takes them one by one, and may contract that vertex before it meets the third. That is not told.
        """
        if self._claw is None:
            degrees = np.bincount(self._ends[self._given].ravel(), minlength=2 * self._graph.vertex_count)
            twins = self._vertex_ids[self._graph.vertex_count :]
            degrees[[*twins, *self._split]] += 1
            self._claw = bool(degrees.max() > 2)
        return self._claw

    def _start(self) -> Change:
        """Add the steps before the search, and return the state at its root."""
        instance, given = self._instance, self._given.tolist()
        forbidden = tuple(np.flatnonzero(instance.states == EdgeState.FORBIDDEN).tolist())
        self._change = Change(forced=tuple(given), removed=forbidden)
        goal = "list every Hamiltonian cycle (Table 2)" if self._listing else "find a cheapest tour (Table 1)"
        text = (
            f"The search will {goal}. Rules force edges into the cycle, delete others and shrink the graph. "
            "When no rule applies, it tries an edge both ways."
        )
        self._add("start-list" if self._listing else "start-tour", "start", text, given)
        unusable = np.setdiff1d(np.flatnonzero(instance.states == EdgeState.FREE), instance.edge_ids)
        if loops := tuple(unusable.tolist()):
            self._change = Change(self._change, removed=loops, edit=Edit(removed=loops))
            rule = "start" if self._listing else "1(h)"
            self._add("loops", rule, "No cycle can use a loop, so loops are deleted.", loops)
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

    def _apply(self, entry: Entry, about: list[int]) -> tuple[int, ...]:
        """Record what the step changes, and return the edges that it is about."""
        ids = {event: self._edge_ids[entry.numbers[event]].tolist() for event in PARTICULARS[:4]}
        forced, removed = (tuple(self._edges.expand(ids[event])) for event in (Event.FORCED, Event.REMOVED))
        carried = dict(zip(ids[Event.CARRIED][::2], ids[Event.CARRIED][1::2], strict=True))
        for outer, inner in carried.items():
            self._edges.add(outer, inner)
        path = about[0] if entry.kind == Event.CONTRACT_PATH else None
        triangle = tuple(about) if entry.kind == Event.CONTRACT_TRIANGLE else ()
        for corner in triangle[1:]:
            self._vertices.add(triangle[0], corner)
        whole = [] if path is None and not triangle else self._members(about)
        whole = [vertex for vertex in whole if vertex not in self._split]
        edit = Edit(None, tuple(ids[Event.FORCED]), tuple(ids[Event.REMOVED]), path, triangle, carried)
        contracted, merged = ((), frozenset(whole)) if triangle else (tuple(whole), frozenset())
        self._change = Change(self._change, forced, removed, contracted, merged, edit)
        return (*ids[Event.SHOWN], *forced, *removed, *carried.values())

    def _close_cycle(self) -> Cycle:
        forced = {edge for change in self._change.history() for edge in change.forced}
        cycle = self._instance.cycle(np.searchsorted(self._instance.edge_ids, list(forced)).astype(np.int32))
        self.cycle_count += 1
        if self.best is None or cycle.cost < self.best.cost:
            self.best = cycle
        return cycle

    def _members(self, vertices: Sequence[int]) -> list[int]:
        """The graph's own vertices that these stand for."""
        members = self._vertices.expand(list(vertices))
        return list(dict.fromkeys(member % self._graph.vertex_count for member in members))

    def _name_vertex(self, vertex: int) -> str:
        return vertex_label(self._graph, self._vertices.expand([self._vertices.outermost(vertex)]))

    def _name_edge(self, edge: int) -> str:
        """By its ends in the reduced graph, and by its own too if contraction has changed them."""
        ends = self._ends[edge].tolist()
        name, own = "–".join(map(self._name_vertex, ends)), "–".join(vertex_label(self._graph, [end]) for end in ends)
        return own if name == own else f"{name} (originally {own})"

    def _add(
        self,
        kind: str,
        rule: str,
        text: str,
        edges: Sequence[int] = (),
        about: Sequence[int] = (),
        cycle: Cycle | None = None,
    ) -> None:
        depth, vertices = self._first_depth + len(self._forks), tuple(self._members(about))
        self.steps.append(
            TraceStep(rule, text, depth, tuple(edges), vertices, cycle, self._change, kind, self._reducer, tuple(about))
        )
