# distutils: language = c++
"""Conflict-driven clause learning (Marques-Silva and Sakallah, 1999) on the edges of a graph.

The search decides edges, most active first, and draws the consequences of the rules and the clauses. From a conflict
it learns the clause of the first unique implication point, shortened as by Sörensson and Biere (2009), and jumps back.

A steady solver gives an edge the value that it last had, and lets long loops close. So it moves from one cover by loops
to another nearby, and cuts off all the loops of each: good where covers are many. A bold solver always uses an edge,
and lets no loop close: good where even a cover is hard to find.

Where a few edges are choices that the clauses tie all others to, a solver branches on those alone, always uses them,
and puts what it learns in their terms.
"""

cimport cython
from libc.math cimport sqrt
from libc.stdint cimport uint64_t
from libcpp.vector cimport vector

import numpy as np

from cubictour.methods.sat.clauses cimport GLUE, HEADER, IDLE, SIZE, add_clause, clear_out, visit_watchers
from cubictour.methods.sat.rules cimport (
    explain_loop, explain_vertex, follow, list_escapes, mark_all, trace, unfollow, use_rest,
)
from cubictour.methods.sat.state cimport (
    AT_VERTEX, DECIDED, NONE, SHORT_LOOP, Arc, State, assign, enqueue, imply, most_active, sift_up,
)
from cubictour.runtime.chance cimport draw
from cubictour.runtime.pulse cimport Pulse

cdef enum:  # What the analysis of a conflict knows of an edge.
    UNSEEN = 0
    SEEN = 1
    REDUNDANT = 2
    NEEDED = 3

cdef enum:
    DEEPEST = 40  # Of the search for redundant literals.
    SHORT_PATH = 30  # The longest that a steady solver keeps from closing.
    SMALL_CUT = 8  # Up to here clauses say that two of its edges are used, and not just one.
    LONGEST_JUMP = 10  # In levels. Rather than undo more, the search steps back by one (Nadel and Ryvchin, 2018),
    SHORT_STEPS = 3  # but for at most this many conflicts in a row.
    PATIENCE = 200_000_000  # After this much work a steady solver decides as a bold one does.
    RESTART_CONFLICTS = 100
    CLEAR_OUT_CONFLICTS = 300
    CHOICE_CLEAR_OUT_CONFLICTS = 50  # Clauses about a few choices crowd the same watches.
    SHARED_SIZE = 16
    BYTES_PER_NUMBER = 16  # Of the arena, with the watches and the room to grow.

cdef double DECAY = 0.95, CHOICE_DECAY = 0.99


