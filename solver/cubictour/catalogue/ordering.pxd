from libc.stdint cimport uint8_t

from cubictour.properties.measure cimport Measure

cdef enum:
    MOST_VERTICES = 255
    MOST_DEGREE = 8
    MOST_WIDTH = 15  # edges in a cut


cdef class Ordering(Measure):
    cdef uint8_t degree[MOST_VERTICES]
    cdef uint8_t neighbours[MOST_VERTICES][MOST_DEGREE]
    cdef uint8_t order[MOST_VERTICES]
    cdef bint disconnected

    cdef bint list_neighbours(self) except -1 nogil
    cdef double choose_order(self) noexcept nogil
    cdef double grow(self, int start, double bound) noexcept nogil
