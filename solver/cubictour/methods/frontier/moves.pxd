from libc.stdint cimport int64_t, uint8_t, uint64_t

from cubictour.methods.frontier.schedule cimport KEY_WORDS, STEP_EDGES, STEP_VERTICES, Step

# One subset of a step's edges, as its effect on a key.
cdef struct Move:
    int64_t cost
    int choice  # the subset, a bit an edge
    int loops  # 1 if the subset is a whole Hamiltonian cycle by itself
    int path_count
    uint8_t fits[STEP_VERTICES]  # for each gate, the degrees that the move suits, a bit a degree
    uint8_t paths[STEP_EDGES][2]  # the slots at the ends of each path in the subset
    uint64_t flip[KEY_WORDS]  # XOR opens the slots that enter, and fills those that a path runs through

# The gates are the slots of the frontier vertices that the step's edges meet.
cdef struct Moves:
    int count
    int gate_count
    uint8_t gates[STEP_VERTICES]
    Move moves[1 << STEP_EDGES]


cdef void list_moves(Moves *moves, const Step *step, const int64_t *costs, int vertex_count, int words) noexcept nogil
