# distutils: language = c++
"""Cuts an order of the edges into steps, and gives each frontier vertex a slot in the key of a state.

A vertex is on the frontier while some of its edges are decided and some are not. A key has a byte a slot: the slot of
the far end if the vertex ends a path, the slot itself if the vertex has no cycle edge yet, and otherwise FULL.
States are stored only between steps, so the steps end where the frontier is narrowest.
"""

from libc.stdint cimport uint8_t
from libc.string cimport memset
from libcpp.vector cimport vector

from cubictour.methods.frontier.breadth cimport breadth_of, states_at

import numpy as np

cdef double STEP_OVERHEAD = 50  # the fixed cost of a step, in states

cdef struct Tally:
    int decided
    int undecided
    int forced_decided
    int forced_undecided

cdef struct Slots:
    uint8_t taken[8 * KEY_WORDS]
    int held
    int highest


cdef inline Window window_of(Tally tally) noexcept nogil:
    cdef int least = max(2 - tally.undecided, tally.forced_decided)
    cdef int most = min(2 - tally.forced_undecided, tally.decided)
    return Window(min(least, 3), max(most, -1))


cdef inline int is_unsure(Window window) noexcept nogil:
    return window.least < window.most


cdef inline int window_breadth(Window window) noexcept nogil:
    return breadth_of(window.least, window.most)


cdef int tally_edges(
    vector[Tally] &tallies, int vertex_count, const int[:, ::1] ends, const uint8_t[::1] forced
) except -1 nogil:
    cdef Py_ssize_t edge
    cdef int side
    tallies.resize(vertex_count)
    for edge in range(ends.shape[0]):
        for side in range(2):
            tallies[ends[edge, side]].undecided += 1
            tallies[ends[edge, side]].forced_undecided += forced[edge]
    return 0


cdef inline void decide(Tally *tally, int forced) noexcept nogil:
    tally.decided += 1
    tally.undecided -= 1
    tally.forced_decided += forced
    tally.forced_undecided -= forced


cdef class Schedule:
    """The steps for the edges in the order `edges`, given their ends and forced flags in that order.

    Step i decides the edges from `starts[i]` up to `starts[i + 1]`. Before it the frontier has breadth `breadths[i]`.
    Every vertex must have two edges or more, and no frontier may pass the width limit. If `slots` is set, a step of
    several edges may not need more.
    """

    def __init__(self, int vertex_count, edges, const int[:, ::1] ends, const uint8_t[::1] forced, int slots=0):
        cdef const int[::1] starts
        self.vertex_count, self.edges = vertex_count, edges
        breadths = measure_breadths(vertex_count, ends, forced)
        self.starts = starts = choose_starts(breadths, farthest_ends(ends, slots) if slots else None)
        self.breadths = breadths[self.starts]
        with nogil:
            self.lay_out(ends, forced, starts)

    def __len__(self):
        return self.steps.size()

    def stretch(self, int first, int most_edges, int fewest_idle):
        """The end of a run of steps from `first`, and a key with FULL in the slots that none of them touches.

        The run has one step or more. It ends before it has over `most_edges` edges or leaves fewer than `fewest_idle`
        of the first frontier's unsure vertices alone.
        """
        cdef uint8_t idle[8 * KEY_WORDS]
        cdef uint8_t touched[8 * KEY_WORDS]
        cdef const Step *step
        cdef int at, end = first, edges = 0, idle_count = self.steps[first].unsure
        memset(idle, FULL, sizeof(idle))
        memset(touched, 0, sizeof(touched))
        while end < <int>self.steps.size():
            step = &self.steps[end]
            edges += step.edge_count
            for at in range(step.corner_count):
                if step.corners[at].slot != FULL and not touched[step.corners[at].slot]:
                    touched[step.corners[at].slot] = True
                    idle_count -= is_unsure(step.corners[at].before)
            if end > first and (edges > most_edges or idle_count < fewest_idle):
                break
            for at in range(8 * self.words):
                idle[at] = 0 if touched[at] else FULL
            end += 1
        return end, idle[:8 * self.words]

    cdef int lay_out(self, const int[:, ::1] ends, const uint8_t[::1] forced, const int[::1] starts) except -1 nogil:
        cdef vector[Tally] tallies
        cdef vector[uint8_t] slots
        cdef Slots room
        cdef int vertices[STEP_VERTICES]
        cdef Step *step
        cdef int index, at, entered = 0, unsure = 0
        tally_edges(tallies, self.vertex_count, ends, forced)
        memset(&room, 0, sizeof(room))
        slots.assign(self.vertex_count, FULL)
        self.steps.resize(starts.shape[0] - 1)
        for index in range(starts.shape[0] - 1):
            step = &self.steps[index]
            step.first, step.edge_count, step.unsure = starts[index], starts[index + 1] - starts[index], unsure
            gather_corners(step, vertices, tallies.data(), &ends[step.first, 0], &forced[step.first])
            for at in range(step.corner_count):
                entered += step.corners[at].enters
                unsure += is_unsure(step.corners[at].after) - is_unsure(step.corners[at].before)
                if step.corners[at].enters and tallies[vertices[at]].undecided:
                    slots[vertices[at]] = occupy(&room)
                step.corners[at].slot = slots[vertices[at]]
            for at in range(step.corner_count):
                if not step.corners[at].enters and not tallies[vertices[at]].undecided:
                    room.taken[slots[vertices[at]]] = False
                    room.held -= 1
            step.may_close = entered == self.vertex_count
            self.width = max(self.width, room.held)
        self.words = room.highest // 8 + 1
        return 0


