# distutils: language = c++
"""Fills the table of each part of a decomposition from those of its halves.

A state is a way to cover a part's inner vertices by paths: the degree of each border vertex, and the matching of those
of degree one. The states with the same degrees are a group. A group keeps only matchings with independent rows
(Bodlaender, Cygan, Kratsch and Nederlof, 2015), and once it has full rank, nothing more is tried for it.
"""

cimport cython
from libc.stdint cimport uint64_t
from libcpp.algorithm cimport lower_bound, sort
from libcpp.vector cimport vector

import numpy as np

from cubictour.methods.treewidth.matchings cimport Row, count_slots, fits, glue, mate_of, paired, reduce, row_of
from cubictour.methods.treewidth.steps cimport JOIN, SLOTS, Step
from cubictour.runtime.chance cimport stir
from cubictour.runtime.pulse cimport Pulse

cdef enum:
    NONE = -1
    ALL_SLOTS = (1 << SLOTS) - 1
    MOST_STATES = 1 << 29

cdef struct Group:
    unsigned int degrees  # The mask of degree one, and above it that of degree two.
    int first, count

cdef struct Origin:  # The states of the two halves. For an edge, the first says whether it is used.
    int first, second

cdef struct Draft:  # A state of the table in the making. Those of a group are linked from its `first`.
    uint64_t matching
    Row row
    Origin origin
    int next

cdef struct Table:  # Where it starts in `groups` and `matchings`.
    size_t groups, matchings


