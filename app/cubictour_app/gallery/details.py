"""The side of the gallery that describes one example, and sets the parameters of a family."""

from PySide6.QtCore import Qt, Signal, Slot
from PySide6.QtGui import QPixmap
from PySide6.QtWidgets import QFormLayout, QSpinBox, QWidget

import cubictour as ct

from .. import theme
from ..jobs import Runner
from ..widgets.builders import column, plain_label
from .pictures import Picture, picture_of

WIDTH = 260
PREVIEW_SIDE = 200


class ExampleDetails(QWidget):
    """`usable_changed` tells whether `source` is worth opening."""

    usable_changed = Signal(bool)

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.example: ct.Example | None = None
        self.fields: dict[str, QSpinBox] = {}
        self._runner = Runner(self)
        self.preview = plain_label(role="muted")
        self.preview.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.preview.setFixedHeight(PREVIEW_SIDE)
        self.title = plain_label(role="title")
        self.facts = plain_label(role="muted")
        self.summary = plain_label()
        self.problem = plain_label(role="error")
        self._form = QFormLayout()
        self.setLayout(column(self.preview, self.title, self.facts, self.summary, self._form, self.problem, None))
        self.setFixedWidth(WIDTH)

    @property
    def source(self) -> str:
        """What `read_graph` or `read_mesh` takes; empty without an example."""
        numbers = {name: field.value() for name, field in self.fields.items()}
        return f"example:{self.example.pattern.format(**numbers)}" if self.example else ""

    def show_example(self, example: ct.Example | None) -> None:
        self.example = example
        self.title.setText(example.title if example else "No match")
        self.summary.setText(example.summary if example else "Try a name, or a word such as snark, girth or mesh.")
        self.preview.clear()
        self.facts.clear()
        while self._form.rowCount():
            self._form.removeRow(0)
        self.fields = {one.name: self._add_field(*one) for one in (example.parameters if example else ())}
        self.refresh()

    @Slot()
    def refresh(self) -> None:
        self._runner.abandon()
        self.problem.clear()
        self.usable_changed.emit(self.example is not None)
        if source := self.source:
            side, colours = round(PREVIEW_SIDE * self.devicePixelRatioF()), theme.current()
            self._runner.start(lambda _: picture_of(source, side, colours), self._show, on_error=self._refuse)

    def _add_field(self, name: str, default: int, values: range) -> QSpinBox:
        field = QSpinBox(minimum=values[0], maximum=values[-1], singleStep=values.step)
        field.setValue(default)
        field.setAccessibleName(name)
        field.setToolTip(f"From {values[0]:,} to {values[-1]:,}")
        field.valueChanged.connect(self.refresh)
        label = plain_label(name, wrap=False)
        label.setMinimumHeight(field.sizeHint().height())
        self._form.addRow(label, field)
        field.show()
        return field

    def _show(self, picture: Picture) -> None:
        self.facts.setText(picture.size)
        if picture.image is None:
            self.preview.setText("Too large to preview")
        else:
            picture.image.setDevicePixelRatio(picture.image.width() / PREVIEW_SIDE)
            self.preview.setPixmap(QPixmap.fromImage(picture.image))

    def _refuse(self, error: Exception) -> None:
        if not isinstance(error, ct.InputError):
            raise error
        self.preview.clear()
        self.facts.clear()
        self.problem.setText(str(error))
        self.usable_changed.emit(False)