cdef int occupy(Slots *room) except -1 nogil:
    """Take the lowest vacant slot."""
    cdef int slot = 0
    while room.taken[slot]:
        slot += 1
    if slot == 8 * KEY_WORDS - 1:
        raise ValueError("The order is wider than a key.")
    room.taken[slot] = True
    room.held += 1
    room.highest = max(room.highest, slot)
    return slot


cdef void gather_corners(
    Step *step, int *vertices, Tally *tallies, const int *ends, const uint8_t *forced
) noexcept nogil:
    """Decide the step's edges in `tallies`, and list the vertices that they meet."""
    cdef int half, corner, vertex
    for half in range(2 * step.edge_count):
        vertex, corner = ends[half], 0
        while corner < step.corner_count and vertices[corner] != vertex:
            corner += 1
        if corner == step.corner_count:
            step.corner_count += 1
            vertices[corner] = vertex
            step.corners[corner].enters = tallies[vertex].decided == 0
            step.corners[corner].before = window_of(tallies[vertex])
        decide(&tallies[vertex], forced[half // 2])
        step.corners[corner].after = window_of(tallies[vertex])
        step.ends[half // 2][half % 2] = corner
        step.forced |= forced[half // 2] << half // 2


cdef measure_breadths(int vertex_count, const int[:, ::1] ends, const uint8_t[::1] forced):
    """The frontier's breadth after each number of edges."""
    cdef int[::1] breadths = np.zeros(ends.shape[0] + 1, np.int32)
    cdef vector[Tally] tallies
    cdef Tally *tally
    cdef int edge, side, breadth = 0
    with nogil:
        tally_edges(tallies, vertex_count, ends, forced)
        for edge in range(ends.shape[0]):
            for side in range(2):
                tally = &tallies[ends[edge, side]]
                breadth -= window_breadth(window_of(tally[0]))
                decide(tally, forced[edge])
                breadth += window_breadth(window_of(tally[0]))
            breadths[edge + 1] = breadth
    return breadths.base


cdef farthest_ends(ends, int slots):
    """For a step from each edge, the last end at which the vertices that have entered and not left fit the slots."""
    halves, edges = np.asarray(ends).ravel(), np.arange(len(ends) + 1)
    entered = np.searchsorted(np.sort(np.unique(halves, return_index=True)[1] // 2), edges)
    left = np.searchsorted(np.sort(len(ends) - 1 - np.unique(halves[::-1], return_index=True)[1] // 2), edges)
    return (np.searchsorted(entered, left + slots, "right") - 1).astype(np.int32)


cdef choose_starts(const int[::1] breadths, const int[::1] farthest):
    """The edges at which to begin steps so that the fewest states are stored, and last the number of edges."""
    cdef int last = breadths.shape[0] - 1, at, later, count = 0
    cdef int[::1] following = np.empty(last + 1, np.int32), starts = np.zeros(last + 1, np.int32)
    cdef double[::1] costs = np.zeros(last + 1)
    with nogil:
        for at in reversed(range(last)):
            following[at] = at + 1
            for later in range(at + 2, min(at + STEP_EDGES, last if farthest is None else farthest[at]) + 1):
                if costs[later] <= costs[following[at]]:
                    following[at] = later
            costs[at] = costs[following[at]] + STEP_OVERHEAD + states_at(breadths[at])
        while starts[count] < last:
            starts[count + 1] = following[starts[count]]
            count += 1
    return starts.base[:count + 1].copy()
