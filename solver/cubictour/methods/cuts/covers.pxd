from libc.stdint cimport uint64_t
from libcpp.vector cimport vector

cdef enum:
    DEAD = 0
    DONE = 1


cdef struct Node:  # where leaving the layer's edge out leads, and where taking it does
    int without
    int including


cdef class Rule:
    cdef uint64_t follow(self, uint64_t key, int layer, bint taken) noexcept nogil


cdef class Covers:
    cdef readonly vector[int] edges  # by layer
    cdef vector[Node] nodes  # children first, and the root last
    cdef vector[int] last  # the nodes of layer k are last[k + 1] up to last[k]
    cdef readonly long long work

    cdef int unfold(self, Rule rule, uint64_t root, const signed char* state, size_t most) except -1 nogil
    cdef Covers restricted(self, const signed char* state)
    cdef double weigh(self, const double* weights, double* least) noexcept nogil
