"""Find the header among a file's rows, and gather the cells under it."""

import re
from array import array
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, count, islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._checks import Flags
from ..errors import DataError
from .dates import DATE
from .headings import UNITS, bare_words, role, words
from .numbers import is_number

Row = tuple[int, list[str]]  # its number in the file, and its cells
Names = Mapping[str, str | int | None]  # the caller's choice of column for each role

PREVIEW = 200
MOST_CELLS = 50_000_000
MISSING = frozenset(["", "na", "n/a", "#n/a", "nan", "null", "none", "-", "*", "?"])
ENDLESS = frozenset(["inf", "+inf", "-inf", "infinity", "∞"])
PADDING = " \t\r\n\u00a0\u2009\u202f\u3000\u200b\u200e\u200f\ufeff\x1a\0"
SUMMARY = re.compile(r"(?i)(grand |sub)?(total|sum|mean|average|median|mt[bt]f)s?\b:?")
_WHOLE = re.compile(r"\d{1,99}(\.0+|,00?)?|[1-9]\d{0,2}([,\s'’]\d{3}){1,9}|-?")
_BLOCK = 500


@dataclass(frozen=True, eq=False)
class Column:
    """A column's place (from 1), heading and cells, and each cell's row number."""

    place: int
    heading: str
    cells: list[str]
    rows: Sequence[int]
    values: NDArray[Any] | None = None  # as a frame holds them

    def __str__(self) -> str:
        return f"column {self.name}"

    @property
    def name(self) -> str:
        """What to pass to `read_life_data` to choose this column."""
        return f"{self.heading[:60]!r}" if self.heading else str(self.place)

    @cached_property
    def role(self) -> str | None:
        return role(self.heading)

    @cached_property
    def has_numbers(self) -> bool:
        return any(map(is_number, self.distinct))

    @cached_property
    def distinct(self) -> dict[str, None]:
        """The different cells, in order."""
        return dict.fromkeys(self.cells)

    @property
    def sample(self) -> str:
        cells = [repr(cell[:20]) for cell in self.distinct]
        return ", ".join(cells if len(cells) < 6 else [*cells[:3], "...", cells[-1]])

    @property
    def filled(self) -> bool:
        return any(self.distinct)

    @cached_property
    def is_full(self) -> bool:
        return MISSING.isdisjoint(map(str.casefold, self.distinct))

    @cached_property
    def has_dates(self) -> bool:
        known = (cell for cell in self.distinct if cell.casefold() not in MISSING)
        return bool(DATE.match(next(known, "")))

    @cached_property
    def is_whole(self) -> bool:
        """Whether it holds whole numbers, and otherwise only blanks."""
        return self.has_numbers and all(map(_WHOLE.fullmatch, self.distinct))

    @cached_property
    def wholes(self) -> list[int]:
        """The numbers of a column that `is_whole`, with 0 for a blank."""
        return [int(re.sub(r"\.0+$|,00?$|\D", "", cell) or 0) for cell in self.cells]

    @property
    def is_flags(self) -> bool:
        return self.is_whole and max(self.wholes) <= 1

    @property
    def never_rises(self) -> bool:
        """Whether it could be a running total of the units that remain."""
        return self.is_whole and self.wholes == sorted(self.wholes, reverse=True)

    @property
    def numbers_the_rows(self) -> bool:
        numbered = (cell == str(number) for number, cell in enumerate(self.cells, 1))
        return len(self.cells) > 1 and all(numbered)

    def error(self, index: int, problem: str) -> DataError:
        cell = self.cells[index]
        shown = repr(cell[:60]) if cell else "an empty cell"
        return DataError(f"row {self.rows[index]}, {self}: {shown} {problem}")

    def require(self, holds: Flags, problem: str) -> None:
        """Raise a DataError that points at the first cell to break a rule."""
        if not holds.all():
            others = np.count_nonzero(~holds) - 1
            more = f" (and {others:,} more like it)" if others else ""
            raise self.error(int(np.argmin(holds)), problem + more)


def listed(columns: list[Column]) -> str:
    """Name some columns in a message."""
    return ", ".join(column.name for column in columns[:20])


def one_or_more(given: object) -> list[object]:
    """An argument that may be None, one value or several, as a list."""
    if isinstance(given, Iterable) and not isinstance(given, str):
        return list(given)
    return [] if given is None else [given]


def filled_rows(records: Iterable[list[str]]) -> Iterator[Row]:
    """Number the rows as a spreadsheet would, trim the cells, and skip blank rows."""
    for number, record in enumerate(records, start=1):
        cells = [cell.strip(PADDING) for cell in record]
        if any(cells):
            yield number, cells


