# distutils: language = c++
"""Local cuts: planes that part a fractional solution from the convex hull of a window's covers.

The plan is that of Applegate, Bixby, Chvatal and Cook (2006), with a decision diagram as the oracle. Among the few
covers that share the solution's whole values, Wolfe's method (1976) finds the nearest point of the hull. The direction
to it, rounded, gives factors for the fractional edges, and lifting gives the others. The side and the lifted factors
are minima of whole numbers over all covers, so a poor direction gives no wrong cut.
"""

from libc.math cimport fabs, floor, sqrt
from libcpp.vector cimport vector

from cubictour.methods.cuts.constraints cimport Rows, Term
from cubictour.methods.cuts.covers cimport DEAD, Covers, Node
from cubictour.methods.cuts.network cimport FREE, IN, OUT

cdef double TOLERANCE = 1e-6
cdef double NEAR = 0.01  # a solution this close to the hull counts as within it
cdef double PRECISION = 0.02  # of the squared distance
cdef double LARGEST_FACTOR = 40
cdef double BARRED = 1e9  # more than any cover weighs
cdef int MOST_STEPS = 600
cdef int LEAST_FRACTIONS = 6


def local_cut(Covers covers, const double[::1] x, Rows rows):
    """Add a cut to `rows` if the window has one for `x`. Returns the steps of work that this took."""
    cdef vector[signed char] state
    cdef vector[double] weights
    cdef Nearest nearest = Nearest()
    cdef int layer, count = covers.edges.size()
    cdef double value, side
    state.assign(count, FREE)
    for layer in range(count):
        value = x[covers.edges[layer]]
        if TOLERANCE < value < 1 - TOLERANCE:
            nearest.layers.push_back(layer)
            nearest.target.push_back(value)
        else:
            state[layer] = IN if value > 0.5 else OUT
    if <int>nearest.layers.size() < LEAST_FRACTIONS:
        return count
    nearest.face = covers.restricted(state.data())
    with nogil:
        side = nearest.part(weights)
        if side > -BARRED:
            side = lift(covers, state, weights, side)
            for layer in range(count):
                if weights[layer]:
                    rows.terms.push_back(Term(covers.edges[layer], <int>weights[layer]))
            rows.close_row(<long long>side, False)
            nearest.work += 4 * covers.nodes.size()
    return nearest.work + 40 * nearest.face.work


cdef double lift(
    Covers covers, vector[signed char]& state, vector[double]& weights, double side
) except? -1 nogil:
    """Free the settled edges in their order, each for the least price at which no cover weighs less than the side."""
    cdef vector[double] onward, hither
    cdef const Node* nodes = covers.nodes.data()
    cdef int layer, node, other, count = state.size()
    cdef double lightest, without, including
    for layer in range(count):
        if state[layer] != FREE:
            weights[layer] = BARRED if state[layer] == OUT else -BARRED
            side -= BARRED * state[layer]
    onward.resize(covers.nodes.size())
    covers.weigh(weights.data(), onward.data())
    hither.assign(covers.nodes.size(), onward[DEAD])
    hither[covers.nodes.size() - 1] = 0
    for layer in range(count):
        if state[layer] != FREE:
            side -= weights[layer] * state[layer]
            lightest = onward[DEAD]
            for node in range(covers.last[layer + 1], covers.last[layer]):
                other = nodes[node].without if state[layer] else nodes[node].including
                lightest = min(lightest, hither[node] + onward[other])
            weights[layer] = max(side - lightest, 0) * (1 - 2 * state[layer])
            side += weights[layer] * state[layer]
        for node in range(covers.last[layer + 1], covers.last[layer]):
            without, including = hither[node], hither[node] + weights[layer]
            hither[nodes[node].without] = min(hither[nodes[node].without], without)
            hither[nodes[node].including] = min(hither[nodes[node].including], including)
    return side


