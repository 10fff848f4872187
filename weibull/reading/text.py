"""Split a text file into rows, whatever its encoding and separator."""

import codecs
import csv
import io
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import chain, islice
from statistics import mode

from ..errors import DataError
from .columns import PREVIEW, Names, Row, filled_rows, find_header, is_units
from .numbers import is_number

# UTF-32 comes first because its mark begins with that of UTF-16.
_MARKS = {
    "utf-32": (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE),
    "utf-16": (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE),
    "utf-8-sig": (codecs.BOM_UTF8,),
}
# The comma comes last because it may be a decimal mark.
_SEPARATORS = "\t;|,"
_ONE_COLUMN = "\x1f"
# A quoted cell, or else one that ends at two spaces, or else at one.
_SPACED = [re.compile(r'"[^"]*"|\S+(?: [^\s"]+)*'), re.compile(r'"[^"]*"|\S+')]


def text_rows(
    content: bytes, names: Names, encoding: str | None, decimal: str | None
) -> tuple[Iterator[Row], str]:
    """Return the rows that are not blank, and the separator between their cells."""
    encoding = _check_encoding(content, encoding or _guess_encoding(content))

    def lines() -> Iterator[str]:
        file = io.TextIOWrapper(io.BytesIO(content), encoding)
        return (line.lstrip("\ufeff") for line in file)

    def split(separator: str, strict: bool) -> Iterator[Row]:
        cells = csv.reader(
            lines(), delimiter=separator, skipinitialspace=True, strict=strict
        )
        return filled_rows(_records(cells))

    previews = {s: list(islice(split(s, False), PREVIEW)) for s in _SEPARATORS}
    separator = _choose_separator(previews, names, decimal)
    if separator == _ONE_COLUMN and (rows := _spaced_rows(lines)):
        return rows, " "
    return split(separator, True), separator


def _spaced_rows(lines: Callable[[], Iterator[str]]) -> Iterator[Row] | None:
    """The rows of a table that is set apart by spaces, or None if this is not one."""

    def split(cell: re.Pattern[str]) -> Iterator[Row]:
        found = (cell.findall(line.removeprefix("#")) for line in lines())
        return filled_rows([text.strip('"') for text in row] for row in found)

    start = list(islice(filter(None, map(str.strip, lines())), PREVIEW))
    quoted = all(line.startswith('"') for line in start)
    # "1 200" is one number, if every line under the heading can be read so.
    others = [line for line in start if not is_number(line.strip('"'))]
    if not others or (
        others[-1] != start[-1] and not any(map(is_number, others[-1].split()))
    ):
        return None
    for cell in _SPACED[-1:] if quoted else _SPACED:  # lest 100 200 be one cell
        preview = list(islice(split(cell), PREVIEW))
        body = [(n, row) for n, row in preview if any(map(is_number, row))]
        width = mode([len(row) for _, row in body] or [0])
        body = [(n, row) for n, row in body if len(row) == width]
        if width < 2 or len(body) <= sum(len(row) == 1 for _, row in preview[1:]):
            continue
        # The header is the last line of words above the numbers; others are a title.
        above = [(n, row) for n, row in preview if n < body[0][0]]
        worded = [(n, r) for n, r in above if (r[1:] or quoted) and not is_units(r)]
        if not above and cell is _SPACED[-1]:
            return _even(split(cell), width)
        if not worded:
            continue
        number, headings = worded[-1]
        # R writes the rows' names first, and gives them no heading.
        counted = all(row[0] == str(n - number) for n, row in body)
        if len(headings) == width - 1 and (quoted or counted):
            headings = ["", *headings]
        if len(headings) == width or cell is _SPACED[-1]:
            title = [(n, row) for n, row in above if n < number and is_number(row[0])]
            rest = ((n, row) for n, row in split(cell) if n > number)
            return _even(chain(title, [(number, headings)], rest), width)
    return None


def _even(rows: Iterator[Row], width: int) -> Iterator[Row]:
    """Spaces cannot show which cell is missing, so every row must be full."""
    for number, row in rows:
        if len(row) != width and not is_units(row):
            raise DataError(
                f"row {number} has {len(row)} cells for {width} columns set apart by "
                f"spaces: {row[:9]}; write NA in a blank cell, and put quotation marks "
                "round a heading or a cell of several words"
            )
        yield number, row


def _guess_encoding(content: bytes) -> str:
    for encoding, marks in _MARKS.items():
        if content.startswith(marks):
            return encoding
    even, odd = content[0:400:2], content[1:400:2]
    if max(even.count(0), odd.count(0)) > len(even) / 2:
        return "utf-16-le" if odd.count(0) > even.count(0) else "utf-16-be"
    # Code pages agree on digits and signs, so a wrong guess can only garble a word.
    for encoding in ("utf-8", "cp1252"):
        with suppress(UnicodeDecodeError):
            content.decode(encoding)
            return encoding
    return "latin-1"


def _check_encoding(content: bytes, encoding: str) -> str:
    try:
        text = content.decode(encoding)
    except (UnicodeError, LookupError) as error:
        raise DataError(
            f"the file cannot be read as {encoding!r} ({error}); name its encoding, "
            'as in encoding="cp1250"'
        ) from None
    start = text[:1000]
    if len(re.findall("[\0-\x08]", start)) > len(start) / 50 + 1:
        raise DataError(
            "the file is not text; save it as CSV or xlsx, or name its encoding, "
            'as in encoding="utf-16"'
        )
    return encoding


def _records(reader: Iterator[list[str]]) -> Iterator[list[str]]:
    done = 0
    try:
        for record in reader:
            yield record
            done += 1
    except csv.Error as error:
        cause = f"({error}); look for a stray quotation mark"
        if "field limit" in str(error):
            cause = (
                f"as it is longer than the limit of {csv.field_size_limit():,} "
                "characters; give each unit a row of its own, and close any quotation"
            )
        raise DataError(f"row {done + 1} cannot be split into cells {cause}") from None


def _choose_separator(
    previews: dict[str, list[Row]], names: Names, decimal: str | None
) -> str:
    """The first separator that splits the header and sets most numbers apart."""
    scores = {
        separator: sum(len(row) > 1 and any(map(is_number, row)) for _, row in rows)
        for separator, rows in previews.items()
    }
    for separator, rows in previews.items():
        header = find_header(rows, names)
        if header is None:
            splits = scores[separator] > 0 and separator != decimal
        else:
            splits = len(rows[header][1]) > 1
        if splits and 2 * scores[separator] >= max(scores.values()):
            return separator
    return _ONE_COLUMN
