"""Find what a reading leaves unexplained: unused columns, and rows that are totals.

No list of headings can be complete. So every unused column is doubted, unless it is
plainly harmless; a heading or content that hints at a part only makes that an error.
"""

import re
from collections.abc import Iterator

import numpy as np

from .._checks import Floats
from ..errors import DataError
from .columns import SUMMARY, Column, Names
from .headings import CALENDAR, UNITS, bare_words, date_role, is_id, tally, words
from .layout import Chosen
from .numbers import is_number
from .statuses import WORDS, hints_at_status, spells_out_status

_AMOUNT = re.compile(r"\d+([.,]\d+)? ?[^\W\d]+")  # such as 250 h
_CODE = re.compile(r"(?=.*\d)(?=.*[^\W\d])\S+( \S+)?|(\w+[ -])?[A-Za-z]")  # P7, Pump A


def check_unused(unused: list[Column], chosen: Chosen, names: Names) -> None:
    """Refuse to pass over a column that looks like a part that is still open."""
    for column in unused:
        for part in _hints(column, chosen):
            if names[part] is None and not _is_played(part, chosen):
                raise DataError(f"{column} {_advice(column, part)}")


def doubts_about(unused: list[Column], chosen: Chosen, names: Names) -> Iterator[str]:
    """Yield a warning's text for each reason to doubt data that have been read."""
    dates = [column for column in unused if column.has_dates]
    doubted = [c for c in unused if not _is_harmless(c, chosen, names, len(dates))]
    read = ", ".join(f"{column.name} as {part}" for part, column in chosen.items())
    if doubted:
        shown = "; ".join(f"{column} ({column.sample})" for column in doubted[:8])
        more = f"; and {len(doubted) - 8:,} more" * (len(doubted) > 8)
        yield (
            f"not used: {shown}{more}. The data were read with {read}. If an unused "
            "column holds the real time, a status, a count or an entry age, name it "
            "with time=, status=, count= or entry=; a life table's numbers failed and "
            "withdrawn go in failures= and survivors="
            + "; if the lives run between dates, use start= and end="
            * (len(dates) > 1)
            + ". If it gives each row's unit of time, convert the rows to one. If it "
            "only describes the units, list it in extra=; unlike units are pooled "
            "until you choose rows with data[data.columns[heading] == value]"
        )
    entry, time = chosen.get("entry"), chosen.get("time")
    if entry and names["entry"] is None and entry.is_flags and any(entry.wholes):
        yield f"{entry} was read as entry ages, but {_advice(entry, 'entry')}"
    if time and is_number(time.heading) and time.heading != str(time.place - 1):
        yield f"the heading of {time} may be a lost first row; give the frame a header"
    if time and names["time"] is None and "inspect" in time.heading.casefold():
        yield (
            f"failures were read as having come exactly at the ages in {time}; if they "
            "were only found then, add a column of the inspection before, and use "
            "lower= and upper=. If they did come then, name the column with time="
        )
    if _is_weak_guess({p: c for p, c in chosen.items() if names[p] is None}):
        yield (
            f"reading {read} is a guess; name each column's role, as with time= and "
            "count=. Neither an id nor a load is a time, and a number at risk is not a "
            "count: a life table's columns go in failures= and survivors="
        )


def _is_weak_guess(guessed: Chosen) -> bool:
    """Whether a column may owe its role only to being left over, or to an N."""
    time, count, status = map(guessed.get, ("time", "count", "status"))
    n = count if count and bare_words(count.heading) == ["n"] else None
    falls = n and n.never_rises and n.wholes[0] > n.wholes[-1] > 1
    if falls and status and status.is_flags:  # as the number at risk does
        return True
    # Tables of fatigue give the stress S, and the life N.
    if not time or (time.role and time.heading != "S") or len(guessed) == 1:
        return False
    tabled = "failures" in guessed and CALENDAR.isdisjoint(words(time.heading))
    return bool(n) or tabled or (time.is_whole and _holds_ids(time))


def doubted_totals(columns: list[Column], time: Column, ages: Floats) -> Iterator[str]:
    """Point at a row whose label or value is that of a total."""
    above = np.cumsum(ages) - ages
    rows = np.arange(ages.size)
    is_sum = np.isclose(ages, above, rtol=1e-9, atol=0) & (ages > 0)
    at_foot = (rows >= max(3, ages.size - 5)) & (ages == ages.max())
    suspects = set(np.flatnonzero(is_sum & at_foot).tolist())
    for column in columns:
        labels = {cell for cell in column.distinct if SUMMARY.match(cell)}
        marked = [i for i, cell in enumerate(column.cells) if cell in labels]
        for index in marked:
            if index > 1 and is_sum[index]:
                raise column.error(index, "marks a summary, not a unit; delete the row")
        suspects.update(marked)
    if suspects:
        problem = "may be a total or an average, but was read as a unit"
        yield str(
            time.error(min(suspects), f"{problem}; if it is not one, delete the row")
        )