@cython.final
cdef class Tables:
    """Works through the steps of one part. The tables that wait for a join are a stack."""

    cdef const Step[::1] steps
    cdef vector[Table] stack
    cdef vector[Group] groups, new_groups
    cdef vector[uint64_t] matchings
    cdef vector[Origin] origins
    cdef vector[size_t] origin_starts  # For each step done.
    cdef vector[Draft] drafts
    cdef vector[int] places  # A hash table of `new_groups`.
    cdef vector[uint64_t] index  # The second half's groups: their degrees at the finished slots, and their number.
    cdef size_t cursor  # How many of the first half's groups the present join has been through.
    cdef Origin closing
    cdef readonly long long work
    cdef readonly bint closed, empty

    def __init__(self, const Step[::1] steps):
        self.steps = steps

    @property
    def done(self):
        """Whether the last table is filled, or one has `closed` a Hamiltonian cycle, or one is `empty`."""
        return self.is_done()

    @property
    def state_count(self):
        """Of the last table, once done."""
        return 0 if self.empty else self.matchings.size()

    def fill(self, Pulse pulse not None, long long work_limit, size_t memory):
        """Go on until done, stopped or at the limit. Raises MemoryError past `memory` bytes, and is then spoilt."""
        with nogil:
            while not (self.is_done() or pulse.stopped) and self.work < work_limit:
                if self.bytes_taken() > memory or self.drafts.size() > MOST_STATES:
                    raise MemoryError
                self.advance(&self.steps[self.origin_starts.size()])
                pulse.fraction = <double>self.origin_starts.size() / self.steps.shape[0]

    def states(self):
        """For each state of the last table, the pairs of slots that its paths join, and the slots inside paths."""
        return [] if self.empty else [
            (
                [(slot, mate_of(self.matchings[state], slot)) for slot in range(SLOTS)
                 if group.degrees >> slot & 1 and slot < mate_of(self.matchings[state], slot)],
                [slot for slot in range(SLOTS) if group.degrees >> SLOTS + slot & 1],
            )
            for group in self.groups for state in range(group.first, group.first + group.count)
        ]

    def edges(self, int state=0):
        """The edges of the cycle that has closed, or else of a state of the last table."""
        cdef vector[int] used, pending
        cdef Py_ssize_t step = self.origin_starts.size() - 1
        cdef Origin origin
        with nogil:
            if self.closed:
                pending.push_back(self.closing.first)
                state = self.closing.second
            pending.push_back(state)
            while not pending.empty():
                origin = self.origins[self.origin_starts[step] + pending.back()]
                pending.pop_back()
                if self.steps[step].edge == JOIN:
                    pending.push_back(origin.first)
                    pending.push_back(origin.second)
                elif origin.first:
                    used.push_back(self.steps[step].edge)
                step -= 1
        return np.array(used, np.int32)

    cdef inline bint is_done(self) noexcept nogil:
        return self.closed or self.empty or <Py_ssize_t>self.origin_starts.size() == self.steps.shape[0]

    cdef inline size_t bytes_taken(self) noexcept nogil:
        """Twice what is held, since a vector that grows is copied."""
        return 2 * (sizeof(Group) * (self.groups.size() + self.new_groups.size()) + sizeof(Draft) * self.drafts.size()
                    + 8 * (self.matchings.size() + self.origins.size() + self.index.size()) + 4 * self.places.size())

    cdef int advance(self, const Step* step) except -1 nogil:
        """Do an edge's step, or the share of one group in a join."""
        if step.edge != JOIN:
            return self.push_edge(step)
        cdef Table first = self.stack[self.stack.size() - 2], second = self.stack.back()
        if self.cursor == 0:
            self.begin_join(step, second)
        self.join_group(step, self.groups[first.groups + self.cursor], first, second)
        self.cursor += 1
        if first.groups + self.cursor == second.groups and not self.closed:
            self.end_join(first)
        return 0

    cdef int push_edge(self, const Step* step) except -1 nogil:
        cdef int used
        self.stack.push_back(Table(self.groups.size(), self.matchings.size()))
        self.origin_starts.push_back(self.origins.size())
        for used in range(step.forced, 2):
            self.groups.push_back(Group(used * step.border, used - step.forced, 1))
            self.matchings.push_back(used * paired(step.slots[0], step.slots[1]))
            self.origins.push_back(Origin(used, 0))
        return 0

    cdef int begin_join(self, const Step* step, Table second) except -1 nogil:
        cdef uint64_t finished = step.finished | <uint64_t>step.finished << SLOTS
        cdef size_t group
        self.index.clear()
        for group in range(second.groups, self.groups.size()):
            self.index.push_back((self.groups[group].degrees & finished) << 32 | (group - second.groups))
        sort(self.index.begin(), self.index.end())
        self.places.assign(16, NONE)
        self.work += 50 + 10 * self.index.size()
        return 0

    cdef int join_group(self, const Step* step, Group group, Table first, Table second) except -1 nogil:
        """Join a group of the first half with each of the second that brings the finished vertices to degree two."""
        cdef unsigned int ones = group.degrees & ALL_SLOTS, twos = group.degrees >> SLOTS, new_ones, new_twos
        cdef unsigned int clashing = twos | (ones | twos) << SLOTS
        cdef uint64_t wanted = ones & step.finished | (step.finished & ~(ones | twos)) << SLOTS
        cdef size_t place = lower_bound(self.index.begin(), self.index.end(), wanted << 32) - self.index.begin()
        cdef Group other
        self.work += 4
        while place < self.index.size() and self.index[place] >> 32 == wanted and not self.closed:
            other = self.groups[second.groups + <unsigned int>self.index[place]]
            place += 1
            self.work += 1
            if other.degrees & clashing:
                continue
            new_ones = ones ^ other.degrees & ALL_SLOTS
            new_twos = (twos | other.degrees >> SLOTS | ones & other.degrees) & step.border
            if (step.last_chance & ~(new_ones | new_twos)) | new_twos & step.promised[0] | new_ones & step.promised[1]:
                continue
            if new_ones or not ones:
                self.glue_groups(group, other, first, second, new_ones | new_twos << SLOTS)
            elif step.whole and new_twos == step.border:
                self.close(group, other, first, second)
        return 0

    cdef void close(self, Group group, Group other, Table first, Table second) noexcept nogil:
        cdef int a, b
        for a in range(group.first, group.first + group.count):
            for b in range(other.first, other.first + other.count):
                self.work += 2
                if fits(self.matchings[first.matchings + a], self.matchings[second.matchings + b],
                        group.degrees & ALL_SLOTS):
                    self.closed, self.closing = True, Origin(a, b)
                    return

    cdef int glue_groups(self, Group group, Group other, Table first, Table second,
                         unsigned int degrees) except -1 nogil:
        cdef int place = self.group_of(degrees), a, b
        cdef Group* target = &self.new_groups[place]
        cdef int rank = 1 << max(0, count_slots(degrees & ALL_SLOTS) // 2 - 1)
        cdef uint64_t matching
        for a in range(group.first, group.first + group.count):
            for b in range(other.first, other.first + other.count):
                if target.count == rank:
                    return 0
                self.work += 5
                matching = glue(self.matchings[first.matchings + a], self.matchings[second.matchings + b],
                                group.degrees & ALL_SLOTS, other.degrees & ALL_SLOTS)
                if matching or not degrees & ALL_SLOTS:
                    self.offer(target, matching, Origin(a, b))
        return 0

    cdef inline size_t place_of(self, unsigned int degrees) noexcept nogil:
        cdef size_t mask = self.places.size() - 1, place = stir(degrees) & mask
        while self.places[place] != NONE and self.new_groups[self.places[place]].degrees != degrees:
            place = (place + 1) & mask
        return place

    cdef int group_of(self, unsigned int degrees) except -1 nogil:
        cdef size_t place = self.place_of(degrees), group
        self.work += 3
        if self.places[place] != NONE:
            return self.places[place]
        self.places[place] = self.new_groups.size()
        self.new_groups.push_back(Group(degrees, NONE, 0))
        if 2 * self.new_groups.size() > self.places.size():
            self.places.assign(4 * self.places.size(), NONE)
            for group in range(self.new_groups.size()):
                self.places[self.place_of(self.new_groups[group].degrees)] = group
        return self.new_groups.size() - 1

    cdef int offer(self, Group* group, uint64_t matching, Origin origin) except -1 nogil:
        """Keep a matching unless the group's others stand for it. A group's first gets its row only when needed."""
        cdef Row row = Row(0, 0)
        cdef unsigned int ends = group.degrees & ALL_SLOTS
        cdef int draft = group.first, last = NONE
        self.work += group.count
        while draft != NONE:
            if self.drafts[draft].matching == matching:
                return 0
            last, draft = draft, self.drafts[draft].next
        if group.count:
            draft, row = group.first, row_of(matching, ends)
            if group.count == 1:
                self.drafts[draft].row = row_of(self.drafts[draft].matching, ends)
            self.work += 2 << count_slots(ends) // 2
            while draft != NONE:
                reduce(&row, self.drafts[draft].row)
                draft = self.drafts[draft].next
            if not row.low | row.high:
                return 0
            self.drafts[last].next = self.drafts.size()
        else:
            group.first = self.drafts.size()
        self.drafts.push_back(Draft(matching, row, origin, NONE))
        group.count += 1
        self.work += 10
        return 0

    cdef int end_join(self, Table first) except -1 nogil:
        """Put the new table in the place of the two."""
        cdef Group group
        cdef int draft
        self.stack.pop_back()
        self.groups.resize(first.groups)
        self.matchings.resize(first.matchings)
        self.origin_starts.push_back(self.origins.size())
        for group in self.new_groups:
            if group.count:
                self.groups.push_back(Group(group.degrees, self.matchings.size() - first.matchings, group.count))
            draft = group.first
            while draft != NONE:
                self.matchings.push_back(self.drafts[draft].matching)
                self.origins.push_back(self.drafts[draft].origin)
                draft = self.drafts[draft].next
        self.empty, self.cursor = self.drafts.empty(), 0
        self.new_groups.clear()
        self.drafts.clear()
        return 0
