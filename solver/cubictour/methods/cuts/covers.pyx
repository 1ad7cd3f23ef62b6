# distutils: language = c++
"""All the ways in which a tour can pass through a window of vertices, as a decision diagram with a layer an edge.

Such a cover gives each vertex of the window two edges and closes no loop inside it. What lies outside is ignored.
While the diagram is built, a key holds four bits for each slot of the frontier: where its path ends, BARE or FULL.
"""

from cubictour.methods.cuts.network cimport IN, OUT, Arc, Network

cdef enum:
    SLOTS = 13
    OUTSIDE = 13
    FULL = 14
    BARE = 15
    WAITING = -1
    STARTS = 12

cdef double NEVER = 1e30


cdef struct Stage:  # an edge, the slots of its ends, and how many edges each has still to come
    int edge
    int slots[2]
    int left[2]


def window_covers(Network network, const signed char[::1] state, const int[::1] ball, size_t most):
    """The covers of a ball, which must not be the whole graph. None if that takes more than `most` nodes."""
    cdef Window window = Window(network, ball)
    cdef Covers covers = Covers()
    cdef vector[signed char] settled
    cdef Stage stage
    cdef bint fits
    with nogil:
        fits = window.order()
        for stage in window.stages:
            covers.edges.push_back(stage.edge)
            settled.push_back(state[stage.edge])
        fits = fits and covers.unfold(window, ~(<uint64_t>0), settled.data(), most)
    return covers if fits else None


cdef class Rule:
    cdef uint64_t follow(self, uint64_t key, int layer, bint taken) noexcept nogil:
        """The key in the next layer, or DEAD."""
        return DEAD


cdef class Copy(Rule):
    cdef Covers whole

    cdef uint64_t follow(self, uint64_t key, int layer, bint taken) noexcept nogil:
        return self.whole.nodes[key].including if taken else self.whole.nodes[key].without


cdef inline int slot_of(uint64_t key, int slot) noexcept nogil:
    return BARE if slot == OUTSIDE else (key >> (4 * slot)) & 15


cdef inline uint64_t with_slot(uint64_t key, int slot, uint64_t value) noexcept nogil:
    return key if slot == OUTSIDE else key & ~((<uint64_t>15) << (4 * slot)) | value << (4 * slot)


cdef inline uint64_t joined(uint64_t key, int a, int b) noexcept nogil:
    cdef int far_a = slot_of(key, a), far_b = slot_of(key, b)
    if far_a == FULL or far_b == FULL or (far_a == b and b != OUTSIDE):
        return DEAD
    key = with_slot(with_slot(key, a, FULL), b, FULL)
    far_a, far_b = a if far_a == BARE else far_a, b if far_b == BARE else far_b
    return with_slot(with_slot(key, far_a, far_b), far_b, far_a)


