"""What there is to show at one step: marks on the graph, the reduced graph beside it, and their links."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..layout.units import Points, on_circle
from ..numerals import brief, counted
from ..scene import Body, Mark, Overlay, Scene
from ..scene.geometry import Geometry
from .placing import Places
from .rings import RING_STEPS, Rings, components, ring_name
from .tree import DEAD_ENDS, SearchTree

CONTRACTIONS = ("contract-path", "contract-triangle")
RING_COLOURS = (0xFFF6C85F, 0xFF9FDCB8, 0xFFF4B0CF, 0xFFB5CDF5, 0xFFD9C2A3)
REST = 0.4  # of each leg of a motion
MOST_NAMED = 6  # rings or swaps, in a sentence


@dataclass(frozen=True)
class Pane:
    """A scene, and for each of its vertices and edges those of the user's graph that it stands for."""

    scene: Scene
    vertices: Sequence[Collection[int]]
    edges: Sequence[Collection[int]]


@dataclass(frozen=True)
class Motion:
    """A scene whose vertices rest, glide to the first of `stops`, rest, glide to the next, and so on."""

    scene: Scene
    stops: Sequence[Points]

    def at(self, time: float) -> Scene:
        """From 0 to the number of stops."""
        leg = min(int(time), len(self.stops) - 1)
        start, stop = [self.scene.geometry.positions, *self.stops][leg : leg + 2]
        share = max(time - leg - REST, 0) / (1 - REST)
        return self.scene.moved(start + share**2 * (3 - 2 * share) * (stop - start))


