"""How much a file may ask of us. The figures are far above real use; past them a reader refuses before allocating."""

from ..errors import InputError

MAX_FILE_BYTES = 2 << 30
MAX_UNPACKED_BYTES = 2 << 30
MAX_RECORD_BYTES = 256 << 20  # one graph of a catalogue, which as a whole is streamed and has no limit
MAX_VERTICES = 20_000_000
MAX_EDGES = 60_000_000
MAX_TRIANGLES = 40_000_000
MAX_IMPLIED = 1_000_000  # vertices or edges that a header or shorthand makes without listing them
MAX_POINTS = 2_000  # of a complete graph, whose edges are the square of that
MAX_CELLS = 20_000_000  # of a workbook, counting the empty ones between them
MAX_DEFAULTS = 200  # attributes that every edge takes on without naming them
MAX_NESTING = 100
MAX_DIGITS = 4_000  # in one number


def check_limit(count: int, limit: int, what: str) -> None:
    """Refuse more than `limit` of `what`, a plural noun such as "vertices"."""
    if count > limit:
        raise InputError(f"There are more than {limit:,} {what}, which is the limit.")


def check_promise(promised: int, held: int, what: str) -> None:
    """Refuse a header that promises more of `what` than the file has, or has room for."""
    if promised > held:
        raise InputError(
            f"The header promises {promised:,} {what}, but the file holds no more than {held:,}; it may be cut short."
        )
