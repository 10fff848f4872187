"""The book's notebooks in a form for plain Jupyter, with the site's results.

    for chapter in chapters(site):
        nbformat.write(chapter.notebook, folder / chapter.path)

Values, citations and numbers are written out as on the site. Boxes, exercises and
folded solutions are ordinary Markdown and HTML. Cells keep their ids and tags, and code
cells hold the outputs of `make book`, figures included. Links are left as they are:
`relinked` changes them.
"""

import copy
import hashlib
import posixpath
import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from pathlib import Path, PurePosixPath

import nbformat
from nbformat import NotebookNode

from ..site.cells import CAPTION, Cell, is_slide
from .built import ROOT, Book, EditionError, Page, read_book
from .markdown import numbered, plain, with_numbers

LINK = re.compile(
    r"\[(?P<text>[^\[\]]+)\]\((?P<page>[\w./-]+\.(?:ipynb|md))(?:#[^)\s]*)?\)"
)


@dataclass(frozen=True)
class Chapter:
    """One notebook of the book. Front pages and appendices have no number."""

    path: PurePosixPath  # inside book/, such as distribution/01-why-weibull.ipynb
    number: int | None
    title: str
    notebook: NotebookNode
    with_slides: list[Cell]  # the same cells, and the slides' text among them

    @property
    def is_lesson(self) -> bool:
        """Whether it is a numbered chapter, or the interlude."""
        return self.number is not None or self.path.stem == "how-good-is-an-estimate"


def chapters(site: Path) -> list[Chapter]:
    """Every notebook, in reading order. The caller may change them freely.

    Raises `EditionError` if the site is missing or older than its sources.
    """
    return copy.deepcopy(_read(site.resolve()))


def relinked(
    chapter: Chapter, address: Callable[[PurePosixPath], str | None]
) -> NotebookNode:
    """A copy of the notebook whose links to the book's pages lead elsewhere.

    `address` gets a page's path inside book/, such as appendix/reference.md, and
    returns its new address, or None to keep only the link's words.
    """

    def replace(link: re.Match[str]) -> str:
        page = posixpath.normpath(chapter.path.parent / link["page"])
        new = address(PurePosixPath(page))
        return link["text"] if new is None else f"[{link['text']}]({new})"

    notebook = copy.deepcopy(chapter.notebook)
    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            cell.source = LINK.sub(replace, cell.source)
    return notebook


def beside(page: PurePosixPath) -> str | None:
    """An address for `relinked`, when all the notebooks are in one folder."""
    return page.name if page.suffix == ".ipynb" else None


def edition_of(chapter: Chapter) -> str:
    """A short code that changes when a chapter's text, code or numbers do."""
    text = "\0".join(cell.source for cell in chapter.notebook.cells)
    return hashlib.sha256(text.encode()).hexdigest()[:16]


def executed(site: Path, path: PurePosixPath) -> NotebookNode:
    """A notebook as Sphinx ran it."""
    return _open(site.resolve().parent / "jupyter_execute" / "book" / path)


def _open(path: Path) -> NotebookNode:
    notebook: NotebookNode = nbformat.read(path, 4)  # type: ignore[no-untyped-call]
    return notebook


@cache
def _read(site: Path) -> list[Chapter]:
    return chapters_of(read_book(site), site)


def chapters_of(book: Book, site: Path) -> list[Chapter]:
    """The notebooks among a book's pages."""
    found = []
    for page in book.pages:
        source = ROOT / f"{page.docname}.ipynb"
        if not source.exists():
            continue
        path = PurePosixPath(source.relative_to(ROOT / "book").as_posix())
        notebook = _open(source)
        try:
            _rewrite_prose(notebook, page, book)
        except EditionError as error:
            raise EditionError(f"{path}: {error}") from None
        _copy_outputs(executed(site, path), notebook)
        _number_results(notebook, book)
        cells = notebook.cells
        notebook.cells = [cell for cell in cells if not is_slide(cell)]
        found.append(Chapter(path, page.number, page.title, notebook, cells))
    return found


def _rewrite_prose(notebook: NotebookNode, page: Page, book: Book) -> None:
    values, figures = iter(page.values), iter(page.figures)
    for cell in notebook.cells:
        if cell.cell_type != "markdown":
            continue
        if parts := CAPTION.fullmatch(cell.source):
            cell.metadata["alt"] = " ".join(parts["alt"].split())
            cell.source = f"**Figure {next(figures)}.** {parts['caption'].strip()}"
        cell.source = plain(cell.source, book, values)
    if unused := [*values, *figures]:
        raise EditionError(f"the site has values or figures to spare: {unused}")
    if page.number:
        opening = notebook.cells[0]
        opening.source = re.sub(
            "(?m)^# ", f"# {page.number}. ", opening.source, count=1
        )


def _copy_outputs(run: NotebookNode, notebook: NotebookNode) -> None:
    outputs = {cell.id: cell.get("outputs") for cell in run.cells}
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    for count, cell in enumerate(code, start=1):
        cell.outputs, cell.execution_count = outputs[cell.id], count
        for output in cell.outputs:
            if "execution_count" in output:
                output.execution_count = count


def _number_results(notebook: NotebookNode, book: Book) -> None:
    for cell in notebook.cells:
        if cell.cell_type == "code":
            cell.source = with_numbers(cell.source, book)
            for data in (output.get("data", {}) for output in cell.outputs):
                if "text/markdown" in data:
                    data["text/markdown"] = numbered(data["text/markdown"], book)
