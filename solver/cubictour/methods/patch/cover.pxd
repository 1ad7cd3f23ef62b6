from libc.stdint cimport uint64_t
from libcpp.vector cimport vector

from cubictour.runtime.pulse cimport Pulse

cdef enum:
    NO_ARC = -1
    NO_VERTEX = -1

cdef enum:  # The use of an arc.
    OFF = 0
    ON = 1
    FORCED = 2
    UNDECIDED = 3

cdef enum Goal:
    NOTHING
    LONE_VERTEX
    END      # By taking up an edge to it.
    ANY_END  # That, or by leaving it alone; and as a last resort ends are dropped on the way.

cdef struct Step:
    int tip      # Where the walking end is after the step.
    int before   # The place of the step before.
    int added    # The arc that the step takes up, if any,
    int removed  # and the one that it then gives up, if any.

cdef struct Marks:  # The search's epoch plus the place that the vertex was reached from. Less: not reached.
    unsigned int tip
    unsigned int passed


cdef class Cover:
    cdef vector[int] part_starts, first, head, twin, arc_of_edge
    cdef vector[unsigned char] use  # Of each arc; twins agree.
    cdef vector[unsigned char] degree, rim  # Of each vertex. The degree counts the edges in use.
    cdef vector[int] journal
    cdef int ends
    cdef long long work
    cdef Pulse pulse
    cdef uint64_t chance

    cdef vector[Marks] marks
    cdef unsigned int epoch
    cdef vector[Step] steps

    cdef int number_vertices(self, int[::1] number) except -1 nogil
    cdef int lay_arcs(self, const int[:, ::1] ends, const int[::1] number) except -1 nogil
    cdef bint has_rim(self, int low, int high) noexcept nogil
    cdef void count_ends(self, int low, int high) noexcept nogil
    cdef void toggle(self, int arc) noexcept nogil
    cdef int change(self, int arc) except -1 nogil
    cdef void undo(self) noexcept nogil
    cdef int random_arc(self, int vertex, int use) noexcept nogil
    cdef int explore(self, int source, Goal goal, int limit, int drop_odds, int banned) except -2 nogil
    cdef bint is_behind(self, int vertex, unsigned int mark, int place) noexcept nogil
    cdef bint take_up(self, int place, Goal goal, int banned) except -1 nogil
    cdef bint give_up(self, int vertex, int place, int added, Goal goal) except -1 nogil
    cdef int follow(self, int place) except -1 nogil
    cdef int stray(self) except -1 nogil
    cdef int wander(self, int source, int limit, int drop_odds) except -1 nogil
    cdef int reach(self, int source, Goal goal, int limit, int drop_odds, int banned) except -2 nogil
