"""Numbers to text and back. Decimal does the conversions, as `str` and `int` refuse integers past 4,300 digits."""

import math
import re
from decimal import Decimal

from cubictour import InputError

LONGEST_NUMBER = 21  # digits that `brief` writes out
_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


def number(value: int | float) -> str:
    """In full, with commas between thousands."""
    return f"{Decimal(value):,f}" if isinstance(value, int) else f"{value:,.10g}"


def brief(value: int | float) -> str:
    """Like `number`, but a float has fewer digits, and a very long integer becomes "1.234 × 10⁵⁶"."""
    if isinstance(value, float):
        return f"{value:,.7g}"
    if abs(value) < 10**LONGEST_NUMBER:
        return number(value)
    return _scientific(value, 3)


def rough(value: int) -> str:
    """From a million up, only three digits."""
    return number(value) if abs(value) < 10**6 else _scientific(value, 2)


def _scientific(value: int, decimals: int) -> str:
    mantissa, exponent = f"{Decimal(value):.{decimals}e}".split("e+")
    return f"{mantissa} × 10{exponent.translate(_RAISED)}"


def short(value: int | float) -> str:
    """At most about eight characters, for a label in a drawing."""
    if isinstance(value, int):
        return str(value) if abs(value) < 10**7 else f"{Decimal(value):.2e}"
    return f"{value:.6g}" if value.is_integer() else f"{value:.4g}"


def property_text(value: int | float, is_flag: bool) -> str:
    """A value of one of `PROPERTIES`. Only the girth of a graph with no cycle is infinite."""
    if is_flag:
        return "yes" if value else "no"
    return "∞" if value == math.inf else brief(int(value))


def counted(count: int, singular: str, plural: str = "") -> str:
    return f"{brief(count)} {singular if count == 1 else plural or singular + 's'}"


def exact(value: int | float) -> str:
    """Text that `parse_weight` reads back as the same value."""
    return f"{Decimal(value):f}" if isinstance(value, int) else repr(value).removesuffix(".0")


def parse_whole(text: str) -> int | None:
    """A whole number, with any commas and spaces between its digits."""
    digits = re.sub(r"[\s,_]", "", text)
    return int(Decimal(digits)) if re.fullmatch("[0-9]+", digits) else None


def parse_weight(text: str, what: str = "weight") -> int | float:
    """A typed weight. It is an integer unless written otherwise, and may have a decimal comma."""
    typed = text.strip().replace("−", "-")
    if re.fullmatch("[+-]?[0-9]+", typed):
        return int(Decimal(typed))
    if re.fullmatch("[+-]?[1-9][0-9]{0,2},[0-9]{3}", typed):
        whole, decimal = typed.replace(",", ""), typed.replace(",", ".")
        raise InputError(f"“{typed}” could be {whole} or {decimal}. Type one of those.")
    try:
        weight = float(typed.replace(",", "."))
    except ValueError:
        weight = math.nan
    if not math.isfinite(weight):
        raise InputError(f"“{text}” is not a {what}. Type a finite number, such as 3, -2 or 0.5.")
    return weight


def duration_text(seconds: float) -> str:
    """A rough duration, in the largest unit of which there are two."""
    for unit, length in (("years", 31_557_600), ("days", 86_400), ("hours", 3600), ("minutes", 60)):
        if seconds >= 2 * length:
            return f"{seconds / length:,.0f} {unit}"
    return f"{max(seconds, 2):.0f} seconds"
