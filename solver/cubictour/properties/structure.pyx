# distutils: language = c++
"""The properties that breadth-first searches settle: bipartite, girth and connectivity."""

cimport cython
from libc.math cimport INFINITY
from libc.stdint cimport uint64_t
from libcpp.vector cimport vector

from cubictour.properties.measure cimport BOTH, HEADS, TAILS, Measure
from cubictour.runtime.chance cimport random_below

cdef enum:
    UNSEEN = -1
    GONE = -2
    NOBODY = -1


@cython.final
cdef class Bipartite(Measure):
    cdef vector[int] side, stack

    cdef double value(self) except -1 nogil:
        cdef int root, vertex, at, other
        self.list_halves(BOTH, False)
        self.side.assign(self.count, UNSEEN)
        for root in range(self.count):
            self.stack.assign(self.side[root] == UNSEEN, root)
            self.side[root] = max(self.side[root], 0)
            while not self.stack.empty():
                vertex = self.stack.back()
                self.stack.pop_back()
                for at in range(self.first[vertex], self.first[vertex + 1]):
                    other = self.ends[self.halves[at] ^ 1]
                    if self.side[other] == self.side[vertex]:
                        return 0
                    if self.side[other] == UNSEEN:
                        self.side[other] = 1 - self.side[vertex]
                        self.stack.push_back(other)
        return 1


@cython.final
cdef class Girth(Measure):
    """Looks for a short cycle from each vertex in turn, then deletes it with all that this leaves on no cycle."""

    cdef vector[int] depth, entry, incoming, queue

    cdef double value(self) except -1 nogil:
        cdef int vertex, at, best = self.count + 1
        self.list_halves(TAILS if self.directed else BOTH, False)
        self.depth.assign(self.count, UNSEEN)
        self.entry.resize(self.count)
        self.incoming.assign(self.count, 0)
        for at in range(self.first[self.count]):
            self.incoming[self.ends[self.halves[at] ^ 1]] += 1
        for vertex in range(self.count):
            if self.is_stranded(vertex):
                self.delete(vertex)
        for vertex in range(self.count):
            if self.depth[vertex] != GONE and not self.pulse.stopped:
                best = self.shorten(vertex, best)
                self.delete(vertex)
                self.pulse.fraction = vertex / <double>self.count
        return best if best <= self.count else INFINITY

    cdef inline bint is_stranded(self, int vertex) noexcept nogil:
        return self.depth[vertex] != GONE and self.incoming[vertex] < 2 - self.directed

    cdef int delete(self, int vertex) except -1 nogil:
        cdef int at, other
        self.depth[vertex] = GONE
        self.queue.assign(1, vertex)
        while not self.queue.empty():
            vertex = self.queue.back()
            self.queue.pop_back()
            for at in range(self.first[vertex], self.first[vertex + 1]):
                other = self.ends[self.halves[at] ^ 1]
                self.incoming[other] -= 1
                if self.is_stranded(other):
                    self.depth[other] = GONE
                    self.queue.push_back(other)
        return 0

    cdef int shorten(self, int root, int best) except -1 nogil:
        """The length of a cycle that is no longer than `best`, nor than any through the root."""
        cdef size_t turn = 0
        cdef int vertex, at, other
        self.depth[root], self.entry[root] = 0, NOBODY
        self.queue.assign(1, root)
        while turn < self.queue.size() and (2 - self.directed) * self.depth[self.queue[turn]] + 1 < best:
            vertex = self.queue[turn]
            turn += 1
            for at in range(self.first[vertex], self.first[vertex + 1]):
                other = self.ends[self.halves[at] ^ 1]
                if self.depth[other] == UNSEEN:
                    self.depth[other], self.entry[other] = self.depth[vertex] + 1, self.halves[at] ^ 1
                    self.queue.push_back(other)
                elif other == root if self.directed else (
                    self.depth[other] != GONE and self.halves[at] != self.entry[vertex]
                ):
                    best = min(best, self.depth[vertex] + self.depth[other] + 1)
        for vertex in self.queue:
            self.depth[vertex] = UNSEEN
        return best


