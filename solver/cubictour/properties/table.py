"""The properties: what each means, and how it is found for a batch of small graphs or for any one graph."""

from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from threading import Event
from types import MappingProxyType
from typing import NamedTuple

import numpy as np

from ..errors import InputError, StoppedError
from ..graph import Graph
from ..methods.symmetry.group import find_group
from ..objects import GraphLike, as_graph
from ..runtime.run import ProgressCallback, Run
from . import cycles, planarity, spanning, structure
from .measure import Measure

Value = bool | int | float


@dataclass(frozen=True)
class Property:
    """`meaning` is for a tooltip. The value is yes or no if `is_flag`. A `costly` one may take a long search."""

    title: str
    meaning: str
    is_flag: bool = False
    costly: bool = False


class Way(NamedTuple):
    """`kernel` is tried first, and `general` answers where that does not. `reads_states` rules out the kernel then."""

    kernel: type[Measure]
    general: Callable[[Graph, Run], Value] | None = None
    reads_states: bool = False


# fmt: off
PROPERTIES: Mapping[str, Property] = MappingProxyType({
    "girth": Property(
        "Girth", "The length of a shortest cycle, along any arcs. A loop has length 1, and two parallel edges 2."),
    "connectivity": Property(
        "Connectivity", "The fewest vertices whose removal leaves one vertex, or one that cannot reach another."),
    "planar": Property(
        "Planar", "Whether it can be drawn with no two edges crossing.", is_flag=True),
    "bipartite": Property(
        "Bipartite", "Whether its vertices fall into two sides with every edge between them.", is_flag=True),
    "automorphisms": Property(
        "Automorphisms", "The permutations of the vertices that keep the edges, whatever their weights and states.",
        costly=True),
    "hamiltonian": Property(
        "Hamiltonian", "Whether a cycle passes through every vertex.", is_flag=True, costly=True),
    "traceable": Property(
        "Traceable", "Whether a path passes through every vertex.", is_flag=True, costly=True),
    "hypohamiltonian": Property(
        "Hypohamiltonian", "Whether it is not Hamiltonian, but becomes so when any one vertex is removed.",
        is_flag=True, costly=True),
    "circumference": Property(
        "Circumference", "The length of a longest cycle, or 0 if there is none.", costly=True),
})
# fmt: on

WAYS = {  # the cheapest first, for a small graph
    "bipartite": Way(structure.Bipartite),
    "girth": Way(structure.Girth),
    "planar": Way(planarity.Planar),
    "connectivity": Way(structure.Connectivity),
    "hamiltonian": Way(spanning.Hamiltonian, cycles.is_hamiltonian, reads_states=True),
    "traceable": Way(spanning.Traceable, cycles.is_traceable, reads_states=True),
    "hypohamiltonian": Way(spanning.Hypohamiltonian, cycles.is_hypohamiltonian, reads_states=True),
    "automorphisms": Way(Measure, lambda graph, run: find_group(graph, run).order),
    "circumference": Way(spanning.Circumference, cycles.circumference, reads_states=True),
}


def graph_properties(
    graph: GraphLike,
    names: str | Iterable[str] = tuple(PROPERTIES),
    *,
    time_limit: float | None = None,
    threads: int | None = None,
    memory: float | str | None = None,
    progress: ProgressCallback | None = None,
    cancel: Event | None = None,
) -> dict[str, Value]:
    """The value of each named property of `PROPERTIES`. Those that a time limit or a cancel cut off are left out.

    Hamiltonian, traceable, hypohamiltonian and circumference honour forced and forbidden edges; the others describe
    the graph as it is drawn. Only planar and bipartite ignore directions. With no cycle, the girth is `math.inf`.

    >>> import networkx
    >>> graph_properties(networkx.petersen_graph(), ["girth", "hypohamiltonian"])
    {'girth': 5, 'hypohamiltonian': True}
    """
    wanted = [check_name(name) for name in ([names] if isinstance(names, str) else names)]
    run, model = Run(time_limit=time_limit, cancel=cancel, threads=threads, memory=memory), as_graph(graph)
    found: dict[str, Value] = {}

    def work() -> None:
        for name in sorted(set(wanted), key=list(PROPERTIES).index):
            run.stage, run.pulse.fraction = name, -1
            found[name] = value_of(name, model, run)

    with suppress(StoppedError):
        run.supervise(work, progress)
    return {name: found[name] for name in wanted if name in found}


def check_name(name: str) -> str:
    if name not in PROPERTIES:
        raise InputError(f"There is no property {name!r}; choose from {', '.join(PROPERTIES)}.")
    return name


def value_of(name: str, graph: Graph, run: Run) -> Value:
    way, value = WAYS[name], np.nan
    if not (way.reads_states and graph.states.any()):
        orders, offsets = np.array([graph.vertex_count], np.int32), np.array([0, graph.edge_count], np.int64)
        (value,) = way.kernel(run.pulse, graph.directed).of(orders, offsets, graph.ends, np.ones(1, np.uint8)).tolist()
    run.check()
    if way.general and np.isnan(value):
        return way.general(graph, run)
    return bool(value) if PROPERTIES[name].is_flag else value if np.isinf(value) else int(value)
