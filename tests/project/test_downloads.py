"""The CSV tables that Chapter 15 links to."""

import csv
from pathlib import Path

import pytest

from tools.site.downloads import FOLDER, brkic_tables, write_downloads

ROOT = Path(__file__).parents[2]


def rows(name):
    return {int(r["n"]): r for r in csv.DictReader(brkic_tables()[name].splitlines())}


def test_the_committed_tables_are_current():
    for name, text in brkic_tables().items():
        assert (ROOT / FOLDER / name).read_text(encoding="utf-8") == text


def test_the_tables_hold_the_printed_values_and_blanks():
    shape, scale = rows("brkic-table-1.csv"), rows("brkic-table-2.csv")
    assert list(shape) == list(scale) == list(range(5, 101))
    assert float(shape[15]["b1_risk_0.05"]) == pytest.approx(0.506978, abs=3e-6)
    assert float(shape[6]["b2_risk_0.1"]) == pytest.approx(1.112942, abs=3e-6)
    assert float(scale[7]["e2_risk_0.005"]) == pytest.approx(15.5806, abs=5e-4)
    assert shape[14]["b1_risk_0.05"] == scale[6]["e1_risk_0.005"] == ""


def test_table_1_starts_each_column_where_brkic_does():
    shape = rows("brkic-table-1.csv")
    for risk, first in {0.005: 44, 0.025: 23, 0.05: 15, 0.1: 6}.items():
        filled = [n for n, row in shape.items() if row[f"b1_risk_{risk}"]]
        assert filled == list(range(first, 101))
    pair = [float(shape[44][f"{name}_risk_0.005"]) for name in ("b1", "b2")]
    assert pair == pytest.approx([0.584614, 1.211992], abs=3e-6)


def test_a_stale_table_is_replaced(tmp_path):
    stale = tmp_path / FOLDER / "brkic-table-1.csv"
    stale.parent.mkdir(parents=True)
    stale.write_text("old")
    write_downloads(tmp_path)
    assert stale.read_text().startswith("n,b1_risk_0.005,b2_risk_0.005,")