class Moment:
    """Step `index` of a search on the graph of `scene`."""

    def __init__(self, scene: Scene, tree: SearchTree, places: Places, index: int) -> None:
        self._scene, self._tree, self._places, self.index = scene, tree, places, index
        step = tree.steps[index]
        self.step = replace(step, cycle=None) if step.kind == "limit" else step  # its best tour is of another branch
        self._reduced = self.step.reduced
        self._guesses = tree.guesses(index)
        self._mark = Mark.PROBLEM if self.step.kind in DEAD_ENDS else Mark.FOCUS

    @cached_property
    def overlay(self) -> Overlay:
        """For the user's graph."""
        step, reduced = self.step, self._reduced
        if step.cycle:
            return Overlay({Mark.TOUR: step.cycle.edges, Mark.DELETED: sorted(step.removed - set(step.cycle.edges))})
        vertices, edges = list(step.vertices), list(step.edges)
        if self._mark is Mark.PROBLEM:
            vertices, edges = self._own_vertices(self._cause[0]), self._own_edges(self._cause[1])
        if step.kind == "contract-triangle":  # its corners stay apart, so that it is seen as a triangle here too
            vertices = self._earlier._own_vertices(set(reduced.about) - set(self._earlier._merged))
            edges = [edge for key in self._lost_edges() for edge in self._earlier._reduced.edges[key].members[:1]]
        if step.kind == "low-degree":
            crossing = np.isin(self._scene.geometry.ends, vertices).sum(axis=1) == 1
            edges += [edge for edge in np.flatnonzero(crossing).tolist() if edge in step.removed]
        marks = {
            Mark.GUESSED: [guess.edges[0] for guess in self._guesses],
            Mark.DEDUCED: sorted(step.forced),
            Mark.DELETED: sorted(step.removed),
            Mark.AHEAD: self._own_edges(self._rings.cheaper) if self._rings else [],
            self._mark: edges,
        }
        gone = np.delete(np.arange(self._scene.vertex_count), self._own_vertices(reduced.vertices))
        grouped = self._earlier if step.kind == "contract-triangle" else self
        groups = [grouped._own_vertices([key]) for key in grouped._merged]
        return Overlay(marks, {self._mark: vertices, Mark.EXCLUDED: gone}, groups)

    @cached_property
    def pane(self) -> Pane:
        """The reduced graph, with a faint trace of what the step took from it; or the graph of rings."""
        if self._rings and self.step.kind != "cheaper-pairs":
            return self._ring_pane(self._rings)
        return self._with_traces(self._plain_pane(self._reduced.about, self._focus_edges()))

    def motion(self) -> Motion | None:
        """How the reduced graph gets here from the step before, if its vertices move."""
        about, goal = list(self._reduced.about), self._places.after(self.index).copy()
        if self.step.kind == "split":
            keys = list(self._reduced.vertices)
            return Motion(self.pane.scene.moved(self._places.after(self.index - 1)[keys]), [goal[keys]])
        if self.step.kind not in CONTRACTIONS:
            return None
        earlier, parts, stops = self._earlier, self._lost_edges(), [goal]
        if self.step.kind == "contract-triangle":
            if not np.array_equal(self._last_seen, self._places.after(earlier.index)[about]):
                stops.insert(0, goal.copy())
                stops[0][about] = self._last_seen
            goal[about] = goal[about[0]]
            parts = [key for key in parts if set(earlier._reduced.edges[key].ends) <= set(about)]
        else:
            goal[about] = goal[list(self._reduced.edges[self._focus_edges()[0]].ends)].mean(axis=0)
        scene = replace(earlier._plain_pane(about, parts).scene, weights=self._shows_weights)
        return Motion(scene, [stop[list(earlier._reduced.vertices)] for stop in stops])

    @property
    def text(self) -> str:
        return f"{self.step.text} {self._remark()}".strip()

    def _remark(self) -> str:
        """What the pictures add to the step's own text: sums of weights, rings, or why a proof is one."""
        kind, tree, rings = self.step.kind, self._tree, self._rings
        if kind in CONTRACTIONS and self._shows_weights:
            before, sums = self._earlier._reduced.edges.values(), []
            for edge in map(self._reduced.edges.__getitem__, self._focus_edges()):
                terms = [brief(old.weight) for old in before if old.members and old.members[0] in edge.members]
                sums += [f"{' + '.join(terms)} = {brief(edge.weight)}".replace(" ", "\N{NO-BREAK SPACE}")] * (
                    len(terms) > 1
                )
            return f"New weight{'s' * (len(sums) > 1)}: {', '.join(sums)}." if sums else ""
        if rings and kind == "cheaper-pairs":
            labels = [self._reduced.vertices[min(ring)].label for ring in rings.rings]
            names = _some([f"{ring_name(number)} through {label}" for number, label in enumerate(labels)])
            return f"They are drawn pale, and with the forced edges make {counted(len(labels), 'ring')}: {names}."
        if rings and rings.swaps:
            costs = [f"{'–'.join(map(ring_name, swap.rings))} costs {brief(swap.cost)}" for swap in rings.swaps]
            return f"Of the swaps, {_some(costs)}."
        if kind in DEAD_ENDS and "splitting" in tree.kinds:
            return "That holds for this way of splitting only."
        if kind == "end" and len(tree.nodes) > 1 and not any(step.cycle for step in tree.steps):
            return (
                f"The tree is the proof: every choice was tried, and all {brief(tree.root.leaves)} branches reach "
                "a dead end. Each shows its cause at its last step."
            )
        return "The tree so far proves nothing about the rest." if kind == "limit" else ""

    @property
    def _shows_weights(self) -> bool:
        """Without weights of its own, a graph shows them only while a contracted triangle adds to some."""
        matter = self._scene.body.weighted or bool(self._merged)
        return self._scene.weights and matter and not self._tree.listing

    @cached_property
    def _merged(self) -> list[int]:
        return [key for key, vertex in self._reduced.vertices.items() if len(vertex.members) > 1]

    @cached_property
    def _earlier(self) -> Moment:
        return Moment(self._scene, self._tree, self._places, self._tree.before(self.index))

    @cached_property
    def _last_seen(self) -> Points:
        """Where the vertices that the step contracts are left as a trace."""
        about = list(self._reduced.about) if self.step.kind in CONTRACTIONS else []
        if self.step.kind == "contract-triangle":
            leaving = [edge.ends for edge in self._earlier._reduced.edges.values() if not set(edge.ends) <= set(about)]
            neighbours = [next(sum(ends) - corner for ends in leaving if corner in ends) for corner in about]
            return self._places.opened(self.index, about, neighbours, list(self._reduced.vertices))
        return self._places.after(self._earlier.index)[about]

    @cached_property
    def _rings(self) -> Rings | None:
        if self.step.kind not in RING_STEPS:
            return None
        return Rings(self._tree.steps[self.index - (self.step.kind != "cheaper-pairs")])

    @cached_property
    def _cause(self) -> tuple[Collection[int], list[int]]:
        """The vertices and edges of the reduced graph that make a dead end."""
        kind, about, edges = self.step.kind, self._reduced.about, self._reduced.edges
        forced = {key: edge.ends for key, edge in edges.items() if edge.forced}
        if kind == "short-cycle":
            return (), _on_cycles(forced)
        if kind == "too-dear":
            return (), list(forced)
        if kind == "no-spanning-tree":
            about = tuple(components(edge.ends for edge in edges.values())[0])
        among, part = forced if kind in ("claw", "odd-part") else edges, set(about)
        return part, [key for key in among if part.intersection(edges[key].ends)]

    def _focus_edges(self) -> list[int]:
        edges = self._reduced.edges
        if self._mark is Mark.PROBLEM:
            return self._cause[1]
        if self.step.kind in CONTRACTIONS:
            return [key for key, edge in edges.items() if edge != self._earlier._reduced.edges[key]]
        return [] if self.step.cycle else [key for key in self.step.edges if key in edges]

    def _lost_edges(self) -> list[int]:
        """Those of the graph before that this step deleted or contracted."""
        before, after = self._earlier._reduced.edges, self._reduced.edges
        joined = self._focus_edges() if self.step.kind == "contract-path" else []
        return [] if self.step.kind == "end" else [key for key in before if key not in after or key in joined]

    def _plain_pane(self, about: Iterable[int], focus: Iterable[int]) -> Pane:
        vertices, edges, cycle = self._reduced.vertices, self._reduced.edges, self.step.cycle
        rows, ids = _numbered(vertices), _numbered(edges)
        states = self._scene.body.states
        body = Body(
            Geometry(
                self._places.after(self.index)[list(vertices)],
                np.array([[rows[end] for end in edge.ends] for edge in edges.values()], np.intp).reshape(-1, 2),
            ),
            np.array([vertex.label for vertex in vertices.values()], object),
            np.array([edge.weight for edge in edges.values()], object),
            np.array([states[edge.members[0]] if len(edge.members) == 1 else 0 for edge in edges.values()], np.uint8),
        )
        guessed = {guess.edges[0]: len(guess.edges) for guess in self._guesses}
        marks = {
            Mark.DEDUCED: [ids[key] for key, edge in edges.items() if edge.forced],
            Mark.GUESSED: [ids[key] for key, edge in edges.items() if guessed.get(key) == len(edge.members)],
            self._mark: [ids[key] for key in focus],
        }
        if cycle:
            toured = set(cycle.edges)
            marks, about = {Mark.TOUR: [ids[key] for key, edge in edges.items() if toured >= set(edge.members)]}, ()
        if self._rings:
            marks[Mark.AHEAD] = marks.pop(self._mark)
            colours = [RING_COLOURS[self._rings.ring_of[key] % len(RING_COLOURS)] for key in vertices]
            body = replace(body, vertex_colours=np.array(colours, np.uint32))
        merged = [[rows[key]] for key in self._merged]
        overlay = Overlay(marks, {self._mark: [rows[key] for key in about if key in rows]}, merged)
        return Pane(
            self._dressed(body, overlay, "The reduced graph", self._shows_weights),
            [self._own_vertices([key]) for key in vertices],
            [edge.members for edge in edges.values()],
        )

    def _with_traces(self, pane: Pane) -> Pane:
        """Add what the step has just taken away, so that the picture shows everything that the text names."""
        if not (lost := self._lost_edges()):
            return pane
        before, body, overlay = self._earlier._reduced, pane.scene.body, pane.scene.overlay
        gone = self._reduced.about if self.step.kind in CONTRACTIONS else ()
        ghosts = _numbered(gone, len(body.labels))
        rows, ids = _numbered(self._reduced.vertices) | ghosts, _numbered(lost, len(body.states))
        edges, removed = [before.edges[key] for key in lost], self.step.removed
        body = Body(
            Geometry(
                np.vstack([body.geometry.positions, self._last_seen]),
                np.vstack([body.geometry.ends, [[rows[end] for end in edge.ends] for edge in edges]]),
            ),
            np.append(body.labels, np.array([before.vertices[key].label for key in gone], object)),
            np.append(body.weights, np.array([edge.weight for edge in edges], object)),
            np.pad(body.states, (0, len(lost))),
        )
        deleted = [ids[key] for key in lost if key in removed]
        marks = {**overlay.edges, Mark.EXCLUDED: list(ids.values()), Mark.DELETED: deleted}
        if not gone:
            marks[Mark.FOCUS] = deleted
        if self.step.kind == "without-edge":
            marks[Mark.GUESSED] = [*marks[Mark.GUESSED], *deleted]
        overlay = Overlay(marks, {**overlay.vertices, Mark.EXCLUDED: list(ghosts.values())}, overlay.groups)
        return Pane(
            replace(pane.scene, body=body, overlay=overlay),
            [*pane.vertices, *(self._earlier._own_vertices([key]) for key in gone)],
            [*pane.edges, *(edge.members for edge in edges)],
        )

    def _ring_pane(self, rings: Rings) -> Pane:
        count, swaps, whole = len(rings.rings), rings.swaps, self._scene.geometry.positions
        around = on_circle(2 * np.pi * (np.arange(count) / count - 0.25)) * (count > 1)
        body = Body(
            Geometry(
                (whole.min(axis=0) + whole.max(axis=0)) / 2 + around * 0.35 * np.ptp(whole, axis=0).max(),
                np.array([swap.rings for swap in swaps], np.intp).reshape(-1, 2),
            ),
            np.array(list(map(ring_name, range(count))), object),
            np.array([swap.cost for swap in swaps], object),
            np.zeros(len(swaps), np.uint8),
            vertex_colours=np.resize(np.array(RING_COLOURS, np.uint32), count),
        )
        chosen, apart = rings.chosen(self.step), self._cause[0] if self._mark is Mark.PROBLEM else ()
        blamed = {Mark.PROBLEM: [rings.ring_of[vertex] for vertex in apart]}
        overlay = Overlay({Mark.DEDUCED: chosen, Mark.FOCUS: chosen}, blamed)
        return Pane(
            self._dressed(body, overlay, "The rings, and the cost of each swap", self._scene.weights),
            [self._own_vertices(ring) for ring in rings.rings],
            [self._own_edges(swap.sides) for swap in swaps],
        )

    def _dressed(self, body: Body, overlay: Overlay, title: str, weights: bool) -> Scene:
        return Scene(body, overlay, title, labels=self._scene.labels, weights=weights, maths=self._scene.maths)

    def _own_vertices(self, keys: Iterable[int]) -> list[int]:
        count = self._scene.vertex_count
        return sorted({member % count for key in keys for member in self._reduced.vertices[key].members})

    def _own_edges(self, keys: Iterable[int]) -> list[int]:
        return [member for key in keys for member in self._reduced.edges[key].members]


def _numbered(keys: Iterable[int], start: int = 0) -> dict[int, int]:
    return {key: number for number, key in enumerate(keys, start)}


def _some(phrases: list[str]) -> str:
    return ", ".join(phrases[:MOST_NAMED]) + " and so on" * (len(phrases) > MOST_NAMED)


def _on_cycles(edges: dict[int, tuple[int, int]]) -> list[int]:
    """Those left when loose ends have been cut off again and again."""
    keys, ends = np.array(list(edges)), np.array(list(edges.values()))
    while (loose := (np.bincount(ends.ravel())[ends] == 1).any(axis=1)).any():
        keys, ends = keys[~loose], ends[~loose]
    return list(keys.tolist())
