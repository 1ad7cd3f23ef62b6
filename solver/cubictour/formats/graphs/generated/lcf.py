"""LCF notation for cubic Hamiltonian graphs, such as `[5,-5]^7`.

Source: R. Frucht, "A canonical representation of trivalent Hamiltonian graphs" (1977).
"""

import re

from ....errors import InputError
from ... import limits
from ...text import decode
from ..records import Batch, Records

_SHIFT = r"\s*+[+-]?\d{1,9}\s*+"
_CODE = re.compile(
    rf"(?:LCF\s*+)?\[({_SHIFT}(?>(?:,{_SHIFT})*))(;\s*+-\s*+)?\]\s*+(?:\^|\*\*)?\s*+\{{?(\d{{1,9}})?\}}?", re.I
)
_AS_TYPED = str.maketrans("−–⁰¹²³⁴⁵⁶⁷⁸⁹", "--0123456789")


def recognises(head: str) -> bool:
    return _match(head) is not None


def read(batch: Batch) -> Records:
    from ....gallery.lcf import lcf_graph

    code = _match(decode(batch.data))
    if code is None:
        raise InputError("This is not an LCF code such as [5,-5]^7.")
    shifts, repeats = [int(shift) for shift in code[1].split(",")], int(code[3] or 1)
    if code[2]:
        shifts += [-shift for shift in reversed(shifts)]
    limits.check_limit(len(shifts) * repeats, limits.MAX_IMPLIED, "vertices in the LCF code")
    return Records.of(lcf_graph(shifts, repeats))


def _match(text: str) -> re.Match[str] | None:
    return _CODE.fullmatch(text.strip().translate(_AS_TYPED)) if "[" in text[:200] else None
