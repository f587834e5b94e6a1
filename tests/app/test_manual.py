import re

import pytest
from babel.messages.pofile import read_po

from analysis.errors import InputError
from app.text import manual

PAGES = sorted([*manual.FOLDER.glob("*.md"), *manual.ROOT.glob("resources/models/*.md")])


@pytest.mark.parametrize("path", PAGES, ids=lambda path: f"{path.parent.name}/{path.name}")
def test_every_link_and_picture_resolves(path):
    page = manual.read_page(path)
    for address in page.links:
        place = manual.resolve(path, address)
        anchors = [section.place.anchor for section in manual.read_page(place.path).sections]
        assert place.anchor in ("", *anchors), address
    for address in page.pictures:
        assert manual.resolve(path, address).path.read_bytes().startswith(b"\x89PNG"), address


def test_what_a_coach_s_page_puts_in_bold_is_a_text_of_the_window_or_a_whole_sentence():
    with (manual.ROOT / "resources/locales/restwell.pot").open("rb") as template:
        texts = {str(entry.id).replace("&", "").rstrip("…") for entry in read_po(template)}
    texts.add("Save for Client 12")
    for name in set(manual.ORDER[: manual.ORDER.index("methods")]) - {"installing"}:
        page = " ".join(manual.place_of(name).path.read_text("utf-8").split())
        bold = [each for each in re.findall(r"\*\*(.+?)\*\*", page) if each[-1] not in ".:"]
        assert {part.rstrip("…") for each in bold for part in each.split(" > ")} <= texts, name


def test_the_contents_begin_with_the_guide_and_leave_out_the_programmer_s_pages():
    titles = [page.title for page in manual.contents()]
    assert titles[0] == "Coach's guide"
    assert {"Devices", "Installing"} <= set(titles)
    assert "Architecture" not in titles


@pytest.mark.parametrize(
    "address", ["https://example.org/guide.md", "//example.org", "../run.py", "none.md", "pictures"]
)
def test_nothing_outside_the_manual_resolves(address):
    with pytest.raises(InputError, match="not a part of the manual"):
        manual.resolve(manual.place_of("guide").path, address)


def test_headings_get_github_s_anchors_and_markup_stays_text(tmp_path):
    (path := tmp_path / "a.md").write_text("# A\n## 2. The coach's `day`\n<b>x</b>\n## A\n")
    page = manual.read_page(path)
    assert [section.place.anchor for section in page.sections] == ["a", "2-the-coachs-day", "a-1"]
    assert "&lt;b&gt;" in page.html
    with pytest.raises(InputError, match=r"b\.md cannot be read. Install Restwell again"):
        manual.read_page(tmp_path / "b.md")


def test_a_link_to_the_web_is_only_text(tmp_path):
    (path := tmp_path / "a.md").write_text("# A\n[B](https://example.org) and [C](#a)\n")
    page = manual.read_page(path)
    assert page.links == ("#a",)
    assert "<p>B (https://example.org) and <a" in page.html


def test_a_search_needs_all_words_and_puts_headings_first():
    assert manual.search("OPTICAL sensor")[0].section.title == "Optical sensors"
    assert all("Garmin" in hit.excerpt for hit in manual.search("garmin"))
    assert manual.search("garmin")
    assert manual.search("garmin zebra") == manual.search("armin") == manual.search(" ") == []
    assert manual.search("(*[") == []
