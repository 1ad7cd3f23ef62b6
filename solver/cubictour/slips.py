"""Signs that rows which were passed as edges are something else."""

import numbers
from typing import Any

import numpy as np

from .errors import warn


def is_square(rows: Any) -> bool:
    """Whether there are several rows, each with a number for every row."""
    if isinstance(rows, np.ndarray) and rows.dtype != object:
        return rows.ndim == 2 and rows.shape[0] == rows.shape[1] and rows.dtype.kind in "biuf"
    return (
        _is_table(rows)
        and all(len(row) == len(rows) for row in rows)
        and all(cell is None or isinstance(cell, numbers.Real) for row in rows for cell in row)
    )


def warn_of_slips(rows: Any) -> None:
    if is_square(rows) and _is_like_a_matrix(np.array(rows)):
        warn("Each row was taken as an edge: u, v, weight and state. For a matrix, use Graph.from_matrix.")
    elif _is_table(rows) and (_lists_neighbours(rows, 0) or _lists_neighbours(rows, 1)):
        remedy = "For rows of neighbours, pass networkx.Graph(dict(enumerate(rows)))."
        warn(f"Each row was taken as an edge: u, v, weight and state. {remedy}")


def _is_table(rows: Any) -> bool:
    return _is_row(rows) and len(rows) > 1 and all(map(_is_row, rows))


def _is_row(row: Any) -> bool:
    return isinstance(row, list | tuple | np.ndarray) and getattr(row, "ndim", 1) > 0


def _is_like_a_matrix(cells: np.ndarray) -> bool:
    return len(cells) > 2 and bool((cells == cells.T).all() or not cells.diagonal().any())


def _lists_neighbours(rows: Any, first: int) -> bool:
    """Whether row i names row j just when j names i, numbering them from `first`."""
    return len(rows) > 3 and all(
        isinstance(other, numbers.Integral)
        and first <= int(other) < first + len(rows)
        and other != vertex
        and vertex in rows[int(other) - first]
        for vertex, row in enumerate(rows, first)
        for other in row
    )
