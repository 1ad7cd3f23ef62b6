import threading

import pytest
from PySide6.QtWidgets import QToolButton

import cubictour as ct
from cubictour_app.graph import edits
from cubictour_app.graph.drawing import PathEnd
from cubictour_app.numerals import parse_whole
from cubictour_app.scene import Mark
from cubictour_app.solving import paging
from cubictour_app.solving import panel as solve
from cubictour_app.solving.questions import Task
from cubictour_app.solving.wording import describe_progress, describe_tour
from tests.app.driving import wait_until
from tests.app.monkey import check

ENDLESS = "example:random-quartic-90-1"  # too wide to number, with too many cycles ever to count


def marked(user, mark):
    return sorted(user.canvas.scene.overlay.edges.get(mark, ()))


def page(user, action):
    user.push(next(button for button in user.solver.findChildren(QToolButton) if button.defaultAction() is action))
    return position(user)


def go_to(user, text):
    user.solver.pager.number_field.setFocus()
    user.type(text)
    return position(user)


def position(user):
    wait_until(lambda: user.solver.listing.cycle and user.solver.listing.wanted is None)
    return user.solver.pager.position.text()


def start_endless(user, task):
    user.solver.options.live_box.setChecked(False)
    user.open(ENDLESS)
    user.solver.options.method_box.setCurrentText("branch-reduce")
    user.push(user.solver.task_buttons[task])
    wait_until(lambda: user.solver.card.headline.text().startswith("At least"))


def test_each_button_answers(user):
    user.solver.options.live_box.setChecked(False)
    user.open("example:dodecahedron")
    assert user.verdict() == "Ready"
    for task, headline in zip(
        user.solver.task_buttons, ["Tour found", "Cheapest tour: 20", "30 cycles", "30 cycles"], strict=True
    ):
        user.push(user.solver.task_buttons[task])
        assert user.verdict() == headline and len(marked(user, Mark.TOUR)) == 20


def test_live_solving_reroutes_the_tour_through_a_forced_edge(user):
    user.open("example:dodecahedron")
    unused = min(set(range(30)) - set(user.solver.cycle.edges))
    user.hover(user.on_edge(unused))
    user.press("F")
    assert user.solver.cycle is None
    user.wait()
    assert unused in marked(user, Mark.TOUR)


def test_an_edit_clears_the_answer_but_a_move_does_not(user):
    user.open("example:cube")
    user.press("Ctrl+L", "]", "Right")
    assert user.verdict() == "Tour found" and marked(user, Mark.TOUR)
    user.press("Esc", "}", "X")
    assert user.verdict() == "Ready" and not marked(user, Mark.TOUR)


def test_no_tour_says_why_and_marks_it(user):
    user.draw([(100, 100), (100, 300), (250, 200), (400, 100), (400, 300)], ["12", "23", "31", "34", "45", "53"])
    assert user.verdict() == "No tour"
    assert user.solver.card.detail.text() == "Removing vertex 3 disconnects the graph."
    assert user.canvas.scene.overlay.vertices[Mark.PROBLEM] == [2]


def test_a_method_offers_only_its_tasks_and_says_when_it_cannot_answer(user, tmp_path):
    (tmp_path / "k6.g6").write_text("E~~w\n")
    user.open(tmp_path / "k6.g6")
    user.solver.options.method_box.setCurrentText("hitting-set")
    assert user.verdict() == "No answer" and "degrees up to 4" in user.solver.card.detail.text()
    assert not user.solver.task_buttons[Task.COUNT].isEnabled()


@pytest.mark.parametrize("method", ct.methods_for("list"))
def test_paging_visits_every_cycle_and_marks_the_changes(user, monkeypatch, method):
    monkeypatch.setattr(paging, "PAGE_CYCLES", 8)
    user.open("example:dodecahedron")
    user.solver.options.method_box.setCurrentText(method)
    user.press("Ctrl+4")
    user.wait()
    pager, seen = user.solver.pager, [user.solver.cycle]
    for number in range(2, 31):
        assert page(user, pager.forward) == f"Cycle {number} of 30"
        seen.append(user.solver.cycle)
        assert marked(user, Mark.ADDED) == sorted(set(seen[-1].edges) - set(seen[-2].edges))
        assert marked(user, Mark.DROPPED) == sorted(set(seen[-2].edges) - set(seen[-1].edges))
    assert set(seen) == set(ct.cycles(user.document.graph)) and not pager.forward.isEnabled()
    assert page(user, pager.back) == "Cycle 29 of 30"
    assert go_to(user, "3") == "Cycle 3 of 30" and user.solver.cycle == seen[2]
    assert go_to(user, "1000") == "Cycle 30 of 30"
    page(user, pager.play)
    wait_until(lambda: pager.position.text() == "Cycle 2 of 30")


