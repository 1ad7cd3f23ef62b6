# distutils: language = c++
"""Subtour cuts: every proper set of vertices is left by at least two edges of a tour.

Sets are grown greedily from each node, which finds many small ones, and gathered while shrinking the graph by the
rules of Padberg and Rinaldi (1990) and of Nagamochi and Ibaraki (1992), which finds a minimum cut. Sets that are only
nearly violated stay in the support, for the parity cuts.
"""

from libc.stdint cimport uint64_t
from libcpp.queue cimport priority_queue
from libcpp.unordered_set cimport unordered_set
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from cubictour.runtime.chance cimport scramble
from cubictour.methods.cuts.network cimport Arc
from cubictour.methods.cuts.constraints cimport Rows, Term
from cubictour.methods.cuts.support cimport Link, NodeSet, Support
from cubictour.runtime.pulse cimport Pulse

cdef double VIOLATED = 2 - 1e-3
cdef double NEARLY_TIGHT = 2.9
cdef double HOPELESS = 5
cdef double TOLERANCE = 1e-6


def subtour_cuts(Support support, int reach, bint exact, Pulse pulse):
    """Violated subtour cuts; with `exact`, a most violated one is among them. A set grows to `reach` nodes."""
    cdef Growth growth = Growth(support)
    cdef Shrinking shrinking = Shrinking(support)
    cdef Rows rows = Rows()
    cdef int node
    with nogil:
        shrinking.shrink(exact, pulse)
        for node in range(support.node_count):
            if not pulse.stopped:
                growth.grow(node, min(reach, support.node_count - 2))
        write_violated(support, rows, pulse)
    return rows


cdef int write_violated(Support support, Rows rows, Pulse pulse) except -1 nogil:
    cdef vector[int] vertices, inside
    cdef int number, vertex, index
    cdef Arc arc
    inside.assign(support.network.vertex_count, -1)
    for number in range(<int>support.sets.size()):
        if support.sets[number].crossing > VIOLATED or pulse.stopped:
            continue
        support.expand(support.sets[number], vertices)
        for vertex in vertices:
            inside[vertex] = number
        for vertex in vertices:
            for index in range(support.network.first[vertex], support.network.first[vertex + 1]):
                arc = support.network.arcs[index]
                if inside[arc.head] != number:
                    rows.terms.push_back(Term(arc.edge, 1))
        rows.close_row(2, False)
    return 0


cdef class Growth:
    """Grows a set by the node most strongly attached to it."""

    cdef Support support
    cdef vector[double] attached
    cdef vector[int] border, seed_of, taken_by
    cdef unordered_set[uint64_t] known

    def __init__(self, Support support):
        self.support = support
        self.attached.resize(support.node_count)
        self.seed_of.assign(support.node_count, -1)
        self.taken_by.assign(support.node_count, -1)

    cdef int grow(self, int seed, int reach) except -1 nogil:
        cdef NodeSet grown = NodeSet(self.support.listed.size(), 0, 0)
        cdef int node, kept = 0
        cdef uint64_t name = 0
        self.border.assign(1, seed)
        self.attached[seed] = 0
        while grown.size < reach and grown.crossing < HOPELESS and not self.border.empty():
            node = self.pop_strongest()
            self.take(node, seed)
            name ^= scramble(node)
            grown.size += 1
            grown.crossing += 2 - 2 * self.attached[node]
            if grown.size > 1 and grown.crossing < NEARLY_TIGHT and self.known.insert(name).second:
                self.support.sets.push_back(grown)
                kept = grown.size
        self.support.listed.resize(grown.start + kept)
        return 0

    cdef int pop_strongest(self) noexcept nogil:
        cdef int index, node, best = 0
        for index in range(1, <int>self.border.size()):
            if self.attached[self.border[index]] > self.attached[self.border[best]] + TOLERANCE:
                best = index
        node, self.border[best] = self.border[best], self.border.back()
        self.border.pop_back()
        return node

    cdef int take(self, int node, int seed) except -1 nogil:
        cdef int index
        cdef Link link
        self.taken_by[node] = seed
        self.support.listed.push_back(node)
        for index in range(self.support.first_link[node], self.support.first_link[node + 1]):
            link = self.support.links[index]
            if self.taken_by[link.head] == seed:
                continue
            if self.seed_of[link.head] != seed:
                self.seed_of[link.head], self.attached[link.head] = seed, 0
                self.border.push_back(link.head)
            self.attached[link.head] += link.value
        return 0


