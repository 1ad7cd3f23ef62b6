# The solver's memory, and the queue of edges to decide.
#
# Edge e is a variable, with the literals 2e for "used" and 2e + 1 for "unused". So `literal ^ 1` is the opposite.

from libcpp.vector cimport vector

cdef enum:
    NONE = -1

cdef enum:  # A reason is one of these, or the place of a clause in `arena`, or `AT_VERTEX - vertex`.
    DECIDED = -1
    SHORT_LOOP = -2
    AT_VERTEX = -3

cdef struct Arc:
    int head
    int used  # The literal.

cdef struct Vertex:
    int first    # Its arcs are from here up to the next vertex's first.
    int spare    # How many more of its edges may be unused.
    int degree   # Edges in use,
    Arc held[2]  # in the order in which they came.
    int mate     # The other end of its path, or itself if it has no edge. Inside a path, as when it was last an end.
    int size     # The vertices of that path.
    long long mark

cdef struct Edge:
    int ends[2]
    int level
    int reason

cdef struct Watch:
    int clause
    int blocker  # Another literal of the clause. While that is true, there is no need to look.


cdef cppclass State:
    int vertex_count
    int longest  # Paths of up to this many vertices are kept from closing.
    long long work, epoch
    vector[Vertex] vertices
    vector[Arc] arcs
    vector[Edge] edges

    vector[signed char] value  # Of each literal: 1 if true, -1 if false, 0 if open.
    vector[int] trail  # The true literals, in order. It has room for all, and holds `assigned`.
    int assigned, followed  # The vertices know of the first `followed`.
    vector[int] level_starts
    int failed, failed_reason  # After a conflict: a false literal, and why it should be true.

    vector[int] arena
    vector[int] units  # Literals that are to be made true once no decision stands.
    vector[vector[Watch]] watches  # For each literal, the clauses to visit when it turns false.

    vector[double] activity
    vector[int] heap, heap_place
    int heap_size
    vector[unsigned char] phase  # The low bit of the literal that each edge last had.


cdef inline void assign(State* s, int literal, int reason) noexcept nogil:
    s.value[literal], s.value[literal ^ 1] = 1, -1
    s.edges[literal >> 1].level, s.edges[literal >> 1].reason = s.level_starts.size(), reason
    s.trail[s.assigned] = literal
    s.assigned += 1


cdef inline bint imply(State* s, int literal, int reason) noexcept nogil:
    """Make a literal true. False if that is a conflict."""
    if s.value[literal] == 0:
        assign(s, literal, reason)
    elif s.value[literal] < 0:
        s.failed, s.failed_reason = literal, reason
        return False
    return True


cdef inline void sift_up(State* s, int edge, int place) noexcept nogil:
    cdef int parent
    while place > 0 and s.activity[s.heap[(place - 1) >> 1]] < s.activity[edge]:
        parent = (place - 1) >> 1
        s.heap[place] = s.heap[parent]
        s.heap_place[s.heap[place]] = place
        place = parent
    s.heap[place], s.heap_place[edge] = edge, place


cdef inline void enqueue(State* s, int edge) noexcept nogil:
    if s.heap_place[edge] == NONE:
        s.heap_size += 1
        sift_up(s, edge, s.heap_size - 1)


cdef inline int most_active(State* s) noexcept nogil:
    """Take the top edge from the heap, which is not empty."""
    cdef int top = s.heap[0], last = s.heap[s.heap_size - 1], place = 0, child = 1
    s.heap_size -= 1
    while child < s.heap_size:
        child += child + 1 < s.heap_size and s.activity[s.heap[child + 1]] > s.activity[s.heap[child]]
        if s.activity[s.heap[child]] <= s.activity[last]:
            break
        s.heap[place] = s.heap[child]
        s.heap_place[s.heap[place]] = place
        place, child = child, 2 * child + 1
    s.heap[place], s.heap_place[last] = last, place
    s.heap_place[top] = NONE
    s.work += 8
    return top