cdef class Nearest:
    """Wolfe's method, with the target as the origin. `point` is a mixture of the corners in these shares."""

    cdef Covers face
    cdef vector[int] layers  # of the fractional edges
    cdef vector[double] target, point, shares, least
    cdef vector[vector[double]] corners
    cdef vector[vector[double]] factor  # Cholesky's, by rows, of the corners' products plus 1
    cdef long long work

    cdef double part(self, vector[double]& weights) except? -1 nogil:
        """Set whole weights under which the target is lighter than the face, and return the face's; or -BARRED."""
        cdef size_t index
        cdef double largest = 0
        weights.assign(self.face.edges.size(), 0)
        if self.face.nodes.size() == 2:
            return 1
        self.least.resize(self.face.nodes.size())
        if not self.approach(weights):
            return -BARRED
        for index in range(self.point.size()):
            largest = max(largest, fabs(self.point[index]))
        for index in range(self.point.size()):
            weights[self.layers[index]] = floor(self.point[index] * LARGEST_FACTOR / largest + 0.5)
        return self.face.weigh(weights.data(), self.least.data())

    cdef int approach(self, vector[double]& weights) except -1 nogil:
        """Whether the hull stays away from the target."""
        cdef vector[double] corner
        cdef double square = BARRED
        cdef size_t index
        self.point.assign(self.layers.size(), 0)
        for _ in range(MOST_STEPS):
            for index in range(self.point.size()):
                weights[self.layers[index]] = self.point[index]
            self.lightest_corner(weights, corner)
            if dot(corner, self.point) > square * (1 - PRECISION) or not self.add_corner(corner):
                return True
            while self.move():
                pass
            self.point.assign(self.layers.size(), 0)
            for index in range(self.corners.size()):
                add(self.point, self.corners[index], self.shares[index], self.point.size())
            square = dot(self.point, self.point)
            self.work += self.face.nodes.size() + 2 * self.corners.size() * self.point.size()
            if square < NEAR * NEAR:
                return False
        return True

    cdef int lightest_corner(self, vector[double]& weights, vector[double]& corner) except -1 nogil:
        cdef int layer, node = self.face.nodes.size() - 1
        cdef bint taken
        cdef Node both
        self.face.weigh(weights.data(), self.least.data())
        corner.clear()
        for layer in range(<int>weights.size()):
            both = self.face.nodes[node]
            taken = self.least[both.including] + weights[layer] < self.least[both.without]
            node = both.including if taken else both.without
            if corner.size() < self.layers.size() and self.layers[corner.size()] == layer:
                corner.push_back(taken - self.target[corner.size()])
        return 0

    cdef int add_corner(self, vector[double]& corner) except -1 nogil:
        """False if it lies in the flat that the others span."""
        cdef vector[double] row
        cdef size_t index
        cdef double rest
        for index in range(self.corners.size()):
            rest = 1 + dot(corner, self.corners[index]) - dot(row, self.factor[index])
            row.push_back(rest / self.factor[index][index])
        rest = 1 + dot(corner, corner) - dot(row, row)
        if rest < 1e-11:
            return False
        row.push_back(sqrt(rest))
        self.factor.push_back(row)
        self.corners.push_back(corner)
        self.shares.push_back(0)
        return True

    cdef int move(self) except -1 nogil:
        """Go towards the nearest point of the corners' flat. If a share runs out first, drop its corner and say so."""
        cdef vector[double] goal
        cdef int index, dropped = -1, count = self.corners.size()
        cdef double total = 0, reach = 1
        for index in range(count):
            goal.push_back((1 - dot(goal, self.factor[index])) / self.factor[index][index])
        for index in range(count - 1, -1, -1):
            goal[index] /= self.factor[index][index]
            total += goal[index]
            add(goal, self.factor[index], -goal[index], index)
        for index in range(count):
            goal[index] /= total
            if goal[index] < 0 and self.shares[index] < reach * (self.shares[index] - goal[index]):
                reach, dropped = self.shares[index] / (self.shares[index] - goal[index]), index
        for index in range(count):
            self.shares[index] += reach * (goal[index] - self.shares[index])
        if dropped >= 0:
            self.drop(dropped)
        return dropped >= 0

    cdef int drop(self, int dropped) except -1 nogil:
        """Rotations make the factor triangular again."""
        cdef int column, index, count = self.corners.size() - 1
        cdef double cosine, sine, length, first, second
        for index in range(dropped, count):
            self.corners[index].swap(self.corners[index + 1])
            self.factor[index].swap(self.factor[index + 1])
            self.shares[index] = self.shares[index + 1]
        self.corners.pop_back()
        self.factor.pop_back()
        self.shares.pop_back()
        for column in range(dropped, count):
            first, second = self.factor[column][column], self.factor[column][column + 1]
            length = sqrt(first * first + second * second)
            cosine, sine = first / length, second / length
            for index in range(column, count):
                first, second = self.factor[index][column], self.factor[index][column + 1]
                self.factor[index][column] = cosine * first + sine * second
                self.factor[index][column + 1] = cosine * second - sine * first
            self.factor[column].pop_back()
        return 0


cdef inline double dot(vector[double]& a, vector[double]& b) noexcept nogil:
    """Over the length of `a`, in four sums that a processor can work on side by side."""
    cdef double[4] sums = [0, 0, 0, 0]
    cdef size_t block, lane, whole = a.size() // 4
    for block in range(whole):
        for lane in range(4):
            sums[lane] += a[4 * block + lane] * b[4 * block + lane]
    for lane in range(4 * whole, a.size()):
        sums[0] += a[lane] * b[lane]
    return (sums[0] + sums[1]) + (sums[2] + sums[3])


cdef inline void add(vector[double]& total, vector[double]& other, double share, size_t count) noexcept nogil:
    cdef size_t index
    for index in range(count):
        total[index] += share * other[index]
