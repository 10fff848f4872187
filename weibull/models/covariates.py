"""Check a regression's covariates, and turn them into columns of numbers."""

import warnings
from collections.abc import Mapping
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._checks import Floats, as_floats, frozen, is_reordered, misaligned, require
from ..data import LifeData
from ..errors import DataError, DataWarning

Column = NDArray[Any]

# `interval` takes a coefficient by its name, so these cannot be covariates.
_TAKEN = ("intercept", "shape", "scale", "life", "reliability")
# What `astype(str)` makes of a gap. "None" is as likely to be a real label.
_GAPS_AS_TEXT = ("nan", "NaT", "<NA>")
_GAPS = ("None", *_GAPS_AS_TEXT)


def read_covariates(source: Any, data: LifeData) -> dict[str, Column]:
    """Each covariate as floats or as text, with one value for each row of the data."""
    given, rows = _named(source, "covariates"), data.lower.size
    columns = {name: _as_column(values, name) for name, values in given.items()}
    for name, column in columns.items():
        if name in _TAKEN and not is_text(column):
            raise DataError(f"{name!r} names a result; rename that covariate")
        if column.shape != (rows,):
            raise DataError(
                f"covariate {name!r} must have one value for each of the {rows} rows "
                f"of the data, whatever their counts; got shape {column.shape}"
                + f", so row {column.size} has none"
                * (column.ndim == 1 and column.size < rows)
            )
        if is_text(column) and (gaps := np.isin(column, _GAPS_AS_TEXT)).any():
            row = int(np.argmax(gaps))
            warnings.warn(
                f"{name}[{row}] is the text {column[row].item()!r}, which is fitted as "
                "a group of its own; if it stands for a missing value, supply that "
                "value or leave out the row",
                DataWarning,
                stacklevel=3,
            )
    series = {name: each for name, each in given.items() if hasattr(each, "to_frame")}
    _check_order(series, columns, data.columns)
    return columns


def is_text(column: Column) -> bool:
    return column.dtype.kind == "U"


class Coding:
    """The terms of a model: 1, each number, and an indicator for each label but one."""

    def __init__(self, columns: Mapping[str, Column], used: Column) -> None:
        self.labels: dict[str, list[str] | None] = {}
        self.names = ["intercept"]
        for name, column in columns.items():
            labels = np.unique(column[used]).tolist() if is_text(column) else None
            self.labels[name] = labels
            self.names += [f"{name}[{x}]" for x in labels[1:]] if labels else [name]
        if twice := {name for name in self.names if self.names.count(name) > 1}:
            raise DataError(f"two terms are named {min(twice)!r}; rename a covariate")

    def terms(self, columns: Mapping[str, Column], *rows: int) -> Floats:
        """The terms along the first axis, and the rows along the others."""
        terms: list[Any] = [np.ones(rows)]
        for name, labels in self.labels.items():
            column = columns[name]
            terms += [column == x for x in labels[1:]] if labels else [column]
        return np.array(np.broadcast_arrays(*terms), dtype=float)

    def read(self, source: Any) -> dict[str, Column]:
        """Check the values of the covariates that a user has given."""
        given = _named(source, "given")
        if given.keys() != self.labels.keys():
            raise DataError(
                f"given must have a value for each covariate, {list(self.labels)}, "
                f"and no other; got {list(given)}"
            )
        columns = {name: _as_column(given[name], name) for name in self.labels}
        for name, labels in self.labels.items():
            column = columns[name]
            if not labels:
                as_floats(column, name)
            elif unknown := [x for x in column.ravel().tolist() if x not in labels]:
                raise DataError(
                    f"{name} must be one of the labels {labels}; got {unknown[0]!r:.40}"
                    + ", a number, where the label's text is needed"
                    * (not is_text(column))
                )
        if len({column.shape for column in columns.values() if column.size != 1}) > 1:
            shapes = {name: column.shape for name, column in columns.items()}
            raise DataError(f"given has arrays of unequal shapes: {shapes}")
        return columns

    def single(self, source: Any) -> dict[str, Any]:
        """The same, where each covariate must have one value."""
        columns = self.read({} if source is None else source)
        if any(column.size != 1 for column in columns.values()):
            raise DataError("given must have a single value for each covariate")
        return {name: column.item() for name, column in columns.items()}


