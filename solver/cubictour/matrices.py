"""From the entries of an adjacency matrix to edges, alike for files and for arrays."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .errors import InputError

Array = NDArray[Any]

_TOLERANCE = 1e-9  # relative; far above the rounding of a distance computed both ways round
_HUGE = 10  # times the next largest entry


class AsymmetryError(InputError):
    """The entry at `row` and `column`, both from 0, differs from its mirror image."""

    def __init__(self, row: int, column: int) -> None:
        super().__init__(row, column)
        self.row, self.column = row, column

    def __str__(self) -> str:
        return f"The matrix is not symmetric at [{self.row}, {self.column}]; for arcs, pass directed=True."


class MatrixEdges(NamedTuple):
    """`triangular`: one half stood for both. `rounded`: the halves differed in their last digits."""

    ends: Array
    weights: Array
    triangular: bool = False
    rounded: bool = False


def dense_edges(values: Array, blank: Array, no_edge: object, directed: bool) -> MatrixEdges:
    """The edges of a square array, row by row. Cells that are `blank`, or equal to `no_edge`, are no edges.

    Whatever `no_edge` is, a zero on the diagonal is no loop, and a half of zeros is the unused half of a triangle.
    """
    present = ~blank if no_edge is None else ~blank & (values != no_edge)
    if no_edge != 0:
        filled = present & (values != 0)
        np.fill_diagonal(present, filled.diagonal())
        above, below = np.triu(filled, 1).any(), np.tril(filled, -1).any()
        if above != below and not directed:
            present = np.triu(present) if above else np.tril(present)
    rows, columns = np.nonzero(present)
    return sparse_edges(rows, columns, values[present], directed)


def sparse_edges(rows: Array, columns: Array, values: Array, directed: bool) -> MatrixEdges:
    """The edges of these entries, in their order. Of two mirror images, the one above the diagonal is kept."""
    ends = np.column_stack([rows, columns]).astype(np.int64)
    above, below = np.flatnonzero(rows < columns), np.flatnonzero(rows > columns)
    if directed or not len(above) or not len(below):
        return MatrixEdges(ends, values, triangular=not directed and len(above) != len(below))
    places = ends.min(axis=1) << 32 | ends.max(axis=1)
    above, below = (half[np.argsort(places[half], kind="stable")] for half in (above, below))
    if not np.array_equal(places[above], places[below]):
        lone = np.flatnonzero(np.isin(places, np.setxor1d(places[above], places[below])))
        raise AsymmetryError(*ends[lone[0] if len(lone) else 0].tolist())
    differing = np.flatnonzero(values[above] != values[below])
    one, other = values[above[differing]], values[below[differing]]
    if not (close := _close(one, other)).all():
        raise AsymmetryError(*ends[above[differing[np.argmin(close)]]].tolist())
    return MatrixEdges(ends[rows <= columns], values[rows <= columns], rounded=bool(len(differing)))


def placeholder(edges: MatrixEdges) -> Any:
    """A weight that probably stands for no edge, being the only negative one or far above the rest; else None."""
    weights, uses = np.unique(edges.weights[edges.ends[:, 0] != edges.ends[:, 1]], return_counts=True)
    if len(weights) < 2:
        return None
    (least, second), (runner_up, most) = weights[:2].tolist(), weights[-2:].tolist()
    if least < 0 <= second and (uses[0] > 1 or least == -1):
        return least
    nines = most >= max(999, 1.5 * runner_up) and most % 1 == 0 and set(str(int(most))) == {"9"}
    far = most >= _HUGE * abs(runner_up)
    return most if (uses[-1] > 1 and (far or nines)) or (far and most >= 999) else None


def _close(one: Array, other: Array) -> Array:
    """Whole numbers have no rounding to excuse them."""
    close: Array = (one % 1 != 0) | (other % 1 != 0)
    one, other = (np.clip(half[close], -1e300, 1e300).astype(float) for half in (one, other))
    close[close.copy()] = abs(one - other) <= _TOLERANCE * abs(one)
    return close
