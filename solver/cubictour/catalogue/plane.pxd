from libc.stdint cimport int32_t, uint8_t, uint64_t
from libcpp.vector cimport vector

from cubictour.catalogue.ordering cimport MOST_VERTICES, MOST_WIDTH, Ordering

cdef struct Cut:  # the vertex that each edge leads to, in their order around the prefix
    int width
    uint8_t heads[MOST_WIDTH]

cdef struct Turn:  # how a vertex is taken
    int width  # of the cut before
    int place
    int exit_count  # two for a split, one for a merge
    uint8_t exits[2]

cdef struct Stage:  # a split, a merge, or a split and a merge at once
    int length  # of the prefix before
    size_t first  # of its states in `counts`
    size_t size
    const int32_t* transfer


cdef class Plane:
    cdef uint64_t cycles
    cdef double memory
    cdef list tables  # keeps alive what `transfers` points to
    cdef int tries_left, stage_count
    cdef uint8_t position[MOST_VERTICES]
    cdef Turn turns[MOST_VERTICES]
    cdef Stage stages[MOST_VERTICES]
    cdef const int32_t* transfers[MOST_WIDTH + 1][MOST_WIDTH + 1][MOST_WIDTH + 1]
    cdef vector[uint64_t] counts, onward, back

    cdef bint count(self, Ordering graph) except -1 nogil
    cdef uint64_t most_through_an_edge(self, Ordering graph) except? 0 nogil
    cdef bint embed(self, Ordering graph, int length, Cut cut) noexcept nogil
    cdef bint plan_stages(self, int count) except -1 nogil
    cdef const int32_t* transfer(self, int width, int split, int merge) except NULL nogil
