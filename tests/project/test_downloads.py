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


def test_a_stale_table_is_replaced(tmp_path):
    stale = tmp_path / FOLDER / "brkic-table-1.csv"
    stale.parent.mkdir(parents=True)
    stale.write_text("old")
    write_downloads(tmp_path)
    assert stale.read_text().startswith("n,b1_risk_0.005,b2_risk_0.005,")
