"""Strips of triangles as the vertex indices that a GPU draws.

Each three indices in a row are a triangle, reversed at odd places, and skipped if two of them are equal. So a triangle
has to be written as (far corner, the two corners that it shares with the next), and its place decides which of those
two comes first. Each triangle takes the fewest further indices that achieve this.
"""

cimport cython

import numpy as np

cdef enum:
    RESTART = -1


@cython.final
cdef class Writer:
    """Counts indices, and stores them too if it has somewhere to put them."""

    cdef const int[:, ::1] triangles
    cdef const int[::1] points
    cdef int* out
    cdef Py_ssize_t length, start  # `start` is where the present strip starts.
    cdef int before_last, last

    def __init__(self, triangles, points):
        self.triangles, self.points = triangles, points

    cdef inline void put(self, int index) noexcept nogil:
        if self.out != NULL:
            self.out[self.length] = index
        self.before_last, self.last = self.last, index
        self.length += 1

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
        cdef int x = self.before_last, y = self.last, p = self.triangles[triangle, corner]
        cdef int odd = (self.length - self.start) & 1
        cdef int q_after_one = self.triangles[triangle, (corner + 1 + odd) % 3]
        cdef int q_after_two = self.triangles[triangle, (corner + 2 - odd) % 3]
        if x == p and y == q_after_one:
            return 1
        if y == p:
            return 2 if x == q_after_two else 3
        return 4 if x == p else 5

    cdef inline int closing_corner(self, int triangle) noexcept nogil:
        """The last triangle of a strip may start at any corner."""
        cdef int corner = 0, other
        for other in range(1, 3):
            if self.steps_needed(triangle, other) < self.steps_needed(triangle, corner):
                corner = other
        return corner

    cdef inline void append(self, int triangle, int corner, int steps) noexcept nogil:
        cdef int p = self.triangles[triangle, corner]
        cdef int odd = (self.length - self.start + steps + 1) & 1
        if steps >= 5:
            self.put(self.last)
        if steps >= 4:
            self.put(p)
        if steps >= 3:
            self.put(p)
        if steps >= 2:
            self.put(self.triangles[triangle, (corner + 1 + odd) % 3])
        self.put(self.triangles[triangle, (corner + 2 - odd) % 3])

    cdef void write_strip(self, const int* strip, int count) noexcept nogil:
        cdef int place, corner
        self.start = self.length
        self.append(strip[0], self.far_corner(strip[0], strip[1]) if count > 1 else 0, 3)
        for place in range(1, count):
            if place + 1 < count:
                corner = self.far_corner(strip[place], strip[place + 1])
            else:
                corner = self.closing_corner(strip[place])
            self.append(strip[place], corner, self.steps_needed(strip[place], corner))

    cdef void write_all(self, const int[::1] order, const int[::1] starts) noexcept nogil:
        cdef Py_ssize_t strip
        self.length = 0
        for strip in range(starts.shape[0] - 1):
            if strip:
                self.put(RESTART)
            self.write_strip(&order[starts[strip]], starts[strip + 1] - starts[strip])

    cdef int fitting(self, const int* strip, int count, Py_ssize_t room, int most_steps, bint odd) noexcept nogil:
        """How many of the triangles make a strip of at most `room` indices, which starts at an even or `odd` place."""
        cdef int place, corner, steps
        if count == 1:
            return 1
        self.length, self.start = 0, -odd
        self.append(strip[0], self.far_corner(strip[0], strip[1]), 3)
        for place in range(1, count):
            steps = self.steps_needed(strip[place], self.closing_corner(strip[place]))
            if steps > most_steps or self.length + steps > room:
                return place
            if place + 1 < count:
                corner = self.far_corner(strip[place], strip[place + 1])
                steps = self.steps_needed(strip[place], corner)
                if steps > most_steps:
                    return place + 1
                self.append(strip[place], corner, steps)
        return count

    cdef int next_piece(self, int* strip, int count, Py_ssize_t room, bint degenerates) noexcept nogil:
        """The length of the first piece. A zigzag that starts on the wrong foot is right backwards, if it is odd."""
        cdef int most_steps = 5 if degenerates else 1
        cdef int forwards = self.fitting(strip, count, room, most_steps, False), backwards
        if degenerates or forwards != 2:
            return forwards
        backwards = self.fitting(strip, count, room, most_steps, True)
        backwards -= backwards % 2 == 0
        reverse(strip, backwards)
        if backwards > forwards and self.fitting(strip, backwards, room, most_steps, False) == backwards:
            return backwards
        reverse(strip, backwards)
        return forwards


cdef inline void reverse(int* strip, int count) noexcept nogil:
    cdef int place
    for place in range(count // 2):
        strip[place], strip[count - 1 - place] = strip[count - 1 - place], strip[place]


def strip_indices(triangles, points, const int[::1] order, const int[::1] starts):
    """The indices of the strips `order[starts[i]:starts[i + 1]]`, with -1 between. `points` welds the vertices."""
    cdef Writer writer = Writer(triangles, points)
    with nogil:
        writer.write_all(order, starts)
    indices = np.empty(writer.length, np.int32)
    cdef int[::1] out = indices
    if writer.length:
        writer.out = &out[0]
        with nogil:
            writer.write_all(order, starts)
    return indices


def cut_strips(triangles, points, order, const int[::1] starts, Py_ssize_t room, bint degenerates):
    """A new order and starts, in which no strip has more than `room` indices, nor degenerates unless it may."""
    cdef Writer writer = Writer(triangles, points)
    order_array, cut_array = np.array(order), np.zeros(len(order) + 1, np.int32)
    cdef int[::1] turned = order_array, cuts = cut_array
    cdef Py_ssize_t strip, pieces = 0
    cdef int at = 0
    with nogil:
        for strip in range(1, starts.shape[0]):
            while at < starts[strip]:
                at += writer.next_piece(&turned[at], starts[strip] - at, room, degenerates)
                pieces += 1
                cuts[pieces] = at
    return order_array, cut_array[: pieces + 1].copy()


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


def batch_ends(const int[::1] indices, int vertex_count, int most_vertices):
    """The restarts at which to part the strips into batches of at most `most_vertices`. Each strip alone must fit."""
    cdef int[::1] batch_of = np.full(vertex_count, -1, np.int32)
    cdef Py_ssize_t place = 0, restart = -1
    cdef int batch = 0, held = 0
    ends = []
    while place < indices.shape[0]:
        if indices[place] == RESTART:
            restart = place
        elif batch_of[indices[place]] != batch:
            batch_of[indices[place]] = batch
            held += 1
            if held > most_vertices and restart >= 0:
                ends.append(restart)
                place, restart, batch, held = restart, -1, batch + 1, 0
        place += 1
    return ends
