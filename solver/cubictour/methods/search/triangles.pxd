"""Parallel edges and triangles: Table 1, 1(g) and 1(i); Table 2, 1(d), 1(e) and the three steps of the erratum.

These run only while every degree is at least three and there are more than two vertices.
"""

from cubictour.methods.search.events cimport (
    CONTRACT_TRIANGLE, DEARER_PARALLEL, FORCE_AROUND_PAIR, FORCE_ENTERING, FORCE_OPPOSITE, PARALLEL_TO_FORCED,
    TOUCHED,
)
from cubictour.methods.search.forcing cimport force_edge
from cubictour.methods.search.multigraph cimport (
    Dart, Multigraph, Vertex, carry, dart_avoiding, dart_between, degree, delist, fold, is_end, note_vertex, push,
    redirect, remove_edge, retire,
)


cdef inline bint may_crowd_mate(Vertex* end) noexcept nogil:
    """A quick test that passes whenever the forced edge at `end` has a parallel edge or is on a triangle."""
    cdef Vertex* mate = end.mate
    cdef Vertex* a = end.ring.next.target
    cdef Vertex* b = end.ring.previous.target
    cdef Vertex* c = mate.ring.next.target
    cdef Vertex* d = mate.ring.previous.target
    return (a == mate) | (b == mate) | (a == c) | (a == d) | (b == c) | (b == d) | (end.free_degree > 2)


cdef inline bint remove_parallel_to_forced(Multigraph* g, Vertex* end) noexcept nogil:
    """Table 1, 1(g) and Table 2, 1(e): a free edge beside a forced one goes, whatever its cost."""
    if end.mate.free_degree < end.free_degree:
        end = end.mate
    cdef Dart* dart = dart_between(end, end.mate)
    if dart == NULL:
        return False
    note_vertex(g, PARALLEL_TO_FORCED, end)
    note_vertex(g, TOUCHED, end.mate)
    remove_edge(g, dart)
    return True


cdef inline bint remove_dearer_parallels(Multigraph* g, Vertex* vertex) noexcept nogil:
    """Step 1(g): of the free edges from `vertex` to one neighbour, only a cheapest stays."""
    cdef int before = vertex.free_degree
    cdef Dart* dart = vertex.ring.next
    cdef Dart* dearer
    cdef Vertex* neighbour
    g.stamp += 1
    while dart != &vertex.ring:
        neighbour, dearer = dart.target, dart
        if neighbour.stamp != g.stamp:
            neighbour.stamp, neighbour.arrival = g.stamp, dart
        else:
            if dart.edge.cost < neighbour.arrival.edge.cost:
                dearer, neighbour.arrival = neighbour.arrival, dart
            note_vertex(g, DEARER_PARALLEL, vertex)
            note_vertex(g, TOUCHED, neighbour)
            remove_edge(g, dearer)
        dart = dart.next
    return vertex.free_degree < before


cdef inline bint force_beside_pair(Multigraph* g, Vertex* vertex, Vertex* other) noexcept nogil:
    if is_end(vertex) or vertex.free_degree != 3:
        return False
    cdef Dart* third = dart_avoiding(vertex, other, other)
    if third == NULL:
        return False
    note_vertex(g, FORCE_AROUND_PAIR, vertex)
    note_vertex(g, TOUCHED, other)
    force_edge(g, third)
    return True


cdef inline bint force_around_parallel_pair(Multigraph* g, Vertex* vertex) noexcept nogil:
    """Erratum 3, at a vertex of degree three.

    Contracting one of two triangles on a common edge leaves two parallel edges, one for each way across. No cycle uses
    both, so the edges on either side are forced, and a later branch takes each way in turn. A count needs only one way,
    taken twice.
    """
    cdef Dart* first = vertex.ring.next
    cdef Dart* last = vertex.ring.previous
    if first.target != last.target:
        if vertex.free_degree == 2:
            return False
        if first.next.target == first.target:
            last = first.next
        elif first.next.target == last.target:
            first = first.next
        else:
            return False
    cdef Vertex* other = first.target
    if g.now.ways < g.most_ways:
        fold(g, first, last)
        return True
    return force_beside_pair(g, vertex, other) or force_beside_pair(g, other, vertex)


