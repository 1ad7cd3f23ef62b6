# distutils: language = c++
"""Counts the Hamiltonian cycles of one middle-sized graph after another, by a frontier sweep whose state is one word.

The general frontier method plans for longer than such a graph takes here. Each edge of the cut has one of the slots 1
to 15, and a state has four bits for each: the slot at the other end of the edge's path, or 0 if the edge is unused.
A planar cubic graph goes to the faster `Plane` instead.
"""

cimport cython
from libc.math cimport NAN, isinf
from libc.stdint cimport int64_t, uint8_t, uint32_t, uint64_t
from libc.string cimport memset
from libcpp.vector cimport vector

from cubictour.catalogue.ordering cimport MOST_DEGREE, MOST_VERTICES, MOST_WIDTH, Ordering
from cubictour.catalogue.plane cimport Plane
from cubictour.methods.frontier.arcs cimport choice_of, pack_arc, source_of, target_of
from cubictour.methods.frontier.words cimport mix

cdef enum:
    MOST_MOVES = 1 + MOST_DEGREE * (MOST_DEGREE + 1) // 2
    MOST_ARCS = 1 << 20
    MOST_COST = 4000000  # of an order; beyond these two, the general method's better orders pay for its planning
    BYTES_PER_ARC = 128  # with its share of the other tables, and room for them to grow
    EXACT_BITS = 53  # counts leave as floats
    NOBODY = -1

cdef struct Move:  # takes a state with `needs` used edges into the vertex, and adds the edges out of it in these slots
    int needs
    int first
    int second

cdef struct Step:
    int entry_count
    int move_count
    int entries[MOST_DEGREE]  # four times the slot of each edge into the vertex
    Move moves[MOST_MOVES]
    size_t first_arc


cdef inline size_t branch(
    const Step* step, int move_count, int entry_count, bint last, const uint64_t* keys, size_t first, size_t size,
    uint64_t* children, uint64_t* arcs,
) noexcept nogil:
    """Write every child of a layer, with an arc that has no target yet. No branch depends on a state."""
    cdef uint64_t key, high, low, mate, one, other, entering = 15
    cdef size_t state, made = 0
    cdef int at, used
    cdef Move moves[MOST_MOVES]
    cdef int entries[MOST_DEGREE]
    for at in range(move_count):
        moves[at] = step.moves[at]
    for at in range(entry_count):
        entries[at] = step.entries[at]
        entering |= 15ULL << entries[at]
    for state in range(size):
        key, high, low, used = keys[state], 0, 0, 0
        for at in range(entry_count):
            mate = key >> entries[at] & 15
            used += mate != 0
            high, low = max(high, mate), max(low, min(high, mate))
        if entry_count > 1:
            used += (low != 0) & (entering >> 4 * low & 1) & (not last)  # a cycle that closes too soon
        key &= ~(entering | 15ULL << 4 * high | 15ULL << 4 * low)
        for at in range(move_count):
            one, other = high | moves[at].first, low | moves[at].second
            children[made] = 0 if last else key | one << 4 * other | other << 4 * one
            arcs[made] = pack_arc(first + state, 0, at)
            made += used == moves[at].needs
    return made


