# distutils: language = c++
"""A good tour near a fractional solution, or nothing.

Edges are taken greedily, and alternating paths bring every degree to two. Then trails are flipped: the cheapest ones
that merge loops, and last any that make the tour cheaper. Effort is counted in search steps, never in time.
"""

import numpy as np

from libc.stdint cimport INT64_MAX, int64_t, uint64_t
from libcpp.algorithm cimport sort
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from cubictour.runtime.chance cimport draw
from cubictour.methods.cuts.factor cimport Factor
from cubictour.methods.cuts.network cimport FREE, IN, Arc, Network
from cubictour.methods.cuts.trails cimport DROPS_NEXT, Trails
from cubictour.runtime.pulse cimport Pulse

cdef enum:
    SOURCES = 12  # vertices of a loop from which a merge is sought
    REACH = 120  # labels settled from each of them
    REMEMBERED = 256


def round_to_tour(Network network, costs, state, weights, long long effort, uint64_t seed, Pulse pulse):
    """The edges of a tour that agrees with a propagated state, or None. `weights`, as in `trails`, are near 1."""
    cdef Factor factor = Factor(network)
    cdef Rounding rounding = Rounding(Trails(factor, costs, state, weights, seed), effort, pulse)
    cdef const int[::1] order = np.argsort(weights[:, 0] - weights[:, 1], kind="stable").astype(np.int32)
    cdef bint found
    with nogil:
        rounding.take_greedily(&order[0])
        found = rounding.fill_degrees() and rounding.merge_loops() and rounding.improve()
    return np.flatnonzero(<char[:network.edge_count]>factor.used.data()).astype(np.int32) if found else None


