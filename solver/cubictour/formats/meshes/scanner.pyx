"""The inner loops of the mesh readers: finding lines, reading their numbers, and stepping through binary records.

Text is UTF-8 with line feeds, in a bytes object, whose closing zero byte ends every scan. Numbers are parted by
blanks or semicolons, may have a decimal comma or a comma after them, and end at a `#`. A backslash continues a line.
"""

import numpy as np

from cpython.conversion cimport PyOS_string_to_double
from libc.math cimport NAN
from libc.stdint cimport int64_t, uint64_t
from libc.string cimport memchr

ctypedef const unsigned char *Text

cdef double[23] POWERS_OF_TEN = [float(10 ** int(exponent)) for exponent in range(23)]


cdef inline bint is_digit(unsigned char letter) noexcept nogil:
    return c'0' <= letter <= c'9'


cdef inline bint is_blank(unsigned char letter) noexcept nogil:
    return letter == c' ' or letter == c'\t' or letter == c';' or letter == c'\f' or letter == c'\v'


cdef inline bint ends_line(unsigned char letter) noexcept nogil:
    return letter == c'\n' or letter == c'#' or letter == 0


cdef inline bint ends_word(unsigned char letter) noexcept nogil:
    return is_blank(letter) or ends_line(letter) or letter == c'\\'


cdef inline bint is_windows_nan(Text at) noexcept nogil:
    """Whether this is the `#` of a word such as 1.#INF or -1.#IND."""
    return at[0] == c'#' and (at - 1)[0] == c'.' and c'A' <= at[1] <= c'Z'


cdef inline Text skip_blanks(Text at) noexcept nogil:
    cdef Text ahead
    while True:
        while is_blank(at[0]):
            at += 1
        if at[0] != c'\\':
            return at
        ahead = at + 1
        while is_blank(ahead[0]):
            ahead += 1
        if ahead[0] != c'\n':
            return at
        at = ahead + 1


cdef inline Text skip_word(Text at) noexcept nogil:
    at += 1
    while not ends_word(at[0]) or is_windows_nan(at):
        at += 1
    return at


cdef inline bint starts_with(Text at, const char *lower, Py_ssize_t length) noexcept nogil:
    cdef Py_ssize_t index
    for index in range(length):
        if at[index] | 32 != lower[index]:
            return False
    return True


cdef double read_exactly(Text first, Text last) noexcept with gil:
    """The C library's strtod would follow the locale, which Qt sets."""
    cdef bytes word
    try:
        word = first[:last - first].replace(b",", b".").lower().replace(b"d", b"e")
        return PyOS_string_to_double(word, NULL, NULL)
    except MemoryError:  # Unlike the zero that would be returned, this is not taken for a coordinate.
        return NAN


cdef inline Text read_number(Text at, double *value) noexcept nogil:
    """Returns the end of the number, or NULL. Up to 15 digits take one exact multiplication (Clinger 1990)."""
    cdef Text first = at, start
    cdef uint64_t mantissa = 0
    cdef int64_t digits, exponent = 0, power = 0
    cdef bint negative = at[0] == c'-', negative_power
    at += negative or at[0] == c'+'
    start = at
    while is_digit(at[0]):
        mantissa = mantissa * 10 + (at[0] - c'0')
        at += 1
    digits = at - start
    if at[0] == c'.' or (at[0] == c',' and is_digit(at[1])):
        at += 1
        while is_digit(at[0]):
            mantissa = mantissa * 10 + (at[0] - c'0')
            at, digits, exponent = at + 1, digits + 1, exponent - 1
    if starts_with(start, "nan", 3) or starts_with(start, "inf", 3) or (at > start and is_windows_nan(at)):
        value[0] = NAN
        return skip_word(first)
    if digits == 0:
        return NULL
    if at[0] | 32 == c'e' or at[0] | 32 == c'd':
        negative_power = at[1] == c'-'
        at += 1 + (negative_power or at[1] == c'+')
        if not is_digit(at[0]):
            return NULL
        while is_digit(at[0]):
            power = min(power * 10 + (at[0] - c'0'), 100_000)
            at += 1
        exponent += -power if negative_power else power
    if digits > 19 or mantissa >> 53 or not -22 <= exponent <= 22:
        value[0] = read_exactly(first, at)
        return at
    value[0] = mantissa / POWERS_OF_TEN[-exponent] if exponent < 0 else mantissa * POWERS_OF_TEN[exponent]
    if negative:
        value[0] = -value[0]
    return at


