# distutils: language = c++
"""A narrow order for the vertices of a middle-sized graph, in a few microseconds.

The cut of a prefix is the edges that leave it. An order is grown greedily from one start after another, until the
tries have taken their share of the time that the sweep is expected to take.
"""

from libc.math cimport INFINITY
from libc.string cimport memcpy, memset

cdef double STATES_PER_EDGE = 2.6  # by which one more edge in a cut multiplies its states
cdef double COST_PER_TRY = 900  # for each vertex: the sweep's cost that pays for one more try

cdef double STATES[MOST_WIDTH + 1]
STATES[0] = 1
for width in range(MOST_WIDTH):
    STATES[width + 1] = STATES[width] * STATES_PER_EDGE


cdef class Ordering(Measure):
    cdef bint list_neighbours(self) except -1 nogil:
        """Loops are left out. False if a degree is too high."""
        cdef int half, vertex
        memset(self.degree, 0, self.count)
        for half in range(2 * self.edge_count):
            vertex = self.ends[half]
            if vertex != self.ends[half ^ 1]:
                if self.degree[vertex] == MOST_DEGREE:
                    return False
                self.neighbours[vertex][self.degree[vertex]] = self.ends[half ^ 1]
                self.degree[vertex] += 1
        return True

    cdef double choose_order(self) noexcept nogil:
        """Set `order`, and return its cost, which is infinite if every order tried is too wide."""
        cdef double cost = INFINITY
        cdef int tries = 0
        self.disconnected = False
        while tries < self.count and tries * self.count * COST_PER_TRY < cost and not self.disconnected:
            cost = min(cost, self.grow(tries * 257 % self.count, cost))  # a prime above any count, to spread them
            tries += 1
        return cost

    cdef double grow(self, int start, double bound) noexcept nogil:
        """Keep the order from this start if it costs less than `bound`.

        Next comes the vertex that widens the cut least; then the one nearest to closing a short cycle; then the oldest.
        """
        cdef uint8_t order[MOST_VERTICES]
        cdef uint8_t waiting[MOST_WIDTH + MOST_DEGREE]
        cdef uint8_t taken[MOST_VERTICES]
        cdef uint8_t reached[MOST_VERTICES]  # by how many edges of the cut
        cdef uint8_t beside[MOST_VERTICES]  # how many waiting neighbours
        cdef int length, at, side, vertex, other, score, best, chosen, width = 0, size = 1
        cdef double cost = 0
        memset(taken, 0, self.count)
        memset(reached, 0, self.count)
        memset(beside, 0, self.count)
        waiting[0] = start
        for length in range(self.count):
            if size == 0:
                self.disconnected = True
                return INFINITY
            best, chosen = -1000, 0
            for at in range(size):
                vertex = waiting[at]
                score = 64 * (2 * reached[vertex] - self.degree[vertex])
                if score >= 0:
                    chosen = at
                    break
                score += 8 * beside[vertex]
                for side in range(self.degree[vertex]):
                    other = self.neighbours[vertex][side]
                    score += (beside[other] > 1) & (taken[other] ^ 1)
                if score > best:
                    best, chosen = score, at
            order[length] = vertex = waiting[chosen]
            size -= 1
            for at in range(chosen, size):
                waiting[at] = waiting[at + 1]
            width += self.degree[vertex] - 2 * reached[vertex]
            if width > MOST_WIDTH:
                return INFINITY
            cost += STATES[width]
            if cost >= bound:
                return INFINITY
            taken[vertex] = True
            for side in range(self.degree[vertex]):
                other = self.neighbours[vertex][side]
                beside[other] -= length > 0
                if not taken[other]:
                    if not reached[other]:
                        waiting[size] = other
                        size += 1
                        for at in range(self.degree[other]):
                            beside[self.neighbours[other][at]] += 1
                    reached[other] += 1
        memcpy(self.order, order, self.count)
        return cost
