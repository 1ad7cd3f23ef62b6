# Matchings: how the paths of a part pair up their ends. A word holds the other end of each slot, in four bits.
#
# Two matchings of the same ends fit if together they make one loop. Over GF(2), the matrix of which fits which has rank
# only 2 ** (ends / 2 - 1), and Cygan, Kratsch and Nederlof (2013) give that many columns that span it. A matching whose
# row is a sum of others' is needless: whatever fits it fits one of those.

from libc.stdint cimport uint64_t

cdef struct Row:
    uint64_t low, high


cdef inline int count_slots(unsigned int mask) noexcept nogil:
    mask -= mask >> 1 & 0x5555
    mask = (mask & 0x3333) + (mask >> 2 & 0x3333)
    mask = (mask + (mask >> 4)) & 0x0F0F
    return (mask + (mask >> 8)) & 31


cdef inline int first_slot(unsigned int mask) noexcept nogil:
    return count_slots(~mask & (mask - 1))


cdef inline int mate_of(uint64_t matching, int slot) noexcept nogil:
    return matching >> 4 * slot & 15


cdef inline uint64_t paired(uint64_t one, uint64_t other) noexcept nogil:
    return one << 4 * other | other << 4 * one


cdef inline uint64_t glue(uint64_t first, uint64_t second, unsigned int first_ends,
                          unsigned int second_ends) noexcept nogil:
    """The matching that two make when their shared ends are joined. Zero if that closes a loop, or leaves no end."""
    cdef unsigned int shared = first_ends & second_ends, left = first_ends ^ second_ends, unvisited = shared
    cdef uint64_t glued = 0, matching
    cdef int start, slot
    if not shared:
        return first | second
    while left:
        start = first_slot(left)
        matching = first if first_ends >> start & 1 else second
        slot = mate_of(matching, start)
        while shared >> slot & 1:
            unvisited ^= 1u << slot
            matching ^= first ^ second
            slot = mate_of(matching, slot)
        glued |= paired(start, slot)
        left ^= 1u << start | 1u << slot
    return 0 if unvisited else glued


cdef inline bint fits(uint64_t first, uint64_t second, unsigned int ends) noexcept nogil:
    cdef int slot = first_slot(ends)
    while ends >> slot & 1:
        ends ^= 1u << slot | 1u << mate_of(first, slot)
        slot = mate_of(second, mate_of(first, slot))
    return ends == 0


cdef inline void fill_row(Row* row, uint64_t matching, int loose, unsigned int ends, int column) noexcept nogil:
    """Try the columns that begin as `column`: the `loose` end takes one of the next two, and leaves the other."""
    cdef int choice, taken, a, b
    cdef int pair[2]
    if not ends & (ends - 1):
        row.low |= <uint64_t>(column < 64) << (column & 63)
        row.high |= <uint64_t>(column >= 64) << (column & 63)
        return
    for choice in range(2):
        pair[choice] = first_slot(ends)
        ends &= ends - 1
    for choice in range(2):
        taken = pair[choice]
        a, b = mate_of(matching, loose), mate_of(matching, taken)
        if a != taken:
            fill_row(row, matching & ~(<uint64_t>15 << 4 * a | <uint64_t>15 << 4 * b) | paired(a, b),
                     pair[1 - choice], ends, 2 * column + choice)


cdef inline Row row_of(uint64_t matching, unsigned int ends) noexcept nogil:
    cdef Row row = Row(0, 0)
    fill_row(&row, matching, first_slot(ends), ends & (ends - 1), 0)
    return row


cdef inline void reduce(Row* row, Row by) noexcept nogil:
    """One step of Gaussian elimination. The pivot is the lowest bit."""
    if (row.low & by.low & (~by.low + 1)) if by.low else (row.high & by.high & (~by.high + 1)):
        row.low ^= by.low
        row.high ^= by.high
