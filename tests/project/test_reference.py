"""The package reference lists what is public, and its reading path can be followed."""

import inspect
import re
from functools import cached_property
from pathlib import Path

import pytest

import weibull as wb
from weibull import formulas

ROOT = Path(__file__).parents[2]
PAGE = (ROOT / "book/appendix/reference.md").read_text(encoding="utf-8")
STEPS = dict(re.findall(r"^\d+\. `([\w/]+\.py)`(.*)", PAGE, re.M))


def source(name):
    return (ROOT / "weibull" / name).read_text(encoding="utf-8")


@pytest.mark.parametrize("name", [*wb.__all__, *formulas.__all__])
def test_a_public_name_has_an_entry(name):
    assert re.search(rf"^\.\. auto\w+:: weibull\.(\w+\.)?{name}\b", PAGE, re.M)


def test_the_reading_path_is_as_long_as_it_says():
    assert "about 1,000 lines, in the nine files" in PAGE
    assert len(STEPS) == 9
    assert 900 <= sum(source(name).count("\n") for name in STEPS) <= 1100


@pytest.mark.parametrize("name", STEPS)
def test_a_step_names_its_chapter_and_only_what_its_file_holds(name):
    assert "with Chapter" in STEPS[name].replace("[", "")
    assert set(re.findall(r"`(\w+)`", STEPS[name])) <= {
        *re.findall(r"\w+", source(name))
    }


def test_no_property_is_described_before_a_colon():
    """Sphinx would print the words before the colon as the property's type."""
    classes = [x for name in wb.__all__ if isinstance(x := getattr(wb, name), type)]
    openings = [
        member.__doc__.splitlines()[0]
        for each in classes
        for name, member in inspect.getmembers(each)
        if isinstance(member, property | cached_property) and name[0] != "_"
    ]
    assert len(openings) > 20
    assert [line for line in openings if ":" in line] == []
