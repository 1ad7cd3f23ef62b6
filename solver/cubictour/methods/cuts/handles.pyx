# distutils: language = c++
"""Writes parity cuts, which include blossoms, combs and domino-parity inequalities (Letchford, 2000).

Take any proper vertex sets S, a vertex set H (the handle), and for each edge a value r of 0 or 1. Let F be the edges
counted an odd number of times by "leaves H" and "lies within S". For a tour z, the slack s(S) = z(leaving S) / 2 - 1
equals |S| - 1 - z(within S), and z(leaving H) is even. So

    the sum of s(S)  +  the sum over F of |z - r|

is a whole number, not negative, with the parity of r(F) + the sum of |S| - 1. If that is odd, it is at least 1.
F and the parity are worked out here from the sets and the handle, so a wrong proposal gives no wrong cut.
"""

from cubictour.methods.cuts.network cimport Arc
from cubictour.methods.cuts.constraints cimport Term


cdef class Handles:
    def __init__(self, Support support):
        cdef int vertex, count = support.network.vertex_count
        self.support = support
        self.inside.resize(count)
        self.handle.resize(count)
        self.tree_of.assign(count, -1)
        self.first_branch.push_back(0)
        with nogil:
            for vertex in range(count):
                if self.tree_of[vertex] < 0:
                    grow_tree(self, vertex)
        self.queued.resize(self.odd_tree.size())

    cdef int write_cut(self, vector[int]& sets, vector[int]& edges, int odd_tree, Rows rows) except -1 nogil:
        """Write the cut on these sets whose fractional part of F is `edges`, or with one odd tree for a handle."""
        cdef int number, edge, parity = 0
        self.inner.assign(self.support.network.edge_count, False)
        self.factors.assign(self.support.network.edge_count, 0)
        for number in sets:
            parity += add_set(self, number)
        for edge in edges:
            self.inner[edge] ^= 1
        choose_handle(self)
        for edge in edges:
            self.inner[edge] ^= 1
        if odd_tree >= 0:
            flip_tree(self, odd_tree)
        shorten(self)
        return write_row(self, parity, sets.size(), rows)


cdef int grow_tree(Handles self, int root) except -1 nogil:
    """A tree is odd if rounding the edges at its vertices gives an odd sum."""
    cdef int index, vertex, rounded = 0, tree = self.odd_tree.size()
    cdef size_t done = self.forest.size()
    cdef Arc arc
    self.tree_of[root] = tree
    self.forest.push_back(Branch(root, root, -1))
    while done < self.forest.size():
        vertex = self.forest[done].vertex
        done += 1
        for index in range(self.support.network.first[vertex], self.support.network.first[vertex + 1]):
            arc = self.support.network.arcs[index]
            rounded += self.support.x[arc.edge] > 0.5
            if self.tree_of[arc.head] < 0 and distance(self.support.x[arc.edge]) > 0:
                self.tree_of[arc.head] = tree
                self.forest.push_back(Branch(arc.head, vertex, arc.edge))
    self.first_branch.push_back(done)
    self.odd_tree.push_back(rounded & 1)
    return 0


cdef int add_set(Handles self, int number) except -1 nogil:
    """Count the edges within a set and those that leave it. Returns |S| - 1."""
    cdef int vertex, index
    cdef Arc arc
    self.support.expand(self.support.sets[number], self.vertices)
    for vertex in self.vertices:
        self.inside[vertex] = True
    for vertex in self.vertices:
        for index in range(self.support.network.first[vertex], self.support.network.first[vertex + 1]):
            arc = self.support.network.arcs[index]
            if not self.inside[arc.head]:
                self.factors[arc.edge] += 1
            elif vertex < arc.head:
                self.inner[arc.edge] ^= 1
    for vertex in self.vertices:
        self.inside[vertex] = False
    return self.vertices.size() - 1


