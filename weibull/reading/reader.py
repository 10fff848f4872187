"""Read life data from a file."""

import os
from pathlib import Path

from .._checks import check_choice
from ..data import LifeData
from ..errors import DataError
from .columns import gather
from .layout import choose_columns
from .statuses import Codes
from .text import text_rows
from .values import check_one_column, decimal_mark, life_data
from .workbook import workbook_rows

MOST_BYTES = 250 * 10**6


def read_life_data(
    path: str | os.PathLike[str],
    *,
    time: str | int | None = None,
    status: str | int | None = None,
    count: str | int | None = None,
    lower: str | int | None = None,
    upper: str | int | None = None,
    entry: str | int | None = None,
    failed: Codes = None,
    censored: Codes = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
) -> LifeData:
    """Read life data from a CSV, TSV or xlsx file.

    The file holds a single column of times; or times and statuses; or lower and
    upper bounds, where a blank lower bound is 0 and a blank upper bound is ``inf``.
    Counts and entry ages may go with any of these. A title, blank rows and extra
    columns are passed over. Most files need no argument but the path: where one is
    needed, the error names it.

    Parameters
    ----------
    path : str or path
        A file of at most 250 MB and 50 million cells. An xlsx file needs openpyxl,
        and may unpack to at most 1 GB.
    time, status, count, lower, upper, entry : str, int or False, optional
        A column's heading, or its number counted from 1. ``False`` says that the
        file has no such column. By default the usual headings are recognised.
    failed, censored : str, number or list of them, optional
        The statuses that mark a failure, and a unit still working. If the column
        has only two, naming one is enough. Words such as failed, suspended, F and S
        are known. A 1 means failed under the heading ``event`` or ``failed``, and
        censored under ``censored``. Under ``status`` programs differ, so say which.
    decimal : {".", ","}, optional
        The decimal mark, for when no number shows whether 1,234 is over a thousand.
    encoding : str, optional
        For headings or statuses in a code page other than Western European.
    sheet : str, optional
        The sheet to read, if several hold numbers.

    Returns
    -------
    LifeData
        With the rows in the file's order.

    Raises
    ------
    DataError
        If a cell is bad, with its row and value, or if the file is ambiguous.

    Examples
    --------
    >>> from pathlib import Path
    >>> from tempfile import TemporaryDirectory
    >>> with TemporaryDirectory() as folder:
    ...     path = Path(folder, "pumps.csv")
    ...     _ = path.write_text("Age (h);State;Qty\\n410,5;F;1\\n1200;S;3")
    ...     read_life_data(path)
    Life data       Units
    exact failures      1
    right-censored      3
    """
    check_choice(decimal, (None, ".", ","), "decimal")
    names = {"time": time, "status": status, "count": count}
    names |= {"lower": lower, "upper": upper, "entry": entry}
    for part, name in names.items():
        if not isinstance(name, str | int | None):
            raise DataError(f"{part} must be a heading or a number; got {name!r:.40}")
    if time and (lower or upper):
        raise DataError("give either time=, or lower= and upper=, not both")

    content = _content(path)
    if content.startswith(b"PK\x03\x04"):
        # A workbook's numbers come as text with this mark, as in a CSV file.
        rows, separator = workbook_rows(content, sheet, decimal or "."), ","
    elif sheet is not None:
        raise DataError(f"sheet={sheet!r} needs an xlsx workbook, and this is not one")
    else:
        rows, separator = text_rows(content, names, encoding, decimal)
    columns = gather(rows, names)
    chosen = choose_columns(columns, names)
    if "status" not in chosen and not (failed is None and censored is None):
        raise DataError("failed= and censored= need a column; name it with status=")
    if decimal is None:
        if len(columns) == 1:
            check_one_column(columns[0])
        numeric = [column for part, column in chosen.items() if part != "status"]
        decimal = decimal_mark(numeric, separator)
    return life_data(chosen, decimal, failed, censored)


def _content(path: str | os.PathLike[str]) -> bytes:
    if not isinstance(path, str | os.PathLike):
        raise DataError(f"path must be a file's path; got a {type(path).__name__}")
    with Path(path).expanduser().open("rb") as file:
        # A pipe has no size to check beforehand, so the read is bounded too.
        fits = os.fstat(file.fileno()).st_size <= MOST_BYTES
        content = file.read(MOST_BYTES + 1) if fits else b""
    if not fits or len(content) > MOST_BYTES:
        raise DataError(
            f"the file is larger than the limit of {MOST_BYTES / 1e6:g} MB; merge "
            "equal rows with a count column, or pass arrays to LifeData.from_bounds"
        )
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise DataError(
            "the file is an old xls workbook, or has a password; save it as xlsx or CSV"
        )
    return content
