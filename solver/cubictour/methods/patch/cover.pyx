# distutils: language = c++
"""A cover of a graph's vertices by disjoint loops, paths and lone vertices, and the alternating walks that change it.

An edge is two arcs, each the other's twin. The cover is the edges in use, at most two at a vertex; an *end* is a vertex
with exactly one. An end walks by taking up an unused edge, whose far vertex then gives up another and so makes a new
end. It may also absorb a lone vertex, or be dropped and become one. A walk that reaches a second end closes both.

Vertices are renumbered, so that each connected part is a range and neighbours are near in memory.
"""

cimport cython
from libc.string cimport memchr

import numpy as np

from cubictour.runtime.chance cimport random_below
from cubictour.runtime.pulse cimport Pulse

cdef enum:
    PATCH_SIZE = 2048
    ARCS_PER_STEP = 8  # Looking through this many arcs of a vertex takes as long as a step.
    DROP_DELAY = 4096  # Steps after which a search for ANY_END tries drops, though it could go on without.
    LOOK_BACK = 8  # Checking more of a walk for a repeated vertex would make a long search quadratic.


@cython.final
cdef class Cover:
    """Starts with the forced edges, at most two at a vertex, and the others undecided. `rim` marks boundaries."""

    def __init__(self, const int[:, ::1] ends, const unsigned char[::1] forced, const unsigned char[::1] rim, seed,
                 Pulse pulse not None):
        cdef int vertex_count = rim.shape[0], vertex, edge, arc
        cdef int[::1] number = np.arange(vertex_count, dtype=np.int32)
        self.chance, self.pulse = seed, pulse
        with nogil:
            self.first.resize(vertex_count + 1)
            self.lay_arcs(ends, number)
            self.number_vertices(number)
            self.lay_arcs(ends, number)
            self.use.assign(self.head.size(), UNDECIDED)
            self.degree.resize(vertex_count)
            self.rim.resize(vertex_count)
            self.marks.resize(vertex_count)
            for vertex in range(vertex_count):
                self.rim[number[vertex]] = rim[vertex]
            for edge in range(ends.shape[0]):
                if forced[edge]:
                    arc = self.arc_of_edge[edge]
                    self.toggle(arc)
                    self.use[arc] = self.use[self.twin[arc]] = FORCED

    @property
    def part_count(self):
        return self.part_starts.size() - 1

    def used_edges(self):
        """A flag for each edge."""
        flags = np.empty(self.arc_of_edge.size(), np.uint8)
        cdef unsigned char[::1] used = flags
        cdef Py_ssize_t edge
        with nogil:
            for edge in range(used.shape[0]):
                used[edge] = self.use[self.arc_of_edge[edge]] == ON or self.use[self.arc_of_edge[edge]] == FORCED
        return flags

    cdef int lay_arcs(self, const int[:, ::1] ends, const int[::1] number) except -1 nogil:
        """The arcs that leave a vertex are `first[vertex]` up to `first[vertex + 1]`."""
        cdef int edge, vertex, u, v
        self.first.assign(self.first.size(), 0)
        self.head.resize(2 * ends.shape[0])
        self.twin.resize(2 * ends.shape[0])
        self.arc_of_edge.resize(ends.shape[0])
        for edge in range(ends.shape[0]):
            self.first[number[ends[edge, 0]]] += 1
            self.first[number[ends[edge, 1]]] += 1
        for vertex in range(number.shape[0]):
            self.first[vertex + 1] += self.first[vertex]
        for edge in range(ends.shape[0]):
            u, v = number[ends[edge, 0]], number[ends[edge, 1]]
            self.first[u] -= 1
            self.first[v] -= 1
            self.head[self.first[u]], self.twin[self.first[u]] = v, self.first[v]
            self.head[self.first[v]], self.twin[self.first[v]] = u, self.first[u]
            self.arc_of_edge[edge] = self.first[u]
        return 0

    cdef int number_vertices(self, int[::1] number) except -1 nogil:
        """Number each part in round patches, each grown breadth first from the border of those before."""
        cdef vector[int] border, patch
        cdef int root, count = 0, full, vertex, arc
        cdef size_t next_seed, place
        number[:] = NO_VERTEX
        for root in range(number.shape[0]):
            if number[root] != NO_VERTEX:
                continue
            self.part_starts.push_back(count)
            border.assign(1, root)
            next_seed = 0
            while next_seed < border.size():
                patch.assign(1, border[next_seed])
                next_seed, place, full = next_seed + 1, 0, count + PATCH_SIZE
                while place < patch.size():
                    vertex, place = patch[place], place + 1
                    if number[vertex] == NO_VERTEX and count >= full:
                        border.push_back(vertex)
                    elif number[vertex] == NO_VERTEX:
                        number[vertex], count = count, count + 1
                        for arc in range(self.first[vertex], self.first[vertex + 1]):
                            if number[self.head[arc]] == NO_VERTEX:
                                patch.push_back(self.head[arc])
        self.part_starts.push_back(count)
        return 0

    cdef bint has_rim(self, int low, int high) noexcept nogil:
        return memchr(self.rim.data() + low, 1, high - low) != NULL

    cdef void count_ends(self, int low, int high) noexcept nogil:
        """From now on `ends` counts those of one part."""
        cdef int vertex
        self.ends = 0
        for vertex in range(low, high):
            self.ends += self.degree[vertex] == 1

    cdef void toggle(self, int arc) noexcept nogil:
        """Take up an edge, or give it up. Keeps `degree` and the count of `ends`."""
        cdef int u = self.head[self.twin[arc]], v = self.head[arc]
        cdef int change = -1 if self.use[arc] == ON else 1
        self.use[arc] = self.use[self.twin[arc]] = ON if change > 0 else OFF
        self.degree[u] += change
        self.degree[v] += change
        self.ends += 2 * ((self.degree[u] & 1) + (self.degree[v] & 1) - 1)

    cdef int change(self, int arc) except -1 nogil:
        """Toggle an edge and note it in the journal: as `arc` if taken up, as `~arc` if given up."""
        cdef int entry = ~arc if self.use[arc] == ON else arc
        self.journal.push_back(entry)
        self.toggle(arc)
        return 0

    cdef void undo(self) noexcept nogil:
        while not self.journal.empty():
            self.toggle(max(self.journal.back(), ~self.journal.back()))
            self.journal.pop_back()

    cdef int random_arc(self, int vertex, int use) noexcept nogil:
        """One of the arcs from `vertex` with the given use, or NO_ARC."""
        cdef int arc, chosen = NO_ARC, count = 0
        self.work += (self.first[vertex + 1] - self.first[vertex]) // ARCS_PER_STEP
        for arc in range(self.first[vertex], self.first[vertex + 1]):
            if self.use[arc] == use:
                count += 1
                if count == 1 or random_below(&self.chance, count) == 0:
                    chosen = arc
        return chosen

    cdef int explore(self, int source, Goal goal, int limit, int drop_odds, int banned) except -2 nogil:
        """Search the walks from `source` breadth first, in random order, for about `limit` steps.

        Returns the place in `steps` of the first walk to reach the goal, or -1. One step in `drop_odds` may drop its
        end; none if that is zero. No walk takes up the arc `banned`. A vertex is visited once as a tip and once in
        passing, never both on one walk. That rounds short odd cycles, but unlike a blossom search it can miss.
        """
        cdef int place = 0, dropped = 0, count, other
        self.epoch += self.steps.size() + 1
        if self.epoch >> 31:
            self.marks.assign(self.marks.size(), Marks(0, 0))
            self.epoch = 1
        self.marks[source] = Marks(self.epoch, self.epoch)
        self.steps.clear()
        self.steps.push_back(Step(source, -1, NO_ARC, NO_ARC))
        while dropped < <int>self.steps.size() <= limit and not self.pulse.stopped:
            count = self.steps.size()
            self.work += 1
            if place < count and (goal != ANY_END or place < DROP_DELAY + 4 * dropped):
                if self.take_up(place, goal, banned):
                    return self.steps.size() - 1
                if drop_odds and random_below(&self.chance, drop_odds) == 0:
                    self.give_up(self.steps[place].tip, place, NO_ARC, goal)
                place += 1
            elif goal == ANY_END:
                if self.give_up(self.steps[dropped].tip, dropped, NO_ARC, goal):
                    return self.steps.size() - 1
                dropped += 1
            else:
                break
            if <int>self.steps.size() > count + 1:
                other = count + random_below(&self.chance, self.steps.size() - count)
                self.steps[count], self.steps[other] = self.steps[other], self.steps[count]
        return -1

    cdef bint is_behind(self, int vertex, unsigned int mark, int place) noexcept nogil:
        """Whether a vertex with this mark may lie on the walk to `place`."""
        cdef int _
        if mark < self.epoch:
            return False
        for _ in range(LOOK_BACK):
            if place <= <int>(mark - self.epoch):
                return False
            if self.steps[place].tip == vertex:
                return True
            if self.steps[place].added != NO_ARC and self.head[self.steps[place].added] == vertex:
                return True
            place = self.steps[place].before
        return True

    cdef bint take_up(self, int place, Goal goal, int banned) except -1 nogil:
        """Add the steps that follow the one at `place` along an unused edge. True if the last reaches the goal."""
        cdef int tip = self.steps[place].tip, arc, far
        self.work += (self.first[tip + 1] - self.first[tip]) // ARCS_PER_STEP
        for arc in range(self.first[tip], self.first[tip + 1]):
            far = self.head[arc]
            if self.use[arc] != OFF or self.marks[far].passed >= self.epoch or arc == banned:
                continue
            if self.degree[far] == 2:
                if not self.is_behind(far, self.marks[far].tip, place):
                    self.marks[far].passed = self.epoch + place
                    if self.give_up(far, place, arc, goal):
                        return True
            elif self.degree[far] == 0:
                self.marks[far].passed = self.epoch + place
                self.steps.push_back(Step(far, place, arc, NO_ARC))
                if goal == LONE_VERTEX and self.first[far + 1] - self.first[far] > 1:
                    return True
            elif goal == END or goal == ANY_END:
                self.steps.push_back(Step(far, place, arc, NO_ARC))
                return True
        return False

    cdef bint give_up(self, int vertex, int place, int added, Goal goal) except -1 nogil:
        """Add the steps in which `vertex` gives up an edge. True if the last reaches the goal."""
        cdef int arc, far
        self.work += (self.first[vertex + 1] - self.first[vertex]) // ARCS_PER_STEP
        for arc in range(self.first[vertex], self.first[vertex + 1]):
            far = self.head[arc]
            if self.use[arc] != ON or self.marks[far].tip >= self.epoch:
                continue
            if (self.degree[far] == 2 or goal == ANY_END) and not self.is_behind(far, self.marks[far].passed, place):
                self.marks[far].tip = self.epoch + place
                self.steps.push_back(Step(far, place, added, arc))
                if self.degree[far] == 1:
                    return True
        return False

    cdef int follow(self, int place) except -1 nogil:
        """Make the walk that ends with the step at `place`. Edges are given up first, so no degree passes two."""
        cdef int back = place
        while back > 0:
            if self.steps[back].removed != NO_ARC:
                self.change(self.steps[back].removed)
            back = self.steps[back].before
        while place > 0:
            if self.steps[place].added != NO_ARC:
                self.change(self.steps[place].added)
            place = self.steps[place].before
        return 0

    cdef int stray(self) except -1 nogil:
        """Make one of the longer walks of the last search, and return where it stops."""
        cdef int place = self.steps.size() - 1 - random_below(&self.chance, self.steps.size() // 2)
        self.follow(place)
        return self.steps[place].tip

    cdef int wander(self, int source, int limit, int drop_odds) except -1 nogil:
        """Walk an end at random within a neighbourhood of about `limit` steps, and return where it stops."""
        self.explore(source, NOTHING, limit, drop_odds, NO_ARC)
        return self.stray()

    cdef int reach(self, int source, Goal goal, int limit, int drop_odds, int banned) except -2 nogil:
        """Walk an end to the nearest goal, and return that vertex; NO_VERTEX if none is within `limit` steps."""
        cdef int place = self.explore(source, goal, limit, drop_odds, banned)
        if place < 0:
            return NO_VERTEX
        self.follow(place)
        return self.steps[place].tip
