"""Cycles of four free edges in Table 1: step 1(j), the spanning tree of step 2, and the cycles that step 3(a) wants.

Triangles are reduced first, so such a cycle on vertices of degree three has no chord.
"""

from libc.stdint cimport int64_t
from libc.stdlib cimport qsort

from cubictour.methods.search.events cimport (
    CHEAPER_PAIRS, FORCE_AROUND_FOUR_CYCLE, NO_SPANNING_TREE, SHOWN, SPANNING_TREE, TOUCHED, TREE_TOUR,
)
from cubictour.methods.search.forcing cimport force_edge
from cubictour.methods.search.multigraph cimport (
    CYCLE, DEAD_END, Candidate, Dart, Multigraph, Vertex, dart_avoiding, degree, is_end, note, note_edge, note_vertex,
    push, take,
)


cdef enum Pattern:
    OPPOSITE_ENDS  # two opposite corners have forced edges, but not all four
    TWO_ADJACENT_ENDS  # exactly two have, and they are adjacent


cdef struct Swap:
    # A 4-cycle C of step 2: its sides in order, of which 0 and 2 are H, and what it costs to use the others instead.
    Dart* sides[4]
    int64_t cost
    bint in_tree


cdef inline bint fits(Vertex** corners, Pattern pattern) noexcept nogil:
    cdef int even = is_end(corners[0]) + is_end(corners[2])
    cdef int odd = is_end(corners[1]) + is_end(corners[3])
    if pattern == OPPOSITE_ENDS:
        return (even == 2) != (odd == 2)
    return even == 1 and odd == 1


cdef inline bint find_four_cycle(Vertex* vertex, Pattern pattern, Vertex** corners) noexcept nogil:
    """Look for a free 4-cycle of this pattern through a live vertex, on vertices of degree three."""
    cdef Dart* out = vertex.ring.next
    cdef Dart* back
    corners[0] = vertex
    if degree(vertex) != 3:
        return False
    while out != &vertex.ring:
        back = out.next
        while back != &vertex.ring:
            corners[1], corners[3] = out.target, back.target
            if degree(corners[1]) == 3 and degree(corners[3]) == 3 and find_last_corner(pattern, corners):
                return True
            back = back.next
        out = out.next
    return False


cdef inline bint find_last_corner(Pattern pattern, Vertex** corners) noexcept nogil:
    cdef Dart* dart = corners[1].ring.next
    cdef Dart* ring = &corners[3].ring
    cdef Vertex* corner
    while dart != &corners[1].ring:
        corner = corners[2] = dart.target
        if (corner != corners[0]) & (
            (ring.next.target == corner) | (ring.next.next.target == corner) | (ring.previous.target == corner)
        ) and degree(corner) == 3 and fits(corners, pattern):
            return True
        dart = dart.next
    return False


cdef inline Dart* leaving_dart(Multigraph* g, int event, Vertex** corners) noexcept nogil:
    """The edge that leaves the cycle at a corner without a forced edge."""
    cdef int side, index = 0
    while is_end(corners[index]):
        index += 1
    note_vertex(g, event, corners[index])
    for side in range(1, 4):
        note_vertex(g, TOUCHED, corners[(index + side) & 3])
    return dart_avoiding(corners[index], corners[(index + 1) & 3], corners[(index + 3) & 3])


cdef inline bint force_around_four_cycle(Multigraph* g, Vertex* vertex) noexcept nogil:
    """Step 1(j), one edge at a time."""
    cdef Vertex* corners[4]
    if not find_four_cycle(vertex, OPPOSITE_ENDS, corners):
        return False
    push(&g.squared, vertex)
    force_edge(g, leaving_dart(g, FORCE_AROUND_FOUR_CYCLE, corners))
    return True


cdef inline void remember_for_branching(Multigraph* g, Vertex* vertex) noexcept nogil:
    """Keep `vertex` for step 3(a) if that applies there."""
    cdef Vertex* corners[4]
    if find_four_cycle(vertex, TWO_ADJACENT_ENDS, corners):
        g.candidates[g.now.candidates] = Candidate(vertex, g.now.top_candidate)
        g.now.top_candidate = &g.candidates[g.now.candidates]
        g.now.candidates += 1


cdef inline bint is_link(Vertex* vertex) noexcept nogil:
    """Whether a cycle uses exactly one of two free edges here."""
    return is_end(vertex) & (vertex.free_degree == 2)


cdef inline Dart* onward(Dart* dart) noexcept nogil:
    """The other free dart at the link where `dart` arrives."""
    cdef Dart* ring = &dart.target.ring
    return ring.previous if ring.next == dart.twin else ring.next


