"""The export dialog: a preview beside the options. It writes the file itself, and stays open if that fails."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from PySide6.QtCore import QRectF, QSettings, QSize, QSizeF, Qt, Signal
from PySide6.QtGui import QBrush, QColor, QGuiApplication, QImage, QPainter, QPaintEvent
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QDoubleSpinBox,
    QFormLayout,
    QPushButton,
    QSlider,
    QWidget,
)

import cubictour as ct

from ..jobs import Job, Runner
from ..layout.parts import Cancel
from ..numerals import number
from ..scene import Scene
from ..widgets.builders import column, form_label, plain_label, row, show_note
from ..widgets.choosers import choose_to_save
from .composing import POINTS_PER_CM, Album
from .pages import BACKGROUNDS, SWITCHES, WIDTHS, Page, Style
from .painting import paint_image
from .saving import FIGURE_FORMATS, MOVING_FORMATS, save_pages

PREVIEW_PIXELS = 900
_SWITCH_TEXTS = {"labels": "&Labels", "weights": "W&eights", "tour": "&Tour", "maths": "Labels as &mathematics"}

Series = Callable[[Cancel], Sequence[Page]]  # called on a thread, with an event that cancels it


@dataclass(frozen=True)
class _Preview:
    image: QImage
    centimetres: tuple[float, float]
    notices: tuple[str, ...]


class ExportDialog(QDialog):
    """Exports `shown`, or one of the `series` that are offered by their names. `exported` gives a path and notices."""

    exported = Signal(Path, tuple)

    def __init__(
        self, shown: Scene | Page, name: str, series: Mapping[str, Series] | None = None, parent: QWidget | None = None
    ) -> None:
        super().__init__(parent)
        page = shown if isinstance(shown, Page) else Page([shown])
        self._name, self._series = name, {"What is on the screen": lambda _: [page], **(series or {})}
        self._pages: Sequence[Page] = ()
        self._maker, self._painter, self._writer = Runner(self), Runner(self), Runner(self)
        self.setWindowTitle("Export figure")
        self._make_options(page.scenes[0])
        self._make_rest()
        self.resize(QSize(880, 560).boundedTo(self.screen().availableSize()))
        self.finished.connect(self._stop)
        self._make_pages()

    @property
    def busy(self) -> bool:
        return any(runner.busy for runner in (self._maker, self._painter, self._writer))

    def figure_style(self) -> Style:
        return Style(
            None if self.natural.isChecked() else self.width_box.value(),
            BACKGROUNDS[self.background.currentIndex()],
            self.greyscale.isChecked(),
            **{name: box.isChecked() for name, box in self.switches.items()},
        )

    def save_as(self, path: Path) -> None:
        def report(notices: tuple[str, ...]) -> None:
            self._remember()
            self.exported.emit(path, notices)
            self.accept()

        pages, style = self._pages, self.figure_style()
        self._say(f"Writing {path.name}…")
        self._writer.start(lambda job: save_pages(pages, path, style, job.cancel), report, on_error=self._fail)

    def _make_options(self, scene: Scene) -> None:
        settings = QSettings()
        self.subject, self.background = QComboBox(), QComboBox()
        self.subject.addItems(list(self._series))
        self.subject.setEnabled(len(self._series) > 1)
        self.background.addItems([name.capitalize() for name in BACKGROUNDS])
        self.background.setCurrentText(str(settings.value("figure/background", "White")))
        self.natural, self.greyscale = QCheckBox("&Automatic"), QCheckBox("&Greyscale")
        self.width_box = QDoubleSpinBox(minimum=WIDTHS[0], maximum=WIDTHS[1], decimals=1, suffix=" cm")
        self.width_box.setKeyboardTracking(False)
        self.width_box.setValue(float(str(settings.value("figure/width", 12, float))))
        self.natural.setChecked(bool(settings.value("figure/natural", True, bool)))
        self.greyscale.setChecked(bool(settings.value("figure/greyscale", False, bool)))
        self.switches = {name: QCheckBox(_SWITCH_TEXTS[name]) for name in SWITCHES}
        for name, box in self.switches.items():
            box.setChecked(getattr(scene, name))
        self.switches["maths"].setToolTip("Show v_1 with a subscript, and write it to TikZ as $v_{1}$")
        for box in (self.natural, self.greyscale, *self.switches.values()):
            box.toggled.connect(self._repaint)
        self.width_box.valueChanged.connect(self._repaint)
        self.background.currentIndexChanged.connect(self._repaint)
        self.subject.currentIndexChanged.connect(self._make_pages)

    def _make_rest(self) -> None:
        self.preview, self.slider = _Sheet(), QSlider(Qt.Orientation.Horizontal)
        self.slider.valueChanged.connect(self._repaint)
        self.place, self.message = plain_label(role="muted", wrap=False), plain_label(role="muted")
        self.copy_button, self.export_button, cancel = (QPushButton(text) for text in ("&Copy", "E&xport…", "Cancel"))
        self.export_button.setDefault(True)
        self.export_button.setProperty("role", "primary")
        self.export_button.clicked.connect(self._export)
        self.copy_button.setToolTip("Copy the previewed page as an image")
        self.copy_button.clicked.connect(self._copy)
        cancel.clicked.connect(self.reject)
        self._writer.busy_changed.connect(self._enable)
        form = QFormLayout()
        for text, field in (("Show", self.subject), ("Width", self.width_box), ("Background", self.background)):
            field.setAccessibleName(text)
            form.addRow(form_label(text), row(field, self.natural) if field is self.width_box else row(field))
        self.slider.setAccessibleName("Page to preview")
        options = QWidget()
        options.setLayout(column(form, self.greyscale, *self.switches.values(), None, self.message, spacing=8))
        options.setFixedWidth(max(options.sizeHint().width(), 280))
        top = row(column(self.preview, row(self.slider, self.place)), options, spacing=16)
        self.setLayout(column(top, row(None, self.copy_button, cancel, self.export_button), spacing=12, margin=14))

    def _make_pages(self) -> None:
        def take(pages: Sequence[Page]) -> None:
            self.slider.setRange(0, max(len(pages) - 1, 0))
            self.slider.setValue(0)
            self.slider.setVisible(len(pages) > 1)
            self._pages = pages
            self._enable()
            self._repaint()

        series, self._pages = self._series[self.subject.currentText()], ()
        self._painter.abandon()
        self.preview.show_image(QImage())
        self.place.clear()
        take(())
        self._say("Preparing…")
        self._maker.start(lambda job: series(job.cancel), take, on_error=self._fail)

    def _repaint(self) -> None:
        def paint(job: Job) -> _Preview:
            [figure] = album = Album([page], style, job.cancel)
            width, height = (side * figure.points_per_pixel / POINTS_PER_CM for side in figure.size)
            return _Preview(paint_image(figure, pixels / max(figure.size)), (width, height), album.notices)

        self.width_box.setEnabled(not self.natural.isChecked())
        if self._pages:
            page, style = self._pages[self.slider.value()], self.figure_style()
            pixels = PREVIEW_PIXELS * self.devicePixelRatioF()
            self._painter.start(paint, self._show, on_error=self._fail)

    def _show(self, preview: _Preview) -> None:
        count = len(self._pages)
        self.preview.show_image(preview.image)
        pages = f"Page {number(self.slider.value() + 1)} of {number(count)}, " * (count > 1)
        self.place.setText(pages + "{:.1f} × {:.1f} cm".format(*preview.centimetres))
        self._say(" ".join(preview.notices))
        if self.natural.isChecked():
            self.width_box.blockSignals(True)
            self.width_box.setValue(preview.centimetres[0])
            self.width_box.blockSignals(False)

    def _export(self) -> None:
        moving = len(self._pages) > 1 and not self._pages[0].columns
        kinds = {title: [extension] for extension, title in (MOVING_FORMATS if moving else FIGURE_FORMATS).items()}
        if path := choose_to_save(self, "Export figure", self._name, kinds):
            self.save_as(path)

    def _copy(self) -> None:
        def copy(image: QImage) -> None:
            QGuiApplication.clipboard().setImage(image)
            self._say("Copied the figure as an image.")

        page, style = self._pages[self.slider.value()], self.figure_style()
        self._writer.start(
            lambda job: paint_image(next(iter(Album([page], style, job.cancel)))), copy, on_error=self._fail
        )

    def _enable(self) -> None:
        for button in (self.copy_button, self.export_button):
            button.setEnabled(bool(self._pages) and not self._writer.busy)

    def _fail(self, error: Exception) -> None:
        self._say(str(error), "error")
        if not isinstance(error, ct.CubicTourError):
            raise error

    def _say(self, text: str, role: str = "muted") -> None:
        show_note(self.message, text, role)

    def _remember(self) -> None:
        settings = QSettings()
        settings.setValue("figure/background", self.background.currentText())
        settings.setValue("figure/width", self.width_box.value())
        settings.setValue("figure/natural", self.natural.isChecked())
        settings.setValue("figure/greyscale", self.greyscale.isChecked())

    def _stop(self) -> None:
        for runner in (self._maker, self._painter, self._writer):
            runner.abandon()


class _Sheet(QWidget):
    """An image, as large as fits. Hatching shows through where it is transparent."""

    def __init__(self) -> None:
        super().__init__()
        self.image = QImage()
        self.setMinimumSize(240, 200)
        self.setSizePolicy(self.sizePolicy().Policy.Expanding, self.sizePolicy().Policy.Expanding)
        self.setAccessibleName("Preview of the figure")

    def show_image(self, image: QImage) -> None:
        self.image = image
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        if self.image.isNull():
            return
        box, ratio = QRectF(self.rect()).adjusted(1, 1, -1, -1), self.devicePixelRatioF()
        size = QSizeF(self.image.size()).scaled(box.size(), Qt.AspectRatioMode.KeepAspectRatio)
        target = QRectF(box.center().x() - size.width() / 2, box.center().y() - size.height() / 2, *size.toTuple())
        smooth = self.image.scaled((size * ratio).toSize(), mode=Qt.TransformationMode.SmoothTransformation)
        with QPainter(self) as painter:
            painter.fillRect(target, QColor("#ffffff"))
            painter.fillRect(target, QBrush(QColor("#d3d8df"), Qt.BrushStyle.DiagCrossPattern))
            painter.drawImage(target, smooth)
            painter.setPen(self.palette().mid().color())
            painter.drawRect(target)
