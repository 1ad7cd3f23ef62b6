"""Cuts strips into pieces, and orders those so that a first-in, first-out cache still holds their vertices.

The next piece is chosen greedily. From each triangle at a cached vertex, its strip is followed either way against a
copy of the cache, and every length is priced: the indices that its cuts add, less its hits, less the vertices that it
leaves in the cache for the next piece. A vertex that drops out with triangles still to draw must be loaded again. The
price of a miss rises while such reloads are ahead of their allowance and falls while they are behind, so the
allowance is met with few cuts. That also mixes long and short strips on a regular mesh, where no fixed price would.

Triangles are known by their *place* in the order that was given.
"""

cimport cython
from libc.math cimport INFINITY

import numpy as np

from cubictour.runtime.pulse cimport Pulse

cdef enum:
    LARGEST = 64  # A larger cache is treated as this one.
    RING = 512  # Holds the cache, and all that a trial loads.
    FAN = 10  # triangles looked at about one vertex

cdef float[12] P = [3.25, 0.5, 0.25, 0.15, 1.5, 1.0, 0.02, 0.3, 4, 2.5, 6, 0]


def tune(values):
    for k, v in enumerate(values):
        P[k] = v


cdef struct Place:
    int corners[3]
    int fresh[2]  # the corner that is new when the strip comes here forwards, or backwards
    signed char turn  # 1 if a strip that comes forwards may take it second with no swap, -1 if backwards, 0 at an end
    signed char saving  # the swaps that go with a cut after it
    char joined  # whether the strip goes on to the next place, and neither is drawn
    char drawn

cdef struct Vertex:
    int leaves_at  # It is cached while there have been fewer misses than this.
    int waiting  # triangles not yet drawn
    int first  # where those start in `fans`; drawn ones may follow
    int end

cdef struct Cache:
    int misses
    int useful  # cached vertices with triangles waiting
    int lost  # vertices that dropped out with triangles waiting

cdef struct Piece:
    float price
    int start
    int step
    int length


cdef inline int lone_corner(const Place* own, const Place* other) noexcept nogil:
    cdef int k, vertex
    for k in range(2):
        vertex = own.corners[k]
        if vertex != other.corners[0] and vertex != other.corners[1] and vertex != other.corners[2]:
            return k
    return 2


cdef inline bint adjoins(const Place* one, const Place* other) noexcept nogil:
    cdef int k, j
    for k in range(3):
        for j in range(3):
            if one.corners[k] == other.corners[j] and one.corners[(k + 1) % 3] == other.corners[(j + 2) % 3]:
                return one.corners[(k + 2) % 3] != other.corners[(j + 1) % 3]
    return False


