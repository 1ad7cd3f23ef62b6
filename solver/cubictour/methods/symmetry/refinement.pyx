# distutils: language = c++
"""The automorphism group of a coloured graph, by individualising vertices and refining a partition.

See McKay and Piperno, "Practical graph isomorphism, II". One path of the search tree is followed down to a partition
into single vertices. From its bottom up, each level then looks for automorphisms that take its vertex to the others
of its cell. Hashes only guide the search: every automorphism is checked against the graph.
"""

import numpy as np

cimport cython
from libc.stdint cimport int64_t, uint8_t, uint64_t
from libcpp.algorithm cimport sort
from libcpp.pair cimport pair
from libcpp.vector cimport vector

from cubictour.runtime.chance cimport scramble
from cubictour.runtime.pulse cimport Pulse

ctypedef pair[uint64_t, int] Keyed


cdef struct Level:
    int cell  # where the chosen vertex's cell starts
    int vertex
    size_t splits  # the lengths of the trail and of the trace before the vertex was singled out
    size_t traced


cdef inline int find(int* parent, int vertex) noexcept nogil:
    while parent[vertex] != vertex:
        parent[vertex] = parent[parent[vertex]]
        vertex = parent[vertex]
    return vertex


cdef inline void unite(int* parent, int one, int other) noexcept nogil:
    """The least vertex of a set is its root."""
    one, other = find(parent, one), find(parent, other)
    parent[max(one, other)] = min(one, other)


@cython.final
cdef class Partition:
    """Cells are runs of `order`, named by where they start. Nothing done to them depends on the vertices' numbers."""

    cdef const int64_t[::1] offsets, kinds
    cdef const int[::1] heads
    cdef int count
    cdef vector[int] order, place, cell, size, trail, queue, touched, hits, split_cells
    cdef vector[uint8_t] queued, is_touched
    cdef vector[uint64_t] key, trace
    cdef vector[Keyed] sorting
    cdef size_t traced
    cdef bint recording

    def __init__(self, const int64_t[::1] colours, offsets, heads, kinds):
        cdef int vertex
        self.offsets, self.heads, self.kinds, self.count = offsets, heads, kinds, len(colours)
        self.cell.resize(self.count)
        self.size.resize(self.count)
        self.hits.resize(self.count)
        self.queued.resize(self.count)
        self.is_touched.resize(self.count)
        self.key.resize(self.count)
        for vertex in range(self.count):
            self.order.push_back(vertex)
            self.place.push_back(vertex)
        self.size[0], self.recording = self.count, True
        self.enqueue(0)
        for vertex in range(self.count):
            self.touch(vertex, colours[vertex])
        self.split_touched()

    cdef inline int enqueue(self, int start) except -1 nogil:
        if not self.queued[start]:
            self.queued[start] = True
            self.queue.push_back(start)
        return 0

    cdef inline int touch(self, int vertex, uint64_t amount) except -1 nogil:
        if not self.is_touched[vertex]:
            self.is_touched[vertex] = True
            self.touched.push_back(vertex)
        self.key[vertex] += amount
        return 0

    cdef inline void move(self, int vertex, int to) noexcept nogil:
        cdef int other = self.order[to]
        self.order[self.place[vertex]], self.place[other] = other, self.place[vertex]
        self.order[to], self.place[vertex] = vertex, to

    cdef uint64_t split_touched(self) except? 0 nogil:
        """Split each cell by the keys of its touched vertices, and return a hash of what was seen."""
        cdef uint64_t seen = 0
        cdef int vertex, start
        for vertex in self.touched:
            start = self.cell[vertex]
            if not self.hits[start]:
                self.split_cells.push_back(start)
            self.hits[start] += 1
            self.move(vertex, start + self.size[start] - self.hits[start])
            seen += scramble(self.key[vertex] + start)
        sort(self.split_cells.begin(), self.split_cells.end())
        for start in self.split_cells:
            if self.size[start] > 1:
                self.split(start)
            self.hits[start] = 0
        for vertex in self.touched:
            self.key[vertex], self.is_touched[vertex] = 0, False
        self.touched.clear()
        self.split_cells.clear()
        return seen

    cdef int split(self, int start) except -1 nogil:
        """The touched vertices are at the cell's end. Hopcroft's rule spares the largest part its turn in the queue."""
        cdef int stop = start + self.size[start], first = stop - self.hits[start]
        cdef int index, vertex, part = start, spared = start
        self.sorting.clear()
        for index in range(first, stop):
            self.sorting.push_back(Keyed(self.key[self.order[index]], self.order[index]))
        sort(self.sorting.begin(), self.sorting.end())
        for index in range(first, stop):
            vertex = self.sorting[index - first].second
            if index > start and (index == first or self.key[vertex] != self.key[self.order[index - 1]]):
                self.size[part], part = index - part, index
                self.trail.push_back(part)
            self.order[index], self.place[vertex], self.cell[vertex] = vertex, index, part
        self.size[part], part = stop - part, start
        while part < stop and not self.queued[start]:
            if self.size[part] > self.size[spared]:
                spared = part
            part += self.size[part]
        part = start
        while part < stop:
            if part != spared:
                self.enqueue(part)
            part += self.size[part]
        return 0

    cdef bint refine(self) except -1 nogil:
        """Split until the partition is equitable. False as soon as that goes otherwise than on the first path."""
        cdef size_t turn = 0
        cdef int start, index
        cdef int64_t arc
        cdef uint64_t seen
        cdef bint alike = True
        while turn < self.queue.size():
            start = self.queue[turn]
            self.queued[start] = False
            turn += 1
            if not alike:
                continue
            for index in range(start, start + self.size[start]):
                for arc in range(self.offsets[self.order[index]], self.offsets[self.order[index] + 1]):
                    self.touch(self.heads[arc], scramble(self.kinds[arc]))
            seen = self.split_touched()
            if self.recording:
                self.trace.push_back(seen)
            alike = self.traced < self.trace.size() and self.trace[self.traced] == seen
            self.traced += 1
        self.queue.clear()
        return alike

    cdef bint single_out(self, int vertex) except -1 nogil:
        self.touch(vertex, 1)
        self.split_touched()
        return self.refine()

    cdef void restore(self, Level* level) noexcept nogil:
        cdef int part, start, index
        while self.trail.size() > level.splits:
            part = self.trail.back()
            self.trail.pop_back()
            start = self.cell[self.order[part - 1]]
            self.size[start] += self.size[part]
            for index in range(part, part + self.size[part]):
                self.cell[self.order[index]] = start
        self.traced = level.traced

    cdef int largest_cell(self) noexcept nogil:
        cdef int start = 0, best = 0
        while start < self.count:
            if self.size[start] > self.size[best]:
                best = start
            start += self.size[start]
        return best

    cdef int next_in_cell(self, int start, int after, int* orbits) noexcept nogil:
        """The least vertex of the cell above `after` that is the least of its orbit, if there are orbits; or -1."""
        cdef int index, vertex, best = -1
        for index in range(start, start + self.size[start]):
            vertex = self.order[index]
            if vertex > after and (best < 0 or vertex < best) and (orbits == NULL or orbits[vertex] == vertex):
                best = vertex
        return best


