"""JSON within the limits on nesting and digits."""

import json
import re
from typing import Any

from ..errors import InputError
from . import limits


def load_json(text: str) -> Any:
    _check_limits(text)
    try:
        return json.loads(text)
    except json.JSONDecodeError as error:
        cause = error.msg.removesuffix(" at")
        raise InputError(f"Line {error.lineno}: the JSON is malformed or cut short ({cause}).") from None


def _check_limits(text: str) -> None:
    bare = re.sub(r'"(?>(?:[^"\\]++|\\.)*)"?', "", text)
    digits = max(map(len, re.findall("[0-9]{99,}", bare)), default=0)
    limits.check_limit(digits, limits.MAX_DIGITS, "digits in a number")
    depth = 0
    for bracket in re.sub(r"[^][{}]++", "", bare):
        depth += 1 if bracket in "[{" else -1
        limits.check_limit(depth, limits.MAX_NESTING, "levels of nesting")
