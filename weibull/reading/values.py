"""Turn the chosen columns into life data, with each fault traced to its row."""

import re
from collections.abc import Collection

import numpy as np

from .._checks import Floats
from ..data import LifeData
from .columns import ENDLESS, MISSING, Column
from .numbers import mark_shown, to_numbers
from .statuses import FOUND_FAILED, WORKING, Codes, known_statuses, read_statuses

# A failed look-up or a question mark says "unknown", not "there is no bound".
_NO_LOWER = MISSING - {"#n/a", "?"} | {"-inf"}
_NO_UPPER = (_NO_LOWER | ENDLESS) - {"-inf"}


def decimal_mark(columns: list[Column], separator: str) -> str:
    """Find the decimal mark from the first number that proves it."""
    for column in columns:
        for cell in column.cells:
            if ("." in cell or "," in cell) and (mark := mark_shown(cell)):
                return mark
    # Every mark that is left has three digits after it, and may group thousands.
    for column in columns:
        pointed = all("." in cell for cell in column.cells if cell[:1].isdigit())
        usual = separator == "," or (pointed and separator != ";")
        doubtful = r"\d{1,3},\d{3}" if usual else r"\d{1,3}[.,]\d{3}"
        for index, cell in enumerate(column.cells):
            if not cell.isdigit() and re.fullmatch(doubtful, cell):
                raise column.error(
                    index,
                    f"may be {re.sub('[.,]', '', cell)} or a thousandth of that; "
                    'name the decimal mark with decimal="." or decimal=","',
                )
    return "."


def check_one_column(column: Column) -> None:
    """Refuse a lone column whose numbers could as well be two columns."""
    flagged = all(re.fullmatch(r"\d+,[01]", cell) for cell in column.cells)
    spaced = column.role != "time" and all(
        re.fullmatch(r"\d+( \d{3})+", cell) for cell in column.cells
    )
    if flagged or spaced:
        raise column.error(
            0,
            "may be one number or two; give each column a heading, with commas "
            'between the columns, or pass decimal="," if it is one number',
        )


def life_data(
    chosen: dict[str, Column], mark: str, failed: Codes, censored: Codes
) -> LifeData:
    """Read and check the cells."""
    status = chosen.get("status")
    if "time" in chosen:
        lower = upper = _numbers(chosen["time"], mark)
        if status:
            kinds = read_statuses(status, failed, censored)
            found = kinds == FOUND_FAILED
            chosen["time"].require(~found | (upper > 0), "is too early to have failed")
            lower = np.where(found, 0, lower)
            upper = np.where(kinds == WORKING, np.inf, upper)
    else:
        lower, upper = _bounds(chosen["lower"], chosen["upper"], mark)
        if status:
            working = known_statuses(status, failed, censored) == WORKING
            # Plain "censored" also describes a failure between two bounds.
            vague = np.array([cell[:1] in "cC01" for cell in status.cells])
            status.require(
                ~working | np.isinf(upper) | (vague & (lower < upper)),
                "contradicts the upper bound, which is inf or blank for a survivor; "
                "correct it, or ignore this column with status=False",
            )
    count = entry = None
    if column := chosen.get("count"):
        count = _numbers(column, mark)
        column.require(count == np.floor(count), "is not a whole number of units")
    if column := chosen.get("entry"):
        entry = _numbers(column, mark)
        in_time = np.where(lower > 0, entry <= lower, entry < upper) | (entry == 0)
        column.require(in_time, "is an entry age beyond the unit's own age")
    return LifeData.from_bounds(lower, upper, count, entry)


def _bounds(start: Column, end: Column, mark: str) -> tuple[Floats, Floats]:
    lower = _numbers(start, mark, _NO_LOWER, 0)
    upper = _numbers(end, mark, _NO_UPPER, np.inf)
    for index in np.flatnonzero((lower == 0) & np.isinf(upper)).tolist():
        if start.cells[index].casefold() in _NO_LOWER:
            raise start.error(index, "leaves the row with neither bound")
    end.require(upper >= lower, "is below the lower bound")
    return lower, upper


def _numbers(
    column: Column, mark: str, open_ended: Collection[str] = (), limit: float = 0
) -> Floats:
    """Read numbers that are not negative; the cells in `open_ended` become `limit`."""
    values = to_numbers(column.cells, mark)
    valid = np.isfinite(values)
    for index in np.flatnonzero(~valid).tolist():
        if column.cells[index].casefold() in open_ended:
            values[index], valid[index] = limit, True
    problem = "is not a finite number"
    if not valid.all() and mark_shown(column.cells[int(np.argmin(valid))]):
        problem = (
            f"does not fit the decimal mark {mark!r}; write every number the same "
            "way, and check decimal="
        )
    elif not (valid[0] or column.heading):
        problem += "; if it is the heading, pass it as time="
    column.require(valid, problem)
    column.require(values >= 0, "is negative")
    return values
