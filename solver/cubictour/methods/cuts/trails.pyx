# distutils: language = c++
"""Light alternating paths and trails from one vertex, by Dijkstra's method.

`weights[edge, 0]` is the weight of adding an edge and `weights[edge, 1]` of dropping it. Only FREE edges change.
Odd cycles are not shrunk, so a path may be missed; but no path that is found has an edge twice.
"""

from libcpp.algorithm cimport reverse

from cubictour.runtime.chance cimport draw, scramble
from cubictour.methods.cuts.network cimport FREE


cdef class Trails:
    def __init__(self, Factor factor, costs, state, weights, uint64_t seed):
        self.factor, self.costs, self.state, self.weights = factor, costs, state, weights
        self.draws = scramble(seed)
        self.labels.resize(4 * factor.network.vertex_count)
        self.stamps.resize(factor.network.edge_count)

    cdef int start(self, int vertex, bint both_ways) except -1 nogil:
        """Paths forwards begin by adding an edge, and paths backwards by dropping one."""
        self.search += 1
        self.queue = priority_queue[pair[double, int]]()
        reach(self, 4 * vertex, Label(self.search, False, -1, -1, 0, 0, 0))
        if both_ways:
            reach(self, 4 * vertex + BACKWARDS + DROPS_NEXT, Label(self.search, False, -1, -1, 0, 0, 0))
        return 0

    cdef int settle_next(self) except -2 nogil:
        """The nearest label not yet settled, or -1."""
        cdef int label
        while not self.queue.empty():
            label = self.queue.top().second
            self.queue.pop()
            if not self.labels[label].settled:
                self.labels[label].settled = True
                self.steps += 1
                extend(self, label)
                return label
        return -1

    cdef int meeting(self, int label) noexcept nogil:
        """The label from the other direction that would close a trail with this one, or -1."""
        cdef int other = label ^ (BACKWARDS | DROPS_NEXT)
        if self.labels[other].search != self.search or self.labels[other].name == self.labels[label].name:
            return -1
        return other

    cdef int read_path(self, int label) except -1 nogil:
        self.trail.clear()
        while self.labels[label].parent >= 0:
            self.trail.push_back(Arc(self.labels[label].edge, label >> 2))
            label = self.labels[label].parent
        reverse(self.trail.begin(), self.trail.end())
        return 0

    cdef int read_trail(self, int forward, int backward) except -1 nogil:
        """False if the two paths share an edge."""
        cdef Arc arc
        if forward & BACKWARDS:
            forward, backward = backward, forward
        self.read_path(forward)
        self.stamp += 1
        for arc in self.trail:
            self.stamps[arc.edge] = self.stamp
        while self.labels[backward].parent >= 0:
            if self.stamps[self.labels[backward].edge] == self.stamp:
                return False
            self.trail.push_back(Arc(self.labels[backward].edge, self.labels[backward].parent >> 2))
            backward = self.labels[backward].parent
        return True


cdef inline int reach(Trails self, int label, Label found) except -1 nogil:
    self.labels[label] = found
    self.queue.push(pair[double, int](-found.weight, label))
    return 0


cdef int extend(Trails self, int label) except -1 nogil:
    cdef Label here = self.labels[label]
    cdef int index, target, dropping = label & DROPS_NEXT
    cdef double weight
    cdef int64_t change
    cdef uint64_t name
    cdef Arc arc
    for index in range(self.factor.network.first[label >> 2], self.factor.network.first[(label >> 2) + 1]):
        arc = self.factor.network.arcs[index]
        if self.state[arc.edge] != FREE or self.factor.used[arc.edge] != dropping:
            continue
        target = 4 * arc.head + (label & 3 ^ DROPS_NEXT)
        weight = here.weight + self.weights[arc.edge, dropping] + self.shake * draw(&self.draws)
        if self.labels[target].search == self.search and self.labels[target].weight <= weight:
            continue
        if not on_path(self, label, arc.edge):
            change = here.change + (-self.costs[arc.edge] if dropping else self.costs[arc.edge])
            name = here.name ^ scramble(arc.edge)
            reach(self, target, Label(self.search, False, label, arc.edge, weight, change, name))
    return 0


cdef inline bint on_path(Trails self, int label, int edge) noexcept nogil:
    """An edge can only have been crossed the other way, and then it led to this vertex's other label."""
    cdef const Label* twin = &self.labels[label ^ DROPS_NEXT]
    cdef int wanted = label ^ DROPS_NEXT
    if twin.search != self.search or twin.edge != edge:
        return False
    while label >= 0 and label != wanted:
        label = self.labels[label].parent
    return label >= 0
