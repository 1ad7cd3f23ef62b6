"""The graph G with forced edges F that the search changes in place, and the trail that takes each change back.

F is always a matching, because step 1(f) is applied as soon as two forced edges meet. So a forced edge is just a pair
of *ends*, vertices that are each other's `mate`, and only the unforced, *free* edges are stored: as two darts, in the
rings of their two vertices. No live vertex has a dart to a contracted one, whose own ring is left as it was.
"""

from libc.stdint cimport int32_t, int64_t, uint64_t

from cubictour.methods.search.events cimport CARRIED, FORCED, REMOVED


cdef enum Outcome:
    OPEN
    DEAD_END
    CYCLE


cdef struct Edge:
    int64_t cost  # with the costs of the triangle edges that it carries
    uint64_t cycles  # through it, in the subtrees left so far
    bint force_first
    bint used  # scratch for rebuilding a cycle


cdef struct Dart:
    Dart* next
    Dart* previous
    Vertex* target
    Vertex* source
    Dart* twin
    Edge* edge


cdef struct Vertex:
    Dart ring
    Vertex* mate  # itself if it has no forced edge, NULL once contracted
    Vertex* older  # neighbours in the list of ends, or of parked ends
    Vertex* newer
    int free_degree
    int64_t potential
    uint64_t stamp  # scratch: the last pass that saw it, and what that pass noted
    Dart* arrival
    Vertex* leader


cdef struct Write:
    void** address
    void* old


cdef struct Carry:
    # After a triangle is contracted, a cycle uses `inner` exactly when it uses `outer`. Or, when counting, the two are
    # parallel, and half of the cycles through `outer` really use `inner`.
    Edge* outer
    Edge* inner
    uint64_t cycles  # of `outer` until then
    bint halves


cdef struct WorkList:
    Vertex** items
    Py_ssize_t size


cdef struct Candidate:
    # A cell of a stack whose old versions stay intact, so that a mark can return to them.
    Vertex* vertex
    Candidate* below


cdef struct Mark:
    # The heights of the trails, and all else that `undo` must restore.
    Py_ssize_t cuts
    Py_ssize_t writes
    Py_ssize_t taken
    Py_ssize_t carries
    Py_ssize_t candidates
    Candidate* top_candidate
    Py_ssize_t order  # live vertices
    int64_t cost  # of F
    uint64_t ways  # the cycles that each one found stands for


cdef struct Multigraph:
    int vertex_count
    int edge_count
    Vertex* vertices
    Edge* edges
    Dart* darts
    Vertex ends  # head of the list of vertices that have a mate
    Vertex parked  # head of the list of those set aside for step 2
    bint listing  # Table 2, which keeps every cycle; Table 1 keeps a cheapest one
    uint64_t most_ways  # parallel edges are folded until `ways` gets here
    Outcome outcome
    uint64_t stamp

    Mark now
    Dart** cuts
    Write* writes
    Edge** taken
    Carry* carries
    Candidate* candidates  # for step 3(a)

    # Where a reduction may apply, most urgent first.
    WorkList weakened  # lost an edge
    WorkList joined  # has a new mate
    WorkList reshaped  # may be on parallel edges or a triangle
    WorkList squared  # may be on a 4-cycle

    int32_t* log  # NULL unless the search is traced
    Py_ssize_t log_size
    Py_ssize_t log_capacity


cdef inline void note(Multigraph* g, int event, Py_ssize_t value) noexcept nogil:
    if g.log != NULL and g.log_size < g.log_capacity:
        g.log[2 * g.log_size] = event
        g.log[2 * g.log_size + 1] = <int32_t>value
        g.log_size += 1


cdef inline void note_vertex(Multigraph* g, int event, Vertex* vertex) noexcept nogil:
    if g.log != NULL:
        note(g, event, vertex - g.vertices)


cdef inline void note_edge(Multigraph* g, int event, Edge* edge) noexcept nogil:
    if g.log != NULL:
        note(g, event, edge - g.edges)


cdef inline void push(WorkList* work, Vertex* vertex) noexcept nogil:
    work.items[work.size] = vertex
    work.size += 1


cdef inline Vertex* pop(WorkList* work) noexcept nogil:
    work.size -= 1
    return work.items[work.size]


cdef inline bint is_end(Vertex* vertex) noexcept nogil:
    """Whether a live vertex has a forced edge."""
    return vertex.mate != vertex


cdef inline int degree(Vertex* vertex) noexcept nogil:
    return vertex.free_degree + is_end(vertex)


cdef inline Dart* dart_between(Vertex* source, Vertex* target) noexcept nogil:
    """A free dart from `source` to `target`, or NULL."""
    cdef Dart* dart = source.ring.next
    while dart != &source.ring:
        if dart.target == target:
            return dart
        dart = dart.next
    return NULL


cdef inline Dart* dart_avoiding(Vertex* source, Vertex* first, Vertex* second) noexcept nogil:
    """A free dart from `source` to neither of two vertices, or NULL."""
    cdef Dart* dart = source.ring.next
    while dart != &source.ring:
        if dart.target != first and dart.target != second:
            return dart
        dart = dart.next
    return NULL


cdef inline void assign(Multigraph* g, void* address, void* value) noexcept nogil:
    """Set the pointer at `address`, on the trail."""
    cdef Write* write = &g.writes[g.now.writes]
    g.now.writes += 1
    write.address = <void**>address
    write.old = (<void**>address)[0]
    (<void**>address)[0] = value


