# Clauses, watched by their first two literals (Moskewicz et al., 2001).
#
# A clause lies in the arena as a header and then its literals. Its glue is the number of decision levels among them
# (Audemard and Simon, 2009): the less, the more it is worth keeping. Those with none are kept for good.

from libc.stdint cimport int64_t
from libcpp.algorithm cimport sort
from libcpp.pair cimport pair
from libcpp.vector cimport vector

from cubictour.methods.sat.state cimport State, Watch, imply

cdef enum:  # The header.
    SIZE = 0
    GLUE = 1
    IDLE = 2  # It was of no use since the last clear-out.
    RESUME = 3  # Where the last search for a literal to watch ended.
    HEADER = 4

cdef enum:
    KEPT_SIZE = 8  # A clause up to this size stays, though idle.
    DROPPED = -1  # As the glue.


cdef inline int watch(State* s, int clause) except -1 nogil:
    cdef int* literals = &s.arena[clause + HEADER]
    s.watches[literals[0]].push_back(Watch(clause, literals[1]))
    s.watches[literals[1]].push_back(Watch(clause, literals[0]))
    return 0


cdef inline int add_clause(State* s, const int* literals, int size, int glue) except -1 nogil:
    """Store a clause of at least two literals, and return its place."""
    cdef int clause = s.arena.size(), place
    s.arena.resize(clause + HEADER + size)
    s.arena[clause + SIZE], s.arena[clause + GLUE], s.arena[clause + IDLE], s.arena[clause + RESUME] = size, glue, 0, 2
    for place in range(size):
        s.arena[clause + HEADER + place] = literals[place]
    watch(s, clause)
    return clause


cdef inline int unwatched(const signed char* value, int* clause) noexcept nogil:
    """The place of a literal past the first two that is not false, or zero."""
    cdef int place
    for place in range(clause[RESUME], clause[SIZE]):
        if value[clause[HEADER + place]] >= 0:
            return place
    for place in range(2, clause[RESUME]):
        if value[clause[HEADER + place]] >= 0:
            return place
    return 0


cdef inline int visit_watchers(State* s, int literal) except -1 nogil:
    """Draw the consequences in the clauses of a literal that turned false. False at a conflict."""
    cdef vector[Watch]* watchers = &s.watches[literal]
    cdef Watch* kept = watchers.data()
    cdef Watch* at = kept
    cdef Watch* end = kept + watchers.size()
    cdef const signed char* value = s.value.data()
    cdef int* clause
    cdef int other, place
    cdef bint fine = True
    s.work += 2 + watchers.size()
    while at != end:
        kept[0] = at[0]
        at += 1
        if value[kept.blocker] <= 0 and fine:
            clause = &s.arena[kept.clause]
            other = kept.blocker = clause[HEADER] ^ clause[HEADER + 1] ^ literal
            s.work += 3
            if value[other] <= 0:
                place = unwatched(value, clause)
                if place and value[clause[HEADER + place]] > 0:
                    clause[RESUME], kept.blocker = place, clause[HEADER + place]
                elif place:
                    clause[RESUME], clause[HEADER], clause[HEADER + 1] = place, other, clause[HEADER + place]
                    clause[HEADER + place] = literal
                    s.watches[clause[HEADER + 1]].push_back(kept[0])
                    continue
                else:
                    fine = imply(s, other, kept.clause)
        kept += 1
    watchers.resize(kept - watchers.data())
    return fine


cdef inline int clear_out(State* s, size_t room) except -1 nogil:
    """With no decision made: drop the worse half of the idle clauses, and more if over `room` numbers would be left."""
    cdef vector[pair[int64_t, int]] ranked
    cdef size_t place, idle = 0, taken = 0
    cdef int clause = 0, kept = 0, size
    cdef int64_t spare
    cdef int* header
    while clause < <int>s.arena.size():
        header = &s.arena[clause]
        if header[GLUE] > 0:
            spare = header[IDLE] and header[SIZE] > KEPT_SIZE
            idle += spare
            ranked.push_back(pair[int64_t, int](spare << 62 | <int64_t>header[GLUE] << 31 | header[SIZE], clause))
        clause += HEADER + header[SIZE]
    sort(ranked.begin(), ranked.end())
    for place in range(ranked.size()):
        taken += HEADER + s.arena[ranked[place].second + SIZE]
        if place >= ranked.size() - idle // 2 or taken > room:
            s.arena[ranked[place].second + GLUE] = DROPPED
    for place in range(s.watches.size()):
        s.watches[place].clear()
    s.work += s.arena.size() + s.watches.size()
    clause = 0
    while clause < <int>s.arena.size():
        size = s.arena[clause + SIZE]
        if s.arena[clause + GLUE] != DROPPED:
            kept += move_clause(s, clause, kept)
        clause += HEADER + size
    s.arena.resize(kept)
    return 0


cdef inline int move_clause(State* s, int clause, int target) except -1 nogil:
    """Move a clause down, less its false literals, unless it is true. Returns the room that it takes."""
    cdef int size = 0, glue = s.arena[clause + GLUE], place, literal
    for place in range(clause + HEADER, clause + HEADER + s.arena[clause + SIZE]):
        literal = s.arena[place]
        if s.value[literal] > 0:
            return 0
        if s.value[literal] == 0:
            s.arena[target + HEADER + size] = literal
            size += 1
    if size < 2:
        s.units.push_back(s.arena[target + HEADER])
        return 0
    s.arena[target + SIZE], s.arena[target + GLUE], s.arena[target + IDLE], s.arena[target + RESUME] = size, glue, 1, 2
    watch(s, target)
    return HEADER + size
