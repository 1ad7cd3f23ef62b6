"""The cycles of a diagram in order of cost, as its shortest paths (Eppstein, "Finding the k shortest paths", 1998).

From every node one arc begins a cheapest way to the end. Any other arc is a detour, with an extra cost, and a cycle is
the list of its detours. It has two successors, neither of them cheaper: the same with its last detour changed to the
next dearer one, and the same with the cheapest detour after its last. Every cycle but the first is so reached once.
"""

from libc.stdint cimport INT64_MAX, int64_t, uint8_t

from cubictour.runtime.pulse cimport Pulse

from heapq import heappop, heappush

import numpy as np


cdef class Ranking:
    """`cheapest` is the least cost of a cycle, and `extras` has the extra cost of each arc. Unfinished if stopped."""

    cdef readonly int64_t cheapest
    cdef readonly object extras
    cdef object diagram  # owns the arrays
    cdef int vertex_count, end
    cdef const Py_ssize_t[::1] first
    cdef const int[::1] targets, edges, starts
    cdef const uint8_t[::1] choices
    cdef int64_t[::1] extra
    cdef Py_ssize_t[::1] direct  # for each node, the arc that is no detour

    def __init__(self, diagram, int vertex_count, const int64_t[::1] costs, Pulse pulse):
        self.diagram, self.vertex_count, self.end = diagram, vertex_count, diagram.node_count - 1
        self.first, self.targets, self.choices, self.edges, self.starts = diagram.arrays()
        self.extra = self.extras = np.zeros(len(self.targets), np.int64)
        self.direct = np.zeros(diagram.node_count, np.intp)
        cdef int[::1] steps = np.zeros(diagram.node_count, np.int32)
        cdef int64_t[::1] onward = np.zeros(diagram.node_count, np.int64)
        with nogil:
            self.price_arcs(costs, steps, pulse)
            self.subtract_cheapest(onward, pulse)
        self.cheapest = onward[0]

    @staticmethod
    def bytes_for(diagram):
        """With the diagram itself."""
        return diagram.nbytes + 20 * diagram.node_count + 8 * len(diagram.arrays()[1])

    def __iter__(self):
        """Yield the edge ids of each cycle. A list of detours is (last, the node that it was sought from, the rest)."""
        cdef long long made = 0
        waiting = [(0, made, None)]
        while waiting:
            cost, _, detours = heappop(waiting)
            yield self.write(detours)
            successors = [(cost, -1, 0, None)]
            if detours:
                last, node, rest = detours
                successors = [(cost - self.extra[last], last, node, rest), (cost, -1, self.targets[last], detours)]
            for cost, last, node, rest in successors:
                arc = self.next_detour(node, last)
                if arc >= 0:
                    made += 1
                    heappush(waiting, (cost + self.extra[arc], made, (arc, node, rest)))

    cdef void price_arcs(self, const int64_t[::1] costs, int[::1] steps, Pulse pulse) noexcept nogil:
        cdef int node, choice, position
        cdef Py_ssize_t arc
        for node in range(self.end):
            if pulse.stopped:
                return
            for arc in range(self.first[node], self.first[node + 1]):
                steps[self.targets[arc]] = steps[node] + 1
                choice, position = self.choices[arc], self.starts[steps[node]]
                while choice:
                    self.extra[arc] += costs[self.edges[position]] * (choice & 1)
                    choice >>= 1
                    position += 1

    cdef void subtract_cheapest(self, int64_t[::1] onward, Pulse pulse) noexcept nogil:
        cdef int node
        cdef Py_ssize_t arc
        for node in reversed(range(self.end)):
            if pulse.stopped:
                return
            onward[node] = INT64_MAX
            for arc in range(self.first[node], self.first[node + 1]):
                self.extra[arc] += onward[self.targets[arc]]
                if self.extra[arc] < onward[node]:
                    onward[node], self.direct[node] = self.extra[arc], arc
            for arc in range(self.first[node], self.first[node + 1]):
                self.extra[arc] -= onward[node]

    cdef inline bint precedes(self, Py_ssize_t one, Py_ssize_t other) noexcept nogil:
        return self.extra[one] < self.extra[other] or (self.extra[one] == self.extra[other] and one < other)

    cdef Py_ssize_t next_detour(self, int node, Py_ssize_t after) noexcept nogil:
        """Of the detours off the direct way from `node`, the next in order after this one. -1 stands for none."""
        cdef Py_ssize_t arc, best = -1
        while node != self.end:
            for arc in range(self.first[node], self.first[node + 1]):
                if arc != self.direct[node] and (after < 0 or self.precedes(after, arc)):
                    best = arc if best < 0 or self.precedes(arc, best) else best
            node = self.targets[self.direct[node]]
        return best

    cdef write(self, detours):
        cdef int[::1] cycle = np.empty(self.vertex_count, np.int32)
        cdef int step, choice, position, node = 0, length = 0
        cdef Py_ssize_t arc, detour
        ahead = [-1]
        while detours:
            ahead.append(detours[0])
            detours = detours[2]
        detour = ahead.pop()
        for step in range(self.starts.shape[0] - 1):
            arc = self.direct[node]
            if self.first[node] <= detour < self.first[node + 1]:
                arc, detour = detour, ahead.pop()
            node, choice, position = self.targets[arc], self.choices[arc], self.starts[step]
            while choice:
                cycle[length] = self.edges[position]
                length += choice & 1
                choice >>= 1
                position += 1
        return cycle.base
