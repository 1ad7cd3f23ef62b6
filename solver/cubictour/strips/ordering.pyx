"""Cuts strips into pieces, and orders those so that a first-in, first-out cache still holds their vertices.

The next piece is chosen greedily. From where a strip comes to the cached vertices, it is followed against the cache,
and each length is priced: the indices that its cuts add, less the worth of its hits beyond the usual share. A piece
that adjoins the last one goes on in the same strip.

There is a budget of added indices. The price of a miss rises while spending is behind and falls while it is ahead. So
a regular mesh, where one fixed price would make either all strips short or none, gets some of each.

Triangles are known by their *place* in the order that was given. A *turn* is 1 if a strip may take its second triangle
that way with no swap, and otherwise -1; two equal turns in a row are a swap.
"""

cimport cython
from libc.math cimport INFINITY

import numpy as np

from cubictour.runtime.pulse cimport Pulse

cdef enum:
    LARGEST = 64  # A larger cache is treated as this one.
    RING = 256  # Holds the cache, and all that a trial loads.
    FAN = 10  # triangles looked at about one vertex
    NEAR = 6  # triangles back to the end of a strip
    DRY = 4  # triangles without a hit, after which a strip has left the cached vertices
    RESTART = 3  # indices

# Prices are in indices. They were fitted on scanned, modelled and regular meshes, and none is critical.
cdef float MISS_PRICE = 2, CUT_PRICE = 2, OPENING_FACTOR = 1.375, USUAL_HITS = 0.25
cdef float STEERING = 2, LEAST_FACTOR = 0.04, GREATEST_FACTOR = 2
# The budget per triangle: a flat part and a share of what the strips already spend, up to a cap.
cdef double FLAT_BUDGET = 0.0625, SHARED_BUDGET = 0.35, GREATEST_BUDGET = 0.15


cdef struct Place:
    int corners[3]
    int fresh[2]  # the corner that is new when the strip comes here forwards, or backwards
    signed char turn  # going forwards; 0 at an end
    signed char saving  # the swaps that go with a cut after it
    signed char extra  # twice its share of the indices that its strip had beyond one per triangle
    char joined  # whether the strip goes on to the next place, and neither is drawn
    char drawn

cdef struct Vertex:
    int leaves_at  # It is cached while there have been fewer misses than this.
    int first  # where its triangles start in `fans`, past those known to be drawn
    int end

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


cdef inline int turn_at(const Place* before, const Place* own, const Place* after) noexcept nogil:
    """The first triangle of a strip counts as -1."""
    return 1 if before != NULL and lone_corner(own, before) == (lone_corner(own, after) + 1) % 3 else -1


cdef inline bint goes_on(const Place* place, int step) noexcept nogil:
    return (place - (step < 0)).joined


