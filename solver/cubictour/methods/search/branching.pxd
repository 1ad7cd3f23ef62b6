"""The edge yz to branch on: step 3 of Table 1, step 2 of Table 2."""

from cubictour.methods.search.events cimport BRANCH_ANYWHERE, BRANCH_AT_FORCED, BRANCH_AT_FOUR_CYCLE, SHOWN
from cubictour.methods.search.four_cycles cimport (
    TWO_ADJACENT_ENDS, find_four_cycle, leaving_dart, on_isolated_four_cycle,
)
from cubictour.methods.search.multigraph cimport Dart, Multigraph, Vertex, is_end, note_edge, note_vertex, park


cdef inline Dart* branch_at_four_cycle(Multigraph* g) noexcept nogil:
    """Step 3(a)."""
    cdef Vertex* corners[4]
    cdef Vertex* vertex
    while g.now.top_candidate != NULL:
        vertex = g.now.top_candidate.vertex
        if vertex.mate != NULL and find_four_cycle(vertex, TWO_ADJACENT_ENDS, corners):
            return leaving_dart(g, BRANCH_AT_FOUR_CYCLE, corners)
        g.now.top_candidate = g.now.top_candidate.below
    return NULL


cdef inline int crowding(Vertex* neighbour) noexcept nogil:
    """How many ends lie beyond this neighbour of an end. They count double if a change runs straight on to them."""
    cdef Dart* first = neighbour.ring.next
    cdef Dart* last = neighbour.ring.previous
    cdef int fresh = not is_end(neighbour)
    cdef Dart* middle = first.next if fresh else first
    return (is_end(first.target) + is_end(last.target) + (fresh & is_end(middle.target)) - 1) * (2 - fresh)


cdef inline int promise(Vertex* end) noexcept nogil:
    """Higher degrees come first, and then the ends where a branch is likely to settle the most edges."""
    return 8 * end.free_degree + crowding(end.ring.next.target) + crowding(end.ring.previous.target)


cdef inline Dart* branch_at_forced_edge(Multigraph* g) noexcept nogil:
    """Step 3(b). Any end will do, so take the most promising of the newest few.

    Table 1 parks the ends on 4-cycles that are whole components of G minus F: step 2 deals with those.
    """
    cdef Vertex* older = g.ends.older
    cdef Vertex* end
    cdef Vertex* best = NULL
    cdef int score, best_score = 0, wanted = 6 if g.listing else 16
    while older != &g.ends and wanted:
        end, older = older, older.older
        if not g.listing and on_isolated_four_cycle(end):
            park(g, end)
            continue
        score = promise(end)
        if score > best_score:
            best, best_score = end, score
        wanted -= 1
    if best == NULL:
        return NULL
    note_vertex(g, BRANCH_AT_FORCED, best)
    return best.ring.next


cdef inline Vertex* live_vertex(Multigraph* g) noexcept nogil:
    """Any vertex that is not contracted."""
    if g.ends.older != &g.ends:
        return g.ends.older
    if g.parked.older != &g.parked:
        return g.parked.older
    cdef Vertex* vertex = g.vertices
    while vertex.mate == NULL:
        vertex += 1
    return vertex


cdef inline Dart* branch_anywhere(Multigraph* g) noexcept nogil:
    """Step 3(c), and the base case of two vertices."""
    cdef Vertex* vertex = live_vertex(g)
    note_vertex(g, BRANCH_AT_FORCED if is_end(vertex) else BRANCH_ANYWHERE, vertex)
    return vertex.ring.next


cdef inline Dart* choose_branch(Multigraph* g) noexcept nogil:
    """The dart from y to z, or NULL if step 2 of Table 1 applies."""
    cdef Dart* dart = branch_at_four_cycle(g) if g.now.order > 2 else branch_anywhere(g)
    if dart == NULL:
        dart = branch_at_forced_edge(g)
    if dart == NULL and g.parked.older == &g.parked:
        dart = branch_anywhere(g)
    if dart != NULL:
        note_edge(g, SHOWN, dart.edge)
    return dart
