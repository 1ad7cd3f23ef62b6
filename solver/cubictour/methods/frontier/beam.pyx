# distutils: language = c++
"""Beam search for a vertex order whose frontiers are narrow.

Taking a vertex decides all of its edges. The frontier is the vertices not yet taken that have a taken neighbour. The
cost of an order is the sum, over its prefixes, of the states that the frontier is expected to hold.
"""

from libc.stdint cimport uint64_t
from libc.string cimport memcpy
from libcpp.algorithm cimport partial_sort
from libcpp.vector cimport vector

from cubictour.runtime.chance cimport stir
from cubictour.methods.frontier.breadth cimport THREE_DEGREES, WIDTH_LIMIT, breadth_of, states_at
from cubictour.runtime.pulse cimport Pulse

import numpy as np

WIDEST = WIDTH_LIMIT

cdef double FORESIGHT = 30  # a prefix is ranked as if its frontier would last for so many more vertices

cdef struct Waiting:
    int vertex
    int decided  # how many of its neighbours are taken
    int since  # the length of the prefix when the last of them was

cdef struct Prefix:
    uint64_t *taken  # a bit a vertex
    uint64_t hash
    double cost
    int length
    int breadth
    int width
    int children
    Waiting frontier[WIDTH_LIMIT]

cdef struct Extension:
    double rank
    uint64_t hash
    int parent
    int vertex

cdef struct Link:
    int parent
    int vertex


cdef inline bint ranks_before(const Extension &a, const Extension &b) noexcept nogil:
    return a.rank < b.rank or (a.rank == b.rank and a.hash < b.hash)


cdef inline int is_open(const Prefix *prefix, int vertex) noexcept nogil:
    return ~prefix.taken[vertex >> 6] >> (vertex & 63) & 1