@cython.final
cdef class Solver:
    """The cycle must meet the `clauses`. Edges of less `depth` are decided first. `memory` is for learned clauses.

    The first `choices` edges are the choices, if there are any.
    """

    cdef State state
    cdef State* s
    cdef vector[int] learned, touched, causes, path, stack
    cdef vector[int] news  # Short clauses for another solver, each as its size, its glue and its literals.
    cdef vector[unsigned char] seen
    cdef vector[long long] level_marks
    cdef long long stamp, conflicts, in_a_row, restarts, next_restart, clear_outs, next_clear_out
    cdef double increment, decay
    cdef int choices, clear_out_conflicts
    cdef size_t room, given
    cdef bint bold, found, refuted

    def __init__(self, int vertex_count, const int[:, ::1] ends, const int[::1] depth, clauses, bint bold,
                 uint64_t seed, memory, int choices=0):
        cdef State* s = &self.state
        cdef int edge
        self.s, self.bold, self.increment = s, bold, 1
        self.choices, self.decay = choices, CHOICE_DECAY if choices else DECAY
        self.clear_out_conflicts = CHOICE_CLEAR_OUT_CONFLICTS if choices else CLEAR_OUT_CONFLICTS
        s.vertex_count, s.longest = vertex_count, vertex_count - 1
        if not (bold or choices):
            s.longest = min(s.longest, SHORT_PATH)
        with nogil:
            self.allocate(ends.shape[0])
            self.lay_arcs(ends)
            seed = seed << 33 | <uint64_t>bold << 32
            for edge in range(ends.shape[0]):
                s.activity[edge] = (edge < choices) + 1e-3 / (1 + depth[edge] + draw(&seed))
                enqueue(s, edge)
        for clause in clauses:
            self.learned = clause
            self.require(0)
        self.room = min(max(memory // BYTES_PER_NUMBER, 4 * ends.shape[0]), 1 << 29)
        self.given = s.arena.size()

    def solve(self, Pulse pulse not None, long long work_limit):
        """Whether there is an answer yet. Otherwise the search was stopped or met its limit, and can go on."""
        with nogil:
            while not (self.found or self.refuted or pulse.stopped) and self.s.work < work_limit:
                self.advance()
        return self.found or self.refuted

    def tell(self, Solver other not None):
        """With choices: hand the newly learned short clauses to a solver of the same problem, which restarts."""
        cdef size_t start = 0, end, place
        with nogil:
            while start < self.news.size():
                other.backtrack(0)
                end = start + 2 + self.news[start]
                other.learned.clear()
                for place in range(start + 2, end):
                    if other.s.value[self.news[place]] > 0:
                        break
                    if other.s.value[self.news[place]] == 0:
                        other.learned.push_back(self.news[place])
                else:
                    other.require(self.news[start + 1])
                start = end
            self.news.clear()

    @property
    def cycle(self):
        """The edges of the cycle, or None if there is none."""
        if self.found:
            return np.array([literal >> 1 for literal in self.s.trail if not literal & 1], np.int32)

    cdef int allocate(self, size_t count) except -1 nogil:
        cdef State* s = self.s
        s.vertices.resize(s.vertex_count + 1)
        s.arcs.resize(2 * count)
        s.edges.resize(count)
        s.value.resize(2 * count)
        s.trail.resize(count)
        s.watches.resize(2 * count)
        s.activity.resize(count)
        s.heap.resize(count)
        s.heap_place.resize(count, NONE)
        s.phase.resize(count)
        self.seen.resize(count)
        self.causes.resize(3 * count + 2)
        self.path.resize(s.vertex_count)
        self.level_marks.resize(count + 1)
        return 0

    cdef void lay_arcs(self, const int[:, ::1] ends) noexcept nogil:
        cdef State* s = self.s
        cdef int edge, side, vertex
        for edge in range(ends.shape[0]):
            for side in range(2):
                s.edges[edge].ends[side] = ends[edge, side]
                s.vertices[ends[edge, side]].first += 1
                s.vertices[ends[edge, side]].spare += 1
        for vertex in range(s.vertex_count):
            s.vertices[vertex + 1].first += s.vertices[vertex].first
        for edge in range(ends.shape[0]):
            for side in range(2):
                s.vertices[ends[edge, side]].first -= 1
                s.arcs[s.vertices[ends[edge, side]].first] = Arc(ends[edge, 1 - side], 2 * edge)
        for vertex in range(s.vertex_count):
            s.vertices[vertex].mate, s.vertices[vertex].size = vertex, 1
            s.vertices[vertex].spare -= 2
            self.refuted |= s.vertices[vertex].spare < 0
            if s.vertices[vertex].spare == 0:
                use_rest(s, vertex, NONE)

    cdef int require(self, int glue) except -1 nogil:
        """Add the clause in `learned`. Its literals are distinct, and the clauses have been told of none."""
        if self.learned.empty():
            self.refuted = True
        elif self.learned.size() == 1:
            self.s.units.push_back(self.learned[0])
        else:
            add_clause(self.s, self.learned.data(), self.learned.size(), glue)
        return 0

    cdef int advance(self) except -1 nogil:
        cdef State* s = self.s
        if not self.propagate():
            self.learn()
        elif not s.units.empty():
            self.refuted = not imply(s, s.units.back(), DECIDED)
            s.units.pop_back()
        elif s.assigned == <int>s.edges.size():
            self.cut_loops()
        elif self.conflicts > self.next_clear_out or s.arena.size() > self.given + self.room:
            self.backtrack(0)
            clear_out(s, self.room // 2)
            self.clear_outs += 1
            self.next_clear_out = self.conflicts + <long long>(self.clear_out_conflicts * sqrt(9 + self.clear_outs))
        elif self.conflicts >= self.next_restart:
            self.backtrack(0)
            self.restarts += 1
            self.next_restart = self.conflicts + RESTART_CONFLICTS * (self.restarts & -self.restarts)
        else:
            self.decide()
        return 0

    cdef int cut_loops(self) except -1 nogil:
        """With all edges decided: the cover is a cycle, or else edges must leave each of its loops."""
        cdef State* s = self.s
        cdef int start, length, count, left_out
        cdef long long before = s.epoch
        self.stack.clear()
        for start in range(s.vertex_count):
            if s.vertices[start].mark <= before:
                length = trace(s, start, start, self.path.data())
                self.found = length == s.vertex_count
                mark_all(s, self.path.data(), length, 1)
                count = list_escapes(s, self.path.data(), length, 1, self.causes.data(), s.edges.size())
                self.stack.insert(self.stack.end(), self.causes.begin(), self.causes.begin() + count)
                self.stack.push_back(count)
        if self.found:
            return 0
        self.backtrack(0)
        while not self.stack.empty():
            count = self.stack.back()
            start = self.stack.size() - 1 - count
            for left_out in range(count if 0 < count <= SMALL_CUT else 1):
                self.learned.assign(self.stack.begin() + start, self.stack.begin() + start + count)
                if 0 < count <= SMALL_CUT:
                    self.learned.erase(self.learned.begin() + left_out)
                self.require(1)
            self.stack.resize(start)
        return 0

    cdef int decide(self) except -1 nogil:
        cdef State* s = self.s
        cdef int edge = most_active(s)
        while s.value[2 * edge]:
            edge = most_active(s)
        self.in_a_row = 0
        s.level_starts.push_back(s.assigned)
        if self.choices:
            assign(s, 2 * edge, DECIDED)
        elif self.bold or s.work > PATIENCE:
            enqueue(s, edge)
            assign(s, self.boldest_near(edge), DECIDED)
        else:
            assign(s, 2 * edge + s.phase[edge], DECIDED)
        return 0

    cdef int boldest_near(self, int edge) noexcept nogil:
        """At the end of an open edge that has less choice, the literal that takes most choice from its neighbour."""
        cdef State* s = self.s
        cdef int* ends = s.edges[edge].ends
        cdef int vertex = ends[s.vertices[ends[1]].spare < s.vertices[ends[0]].spare], most = -1, literal = NONE, arc
        s.work += s.vertices[vertex + 1].first - s.vertices[vertex].first
        for arc in range(s.vertices[vertex].first, s.vertices[vertex + 1].first):
            if s.value[s.arcs[arc].used] == 0 and s.vertices[s.arcs[arc].head].spare > most:
                most, literal = s.vertices[s.arcs[arc].head].spare, s.arcs[arc].used
        return literal

    cdef int propagate(self) except -1 nogil:
        """False at a conflict. The clauses go first if there are choices, since they give the shorter reasons then."""
        cdef State* s = self.s
        cdef int literal
        while s.followed < s.assigned:
            literal = s.trail[s.followed]
            if self.choices and not visit_watchers(s, literal ^ 1):
                return False
            s.followed += 1
            if not (follow(s, literal) and (self.choices or visit_watchers(s, literal ^ 1))):
                return False
        return True

    cdef void backtrack(self, size_t level) noexcept nogil:
        cdef State* s = self.s
        cdef int literal
        if level >= s.level_starts.size():
            return
        while s.assigned > s.level_starts[level]:
            s.assigned -= 1
            literal = s.trail[s.assigned]
            if s.assigned < s.followed:
                unfollow(s, literal)
            s.value[literal] = s.value[literal ^ 1] = 0
            s.phase[literal >> 1] = literal & 1
            enqueue(s, literal >> 1)
        s.followed = s.assigned
        while s.level_starts.size() > level:
            s.level_starts.pop_back()

    cdef inline int explain(self, int literal, int reason, int** causes) noexcept nogil:
        """Point to the false literals that imply this one, which may itself be among them. Returns their number."""
        if reason >= 0:
            causes[0] = &self.s.arena[reason + HEADER]
            return self.s.arena[reason + SIZE]
        causes[0] = self.causes.data()
        if reason == SHORT_LOOP:
            return explain_loop(self.s, literal, causes[0], self.path.data())
        return explain_vertex(self.s, literal, AT_VERTEX - reason, causes[0])

    cdef inline void bump(self, int edge) noexcept nogil:
        cdef State* s = self.s
        s.activity[edge] += self.increment
        if s.heap_place[edge] != NONE:
            sift_up(s, edge, s.heap_place[edge])

    cdef int count_levels(self, const int* literals, int count) noexcept nogil:
        cdef int place, level, levels = 0
        self.stamp += 1
        for place in range(count):
            level = self.s.edges[literals[place] >> 1].level
            levels += self.level_marks[level] != self.stamp
            self.level_marks[level] = self.stamp
        return levels

    cdef inline int note(self, int literal) except -1 nogil:
        """Take a false literal into the analysis. True if it is new and of the last level."""
        cdef int edge = literal >> 1, level = self.s.edges[edge].level, reason = self.s.edges[edge].reason
        cdef bint minor = 0 < self.choices <= edge
        if self.seen[edge] or level == 0:
            return False
        self.seen[edge] = SEEN
        self.touched.push_back(edge)
        if not minor:
            self.bump(edge)
        if level == <int>self.s.level_starts.size():
            return True
        if minor and reason >= 0 and self.s.arena[reason + SIZE] == 2:  # Its one cause takes its place.
            return self.note(self.s.arena[reason + HEADER] ^ self.s.arena[reason + HEADER + 1] ^ literal ^ 1)
        self.learned.push_back(literal)
        return False

    cdef int analyse(self) except -1 nogil:
        """Resolve the conflict until one literal of the last level is left, which comes first in `learned`."""
        cdef State* s = self.s
        cdef int literal = s.failed, reason = s.failed_reason, at = s.assigned, place, count
        cdef int* causes
        self.learned.assign(1, 0)
        cdef int pending = self.note(literal)
        while True:
            count = self.explain(literal, reason, &causes)
            s.work += 2 * count
            if reason >= 0 and s.arena[reason + GLUE] > 0:
                s.arena[reason + GLUE] = min(s.arena[reason + GLUE], self.count_levels(causes, count))
                s.arena[reason + IDLE] = False
            for place in range(count):
                pending += self.note(causes[place])
            at -= 1
            while not self.seen[s.trail[at] >> 1]:
                at -= 1
            literal, reason = s.trail[at], s.edges[s.trail[at] >> 1].reason
            pending -= 1
            if pending == 0:
                self.learned[0] = literal ^ 1
                return 0

    cdef int is_redundant(self, int literal, int depth) except -1 nogil:
        """Whether the other learned literals imply this false one. Their levels are marked."""
        cdef int reason = self.s.edges[literal >> 1].reason, count, place, edge
        cdef int* causes
        cdef size_t start = self.stack.size()
        cdef bint redundant = reason != DECIDED and reason != SHORT_LOOP and depth < DEEPEST
        if not redundant:
            return False
        count = self.explain(literal ^ 1, reason, &causes)
        self.s.work += 2 + count
        for place in range(count):
            edge = causes[place] >> 1
            if edge == literal >> 1 or self.s.edges[edge].level == 0 or self.seen[edge] in (SEEN, REDUNDANT):
                continue
            if self.seen[edge] == NEEDED or self.level_marks[self.s.edges[edge].level] != self.stamp:
                redundant = False
                break
            self.stack.push_back(causes[place])
        while self.stack.size() > start:
            literal = self.stack.back()
            self.stack.pop_back()
            if redundant and self.seen[literal >> 1] == UNSEEN:
                self.seen[literal >> 1] = REDUNDANT if self.is_redundant(literal, depth + 1) else NEEDED
                self.touched.push_back(literal >> 1)
            redundant &= self.seen[literal >> 1] != NEEDED
        return redundant

    cdef int shorten(self) except -1 nogil:
        cdef size_t place, kept = 1
        cdef int edge
        self.count_levels(self.learned.data(), self.learned.size())
        for place in range(1, self.learned.size()):
            if not self.is_redundant(self.learned[place], 0):
                self.learned[kept] = self.learned[place]
                kept += 1
        self.learned.resize(kept)
        for edge in self.touched:
            self.seen[edge] = UNSEEN
        self.touched.clear()
        return 0

    cdef int learn(self) except -1 nogil:
        cdef State* s = self.s
        cdef size_t place
        cdef int level = 0, glue
        if s.level_starts.empty():
            self.refuted = True
            return 0
        self.analyse()
        self.shorten()
        glue = max(1, self.count_levels(self.learned.data(), self.learned.size()) - 1)
        if self.choices and self.learned.size() <= SHARED_SIZE:
            self.news.push_back(self.learned.size())
            self.news.push_back(glue)
            self.news.insert(self.news.end(), self.learned.begin(), self.learned.end())
        for place in range(1, self.learned.size()):
            if s.edges[self.learned[place] >> 1].level > level:
                level = s.edges[self.learned[place] >> 1].level
                self.learned[1], self.learned[place] = self.learned[place], self.learned[1]
        if self.learned.size() == 1:
            self.backtrack(0)
            assign(s, self.learned[0], DECIDED)
        else:
            self.in_a_row += 1
            if s.level_starts.size() - level > LONGEST_JUMP and self.in_a_row <= SHORT_STEPS:
                level = s.level_starts.size() - 1
            self.backtrack(level)
            assign(s, self.learned[0], add_clause(s, self.learned.data(), self.learned.size(), glue))
        self.conflicts += 1
        self.increment /= self.decay
        if self.increment > 1e100:
            for place in range(s.activity.size()):
                s.activity[place] /= self.increment
            self.increment = 1
        return 0
