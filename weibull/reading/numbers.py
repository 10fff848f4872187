"""Read numbers written with either decimal mark, and with or without grouping."""

import re
from collections.abc import Iterable
from decimal import Decimal
from math import nan

import numpy as np

from .._checks import Floats

_SPACES = " \u00a0\u2009\u202f'’"


def _pattern(mark: str, other: str) -> re.Pattern[str]:
    groups = rf"[1-9]\d{{0,2}}([{other}{_SPACES}])\d{{3}}(?:\1\d{{3}})*"
    digits = rf"(?:\d+|{groups})(?:[{mark}]\d*)?|[{mark}]\d+"
    return re.compile(rf"[-+−]?(?:{digits})(?:[eE][-+]?\d+)?")


_PATTERNS = {".": _pattern(".", ","), ",": _pattern(",", ".")}
_TO_PYTHON = {
    ".": str.maketrans("−", "-", _SPACES + ","),
    ",": str.maketrans("−,", "-.", _SPACES + "."),
}


def is_number(cell: str) -> bool:
    """Whether a cell is a number under either decimal mark."""
    return any(pattern.fullmatch(cell) for pattern in _PATTERNS.values())


def to_numbers(cells: Iterable[str], mark: str) -> Floats:
    """Convert cells, with NaN for each that is not a number under this mark."""
    valid, table = _PATTERNS[mark].fullmatch, _TO_PYTHON[mark]
    values = (float(cell.translate(table)) if valid(cell) else nan for cell in cells)
    return np.fromiter(values, dtype=np.float64)


def mark_shown(cell: str) -> str | None:
    """The decimal mark that a cell proves: 1.5 and 1,234.5 do, but 1.234 does not."""
    marks = [mark for mark, pattern in _PATTERNS.items() if pattern.fullmatch(cell)]
    return marks[0] if len(marks) == 1 else None


def as_text(value: object, mark: str) -> str:
    """Write a cell of a workbook or a frame so that it reads back unchanged."""
    if isinstance(value, float | Decimal):
        # A fourth decimal keeps 1.234 from ever being read as over a thousand.
        text = str(value)
        text += "0" * (text[-4:-3] == "." and "e" not in text)
        return text.replace(".", mark)
    return "" if value is None else str(value)
