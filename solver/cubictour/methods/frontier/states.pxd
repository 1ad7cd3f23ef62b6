from libc.stdint cimport uint64_t


cdef class Rows:
    cdef uint64_t *data
    cdef Py_ssize_t capacity  # in words
    cdef readonly Py_ssize_t size, stride

    cdef int make_room(self, Py_ssize_t rows) except -1 nogil
