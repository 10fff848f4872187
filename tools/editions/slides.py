"""Slides for each chapter, from the cells tagged `slide`."""

import re
import shutil
from collections.abc import Iterator
from html import escape
from math import ceil
from pathlib import Path
from typing import Any

from markdown_it import MarkdownIt
from mdit_py_plugins.dollarmath import dollarmath_plugin

from ..site.cells import Cell
from .built import EditionError
from .chapters import Chapter, chapters, relinked
from .markdown import EQUATION

ASSETS = Path(__file__).with_name("assets")
MATHJAX = "_static/mathjax/tex-chtml.js"
OBJECTIVES = re.compile(r"\*\*In this chapter\*\*(.+?)(?:\*\*Study time|</div>)", re.S)
SUMMARY_ON_A_SLIDE = 700  # characters

Slide = tuple[str, str]  # a heading in Markdown, and what is under it in HTML


def _maths(tex: str, options: dict[str, Any]) -> str:
    return rf"\[{escape(tex)}\]" if options["display_mode"] else rf"\({escape(tex)}\)"


MARKDOWN = (
    MarkdownIt("commonmark", {"typographer": True})
    .enable(["table", "smartquotes"])
    .use(dollarmath_plugin, renderer=_maths)
)


def build(site: Path) -> None:
    """Write slides/index.html and a deck for each chapter into the site."""
    folder = site / "slides"
    shutil.rmtree(folder, ignore_errors=True)
    numbered = [chapter for chapter in chapters(site) if chapter.is_lesson]
    if not (site / MATHJAX).exists():
        raise EditionError(f"The slides need the site's {MATHJAX}.")
    pages = {f"{chapter.path.stem}.html": deck(chapter) for chapter in numbered}
    pages["index.html"] = _index(numbered)
    folder.mkdir()
    for name, page in pages.items():
        (folder / name).write_text(page, "utf-8")
    for name in ("slides.css", "slides.js"):
        shutil.copy(ASSETS / name, folder)


def slides_of(cells: list[Cell]) -> Iterator[Slide]:
    """The title and objectives, each tagged equation or figure, and the summary."""
    prose = "\n\n".join(c["source"] for c in cells if c["cell_type"] == "markdown")
    objectives = OBJECTIVES.search(prose)
    summary = re.search(r"^## Summary\n(.+?)(?=^## |\Z)", prose, re.S | re.M)
    if not objectives or not summary:
        raise EditionError('slides need a box "In this chapter" and a "## Summary"')
    heading = re.findall(r"(?m)^# (.+)", prose)[0]
    yield heading, MARKDOWN.render(objectives[1])
    for cell, following in zip(cells, [*cells[1:], cells[0]], strict=True):
        found: list[Slide] = []
        if cell["cell_type"] == "code":
            found = [(heading, shown) for shown in _outputs(cell, following)]
        else:
            # One cell may close a section and open the next.
            for place, text in enumerate(re.split(r"(?m)^##+ (.+)", cell["source"])):
                if place % 2:
                    heading = text
                found += [(heading, shown) for shown in _numbered_equations(text)]
        if "slide" in cell["metadata"].get("tags", []):
            if not found:
                raise EditionError(
                    "a cell tagged `slide` needs an output or a labelled equation; "
                    f"got {cell['source'][:60]!r}"
                )
            yield from found
    for points in _in_groups(summary[1]):
        yield "Summary", MARKDOWN.render(points)


def _in_groups(summary: str) -> list[str]:
    """Share the summary's points evenly among as few slides as will hold them."""
    points = re.split(r"\n(?=- )", summary.strip())
    size = ceil(len(points) / ceil(len(summary) / SUMMARY_ON_A_SLIDE))
    return ["\n".join(points[at : at + size]) for at in range(0, len(points), size)]


def _formula(tex: str) -> str:
    return rf'<div class="formula">\[{escape(tex.strip())}\]</div>'


def _numbered_equations(text: str) -> Iterator[str]:
    for equation in EQUATION.finditer(text):
        # The sentence's punctuation stays behind with the sentence.
        parts = re.fullmatch(
            r"(?s)(.+?)(?:(?<!\\)(?<!\\right)[.,;])? \\tag\{(.+)\}\s*", equation["tex"]
        )
        if parts:
            yield f'{_formula(parts[1])}<p class="number">Equation ({parts[2]})</p>'


def _outputs(cell: Cell, following: Cell) -> Iterator[str]:
    for output in cell["outputs"]:
        data = output.get("data", {})
        if "image/png" in data:
            alt = following["metadata"].get("alt")
            caption = MARKDOWN.render(following["source"]) if alt else ""
            picture = data.get("text/html") or (
                f'<img alt="{escape(alt or "")}" '
                f'src="data:image/png;base64,{data["image/png"].strip()}">'
            )
            yield f"<figure>{picture}<figcaption>{caption}</figcaption></figure>"
        elif "text/latex" in data:
            yield _formula(data["text/latex"].strip().strip("$"))
        elif formula := EQUATION.fullmatch(data.get("text/markdown", "")):
            yield next(_numbered_equations(formula[0]), _formula(formula["tex"]))
        elif "text/markdown" in data:
            yield MARKDOWN.render(data["text/markdown"])
        else:
            yield f"<pre>{escape(data.get('text/plain') or output['text'])}</pre>"


def deck(chapter: Chapter) -> str:
    """A chapter's slides as one page of HTML."""
    notebook = relinked(chapter, lambda page: f"../book/{page.with_suffix('.html')}")
    try:
        slides = list(slides_of(notebook.cells))
    except EditionError as error:
        raise EditionError(f"{chapter.path}: {error}") from None
    sections = []
    for place, (heading, content) in enumerate(slides, start=1):
        level = "h1" if place == 1 else "h2"
        note = (
            '<a href="index.html">All slides</a> Arrow keys turn; F fills the screen'
            if place == 1
            else escape(chapter.title)
        )
        sections.append(
            f'<section id="slide-{place}" tabindex="-1">'
            f"<{level}>{MARKDOWN.renderInline(heading)}</{level}>\n"
            f'<div class="room"><div class="content">{content}</div></div>\n'
            f"<footer>{note}<span>{place} / {len(slides)}</span></footer></section>\n"
        )
    scripts = (
        f'<script defer src="../{MATHJAX}"></script>\n'
        '<script defer src="slides.js"></script>\n'
    )
    return _page(chapter.title, scripts, f"<main>\n{''.join(sections)}</main>")


def _index(numbered: list[Chapter]) -> str:
    items = "".join(
        f'<li><a href="{chapter.path.stem}.html">'
        f"{f'{chapter.number}. ' if chapter.number else ''}"
        f"{escape(chapter.title)}</a></li>\n"
        for chapter in numbered
    )
    return _page(
        "All chapters",
        "",
        '<main class="list"><h1>Slides</h1>\n<p>The key equations and figures of '
        '<a href="../index.html">The Weibull Book</a>. Turn them with the arrow keys '
        f"or the space bar. They need no network.</p>\n<ul>\n{items}</ul></main>",
    )


def _page(title: str, scripts: str, body: str) -> str:
    return (
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f"<title>{escape(title)}: slides</title>\n"
        '<link rel="icon" href="../_static/favicon.svg">\n'
        f'<link rel="stylesheet" href="slides.css">\n{scripts}</head>\n'
        f"<body>\n{body}\n</body>\n</html>\n"
    )
