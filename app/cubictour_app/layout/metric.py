"""Places for the vertices of a complete graph, whose weights are taken for distances."""

import numpy as np

import cubictour as ct

from . import parts
from .parts import Cancel
from .spacing import push_apart
from .units import EDGE_LENGTH, Points, on_circle, to_scale

ROUNDS = 30


def metric_layout(graph: ct.Graph, cancel: Cancel = None) -> Points:
    """Classical scaling, with the two main axes found by subspace iteration. Equal weights give a circle."""
    count, (first, second) = graph.vertex_count, graph.ends.T
    weights = np.clip(graph.weights, -1e100, 1e100).astype(np.float64)
    weights = np.minimum(weights, np.quantile(weights, 0.75) + 5 * np.ptp(np.quantile(weights, [0, 0.75])))
    if weights.min() == weights.max():
        return EDGE_LENGTH * count / (2 * np.pi) * on_circle(2 * np.pi * np.arange(count) / count)
    weights -= min(weights.min(), 0)
    squares = np.ones((count, count))
    squares[first, second] = squares[second, first] = (weights / weights.max()) ** 2
    np.fill_diagonal(squares, 0)
    axes = np.random.default_rng(0).normal(size=(count, 6))
    for _ in range(ROUNDS):
        parts.check(cancel)
        pulled = squares @ axes
        axes = np.linalg.qr(pulled - pulled.mean(axis=0))[0]
    values, vectors = np.linalg.eigh(axes.T @ squares @ axes)
    positions = to_scale(axes @ vectors[:, :2] * np.sqrt(np.maximum(-values[:2], 0)), graph.ends)
    return parts.as_points(push_apart(parts.as_plane(positions), cancel))
