from libc.stdint cimport int32_t
from libcpp.vector cimport vector

from cubictour.runtime.pulse cimport Pulse


cdef class Measure:
    cdef Pulse pulse
    cdef bint directed
    cdef int count, edge_count
    cdef const int32_t* ends  # the two vertices of each edge in turn; half-edge h leaves ends[h] for ends[h ^ 1]
    cdef vector[int] first, halves, met_from

    cdef double value(self) except -1 nogil
    cdef int list_halves(self, int sides, bint simple) except -1 nogil


cdef enum:  # the ends from which `list_halves` lists an edge
    TAILS = 1
    HEADS = 2
    BOTH = 3
