from libcpp.vector cimport vector


cdef struct Term:
    int edge
    int factor


cdef class Rows:
    cdef vector[Term] terms
    cdef vector[int] first  # the terms of row r are first[r] up to first[r + 1]
    cdef vector[long long] sides
    cdef vector[char] equal

    cdef int close_row(self, long long side, bint equal) except -1 nogil
    cdef int copy_row(self, Rows source, int row) except -1 nogil
    cdef double slack(self, int row, const double* x) noexcept nogil
