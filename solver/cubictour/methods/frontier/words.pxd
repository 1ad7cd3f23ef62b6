# Keys and counts are runs of machine words.

from libc.stdint cimport uint64_t
from libc.string cimport memcpy


cdef inline uint64_t mix(uint64_t hash, uint64_t word) noexcept nogil:
    """Fold a word into a hash, whose high bits are the good ones."""
    return ((hash << 29 | hash >> 35) ^ word) * 0x9E3779B97F4A7C15ULL


cdef inline uint64_t hash_of(const uint64_t *key, int words) noexcept nogil:
    cdef uint64_t hash = 0
    cdef int word
    for word in range(words):
        hash = mix(hash, key[word])
    return hash


cdef inline bint is_same(const uint64_t *key, const uint64_t *other, int words) noexcept nogil:
    cdef uint64_t difference = 0
    cdef int word
    for word in range(words):
        difference |= key[word] ^ other[word]
    return difference == 0


cdef inline bint is_all_full(const uint64_t *key, int words) noexcept nogil:
    cdef int word
    for word in range(words):
        if ~key[word]:
            return False
    return True


cdef inline uint64_t add_count(uint64_t *total, const uint64_t *more, Py_ssize_t words) noexcept nogil:
    """Add in place, and return the carry."""
    cdef uint64_t carry = 0, addend
    cdef Py_ssize_t word
    for word in range(words):
        addend = more[word] + carry
        total[word] += addend
        carry = (addend < carry) | (total[word] < addend)
    return carry


cdef inline void add_weight(uint64_t *total, const uint64_t *more) noexcept nogil:
    """Add in place, where the words hold doubles."""
    cdef double weight, addend
    memcpy(&weight, total, sizeof(double))
    memcpy(&addend, more, sizeof(double))
    weight += addend
    memcpy(total, &weight, sizeof(double))
