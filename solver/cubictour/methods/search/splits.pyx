"""The reduction from degree four to degree three, and Table 1 on one split graph after another.

A *word* has a ternary digit for each vertex of degree four: which of its other three edges stays with its first.
"""

import numpy as np

from libc.stdint cimport INT64_MAX, int32_t, int64_t, uint8_t

from cubictour.methods.search.backtrack cimport Search


cdef inline void split_vertex(int32_t* ends, const int32_t* slots, int digit, int vertex, int twin) noexcept nogil:
    """Share the four edge ends at `slots` between `vertex` and its `twin`, to which a forced edge joins it."""
    cdef int other
    for other in range(3):
        ends[slots[other + 1]] = vertex if other == digit else twin


def search_splits(
    Search search not None, int vertex_count, int32_t[:, ::1] ends, const int64_t[::1] costs,
    const uint8_t[::1] forced, const int32_t[:, ::1] slots, const uint8_t[:, ::1] words, int64_t cutoff, int64_t margin,
):
    """The nodes searched, and the cheapest tour that meets the cutoff in any of the split graphs, or None.

    Row i of `slots` holds the places of a vertex in the flattened `ends`, which is overwritten. Its twin is the i-th of
    the last vertices, and the edge between them is already in `ends`.
    """
    cdef int32_t[::1] tour = np.empty(vertex_count, np.int32)
    cdef int32_t* flat = &ends[0, 0]
    cdef int first_twin = vertex_count - slots.shape[0]
    cdef int64_t nodes = 0
    cdef Py_ssize_t word
    cdef int index
    search.tree.rows, search.tree.row_count = &tour[0], 0
    search.tree.cutoff, search.tree.margin = cutoff, margin
    with nogil:
        for word in range(words.shape[0]):
            for index in range(slots.shape[0]):
                split_vertex(flat, &slots[index, 0], words[word, index], flat[slots[index, 0]], first_twin + index)
            if not search.reset(vertex_count, ends.shape[0], flat):
                raise MemoryError
            search.constrain(&costs[0], &forced[0])
            search.advance(INT64_MAX)
            nodes += search.tree.nodes
            if search.pulse.stopped or search.tree.cutoff < 0:
                break
    return nodes, np.asarray(tour) if search.tree.row_count else None