def test_jumping_far_into_a_numbered_listing_and_picking_at_random(user):
    user.open("example:gadget-ring-20")
    user.press("Ctrl+4")
    user.wait()
    assert go_to(user, "3,000,000,000") == f"Cycle 3,000,000,000 of {2**40:,}"
    assert user.solver.cycle == ct.index_cycles(user.document.graph)[2_999_999_999]
    assert len({page(user, user.solver.pager.random) for _ in range(3)}) == 3


def test_shading_marks_edges_in_all_cycles_and_in_none(user):
    user.open("example:cube")
    user.press("}", "X", "Ctrl+4")
    user.wait()
    user.solver.pager.shade_box.click()
    user.wait()
    cycles = list(ct.cycles(user.document.graph))
    expected = [sum(edge in cycle.edges for cycle in cycles) / len(cycles) for edge in range(12)]
    assert user.canvas.scene.overlay.shares.tolist() == expected and {0, 1} < set(expected)
    user.press("F")
    user.wait()
    assert user.canvas.scene.overlay.shares[0] == 1


def test_paging_while_the_listing_runs_keeps_one_page_and_works_after_stop(user):
    start_endless(user, Task.LIST)
    assert go_to(user, "17").startswith("Cycle 17 of at least ")
    user.push(user.solver.card.stop_button)
    assert user.verdict().startswith("At least") and "Stopped" in user.solver.card.detail.text()
    assert go_to(user, "2000").startswith("Cycle 2,000 of at least ")
    assert [user.solver.cycle] == list(ct.cycles(user.document.graph, method="branch-reduce", start=1999, limit=1))
    assert len(user.solver.listing._page.cycles) <= paging.PAGE_CYCLES


def test_a_live_run_gives_up_soon_and_says_how_to_go_on(user, monkeypatch):
    monkeypatch.setattr(solve, "LIVE_SECONDS", 0.05)
    start_endless(user, Task.COUNT)
    user.press("Ctrl+.")
    user.wait()
    user.press("Ctrl+L", "}", "F")
    user.wait()
    assert user.solver.answer.status == ct.Status.STOPPED and "Press Count" in user.solver.card.detail.text()


@pytest.mark.parametrize("task", [Task.COUNT, Task.LIST])
def test_closing_during_a_run_asks_first_and_ends_it(user, task):
    start_endless(user, task)
    asked = user.will_answer("Cancel", "Cancel", "Stop and close")
    user.press("Ctrl+W")
    assert not user.window.close() and user.solver.busy and "still at work" in asked[0]
    assert user.window.close() and not user.solver.busy


@pytest.fixture
def slow_count(monkeypatch):
    """Counts without a time limit wait until this is set. `calls` has the order of each graph counted so."""
    gate, count_cycles = threading.Event(), ct.count_cycles
    gate.calls = []

    def count(graph, **options):
        if options["time_limit"] is None:
            gate.calls.append(graph.vertex_count)
            while not (gate.wait(0.01) or options["cancel"].is_set()):
                pass
        return count_cycles(graph, **options)

    monkeypatch.setattr(ct, "count_cycles", count)
    return gate


@pytest.mark.parametrize("ends_first", [False, True])
def test_a_run_survives_a_stray_click_and_undo_brings_its_answer(user, slow_count, ends_first):
    user.open("example:dodecahedron")
    user.press("Ctrl+3")
    user.click((20, 20))
    wait_until(lambda: user.solver.card.headline.text() == "No tour")
    assert [job.title for job in user.editor.jobs if job.precious] == ["Counting"]
    if ends_first:
        slow_count.set()
        user.wait()
        assert "30 cycles" in user.window.statusBar().currentMessage()
    user.press("Ctrl+Z")
    assert user.solver.busy != ends_first
    slow_count.set()
    assert user.verdict() == "30 cycles" and slow_count.calls == [20]


def test_a_run_survives_another_question_and_another_method(user, slow_count):
    user.open("example:dodecahedron")
    user.press("Ctrl+3", "Ctrl+1")
    wait_until(lambda: user.solver.card.headline.text() == "Tour found")
    user.press("Ctrl+3")
    user.solver.options.method_box.setCurrentText("frontier")
    slow_count.set()
    assert user.verdict() == "30 cycles" and slow_count.calls == [20]


def test_undo_returns_to_the_page_of_a_listing(user):
    user.open("example:dodecahedron")
    user.press("Ctrl+4")
    user.wait()
    go_to(user, "17")
    user.click((20, 20))
    user.press("Ctrl+Z")
    assert not user.solver.busy and position(user) == "Cycle 17 of 30"
    check(user.window)


def test_arcs_and_path_ends_are_part_of_the_question(user):
    user.draw([(100, 100), (300, 100), (200, 200)], ["12", "23", "13"])
    edits.set_directed(user.document, True)
    assert user.verdict() == "No tour"
    edits.set_path_end(user.document, PathEnd.START, 0)
    user.wait()
    assert user.solver.cycle.vertices == ("1", "2", "3") and user.solver.walk.vertices.toPlainText() == "1 → 2 → 3"


