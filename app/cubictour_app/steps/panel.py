"""The controls of Steps: which search to trace, the ways of moving through it, and what the current step does."""

from collections.abc import Collection
from functools import partial

import numpy as np
from PySide6.QtCore import QSignalBlocker, Qt, QTimer, Signal, Slot
from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QCheckBox, QComboBox, QMenu, QSlider, QToolButton, QWidget

import cubictour as ct

from .. import theme
from ..jobs import Runner
from ..scene import Scene
from ..widgets.builders import column, make_action, plain_label, row, tool_button
from .card import RuleCard
from .moment import Moment
from .rules import PAPER, RULES, Rule, reference
from .scenes import Story, degrees_in_play
from .tree import BRANCHES, DEAD_ENDS, TOURS, SearchTree

TASKS = {"Cheapest tour": "tour", "List all cycles": "list"}
JUMPS = {"Branch": BRANCHES, "Dead end": DEAD_ENDS, "Tour": TOURS}
PLAY_MILLISECONDS = 2400
TIP = (
    "Point at a part of one picture to find it in the other, and click the tree to go there. In the gallery, the "
    "Frucht graph shrinks triangles, the Prism reaches the spanning tree, and the Octahedron splits vertices."
)
MOST_STEPS = 5000
MOST_UNPRUNED = 30  # vertices in a proof