def _named(source: Any, argument: str) -> dict[str, Any]:
    if hasattr(source, "get_columns"):
        pairs = [(series.name, series) for series in source.get_columns()]
    elif hasattr(source, "items") and (
        argument != "covariates" or not hasattr(type(source), "to_frame")
    ):
        pairs = [(str(name), values) for name, values in source.items()]
    else:
        raise DataError(
            f'{argument} must be a mapping such as {{"load": ...}}, or a pandas or '
            f"polars DataFrame; got a {type(source).__name__}"
        )
    names = [name for name, _ in pairs]
    if twice := [name for name in names if names.count(name) > 1]:
        raise DataError(f"{argument} has two columns named {twice[0]!r}")
    return dict(pairs)


def _as_column(values: Any, name: str) -> Column:
    """Floats for numbers and flags, and text for strings and a frame's categories."""
    kind = getattr(getattr(values, "dtype", None), "kind", "O")
    if kind == "O" and hasattr(values, "to_numpy"):
        kind = "O" if str(values.dtype) == "category" else np.asarray(values).dtype.kind
    may_hide_gaps = hasattr(getattr(values, "dtype", None), "na_value") or (
        isinstance(values, np.ndarray) and hasattr(values, "mask")
    )
    if kind in "fiumM" and not may_hide_gaps:
        column: Column = as_floats(values, name)
    else:
        column = _from_items(values, name)
    if not is_text(column):
        require(np.isfinite(column), column, name, "have a finite value in every row")
    return frozen(column)


def _from_items(values: Any, name: str) -> Column:
    cells: Column = np.ma.asarray(values, dtype=object).filled(np.nan)
    items = cells.ravel().tolist()
    for row, item in enumerate(items):
        blank = not item.strip() if isinstance(item, str) else str(item) in _GAPS
        if blank:
            place = f"{name}[{row}]" if cells.ndim else name
            raise DataError(
                f"{name} must have a value in every row; {place} is missing"
            )
    texts = [isinstance(item, str) for item in items]
    if any(texts) and not all(texts):
        row = texts.index(not texts[0])
        raise DataError(
            f"{name} must be all numbers or all labels; {name}[0] is {items[0]!r:.40} "
            f"and {name}[{row}] is {items[row]!r:.40}"
        )
    if any(texts) or str(getattr(values, "dtype", "")) == "category":
        return np.asarray(cells.astype(str))
    numbers = [float(x) if isinstance(x, Real | np.bool_) else x for x in items]
    return as_floats(numbers, name).reshape(cells.shape)


def _check_order(
    series: Mapping[str, Any], columns: Mapping[str, Column], own: Mapping[str, Column]
) -> None:
    """Rows are matched by position, so look for signs that a frame was reordered."""
    confirmed = False
    for name in series.keys() & own.keys():
        ours, theirs = own[name], columns[name]
        if is_text(theirs) or ours.dtype.kind in "biuf":
            ours = ours.astype(str if is_text(theirs) else float)
        if ours.dtype.kind != theirs.dtype.kind:
            continue
        if np.array_equal(ours, theirs):
            confirmed = True
        elif np.array_equal(np.sort(ours), np.sort(theirs)):
            row = int(np.argmax(ours != theirs))
            raise DataError(
                f"covariate {name!r} is in another order than the data: row {row} has "
                f"{theirs[row].item()!r}, but {ours[row].item()!r} in data.columns; "
                "take the covariates from data.columns"
            )
    if problem := misaligned(series):
        raise DataError(problem)
    if not confirmed and (moved := [n for n, x in series.items() if is_reordered(x)]):
        first, index = moved[0], series[moved[0]].index
        row = int(np.argmax(index[1:] < index[:-1])) + 1
        warnings.warn(
            f"the index of {first!r} is out of order at row {row}, and rows are "
            "matched to the data by position; sort and reset_index(drop=True) before "
            "taking both the data and the covariates from the frame",
            DataWarning,
            stacklevel=4,
        )
