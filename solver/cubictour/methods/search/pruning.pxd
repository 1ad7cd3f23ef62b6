"""Two tests that the paper does not make: connectivity, and a lower bound on the cost. Each reads the whole graph."""

from libc.stdint cimport INT64_MAX, int64_t

from cubictour.methods.search.branching cimport live_vertex
from cubictour.methods.search.events cimport DISCONNECTED, ODD_PART, TOUCHED
from cubictour.methods.search.multigraph cimport Dart, Multigraph, Vertex, is_end, note, note_vertex


cdef inline Py_ssize_t flood(Multigraph* g, Vertex* start, Vertex** live, Py_ssize_t size) noexcept nogil:
    """Append the component of G minus F at `start` to the `size` vertices in `live`, and return the new size."""
    cdef Py_ssize_t index = size
    cdef Dart* dart
    start.stamp = g.stamp
    live[size] = start
    size += 1
    while index < size:
        dart = live[index].ring.next
        while dart != &live[index].ring:
            live[size] = dart.target
            size += dart.target.stamp != g.stamp
            dart.target.stamp = g.stamp
            dart = dart.next
        index += 1
    return size


cdef inline bint reject_part(Multigraph* g, int event, Vertex** part, Py_ssize_t size) noexcept nogil:
    cdef Py_ssize_t index
    note(g, event, 0)
    if g.log != NULL:
        for index in range(size):
            note_vertex(g, TOUCHED, part[index])
    return False


cdef inline bint holds_together(Multigraph* g, Vertex** live) noexcept nogil:
    """Whether G is connected, and forced edges enter each component of G minus F an even number of times.

    If so, `live` lists the vertices. It needs room for one more.
    """
    cdef Py_ssize_t first, index, crossed = 0, size = 0
    cdef bint odd
    cdef Vertex* start = live_vertex(g)
    g.stamp += 1
    while True:
        first, odd = size, False
        size = flood(g, start, live, size)
        for index in range(first, size):
            odd ^= is_end(live[index])
        if odd:
            return reject_part(g, ODD_PART, live + first, size - first)
        if size == g.now.order:
            return True
        while crossed < size and live[crossed].mate.stamp == g.stamp:
            crossed += 1
        if crossed == size:
            return reject_part(g, DISCONNECTED, live, size)
        start = live[crossed].mate


cdef inline int64_t reduced_cost(Dart* dart) noexcept nogil:
    return dart.edge.cost - dart.source.potential - dart.target.potential


cdef inline void balance(Vertex* vertex, int64_t limit) noexcept nogil:
    """Set the potential midway between the dearest edge that the vertex needs and the cheapest that it does not."""
    cdef int64_t price, first = INT64_MAX, second = INT64_MAX, third = INT64_MAX
    cdef Dart* dart = vertex.ring.next
    while dart != &vertex.ring:
        price = dart.edge.cost - dart.target.potential
        third = min(third, max(second, price))
        second = min(second, max(first, price))
        first = min(first, price)
        dart = dart.next
    price = first if is_end(vertex) else third
    vertex.potential = max(-limit, min(limit, (price >> 1) + (second >> 1)))


cdef inline void improve_potentials(Multigraph* g, Vertex** live) noexcept nogil:
    """One sweep of coordinate ascent, within a limit under which no sum in `lower_bound` overflows."""
    cdef int64_t limit = (<int64_t>3 << 60) // (<int64_t>g.vertex_count + g.edge_count + 2)
    cdef Py_ssize_t index
    for index in range(g.now.order):
        balance(live[index], limit)


cdef inline int64_t lower_bound(Multigraph* g, Vertex** live) noexcept nogil:
    """No tour of the reduced graph costs less. This is the Lagrangian bound of the degree constraints.

    It holds for any potentials, so they are never undone, only improved.
    """
    cdef int64_t bound = g.now.cost
    cdef Py_ssize_t index
    cdef Vertex* vertex
    cdef Dart* dart
    for index in range(g.now.order):
        vertex = live[index]
        bound += (2 - is_end(vertex)) * vertex.potential
        dart = vertex.ring.next
        while dart != &vertex.ring:
            bound += min(0, reduced_cost(dart)) * (vertex < dart.target)
            dart = dart.next
    return bound
