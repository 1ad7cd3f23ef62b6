"""A problem with its settled edges taken out, and the way back from its tours to those of the whole problem."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from ...arrays import Costs, Ids
from ..problem import Problem
from .network import Network

State = NDArray[np.int8]
FREE, OUT, IN = -1, 0, 1
SWEEPS = 10


@dataclass(frozen=True, eq=False)
class Model:
    """A tour here costs `offset` less than its lift. Costs may be negative; their sizes sum to 2**62 at most."""

    network: Network
    ends: Ids
    costs: Costs
    state: State
    offset: int
    origin: Ids  # each edge's id in the whole problem, or -1 where it stands for a path
    taken: Ids  # the edges of the whole problem on those paths

    @staticmethod
    def of(problem: Problem) -> Model:
        state = np.where(problem.forced, IN, FREE).astype(np.int8)
        network, origin = Network(problem.vertex_count, problem.ends), np.arange(problem.edge_count, dtype=np.int32)
        return Model(network, problem.ends, problem.costs, state, 0, origin, origin[:0])

    def lift(self, edges: NDArray[np.integer]) -> Ids:
        origin = self.origin[edges]
        return np.concatenate([self.taken, origin[origin >= 0]])

    def contract(self, state: State) -> Model:
        """Keep the FREE edges of a propagated state, in order, and add one IN edge for each path of IN edges."""
        free, taken = np.flatnonzero(state == FREE), np.flatnonzero(state == IN)
        paths = self.network.paths(state)
        ends = np.concatenate([self.ends[free], paths])
        present = np.zeros(self.network.vertex_count, bool)
        present[ends] = True
        ends = np.cumsum(present, dtype=np.int32)[ends] - 1
        return Model(
            Network(int(np.count_nonzero(present)), ends),
            ends,
            np.concatenate([self.costs[free], np.zeros(len(paths), np.int64)]),
            np.concatenate([state[free], np.full(len(paths), IN, np.int8)]),
            self.offset + int(self.costs[taken].sum()),
            np.concatenate([self.origin[free], np.full(len(paths), -1, np.int32)]),
            self.lift(taken),
        )

    def levelled(self) -> Model:
        """Take from each edge a potential of either end, so that about two edges a vertex cost less than nothing.

        Every tour changes by the same amount. A large common part of the costs goes, and the simplex method starts
        near its end.
        """
        potentials = self.network.potentials(self.costs, self.state, SWEEPS)
        costs = np.where(self.state == OUT, 0, self.costs - potentials[self.ends[:, 0]] - potentials[self.ends[:, 1]])
        if np.abs(costs).sum(dtype=float) + 2 * np.abs(potentials).sum(dtype=float) > 2.0**62:
            return self
        return replace(self, costs=costs, offset=self.offset + 2 * int(potentials.sum()))

    def plain_bound(self) -> int:
        """The cost of the IN edges and all FREE ones that cost less than nothing."""
        counted = (self.state == IN) | ((self.state == FREE) & (self.costs < 0))
        return self.offset + int(self.costs[counted].sum())
