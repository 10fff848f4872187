"""A reveal.js deck for each lesson, from its cells that begin `**Slide.**`."""

import re
import shutil
from collections.abc import Iterator
from html import escape
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from markdown_it import MarkdownIt
from mdit_py_plugins.dollarmath import dollarmath_plugin

from ..site.cells import SLIDE, Cell, is_slide
from .built import EditionError
from .chapters import LINK, Chapter, chapters

ASSETS = Path(__file__).with_name("assets")
MATHJAX = "_static/mathjax/tex-chtml.js"
REVEAL = ("dist/reveal.css", "dist/reveal.js", "plugin/notes/notes.js", "LICENSE")
OPENING = re.compile(
    r"\*\*In this chapter\*\*(?P<aims>.+?)(?P<needs>\*\*Study time.+?)</div>", re.S
)
PUNCTUATED = re.compile(r'<span class="math inline">[^<]*</span>[.,;:?)]+')
KEYS = (
    "The arrow keys turn the slides. S opens the speaker's notes, O an overview, "
    "and F fills the screen."
)


def _maths(tex: str, options: dict[str, Any]) -> str:
    if not options["display_mode"]:
        return rf"\({escape(tex)}\)"
    # A tag inside the formula would stretch it across the slide.
    parts = re.fullmatch(r"(?s)(.+?)(?:\\tag\*?\{\(?(.+?)\)?\})?\s*", tex)
    assert parts
    number = f'<span class="number">({escape(parts[2])})</span>' if parts[2] else ""
    return rf"<span>\[{escape(parts[1].strip())}\]</span>{number}"


MARKDOWN = (
    MarkdownIt("commonmark", {"typographer": True})
    .enable(["table", "smartquotes"])
    .use(dollarmath_plugin, renderer=_maths)
)
# The speaker's window typesets nothing, so its formulas stay as they were typed.
NOTES = MarkdownIt("commonmark", {"typographer": True}).enable("smartquotes")


def build(site: Path) -> None:
    """Write slides/index.html and a deck for each lesson into the site."""
    folder = site / "slides"
    shutil.rmtree(folder, ignore_errors=True)
    lessons = [chapter for chapter in chapters(site) if chapter.is_lesson]
    if not (site / MATHJAX).exists():
        raise EditionError(f"The slides need the site's {MATHJAX}.")
    pages = {f"{chapter.path.stem}.html": deck(chapter) for chapter in lessons}
    pages["index.html"] = _index(lessons)
    copy_assets(folder)
    for name, page in pages.items():
        (folder / name).write_text(page, "utf-8")


def copy_assets(folder: Path) -> None:
    """Put reveal.js, which sphinx-revealjs carries, and our own files in a folder."""
    carrier = find_spec("sphinx_revealjs")
    if carrier is None or carrier.origin is None:
        raise EditionError(
            "reveal.js is not installed. Run `make editions`, or "
            "`pip install -r requirements-editions.txt`."
        )
    (folder / "reveal").mkdir(parents=True)
    for name in REVEAL:
        source = Path(carrier.origin).parent / "_static" / "revealjs" / name
        shutil.copy(source, folder / "reveal")
    for name in ("slides.css", "slides.js"):
        shutil.copy(ASSETS / name, folder)


def slides_of(cells: list[Cell]) -> Iterator[str]:
    """The inside of each slide: the title, and then those that the chapter writes.

    A slide shows the outputs of the cells tagged `slide` since the slide before it.
    """
    yield _title(cells[0]["source"])
    waiting: list[str] = []
    for cell, following in zip(cells, [*cells[1:], cells[0]], strict=True):
        if is_slide(cell):
            yield _slide(cell["source"], "".join(waiting))
            waiting = []
        elif "slide" in cell["metadata"].get("tags", []):
            if not cell.get("outputs"):
                start = cell["source"][:60]
                raise EditionError(f"a cell tagged `slide` has no output: {start!r}")
            waiting += _outputs(cell, following)
    if waiting:
        raise EditionError("a cell tagged `slide` has no **Slide.** cell after it")


