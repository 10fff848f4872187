"""Turn the chosen columns into life data, with each fault traced to its row."""

import re
from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._checks import Floats
from ..data import LifeData
from ..errors import DataError
from .columns import ENDLESS, MISSING, Column, Names
from .dates import readings
from .doubts import doubted_totals
from .headings import bare_words, role, words
from .layout import Chosen
from .numbers import is_number, mark_shown, to_numbers
from .statuses import Kind, Meanings, known_statuses, read_statuses

# A failed look-up or a question mark says "unknown", not "there is no bound".
_ABSENT = MISSING - {"#n/a", "?"}
_NO_LOWER = _ABSENT | {"-inf"}
_NO_UPPER = (_ABSENT | ENDLESS) - {"-inf"}
_SHOWN = {
    "entry": "entry age",
    "lower": "lower bound",
    "upper": "upper bound",
    "start": "start date (ages are in days)",
    "end": "end date",
    "failures": "number failed",
    "survivors": "number withdrawn, at the row's last age",
}


def decimal_mark(columns: list[Column], separator: str) -> str:
    """Find the decimal mark from the first number that proves it."""
    for column in columns:
        for cell in column.distinct:
            if ("." in cell or "," in cell) and (mark := mark_shown(cell)):
                return mark
    # Every mark that is left has three digits after it, and may group thousands.
    for column in columns:
        pointed = all("." in cell for cell in column.distinct if cell[:1].isdigit())
        usual = separator == "," or (pointed and separator != ";")
        doubtful = r"\d{1,3},\d{3}" if usual else r"\d{1,3}[.,]\d{3}"
        for cell in column.distinct:
            if not cell.isdigit() and re.fullmatch(doubtful, cell):
                raise column.error(
                    column.cells.index(cell),
                    f"may be {re.sub('[.,]', '', cell)} or a thousandth of that; "
                    'name the decimal mark with decimal="." or decimal=","',
                )
    return "."


def check_one_column(column: Column, doubts: list[str]) -> None:
    """Doubt a lone column whose numbers could as well be two columns."""
    flagged = all(re.fullmatch(r"\d+,[01]", cell) for cell in column.cells)
    two_headings = {"count", "entry"} & set(map(role, column.heading.split()))
    spaced = all(re.fullmatch(r"\d+( \d{3})+", cell) for cell in column.cells)
    error = column.error(
        0,
        "may be one number or two; give each column a heading, with commas "
        'between the columns, or pass decimal="," if it is one number',
    )
    if flagged or (spaced and (column.role != "time" or two_headings)):
        raise error
    if spaced and len(bare_words(column.heading)) > 1:
        doubts.append(str(error))


