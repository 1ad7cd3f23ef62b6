"""What an answer marks on the picture of its graph."""

import numpy as np

import cubictour as ct

from ..scene import Mark, Overlay


def reason_marks(graph: ct.Graph, reason: ct.Reason) -> Overlay:
    named = set(reason.vertices)
    vertices = [vertex for vertex, label in enumerate(graph.labels) if label in named] if named else []
    return Overlay({Mark.PROBLEM: reason.edges}, {Mark.PROBLEM: vertices})


def cycle_marks(graph: ct.Graph, cycle: ct.Cycle, walked: int, previous: ct.Cycle | None) -> Overlay:
    """The edges `walked` so far and the rest; or, once all are walked, what has changed since `previous`."""
    edges, vertices = np.array(cycle.edges, np.intp), _vertex_marks(graph, cycle)
    if walked < len(edges):
        here = graph.labels.index(cycle.vertices[walked])
        return Overlay({Mark.TOUR: edges[:walked], Mark.AHEAD: edges[walked:]}, {**vertices, Mark.FOCUS: [here]})
    if previous is None:
        return Overlay({Mark.TOUR: edges}, vertices)
    before = np.array(previous.edges, np.intp)
    added, dropped = edges[~np.isin(edges, before)], before[~np.isin(before, edges)]
    return Overlay({Mark.TOUR: edges, Mark.ADDED: added, Mark.DROPPED: dropped}, vertices)


def _vertex_marks(graph: ct.Graph, cycle: ct.Cycle) -> dict[Mark, list[int]]:
    marks = {}
    if not cycle.closed:
        marks[Mark.START] = [graph.labels.index(cycle.vertices[0])]
        marks[Mark.END] = [graph.labels.index(cycle.vertices[-1])]
    if len(cycle.vertices) < graph.vertex_count:
        passed = set(cycle.vertices)
        marks[Mark.MISSED] = [vertex for vertex, label in enumerate(graph.labels) if label not in passed]
    return marks
