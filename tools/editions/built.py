"""Read the results and the numbering that `make book` left behind, and run nothing."""

import io
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from docutils import nodes
from docutils.nodes import make_id
from jupyter_book.config import get_final_config  # type: ignore[import-untyped]
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment
from sphinx.util.docutils import docutils_namespace, patch_docutils

from ..site.equations import formulas_of

ROOT = Path(__file__).resolve().parents[2]
# One would rearrange the PDF in its own way; the other warns unless pages are parsed.
UNWANTED = {"sphinx_jupyterbook_latex", "sphinx_thebe"}


class EditionError(Exception):
    """An edition cannot be built. The message says what to do."""


@dataclass(frozen=True)
class Page:
    """What the site shows on one page, beyond what its source says."""

    docname: str
    title: str
    number: int | None
    values: list[str]  # of the {eval} roles, in order
    figures: list[str]  # their numbers, in order


@dataclass(frozen=True)
class Book:
    """The pages in reading order, and what the labels and citation keys stand for."""

    pages: list[Page]
    equations: dict[str, str]  # their numbers
    formulas: dict[str, str]  # the same equations' LaTeX
    exercises: dict[str, str]
    citations: dict[str, tuple[str, str]]  # authors and year


@contextmanager
def sphinx_on(
    site: Path, builder: str, out: Path, warnings: io.StringIO, **settings: Any
) -> Iterator[Sphinx]:
    """Open Sphinx on the pages that it parsed for the site, if they are up to date."""
    doctrees = site.resolve().parent / ".doctrees"
    if not (doctrees / "environment.pickle").exists():
        raise EditionError(f"There is no finished book in {site}. Run `make book`.")
    config, _ = get_final_config(
        user_yaml=ROOT / "_config.yml",
        cli_config={
            "external_toc_path": (ROOT / "_toc.yml").as_posix(),
            "latex_individualpages": False,
        },
        sourcedir=ROOT,
    )
    config["extensions"] = [e for e in config["extensions"] if e not in UNWANTED]
    with patch_docutils(), docutils_namespace():
        app = Sphinx(
            ROOT, None, out, doctrees, builder, config | settings, None, warnings
        )
        _refuse_stale(app)
        warnings.seek(0)  # `make book` has judged the settings already
        warnings.truncate()
        yield app


def _refuse_stale(app: Sphinx) -> None:
    app.env.find_files(app.config, app.builder)
    added, changed, removed = app.env.get_outdated_files(config_changed=False)
    stale = added | changed | removed
    for docnames in app.emit("env-get-outdated", app.env, added, changed, removed):
        stale.update(docnames)
    if stale:
        raise EditionError(
            f"The site is out of date ({len(stale)} pages, such as {min(stale)}). "
            "Run `make book`."
        )


def read_book(site: Path) -> Book:
    """Collect the values and numbers of the site, for editions that must match it."""
    with (
        TemporaryDirectory() as out,
        sphinx_on(site, "dummy", Path(out, "dummy"), io.StringIO()) as app,
    ):
        return book_of(app.env, app.env.found_docs)


def book_of(env: BuildEnvironment, docnames: set[str]) -> Book:
    """The same, from a build in progress, with only some of the pages."""
    labelled = {
        kind: {
            label.removeprefix("equation-"): dotted(number)
            for page in env.toc_fignumbers.values()
            for label, number in page.get(kind, {}).items()
        }
        for kind in ("displaymath", "exercise")
    }
    entries = env.domaindata["cite"]["bibdata"].data.entries
    return Book(
        [_page(env, name) for name in env.collect_relations() if name in docnames],
        labelled["displaymath"],
        {
            make_id(label): tex
            for docname in env.found_docs
            for label, tex in formulas_of(env, docname).items()
        },
        labelled["exercise"],
        {key: _author_and_year(entry) for key, entry in entries.items()},
    )


def dotted(number: tuple[int, ...]) -> str:
    """A number such as 3.2."""
    return ".".join(map(str, number))


def _page(env: BuildEnvironment, docname: str) -> Page:
    number = env.toc_secnumbers.get(docname, {}).get("")
    values = [
        _value(node)
        for node in env.get_doctree(docname).findall(nodes.inline)
        if {"output", "text_plain"} <= set(node["classes"])
    ]
    figures = env.toc_fignumbers.get(docname, {}).get("figure", {})
    return Page(
        docname,
        env.titles[docname].astext(),
        number[0] if number else None,
        values,
        [dotted(figure) for figure in figures.values()],
    )


def _value(plain: nodes.inline) -> str:
    """One evaluated expression as Markdown, typeset if it came with LaTeX too."""
    for formula in plain.parent.parent.findall(nodes.math):
        return f"${formula.astext()}$"
    return "".join(f"\\{c}" if c in "\\`*_<|$" else c for c in plain.astext())


def _author_and_year(entry: Any) -> tuple[str, str]:
    names = [
        " ".join(person.prelast_names + person.last_names).strip("{}")
        for person in entry.persons["author"]
    ]
    authors = " and ".join(names) if len(names) < 3 else f"{names[0]} et al."
    return authors, entry.fields["year"]