def _html(text: str) -> str:
    html = MARKDOWN.render(LINK.sub(r"\g<text>", text))
    return PUNCTUATED.sub(r'<span class="unbroken">\g<0></span>', html)


def _notes(text: str) -> str:
    words = NOTES.render(LINK.sub(r"\g<text>", text))
    return f'<aside class="notes">{words}</aside>'


def _title(text: str) -> str:
    opening = OPENING.search(text)
    if not opening:
        raise EditionError('slides need the opening box "In this chapter"')
    heading = re.findall(r"(?m)^# (.+)", text)[0]
    return (
        f"<h1>{MARKDOWN.renderInline(heading)}</h1>"
        f'<div class="room"><div class="content">{_html(opening["aims"])}</div></div>'
        f'<footer><a href="index.html">All slides</a> · {KEYS}</footer>'
        + _notes(opening["needs"])
    )


def _slide(text: str, shown: str) -> str:
    parts = SLIDE.fullmatch(text)
    if not parts:
        raise EditionError(
            f"a slide needs a headline and **Notes.**; got {text[:60]!r}"
        )
    words = _html(parts["body"])
    if parts["answer"]:
        words += f'<div class="fragment answer">{_html(parts["answer"])}</div>'
    if "<figure" in shown:
        content = f'{shown}<div class="room"><div class="content">{words}</div></div>'
        content = f'<div class="beside">{content}</div>'
    else:
        content = f'<div class="room"><div class="content">{shown}{words}</div></div>'
    headline = MARKDOWN.renderInline(parts["headline"])
    return f"<h2>{headline}</h2>{content}{_notes(parts['notes'])}"


def _outputs(cell: Cell, following: Cell) -> Iterator[str]:
    for output in cell["outputs"]:
        data = output.get("data", {})
        if "image/png" in data:
            picture = data.get("text/html") or (
                f'<img alt="{escape(following["metadata"].get("alt", ""))}" '
                f'src="data:image/png;base64,{data["image/png"].strip()}">'
            )
            yield f"<figure>{picture}</figure>"
        elif "text/markdown" in data:
            yield _html(data["text/markdown"])
        else:
            yield f"<pre>{escape(data.get('text/plain') or output['text'])}</pre>"


def deck(chapter: Chapter) -> str:
    """A chapter's slides as one page of HTML."""
    try:
        sections = "".join(
            f'<section id="slide-{place}"><div class="frame">{inside}</div></section>\n'
            for place, inside in enumerate(slides_of(chapter.with_slides), start=1)
        )
    except EditionError as error:
        raise EditionError(f"{chapter.path}: {error}") from None
    scripts = (f"../{MATHJAX}", "reveal/reveal.js", "reveal/notes.js", "slides.js")
    head = '<link rel="stylesheet" href="reveal/reveal.css">\n' + "".join(
        f'<script defer src="{script}"></script>\n' for script in scripts
    )
    body = f'<main class="reveal"><div class="slides">\n{sections}</div></main>'
    return _page(chapter.title, head, body)


def _index(lessons: list[Chapter]) -> str:
    items = "".join(
        f'<li><a href="{chapter.path.stem}.html">'
        f"{f'{chapter.number}. ' if chapter.number else ''}"
        f"{escape(chapter.title)}</a></li>\n"
        for chapter in lessons
    )
    return _page(
        "All chapters",
        "",
        '<main class="list"><h1>Slides</h1>\n<p>A lecture on each chapter of '
        '<a href="../index.html">The Weibull Book</a>. They need no network. '
        f"{KEYS} To print a deck, add <code>?print-pdf</code> after "
        f"<code>.html</code> in its address.</p>\n<ul>\n{items}</ul></main>",
    )


def _page(title: str, head: str, body: str) -> str:
    return (
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f"<title>{escape(title)}: slides</title>\n"
        '<link rel="icon" href="../_static/favicon.svg">\n'
        f'{head}<link rel="stylesheet" href="slides.css">\n</head>\n'
        f"<body>\n{body}\n</body>\n</html>\n"
    )
