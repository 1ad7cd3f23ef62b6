# distutils: language = c++
"""The graph of a fractional solution, on which cuts are sought.

Its links are the edges of positive value. A path of edges of value 1 is shortened to one link, its inner vertices
joining the node at one end, and a loop of such edges is a node with no link. `sets` collects sets of nodes that are
left by a value of about 2 or less; none is empty, and none holds all nodes.
"""

cdef double TOLERANCE = 1e-6


cdef class Support:
    def __init__(self, Network network, const double[::1] x):
        cdef int edge
        self.network = network
        self.x.resize(network.edge_count)
        with nogil:
            for edge in range(network.edge_count):
                self.x[edge] = 0 if x[edge] < TOLERANCE else 1 if x[edge] > 1 - TOLERANCE else x[edge]
            gather_nodes(self)
            gather_links(self)

    cdef int expand(self, NodeSet nodes, vector[int]& vertices) except -1 nogil:
        """List the vertices of a set."""
        cdef int index, member
        vertices.clear()
        for index in range(nodes.start, nodes.start + nodes.size):
            for member in range(self.first_member[self.listed[index]], self.first_member[self.listed[index] + 1]):
                vertices.push_back(self.members[member])
        return 0


cdef int gather_nodes(Support support) except -1 nogil:
    cdef vector[int] whole
    cdef int edge, vertex
    whole.resize(support.network.vertex_count)
    for edge in range(support.network.edge_count):
        if support.x[edge] == 1:
            whole[support.network.ends[2 * edge]] += 1
            whole[support.network.ends[2 * edge + 1]] += 1
    support.node_of.assign(support.network.vertex_count, -1)
    support.first_member.push_back(0)
    for vertex in range(support.network.vertex_count):
        if whole[vertex] < 2:
            add_node(support, vertex, whole)
    for vertex in range(support.network.vertex_count):
        if support.node_of[vertex] < 0:
            add_node(support, vertex, whole)
    return 0


cdef int add_node(Support support, int vertex, vector[int]& whole) except -1 nogil:
    """Make a node of a vertex and the inner vertices that follow it. `whole` counts edges of value 1 by vertex."""
    cdef int arc, head, following
    while vertex >= 0:
        support.node_of[vertex] = support.node_count
        support.members.push_back(vertex)
        following = -1
        for arc in range(support.network.first[vertex], support.network.first[vertex + 1]):
            head = support.network.arcs[arc].head
            if support.x[support.network.arcs[arc].edge] == 1 and whole[head] >= 2 and support.node_of[head] < 0:
                following = head
        vertex = following
    support.first_member.push_back(support.members.size())
    support.node_count += 1
    return 0


cdef int gather_links(Support support) except -1 nogil:
    cdef int node, member, vertex, arc, edge, head
    support.first_link.push_back(0)
    for node in range(support.node_count):
        for member in range(support.first_member[node], support.first_member[node + 1]):
            vertex = support.members[member]
            for arc in range(support.network.first[vertex], support.network.first[vertex + 1]):
                edge, head = support.network.arcs[arc].edge, support.node_of[support.network.arcs[arc].head]
                if support.x[edge] > 0 and head != node:
                    support.links.push_back(Link(edge, head, support.x[edge]))
        support.first_link.push_back(support.links.size())
    return 0
