from libcpp.vector cimport vector

# What is known of an edge. The two settled values are also the edge's value in the linear programme.
cdef enum:
    FREE = -1
    OUT = 0
    IN = 1


cdef struct Arc:
    int edge
    int head


cdef class Network:
    cdef readonly int vertex_count
    cdef int edge_count
    cdef vector[int] ends  # of edge e: 2e and 2e + 1
    cdef vector[int] first  # the arcs that leave v are first[v] up to first[v + 1]
    cdef vector[Arc] arcs