@cython.final
cdef class Connectivity(Measure):
    """Even's test, "An algorithm for determining whether the connectivity of a graph is at least k" (1975).

    A graph is k-connected if k disjoint paths join each two of its first k vertices, and lead from each later vertex to
    those before it. In a shuffled order those lie near, so that the searches are short.

    Paths are found as a flow in which node 2v enters vertex v and node 2v + 1 leaves it.
    """

    cdef vector[int] order, feeder, fed, came_from, queue
    cdef vector[char] is_goal

    cdef double value(self) except -1 nogil:
        cdef uint64_t state = 0
        cdef int at, other, least
        self.order.resize(self.count)
        for at in range(self.count):
            other = random_below(&state, at + 1)
            self.order[at] = self.order[other]
            self.order[other] = at
        self.feeder.assign(self.count, NOBODY)
        self.came_from.assign(2 * self.count, UNSEEN)
        least = max(self.count - 1, 0)
        return self.lower(TAILS, self.lower(HEADS, least)) if self.directed else self.lower(BOTH, least)

    cdef int lower(self, int sides, int least) except -1 nogil:
        """Lower a bound on the connectivity to the size of any cut that paths in this direction meet."""
        cdef int at, before, vertex, few
        self.list_halves(sides, True)
        for vertex in range(self.count):
            least = min(least, self.first[vertex + 1] - self.first[vertex])
        few = least
        for at in range(few):
            if self.pulse.stopped:
                break
            self.aim_at(self.order[at], sides)
            for before in range(few):
                if before != at and not self.is_goal[self.order[before]]:
                    least = self.fan(self.order[before], least)
        self.is_goal.assign(self.count, False)
        for at in range(self.count):
            if at >= few:
                least = self.fan(self.order[at], least)
            self.is_goal[self.order[at]], self.pulse.fraction = True, at / <double>self.count
        return least

    cdef int aim_at(self, int vertex, int sides) except -1 nogil:
        """Make goals of the vertices from which one step leads to this one."""
        cdef int half
        self.is_goal.assign(self.count, False)
        for half in range(2 * self.edge_count):
            if sides >> (half & 1) & 1 and self.ends[half ^ 1] == vertex != self.ends[half]:
                self.is_goal[self.ends[half]] = True
        return 0

    cdef int fan(self, int root, int most) except -1 nogil:
        """How many paths, up to `most`, lead from the root to goals with nothing else in common."""
        cdef int vertex, paths = 0
        while paths < most and not self.pulse.stopped and self.augment(root):
            paths += 1
        for vertex in self.fed:
            self.feeder[vertex] = NOBODY
        self.fed.clear()
        return paths

    cdef bint augment(self, int root) except -1 nogil:
        """`feeder[v]` is the vertex before v on its path."""
        cdef size_t turn = 0
        cdef int node, vertex, at, goal = NOBODY
        self.queue.clear()
        self.reach(2 * root + 1, 2 * root + 1)
        while turn < self.queue.size() and goal == NOBODY:
            node, vertex = self.queue[turn], self.queue[turn] >> 1
            turn += 1
            if node & 1:
                for at in range(self.first[vertex], self.first[vertex + 1]):
                    self.reach(2 * self.ends[self.halves[at] ^ 1], node)
                if self.feeder[vertex] != NOBODY:
                    self.reach(2 * vertex, node)
            elif self.feeder[vertex] != NOBODY:
                self.reach(2 * self.feeder[vertex] + 1, node)
            elif self.is_goal[vertex]:
                goal = node
            else:
                self.reach(node + 1, node)
        node = goal
        while goal != NOBODY and node != 2 * root + 1:
            if not node & 1:
                self.feeder[node >> 1] = NOBODY if self.came_from[node] == node + 1 else self.came_from[node] >> 1
                self.fed.push_back(node >> 1)
            node = self.came_from[node]
        for node in self.queue:
            self.came_from[node] = UNSEEN
        return goal != NOBODY

    cdef inline int reach(self, int node, int source) except -1 nogil:
        if self.came_from[node] == UNSEEN:
            self.came_from[node] = source
            self.queue.push_back(node)
        return 0