@dataclass
class Values:
    """Reads the cells, and adds to `doubts` as it goes."""

    columns: list[Column]
    chosen: Chosen
    names: Names
    meanings: Meanings
    running_on: float | None
    decimal: str | None
    separator: str
    doubts: list[str]
    mark: str = field(init=False)

    def life_data(self) -> LifeData:
        chosen = self.chosen
        if self.decimal is None and len(self.columns) == 1:
            check_one_column(self.columns[0], self.doubts)
        numeric = [
            c for part, c in chosen.items() if part != "status" and not c.has_dates
        ]
        self.mark = self.decimal or decimal_mark(numeric, self.separator)
        if "start" not in chosen and self.running_on is not None:
            raise DataError(
                "running_on= goes with dates; name them with start= and end="
            )
        lower, upper = self._bounds() if "lower" in chosen else self._times()
        entry = np.zeros(lower.size)
        if column := chosen.get("entry"):
            entry = self._numbers(column, [""])
            in_time = np.where(lower > 0, entry <= lower, entry < upper) | (entry == 0)
            column.require(in_time, "is an entry age beyond the unit's own age")

        rows, count = np.arange(lower.size), self._counts("count")
        if (failures := self._counts("failures")) is not None:
            ended = np.isfinite(upper)
            chosen["failures"].require(ended | (failures == 0), "has no upper bound")
            survivors = self._counts("survivors")
            count = np.c_[failures, 0 * failures if survivors is None else survivors]
            rows, withdrawn = np.nonzero(count)
            count, last = count[rows, withdrawn], np.where(ended, upper, lower)
            lower = np.where(withdrawn, last[rows], lower[rows])
            upper = np.where(withdrawn, np.inf, upper[rows])
        data = LifeData.from_bounds(lower, upper, count, entry[rows])

        parts = {column: _SHOWN.get(part, part) for part, column in chosen.items()}
        others, roles = {}, {}
        for column in self.columns:
            key = column.heading or f"column {column.place}"
            key = f"{key} (column {column.place})" if key in roles else key
            roles[key] = parts.get(column, "not used")
            if column not in parts:
                others[key] = self._kept(column, numeric)[rows]
        return data._attach(others, roles)

    def _times(self) -> tuple[Floats, Floats]:
        status, time = self.chosen.get("status"), self.chosen.get("time")
        if time:
            ages = self._numbers(time)
            kinds = np.full(ages.size, Kind.FAILED)
            # A total has no word for its status, and is refused for that.
            if not status or status.has_numbers or not status.is_full:
                self.doubts += doubted_totals(self.columns, time, ages)
        else:
            time = self.chosen["end"]
            ages, ended = self._days()
            kinds = np.where(ended, Kind.FAILED, Kind.WORKING)
        if status:
            said = read_statuses(status, self.meanings)
            dated = (kinds == Kind.FAILED) | (said == Kind.WORKING)
            time.require(dated, "gives no date for a unit that failed")
            kinds = said
            if status.has_dates and "end" in self.chosen:
                agreed = (kinds != Kind.FAILED) | np.equal(status.cells, time.cells)
                time.require(agreed, f"should be the date in {status}")
        found = kinds == Kind.LEFT
        time.require(~found | (ages > 0), "is too early to have failed")
        return np.where(found, 0, ages), np.where(kinds == Kind.WORKING, np.inf, ages)

    def _days(self) -> tuple[Floats, NDArray[np.bool_]]:
        """Each row's age in days, and whether it has an end."""
        columns = starts, ends = self.chosen["start"], self.chosen["end"]
        cells = [c for x in columns for c in x.distinct if c.casefold() not in _ABSENT]
        if starts.has_numbers and not starts.has_dates:
            raise DataError(
                f"start= and end= take dates, and {starts} holds numbers. Write "
                "20240301 as 2024-03-01. For ages, use entry= and time=; for readings "
                "that began when each unit was new, give the difference as time="
            )
        days, *other = readings(cells)
        for column in columns:
            known = [c in days or c.casefold() in _ABSENT for c in column.cells]
            if not all(known):
                form = "like the first" if days else "in a known form, with a full year"
                problem = f"is not a date written {form}; 2024-03-01 is best"
                raise column.error(known.index(False), problem)
        if other:
            raise DataError(
                f"the dates, such as {cells[0]!r}, may put the day or the month first; "
                "write them as 2024-03-01, or pass a frame that holds them as dates"
            )
        start, end = (np.array([days.get(c, np.nan) for c in x.cells]) for x in columns)
        starts.require(~np.isnan(start), "is not a date")
        ended = ~np.isnan(end)
        if self.running_on is None:
            problem = "marks a unit still running; say on what date with running_on="
            ends.require(ended, problem)
        else:
            ends.require(~(end >= self.running_on + 1), "comes after running_on")
            end = np.where(ended, end, self.running_on)
        starts.require(start <= end, "comes after the unit's end, or running_on")
        return end - start, ended

    def _bounds(self) -> tuple[Floats, Floats]:
        start, end = self.chosen["lower"], self.chosen["upper"]
        lower = self._numbers(start, _NO_LOWER)
        upper = self._numbers(end, _NO_UPPER, np.inf)
        blank = np.array([cell.casefold() in _NO_LOWER for cell in start.cells])
        endless, equal = np.isinf(upper), lower == upper
        start.require(~(blank & endless), "leaves the row with neither bound")
        end.require(upper >= lower, "is below the lower bound")
        if not (status := self.chosen.get("status")):
            return lower, upper

        kinds = known_statuses(status, self.meanings)
        between, working = ~(endless | equal), kinds == Kind.WORKING
        if not (between & (kinds == Kind.FAILED)).any():
            # Plain "censored" then describes a failure between two bounds as well.
            vague = np.array([cell[:1] in "cC01" for cell in status.cells])
            working &= ~(between & vague)
        inspected = "inspected" in words(start.heading)
        status.require(
            ~(working & between) | blank | inspected,
            "contradicts the bounds, which for a survivor are equal or have a blank "
            "upper one; correct it, or if each unit was watched from the first age to "
            "the second, name them with entry= and time=",
        )
        status.require(
            ~(endless & np.isin(kinds, [Kind.FAILED, Kind.LEFT, Kind.BETWEEN])),
            "contradicts the upper bound; give the age by which the unit had failed",
        )
        codes = np.array(status.cells, dtype=object)
        # Unknown codes can be spared if they only repeat what the bounds say.
        alive, rest = set(codes[endless]), set(codes[~endless])
        repeats = (len(alive) == 1 and not alive & rest) or len(alive | rest) == 1
        left = "left" in map(str.casefold, alive)
        if (unknown := kinds == Kind.UNKNOWN).any() and (left or not repeats):
            problem = (
                "is not a known status, so only the bounds were read; say what it "
                "means with failed=, censored= or left=, or list the column in extra="
            )
            self.doubts.append(str(status.error(int(unknown.argmax()), problem)))
        lower = np.where(working & between, upper, lower)
        lower = np.where(equal & (kinds == Kind.LEFT), 0, lower)
        return lower, np.where(working, np.inf, upper)

    def _counts(self, part: str) -> Floats | None:
        if not (column := self.chosen.get(part)):
            return None
        counts = self._numbers(column, [] if part == "count" else ["", "-"])
        if self.names[part] is None:
            column.require(
                counts == np.floor(counts),
                f"is not a whole number of units; for shares or weights, pass {part}=",
            )
        return counts

    def _numbers(
        self, column: Column, open_ended: Collection[str] = (), limit: float = 0
    ) -> Floats:
        """Read numbers that are not negative; those in `open_ended` become `limit`."""
        values = to_numbers(column.cells, self.mark)
        valid = np.isfinite(values)
        for index in np.flatnonzero(~valid).tolist():
            if column.cells[index].casefold() in open_ended:
                values[index], valid[index] = limit, True
        problem = "is not a finite number"
        if not valid.all() and mark_shown(column.cells[int(np.argmin(valid))]):
            problem = (
                f"does not fit the decimal mark {self.mark!r}; write every number the "
                "same way, and check decimal="
            )
        elif column.has_dates:
            problem += "; dates are read with start= and end="
        elif not (valid[0] or column.heading):
            problem += "; if it is the heading, pass it as time="
        column.require(valid, problem)
        column.require(values >= 0, "is negative")
        return values

    def _kept(self, column: Column, numeric: list[Column]) -> NDArray[Any]:
        """An unused column: as numbers if that loses nothing, and otherwise as text."""
        if column.values is not None:
            return column.values
        cells = [cell for cell in column.distinct if cell.casefold() not in MISSING]
        is_code = re.compile(r"0\d+|\d{16,}").fullmatch
        if cells and all(map(is_number, cells)) and not any(map(is_code, cells)):
            with suppress(DataError):
                marked = [] if column.is_whole else [column, *numeric]
                mark = self.decimal or decimal_mark(marked, self.separator)
                if np.isfinite(to_numbers(cells, mark)).all():
                    return to_numbers(column.cells, mark)
        return np.array(column.cells, dtype=object)