cdef class Beam:
    """Searches one graph again and again. `spent` counts the work done, in units of a nanosecond or two."""

    cdef readonly long long spent
    cdef readonly bint disconnected
    cdef int vertex_count, words
    cdef uint64_t salt
    cdef double recency
    cdef vector[int] first, neighbours
    cdef vector[signed char] gain  # what one more taken neighbour adds to a vertex's breadth
    cdef vector[double] states  # by breadth
    cdef vector[uint64_t] bits
    cdef vector[Prefix] prefixes
    cdef vector[int] live, spare, seen
    cdef vector[Extension] extensions
    cdef vector[Link] links  # for each length and each place in `prefixes`, where that prefix came from

    def __init__(self, int vertex_count, const int[:, ::1] ends):
        cdef int vertex, breadth
        self.vertex_count = vertex_count
        self.words = vertex_count // 64 + 1
        with nogil:
            self.list_neighbours(ends)
            self.drop_repeated_neighbours()
            self.gain.resize(vertex_count)
            for vertex in range(vertex_count):
                self.gain[vertex] = self.breadth(vertex, 1)
            for breadth in range(WIDTH_LIMIT * THREE_DEGREES + 1):
                self.states.push_back(states_at(breadth))

    def search(self, const int[::1] start, int size, double bound, double recency, Pulse pulse):
        """An order that begins with `start`, and its cost, keeping `size` prefixes of each length.

        None if it finds none cheaper than `bound` and within the width limit, or if it is stopped. A positive
        `recency` favours the vertices met last, which suits tree-like graphs; a negative one, those met first.
        """
        cdef int[::1] order = np.empty(self.vertex_count, np.int32)
        cdef int best = -1
        order[:len(start)] = start
        self.recency = recency
        with nogil:
            self.reset(size)
            if self.take_all(start) and self.grow(len(start), size, bound, pulse):
                best = self.live[0]
                self.trace(best, size, order[len(start):])
        return None if best < 0 else (order.base, self.prefixes[best].cost)

    def spread_from(self, int vertex):
        """The vertices in breadth-first order. It ends early if it spreads far past the width limit."""
        cdef vector[int] queue
        cdef vector[char] met
        cdef size_t head = 0
        cdef int at
        with nogil:
            met.resize(self.vertex_count)
            met[vertex] = True
            queue.push_back(vertex)
            while head < queue.size() < head + 4 * WIDTH_LIMIT:
                for at in range(self.first[queue[head]], self.first[queue[head] + 1]):
                    if not met[self.neighbours[at]]:
                        met[self.neighbours[at]] = True
                        queue.push_back(self.neighbours[at])
                head += 1
            self.spent += 5 * head
        return np.array(<int[:queue.size()]>queue.data())

    cdef int list_neighbours(self, const int[:, ::1] ends) except -1 nogil:
        cdef Py_ssize_t edge
        cdef int side, vertex
        self.first.assign(self.vertex_count + 1, 0)
        self.neighbours.resize(2 * ends.shape[0])
        for edge in range(ends.shape[0]):
            for side in range(2):
                self.first[ends[edge, side]] += 1
        for vertex in range(self.vertex_count):
            self.first[vertex + 1] += self.first[vertex]
        for edge in range(ends.shape[0]):
            for side in range(2):
                vertex = ends[edge, side]
                self.first[vertex] -= 1
                self.neighbours[self.first[vertex]] = ends[edge, 1 - side]
        return 0

    cdef int drop_repeated_neighbours(self) except -1 nogil:
        cdef vector[int] met_from
        cdef int vertex, at, other, begin, kept = 0
        met_from.assign(self.vertex_count, -1)
        for vertex in range(self.vertex_count):
            begin, self.first[vertex] = self.first[vertex], kept
            for at in range(begin, self.first[vertex + 1]):
                other = self.neighbours[at]
                if met_from[other] != vertex:
                    met_from[other] = vertex
                    self.neighbours[kept] = other
                    kept += 1
        self.first[self.vertex_count] = kept
        return 0

    cdef inline int breadth(self, int vertex, int decided) noexcept nogil:
        cdef int undecided = self.first[vertex + 1] - self.first[vertex] - decided
        return breadth_of(max(2 - undecided, 0), min(decided, 2))

    cdef int reset(self, int size) except -1 nogil:
        """Leave one live prefix, the empty one, and break ties in a new way."""
        cdef int place, buckets = 64
        while buckets < 32 * size:
            buckets *= 2
        self.seen.assign(buckets, 0)
        self.salt = stir(self.salt + 1)
        self.bits.assign(<size_t>size * self.words, 0)
        self.prefixes.resize(size)
        self.links.clear()
        self.live.assign(1, 0)
        self.spare.clear()
        for place in range(size):
            self.prefixes[place].taken = &self.bits[<size_t>place * self.words]
            self.prefixes[place].children = 0
            if place:
                self.spare.push_back(place)
        self.prefixes[0].hash = self.prefixes[0].length = self.prefixes[0].breadth = self.prefixes[0].width = 0
        self.prefixes[0].cost = 0
        self.spent += 2000 + self.bits.size()
        return 0

    cdef bint take_all(self, const int[::1] vertices) noexcept nogil:
        cdef Py_ssize_t at
        for at in range(vertices.shape[0]):
            if not self.take(&self.prefixes[0], vertices[at]):
                return False
        return True

    cdef bint take(self, Prefix *prefix, int vertex) noexcept nogil:
        """Append a vertex to the prefix. False, leaving it spoilt, if the frontier gets too wide."""
        cdef int at, other, place = self.place_of(prefix, vertex)
        cdef Waiting *waiting
        if place < prefix.width:
            prefix.breadth -= self.breadth(vertex, prefix.frontier[place].decided)
            prefix.width -= 1
            prefix.frontier[place] = prefix.frontier[prefix.width]
        prefix.taken[vertex >> 6] |= 1ULL << (vertex & 63)
        prefix.hash ^= stir(self.salt + vertex)
        for at in range(self.first[vertex], self.first[vertex + 1]):
            other = self.neighbours[at]
            if not is_open(prefix, other):
                continue
            place = self.place_of(prefix, other)
            if place == WIDTH_LIMIT:
                return False
            waiting = &prefix.frontier[place]
            if place == prefix.width:
                prefix.width += 1
                waiting[0] = Waiting(other, 0, 0)
            else:
                prefix.breadth -= self.breadth(other, waiting.decided)
            waiting.decided += 1
            waiting.since = prefix.length
            prefix.breadth += self.breadth(other, waiting.decided)
        prefix.length += 1
        prefix.cost += self.states[prefix.breadth]
        self.spent += 60 + prefix.width
        return True

    cdef inline int place_of(self, const Prefix *prefix, int vertex) noexcept nogil:
        """Where the vertex is on the frontier, or the width if it is not there."""
        cdef int place = 0
        while place < prefix.width and prefix.frontier[place].vertex != vertex:
            place += 1
        return place

    cdef bint grow(self, int length, int size, double bound, Pulse pulse) except -1 nogil:
        """Lengthen the live prefixes to whole orders. False if none gets there."""
        cdef size_t at
        cdef int _length
        for _length in range(length, self.vertex_count):
            self.extensions.clear()
            for at in range(self.live.size()):
                if self.prefixes[self.live[at]].cost < bound:
                    self.extend(self.live[at])
            self.keep_best(size)
            if self.live.empty() or pulse.stopped:
                return False
        return self.prefixes[self.live[0]].cost < bound

    cdef int extend(self, int parent) except -1 nogil:
        """Propose each frontier vertex as the next, or only the best if it does not widen the frontier."""
        cdef const Prefix *prefix = &self.prefixes[parent]
        cdef int changes[WIDTH_LIMIT]
        cdef int place, best = 0
        if prefix.width == 0:
            self.disconnected = True
            return 0
        self.weigh(prefix, changes)
        for place in range(prefix.width):
            if changes[place] < changes[best]:
                best = place
        if changes[best] <= 0:
            return self.propose(parent, prefix.frontier[best], changes[best])
        for place in range(prefix.width):
            self.propose(parent, prefix.frontier[place], changes[place])
        return 0

    cdef void weigh(self, const Prefix *prefix, int *changes) noexcept nogil:
        """Find by how much taking each frontier vertex would change the breadth."""
        cdef signed char *gain = self.gain.data()
        cdef const int *first = self.first.data()
        cdef const int *neighbours = self.neighbours.data()
        cdef signed char untouched[WIDTH_LIMIT]
        cdef int place, at, vertex, change
        for place in range(prefix.width):
            vertex = prefix.frontier[place].vertex
            changes[place] = -self.breadth(vertex, prefix.frontier[place].decided)
            untouched[place] = gain[vertex]
            gain[vertex] = self.breadth(vertex, prefix.frontier[place].decided + 1) + changes[place]
        for place in range(prefix.width):
            vertex, change = prefix.frontier[place].vertex, 0
            for at in range(first[vertex], first[vertex + 1]):
                change += gain[neighbours[at]] * is_open(prefix, neighbours[at])
            changes[place] += change
            self.spent += 3 * (first[vertex + 1] - first[vertex])
        for place in range(prefix.width):
            gain[prefix.frontier[place].vertex] = untouched[place]

    cdef inline int propose(self, int parent, Waiting waiting, int change) except -1 nogil:
        """Note an extension, unless the same set of vertices was just reached at no more cost."""
        cdef const Prefix *prefix = &self.prefixes[parent]
        cdef double age = prefix.length - waiting.since
        cdef Extension new
        cdef int *slot
        if prefix.breadth + change >= <int>self.states.size():
            return 0
        new.rank = prefix.cost + FORESIGHT * self.states[prefix.breadth + change] * (1 - self.recency / age)
        new.hash = prefix.hash ^ stir(self.salt + waiting.vertex)
        new.parent, new.vertex = parent, waiting.vertex
        self.spent += 15
        slot = &self.seen[new.hash & (self.seen.size() - 1)]
        if slot[0] >= <int>self.extensions.size() or self.extensions[slot[0]].hash != new.hash:
            slot[0] = self.extensions.size()
            self.extensions.push_back(new)
        elif new.rank < self.extensions[slot[0]].rank:
            self.extensions[slot[0]] = new
        return 0

    cdef int keep_best(self, int size) except -1 nogil:
        """Replace the live prefixes by the best extensions, best first. A last child takes its parent's place."""
        cdef size_t at, row = self.links.size(), kept = min(<size_t>size, self.extensions.size())
        cdef int parent, place
        partial_sort(self.extensions.begin(), self.extensions.begin() + kept, self.extensions.end(), ranks_before)
        for at in range(kept):
            self.prefixes[self.extensions[at].parent].children += 1
        for at in range(self.live.size()):
            if not self.prefixes[self.live[at]].children:
                self.spare.push_back(self.live[at])
        self.live.clear()
        self.links.resize(row + size)
        for at in range(kept):
            parent = self.extensions[at].parent
            self.prefixes[parent].children -= 1
            place = self.copy(parent) if self.prefixes[parent].children else parent
            self.links[row + place] = Link(parent, self.extensions[at].vertex)
            if self.take(&self.prefixes[place], self.extensions[at].vertex):
                self.live.push_back(place)
            else:
                self.spare.push_back(place)
        return 0

    cdef int copy(self, int parent) noexcept nogil:
        """Copy a prefix to a spare place, and return the place."""
        cdef int place = self.spare.back()
        cdef Prefix *old = &self.prefixes[parent]
        cdef Prefix *new = &self.prefixes[place]
        self.spare.pop_back()
        memcpy(new.taken, old.taken, self.words * sizeof(uint64_t))
        memcpy(new.frontier, old.frontier, old.width * sizeof(Waiting))
        new.hash, new.cost, new.length = old.hash, old.cost, old.length
        new.breadth, new.width = old.breadth, old.width
        self.spent += 20 + self.words // 4
        return place

    cdef void trace(self, int place, int size, int[::1] vertices) noexcept nogil:
        cdef Py_ssize_t at
        for at in reversed(range(vertices.shape[0])):
            vertices[at] = self.links[at * size + place].vertex
            place = self.links[at * size + place].parent
