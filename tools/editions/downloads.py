"""Put finished notebooks behind the pages' download buttons, and the package with them.

Sphinx would offer the sources, which have no figures and whose numbers are still code.
"""

import json
import shutil
from pathlib import Path, PurePosixPath
from typing import Any

from nbformat.v4 import new_code_cell
from sphinx.application import Sphinx

import weibull

from .built import ROOT, book_of
from .chapters import Chapter, chapters_of, relinked
from .lite_wheels import pack

FIRST_CELL = Path(__file__).parent / "assets" / "first_cell.py"
PACKAGE_PAGE = """<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>The package of The Weibull Book</title>
<main style="font: 1.1em/1.5 system-ui; max-width: 36em; margin: 2em auto">
<h1>The book's package</h1>
<p><a href="{name}" download>{name}</a></p>
<p>Save this file in the folder of a chapter that you have downloaded. The chapter's
first cell then installs it. Or install it yourself, with <code>pip install</code> and
the file's name. It needs Python 3.11 or later.</p>
<p><a href="../index.html">Back to the book</a></p>
</main>
</html>
"""


def standalone(chapter: Chapter, site: str, repository: str) -> dict[str, Any]:
    """A chapter that needs no clone. Either address may be empty."""

    def address(page: PurePosixPath) -> str | None:
        return f"{site.rstrip('/')}/book/{page.with_suffix('.html')}" if site else None

    code = FIRST_CELL.read_text("utf-8").strip()
    settings = {"SITE": site, "REPOSITORY": repository, "VERSION": weibull.__version__}
    for name, value in settings.items():
        code = code.replace(f'{name} = ""', f"{name} = {json.dumps(value)}", 1)
    folded = {"jupyter": {"source_hidden": True}}
    first = new_code_cell(code, id="install", metadata=folded)  # type: ignore[no-untyped-call]
    notebook = relinked(chapter, address)
    return {**notebook, "cells": [first, *notebook.cells]}


def _write_package(site: Path) -> None:
    shutil.rmtree(site / "package", ignore_errors=True)
    wheel = pack("weibull-textbook", "weibull", site / "package")
    page = PACKAGE_PAGE.format(name=wheel.name)
    (site / "package" / "index.html").write_text(page, "utf-8")


def setup(app: Sphinx) -> dict[str, bool]:
    """Connect the handlers. Sphinx copies a source again each time it writes a page."""
    written: set[str] = set()

    def note(app: Sphinx, page: str, *_: object) -> None:
        written.add(page)

    def replace(app: Sphinx, error: Exception | None) -> None:
        ours = app.builder.name == "html" and Path(app.srcdir) == ROOT
        if error or app._warncount or not ours:
            return
        site, options = Path(app.outdir), app.config.html_theme_options
        repository = ""
        if options.get("use_repository_button"):
            repository = f"{options['repository_url']}@{options['repository_branch']}"
        for chapter in chapters_of(book_of(app.env, written), site):
            notebook = standalone(chapter, app.config.html_baseurl, repository)
            text = json.dumps(notebook, indent=1, ensure_ascii=False)
            (site / "_sources" / "book" / chapter.path).write_text(text, "utf-8")
        _write_package(site)

    app.connect("html-page-context", note)
    app.connect("build-finished", replace, priority=200)  # before pages are linked
    return {"parallel_read_safe": True, "parallel_write_safe": True}
