"""A look inside a search between two reductions, against which the trace's reduced graph is checked."""

from cubictour.methods.search.backtrack cimport Search
from cubictour.methods.search.multigraph cimport OPEN, Dart, Multigraph, Vertex, pop
from cubictour.methods.search.reductions cimport visit_joined, visit_reshaped, visit_squared, visit_weakened


def reduce_once(Search search not None):
    """One turn of the loop in `reduce`, which stays whole for its speed. False if that loop would end."""
    cdef Multigraph* g = &search.tree.graph
    if g.outcome != OPEN or (g.now.order <= 2 and not g.weakened.size):
        return False
    if g.weakened.size:
        visit_weakened(g, pop(&g.weakened))
    elif g.joined.size:
        visit_joined(g, pop(&g.joined))
    elif g.reshaped.size:
        visit_reshaped(g, pop(&g.reshaped))
    elif g.squared.size:
        visit_squared(g, pop(&g.squared))
    else:
        return False
    return True


def held_graph(Search search not None):
    """The mate of each live vertex, the ends and cost of each free edge, and the cost of F. None at a leaf."""
    cdef Multigraph* g = &search.tree.graph
    cdef Vertex* vertex
    cdef Dart* dart
    cdef Py_ssize_t index
    if g.outcome != OPEN:
        return None
    mates, edges = {}, {}
    for index in range(g.vertex_count):
        vertex = &g.vertices[index]
        if vertex.mate != NULL:
            mates[index] = vertex.mate - g.vertices
            dart = vertex.ring.next
            while dart != &vertex.ring:
                edges[dart.edge - g.edges] = (index, dart.target - g.vertices, dart.edge.cost)
                dart = dart.next
    return mates, edges, g.now.cost
