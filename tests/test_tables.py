import numpy as np
import pytest
import sympy as sp
from markdown_it import MarkdownIt

from weibull import DataError, table


def shown(value, spec=""):
    return repr(table([""], [[value]], spec)).strip()


@pytest.mark.parametrize(
    ("value", "spec", "text"),
    [
        (41.0, "", "41.00"),
        (999.96, "", "1000"),
        (123456.7, "", "123457"),
        (1.23456e-7, "", "1.235e-07"),
        (np.array(1.23456), "", "1.235"),
        (np.float32(1.23456), "", "1.235"),
        (np.int64(12), ".2f", "12"),
        (np.inf, "", "inf"),
        (np.nan, "", "–"),
        (None, "", "–"),
        (True, "", "True"),
        ("007", ".2f", "007"),
        (-1e-9, ".2f", "0.00"),
        (-1e-9, "+.2f", "+0.00"),
        (-1e-9, ".1%", "0.0%"),
        (-0.0, ".1e", "0.0e+00"),
        ("two\nlines", "", "two lines"),
        ("\x1b[2J", "", "\ufffd[2J"),
    ],
)
def test_cells(value, spec, text):
    assert shown(value, spec) == text


@pytest.mark.parametrize(
    "text",
    [
        "a|b",
        "*not* _bold_ ~~nor~~ `code`",
        "<b>tag</b> &amp;",
        "![x](y) [x](y)",
        "$5 to $6",
        "ends in \\",
        "https://example.com www.example.com me@example.com",
    ],
)
def test_text_stays_text_in_markdown(text):
    markdown = table([text, "b"], [[text, "b"]])._repr_markdown_()
    tokens = MarkdownIt("gfm-like").parse(markdown)
    cells = [token.children for token in tokens if token.type == "inline"]
    assert {part.type for cell in cells for part in cell} == {"text"}
    assert ["".join(part.content for part in cell) for cell in cells] == [text, "b"] * 2


def test_numbers_align_right_and_formulas_are_typeset():
    result = table(["f", "value"], [[abs(sp.Symbol("x")), -1.5]], ["", ".1f"])
    assert repr(result) == "f       value\nAbs(x)   -1.5"
    _, rule, row = result._repr_markdown_().splitlines()
    assert rule == "| :-- | --: |"
    assert row.startswith("| $")
    assert row.split("|")[2:] == [" −1.5 ", ""]


def test_lengths_must_agree():
    with pytest.raises(DataError, match=r"rows\[1\] has 1 cells for 2 columns"):
        table(["a", "b"], [[1, 2], [3]])
    with pytest.raises(DataError, match="formats has 1 entries"):
        table(["a", "b"], [], [".1f"])
