# distutils: language = c++
"""A multigraph as adjacency lists, and what the degrees alone say about its edges.

A state gives each edge as FREE, OUT or IN. It stands for all tours that agree with it.
"""

import numpy as np

from libc.stdint cimport int64_t

cdef int64_t MOST_POTENTIAL = (<int64_t>1) << 60


cdef class Network:
    def __init__(self, int vertex_count, const int[:, ::1] ends):
        cdef int edge, side, vertex
        self.vertex_count = vertex_count
        self.edge_count = ends.shape[0]
        self.ends.resize(2 * self.edge_count)
        self.arcs.resize(2 * self.edge_count)
        self.first.resize(vertex_count + 1)
        with nogil:
            for edge in range(self.edge_count):
                for side in range(2):
                    self.ends[2 * edge + side] = ends[edge, side]
                    self.first[ends[edge, side]] += 1
            for vertex in range(vertex_count):
                self.first[vertex + 1] += self.first[vertex]
            for edge in range(self.edge_count - 1, -1, -1):
                for side in range(2):
                    vertex = ends[edge, side]
                    self.first[vertex] -= 1
                    self.arcs[self.first[vertex]] = Arc(edge, ends[edge, 1 - side])

    def propagate(self, signed char[::1] state):
        """Settle, in place, the edges that the others imply. False if no tour agrees with the state."""
        cdef Propagation work = Propagation(self)
        cdef bint possible
        with nogil:
            possible = work.settle(&state[0])
        return possible

    def paths(self, const signed char[::1] state):
        """The two ends of each longest path of IN edges, as rows."""
        cdef Propagation work = Propagation(self)
        cdef int edge, vertex, count = 0
        found = np.empty((self.vertex_count // 2, 2), np.int32)
        cdef int[:, ::1] pairs = found
        with nogil:
            for edge in range(self.edge_count):
                if state[edge] == IN:
                    work.join(edge)
            for vertex in range(self.vertex_count):
                if work.taken[vertex] == 1 and vertex < work.far_end[vertex]:
                    pairs[count, 0], pairs[count, 1] = vertex, work.far_end[vertex]
                    count += 1
        return found[:count]

    def potentials(self, const int64_t[::1] costs, const signed char[::1] state, int sweeps):
        """Rough duals of the degree equations, by coordinate ascent. Costs must be at most 2**62 in size."""
        cdef int _, vertex, arc
        found = np.zeros(self.vertex_count, np.int64)
        cdef int64_t[::1] potentials = found
        with nogil:
            for vertex in range(self.vertex_count):
                potentials[vertex] = MOST_POTENTIAL
                for arc in range(self.first[vertex], self.first[vertex + 1]):
                    if state[self.arcs[arc].edge] == FREE:
                        potentials[vertex] = min(potentials[vertex], costs[self.arcs[arc].edge] // 2)
            for _ in range(sweeps):
                for vertex in range(self.vertex_count):
                    potentials[vertex] = balance(self, vertex, &costs[0], &state[0], &potentials[0])
        return found

    def chains(self, const signed char[::1] state):
        """For each edge the first of its chain (-1 if settled), and whether it is IN when that one is OUT.

        Two FREE edges are chained where a vertex needs just one of them and has no other.
        """
        cdef int edge
        found = np.full(self.edge_count, -1, np.int32), np.equal(state, IN).view(np.uint8)
        cdef int[::1] leader = found[0]
        cdef unsigned char[::1] flipped = found[1]
        with nogil:
            for edge in range(self.edge_count):
                if state[edge] == FREE and leader[edge] < 0:
                    leader[edge] = edge
                    follow_chain(self, edge, self.ends[2 * edge], &state[0], &leader[0], &flipped[0])
                    follow_chain(self, edge, self.ends[2 * edge + 1], &state[0], &leader[0], &flipped[0])
        return found

    def ball(self, int centre, int size):
        """Up to `size` vertices, the nearest to `centre` first."""
        cdef vector[char] seen
        cdef int arc, head, done = 0, count = 1
        found = np.full(size, centre, np.int32)
        cdef int[::1] queue = found
        seen.resize(self.vertex_count)
        seen[centre] = True
        while done < count:
            for arc in range(self.first[queue[done]], self.first[queue[done] + 1]):
                head = self.arcs[arc].head
                if count < size and not seen[head]:
                    seen[head] = True
                    queue[count] = head
                    count += 1
            done += 1
        return found[:count]


cdef void follow_chain(
    Network network, int edge, int vertex, const signed char* state, int* leader, unsigned char* flipped
) noexcept nogil:
    cdef int index, free, taken
    cdef Arc onward
    while True:
        free = taken = 0
        for index in range(network.first[vertex], network.first[vertex + 1]):
            taken += state[network.arcs[index].edge] == IN
            if state[network.arcs[index].edge] == FREE and network.arcs[index].edge != edge:
                free += 1
                onward = network.arcs[index]
        if free != 1 or taken != 1 or leader[onward.edge] >= 0:
            return
        leader[onward.edge], flipped[onward.edge] = leader[edge], not flipped[edge]
        edge, vertex = onward.edge, onward.head


cdef int64_t balance(
    Network network, int vertex, const int64_t* costs, const signed char* state, const int64_t* potentials
) noexcept nogil:
    """The potential midway between the last FREE edge that a vertex needs and the first that it can spare."""
    cdef int64_t[3] least = [MOST_POTENTIAL, MOST_POTENTIAL, MOST_POTENTIAL]
    cdef int64_t cost
    cdef int index, rank, needed = 2
    cdef Arc arc
    for index in range(network.first[vertex], network.first[vertex + 1]):
        arc = network.arcs[index]
        needed -= state[arc.edge] == IN
        if state[arc.edge] == FREE:
            cost = max(costs[arc.edge] - potentials[arc.head], -MOST_POTENTIAL)
            for rank in range(3):
                least[rank], cost = min(least[rank], cost), max(least[rank], cost)
    return (least[needed - 1] + least[needed]) // 2 if needed > 0 else 0


cdef class Propagation:
    """The IN edges form paths. `far_end` is right at the ends of a path, and a lone vertex is its own far end."""

    cdef Network network
    cdef vector[int] taken, far_end, waiting
    cdef int joined

    def __init__(self, Network network):
        self.network = network
        self.taken.resize(network.vertex_count)
        self.far_end.resize(network.vertex_count)
        cdef int vertex
        for vertex in range(network.vertex_count):
            self.far_end[vertex] = vertex

    cdef int settle(self, signed char* state) except -1 nogil:
        cdef int edge, vertex
        for edge in range(self.network.edge_count):
            if state[edge] == IN and not self.join(edge):
                return False
        for vertex in range(self.network.vertex_count):
            self.waiting.push_back(vertex)
            while not self.waiting.empty():
                if not self.settle_next(state):
                    return False
        return True

    cdef int join(self, int edge) except -1 nogil:
        """Take an edge, unless it makes a third at a vertex or closes a short loop."""
        cdef int u = self.network.ends[2 * edge], v = self.network.ends[2 * edge + 1]
        cdef int beyond_u = self.far_end[u], beyond_v = self.far_end[v]
        self.joined += 1
        if self.taken[u] == 2 or self.taken[v] == 2 or (beyond_u == v and self.joined < self.network.vertex_count):
            return False
        self.taken[u] += 1
        self.taken[v] += 1
        self.far_end[beyond_u], self.far_end[beyond_v] = beyond_v, beyond_u
        return True

    cdef int settle_next(self, signed char* state) except -1 nogil:
        cdef int index, free = 0, vertex = self.waiting.back()
        cdef bint last_edge = self.joined == self.network.vertex_count - 1
        cdef Arc arc, chosen
        self.waiting.pop_back()
        for index in range(self.network.first[vertex], self.network.first[vertex + 1]):
            arc = self.network.arcs[index]
            if state[arc.edge] != FREE:
                continue
            if self.taken[vertex] == 2 or (arc.head == self.far_end[vertex] and not last_edge):
                state[arc.edge] = OUT
                self.waiting.push_back(arc.head)
            else:
                free += 1
                chosen = arc
        if free == 0 or free + self.taken[vertex] != 2:
            return free + self.taken[vertex] >= 2
        state[chosen.edge] = IN
        self.waiting.push_back(self.far_end[vertex])
        self.waiting.push_back(chosen.head)
        self.waiting.push_back(vertex)
        return self.join(chosen.edge)
