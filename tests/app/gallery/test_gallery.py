from types import SimpleNamespace

import pytest
from PySide6.QtCore import QSize, Qt

import cubictour as ct
from cubictour_app import theme
from cubictour_app.gallery.dialog import GalleryDialog
from cubictour_app.gallery.pictures import picture_of


@pytest.fixture
def gallery(qtbot):
    dialog = GalleryDialog()
    qtbot.addWidget(dialog)
    dialog.picks = []
    dialog.chosen.connect(dialog.picks.append)
    dialog.show()
    return dialog


def titles(gallery):
    cards = gallery.cards
    return [cards.item(row).text() for row in range(cards.count()) if not cards.isRowHidden(row)]


def is_drawn(image):
    return any(image.constBits())


def test_typing_and_enter_open_an_example(gallery, qtbot):
    assert len(titles(gallery)) == len(ct.examples())
    qtbot.keyClicks(gallery.focusWidget(), "CHVAT")
    assert titles(gallery) == ["Chvátal graph"]
    qtbot.keyClick(gallery.focusWidget(), Qt.Key.Key_Return)
    assert gallery.picks == ["example:chvatal"] and not gallery.isVisible()


def test_search_reads_the_summaries_but_selects_by_name(gallery, qtbot):
    qtbot.keyClicks(gallery.search, "snark")
    assert titles(gallery) == [
        "Petersen graph",
        "First Blanuša snark",
        "Second Blanuša snark",
        "Double-star snark",
        "Flower snark",
    ]
    assert gallery.details.source == "example:blanusa-1"


def test_arrow_keys_move_from_the_search_into_the_cards(gallery, qtbot):
    for key in (Qt.Key.Key_Down, Qt.Key.Key_Right, Qt.Key.Key_Return):
        qtbot.keyClick(gallery.focusWidget(), key)
    assert gallery.picks == ["example:cube"]


def test_a_double_click_opens_a_mesh(gallery, qtbot):
    qtbot.keyClicks(gallery.search, "mesh torus")
    centre = gallery.cards.visualItemRect(gallery.cards.currentItem()).center()
    qtbot.mouseClick(gallery.cards.viewport(), Qt.MouseButton.LeftButton, pos=centre)
    qtbot.mouseDClick(gallery.cards.viewport(), Qt.MouseButton.LeftButton, pos=centre)
    assert gallery.picks == ["example:torus"]


def test_parameters_are_previewed_and_impossible_ones_explained(gallery, qtbot):
    qtbot.keyClicks(gallery.search, "gp-7-3")
    qtbot.waitUntil(lambda: gallery.details.facts.text() == "14 vertices, 21 edges")
    qtbot.keyClick(gallery.details.fields["k"], Qt.Key.Key_Up)
    qtbot.waitUntil(lambda: "less than half" in gallery.details.problem.text())
    assert not gallery.open_button.isEnabled()
    qtbot.keyClick(gallery.details.fields["n"], Qt.Key.Key_PageUp)
    qtbot.mouseClick(gallery.open_button, Qt.MouseButton.LeftButton)
    assert gallery.picks == ["example:gp-17-4"]


def test_tab_reaches_the_parameters_and_all_have_names(gallery, qtbot):
    qtbot.keyClicks(gallery.search, "grid")
    names = []
    for _ in range(3):
        qtbot.keyClick(gallery.focusWidget(), Qt.Key.Key_Tab)
        names.append(gallery.focusWidget().accessibleName())
    assert names == ["Examples", "rows", "columns"]


def test_no_match_says_so_and_opens_nothing(gallery, qtbot):
    qtbot.keyClicks(gallery.search, "zebra")
    qtbot.keyClick(gallery.search, Qt.Key.Key_Return)
    assert (titles(gallery), gallery.picks, gallery.details.title.text()) == ([], [], "No match")


def test_every_card_gets_a_thumbnail(gallery, qtbot):
    cards = [gallery.cards.item(row) for row in range(gallery.cards.count())]
    qtbot.waitUntil(lambda: is_drawn(cards[-1].icon().pixmap(48).toImage()), timeout=60_000)
    assert all(is_drawn(card.icon().pixmap(48).toImage()) for card in cards)


def test_a_huge_member_is_counted_but_not_drawn(qapp):
    assert picture_of("example:prism-5000", 96, theme.LIGHT) == (None, "10,000 vertices, 15,000 edges")


@pytest.mark.parametrize("room", [(1024, 640), (683, 384)])
def test_it_fits_a_small_screen(qtbot, monkeypatch, room):
    monkeypatch.setattr(GalleryDialog, "screen", lambda _: SimpleNamespace(availableSize=lambda: QSize(*room)))
    dialog = GalleryDialog()
    qtbot.addWidget(dialog)
    dialog.show()
    assert dialog.width() <= room[0] and dialog.height() <= room[1]
    assert dialog.rect().contains(dialog.open_button.mapTo(dialog, dialog.open_button.rect().bottomRight()))
