# distutils: language = c++
"""Decomposes a graph by greedy elimination: pick a vertex, join all parts that meet there, and repeat.

The vertices of these parts' borders are a bag of a tree decomposition. The choice weighs a border by the states that it
allows, which are fewer at a vertex with only one edge on either side. As Gray and Kourtis (2021) do for tensor
networks, it can favour joins that use up large tables, and it breaks ties at random.
"""

cimport cython
from libc.math cimport log
from libc.stdint cimport uint64_t
from libc.string cimport memset
from libcpp.algorithm cimport sort
from libcpp.pair cimport pair
from libcpp.queue cimport priority_queue
from libcpp.vector cimport vector

import numpy as np

from cubictour.methods.treewidth.steps cimport JOIN, SLOTS, Step
from cubictour.runtime.chance cimport draw
from cubictour.runtime.pulse cimport Pulse

cdef enum:
    NONE = -1

cdef double MATCHINGS = 1.14  # The matchings that are kept multiply the states by about this for each border vertex.

cdef struct Touch:  # A vertex on a border, with the numbers of its edges in the part.
    int vertex
    int edges
    int forced

cdef struct Part:
    int halves[2]
    int parent  # Or any later ancestor.
    int span, finished, forced
    int width
    size_t border  # Its place in `touches`.
    double states, work

cdef struct Bag:
    int size
    Touch touches[SLOTS]

ctypedef pair[double, int] Ranked


