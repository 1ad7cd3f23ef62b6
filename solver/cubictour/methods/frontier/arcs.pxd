# An arc of the diagram is one word: the state that it leaves, the state that it reaches, and the choice of edges.

from libc.stdint cimport uint64_t

cdef enum:
    CHOICE_BITS = 6
    NODE_BITS = 29
    NODE_LIMIT = 1 << NODE_BITS


cdef inline uint64_t pack_arc(uint64_t source, uint64_t target, uint64_t choice) noexcept nogil:
    return (source << NODE_BITS | target) << CHOICE_BITS | choice


cdef inline int source_of(uint64_t arc) noexcept nogil:
    return arc >> (NODE_BITS + CHOICE_BITS)


cdef inline int target_of(uint64_t arc) noexcept nogil:
    return arc >> CHOICE_BITS & (NODE_LIMIT - 1)


cdef inline int choice_of(uint64_t arc) noexcept nogil:
    return arc & ((1 << CHOICE_BITS) - 1)


cdef inline uint64_t shift_arc(uint64_t arc, int first, uint64_t shift) noexcept nogil:
    """Add `shift` to the arc's target, and to its source if that is numbered `first` or later."""
    return arc + pack_arc(shift if source_of(arc) >= first else 0, shift, 0)
