"""The settings under the answer: method, time limit, pruning and live solving."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QCheckBox, QComboBox, QFormLayout, QWidget

import cubictour as ct

from ..widgets.builders import form_label, row
from .questions import Task

TIME_LIMITS = {"None": None, "1 second": 1, "10 seconds": 10, "1 minute": 60, "10 minutes": 600, "1 hour": 3600}
METHOD_TIPS = {
    "auto": "Choose the method that suits the graph",
    "branch-reduce": "Eppstein's branching search: small graphs, little memory",
    "monte-carlo": "Eppstein's randomised cheapest tour for degree four",
    "hitting-set": "Eppstein's deterministic search for degree four",
    "frontier": "Dynamic programming: narrow and planar graphs, huge counts",
    "branch-cut": "Linear programming bounds: cheapest tours of large graphs",
    "patch": "Merges loops: one cycle in a huge cubic graph, never a proof that there is none",
    "treewidth": "Dynamic programming: one cycle, or a proof that there is none, in tree-like graphs",
    "sat": "A SAT solver: hard graphs, and proofs that there is no cycle",
}


class SolveOptions(QWidget):
    changed = Signal()

    def __init__(self, live: bool, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.method_box = QComboBox()
        offered = (name for task in Task if task != Task.LONGEST for name in ct.methods_for(task))
        for place, name in enumerate(dict.fromkeys([*METHOD_TIPS, *offered])):
            self.method_box.addItem(name)
            self.method_box.setItemData(place, METHOD_TIPS.get(name), Qt.ItemDataRole.ToolTipRole)
        self.limit_box = QComboBox()
        self.limit_box.addItems(list(TIME_LIMITS))
        self.limit_box.setToolTip("Stop after this long, and keep the best answer so far")
        self.prune_box = QCheckBox("Prune")
        self.prune_box.setToolTip("Untick to run the plain algorithm, without bounds or connectivity tests")
        self.prune_box.setChecked(True)
        self.live_box = QCheckBox("Solve again after each edit")
        self.live_box.setToolTip("Live solve: refresh the answer in the background, for two seconds at most")
        self.live_box.setChecked(live)
        form = QFormLayout(self)
        form.setContentsMargins(0, 0, 0, 0)
        self.method_box.setAccessibleName("Method")
        self.limit_box.setAccessibleName("Time limit")
        method_row = row(self.method_box, self.prune_box)
        method_row.setStretch(0, 1)
        form.addRow(form_label("Method"), method_row)
        form.addRow(form_label("Time limit"), self.limit_box)
        form.addRow(self.live_box)
        self.method_box.currentTextChanged.connect(self._follow_method)
        self.method_box.currentTextChanged.connect(self.changed)
        self.prune_box.toggled.connect(self.changed)
        self._follow_method()

    @property
    def method(self) -> str:
        return self.method_box.currentText()

    @property
    def time_limit(self) -> float | None:
        return TIME_LIMITS[self.limit_box.currentText()]

    @property
    def prune(self) -> bool:
        return self.prune_box.isChecked() or self.method != "branch-reduce"

    def offers(self, task: Task) -> bool:
        """The longest cycle has a method of its own."""
        return task == Task.LONGEST or self.method in ct.methods_for(task)

    def _follow_method(self) -> None:
        self.method_box.setToolTip(METHOD_TIPS.get(self.method, ""))
        self.prune_box.setVisible(self.method == "branch-reduce")
