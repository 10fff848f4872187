"""Set the counts of misses as the Markdown tables that the book prints."""

import csv
from collections.abc import Iterable
from pathlib import Path

from .measure import QUANTITIES

Row = dict[str, str]

SIDES = ("lower", "upper")
# The page's tables lie between two of these.
MARK = "<!-- make coverage writes these tables -->"


def read_rows(path: Path) -> list[Row]:
    """The rows of coverage.csv."""
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def percent(row: Row, quantity: str, side: str) -> float:
    """How often one bound missed."""
    return 100 * int(row[f"{quantity}_{side}"]) / int(row["samples"])


def in_full(rows: list[Row]) -> str:
    """Every bound's misses, in a table for each expected number of failures."""
    sections = []
    for failures in dict.fromkeys(row["failures"] for row in rows):
        lines = [
            [
                row["design"].capitalize(),
                *(
                    " / ".join(f"{percent(row, name, side):.1f}" for side in SIDES)
                    for name in QUANTITIES
                ),
            ]
            for row in rows
            if row["failures"] == failures
        ]
        table = _table(["Design", *map(str.capitalize, QUANTITIES)], lines)
        sections.append(f"### {failures} failures expected\n\n{table}")
    return "\n\n".join(sections)


def in_brief(rows: list[Row]) -> str:
    """Chapter 20's table: the least and the greatest of each row's misses."""
    ranges: dict[str, list[str]] = {}
    for row in rows:
        shares = [percent(row, name, side) for name in QUANTITIES for side in SIDES]
        span = f"{min(shares):.1f}–{max(shares):.1f}"
        ranges.setdefault(row["design"].capitalize(), []).append(span)
    heads = dict.fromkeys(f"{row['failures']} failures" for row in rows)
    return _table(["Design", *heads], ([k, *spans] for k, spans in ranges.items()))


def with_tables(page: str, rows: list[Row]) -> str:
    """The appendix's text, with its tables made afresh."""
    before, _, after = page.split(MARK)
    return MARK.join([before, f"\n\n{in_full(rows)}\n\n", after])


def _table(heads: list[str], lines: Iterable[list[str]]) -> str:
    rule = [":--", *["--:"] * (len(heads) - 1)]
    return "\n".join(f"| {' | '.join(line)} |" for line in [heads, rule, *lines])
