"""The light and dark colour sets: those of the widgets, and those of a scene as Qt takes them."""

from dataclasses import dataclass, fields

from PySide6.QtGui import QColor

from ..scene import palette


@dataclass(frozen=True, kw_only=True)
class Theme:
    """Every colour that the app paints with. Copy a colour before changing it."""

    dark: bool

    window: QColor
    panel: QColor
    field: QColor
    border: QColor
    text: QColor
    muted: QColor
    accent: QColor
    on_accent: QColor
    danger: QColor

    canvas: QColor
    grid: QColor
    edge: QColor
    vertex: QColor
    vertex_outline: QColor
    label: QColor

    tour: QColor
    forced: QColor
    forbidden: QColor
    selection: QColor
    hover: QColor
    obstacle: QColor
    added: QColor
    removed: QColor
    below_degree: QColor
    above_degree: QColor


def mix(base: QColor, tint: QColor, share: float) -> QColor:
    """`base` moved by `share` of the way towards `tint`."""
    pairs = ((base.red(), tint.red()), (base.green(), tint.green()), (base.blue(), tint.blue()))
    red, green, blue = (round(start + (end - start) * share) for start, end in pairs)
    return QColor(red, green, blue)


def _colours_of(scene: palette.Palette) -> dict[str, QColor]:
    values = {field.name: getattr(scene, field.name, None) for field in fields(Theme)}
    return {name: QColor(value) for name, value in values.items() if isinstance(value, str)}


LIGHT = Theme(
    dark=False,
    window=QColor("#f3f4f6"),
    panel=QColor("#fafbfc"),
    field=QColor("#ffffff"),
    border=QColor("#d3d8df"),
    text=QColor("#1c232d"),
    muted=QColor("#5d6877"),
    accent=QColor("#0b6bcb"),
    on_accent=QColor("#ffffff"),
    danger=QColor("#b93f08"),
    **_colours_of(palette.LIGHT),
)

DARK = Theme(
    dark=True,
    window=QColor("#21252c"),
    panel=QColor("#282d35"),
    field=QColor("#191c22"),
    border=QColor("#3d4450"),
    text=QColor("#e6e9ee"),
    muted=QColor("#9da7b5"),
    accent=QColor("#2673cc"),
    on_accent=QColor("#ffffff"),
    danger=QColor("#ff9466"),
    **_colours_of(palette.DARK),
)
