"""The CSV files that Chapter 15 offers, written afresh by every build."""

import csv
import io
from pathlib import Path

import numpy as np
from scipy import stats

import weibull as wb

SIZES = range(5, 101)
RISKS = (0.005, 0.025, 0.05, 0.1)
FOLDER = Path("book", "two-quantiles")


def brkic_tables() -> dict[str, str]:
    """Each table's text, by file name. A cell is blank where the chapter has a dash."""
    return {
        "brkic-table-1.csv": _table(("b1", "b2"), strict=True),
        "brkic-table-2.csv": _table(("e1", "e2"), strict=False),
    }


def write_downloads(root: Path) -> None:
    """Bring the files under `root` up to date, touching none that is."""
    if not (root / FOLDER).is_dir():
        return
    for name, text in brkic_tables().items():
        path = root / FOLDER / name
        if not path.exists() or path.read_text(encoding="utf-8") != text:
            path.write_text(text, encoding="utf-8", newline="\n")


def _table(names: tuple[str, str], strict: bool) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(["n", *(f"{name}_risk_{r:g}" for r in RISKS for name in names)])
    for n in SIZES:
        writer.writerow([n, *(x for r in RISKS for x in _pair(n, r, names, strict))])
    return text.getvalue()


def _meets_printed_condition(n: int, risk: float) -> bool:
    """Table 1 rounds 1 − 1/e to 0.632, which admits n = 44 at the risk 0.005."""
    top = stats.beta.isf(risk, 0.2 * n + 1, 0.8 * n)
    bottom = stats.beta.ppf(risk, 0.8 * n + 1, 0.2 * n)
    return bool(top < 0.632 < bottom)


def _pair(n: int, risk: float, names: tuple[str, str], strict: bool) -> list[str]:
    if strict and not _meets_printed_condition(n, risk):
        return ["", ""]
    coefficients = wb.brkic_coefficients(n, risk, strict=False)
    pair = np.array([getattr(coefficients, name) for name in names])
    return [f"{value:.6f}" if pair[0] < pair[1] else "" for value in pair]
