import itertools

import numpy as np
import pytest
from PySide6.QtCore import QSize, Qt, qInstallMessageHandler
from PySide6.QtGui import QColor, QIcon, QImage, QPalette
from PySide6.QtWidgets import QPushButton

from cubictour_app import theme
from cubictour_app.scene import palette
from cubictour_app.theme.switching import ICON_FOLDER

THEMES = pytest.mark.parametrize("colours", [theme.LIGHT, theme.DARK], ids=["light", "dark"])


@pytest.fixture
def app(qapp):
    theme.install(qapp, "light")
    yield qapp
    theme.set_mode("system")


def luminance(colour):
    channels = np.array(colour.getRgbF()[:3])
    linear = np.where(channels < 0.04045, channels / 12.92, ((channels + 0.055) / 1.055) ** 2.4)
    return linear @ [0.2126, 0.7152, 0.0722]


def contrast(first, second):
    low, high = sorted([luminance(first), luminance(second)])
    return (high + 0.05) / (low + 0.05)


def solid_pixels(pixmap):
    image = pixmap.toImage().convertToFormat(QImage.Format.Format_RGBA8888)
    pixels = np.array(image.constBits()).reshape(-1, 4)
    return pixels[pixels[:, 3] == 255, :3]


@THEMES
def test_text_and_overlays_have_the_contrast_that_wcag_asks(colours):
    for name in ("text", "muted", "danger"):
        assert contrast(getattr(colours, name), colours.window) >= 4.5, name
    assert contrast(colours.on_accent, colours.accent) >= 4.5
    for name in ("edge", "tour", "forced", "forbidden", "selection", "obstacle", "added", "removed"):
        assert contrast(getattr(colours, name), colours.canvas) >= 3, name


@THEMES
def test_the_ramp_reads_without_colour(colours):
    ramp = (palette.DARK if colours.dark else palette.LIGHT).ramp
    contrasts = [contrast(QColor(ramp(share)), colours.canvas) for share in np.linspace(0, 1, 12)]
    assert all(low < high for low, high in itertools.pairwise(contrasts))


def test_switching_recolours_widgets_and_signals_once(app, qtbot):
    button, switches, complaints = QPushButton("Find"), [], []
    qtbot.addWidget(button)
    previous = qInstallMessageHandler(lambda kind, context, message: complaints.append(message))
    connection = theme.notifier().changed.connect(lambda: switches.append(theme.current()))
    theme.set_mode("dark")
    theme.set_mode("dark")
    image = button.grab().toImage()
    theme.notifier().disconnect(connection)
    qInstallMessageHandler(previous)
    assert switches == [theme.DARK] and not complaints
    assert app.palette().color(QPalette.ColorRole.Window) == theme.DARK.window
    assert image.pixelColor(image.width() // 2, 3) == theme.DARK.panel


def test_only_system_mode_follows_the_system(app, monkeypatch):
    hints = app.styleHints()
    theme.set_mode("no such mode")
    monkeypatch.setattr(type(hints), "colorScheme", lambda _: Qt.ColorScheme.Dark)
    hints.colorSchemeChanged.emit(Qt.ColorScheme.Dark)
    assert (theme.mode(), theme.current()) == ("system", theme.DARK)
    theme.set_mode("light")
    assert theme.current() is theme.LIGHT


def test_an_icon_follows_the_theme_and_is_drawn_at_the_screens_scale(app):
    icon = theme.icon("stop")
    assert solid_pixels(icon.pixmap(24)).max() < 100
    theme.set_mode("dark")
    assert solid_pixels(icon.pixmap(24)).min() > 180 > solid_pixels(icon.pixmap(24, QIcon.Mode.Disabled)).max()
    assert icon.pixmap(QSize(24, 24), 2.0).width() == 48


def test_every_icon_draws_something(app):
    assert len(solid_pixels(theme.app_icon().pixmap(64))) > 2000
    for path in ICON_FOLDER.glob("*.svg"):
        assert len(solid_pixels(theme.icon(path.stem).pixmap(48))) > 20, path.name