class StepperPanel(QWidget):
    """Give it each new graph with `set_graph`. `moved` says that `moment` is another, and whether by one step on."""

    moved = Signal(bool)

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.story: Story | None = None
        self.moment: Moment | None = None
        self._subject: tuple[ct.Graph, Scene] | None = None
        self._proving = False
        self._runner = Runner(self, "Tracing the search")
        self._timer = QTimer(self, interval=PLAY_MILLISECONDS)
        self._timer.timeout.connect(self._advance)
        self._make_options()
        self._make_transport()
        self._make_jumps()
        self.card, self.effort, self._tip = RuleCard(), plain_label(), plain_label(TIP, "muted")
        moves = (self.first, self.previous, self.play, self.next, self.last)
        self.buttons = {action: tool_button(action) for action in (*moves, self.over, *self.jumps.values())}
        self.setLayout(
            column(
                row(self.task, self.prune, self.split, None, spacing=8),
                row(*map(self.buttons.get, moves), None, self.buttons[self.over], spacing=0),
                row(self.slider, self.place),
                row(
                    plain_label("Next:", "muted", wrap=False),
                    *map(self.buttons.get, self.jumps.values()),
                    self.rules,
                    spacing=0,
                ),
                self.card,
                self._tip,
                None,
                self.effort,
                plain_label(f"The paper is {PAPER}.", "muted"),
            )
        )
        self.refuse("")

    def set_graph(self, graph: ct.Graph, scene: Scene) -> None:
        """Start again, unless the search would be the same, as it is after moving a vertex."""
        previous, self._subject = self._subject, (graph, scene)
        if not (previous and _same_search(previous[0], graph)):
            self._proving = False
            self._retrace()
        elif self.story:
            self.story = Story(scene, self.story.tree)
            self._show_step()

    def refuse(self, reason: str) -> None:
        """Show no search, but this."""
        self._runner.abandon()
        self._subject = None
        self._explain(reason)

    def show_proof(self) -> None:
        """Go to the end of the plainest search, where the whole tree is in view."""
        if self._subject:
            with QSignalBlocker(self.task), QSignalBlocker(self.prune), QSignalBlocker(self.split):
                self.task.setCurrentIndex(0)
                self.prune.setChecked(self._subject[0].vertex_count > MOST_UNPRUNED)
                self.split.setChecked(False)
            self._proving = True
            self._retrace()

    def hideEvent(self, event: QHideEvent) -> None:
        super().hideEvent(event)
        self.play.setChecked(False)

    def _make_options(self) -> None:
        self.task = QComboBox()
        self.task.addItems(list(TASKS))
        self.task.setAccessibleName("Algorithm to watch")
        self.task.setToolTip("The paper's Table 1 finds a cheapest tour; its Table 2 lists every cycle")
        self.prune = QCheckBox("Prune")
        self.prune.setToolTip("Also drop branches that are cut apart or too dear, which the paper does not do")
        self.split = QCheckBox("Split")
        self.split.setChecked(True)
        self.split.setToolTip("Split each vertex of degree four in two, as the paper does, before branching on edges")
        for signal in (self.task.currentIndexChanged, self.prune.toggled, self.split.toggled):
            signal.connect(self._retrace)

    def _make_transport(self) -> None:
        slider = self.slider = QSlider(Qt.Orientation.Horizontal)
        slider.setAccessibleName("Step of the search")
        slider.setToolTip("Drag, or use the arrow keys, Home and End")
        slider.valueChanged.connect(self._show_step)
        self.first = make_action(self, "First step", lambda: slider.setValue(0), icon="first")
        self.previous = make_action(self, "Previous step", lambda: slider.setValue(slider.value() - 1), icon="previous")
        self.play = make_action(self, "Play the steps", icon="play", checked=False)
        self.play.toggled.connect(self._set_playing)
        self.next = make_action(self, "Next step", self._advance, icon="next")
        self.last = make_action(self, "Last step", lambda: slider.setValue(slider.maximum()), icon="last")
        self.place = plain_label(role="muted", wrap=False)

    def _make_jumps(self) -> None:
        self.over = make_action(self, "Step over", self._step_over, tip="Skip the rest of this branch")
        self.jumps = {
            name: make_action(self, name, partial(self._jump, kinds), tip=f"Go to the next {name.lower()}")
            for name, kinds in JUMPS.items()
        }
        self.rules = QToolButton()
        self.rules.setText("Rule…")
        self.rules.setToolTip("Go to the next use of a rule")
        self.rules.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        self.rules.setMenu(QMenu(self))

    @Slot()
    def _retrace(self) -> None:
        if self._subject is None:
            return
        (graph, scene), task, prune = self._subject, TASKS[self.task.currentText()], self.prune.isChecked()
        splittable = task == "tour" and bool(degrees_in_play(scene.body).max() == 4)
        split = splittable and self.split.isChecked()
        self._explain("Tracing the search…")
        self.split.setVisible(splittable)
        self._runner.start(
            lambda job: SearchTree(
                ct.trace_search(graph, task=task, limit=MOST_STEPS, prune=prune, split=split, cancel=job.cancel)
            ),
            self._set_tree,
            on_error=self._fail,
        )

    def _fail(self, error: Exception) -> None:
        self.refuse(str(error))
        if not isinstance(error, ct.CubicTourError):
            raise error

    def _explain(self, message: str) -> None:
        self.story = self.moment = None
        self.play.setChecked(False)
        self.slider.setRange(0, 0)
        self._enable(False)
        for label in (self.place, self.effort):
            label.clear()
        self.split.setVisible(self.split.isVisible() and self._subject is not None)
        self._tip.hide()
        self.card.tell(Rule("Watch the algorithm"), "", message)
        self.moved.emit(False)

    def _enable(self, enabled: bool) -> None:
        for action in self.buttons:
            action.setEnabled(enabled)
        for control in (self.slider, self.rules):
            control.setEnabled(enabled)

    def _set_tree(self, tree: SearchTree) -> None:
        assert self._subject
        self.slider.setMaximum(len(tree.steps) - 1)
        self.slider.setValue(self.slider.maximum() * self._proving)
        self._enable(True)
        self.story, self._proving = Story(self._subject[1], tree), False
        menu, used = self.rules.menu(), [kind for kind, rule in RULES.items() if rule.places and kind in tree.kinds]
        menu.clear()
        for name in dict.fromkeys(RULES[kind].name for kind in used):
            menu.addAction(name, partial(self._jump, [kind for kind in used if RULES[kind].name == name]))
        for name, action in self.jumps.items():
            action.setEnabled(not tree.kinds.isdisjoint(JUMPS[name]))
        self._show_step()

    @Slot()
    def _show_step(self) -> None:
        if not (story := self.story):
            return
        index = self.slider.value()
        onward = self.moment is not None and index == self.moment.index + 1
        moment = self.moment = story.moment(index)
        self._tip.setVisible(index == 0)
        self.place.setText(story.place(index))
        self.effort.setText(story.effort(index))
        self.card.tell(RULES[moment.step.kind], reference(moment.step, story.tree.listing), moment.text)
        if index == self.slider.maximum():
            self.play.setChecked(False)
        self.moved.emit(onward)

    @Slot()
    def _advance(self) -> None:
        self.slider.setValue(self.slider.value() + 1)

    def _step_over(self) -> None:
        if self.story:
            self.slider.setValue(self.story.tree.over(self.slider.value()))

    def _jump(self, kinds: Collection[str]) -> None:
        """After the last of these steps comes the first again."""
        if self.story:
            following = self.story.tree.following
            self.slider.setValue(following(self.slider.value(), kinds) or following(0, kinds) or 0)

    @Slot(bool)
    def _set_playing(self, playing: bool) -> None:
        self.play.setIcon(theme.icon("pause" if playing else "play"))
        if playing:
            self._timer.start()
            self.slider.setValue((self.slider.value() + 1) % (self.slider.maximum() + 1))
        else:
            self._timer.stop()


def _same_search(first: ct.Graph, second: ct.Graph) -> bool:
    arrays = ((first.ends, second.ends), (first.weights, second.weights), (first.states, second.states))
    return first.labels == second.labels and all(np.array_equal(*pair) for pair in arrays)
