"""A tour as a circle, which makes every other edge a chord."""

import numpy as np

import cubictour as ct

from .units import EDGE_LENGTH, Points, on_circle


def circle_layout(graph: ct.Graph, cycle: ct.Cycle) -> Points:
    """The vertices clockwise from the top, in the order of `cycle`, and then any that it misses."""
    place = {label: index for index, label in enumerate(dict.fromkeys([*cycle.vertices, *graph.labels]))}
    count = graph.vertex_count
    radius = EDGE_LENGTH * max(1.5, 0.75 * count / (2 * np.pi))
    return radius * on_circle(np.array([place[label] for label in graph.labels]) * (2 * np.pi / count))