@cython.final
cdef class Orderer:
    cdef object storage
    cdef Place* places  # with a spare one at each end
    cdef Vertex* vertices
    cdef int[::1] fans, tried
    cdef int count, size, horizon, round, misses
    cdef int streak  # how many pieces in a row have just gone on along the same strip
    cdef int[RING] loaded, displaced  # for each miss, the vertex and its former `leaves_at`
    cdef const Place* last
    cdef const Place* before_last  # in the same strip, or NULL
    cdef int former_turn  # of that one, or 0
    cdef Piece best
    cdef float miss_price
    cdef double extra, spent  # indices beyond one per triangle that the strips had, and that have been added since

    def __init__(self, const int[:, ::1] triangles, const int[::1] order, const int[::1] starts, int size):
        cdef int vertex_count = np.max(triangles) + 1
        self.count, self.size = order.shape[0], min(size, LARGEST)
        self.horizon = 5 * max(self.size, 16) // 2
        cdef char[::1] places = np.zeros((self.count + 2) * sizeof(Place), np.int8)
        cdef char[::1] vertices = np.zeros(vertex_count * sizeof(Vertex), np.int8)
        self.storage = places, vertices
        self.places, self.vertices = <Place*>&places[0] + 1, <Vertex*>&vertices[0]
        self.fans, self.tried = np.empty(3 * self.count, np.int32), np.zeros(self.count, np.int32)
        with nogil:
            self.lay_out(triangles, order, starts)
            self.find_swaps()
            self.gather_fans(vertex_count)

    cdef void lay_out(self, const int[:, ::1] triangles, const int[::1] order, const int[::1] starts) noexcept nogil:
        cdef int at, k
        for at in range(self.count):
            self.places[at].joined = True
            for k in range(3):
                self.places[at].corners[k] = triangles[order[at], k]
        for k in range(1, starts.shape[0]):
            self.places[starts[k] - 1].joined = False

    cdef void find_swaps(self) noexcept nogil:
        cdef int at, k
        cdef Place* place
        for at in range(self.count):
            place = self.places + at
            place.fresh[0] = place.corners[lone_corner(place, place - 1)]
            place.fresh[1] = place.corners[lone_corner(place, place + 1)]
            place.extra = RESTART * (2 - goes_on(place, 1) - goes_on(place, -1))
            if not place.extra:
                place.turn = turn_at(place - 1, place, place + 1)
                if place.turn == (place - 1).turn:
                    place.extra = 2
                    for k in range(3):
                        (place - k).saving += 1
            self.extra += place.extra / 2.0

    cdef void gather_fans(self, int vertex_count) noexcept nogil:
        cdef int at, k, total = 0
        cdef Vertex* vertex
        for at in range(self.count):
            for k in range(3):
                self.vertices[self.places[at].corners[k]].end += 1
        for k in range(vertex_count):
            self.vertices[k].first = total
            total += self.vertices[k].end
            self.vertices[k].end = self.vertices[k].first
        for at in range(self.count):
            for k in range(3):
                vertex = self.vertices + self.places[at].corners[k]
                self.fans[vertex.end] = at
                vertex.end += 1

    cdef inline void load(self, int number) noexcept nogil:
        cdef Vertex* vertex = self.vertices + number
        if self.misses >= vertex.leaves_at:
            self.loaded[self.misses & RING - 1], self.displaced[self.misses & RING - 1] = number, vertex.leaves_at
            self.misses += 1
            vertex.leaves_at = self.misses + self.size

    cdef inline void begin(self, const Place* place, int step) noexcept nogil:
        cdef int k
        self.load(place.fresh[step > 0])
        for k in range(3):
            self.load(place.corners[k])

    cdef inline float cut_price(self, const Place* place, int step) noexcept nogil:
        """Of ending a strip at `place` on the side of `step`. One more strip also loads more vertices."""
        return CUT_PRICE + self.miss_price - (place - (step < 0)).saving if goes_on(place, step) else 0

    cdef inline float opening_price(self, const Place* place, int step) noexcept nogil:
        """The cut behind a piece and the swaps at its start, less the restart that it may save."""
        cdef float price = OPENING_FACTOR * self.cut_price(place, -step)
        cdef int turn = -1, last_turn
        if self.last != NULL and adjoins(self.last, place):
            last_turn = turn_at(self.before_last, self.last, place)
            price += (last_turn == self.former_turn) - RESTART
            if goes_on(place, step):
                turn = turn_at(self.last, place, place + step)
                price += turn == last_turn
        if goes_on(place, step) and goes_on(place + step, step):
            price += (place + step).turn * step == turn
        return price

    cdef inline float hope(self, int length, int last_hit) noexcept nogil:
        """About the most that hits further on can still gain, in misses."""
        return max(0.55 * self.size - 0.33 * length, 0) if length - last_hit < DRY else 0

    cdef void try_from(self, int start, int step) noexcept nogil:
        """Price each piece that starts here, until one is hopeless, and leave the cache as it was."""
        cdef const Place* place = self.places + start
        cdef float opening = self.opening_price(place, step), price, closing
        cdef int length, hits = 0, last_hit = 0, misses = self.misses
        self.begin(place, step)
        for length in range(1, self.horizon + 1):
            self.load(place.fresh[step < 0])
            if hits < length + 2 - (self.misses - misses):
                hits, last_hit = length + 2 - (self.misses - misses), length
            price = opening - self.miss_price * (hits - USUAL_HITS * length)
            closing = self.cut_price(place, step) if length < self.horizon else 0
            if price + closing < self.best.price:
                self.best = Piece(price + closing, start, step, length)
            if not goes_on(place, step):
                break
            if price > self.best.price + self.miss_price * self.hope(length, last_hit):
                break
            place += step
        while self.misses > misses:
            self.misses -= 1
            self.vertices[self.loaded[self.misses & RING - 1]].leaves_at = self.displaced[self.misses & RING - 1]

    cdef inline int cached_corners(self, const Place* place) noexcept nogil:
        cdef int k, count = 0
        for k in range(3):
            count += self.misses < self.vertices[place.corners[k]].leaves_at
        return count

    cdef void try_near(self, int at, int step) noexcept nogil:
        """Start here if the strip does, or first has a cached edge here; or at its end nearby, which saves a cut."""
        cdef const Place* place = self.places + at
        cdef int behind, back = 1
        if not goes_on(place, -step):
            self.try_from(at, step)
            return
        behind = self.cached_corners(place - step)
        if behind < 2 <= self.cached_corners(place):
            self.try_from(at, step)
        if not behind:
            while back < NEAR and goes_on(place - back * step, -step):
                back += 1
            if not goes_on(place - back * step, -step):
                self.try_from(at - back * step, step)

    cdef void try_cached(self) noexcept nogil:
        cdef int miss, entry, at
        cdef Vertex* vertex
        self.round += 1
        for miss in range(self.misses - 1, max(self.misses - self.size, 0) - 1, -1):
            vertex = self.vertices + self.loaded[miss & RING - 1]
            while vertex.first < vertex.end and self.places[self.fans[vertex.first]].drawn:
                vertex.first += 1
            for entry in range(vertex.first, min(vertex.end, vertex.first + FAN)):
                at = self.fans[entry]
                if not self.places[at].drawn and self.tried[at] != self.round:
                    self.tried[at] = self.round
                    self.try_near(at, -1)
                    self.try_near(at, 1)

    cdef void lengthen(self, Piece* piece) noexcept nogil:
        """The longer a strip has been worth following, the less often it is priced again."""
        cdef const Place* first = self.places + piece.start
        self.streak = self.streak + 1 if first - piece.step == self.last else 0
        while piece.length < self.streak // 4 and goes_on(first + (piece.length - 1) * piece.step, piece.step):
            piece.length += 1

    cdef void take(self, Piece piece, int* order) noexcept nogil:
        cdef Place* place = self.places + piece.start
        cdef int done, turn
        self.begin(place, piece.step)
        for done in range(piece.length):
            self.load(place.fresh[piece.step < 0])
            place.drawn, place.joined, (place - 1).joined = True, False, False
            order[done] = <int>(place - self.places)
            turn = 0 if self.last == NULL else turn_at(self.before_last, self.last, place)
            self.spent += (RESTART if self.last == NULL else <int>(turn == self.former_turn)) - place.extra / 2.0
            self.before_last, self.last, self.former_turn = self.last, place, turn
            place += piece.step

    cdef int run(self, int[::1] order, int[::1] starts, Pulse pulse) noexcept nogil:
        """Returns the number of strips."""
        cdef int done = 0, strips = 0, untouched = 0
        cdef double budget = min(FLAT_BUDGET * self.count + SHARED_BUDGET * self.extra, GREATEST_BUDGET * self.count)
        cdef double unspent
        while done < self.count:
            unspent = <double>done / self.count - self.spent / budget
            self.miss_price = MISS_PRICE * min(max(1 + STEERING * unspent, LEAST_FACTOR), GREATEST_FACTOR)
            self.best.price = INFINITY
            if not pulse.stopped:
                self.try_cached()
            if self.best.price == INFINITY:
                while self.places[untouched].drawn:
                    untouched += 1
                self.try_from(untouched, 1)
            self.lengthen(&self.best)
            if self.last == NULL or not adjoins(self.last, self.places + self.best.start):
                self.last = NULL
                starts[strips] = done
                strips += 1
            self.take(self.best, &order[done])
            done += self.best.length
            pulse.fraction = <double>done / self.count
        starts[strips] = done
        return strips


def order_for_cache(triangles, order, starts, int size, Pulse pulse not None):
    """A new order and starts. Triangles that follow each other in a strip must have two vertices in common."""
    cdef Orderer orderer = Orderer(triangles, order, starts, size)
    place_array, start_array = np.empty(len(order), np.int32), np.empty(len(order) + 1, np.int32)
    cdef int[::1] places = place_array, new_starts = start_array
    cdef int strips
    with nogil:
        strips = orderer.run(places, new_starts, pulse)
    return order[place_array], start_array[: strips + 1].copy()
