# distutils: language = c++
"""A first cover: random, and with few ends. In a cubic graph, the edges outside a perfect matching.

Random choices, each followed by all that it implies (after Karp and Sipser, 1981), leave a few ends. Alternating walks
then close those in pairs, the nearest first. The choices are made in random order because a sweep over a regular mesh
gives parallel loops, between which no short alternating cycle exists. They favour leaving out the edges of 4-cycles:
where those abound, other choices build walls of unused edges that no short walk opens.
"""

cimport cython
from libcpp.vector cimport vector

from cubictour.runtime.chance cimport random_below
from cubictour.methods.patch.cover cimport ANY_END, END, NO_ARC, NO_VERTEX, OFF, UNDECIDED, Cover

cdef enum:
    FIRST_LIMIT = 256  # Steps in the first search from an end.
    ROUNDS = 10
    FAILED_SEARCHES = 8  # Searches that find nothing may cover a part this many times.
    BLOCK = 131072  # Vertices shuffled together: few enough to stay in the processor's cache.


@cython.final
cdef class Matcher:
    cdef Cover cover
    cdef int low, high  # The part in hand.
    cdef vector[int] waiting, loose, pins
    cdef vector[unsigned char] peeled

    cdef inline int undecided(self, int vertex) noexcept nogil:
        cdef int arc, count = 0
        for arc in range(self.cover.first[vertex], self.cover.first[vertex + 1]):
            count += self.cover.use[arc] == UNDECIDED
        return count

    cdef inline int decide(self, int arc, bint wanted) except -1 nogil:
        if wanted and self.cover.degree[self.cover.head[arc]] < 2:
            self.cover.toggle(arc)
        else:
            self.cover.use[arc] = self.cover.use[self.cover.twin[arc]] = OFF
        self.waiting.push_back(self.cover.head[arc])
        return 0

    cdef inline int decide_all(self, int vertex, bint wanted) except -1 nogil:
        cdef int arc
        for arc in range(self.cover.first[vertex], self.cover.first[vertex + 1]):
            if self.cover.use[arc] == UNDECIDED:
                self.decide(arc, wanted)
        return 0

    cdef int propagate(self, int vertex, bint peeling) except -1 nogil:
        """Decide the edges of vertices left with no choice; or, `peeling`, of those that no loop can pass through."""
        cdef int degree
        self.waiting.push_back(vertex)
        while not self.waiting.empty():
            vertex = self.waiting.back()
            self.waiting.pop_back()
            degree = self.cover.degree[vertex]
            if degree == 2:
                self.decide_all(vertex, False)
            elif peeling:
                if degree == 0 and self.undecided(vertex) < 2:
                    self.peeled[vertex - self.low] = True
                    self.decide_all(vertex, False)
            elif degree + self.undecided(vertex) <= 2:
                self.decide_all(vertex, True)
        return 0

    cdef bint on_square(self, int arc) noexcept nogil:
        """Whether an edge lies on a 4-cycle, looking at no more than three edges of any vertex."""
        cdef const int* first = self.cover.first.data()
        cdef const int* head = self.cover.head.data()
        cdef int u = head[self.cover.twin[arc]], v = head[arc], second, third, fourth
        for second in range(first[v], min(first[v + 1], first[v] + 3)):
            for fourth in range(first[u], min(first[u + 1], first[u] + 3)):
                if head[second] != u and fourth != arc:
                    for third in range(first[head[second]], min(first[head[second] + 1], first[head[second]] + 3)):
                        if head[third] == head[fourth]:
                            return True
        return False

    cdef int arc_to_leave(self, int vertex, int arc) noexcept nogil:
        """`arc`, unless it is on no 4-cycle and another undecided edge of the vertex is."""
        cdef int other
        if not self.on_square(arc):
            for other in range(self.cover.first[vertex], self.cover.first[vertex + 1]):
                if other != arc and self.cover.use[other] == UNDECIDED and self.on_square(other):
                    return other
        return arc

    cdef int choose_at_random(self) except -1 nogil:
        cdef int start = self.low, vertex, place, arc
        while start < self.high:
            self.loose.resize(min(BLOCK, self.high - start))
            for vertex in range(<int>self.loose.size()):
                place = random_below(&self.cover.chance, vertex + 1)
                self.loose[vertex] = self.loose[place]
                self.loose[place] = start + vertex
            for vertex in self.loose:
                while (arc := self.cover.random_arc(vertex, UNDECIDED)) != NO_ARC:
                    if self.cover.degree[vertex] + self.undecided(vertex) > 3:
                        self.decide(arc, True)
                    else:
                        self.decide(self.arc_to_leave(vertex, arc), False)
                    self.propagate(vertex, False)
            start += self.loose.size()
        return 0

    cdef int farthest_leaf(self, int source) except -2 nogil:
        """The vertex with one edge that is farthest from `source` and has none in use, or NO_VERTEX."""
        cdef int leaf = NO_VERTEX, vertex, arc
        cdef size_t place = 0
        cdef vector[unsigned char] reached
        reached.resize(self.high - self.low)
        reached[source - self.low] = True
        self.loose.assign(1, source)
        while place < self.loose.size():
            vertex = self.loose[place]
            place += 1
            if self.cover.first[vertex + 1] - self.cover.first[vertex] == 1 and self.cover.degree[vertex] == 0:
                leaf = vertex
            for arc in range(self.cover.first[vertex], self.cover.first[vertex + 1]):
                if not reached[self.cover.head[arc] - self.low]:
                    reached[self.cover.head[arc] - self.low] = True
                    self.loose.push_back(self.cover.head[arc])
        return leaf

    cdef void shift_degree(self, int vertex, int change) noexcept nogil:
        self.cover.degree[vertex] = self.cover.degree[vertex] + change
        self.cover.ends += 1 if self.cover.degree[vertex] == 1 else -1

    cdef int pin_leaves(self) except -1 nogil:
        """Choose two leaves far apart as the ends of the one path, by giving each an edge that is not there."""
        cdef int leaf = self.low
        while self.pins.size() < 2 and (leaf := self.farthest_leaf(leaf)) != NO_VERTEX:
            self.pins.push_back(leaf)
            self.shift_degree(leaf, 1)
        return 0

    cdef int list_ends(self) except -1 nogil:
        """List the ends in `loose`. A vertex that was left alone by chance first takes an edge, which makes two."""
        cdef int vertex
        self.loose.clear()
        for vertex in range(self.low, self.high):
            if self.cover.degree[vertex] == 0 and not self.peeled[vertex - self.low]:
                self.cover.wander(vertex, 1, 0)
        for vertex in range(self.low, self.high):
            if self.cover.degree[vertex] == 1:
                self.loose.push_back(vertex)
        return 0

    cdef int close_ends(self) except -1 nogil:
        """Search from each end, ever farther. An end whose search runs dry moves on, to arrive by another way."""
        cdef long long limit = FIRST_LIMIT, allowance = FAILED_SEARCHES * <long long>(self.high - self.low)
        cdef int vertex, explored, _
        for _ in range(ROUNDS):
            self.waiting.clear()
            for vertex in self.loose:
                self.cover.journal.clear()
                if self.cover.degree[vertex] != 1 or self.cover.pulse.stopped:
                    continue
                if self.cover.reach(vertex, END, limit if allowance > 0 else FIRST_LIMIT, 0, NO_ARC) == NO_VERTEX:
                    explored = self.cover.steps.size()
                    allowance -= explored
                    if explored <= limit:
                        vertex = self.cover.stray()
                    self.waiting.push_back(vertex)
            self.loose.swap(self.waiting)
            limit = min(32 * limit, 2 * (self.high - self.low))
        return 0

    cdef int drop_ends(self, int spare) except -1 nogil:
        """Remove the ends that could not be closed, all but `spare`, at the price of lone vertices."""
        cdef int vertex
        for vertex in self.loose:
            self.cover.journal.clear()
            if self.cover.degree[vertex] == 1 and self.cover.ends > spare and not self.cover.pulse.stopped:
                self.cover.reach(vertex, ANY_END, 2 * (self.high - self.low), 0, NO_ARC)
        return 0

    cdef int match_part(self, bint many_paths, bint pinning) except -1 nogil:
        cdef int vertex
        cdef bint has_rim = self.cover.has_rim(self.low, self.high)
        self.cover.count_ends(self.low, self.high)
        self.peeled.assign(self.high - self.low, False)
        self.pins.clear()
        self.waiting.clear()
        if has_rim and pinning and not many_paths:
            self.pin_leaves()
        if not many_paths:
            for vertex in range(self.low, self.high):
                self.propagate(vertex, True)
        for vertex in range(self.low, self.high):
            self.propagate(vertex, False)
        self.choose_at_random()
        self.list_ends()
        self.close_ends()
        if not many_paths:
            self.drop_ends(2 - self.pins.size() if has_rim else 0)
        for vertex in self.pins:
            self.shift_degree(vertex, -1)
        return 0


def match(Cover cover not None, bint many_paths, bint pinning=True):
    """Decide every edge. Unless `many_paths`, a part keeps one path if it has a rim, and otherwise none.

    With `pinning` that path joins two leaves far apart. This suits a ribbon or a tree, but not a ring with leaves.
    """
    cdef Matcher matcher = Matcher()
    cdef size_t part
    matcher.cover = cover
    with nogil:
        for part in range(cover.part_starts.size() - 1):
            matcher.low, matcher.high = cover.part_starts[part], cover.part_starts[part + 1]
            matcher.match_part(many_paths, pinning)
