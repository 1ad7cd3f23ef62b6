# distutils: language = c++
"""The ways to decide one step's edges, worked out once for all of the states that go through the step."""

from libc.stdint cimport int64_t, uint8_t, uint64_t
from libc.string cimport memset

from cubictour.methods.frontier.schedule cimport FULL, STEP_EDGES, STEP_VERTICES, Corner, Step, join

# A word holds a number for each corner, four bits each. With the top bit set, a subtraction compares them all.
cdef uint64_t TOP_BITS = 0x888888888888ULL


cdef void list_moves(Moves *moves, const Step *step, const int64_t *costs, int vertex_count, int words) noexcept nogil:
    """Fill `moves` in rising order of choice. `costs` begins at the step's first edge."""
    cdef uint64_t degrees[1 << STEP_EDGES]
    cdef uint64_t least = 0, most = 0
    cdef const Corner *corner
    cdef int at, choice
    moves.count = moves.gate_count = 0
    for at in range(step.corner_count):
        corner = &step.corners[at]
        if corner.after.least > corner.after.most or corner.before.least > corner.after.most:
            return
        least |= <uint64_t>max(corner.after.least - corner.before.most, 0) << 4 * at
        most |= <uint64_t>(corner.after.most - corner.before.least) << 4 * at
    count_degrees(degrees, step)
    for choice in range(1 << step.edge_count):
        if choice & step.forced == step.forced and is_between(least, degrees[choice], most):
            moves.moves[moves.count].choice = choice
            if trace_paths(&moves.moves[moves.count], step, costs, vertex_count):
                mark_flips(&moves.moves[moves.count], step, degrees[choice], words)
                moves.count += 1
    for at in range(step.corner_count):
        if not step.corners[at].enters:
            add_gate(moves, &step.corners[at], degrees, 4 * at)


cdef inline bint is_between(uint64_t least, uint64_t degrees, uint64_t most) noexcept nogil:
    return ((degrees | TOP_BITS) - least) & ((most | TOP_BITS) - degrees) & TOP_BITS == TOP_BITS


cdef void count_degrees(uint64_t *degrees, const Step *step) noexcept nogil:
    """For each subset of the edges, how many of them meet each corner."""
    cdef int edge, choice
    cdef uint64_t added
    degrees[0] = 0
    for edge in range(step.edge_count):
        added = (1ULL << 4 * step.ends[edge][0]) + (1ULL << 4 * step.ends[edge][1])
        for choice in range(1 << edge):
            degrees[choice | 1 << edge] = degrees[choice] + added


cdef bint trace_paths(Move *move, const Step *step, const int64_t *costs, int vertex_count) noexcept nogil:
    """Find the move's paths and cost. False if its edges hold a loop that misses a vertex."""
    cdef uint8_t mates[STEP_VERTICES]
    cdef int at, used = 0
    move.cost = move.loops = move.path_count = 0
    for at in range(STEP_VERTICES):
        mates[at] = at
    for at in range(step.edge_count):
        if move.choice >> at & 1:
            used += 1
            move.cost += costs[at]
            move.loops += join(mates, step.ends[at][0], step.ends[at][1])
    for at in range(step.corner_count):
        if at < mates[at] < FULL:
            move.paths[move.path_count][0] = step.corners[at].slot
            move.paths[move.path_count][1] = step.corners[mates[at]].slot
            move.path_count += 1
    return move.loops == 0 or (move.loops == 1 and used == vertex_count)


cdef void mark_flips(Move *move, const Step *step, uint64_t degrees, int words) noexcept nogil:
    cdef int at
    memset(move.flip, 0, words * sizeof(uint64_t))
    for at in range(step.corner_count):
        if step.corners[at].slot != FULL and step.corners[at].enters != (degrees >> 4 * at & 15 == 2):
            (<uint8_t *>move.flip)[step.corners[at].slot] = FULL ^ step.corners[at].slot


cdef void add_gate(Moves *moves, const Corner *corner, const uint64_t *degrees, int shift) noexcept nogil:
    """Note for each move which degrees of this frontier vertex it would bring into the vertex's window."""
    cdef int at, window = (2 << corner.after.most) - (1 << corner.after.least)
    for at in range(moves.count):
        moves.moves[at].fits[moves.gate_count] = window >> (degrees[moves.moves[at].choice] >> shift & 15)
    moves.gates[moves.gate_count] = corner.slot
    moves.gate_count += 1
