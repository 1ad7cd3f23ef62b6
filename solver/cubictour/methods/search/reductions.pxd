"""Step 1 of both tables: apply reductions until none is left, finding each through a work list in constant time."""

from cubictour.methods.search.forcing cimport force_degree_two, reject_low_degree
from cubictour.methods.search.four_cycles cimport force_around_four_cycle, remember_for_branching
from cubictour.methods.search.multigraph cimport OPEN, Multigraph, Vertex, degree, pop, push
from cubictour.methods.search.triangles cimport (
    force_around_parallel_pair, may_crowd_mate, reduce_triangle_at, remove_dearer_parallels, remove_parallel_to_forced,
)


cdef inline void visit_weakened(Multigraph* g, Vertex* vertex) noexcept nogil:
    if vertex.mate == NULL:
        return
    if degree(vertex) == 2:
        force_degree_two(g, vertex)
    elif degree(vertex) < 2:
        reject_low_degree(g, vertex)
    elif degree(vertex) == 3:
        push(&g.reshaped, vertex)


cdef inline void visit_joined(Multigraph* g, Vertex* end) noexcept nogil:
    if end.mate == NULL:
        return
    if may_crowd_mate(end):
        if remove_parallel_to_forced(g, end):
            push(&g.joined, end)
            return
        push(&g.reshaped, end)
    if not g.listing:
        push(&g.squared, end)
        push(&g.squared, end.mate)


cdef inline void visit_reshaped(Multigraph* g, Vertex* vertex) noexcept nogil:
    if vertex.mate == NULL:
        return
    if vertex.mate != vertex and remove_parallel_to_forced(g, vertex):
        push(&g.joined, vertex)
    elif not g.listing and remove_dearer_parallels(g, vertex):
        pass
    elif degree(vertex) != 3:
        pass
    elif (g.listing and force_around_parallel_pair(g, vertex)) or reduce_triangle_at(g, vertex):
        push(&g.reshaped, vertex)
    elif not g.listing:
        push(&g.squared, vertex)


cdef inline void visit_squared(Multigraph* g, Vertex* vertex) noexcept nogil:
    if vertex.mate != NULL and not force_around_four_cycle(g, vertex):
        remember_for_branching(g, vertex)


cdef inline bint fold_last_pair(Multigraph* g) noexcept nogil:
    """Spare a count the last branch, between the two edges that can close a cycle on two vertices."""
    cdef Vertex* end = g.ends.older
    return g.now.ways < g.most_ways and end != &g.ends and end.free_degree == 2 and force_around_parallel_pair(g, end)


cdef inline void reduce(Multigraph* g) noexcept nogil:
    """Run until the outcome is known or no step applies. Two vertices are a base case, left to branching."""
    while g.outcome == OPEN:
        if g.weakened.size:
            visit_weakened(g, pop(&g.weakened))
        elif g.now.order <= 2:
            if not fold_last_pair(g):
                return
        elif g.joined.size:
            visit_joined(g, pop(&g.joined))
        elif g.reshaped.size:
            visit_reshaped(g, pop(&g.reshaped))
        elif g.squared.size:
            visit_squared(g, pop(&g.squared))
        else:
            return