cdef inline void note_triangle(Multigraph* g, int event, Vertex* x, Vertex* y, Vertex* z) noexcept nogil:
    note_vertex(g, event, x)
    note_vertex(g, TOUCHED, y)
    note_vertex(g, TOUCHED, z)


cdef inline void force_opposite_edge(Multigraph* g, Vertex* x, Vertex* y, Vertex* z) noexcept nogil:
    """Table 2, 1(d): the edge that enters the triangle at x is forced, so yz is too."""
    note_triangle(g, FORCE_OPPOSITE, x, y, z)
    force_edge(g, dart_between(y, z))


cdef inline bint force_entering_edge(Multigraph* g, Vertex* x, Vertex* y, Vertex* z) noexcept nogil:
    """Erratum 1, and part of 1(i): yz is forced, so the edge that enters the triangle at x is too."""
    cdef Dart* entering = dart_avoiding(x, y, z)
    if entering == NULL:
        return False
    note_triangle(g, FORCE_ENTERING, x, y, z)
    force_edge(g, entering)
    return True


cdef inline bint contract_triangle(Multigraph* g, Vertex* x, Vertex* y, Vertex* z) noexcept nogil:
    """Step 1(i) and erratum 2: x becomes the supervertex, and each outside edge carries the triangle edge opposite.

    Either no edge at the triangle is forced, or just yz and the outside edge of x are.
    """
    cdef Dart* from_x = dart_avoiding(x, y, z)
    cdef Dart* from_y = dart_avoiding(y, x, z)
    cdef Dart* from_z = dart_avoiding(z, x, y)
    if from_y == NULL or from_z == NULL:
        return False
    cdef Dart* xy = dart_between(x, y)
    cdef Dart* xz = dart_between(x, z)
    note_triangle(g, CONTRACT_TRIANGLE, x, y, z)
    if is_end(x):
        delist(g, y)
        delist(g, z)
    else:
        carry(g, from_x.edge, dart_between(y, z).edge)
    carry(g, from_y.edge, xz.edge)
    carry(g, from_z.edge, xy.edge)
    redirect(g, xz, from_y.twin)
    redirect(g, xy, from_z.twin)
    retire(g, y)
    retire(g, z)
    return True


cdef inline bint reduce_triangle(Multigraph* g, Vertex* x, Vertex* y, Vertex* z) noexcept nogil:
    """Take the next step towards contracting a triangle whose corners have degree three."""
    cdef bint changed = True
    # Name the corners so that a forced triangle edge is yz; failing that, so that x has a forced edge if any has.
    if x.mate == z or (x.mate != y and y.mate != z and is_end(y)):
        x, y = y, x
    elif x.mate == y or (y.mate != z and is_end(z)):
        x, z = z, x
    if is_end(x) == (y.mate == z):
        changed = contract_triangle(g, x, y, z)
    elif is_end(x):
        force_opposite_edge(g, x, y, z)
    else:
        changed = force_entering_edge(g, x, y, z)
    if changed:
        push(&g.reshaped, x)
    return changed


cdef inline bint is_cubic_edge(Vertex* y, Vertex* z) noexcept nogil:
    """Whether y and z are adjacent, and both have degree three."""
    cdef Dart* first = y.ring.next
    cdef bint adjacent = (y.mate == z) | (first.target == z) | (first.next.target == z) | (y.ring.previous.target == z)
    return adjacent and y != z and degree(y) == 3 and degree(z) == 3


cdef inline bint reduce_triangle_at(Multigraph* g, Vertex* x) noexcept nogil:
    """Look for a triangle at a vertex of degree three, and reduce it."""
    cdef Vertex* a = x.ring.next.target
    cdef Vertex* b = x.ring.previous.target
    cdef Vertex* c = x.mate if is_end(x) else x.ring.next.next.target
    return (
        (is_cubic_edge(a, c) and reduce_triangle(g, x, a, c))
        or (is_cubic_edge(b, c) and reduce_triangle(g, x, b, c))
        or (is_cubic_edge(a, b) and reduce_triangle(g, x, a, b))
    )
