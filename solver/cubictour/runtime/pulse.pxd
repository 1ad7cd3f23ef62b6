cdef class Pulse:
    # Kernels poll `stopped` and may write the other two, all without the GIL.
    cdef volatile bint stopped
    cdef public double fraction
    cdef public long long nodes
