"""The properties that ask for a long cycle or path, for any graph, by way of the solving functions."""

from functools import partial
from typing import Any, NamedTuple

import numpy as np

from ..errors import MethodError
from ..graph import Graph
from ..methods.symmetry.group import find_group
from ..result import Progress, Status
from ..runtime.run import Run


class _StopOf(NamedTuple):
    """A run's stop flag, read as a cancel event."""

    run: Run

    def is_set(self) -> bool:
        return self.run.stopped


def within(run: Run) -> dict[str, Any]:
    """The keywords that make a solving function part of `run`. Call `run.check` before trusting its answer."""
    return {"threads": run.threads, "memory": run.memory, "cancel": _StopOf(run)}


def is_hamiltonian(graph: Graph, run: Run) -> bool:
    return _has_tour(graph, run, progress=partial(_relay, run))


def is_traceable(graph: Graph, run: Run) -> bool:
    return _has_tour(graph, run, progress=partial(_relay, run), path=True)


def is_hypohamiltonian(graph: Graph, run: Run) -> bool:
    """Removing a vertex removes its forced edges too. Of the vertices that a symmetry exchanges, one is tried."""
    if graph.vertex_count < 3 or is_hamiltonian(graph, run):
        return False
    if not _has_tour(_without(graph, 0), run):
        return False
    vertices = np.unique(find_group(graph, run, edge_colours=graph.states.tolist()).orbits).tolist()
    for done, vertex in enumerate(vertices[1:], 1):
        run.pulse.fraction = done / len(vertices)
        if not _has_tour(_without(graph, vertex), run):
            return False
    return True


def circumference(graph: Graph, run: Run) -> int:
    from ..solving.longest import longest_cycle

    result = longest_cycle(graph, progress=partial(_relay, run), **within(run))
    run.check()
    if result.status == Status.STOPPED:
        raise MethodError("There is not enough memory to find the circumference.")
    return len(result.cycle.vertices) if result.cycle else 0


def _relay(run: Run, progress: Progress) -> None:
    run.pulse.fraction = -1 if progress.fraction is None else progress.fraction


def _has_tour(graph: Graph, run: Run, **question: Any) -> bool:
    from ..solving.solve import find_cycle

    result = find_cycle(graph, **question, **within(run))
    run.check()
    return result.cycle is not None


def _without(graph: Graph, vertex: int) -> Graph:
    kept = (graph.ends != vertex).all(axis=1)
    ends = graph.ends[kept] - (graph.ends[kept] > vertex)
    return Graph.from_arrays(graph.vertex_count - 1, ends, states=graph.states[kept], directed=graph.directed)
