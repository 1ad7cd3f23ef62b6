# distutils: language = c++
"""Piles of rows in blocks from one pool, so that a layer of states grows into the memory that the last one gives up."""

from libc.stdint cimport int64_t, uint64_t
from libc.string cimport memcpy, memset

from cubictour.methods.frontier.sorter cimport Sorter, bucket_of, make_sorter
from cubictour.methods.frontier.states cimport Rows

import numpy as np


cdef class Pool:
    """`count` blocks of `words` words. Threads share it: the stack of spare blocks changes only under the GIL."""

    cdef readonly object array
    cdef uint64_t[:, ::1] blocks
    cdef int[::1] below  # in its pile, or in the stack of spare blocks
    cdef int top
    cdef Py_ssize_t spare

    def __init__(self, int count, Py_ssize_t words):
        self.blocks = self.array = np.empty((count, words), np.uint64)
        self.below = np.arange(1, count + 1, dtype=np.int32)
        self.spare = count

    cdef inline int pop(self) noexcept:
        cdef int block = self.top
        self.top, self.spare = self.below[block], self.spare - 1
        return block

    cdef inline void push(self, int block) noexcept:
        self.below[block], self.top, self.spare = self.top, block, self.spare + 1


cdef class Piles:
    """`count` piles of rows of `stride` words, sorted by the `idle` slots. All blocks but a pile's top one are full.

    One thread adds at a time. Once none does, threads may take from different piles.
    """

    cdef readonly Py_ssize_t stride
    cdef readonly int64_t[::1] sizes
    cdef Pool pool
    cdef Sorter sorter
    cdef Py_ssize_t block_rows
    cdef int[::1] tops, filled

    def __init__(self, Pool pool, bytes idle, Py_ssize_t count, Py_ssize_t stride):
        self.pool, self.stride, self.sorter = pool, stride, make_sorter(idle, count, 1)
        self.block_rows = pool.blocks.shape[1] // stride
        self.sizes, self.tops = np.zeros(count, np.int64), np.zeros(count, np.int32)
        self.filled = np.full(count, self.block_rows, np.int32)

    def add(self, Rows rows):
        """Put each row on its pile. False, with nothing done, if the pool might run out."""
        cdef Py_ssize_t at, used, most = rows.size // max(self.block_rows, 1) + self.sizes.shape[0]
        cdef int[::1] fresh = np.empty(most, np.int32)
        if not self.block_rows or most > self.pool.spare:
            return False
        for at in range(most):
            fresh[at] = self.pool.pop()
        with nogil:
            used = self.deal(rows.data, rows.size, &fresh[0])
        for at in reversed(range(used, most)):
            self.pool.push(fresh[at])
        return True

    def take(self, Py_ssize_t pile, Rows into, Py_ssize_t enough):
        """Move rows from a pile to the end of `into`, whose counts may be longer, until that has `enough`."""
        cdef int block = self.tops[pile], below
        with nogil:
            into.make_room(min(self.sizes[pile], max(enough - into.size, 0) + self.block_rows))
            while self.sizes[pile] and into.size < enough:
                append(into, &self.pool.blocks[self.tops[pile], 0], self.filled[pile], self.stride)
                self.sizes[pile] -= self.filled[pile]
                self.tops[pile], self.filled[pile] = self.pool.below[self.tops[pile]], self.block_rows
        while block != self.tops[pile]:
            below = self.pool.below[block]
            self.pool.push(block)
            block = below

    def chunks(self):
        """Yield all rows, as views of the blocks."""
        for pile in range(self.sizes.shape[0]):
            block, rows, left = self.tops[pile], self.filled[pile], self.sizes[pile]
            while left:
                yield self.pool.array[block, :rows * self.stride].reshape(rows, self.stride)
                block, rows, left = self.pool.below[block], self.block_rows, left - rows

    cdef Py_ssize_t deal(self, const uint64_t *row, Py_ssize_t rows, const int *fresh) noexcept nogil:
        """Returns how many of the fresh blocks it used."""
        cdef Py_ssize_t pile, word, used = 0, stride = self.stride, block_words = self.pool.blocks.shape[1]
        cdef uint64_t *blocks = &self.pool.blocks[0, 0]
        cdef uint64_t *place
        for _ in range(rows):
            pile = bucket_of(&self.sorter, row)
            if self.filled[pile] == self.block_rows:
                self.pool.below[fresh[used]] = self.tops[pile] if self.sizes[pile] else -1
                self.tops[pile], self.filled[pile] = fresh[used], 0
                used += 1
            place = blocks + self.tops[pile] * block_words + self.filled[pile] * stride
            for word in range(stride):
                place[word] = row[word]
            self.filled[pile] += 1
            self.sizes[pile] += 1
            row += stride
        return used


def extend(Rows into, const uint64_t[:, ::1] rows):
    """Copy rows to the end of `into`, whose counts may be longer."""
    with nogil:
        into.make_room(rows.shape[0])
        append(into, &rows[0, 0], rows.shape[0], rows.shape[1])


cdef void append(Rows into, const uint64_t *rows, Py_ssize_t count, Py_ssize_t stride) noexcept nogil:
    cdef uint64_t *end = into.data + into.size * into.stride
    cdef Py_ssize_t row
    if stride == into.stride:
        memcpy(end, rows, count * stride * sizeof(uint64_t))
    else:
        memset(end, 0, count * into.stride * sizeof(uint64_t))
        for row in range(count):
            memcpy(end + row * into.stride, rows + row * stride, stride * sizeof(uint64_t))
    into.size += count
