"""The dialog that asks what kind of file the strips become, and then for its name."""

from pathlib import Path

from PySide6.QtCore import QSettings, Qt, Signal
from PySide6.QtWidgets import QCheckBox, QComboBox, QDialog, QFormLayout, QLayout, QPushButton, QWidget

from ..widgets.builders import column, form_label, plain_label, row
from ..widgets.choosers import choose_to_save
from .exporting import ExportKind, Offer

FORMATS = {
    "OBJ": ExportKind(".obj"),
    "PLY": ExportKind(".ply"),
    "GLB": ExportKind(".glb"),
    "glTF": ExportKind(".gltf"),
    "JSON index buffer": ExportKind(".json"),
    "C header": ExportKind(".h"),
    "Centre line as an OBJ polyline": ExportKind(".obj", centre_line=True),
}
WIDTH = 420
_LIST = {"list": "List of triangles in strip order"}
_MODEL_LAYOUTS = {"restart": "Strips", **_LIST}
_BUFFER_LAYOUTS = {"restart": "Strips with restarts", "stitched": "Stitched strips", "separate": "Separate strips"}
_FORMAT_KEY, _LAYOUT_KEY, _SHORT_KEY = "mesh/export-format", "mesh/export-layout", "mesh/export-16-bit"
KEPT = (
    "Only the indices change. Each part is stripped afresh with your options, and no triangle is added, "
    "so the strips can differ from those on show."
)
STATIC = "The strips on show are saved as one static mesh."
LINE = "Each strip is saved as a line through the centres of its triangles."
MISREAD = " Some programs misread strips in this format; all read a list."


class ExportDialog(QDialog):
    """It starts with a format that keeps the model's scene, if there is one, and otherwise with the last choices."""

    chosen = Signal(Path, ExportKind)

    def __init__(self, offer: Offer, parent: QWidget) -> None:
        super().__init__(parent)
        self._offer, settings = offer, QSettings()
        self.setWindowTitle("Export strips")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.formats, self.layouts = QComboBox(), QComboBox()
        self.formats.addItems(list(FORMATS))
        self.formats.setCurrentText(self._first_format(str(settings.value(_FORMAT_KEY, ""))))
        self.keep, self.short = QCheckBox("&Keep the scene"), QCheckBox("Draws that fit &16-bit indices")
        self.keep.setToolTip("Keep nodes, skins, animations, groups and all else; for glTF to glTF, and OBJ to OBJ")
        self.short.setToolTip("Part a mesh of more than 65,535 vertices into several draws")
        self._wanted = {self.keep: True, self.short: bool(settings.value(_SHORT_KEY, False, bool))}
        self._layout = str(settings.value(_LAYOUT_KEY, ""))
        self.about, self.warning = plain_label(role="muted"), plain_label(role="banner")
        self.export_button = QPushButton("E&xport…", default=True)
        self._build_layout()
        self.formats.currentIndexChanged.connect(self._follow_format)
        self.layouts.activated.connect(self._note_choices)
        self.keep.clicked.connect(self._note_choices)
        self.short.clicked.connect(self._note_choices)
        self.export_button.clicked.connect(self._choose_file)
        self._follow_format()

    @property
    def kind(self) -> ExportKind:
        plain, bits = FORMATS[self.formats.currentText()], 16 if self.short.isChecked() else None
        return ExportKind(plain.suffix, self.layouts.currentData(), plain.centre_line, bits, self.keep.isChecked())

    def _first_format(self, last: str) -> str:
        keeping = [title for title, kind in FORMATS.items() if self._keeps(kind)]
        own = [title for title in keeping if self._offer.document.source.lower().endswith(FORMATS[title].suffix)]
        return last if last in keeping else [*own, *keeping, last][0]

    def _keeps(self, kind: ExportKind) -> bool:
        return kind.suffix in self._offer.scene_extensions and not kind.centre_line

    def _build_layout(self) -> None:
        form, cancel = QFormLayout(), QPushButton("Cancel")
        for text, box in (("&Format", self.formats), ("&Layout", self.layouts)):
            label = form_label(text)
            label.setBuddy(box)
            form.addRow(label, box)
        form.addRow("", self.short)
        form.addRow("", self.keep)
        cancel.clicked.connect(self.reject)
        self.export_button.setProperty("role", "primary")
        for label in (self.about, self.warning):
            label.setFixedWidth(WIDTH)
        layout = column(form, self.about, self.warning, row(None, cancel, self.export_button), spacing=12, margin=14)
        layout.setSizeConstraint(QLayout.SizeConstraint.SetFixedSize)
        self.setLayout(layout)

    def _follow_format(self) -> None:
        """A choice that this format lacks comes back with the next format that has it."""
        kind = FORMATS[self.formats.currentText()]
        layouts = _BUFFER_LAYOUTS | _LIST if kind.suffix in (".json", ".h") else _MODEL_LAYOUTS
        self.layouts.clear()
        for layout, text in layouts.items():
            if layout != "stitched" or self._offer.keywords.get("degenerates", True):
                self.layouts.addItem(text, layout)
        self.layouts.setEnabled(not kind.centre_line)
        self.layouts.setCurrentIndex(0 if kind.centre_line else max(0, self.layouts.findData(self._layout)))
        for box, applies in ((self.keep, self._keeps(kind)), (self.short, kind.suffix not in (".obj", ".ply"))):
            box.setEnabled(applies)
            box.setChecked(applies and self._wanted[box])
        self._explain()

    def _note_choices(self) -> None:
        self._layout = self.layouts.currentData()
        self._wanted |= {box: box.isChecked() for box in self._wanted if box.isEnabled()}
        self._explain()

    def _explain(self) -> None:
        kind, offer = self.kind, self._offer
        about = KEPT if kind.keep_scene else LINE if kind.centre_line else STATIC
        self.about.setText(about + MISREAD * (kind.suffix in (".ply", ".glb", ".gltf") and kind.layout != "list"))
        lost = kind.keep_scene and offer.loss
        self.warning.setText(f"{lost} Untick “Keep the scene” to save the strips on show." if lost else offer.remark)
        self.warning.setVisible(bool(self.warning.text()))

    def _choose_file(self) -> None:
        """The name that is suggested is not the model's own."""
        title, kind, name = self.formats.currentText(), self.kind, self._offer.document.mesh.name or "mesh"
        if path := choose_to_save(self, self.windowTitle(), f"{name}-strips", {title: [kind.suffix]}):
            choices = {_FORMAT_KEY: title, _LAYOUT_KEY: self._layout, _SHORT_KEY: self._wanted[self.short]}
            for key, choice in choices.items():
                QSettings().setValue(key, choice)
            self.chosen.emit(path, kind)
            self.accept()
