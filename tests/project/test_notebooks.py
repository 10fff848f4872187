"""The book's notebooks keep the rules."""

from collections import Counter

import nbformat
import pytest
import yaml

from tests.project import rules
from tools.refresh import BOOK, notebooks


@pytest.mark.parametrize("path", notebooks(), ids=lambda path: path.stem)
def test_notebook_keeps_the_rules(path):
    notebook = nbformat.read(path, as_version=4)
    nbformat.validate(notebook)
    assert rules.faults(notebook.cells, rules.rules_for(path)) == {}


def test_contents_list_every_page_once():
    contents = yaml.safe_load((BOOK.parent / "_toc.yml").read_text("utf-8"))
    listed = [entry["file"] for part in contents["parts"] for entry in part["chapters"]]
    pages = [*notebooks(), *BOOK.glob("*.md"), *BOOK.glob("[!._]*/*.md")]
    names = [page.relative_to(BOOK.parent).with_suffix("").as_posix() for page in pages]
    assert sorted([contents["root"], *listed]) == sorted(names)


@pytest.mark.parametrize("kind", ["EXERCISE", "EQUATION"])
def test_labels_are_unique(kind):
    """Sphinx misses a repeat when the two chapters are read by different processes."""
    labels = Counter()
    for path in notebooks():
        cells = nbformat.read(path, as_version=4).cells
        labels.update(getattr(rules, kind).findall(rules.prose_and_results(cells)))
    assert labels
    assert [label for label, count in labels.items() if count > 1] == []
