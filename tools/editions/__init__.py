"""Other editions of the book, all made from what `make book` has computed.

As a Sphinx extension, this package notes the exercises' answers during that build, and
takes out of the site any edition that the build has left behind.
"""

import shutil
from pathlib import Path

from sphinx.application import Sphinx

from .answers import add_notes, add_to_page

# Each edition's module, and what it writes into the site.
EDITIONS = {
    "lite": "lite",
    "pdf": "weibull-book.pdf",
    "slides": "slides",
    "student": "weibull-student.zip",
}


def remove_outdated(site: Path) -> None:
    """Remove the editions that were made before a page was last parsed."""
    parsed = (site.parent / ".doctrees").rglob("*.doctree")
    latest = max((path.stat().st_mtime for path in parsed), default=0)
    for path in (site / output for output in EDITIONS.values()):
        if path.exists() and path.stat().st_mtime < latest:
            if path.is_dir():
                shutil.rmtree(path)
            else:
                path.unlink()


def _after_build(app: Sphinx, error: Exception | None) -> None:
    remove_outdated(Path(app.outdir))


def setup(app: Sphinx) -> dict[str, bool]:
    """Connect the handlers."""
    app.setup_extension(f"{__name__}.downloads")
    app.connect(
        "source-read", add_notes, priority=900
    )  # after the site's own rewriting
    app.connect("html-page-context", add_to_page)
    app.connect("build-finished", _after_build, priority=100)  # before pages are linked
    return {"parallel_read_safe": True, "parallel_write_safe": True}
