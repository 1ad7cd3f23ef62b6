"""multi_code, the binary output of minibaum, snarkhunter and the House of Graphs. Vertices are numbered from 1.

It is planar_code without the embedding: each vertex but the last lists only its larger neighbours.
"""

from collections.abc import Iterable, Iterator

from ..records import Batch, Records
from . import planar_code

resembles = planar_code.resembles


def recognises(head: str) -> bool:
    return head.startswith(">>multi_code")


def batches(chunks: Iterable[bytes]) -> Iterator[Batch]:
    return planar_code.batches(chunks, "multi_code")


def read(batch: Batch) -> Records:
    return planar_code.read(batch, "multi_code")
