# distutils: language = c++
"""The frame of the kernels that find one number for each graph of a batch, without the GIL."""

import numpy as np

from libc.math cimport NAN
from libc.stdint cimport int32_t, int64_t, uint8_t


cdef class Measure:
    """A workspace for one thread. A subclass gives `value` for the graph in `count`, `edge_count` and `ends`."""

    def __init__(self, Pulse pulse not None, bint directed):
        self.pulse, self.directed = pulse, directed

    def of(self, const int32_t[::1] orders, const int64_t[::1] offsets, const int32_t[:, ::1] ends, wanted):
        """The value for each wanted graph. NaN for the others, and where it would take long. Void if stopped."""
        cdef const uint8_t[::1] chosen = wanted
        cdef double[::1] values = np.full(len(orders), NAN)
        cdef Py_ssize_t graph
        with nogil:
            for graph in range(orders.shape[0]):
                if chosen[graph] and not self.pulse.stopped:
                    self.count, self.edge_count = orders[graph], <int>(offsets[graph + 1] - offsets[graph])
                    self.ends = &ends[offsets[graph], 0]
                    values[graph] = self.value()
        return values.base

    cdef double value(self) except -1 nogil:
        return NAN

    cdef int list_halves(self, int sides, bint simple) except -1 nogil:
        """List the half-edges at vertex v in `halves[first[v]:first[v + 1]]`; if `simple`, one per neighbour."""
        cdef int half, vertex, other, at, begin, kept = 0
        self.first.assign(self.count + 1, 0)
        self.halves.resize(2 * self.edge_count)
        for half in range(2 * self.edge_count):
            self.first[self.ends[half]] += sides >> (half & 1) & 1
        for vertex in range(self.count):
            self.first[vertex + 1] += self.first[vertex]
        for half in range(2 * self.edge_count):
            if sides >> (half & 1) & 1:
                self.first[self.ends[half]] -= 1
                self.halves[self.first[self.ends[half]]] = half
        if not simple:
            return 0
        self.met_from.assign(self.count, -1)
        for vertex in range(self.count):
            begin, self.first[vertex], self.met_from[vertex] = self.first[vertex], kept, vertex
            for at in range(begin, self.first[vertex + 1]):
                other = self.ends[self.halves[at] ^ 1]
                if self.met_from[other] != vertex:
                    self.met_from[other], self.halves[kept] = vertex, self.halves[at]
                    kept += 1
        self.first[self.count] = kept
        return 0
