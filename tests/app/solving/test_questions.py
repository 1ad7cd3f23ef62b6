"""Paths, longest cycles, orders of paging, exports, costs and estimates, through the window."""

import json
from collections import Counter

import pytest
from PySide6.QtCore import QPoint, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

import cubictour as ct
from cubictour_app.graph import edits
from cubictour_app.graph.drawing import PathEnd
from cubictour_app.scene import Mark
from cubictour_app.solving import sequel
from cubictour_app.solving.questions import Task
from cubictour_app.solving.wording import describe_tour
from tests.app.driving import wait_until
from tests.app.solving.test_solve import go_to, marked, page, position


def tick(user, box):
    QApplication.processEvents()
    assert box.isVisible() and box.isEnabled()
    QTest.mouseClick(box, Qt.MouseButton.LeftButton, pos=QPoint(8, box.height() // 2))
    user.wait()


def ringed(user, mark):
    return [user.labels[vertex] for vertex in user.canvas.scene.overlay.vertices.get(mark, ())]


def offers(user):
    user.wait()
    return {button.text(): button for button in user.solver.card.offers.values() if button.isVisible()}


def list_weighted(user):
    user.open("example:dodecahedron")
    with user.document.edit("Weigh"):
        user.document.assign("weights", range(30), [edge * edge % 17 + 1 for edge in range(30)])
    user.press("Ctrl+4")
    user.wait()
    return sorted(cycle.cost for cycle in ct.cycles(user.document.graph))


def export(user, path, *numbers):
    """Returns the dialog's complaint, if it refuses the numbers."""
    complaints = []

    def fill_in():
        dialog = QApplication.activeModalWidget()
        for field, number in zip((dialog.first, dialog.last), numbers, strict=False):
            field.selectAll()
            QTest.keyClicks(field, number)
        user.push(dialog.export_button)
        if dialog.isVisible():
            complaints.append(dialog.complaint.text())
            dialog.reject()

    QTimer.singleShot(0, fill_in)
    if path:
        user.will_answer(path)
    user.solver.pager.export.trigger()
    return complaints


def test_the_switch_rewords_every_answer_and_is_undone(user):
    user.open("example:petersen")
    solver = user.solver
    tick(user, solver.switch.paths)
    assert user.verdict() == "Path found" and solver.task_buttons[Task.TOUR].text() == "Cheapest path"
    assert ringed(user, Mark.START) + ringed(user, Mark.END) == [solver.cycle.vertices[0], solver.cycle.vertices[-1]]
    user.press("Ctrl+2")
    assert user.verdict() == "Cheapest path: 9"
    user.press("Ctrl+4")
    assert user.verdict() == "120 paths" and go_to(user, "77") == "Path 77 of 120"
    assert page(user, solver.pager.random).startswith("Path ") and len(marked(user, Mark.TOUR)) == 9
    tick(user, solver.pager.shade_box)
    assert set(user.canvas.scene.overlay.shares) == {9 / 15}
    user.press("Ctrl+Z")
    assert (
        user.verdict() == "No tour"
        and solver.switch.cycles.isChecked()
        and solver.pager.back.text() == "Previous cycle"
    )


def test_fixed_ends_are_named_and_can_be_freed(user):
    user.open("example:petersen")
    user.press("Ctrl+3")
    edits.set_path_end(user.document, PathEnd.START, 0)
    assert user.verdict() == "24 paths"
    edits.set_path_end(user.document, PathEnd.END, int(user.document.drawing.ends[0].max()))
    edits.rename(user.document, 0, "<b>home")
    assert user.verdict() == "No path" and user.solver.switch.ends.text().startswith("From vertex <b>home to vertex ")
    assert list(offers(user)) == ["Longest path"]
    user.push(user.solver.switch.free_button)
    assert user.verdict() == "120 paths"


def test_answers_speak_of_arcs(user):
    user.draw([(100, 100), (300, 100), (200, 200)], ["12", "23", "31"])
    edits.set_directed(user.document, True)
    assert user.verdict() == "Tour found" and "along the arcs" in user.solver.card.detail.text()
    assert (user.solver.card.costs.text(), user.solver.walk.caption.text()) == ("Every arc weighs 1.", "3 arcs")


def test_no_tour_offers_the_longest_cycle_a_path_and_the_proof(user):
    user.open("example:petersen")
    assert list(offers(user)) == ["Longest cycle", "Hamiltonian path", "Show why"]
    user.push(offers(user)["Longest cycle"])
    assert user.verdict() == "Longest cycle: 9 vertices" and len(marked(user, Mark.TOUR)) == 9
    assert ringed(user, Mark.MISSED) == list(set(user.labels) - set(user.solver.cycle.vertices))
    user.push(offers(user)["Hamiltonian path"])
    assert user.verdict() == "Path found" and user.document.drawing.path and not offers(user)
    user.press("Ctrl+6")
    user.push(offers(user)["Show why"])
    assert user.editor.sidebar.shown == "Steps"


@pytest.mark.parametrize("key", ["Ctrl+5", "Ctrl+6"])
def test_a_longest_cycle_and_a_path_can_be_laid_out_and_exported(user, tmp_path, key):
    user.open("example:petersen")
    user.press(key)
    user.wait()
    user.editor.layouts.circle.trigger()
    user.wait()
    user.will_answer(tmp_path / "tour.csv")
    user.editor.exporting.tour.trigger()
    user.wait()
    assert len((tmp_path / "tour.csv").read_text().splitlines()) >= 10
    assert len({tuple(place) for place in user.document.drawing.positions.round().tolist()}) == 10


def test_running_out_of_memory_is_never_called_none():
    reason = ct.Reason("memory", "the memory ran out")
    verdict = describe_tour(
        ct.TourResult(status=ct.Status.STOPPED, method="", seconds=1, cycle=ct.Cycle((), (), 5), reason=reason)
    )
    assert verdict.headline == "Best so far: 5" and "the memory ran out" in verdict.detail


@pytest.mark.parametrize("method", ["auto", "branch-reduce"])
def test_cheapest_first_pages_in_order_of_cost_holding_only_a_few(user, monkeypatch, method):
    monkeypatch.setattr(sequel, "HELD_VERTICES", 80)
    costs, pager = list_weighted(user), user.solver.pager
    user.solver.options.method_box.setCurrentText(method)
    user.wait()
    tick(user, pager.cheapest_box)
    seen = [user.solver.cycle]
    while pager.forward.isEnabled():
        page(user, pager.forward)
        seen.append(user.solver.cycle)
    assert [cycle.cost for cycle in seen] == costs and len(set(seen)) == 30
    assert go_to(user, "2") == "Cycle 2 of 30" and user.solver.cycle == seen[1]
    assert len(user.solver.listing._sequel.held) <= 4


def test_the_histogram_has_every_tour_and_marks_the_one_on_show(user):
    costs = list_weighted(user)
    pager = user.solver.pager
    tick(user, pager.cheapest_box)
    view, bars = pager.histogram, pager.histogram.histogram
    assert view.isVisible() and view.marked == 0 and not view.grab().isNull()
    assert Counter(map(bars.bar_of, costs)) == Counter(dict(enumerate(bars.counts)))
    page(user, pager.last)
    assert view.marked == len(bars.counts) - 1


def test_paging_up_to_symmetry_gives_the_size_of_each_class(user):
    user.open("example:hypercube-4")
    user.press("Ctrl+4")
    user.wait()
    pager, listing = user.solver.pager, user.solver.listing
    assert not pager.cheapest_box.isEnabled() and pager.histogram is None
    tick(user, pager.distinct_box)
    sizes = [listing.class_size]
    for number in range(2, 10):
        assert page(user, pager.forward) == f"Class {number} of 9, with {listing.class_size} cycles"
        sizes.append(listing.class_size)
    assert sum(sizes) == 1344 and not pager.forward.isEnabled()
    tick(user, pager.distinct_box)
    assert position(user) == "Cycle 1 of 1,344"


def test_the_limit_on_classes_is_stated_and_said_when_it_is_met(user, monkeypatch):
    monkeypatch.setattr("cubictour.properties.classes.MOST_HELD", 500)
    monkeypatch.setattr("cubictour_app.solving.paging.FEW_CYCLES", 0)
    user.open("example:hypercube-4")
    user.press("Ctrl+4")
    user.wait()
    pager = user.solver.pager
    tick(user, pager.distinct_box)
    assert position(user).startswith("Class 1 of at least 1") and "2,000,000 cycles" in pager.note.text()
    assert go_to(user, "9").startswith("Class 1 of at least") and "500" in pager.note.text()


def test_a_far_jump_in_order_of_cost_can_be_stopped_and_paging_goes_on(user):
    user.open("example:gadget-ring-20")
    edits.set_weight(user.document, [0], 5)
    user.press("Ctrl+4")
    user.wait()
    pager = user.solver.pager
    tick(user, pager.cheapest_box)
    assert not pager.last.isEnabled()
    pager.number_field.setFocus()
    user.type("9000000000")
    assert pager.position.text().startswith("Finding cycle 9,000,000,000")
    user.push(user.solver.card.stop_button)
    assert not user.solver.busy and page(user, pager.forward).startswith("Cycle 2 of")


def test_exporting_all_and_a_range_follows_the_pager(user, tmp_path):
    costs, path = list_weighted(user), tmp_path / "cycles.jsonl"

    def written():
        user.wait()
        return [json.loads(line) for line in path.read_text().splitlines()]

    export(user, path)
    go_to(user, "17")
    assert len(written()) == 30 and tuple(written()[16]["tour"]) == user.solver.cycle.vertices
    tick(user, user.solver.pager.cheapest_box)
    path.unlink()
    export(user, path, "26", "99")
    assert [row["cost"] for row in written()] == costs[25:]
    assert "Wrote 5 cycles" in user.window.statusBar().currentMessage()
    assert export(user, None, "31", "40") == ["The last number is 30."]


def test_a_stopped_export_writes_nothing(user, tmp_path):
    user.open("example:gadget-ring-20")
    user.press("Ctrl+4")
    user.wait()
    export(user, tmp_path / "many.txt", "1", "1,000,000,000")
    user.push(user.solver.card.stop_button)
    user.wait()
    assert not list(tmp_path.iterdir()) and "nothing was written" in user.window.statusBar().currentMessage()


def test_the_card_says_what_the_costs_are_also_after_edits(user, tmp_path):
    def costs():
        user.wait()
        assert user.solver.card.costs.isVisible()
        return user.solver.card.costs.text()

    graph = ct.Graph.from_arrays("abc", [(0, 1), (1, 2), (2, 0)], [2, 3, 4], weight_name="length")
    ct.write_graph(graph, tmp_path / "roads.cubictour")
    user.open(tmp_path / "roads.cubictour")
    assert costs() == "Weights from “length”."
    edits.set_weight(user.document, [0], 9)
    assert costs() == "Weights from “length”, with your edits."
    edits.set_weight(user.document, [0, 1, 2], 1)
    assert costs() == "Every edge weighs 1."
    user.press("Ctrl+Z", "Ctrl+Z")
    assert costs() == "Weights from “length”."


ESTIMATE = ct.Estimate(102 * 10**55, 99 * 10**55, 105 * 10**55)


def test_a_long_count_shows_its_estimate_and_time_left_and_keeps_the_estimate(user, monkeypatch):
    def count(graph, *, progress, cancel, **_):
        progress(ct.Progress(stage="frontier", seconds=2, fraction=0.25, estimate=ESTIMATE, seconds_left=720))
        cancel.wait(30)
        return ct.CountResult(status=ct.Status.STOPPED, method="frontier", seconds=3, count=0, estimate=ESTIMATE)

    user.open("example:cube")
    monkeypatch.setattr(ct, "count_cycles", count)
    user.press("Ctrl+3")
    card = user.solver.card
    wait_until(lambda: "25% done, about 12 minutes left" in card.detail.text())
    assert "9.90 × 10⁵⁶ to 1.05 × 10⁵⁷" in " ".join(card.detail.text().split())
    user.push(card.stop_button)
    assert user.verdict() == "About 1.02 × 10⁵⁷ cycles" and "stopped" in card.detail.text()


def test_a_count_that_cannot_end_is_estimated_and_can_still_be_paged(user, monkeypatch):
    def count(graph, *, estimate=False, **_):
        if not estimate:
            raise ct.MethodError("An exact count would take about 90 years. An estimate is about 1e57.")
        return ct.CountResult(status=ct.Status.ESTIMATED, method="frontier", seconds=3, count=0, estimate=ESTIMATE)

    user.press("Ctrl+L")
    user.open("example:random-quartic-90-1")
    monkeypatch.setattr(ct, "count_cycles", count)
    user.press("Ctrl+4")
    assert user.verdict() == "About 1.02 × 10⁵⁷ cycles" and user.solver.card.detail.text().endswith("90 years.")
    assert position(user) == "Cycle 1 of about 1.02 × 10⁵⁷"


def test_a_listing_that_comes_back_is_shaded_if_the_box_is_ticked(user):
    user.open("example:cube")
    user.press("Ctrl+4")
    user.wait()
    user.press("Ctrl+6")
    user.wait()
    user.push(user.solver.pager.shade_box)
    user.wait()
    user.press("Ctrl+Z")
    assert user.verdict() == "6 cycles" and user.canvas.scene.overlay.shares.tolist() == [2 / 3] * 12


def test_a_second_press_does_not_throw_away_a_count_that_took_long(user, monkeypatch):
    monkeypatch.setattr("cubictour_app.solving.run.LONG_SECONDS", -1)
    user.open("example:cube")
    user.press("Ctrl+3")
    user.wait()
    answer = user.solver.answer
    user.press("Ctrl+3")
    assert user.solver.answer is answer and answer.count == 6
