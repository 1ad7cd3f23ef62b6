"""Table 2 on one small graph after another, for a census. Other kernels call it without the GIL."""

from libc.stdint cimport INT64_MAX

from cubictour.runtime.pulse cimport Pulse
from cubictour.methods.search.backtrack cimport COUNT, Search, Tree
from cubictour.methods.search.multigraph cimport Mark, credit, undo


cdef class CycleCounter:
    """A workspace for one thread. After `count`, it holds the number of cycles and the most that share an edge."""

    def __cinit__(self, Pulse pulse not None, int64_t node_limit=INT64_MAX):
        self.node_limit = node_limit
        self.search = Search(pulse, COUNT, True)
        (<Search>self.search).tree.tally = True

    cdef int count(self, int vertex_count, int edge_count, const int32_t* ends) noexcept nogil:
        """Count in any multigraph. `ends` holds the two vertices of each edge in turn."""
        cdef Tree* tree = &(<Search>self.search).tree
        cdef Mark root
        cdef int edge
        self.cycles = self.most_through_an_edge = 0
        if vertex_count < 2 or edge_count < vertex_count:
            if vertex_count == 1 and edge_count:
                self.cycles, self.most_through_an_edge = edge_count, 1
            return COUNTED
        if not (<Search>self.search).reset(vertex_count, edge_count, ends):
            return OUT_OF_MEMORY
        root = tree.graph.now
        (<Search>self.search).advance(self.node_limit)
        if not tree.finished:
            return STOPPED
        credit(&tree.graph, &root, tree.count)
        undo(&tree.graph, &root)
        self.cycles = tree.count
        for edge in range(edge_count):
            self.most_through_an_edge = max(self.most_through_an_edge, tree.graph.edges[edge].cycles)
        return COUNTED

    def count_one(self, int vertex_count, const int32_t[:, ::1] ends):
        """`count` for Python callers. False if it was stopped."""
        cdef int status
        with nogil:
            status = self.count(vertex_count, ends.shape[0], &ends[0, 0])
        if status == OUT_OF_MEMORY:
            raise MemoryError
        return status == COUNTED
