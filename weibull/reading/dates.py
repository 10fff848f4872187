"""Read dates, without guessing whether the day or the month comes first."""

import re
from contextlib import suppress
from datetime import UTC, datetime

from ..errors import DataError

DATE = re.compile(
    r"(\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/. ]+(\d\d?|[A-Za-z]{3,9})[-/. ]+(\d\d){1,2}"
    r"|[A-Za-z]{3,9} \d\d?,? \d{4})($|[ T]\d)"
)
_DAYS = (
    "ISO|%Y-%m-%d|%Y/%m/%d|%Y.%m.%d|%d.%m.%Y|%d. %m. %Y|%d/%m/%Y|%m/%d/%Y|%d-%m-%Y|"
    "%m-%d-%Y|%d %b %Y|%d %B %Y|%d-%b-%Y|%d-%b-%y|%b %d, %Y|%B %d, %Y"
)
_HOURS = ("", " %H:%M", " %H:%M:%S", " %I:%M %p", " %I:%M:%S %p")


def _to_days(cell: str, form: str) -> float | None:
    """The days since 1970, if the cell is a date of this form."""
    for hour in _HOURS:
        with suppress(ValueError):
            if form == "ISO":
                moment = datetime.fromisoformat(cell)
            else:
                moment = datetime.strptime(cell, form + hour)
            return moment.replace(tzinfo=moment.tzinfo or UTC).timestamp() / 86_400
    return None


def readings(cells: list[str]) -> list[dict[str, float]]:
    """The different ways to read the most cells, from the first on, in one form."""
    best: list[dict[str, float]] = [{}]
    for form in _DAYS.split("|"):
        days = {}
        for cell in cells:
            if not DATE.match(cell) or (day := _to_days(cell, form)) is None:
                break
            days[cell] = day
        if len(days) > len(best[0]):
            best = [days]
        elif len(days) == len(best[0]) and days not in best:
            best.append(days)
    return best


def one_day(day: object, name: str) -> float:
    """The days since 1970 of a date that was given as the argument `name`."""
    found, *other = readings([str(day)])
    if other or not found:
        raise DataError(f"{name} is {day!r}; give a date as year-month-day")
    return found[str(day)]
