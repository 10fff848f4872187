"""The PDF, judged from XeLaTeX's log and from the text of its pages."""

import re
import shutil
import subprocess
import unicodedata
from itertools import pairwise

import pytest

from tests.editions.shown import (
    CHAPTERS,
    article_of,
    built,
    cells_of,
    each_chapter,
    texts,
)
from tests.site.chromium import unavailable
from tools.editions import pdf
from tools.editions.built import EditionError

A4_WIDTH, MARGIN = 595.3, 68  # points


def test_without_tex_the_error_names_the_packages(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    (tmp_path / "weibull-book.pdf").write_text("an older edition")
    packages = "texlive-xetex texlive-latex-extra .* fonts-freefont-otf latexmk"
    with pytest.raises(EditionError, match=packages):
        pdf.build(tmp_path)
    assert not (tmp_path / "weibull-book.pdf").exists()


@pytest.mark.parametrize(
    ("line", "is_fault"),
    [
        (r"Overfull \hbox (12.5pt too wide) in paragraph at lines 3--4", True),
        (r"Overfull \hbox (1.5pt too wide) in paragraph at lines 3--4", False),
        (r"Overfull \vbox (8.6pt too high) has occurred while \output is active", True),
        (r"Overfull \vbox (2.5pt too high) detected at line 6747", False),
        ("Missing character: There is no 李 (U+674E) in font FreeSerif", True),
        ("LaTeX Warning: Reference `a' on page 8 undefined on input line 5.", True),
        ("LaTeX Font Warning: Font shape `TU/FreeSans(0)/m/sc' undefined", False),
    ],
)
def test_faults_in_a_log(line, is_fault):
    assert bool(pdf.FAULT.search(f"[7]\n{line}\n")) == is_fault


def extract(option):
    if not shutil.which("pdftotext"):
        unavailable("pdftotext was not found. Install poppler-utils.")
    command = ["pdftotext", option, built("weibull-book.pdf"), "-"]
    return subprocess.check_output(command, encoding="utf-8")


@pytest.fixture(scope="module")
def pages():
    return extract("-layout").split("\f")


def squeezed(text):
    return re.sub(r"[\s'’]", "", unicodedata.normalize("NFKC", text))


@pytest.mark.editions
def test_the_log_shows_no_fault():
    log = built("../latex/weibull-book.log").read_text("utf-8", "replace")
    assert "Output written" in log
    assert pdf.FAULT.findall(log) == []


@pytest.mark.editions
def test_nothing_is_unresolved_or_in_the_margin(pages):
    assert not re.search(r"\?\?|\{(eval|eq|cite:.)\}", "".join(pages))
    edges = re.findall(r'xMin="([\d.]+)".*?xMax="([\d.]+)"', extract("-bbox"))
    assert min(float(left) for left, _ in edges) > MARGIN - 5
    assert max(float(right) for _, right in edges) < A4_WIDTH - MARGIN + 5


@pytest.mark.editions
@each_chapter
def test_a_chapter_is_where_the_contents_say_and_matches_the_site(path, pages):
    article = article_of(path)
    number, title = texts(article, "h1")[0].split(". ", 1)
    heading = number + squeezed(title)
    # The contents can start a page with the heading too, but end it in a numeral.
    own = [
        page
        for page in pages
        if re.match(rf"{re.escape(heading)}.*\d$", squeezed(page))
    ]
    listed = {
        squeezed(line) for page in pages[: len(CHAPTERS)] for line in page.split("\n")
    }
    assert heading + own[0].split()[-1] in listed

    text = "\n".join(own)
    for equation in texts(article, ".eqno"):
        assert re.search(rf"(?m)  {re.escape(equation)}$", text)
    figures = texts(article, "figcaption .caption-number")
    assert re.findall(r"(Fig\. [\d.]+):", text) == figures
    exercises = texts(article, ".exercise .caption-number")
    assert re.findall(r"(?m)^ *(Exercise [\d.]+) \(", text) == exercises
    assert re.findall(r"Solution to (Exercise [\d.]+)", text) == exercises

    printed, cells = squeezed(text), cells_of(path)
    shown, folded = set(), set()
    for cell, following in pairwise(cells):
        if cell["cell_type"] == "code":
            draws = following["text"].startswith("**Figure.**")
            hidden = (
                {"hide-input", "hide-output"} & set(cell["tags"])
                or cell["text"].startswith("# Check:")
                or (draws and "show-input" not in cell["tags"])
            )
            lines = cell["text"].removeprefix("# Solution\n").split("\n")
            (folded if hidden else shown).update(map(squeezed, lines))
    assert [line for line in shown if line not in printed] == []
    telltale = {line for line in folded if re.match(r"plt\.|assert|import", line)}
    assert [x for x in telltale if x in printed and x not in "".join(shown)] == []
    assert text.count("Checked:") == len(article.select(".tag_check"))


@pytest.mark.editions
def test_the_index_gives_the_page_that_defines_a_term(pages):
    (number,) = re.findall(r"Bathtub curve, (\d+)", "".join(pages[-8:]))
    first = next(i for i, page in enumerate(pages) if page.split()[-1:] == [number])
    assert "Three ways to age" in pages[first]


@pytest.mark.editions
def test_the_formula_sheet_has_its_formulas_and_no_page_has_a_slide(pages):
    text = squeezed("".join(pages))
    assert re.search(r"Reliability,orsurvivalfunction:.{0,30}S\(t\)=exp", text)
    assert "Slide." not in text
