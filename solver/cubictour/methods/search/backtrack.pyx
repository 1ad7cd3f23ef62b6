"""The search tree of Tables 1 and 2, walked depth first with a stack of frames in place of recursion.

A search can pause at any node. Its *path* then says where it stands: for each level, four times the dart, plus two if
that is forced, plus one if the other branch is still to come. Any Search on the same graph can resume from a path.
"""

import numpy as np

from libc.stdint cimport INT64_MAX
from libc.stdlib cimport free, malloc

from cubictour.methods.search.branching cimport choose_branch
from cubictour.methods.search.events cimport GIVEN, TOO_DEAR, WITH_EDGE, WITHOUT_EDGE
from cubictour.methods.search.forcing cimport force_edge, force_given_edge
from cubictour.methods.search.four_cycles cimport solve_disjoint_four_cycles
from cubictour.methods.search.multigraph cimport (
    CYCLE, DEAD_END, OPEN, credit, note, note_edge, rebuild_cycle, remove_edge, undo,
)
from cubictour.methods.search.pruning cimport holds_together, improve_potentials, lower_bound, reduced_cost
from cubictour.methods.search.reductions cimport reduce
from cubictour.methods.search.storage cimport allocate, load, release


cdef enum:
    SWEEPS = 4  # over the potentials, for each bound
    MOST_WAYS = 1048576  # so few that no count can overflow in the time it takes to reach it
    SMALL_ORDER = 32  # below it, listing is done sooner than a connectivity test pays


cdef inline void enter_branch(Tree* tree, Frame* frame) noexcept nogil:
    """Steps 4 and 5."""
    frame.count = tree.count
    note(&tree.graph, WITH_EDGE if frame.forced else WITHOUT_EDGE, tree.depth)
    if frame.forced:
        force_edge(&tree.graph, frame.dart)
    else:
        remove_edge(&tree.graph, frame.dart)


cdef inline void descend(Tree* tree, Dart* dart, bint forced, bint pending) noexcept nogil:
    cdef Frame* frame = &tree.frames[tree.depth]
    tree.depth += 1
    frame.mark = tree.graph.now
    frame.dart, frame.forced, frame.pending = dart, forced, pending
    enter_branch(tree, frame)


cdef inline void backtrack(Tree* tree) noexcept nogil:
    """Enter the deepest branch that is still to come, or finish."""
    cdef Frame* frame
    while tree.depth:
        frame = &tree.frames[tree.depth - 1]
        if tree.tally:
            credit(&tree.graph, &frame.mark, tree.count - frame.count)
        if frame.pending:
            undo(&tree.graph, &frame.mark)
            frame.forced, frame.pending = not frame.forced, False
            enter_branch(tree, frame)
            return
        tree.depth -= 1
    tree.finished = True


cdef inline bint is_bounded(Tree* tree) noexcept nogil:
    return tree.prune and tree.goal == CHEAPEST


cdef inline void rest_from_tests(Tree* tree) noexcept nogil:
    """Make no pruning test for a while, in proportion to its cost, so that on average a node takes constant time."""
    cdef Py_ssize_t order = tree.graph.now.order
    if tree.graph.listing:
        tree.next_test = tree.nodes + SMALL_ORDER + (order >> 4)
    else:
        tree.next_test = tree.nodes + (order >> (8 if tree.goal == CHEAPEST else 4))


cdef int64_t improved_bound(Tree* tree, int sweeps) noexcept nogil:
    """The lower bound, after `holds_together` has listed the live vertices."""
    while sweeps and not tree.stopped[0]:
        improve_potentials(&tree.graph, tree.live)
        sweeps -= 1
    return lower_bound(&tree.graph, tree.live)


cdef bint is_hopeless(Tree* tree) noexcept nogil:
    """Run the pruning tests. While they succeed, they run at every node."""
    cdef Multigraph* g = &tree.graph
    tree.effort += g.now.order >> (1 if is_bounded(tree) else 4)
    if not holds_together(g, tree.live):
        return True
    if is_bounded(tree) and improved_bound(tree, SWEEPS) > tree.cutoff:
        note(g, TOO_DEAR, 0)
        return True
    rest_from_tests(tree)
    return False


