# distutils: language = c++
"""Thins a layer of weighted states to a sample, in which every state's expected weight is the weight that it had.

A state's promise is its weight times a guess at the number of its completions. States whose promise passes a threshold
stay as they are. The others stay with a chance in proportion to it, and their weights grow to match, as in Fearnhead
and Clifford's particle filter (2003). A poor guess costs precision, but brings no bias.
"""

from libc.math cimport frexp, ldexp
from libc.stdint cimport uint8_t, uint64_t
from libc.string cimport memcpy
from libcpp.vector cimport vector

from cubictour.methods.frontier.schedule cimport FULL, KEY_WORDS, Schedule, Step
from cubictour.methods.frontier.states cimport Rows
from cubictour.runtime.chance cimport draw, scramble

cdef double LEAST_PROMISE = 1e-290
cdef int THRESHOLD_ROUNDS = 4


cdef class Sample:
    """The states of one sweep, each a key and a double. Their true weights are 2 ** `exponent` times as large.

    `prospects[position, side]` is for an end of an edge in the schedule's order, once that edge is decided: the factors
    of the guess if the vertex has no cycle edge, one, or two.
    """

    cdef readonly Rows rows
    cdef readonly long long exponent
    cdef Schedule schedule
    cdef const double[:, :, ::1] prospects
    cdef Py_ssize_t size
    cdef uint64_t counter
    cdef int slots
    cdef double factors[8 * KEY_WORDS][4]
    cdef vector[double] promises

    def __init__(self, Schedule schedule, const double[:, :, ::1] prospects, Py_ssize_t size, uint64_t seed):
        cdef double one = 1
        self.schedule, self.prospects, self.size, self.counter = schedule, prospects, size, scramble(seed)
        self.rows = Rows()
        self.rows.reshape(1, schedule.words + 1)
        self.rows.view()[:] = 2**64 - 1
        memcpy(self.rows.data + schedule.words, &one, sizeof(double))

    def draw_from(self, Rows reached, int step):
        """Become a sample of about `size` of the states that were reached by this step, and return their total weight.

        Steps come in order.
        """
        cdef double total
        with nogil:
            self.note_prospects(&self.schedule.steps[step])
            self.weigh(reached)
            total = self.keep(reached, self.threshold(reached.size))
        return total

    cdef void note_prospects(self, const Step *step) noexcept nogil:
        cdef int edge, side, slot, degree
        for edge in range(step.edge_count):
            for side in range(2):
                slot = step.corners[step.ends[edge][side]].slot
                if slot != FULL:
                    self.slots = max(self.slots, slot + 1)
                    for degree in range(3):
                        self.factors[slot][degree] = self.prospects[step.first + edge, side, degree]

    cdef int weigh(self, Rows reached) except -1 nogil:
        cdef const uint8_t *mates
        cdef Py_ssize_t row
        cdef double promise
        cdef int slot
        self.promises.resize(reached.size)
        for row in range(reached.size):
            mates, promise = <uint8_t *>(reached.data + row * reached.stride), weight_of(reached, row)
            for slot in range(self.slots if reached.size > self.size else 0):
                promise *= self.factors[slot][(mates[slot] != slot) + (mates[slot] >> 7)]
            self.promises[row] = max(promise, LEAST_PROMISE)
        return 0

    cdef double threshold(self, Py_ssize_t rows) noexcept nogil:
        """The promise at which the chances of staying sum to nearly `size`, approached from above."""
        cdef double threshold = 1e308, light
        cdef Py_ssize_t row, heavy
        if rows <= self.size:
            return 0
        for _ in range(THRESHOLD_ROUNDS):
            light = heavy = 0
            for row in range(rows):
                heavy += self.promises[row] > threshold
                light += self.promises[row] * (self.promises[row] <= threshold)
            threshold = light / max(self.size - heavy, 1)
        return threshold

    cdef double keep(self, Rows reached, double threshold) except -1 nogil:
        """Sample systematically, with one random number, and scale the weights to keep them within range."""
        cdef Py_ssize_t row, word, stride = reached.stride
        cdef double total = 0, credit = draw(&self.counter), chance, weight, scale
        cdef uint64_t *kept
        cdef int shift
        for row in range(reached.size):
            total += weight_of(reached, row)
        frexp(total, &shift)
        self.exponent += shift
        scale = ldexp(1, -shift)
        self.rows.size = 0
        for row in range(reached.size):
            chance = 1 if self.promises[row] >= threshold else self.promises[row] / threshold
            credit += chance
            if credit >= 1:
                credit -= 1
                self.rows.make_room(1)
                kept, weight = self.rows.data + self.rows.size * stride, weight_of(reached, row) * scale / chance
                for word in range(stride - 1):
                    kept[word] = reached.data[row * stride + word]
                memcpy(kept + stride - 1, &weight, sizeof(double))
                self.rows.size += 1
        return total * scale


cdef inline double weight_of(Rows rows, Py_ssize_t row) noexcept nogil:
    cdef double weight
    memcpy(&weight, rows.data + (row + 1) * rows.stride - 1, sizeof(double))
    return weight
