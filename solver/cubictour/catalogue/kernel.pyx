"""Counts the Hamiltonian cycles of a batch of graphs with Table 2, without the GIL."""

import numpy as np

from libc.stdint cimport int32_t, int64_t, uint8_t

from cubictour.runtime.pulse cimport Pulse
from cubictour.methods.search.counter cimport COUNTED, OUT_OF_MEMORY, CycleCounter


def count_batch(
    const int32_t[::1] orders,
    const int64_t[::1] offsets,
    const int32_t[:, ::1] ends,
    const uint8_t[::1] wanted,
    int64_t node_limit,
    Pulse pulse not None,
):
    """Two rows: each graph's cycles, and the most that share an edge. -1 if not wanted or not finished."""
    result = np.full((2, orders.shape[0]), -1, np.int64)
    cdef int64_t[:, ::1] figures = result
    cdef CycleCounter counter = CycleCounter(pulse, node_limit)
    cdef Py_ssize_t graph
    cdef int status = COUNTED
    with nogil:
        for graph in range(orders.shape[0]):
            if not wanted[graph]:
                continue
            status = counter.count(orders[graph], <int>(offsets[graph + 1] - offsets[graph]), &ends[offsets[graph], 0])
            if status == OUT_OF_MEMORY or pulse.stopped:
                break
            if status == COUNTED:
                figures[0, graph] = counter.cycles
                figures[1, graph] = counter.most_through_an_edge
    if status == OUT_OF_MEMORY:
        raise MemoryError
    return result