def _is_played(part: str, chosen: Chosen) -> bool:
    return part in chosen or (part != "entry" and "failures" in chosen)


def _hints(column: Column, chosen: Chosen) -> Iterator[str]:
    """The parts that a column's heading or content hints at."""
    heading, timed = bare_words(column.heading), "time" in chosen
    other_age = column.role in ("time", "time?") and (
        "at" in heading or "when" in heading or heading[-1:] == ["in"]
    )
    if other_age or column.role == "entry?" or (timed and column.role == "lower"):
        # Dates and names are not ages, but "250 h" is.
        if column.has_numbers or any(map(_AMOUNT.fullmatch, column.distinct)):
            yield "entry"
    elif column.role == "entry" and column.filled and not column.has_dates:
        yield "entry"
    if timed and hints_at_status(column):
        yield "status"
    tallied = tally(column.heading) == "failures" and "status" not in chosen
    may_count = (column.role == "count?" or tallied) and column.is_whole
    if column.role == "count" or (may_count and not column.numbers_the_rows):
        yield "count"


def _advice(column: Column, part: str) -> str:
    """Say what each argument would mean, and spell out only one that cannot mislead."""
    otherwise = "; if it only describes the units, list it in extra="
    if part == "status":
        known = spells_out_status(column) or column.has_dates
        advice = f"may hold whether each unit failed; if so, pass status={column.name}"
        return advice + otherwise * (not known)
    if part == "count" and tally(column.heading) not in (None, "failures"):
        return f"may count survivors; if so, use failures= and survivors={otherwise}"
    if part == "count":
        return f"may hold counts; if it counts each row's units, pass count={otherwise}"
    if column.is_flags and any(column.wholes) and column.role == "entry":
        return (
            "holds only 0 and 1, so it may say whether a unit entered late, and not "
            f"when; name the column of entry ages with entry={otherwise}"
        )
    if "inspected" in words(column.heading) and column.role == "lower":
        return f"may hold lower bounds; if so, use lower= and upper={otherwise}"
    return (
        "may hold entry ages or lower bounds. If each unit was watched only from this "
        "age, name it with entry=; if each failed between this age and a later one, "
        "use lower= and upper=; if it is a meter's reading when the unit was new, "
        f"subtract it from the time first{otherwise}"
    )


def _is_harmless(column: Column, chosen: Chosen, names: Names, dates: int) -> bool:
    if not column.filled:
        return True
    if spells_out_status(column):  # even status=False cannot make its survivors fail
        return False
    if any(names[part] is False for part in _hints(column, chosen)):
        return True
    if column.has_dates:  # a second date, or a gap, could give the life or the status
        unsure = "time" in chosen and chosen["time"].role != "time"
        alone = dates == 1 and "start" not in chosen and column.is_full
        return alone and not (unsure and date_role(column.heading))
    if len(column.distinct) == 1 and len(column.cells) > 1:
        # It sets no rows apart, but could still be every row's status or count.
        parts = ["status", "count"] if column.has_numbers else ["status"]
        settled = all(_is_played(part, chosen) for part in parts)
        is_unit = column.cells[0].casefold() in UNITS and len(column.cells[0]) > 1
        return is_unit or (settled and column.role not in ("entry", "entry?"))
    return _holds_ids(column)


def _holds_ids(column: Column) -> bool:
    cells, headed = column.cells, is_id(column.heading)
    if len(column.distinct) < len(cells) or not column.is_full:
        return False
    if column.is_whole:
        # A short run such as 1, 2, 3 could be counts, unless it leads the row.
        first, long = column.wholes[0], len(cells) >= 10
        run = [*range(first, first + len(cells))] == column.wholes
        run |= long and max(column.wholes) - min(column.wholes) == len(cells) - 1
        unit = (UNITS | CALENDAR).intersection(words(column.heading))
        measured = unit or column.role == "time"
        placed = long or (column.place == 1 and len(cells) > 1)
        return headed or (run and placed and not measured and "(" not in column.heading)
    coded = [_CODE.fullmatch(c[:60]) and not _AMOUNT.fullmatch(c) for c in cells]
    if all(coded) or not headed:
        return all(coded) and not UNITS.issuperset(cells)
    # Under such a heading any names will do, if none is the odd one out.
    worded = {cell.casefold() for cell in cells} & (UNITS | CALENDAR | WORDS.keys())
    numbered = {bool(re.search(r"\d", cell)) for cell in cells}
    return numbered == {True} or not (worded or any(coded) or True in numbered)
