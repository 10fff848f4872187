"""Split a text file into rows, whatever its encoding and separator."""

import codecs
import csv
import io
import re
from collections.abc import Iterator
from itertools import islice

from ..errors import DataError
from .columns import PREVIEW, Names, Row, filled_rows, find_header
from .numbers import is_number

# UTF-32 comes first because its mark begins with that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
# The comma comes last because it may be a decimal mark.
_SEPARATORS = "\t;|,"
_ONE_COLUMN = "\x1f"


def text_rows(
    content: bytes, names: Names, encoding: str | None, decimal: str | None
) -> tuple[Iterator[Row], str]:
    """Return the rows that are not blank, and the separator between their cells."""
    encoding = _check_encoding(content, encoding or _guess_encoding(content))

    def split(separator: str, strict: bool) -> Iterator[Row]:
        lines = io.TextIOWrapper(io.BytesIO(content), encoding)
        cells = csv.reader(
            (line.lstrip("\ufeff") for line in lines),
            delimiter=separator,
            skipinitialspace=True,
            strict=strict,
        )
        return filled_rows(_records(cells))

    previews = {s: list(islice(split(s, False), PREVIEW)) for s in _SEPARATORS}
    separator = _choose_separator(previews, names, decimal)
    return split(separator, True), separator


def _guess_encoding(content: bytes) -> str:
    for mark, encoding in _MARKS.items():
        if content.startswith(mark):
            return encoding
    even, odd = content[0:400:2], content[1:400:2]
    if max(even.count(0), odd.count(0)) > len(even) / 2:
        return "utf-16-le" if odd.count(0) > even.count(0) else "utf-16-be"
    # Code pages agree on digits and signs, so a wrong guess can only garble a word.
    for encoding in ("utf-8", "cp1252"):
        try:
            content.decode(encoding)
        except UnicodeDecodeError:
            continue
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
        raise DataError(
            f"row {done + 1} cannot be split into cells ({error}); look for a stray "
            "quotation mark"
        ) from None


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
