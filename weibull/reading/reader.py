"""Read life data from a file or a frame."""

import os
import warnings
from collections.abc import Iterable
from datetime import date
from pathlib import Path
from typing import IO, Any

from .._checks import check_choice
from ..data import LifeData
from ..errors import DataError, DataWarning
from .columns import Column, Names, gather, one_or_more
from .dates import one_day
from .doubts import check_unused, doubts_about
from .frames import frame_columns
from .layout import choose_columns, find_column
from .statuses import Codes, given_meanings
from .text import text_rows
from .values import Values

MOST_BYTES = 250 * 10**6


def read_life_data(
    path: str | os.PathLike[str] | IO[Any] | Any,
    *,
    time: str | int | None = None,
    status: str | int | None = None,
    count: str | int | None = None,
    lower: str | int | None = None,
    upper: str | int | None = None,
    entry: str | int | None = None,
    failures: str | int | None = None,
    survivors: str | int | None = None,
    start: str | int | None = None,
    end: str | int | None = None,
    running_on: date | str | None = None,
    extra: str | int | Iterable[str | int] = (),
    failed: Codes = None,
    censored: Codes = None,
    left: Codes = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
) -> LifeData:
    """Read life data from a text file, an xlsx workbook or a frame.

    Usual headings are recognised, so most files need no other argument. Where one
    is needed, the error or warning names it. Print the result to see which column
    was given which role. The ages may be laid out in three ways:

    - **A time.** Every unit failed then, unless a status says otherwise.
    - **Bounds.** Each failure came after `lower` and by `upper`. A blank lower bound
      is 0, and a blank upper bound marks a survivor. So does a survivor's status
      beside two equal bounds.
    - **Dates.** The age is the number of days from `start` to `end`. A unit failed
      at its end, unless a status says otherwise. With no end, it is still running.

    A row is one unit, or `count` like units. In a **life table** it has instead a
    number of `failures`, and of `survivors` who were withdrawn at its time or upper
    bound, and becomes a row of each. Entry ages go with any layout; a blank is 0.

    Every other column is kept in the result's ``columns``. It may be a status, a
    count or a mix of designs under a heading that is not known, so it draws a
    warning until you give it a role or list it in `extra`. Ids draw none.

    Parameters
    ----------
    path : str, path, open file or frame
        Text with its columns set apart by commas, semicolons, tabs, bars or spaces;
        an xlsx workbook, which needs openpyxl; or a pandas or polars frame. A title
        and blank rows are passed over.
    time, status, count, lower, upper, entry : str, int or False, optional
        A column's heading, or its number counted from 1. ``False`` says that there
        is no such column. Counts may be fractional once their column is named.
    failures, survivors : str or int, optional
        The columns of a life table. Each counts its own row's units: neither is a
        running total, such as the number at risk.
    start, end : str or int, optional
        The columns of dates. 2024-03-01, 1.3.2024 and 1 Mar 2024 are all read, and
        01/03/2024 is if some other date shows whether the day comes first.
    running_on : date or str, optional
        The day on which the units with no end were last known to be running, such as
        ``"2024-03-01"``. If each has its own, give it as the end, with a status.
    extra : str, int or list of them, optional
        Columns that only describe the units, such as a design, a load or a note.
    failed, censored, left : str, number or list of them, optional
        The statuses that mark a failure at that age, a unit still working, and a
        unit found to have failed earlier (left-censored). If the column has only
        the first two, naming one is enough. Words such as failed, suspended, F and S
        are known. A 1 means failed under the heading ``event`` or ``failed``, and
        censored under ``censored``. Under ``status`` programs differ, so say which.
        A column of failure dates, blank for survivors, also serves as a status.
    decimal : {".", ","}, optional
        The decimal mark, for when no number shows whether 1,234 is over a thousand.
    encoding : str, optional
        For headings or statuses in a code page other than Western European.
    sheet : str, optional
        The sheet to read, if several visible ones hold numbers.

    Returns
    -------
    LifeData
        With the rows in the source's order.

    Raises
    ------
    DataError
        If a cell is bad, with its row and value, or if the source is ambiguous. A
        file's rows are counted from 1, and a frame's from 0.

    Warns
    -----
    DataWarning
        Of an unused column or a doubtful role; of a row that may be a total; of a
        workbook's totals, such as ``=SUM(A2:A9)``, which are left out; and of its
        hidden or filtered rows and merged cells, which are read.

    Notes
    -----
    A file may have 250 MB and 50 million cells, each of up to 131,072 characters. A
    workbook may unpack to 200 MB and 20 million XML tags, which is enough for a
    million rows of three columns, and its filled rows and columns may span 10 million
    cells. Its formulas give the results that were saved with it.

    Examples
    --------
    >>> from io import StringIO
    >>> file = StringIO("Age (h);State;Qty;Design\\n410,5;F;1;A\\n1200;S;3;B")
    >>> read_life_data(file, extra="Design")
    Life data       Units
    exact failures      1
    right-censored      3
    <BLANKLINE>
    Column   Read as
    Age (h)  time
    State    status
    Qty      count
    Design   not used
    >>> file = StringIO("Fitted,Broke\\n2024-01-01,2024-01-31\\n2024-02-01,")
    >>> read_life_data(file, start="Fitted", end="Broke", running_on="2024-02-15").lower
    array([30., 14.])
    """
    check_choice(decimal, (None, ".", ","), "decimal")
    names = {"time": time, "status": status, "count": count, "entry": entry}
    names |= {"lower": lower, "upper": upper, "start": start, "end": end}
    names |= {"failures": failures, "survivors": survivors}
    today = None if running_on is None else one_day(running_on, "running_on")
    meanings = given_meanings(failed, censored, left)

    doubts: list[str] = []
    columns, separator = _columns(path, names, decimal, encoding, sheet, doubts)
    described = {find_column(columns, "extra", name) for name in one_or_more(extra)}
    chosen = choose_columns(columns, names, described)
    if meanings and "status" not in chosen:
        raise DataError(
            "failed=, censored= and left= list the values of a status column; name "
            "it with status=, or a life table's columns with failures= and survivors="
        )
    unused = [c for c in columns if c not in described and c not in chosen.values()]
    check_unused(unused, chosen, names)
    values = Values(columns, chosen, names, meanings, today, decimal, separator, doubts)
    data = values.life_data()._ordered_as(path=path)
    for doubt in [*doubts, *doubts_about(unused, chosen, names)]:
        warnings.warn(doubt, DataWarning, stacklevel=2)
    return data


