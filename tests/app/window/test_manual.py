import shutil

from PySide6.QtCore import QUrl
from PySide6.QtTest import QTest

from cubictour_app.window import manual
from cubictour_app.window.manual import Manual, manual_folder


def test_help_opens_the_manual_whose_links_search_and_pictures_work(user):
    user.press("Shift+F1")
    book = user.dialog(Manual)
    assert book.page.toPlainText().startswith("User guide")
    assert book.contents.count() == len(list(manual_folder().glob("*.md")))
    assert len(book.page._pictures) == book.page.file.read_text("utf-8").count("![") > 0
    assert not book.page.horizontalScrollBar().maximum()
    book.page.anchorClicked.emit(QUrl("cli.md#json"))
    assert book.page.file.name == "cli.md" and book.page.verticalScrollBar().value() > 0
    book.back.trigger()
    QTest.keyClicks(book.search, "recovery\r")
    assert book.contents.currentRow() == 0 and book.page.textCursor().selectedText().lower() == "recovery"
    book.close()


def test_an_installed_package_has_its_own_copy(tmp_path, monkeypatch):
    (copy := tmp_path / "cubictour_app" / "manual").mkdir(parents=True)
    shutil.copy(manual_folder() / "guide.md", copy)
    monkeypatch.setattr(manual, "__file__", str(tmp_path / "cubictour_app" / "window" / "manual.py"))
    assert manual_folder() == copy