cdef inline bint read_word(Text at, double *values, int parts) noexcept nogil:
    """A word of up to `parts` numbers with slashes between them. Those left out stay zero."""
    cdef int part
    at = read_number(at, values)
    for part in range(1, parts):
        if at != NULL and at[0] == c'/':
            at += 1
            if at[0] != c'/' and not ends_word(at[0]):
                at = read_number(at, values + part)
    return at != NULL and ends_word(at[at[0] == c','])


cdef int64_t match_lines(
    Text text, Text at, Text end, const char *word, Py_ssize_t length, int64_t *found
) noexcept nogil:
    cdef int64_t count = 0
    while at != NULL:
        while is_blank(at[0]):
            at += 1
        if (starts_with(at, word, length) and ends_word(at[length])) if length else not ends_line(at[0]):
            if found != NULL:
                found[count] = at + length - text
            count += 1
        at = <Text>memchr(at, c'\n', end - at)
        if at != NULL:
            at += 1
    return count


def count_lines(bytes text, bytes keyword):
    """How many `find_lines` would find."""
    cdef Text first = text
    return match_lines(first, first, first + len(text), keyword, len(keyword), NULL)


def find_lines(bytes text, bytes keyword, Py_ssize_t start=0):
    """The offset past the keyword of each line that starts with it, in any case. No keyword finds all with content."""
    cdef Text first = text, end = first + len(text), at = first + min(start, len(text))
    cdef const char *word = keyword
    cdef Py_ssize_t length = len(keyword), count
    with nogil:
        count = match_lines(first, at, end, word, length, NULL)
    offsets = np.empty(count, np.int64)
    cdef int64_t[::1] found = offsets
    if count:
        with nogil:
            match_lines(first, at, end, word, length, &found[0])
    return offsets


def line_bounds(bytes text, const int64_t[::1] offsets):
    """Where the line about each offset starts, and where the next does. Continued lines count as one."""
    cdef Text first = text, end = first + len(text), at
    cdef Py_ssize_t line
    bounds = np.empty((2, offsets.shape[0]), np.int64)
    cdef int64_t[:, ::1] found = bounds
    with nogil:
        for line in range(offsets.shape[0]):
            at = first + offsets[line]
            while at > first and (at - 1)[0] != c'\n':
                at -= 1
            found[0, line] = at - first
            at = skip_blanks(first + offsets[line])
            while not ends_line(at[0]):
                at = skip_blanks(skip_word(at))
            at = <Text>memchr(at, c'\n', end - at)
            found[1, line] = (end if at == NULL else at + 1) - first
    return bounds


def count_words(bytes text, const int64_t[::1] offsets):
    """Counting from each offset to the end of its line: how many words come before each line, and in all."""
    cdef Text first = text, at
    cdef Py_ssize_t line
    cdef int64_t word = 0
    start_array = np.zeros(offsets.shape[0] + 1, np.int64)
    cdef int64_t[::1] starts = start_array
    with nogil:
        for line in range(offsets.shape[0]):
            at = skip_blanks(first + offsets[line])
            while not ends_line(at[0]):
                at = skip_blanks(skip_word(at))
                word += 1
            starts[line + 1] = word
    return start_array


def read_words(bytes text, const int64_t[::1] offsets, const int64_t[::1] starts, int parts):
    """A row of `parts` numbers for each word that was counted, and the offset of the first that is no number, or -1."""
    cdef Text first = text, at
    cdef Py_ssize_t line
    cdef int64_t word, bad = -1
    value_array = np.zeros((starts[offsets.shape[0]], parts))
    cdef double[:, ::1] values = value_array
    with nogil:
        for line in range(offsets.shape[0]):
            at = first + offsets[line]
            for word in range(starts[line], starts[line + 1]):
                at = skip_blanks(at)
                if not read_word(at, &values[word, 0], parts):
                    bad = at - first
                    break
                at = skip_word(at)
            if bad >= 0:
                break
    return value_array, bad


def step_records(bytes data, int64_t start, Py_ssize_t count, const int64_t[:, ::1] fields, bint big_endian):
    """Where each binary record starts, and the last ends; fewer if the data ends first.

    A field is a pair of sizes: of a value, and of the items that follow if that value is the length of a list.
    """
    cdef Text first = data
    cdef int64_t size = len(data), at = start, length, byte, width
    cdef Py_ssize_t whole = 0, field
    start_array = np.empty(count + 1, np.int64)
    cdef int64_t[::1] starts = start_array
    starts[0] = start
    with nogil:
        while whole < count:
            for field in range(fields.shape[0]):
                width, length = fields[field, 0], 0
                if fields[field, 1] and at + width <= size:
                    for byte in range(min(width, 4)):
                        length = length << 8 | first[at + (byte if big_endian else width - 1 - byte)]
                at += width + length * fields[field, 1]
            if at > size:
                break
            whole += 1
            starts[whole] = at
    return start_array[:whole + 1]