cdef inline void accept_cycle(Tree* tree) noexcept nogil:
    """Count or write out the cycle just closed, or keep it if it is the cheapest so far, which is step 6."""
    cdef Multigraph* g = &tree.graph
    tree.count += g.now.ways
    rest_from_tests(tree)
    if tree.goal == CHEAPEST:
        if g.now.cost > tree.cutoff:
            return
        tree.cutoff = g.now.cost - tree.margin
        tree.row_count = 0
    if tree.rows != NULL:
        rebuild_cycle(g, tree.rows + tree.row_count * g.vertex_count)
        tree.row_count += 1


cdef inline void visit_node(Tree* tree) noexcept nogil:
    """One call of the paper's algorithm, up to the start of the next."""
    cdef Multigraph* g = &tree.graph
    cdef Dart* dart
    tree.nodes += 1
    tree.effort += 1
    reduce(g)
    if g.outcome == OPEN and tree.prune and tree.nodes >= tree.next_test and is_hopeless(tree):
        g.outcome = DEAD_END
    if g.outcome == OPEN:
        dart = choose_branch(g)
        if dart != NULL:
            descend(tree, dart, reduced_cost(dart) <= 0 if is_bounded(tree) else dart.edge.force_first, True)
            return
        solve_disjoint_four_cycles(g, tree.swaps)
    if g.outcome == CYCLE:
        accept_cycle(tree)
    backtrack(tree)


cdef inline void release_tree(Tree* tree) noexcept nogil:
    release(&tree.graph)
    free(tree.frames)
    free(tree.swaps)
    free(tree.live)


