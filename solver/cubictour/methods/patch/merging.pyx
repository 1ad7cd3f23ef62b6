# distutils: language = c++
"""Merges the chains of a cover (its loops, paths and lone vertices) until each connected part has one.

Gopi and Eppstein (2004) merge loops by flipping a matching around a mesh vertex. Here a move is any short alternating
walk from a small chain, and it is kept unless the chains increase. Moves that gain nothing matter: they carry a
stubborn loop to a place where it can merge. Each sweep allows longer moves than the last. In the end chains are also
shaken: kicked whatever it costs, repaired, and put back if that fails. Some kicks are as long as the graph is wide,
because on a regular mesh no short move changes the parity of the number of loops.

Effort is counted in steps, never in time, so a seed fixes the result.
"""

cimport cython
from libc.math cimport log
from libcpp.algorithm cimport sort, unique
from libcpp.vector cimport vector

from cubictour.methods.patch.chains cimport NONE, Node, chain_size, cut, link, plant, same_chain, splay, vertex_at
from cubictour.runtime.chance cimport random_below
from cubictour.methods.patch.cover cimport ANY_END, END, LONE_VERTEX, NO_ARC, NO_VERTEX, OFF, ON, Cover

cdef enum:
    TREE_WORK = 4  # A cut or a link takes about as long as this many steps of a search.
    SPARE_PATH_COST = 4  # A path beyond those allowed counts as this many chains more.
    USUAL_LIMIT = 48  # Steps in the search for a move: enough to round a face of ten edges.
    WIDEST_LEVEL = 4  # The longest moves grow fourfold with each level, up to this one.
    SMALL_CHAIN = 8  # Nearly every vertex of a smaller chain is beside another chain.
    SHAKING_LEVEL = 5
    SHAKES = 4  # For each chain in a sweep.
    PARITY_KICKS = 4  # With two chains left, long kicks are tried for one that changes the parity.
    TOP_LEVEL = 8
    CLOSED_EFFORT = 6  # A part without a rim nearly always has a cycle, so it gets this much more work.
    PLENTY = 1 << 28


