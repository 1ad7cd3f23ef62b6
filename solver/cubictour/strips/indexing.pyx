# distutils: language = c++
"""Strips of triangles as the vertex indices that a GPU draws.

Each three indices in a row are a triangle, reversed at odd places, and skipped if two of them are equal. So a triangle
has to be written as (far corner, the two corners that it shares with the next), and its place decides which of those
two comes first. Each triangle takes the fewest further indices that achieve this.
"""

import numpy as np

from libcpp.vector cimport vector

cdef enum:
    RESTART = -1


cdef class Writer:
    cdef const int[:, ::1] triangles
    cdef const int[::1] points
    cdef vector[int] indices
    cdef size_t start  # Where the present strip starts in `indices`.

    cdef inline bint touches(self, int triangle, int vertex) noexcept nogil:
        cdef int k
        for k in range(3):
            if self.points[self.triangles[triangle, k]] == self.points[vertex]:
                return True
        return False

    cdef inline int far_corner(self, int triangle, int neighbour) noexcept nogil:
        cdef int k
        for k in range(2):
            if not self.touches(neighbour, self.triangles[triangle, k]):
                return k
        return 2

    cdef inline int steps_needed(self, int triangle, int corner) noexcept nogil:
        """How many indices it takes to end on `triangle`, starting at `corner`, with only degenerate ones between."""
        cdef size_t length = self.indices.size()
        cdef int x = self.indices[length - 2], y = self.indices[length - 1], p = self.triangles[triangle, corner]
        cdef int odd = (length - self.start) & 1
        cdef int q_after_one = self.triangles[triangle, (corner + 1 + odd) % 3]
        cdef int q_after_two = self.triangles[triangle, (corner + 2 - odd) % 3]
        if x == p and y == q_after_one:
            return 1
        if y == p:
            return 2 if x == q_after_two else 3
        return 4 if x == p else 5

    cdef inline int append(self, int triangle, int corner, int steps) except -1 nogil:
        cdef int p = self.triangles[triangle, corner]
        cdef int odd = (self.indices.size() - self.start + steps + 1) & 1
        if steps >= 5:
            self.indices.push_back(<int>self.indices.back())
        if steps >= 4:
            self.indices.push_back(p)
        if steps >= 3:
            self.indices.push_back(p)
        if steps >= 2:
            self.indices.push_back(self.triangles[triangle, (corner + 1 + odd) % 3])
        self.indices.push_back(self.triangles[triangle, (corner + 2 - odd) % 3])
        return 0

    cdef int write_strip(self, const int* strip, int length) except -1 nogil:
        cdef int place, corner, other
        self.start = self.indices.size()
        self.append(strip[0], self.far_corner(strip[0], strip[1]) if length > 1 else 0, 3)
        for place in range(1, length - 1):
            corner = self.far_corner(strip[place], strip[place + 1])
            self.append(strip[place], corner, self.steps_needed(strip[place], corner))
        if length > 1:
            corner = 0
            for other in range(1, 3):
                if self.steps_needed(strip[length - 1], other) < self.steps_needed(strip[length - 1], corner):
                    corner = other
            self.append(strip[length - 1], corner, self.steps_needed(strip[length - 1], corner))
        return 0


def strip_indices(const int[:, ::1] triangles, const int[::1] points, const int[::1] order, const int[::1] starts):
    """The indices of the strips `order[starts[i]:starts[i + 1]]`, with -1 between. `points` welds the vertices."""
    cdef Writer writer = Writer()
    cdef Py_ssize_t strip
    writer.triangles, writer.points = triangles, points
    with nogil:
        for strip in range(starts.shape[0] - 1):
            if strip:
                writer.indices.push_back(RESTART)
            writer.write_strip(&order[starts[strip]], starts[strip + 1] - starts[strip])
    if writer.indices.empty():
        return np.empty(0, np.int32)
    return np.array(<int[:writer.indices.size()]>writer.indices.data())


def cache_misses(const int[::1] indices, int vertex_count, int size):
    """How many of the indices miss a first-in, first-out cache of `size` vertices."""
    cdef int[::1] leaves_at = np.zeros(vertex_count, np.int32)
    cdef int misses = 0
    cdef Py_ssize_t place
    with nogil:
        for place in range(indices.shape[0]):
            if indices[place] != RESTART and misses >= leaves_at[indices[place]]:
                misses += 1
                leaves_at[indices[place]] = misses + size
    return misses
