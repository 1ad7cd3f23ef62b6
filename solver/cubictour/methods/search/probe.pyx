"""A look inside a search between two reductions, against which the trace's reduced graph is checked."""

from cubictour.methods.search cimport reductions
from cubictour.methods.search.backtrack cimport Search
from cubictour.methods.search.multigraph cimport OPEN, Dart, Multigraph, Vertex


def reduce_once(Search search not None):
    """False if the node is settled, or no reduction is left."""
    return search.tree.graph.outcome == OPEN and reductions.reduce_once(&search.tree.graph)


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