@cython.final
cdef class Orderer:
    cdef object storage
    cdef Place* places  # with a spare one at each end
    cdef Vertex* vertices
    cdef int[::1] fans, tried
    cdef int count, size, horizon, last, round
    cdef int[RING] loaded, displaced  # for each miss, the vertex and its former `leaves_at`
    cdef Cache cache
    cdef Piece best
    cdef float miss_price, rent

    def __init__(self, const int[:, ::1] triangles, const int[::1] order, const int[::1] starts, int size):
        self.count, self.size, self.last = order.shape[0], min(size, LARGEST), -1
        self.horizon = <int>(P[9] * max(self.size, 8))
        cdef char[::1] places = np.zeros((self.count + 2) * sizeof(Place), np.int8)
        cdef char[::1] vertices = np.zeros((int(np.max(triangles)) + 1) * sizeof(Vertex), np.int8)
        self.storage = places, vertices
        self.places, self.vertices = <Place*>&places[0] + 1, <Vertex*>&vertices[0]
        self.fans, self.tried = np.empty(3 * self.count, np.int32), np.zeros(self.count, np.int32)
        with nogil:
            self.lay_out(triangles, order, starts)
            self.gather_fans(vertices.shape[0] // sizeof(Vertex))

    cdef void lay_out(self, const int[:, ::1] triangles, const int[::1] order, const int[::1] starts) noexcept nogil:
        cdef int at, k, ahead, behind
        cdef Place* place
        for at in range(self.count):
            self.places[at].joined = True
            for k in range(3):
                self.places[at].corners[k] = triangles[order[at], k]
        for k in range(1, starts.shape[0]):
            self.places[starts[k] - 1].joined = False
        for at in range(self.count):
            place = self.places + at
            ahead, behind = lone_corner(place, place - 1), lone_corner(place, place + 1)
            place.fresh[0], place.fresh[1] = place.corners[ahead], place.corners[behind]
            if place.joined and (place - 1).joined:
                place.turn = 1 if ahead == (behind + 1) % 3 else -1
                if place.turn == (place - 1).turn:
                    for k in range(3):
                        (place - k).saving += 1

    cdef void gather_fans(self, int vertex_count) noexcept nogil:
        cdef int at, k, total = 0
        cdef Vertex* vertex
        for at in range(self.count):
            for k in range(3):
                self.vertices[self.places[at].corners[k]].waiting += 1
        for k in range(vertex_count):
            self.vertices[k].first = self.vertices[k].end = total
            total += self.vertices[k].waiting
        for at in range(self.count):
            for k in range(3):
                vertex = self.vertices + self.places[at].corners[k]
                self.fans[vertex.end] = at
                vertex.end += 1

    cdef inline void load(self, Cache* cache, int number) noexcept nogil:
        cdef Vertex* vertex = self.vertices + number
        cdef int lost
        if cache.misses < vertex.leaves_at:
            return
        lost = cache.misses >= self.size and self.vertices[self.loaded[(cache.misses - self.size) & RING - 1]].waiting
        cache.lost += lost
        cache.useful += 1 - lost
        self.loaded[cache.misses & RING - 1], self.displaced[cache.misses & RING - 1] = number, vertex.leaves_at
        cache.misses += 1
        vertex.leaves_at = cache.misses + self.size

    cdef inline void begin(self, Cache* cache, const Place* place, int step) noexcept nogil:
        cdef int k
        self.load(cache, place.fresh[step > 0])
        for k in range(3):
            self.load(cache, place.corners[k])

    cdef inline void draw(self, Cache* cache, const Place* place, int step) noexcept nogil:
        cdef int k
        cdef Vertex* vertex
        self.load(cache, place.fresh[step < 0])
        for k in range(3):
            vertex = self.vertices + place.corners[k]
            vertex.waiting -= 1
            cache.useful -= vertex.waiting == 0

    cdef inline float cut_price(self, const Place* place, int step) noexcept nogil:
        """Of ending a strip at `place` on the side of `step`. Another strip loads two more vertices too."""
        place -= step < 0
        return P[0] + 2 * self.miss_price - place.saving if place.joined else 0

    cdef void try_from(self, int start, int step) noexcept nogil:
        """Price each piece that starts here, and leave the cache as it was."""
        cdef Cache cache = self.cache
        cdef const Place* place = self.places + start
        cdef float opening = self.cut_price(place, -step), closing = 1, price
        cdef int length = 0, hits, k
        if self.last >= 0 and adjoins(self.places + self.last, place):
            opening -= P[4]
        self.begin(&cache, place, step)
        while closing and length < self.horizon:
            self.draw(&cache, place, step)
            length += 1
            if length == 3:
                opening += (place - step).turn != step
            closing = self.cut_price(place, step)
            hits = length + 2 - (cache.misses - self.cache.misses)
            price = opening + self.rent * length - self.miss_price * (hits + P[1] * cache.useful)
            price += closing if length < self.horizon else P[11] * closing
            if price < self.best.price:
                self.best = Piece(price, start, step, length)
            place += step
        while length:
            place -= step
            length -= 1
            for k in range(3):
                self.vertices[place.corners[k]].waiting += 1
        while cache.misses > self.cache.misses:
            cache.misses -= 1
            self.vertices[self.loaded[cache.misses & RING - 1]].leaves_at = self.displaced[cache.misses & RING - 1]

    cdef inline bint is_cached(self, int vertex) noexcept nogil:
        return self.cache.misses < self.vertices[vertex].leaves_at

    cdef void try_near(self, int at) noexcept nogil:
        """Start at this place, or at an end of its strip nearby, which saves a cut."""
        cdef int step, start
        for step in range(-1, 2, 2):
            start = at
            while self.places[start - (step > 0)].joined and abs(start - at) < P[10]:
                start -= step
                if self.tried[start] == self.round:
                    break
            else:
                if start != at and not self.places[start - (step > 0)].joined:
                    self.try_from(start, step)
            self.try_from(at, step)

    cdef void choose(self) noexcept nogil:
        cdef int miss, entry, at
        cdef Vertex* vertex
        self.best.price = INFINITY
        self.round += 1
        for miss in range(max(self.cache.misses - self.size, 0), self.cache.misses):
            vertex = self.vertices + self.loaded[miss & RING - 1]
            if not vertex.waiting:
                continue
            while self.places[self.fans[vertex.first]].drawn:
                vertex.first += 1
            for entry in range(vertex.first, min(vertex.end, vertex.first + FAN)):
                at = self.fans[entry]
                if not self.places[at].drawn and self.tried[at] != self.round:
                    self.tried[at] = self.round
                    self.try_near(at)

    cdef int run(self, float reloads, int[::1] order, int[::1] starts, Pulse pulse) noexcept nogil:
        """Returns the number of strips."""
        cdef int done = 0, strips = 0, untouched = 0, at, length, step
        cdef float debt = 0
        while done < self.count:
            self.miss_price = min(max(P[5] + P[6] * debt, P[7]), P[8])
            self.rent = P[2] * self.miss_price - P[3]
            while self.places[untouched].drawn:
                untouched += 1
            self.best.price = INFINITY
            if not pulse.stopped:
                self.choose()
            self.try_from(untouched, 1)
            at, step, length = self.best.start, self.best.step, 0
            if self.last < 0 or not adjoins(self.places + self.last, self.places + at):
                starts[strips] = done
                strips += 1
            self.cache.lost = 0
            self.begin(&self.cache, self.places + at, step)
            while length < self.best.length:
                self.draw(&self.cache, self.places + at, step)
                self.places[at].drawn, self.places[at].joined, self.places[at - 1].joined = True, False, False
                order[done], self.last = at, at
                at, done, length = at + step, done + 1, length + 1
            debt += self.cache.lost - reloads * length
            pulse.fraction = <double>done / self.count
        starts[strips] = done
        return strips


def order_for_cache(triangles, order, starts, int size, float reloads, Pulse pulse not None):
    """A new order and starts for a cache of `size`, with about `reloads` vertices loaded again per triangle.

    Triangles that follow each other in a strip must have two vertices in common.
    """
    cdef Orderer orderer = Orderer(triangles, order, starts, size)
    place_array, start_array = np.empty(len(order), np.int32), np.empty(len(order) + 1, np.int32)
    cdef int[::1] places = place_array, new_starts = start_array
    cdef int strips
    with nogil:
        strips = orderer.run(reloads, places, new_starts, pulse)
    return order[place_array], start_array[: strips + 1].copy()
