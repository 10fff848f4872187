"""Each route that the book advertises needs nothing from outside itself."""

import re

import nbformat
import pytest

from tests.project import rules
from tools.refresh import BOOK, notebooks

INTERLUDE = "how-good-is-an-estimate"
LESSONS = {
    int(path.stem[:2]) if path.stem[0].isdigit() else INTERLUDE: path
    for path in notebooks()
    if rules.rules_for(path) is rules.FOR_CHAPTERS
}


def text_of(path):
    return rules.prose_and_results(nbformat.read(path, as_version=4).cells)


def lessons_in(words):
    """From words such as "1 to 3, 6, the interlude"."""
    for first, last in re.findall(r"(\d+|interlude)(?: to (\d+))?", words):
        if first == "interlude":
            yield INTERLUDE
        else:
            yield from range(int(first), int(last or first) + 1)


def column(text, heading):
    """The second column of each table in which it has this heading."""
    for table in re.findall(rf"(?m)^\|[^|]+\| {heading} \|.*\n.*\n((?:\|.*\n)+)", text):
        yield [row.split("|")[2] for row in table.splitlines()]


PLANS = text_of(BOOK / "appendix" / "instructors.ipynb")
ROUTES = [
    *next(column(text_of(BOOK / "index.ipynb"), "Read")),
    *map(",".join, column(PLANS.partition("## Materials")[0], "Chapters")),
]
TEXTS = {name: text_of(path) for name, path in LESSONS.items()}


def needs_of(text):
    (line,) = re.findall(r"\*\*You need:\*\*.*", text)
    line = re.sub(r"\]\([^)]*\)|\[", "", line.replace("How good is", "interlude"))
    return set(lessons_in(line.replace("2 × 2", "")))


def test_every_route_is_found():
    assert len(ROUTES) == 7
    assert needs_of(TEXTS[21]) >= {INTERLUDE, 18, 19, 20}


@pytest.mark.parametrize("route", ROUTES)
def test_a_route_stands_alone(route):
    read, labels = set(), set()
    for name in lessons_in(route):
        text = TEXTS[name]
        labels.update(rules.EQUATION.findall(text))
        assert needs_of(text) <= read, name
        assert set(re.findall(r"\{eq\}`(.+?)`", text)) <= labels, name
        read.add(name)


def test_the_plans_set_exercises_that_exist():
    for chapter, number in re.findall(r"(?<=[|,] )(\d+)\.(\d)\b", PLANS):
        assert int(number) <= len(rules.EXERCISE.findall(TEXTS[int(chapter)]))
