import numpy as np
from PySide6.QtCore import QEvent, QPointF, Qt
from PySide6.QtGui import QColor, QMouseEvent
from PySide6.QtWidgets import QApplication

import cubictour as ct
from cubictour_app.painting.view import SceneView, current_palette
from cubictour_app.scene import Mark, Overlay, Scene


def test_the_view_paints_a_scene_and_says_what_is_pointed_at(qtbot):
    view, pointed = SceneView(), []
    qtbot.addWidget(view)
    view.resize(400, 300)
    view.grab()
    scene = Scene.of(ct.read_graph("example:cube"), Overlay({Mark.TOUR: [2]}))
    view.set_scene(scene)
    view.pointed.connect(lambda *both: pointed.append(both))
    middle, vertex = view.camera.to_screen(
        np.array([*scene.geometry.midpoints(np.array([2])), scene.geometry.positions[5]])
    )
    image = view.grab().toImage()
    assert image.pixelColor(*(middle * image.devicePixelRatio()).astype(int).tolist()) == QColor(current_palette().tour)
    none = Qt.MouseButton.NoButton
    for place in (QPointF(*middle), QPointF(*vertex), QPointF(*vertex), QPointF(1, 1)):
        QApplication.sendEvent(
            view, QMouseEvent(QEvent.Type.MouseMove, place, place, none, none, Qt.KeyboardModifier.NoModifier)
        )
    assert pointed == [(None, 2), (5, None), (None, None)]
    view.highlight([5])
    assert view.grab().toImage() != image
