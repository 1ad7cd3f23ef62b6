# distutils: language = c++
"""All Hamiltonian cycles as the paths through a layered graph of states, in the manner of a decision diagram.

Nodes are numbered so that every arc goes up: 0 is the start and the last node is the end. Every node lies on a path
between them, and a path has one arc for each step. Cycles are ordered by their choices, the first step's foremost.
Numbers of paths are Python integers; the loops over them take a range of nodes, so that callers can pause between.
"""

from libc.stdint cimport uint8_t, uint64_t
from libc.string cimport memcpy
from libcpp.vector cimport vector

from cubictour.methods.frontier.arcs cimport CHOICE_BITS, NODE_LIMIT, choice_of, source_of, target_of
from cubictour.runtime.pulse cimport Pulse

import numpy as np

MOST_NODES = NODE_LIMIT


cdef class Diagram:
    """Built from the arcs of a sweep, in the order made, among `state_count` states of which the last is the end.

    Step i decides `edges[starts[i]:starts[i + 1]]`. If stopped, the diagram is left unfinished.
    """

    cdef readonly int node_count
    cdef int vertex_count, step_count
    cdef const int[::1] edges, starts
    cdef vector[Py_ssize_t] first  # the arcs of node v are those from first[v] up to first[v + 1]
    cdef vector[int] targets
    cdef vector[uint8_t] choices

    def __init__(self, list arcs, int state_count, int vertex_count, edges, starts, Pulse pulse):
        cdef int[::1] nodes = np.zeros(state_count, np.int32)
        cdef const uint64_t[::1] part
        self.vertex_count, self.edges, self.starts, self.step_count = vertex_count, edges, starts, len(starts) - 1
        nodes[state_count - 1] = 1
        for part in reversed(arcs):
            with nogil:
                count_live_arcs(part, &nodes[0], pulse)
        with nogil:
            self.number_nodes(nodes, pulse)
        for part in reversed(arcs):
            with nogil:
                self.place_arcs(part, &nodes[0], pulse)

    @staticmethod
    def bytes_to_build(states, arcs):
        """At the most, with the arcs that it is built from."""
        return states * (sizeof(int) + sizeof(Py_ssize_t)) + arcs * (sizeof(uint64_t) + sizeof(int) + 1)

    @property
    def nbytes(self):
        return self.first.size() * sizeof(Py_ssize_t) + self.targets.size() * (sizeof(int) + 1)

    def arrays(self):
        """Views of `first`, `targets`, `choices`, `edges` and `starts`, valid while the diagram lives."""
        return (
            np.asarray(<Py_ssize_t[:self.first.size()]> self.first.data()),
            np.asarray(<int[:self.targets.size()]> self.targets.data()),
            np.asarray(<uint8_t[:self.choices.size()]> self.choices.data()),
            np.asarray(self.edges),
            np.asarray(self.starts),
        )

    def count_onward(self, list onward, int begin, int end):
        """Set the number of paths to the end for these nodes, given it for all later ones."""
        cdef int node
        cdef Py_ssize_t arc
        for node in reversed(range(begin, end)):
            total = onward[self.targets[self.first[node]]]
            for arc in range(self.first[node] + 1, self.first[node + 1]):
                total += onward[self.targets[arc]]
            onward[node] = total

    def count_uses(self, list onward, list ways, int[::1] steps, list uses, int begin, int end):
        """Add to `uses`, by edge id, the cycles that take an edge on leaving these nodes. Earlier nodes go first.

        `ways` and `steps` carry each node's number of paths from the start, and its step, from call to call.
        """
        cdef int node, target, bit
        cdef Py_ssize_t arc
        for node in range(begin, end):
            arriving, ways[node] = ways[node], 0
            for arc in range(self.first[node], self.first[node + 1]):
                target = self.targets[arc]
                steps[target] = steps[node] + 1
                ways[target] += arriving
                through = arriving * onward[target]
                for bit in range(CHOICE_BITS):
                    if self.choices[arc] >> bit & 1:
                        uses[self.edges[self.starts[steps[node]] + bit]] += through

    def cycles(self, list onward, rank, Py_ssize_t count):
        """The edge ids of `count` cycles, from the one that has `rank` before it. They must exist."""
        cdef int[:, ::1] cycles = np.empty((count, self.vertex_count), np.int32)
        cdef vector[Py_ssize_t] path  # an arc a step
        cdef vector[int] lengths  # how many edges the path has before each step
        cdef Py_ssize_t row
        cdef int changed
        path.resize(self.step_count)
        lengths.resize(self.step_count + 1)
        self.find_path(path.data(), onward, rank)
        with nogil:
            self.write(path.data(), 0, lengths.data(), &cycles[0, 0])
            for row in range(1, count):
                changed = self.move_on(path.data())
                memcpy(&cycles[row, 0], &cycles[row - 1, 0], lengths[changed] * sizeof(int))
                self.write(path.data(), changed, lengths.data(), &cycles[row, 0])
        return cycles.base

    cdef int find_path(self, Py_ssize_t *path, list onward, rank) except -1:
        cdef Py_ssize_t arc = 0
        cdef int step
        for step in range(self.step_count):
            while rank >= onward[self.targets[arc]]:
                rank -= onward[self.targets[arc]]
                arc += 1
            path[step] = arc
            arc = self.first[self.targets[arc]]
        return 0

    cdef int number_nodes(self, int[::1] nodes, Pulse pulse) except -1 nogil:
        """Turn each state's number of live arcs into its node, or -1. `first` is left at the ends of the arcs."""
        cdef Py_ssize_t state, total = 0, last = nodes.shape[0] - 1
        self.first.reserve(last + 2)
        for state in range(last + 1):
            if pulse.stopped:
                return 0
            if nodes[state]:
                total += nodes[state] if state < last else 0
                nodes[state] = self.first.size()
                self.first.push_back(total)
            else:
                nodes[state] = -1
        self.node_count = self.first.size()
        self.first.push_back(total)
        self.targets.resize(total)
        self.choices.resize(total)
        return 0

    cdef void place_arcs(self, const uint64_t[::1] arcs, const int *nodes, Pulse pulse) noexcept nogil:
        cdef Py_ssize_t at
        cdef int source
        for at in reversed(range(arcs.shape[0])):
            if pulse.stopped:
                return
            if nodes[target_of(arcs[at])] >= 0:
                source = nodes[source_of(arcs[at])]
                self.first[source] -= 1
                self.targets[self.first[source]] = nodes[target_of(arcs[at])]
                self.choices[self.first[source]] = choice_of(arcs[at])

    cdef inline int move_on(self, Py_ssize_t *path) noexcept nogil:
        """Change the path to the next, and return the first step that differs."""
        cdef int step, changed = self.step_count - 1
        while changed and path[changed] + 1 == self.first[self.targets[path[changed - 1]] + 1]:
            changed -= 1
        path[changed] += 1
        for step in range(changed + 1, self.step_count):
            path[step] = self.first[self.targets[path[step - 1]]]
        return changed

    cdef inline void write(self, const Py_ssize_t *path, int begin, int *lengths, int *cycle) noexcept nogil:
        """Write the edges that the path takes from step `begin` on."""
        cdef int step, choice, position, length = lengths[begin]
        for step in range(begin, self.step_count):
            choice, position = self.choices[path[step]], self.starts[step]
            while choice:
                cycle[length] = self.edges[position]
                length += choice & 1
                choice >>= 1
                position += 1
            lengths[step + 1] = length


cdef void count_live_arcs(const uint64_t[::1] arcs, int *live, Pulse pulse) noexcept nogil:
    """Count, for each state, its arcs to states from which the end can be reached."""
    cdef Py_ssize_t at
    for at in reversed(range(arcs.shape[0])):
        if pulse.stopped:
            return
        live[source_of(arcs[at])] += live[target_of(arcs[at])] > 0
