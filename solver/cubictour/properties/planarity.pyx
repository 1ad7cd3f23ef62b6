# distutils: language = c++
"""The left-right planarity test of de Fraysseix and Rosenstiehl, after Brandes, "The left-right planarity test".

A depth-first search directs the edges. A graph is planar if its back edges can be put to the left and right of the
tree with no two crossing. Only the answer is wanted, so the sides are not kept. An edge is named by its place in
`halves`.
"""

cimport cython
from libcpp.algorithm cimport sort
from libcpp.pair cimport pair
from libcpp.vector cimport vector

from cubictour.properties.measure cimport BOTH, Measure

cdef enum:
    NONE = -1

cdef struct Interval:  # back edges that must share a side, chained by `below` from the highest to the lowest
    int low
    int high

cdef struct Conflict:  # two intervals that must lie on opposite sides
    Interval left
    Interval right

ctypedef pair[int, int] Nested


@cython.final
cdef class Planar(Measure):
    cdef vector[int] height, entry, cursor, stop  # by vertex
    cdef vector[int] lowest, second, below, bottom  # by edge: the two lowest heights that it returns to, and so on
    cdef vector[Nested] outgoing  # each vertex's edges in order of nesting depth
    cdef vector[Conflict] conflicts

    cdef double value(self) except -1 nogil:
        cdef int root
        self.list_halves(BOTH, True)
        if self.count > 2 and self.first[self.count] // 6 > self.count - 2:
            return 0
        self.height.assign(self.count, NONE)
        self.entry.assign(self.count, NONE)
        self.cursor, self.stop = self.first, self.first
        self.lowest.resize(self.halves.size())
        self.second.resize(self.halves.size())
        self.bottom.resize(self.halves.size())
        self.outgoing.resize(self.halves.size())
        self.below.assign(self.halves.size(), NONE)
        self.conflicts.clear()
        for root in range(self.count):
            if self.height[root] == NONE:
                self.orient(root)
                if not self.test(root):
                    return 0
        return 1

    cdef inline int tail(self, int edge) noexcept nogil:
        return self.ends[self.halves[edge]]

    cdef inline int head(self, int edge) noexcept nogil:
        return self.ends[self.halves[edge] ^ 1]

    cdef void orient(self, int vertex) noexcept nogil:
        cdef int edge, other
        self.height[vertex] = 0
        while True:
            edge = self.cursor[vertex]
            if edge == self.first[vertex + 1]:
                sort(self.outgoing.begin() + self.first[vertex], self.outgoing.begin() + self.stop[vertex])
                self.cursor[vertex], edge = self.first[vertex], self.entry[vertex]
                if edge == NONE:
                    return
                vertex = self.tail(edge)
                self.nest(edge)
                continue
            self.cursor[vertex] += 1
            other = self.head(edge)
            self.lowest[edge] = self.second[edge] = self.height[vertex]
            if self.height[other] == NONE:
                self.height[other], self.entry[other] = self.height[vertex] + 1, edge
                vertex = other
            elif self.height[other] < self.height[vertex] - 1:
                self.lowest[edge] = self.height[other]
                self.nest(edge)

    cdef void nest(self, int edge) noexcept nogil:
        """Give a finished edge its nesting depth, and pass its low points on to the tree edge above."""
        cdef int vertex = self.tail(edge), above = self.entry[vertex], low = self.lowest[edge]
        self.outgoing[self.stop[vertex]].first = 2 * low + (self.second[edge] < self.height[vertex])
        self.outgoing[self.stop[vertex]].second = edge
        self.stop[vertex] += 1
        if above == NONE:
            return
        if low < self.lowest[above]:
            self.lowest[above], self.second[above] = low, min(self.lowest[above], self.second[edge])
        else:
            self.second[above] = min(self.second[above], low if low > self.lowest[above] else self.second[edge])

    cdef bint test(self, int vertex) except -1 nogil:
        cdef int edge
        while True:
            if self.cursor[vertex] == self.stop[vertex]:
                edge = self.entry[vertex]
                if edge == NONE:
                    return True
                vertex = self.tail(edge)
                self.trim(vertex)
            else:
                edge = self.outgoing[self.cursor[vertex]].second
                self.bottom[edge] = self.conflicts.size()
                if self.entry[self.head(edge)] == edge:
                    vertex = self.head(edge)
                    continue
                self.conflicts.push_back(Conflict(Interval(NONE, NONE), Interval(edge, edge)))
            if self.cursor[vertex] > self.first[vertex] and self.lowest[edge] < self.height[vertex]:
                if not self.constrain(edge, self.entry[vertex]):
                    return False
            self.cursor[vertex] += 1

    cdef bint constrain(self, int edge, int above) except -1 nogil:
        """Put this edge's back edges on one side, and those of its elders that end higher on the other."""
        cdef Conflict top, merged = Conflict(Interval(NONE, NONE), Interval(NONE, NONE))
        while <int>self.conflicts.size() > self.bottom[edge]:
            top = self.conflicts.back()
            self.conflicts.pop_back()
            if top.left.high != NONE:
                top.left, top.right = top.right, top.left
            if top.left.high != NONE:
                return False
            if self.lowest[top.right.low] > self.lowest[above]:
                self.append(&merged.right, top.right)
        while not self.conflicts.empty():
            top = self.conflicts.back()
            if self.clashes(top.right, edge):
                top.left, top.right = top.right, top.left
            if self.clashes(top.right, edge):
                return False
            if not self.clashes(top.left, edge):
                break
            self.conflicts.pop_back()
            self.append(&merged.right, top.right)
            self.append(&merged.left, top.left)
        if merged.left.high != NONE or merged.right.high != NONE:
            self.conflicts.push_back(merged)
        return True

    cdef inline bint clashes(self, Interval interval, int edge) noexcept nogil:
        return interval.high != NONE and self.lowest[interval.high] > self.lowest[edge]

    cdef inline void append(self, Interval* upper, Interval lower) noexcept nogil:
        if lower.high == NONE:
            return
        if upper.high == NONE:
            upper.high = lower.high
        else:
            self.below[upper.low] = lower.high
        upper.low = lower.low

    cdef void trim(self, int vertex) noexcept nogil:
        """Forget the back edges that end at this vertex."""
        cdef Conflict* top
        while not self.conflicts.empty():
            top = &self.conflicts.back()
            while top.left.high != NONE and self.head(top.left.high) == vertex:
                top.left.high = self.below[top.left.high]
            while top.right.high != NONE and self.head(top.right.high) == vertex:
                top.right.high = self.below[top.right.high]
            if top.left.high != NONE or top.right.high != NONE:
                return
            self.conflicts.pop_back()
