# distutils: language = c++
"""A growing table of machine words, one state a row, and the sort that splits states into independent buckets.

A run of steps may change where a path ends, but not how many cycle edges an untouched vertex has. States that differ
in those numbers therefore never merge, and each bucket can go through the steps alone: in the cache, and on any thread.
"""

from libc.stdint cimport int64_t, uint64_t
from libc.stdlib cimport free, realloc

from cubictour.methods.frontier.sorter cimport Sorter, bucket_of, make_sorter
from cubictour.runtime.pulse cimport Pulse

import numpy as np


cdef class Rows:
    """`size` rows of `stride` words. The memory is kept for the next use."""

    def __dealloc__(self):
        free(self.data)

    @property
    def nbytes(self):
        return self.capacity * sizeof(uint64_t)

    def reshape(self, Py_ssize_t size, Py_ssize_t stride):
        """Take a new shape, with undefined contents."""
        self.size, self.stride = 0, stride
        with nogil:
            self.make_room(size)
        self.size = size

    def view(self):
        """The rows as an array, valid until they next change."""
        if not self.size:
            return np.empty((0, self.stride), np.uint64)
        return np.asarray(<uint64_t[:self.size, :self.stride]>self.data)

    def tally(self, bytes idle, Py_ssize_t buckets, Pulse pulse, Py_ssize_t piles=1):
        """How many rows fall in each bucket, if all are from one of so many `piles`."""
        cdef Sorter sorter = make_sorter(idle, buckets, piles)
        cdef int64_t[::1] counts = np.zeros(buckets, np.int64)
        cdef Py_ssize_t row
        with nogil:
            for row in range(self.size):
                counts[bucket_of(&sorter, self.data + row * self.stride)] += 1
                if pulse.stopped:
                    break
        return counts.base

    def scatter(self, bytes idle, Rows target, int64_t[::1] places, Pulse pulse, Py_ssize_t piles=1):
        """Copy each row to the next place of its bucket in `target`."""
        cdef Sorter sorter = make_sorter(idle, len(places), piles)
        cdef Py_ssize_t row, word, bucket, stride = self.stride
        cdef const uint64_t *old
        cdef uint64_t *new
        with nogil:
            for row in range(self.size):
                old = self.data + row * stride
                bucket = bucket_of(&sorter, old)
                new = target.data + places[bucket] * stride
                places[bucket] += 1
                for word in range(stride):
                    new[word] = old[word]
                if pulse.stopped:
                    break

    cdef int make_room(self, Py_ssize_t rows) except -1 nogil:
        """Make sure that so many more rows fit."""
        cdef Py_ssize_t needed = (self.size + rows) * self.stride
        cdef void *grown
        if needed > self.capacity:
            needed += needed // 8
            grown = realloc(self.data, needed * sizeof(uint64_t))
            if grown == NULL:
                raise MemoryError
            self.data, self.capacity = <uint64_t *>grown, needed
        return 0
