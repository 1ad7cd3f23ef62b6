"""A theme as a Qt palette and style sheet. Widgets opt in to a look with their `role` property."""

from pathlib import Path

from PySide6.QtGui import QColor, QPalette

from .colours import Theme, mix


def palette(theme: Theme) -> QPalette:
    role = QPalette.ColorRole
    result = QPalette(theme.panel, theme.window)
    colours = {
        role.WindowText: theme.text,
        role.Base: theme.field,
        role.AlternateBase: mix(theme.field, theme.text, 0.035),
        role.Text: theme.text,
        role.ButtonText: theme.text,
        role.PlaceholderText: theme.muted,
        role.Highlight: theme.accent,
        role.Accent: theme.accent,
        role.HighlightedText: theme.on_accent,
        role.ToolTipBase: theme.panel,
        role.ToolTipText: theme.text,
        role.Link: theme.tour,
        role.LinkVisited: theme.tour,
        role.Mid: theme.border,
    }
    for which, colour in colours.items():
        result.setColor(which, colour)
    for which in (role.WindowText, role.Text, role.ButtonText):
        result.setColor(QPalette.ColorGroup.Disabled, which, disabled_text(theme))
    return result


def disabled_text(theme: Theme) -> QColor:
    return mix(theme.window, theme.muted, 0.6)


def style_sheet(theme: Theme, icons: Path) -> str:
    """The sheet for the whole app. `icons` is the folder with the ticks and arrows of its controls."""
    colours = {name: value for name, value in vars(theme).items() if isinstance(value, QColor)} | {
        "disabled": disabled_text(theme),
        "hovered": mix(theme.window, theme.text, 0.07),
        "pressed": mix(theme.window, theme.text, 0.14),
        "handle": mix(theme.window, theme.text, 0.28),
        "chosen": mix(theme.field, theme.accent, 0.38 if theme.dark else 0.15),
        "accent_hovered": mix(theme.accent, theme.text, 0.15),
        "notice": mix(theme.window, theme.selection, 0.16),
        "focus": theme.tour if theme.dark else theme.accent,
    }
    folder = icons.as_posix().replace('"', r"\"")
    return _SHEET % ({name: colour.name() for name, colour in colours.items()} | {"icons": folder})