cdef class Rounding:
    cdef Network network
    cdef Factor factor
    cdef Trails trails
    cdef Pulse pulse
    cdef long long effort
    cdef vector[Arc] best, sideways
    cdef int64_t best_change
    cdef int sideways_seen
    cdef long long turn
    cdef uint64_t[REMEMBERED] judged

    def __init__(self, Trails trails, long long effort, Pulse pulse):
        self.trails, self.factor, self.network = trails, trails.factor, trails.factor.network
        self.effort, self.pulse = effort, pulse

    cdef inline bint spent(self) noexcept nogil:
        return self.pulse.stopped or self.trails.steps > self.effort

    cdef void take_greedily(self, const int* order) noexcept nogil:
        cdef int index, edge
        for edge in range(self.network.edge_count):
            if self.trails.state[edge] == IN:
                self.factor.toggle(edge)
        for index in range(self.network.edge_count):
            edge = order[index]
            if self.trails.state[edge] == FREE and self.factor.degree[self.network.ends[2 * edge]] < 2:
                if self.factor.degree[self.network.ends[2 * edge + 1]] < 2:
                    self.factor.toggle(edge)

    cdef int fill_degrees(self) except -1 nogil:
        cdef int vertex, lacking
        for vertex in range(self.network.vertex_count):
            while self.factor.degree[vertex] < 2:
                lacking = vertex
                while lacking >= 0:
                    if self.spent():
                        return False
                    lacking = self.augment(lacking)
        return self.factor.trace() == 0

    cdef int augment(self, int source) except -2 nogil:
        """Flip a path to another vertex short of edges and return -1, or else move the shortage and say where to."""
        cdef int label, end = 4 * source, choices = 0
        cdef Arc arc
        self.trails.start(source, False)
        while not self.pulse.stopped:
            label = self.trails.settle_next()
            if label < 0:
                break
            if label & DROPS_NEXT and self.factor.degree[label >> 2] + (label >> 2 == source) < 2:
                end = label
                break
            if not label & DROPS_NEXT:
                choices += 1
                if draw(&self.trails.draws) * choices < 1:
                    end = label
        self.trails.read_path(end)
        for arc in self.trails.trail:
            self.factor.toggle(arc.edge)
        return -1 if end & DROPS_NEXT else end >> 2

    cdef int merge_loops(self) except -1 nogil:
        """Where no trail merges a loop, one that adds no loop is flipped, and the weights are shaken ever harder."""
        cdef int stuck = 0
        while self.factor.loops.size() > 1:
            if self.spent():
                return False
            self.trails.shake = 0.01 * min(stuck, 100)
            self.seek_merge(self.pick_loop(stuck), REACH * (1 + stuck % 4))
            stuck = stuck + 1 if self.best.empty() else 0
            if not self.best.empty():
                self.factor.flip(self.best)
            elif stuck > 1 and not self.sideways.empty():
                self.factor.flip(self.sideways)
        self.trails.shake = 0
        return True

    cdef int pick_loop(self, int stuck) noexcept nogil:
        cdef int loop, smallest = self.factor.loops[0]
        if stuck % 3 == 2:
            return self.factor.loops[<int>(draw(&self.trails.draws) * self.factor.loops.size())]
        for loop in self.factor.loops:
            if self.factor.size[loop] < self.factor.size[smallest]:
                smallest = loop
        return smallest

    cdef int seek_merge(self, int loop, int reach) except -1 nogil:
        """Search from the vertices of the loop that have the lightest edges to other loops."""
        cdef vector[pair[double, int]] exits
        cdef int _, index, vertex = loop, following = loop
        cdef Arc arc
        for _ in range(self.factor.size[loop]):
            for index in range(self.network.first[vertex], self.network.first[vertex + 1]):
                arc = self.network.arcs[index]
                if arc.edge == self.factor.onward[vertex]:
                    following = arc.head
                elif self.trails.state[arc.edge] == FREE and self.factor.loop_of[arc.head] != loop:
                    exits.push_back(pair[double, int](
                        self.trails.weights[arc.edge, 0] + (1e-3 + self.trails.shake) * draw(&self.trails.draws), vertex
                    ))
            vertex = following
        sort(exits.begin(), exits.end())
        self.forget(INT64_MAX)
        self.trails.steps += 1 + exits.size() // 8
        for index in range(min(<int>exits.size(), SOURCES)):
            self.seek_trail(exits[index].second, reach, self.factor.loops.size() - 1)
        return 0

    cdef int improve(self) except -1 nogil:
        """Search from each vertex with an edge that the weights would rather flip, until nothing is gained."""
        cdef int vertex = 0, idle = 0
        while idle < self.network.vertex_count and not self.spent():
            self.forget(0)
            if self.is_strained(vertex):
                self.seek_trail(vertex, REACH, 1)
            if self.best.empty():
                vertex, idle = (vertex + 1) % self.network.vertex_count, idle + 1
            else:
                self.factor.flip(self.best)
                idle = 0
        return True

    cdef bint is_strained(self, int vertex) noexcept nogil:
        cdef int index, edge
        for index in range(self.network.first[vertex], self.network.first[vertex + 1]):
            edge = self.network.arcs[index].edge
            if not self.factor.used[edge] and self.trails.weights[edge, 0] < self.trails.weights[edge, 1]:
                if self.trails.state[edge] == FREE:
                    return True
        return False

    cdef void forget(self, int64_t change_to_beat) noexcept nogil:
        self.best.clear()
        self.sideways.clear()
        self.best_change, self.sideways_seen = change_to_beat, 0
        self.turn += 1

    cdef int seek_trail(self, int source, int reach, int most_loops) except -1 nogil:
        """Keep in `best` the cheapest trail that leaves few enough loops, and in `sideways` any with one more."""
        cdef int _, label, other, loops
        cdef int64_t change
        cdef uint64_t name
        self.trails.start(source, True)
        for _ in range(reach):
            label = self.trails.settle_next()
            if label < 0:
                break
            other = self.trails.meeting(label)
            if other < 0:
                continue
            change = self.trails.labels[label].change + self.trails.labels[other].change
            name = (self.trails.labels[label].name ^ self.trails.labels[other].name) + self.turn
            if change >= self.best_change or self.judged[name % REMEMBERED] == name:
                continue
            self.judged[name % REMEMBERED] = name
            if not self.trails.read_trail(label, other):
                continue
            loops = self.factor.loops_after(self.trails.trail)
            if loops <= most_loops:
                self.best, self.best_change = self.trails.trail, change
            elif loops == most_loops + 1:
                self.sideways_seen += 1
                if draw(&self.trails.draws) * self.sideways_seen < 1:
                    self.sideways = self.trails.trail
        return 0
