# distutils: language = c++
"""Finds violated parity cuts by elimination modulo 2 (after Caprara, Fischetti and Letchford, 2000).

In the terms of `handles`, a cut is made of items: nearly tight sets, and the fractional edges of F. An item weighs
what it adds to the left side, and the cut is violated if they weigh less than 1 together. An item's signature has one
bit for each fundamental cycle of the fractional edges, and bit 0 for the parity. A handle exists just when the cycle
bits cancel. Eliminating light items first gives light dependent sets; further passes shake the order.
"""

from libc.math cimport sqrt
from libc.stdint cimport uint64_t
from libcpp.algorithm cimport sort
from libcpp.unordered_set cimport unordered_set
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from cubictour.runtime.chance cimport draw, scramble
from cubictour.methods.cuts.handles cimport Branch, Handles, distance
from cubictour.methods.cuts.network cimport Arc
from cubictour.methods.cuts.constraints cimport Rows
from cubictour.methods.cuts.support cimport Link, NodeSet, Support
from cubictour.runtime.pulse cimport Pulse

cdef double MOST_WEIGHT = 0.95
cdef double SIZE_WEIGHT = 0.002
cdef double SHAKE = 0.15
cdef int MOST_CYCLES = 8000  # beyond this, the square bit matrix would be too large

cdef uint64_t DE_BRUIJN = 0x03F79D71B4CB0A89ULL
cdef int[64] BIT_AT
for position in range(64):
    BIT_AT[(DE_BRUIJN << <int>position) >> 58] = position


cdef inline int lowest_bit(uint64_t word) noexcept nogil:
    return BIT_AT[((word & (~word + 1)) * DE_BRUIJN) >> 58]


cdef inline void add_words(uint64_t* target, const uint64_t* source, int count) noexcept nogil:
    cdef int word
    for word in range(count):
        target[word] ^= source[word]


cdef inline void flip_bit(uint64_t* words, int bit) noexcept nogil:
    words[bit >> 6] ^= (<uint64_t>1) << (bit & 63)


cdef struct Item:
    int number  # of the set or the edge
    bint is_set
    int size
    double weight


def parity_cuts(Support support, int passes, int most, uint64_t seed, Pulse pulse):
    """A blossom for each odd tree, and up to `most` cuts from so many passes of elimination."""
    cdef Handles handles = Handles(support)
    cdef Elimination elimination = Elimination(handles, seed, pulse)
    cdef Rows rows = Rows()
    cdef vector[int] nothing
    cdef int tree, turn
    with nogil:
        for tree in range(<int>handles.odd_tree.size()):
            if handles.odd_tree[tree] and not pulse.stopped:
                handles.write_cut(nothing, nothing, tree, rows)
        if passes and elimination.sign_edges():
            elimination.sign_sets()
            elimination.drop_twins()
            for turn in range(passes):
                elimination.eliminate(SHAKE if turn else 0)
            elimination.write_best(most, rows)
    return rows


