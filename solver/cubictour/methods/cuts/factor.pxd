from libcpp.utility cimport pair
from libcpp.vector cimport vector

from cubictour.methods.cuts.network cimport Arc, Network


cdef class Factor:
    cdef Network network
    cdef vector[char] used
    cdef vector[int] degree
    # Right only once every degree is 2 and `trace` has run. A loop is named by the vertex where it starts.
    cdef vector[int] loop_of, place, onward, size
    cdef vector[int] loops
    cdef vector[pair[long long, int]] breaks
    cdef vector[int] partner

    cdef void toggle(self, int edge) noexcept nogil
    cdef int trace(self) except -1 nogil
    cdef int flip(self, vector[Arc]& trail) except -1 nogil
    cdef int loops_after(self, vector[Arc]& trail) except -1 nogil
