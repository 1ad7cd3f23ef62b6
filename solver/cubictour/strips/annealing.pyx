# distutils: language = c++
"""Chooses strips that need few GPU indices, by simulated annealing (Kirkpatrick, Gelatt and Vecchi, 1983).

Beyond one index a triangle, a strip costs three (two to start, one to restart), one for each two like turns in a row,
and one more if it starts on the wrong foot from either end. Nearly all of that is local. Let each triangle choose the
side that its strip does not cross, which gives each side a role: unused, or leading to or from the corner that the
strip turns about. Then each edge has a cost that depends only on its two roles, and a triangle's update is one look-up.

Annealing starts from parallel strips, combed over each regular patch. What is not local, such as the cost of a loop,
is counted when candidates are compared. Where degenerate triangles are not allowed, a swap costs a new strip.
"""

cimport cython
from libc.math cimport exp
from libc.stdint cimport uint8_t, uint16_t, uint32_t, uint64_t
from libcpp.vector cimport vector

import numpy as np

from cubictour.runtime.chance cimport random_bits
from cubictour.runtime.pulse cimport Pulse

cdef enum:  # Roles. Side k of a triangle whose unused side is s has the role (k - s) mod 3.
    UNUSED = 0
    TO_PIVOT = 1
    FROM_PIVOT = 2

cdef enum:
    TEMPERATURES = 64
    QUENCH_SWEEPS = 3
    SWEEPS_A_TRIANGLE = 8  # Slower cooling than this does nothing more for a small part; fresh starts do.

cdef double HOT = 0.72, COLD = 0.28, FROZEN = 0.02
# Equal roles zigzag for nothing. A crossed side that meets an unused one ends a strip, on the good foot or the bad.
# The first table is for strips that may not swap.
cdef double[2][3][3] EDGE_COST = [
    [[0, 1.1, 1.6], [1.1, 0, 2.2], [1.6, 2.2, 0]],
    [[0, 1.5, 1.85], [1.5, 0, 1], [1.85, 1, 0]],
]


cdef struct Roles:
    uint8_t side[4]  # The fourth is padding, so that a triangle is one word and side k of triangle t is byte 4t + k.

cdef struct Odds:
    uint16_t below[27][2]  # For the roles across the three sides: the cumulative odds of leaving side 0 or 1 unused.


