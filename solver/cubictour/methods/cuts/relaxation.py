"""The linear programme of a model: degree equations and cuts. HiGHS proposes, and `certify` proves.

Callers speak of the model's edges, in propagated states, and of the costs of the whole problem.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np

from ...arrays import Costs, Floats
from ..problem import COST_LIMIT
from .certify import certify, is_decisive
from .columns import Columns
from .constraints import Rows
from .model import FREE, IN, Model, State
from .simplex import Brake, Meter, Simplex, Status

COST_BITS = 14  # HiGHS sees costs of about this many bits
VISIBLE_BITS = 16  # a gap this many bits below the largest cost is about to drown in HiGHS's tolerances
RAY_BITS = 30
MOST_AGE = 4


@dataclass(frozen=True, eq=False)
class Solution:
    """`bound` and `penalties` are exact, as `certify` defines them. `x` and `objective` only guide the search."""

    bound: int
    penalties: Costs
    x: Floats
    objective: float
    rows: Rows
    duals: Floats

    def fix_edges(self, state: State, limit: int) -> None:
        """Settle the FREE edges whose penalty would take the cost above `limit`."""
        decided = (np.abs(self.penalties) > limit - self.bound) & (state == FREE)
        state[decided] = self.penalties[decided] < 0


@dataclass(frozen=True, eq=False)
class Snapshot:
    """The rows and the basis after a solve. Any relaxation of the same model can go on from there."""

    rows: Rows
    ages: Costs
    basis: object


class Relaxation:
    def __init__(self, model: Model, cuts: Rows, brake: Brake, meter: Meter) -> None:
        self.model = model
        self._columns = Columns(model)
        self.column_count = len(self._columns.leaders)
        self.largest_cost = int(np.abs(self._columns.costs).max())
        self._unit = 2.0 ** (self.largest_cost.bit_length() - COST_BITS)
        self._simplex = Simplex(self._columns.costs / self._unit, brake, meter)
        self._rows = Rows()
        self._held: Snapshot | None = None
        self._ages = np.zeros(0, np.int64)
        self.add(Rows.degrees(model.network))
        self._degree_count = len(self._rows)
        self.add(cuts)

    def add(self, rows: Rows) -> None:
        rows = self._columns.from_edges(rows)
        self._simplex.add_rows(rows)
        self._rows = self._rows + rows
        self._ages = np.concatenate([self._ages, np.zeros(len(rows), np.int64)])

    def snapshot(self) -> Snapshot:
        self._held = Snapshot(self._rows, self._ages, self._simplex.basis())
        return self._held

    def resume(self, snapshot: Snapshot) -> None:
        if snapshot is self._held:
            return
        if snapshot.rows is not self._rows:
            self._simplex.delete_rows(np.arange(self._degree_count, len(self._rows)))
            self._simplex.add_rows(snapshot.rows.take(np.arange(self._degree_count, len(snapshot.rows))))
        self._rows, self._ages = snapshot.rows, snapshot.ages
        self._simplex.restore(snapshot.basis)

    def cuts(self) -> Rows:
        return self._cuts_among(self._rows)

    def retire_cuts(self, x: Floats) -> None:
        """Drop the cuts that have had no dual for some time and are slack at `x`, the last solution."""
        old = self._ages > MOST_AGE
        old[: self._degree_count] = False
        if np.count_nonzero(old) > 10:
            old &= (self._rows.slacks(x[self._columns.leaders]) > 1e-5) & ~self._rows.equations()
            self._simplex.delete_rows(np.flatnonzero(old))
            self._rows, self._ages = self._rows.take(np.flatnonzero(~old)), self._ages[~old]

    def solve(self, state: State, limit: int) -> Solution | None:
        """None if no tour of the state costs `limit` or less. If HiGHS fails, the solution is poor but still true."""
        state, self._held = state[self._columns.leaders], None
        most_iterations = 50 * (len(state) + len(self._rows)) + 1000
        for cutoff in (self._cutoff(limit), math.inf, math.inf):
            status = self._simplex.solve(state, most_iterations, cutoff)
            if status == Status.kInfeasible and self._is_infeasible(state):
                return None
            if status in (Status.kOptimal, Status.kObjectiveBound) and (found := self._simplex.solution()):
                solution = self._certified(state, *found)
                if solution.bound > limit or status == Status.kOptimal:
                    return solution if solution.bound <= limit else None
            else:
                self._simplex.forget_basis()
        solution = self._certified(state, np.where(state == FREE, 0.5, state), np.zeros(len(self._rows)))
        return solution if solution.bound <= limit else None

    def estimate(self, state: State, limit: int, most_iterations: int) -> float:
        """About the objective that `solve` would give, or infinity for None. This proves and changes nothing."""
        basis = self._simplex.basis()
        status = self._simplex.solve(state[self._columns.leaders], most_iterations, self._cutoff(limit))
        objective = self._simplex.objective() * self._unit
        self._simplex.restore(basis)
        return math.inf if status in (Status.kInfeasible, Status.kObjectiveBound) else objective

    def is_blurred(self, gap: int) -> bool:
        """Whether the costs are too large for HiGHS to tell tours within this gap apart."""
        return gap + 1 < self.largest_cost >> VISIBLE_BITS

    def reduced(self, state: State, solution: Solution, limit: int) -> tuple[Model, Rows]:
        """The model and cuts that remain under a state, for tours that cost `limit` or less.

        Where the gap is blurred, the costs are made small as well. A cut whose dual exceeds the gap is tight in every
        such tour, so it becomes an equation; and whole multiples of equations can be taken from the costs exactly.
        """
        model, rows = self.model, solution.rows
        if self.is_blurred(limit - solution.bound):
            rows = rows.tightened(is_decisive(solution.duals, limit - solution.bound).view(np.uint8))
            model = self._rebased(rows, state, np.where(rows.equations(), np.rint(solution.duals), 0))
        number = np.where(state == FREE, np.cumsum(state == FREE, dtype=np.int32) - 1, -1)
        return model.contract(state), self._cuts_among(rows).substitute(number, (state == IN).view(np.uint8))

    def _rebased(self, rows: Rows, state: State, duals: Floats) -> Model:
        bound, costs = certify(rows, duals, self._columns.costs, state[self._columns.leaders])
        if np.abs(costs).sum(dtype=float) >= COST_LIMIT:
            return self.model
        offset = self._columns.offset + bound - int(costs[costs < 0].sum())
        return replace(self.model, costs=self._columns.edge_costs(costs), offset=offset)

    def _cuts_among(self, rows: Rows) -> Rows:
        return self._columns.to_edges(rows.take(np.arange(self._degree_count, len(rows))))

    def _cutoff(self, limit: int) -> float:
        return (limit - self._columns.offset + 0.01) / self._unit + 1e-6

    def _certified(self, state: State, x: Floats, duals: Floats) -> Solution:
        columns, duals = self._columns, duals * self._unit
        bound, penalties = certify(self._rows, duals, columns.costs, state)
        self._ages = np.where(duals == 0, self._ages + 1, 0)
        objective = float((columns.costs * x).sum())
        penalties, x = columns.edge_costs(penalties), columns.edge_values(x)
        return Solution(columns.offset + bound, penalties, x, objective, self._rows, duals)

    def _is_infeasible(self, state: State) -> bool:
        """A ray proves it if, with all costs zero, it gives a positive bound."""
        ray = self._simplex.ray()
        if ray is None or not 0 < np.abs(ray).max(initial=0) < math.inf:
            return False
        ray *= 2.0**RAY_BITS / np.abs(ray).max()
        return certify(self._rows, ray, np.zeros(len(state), np.int64), state)[0] > 0