cdef class Shrinking:
    """Merges groups of nodes: by heavy links, and for an exact answer also by adjacency, until one is left.

    A group is named by the first node of its chain. Merging joins two chains, so every group that ever existed is a
    stretch of a last chain. Merges are planned on the groups as they stood at the last `tidy`.
    """

    cdef Support support
    cdef vector[vector[Link]] links
    cdef vector[int] groups, leader, following, last, size, slot
    cdef vector[double] crossing, attached
    cdef vector[char] fresh, visited
    cdef vector[NodeSet] found  # `start` is a node until the chain is complete

    def __init__(self, Support support):
        cdef int node, index, count = support.node_count
        self.support = support
        self.links.resize(count)
        for node in range(count):
            self.groups.push_back(node)
            for index in range(support.first_link[node], support.first_link[node + 1]):
                self.links[node].push_back(support.links[index])
        self.leader = self.last = self.groups
        self.following.assign(count, -1)
        self.slot.assign(count, -1)
        self.size.assign(count, 1)
        self.fresh.assign(count, True)
        self.visited.resize(count)
        self.crossing.resize(count)
        self.attached.resize(count)

    cdef int shrink(self, bint exact, Pulse pulse) except -1 nogil:
        cdef vector[int] place
        cdef NodeSet nodes
        cdef int node
        while self.tidy() > 1:
            if pulse.stopped:
                return 0
            if self.merge_heavy_links():
                continue
            if not exact:
                break
            self.merge_by_adjacency()
        place.resize(self.support.node_count)
        for node in self.groups:
            while node >= 0:
                place[node] = self.support.listed.size()
                self.support.listed.push_back(node)
                node = self.following[node]
        for nodes in self.found:
            self.support.sets.push_back(NodeSet(place[nodes.start], nodes.size, nodes.crossing))
        return 0

    cdef int group_of(self, int node) noexcept nogil:
        while self.leader[node] != node:
            self.leader[node] = self.leader[self.leader[node]]
            node = self.leader[node]
        return node

    cdef int merge(self, int a, int b) except -1 nogil:
        cdef Link link
        a, b = self.group_of(a), self.group_of(b)
        if a == b:
            return 0
        if self.size[a] < self.size[b]:
            a, b = b, a
        for link in self.links[b]:
            self.links[a].push_back(link)
        self.leader[b] = a
        self.following[self.last[a]] = b
        self.last[a] = self.last[b]
        self.size[a] += self.size[b]
        self.fresh[a] = self.fresh[b] = True
        return 0

    cdef int tidy(self) except -1 nogil:
        """Drop merged groups, note the new ones that are nearly tight, and return how many there are."""
        cdef int index, group, count = 0
        cdef double limit
        for index in range(<int>self.groups.size()):
            group = self.groups[index]
            if self.leader[group] != group:
                continue
            self.groups[count] = group
            count += 1
            self.add_up_links(group)
            limit = NEARLY_TIGHT if self.size[group] > 1 else VIOLATED
            if self.fresh[group] and self.size[group] < self.support.node_count and self.crossing[group] < limit:
                self.found.push_back(NodeSet(group, self.size[group], self.crossing[group]))
            self.fresh[group] = False
        self.groups.resize(count)
        return count

    cdef int add_up_links(self, int group) except -1 nogil:
        cdef int index, count = 0
        cdef Link link
        self.crossing[group] = 0
        for index in range(<int>self.links[group].size()):
            link = self.links[group][index]
            link.head = self.group_of(link.head)
            if link.head == group:
                continue
            self.crossing[group] += link.value
            if self.slot[link.head] >= 0:
                self.links[group][self.slot[link.head]].value += link.value
            else:
                self.slot[link.head] = count
                self.links[group][count] = link
                count += 1
        self.links[group].resize(count)
        for link in self.links[group]:
            self.slot[link.head] = -1
        return 0

    cdef int merge_heavy_links(self) except -1 nogil:
        """Merge disjoint pairs whose link carries half of all that leaves one of them; some minimum cut survives."""
        cdef int group, index, merged = 0
        cdef Link link
        for group in self.groups:
            for index in range(<int>self.links[group].size()):
                link = self.links[group][index]
                if self.fresh[group]:
                    break
                if not self.fresh[link.head] and 2 * link.value > self.crossing[group] - TOLERANCE:
                    self.merge(group, link.head)
                    merged += 1
        return merged

    cdef int merge_by_adjacency(self) except -1 nogil:
        """Visit the groups in maximum adjacency order. Merge the last two, and pairs that no violated cut parts."""
        cdef priority_queue[pair[double, int]] queue
        cdef vector[pair[int, int]] merges
        cdef pair[int, int] both
        cdef int group, latest = -1, before = -1
        cdef Link link
        for group in self.groups:
            self.attached[group], self.visited[group] = 0, False
            queue.push(pair[double, int](0, group))
        while not queue.empty():
            group = queue.top().second
            queue.pop()
            if self.visited[group]:
                continue
            self.visited[group] = True
            before, latest = latest, group
            for link in self.links[group]:
                if not self.visited[link.head]:
                    self.attached[link.head] += link.value
                    queue.push(pair[double, int](self.attached[link.head], link.head))
                    if self.attached[link.head] > VIOLATED:
                        merges.push_back(pair[int, int](group, link.head))
        merges.push_back(pair[int, int](before, latest))
        for both in merges:
            self.merge(both.first, both.second)
        return 0