cdef Odds odds_at(double[3][3] edge_cost, double temperature) noexcept nogil:
    cdef Odds odds
    cdef double[3] weights
    cdef double cost, total
    cdef int around, unused
    for around in range(27):
        total = 0
        for unused in range(3):
            cost = edge_cost[(3 - unused) % 3][around % 3] + edge_cost[(4 - unused) % 3][around // 3 % 3]
            total += exp(-(cost + edge_cost[(5 - unused) % 3][around // 9]) / temperature)
            weights[unused] = total
        for unused in range(2):
            odds.below[around][unused] = <uint16_t>(0.5 + 32768 * weights[unused] / total)
    return odds


@cython.final
cdef class Annealer:
    """Works on one connected part at a time, numbered afresh. One more triangle, all unused, is the outside."""

    cdef const int[::1] opposite
    cdef const uint8_t[::1] regular
    cdef int[::1] number
    cdef Pulse pulse
    cdef uint64_t chance
    cdef Odds[TEMPERATURES + 1] odds
    cdef Roles[3] choices
    cdef int size, best_cost, swap_cost
    cdef vector[int] members, across, seeds
    cdef vector[Roles] roles, best
    cdef vector[uint8_t] walked

    def __init__(self, size_t count, bint degenerates, seed, Pulse pulse):
        """All memory is taken here, where running out of it is an error that Python sees."""
        cdef int level, unused, side
        cdef double temperature
        self.chance, self.pulse, self.swap_cost = seed, pulse, 1 if degenerates else 3
        self.members.reserve(count)
        self.across.reserve(3 * count)
        self.seeds.reserve(2 * count + 2)
        self.roles.reserve(count + 1)
        self.best.reserve(count + 1)
        self.walked.reserve(count)
        for level in range(TEMPERATURES + 1):
            temperature = HOT + (COLD - HOT) * level / (TEMPERATURES - 1) if level < TEMPERATURES else FROZEN
            self.odds[level] = odds_at(EDGE_COST[degenerates], temperature)
        for unused in range(3):
            for side in range(3):
                self.choices[unused].side[side] = (side - unused + 3) % 3

    cdef inline int role(self, int side) noexcept nogil:
        return (<uint8_t*>self.roles.data())[side]

    cdef inline int facing(self, int side) noexcept nogil:
        return self.across[side - (side >> 2)]

    cdef inline bint crossed(self, int side) noexcept nogil:
        return self.role(side) != UNUSED and self.role(self.facing(side)) != UNUSED

    cdef int admit(self, int triangle, int unused) except -1 nogil:
        self.number[triangle] = self.members.size()
        self.members.push_back(triangle)
        self.roles.push_back(self.choices[unused])
        return 0

    cdef void turn(self, int start, int stop, int steps) noexcept nogil:
        """Move the unused side of a range of triangles on. Strips that ran side by side still do."""
        cdef int triangle
        for triangle in range(start, stop):
            self.roles[triangle] = self.choices[(3 + steps - self.roles[triangle].side[0]) % 3]

    cdef int comb(self, int seed) except -1 nogil:
        """Number a patch of regular triangles and lay parallel strips over it, the way that ends the fewest."""
        cdef int start = self.members.size(), place = start, k, far
        cdef int[3] on_border = [0, 0, 0]
        self.admit(seed, 0)
        while place < <int>self.members.size():
            for k in range(3):
                far = self.opposite[3 * self.members[place] + k]
                if far >= 0 and self.regular[seed] and self.regular[far // 3]:
                    if self.number[far // 3] < 0:
                        self.admit(far // 3, (far + 3 - self.roles[place].side[k]) % 3)
                else:
                    on_border[self.roles[place].side[k]] += 1
                    if far >= 0 and self.number[far // 3] < 0:
                        self.seeds.push_back(far // 3)
            place += 1
        k = 1 if on_border[1] > on_border[0] else 0
        self.turn(start, place, 2 if on_border[2] > on_border[k] else k)
        return 0

    cdef int gather(self, int root) except -1 nogil:
        """Number and comb the part of `root`."""
        cdef size_t place = 0
        cdef int triangle, side, far
        self.members.clear()
        self.roles.clear()
        self.across.clear()
        self.seeds.assign(1, root)
        while place < self.seeds.size():
            if self.number[self.seeds[place]] < 0:
                self.comb(self.seeds[place])
            place += 1
        self.size = self.members.size()
        self.roles.resize(self.size + 1)
        for triangle in self.members:
            for side in range(3 * triangle, 3 * triangle + 3):
                far = self.opposite[side]
                far = 4 * self.number[far // 3] + far % 3 if far >= 0 else 4 * self.size
                self.across.push_back(far)
        return 0

    cdef void sweep(self, int level) noexcept nogil:
        """Let each triangle choose afresh, with the odds of a heat bath."""
        cdef Odds odds = self.odds[level]
        cdef Roles[3] choices = self.choices
        cdef Roles* roles = self.roles.data()
        cdef const uint8_t* role = <uint8_t*>roles
        cdef const int* across = self.across.data()
        cdef const uint16_t* below
        cdef uint64_t dice = random_bits(&self.chance)
        cdef uint32_t roll
        cdef int triangle
        for triangle in range(self.size):
            below = odds.below[role[across[0]] + 3 * role[across[1]] + 9 * role[across[2]]]
            dice = dice * 6364136223846793005ULL + 1
            roll = dice >> 49
            roles[triangle] = choices[(roll >= below[0]) + (roll >= below[1])]
            across += 3

    cdef inline int exit_of(self, int side) noexcept nogil:
        return (side & ~3) + ((side & 3) + self.role(side)) % 3

    cdef int walk_path(self, int side) noexcept nogil:
        """The extra indices of the strip that starts at `side`. A turn is the role of the side entered."""
        cdef int swaps = 0, first_turn = UNUSED, turn = UNUSED
        self.walked[side >> 2] = True
        side = self.exit_of(side)
        while self.crossed(side):
            side = self.facing(side)
            self.walked[side >> 2] = True
            if self.crossed(self.exit_of(side)):
                swaps += self.role(side) == turn
                turn = self.role(side)
                first_turn = first_turn or turn
            side = self.exit_of(side)
        return 3 + self.swap_cost * (swaps + (first_turn == TO_PIVOT and turn == FROM_PIVOT))

    cdef int walk_loop(self, int side) noexcept nogil:
        """The extra indices of a loop, which is later opened at a swap or appended to a strip."""
        cdef int cost = 2
        while not self.walked[side >> 2]:
            self.walked[side >> 2] = True
            cost += self.swap_cost * (self.role(side) != self.role(self.facing(side)))
            side = self.facing(self.exit_of(side))
        return cost

    cdef int consider(self) except -1 nogil:
        """Keep the present choices if their strips are the cheapest so far."""
        cdef int cost = 0, side, loops
        self.walked.assign(self.size, False)
        for loops in range(2):
            for side in range(4 * self.size):
                if self.role(side) != UNUSED and not self.walked[side >> 2] and (loops or not self.crossed(side)):
                    cost += self.walk_loop(side) if loops else self.walk_path(side)
        if self.best_cost < 0 or cost < self.best_cost:
            self.best_cost = cost
            self.best = self.roles
        return 0

    cdef int anneal(self, int sweeps, double share) except -1 nogil:
        """Cool in `sweeps` sweeps, which are a `share` of all the work."""
        cdef int done, _
        for done in range(sweeps):
            if self.pulse.stopped:
                break
            self.sweep(done * TEMPERATURES // sweeps)
            self.pulse.fraction += share / sweeps
        for _ in range(QUENCH_SWEEPS):
            self.sweep(TEMPERATURES)
        return self.consider()

    cdef int improve(self, int sweeps, double share) except -1 nogil:
        """Take the best of the three ways to comb the part, which is perfect on a regular mesh, and anneal that."""
        cdef int _
        self.best_cost = -1
        for _ in range(3):
            self.consider()
            self.turn(0, self.size, 1)
        self.roles = self.best
        if self.best_cost < self.size // 64:  # Under two percent is left to gain.
            sweeps = max(1, sweeps // 3)
        cdef int length = min(sweeps, SWEEPS_A_TRIANGLE * min(self.size, sweeps))
        cdef int starts = min(sweeps // length, self.size)
        for _ in range(starts):
            self.anneal(length, share / starts)
            if self.pulse.stopped:
                break
        self.roles.swap(self.best)
        return 0

    cdef void write(self, int[::1] links) noexcept nogil:
        cdef int side, original
        for side in range(4 * self.size):
            if self.crossed(side):
                original = 3 * self.members[side >> 2] + (side & 3)
                links[original] = self.opposite[original]


def cheapest_links(const int[::1] opposite, const uint8_t[::1] regular, int sweeps, bint degenerates, seed,
                   Pulse pulse not None):
    """`opposite`, with -1 for each side that no strip crosses. Some strips may be loops.

    Paired sides must run opposite ways. `regular` marks the triangles that may be combed together.
    """
    cdef int count = regular.shape[0], root
    result = np.full(3 * count, -1, np.int32)
    cdef int[::1] links = result
    cdef Annealer annealer = Annealer(count, degenerates, seed, pulse)
    annealer.opposite, annealer.regular, annealer.number = opposite, regular, np.full(count, -1, np.int32)
    pulse.fraction = 0
    with nogil:
        for root in range(count):
            if annealer.number[root] < 0:
                annealer.gather(root)
                annealer.improve(sweeps, <double>annealer.size / count)
                annealer.write(links)
    return result
