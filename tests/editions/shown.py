"""What the chapters' sources say and the site shows, to hold editions against."""

import json

import pytest
from bs4 import BeautifulSoup

from tests.site.built import ROOT, SITE

CHAPTERS = sorted(ROOT.glob("book/*/[0-9][0-9]-*.ipynb"))
each_chapter = pytest.mark.parametrize("path", CHAPTERS, ids=lambda path: path.stem)


def built(name):
    if not (SITE / name).exists():
        pytest.fail(f"The site has no {name}. Run `make editions`.", pytrace=False)
    return SITE / name


def cells_of(path):
    """A notebook's cells, each with its text and its tags."""
    return [
        cell
        | {"text": "".join(cell["source"]), "tags": cell["metadata"].get("tags", [])}
        for cell in json.loads(path.read_text("utf-8"))["cells"]
    ]


def article_of(path):
    page = built(path.relative_to(ROOT).with_suffix(".html"))
    return BeautifulSoup(page.read_text("utf-8"), "html.parser").article


def texts(article, selector):
    return [node.get_text().strip("# \n") for node in article.select(selector)]
