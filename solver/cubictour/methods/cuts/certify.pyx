# distutils: language = c++
"""An exact lower bound from inexact dual values (Neumaier and Shcherbina, 2004; Applegate, Bixby, Chvatal and Cook).

For any multipliers y, not negative on inequalities, a tour x that obeys the rows costs at least y.b + (c - yA).x.
The multipliers are cut to fixed point and the rest is integer arithmetic, so the bound holds however wrong they are.
"""

import numpy as np

from libc.math cimport fabs, floor, ldexp
from libc.stdint cimport int64_t, uint64_t
from libcpp.vector cimport vector

from cubictour.methods.cuts.network cimport FREE, IN
from cubictour.methods.cuts.constraints cimport Rows, Term

# Multipliers above 2**66 are ignored. With 24 bits of fraction, that leaves 37 bits for the sum of all factors.
cdef enum:
    FRACTION_BITS = 24
    WHOLE_BITS = 66

cdef int64_t MOST_PENALTY = (<int64_t>1) << 62


cdef struct Wide:  # 128 bits, two's complement
    uint64_t high
    uint64_t low


cdef inline Wide plus(Wide a, Wide b) noexcept nogil:
    cdef uint64_t low = a.low + b.low
    return Wide(a.high + b.high + (low < a.low), low)


cdef inline Wide negated(Wide a) noexcept nogil:
    return plus(Wide(~a.high, ~a.low), Wide(0, 1))


cdef inline bint is_negative(Wide a) noexcept nogil:
    return a.high >> 63


cdef inline Wide times(Wide a, int64_t factor) noexcept nogil:
    cdef Wide product = Wide(0, 0)
    if factor < 0:
        a, factor = negated(a), -factor
    while factor:
        if factor & 1:
            product = plus(product, a)
        a, factor = plus(a, a), factor >> 1
    return product


cdef inline Wide from_integer(int64_t value) noexcept nogil:
    cdef uint64_t size = -value if value < 0 else value
    cdef Wide wide = Wide(size >> (64 - FRACTION_BITS), size << FRACTION_BITS)
    return negated(wide) if value < 0 else wide


cdef inline Wide from_double(double value) noexcept nogil:
    """Rounds towards zero."""
    cdef double size = ldexp(fabs(value), FRACTION_BITS), high = floor(ldexp(size, -64))
    cdef Wide wide = Wide(<uint64_t>high, <uint64_t>(size - ldexp(high, 64)))
    return negated(wide) if value < 0 else wide


cdef inline int64_t whole_part(Wide size) noexcept nogil:
    """Of a number that is not negative, and at most MOST_PENALTY."""
    if size.high >> (FRACTION_BITS - 2):
        return MOST_PENALTY
    return size.high << (64 - FRACTION_BITS) | size.low >> FRACTION_BITS


def certify(Rows rows, const double[::1] duals, const int64_t[::1] costs, const signed char[::1] state):
    """A bound on every tour that obeys the rows and the state, and a penalty for each FREE edge.

    The bound rises by the size of a positive penalty if the edge is taken, and of a negative one if it is left out.
    """
    cdef vector[Wide] reduced
    cdef Wide total = Wide(0, 0), dual, fraction
    cdef uint64_t almost_one = (1 << FRACTION_BITS) - 1
    cdef int edge, row, index
    cdef Term term
    found = np.zeros(costs.shape[0], np.int64)
    cdef int64_t[::1] penalties = found
    reduced.resize(costs.shape[0])
    with nogil:
        for edge in range(costs.shape[0]):
            reduced[edge] = from_integer(costs[edge])
        for row in range(duals.shape[0]):
            if 0 < (fabs(duals[row]) if rows.equal[row] else duals[row]) < ldexp(1, WHOLE_BITS):
                dual = from_double(duals[row])
                total = plus(total, times(dual, rows.sides[row]))
                for index in range(rows.first[row], rows.first[row + 1]):
                    term = rows.terms[index]
                    reduced[term.edge] = plus(reduced[term.edge], times(dual, -term.factor))
        for edge in range(costs.shape[0]):
            if state[edge] == IN or (state[edge] == FREE and is_negative(reduced[edge])):
                total = plus(total, reduced[edge])
        total = plus(total, Wide(0, almost_one))  # costs are whole, so bounds round up
        fraction = Wide(0, total.low & almost_one)
        for edge in range(costs.shape[0]):
            if state[edge] == FREE and is_negative(reduced[edge]):
                penalties[edge] = -whole_part(plus(fraction, negated(reduced[edge])))
            elif state[edge] == FREE:
                penalties[edge] = whole_part(plus(fraction, reduced[edge]))
    cdef object high = <int64_t>total.high, low = total.low
    return (high << 64 | low) >> FRACTION_BITS, found


def is_decisive(duals, gap):
    """Which multipliers would raise the bound by more than `gap` if their rows had a slack of 1."""
    return (np.floor(duals) > gap) & (duals < ldexp(1, WHOLE_BITS))
