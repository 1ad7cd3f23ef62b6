"""The variables of a model's linear programme: one for each chain of edges that are IN and OUT by turns."""

import numpy as np

from ...arrays import Costs, Floats, Ids
from .constraints import Rows
from .model import Model


def find_leaders(leader: Ids) -> Ids:
    """The edges that are the first of their chains."""
    return np.flatnonzero(leader == np.arange(len(leader))).astype(np.int32)


class Columns:
    """A column has the value of its `leaders` edge. Tours cost `offset` more than their columns do."""

    def __init__(self, model: Model) -> None:
        leader, self._flipped = model.network.chains(model.state)
        self.leaders = find_leaders(leader)
        number = np.full(len(leader) + 1, -1, np.int32)
        number[self.leaders] = np.arange(len(self.leaders))
        self._column = number[leader]
        self._signs = np.where(leader < 0, 0, 1 - 2 * self._flipped.astype(np.int64))
        self.costs = np.zeros(len(self.leaders), np.int64)
        np.add.at(self.costs, self._column, self._signs * model.costs)
        self.offset = model.offset + int((model.costs * self._flipped).sum())

    def from_edges(self, rows: Rows) -> Rows:
        return rows.substitute(self._column, self._flipped)

    def to_edges(self, rows: Rows) -> Rows:
        return rows.substitute(self.leaders, np.zeros(len(self.leaders), np.uint8))

    def edge_values(self, values: Floats) -> Floats:
        return values[self._column] * self._signs + self._flipped

    def edge_costs(self, costs: Costs) -> Costs:
        """Each column's cost on its leader."""
        spread = np.zeros(len(self._column), np.int64)
        spread[self.leaders] = costs
        return spread