@pytest.mark.parametrize("error", [MemoryError(), RuntimeError("can't start new thread")])
def test_running_out_of_memory_is_said_and_loses_nothing(user, monkeypatch, error):
    def fail(*_, **__):
        raise error

    user.open("example:cube")
    user.click((20, 20))
    monkeypatch.setattr(ct, "count_cycles", fail)
    monkeypatch.setattr(ct, "read_graph", fail)
    user.press("Ctrl+3")
    assert user.verdict() == "No answer" and "not enough memory" in user.solver.card.detail.text()
    user.open("example:petersen")
    assert "not enough memory" in user.window.feedback.label.text() and len(user.labels) == 9


def test_walking_along_the_tour_and_copying_it(user, clipboard):
    user.open("example:cube")
    cycle, walk = user.solver.cycle, user.solver.walk
    walk.slider.setFocus()
    user.press("Home", "Right", "Right", "Right")
    assert marked(user, Mark.TOUR) == sorted(cycle.edges[:3]) and marked(user, Mark.AHEAD) == sorted(cycle.edges[3:])
    assert user.labels[user.canvas.scene.overlay.vertices[Mark.FOCUS][0]] == cycle.vertices[3]
    walk.copy.trigger()
    assert tuple(clipboard.text().split(", ")) == cycle.vertices


def test_the_best_tour_so_far_is_drawn_while_the_search_runs_and_kept_after_stop(user, monkeypatch):
    def slow_search(graph, *, progress, cancel, **_):
        cycle = ct.find_cycle(graph).cycle
        progress(ct.Progress(stage="branch-cut", seconds=1, cycle=cycle, lower_bound=6))
        cancel.wait(30)
        return ct.TourResult(status=ct.Status.STOPPED, method="branch-cut", seconds=2, cycle=cycle, lower_bound=7)

    user.open("example:cube")
    monkeypatch.setattr(ct, "shortest_tour", slow_search)
    user.press("Ctrl+2")
    wait_until(lambda: "a gap of 25%" in user.solver.card.detail.text())
    assert len(marked(user, Mark.TOUR)) == 8
    user.press("Ctrl+.")
    assert user.verdict() == "Best so far: 8" and "less than 7" in user.solver.card.detail.text()


def test_a_count_too_long_for_str_is_shown_paged_and_copied(qtbot, clipboard):
    panel = solve.SolvePanel()
    qtbot.addWidget(panel)
    panel.set_graph(ct.read_graph("example:doubled-ring-29000"))
    panel.run(Task.LIST)
    wait_until(lambda: not panel.busy)
    panel.pager.last.trigger()
    wait_until(lambda: not panel.busy)
    assert panel.pager.position.text() == "Cycle 8.609 × 10⁴³⁶⁴ of 8.609 × 10⁴³⁶⁴"
    panel.card.copy_button.click()
    assert parse_whole(clipboard.text()) == 2**14500


def test_progress_shows_the_gap_and_a_stop_is_never_called_none():
    running = ct.Progress(stage="branch-cut", seconds=1.5, cycle=ct.Cycle((), (), 2000), lower_bound=1950)
    verdict = describe_progress(running, "Searching…")
    assert verdict.headline == "Best so far: 2,000" and "1,950: a gap of 2.5%" in verdict.detail
    stopped = describe_tour(ct.TourResult(status=ct.Status.STOPPED, method="sat", seconds=3))
    assert stopped.headline.startswith("Stopped") and "may still be one" in stopped.detail


@pytest.mark.parametrize("key", ["Ctrl+2", "Ctrl+4"])
def test_renaming_a_vertex_keeps_the_answer_under_the_new_label(user, key):
    user.press("Ctrl+L")
    user.open("example:cube")
    user.press(key)
    verdict, edges, old = user.verdict(), user.solver.cycle.edges, user.labels[:2]
    edits.rename(user.document, 0, "home")
    edits.rename(user.document, 1, old[0])
    assert not user.solver.busy and user.verdict() == verdict and user.solver.cycle.edges == edges
    assert user.solver.walk.vertices.toPlainText().startswith("home")
    user.press("Alt+Right")
    user.wait()
    check(user.window)
    user.press("Ctrl+Z", "Ctrl+Z")
    assert user.solver.cycle.vertices[0] == old[0]
    check(user.window)


def test_a_reason_names_a_vertex_by_its_new_label(user):
    user.draw([(100, 100), (300, 100), (200, 200), (400, 100)], ["12", "23", "31", "24"])
    user.wait()
    edits.rename(user.document, 3, "leaf")
    assert user.verdict() == "No tour" and "leaf" in user.solver.card.detail.text()