cdef inline bint on_isolated_four_cycle(Vertex* end) noexcept nogil:
    """Whether the component of G minus F at `end` is a 4-cycle."""
    cdef Dart* dart = end.ring.next
    cdef int _
    for _ in range(3):
        if not is_link(dart.target):
            return False
        dart = onward(dart)
    return dart.target == end and is_link(end)


cdef inline Vertex* leader_of(Vertex* vertex) noexcept nogil:
    while vertex.leader != vertex:
        vertex.leader = vertex.leader.leader
        vertex = vertex.leader
    return vertex


cdef inline bint unite(Vertex* first, Vertex* second) noexcept nogil:
    """Merge the components of two vertices. False if they were one already."""
    first, second = leader_of(first), leader_of(second)
    first.leader = second
    return first != second


cdef inline void choose_cheaper_pair(Multigraph* g, Vertex* corner, Swap* swap) noexcept nogil:
    """Step 2(a), and the cost of the cycle's edge in step 2(c): that of C minus H, less that of H."""
    cdef Dart* dart = corner.ring.next
    cdef int side
    swap.cost = 0
    swap.in_tree = False
    for side in range(4):
        swap.sides[side] = dart
        swap.cost += dart.edge.cost if side & 1 else -dart.edge.cost
        dart.target.stamp = g.stamp
        dart = onward(dart)
    if swap.cost < 0:
        swap.cost = -swap.cost
        swap.sides[0], swap.sides[1], swap.sides[2], swap.sides[3] = (
            swap.sides[1], swap.sides[2], swap.sides[3], swap.sides[0]
        )


cdef inline Py_ssize_t cover_with_cycles(Multigraph* g, Swap* swaps) noexcept nogil:
    """Steps 2(a) and 2(b): fill `swaps`, unite the components of F plus H, and return the number of 4-cycles."""
    cdef Py_ssize_t size = 0
    cdef int side
    cdef Vertex* vertex = g.parked.older
    while vertex != &g.parked:
        vertex.leader = vertex if vertex < vertex.mate else vertex.mate
        vertex = vertex.older
    g.stamp += 1
    note(g, CHEAPER_PAIRS, 0)
    vertex = g.parked.older
    while vertex != &g.parked:
        if vertex.stamp != g.stamp:
            choose_cheaper_pair(g, vertex, &swaps[size])
            for side in range(0, 4, 2):
                note_edge(g, SHOWN, swaps[size].sides[side].edge)
                unite(swaps[size].sides[side].source, swaps[size].sides[side].target)
            size += 1
        vertex = vertex.older
    return size


cdef inline int compare_swaps(const void* first, const void* second) noexcept nogil:
    """Cheapest first, in a total order so that every qsort gives the same tour."""
    cdef const Swap* a = <const Swap*>first
    cdef const Swap* b = <const Swap*>second
    if a.cost != b.cost:
        return -1 if a.cost < b.cost else 1
    return (a.sides[0] > b.sides[0]) - (a.sides[0] < b.sides[0])


cdef inline bint span_components(Multigraph* g, Swap* swaps, Py_ssize_t size) noexcept nogil:
    """Steps 2(c) and 2(d), by Kruskal's algorithm. False if G' is not connected."""
    cdef Py_ssize_t index
    qsort(swaps, size, sizeof(Swap), compare_swaps)
    for index in range(size):
        swaps[index].in_tree = unite(swaps[index].sides[0].source, swaps[index].sides[2].source)
    for index in range(size):
        if leader_of(swaps[index].sides[0].source) != leader_of(swaps[0].sides[0].source):
            return False
    return 4 * size == g.now.order


cdef inline void solve_disjoint_four_cycles(Multigraph* g, Swap* swaps) noexcept nogil:
    """Step 2, once every end is parked."""
    cdef Py_ssize_t index, size = cover_with_cycles(g, swaps)
    cdef int side
    if not span_components(g, swaps, size):
        note(g, NO_SPANNING_TREE, 0)
        g.outcome = DEAD_END
        return
    note(g, SPANNING_TREE, 0)
    for index in range(size):
        for side in range(4 * swaps[index].in_tree):
            note_edge(g, SHOWN, swaps[index].sides[side].edge)
    note(g, TREE_TOUR, 0)
    for index in range(size):
        take(g, swaps[index].sides[swaps[index].in_tree].edge)
        take(g, swaps[index].sides[swaps[index].in_tree + 2].edge)
    g.outcome = CYCLE
