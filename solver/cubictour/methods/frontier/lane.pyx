# distutils: language = c++
"""The inner loop: one thread's share of the states goes through a run of steps.

A row is a key and then a value. When two ways reach the same key their values merge, according to the mode:

    COUNT      the number of ways, in words from the lowest up
    CHEAPEST   the least cost; then the trail: the row that it came from (high half) and its edges since (low half)
    RECORD     the state's number; each way is noted as an arc between two numbers
    WEIGH      an estimate of the number of ways, as a double

States go in batches, one move at a time, so that the loops have few branches to mispredict.
"""

from libc.stdint cimport int64_t, uint8_t, uint32_t, uint64_t
from libc.string cimport memcpy, memset
from libcpp.vector cimport vector

from cubictour.methods.frontier.arcs cimport NODE_LIMIT, pack_arc, shift_arc
from cubictour.methods.frontier.moves cimport Move, Moves, list_moves
from cubictour.methods.frontier.states cimport Rows
from cubictour.methods.frontier.schedule cimport KEY_WORDS, STEP_VERTICES, Schedule, Step, join
from cubictour.methods.frontier.words cimport add_count, add_weight, hash_of, is_all_full, is_same
from cubictour.runtime.pulse cimport Pulse

cpdef enum Mode:
    COUNT
    CHEAPEST
    RECORD
    WEIGH

cpdef enum Outcome:
    DONE
    STOPPED
    CARRY  # a count needs more words
    TOO_MANY_STATES
    TOO_MUCH_MEMORY

cdef enum:
    BATCH = 512
    BATCH_WORDS = 8  # a bit a row

# Multiplying by a de Bruijn sequence turns a word with one bit set into a unique top six bits.
cdef uint64_t DE_BRUIJN = 0x03F79D71B4CB0A89ULL
cdef uint8_t BIT_PLACES[64]
for bit in range(64):
    BIT_PLACES[DE_BRUIJN << <int>bit >> 58] = bit

# Keys of the commonest lengths get loops of their own, unrolled by the compiler.
ctypedef struct TwoWords:
    uint64_t words[2]

ctypedef struct ThreeWords:
    uint64_t words[3]

ctypedef struct FourWords:
    uint64_t words[4]

ctypedef fused Key:
    TwoWords
    ThreeWords
    FourWords
    uint64_t


cdef inline int lowest_bit(uint64_t word) noexcept nogil:
    return BIT_PLACES[(word & (0 - word)) * DE_BRUIJN >> 58]


cdef inline int length_of(const Key *key, int words) noexcept nogil:
    if Key is uint64_t:
        return words
    else:
        return sizeof(Key) // sizeof(uint64_t)


