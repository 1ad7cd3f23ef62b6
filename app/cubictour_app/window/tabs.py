"""The open documents, in one row of tabs or in two side by side."""

from functools import partial

from PySide6.QtCore import QEvent, QObject, QPoint, QSize, Qt, Signal, Slot
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QApplication, QSplitter, QTabBar, QTabWidget, QWidget

from ..documents.editor import Editor
from ..widgets.builders import make_action, plain_tip, tool_button


class Tabs(QSplitter):
    """`current` is the editor that commands go to. The right row shows only while both rows have tabs."""

    current_changed = Signal()
    listing_changed = Signal()  # which tabs there are, their order or their titles
    close_requested = Signal(object)
    menu_requested = Signal(QPoint)

    def __init__(self) -> None:
        super().__init__(Qt.Orientation.Horizontal, childrenCollapsible=False)
        self.current: Editor | None = None
        self.rows = self._make_row("Documents"), self._make_row("Documents on the right")
        self.rows[1].hide()
        self._moving = False
        if isinstance(app := QApplication.instance(), QApplication):
            app.focusChanged.connect(self._follow_focus)

    @property
    def editors(self) -> list[Editor]:
        pages = (row.widget(index) for row in self.rows for index in range(row.count()))
        return [page for page in pages if isinstance(page, Editor)]

    @property
    def side_by_side(self) -> bool:
        return self.rows[1].count() > 0

    def side_of(self, editor: Editor | None) -> int:
        return int(editor is not None and self.rows[1].indexOf(editor) >= 0)

    def add(self, editor: Editor) -> None:
        editor.document.identity_changed.connect(self._retitle)
        self._insert(editor, self.side_of(self.current))
        self._settle(editor)
        editor.setFocus()

    def remove(self, editor: Editor) -> None:
        side = self.side_of(editor)
        self._take(editor)
        following = self.current if editor is not self.current else self._front(side) or self._front(1 - side)
        self._settle(following)

    def bring_forward(self, editor: Editor | None) -> None:
        if editor is not None:
            self.rows[self.side_of(editor)].setCurrentWidget(editor)
        self._set_current(editor)
        if editor is not None and not editor.isAncestorOf(self.window().focusWidget() or self):
            editor.setFocus()

    def step(self, by: int) -> None:
        if self.current:
            editors = self.editors
            self.bring_forward(editors[(editors.index(self.current) + by) % len(editors)])

    def shift(self, by: int) -> None:
        """Move the current tab along its row."""
        row = self.rows[self.side_of(self.current)]
        if 0 <= row.currentIndex() + by < row.count():
            row.tabBar().moveTab(row.currentIndex(), row.currentIndex() + by)

    def move_to(self, side: int, *editors: Editor) -> None:
        for editor in editors:
            self._take(editor)
            self._insert(editor, side)
        self._settle(self.current)

    def join(self) -> None:
        self.move_to(0, *filter(self.side_of, self.editors))

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """The middle button closes a tab."""
        if event.type() == QEvent.Type.MouseButtonRelease and isinstance(event, QMouseEvent):
            for row in self.rows:
                if watched is row.tabBar() and event.button() == Qt.MouseButton.MiddleButton:
                    if editor := row.widget(row.tabBar().tabAt(event.position().toPoint())):
                        self.close_requested.emit(editor)
                    return True
        return False

    def _make_row(self, name: str) -> QTabWidget:
        row = QTabWidget(documentMode=True, movable=True, elideMode=Qt.TextElideMode.ElideNone, usesScrollButtons=True)
        bar = row.tabBar()
        bar.setAccessibleName(name)
        bar.setProperty("role", "documents")
        bar.setExpanding(False)
        bar.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        bar.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        bar.customContextMenuRequested.connect(partial(self._offer_menu, row))
        bar.installEventFilter(self)
        bar.tabMoved.connect(self.listing_changed)
        for signal in (row.tabBarClicked, row.currentChanged):
            signal.connect(partial(self._choose, row))
        self.addWidget(row)
        return row

    def _front(self, side: int) -> Editor | None:
        page = self.rows[side].currentWidget()
        return page if isinstance(page, Editor) else None

    def _insert(self, editor: Editor, side: int) -> None:
        self._moving = True
        row = self.rows[side]
        close = tool_button(
            make_action(editor, "Close this tab", lambda: self.close_requested.emit(editor), icon="close")
        )
        close.setParent(row.tabBar())  # PySide 6.8 would free it while the bar still uses it
        close.setProperty("role", "close")
        close.setIconSize(QSize(12, 12))
        close.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        row.tabBar().setTabButton(row.addTab(editor, ""), QTabBar.ButtonPosition.RightSide, close)

    def _take(self, editor: Editor) -> None:
        self._moving = True
        row = self.rows[self.side_of(editor)]
        row.removeTab(row.indexOf(editor))

    def _settle(self, current: Editor | None) -> None:
        """After tabs have come and gone, during which Qt's own changes of tab and focus were ignored."""
        if not self.rows[0].count():
            for editor in self.editors:
                self._take(editor)
                self._insert(editor, 0)
        if self.rows[1].isHidden() == self.side_by_side:
            self.rows[1].setVisible(self.side_by_side)
            self.setSizes([self.width(), self.width()])
        self._moving = False
        self.bring_forward(current)
        self._mark_side()
        self._retitle()

    def _set_current(self, editor: Editor | None) -> None:
        if editor is not self.current:
            self.current = editor
            self._mark_side()
            self.current_changed.emit()

    def _mark_side(self) -> None:
        for side, row in enumerate(self.rows):
            bar, resting = row.tabBar(), side != self.side_of(self.current)
            if bool(bar.property("resting")) != resting:
                bar.setProperty("resting", resting)
                bar.style().polish(bar)
                bar.update()

    def _choose(self, row: QTabWidget, index: int) -> None:
        if not self._moving and isinstance(editor := row.widget(index), Editor):
            self.bring_forward(editor)

    def _offer_menu(self, row: QTabWidget, place: QPoint) -> None:
        self._choose(row, row.tabBar().tabAt(place))
        self.menu_requested.emit(row.tabBar().mapToGlobal(place))

    @Slot(QWidget, QWidget)
    def _follow_focus(self, _: QWidget | None, focused: QWidget | None) -> None:
        """Only a deliberate move counts: Qt also passes the focus on when the widget that has it is hidden."""
        if focused is None or self._moving or not self.side_by_side or not (self.current and self.current.isVisible()):
            return
        for editor in filter(None, map(self._front, (0, 1))):
            if editor.isAncestorOf(focused):
                self._set_current(editor)

    @Slot()
    def _retitle(self) -> None:
        for editor in self.editors:
            row, document = self.rows[self.side_of(editor)], editor.document
            name = " ".join(document.name.split())
            name = name if len(name) <= 32 else f"{name[:20]}…{name[-11:]}"
            row.setTabText(row.indexOf(editor), name.replace("&", "&&") + "*" * document.modified)
            row.setTabToolTip(row.indexOf(editor), plain_tip(document.address or document.name))
        self.listing_changed.emit()
