# How wide a frontier is. Its breadth, the sum of its vertices' breadths, goes with the logarithm of its states.

cdef enum:
    WIDTH_LIMIT = 100  # vertices on a frontier
    PATH_END = 6  # the breadth of a vertex that must end a path
    TWO_DEGREES = 8
    THREE_DEGREES = 11


cdef inline int breadth_of(int least, int most) noexcept nogil:
    """The breadth of a vertex that has from `least` to `most` cycle edges so far."""
    if least >= most:
        return PATH_END if least == 1 else 0
    return TWO_DEGREES if most - least == 1 else THREE_DEGREES


cdef inline double states_at(int breadth) noexcept nogil:
    """A guess good enough to compare frontiers. It only multiplies, so every platform makes the same choices."""
    cdef double states = 1, factor = 1.125
    while breadth:
        if breadth & 1:
            states *= factor
        factor *= factor
        breadth >>= 1
    return states