def is_named(heading: str, name: object) -> bool:
    """Whether a caller's name fits a heading, whatever its case, spaces or unit."""
    wanted = words(name) if isinstance(name, str) else []
    return bool(wanted) and wanted in (words(heading), bare_words(heading))


def find_header(rows: Sequence[Row], names: Names) -> int | None:
    """The index of the row of text that names most columns, if there is one."""
    candidates, data_above, most_known = [], 0, 0
    for index, (_, row) in enumerate(rows):
        cells = [cell for cell in row if cell]
        if any(map(is_number, cells)):
            data_above += 1
            continue
        named = {n for n in names.values() if any(is_named(c, n) for c in cells)}
        known = len(named) + len(set(map(role, cells)) - {None})
        spoilt = sum(map(_may_be_a_value, cells))
        values = sum(_may_be_a_value(cell) and role(cell) != "time" for cell in cells)
        if values and not named and most_known > max(0, known - values):
            data_above += 1  # a row of data, under a better header, with no good number
        elif named or known > spoilt or not (spoilt or data_above):
            most_known = max(most_known, known * (len(cells) > 1))
            candidates.append((len(cells) > 1, known, -data_above, index))
    return max(candidates)[-1] if candidates else None


def _may_be_a_value(cell: str) -> bool:
    """A spoilt first value, such as 12O, n/a or "about 5", is not a heading."""
    if cell.casefold() in MISSING | ENDLESS or re.match(r"\W*\d|[#=]\S+$", cell):
        return True
    return role(cell) is None and is_number(cell.split()[-1] if cell.split() else "")


def gather(
    rows: Iterator[Row], names: Names, places: Iterable[int] = ()
) -> list[Column]:
    """Return the columns that have a heading or any content, numbered by `places`."""
    preview = list(islice(rows, PREVIEW))
    if not preview:
        raise DataError("the file is empty")
    header = find_header(preview, names)
    if header is None:
        headings, start = [""] * max(len(row) for _, row in preview), 0
    else:
        headings, start = preview[header][1], header + 1
        _check_title(preview[:header], preview[header])
        if start < len(preview) and is_units(preview[start][1]):
            start += 1
    numbers, cells = _transpose(chain(preview[start:], rows), len(headings))
    if not numbers:
        raise DataError(f"the file has no rows of numbers after row {preview[-1][0]}")
    columns = [
        Column(place, heading, content, numbers)
        for place, heading, content in zip(
            places or count(1), headings, cells, strict=False
        )
        if heading or any(content)
    ]
    for index in range(max(0, len(numbers) - 5), len(numbers)):
        if SUMMARY.fullmatch(columns[0].cells[index]):
            raise columns[0].error(index, "marks a summary, not a unit; delete the row")
    return columns


def _check_title(title: Sequence[Row], header: Row) -> None:
    """Refuse to skip a row that may be data. A label and its value are not."""
    width = sum(map(bool, header[1]))
    for number, row in title:
        cells = [cell for cell in row if cell]
        labelled = len(cells) == 2 and not is_number(cells[0])
        if any(map(is_number, cells)) and len(cells) >= width and not labelled:
            raise DataError(
                f"row {number} holds {cells[:6]}, which looks like data, but the "
                f"header {header[1][:6]} comes later, in row {header[0]}; correct "
                "or delete one of them"
            )


def is_units(row: list[str]) -> bool:
    """Whether a row only gives the units of the headings above it."""
    cells = [cell for cell in row if cell.strip("-–")]
    return bool(cells) and all(
        re.fullmatch(r"[(\[]\D*[)\]]", cell) or cell.casefold() in UNITS
        for cell in cells
    )


def _transpose(
    rows: Iterator[Row], width: int
) -> tuple[Sequence[int], list[list[str]]]:
    numbers = array("q")
    columns: list[list[str]] = [[] for _ in range(width)]
    while block := list(islice(rows, _BLOCK)):
        if (len(numbers) + len(block)) * width > MOST_CELLS:
            raise DataError(f"the file has more than the limit of {MOST_CELLS:,} cells")
        for number, row in block:
            numbers.append(number)
            if len(row) != width:
                if any(row[width:]):
                    raise DataError(
                        f"row {number} has {len(row)} cells for {width} columns: "
                        f"{row[:9]}; look for a comma inside a number or a note"
                    )
                row[:] = row[:width] + [""] * (width - len(row))
        seen: dict[str, str] = {}  # equal cells share one string, to save memory
        block_columns = zip(*(row for _, row in block), strict=True)
        for column, cells in zip(columns, block_columns, strict=True):
            column.extend(map(seen.setdefault, cells, cells))
    return numbers, columns
