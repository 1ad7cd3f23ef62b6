"""Collects the vertices and edges that a reader meets, and applies the rules that all formats share."""

import math
from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from itertools import islice

import numpy as np
from numpy.typing import ArrayLike

from ...errors import InputError
from ...graph import EdgeState, Graph
from ...matrices import Array
from ...wording import counted
from .. import limits
from .records import Batch
from .values import COMMENTS, Place, Weight, at, fault, numbered_lines, parse_whole, shown


def skipped_title(line: int, text: str) -> str:
    return f"Line {line}, {shown(text)}, was taken for a heading and skipped."


def skipped_titles(text: str, comments: tuple[str, ...] = COMMENTS) -> list[str]:
    """A notice if the text above a file's first mark is more than comments."""
    return [skipped_title(*line) for line in islice(numbered_lines(text, comments=comments), 1)]


class GraphBuilder:
    """Vertices are named by a key, or all made at once by `number`. Edges keep the order of the calls."""

    def __init__(self, batch: Batch, notices: Iterable[str] = ()) -> None:
        self.options, self.findings = batch.options, batch.findings
        self.name = self.weight_name = ""
        self.notices = list(notices)
        self.numbers: dict[Hashable, int] = {}
        self.labels: dict[int, str] = {}
        self.positions: dict[int, tuple[float, float]] = {}
        self.ends: list[int] = []
        self._numbered = range(1, 1)
        self._weights: list[Weight] = []
        self.states: list[int] = []
        self._arcs: list[int] = []
        self._two_way: set[int] = set()
        self._extremes: set[int] = set()
        self._undeclared: list[str] = []

    @property
    def edge_count(self) -> int:
        return len(self._weights)

    @property
    def counts_from_zero(self) -> bool:
        return 0 in self._extremes

    def doubt(self, notice: str) -> None:
        """Give notice of something that could change the answer."""
        self.notices.append(notice)
        self.findings.doubts[notice] = None

    def vertex(self, key: Hashable) -> int:
        """The number of a vertex, which is made if it is new."""
        number = self.numbers.setdefault(key, len(self.numbers))
        if number >= limits.MAX_VERTICES:
            limits.check_limit(number + 1, limits.MAX_VERTICES, "vertices")
        return number

    def declare(self, key: str | None, line: Place) -> int:
        """Make a vertex, in a format that lists each once."""
        if key is None:
            raise fault(line, "a node has no id")
        if key in self.numbers:
            raise fault(line, f"a second node has the id {shown(key)}")
        return self.vertex(key)

    def declared(self, key: str | None, line: Place) -> int:
        """The end of an edge. One that no node declares is made, as in Gephi and NetworkX."""
        if not key and key not in self.numbers:
            raise fault(line, "an edge lacks its source or its target")
        if key not in self.numbers:
            self._undeclared.append(f"{at(line)}: an edge ends at {shown(str(key))}")
        return self.vertex(key)

    def number(self, count: int, first: int = 1) -> None:
        """Make `count` vertices that are called by their numbers."""
        limits.check_limit(count, limits.MAX_VERTICES, "vertices")
        self._numbered = range(first, first + count)

    def numbered(self, text: str, line: Place) -> int:
        """The vertex of a format that counts from 1. Some files count from 0 anyway, so `build` settles a 0."""
        label, count = parse_whole(text, line, "a vertex"), len(self._numbered)
        if not 0 < label < count:
            self._extremes.add(label)
            if label > count or self._extremes >= {0, count}:
                cause = f"there is no vertex {label}" if label > count else f"both 0 and {count} are used"
                raise fault(line, f"{cause}; the header gives the vertices 1 to {count}")
        return label - 1

    def edge(
        self, u: int, v: int, weight: Weight = 1, state: int = 0, *, directed: bool = False, two_way: bool = False
    ) -> None:
        """`directed` and `two_way` are what the file says of this edge, if it says anything."""
        index = len(self._weights)
        if index >= limits.MAX_EDGES:
            limits.check_limit(index + 1, limits.MAX_EDGES, "edges")
        if directed:
            self._arcs.append(index)
        elif two_way and self.options.directed:
            self._two_way.add(index)
        self.ends += (u, v)
        self._weights.append(weight)
        self.states.append(state)

    def merge_two_way_edges(self) -> None:
        """For an undirected format in which some programs list every edge from both of its ends."""
        if self.options.directed or self._arcs:
            return
        if len(set(self.ends)) > 2 and self.merge_reversed(range(self.edge_count)):
            self.doubt("Every edge is listed in both directions; each pair became one edge. --directed keeps them.")
        else:
            self.doubt_directions()

    def doubt_directions(self) -> None:
        """A list without directions that has both `a b` and `b a` is more often one of arcs than of parallel edges."""
        u, v = np.array(self.ends, np.int64).reshape(-1, 2).T
        if not (self.options.directed or self._arcs) and np.isin((u << 32 | v)[u < v], (v << 32 | u)[u > v]).any():
            self.doubt("Some pairs are listed both ways round, and became parallel edges; for arcs, use --directed.")

    def merge_reversed(self, arcs: Sequence[int]) -> bool:
        """If each of these edges has its reverse at the same weight and state, keep the first of each pair."""
        waiting: Counter[tuple[int, int, Weight, int]] = Counter()
        seconds = set()
        for arc in arcs:
            u, v, weight, state = self.ends[2 * arc], self.ends[2 * arc + 1], self._weights[arc], self.states[arc]
            if waiting.get((v, u, weight, state)):
                waiting[v, u, weight, state] -= 1
                seconds.add(arc)
            elif u != v:
                waiting[u, v, weight, state] += 1
        if not seconds or waiting.total():
            return False
        kept = [edge for edge in range(self.edge_count) if edge not in seconds]
        self.ends = [end for edge in kept for end in self.ends[2 * edge : 2 * edge + 2]]
        self._weights, self.states = [self._weights[edge] for edge in kept], [self.states[edge] for edge in kept]
        return True

    def build(self) -> Graph:
        mentioned = len(self.ends) + len(self.labels) + len(self.positions)
        limits.check_promise(len(self._numbered), mentioned + limits.MAX_IMPLIED, "vertices")
        self.findings.has_directions |= bool(self._arcs)
        if self.options.directed:
            self._add_reverse_arcs()
        elif self._arcs:
            self._drop_directions()
        if self._undeclared:
            added = counted(len(self._undeclared), "such vertex", "such vertices")
            self.doubt(f"{self._undeclared[0]}, but no node has that id. Added {added}.")
        if self.counts_from_zero:
            self._count_from_zero()
        ends = np.array(self.ends, np.int32).reshape(-1, 2)
        return self.build_from(ends, self._weights, self.states, directed=self.options.directed)

    def build_from(self, ends: Array, weights: ArrayLike, states: ArrayLike | None = None, *, directed: bool) -> Graph:
        """`build` for a reader that has made its edges in bulk."""
        limits.check_limit(len(ends), limits.MAX_EDGES, "edges")
        labels = self._final_labels()
        return Graph.from_arrays(
            labels,
            ends,
            weights,
            states,
            self._final_positions(len(labels)),
            name=self.name,
            notices=self.notices,
            directed=directed,
            weight_name=self.weight_name,
        )

    def _drop_directions(self) -> None:
        if self.merge_reversed(self._arcs):
            outcome = " and every arc has its reverse; each pair became one edge"
        else:
            outcome = f"; each arc became an edge ({counted(len(self._arcs), 'arc')})"
        self.doubt(f"The file is directed{outcome}. Use --directed to obey the arcs.")

    def _add_reverse_arcs(self) -> None:
        """Beside arcs, an edge is a two-way street. The reverses come last, so that ids stay positions in the file."""
        streets = sorted(set(range(self.edge_count)).difference(self._arcs) if self._arcs else self._two_way)
        for edge in streets:
            u, v = self.ends[2 * edge : 2 * edge + 2]
            if u != v and self.states[edge] == EdgeState.FORCED:
                raise InputError(f"Edge {edge} is forced but has no direction, which arcs cannot express.")
            if u != v:
                self.edge(v, u, self._weights[edge], self.states[edge])
        if streets:
            self.notices.append(f"Each edge without a direction became two arcs ({counted(len(streets), 'edge')}).")

    def _count_from_zero(self) -> None:
        self.notices.append("The format numbers the vertices from 1, but this file numbers them from 0.")
        self._numbered = range(len(self._numbered))
        self.ends = [end + 1 for end in self.ends]
        self.labels = {vertex + 1: label for vertex, label in self.labels.items()}
        self.positions = {vertex + 1: point for vertex, point in self.positions.items()}

    def _final_labels(self) -> Sequence[Hashable]:
        """A vertex is called by its label, or else its key; those that share a name get their key as well."""
        keys = self._numbered or tuple(self.numbers)
        if not self.labels:
            return keys
        names = [self.labels.get(vertex) or str(key) for vertex, key in enumerate(keys)]
        uses = Counter(names)
        shared = [vertex for vertex, name in enumerate(names) if uses[name] > 1]
        for vertex in shared:
            while names[vertex] in uses:
                names[vertex] += f" ({keys[vertex]})"
            uses[names[vertex]] = 1
        if shared:
            self.notices.append(f"{len(shared):,} vertices share their labels, so each has its id added in brackets.")
        return names

    def _final_positions(self, count: int) -> list[tuple[float, float]] | None:
        """Programs with no drawing to save put every vertex on one spot."""
        known = {vertex: point for vertex, point in self.positions.items() if not any(map(math.isnan, point))}
        if not known or (len(known) > 1 and len(set(known.values())) == 1):
            return None
        return [known.get(vertex, (math.nan, math.nan)) for vertex in range(count)]
