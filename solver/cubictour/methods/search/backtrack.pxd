from libc.stdint cimport int32_t, int64_t, uint8_t, uint64_t

from cubictour.runtime.pulse cimport Pulse
from cubictour.methods.search.four_cycles cimport Swap
from cubictour.methods.search.multigraph cimport Dart, Mark, Multigraph, Vertex


cpdef enum Goal:
    ANY_CYCLE
    CHEAPEST
    ALL_CYCLES
    COUNT


cdef struct Frame:
    Mark mark
    Dart* dart
    uint64_t count  # of cycles before this branch
    bint forced  # which branch is under way
    bint pending  # whether the other is still to come


cdef struct Tree:
    Multigraph graph
    Frame* frames
    Py_ssize_t depth
    Swap* swaps
    Vertex** live
    const volatile bint* stopped
    Goal goal
    bint prune
    bint tally  # whether to count the cycles through each edge
    bint finished
    uint64_t count
    int64_t nodes
    int64_t effort  # nodes, and pruning tests at their cost in nodes
    int64_t next_test
    int64_t cutoff  # only a tour that costs at most this is of interest
    int64_t margin  # by which a tour must beat the one before
    int32_t* rows  # where cycles go; NULL if they are only counted
    Py_ssize_t row_count
    Py_ssize_t row_capacity


cdef class Search:
    cdef Tree tree
    cdef Pulse pulse
    cdef int vertex_capacity
    cdef int edge_capacity
    cdef object log

    cdef bint reset(self, int vertex_count, int edge_count, const int32_t* ends) noexcept nogil
    cdef void constrain(self, const int64_t* costs, const uint8_t* forced) noexcept nogil
    cdef void advance(self, int64_t effort) noexcept nogil
