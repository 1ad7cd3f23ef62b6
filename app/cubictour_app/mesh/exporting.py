"""The export dialog: each kind of file that strips can become."""

from dataclasses import dataclass
from pathlib import Path

from PySide6.QtCore import QSettings, Qt
from PySide6.QtWidgets import QFileDialog, QWidget

from ..widgets.choosers import file_stem, last_folder, remember_folder

_KIND_KEY = "mesh/export-kind"
_LAYOUTS = {"restart": "with restarts", "stitched": "stitched", "separate": "as separate strips"}


@dataclass(frozen=True)
class ExportKind:
    suffix: str
    layout: str = "restart"
    centre_line: bool = False


KINDS = {
    "OBJ in strip order (*.obj)": ExportKind(".obj"),
    "PLY with tristrips (*.ply)": ExportKind(".ply"),
    "GLB with triangle strips (*.glb)": ExportKind(".glb"),
    **{
        f"{title} {words} (*{suffix})": ExportKind(suffix, layout)
        for title, suffix in (("JSON index buffer", ".json"), ("C header", ".h"))
        for layout, words in _LAYOUTS.items()
    },
    "Centre line as an OBJ polyline (*.obj)": ExportKind(".obj", centre_line=True),
}


class ExportDialog(QFileDialog):
    """It remembers the last folder and kind, and suggests a name that is not the model's own."""

    def __init__(self, name: str, parent: QWidget) -> None:
        super().__init__(parent, "Export strips", last_folder())
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        self.setNameFilters(list(KINDS))
        self.selectNameFilter(str(QSettings().value(_KIND_KEY, "")))
        self._follow_kind()
        self.selectFile(f"{file_stem(name)}-strips.{self.defaultSuffix()}")
        self.filterSelected.connect(self._follow_kind)

    def choice(self) -> tuple[Path, ExportKind]:
        """An extension that was typed wins over the kind that was chosen."""
        path, kind = Path(self.selectedFiles()[0]), self._kind()
        remember_folder(path)
        QSettings().setValue(_KIND_KEY, self.selectedNameFilter())
        return path, kind if path.suffix.lower() == kind.suffix else ExportKind(path.suffix)

    def _kind(self) -> ExportKind:
        return KINDS.get(self.selectedNameFilter(), ExportKind(".obj"))

    def _follow_kind(self) -> None:
        self.setDefaultSuffix(self._kind().suffix.lstrip("."))
