"""Strips held as links: for each triangle side, the side that the strip crosses to, or -1. At most two a triangle.

`pair_by_vertices` finds the sides that may be linked.
`trace` puts them in order, and `open_loops` readies them for a GPU. `choose_splits` and `split` join them by splitting
edges at their midpoints, as in Gopi and Eppstein (2004): the strip crosses one half of the edge, goes round the other
loop, and comes back over the other half.
"""

from libc.stdint cimport uint64_t

import numpy as np

from cubictour.runtime.chance cimport stir

cdef enum:
    TWINS_SKIPPED = 4


cdef inline int turned(int side, int steps) noexcept nogil:
    return side - side % 3 + (side + steps) % 3


cdef inline int link_count(const int[::1] links, int triangle) noexcept nogil:
    return (links[3 * triangle] >= 0) + (links[3 * triangle + 1] >= 0) + (links[3 * triangle + 2] >= 0)


cdef inline int first_link(const int[::1] links, int triangle) noexcept nogil:
    return max(links[3 * triangle], links[3 * triangle + 1], links[3 * triangle + 2])


cdef inline void connect(int[::1] links, int side, int other) noexcept nogil:
    links[side] = other
    if other >= 0:
        links[other] = side


cdef inline size_t slot_of(const int[::1] corners, const int[::1] slots, int tail, int head) noexcept nogil:
    """The slot that names a side from `tail` to `head`, or else the empty one that would."""
    cdef size_t mask = slots.shape[0] - 1, slot = stir(<uint64_t>tail << 32 | <uint64_t>head) & mask
    while slots[slot] >= 0 and (corners[slots[slot]] != tail or corners[turned(slots[slot], 1)] != head):
        slot = (slot + 1) & mask
    return slot


