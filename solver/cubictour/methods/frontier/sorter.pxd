# Which bucket a key falls in, by the numbers of cycle edges in the slots that are idle for a while.

from libc.stdint cimport uint8_t, uint32_t, uint64_t
from libc.string cimport memcpy

from cubictour.methods.frontier.schedule cimport KEY_WORDS
from cubictour.methods.frontier.words cimport mix

cdef struct Sorter:
    int words
    uint32_t piles
    uint64_t buckets
    uint64_t idle[KEY_WORDS]
    uint64_t own_slots[KEY_WORDS]


cdef inline Sorter make_sorter(bytes idle, Py_ssize_t buckets, Py_ssize_t piles):
    """A sorter for keys that all fell in one of `piles` coarser buckets."""
    cdef Sorter sorter
    cdef int slot
    sorter.words, sorter.buckets, sorter.piles = len(idle) // 8, buckets, piles
    memcpy(sorter.idle, <const char *>idle, len(idle))
    for slot in range(len(idle)):
        (<uint8_t *>sorter.own_slots)[slot] = slot
    return sorter


cdef inline Py_ssize_t bucket_of(const Sorter *sorter, const uint64_t *key) noexcept nogil:
    """Hash two bits for each idle slot: whether its vertex has any cycle edge, and whether it has both."""
    cdef uint64_t high = 0x8080808080808080ULL, hash = 0, some
    cdef int word
    for word in range(sorter.words):
        some = (((key[word] ^ sorter.own_slots[word]) & ~high) + ~high) & high
        hash = mix(hash, (some >> 7 | (key[word] & high) >> 4) & sorter.idle[word])
    return <uint32_t>((mix(hash, 0) >> 32) * sorter.piles) * sorter.buckets >> 32
