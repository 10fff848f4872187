"""Read the rows of an xlsx workbook."""

import io
import re
import warnings
from collections.abc import Iterator
from functools import cache
from itertools import islice
from typing import Any

from ..errors import DataError
from .columns import PREVIEW, Row, filled_rows
from .numbers import is_number

# A million rows of three columns unpack to about 150 MB.
MOST_UNPACKED_BYTES = 10**9


def workbook_rows(content: bytes, sheet: str | None, mark: str) -> Iterator[Row]:
    """Yield the rows that are not blank, with each cell as text."""
    from xml.etree.ElementTree import ParseError
    from zipfile import BadZipFile, ZipFile
    from zlib import error as UnpackError

    try:
        with ZipFile(io.BytesIO(content)) as archive:
            # Unpacking stops at these declared sizes, so they cannot understate.
            size = sum(part.file_size for part in archive.infolist())
        if size > MOST_UNPACKED_BYTES:
            raise DataError(
                f"the workbook unpacks to {size:,} bytes, and the limit is "
                f"{MOST_UNPACKED_BYTES:,}; save the one sheet as CSV"
            )
        yield from filled_rows(_records(content, sheet, mark))
    except DataError:
        raise
    except (BadZipFile, UnpackError, ParseError, LookupError, OSError, ValueError) as e:
        raise DataError(
            f"the file is not a readable xlsx workbook ({e}); save it as xlsx or CSV"
        ) from None


def _open(content: bytes, *, results: bool) -> Any:
    try:
        from openpyxl import load_workbook
    except ImportError:
        raise ImportError(
            "reading xlsx needs openpyxl (the extra 'excel'): run "
            "'pip install openpyxl', or save the sheet as CSV"
        ) from None
    with warnings.catch_warnings():
        # It warns of styles and extensions that it would lose on saving.
        warnings.filterwarnings("ignore", category=UserWarning, module="openpyxl")
        return load_workbook(io.BytesIO(content), read_only=True, data_only=results)


def _values(sheet: Any) -> Iterator[tuple[object, ...]]:
    sheet.reset_dimensions()  # some programs record too few rows
    yield from sheet.values


def _choose_sheet(book: Any, name: str | None) -> str:
    sheets = {sheet.title: sheet for sheet in book.worksheets}
    if name is not None:
        if name not in sheets:
            raise DataError(f"there is no sheet {name!r}; there are {list(sheets)}")
        return name
    titles = [title for title, sheet in sheets.items() if _has_numbers(sheet)]
    if len(titles) > 1:
        raise DataError(f"the sheets {titles} all hold numbers; choose with sheet=")
    return str((titles or list(sheets))[0])


def _has_numbers(sheet: Any) -> bool:
    rows = filled_rows(list(map(_text, row)) for row in _values(sheet))
    cells = (cell for _, row in islice(rows, PREVIEW) for cell in row)
    return any(is_number(cell) or cell.startswith("=") for cell in cells)


def _records(content: bytes, name: str | None, mark: str) -> Iterator[list[str]]:
    book = _open(content, results=False)
    title = _choose_sheet(book, name)

    @cache
    def saved_results() -> Iterator[tuple[int, tuple[object, ...]]]:
        return enumerate(_values(_open(content, results=True)[title]))

    for index, row in enumerate(_values(book[title])):
        cells = [_text(value, mark) for value in row]
        if any(cell.startswith("=") for cell in cells):
            # A formula that was never calculated stays, lest its row pass for blank.
            results = next(found for i, found in saved_results() if i == index)
            cells = [
                cell if result is None else _text(result, mark)
                for cell, result in zip(cells, results, strict=True)
            ]
        yield cells


def _text(value: object, mark: str = ".") -> str:
    if isinstance(value, float):
        # A fourth decimal keeps 1.234 from ever being read as over a thousand.
        return re.sub(r"\.\d{3}$", r"\g<0>0", repr(value)).replace(".", mark)
    if hasattr(value, "ref"):  # an array formula
        return "=" + str(getattr(value, "text", "")).lstrip("=")
    return "" if value is None else str(value)
