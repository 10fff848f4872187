"""The slides, opened from the disk in a browser with no network."""

import re
import shutil
from pathlib import PurePosixPath

import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

from tests.editions.offline import offline_page
from tests.editions.shown import CHAPTERS, built, cells_of, each_chapter
from tools.editions.built import EditionError
from tools.editions.chapters import Chapter
from tools.editions.slides import ASSETS, deck, slides_of

SLIDE = {"tags": ["slide"]}
OPENING = new_markdown_cell("# 3. Age\n\n**In this chapter**\n- learn\n\n**Study time")
SUMMARY = new_markdown_cell("## Summary\n\n- $a_1 < b_1$\n\n## Exercises\n\nSecret")
# The slides whose content leaves its room, or has been shrunk too far to read.
MISFITS = """() => [...document.querySelectorAll("section")].filter(slide => {
  const room = slide.querySelector(".room").getBoundingClientRect();
  const content = slide.querySelector(".content");
  const parts = content.querySelectorAll("mjx-math, img:not([hidden]), table, p, li");
  return parseFloat(content.style.fontSize) < 45 || [...parts].some(part => {
    const box = part.getBoundingClientRect();
    return box.left < room.left - 1 || box.right > room.right + 1
      || box.top < room.top - 1 || box.bottom > room.bottom + 1;
  });
}).map(slide => slide.id)"""


def test_only_tagged_outputs_and_numbered_equations_are_shown():
    formula = [new_output("display_data", {"text/latex": "$z$"})]
    result = [new_output("display_data", {"text/markdown": "$$\nh \\tag{3.4}\n$$"})]
    prose = "## A\n$$u$$ so $$v , \\tag{3.1}$$\n## B\n$$w \\right. \\tag{3.2}$$"
    cells = [
        new_markdown_cell(prose, metadata=SLIDE),
        new_markdown_cell("## C\n$$x \\tag{3.3}$$"),
        new_code_cell("y", outputs=formula),
        new_code_cell("z", outputs=formula, metadata=SLIDE),
        new_code_cell("h", outputs=result, metadata=SLIDE),
    ]
    shown = [
        (heading, " ".join(re.sub("<.*?>", " ", content).split()))
        for heading, content in slides_of([OPENING, *cells, SUMMARY])
    ]
    assert shown == [
        ("3. Age", "learn"),
        ("A", r"\[v\] Equation (3.1)"),
        ("B", r"\[w \right.\] Equation (3.2)"),
        ("C", r"\[z\]"),
        ("C", r"\[h\] Equation (3.4)"),
        ("Summary", r"\(a_1 &lt; b_1\)"),
    ]


def test_a_tag_with_nothing_to_show_is_refused():
    with pytest.raises(EditionError, match="x = 1"):
        list(slides_of([OPENING, new_code_cell("x = 1", metadata=SLIDE), SUMMARY]))


@pytest.fixture(scope="module")
def page():
    with offline_page() as page:
        yield page


def open_deck(page, path):
    page.goto(built(f"slides/{path.stem}.html").as_uri())
    page.wait_for_selector("body[data-ready]", timeout=60_000)


@pytest.mark.editions
@each_chapter
def test_maths_is_typeset_and_everything_fits(path, page):
    faults = []
    page.on("pageerror", lambda error: faults.append(error))
    page.on("requestfailed", lambda request: faults.append(request.url))
    for width, height in [(1280, 720), (1024, 768)]:
        page.set_viewport_size({"width": width, "height": height})
        open_deck(page, path)
        assert page.evaluate(MISFITS) == []
    tagged = sum("slide" in cell["tags"] for cell in cells_of(path))
    assert page.locator("section").count() >= tagged + 2 > 2
    assert page.locator(".formula:not(:has(mjx-math)), mjx-merror").count() == 0
    assert page.locator('mjx-mtext[style*="red"], img[alt=""]').count() == 0
    assert not re.search(r"\\[(\[]|\$", page.inner_text("main"))
    assert faults == []


@pytest.mark.editions
def test_the_keys_turn_the_slides(page):
    open_deck(page, CHAPTERS[0])
    last = page.locator("section").count() - 1
    keys = {"ArrowRight": 1, "Space": 2, "PageDown": 3, "ArrowLeft": 2, "End": last}
    for key, place in [*keys.items(), ("ArrowDown", last), ("Home", 0), ("PageUp", 0)]:
        page.keyboard.press(key)
        assert page.evaluate("scrollY / innerHeight") == pytest.approx(place, abs=0.01)


@pytest.mark.editions
def test_the_index_lists_every_chapter():
    links = re.findall(
        r'<li><a href="(.+?)"', built("slides/index.html").read_text("utf-8")
    )
    stems = [path.stem for path in CHAPTERS] + ["how-good-is-an-estimate"]
    assert sorted(links) == sorted(f"{stem}.html" for stem in stems)


@pytest.mark.editions
def test_tab_reaches_a_slider_which_keeps_its_own_keys(page, tmp_path):
    data = {"text/html": '<input type="range" value="0">', "image/png": ""}
    slider = new_code_cell(outputs=[new_output("display_data", data)], metadata=SLIDE)
    notebook = new_notebook(cells=[OPENING, slider, SUMMARY])
    html = deck(Chapter(PurePosixPath("part/03-age.ipynb"), 3, "Age", notebook))
    folder = shutil.copytree(ASSETS, tmp_path / "slides")
    (folder / "deck.html").write_text(html, "utf-8")
    page.goto((folder / "deck.html").as_uri())
    for key in ("ArrowRight", "Tab", "ArrowRight", "ArrowRight", "ArrowDown"):
        page.keyboard.press(key)
    assert page.input_value("input") == "2"
    assert page.url.endswith("#slide-3")
