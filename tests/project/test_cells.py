"""Captions and solutions on their way from a notebook to Sphinx."""

import pytest

from tests.project.samples import CAPTION, code, exercise, text
from tools.site.cells import for_sphinx


def test_caption_moves_into_its_figure_and_folds_the_code():
    (cell,) = for_sphinx([code("plot()"), text(CAPTION)], "chapter")
    assert cell.metadata.mystnb["figure"]["caption"] == "It rises."
    assert cell.metadata.mystnb["image"] == {"alt": "A rising line."}
    assert cell.metadata.tags == ["hide-input"]


def test_code_tagged_to_show_is_not_folded():
    (cell,) = for_sphinx([code("plot()", tags=["show-input"]), text(CAPTION)], "c")
    assert cell.metadata.tags == ["show-input"]


def test_check_is_folded_under_what_it_confirms():
    (cell,) = for_sphinx([code("# Check: both routes\n# agree.\nassert a == b")], "c")
    assert cell["source"] == "assert a == b"
    assert "hide-input" in cell["metadata"]["tags"]
    prompt = cell["metadata"]["mystnb"]["code_prompt_show"]
    assert prompt == "Checked: both routes agree."


def test_figures_get_different_names():
    cells = for_sphinx([code("f"), text(CAPTION), code("f"), text(CAPTION)], "c")
    assert len({cell.metadata.mystnb["figure"]["name"] for cell in cells}) == 2


def test_solution_is_fenced_with_its_code_and_figure():
    figure = [code("plot()", tags=["solution"]), text(CAPTION, "solution")]
    cells = for_sphinx([*exercise("sum"), *figure, text("After.")], "chapter")
    assert [cell["source"] for cell in cells[1:]] == [
        ":::{solution-start} sum\n:class: dropdown\n:::\n\nIt is 4.\n",
        "answer = 2 + 2  # the sum",
        "plot()",
        ":::{solution-end}\n:::",
        "After.",
    ]
    assert len({cell["id"] for cell in cells}) == len(cells)


@pytest.mark.parametrize(
    ("cells", "rule"),
    [
        ([text(CAPTION)], "a caption follows"),
        ([text("Prose."), text(CAPTION)], "a caption follows"),
        ([code("plot()"), text("**Figure.** No alt text.")], "a caption follows"),
        ([code("x", tags=["solution"])], "a solution opens"),
        ([text(":::{solution} a\n\nUnfolded.\n:::", "solution")], "a solution opens"),
    ],
)
def test_misplaced_cell_is_refused_with_the_chapter_named(cells, rule):
    with pytest.raises(ValueError, match=f"book/03: {rule}"):
        for_sphinx(cells, "book/03")
