from libc.stdint cimport int32_t, int64_t, uint64_t


cdef enum:
    COUNTED
    STOPPED  # by the run, or at the limit on nodes
    OUT_OF_MEMORY


cdef class CycleCounter:
    cdef object search
    cdef int64_t node_limit
    cdef readonly uint64_t cycles
    cdef readonly uint64_t most_through_an_edge

    cdef int count(self, int vertex_count, int edge_count, const int32_t* ends) noexcept nogil
