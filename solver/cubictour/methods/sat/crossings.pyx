"""Lists the ways in which a cycle can cross a small part of a graph, by backtracking on the part's edges."""

cimport cython
from libc.stdint cimport uint64_t

cpdef enum:
    MOST_EDGES = 63  # One bit for each. A connected part has at most one vertex more.

cdef enum:
    MOST_STEPS = 200_000


def single_crossings(const int[:, ::1] ends, const unsigned char[::1] forced, const int[::1] degrees):
    """For each pair of vertices that a path through the whole part can have as its ends, the edges of one, as bits.

    `degrees` counts the edges that leave the part too. The answer is empty if several paths can share the part between
    them, or if it takes too long to tell.
    """
    if ends.shape[0] > MOST_EDGES or degrees.shape[0] > MOST_EDGES + 1:
        return {}
    cdef Walk walk = Walk(ends, forced, degrees)
    return walk.paths if walk.extend(0, 0, degrees.shape[0]) else {}


@cython.final
cdef class Walk:
    cdef const int[:, ::1] ends
    cdef const unsigned char[::1] forced
    cdef int[MOST_EDGES + 1] held, spare, mate  # As in state.pxd, where `held` is the degree.
    cdef int vertex_count, steps
    cdef dict paths

    def __init__(self, ends, forced, const int[::1] degrees):
        cdef int vertex
        self.ends, self.forced, self.vertex_count, self.paths = ends, forced, degrees.shape[0], {}
        for vertex in range(self.vertex_count):
            self.spare[vertex], self.mate[vertex] = degrees[vertex] - 2, vertex

    cdef int extend(self, int edge, uint64_t used, int path_count) except -1:
        """Decide the edges from this one on. False to give up."""
        cdef int x, y, a, b
        cdef bint fine = True
        self.steps += 1
        if self.steps > MOST_STEPS:
            return False
        if edge == self.ends.shape[0]:
            self.paths[tuple([x for x in range(self.vertex_count) if self.held[x] < 2])] = used
            return path_count == 1
        x, y = self.ends[edge, 0], self.ends[edge, 1]
        if not self.forced[edge] and self.spare[x] > 0 and self.spare[y] > 0:
            self.spare[x], self.spare[y] = self.spare[x] - 1, self.spare[y] - 1
            fine = self.extend(edge + 1, used, path_count)
            self.spare[x], self.spare[y] = self.spare[x] + 1, self.spare[y] + 1
        if fine and self.held[x] < 2 and self.held[y] < 2 and self.mate[x] != y:
            a, b = self.mate[x], self.mate[y]
            self.held[x], self.held[y], self.mate[a], self.mate[b] = self.held[x] + 1, self.held[y] + 1, b, a
            fine = self.extend(edge + 1, used | <uint64_t>1 << edge, path_count - 1)
            self.held[x], self.held[y], self.mate[a], self.mate[b] = self.held[x] - 1, self.held[y] - 1, x, y
        return fine
