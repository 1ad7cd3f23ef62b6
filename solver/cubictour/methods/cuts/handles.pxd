from libcpp.vector cimport vector

from cubictour.methods.cuts.constraints cimport Rows
from cubictour.methods.cuts.support cimport Support


cdef struct Branch:  # of the spanning forest of the fractional edges; a root has edge -1
    int vertex
    int parent
    int edge


cdef class Handles:
    cdef Support support
    cdef vector[Branch] forest  # tree by tree, parents first
    cdef vector[int] first_branch, tree_of
    cdef vector[char] odd_tree
    cdef vector[char] inner, inside, handle, queued
    cdef vector[int] factors, vertices, waiting

    cdef int write_cut(self, vector[int]& sets, vector[int]& edges, int odd_tree, Rows rows) except -1 nogil


cdef inline double distance(double value) noexcept nogil:
    """From the nearer of 0 and 1."""
    return min(value, 1 - value)
