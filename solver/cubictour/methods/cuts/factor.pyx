# distutils: language = c++
"""A set of edges with two at each vertex, and its loops.

A trail is a closed walk that takes an unused edge first, then used and unused ones in turn, and none twice.
Flipping it keeps every degree.
"""

from libcpp.algorithm cimport sort

ctypedef long long Key  # a loop and a place on it


cdef class Factor:
    def __init__(self, Network network):
        self.network = network
        self.used.resize(network.edge_count)
        self.degree.resize(network.vertex_count)
        self.place.resize(network.vertex_count)
        self.onward.resize(network.vertex_count)
        self.size.resize(network.vertex_count)

    cdef void toggle(self, int edge) noexcept nogil:
        self.used[edge] ^= 1
        self.degree[self.network.ends[2 * edge]] += 1 if self.used[edge] else -1
        self.degree[self.network.ends[2 * edge + 1]] += 1 if self.used[edge] else -1

    cdef int trace(self) except -1 nogil:
        cdef int vertex
        self.loops.clear()
        self.loop_of.assign(self.network.vertex_count, -1)
        for vertex in range(self.network.vertex_count):
            if self.loop_of[vertex] < 0:
                trace_loop(self, vertex)
        return 0

    cdef int flip(self, vector[Arc]& trail) except -1 nogil:
        cdef Arc arc
        cdef int index, kept = 0
        for arc in trail:
            self.toggle(arc.edge)
            self.size[self.loop_of[arc.head]] = 0
        for index in range(<int>self.loops.size()):
            if self.size[self.loops[index]]:
                self.loops[kept] = self.loops[index]
                kept += 1
        self.loops.resize(kept)
        for arc in trail:
            self.loop_of[arc.head] = -1
        for arc in trail:
            if self.loop_of[arc.head] < 0:
                trace_loop(self, arc.head)
        return 0

    cdef int loops_after(self, vector[Arc]& trail) except -1 nogil:
        """How many loops the flip would leave, in time that depends only on the trail.

        Port i is the head of the trail's arc i. The flip breaks loops into stretches, each between two ports, and
        the new edges join each even port to the one before it.
        """
        cdef int index, tail, port, first = 0, count = self.loops.size(), length = trail.size()
        self.breaks.clear()
        for index in range(1, length, 2):
            port = index - 1 if self.onward[trail[index - 1].head] == trail[index].edge else index
            tail = trail[port].head
            self.breaks.push_back(pair[Key, int]((<Key>self.loop_of[tail]) << 32 | self.place[tail], port))
        sort(self.breaks.begin(), self.breaks.end())
        self.partner.resize(length)
        for index in range(length // 2):
            if index + 1 < length // 2 and self.breaks[index + 1].first >> 32 == self.breaks[index].first >> 32:
                port = self.breaks[index + 1].second
            else:
                port, first = self.breaks[first].second, index + 1
                count -= 1
            self.partner[port], self.partner[self.breaks[index].second ^ 1] = self.breaks[index].second ^ 1, port
        for index in range(length):
            count += self.partner[index] >= 0
            port = index
            while self.partner[port] >= 0:
                tail = self.partner[port]
                self.partner[port] = self.partner[tail] = -1
                port = (tail + 1 if tail & 1 else tail + length - 1) % length
        return count


cdef int trace_loop(Factor self, int start) except -1 nogil:
    cdef int arc, vertex = start, edge = -1, count = 0
    while count == 0 or vertex != start:
        arc = self.network.first[vertex]
        while not self.used[self.network.arcs[arc].edge] or self.network.arcs[arc].edge == edge:
            arc += 1
        edge = self.network.arcs[arc].edge
        self.loop_of[vertex], self.place[vertex], self.onward[vertex] = start, count, edge
        vertex = self.network.arcs[arc].head
        count += 1
    self.size[start] = count
    self.loops.push_back(start)
    return 0