cdef inline void enlist(Multigraph* g, Vertex* head, Vertex* vertex) noexcept nogil:
    """Make `vertex`, which was never in a list on this branch, the newest of a list."""
    cdef Vertex* newest = head.older
    vertex.older = newest
    vertex.newer = head
    assign(g, &newest.newer, vertex)
    assign(g, &head.older, vertex)


cdef inline void delist(Multigraph* g, Vertex* vertex) noexcept nogil:
    cdef Vertex* older = vertex.older
    cdef Vertex* newer = vertex.newer
    assign(g, &older.newer, newer)
    assign(g, &newer.older, older)


cdef inline void park(Multigraph* g, Vertex* vertex) noexcept nogil:
    """Move an end to the parked list."""
    delist(g, vertex)
    assign(g, &vertex.older, NULL)
    assign(g, &vertex.newer, NULL)
    enlist(g, &g.parked, vertex)


cdef inline void retire(Multigraph* g, Vertex* vertex) noexcept nogil:
    assign(g, &vertex.mate, NULL)
    g.now.order -= 1


cdef inline void cut(Multigraph* g, Dart* dart) noexcept nogil:
    """Take a dart out of its ring. It keeps its own links, by which `undo` puts it back."""
    cdef Dart* after = dart.next
    cdef Dart* before = dart.previous
    before.next = after
    after.previous = before
    dart.source.free_degree -= 1
    g.cuts[g.now.cuts] = dart
    g.now.cuts += 1


cdef inline void take(Multigraph* g, Edge* edge) noexcept nogil:
    """Record that the cycle uses `edge`."""
    note_edge(g, FORCED, edge)
    g.taken[g.now.taken] = edge
    g.now.taken += 1
    g.now.cost += edge.cost


cdef inline void remove_edge(Multigraph* g, Dart* dart) noexcept nogil:
    note_edge(g, REMOVED, dart.edge)
    cut(g, dart)
    cut(g, dart.twin)
    push(&g.weakened, dart.source)
    push(&g.weakened, dart.target)


cdef inline void carry(Multigraph* g, Edge* outer, Edge* inner) noexcept nogil:
    """Let `outer` stand for `inner` too."""
    note_edge(g, CARRIED, outer)
    note_edge(g, CARRIED, inner)
    g.carries[g.now.carries] = Carry(outer, inner, outer.cycles, False)
    g.now.carries += 1
    outer.cost += inner.cost


cdef inline void fold(Multigraph* g, Dart* kept, Dart* dropped) noexcept nogil:
    """Let one of two parallel edges of no cost stand for both, where every cycle uses one of them."""
    g.carries[g.now.carries] = Carry(kept.edge, dropped.edge, kept.edge.cycles, True)
    g.now.carries += 1
    g.now.ways *= 2
    remove_edge(g, dropped)


cdef inline void redirect(Multigraph* g, Dart* dart, Dart* far) noexcept nogil:
    """Make `dart` the twin of `far`, so that the edge of `far` now ends at the source of `dart`."""
    assign(g, &dart.twin, far)
    assign(g, &dart.target, far.source)
    assign(g, &dart.edge, far.edge)
    assign(g, &far.twin, dart)
    assign(g, &far.target, dart.source)


cdef inline void credit(Multigraph* g, const Mark* mark, uint64_t cycles) noexcept nogil:
    """Before `undo`: give the `cycles` found since `mark` to the edges taken since then and not yet credited."""
    cdef Py_ssize_t index
    for index in range(mark.taken, g.now.taken):
        g.taken[index].cycles += cycles
    g.now.taken = mark.taken


cdef inline void undo(Multigraph* g, const Mark* mark) noexcept nogil:
    cdef Py_ssize_t index
    cdef Dart* dart
    cdef Carry* link
    cdef uint64_t gain
    for index in range(g.now.cuts - 1, mark.cuts - 1, -1):
        dart = g.cuts[index]
        dart.previous.next = dart
        dart.next.previous = dart
        dart.source.free_degree += 1
    for index in range(g.now.writes - 1, mark.writes - 1, -1):
        g.writes[index].address[0] = g.writes[index].old
    for index in range(g.now.carries - 1, mark.carries - 1, -1):
        link = &g.carries[index]
        link.outer.cost -= link.inner.cost
        gain = (link.outer.cycles - link.cycles) >> link.halves
        link.inner.cycles += gain
        link.outer.cycles -= gain * link.halves
    g.now = mark[0]
    g.outcome = OPEN
    g.weakened.size = g.joined.size = g.reshaped.size = g.squared.size = 0


cdef inline void rebuild_cycle(Multigraph* g, int32_t* cycle) noexcept nogil:
    """Write the input edges of the cycle just closed: those taken, and through every contraction those they carry."""
    cdef Py_ssize_t index, size = g.now.taken
    for index in range(size):
        g.taken[index].used = True
        cycle[index] = <int32_t>(g.taken[index] - g.edges)
    for index in range(g.now.carries - 1, -1, -1):
        if g.carries[index].outer.used:
            g.carries[index].inner.used = True
            cycle[size] = <int32_t>(g.carries[index].inner - g.edges)
            size += 1
    for index in range(size):
        g.edges[cycle[index]].used = False
