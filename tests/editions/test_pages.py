"""Links to the editions, and sliders on a page, in a book of two pages."""

import base64
import re
import subprocess
import sys
from pathlib import Path

import matplotlib.pyplot as plt
import nbformat
import numpy as np
import pytest
import yaml
from matplotlib.figure import Figure
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

from tests.editions.offline import offline_page, serving
from tools.editions import pages
from tools.refresh import METADATA
from weibull import plots

ROOT = Path(__file__).parents[2]
PAGE = "<h1>For print</h1><article><h1>Title</h1><h1>Another</h1></article>"
CHAPTER = "book/part/03-hazard.html"
EDITIONS = {
    "lite/files/03-hazard.ipynb": "lite/lab/index.html?path=03-hazard.ipynb",
    "slides/03-hazard.html": "slides/03-hazard.html",
    "weibull-book.pdf": "weibull-book.pdf",
    "weibull-student.zip": "weibull-student.zip",
    "slides/index.html": "slides/index.html",
    "lite/index.html": "lite/index.html",
}


def write(path, text=""):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, "utf-8")


def links(page):
    return re.findall(r'href="([^"]+)"', page.read_text("utf-8"))


@pytest.mark.parametrize(("file", "address"), EDITIONS.items())
def test_an_edition_is_linked_only_while_it_exists(tmp_path, file, address):
    write(tmp_path / CHAPTER, PAGE)
    write(tmp_path / file)
    pages.build(tmp_path)
    pages.build(tmp_path)
    assert links(tmp_path / CHAPTER) == [f"../../{address}"]
    assert "<h1>Title</h1><nav" in (tmp_path / CHAPTER).read_text("utf-8")
    (tmp_path / file).unlink()
    pages.build(tmp_path)
    assert (tmp_path / CHAPTER).read_text("utf-8") == PAGE


def test_a_page_gets_no_link_meant_for_another(tmp_path):
    for name in ["book/index.html", *EDITIONS]:
        write(tmp_path / name, PAGE)
    pages.build(tmp_path)
    assert links(tmp_path / "book/index.html") == [f"../{f}" for f in [*EDITIONS][2:]]


def slider_cells(label):
    slider = plots.slider(
        lambda grey: Figure((3, 1), facecolor=str(grey)),
        [0.2, 0.5, 0.8],
        label=label,
        start=0.5,
        describe=lambda grey: f"It is {grey:.0%} white.",
    )
    still = base64.b64encode(slider._repr_png_()).decode()
    shown = {"text/html": slider._repr_html_(), "image/png": still}
    return [
        new_code_cell("slider", outputs=[new_output("display_data", shown)]),
        new_markdown_cell('**Figure.** Grey.\n<!-- Alt: A "plain" panel. -->'),
    ]


def build_book(folder, **settings):
    """Build with the book's own settings, but run nothing."""
    config = yaml.safe_load((ROOT / "_config.yml").read_text("utf-8")) | settings
    config["execute"] = {"execute_notebooks": "off"}
    config["bibtex_bibfiles"] = [str(ROOT / "book" / "references.bib")]
    sphinx = config["sphinx"]
    sphinx["local_extensions"] = dict.fromkeys(sphinx["local_extensions"], str(ROOT))
    sphinx["config"]["html_static_path"] = [str(ROOT / "book" / "_static")]
    write(folder / "_config.yml", yaml.safe_dump(config))
    command = [Path(sys.executable).with_name("jupyter-book"), "build", "-q", folder]
    subprocess.run(command, check=True, capture_output=True)
    return folder / "_build" / "html"


@pytest.fixture(scope="module")
def book(tmp_path_factory):
    folder = tmp_path_factory.mktemp("book")
    contents = {"root": "book/index", "chapters": [{"file": "book/part/03-hazard"}]}
    write(folder / "_toc.yml", yaml.safe_dump({"format": "jb-book"} | contents))
    write(folder / "book/index.md", "# Front")
    cells = [new_markdown_cell("# Hazard"), *slider_cells("One"), *slider_cells("Two")]
    source = nbformat.writes(new_notebook(cells=cells, metadata=METADATA))
    write(folder / "book/part/03-hazard.ipynb", source)
    build_book(folder, repository={"url": ""})
    return folder


@pytest.mark.editions
def test_sliders_work_on_the_page_by_keyboard_in_the_dark_and_in_print(book):
    with serving(book / "_build" / "html") as address, offline_page() as page:
        page.goto(address + CHAPTER)
        shown = page.locator("figure img:visible")
        control = page.get_by_role("slider", name="Two")
        control.press("ArrowRight")
        assert [image.get_attribute("alt") for image in shown.all()] == [
            'A "plain" panel. Now showing One: 0.5',
            'A "plain" panel. Now showing Two: 0.8',
        ]
        assert control.get_attribute("aria-valuetext") == "0.8. It is 80% white."
        control.press("Home")
        words = page.locator(".wb-slider").last.inner_text()
        assert " ".join(words.split()) == "Two: 0.2 It is 20% white."

        def grey(element):
            element.screenshot(path=book / "shown.png")
            return np.median(plt.imread(book / "shown.png")[..., 0])

        assert grey(shown.last) == pytest.approx(0.2, abs=0.01)
        page.evaluate("document.documentElement.dataset.theme = 'dark'")
        assert grey(shown.last) > 0.7
        assert grey(page.locator(".wb-note").last) < 0.2
        page.emulate_media(media="print")
        assert shown.count() == 2
        assert page.locator("figure input:visible").count() == 0


@pytest.mark.editions
def test_links_survive_a_rebuild_and_the_repository_is_one_setting(book):
    chapter = book / "_build" / "html" / CHAPTER
    assert [link for link in links(chapter) if "github" in link or "lite" in link] == []
    write(book / "_build" / "html" / "weibull-book.pdf")
    repository = "https://github.com/owner/book"
    build_book(book, repository={"url": repository})
    assert {"../../weibull-book.pdf", repository} <= set(links(chapter))
