"""What a step does: its plain name, its place in the paper, a sketch of before and after, and its words."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QWidget

from ..painting.view import SceneView
from ..scene.camera import Camera
from ..widgets.builders import column, plain_label, row
from .rules import Rule

SKETCH_SCALE, SKETCH_BOOST = 0.41, 1.13  # vertices just large enough for weights to show
SKETCH_HEIGHT = 84


class Sketch(SceneView):
    """All sketches have one scale, about their origin."""

    @property
    def camera(self) -> Camera:
        return Camera(SKETCH_SCALE, self.width() / 2, self.height() / 2, SKETCH_BOOST)


class RuleCard(QFrame):
    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setProperty("role", "card")
        self.name, self.source, self.text = plain_label(role="heading"), plain_label(role="muted"), plain_label()
        self.text.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.sketches = [Sketch(), Sketch()]
        self._pictures = QWidget()
        self._pictures.setFixedHeight(SKETCH_HEIGHT)
        self._pictures.setAccessibleName("The rule, before and after")
        arrow = plain_label("→", wrap=False)
        arrow.setFixedWidth(arrow.sizeHint().width())
        self._pictures.setLayout(row(self.sketches[0], arrow, self.sketches[1], spacing=1))
        self.setLayout(column(self.name, self.source, self._pictures, self.text, spacing=4, margin=8))

    def tell(self, rule: Rule, source: str, text: str) -> None:
        for label, words in ((self.name, rule.name), (self.source, source), (self.text, text)):
            label.setText(words)
            label.setVisible(bool(words))
        scenes = rule.sketches()
        self._pictures.setVisible(bool(scenes))
        for view, scene in zip(self.sketches, scenes, strict=False):
            view.set_scene(scene)