cdef class Lane:
    """A thread's working memory. After `advance`, `output` has the states reached and `states` counts all it made."""

    cdef readonly Rows output, arcs
    cdef readonly int64_t states
    cdef Schedule schedule
    cdef const int64_t[::1] costs
    cdef Mode mode
    cdef Pulse pulse
    cdef int words
    cdef int64_t state_limit, byte_limit, first_number
    cdef Rows old, new
    cdef vector[uint32_t] table  # open addressing: a row of `new`, or all ones
    cdef int table_bits
    cdef bint carried
    cdef Moves moves
    # The batch: for each gate and set of degrees, the rows that have one of them there; the rows that make the present
    # move; their new keys, how many loops those have closed, which are kept, and their places in the table or rows.
    cdef uint64_t having[STEP_VERTICES][8][BATCH_WORDS]
    cdef const uint64_t *movers[BATCH]
    cdef uint64_t keys[BATCH * KEY_WORDS]
    cdef uint8_t loops[BATCH]
    cdef int kept[BATCH]
    cdef uint32_t places[BATCH]

    def __init__(self, Schedule schedule, const int64_t[::1] costs, Mode mode, Pulse pulse):
        self.schedule, self.costs, self.mode, self.pulse, self.words = schedule, costs, mode, pulse, schedule.words
        self.output, self.arcs, self.old, self.new = Rows(), Rows(), Rows(), Rows()

    @property
    def nbytes(self):
        return self.held()

    def prepare(self, Py_ssize_t stride, int64_t first_number, int64_t state_limit, int64_t byte_limit):
        """Forget the last results, and set the length of rows, the first new state's number, and the limits."""
        self.output.size = self.arcs.size = self.states = self.carried = 0
        self.output.stride = self.old.stride = self.new.stride = stride
        self.arcs.stride = 1
        self.first_number, self.state_limit, self.byte_limit = first_number, state_limit, byte_limit

    def advance(self, Rows source, const int64_t[::1] bounds, int first, int end):
        """Take each bucket, the rows between two bounds, through the steps from `first` up to `end`."""
        cdef Outcome outcome = DONE
        cdef Py_ssize_t bucket
        with nogil:
            for bucket in range(bounds.shape[0] - 1):
                self.load(source, bounds[bucket], bounds[bucket + 1])
                outcome = self.take_steps(first, end)
                if outcome != DONE:
                    break
                self.unload()
        return outcome

    def renumber(self, int64_t shift):
        """Add `shift` to the numbers of the states that this lane has just made."""
        cdef uint64_t *numbers = self.output.data + self.words
        cdef Py_ssize_t row
        with nogil:
            for row in range(self.output.size):
                numbers[row * self.output.stride] += shift
            for row in range(self.arcs.size):
                self.arcs.data[row] = shift_arc(self.arcs.data[row], self.first_number, shift)

    cdef int64_t held(self) noexcept nogil:
        cdef int64_t words = self.output.capacity + self.arcs.capacity + self.old.capacity + self.new.capacity
        return words * sizeof(uint64_t) + self.table.size() * sizeof(uint32_t)

    cdef int load(self, Rows source, Py_ssize_t begin, Py_ssize_t end) except -1 nogil:
        """Copy a bucket to `new`, with longer counts or a fresh trail."""
        cdef Py_ssize_t row, stride = self.new.stride
        self.new.size = 0
        self.new.make_room(end - begin + 1)
        self.new.size = end - begin
        if stride == source.stride:
            memcpy(self.new.data, source.data + begin * stride, self.new.size * stride * sizeof(uint64_t))
        else:
            memset(self.new.data, 0, self.new.size * stride * sizeof(uint64_t))
            for row in range(self.new.size):
                memcpy(
                    self.new.data + row * stride,
                    source.data + (begin + row) * source.stride,
                    source.stride * sizeof(uint64_t),
                )
        if self.mode == CHEAPEST:
            for row in range(self.new.size):
                self.new.data[row * stride + self.words + 1] = <uint64_t>(begin + row) << 32
        return 0

    cdef int unload(self) except -1 nogil:
        cdef Py_ssize_t stride = self.new.stride
        self.output.make_room(self.new.size + 1)
        if self.new.size:  # else it may have no memory yet
            memcpy(
                self.output.data + self.output.size * stride, self.new.data, self.new.size * stride * sizeof(uint64_t)
            )
        self.output.size += self.new.size
        return 0

    cdef Outcome take_steps(self, int first, int end) except? STOPPED nogil:
        cdef const Step *steps = self.schedule.steps.data()
        cdef const Step *step
        cdef Outcome outcome = DONE
        cdef int index
        for index in range(first, end):
            if outcome != DONE or not self.new.size:
                break
            self.old.data, self.new.data = self.new.data, self.old.data
            self.old.capacity, self.new.capacity = self.new.capacity, self.old.capacity
            self.old.size, self.new.size = self.new.size, 0
            step = steps + index
            list_moves(&self.moves, step, &self.costs[step.first], self.schedule.vertex_count, self.words)
            outcome = self.take_step(step.may_close, step.first - steps[first].first)
        return outcome

    cdef Outcome take_step(self, bint may_close, int edges_before) except? STOPPED nogil:
        """Fill `new` from `old`."""
        cdef Py_ssize_t begin = 0
        cdef int rows, move, count
        self.resize_table(self.old.size)
        while begin < self.old.size:
            rows = min(BATCH, self.old.size - begin)
            self.match(self.old.data + begin * self.old.stride, rows)
            for move in range(self.moves.count):
                count = self.select(self.old.data + begin * self.old.stride, rows, &self.moves.moves[move])
                if count:
                    self.make_move(&self.moves.moves[move], count, may_close, edges_before)
            begin += rows
            if self.trouble() != DONE:
                return self.trouble()
        return DONE

    cdef inline Outcome trouble(self) noexcept nogil:
        if self.pulse.stopped:
            return STOPPED
        if self.carried:
            return CARRY
        if self.states > self.state_limit:
            return TOO_MANY_STATES
        return TOO_MUCH_MEMORY if self.held() > self.byte_limit or self.new.size > NODE_LIMIT else DONE

    cdef void match(self, const uint64_t *batch, int rows) noexcept nogil:
        """Fill `having` for the batch."""
        cdef Py_ssize_t row, row_bytes = self.old.stride * sizeof(uint64_t)
        cdef uint64_t bare, full, half
        cdef const uint8_t *mates
        cdef int gate, slot, word, degrees
        for gate in range(self.moves.gate_count):
            slot = self.moves.gates[gate]
            mates = <const uint8_t *>batch + slot
            for word in range((rows + 63) // 64):
                bare = full = 0
                for row in reversed(range(64 * word, min(64 * word + 64, rows))):
                    bare = 2 * bare + (mates[row * row_bytes] == slot)
                    full = 2 * full + (mates[row * row_bytes] >> 7)
                half = ~(bare | full)
                for degrees in range(8):
                    self.having[gate][degrees][word] = (
                        bare * (degrees & 1) | half * (degrees >> 1 & 1) | full * (degrees >> 2)
                    )

    cdef inline int select(self, const uint64_t *batch, int rows, const Move *move) noexcept nogil:
        """List in `movers` the rows that the move fits, and return their number."""
        cdef Py_ssize_t stride = self.old.stride
        cdef uint64_t fitting
        cdef int word, gate, count = 0
        for word in range((rows + 63) // 64):
            fitting = ~0ULL >> max(64 * word + 64 - rows, 0)
            for gate in range(self.moves.gate_count):
                fitting &= self.having[gate][move.fits[gate]][word]
            while fitting:
                self.movers[count] = batch + (64 * word + lowest_bit(fitting)) * stride
                fitting &= fitting - 1
                count += 1
        return count

    cdef int make_move(self, const Move *move, int count, bint may_close, int edges_before) except -1 nogil:
        """Make the move from each of the movers, and merge the results into `new`."""
        cdef Py_ssize_t before = self.new.size
        self.new.make_room(count)
        if 3 * (before + count) > <Py_ssize_t>1 << self.table_bits:
            self.resize_table(before + count)
        if self.words == 2:
            count = place_keys(self, <TwoWords *>self.keys, move, count, may_close)
        elif self.words == 3:
            count = place_keys(self, <ThreeWords *>self.keys, move, count, may_close)
        elif self.words == 4:
            count = place_keys(self, <FourWords *>self.keys, move, count, may_close)
        else:
            count = place_keys(self, <uint64_t *>self.keys, move, count, may_close)
        if self.mode == COUNT:
            self.add_counts(count, before)
        elif self.mode == WEIGH:
            self.add_weights(count, before)
        elif self.mode == CHEAPEST:
            self.keep_cheapest(count, before, move.cost, <uint64_t>move.choice << edges_before)
        else:
            self.record_arcs(count, self.first_number + self.states - before, move.choice)
        self.states += self.new.size - before
        return 0

    cdef inline void fill_values(self, Py_ssize_t first, Py_ssize_t word, uint64_t value) noexcept nogil:
        """Set one word of the value in the rows of `new` from `first` on."""
        cdef uint64_t *values = self.new.data + self.words + word
        cdef Py_ssize_t row, stride = self.new.stride
        for row in range(first, self.new.size):
            values[row * stride] = value

    cdef void add_counts(self, int count, Py_ssize_t first_new) noexcept nogil:
        cdef uint64_t *totals = self.new.data + self.words
        cdef Py_ssize_t at, stride = self.new.stride, length = stride - self.words
        cdef uint64_t carry = 0
        for at in range(length):
            self.fill_values(first_new, at, 0)
        for at in range(count):
            carry |= add_count(totals + self.places[at] * stride, self.movers[self.kept[at]] + self.words, length)
        self.carried |= carry

    cdef void add_weights(self, int count, Py_ssize_t first_new) noexcept nogil:
        cdef uint64_t *totals = self.new.data + self.words
        cdef Py_ssize_t at, stride = self.new.stride
        self.fill_values(first_new, 0, 0)
        for at in range(count):
            add_weight(totals + self.places[at] * stride, self.movers[self.kept[at]] + self.words)

    cdef void keep_cheapest(self, int count, Py_ssize_t first_new, uint64_t cost, uint64_t choice) noexcept nogil:
        cdef uint64_t *values = self.new.data + self.words
        cdef Py_ssize_t at, stride = self.new.stride
        cdef const uint64_t *old
        cdef uint64_t *best
        cdef uint64_t cheaper
        self.fill_values(first_new, 0, ~0ULL)
        for at in range(count):
            old, best = self.movers[self.kept[at]] + self.words, values + self.places[at] * stride
            cheaper = 0 - <uint64_t>(old[0] + cost < best[0])
            best[0] = min(old[0] + cost, best[0])
            best[1] = (old[1] | choice) & cheaper | best[1] & ~cheaper

    cdef int record_arcs(self, int count, uint64_t first_row_number, int choice) except -1 nogil:
        cdef uint64_t number
        cdef int at
        self.arcs.make_room(count)
        for at in range(count):
            number = first_row_number + self.places[at]
            self.new.data[self.places[at] * self.new.stride + self.words] = number
            self.arcs.data[self.arcs.size + at] = pack_arc(self.movers[self.kept[at]][self.words], number, choice)
        self.arcs.size += count
        return 0

    cdef int resize_table(self, Py_ssize_t rows) except -1 nogil:
        """Index `new` afresh, in a table that `rows` would fill to a sixth at most."""
        cdef Py_ssize_t row
        cdef uint64_t place
        self.table_bits = 6
        while <Py_ssize_t>1 << self.table_bits < 6 * rows:
            self.table_bits += 1
        if self.table.size() < <size_t>1 << self.table_bits:
            self.table.resize(<size_t>1 << self.table_bits)
        memset(self.table.data(), 255, sizeof(uint32_t) << self.table_bits)
        for row in range(self.new.size):
            place = hash_of(self.new.data + row * self.new.stride, self.words) >> (64 - self.table_bits)
            while self.table[place] < row:
                place = (place + 1) & ((1ULL << self.table_bits) - 1)
            self.table[place] = row
            if self.pulse.stopped:
                break
        return 0


cdef void rewire(Lane lane, Key *keys, const Move *move, int count) noexcept nogil:
    """Write the movers' new keys, and how many loops each has closed."""
    cdef int words = length_of(keys, lane.words), at, word, path
    cdef uint8_t a, b
    for at in range(count):
        for word in range(words):
            (<uint64_t *>keys)[at * words + word] = lane.movers[at][word] ^ move.flip[word]
    memset(lane.loops, move.loops, count)
    for path in range(move.path_count):
        a, b = move.paths[path][0], move.paths[path][1]
        for at in range(count):
            lane.loops[at] += join(<uint8_t *>keys + at * words * sizeof(uint64_t), a, b)


cdef int shortlist(Lane lane, Key *keys, int count, bint may_close) noexcept nogil:
    """Hash the new keys, and list those with no loop or with a whole cycle. Returns their number."""
    cdef int words = length_of(keys, lane.words), shift = 64 - lane.table_bits, at, kept = 0
    cdef const uint64_t *key
    for at in range(count):
        key = <uint64_t *>keys + at * words
        lane.kept[kept], lane.places[kept] = at, hash_of(key, words) >> shift
        kept += lane.loops[at] == (may_close and lane.loops[at] == 1 and is_all_full(key, words))
    return kept


cdef void locate(Lane lane, Key *keys, int count) noexcept nogil:
    """Turn the place of each listed key into its row of `new`, adding rows for keys that are not there yet."""
    cdef int words = length_of(keys, lane.words), at, word
    cdef Py_ssize_t stride = lane.new.stride
    cdef uint32_t *table = lane.table.data()
    cdef uint32_t row, place, size = lane.new.size, wrap = (1ULL << lane.table_bits) - 1
    cdef uint64_t *rows = lane.new.data
    cdef const uint64_t *key
    for at in range(count):
        key, place = <uint64_t *>keys + lane.kept[at] * words, lane.places[at]
        # The key is first written as the next row, which an empty place then stands for: new or not, no branch differs.
        for word in range(words):
            rows[size * stride + word] = key[word]
        while True:
            row = min(table[place], size)
            if is_same(key, rows + row * stride, words):
                break
            place = (place + 1) & wrap
        table[place] = lane.places[at] = row
        size += row == size
    lane.new.size = size


cdef int place_keys(Lane lane, Key *keys, const Move *move, int count, bint may_close) noexcept nogil:
    """Find the rows of `new` that the movers reach. Returns how many movers are kept."""
    rewire(lane, keys, move, count)
    count = shortlist(lane, keys, count, may_close)
    locate(lane, keys, count)
    return count