cdef class Search:
    """A workspace for one thread. `start` loads a graph, and `explore` walks on through its tree."""

    def __cinit__(self, Pulse pulse not None, Goal goal, bint prune):
        self.pulse = pulse
        self.tree.stopped = &pulse.stopped
        self.tree.goal = goal
        self.tree.prune = prune
        self.tree.finished = True
        self.tree.graph.listing = goal == ALL_CYCLES or goal == COUNT
        self.tree.graph.most_ways = MOST_WAYS if goal == COUNT and prune else 1

    def __dealloc__(self):
        release_tree(&self.tree)

    cdef bint reset(self, int vertex_count, int edge_count, const int32_t* ends) noexcept nogil:
        """Stand at the root for a graph with at least two vertices. False if memory runs out."""
        cdef Tree* tree = &self.tree
        cdef size_t n = vertex_count + 1, m = edge_count + 1
        tree.finished = True
        if vertex_count > self.vertex_capacity or edge_count > self.edge_capacity:
            release_tree(tree)
            self.vertex_capacity = self.edge_capacity = 0
            tree.frames = <Frame*>malloc(m * sizeof(Frame))
            tree.swaps = <Swap*>malloc((n // 4 + 1) * sizeof(Swap))
            tree.live = <Vertex**>malloc(n * sizeof(Vertex*))
            if not (allocate(&tree.graph, n, m) and tree.frames and tree.swaps and tree.live):
                return False
            self.vertex_capacity, self.edge_capacity = vertex_count, edge_count
        load(&tree.graph, vertex_count, edge_count, ends)
        tree.depth = tree.count = tree.nodes = tree.effort = 0
        tree.next_test = SMALL_ORDER if tree.graph.listing and vertex_count < SMALL_ORDER else 0
        tree.finished = False
        return True

    cdef void constrain(self, const int64_t* costs, const uint8_t* forced) noexcept nogil:
        """Give the edges their costs, if any, and force those that the input forces."""
        cdef Multigraph* g = &self.tree.graph
        cdef Py_ssize_t edge
        for edge in range(g.edge_count):
            if costs != NULL:
                g.edges[edge].cost = costs[edge]
            if forced[edge] and g.outcome != DEAD_END:
                note_edge(g, GIVEN, &g.edges[edge])
                force_given_edge(g, &g.darts[2 * edge])

    cdef void advance(self, int64_t effort) noexcept nogil:
        """Search until the tree is finished, the effort is spent, the rows are full or the run is stopped."""
        cdef Tree* tree = &self.tree
        cdef Py_ssize_t full = tree.row_capacity if tree.rows != NULL and tree.goal != CHEAPEST else -1
        tree.effort = 0
        while not tree.finished and tree.effort < effort and tree.row_count != full and not self.pulse.stopped:
            visit_node(tree)

    def start(
        self, int vertex_count, const int32_t[:, ::1] ends, const int64_t[::1] costs, const uint8_t[::1] forced,
        const uint8_t[::1] guide=None,
    ):
        """Load a loopless graph. A branch first forces an edge that is set in `guide`, and first removes any other."""
        cdef const int64_t* prices = NULL
        cdef Py_ssize_t edge
        if costs is not None:
            prices = &costs[0]
        with nogil:
            if not self.reset(vertex_count, ends.shape[0], &ends[0, 0]):
                raise MemoryError
            self.constrain(prices, &forced[0])
            if guide is not None:
                for edge in range(guide.shape[0]):
                    self.tree.graph.edges[edge].force_first = guide[edge]

    def resume(self, const int64_t[::1] path):
        """Walk from the root along a path."""
        cdef Py_ssize_t level
        with nogil:
            for level in range(path.shape[0]):
                if self.pulse.stopped:
                    break
                reduce(&self.tree.graph)
                descend(&self.tree, &self.tree.graph.darts[path[level] >> 2], path[level] >> 1 & 1, path[level] & 1)

    def explore(self, int64_t effort, Py_ssize_t rows, int64_t cutoff=INT64_MAX, int64_t margin=1):
        """Search on for about `effort` nodes, and return up to `rows` cycles, or the cheapest that meets the cutoff."""
        cycles = np.empty((rows, self.tree.graph.vertex_count), np.int32)
        cdef int32_t[:, ::1] view = cycles
        self.tree.rows = &view[0, 0] if rows else NULL
        self.tree.row_count, self.tree.row_capacity = 0, rows
        self.tree.cutoff, self.tree.margin = cutoff, margin
        with nogil:
            self.advance(effort)
        self.tree.rows = NULL
        return cycles[:self.tree.row_count]

    def bound(self, int sweeps):
        """A lower bound for the node where the search stands. It also tunes the potentials for the nodes to come."""
        cdef Multigraph* g = &self.tree.graph
        cdef int64_t bound = 0
        with nogil:
            reduce(g)
            if g.outcome == OPEN and holds_together(g, self.tree.live):
                bound = improved_bound(&self.tree, sweeps)
        return bound

    def path(self):
        """Where the search stands, or None if it is finished."""
        if self.tree.finished:
            return None
        path = np.empty(self.tree.depth, np.int64)
        cdef int64_t[::1] view = path
        cdef Py_ssize_t level
        cdef Frame* frame
        for level in range(self.tree.depth):
            frame = &self.tree.frames[level]
            view[level] = 4 * (frame.dart - self.tree.graph.darts) + 2 * frame.forced + frame.pending
        return path

    def keep_log(self, Py_ssize_t capacity):
        """Log the first `capacity` events from now on."""
        self.log = np.empty((capacity, 2), np.int32)
        cdef int32_t[:, ::1] view = self.log
        self.tree.graph.log = &view[0, 0]
        self.tree.graph.log_size, self.tree.graph.log_capacity = 0, capacity

    @property
    def events(self):
        return self.log[:self.tree.graph.log_size]

    @property
    def finished(self):
        return self.tree.finished

    @property
    def count(self):
        return self.tree.count

    @property
    def nodes(self):
        return self.tree.nodes
