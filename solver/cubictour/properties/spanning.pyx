# distutils: language = c++
"""Quick tries at the properties that ask for a long cycle or path, by the paper's search within a budget.

They are for small graphs with no directions and no edge states, and give NaN where the general methods must take over.
"""

cimport cython
from libc.math cimport NAN, isnan
from libc.stdint cimport int32_t
from libcpp.vector cimport vector

from cubictour.methods.search.backtrack cimport ANY_CYCLE, Search
from cubictour.properties.measure cimport Measure

cdef enum:
    MOST_VERTICES = 256
    MOST_NODES = 20000  # of all the searches for one graph
    NOBODY = -1


cdef class Hamiltonian(Measure):
    cdef Search search
    cdef vector[int32_t] variant
    cdef long long nodes_left

    def __init__(self, pulse, directed):
        super().__init__(pulse, directed)
        self.search = Search(pulse, ANY_CYCLE, True)

    cdef double value(self) except -1 nogil:
        if self.directed or not 3 <= self.count <= MOST_VERTICES:
            return NAN
        self.nodes_left = MOST_NODES
        return self.given(self.has_cycle_without(NOBODY))

    cdef double given(self, double hamiltonian) except -1 nogil:
        """The property, given whether the graph is Hamiltonian: 1, 0 or NaN."""
        return hamiltonian

    cdef double has_cycle_without(self, int vertex) except -1 nogil:
        cdef int edge, one, other
        self.variant.clear()
        for edge in range(self.edge_count):
            one, other = self.ends[2 * edge], self.ends[2 * edge + 1]
            if one != other and one != vertex and other != vertex:
                self.variant.push_back(one - (NOBODY < vertex < one))
                self.variant.push_back(other - (NOBODY < vertex < other))
        return self.has_cycle(self.count - (vertex != NOBODY))

    cdef double has_cycle(self, int count) except -1 nogil:
        """Search the graph that has `count` vertices and the edges in `variant`."""
        cdef int32_t cycle[MOST_VERTICES + 1]
        cdef int edge_count = <int>self.variant.size() // 2
        if edge_count < count:
            return 0
        if not self.search.reset(count, edge_count, self.variant.data()):
            raise MemoryError
        self.search.tree.rows, self.search.tree.row_count, self.search.tree.row_capacity = cycle, 0, 1
        self.search.advance(self.nodes_left)
        self.nodes_left -= self.search.tree.effort
        return 1 if self.search.tree.row_count else 0 if self.search.tree.finished else NAN


@cython.final
cdef class Traceable(Hamiltonian):
    cdef double given(self, double hamiltonian) except -1 nogil:
        """A Hamiltonian path is a cycle through a hub that is joined to every vertex."""
        cdef int vertex
        if hamiltonian != 0:
            return hamiltonian
        for vertex in range(self.count):
            self.variant.push_back(vertex)
            self.variant.push_back(self.count)
        return self.has_cycle(self.count + 1)


@cython.final
cdef class Hypohamiltonian(Hamiltonian):
    cdef double given(self, double hamiltonian) except -1 nogil:
        cdef double verdict = 1 - hamiltonian
        cdef int vertex
        for vertex in range(self.count):
            if verdict == 1:
                verdict = self.has_cycle_without(vertex)
        return verdict


@cython.final
cdef class Circumference(Hamiltonian):
    cdef double given(self, double hamiltonian) except -1 nogil:
        cdef int vertex
        if hamiltonian != 0:
            return NAN if isnan(hamiltonian) else self.count
        for vertex in range(self.count):
            if self.has_cycle_without(vertex) == 1:
                return self.count - 1
        return NAN
