"""The properties in Inspect."""

import threading

import cubictour as ct
from tests.app.driving import wait_until


def inspect(user, source):
    user.open(source)
    assert user.editor.sidebar.properties is None
    user.press("Alt+2")
    user.wait()
    return user.editor.sidebar.properties


def values(user):
    user.wait()
    return {name: cell.text() for name, cell in user.editor.sidebar.properties.cells.items() if cell.text()}


def test_cheap_ones_come_at_once_and_costly_ones_on_demand(user):
    panel = inspect(user, "example:petersen")
    cheap = {"girth": "5", "connectivity": "3", "planar": "no", "bipartite": "no"}
    assert values(user) == cheap
    user.push(panel.buttons["automorphisms"])
    assert values(user) == cheap | {"automorphisms": "120"}
    user.push(panel.all_button)
    costly = {"hamiltonian": "no", "traceable": "yes", "hypohamiltonian": "yes", "circumference": "9"}
    everything = values(user)
    assert everything == cheap | costly | {"automorphisms": "120"}
    user.click(user.labels[0])
    user.press("Delete")
    assert values(user) == cheap | {"connectivity": "2"}
    user.press("Ctrl+Z")
    assert values(user) == everything


def test_stop_ends_the_queue_and_offers_them_again(user, monkeypatch):
    panel, asked = inspect(user, "example:cube"), []

    def endless(graph, names, *, cancel, **_):
        asked.extend(names)
        cancel.wait(30)
        return {}

    monkeypatch.setattr(ct, "graph_properties", endless)
    user.push(panel.all_button)
    wait_until(lambda: asked)
    user.push(panel.stop_button)
    assert len(values(user)) == 4 and asked == ["automorphisms"]
    assert all(button.isVisible() for button in panel.buttons.values())


def test_a_stray_click_does_not_end_a_costly_one_and_undo_shows_its_value(user, monkeypatch):
    panel, release, real, asked = inspect(user, "example:cube"), threading.Event(), ct.graph_properties, []

    def slow(graph, names, **controls):
        if names == ["automorphisms"]:
            asked.append(graph.vertex_count)
            release.wait(30)
        return real(graph, names, **controls)

    monkeypatch.setattr(ct, "graph_properties", slow)
    user.push(panel.buttons["automorphisms"])
    user.click((8, 8))
    release.set()
    assert len(user.labels) == 9 and "automorphisms" not in values(user)
    user.press("Ctrl+Z")
    assert values(user)["automorphisms"] == "48" and asked == [8]
