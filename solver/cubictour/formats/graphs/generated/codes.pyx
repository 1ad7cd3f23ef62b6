# distutils: language = c++
"""Decoders for the compact codes of graph generators: graph6, sparse6, planar_code and multi_code.

Input: bytes, and the span of each graph in them. Output: the flat arrays of `records.Packed`. Linear time.
Sources: B. McKay, "Description of graph6, sparse6 and digraph6 encodings"; G. Brinkmann and B. McKay, plantri's guide.
"""

import numpy as np

from libc.stdint cimport int32_t, int64_t, uint8_t, uint64_t
from libc.string cimport memchr, memcmp, memcpy
from libcpp.algorithm cimport sort
from libcpp.vector cimport vector

from cubictour.formats import limits

cdef enum:
    BIAS = 63
    WIDE = 126


class BadCode(Exception):
    """Arguments: the index of the graph among the spans, and the cause."""


cdef class Unpacker:
    """The graphs decoded so far."""

    cdef vector[int32_t] orders, ends
    cdef vector[int64_t] offsets, upward, downward
    cdef int64_t most_vertices, most_edges, most_implied

    def __cinit__(self):
        self.most_vertices, self.most_edges = limits.MAX_VERTICES, limits.MAX_EDGES
        self.most_implied = limits.MAX_IMPLIED
        self.offsets.push_back(0)

    cdef int refuse(self, const char* cause, int64_t a=0, int64_t b=0, int64_t c=0) except -1 nogil:
        with gil:
            raise BadCode(self.orders.size(), cause.decode("ascii").format(a, b, c))

    cdef inline int add_edge(self, int64_t u, int64_t v) except -1 nogil:
        if <int64_t>self.ends.size() >= 2 * (self.offsets.back() + self.most_edges):
            self.refuse("there are more than {:,} edges, which is the limit", self.most_edges)
        self.ends.push_back(<int32_t>u)
        self.ends.push_back(<int32_t>v)
        return 0

    cdef int close_graph(self, int64_t order) except -1 nogil:
        if order > <int64_t>self.ends.size() - 2 * self.offsets.back() + self.most_implied:
            self.refuse("the code promises {:,} vertices, but holds edges for few of them; it may be cut short", order)
        self.orders.push_back(<int32_t>order)
        self.offsets.push_back(self.ends.size() // 2)
        return 0

    cdef int read_line(self, const uint8_t* code, int64_t size) except -1 nogil:
        cdef bint sparse = code[0] == c':'
        cdef int64_t at, start = sparse, digits = 1, order = 0
        if code[0] == c';':
            self.refuse("incremental sparse6 is not read; convert it with nauty's `copyg -s`")
        for at in range(start, size):
            if not BIAS <= code[at] <= WIDE:
                self.refuse("character {} (code {}) is not allowed in graph6 or sparse6", at + 1, code[at])
        if start < size and code[start] == WIDE:
            digits = 6 if start + 1 < size and code[start + 1] == WIDE else 3
            start += digits // 3
        if start + digits > size:
            self.refuse("the code ends inside the number of vertices")
        for at in range(start, start + digits):
            order = order << 6 | (code[at] - BIAS)
        if order > self.most_vertices:
            self.refuse("there are more than {:,} vertices, which is the limit", self.most_vertices)
        start += digits
        if sparse:
            self.read_sparse6(code + start, size - start, order)
        else:
            self.read_graph6(code + start, size - start, order)
        return self.close_graph(order)

    cdef int read_graph6(self, const uint8_t* body, int64_t size, int64_t order) except -1 nogil:
        """The upper triangle of the adjacency matrix, column by column, six bits a character."""
        cdef int64_t at, needed = (order * (order - 1) // 2 + 5) // 6
        cdef int64_t column = 1, column_start = 0
        cdef int bit, bits
        if size != needed:
            self.refuse("graph6 for {:,} vertices needs {:,} characters after the size, not {:,}", order, needed, size)
        for at in range(size):
            bits = body[at] - BIAS
            bit = 0
            while bits:
                if bits & 32:
                    while 6 * at + bit >= column_start + column:
                        column_start += column
                        column += 1
                    if column >= order:
                        self.refuse("the unused bits of the last graph6 character are not zero")
                    self.add_edge(6 * at + bit - column_start, column)
                bits = bits << 1 & 63
                bit += 1
        return 0

    cdef int read_sparse6(self, const uint8_t* body, int64_t size, int64_t order) except -1 nogil:
        """Pairs of a bit, which steps the current vertex on, and a vertex: a later one to jump to, or a neighbour."""
        cdef int width = 0, held = 0
        cdef uint64_t bits = 0
        cdef int64_t at, other, current = 0
        while (<int64_t>1 << width) < order:
            width += 1
        for at in range(size):
            bits = bits << 6 | (body[at] - BIAS)
            held += 6
            while held > width:
                held -= width + 1
                current += bits >> (held + width) & 1
                other = bits >> held & ((<uint64_t>1 << width) - 1)
                if other >= order or current >= order:
                    if at + 1 < size or held + width + 1 > 6:
                        self.refuse("the sparse6 code names a vertex beyond its {:,}", order)
                    return 0
                if other > current:
                    current = other
                else:
                    self.add_edge(other, current)
        if held > 6:
            self.refuse("the sparse6 code is cut short")
        return 0

    cdef int read_planar(self, const uint8_t* code, bint big_endian) except -1 nogil:
        """The order, then each vertex's neighbours and a zero. Each edge, a loop too, is listed at both its ends."""
        cdef bint wide = code[0] == 0
        cdef int64_t order = entry(code + wide, wide, big_endian), vertex = 0, other
        cdef bint open_loop = False
        code += wide
        self.upward.clear()
        self.downward.clear()
        while vertex < order:
            code += 1 + wide
            other = entry(code, wide, big_endian) - 1
            if other >= order:
                self.refuse("vertex {} has the neighbour {}, but there are {} vertices", vertex + 1, other + 1, order)
            if other == vertex:
                open_loop = not open_loop
            if other < 0:
                vertex += 1
            elif other > vertex or (other == vertex and open_loop):
                self.add_edge(vertex, other)
                self.upward.push_back(vertex * order + other)
            else:
                self.downward.push_back(other * order + vertex)
        sort(self.upward.begin(), self.upward.end())
        sort(self.downward.begin(), self.downward.end())
        if self.upward != self.downward:
            self.refuse("an edge is listed at only one of its ends")
        return self.close_graph(order)

    cdef int read_multi(self, const uint8_t* code, bint big_endian) except -1 nogil:
        """The order, then for each vertex but the last its larger neighbours and a zero."""
        cdef bint wide = code[0] == 0
        cdef int64_t order = entry(code + wide, wide, big_endian), vertex = 0, other
        code += wide
        while vertex < order - 1:
            code += 1 + wide
            other = entry(code, wide, big_endian) - 1
            if other < 0:
                vertex += 1
            elif vertex < other < order:
                self.add_edge(vertex, other)
            else:
                self.refuse("vertex {} lists {}, but may list only later ones, up to {}", vertex + 1, other + 1, order)
        return self.close_graph(order)

    cdef tuple arrays(self):
        return (
            copied(self.orders.data(), self.orders.size(), np.int32),
            copied(self.offsets.data(), self.offsets.size(), np.int64),
            copied(self.ends.data(), self.ends.size(), np.int32).reshape(-1, 2),
        )


cdef object copied(const void* source, size_t count, object dtype):
    array = np.empty(count, dtype)
    cdef uint8_t[::1] target = array.view(np.uint8)
    if count:
        memcpy(&target[0], source, target.shape[0])
    return array


cdef inline int64_t entry(const uint8_t* at, bint wide, bint big_endian) noexcept nogil:
    if not wide:
        return at[0]
    return at[0] << 8 | at[1] if big_endian else at[1] << 8 | at[0]


cdef inline bint is_blank(uint8_t character) noexcept nogil:
    return character == c' ' or character == c'\t' or character == c'\f'


cdef inline bint starts_with(const uint8_t* text, int64_t size, const char* prefix, int64_t length) noexcept nogil:
    return size >= length and memcmp(text, prefix, length) == 0


def line_spans(bytes data):
    """Start and stop of the code on each line, without blanks, headers, comments and generators' `>A` reports."""
    cdef const uint8_t* text = data
    cdef const uint8_t* found
    cdef int64_t start, stop, following = 0, size = len(data)
    cdef vector[int64_t] spans
    with nogil:
        while following < size:
            start = following
            found = <const uint8_t*>memchr(text + start, c'\n', size - start)
            stop = found - text if found else size
            following = stop + 1
            while start < stop and is_blank(text[start]):
                start += 1
            while start < stop and is_blank(text[stop - 1]):
                stop -= 1
            if starts_with(text + start, stop - start, ">>graph6<<", 10):
                start += 10
            elif starts_with(text + start, stop - start, ">>sparse6<<", 11):
                start += 11
            if start == stop or text[start] == c'#' or text[start] == c'%':
                continue
            if not (stop - start > 2 and text[start] == c'>' and text[start + 2] == c' '):
                spans.push_back(start)
                spans.push_back(stop)
    return copied(spans.data(), spans.size(), np.int64).reshape(-1, 2)


def unpack_lines(bytes data, const int64_t[:, ::1] spans):
    """Decode spans that `line_spans` found."""
    cdef const uint8_t* text = data
    cdef Unpacker unpacker = Unpacker()
    cdef Py_ssize_t index
    with nogil:
        for index in range(spans.shape[0]):
            unpacker.read_line(text + spans[index, 0], spans[index, 1] - spans[index, 0])
    return unpacker.arrays()


def planar_bounds(bytes data, int64_t start, bint big_endian, bint multi):
    """Where each whole graph of planar_code or multi_code starts, and then where the last one stops."""
    cdef const uint8_t* code = data
    cdef int64_t unfinished, at = start, size = len(data)
    cdef bint wide
    cdef vector[int64_t] bounds
    bounds.push_back(start)
    with nogil:
        while at < size:
            wide = code[at] == 0
            if at + 2 * wide >= size:
                break
            unfinished = entry(code + at + wide, wide, big_endian)
            unfinished -= multi and unfinished > 0
            at += 1 + 2 * wide
            while unfinished and at + wide < size:
                unfinished -= entry(code + at, wide, big_endian) == 0
                at += 1 + wide
            if unfinished:
                break
            bounds.push_back(at)
    return copied(bounds.data(), bounds.size(), np.int64)


def unpack_planar(bytes data, const int64_t[::1] starts, bint big_endian, bint multi):
    """Decode graphs that `planar_bounds` found to be whole."""
    cdef const uint8_t* code = data
    cdef Unpacker unpacker = Unpacker()
    cdef Py_ssize_t index
    with nogil:
        for index in range(starts.shape[0]):
            if multi:
                unpacker.read_multi(code + starts[index], big_endian)
            else:
                unpacker.read_planar(code + starts[index], big_endian)
    return unpacker.arrays()
