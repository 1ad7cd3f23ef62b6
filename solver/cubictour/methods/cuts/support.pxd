from libcpp.vector cimport vector

from cubictour.methods.cuts.network cimport Network


cdef struct Link:
    int edge
    int head
    double value


cdef struct NodeSet:  # the nodes listed[start] up to listed[start + size]
    int start
    int size
    double crossing  # the value of the links that leave it


cdef class Support:
    cdef Network network
    cdef vector[double] x
    cdef int node_count
    cdef vector[int] node_of
    cdef vector[int] first_member, members
    cdef vector[int] first_link
    cdef vector[Link] links
    cdef vector[int] listed
    cdef vector[NodeSet] sets

    cdef int expand(self, NodeSet nodes, vector[int]& vertices) except -1 nogil