def _columns(
    source: Any,
    names: Names,
    decimal: str | None,
    encoding: str | None,
    sheet: str | None,
    doubts: list[str],
) -> tuple[list[Column], str]:
    """Return the columns and their separator, which is a comma if there is none."""
    is_frame = hasattr(type(source), "columns") or hasattr(type(source), "to_frame")
    content = b"" if is_frame else _content(source)
    if isinstance(content, str):
        content, encoding = content.encode(errors="replace"), "utf-8"
    # Numbers that were never text are written with this mark, as in a CSV file.
    mark = decimal or "."
    if content.startswith(b"PK\x03\x04"):
        from .workbook import workbook_rows  # only this needs openpyxl

        rows, places = workbook_rows(content, sheet, mark, doubts)
        return gather(rows, names, places), ","
    if sheet is not None:
        raise DataError(f"sheet={sheet!r} needs an xlsx workbook, and this is not one")
    if is_frame:
        return frame_columns(source, mark), ","
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise DataError(
            "the file is an old xls workbook, or has a password; save it as xlsx or CSV"
        )
    rows, separator = text_rows(content, names, encoding, decimal)
    return gather(rows, names), separator


def _content(source: Any) -> bytes | str:
    if isinstance(source, str | os.PathLike):
        with Path(source).expanduser().open("rb") as file:
            return _content(file)
    if not hasattr(source, "read"):
        raise DataError(
            "path must be a file's path, an open file, or a pandas or polars frame; "
            f"got a {type(source).__name__}"
        )
    # A stream has no size to check beforehand, and may come in short pieces.
    pieces, size = [], 0
    try:
        while size <= MOST_BYTES and (piece := source.read(2**20)):
            pieces.append(piece)
            size += len(piece)
    except ValueError as error:  # it is closed, open to write, or not text
        raise DataError(f'cannot read the file ({error}); open it with "rb"') from None
    if size > MOST_BYTES:
        raise DataError(
            f"the file is larger than the limit of {MOST_BYTES / 1e6:g} MB; merge "
            "equal rows with a count column, or pass arrays to LifeData.from_bounds"
        )
    return "".join(pieces) if isinstance(piece, str) else b"".join(pieces)
