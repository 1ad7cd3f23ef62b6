from libc.stdint cimport int64_t, uint64_t
from libcpp.queue cimport priority_queue
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from cubictour.methods.cuts.factor cimport Factor
from cubictour.methods.cuts.network cimport Arc

# A label's number is 4 * vertex, plus these flags.
cdef enum:
    DROPS_NEXT = 1
    BACKWARDS = 2


cdef struct Label:
    long long search  # the other fields are left from an earlier search unless this is the current one
    bint settled
    int parent
    int edge
    double weight
    int64_t change  # of cost
    uint64_t name  # a hash of the edges


cdef class Trails:
    cdef Factor factor
    cdef const int64_t[::1] costs
    cdef const signed char[::1] state
    cdef const double[:, ::1] weights
    cdef double shake
    cdef uint64_t draws
    cdef long long search, steps, stamp
    cdef vector[Label] labels
    cdef vector[long long] stamps
    cdef priority_queue[pair[double, int]] queue
    cdef vector[Arc] trail

    cdef int start(self, int vertex, bint both_ways) except -1 nogil
    cdef int settle_next(self) except -2 nogil
    cdef int meeting(self, int label) noexcept nogil
    cdef int read_path(self, int label) except -1 nogil
    cdef int read_trail(self, int forward, int backward) except -1 nogil