@cython.final
cdef class Eliminator:
    """The first parts are the edges. `meeting[vertex]` has a descendant of each part that has the vertex."""

    cdef vector[Part] parts
    cdef vector[Touch] touches, totals
    cdef vector[vector[int]] meeting
    cdef vector[int] slots
    cdef vector[long long] marks
    cdef vector[double] scores
    cdef vector[Ranked] bucket
    cdef priority_queue[Ranked] queue
    cdef long long spent
    cdef int forced_count, most
    cdef double thrift, noise
    cdef uint64_t chance

    cdef int add_edges(self, int vertex_count, const int[:, ::1] ends, const unsigned char[::1] forced) except -1 nogil:
        cdef int edge, side
        cdef Bag bag
        self.totals.resize(vertex_count)
        self.meeting.resize(vertex_count)
        self.scores.resize(vertex_count)
        self.slots.resize(vertex_count)
        self.marks.resize(2 * ends.shape[0])
        for edge in range(ends.shape[0]):
            self.forced_count += forced[edge]
            for side in range(2):
                self.totals[ends[edge, side]].edges += 1
                self.totals[ends[edge, side]].forced += forced[edge]
                self.meeting[ends[edge, side]].push_back(edge)
        bag.size = 2
        for edge in range(ends.shape[0]):
            for side in range(2):
                bag.touches[side] = Touch(ends[edge, side], 1, forced[edge])
            self.add_part(&bag, NONE, NONE)
            self.parts[edge].forced, self.parts[edge].states = forced[edge], 2 - forced[edge]
        return 0

    cdef inline int degrees(self, Touch touch) noexcept nogil:
        """How many degrees a vertex can have within a part."""
        cdef Touch* total = &self.totals[touch.vertex]
        return max(1, 1 + min(touch.edges, 2 - total.forced + touch.forced)
                   - max(touch.forced, 2 - total.edges + touch.edges))

    cdef double states(self, Bag* bag) noexcept nogil:
        cdef double states = 1
        cdef int place
        for place in range(bag.size):
            if bag.touches[place].edges < self.totals[bag.touches[place].vertex].edges:
                states *= MATCHINGS * self.degrees(bag.touches[place])
        return max(1.0, states / 4)

    cdef bint absorb(self, Bag* bag, int part) noexcept nogil:
        """Add a part's border to the bag. False if there is no room."""
        cdef Touch* touch = self.touches.data() + self.parts[part].border
        cdef int place, _
        self.spent += 4 + self.parts[part].width
        for _ in range(self.parts[part].width):
            place = 0
            while place < bag.size and bag.touches[place].vertex != touch.vertex:
                place += 1
            if place == SLOTS:
                return False
            if place == bag.size:
                bag.touches[place] = Touch(touch.vertex, 0, 0)
                bag.size += 1
            bag.touches[place].edges += touch.edges
            bag.touches[place].forced += touch.forced
            touch += 1
        return True

    cdef int add_part(self, Bag* bag, int first, int second) except -1 nogil:
        cdef Part part
        cdef int place
        memset(&part, 0, sizeof(Part))
        part.halves[0], part.halves[1], part.parent, part.span = first, second, NONE, 1
        part.border, part.states = self.touches.size(), self.states(bag)
        for place in range(bag.size):
            if bag.touches[place].edges < self.totals[bag.touches[place].vertex].edges:
                self.touches.push_back(bag.touches[place])
                part.width += 1
        part.finished = bag.size - part.width
        self.parts.push_back(part)
        return self.parts.size() - 1

    cdef int join(self, int first, int second) except -1 nogil:
        cdef Bag bag
        cdef int half, joined
        bag.size = 0
        self.absorb(&bag, first)
        self.absorb(&bag, second)
        if self.parts[first].span < self.parts[second].span:  # The larger goes first, so that few tables wait.
            first, second = second, first
        joined = self.add_part(&bag, first, second)
        cdef Part* part = &self.parts[joined]
        cdef double pairs = self.parts[first].states * self.parts[second].states
        part.states = min(part.states, pairs)
        part.work = 20 + part.states + pairs / (1 << part.finished)
        for half in part.halves:
            self.parts[half].parent = joined
            part.span += self.parts[half].span
            part.finished += self.parts[half].finished
            part.forced += self.parts[half].forced
            part.work += self.parts[half].work
        return joined

    cdef int root(self, int part) noexcept nogil:
        cdef int top = part
        while self.parts[top].parent != NONE:
            top = self.parts[top].parent
        while part != top:
            self.parts[part].parent, part = top, self.parts[part].parent
        return top

    cdef int gather(self, int vertex, Bag* bag) except -1 nogil:
        """List the parts that meet at a vertex in `bucket`. False if there is nothing to join, or too much."""
        cdef vector[int]* members = &self.meeting[vertex]
        cdef size_t place = 0
        cdef int part
        self.spent += 1
        cdef long long mark = self.spent
        self.bucket.clear()
        bag.size = 0
        while place < members.size():
            part = self.root(members[0][place])
            if self.marks[part] == mark:
                members[0][place] = members.back()
                members.pop_back()
                continue
            self.marks[part] = mark
            if not self.absorb(bag, part):
                return False
            self.bucket.push_back(Ranked(self.parts[part].states, part))
            place += 1
        return self.bucket.size() > 1

    cdef int rate(self, int vertex) except -1 nogil:
        cdef Bag bag
        cdef Ranked member
        cdef double used_up = 0
        if self.gather(vertex, &bag):
            for member in self.bucket:
                used_up += member.first
            self.scores[vertex] = self.thrift * log(used_up) - log(self.states(&bag)) + self.noise * draw(&self.chance)
            self.queue.push(Ranked(self.scores[vertex], vertex))
            self.spent += 20
        return 0

    cdef int eliminate(self, Pulse pulse) except -1 nogil:
        cdef Bag bag
        cdef Ranked best
        cdef int vertex, joined, place
        for vertex in range(<int>self.totals.size()):
            self.rate(vertex)
        while not self.queue.empty() and not pulse.stopped:
            best = self.queue.top()
            self.queue.pop()
            if best.first != self.scores[best.second] or not self.gather(best.second, &bag):
                continue
            sort(self.bucket.begin(), self.bucket.end())
            joined = self.bucket[0].second
            for place in range(1, <int>self.bucket.size()):
                joined = self.join(joined, self.bucket[place].second)
            for place in range(self.parts[joined].width):
                self.rate(self.touches[self.parts[joined].border + place].vertex)
        return 0

    cdef unsigned int give_slots(self, int part, unsigned int taken, int above) noexcept nogil:
        """Give free slots to a part's border, but for the vertices on that of the part `above`. Returns all taken."""
        cdef int place, other, vertex, slot = 0
        for place in range(self.parts[part].width):
            vertex = self.touches[self.parts[part].border + place].vertex
            for other in range(self.parts[above].width if above != NONE else 0):
                if self.touches[self.parts[above].border + other].vertex == vertex:
                    break
            else:
                while taken >> slot & 1:
                    slot += 1
                self.slots[vertex] = slot
                taken |= 1u << slot
        return taken

    cdef void describe(self, int index, Step* step) noexcept nogil:
        """Fill in the step of a part whose border has its slots, and give slots to the vertices that it finishes."""
        cdef Part* part = &self.parts[index]
        cdef Touch touch
        cdef int place, bit
        step.work, step.span, step.width = part.work, part.span, part.width
        step.whole = part.finished + part.width == <int>self.totals.size() and part.forced == self.forced_count
        for place in range(part.width):
            touch = self.touches[part.border + place]
            bit = 1 << self.slots[touch.vertex]
            step.border |= bit
            step.last_chance |= bit * (self.totals[touch.vertex].edges - touch.edges == 1)
            step.promised[0] |= bit * (self.totals[touch.vertex].forced - touch.forced > 0)
            step.promised[1] |= bit * (self.totals[touch.vertex].forced - touch.forced > 1)
            if part.span == 1:
                step.slots[place] = self.slots[touch.vertex]
        if part.span == 1:
            step.edge, step.forced = index, part.forced
        else:
            step.edge, step.finished = JOIN, self.give_slots(part.halves[0], step.border, index) ^ step.border

    cdef int write(self, Step* steps) except -1 nogil:
        """Write the trees one after the other, each from its root down."""
        cdef vector[int] pending
        cdef int top, part, place = self.parts.size()
        for top in range(<int>self.parts.size()):
            if self.parts[top].parent == NONE:
                self.give_slots(top, 0, NONE)
                pending.push_back(top)
            while not pending.empty():
                part, place = pending.back(), place - 1
                pending.pop_back()
                self.describe(part, steps + place)
                if self.parts[part].span > 1:
                    pending.push_back(self.parts[part].halves[0])
                    pending.push_back(self.parts[part].halves[1])
        return 0


def decompose(int vertex_count, const int[:, ::1] ends, const unsigned char[::1] forced, double thrift, double noise,
              uint64_t seed, Pulse pulse not None):
    """The steps for a graph of degrees two or more, and the work spent. Where it is too wide, several trees remain.

    `thrift`, from 0 to 1, is the weight of the tables that a choice uses up, against the one that it makes.
    """
    cdef Eliminator eliminator = Eliminator()
    cdef Step blank
    eliminator.thrift, eliminator.noise, eliminator.chance = thrift, noise, seed << 32
    with nogil:
        eliminator.add_edges(vertex_count, ends, forced)
        eliminator.eliminate(pulse)
    steps = np.zeros(eliminator.parts.size(), np.asarray(<Step[:1]>&blank).dtype)
    cdef Step[::1] view = steps
    with nogil:
        eliminator.write(&view[0])
    return steps, eliminator.spent
