"""The slides, opened from the disk in a browser with no network."""

import re

import pytest
from bs4 import BeautifulSoup
from nbformat.v4 import new_code_cell, new_markdown_cell, new_output

from tests.editions.offline import offline_page
from tests.editions.shown import CHAPTERS, ROOT, built, cells_of
from tools.editions.built import EditionError
from tools.editions.slides import slides_of

LESSONS = [*CHAPTERS, ROOT / "book/how-good-is-an-estimate.ipynb"]
TAGGED = {"tags": ["slide"]}
OPENING = new_markdown_cell(
    "# 3. Age\n\n**In this chapter**\n- learn\n\n**Study time:** an hour</div>"
)
# What is wrong with each slide, once it is in view with its answer showing.
FAULTS = """() => Reveal.getSlides().flatMap((slide, place) => {
  Reveal.slide(place, 0, 0);
  const frame = slide.querySelector(".frame").getBoundingClientRect();
  const parts = slide.querySelectorAll(".frame :is(mjx-math, img, table, p, li)");
  const outside = [...parts].filter(part => part.checkVisibility()).some(part => {
    const box = part.getBoundingClientRect();
    return box.left < frame.left || box.right > frame.right
      || box.bottom > frame.bottom;
  });
  // A figure's 12-point labels are 25 of its pixels high. 16 of a slide's 720 will do.
  const figure = slide.querySelector("figure > img");
  return Object.entries({
    outside,
    "small text": parseFloat(slide.querySelector(".content").style.fontSize) < 70,
    "small figure": figure && 25 * figure.width / figure.naturalWidth < 16,
    "raw maths": /\\\\[(\\[]|\\$/.test(slide.innerText),
    "no notes": Reveal.getSlideNotes().length < 40,
    "LaTeX in the notes": /\\$.+\\$/.test(Reveal.getSlideNotes()),
  }).filter(([, found]) => found).map(([fault]) => `${slide.id}: ${fault}`);
})"""


def test_a_slide_has_its_text_and_the_outputs_tagged_since_the_last():
    table = [new_output("display_data", {"text/markdown": "| a |\n|--|\n| 1 |"})]
    cells = [
        OPENING,
        new_code_cell("untagged", outputs=table),
        new_markdown_cell("**Slide.** One\n\n$$h \\tag*{(3.4)}$$\n\n**Notes.** Say."),
        new_code_cell("tagged", outputs=table, metadata=TAGGED),
        new_markdown_cell("Prose that no slide shows."),
        new_markdown_cell(
            "**Slide.** $a < b$\n\n**Question.** [Why](x.ipynb)?\n\n"
            "**Answer.** So.\n\n**Notes.** Wait."
        ),
    ]
    slides = [BeautifulSoup(slide, "html.parser") for slide in slides_of(cells)]
    assert [" ".join(slide.get_text(" ").split()) for slide in slides[1:]] == [
        r"One \[h\] (3.4) Say.",
        r"\(a < b\) a 1 Question. Why? Answer. So. Wait.",
    ]
    assert slides[0].h1.text == "3. Age"
    assert slides[2].select_one(".fragment").text.strip() == "Answer. So."


@pytest.mark.parametrize(
    ("cell", "message"),
    [
        (new_code_cell("x = 1", metadata=TAGGED), "no output: 'x = 1'"),
        (new_markdown_cell("**Slide.** Bare"), "needs a headline and"),
        (
            new_code_cell(outputs=[new_output("stream", text="1")], metadata=TAGGED),
            "cell after it",
        ),
    ],
)
def test_a_slide_that_cannot_be_made_is_refused(cell, message):
    with pytest.raises(EditionError, match=message):
        list(slides_of([OPENING, cell]))


@pytest.fixture(scope="module")
def page():
    with offline_page() as page:
        page.set_default_timeout(60_000)
        yield page


def open_deck(page, path, ending=""):
    page.goto("about:blank")
    page.goto(built(f"slides/{path.stem}.html").as_uri() + ending)
    page.wait_for_selector("body[data-ready]", state="attached")


@pytest.mark.editions
@pytest.mark.parametrize("path", LESSONS, ids=lambda path: path.stem)
def test_every_slide_is_typeset_fits_and_has_notes(path, page):
    faults = []
    page.on("pageerror", lambda error: faults.append(error))
    page.on("requestfailed", lambda request: faults.append(request.url))
    open_deck(page, path)
    assert page.evaluate(FAULTS) == []
    written = sum(cell["text"].startswith("**Slide.**") for cell in cells_of(path))
    assert page.locator("section").count() == written + 1 > 8
    assert page.locator(".math:not(:has(mjx-math)), mjx-merror").count() == 0
    assert page.locator('mjx-mtext[style*="red"], img[alt=""]').count() == 0
    assert faults == []


@pytest.mark.editions
def test_a_slide_has_an_address_and_the_keys_work(page):
    open_deck(page, CHAPTERS[2], "#slide-3")
    assert page.locator("section.present").get_attribute("id") == "slide-3"
    for key, shown in [("Home", 1), ("ArrowRight", 2), ("PageUp", 1)]:
        page.keyboard.press(key)
        assert page.locator("section.present").get_attribute("id") == f"slide-{shown}"
    page.keyboard.press("o")
    assert page.evaluate("Reveal.isOverview()")


@pytest.mark.editions
def test_the_speaker_sees_the_notes(page):
    open_deck(page, CHAPTERS[2])
    with page.expect_popup() as opened:
        page.keyboard.press("s")
    opened.value.get_by_text("Study time:").wait_for()
    assert "You need" in opened.value.locator(".speaker-controls-notes").inner_text()
    opened.value.close()


@pytest.mark.editions
def test_a_deck_prints_a_slide_to_a_page(page):
    open_deck(page, CHAPTERS[2], "?print-pdf")
    page.locator(".pdf-page").first.wait_for()
    printed = page.pdf(prefer_css_page_size=True)
    assert (
        len(re.findall(rb"/Type /Page\b", printed)) == page.locator("section").count()
    )


@pytest.mark.editions
def test_the_index_lists_every_lesson():
    index = built("slides/index.html").read_text("utf-8")
    links = re.findall(r'<li><a href="(.+?)"', index)
    assert sorted(links) == sorted(f"{path.stem}.html" for path in LESSONS)


@pytest.mark.editions
def test_tab_reaches_a_slider_which_keeps_its_own_keys(page):
    open_deck(page, CHAPTERS[2])
    name = page.locator("section:has(input)").first.get_attribute("id")
    open_deck(page, CHAPTERS[2], f"#{name}")
    slider = page.locator("section.present input")
    start = int(slider.input_value())
    for key in ("Tab", "ArrowRight", "ArrowRight"):
        page.keyboard.press(key)
    assert int(slider.input_value()) == start + 2
    page.keyboard.press("PageUp")
    assert page.locator("section.present").get_attribute("id") != name