@cython.final
cdef class Sweep(Ordering):
    """Its values are counts of cycles. For each that is not NaN, `most_through_an_edge` gains a number."""

    cdef readonly vector[int64_t] most_through_an_edge
    cdef bint by_edge
    cdef Plane plane
    cdef size_t most_arcs, first_state, state_count, arc_count
    cdef Step steps[MOST_VERTICES + 1]
    cdef vector[uint64_t] keys, children, arcs, counts, completions
    cdef vector[uint32_t] table

    def __init__(self, pulse, memory, bint by_edge):
        super().__init__(pulse, False)
        self.by_edge, self.plane = by_edge, Plane(memory // 2)
        self.most_arcs = min(memory // 2 // BYTES_PER_ARC, MOST_ARCS)

    cdef double value(self) except -1 nogil:
        cdef int64_t most = 0
        cdef double cost, cycles = 0
        if not (3 <= self.count <= MOST_VERTICES and self.list_neighbours()):
            return NAN
        cost = self.choose_order()
        if isinf(cost) and not self.disconnected:
            return NAN
        if not self.disconnected and self.plane.count(self):
            cycles = self.plane.cycles
            most = self.plane.most_through_an_edge(self) if self.by_edge else 0
        elif not self.disconnected:
            self.lay_out()
            if cost > MOST_COST or not self.sweep():
                return NAN
            cycles = self.counts[self.first_state] if self.state_count > self.first_state else 0
            most = self.sweep_back() if self.by_edge and cycles else 0
        self.most_through_an_edge.push_back(most)
        return cycles

    cdef void lay_out(self) noexcept nogil:
        """Give each edge a slot while it is in the cut, and list the moves of each step."""
        cdef int leads_to[MOST_WIDTH + 1]
        cdef uint8_t taken[MOST_VERTICES]
        cdef int exits[MOST_DEGREE]
        cdef int length, vertex, slot, side, other, exit_count
        cdef Step* step
        for slot in range(MOST_WIDTH + 1):
            leads_to[slot] = NOBODY
        for vertex in range(self.count):
            taken[vertex] = False
        for length in range(self.count):
            step, vertex = &self.steps[length], self.order[length]
            step.entry_count = step.move_count = exit_count = 0
            taken[vertex] = True
            for slot in range(1, MOST_WIDTH + 1):
                if leads_to[slot] == vertex:
                    step.entries[step.entry_count], leads_to[slot] = 4 * slot, NOBODY
                    step.entry_count += 1
            if step.entry_count > 1:
                add_move(step, 2, 0, 0)
            slot = 1
            for side in range(self.degree[vertex]):
                if not taken[self.neighbours[vertex][side]]:
                    while leads_to[slot] != NOBODY:
                        slot += 1
                    leads_to[slot], exits[exit_count] = self.neighbours[vertex][side], slot
                    add_move(step, 1, 0, slot)
                    for other in range(exit_count):
                        add_move(step, 0, exits[other], slot)
                    exit_count += 1

    cdef bint sweep(self) except -1 nogil:
        """Count the ways into each state. False if the tables or the counts grow too large."""
        cdef Step* step
        cdef size_t size, room, made
        cdef int length
        self.first_state, self.state_count, self.arc_count = 0, 1, 0
        make_room(self.keys, 1)
        make_room(self.counts, 1)
        self.keys[0], self.counts[0] = 0, 1
        for length in range(self.count):
            step, size = &self.steps[length], self.state_count - self.first_state
            step.first_arc, room = self.arc_count, size * step.move_count + 1
            if self.arc_count + room > self.most_arcs or self.pulse.stopped:
                return False
            make_room(self.children, room)
            make_room(self.arcs, self.arc_count + room)
            make_room(self.counts, self.state_count + room)
            made = self.branch(step, length == self.count - 1, size)
            if step.entry_count < 2:
                self.adopt(made)
            elif self.merge(made) >> EXACT_BITS:
                return False
            self.keys.swap(self.children)
            self.arc_count += made
        self.steps[self.count].first_arc = self.arc_count
        return True

    cdef size_t branch(self, const Step* step, bint last, size_t size) noexcept nogil:
        """The two usual steps of a cubic graph are given as constants, so that the compiler unrolls them."""
        cdef const uint64_t* keys = self.keys.data()
        cdef uint64_t* children = self.children.data()
        cdef uint64_t* arcs = &self.arcs[self.arc_count]
        if step.entry_count == 1 and step.move_count == 3:
            return branch(step, 3, 1, False, keys, self.first_state, size, children, arcs)
        if step.entry_count == 2 and step.move_count == 2:
            return branch(step, 2, 2, False, keys, self.first_state, size, children, arcs)
        return branch(step, step.move_count, step.entry_count, last, keys, self.first_state, size, children, arcs)

    cdef void adopt(self, size_t made) noexcept nogil:
        """Make a state of each child. With one edge into the vertex, no two are the same."""
        cdef uint64_t* arcs = &self.arcs[self.arc_count]
        cdef uint64_t* counts = self.counts.data()
        cdef size_t child, first = self.state_count
        for child in range(made):
            counts[first + child] = counts[source_of(arcs[child])]
            arcs[child] |= pack_arc(0, first + child, 0)
        self.first_state, self.state_count = first, first + made

    cdef uint64_t merge(self, size_t made) except? 0 nogil:
        """Make a state of each distinct child, and return all the bits of their counts.

        The table is neither probed nor cleared. A clash only leaves a state twice, which does the sums no harm.
        """
        cdef int bits = 8
        while 1ULL << bits < 4 * made:
            bits += 1
        if self.table.size() < 1ULL << bits:
            self.table.resize(1ULL << bits)
        cdef uint64_t* arcs = &self.arcs[self.arc_count]
        cdef uint64_t* children = self.children.data()
        cdef uint64_t* counts = self.counts.data()
        cdef uint32_t* table = self.table.data()
        cdef size_t child, place, bucket, first = self.state_count, size = 0
        cdef uint64_t key, seen = 0
        for child in range(made):
            key = children[child]
            bucket = mix(0, key) >> (64 - bits)
            children[size], counts[first + size] = key, 0
            place = min(<size_t>table[bucket], size)
            place += (size - place) * (children[place] != key)
            size += place == size
            table[bucket] = place
            counts[first + place] += counts[source_of(arcs[child])]
            seen |= counts[first + place]
            arcs[child] |= pack_arc(0, first + place, 0)
        self.first_state, self.state_count = first, first + size
        return seen

    cdef int64_t sweep_back(self) except -1 nogil:
        """The most cycles through one edge: over the arcs that add it, the ways in times the ways on."""
        cdef uint64_t by_move[MOST_MOVES]
        cdef uint64_t by_slot[MOST_WIDTH + 1]
        cdef uint64_t arc, onward, most = 0
        cdef const Step* step
        cdef size_t at
        cdef int length, move, slot
        self.completions.assign(self.state_count, 0)
        cdef uint64_t* completions = self.completions.data()
        cdef const uint64_t* counts = self.counts.data()
        cdef const uint64_t* arcs = self.arcs.data()
        completions[self.first_state] = 1
        for length in reversed(range(self.count)):
            step = &self.steps[length]
            memset(by_move, 0, sizeof(by_move))
            memset(by_slot, 0, sizeof(by_slot))
            for at in range(step.first_arc, self.steps[length + 1].first_arc):
                arc = arcs[at]
                onward = completions[target_of(arc)]
                completions[source_of(arc)] += onward
                by_move[choice_of(arc)] += counts[source_of(arc)] * onward
            for move in range(step.move_count):
                by_slot[step.moves[move].first] += by_move[move]
                by_slot[step.moves[move].second] += by_move[move]
            for slot in range(1, MOST_WIDTH + 1):
                most = max(most, by_slot[slot])
        return most


cdef inline void add_move(Step* step, int needs, int first, int second) noexcept nogil:
    step.moves[step.move_count] = Move(needs, first, second)
    step.move_count += 1


cdef inline int make_room(vector[uint64_t]& words, size_t size) except -1 nogil:
    if words.size() < size:
        words.resize(size + size // 2)
    return 0