_SHEET = """
QToolTip { background: %(panel)s; color: %(text)s; border: 1px solid %(border)s; padding: 4px 6px; }
QMainWindow::separator, QSplitter::handle { background: %(border)s; width: 1px; height: 1px; }
QStatusBar { border-top: 1px solid %(border)s; color: %(muted)s; }
QStatusBar::item { border: none; }
QStatusBar QLabel { color: %(muted)s; padding: 0 6px; }
QStatusBar QToolButton { padding: 0 6px; }
QDockWidget::title { padding: 6px 10px; }
QScrollArea { border: none; }

QMenuBar { background: %(window)s; padding: 2px 4px; }
QMenuBar::item { padding: 4px 9px; border-radius: 5px; background: transparent; }
QMenuBar::item:selected { background: %(pressed)s; }
QMenu { background: %(panel)s; border: 1px solid %(border)s; padding: 5px; }
QMenu::item { padding: 5px 20px 5px 10px; border-radius: 5px; }
QMenu::item:selected { background: %(chosen)s; color: %(text)s; }
QMenu::item:disabled { color: %(disabled)s; }
QMenu::icon { left: 5px; }
QMenu::icon:checked { background: %(chosen)s; border: 1px solid %(focus)s; border-radius: 4px; padding: 2px; }
QMenu::indicator { left: 5px; }
QMenu::separator { height: 1px; background: %(border)s; margin: 5px 6px; }

QToolBar { background: %(window)s; border: none; border-bottom: 1px solid %(border)s; padding: 3px 6px; spacing: 2px; }
QToolBar::separator { background: %(border)s; width: 1px; margin: 6px 5px; }
QToolButton { background: transparent; border: 1px solid transparent; border-radius: 6px; padding: 4px; }
QToolButton:hover { background: %(hovered)s; }
QToolButton:pressed { background: %(pressed)s; }
QToolButton:checked { background: %(chosen)s; border-color: %(border)s; }
QToolButton:focus { border-color: %(focus)s; }
QToolButton::menu-indicator { image: none; }
QToolButton#qt_toolbar_ext_button { padding: 0; }

QFileDialog #backButton { qproperty-icon: url("%(icons)s/control-left.svg"); qproperty-iconSize: 12px; }
QFileDialog #forwardButton { qproperty-icon: url("%(icons)s/control-right.svg"); qproperty-iconSize: 12px; }
QFileDialog #toParentButton { qproperty-icon: url("%(icons)s/control-up.svg"); qproperty-iconSize: 12px; }

QPushButton { background: %(panel)s; border: 1px solid %(border)s; border-radius: 6px; padding: 5px 12px; }
QPushButton { outline: none; }
QPushButton:hover { background: %(hovered)s; }
QPushButton:pressed { background: %(pressed)s; }
QPushButton:checked { background: %(chosen)s; }
QPushButton:focus { border: 2px solid %(focus)s; padding: 4px 11px; }
QPushButton[role="primary"] { background: %(accent)s; border-color: %(accent)s; color: %(on_accent)s; }
QPushButton[role="primary"]:hover { background: %(accent_hovered)s; }
QPushButton[role="primary"]:focus { border-color: %(text)s; }
QPushButton:disabled, QPushButton[role]:disabled {
    background: %(window)s; border-color: %(border)s; color: %(disabled)s;
}
QDialogButtonBox QPushButton { min-width: 56px; }
QDialogButtonBox { dialogbuttonbox-buttons-have-icons: 0; }

QLineEdit, QAbstractSpinBox, QComboBox, QPlainTextEdit, QTextEdit {
    background: %(field)s; border: 1px solid %(border)s; border-radius: 6px; padding: 4px 6px;
}
QLineEdit:focus, QAbstractSpinBox:focus, QComboBox:focus, QPlainTextEdit:focus, QTextEdit:focus {
    border-color: %(focus)s;
}
QLineEdit:disabled, QAbstractSpinBox:disabled, QComboBox:disabled { background: %(window)s; color: %(disabled)s; }
QAbstractItemView QLineEdit, QAbstractItemView QComboBox { border-radius: 0; padding: 0 3px; }
QComboBox::drop-down { border: none; width: 22px; }
QComboBox { combobox-popup: 0; }
QComboBox QAbstractItemView { background: %(panel)s; border-radius: 0; padding: 2px; outline: 0; }
QComboBox QAbstractItemView::item { padding: 3px 4px; }
QAbstractSpinBox::up-button, QAbstractSpinBox::down-button { border: none; width: 18px; }
QComboBox::down-arrow, QAbstractSpinBox::down-arrow, QHeaderView::down-arrow {
    image: url("%(icons)s/control-down.svg"); width: 10px; height: 10px;
}
QAbstractSpinBox::up-arrow, QHeaderView::up-arrow { image: url("%(icons)s/control-up.svg"); width: 10px; height: 10px; }

QCheckBox, QRadioButton { spacing: 7px; }
QCheckBox::indicator, QRadioButton::indicator, QMenu::indicator {
    width: 14px; height: 14px; background: %(field)s; border: 1px solid %(handle)s; border-radius: 4px;
}
QRadioButton::indicator, QMenu::indicator:exclusive { border-radius: 8px; }
QCheckBox::indicator:checked, QRadioButton::indicator:checked, QMenu::indicator:checked {
    background: %(accent)s; border-color: %(accent)s; image: url("%(icons)s/control-tick.svg");
}
QRadioButton::indicator:checked, QMenu::indicator:exclusive:checked { image: url("%(icons)s/control-dot.svg"); }
QCheckBox::indicator:focus, QRadioButton::indicator:focus { border-color: %(text)s; }
QCheckBox::indicator:disabled, QRadioButton::indicator:disabled { background: %(window)s; border-color: %(border)s; }
QCheckBox::indicator:checked:disabled, QRadioButton::indicator:checked:disabled { background: %(handle)s; }

QSlider:horizontal { min-height: 20px; }
QSlider::groove:horizontal { height: 4px; background: %(border)s; border-radius: 2px; }
QSlider::sub-page:horizontal { background: %(accent)s; border-radius: 2px; }
QSlider::handle:horizontal {
    width: 12px; margin: -6px 0; background: %(on_accent)s; border: 2px solid %(accent)s; border-radius: 8px;
}
QSlider::handle:horizontal:focus { background: %(accent)s; border-color: %(text)s; }
QSlider::sub-page:horizontal:disabled { background: %(border)s; }
QSlider::handle:horizontal:disabled { background: %(window)s; border-color: %(border)s; }
QProgressBar { background: %(pressed)s; border: none; border-radius: 3px; text-align: center; }
QProgressBar::chunk { background: %(accent)s; border-radius: 3px; }

QTabWidget::pane { border: none; border-top: 1px solid %(border)s; top: -1px; }
QTabBar { qproperty-drawBase: 0; outline: none; }
QTabBar::tab { color: %(muted)s; padding: 8px 12px; border: none; border-bottom: 2px solid transparent; }
QTabBar::tab:hover { color: %(text)s; }
QTabBar::tab:selected { color: %(text)s; border-bottom-color: %(focus)s; }
QTabBar::tab:selected:focus { background: %(chosen)s; }
QTabBar::tab:disabled { color: %(disabled)s; }
QTabBar QToolButton { background: %(window)s; border-radius: 0; padding: 0; }
QTabBar[role="documents"]::tab { padding: 6px 4px 5px 12px; border-right: 1px solid %(border)s; }
QTabBar[role="documents"]::tab:selected { background: %(panel)s; }
QTabBar[role="documents"][resting="true"]::tab:selected { color: %(muted)s; border-bottom-color: %(handle)s; }
QTabBar QToolButton[role="close"] { background: transparent; border-radius: 4px; padding: 1px; margin-right: 5px; }
QTabBar QToolButton[role="close"]:hover { background: %(pressed)s; }
QGroupBox { border: none; margin-top: 22px; font-weight: 600; }
QGroupBox::title { subcontrol-origin: margin; top: 4px; color: %(muted)s; }

QAbstractItemView {
    background: %(field)s; border: 1px solid %(border)s; gridline-color: %(hovered)s;
    selection-background-color: %(chosen)s; selection-color: %(text)s;
}
QAbstractItemView:focus { border-color: %(focus)s; }
QHeaderView { background: %(panel)s; border: none; }
QHeaderView::section, QTableCornerButton::section {
    background: %(panel)s; color: %(muted)s; border: none; border-bottom: 1px solid %(border)s; padding: 4px 6px;
}
QListView[role="lines"]::item { padding: 3px 2px; }
QListView[role="cards"] { outline: none; }
QListView[role="cards"]::item { border: 2px solid transparent; border-radius: 8px; padding: 4px; }
QListView[role="cards"]::item:hover { background: %(hovered)s; }
QListView[role="cards"]::item:selected { background: %(chosen)s; border-color: %(focus)s; color: %(text)s; }

QScrollBar { background: transparent; border: none; }
QScrollBar:vertical { width: 12px; }
QScrollBar:horizontal { height: 12px; }
QScrollBar::handle { background: %(handle)s; border-radius: 3px; margin: 3px; }
QScrollBar::handle:vertical { min-height: 28px; }
QScrollBar::handle:horizontal { min-width: 28px; }
QScrollBar::handle:hover { background: %(muted)s; }
QScrollBar::add-line, QScrollBar::sub-line { width: 0; height: 0; }
QScrollBar::add-page, QScrollBar::sub-page { background: transparent; }

QLabel[role="title"] { font-size: 13pt; font-weight: 600; }
QLabel[role="heading"] { font-weight: 600; }
QLabel[role="muted"] { color: %(muted)s; }
QLabel[role="error"] { color: %(danger)s; }
QLabel[role="hint"] {
    background: %(panel)s; color: %(muted)s; border: 1px solid %(border)s; border-radius: 10px; padding: 5px 12px;
}
QLabel[role="banner"], QFrame[role="banner"] { background: %(notice)s; color: %(text)s; }
QLabel[role="banner"] { padding: 7px 12px; }
QWidget[role="sidebar"] { background: %(window)s; }
QFrame[role="card"] { background: %(panel)s; border: 1px solid %(border)s; border-radius: 8px; }
"""
