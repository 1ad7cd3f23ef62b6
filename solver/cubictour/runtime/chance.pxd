# Hashing and seeded random numbers for the kernels, by SplitMix64 (Steele, Lea and Flood, 2014).

from libc.stdint cimport uint64_t


cdef inline uint64_t stir(uint64_t value) noexcept nogil:
    value = (value ^ value >> 30) * 0xBF58476D1CE4E5B9ULL
    value = (value ^ value >> 27) * 0x94D049BB133111EBULL
    return value ^ value >> 31


cdef inline uint64_t random_bits(uint64_t* state) noexcept nogil:
    state[0] += 0x9E3779B97F4A7C15ULL
    return stir(state[0])


cdef inline int random_below(uint64_t* state, int bound) noexcept nogil:
    return <int>(((random_bits(state) >> 32) * <uint64_t>bound) >> 32)


cdef inline uint64_t scramble(uint64_t value) noexcept nogil:
    """A hash that, unlike `stir`, takes zero somewhere else."""
    return stir((value + 1) * 0x9E3779B97F4A7C15ULL)


cdef inline double draw(uint64_t* counter) noexcept nogil:
    """The next of a repeatable sequence in [0, 1)."""
    counter[0] += 1
    return (scramble(counter[0]) >> 11) / 9007199254740992.0
