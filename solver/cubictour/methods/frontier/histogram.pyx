"""How many paths through a diagram have each cost.

Each node gets a row: for every cost, the number of paths from it to the end. A row is freed once its last reader is
done. The numbers are doubles times a power of two for each row, so they are exact up to 2**53 and never overflow.
"""

from libc.math cimport ldexp
from libc.stdint cimport int64_t
from libc.stdlib cimport calloc, free

from cubictour.runtime.pulse cimport Pulse

import numpy as np

cdef enum:
    SCALE_BITS = 512

cdef struct Row:
    double *paths
    int64_t length
    double total
    int exponent
    int readers

ROW_BYTES = sizeof(Row)


cdef class Tally:
    """`costs` has one for each arc, none negative. `work` and `peak` are the additions and the cells that it takes."""

    cdef readonly double work, peak
    cdef object diagram  # owns the arrays
    cdef const Py_ssize_t[::1] first
    cdef const int[::1] targets
    cdef const int64_t[::1] costs
    cdef Row *rows
    cdef int end

    def __cinit__(self, diagram, costs):
        self.diagram, self.costs, self.end = diagram, costs, diagram.node_count - 1
        self.first, self.targets = diagram.arrays()[:2]
        self.rows = <Row *>calloc(self.end + 1, sizeof(Row))
        if not self.rows:
            raise MemoryError
        with nogil:
            self.measure()

    def __dealloc__(self):
        cdef int node
        if self.rows:
            for node in range(self.end + 1):
                free(self.rows[node].paths)
        free(self.rows)

    def complete(self, Pulse pulse):
        """The row of the start, and its power of two. None if stopped."""
        cdef int node
        with nogil:
            self.count_readers()
            for node in reversed(range(self.end + 1)):
                if pulse.stopped:
                    break
                pulse.fraction = 1 - node / (self.end + 1.0)
                self.fill(node)
        if not self.rows[0].paths:
            return None
        return np.array(<double[:self.rows[0].length]> self.rows[0].paths), self.rows[0].exponent

    cdef void count_readers(self) noexcept nogil:
        cdef Py_ssize_t arc
        for arc in range(self.targets.shape[0]):
            self.rows[self.targets[arc]].readers += 1

    cdef void measure(self) noexcept nogil:
        cdef int node
        cdef Py_ssize_t arc
        cdef Row *onward
        cdef double held = 0
        self.count_readers()
        for node in reversed(range(self.end + 1)):
            self.rows[node].length = 1
            for arc in range(self.first[node], self.first[node + 1]):
                onward = &self.rows[self.targets[arc]]
                self.rows[node].length = max(self.rows[node].length, self.costs[arc] + onward.length)
                self.work += onward.length
                onward.readers -= 1
                held -= 0 if onward.readers else onward.length
            held += self.rows[node].length
            self.work += self.rows[node].length
            self.peak = max(self.peak, held + self.rows[node].length)

    cdef int fill(self, int node) except -1 nogil:
        cdef Row *row = &self.rows[node]
        cdef Row *onward
        cdef Py_ssize_t arc
        row.paths = <double *>calloc(row.length, sizeof(double))
        if not row.paths:
            with gil:
                raise MemoryError
        row.paths[0] = row.total = node == self.end
        for arc in range(self.first[node], self.first[node + 1]):
            onward = &self.rows[self.targets[arc]]
            row.exponent = max(row.exponent, onward.exponent + SCALE_BITS * (onward.total > ldexp(1, SCALE_BITS)))
        for arc in range(self.first[node], self.first[node + 1]):
            onward = &self.rows[self.targets[arc]]
            add_row(row, onward, self.costs[arc])
            onward.readers -= 1
            if not onward.readers:
                free(onward.paths)
                onward.paths = NULL
        return 0


cdef inline void add_row(Row *row, const Row *onward, int64_t cost) noexcept nogil:
    cdef double factor = ldexp(1, onward.exponent - row.exponent)
    cdef double *sums = row.paths + cost
    cdef const double *paths = onward.paths
    cdef int64_t at
    for at in range(onward.length):
        sums[at] += factor * paths[at]
    row.total += factor * onward.total
