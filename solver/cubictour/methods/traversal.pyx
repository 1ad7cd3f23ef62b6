"""Linear-time walks over an edge array: connectivity, and the check that every answer goes through."""

import numpy as np

from libc.stdint cimport uint64_t


def explore(int vertex_count, const int[:, ::1] ends):
    """Depth-first search. Return each vertex's component and depth, and a cut vertex or -1."""
    return search(vertex_count, ends)[:3]


def edge_blocks(int vertex_count, const int[:, ::1] ends):
    """Number the blocks, the largest pieces that have no cut vertex, and return each edge's. There are no loops."""
    _, depths, _, lows, parents = search(vertex_count, ends)
    blocks = np.empty(vertex_count, np.int32)  # of the edge from each vertex to its parent
    cdef int[::1] block = blocks, depth = depths, low = lows, parent = parents
    cdef const int[::1] downwards = np.argsort(depths, kind="stable").astype(np.int32)
    cdef int index, vertex, found = 0
    with nogil:
        for index in range(vertex_count):
            vertex = downwards[index]
            if depth[vertex] and low[vertex] >= depth[parent[vertex]]:
                block[vertex] = found
                found += 1
            elif depth[vertex]:
                block[vertex] = block[parent[vertex]]
    one, other = np.asarray(ends).T
    return blocks[np.where(depths[one] > depths[other], one, other)]


cdef tuple search(int vertex_count, const int[:, ::1] ends):
    components = np.full(vertex_count, -1, np.int32)
    depths = np.zeros(vertex_count, np.int32)
    cdef int[::1] component = components, depth = depths
    # Half-edge h is end h % 2 of edge h // 2; `unseen` and `following` chain those of one vertex.
    cdef int[::1] unseen = np.full(vertex_count, -1, np.int32), following = np.empty(2 * len(ends), np.int32)
    cdef int[::1] low = np.zeros(vertex_count, np.int32), parent = np.empty(vertex_count, np.int32)
    cdef int half, root, vertex, other, subtrees, found = 0, cut_vertex = -1
    with nogil:
        for half in range(2 * ends.shape[0]):
            vertex = ends[half >> 1, half & 1]
            following[half], unseen[vertex] = unseen[vertex], half
        for root in range(vertex_count):
            if component[root] >= 0:
                continue
            vertex, subtrees, component[root] = root, 0, found
            while vertex != root or unseen[root] >= 0:
                half = unseen[vertex]
                if half < 0:
                    other, vertex = vertex, parent[vertex]
                    low[vertex] = min(low[vertex], low[other])
                    subtrees += vertex == root
                    if low[other] >= depth[vertex] and (vertex != root or subtrees > 1):
                        cut_vertex = vertex
                    continue
                unseen[vertex] = following[half]
                other = ends[half >> 1, 1 - (half & 1)]
                if component[other] >= 0:
                    low[vertex] = min(low[vertex], depth[other])
                else:
                    component[other], parent[other] = found, vertex
                    depth[other] = low[other] = depth[vertex] + 1
                    vertex = other
            found += 1
    return components, depths, cut_vertex, low, parent


def strong_components(int vertex_count, const int[:, ::1] arcs):
    """Each vertex's strong component, numbered so that no arc leads to a lower one. This is Tarjan's algorithm."""
    components = np.full(vertex_count, -1, np.int32)
    cdef int[::1] component = components
    cdef int[::1] unseen = np.full(vertex_count, -1, np.int32), following = np.empty(len(arcs), np.int32)
    # `place` is a vertex's height on the stack of those that have no component yet, or 0 before it is reached.
    cdef int[::1] place = np.zeros(vertex_count, np.int32), stack = np.empty(vertex_count + 1, np.int32)
    cdef int[::1] low = np.empty(vertex_count, np.int32), parent = np.full(vertex_count, -1, np.int32)
    cdef int arc, root, vertex, other, height = 0, found = 0
    with nogil:
        for arc in range(arcs.shape[0]):
            following[arc], unseen[arcs[arc, 0]] = unseen[arcs[arc, 0]], arc
        for root in range(vertex_count):
            vertex = -1 if place[root] else root
            while vertex >= 0:
                if not place[vertex]:
                    height += 1
                    stack[height] = vertex
                    place[vertex] = low[vertex] = height
                arc = unseen[vertex]
                if arc < 0:
                    if low[vertex] == place[vertex]:
                        while height >= place[vertex]:
                            component[stack[height]] = found
                            height -= 1
                        found += 1
                    vertex = parent[vertex]
                    continue
                other = arcs[arc, 1]
                if not place[other]:
                    parent[other], vertex = vertex, other  # the arc is looked at again on the way back
                    continue
                unseen[vertex] = following[arc]
                if component[other] < 0:
                    low[vertex] = min(low[vertex], low[other])
    return found - 1 - components


