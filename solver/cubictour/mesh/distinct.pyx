"""Numbering the distinct rows of a table with a hash table, in expected linear time."""

import numpy as np

from libc.stdint cimport int32_t, uint32_t, uint64_t
from libc.string cimport memcmp


cdef inline uint64_t hash_row(const uint32_t *row, Py_ssize_t width) noexcept nogil:
    cdef uint64_t mixed = 0
    cdef Py_ssize_t column
    for column in range(width):
        mixed = (mixed ^ row[column]) * 0x9E3779B97F4A7C15ULL
        mixed ^= mixed >> 32
    return mixed


def number_rows(table):
    """The number of each row, and the first row with each number. Rows are equal when their bits are."""
    cdef const uint32_t[:, ::1] rows = np.ascontiguousarray(table).view(np.uint32)
    cdef Py_ssize_t count = rows.shape[0], width = rows.shape[1], row, distinct = 0
    cdef uint64_t slot, mask = (1 << int(2 * count).bit_length()) - 1
    number_array, first_array = np.empty(count, np.int32), np.empty(count, np.int32)
    cdef int32_t[::1] numbers = number_array, firsts = first_array, slots = np.full(mask + 1, -1, np.int32)
    with nogil:
        for row in range(count):
            slot = hash_row(&rows[row, 0], width) & mask
            while slots[slot] >= 0 and memcmp(&rows[slots[slot], 0], &rows[row, 0], 4 * width):
                slot = (slot + 1) & mask
            if slots[slot] < 0:
                slots[slot] = firsts[distinct] = <int32_t>row
                numbers[row] = <int32_t>distinct
                distinct += 1
            else:
                numbers[row] = numbers[slots[slot]]
    return number_array, first_array[:distinct].copy()