cdef class Window(Rule):
    """The vertices of a ball that lie on or between its cycles; the others rule nothing out."""

    cdef vector[vector[Arc]] arcs  # with heads numbered within the window, or -1
    cdef vector[Stage] stages

    def __init__(self, Network network, const int[::1] ball):
        cdef vector[int] number
        cdef int index, vertex, arc, inner, count = 0
        cdef bint peeled = True
        number.assign(network.vertex_count, -1)
        for index in range(ball.shape[0]):
            number[ball[index]] = 0
        while peeled:
            peeled = False
            for index in range(ball.shape[0] - 1, -1, -1):
                vertex, inner = ball[index], 0
                for arc in range(network.first[vertex], network.first[vertex + 1]):
                    inner += number[network.arcs[arc].head] >= 0
                if inner < 2 and number[vertex] >= 0:
                    number[vertex], peeled = -1, True
        for index in range(ball.shape[0]):
            if number[ball[index]] >= 0:
                number[ball[index]] = count
                count += 1
        self.arcs.resize(count)
        for index in range(ball.shape[0]):
            vertex = ball[index]
            for arc in range(network.first[vertex], network.first[vertex + 1] if number[vertex] >= 0 else 0):
                self.arcs[number[vertex]].push_back(Arc(network.arcs[arc].edge, number[network.arcs[arc].head]))

    cdef uint64_t follow(self, uint64_t key, int layer, bint taken) noexcept nogil:
        cdef const Stage* stage = &self.stages[layer]
        cdef int end, far
        if taken:
            key = joined(key, stage.slots[0], stage.slots[1])
        for end in range(2):
            if key != DEAD and stage.slots[end] != OUTSIDE:
                far = slot_of(key, stage.slots[end])
                if (far != FULL) + (far == BARE) > stage.left[end]:
                    return DEAD
                if not stage.left[end]:
                    key = with_slot(key, stage.slots[end], BARE)
        return key

    cdef int order(self) except -1 nogil:
        """Keep the narrowest of some sweeps from the rim. False if none fits the slots."""
        cdef vector[Stage] stages
        cdef double breadth, least = NEVER
        cdef int start, count = self.arcs.size()
        for start in range(STARTS if count else 0):
            breadth = self.sweep(count - 1 - start * count // (3 * STARTS), stages)
            if breadth < least:
                least = breadth
                self.stages.swap(stages)
        return least < NEVER or not count

    cdef double sweep(self, int vertex, vector[Stage]& stages) except -1 nogil:
        """Take next the vertex that widens the frontier least. Returns a measure of the keys, or NEVER."""
        cdef vector[int] slot, left, border
        cdef int width = 0, taken = 0, place
        cdef double breadth = 0
        cdef Stage stage
        cdef Arc arc
        slot.assign(self.arcs.size(), WAITING)
        for place in range(<int>self.arcs.size()):
            left.push_back(self.arcs[place].size())
        stages.clear()
        while vertex >= 0:
            if width == SLOTS:
                return NEVER
            slot[vertex] = 0
            while taken >> slot[vertex] & 1:
                slot[vertex] += 1
            taken, width = taken | 1 << slot[vertex], width + 1
            breadth += 2.5**width
            for arc in self.arcs[vertex]:
                if arc.head >= 0 and slot[arc.head] == WAITING:
                    border.push_back(arc.head)
                    continue
                left[vertex] -= 1
                stage.edge, stage.left[0] = arc.edge, left[vertex]
                stage.slots[0], stage.slots[1] = slot[vertex], OUTSIDE
                if arc.head >= 0:
                    left[arc.head] -= 1
                    stage.slots[1], stage.left[1] = slot[arc.head], left[arc.head]
                    if not left[arc.head]:
                        taken, width = taken ^ 1 << slot[arc.head], width - 1
                stages.push_back(stage)
            if not left[vertex]:
                taken, width = taken ^ 1 << slot[vertex], width - 1
            vertex = self.narrowest(border, slot)
        return breadth

    cdef int narrowest(self, vector[int]& border, vector[int]& slot) noexcept nogil:
        cdef int vertex, gain, best = -1, most = 0
        cdef Arc arc
        for vertex in border:
            if slot[vertex] == WAITING:
                gain = 0
                for arc in self.arcs[vertex]:
                    gain += 0 if arc.head < 0 else -1 if slot[arc.head] == WAITING else 1
                if best < 0 or gain > most:
                    best, most = vertex, gain
        return best


cdef struct Numbering:  # of distinct keys, in the order of their first coming
    vector[uint64_t] keys
    vector[int] table


cdef inline int reset(Numbering* numbering, size_t most) except -1 nogil:
    cdef size_t size = 8
    while size < 2 * most:
        size *= 2
    numbering.keys.clear()
    numbering.table.assign(size, -1)
    return 0


cdef inline int number_of(Numbering* numbering, uint64_t key) except -1 nogil:
    cdef size_t mask = numbering.table.size() - 1, place = ((key ^ key >> 29) * 0x9E3779B97F4A7C15ULL) >> 32 & mask
    while numbering.table[place] >= 0 and numbering.keys[numbering.table[place]] != key:
        place = (place + 1) & mask
    if numbering.table[place] < 0:
        numbering.table[place] = numbering.keys.size()
        numbering.keys.push_back(key)
    return numbering.table[place]


cdef class Covers:
    def __len__(self):
        return self.nodes.size()

    cdef int unfold(self, Rule rule, uint64_t root, const signed char* state, size_t most) except -1 nogil:
        """Follow the rule layer by layer, as far as the state of each layer's edge allows, then merge equal nodes."""
        cdef Numbering numbering
        cdef vector[uint64_t] keys
        cdef vector[int] children, first, merged, above
        cdef uint64_t key, child
        cdef int layer, taken, index, number
        keys.push_back(root)
        for layer in range(<int>self.edges.size()):
            first.push_back(children.size())
            reset(&numbering, 2 * keys.size())
            for key in keys:
                for taken in range(2):
                    child = DEAD if state[layer] == (OUT if taken else IN) else rule.follow(key, layer, taken)
                    number = 0 if child == DEAD else 1 + number_of(&numbering, child)
                    children.push_back(number)
            keys.swap(numbering.keys)
            if children.size() > 2 * most:
                return False
        first.push_back(children.size())
        self.work = children.size() // 2
        self.nodes.assign(2, Node(DEAD, DEAD))
        self.last.assign(self.edges.size() + 1, 2)
        merged.assign(keys.size() + 1, DONE)
        merged[0] = DEAD
        for layer in range(<int>self.edges.size() - 1, -1, -1):
            reset(&numbering, (first[layer + 1] - first[layer]) // 2)
            above.assign(1, 0)
            for index in range(first[layer], first[layer + 1], 2):
                key = <uint64_t>merged[children[index]] << 32 | merged[children[index + 1]]
                number = self.last[layer + 1] + number_of(&numbering, key) if key else 0
                above.push_back(number)
            for key in numbering.keys:
                self.nodes.push_back(Node(key >> 32, <int>key))
            self.last[layer] = self.nodes.size()
            merged.swap(above)
        self.nodes.shrink_to_fit()
        return True

    cdef Covers restricted(self, const signed char* state):
        """Those covers that agree with a state for each layer."""
        cdef Covers covers = Covers()
        cdef Copy rule = Copy()
        rule.whole, covers.edges = self, self.edges
        with nogil:
            covers.unfold(rule, self.nodes.size() - 1, state, self.nodes.size())
        return covers

    cdef double weigh(self, const double* weights, double* least) noexcept nogil:
        """The weight of the lightest cover. `least` gets that of the lightest way on from each node."""
        cdef const Node* nodes = self.nodes.data()
        cdef int layer, node
        cdef double weight
        least[DEAD], least[DONE] = NEVER, 0
        for layer in range(<int>self.edges.size() - 1, -1, -1):
            weight = weights[layer]
            for node in range(self.last[layer + 1], self.last[layer]):
                least[node] = min(least[nodes[node].without], least[nodes[node].including] + weight)
        return least[self.nodes.size() - 1] if self.nodes.size() > 2 else NEVER