def label_cuts(const int[:, ::1] ends, const int[::1] depth, uint64_t[:, ::1] labels):
    """Turn random labels of a connected graph's edges into ones whose exclusive or over every cut is zero.

    Edges outside the search tree keep theirs, and a tree edge gets the sum of those that span it. Returns a mask of
    the tree edges. See Pritchard and Thurimella, "Fast computation of small cuts via cycle space sampling".
    """
    in_tree = np.zeros(len(ends), np.uint8)
    cdef unsigned char[::1] is_tree_edge = in_tree
    cdef const int[::1] deepest_first = np.argsort(depth)[:0:-1].astype(np.int32)
    cdef int[::1] entry = np.full(len(depth), -1, np.int32)
    cdef uint64_t[:, ::1] leaving = np.zeros((len(depth), labels.shape[1]), np.uint64)
    cdef int index, edge, word, upper, lower
    with nogil:
        for edge in range(ends.shape[0]):
            upper, lower = ends[edge, 0], ends[edge, 1]
            if depth[upper] > depth[lower]:
                upper, lower = lower, upper
            if depth[lower] == depth[upper] + 1 and entry[lower] < 0:
                entry[lower], is_tree_edge[edge] = edge, True
                continue
            for word in range(labels.shape[1]):
                leaving[upper, word] ^= labels[edge, word]
                leaving[lower, word] ^= labels[edge, word]
        for index in range(deepest_first.shape[0]):
            lower = deepest_first[index]
            edge = entry[lower]
            for word in range(labels.shape[1]):
                labels[edge, word] = leaving[lower, word]
                leaving[lower ^ ends[edge, 0] ^ ends[edge, 1], word] ^= leaving[lower, word]
    return in_tree


def walk_tours(int vertex_count, const int[:, ::1] ends, const int[:, ::1] rows, bint closed, bint directed):
    """Order each row of edge ids as a walk through all vertices. Return (vertices, edges), or None if a row is none.

    A cycle starts at vertex 0. Without directions it leaves by its lower edge, and a path starts at its lower end.
    """
    if rows.shape[1] != vertex_count - 1 + closed:
        return None
    vertices = np.empty((len(rows), vertex_count), np.int32)
    edges = np.empty_like(vertices)
    cdef int[:, ::1] vertex_rows = vertices, edge_rows = edges
    cdef int[:, ::1] incident = np.empty((vertex_count, 2), np.int32)
    cdef Py_ssize_t row
    cdef bint valid = True
    with nogil:
        for row in range(rows.shape[0]):
            valid = valid and gather(ends, rows[row], directed, incident)
            valid = valid and walk(ends, incident, closed, directed, &vertex_rows[row, 0], &edge_rows[row, 0])
    return (vertices, edges[:, :rows.shape[1]]) if valid else None


cdef bint gather(const int[:, ::1] ends, const int[::1] row, bint directed, int[:, ::1] incident) noexcept nogil:
    """Note the two edges at each vertex, or -1: of arcs, the one out and then the one in. Fails if there are more."""
    cdef int index, side, slot, edge, vertex
    for vertex in range(incident.shape[0]):
        incident[vertex, 0] = incident[vertex, 1] = -1
    for index in range(row.shape[0]):
        edge = row[index]
        if not 0 <= edge < ends.shape[0]:
            return False
        for side in range(2):
            vertex = ends[edge, side]
            slot = side if directed else incident[vertex, 0] >= 0
            if incident[vertex, slot] >= 0 or (incident[vertex, 0] == edge and incident.shape[0] > 1):
                return False
            incident[vertex, slot] = edge
    return True


cdef bint walk(
    const int[:, ::1] ends, int[:, ::1] incident, bint closed, bint directed, int* vertices, int* edges
) noexcept nogil:
    """With n edges every vertex has two, and with fewer some vertex lacks its second, where a path starts."""
    cdef int step, vertex, edge, first = 0
    while not closed and incident[first, 1] >= 0:
        first += 1
    vertex = first
    edge = min(incident[first, 0], incident[first, 1]) if closed and not directed else incident[first, 0]
    for step in range(incident.shape[0]):
        if step and vertex == first:
            return False
        vertices[step], edges[step] = vertex, edge
        if edge < 0:
            return step == incident.shape[0] - 1
        vertex ^= ends[edge, 0] ^ ends[edge, 1]
        edge ^= incident[vertex, 0] ^ incident[vertex, 1]
    return True
