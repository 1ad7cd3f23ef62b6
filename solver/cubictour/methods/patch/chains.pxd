# Disjoint paths and loops of vertices, which can be cut and linked in amortised logarithmic time.
#
# Each chain is a splay tree (Sleator and Tarjan, 1985) of its vertices in order, with lazy reversal. A loop is a path
# whose root is marked `closed`. The node array has a spare entry at NONE, of size zero, so that no step tests for it.

cdef enum:
    NONE = -1

cdef struct Node:
    int child[2]
    int parent
    int size
    unsigned char reversed  # The children are still to be swapped, and so on down.
    unsigned char closed


cdef inline void settle(Node* nodes, int x) noexcept nogil:
    cdef Node* node = nodes + x
    if node.reversed:
        node.reversed = False
        node.child[0], node.child[1] = node.child[1], node.child[0]
        nodes[node.child[0]].reversed ^= 1
        nodes[node.child[1]].reversed ^= 1


cdef inline void lift(Node* nodes, int x, int parent, int side) noexcept nogil:
    """Rotate `x` above `parent`. The link down from the grandparent is left to the caller."""
    cdef int inner = nodes[x].child[1 - side], size = nodes[parent].size
    nodes[parent].child[side] = inner
    nodes[inner].parent = parent
    nodes[parent].size = size - nodes[x].size + nodes[inner].size
    nodes[parent].parent = x
    nodes[x].child[1 - side] = parent
    nodes[x].size = size


cdef inline void splay(Node* nodes, int x) noexcept nogil:
    """Make `x` the root of its chain."""
    cdef int top = x, parent = nodes[x].parent, grand, above, side, upper_side
    while parent != NONE:
        grand = nodes[parent].parent
        if grand == NONE:
            settle(nodes, parent)
            settle(nodes, x)
            lift(nodes, x, parent, nodes[parent].child[1] == x)
            top = parent
            break
        settle(nodes, grand)
        settle(nodes, parent)
        settle(nodes, x)
        above = nodes[grand].parent
        side, upper_side = nodes[parent].child[1] == x, nodes[grand].child[1] == parent
        if side == upper_side:
            lift(nodes, parent, grand, side)
            lift(nodes, x, parent, side)
        else:
            lift(nodes, x, parent, side)
            lift(nodes, x, grand, upper_side)
        nodes[above].child[nodes[above].child[1] == grand] = x
        top, parent = grand, above
    settle(nodes, x)
    nodes[x].parent = NONE
    nodes[x].closed = nodes[top].closed


cdef inline int chain_size(Node* nodes, int x) noexcept nogil:
    splay(nodes, x)
    return nodes[x].size


cdef inline bint same_chain(Node* nodes, int x, int y) noexcept nogil:
    """For two different vertices. Leaves `y` a root, and `x` too if they are apart."""
    splay(nodes, x)
    splay(nodes, y)
    return nodes[x].parent != NONE


cdef inline int vertex_at(Node* nodes, int root, int rank) noexcept nogil:
    """The vertex at a place of the chain, which becomes its root."""
    cdef int x = root, before
    while True:
        settle(nodes, x)
        before = nodes[nodes[x].child[0]].size
        if rank == before:
            splay(nodes, x)
            return x
        x = nodes[x].child[rank > before]
        if rank > before:
            rank -= before + 1


cdef inline void attach(Node* nodes, int root, int side, int other) noexcept nogil:
    nodes[root].child[side] = other
    nodes[root].size += nodes[other].size
    nodes[other].parent = root


cdef inline int link(Node* nodes, int x, int y) noexcept nogil:
    """Add an edge between two ends of paths. Returns the change in the number of chains."""
    if same_chain(nodes, x, y):
        nodes[y].closed = True
        return 0
    cdef int side = nodes[x].child[1] == NONE
    if nodes[y].child[1 - side] != NONE:
        nodes[y].reversed = True
    attach(nodes, x, side, y)
    return -1


cdef inline int cut(Node* nodes, int x, int y) noexcept nogil:
    """Remove the edge between two vertices. Returns the change in the number of chains."""
    splay(nodes, y)
    cdef int y_rank = nodes[nodes[y].child[0]].size
    splay(nodes, x)
    cdef int gap = y_rank - nodes[nodes[x].child[0]].size
    cdef bint closed = nodes[x].closed
    nodes[x].closed = False
    if closed and abs(gap) == nodes[x].size - 1:
        return 0
    cdef int side = gap > 0
    cdef int rest = nodes[x].child[side]
    nodes[x].child[side] = NONE
    nodes[x].size -= nodes[rest].size
    nodes[rest].parent = NONE
    nodes[rest].closed = False
    if not closed:
        return 1
    attach(nodes, vertex_at(nodes, rest, nodes[rest].size - 1 if side else 0), side, x)
    return 0


cdef inline int plant(Node* nodes, const int* vertices, int count) noexcept nogil:
    """Make a path of `vertices` as a balanced tree, and return its root."""
    if count == 0:
        return NONE
    cdef int half = count // 2
    cdef int root = vertices[half]
    nodes[root].parent, nodes[root].size, nodes[root].reversed, nodes[root].closed = NONE, 1, False, False
    attach(nodes, root, 0, plant(nodes, vertices, half))
    attach(nodes, root, 1, plant(nodes, vertices + half + 1, count - half - 1))
    return root
