"""Link the site's pages to the editions that have been built, and to no others.

The links are written into the finished HTML, so no chapter runs again. As a Sphinx
extension, this module puts them back into the pages that a later build rewrites.
"""

import re
from html import escape
from pathlib import Path
from urllib.parse import quote

from sphinx.application import Sphinx
from sphinx.config import Config

# Each edition's file in the site, and the words of its link.
WHOLE_BOOK = {
    "weibull-book.pdf": "PDF",
    "weibull-student.zip": "Student edition",
    "slides/index.html": "All slides",
    "lite/index.html": "All notebooks",
}
# What Jupyter Book fills in when the setting is absent.
UNSET_REPOSITORY = "https://github.com/executablebooks/jupyter-book"
OLD_LINKS = re.compile(r'<nav class="wb-editions\b.*?</nav>', re.S)
TITLE = re.compile(r"<article\b.*?</h1>", re.S)
STYLE = """<style>
.wb-editions { display: flex; flex-wrap: wrap; align-items: center; gap: 0.5rem 1rem;
  margin: 0.75rem 0 1.25rem; font-size: 0.9em; }
.wb-editions a.wb-run { padding: 0.35rem 0.9rem; border: 2px solid;
  border-radius: 0.4rem; font-weight: 600; text-decoration: none; }
</style>"""


def build(site: Path) -> None:
    """Bring every page's links up to date with the editions that are in the site."""
    for page in sorted(site.glob("book/**/*.html")):
        before = page.read_text("utf-8")
        after = OLD_LINKS.sub("", before)
        if title := TITLE.search(after):
            after = after[: title.end()] + _links(site, page) + after[title.end() :]
        if after != before:
            page.write_text(after, "utf-8")


def _links(site: Path, page: Path) -> str:
    up = "../" * (len(page.relative_to(site).parts) - 1)

    def link(address: str, words: str, attributes: str = "") -> str:
        return f'<a href="{escape(up + address)}"{attributes}>{words}</a>'

    links = []
    if (site / "lite" / "files" / f"{page.stem}.ipynb").is_file():
        address = f"lite/lab/index.html?path={quote(page.stem)}.ipynb"
        links.append(link(address, "Run in your browser", ' class="wb-run"'))
    # slides/index.html is the list of all slides, and not the front page's own.
    if page.stem != "index" and (site / "slides" / page.name).is_file():
        links.append(link(f"slides/{quote(page.name)}", "Slides for this chapter"))
    whole = [link(*pair) for pair in WHOLE_BOOK.items() if (site / pair[0]).is_file()]
    if whole:
        links.append(f"<span>The whole book: {' · '.join(whole)}</span>")
    if (site / "package").is_dir():
        links.append(link("package/index.html", "Install the book’s package"))
    if not links:
        return ""
    opening = '<nav class="wb-editions d-print-none" aria-label="Other editions">'
    return f"{opening}{STYLE}{''.join(links)}</nav>"


def _offer_repository(app: Sphinx, config: Config) -> None:
    """Show the theme's button for the repository once _config.yml gives its address."""
    options = config.html_theme_options
    address = options.get("repository_url")
    options["use_repository_button"] = bool(address) and address != UNSET_REPOSITORY


def _after_build(app: Sphinx, error: Exception | None) -> None:
    if error is None and app.builder.name == "html":
        build(Path(app.outdir))


def setup(app: Sphinx) -> dict[str, bool]:
    """Connect the handlers, and the one that sliders need."""
    app.setup_extension("tools.site.sliders")
    app.connect("config-inited", _offer_repository)
    app.connect("build-finished", _after_build)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
