"""Linear-time walks over an edge array: connectivity, and the check that every answer goes through."""

import numpy as np

from libc.stdint cimport uint64_t


def explore(int vertex_count, const int[:, ::1] ends):
    """Depth-first search. Return each vertex's component and depth, and a cut vertex or -1."""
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
    return components, depths, cut_vertex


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


def walk_cycles(int vertex_count, const int[:, ::1] ends, const int[:, ::1] cycles):
    """Order each row of edge ids as a walk from vertex 0. Return (vertices, edges), or None if a row is no tour."""
    if cycles.shape[1] != vertex_count:
        return None
    vertices = np.empty((len(cycles), vertex_count), np.int32)
    edges = np.empty_like(vertices)
    cdef int[:, ::1] vertex_rows = vertices, edge_rows = edges
    cdef int[:, ::1] incident = np.empty((vertex_count, 2), np.int32)
    cdef Py_ssize_t row
    cdef bint valid = True
    with nogil:
        for row in range(cycles.shape[0]):
            valid = valid and gather(ends, &cycles[row, 0], incident)
            valid = valid and walk(ends, incident, &vertex_rows[row, 0], &edge_rows[row, 0])
    return (vertices, edges) if valid else None


cdef bint gather(const int[:, ::1] ends, const int* cycle, int[:, ::1] incident) noexcept nogil:
    """Note the two edges at each vertex. With n edges, no vertex having three means that all have two."""
    cdef int index, side, edge, vertex
    for vertex in range(incident.shape[0]):
        incident[vertex, 0] = incident[vertex, 1] = -1
    for index in range(incident.shape[0]):
        edge = cycle[index]
        if not 0 <= edge < ends.shape[0]:
            return False
        for side in range(2):
            vertex = ends[edge, side]
            if incident[vertex, 1] >= 0 or (incident[vertex, 0] == edge and incident.shape[0] > 1):
                return False
            incident[vertex, incident[vertex, 0] >= 0] = edge
    return True


cdef bint walk(const int[:, ::1] ends, int[:, ::1] incident, int* vertices, int* edges) noexcept nogil:
    cdef int step, vertex = 0, edge = min(incident[0, 0], incident[0, 1])
    for step in range(incident.shape[0]):
        if step and vertex == 0:
            return False
        vertices[step], edges[step] = vertex, edge
        vertex ^= ends[edge, 0] ^ ends[edge, 1]
        edge ^= incident[vertex, 0] ^ incident[vertex, 1]
    return True