cdef class Elimination:
    cdef Handles handles
    cdef Support support
    cdef Pulse pulse
    cdef uint64_t draws
    cdef int words
    cdef vector[Item] items
    cdef vector[uint64_t] signatures  # by item
    cdef vector[int] item_of  # by edge
    cdef vector[int] distinct
    # For each pivot bit: a reduced signature, then the pivots whose items add up to it.
    cdef vector[uint64_t] basis
    cdef vector[int] pivot_item
    cdef vector[int] circuit
    cdef vector[vector[int]] circuits
    cdef vector[pair[double, int]] ranking
    cdef unordered_set[uint64_t] known

    def __init__(self, Handles handles, uint64_t seed, Pulse pulse):
        self.handles, self.support, self.pulse = handles, handles.support, pulse
        self.draws = scramble(seed)

    cdef inline uint64_t* signature(self, int item) noexcept nogil:
        return &self.signatures[<size_t>item * self.words]

    cdef int sign_edges(self) except -1 nogil:
        """Give each fractional edge an item. False if there are too many cycles."""
        cdef vector[char] in_forest
        cdef int edge, cycles = 0
        cdef Branch branch
        in_forest.resize(self.support.network.edge_count)
        for branch in self.handles.forest:
            if branch.edge >= 0:
                in_forest[branch.edge] = True
        self.item_of.assign(self.support.network.edge_count, -1)
        for edge in range(self.support.network.edge_count):
            if distance(self.support.x[edge]) > 0:
                self.item_of[edge] = self.items.size()
                self.items.push_back(Item(edge, False, 1, distance(self.support.x[edge])))
                cycles += not in_forest[edge]
        if cycles > MOST_CYCLES:
            return False
        self.words = cycles // 64 + 1
        self.signatures.resize((self.items.size() + self.support.sets.size()) * self.words)
        for edge in range(self.support.network.edge_count):
            if self.item_of[edge] >= 0 and not in_forest[edge]:
                flip_bit(self.signature(self.item_of[edge]), cycles)
                cycles -= 1
        for edge in range(<int>self.handles.forest.size() - 1, -1, -1):
            if self.handles.forest[edge].edge >= 0:
                self.sign_branch(self.handles.forest[edge])
        return True

    cdef void sign_branch(self, Branch branch) noexcept nogil:
        """The signatures around a vertex add up to the parity of its rounded degree."""
        cdef uint64_t* signature = self.signature(self.item_of[branch.edge])
        cdef int index
        cdef Arc arc
        for index in range(self.support.network.first[branch.vertex], self.support.network.first[branch.vertex + 1]):
            arc = self.support.network.arcs[index]
            signature[0] ^= self.support.x[arc.edge] > 0.5
            if arc.edge != branch.edge and self.item_of[arc.edge] >= 0:
                add_words(signature, self.signature(self.item_of[arc.edge]), self.words)

    cdef int sign_sets(self) except -1 nogil:
        cdef vector[int] inside
        cdef int number, place, node, index, leaving
        cdef uint64_t* signature
        cdef NodeSet nodes
        cdef Link link
        inside.assign(self.support.node_count, -1)
        for number in range(<int>self.support.sets.size()):
            nodes = self.support.sets[number]
            if nodes.crossing < 1.99 or self.pulse.stopped:
                continue
            signature = self.signature(self.items.size())
            signature[0] = (nodes.size - 1) & 1
            leaving = 0
            for place in range(nodes.start, nodes.start + nodes.size):
                node = self.support.listed[place]
                inside[node] = number
                for index in range(self.support.first_link[node], self.support.first_link[node + 1]):
                    link = self.support.links[index]
                    leaving += -1 if inside[link.head] == number else 1
                    if inside[link.head] == number:
                        signature[0] ^= link.value > 0.5
                        if self.item_of[link.edge] >= 0:
                            add_words(signature, self.signature(self.item_of[link.edge]), self.words)
            self.items.push_back(Item(number, True, leaving + nodes.size // 4, max(nodes.crossing / 2 - 1, 0)))
        return 0

    cdef int drop_twins(self) except -1 nogil:
        """Keep the lightest item of each signature."""
        cdef vector[pair[double, int]] order
        cdef pair[double, int] entry
        cdef unordered_set[uint64_t] seen
        cdef uint64_t name
        cdef int item, word
        for item in range(<int>self.items.size()):
            order.push_back(pair[double, int](self.items[item].weight + SIZE_WEIGHT * self.items[item].size, item))
        sort(order.begin(), order.end())
        for entry in order:
            name = 0
            for word in range(self.words):
                name = scramble(name ^ self.signature(entry.second)[word])
            if seen.insert(name).second:
                self.distinct.push_back(entry.second)
        return 0

    cdef int eliminate(self, double shake) except -1 nogil:
        cdef vector[pair[double, int]] order
        cdef pair[double, int] entry
        cdef vector[uint64_t] row
        cdef int item, pivot, width = 2 * self.words
        cdef double key
        for item in self.distinct:
            key = self.items[item].weight + SIZE_WEIGHT * self.items[item].size + shake * draw(&self.draws)
            order.push_back(pair[double, int](key, item))
        sort(order.begin(), order.end())
        self.pivot_item.assign(64 * self.words, -1)
        self.basis.assign(64 * self.words * width, 0)
        for entry in order:
            if self.pulse.stopped:
                break
            row.assign(width, 0)
            add_words(row.data(), self.signature(entry.second), self.words)
            pivot = self.reduce(row.data())
            if pivot:
                flip_bit(&row[self.words], pivot)
                add_words(&self.basis[pivot * width], row.data(), width)
                self.pivot_item[pivot] = entry.second
            else:
                self.weigh_circuit(entry.second, &row[self.words], row[0] & 1)
        return 0

    cdef int reduce(self, uint64_t* row) noexcept nogil:
        """Cancel cycle bits with the basis. Returns the first that cannot be, or 0."""
        cdef int word, bit, width = 2 * self.words
        cdef uint64_t mask = ~(<uint64_t>1)
        for word in range(self.words):
            while row[word] & mask:
                bit = 64 * word + lowest_bit(row[word] & mask)
                if self.pivot_item[bit] < 0:
                    return bit
                add_words(row, &self.basis[bit * width], width)
            mask |= 1
        return 0

    cdef int weigh_circuit(self, int closing, const uint64_t* pivots, bint odd) except -1 nogil:
        """Keep a dependent set if its cut is violated. An even one pays for rounding an edge the other way."""
        cdef double weight = self.items[closing].weight, nearest = 0
        cdef uint64_t bits, name = 0
        cdef int word, item, size = 0
        self.circuit.assign(1, closing)
        for word in range(self.words):
            bits = pivots[word]
            while bits:
                item = self.pivot_item[64 * word + lowest_bit(bits)]
                bits &= bits - 1
                weight += self.items[item].weight
                if weight > MOST_WEIGHT:
                    return 0
                self.circuit.push_back(item)
        for item in self.circuit:
            name ^= scramble(item)
            size += self.items[item].size
            if not self.items[item].is_set:
                nearest = max(nearest, self.items[item].weight)
        if not odd:
            weight += 1 - 2 * nearest
        if weight < MOST_WEIGHT and self.known.insert(name).second:
            self.ranking.push_back(pair[double, int]((weight - 1) / sqrt(size + 4), self.circuits.size()))
            self.circuits.push_back(self.circuit)
        return 0

    cdef int write_best(self, int most, Rows rows) except -1 nogil:
        cdef vector[int] sets, edges
        cdef int rank, item
        sort(self.ranking.begin(), self.ranking.end())
        for rank in range(min(most, <int>self.ranking.size())):
            if self.pulse.stopped:
                break
            sets.clear()
            edges.clear()
            for item in self.circuits[self.ranking[rank].second]:
                if self.items[item].is_set:
                    sets.push_back(self.items[item].number)
                else:
                    edges.push_back(self.items[item].number)
            self.handles.write_cut(sets, edges, -1, rows)
        return 0
