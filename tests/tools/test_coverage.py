"""The book prints the coverage that `make coverage` measured."""

import sys
from itertools import product

import nbformat
import numpy as np
import pytest

from tools.coverage import __main__ as command
from tools.coverage.designs import DESIGNS
from tools.coverage.measure import QUANTITIES
from tools.coverage.tables import SIDES, in_brief, percent, read_rows, with_tables

ROWS = read_rows(command.COUNTS)


def test_the_appendix_prints_the_counts():
    page = command.PAGE.read_text(encoding="utf-8")
    assert with_tables(page, ROWS) == page
    assert {row["samples"] for row in ROWS} == {"1500"}
    assert "1,500" in page


def test_chapter_20_prints_their_ranges():
    path = command.COUNTS.parents[1] / "practice" / "20-confidence-bounds.ipynb"
    cells = nbformat.read(path, as_version=4).cells
    assert any(in_brief(ROWS) in cell.source for cell in cells)


@pytest.mark.parametrize("design", DESIGNS)
def test_a_design_gives_the_failures_that_it_promises(design):
    draw, rng = DESIGNS[design].sized(5), np.random.default_rng(0)
    samples = [draw(rng) for _ in range(400)]
    failures = [data.n - data.right.size for data in samples]
    assert np.mean(failures) == pytest.approx(5, abs=0.35)


def test_the_command_measures_every_row(tmp_path, monkeypatch, capsys):
    output, page = tmp_path / "counts.csv", command.PAGE.read_bytes()
    monkeypatch.setattr(sys, "argv", ["", "--samples", "1", "--output", str(output)])
    command.main()
    found = [(row["design"], int(row["failures"])) for row in read_rows(output)]
    assert found == list(product(DESIGNS, command.FAILURES))
    assert "| Timed stop |" in capsys.readouterr().out
    assert command.PAGE.read_bytes() == page


def test_what_the_prose_says_of_the_tables():
    def shares(rows):
        return {
            (row["design"], row["failures"], name, side): percent(row, name, side)
            for row in rows
            for name, side in product(QUANTITIES, SIDES)
        }

    enough = shares(row for row in ROWS if row["failures"] != "3")
    outside = {k: round(x, 1) for k, x in enough.items() if not 3.5 <= x <= 6.5}
    assert (len(enough), len(outside)) == (112, 14)
    assert sum("B10" in key for key in outside) == 10
    assert not any("failure" in design for design, *_ in outside)
    assert {k: x for k, x in outside.items() if not 2.7 <= x <= 3.5} == {
        ("random withdrawal", "5", "B10", "lower"): 7.1,
        ("random withdrawal", "10", "B10", "lower"): 7.5,
        ("timed stop", "5", "B10", "upper"): 7.1,
        ("random withdrawal", "10", "B50", "lower"): 6.7,
        ("staggered starts to a date", "10", "B10", "lower"): 6.5,
        ("entry ages", "5", "B10", "lower"): 1.5,
        ("timed stop", "5", "B10", "lower"): 2.1,
    }
    few = shares(row for row in ROWS if row["failures"] == "3").values()
    assert (min(few), round(max(few), 1)) == (0, 7.7)
