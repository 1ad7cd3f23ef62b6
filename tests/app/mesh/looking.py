"""Reading the pixels of the 3D view, and pressing its keys."""

import numpy as np
from PySide6.QtGui import QImage

import cubictour as ct
from cubictour.gallery import meshes
from tests.app.driving import PLAIN

SHEET = meshes.holes(3, 0)
FLAT_SHEET = ct.Mesh(SHEET.positions[:, [2, 0, 1]] * (1, 1, 0), SHEET.triangles)


def pixels(editor):
    return table_of(editor.stage.view.grabFramebuffer())


def table_of(image):
    image = image.convertToFormat(QImage.Format.Format_RGBA8888)
    return np.frombuffer(image.constBits(), np.uint8).reshape(image.height(), image.width(), 4)[..., :3].astype(int)


def spot(editor, triangle, weights):
    """Where a mix of a triangle's corners is drawn."""
    corners = editor.stage.picture.surface.corners[triangle]
    return editor.stage.view.position_of(np.array(weights) @ corners / sum(weights)).toPoint()


def colour_at(image, point):
    return image[point.y(), point.x()]


def press(qtbot, editor, key, modifier=PLAIN):
    """Shortcuts go to the active window, which a test cannot be sure to have; so find the key's action."""
    actions = [*editor.stage.actions(), *editor.stage.view.actions()]
    owners = [action for action in actions if key in action.shortcuts()]
    owners[0].trigger() if owners else qtbot.keyClick(editor.stage.view, key, modifier)


def covered(image):
    return (image != image[0, 0]).any(axis=2)
