# distutils: language = c++
"""The sweep for a simple cubic graph whose order can be drawn in the plane, with arrays in place of hashing.

Each vertex between the first and the last splits one edge of the cut in two, or merges two. If the splits can be
turned so that only neighbours ever merge, no two paths cross, and the tables of `transfers` say what each vertex does.
"""

from libc.string cimport memmove, memset

from . import transfers

cdef enum:
    LARGEST = 140  # no such graph has over 2^(3n/8) cycles (Eppstein), so that every count fits a float
    TRIES_PER_VERTEX = 30
    TABLE_BYTES_PER_STATE = 512  # of the widest cut, for all the tables that may be made

cdef int NOWHERE = transfers.NOWHERE, DEAD_ENDS = transfers.DEAD_ENDS

cdef size_t MOTZKIN[MOST_WIDTH + 1]
MOTZKIN[0] = MOTZKIN[1] = 1
for width in range(2, MOST_WIDTH + 1):
    MOTZKIN[width] = ((2 * width + 1) * MOTZKIN[width - 1] + (3 * width - 3) * MOTZKIN[width - 2]) // (width + 2)


cdef class Plane:
    """A workspace for one thread."""

    def __init__(self, memory):
        self.memory, self.tables = memory, []

    cdef bint count(self, Ordering graph) except -1 nogil:
        """Set `cycles`. False if the graph or its order does not suit, or memory is short."""
        cdef Cut cut
        cdef Stage* stage
        cdef uint64_t* counts
        cdef uint8_t* around
        cdef int at
        for at in range(graph.count):
            around = graph.neighbours[at]
            if graph.degree[at] != 3 or around[0] == around[1] or around[0] == around[2] or around[1] == around[2]:
                return False
            self.position[graph.order[at]] = at
        cut.width, self.tries_left = 3, TRIES_PER_VERTEX * graph.count
        memmove(cut.heads, graph.neighbours[graph.order[0]], 3)
        if not (graph.count <= LARGEST and self.embed(graph, 1, cut) and self.plan_stages(graph.count)):
            return False
        counts = self.counts.data()
        counts[0], counts[1], counts[2], counts[3] = 0, 1, 1, 1
        for at in range(self.stage_count):
            stage = &self.stages[at]
            memset(counts + stage[1].first, 0, (stage[1].size + DEAD_ENDS) * sizeof(uint64_t))
            scatter(stage.transfer, stage.size, counts + stage.first, counts + stage[1].first)
        counts += self.stages[self.stage_count].first
        self.cycles = counts[1] + counts[2] + counts[3]
        return True

    cdef bint embed(self, Ordering graph, int length, Cut cut) noexcept nogil:
        """Set the turns from here on, by backtracking. A wrong split is mostly found out by the very next merge."""
        cdef Turn* turn = &self.turns[length]
        cdef int vertex = graph.order[length], side, place = 0
        self.tries_left -= 1
        if length == graph.count - 1 or self.tries_left < 0:
            return self.tries_left >= 0
        turn.width, turn.exit_count = cut.width, 0
        for side in range(3):
            if self.position[graph.neighbours[vertex][side]] > length:
                turn.exits[turn.exit_count] = graph.neighbours[vertex][side]
                turn.exit_count += 1
        while cut.heads[place] != vertex:
            place += 1
        if turn.exit_count == 2:
            turn.place = place
            memmove(&cut.heads[place + 1], &cut.heads[place], cut.width - place)
            cut.width += 1
            for _side in range(2):
                turn.exits[0], turn.exits[1] = turn.exits[1], turn.exits[0]
                cut.heads[place], cut.heads[place + 1] = turn.exits[0], turn.exits[1]
                if self.embed(graph, length + 1, cut):
                    return True
            return False
        if turn.exit_count == 0:
            return False
        if cut.heads[place + 1] == vertex:
            turn.place, cut.heads[place + 1] = place, turn.exits[0]
        elif place == 0 and cut.heads[cut.width - 1] == vertex:
            turn.place, cut.heads[cut.width - 1] = cut.width - 1, turn.exits[0]
        else:
            return False
        cut.width -= 1
        memmove(&cut.heads[place], &cut.heads[place + 1], cut.width - place)
        return self.embed(graph, length + 1, cut)

    cdef bint plan_stages(self, int count) except -1 nogil:
        """A split and the merge after it make one stage, so that the wider cut between them is never stored."""
        cdef size_t first = 0, size
        cdef int length = 1, width, split, merge
        self.stage_count = 0
        while length < count - 1:
            width, split, merge = self.turns[length].width, NOWHERE, NOWHERE
            size = MOTZKIN[width]
            if (first + size) * sizeof(uint64_t) + size * TABLE_BYTES_PER_STATE > self.memory:
                return False
            self.stages[self.stage_count] = Stage(length, first, size, NULL)
            if self.turns[length].exit_count == 2:
                split, length = self.turns[length].place, length + 1
            if length < count - 1 and self.turns[length].exit_count == 1:
                merge, length = self.turns[length].place, length + 1
            self.stages[self.stage_count].transfer = self.transfer(width, split, merge)
            self.stage_count += 1
            first += size + DEAD_ENDS
        self.stages[self.stage_count] = Stage(length, first, MOTZKIN[3], NULL)
        self.counts.resize(max(self.counts.size(), first + MOTZKIN[3] + DEAD_ENDS))
        return True

    cdef const int32_t* transfer(self, int width, int split, int merge) except NULL nogil:
        cdef const int32_t** known = &self.transfers[width][split + 1][merge + 1]
        if known[0] == NULL:
            with gil:
                self.tables.append(transfers.transfer(width, split, merge))
                known[0] = address(self.tables[len(self.tables) - 1])
        return known[0]

    cdef uint64_t most_through_an_edge(self, Ordering graph) except? 0 nogil:
        """After `count`. A cycle avoids just one edge at each vertex, so one sum per split tells of all the edges."""
        cdef uint64_t avoiding_first_exit[MOST_VERTICES]
        cdef uint64_t avoiding_entries[MOST_VERTICES]
        cdef uint64_t avoiding, left, fewest = self.cycles
        cdef Stage* stage
        cdef Turn* turn
        cdef int at, side
        self.onward.assign(MOTZKIN[3] + DEAD_ENDS, 1)
        self.onward[0] = 0
        for at in reversed(range(self.stage_count)):
            stage = &self.stages[at]
            self.back.resize(max(self.back.size(), stage.size + DEAD_ENDS))
            memset(&self.onward[stage[1].size], 0, DEAD_ENDS * sizeof(uint64_t))
            avoiding_first_exit[stage.length] = gather(
                stage.transfer, stage.size, &self.counts[stage.first], self.onward.data(), self.back.data()
            )
            self.onward.swap(self.back)
        memset(avoiding_entries, 0, sizeof(avoiding_entries))
        for side in range(3):
            avoiding_entries[graph.neighbours[graph.order[0]][side]] = self.onward[3 - side]
            fewest = min(fewest, self.onward[3 - side])
        for at in range(1, graph.count - 1):
            turn, left = &self.turns[at], self.cycles - avoiding_entries[graph.order[at]]
            for side in range(turn.exit_count):
                avoiding = avoiding_first_exit[at] if side < turn.exit_count - 1 else left
                avoiding_entries[turn.exits[side]] += avoiding
                left, fewest = left - avoiding, min(fewest, avoiding)
        return self.cycles - fewest


cdef const int32_t* address(const int32_t[:, ::1] table):
    return &table[0, 0]


cdef void scatter(const int32_t* transfer, size_t size, const uint64_t* counts, uint64_t* following) noexcept nogil:
    """Four states are loaded at a time, since some processors hold a load back until earlier stores have addresses."""
    cdef int32_t targets[8]
    cdef uint64_t ways[4]
    cdef size_t state = 0, at
    while state + 4 <= size:
        for at in range(8):
            targets[at], ways[at >> 1] = transfer[2 * state + at], counts[state + (at >> 1)]
        for at in range(8):
            following[targets[at]] += ways[at >> 1]
        state += 4
    for at in range(2 * state, 2 * size):
        following[transfer[at]] += counts[at >> 1]


cdef uint64_t gather(
    const int32_t* transfer, size_t size, const uint64_t* counts, const uint64_t* onward, uint64_t* back
) noexcept nogil:
    """Take the ways to finish one stage back, and return the cycles that go by the transfer's second column."""
    cdef uint64_t second, cycles = 0
    cdef size_t state
    for state in range(size):
        second = onward[transfer[2 * state + 1]]
        back[state] = onward[transfer[2 * state]] + second
        cycles += counts[state] * second
    return cycles
