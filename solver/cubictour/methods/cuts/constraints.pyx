# distutils: language = c++
"""Sparse constraints on the edges, in integers: the sum of factor * x[edge] is at least, or equal to, the side.

Kernels build Rows; once Python has seen them they never change.
"""

import numpy as np

from libc.math cimport INFINITY, sqrt
from libcpp.algorithm cimport sort
from libcpp.utility cimport pair

from cubictour.methods.cuts.network cimport Network

cdef double LEAST_VIOLATION = 1e-3
cdef double MOST_COSINE = 0.7


cdef class Rows:
    def __cinit__(self):
        self.first.push_back(0)

    def __len__(self):
        return self.sides.size()

    @property
    def term_count(self):
        return self.terms.size()

    cdef int close_row(self, long long side, bint equal) except -1 nogil:
        """Make a row of the terms that were pushed since the last one."""
        self.first.push_back(self.terms.size())
        self.sides.push_back(side)
        self.equal.push_back(equal)
        return 0

    cdef int copy_row(self, Rows source, int row) except -1 nogil:
        cdef int index
        for index in range(source.first[row], source.first[row + 1]):
            self.terms.push_back(source.terms[index])
        return self.close_row(source.sides[row], source.equal[row])

    cdef double slack(self, int row, const double* x) noexcept nogil:
        cdef double total = -self.sides[row]
        cdef int index
        for index in range(self.first[row], self.first[row + 1]):
            total += self.terms[index].factor * x[self.terms[index].edge]
        return total

    @staticmethod
    def degrees(Network network):
        """The equations that give each vertex two edges."""
        cdef Rows rows = Rows()
        cdef int vertex, arc
        with nogil:
            for vertex in range(network.vertex_count):
                for arc in range(network.first[vertex], network.first[vertex + 1]):
                    rows.terms.push_back(Term(network.arcs[arc].edge, 1))
                rows.close_row(2, True)
        return rows

    def __add__(self, Rows other):
        cdef Rows rows = Rows()
        cdef int row
        with nogil:
            rows.terms, rows.first, rows.sides, rows.equal = self.terms, self.first, self.sides, self.equal
            for row in range(<int>other.sides.size()):
                rows.copy_row(other, row)
        return rows

    def take(self, chosen):
        """The rows with these numbers."""
        cdef const int[::1] numbers = np.asarray(chosen, np.int32)
        cdef Rows rows = Rows()
        cdef int index
        for index in range(numbers.shape[0]):
            rows.copy_row(self, numbers[index])
        return rows

    def equations(self):
        """Which rows are equations."""
        return np.array(self.equal, bool)

    def slacks(self, const double[::1] x):
        cdef int row
        found = np.empty(self.sides.size())
        cdef double[::1] slacks = found
        with nogil:
            for row in range(slacks.shape[0]):
                slacks[row] = self.slack(row, &x[0])
        return found

    def tightened(self, const unsigned char[::1] chosen):
        """The same rows, with the chosen ones as equations."""
        cdef Rows rows = self + Rows()
        cdef int row
        for row in range(chosen.shape[0]):
            rows.equal[row] |= chosen[row]
        return rows

    def substitute(self, const int[::1] variable, const unsigned char[::1] flipped):
        """The rows in new variables y, less those that say nothing.

        x[e] is y[variable[e]], or 0 where that number is negative; and if flipped[e], it is 1 minus that.
        """
        cdef Rows rows = Rows()
        cdef vector[int] factors
        cdef int row, index
        cdef long long side
        cdef Term term
        factors.resize(np.max(variable) + 1)
        with nogil:
            for row in range(<int>self.sides.size()):
                side = self.sides[row]
                for index in range(self.first[row], self.first[row + 1]):
                    term = self.terms[index]
                    side -= term.factor * flipped[term.edge]
                    if variable[term.edge] >= 0:
                        rows.terms.push_back(Term(variable[term.edge], 0))
                        factors[variable[term.edge]] += -term.factor if flipped[term.edge] else term.factor
                close_unless_idle(rows, factors, side, self.equal[row])
        return rows

    def as_arrays(self):
        """Lower sides, upper sides, row starts, edges and factors, as HiGHS takes them."""
        cdef int index, count = self.sides.size(), size = self.terms.size()
        arrays = np.empty(count), np.empty(count), np.empty(count, np.int32), np.empty(size, np.int32), np.empty(size)
        cdef double[::1] lower = arrays[0], upper = arrays[1], factors = arrays[4]
        cdef int[::1] starts = arrays[2], edges = arrays[3]
        for index in range(count):
            lower[index] = self.sides[index]
            upper[index] = lower[index] if self.equal[index] else INFINITY
            starts[index] = self.first[index]
        for index in range(size):
            edges[index], factors[index] = self.terms[index].edge, self.terms[index].factor
        return arrays

    def deepest(self, const double[::1] x, int most):
        """The numbers of up to `most` rows that cut `x` off: the deepest first, and no two nearly parallel."""
        cdef vector[pair[double, int]] ranked
        cdef vector[int] chosen
        cdef vector[vector[pair[int, double]]] columns
        cdef int row
        cdef size_t index
        cdef double gap
        with nogil:
            for row in range(<int>self.sides.size()):
                gap = self.slack(row, &x[0])
                if gap < -LEAST_VIOLATION:
                    ranked.push_back(pair[double, int](gap / length(self, row), row))
            sort(ranked.begin(), ranked.end())
            columns.resize(x.shape[0])
            for index in range(min(ranked.size(), <size_t>(10 * most))):
                if <int>chosen.size() < most and admit(self, ranked[index].second, columns, chosen.size()):
                    chosen.push_back(ranked[index].second)
        return np.array(chosen, np.int32)


cdef int close_unless_idle(Rows rows, vector[int]& factors, long long side, bint equal) except -1 nogil:
    """Close a row whose terms may repeat, moving their summed factors out of `factors`."""
    cdef int index, edge, kept = rows.first.back()
    cdef long long least = 0
    for index in range(kept, <int>rows.terms.size()):
        edge = rows.terms[index].edge
        if factors[edge]:
            rows.terms[kept] = Term(edge, factors[edge])
            least += min(factors[edge], 0)
            factors[edge] = 0
            kept += 1
    if least >= side and not (equal and (side or kept > rows.first.back())):
        rows.terms.resize(rows.first.back())
        return 0
    rows.terms.resize(kept)
    return rows.close_row(side, equal)


cdef double length(Rows rows, int row) noexcept nogil:
    cdef double total = 1e-9
    cdef int index
    for index in range(rows.first[row], rows.first[row + 1]):
        total += <double>rows.terms[index].factor * rows.terms[index].factor
    return sqrt(total)


cdef int admit(Rows rows, int row, vector[vector[pair[int, double]]]& columns, int count) except -1 nogil:
    """Add a row to the `count` unit rows that `columns` holds by edge, unless it is nearly parallel to one."""
    cdef vector[double] cosines
    cdef pair[int, double] entry
    cdef double cosine, scale = 1 / length(rows, row)
    cdef int index
    cdef Term term
    cosines.resize(count)
    for index in range(rows.first[row], rows.first[row + 1]):
        term = rows.terms[index]
        for entry in columns[term.edge]:
            cosines[entry.first] += entry.second * term.factor * scale
    for cosine in cosines:
        if cosine > MOST_COSINE:
            return False
    for index in range(rows.first[row], rows.first[row + 1]):
        term = rows.terms[index]
        columns[term.edge].push_back(pair[int, double](count, term.factor * scale))
    return True
