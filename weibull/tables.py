"""Small tables that print well in a terminal, a notebook and the book."""

import re
from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from numbers import Integral, Real
from typing import Any

import numpy as np

from .errors import DataError

_MARKUP = re.compile(r"[\\`*_\[\]{}<>|$&~#@]|(?<=\w):(?=/)|(?<=www)\.")
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]")


@dataclass(frozen=True)
class _Cell:
    text: str
    markdown: str
    is_number: bool = False


@dataclass(frozen=True, repr=False)
class Table:
    """A formatted table, made by `table`."""

    _rows: tuple[tuple[_Cell, ...], ...]

    def _right_aligned(self) -> list[bool]:
        columns = zip(*self._rows, strict=True)
        return [any(cell.is_number for cell in column[1:]) for column in columns]

    def __repr__(self) -> str:
        columns = zip(*self._rows, strict=True)
        widths = [max(len(cell.text) for cell in column) for column in columns]
        layout = list(zip(self._right_aligned(), widths, strict=True))
        return "\n".join(
            "  ".join(
                cell.text.rjust(width) if right else cell.text.ljust(width)
                for cell, (right, width) in zip(row, layout, strict=True)
            ).rstrip()
            for row in self._rows
        )

    def _repr_markdown_(self) -> str:
        head, *body = ([cell.markdown for cell in row] for row in self._rows)
        rule = ["--:" if right else ":--" for right in self._right_aligned()]
        return "\n".join(f"| {' | '.join(row)} |" for row in [head, rule, *body])


class Tabulated(ABC):
    """A result that shows itself as a table."""

    @abstractmethod
    def _table(self) -> Table: ...

    def __repr__(self) -> str:
        return repr(self._table())

    def _repr_markdown_(self) -> str:
        return self._table()._repr_markdown_()


def table(
    headers: Sequence[object],
    rows: Iterable[Iterable[object]],
    formats: str | Sequence[str] = "",
) -> Table:
    """Lay out rows under headers, with numbers rounded for reading.

    Strings stay text, whatever markup they hold. SymPy expressions are typeset.
    ``None`` and NaN show as a dash.

    Parameters
    ----------
    headers : sequence
        One heading for each column.
    rows : iterable of iterables
        The cells, row by row.
    formats : str or sequence of str
        A format such as ``".2f"`` for all floats, or one for each column. The
        default is four significant digits, without cutting whole numbers short.

    Examples
    --------
    >>> table(["Part", "B10 life"], [("fan", 3137.24), ("seal", 41.0)])
    Part  B10 life
    fan       3137
    seal     41.00
    """
    specs = [formats] * len(headers) if isinstance(formats, str) else list(formats)
    if len(specs) != len(headers):
        raise DataError(f"formats has {len(specs)} entries for {len(headers)} columns")
    cells = [tuple(_cell(heading, "g") for heading in headers)]
    for number, row in enumerate(rows):
        if not np.iterable(row):
            raise DataError(f"rows[{number}] must be a list of cells; got {row!r:.40}")
        values = list(row)
        if len(values) != len(headers):
            raise DataError(
                f"rows[{number}] has {len(values)} cells for {len(headers)} columns"
            )
        cells.append(tuple(map(_cell, values, specs)))
    return Table(tuple(cells))


def _cell(value: object, spec: str) -> _Cell:
    if hasattr(value, "_repr_latex_"):
        return _Cell(str(value), _formula(value).replace("|", r"\vert "))
    if isinstance(value, np.ndarray) and not value.ndim:
        value = value[()]
    if value is None or (isinstance(value, Real) and value != value):
        return _Cell("–", "–")
    if isinstance(value, Real) and not isinstance(value, bool):
        text = str(value) if isinstance(value, Integral) else _round(float(value), spec)
        return _Cell(text, text.replace("-", "−"), is_number=True)
    text = _CONTROL.sub("\N{REPLACEMENT CHARACTER}", " ".join(str(value).split()))
    return _Cell(text, _MARKUP.sub(r"\\\g<0>", text))


def _formula(value: Any) -> str:
    if not type(value).__module__.startswith("sympy."):
        return str(value._repr_latex_())
    from .formulas.forms import latex  # here, since only this needs SymPy

    return rf"$\displaystyle {latex(value)}$"


def _round(value: float, spec: str) -> str:
    text = format(value, spec or (".0f" if 999.95 <= abs(value) < 1e9 else "#.4g"))
    # The sign of a rounded zero differs between processors.
    return _round(0.0, spec) if re.fullmatch(r" *-[0.]+(%|e\+00)?", text) else text