def pair_by_vertices(triangles):
    """For each side, one with the same two vertices the other way round, or -1. Each is paired at most once.

    The front of a two-sided face is never paired with its back, so a strip stays on one side of a sheet.
    """
    cdef const int[::1] corners = triangles.ravel()
    result = np.full(corners.shape[0], -1, np.int32)
    # The unpaired sides on one edge are a list that starts at `waiting[slots[slot]]` and goes on through `later`.
    cdef int[::1] opposite = result, later = result.copy(), waiting = result.copy()
    cdef int[::1] slots = np.full(1 << int(3 * corners.shape[0] // 2).bit_length(), -1, np.int32)
    cdef int side, _
    cdef int* entry
    cdef size_t slot
    with nogil:
        for side in range(corners.shape[0]):
            slot = slot_of(corners, slots, corners[turned(side, 1)], corners[side])
            if slots[slot] >= 0:
                entry = &waiting[slots[slot]]
                for _ in range(TWINS_SKIPPED):
                    if entry[0] < 0:
                        break
                    if corners[turned(entry[0], 2)] != corners[turned(side, 2)]:
                        connect(opposite, side, entry[0])
                        entry[0] = later[entry[0]]
                        break
                    entry = &later[entry[0]]
            if opposite[side] < 0:
                slot = slot_of(corners, slots, corners[side], corners[turned(side, 1)])
                if slots[slot] < 0:
                    slots[slot] = side
                later[side], waiting[slots[slot]] = waiting[slots[slot]], side
    return result


cdef int follow(const int[::1] links, int start, int* order, unsigned char[::1] placed) noexcept nogil:
    """Write the strip from `start` to `order`, and return its length."""
    cdef int length = 1, entry = first_link(links, start)
    cdef bint wrong_foot = entry >= 0 and links[turned(entry, 1)] >= 0
    order[0], placed[start] = start, True
    while entry >= 0 and entry // 3 != start:
        order[length], placed[entry // 3] = entry // 3, True
        length += 1
        entry = max(links[turned(entry, 1)], links[turned(entry, 2)])
    if wrong_foot:  # Such a start costs a GPU index, and the other end may not.
        for entry in range(length // 2):
            order[entry], order[length - 1 - entry] = order[length - 1 - entry], order[entry]
    return length


def trace(const int[::1] links):
    """The triangles in strip order, where each strip starts and the last ends, and whether each is closed."""
    cdef int count = links.shape[0] // 3, strips = 0, paths = 0, most_links, triangle
    order_array, starts_array = np.empty(count, np.int32), np.zeros(count + 1, np.int32)
    cdef int[::1] order = order_array, starts = starts_array
    cdef unsigned char[::1] placed = np.zeros(count, np.uint8)
    with nogil:
        for most_links in range(1, 3):
            paths = strips
            for triangle in range(count):
                if not placed[triangle] and link_count(links, triangle) <= most_links:
                    starts[strips + 1] = starts[strips] + follow(links, triangle, &order[starts[strips]], placed)
                    strips += 1
    return order_array, starts_array[: strips + 1].copy(), np.arange(strips) >= paths


def strip_numbers(order, starts):
    """The strip of each triangle."""
    strip_of = np.empty_like(order)
    strip_of[order] = np.repeat(np.arange(len(starts) - 1, dtype=np.int32), np.diff(starts))
    return strip_of


cdef inline int turn_from(const int[::1] links, int entry) noexcept nogil:
    """1 or 2: how many sides further on the strip leaves a triangle. Two equal turns in a row are a swap."""
    return 1 if links[turned(entry, 1)] >= 0 else 2


cdef int cheapest_opening(const int[::1] links, int start) noexcept nogil:
    """The side of a loop to cut: at a swap, or else where both ends start on the good foot."""
    cdef int entry = start, opening = start, following
    while True:
        following = links[turned(entry, turn_from(links, entry))]
        if turn_from(links, entry) == turn_from(links, following):
            return following
        if turn_from(links, following) == 1:
            opening = following
        entry = following
        if entry == start:
            return opening


cdef void append_loops(const int[::1] opposite, int[::1] links, const int[::1] strip_of, unsigned char[::1] is_loop,
                       int end) noexcept nogil:
    """Lead the strip that stops at triangle `end` into a loop beside it, round that, and so on."""
    cdef int side = 3 * end, entry, back
    while side < 3 * end + 3:
        entry = opposite[side]
        if entry < 0 or not is_loop[strip_of[entry // 3]]:
            side += 1
            continue
        is_loop[strip_of[entry // 3]] = False
        back = turned(entry, 3 - turn_from(links, side))
        end = links[back] // 3
        links[links[back]] = -1
        links[back] = -1
        connect(links, side, entry)
        side = 3 * end


def open_loops(const int[::1] opposite, int[::1] links):
    """Leave no loop in `links`. To append one to a strip costs two swaps, an index less than a strip of its own."""
    order_array, starts_array, closed = trace(links)
    if not closed.any():
        return
    cdef const int[::1] order = order_array, starts = starts_array, strip_of = strip_numbers(order_array, starts_array)
    cdef unsigned char[::1] was_loop = closed.view(np.uint8), is_loop = closed.astype(np.uint8)
    cdef int strip, side, first, last
    with nogil:
        for strip in range(is_loop.shape[0]):
            first, last = order[starts[strip]], order[starts[strip + 1] - 1]
            if is_loop[strip]:
                is_loop[strip] = False
                side = cheapest_opening(links, first_link(links, first))
                first, last = side // 3, links[side] // 3
                links[links[side]] = -1
                links[side] = -1
            elif was_loop[strip]:
                continue
            append_loops(opposite, links, strip_of, is_loop, last)
            append_loops(opposite, links, strip_of, is_loop, first)


cdef inline int leader_of(int[::1] leaders, int strip) noexcept nogil:
    while leaders[strip] != strip:
        leaders[strip] = leaders[leaders[strip]]
        strip = leaders[strip]
    return strip


def choose_splits(const int[:, ::1] pairs, const unsigned char[::1] is_path):
    """A flag for each pair of strips: a spanning forest, early pairs first, in which no tree holds two paths."""
    chosen = np.zeros(pairs.shape[0], np.uint8)
    cdef unsigned char[::1] take = chosen, has_path = np.array(is_path)
    cdef int[::1] leaders = np.arange(is_path.shape[0], dtype=np.int32)
    cdef int pair, one, other
    with nogil:
        for pair in range(pairs.shape[0]):
            one, other = leader_of(leaders, pairs[pair, 0]), leader_of(leaders, pairs[pair, 1])
            if one != other and not (has_path[one] and has_path[other]):
                leaders[one] = other
                has_path[other] |= has_path[one]
                take[pair] = True
    return chosen.view(bool)


cdef int halve(int[::1] corners, int[::1] links, int side, int midpoint, int piece) noexcept nogil:
    """Split a triangle at `side`. It keeps the first half; returns the second half, a side of the new `piece`."""
    cdef int second = 3 * piece + side % 3, k
    cdef bint alone = link_count(links, side // 3) == 0
    for k in range(3):
        corners[turned(second, k)] = corners[turned(side, k)]
    corners[turned(side, 1)] = corners[second] = midpoint
    connect(links, turned(second, 1), links[turned(side, 1)])
    connect(links, turned(side, 1), turned(second, 2) if alone else -1)
    return second


def split(int[::1] corners, int[::1] links, int[::1] parents, const int[:, ::1] sides, const int[:, ::1] midpoints,
          const unsigned char[::1] flipped):
    """Split each edge, given by its two `sides`, and link the halves. The first three arrays have room for the pieces.

    `midpoints` holds the new vertex of each side, and `flipped` whether the two run the same way.
    """
    cdef int piece = parents.shape[0] - 2 * sides.shape[0], edge, k, side
    cdef int[::1] moved_to = np.full(links.shape[0], -1, np.int32)
    cdef int[2][2] halves
    with nogil:
        for edge in range(sides.shape[0]):
            for k in range(2):
                side = sides[edge, k]
                while moved_to[side] >= 0:
                    side = moved_to[side]
                halves[k][0], halves[k][1] = side, halve(corners, links, side, midpoints[edge, k], piece)
                moved_to[turned(side, 1)] = turned(halves[k][1], 1)
                parents[piece] = parents[side // 3]
                piece += 1
            for k in range(2):
                connect(links, halves[0][k], halves[1][k if flipped[edge] else 1 - k])
