"""The source map leads to headings that exist, and its corrections to their entries."""

import re
from functools import cache

import nbformat
from myst_parser.mdit_to_docutils.base import default_slugify

from tests.project import rules
from tools.refresh import BOOK

APPENDIX = BOOK / "appendix"
LINKS = re.findall(
    r"\[([^]]+)\]\(([^)#]+)#([^)]+)\)", (APPENDIX / "source-map.md").read_text("utf-8")
)


@cache
def headings(page):
    """The depth and the words of each heading, by its anchor."""
    path = APPENDIX / page
    text = path.read_text("utf-8")
    if path.suffix == ".ipynb":
        text = rules.prose(nbformat.reads(text, as_version=4).cells)
    return {
        # MyST leaves mathematics out of an anchor.
        default_slugify(re.sub(r"\$.*?\$", "", title)): (
            len(marks),
            title.replace("$", ""),
        )
        for marks, title in re.findall(r"^(#{1,3}) (.+)$", text, re.M)
    }


def test_every_link_names_a_heading_that_exists():
    assert LINKS
    assert [link for link in LINKS if link[2] not in headings(link[1])] == []


def test_a_link_to_a_chapter_gives_its_number_and_the_heading():
    for words, page, anchor in LINKS:
        if number := re.search(r"/0?(\d+)-", page):
            _, title = headings(page)[anchor]
            assert words in (title, f"Chapter {number[1]}, {title}")


def test_a_correction_leads_to_an_entry_and_not_to_a_part_of_the_errata():
    corrections = [link for link in LINKS if link[0] == "Corrected"]
    assert corrections
    for _, page, anchor in corrections:
        depth, title = headings(page)[anchor]
        assert (page, depth) == ("errata.ipynb", 3), title