@cython.final
cdef class Group:
    """Generator g takes `moved[i]` to `images[i]`, for i from `starts[g]` up to `starts[g + 1]`."""

    cdef Partition cells
    cdef Pulse pulse
    cdef vector[Level] levels
    cdef vector[int] leaf, image, orbits, local_orbits, tried, moved, images, orbit_sizes
    cdef vector[int64_t] kind_to
    cdef vector[size_t] starts

    def __init__(self, Partition cells, Pulse pulse):
        self.cells, self.pulse = cells, pulse
        self.orbits = cells.order
        sort(self.orbits.begin(), self.orbits.end())
        self.image.resize(cells.count)
        self.local_orbits.resize(cells.count)
        self.tried.resize(cells.count + 1)
        self.kind_to.resize(cells.count, -1)
        self.starts.push_back(0)

    cdef int search(self) except -1 nogil:
        cdef Level level
        cdef int depth
        self.cells.refine()
        while self.cells.trail.size() + 1 < <size_t>self.cells.count and not self.pulse.stopped:
            level.cell = self.cells.largest_cell()
            level.splits, level.traced = self.cells.trail.size(), self.cells.traced
            level.vertex = self.cells.next_in_cell(level.cell, -1, NULL)
            self.levels.push_back(level)
            self.cells.single_out(level.vertex)
        self.leaf, self.cells.recording = self.cells.order, False
        for depth in reversed(range(<int>self.levels.size())):
            if not self.pulse.stopped:
                self.orbit_sizes.push_back(self.complete_orbit(depth))
        return 0

    cdef int complete_orbit(self, int depth) except -1 nogil:
        """Find the orbit of this level's vertex among the automorphisms that fix those above. Return its size."""
        cdef Level* level = &self.levels[depth]
        cdef vector[int] candidates
        cdef int vertex, size = 0
        self.cells.restore(level)
        for vertex in range(level.cell, level.cell + self.cells.size[level.cell]):
            candidates.push_back(self.cells.order[vertex])
        sort(candidates.begin(), candidates.end())
        for vertex in candidates:
            if vertex != level.vertex and find(self.orbits.data(), vertex) == vertex:
                self.reach_leaf(depth, vertex)
                self.cells.restore(level)
        for vertex in candidates:
            size += find(self.orbits.data(), vertex) == level.vertex
        return size

    cdef int reach_leaf(self, int top, int vertex) except -1 nogil:
        """Search below `vertex`, put in the place of level `top`'s own, until a leaf gives an automorphism."""
        cdef int depth = top, last = <int>self.levels.size() - 1
        cdef int* orbits
        while not self.pulse.stopped:
            self.tried[depth] = vertex
            orbits = NULL
            if self.cells.single_out(vertex) and self.in_step(depth + 1):
                if depth < last:
                    depth += 1
                    vertex = self.cells.next_in_cell(self.levels[depth].cell, -1, NULL)
                    continue
                if self.is_automorphism():
                    return self.keep()
            while depth > top:
                self.cells.restore(&self.levels[depth])
                if orbits != NULL:
                    self.find_local_orbits()
                vertex = self.cells.next_in_cell(self.levels[depth].cell, self.tried[depth], orbits)
                if vertex >= 0:
                    break
                depth, orbits = depth - 1, self.local_orbits.data()  # a whole subtree failed: skip those like it
            else:
                break
        return 0

    cdef bint in_step(self, size_t depth) noexcept nogil:
        """Whether the partition has the shape that the first path has here. Only a clash of hashes makes it differ."""
        if depth == self.levels.size():
            return self.cells.trail.size() + 1 == <size_t>self.cells.count
        cdef Level* level = &self.levels[depth]
        cdef bint is_cell = self.cells.cell[self.cells.order[level.cell]] == level.cell
        return is_cell and self.cells.trail.size() == level.splits and self.cells.traced == level.traced

    cdef void find_local_orbits(self) noexcept nogil:
        """The orbits of those generators that keep every cell of the partition."""
        cdef size_t generator, index
        cdef int vertex
        for vertex in range(self.cells.count):
            self.local_orbits[vertex] = vertex
        for generator in range(self.starts.size() - 1):
            for index in range(self.starts[generator], self.starts[generator + 1]):
                if self.cells.cell[self.moved[index]] != self.cells.cell[self.images[index]]:
                    break
            else:
                for index in range(self.starts[generator], self.starts[generator + 1]):
                    unite(self.local_orbits.data(), self.moved[index], self.images[index])

    cdef bint is_automorphism(self) noexcept nogil:
        cdef int vertex, twin
        cdef int64_t arc
        cdef bint kept = True
        for vertex in range(self.cells.count):
            self.image[self.leaf[vertex]] = self.cells.order[vertex]
        for vertex in range(self.cells.count):
            twin = self.image[vertex]
            if twin == vertex:
                continue
            for arc in range(self.cells.offsets[twin], self.cells.offsets[twin + 1]):
                self.kind_to[self.cells.heads[arc]] = self.cells.kinds[arc]
            for arc in range(self.cells.offsets[vertex], self.cells.offsets[vertex + 1]):
                kept = kept and self.kind_to[self.image[self.cells.heads[arc]]] == self.cells.kinds[arc]
            for arc in range(self.cells.offsets[twin], self.cells.offsets[twin + 1]):
                self.kind_to[self.cells.heads[arc]] = -1
        return kept

    cdef int keep(self) except -1 nogil:
        cdef int vertex
        for vertex in range(self.cells.count):
            if self.image[vertex] != vertex:
                self.moved.push_back(vertex)
                self.images.push_back(self.image[vertex])
                unite(self.orbits.data(), vertex, self.image[vertex])
        self.starts.push_back(self.moved.size())
        return 0


def search_group(colours, offsets, heads, kinds, Pulse pulse not None):
    """Return factors of the group's order, the least vertex of each vertex's orbit, and the generators.

    The graph has a vertex, no loops and no parallel edges. Each edge is listed from both ends, with kinds that
    determine each other. A generator is two rows: the vertices that it moves, and their images.
    """
    cdef Group group = Group(Partition(colours, offsets, heads, kinds), pulse)
    with nogil:
        group.search()
    orbits = np.array([find(group.orbits.data(), vertex) for vertex in range(len(colours))], np.int32)
    moves, starts = np.array([group.moved, group.images], np.int32), list(group.starts)
    return group.orbit_sizes, orbits, [moves[:, first:stop] for first, stop in zip(starts, starts[1:])]
