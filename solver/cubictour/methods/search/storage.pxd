"""Memory for a Multigraph, linear in its size, and loading a graph into it."""

from libc.stdint cimport int32_t
from libc.stdlib cimport free, malloc
from libc.string cimport memset

from cubictour.methods.search.multigraph cimport (
    OPEN, Candidate, Carry, Dart, Edge, Mark, Multigraph, Vertex, Write, push,
)


cdef inline void release(Multigraph* g) noexcept nogil:
    free(g.vertices)
    free(g.edges)
    free(g.darts)
    free(g.cuts)
    free(g.writes)
    free(g.taken)
    free(g.carries)
    free(g.candidates)
    free(g.weakened.items)


cdef inline bint allocate(Multigraph* g, size_t n, size_t m) noexcept nogil:
    """Make room for n vertices and m edges, both at least one. `release` must follow, also after failure.

    On the way from the root to a leaf each dart is cut once, and there are at most n joins and n / 2 contracted
    triangles. A vertex costs at most 13 writes to be listed, joined, parked and contracted, and a triangle 10 more.
    Each of these events causes a few visits from the work lists.
    """
    cdef size_t visits = 12 * n + 6 * m
    g.vertices = <Vertex*>malloc(n * sizeof(Vertex))
    g.edges = <Edge*>malloc(m * sizeof(Edge))
    g.darts = <Dart*>malloc(2 * m * sizeof(Dart))
    g.cuts = <Dart**>malloc(2 * m * sizeof(Dart*))
    g.writes = <Write*>malloc(18 * n * sizeof(Write))
    g.taken = <Edge**>malloc((n + 1) * sizeof(Edge*))
    g.carries = <Carry*>malloc(3 * n * sizeof(Carry))
    g.candidates = <Candidate*>malloc(visits * sizeof(Candidate))
    g.weakened.items = <Vertex**>malloc(4 * visits * sizeof(Vertex*))
    if not (g.vertices and g.edges and g.darts and g.cuts and g.writes and g.taken and g.carries and g.candidates):
        return False
    if not g.weakened.items:
        return False
    g.joined.items = g.weakened.items + visits
    g.reshaped.items = g.joined.items + visits
    g.squared.items = g.reshaped.items + visits
    return True


cdef inline void add_dart(Dart* dart, Dart* twin, Edge* edge, Vertex* source, Vertex* target) noexcept nogil:
    dart[0] = Dart(&source.ring, source.ring.previous, target, source, twin, edge)
    dart.previous.next = dart
    source.ring.previous = dart
    source.free_degree += 1


cdef inline void load(Multigraph* g, int vertex_count, int edge_count, const int32_t* ends) noexcept nogil:
    """Start afresh with these edges, all free and of cost zero. Edge e has the darts 2e and 2e + 1.

    Self-loops are left out, which is step 1(h): no later step makes one.
    """
    cdef Py_ssize_t index
    cdef Vertex* u
    cdef Vertex* v
    g.vertex_count, g.edge_count = vertex_count, edge_count
    g.outcome = OPEN
    memset(&g.now, 0, sizeof(Mark))
    g.now.order, g.now.ways = vertex_count, 1
    g.ends.older = g.ends.newer = &g.ends
    g.parked.older = g.parked.newer = &g.parked
    g.weakened.size = g.joined.size = g.reshaped.size = g.squared.size = 0
    for index in range(vertex_count):
        v = &g.vertices[index]
        v.ring.next = v.ring.previous = &v.ring
        v.ring.target = NULL
        v.mate = v
        v.free_degree = v.potential = v.stamp = 0
    for index in range(edge_count):
        g.edges[index] = Edge(0, 0, True, False)
        u, v = &g.vertices[ends[2 * index]], &g.vertices[ends[2 * index + 1]]
        if u != v:
            add_dart(&g.darts[2 * index], &g.darts[2 * index + 1], &g.edges[index], u, v)
            add_dart(&g.darts[2 * index + 1], &g.darts[2 * index], &g.edges[index], v, u)
    for index in range(vertex_count - 1, -1, -1):
        v = &g.vertices[index]
        push(&g.weakened if v.free_degree < 3 else &g.reshaped, v)
