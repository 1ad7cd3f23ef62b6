"""Turning any finite weights into the machine integers that the methods work on.

Every tour has the same number of edges and all the forced ones, so subtracting a constant, dividing by a positive
one, and giving forced edges no cost all keep the order of tours. Where that is not enough to fit, costs are rounded
down, and `cheapest.py` makes up for it.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..arrays import Costs
from ..methods.problem import COST_LIMIT

Weight = int | float

ROOM = COST_LIMIT // 2
"""The most that costs sum to, which leaves room to round some of them up."""

SLACK_PER_EDGE = Fraction(1, 10**13)
"""How far from cheapest a method may stop when floats were rounded, as a share of the typical weight."""

FINE_UNIT = Fraction(1, 10**11)
"""Rounding by less than this share of the smallest weight is taken to change no order."""


@dataclass(frozen=True, eq=False)
class Scale:
    """A tour of cost c weighs at least `offset + unit * c`, and just that if `exact`.

    `keeps_order` says that costs rank tours as their weights do, but for the last digits of floats.
    """

    costs: Costs
    offset: Fraction
    unit: Fraction
    exact: bool
    keeps_order: bool
    slack: int = 0

    def weight_of(self, cost: int) -> Fraction:
        return self.offset + self.unit * cost


def scale_weights(weights: NDArray[Any], forced: NDArray[np.bool_], tour_length: int) -> Scale:
    values, denominator = _as_integers(weights[~forced])
    lowest, highest = (int(values.min()), int(values.max())) if len(values) else (0, 0)
    if (highest - lowest) * len(values) >= 2**63:
        values = values.astype(object)
    values = values - lowest
    divisor, whole = int(np.gcd.reduce(values, initial=0)) or 1, int(values.sum())
    exact = whole // divisor < ROOM
    if not exact:
        divisor = whole // ROOM + 1
    costs = np.zeros(len(weights), np.int64)
    costs[~forced] = values // divisor
    offset = exact_sum(weights[forced]) + Fraction(lowest * (tour_length - int(forced.sum())), denominator)
    unit = Fraction(divisor, denominator)
    rounded_floats = not exact and weights.dtype.kind == "f"
    slack = SLACK_PER_EDGE * tour_length * typical_size(weights[~forced]) // unit if rounded_floats else 0
    fine = rounded_floats and unit <= FINE_UNIT * Fraction(np.abs(weights[weights != 0]).min())
    return Scale(costs, offset, unit, exact, exact or fine, min(slack, COST_LIMIT))


def typical_size(weights: NDArray[Any]) -> Fraction:
    """The median magnitude of the weights that are not zero."""
    sizes = np.sort(np.abs(weights[weights != 0]))
    return Fraction(sizes.item(len(sizes) // 2) if len(sizes) else 0)


def exact_sum(weights: NDArray[Any]) -> Fraction:
    values, denominator = _over_common_denominator(weights.tolist())
    return Fraction(sum(values), denominator)


def total(weights: NDArray[Any]) -> Weight:
    """The cost of a tour with these weights: exact for integers, and correctly rounded for floats."""
    values = weights.tolist()
    if _all_integers(weights):
        return int(sum(values))
    try:
        return math.fsum(values)
    except OverflowError:
        return as_weight(exact_sum(weights), weights)


def as_weight(value: Fraction, weights: NDArray[Any]) -> Weight:
    """A lower bound in the type of the weights. Past the range of floats it is an integer."""
    if _all_integers(weights):
        return math.ceil(value)
    try:
        return float(value)
    except OverflowError:
        return math.floor(value)


def _all_integers(weights: NDArray[Any]) -> bool:
    return weights.dtype.kind == "i" or all(isinstance(weight, int) for weight in weights)


def _as_integers(weights: NDArray[Any]) -> tuple[NDArray[Any], int]:
    """Numerators over one denominator. Floats that were typed as short decimals count as those decimals."""
    if weights.dtype.kind == "i":
        return weights, 1
    if weights.dtype.kind == "f" and np.abs(weights).max(initial=0) < 1e12:
        for power in (10**digits for digits in range(10)):
            scaled = np.rint(weights * power)
            if np.abs(scaled).max(initial=0) < 1e12 and (scaled / power == weights).all():
                return scaled.astype(np.int64), power
    values, denominator = _over_common_denominator(weights.tolist())
    return np.array(values, object), denominator


def _over_common_denominator(weights: Sequence[Weight]) -> tuple[list[int], int]:
    ratios = [weight.as_integer_ratio() for weight in weights]
    common = max((denominator for _, denominator in ratios), default=1)
    return [numerator * (common // denominator) for numerator, denominator in ratios], common
