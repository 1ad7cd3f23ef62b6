"""Adding an edge to F, with the steps that follow at once: Table 1, 1(a) to 1(f); Table 2, 1(a) to 1(c) and 1(e)."""

from cubictour.methods.search.events cimport (
    CLAW, CONTRACT_PATH, DEGREE_TWO, HAMILTONIAN, LOW_DEGREE, REMOVED, SHORT_CYCLE,
)
from cubictour.methods.search.multigraph cimport (
    CYCLE, DEAD_END, Dart, Multigraph, Vertex, assign, cut, delist, enlist, note_edge, note_vertex, push,
    retire, take,
)


cdef inline void reject_low_degree(Multigraph* g, Vertex* vertex) noexcept nogil:
    """Step 1(a)."""
    note_vertex(g, LOW_DEGREE, vertex)
    g.outcome = DEAD_END


cdef inline void close_cycle(Multigraph* g, Vertex* vertex, int length) noexcept nogil:
    """Steps 1(c) and 1(d): F has closed at `vertex`, in a cycle through `length` live vertices."""
    g.outcome = CYCLE if g.now.order == length else DEAD_END
    note_vertex(g, HAMILTONIAN if g.outcome == CYCLE else SHORT_CYCLE, vertex)


cdef inline void reject_claw(Multigraph* g, Vertex* vertex) noexcept nogil:
    """Step 1(e). Only the input can force a third edge at a vertex: the search has removed it by then."""
    note_vertex(g, CLAW, vertex)
    g.outcome = DEAD_END


cdef inline void contract_path(Multigraph* g, Vertex* vertex) noexcept nogil:
    """Step 1(f): an end has got its second forced edge, so it goes, and so do its free edges."""
    cdef Dart* dart = vertex.ring.next
    note_vertex(g, CONTRACT_PATH, vertex)
    delist(g, vertex)
    retire(g, vertex)
    while dart != &vertex.ring:
        note_edge(g, REMOVED, dart.edge)
        cut(g, dart.twin)
        push(&g.weakened, dart.target)
        dart = dart.next


cdef inline Vertex* extend_path(Multigraph* g, Vertex* vertex) noexcept nogil:
    """Let a forced edge arrive at `vertex`, and return where the forced path now ends on that side."""
    cdef Vertex* end = vertex.mate
    if end == vertex:
        enlist(g, &g.ends, vertex)
    else:
        contract_path(g, vertex)
    return end


cdef inline void join(Multigraph* g, Vertex* first, Vertex* second) noexcept nogil:
    """Put a forced edge between two vertices."""
    if first.mate == second:
        close_cycle(g, first, 1 + (first != second))
    elif first == second:
        close_cycle(g, first, 1)
    else:
        first = extend_path(g, first)
        second = extend_path(g, second)
        assign(g, &first.mate, second)
        assign(g, &second.mate, first)
        push(&g.joined, first)


cdef inline void force_edge(Multigraph* g, Dart* dart) noexcept nogil:
    take(g, dart.edge)
    cut(g, dart)
    cut(g, dart.twin)
    join(g, dart.source, dart.target)


cdef inline void force_given_edge(Multigraph* g, Dart* dart) noexcept nogil:
    """Force an edge because the input says so. No other step may have run yet."""
    if dart.source.mate == NULL or g.outcome == CYCLE:
        reject_claw(g, dart.source)
    elif dart.target.mate == NULL:
        reject_claw(g, dart.target)
    else:
        force_edge(g, dart)


cdef inline void force_degree_two(Multigraph* g, Vertex* vertex) noexcept nogil:
    """Step 1(b), and 1(f) at the same vertex."""
    cdef Dart* first = vertex.ring.next
    cdef Dart* second = vertex.ring.previous
    note_vertex(g, DEGREE_TWO, vertex)
    if first == second:
        force_edge(g, first)
        return
    take(g, first.edge)
    take(g, second.edge)
    note_vertex(g, CONTRACT_PATH, vertex)
    cut(g, first.twin)
    cut(g, second.twin)
    retire(g, vertex)
    join(g, first.target, second.target)
