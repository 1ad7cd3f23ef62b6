"""The controls for a mesh's strip options. Each shows a value of the document, so it is saved and undone."""

from dataclasses import dataclass
from functools import partial
from typing import Any

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QCheckBox, QRadioButton, QSpinBox, QWidget

import cubictour as ct

from ..widgets.builders import column, row
from .document import MeshDocument

LEAST_LIMIT = 3
GOALS = {
    "single": ("One strip", "One strip for each connected part, a loop where the part is closed"),
    "compact": ("Fewest indices", "Many strips that take the GPU as few indices as possible"),
}


@dataclass(frozen=True)
class Option:
    """A keyword of `stripify`: a check box if the default is a bool, and otherwise a whole number up to `most`.

    With a `usual` value it is a limit, which is off while the document has 0 for it.
    """

    text: str
    default: bool | int
    tip: str
    goals: tuple[str, ...] = tuple(GOALS)
    most: int = 999_999
    usual: int = 0


OPTIONS = {
    "split": Option(
        "Split triangles if needed",
        True,
        "Join the last strips by splitting edges at their midpoints; the shape stays the same",
        ("single",),
    ),
    "ignore_seams": Option(
        "Ignore seams", False, "Run across seams of UVs, normals and materials; each point keeps one vertex"
    ),
    "degenerates": Option(
        "Allow degenerate triangles", True, "Turn with triangles that draw nothing; without them, strips are cut there"
    ),
    "cache": Option("Vertex cache", 0, "Have fewer misses in a cache of this many vertices", ("compact",), usual=16),
    "max_length": Option("Longest strip", 0, "Cut the strips so that none has more indices than this", usual=256),
    "seed": Option("Seed", 0, "Another seed gives other strips"),
}


class Limit(QWidget):
    """A number with a check box that switches it on. The value is 0 while it is off."""

    valueChanged = Signal(int)

    def __init__(self, option: Option) -> None:
        super().__init__()
        self.box = QCheckBox(option.text)
        self.spin = QSpinBox(minimum=LEAST_LIMIT, maximum=option.most, value=option.usual)
        self.spin.setKeyboardTracking(False)
        self.spin.setAccessibleName(option.text)
        for signal in (self.box.toggled, self.spin.valueChanged):
            signal.connect(lambda: self.valueChanged.emit(self.spin.value() * self.box.isChecked()))
        self.setLayout(row(self.box, self.spin))

    def setValue(self, value: int) -> None:
        with QSignalBlocker(self):
            self.box.setChecked(value > 0)
            self.spin.setValue(value or self.spin.value())
        self.spin.setEnabled(value > 0)


class StripOptions(QWidget):
    changed = Signal()

    def __init__(self, document: MeshDocument, beside_last: QWidget) -> None:
        super().__init__()
        self._document = document
        self.goal_buttons = {goal: QRadioButton(text) for goal, (text, _) in GOALS.items()}
        for goal, button in self.goal_buttons.items():
            button.setToolTip(GOALS[goal][1])
            button.toggled.connect(partial(self._choose_goal, goal))
        self.controls = {key: self._make_control(key, option) for key, option in OPTIONS.items()}
        *others, last = self.controls.values()
        self.setLayout(column(row(*self.goal_buttons.values()), *others, row(last, beside_last), spacing=8))
        document.value_changed.connect(self._follow)
        self._show()

    @property
    def goal(self) -> str:
        goal: str = self._document.value("goal", "single")
        return goal if goal in GOALS else "single"

    def keywords(self) -> dict[str, Any]:
        """For `stripify`."""
        keywords = {key: self._value(key) for key, option in OPTIONS.items() if self.goal in option.goals}
        keywords |= {key: None for key in keywords if OPTIONS[key].usual and not keywords[key]}
        if self.goal == "single":
            keywords["forced"] = self._document.pairs(ct.EdgeState.FORCED)
            keywords["forbidden"] = self._document.pairs(ct.EdgeState.FORBIDDEN)
        return keywords | {"goal": self.goal}

    def _value(self, key: str) -> Any:
        option = OPTIONS[key]
        value = self._document.value(key, option.default)
        return value if (LEAST_LIMIT if option.usual else 0) <= value <= option.most else option.default

    def _make_control(self, key: str, option: Option) -> QCheckBox | QSpinBox | Limit:
        control: QCheckBox | QSpinBox | Limit
        if isinstance(option.default, bool):
            control = QCheckBox(option.text)
            control.toggled.connect(partial(self._choose, key))
        elif option.usual:
            control = Limit(option)
            control.valueChanged.connect(partial(self._choose, key))
        else:
            control = QSpinBox(maximum=option.most, prefix=f"{option.text} ")
            control.setKeyboardTracking(False)
            control.setAccessibleName(option.text)
            control.valueChanged.connect(partial(self._choose, key))
        control.setToolTip(option.tip)
        return control

    def _choose_goal(self, goal: str, chosen: bool) -> None:
        if chosen and goal != self.goal:
            self._document.set_value("goal", goal, GOALS[goal][0])

    def _choose(self, key: str, value: int) -> None:
        if value != self._value(key):
            self._document.set_value(key, value, OPTIONS[key].text)

    def _follow(self, key: str) -> None:
        if key == "goal" or key in OPTIONS:
            self._show()
            self.changed.emit()

    def _show(self) -> None:
        self.goal_buttons[self.goal].setChecked(True)
        for key, control in self.controls.items():
            control.setEnabled(self.goal in OPTIONS[key].goals)
            if isinstance(control, QCheckBox):
                control.setChecked(self._value(key))
            else:
                control.setValue(self._value(key))
