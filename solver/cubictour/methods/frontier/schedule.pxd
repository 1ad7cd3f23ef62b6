from libc.stdint cimport uint8_t
from libcpp.vector cimport vector

cdef enum:
    STEP_EDGES = 6  # so that the subsets of a step's edges are the bits of one word
    STEP_VERTICES = 12
    KEY_WORDS = 16  # room for the widest frontier and the vertices that one step adds
    FULL = 255  # in a key: the slot is vacant, or its vertex has both of its cycle edges

# The cycle edges that a vertex may have among the edges decided so far.
cdef struct Window:
    signed char least
    signed char most

cdef struct Corner:
    uint8_t slot  # FULL if all of the vertex's edges are in this step
    uint8_t enters
    Window before
    Window after

cdef struct Step:
    int first  # the position of its first edge in the order
    uint8_t unsure  # the vertices before it whose numbers of cycle edges may vary
    uint8_t edge_count
    uint8_t corner_count
    uint8_t forced  # a bit an edge
    uint8_t may_close  # no vertex is still to enter
    uint8_t ends[STEP_EDGES][2]  # indices into `corners`
    Corner corners[STEP_VERTICES]


cdef class Schedule:
    cdef vector[Step] steps
    cdef readonly int vertex_count, width, words
    cdef readonly object edges, starts, breadths

    cdef int lay_out(self, const int[:, ::1] ends, const uint8_t[::1] forced, const int[::1] starts) except -1 nogil


cdef inline bint join(uint8_t *mates, uint8_t a, uint8_t b) noexcept nogil:
    """Add a path from a to b, where each is a path's end or its own mate. True if that closes a loop."""
    cdef uint8_t far_a = mates[a], far_b = mates[b]
    cdef uint8_t closed = FULL * (far_a == b)
    mates[a] = mates[b] = FULL
    mates[far_a] = far_b | closed
    mates[far_b] = far_a | closed
    return closed & 1
