"""The few machine words that a running kernel shares with the thread that watches it."""


cdef class Pulse:
    """A stop flag, the fraction done (negative if unknown) and the number of search nodes."""

    def __cinit__(self):
        self.fraction = -1

    def stop(self):
        self.stopped = True

    def is_stopped(self):
        return self.stopped