@cython.final
cdef class Merger:
    """Works on the part from `low` up to `high`. The trees in `nodes` mirror the cover, all but its journal."""

    cdef Cover cover
    cdef vector[Node] store
    cdef Node* nodes
    cdef vector[int] listed, touched
    cdef vector[int] trail  # The journal entries that are in the trees, and may yet be taken back.
    cdef int low, high, chains, paths_allowed
    cdef long long deadline

    cdef inline int score(self) noexcept nogil:
        return self.chains + SPARE_PATH_COST * max(0, self.cover.ends // 2 - self.paths_allowed)

    cdef inline int most_ends(self) noexcept nogil:
        return max(self.cover.ends, 2 * self.paths_allowed)

    cdef inline bint exhausted(self) noexcept nogil:
        return self.cover.work >= self.deadline or self.cover.pulse.stopped

    cdef inline bint is_main(self, int member) noexcept nogil:
        return 2 * chain_size(self.nodes, member) > self.high - self.low

    cdef inline int below(self, int bound) noexcept nogil:
        return random_below(&self.cover.chance, bound)

    cdef inline int factor(self, int most) noexcept nogil:
        """From 1 to `most`, and k or more with probability 1/k, so that every scale gets the same work."""
        return most // (1 + self.below(most))

    cdef int plant_chain(self, int start) except -1 nogil:
        cdef int vertex = start, back = NO_ARC, arc
        self.listed.clear()
        while self.listed.empty() or (vertex != start and vertex != self.listed.back()):
            self.listed.push_back(vertex)
            for arc in range(self.cover.first[vertex], self.cover.first[vertex + 1]):
                if self.cover.use[arc] != OFF and arc != back:
                    vertex, back = self.cover.head[arc], self.cover.twin[arc]
                    break
        self.nodes[plant(self.nodes, self.listed.data(), self.listed.size())].closed = self.cover.degree[start] == 2
        self.chains += 1
        return 0

    cdef int plant_chains(self) except -1 nogil:
        """Build the trees: first of the paths, from their ends, and then of the loops."""
        cdef int vertex, degree
        self.chains = 0
        self.cover.count_ends(self.low, self.high)
        self.cover.journal.clear()
        for degree in range(1, 3):
            for vertex in range(self.low, self.high):
                if self.nodes[vertex].size == 0 and self.cover.degree[vertex] <= degree:
                    self.plant_chain(vertex)
        return 0

    cdef inline void apply(self, int entry) noexcept nogil:
        cdef int arc = max(entry, ~entry)
        cdef int u = self.cover.head[self.cover.twin[arc]], v = self.cover.head[arc]
        self.chains += link(self.nodes, u, v) if entry >= 0 else cut(self.nodes, u, v)
        self.cover.work += TREE_WORK

    cdef int commit(self) except -1 nogil:
        cdef int entry
        for entry in self.cover.journal:
            self.apply(entry)
            self.trail.push_back(entry)
        self.cover.journal.clear()
        return 0

    cdef void revert(self, size_t mark) noexcept nogil:
        while self.trail.size() > mark:
            self.apply(~self.trail.back())
            self.cover.toggle(max(self.trail.back(), ~self.trail.back()))
            self.trail.pop_back()

    cdef int list_touched(self, size_t mark) except -1 nogil:
        """Put in `touched` the root of each chain that lost an edge since `mark`."""
        cdef size_t place, kept = 0
        cdef int vertex
        self.touched.clear()
        for place in range(mark, self.trail.size()):
            if self.trail[place] < 0:
                self.touched.push_back(self.cover.head[~self.trail[place]])
                self.touched.push_back(self.cover.head[self.cover.twin[~self.trail[place]]])
        for vertex in self.touched:
            splay(self.nodes, vertex)
        self.cover.work += self.touched.size()
        for vertex in self.touched:
            if self.nodes[vertex].parent == NONE:
                self.touched[kept] = vertex
                kept += 1
        sort(self.touched.begin(), self.touched.begin() + kept)
        self.touched.erase(unique(self.touched.begin(), self.touched.begin() + kept), self.touched.end())
        return 0

    cdef int smallest_touched(self, size_t mark, int otherwise) except -1 nogil:
        cdef int root, chosen = otherwise, least = PLENTY
        self.list_touched(mark)
        for root in self.touched:
            if self.nodes[root].size < least:
                chosen, least = root, self.nodes[root].size
        return chosen

    cdef int contact(self, int member, int span) noexcept nogil:
        """A random vertex of a chain, among the `span` about `member`; by preference one beside another chain."""
        cdef int size = chain_size(self.nodes, member), arc, rank, _
        span = min(span, size)
        for _ in range(4):
            splay(self.nodes, member)
            rank = self.nodes[self.nodes[member].child[0]].size + self.below(span) - span // 2
            member = vertex_at(self.nodes, member, (rank + size) % size)
            self.cover.work += TREE_WORK
            arc = self.cover.random_arc(member, OFF)
            if arc != NO_ARC and (size < SMALL_CHAIN or not same_chain(self.nodes, member, self.cover.head[arc])):
                break
        return member

    cdef int finish(self, int tip, int limit, int drop_odds, int banned, bint may_stop) except -1 nogil:
        """Close the walking end, unless it may stay an end and the coin says so."""
        may_stop &= self.cover.ends <= 2 * self.paths_allowed
        if self.cover.degree[tip] == 1 and not (may_stop and self.below(2)):
            self.cover.reach(tip, END, limit, drop_odds, banned)
        return 0

    cdef int move_loop(self, int member, int limit, int spread) except -1 nogil:
        """Give up an edge and close the gap another way, now and then after a detour."""
        cdef int tip = self.contact(member, PLENTY if spread >> 2 * WIDEST_LEVEL else 16 * spread), detour
        cdef int arc = self.cover.random_arc(tip, ON)
        if arc == NO_ARC:
            return 0
        self.cover.change(arc)
        if spread < 16 or self.below(4):
            return self.finish(tip, limit, 0, arc, False)
        detour = 2 * self.factor(spread)
        return self.finish(self.cover.wander(tip, detour, 32), max(limit, 4 * detour), 32, arc, True)

    cdef int move_path(self, int root, int limit, int spread) except -1 nogil:
        """Walk one end of a path or lone vertex: at random, or now and then to the nearest lone vertex."""
        cdef int tip = vertex_at(self.nodes, root, self.below(2) * (self.nodes[root].size - 1)), lone
        cdef int detour = self.factor(spread), drop_odds = self.below(5)
        if self.below(4) == 0:
            if self.cover.degree[tip] == 0:
                tip = self.cover.wander(tip, 1, 0)
            if (lone := self.cover.reach(tip, LONE_VERTEX, limit, 0, NO_ARC)) != NO_VERTEX:
                return self.finish(lone, 4 * limit, 0, NO_ARC, True)
        return self.finish(self.cover.wander(tip, detour, drop_odds), max(limit, 4 * detour), drop_odds, NO_ARC, True)

    cdef int pursue(self, int member, int level, int tries) except -1 nogil:
        """Try moves on a chain, and on the smallest that each leaves, until one gains. Returns a vertex of the last."""
        cdef int before = self.score(), ends = self.most_ends(), _
        cdef int spread = 1 << 2 * min(level, WIDEST_LEVEL)
        cdef int limit = min(5 * spread, USUAL_LIMIT)
        cdef size_t mark
        for _ in range(tries):
            if self.exhausted() or self.score() < before:
                break
            self.cover.work += 1
            splay(self.nodes, member)
            if self.nodes[member].closed:
                self.move_loop(member, limit * self.factor(spread), spread)
            else:
                self.move_path(member, limit * self.factor(spread), spread)
            if self.cover.ends > ends:
                self.cover.undo()
            mark = self.trail.size()
            self.commit()
            if self.score() > before:
                self.revert(mark)
            elif self.score() == before:
                member = self.smallest_touched(mark, member)
        return member

    cdef int kick(self, int member, int limit, bint dropping) except -1 nogil:
        """Send an end round a random triangle, each side a search of up to `limit` steps."""
        cdef int ends = self.most_ends(), tip = self.contact(member, PLENTY), _
        cdef int arc = self.cover.random_arc(tip, ON)
        if arc != NO_ARC:
            self.cover.change(arc)
        if self.cover.degree[tip] < 2:
            for _ in range(2):
                tip = self.cover.wander(tip, 1 + self.below(limit), dropping and self.below(4) == 0)
        if self.cover.degree[tip] == 1:
            self.cover.reach(tip, ANY_END if dropping else END, 4 * min(limit, PLENTY) + 64, 0, arc)
        if self.cover.ends > ends:
            self.cover.undo()
        return self.commit()

    cdef int repair(self, int member, int goal, int levels) except -1 nogil:
        """Pursue the chains that the trail touched. All is taken back unless the score comes down to `goal`."""
        cdef int root, level
        cdef vector[int] roots
        for level in range(levels):
            self.list_touched(0)
            roots = self.touched
            for root in roots:
                if self.score() >= goal and not self.is_main(root):
                    self.pursue(root, level, 4 << level)
            if level > 0 and self.score() <= goal:
                return self.smallest_touched(0, member)
            if self.exhausted():
                break
        if self.score() > goal:
            self.revert(0)
        return member

    cdef int shake(self, int member) except -1 nogil:
        """Kick a chain and repair the damage. Returns a vertex of the chain to go on with."""
        cdef int before = self.score(), size = self.high - self.low, _
        cdef int limit = 8 * self.factor(1 + size // 16 // before)
        self.trail.clear()
        if self.below(2 * before - 2) == 0:
            for _ in range(PARITY_KICKS):
                self.revert(0)
                self.kick(member, size, False)
                if (self.score() - before) & 1 or before > 2 or self.exhausted():
                    break
            return self.repair(member, before, 3 + <int>(log(size) / 1.5))
        for _ in range(1 if limit > 64 else 1 + self.below(4)):
            self.kick(member, limit, self.below(2))
        return self.repair(member, before, 2 + <int>(log(limit) / 1.5))

    cdef int sweep(self, int level) except -1 nogil:
        """Work on every chain but a loop that holds most of the part. The fewer there are, the more tries each gets."""
        cdef int size = self.high - self.low, member, before, _
        cdef int tries = min(4 << 2 * level, 64 + size // 256 // self.score())
        self.listed.clear()
        self.cover.work += size // 16
        for member in range(self.low, self.high):
            if self.nodes[member].parent == NONE:
                self.listed.push_back(member)
        for member in self.listed:
            before = self.score()
            if before == 1 or self.exhausted():
                break
            if self.is_main(member) and self.nodes[member].closed:
                continue
            for _ in range(SHAKES):
                self.trail.clear()
                member = self.pursue(member, level, tries)
                if level >= SHAKING_LEVEL and self.score() == before and not self.exhausted():
                    member = self.shake(member)
                if level < SHAKING_LEVEL or self.score() < before:
                    break
        return 0

    cdef int search(self, int paths_allowed, double effort) except -1 nogil:
        """Sweep until one chain is left, or `effort` steps a vertex are spent."""
        cdef int level = 0, size = self.high - self.low
        self.paths_allowed, self.deadline = paths_allowed, self.cover.work + <long long>(effort * size)
        cdef double first = log(self.score())
        while self.score() > 1 and not self.exhausted():
            self.cover.pulse.fraction = (self.high - size * log(self.score()) / first) / self.cover.degree.size()
            self.sweep(level)
            level = min(level + 1, TOP_LEVEL)
        return 0

    cdef int merge_part(self, bint many_paths, double effort) except -1 nogil:
        """New paths come last, since two ends far apart are much harder to be rid of than a loop."""
        cdef int has_rim = self.cover.has_rim(self.low, self.high)
        self.plant_chains()
        cdef int paths = max(has_rim, self.cover.ends // 2 if many_paths else 0)
        self.search(paths, effort if has_rim else CLOSED_EFFORT * effort)
        if many_paths:
            self.search(PLENTY, effort / 2)
        return self.score()


def merge(Cover cover not None, bint many_paths, double effort):
    """Improve a matched cover, in about `effort` steps a vertex, or several times that in a part without a rim.

    Unless `many_paths`, a part may have one path if it has a rim, and otherwise none. Returns a score that grows with
    the chains left: the number of parts if each is one such chain, and otherwise more.
    """
    cdef Merger merger = Merger()
    cdef long long score = 0
    cdef size_t part
    merger.cover = cover
    with nogil:
        merger.store.resize(cover.degree.size() + 1)
        merger.nodes = merger.store.data() + 1
        for part in range(cover.part_starts.size() - 1):
            merger.low, merger.high = cover.part_starts[part], cover.part_starts[part + 1]
            score += PLENTY if cover.pulse.stopped else merger.merge_part(many_paths, effort)
    return score