cdef void choose_handle(Handles self) noexcept nogil:
    """Let the handle be left by just the `inner` edges of the forest, taking the smaller side of each even tree."""
    cdef int tree, index, taken
    cdef Branch branch
    for tree in range(<int>self.odd_tree.size()):
        taken = 0
        self.handle[self.forest[self.first_branch[tree]].vertex] = False
        for index in range(self.first_branch[tree] + 1, self.first_branch[tree + 1]):
            branch = self.forest[index]
            self.handle[branch.vertex] = self.handle[branch.parent] ^ self.inner[branch.edge]
            taken += self.handle[branch.vertex]
        if 2 * taken > self.first_branch[tree + 1] - self.first_branch[tree] and not self.odd_tree[tree]:
            flip_tree(self, tree)


cdef void flip_tree(Handles self, int tree) noexcept nogil:
    cdef int index
    for index in range(self.first_branch[tree], self.first_branch[tree + 1]):
        self.handle[self.forest[index].vertex] ^= 1


cdef inline bint in_f(Handles self, int edge) noexcept nogil:
    cdef const int* ends = &self.support.network.ends[2 * edge]
    return self.inner[edge] ^ self.handle[ends[0]] ^ self.handle[ends[1]]


cdef int shorten(Handles self) except -1 nogil:
    """Move even trees into or out of the handle while F shrinks. The violation stays, and the cut gets stronger."""
    cdef int edge, tree
    for edge in range(self.support.network.edge_count):
        if in_f(self, edge):
            enqueue(self, self.tree_of[self.support.network.ends[2 * edge]])
            enqueue(self, self.tree_of[self.support.network.ends[2 * edge + 1]])
    while not self.waiting.empty():
        tree = self.waiting.back()
        self.waiting.pop_back()
        if survey(self, tree, False) > 0:
            flip_tree(self, tree)
            survey(self, tree, True)
        self.queued[tree] = False
    return 0


cdef inline int enqueue(Handles self, int tree) except -1 nogil:
    if not self.queued[tree] and not self.odd_tree[tree]:
        self.queued[tree] = True
        self.waiting.push_back(tree)
    return 0


cdef int survey(Handles self, int tree, bint wake) except -1 nogil:
    """By how many edges flipping a tree shrinks F, or 0. With `wake`, its neighbours are queued."""
    cdef int branch, vertex, index, gain = 0
    cdef Arc arc
    for branch in range(self.first_branch[tree], self.first_branch[tree + 1]):
        vertex = self.forest[branch].vertex
        for index in range(self.support.network.first[vertex], self.support.network.first[vertex + 1]):
            arc = self.support.network.arcs[index]
            if self.tree_of[arc.head] != tree:
                gain += 1 if in_f(self, arc.edge) else -1
                if wake:
                    enqueue(self, self.tree_of[arc.head])
    return max(gain, 0)


cdef int write_row(Handles self, int parity, int set_count, Rows rows) except -1 nogil:
    """Round x for r. If the parity comes out even, round the other way on the edge where that costs least."""
    cdef int edge, nearest = -1, unit = 2 if set_count else 1
    cdef long long side = 2 * set_count + unit
    cdef const double* x = self.support.x.data()
    for edge in range(self.support.network.edge_count):
        self.inner[edge] = in_f(self, edge)
        if self.inner[edge]:
            parity += x[edge] > 0.5
            if nearest < 0 or distance(x[edge]) > distance(x[nearest]):
                nearest = edge
    if parity & 1:
        nearest = -1
    elif nearest < 0:
        return 0
    for edge in range(self.support.network.edge_count):
        if self.inner[edge] and (x[edge] > 0.5) != (edge == nearest):
            self.factors[edge] -= unit
            side -= unit
        elif self.inner[edge]:
            self.factors[edge] += unit
        if self.factors[edge]:
            rows.terms.push_back(Term(edge, self.factors[edge]))
    return rows.close_row(side, False)
