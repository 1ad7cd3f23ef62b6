# The rules of a Hamiltonian cycle: two edges at each vertex, and no shorter loop.
#
# They are never written out as clauses. The vertices count their edges and know the ends of their paths, and a
# reason is put into words only if a conflict asks for it.

from cubictour.methods.sat.state cimport AT_VERTEX, SHORT_LOOP, Arc, State, Vertex, imply

cdef enum:
    CUT_ALLOWANCE = 2  # A cut may have this many edges per vertex of the path that it stands for.


cdef inline bint drop_rest(State* s, int vertex) noexcept nogil:
    """Leave out all edges at a vertex but the two that it holds. False at a conflict, as everywhere below."""
    cdef Vertex* v = &s.vertices[vertex]
    cdef int arc, used
    s.work += v[1].first - v.first
    for arc in range(v.first, v[1].first):
        used = s.arcs[arc].used
        if used != v.held[0].used and used != v.held[1].used and not imply(s, used ^ 1, AT_VERTEX - vertex):
            return False
    return True


cdef inline bint use_rest(State* s, int vertex, int unused) noexcept nogil:
    """Use the edges that are left at a vertex, which had its last spare one in the literal `unused`."""
    cdef Vertex* v = &s.vertices[vertex]
    cdef int arc, left = 0
    s.work += v[1].first - v.first
    for arc in range(v.first, v[1].first):
        if s.value[s.arcs[arc].used] >= 0:
            left += imply(s, s.arcs[arc].used, AT_VERTEX - vertex)
    return left == 2 or imply(s, unused ^ 1, AT_VERTEX - vertex)


cdef inline bint keep_open(State* s, int a, int b, int newest) noexcept nogil:
    """Leave out the edges that would close the path from `a` to `b`."""
    cdef int arc
    if s.vertices[a + 1].first - s.vertices[a].first > s.vertices[b + 1].first - s.vertices[b].first:
        a, b = b, a
    s.work += s.vertices[a + 1].first - s.vertices[a].first
    for arc in range(s.vertices[a].first, s.vertices[a + 1].first):
        if s.arcs[arc].head == b and s.arcs[arc].used != newest and not imply(s, s.arcs[arc].used ^ 1, SHORT_LOOP):
            return False
    return True


cdef inline bint follow(State* s, int literal) noexcept nogil:
    """Tell the vertices of a true literal, and draw the consequences."""
    cdef int x = s.edges[literal >> 1].ends[0], y = s.edges[literal >> 1].ends[1], a, b
    cdef Vertex* u = &s.vertices[x]
    cdef Vertex* v = &s.vertices[y]
    if literal & 1:
        u.spare -= 1
        v.spare -= 1
        return ((u.spare or u.degree == 2 or use_rest(s, x, literal))
                and (v.spare or v.degree == 2 or use_rest(s, y, literal)))
    u.held[u.degree], v.held[v.degree] = Arc(y, literal), Arc(x, literal)
    u.degree += 1
    v.degree += 1
    a, b = u.mate, v.mate
    s.vertices[a].mate, s.vertices[b].mate = b, a
    if a != y:
        s.vertices[a].size = s.vertices[b].size = u.size + v.size
    return ((u.degree < 2 or drop_rest(s, x)) and (v.degree < 2 or drop_rest(s, y))
            and (a == y or s.vertices[a].size > s.longest or keep_open(s, a, b, literal)))


cdef inline void unfollow(State* s, int literal) noexcept nogil:
    cdef int side, vertex
    cdef Vertex* other
    for side in range(2):
        vertex = s.edges[literal >> 1].ends[side]
        if literal & 1:
            s.vertices[vertex].spare += 1
        else:
            s.vertices[vertex].degree -= 1
            if s.vertices[vertex].degree == 0:
                s.vertices[vertex].mate, s.vertices[vertex].size = vertex, 1
            other = &s.vertices[s.vertices[vertex].mate]
            other.mate, other.size = vertex, s.vertices[vertex].size


cdef inline int explain_vertex(State* s, int literal, int vertex, int* causes) noexcept nogil:
    """Write the false literals that made a vertex imply this one, and return their number."""
    cdef Vertex* v = &s.vertices[vertex]
    cdef int arc, count = 0
    if literal & 1:
        causes[0], causes[1] = v.held[0].used ^ 1, v.held[1].used ^ 1
        return 2
    s.work += v[1].first - v.first
    for arc in range(v.first, v[1].first):
        if s.value[s.arcs[arc].used] < 0 and s.arcs[arc].used != literal:
            causes[count] = s.arcs[arc].used
            count += 1
    return count


cdef inline int trace(State* s, int start, int stop, int* path) noexcept nogil:
    """Write the vertices from `start` along its first edge, up to but without `stop`. Returns their number."""
    cdef Arc step = s.vertices[start].held[0]
    cdef Vertex* v
    cdef int length = 1
    path[0] = start
    while step.head != stop:
        v, path[length] = &s.vertices[step.head], step.head
        length += 1
        step = v.held[v.held[0].used == step.used]
    s.work += 2 * length
    return length


cdef inline void mark_all(State* s, const int* path, int length, int stride) noexcept nogil:
    cdef int place
    s.epoch += 1
    for place in range((length + stride - 1) // stride):
        s.vertices[path[place * stride]].mark = s.epoch


cdef inline int list_escapes(State* s, const int* path, int length, int stride, int* edges, int most) noexcept nogil:
    """Write the edges from every `stride`th vertex of `path` to unmarked ones, but none that are out for good.

    Returns their number, or gives up once that is over `most`.
    """
    cdef int count = 0, place = 0, arc, used
    cdef Vertex* v
    while place < length and count <= most:
        v = &s.vertices[path[place]]
        s.work += v[1].first - v.first
        for arc in range(v.first, v[1].first):
            used = s.arcs[arc].used
            if s.vertices[s.arcs[arc].head].mark != s.epoch and s.edges[used >> 1].level:
                edges[count] = used
                count += 1
        place += stride
    return count


cdef inline int explain_loop(State* s, int literal, int* causes, int* path) noexcept nogil:
    """Write the false literals that keep an edge from closing a path, and return their number.

    The plain reason is the path's edges. A better one, unless much longer, rules out every loop on these vertices: no
    edge leaves them. If the loop is even, it is enough that every other vertex has edges only to those in between.
    """
    cdef int a = s.edges[literal >> 1].ends[0], b = s.edges[literal >> 1].ends[1]
    cdef int length = trace(s, a, b, path), most = CUT_ALLOWANCE * length, half = most + 1, count, place
    cdef Vertex* v
    path[length] = b
    causes[0] = s.vertices[a].held[0].used ^ 1
    if length & 1:
        mark_all(s, path + 1, length, 2)
        half = list_escapes(s, path + 2, length - 2, 2, causes + 1, most)
    mark_all(s, path, length + 1, 1)
    if half <= most and list_escapes(s, path + 1, length - 1, 1, causes + 1 + half, half) >= half:
        return 1 + half
    causes[1] = s.vertices[b].held[0].used ^ 1
    count = list_escapes(s, path + 1, length - 1, 1, causes + 2, most)
    if count <= most:
        return 2 + count
    for place in range(1, length):
        v = &s.vertices[path[place]]
        causes[place] = v.held[v.held[0].head == path[place - 1]].used ^ 1
    return length
