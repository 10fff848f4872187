"""Life data: what is known about when each unit failed."""

import warnings
from collections.abc import Mapping
from dataclasses import dataclass
from types import MappingProxyType
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._checks import (
    Flags,
    Floats,
    ReadOnly,
    as_ages,
    as_flags,
    as_floats,
    frozen,
    is_reordered,
    misaligned,
    require,
)
from .errors import DataError, DataWarning
from .tables import Table, Tabulated, table

EVENTS_ADVICE = (
    "for an age and a status for each unit, use LifeData.from_events(time, failed), "
    "where failed is 1 or True for a failure and 0 or False for a survivor"
)


class Columns(NamedTuple):
    """The columns of life data, as plain arrays."""

    lower: Floats
    upper: Floats
    units: Floats
    entry: Floats


@dataclass(frozen=True, init=False, repr=False, eq=False)
class LifeData(Tabulated):
    """A sample of lifetimes, each known exactly or only within bounds.

    Parameters
    ----------
    failures : array, optional
        Ages at which units failed; or SciPy's ``CensoredData``, alone.
    right : array, optional
        Ages at which units were last seen working (right-censored).
    left : array, optional
        Ages at which units were found to have failed already (left-censored).
    intervals : array of (lower, upper), optional
        Pairs of ages between which units failed.
    entry : array, optional
        The age at which each unit came under observation, in the order failures,
        right, left, intervals.

    Attributes
    ----------
    lower, upper : array
        Each row's failure came after `lower` and no later than `upper`. They are
        equal for an exact failure, and `upper` is ``inf`` for a survivor.
    count : array
        How many units each row stands for. Shares and weights give point estimates,
        but bounds and tests need whole numbers.
    entry : array
        Each row's entry age: 0 for a unit watched from new.
    columns : mapping
        The other columns of the file, frame or data set, by heading and row for row.
        Numbers are floats, with NaN for a blank, and anything else is text.

    Notes
    -----
    ``data[rows]`` selects rows, with their `columns`: by a mask such as
    ``data.columns["design"] == "B"``, by a slice, or by their numbers from 0. This
    constructor and ``CensoredData`` put the failures first, so for a mask made from
    your own arrays, build the data with `from_events` or `from_bounds`.

    Examples
    --------
    >>> data = LifeData(failures=[410, 980], right=[1200, 1200, 1200])
    >>> data.n, data.is_complete
    (5, False)
    >>> data[data.lower > 500].n
    4
    """

    lower: Floats
    upper: Floats
    count: Floats
    entry: Floats

    # Only data from a table have other columns, and a source for each role.
    _columns = MappingProxyType[str, NDArray[Any]]({})
    _roles = MappingProxyType[str, str]({})
    _regrouped = False  # whether the constructor joined several kinds of observation
    _reordered = False  # whether the rows came from a frame that had been sorted
    __iter__ = None  # a row is not a unit, so neither iteration nor len would be clear

    def __init__(
        self,
        failures: ArrayLike = (),
        *,
        right: ArrayLike = (),
        left: ArrayLike = (),
        intervals: ArrayLike = (),
        entry: ArrayLike | None = None,
    ) -> None:
        if _is_scipy(failures):
            if any(map(np.size, (right, left, intervals))) or entry is not None:
                raise DataError("CensoredData must be the only argument")
            given = vars(failures)  # SciPy has no public way to read them
            failures, intervals = given["_uncensored"], given["_interval"]
            right, left = given["_right"], given["_left"]
        exact = as_ages(failures, "failures")
        working = _as_censored(right, "right", exact)
        found = _as_censored(left, "left", exact)
        require(found > 0, found, "left", "be positive")
        starts, ends = _as_intervals(intervals)
        lower = upper = exact
        if working.size or found.size or starts.size:
            never = np.full(working.size, np.inf)
            lower = np.concatenate([exact, working, np.zeros(found.size), starts])
            upper = np.concatenate([exact, never, found, ends])
            sizes = exact.size, working.size, found.size, starts.size
            vars(self)["_regrouped"] = max(sizes) < lower.size
        self._store(lower, upper, None, entry)
        self._ordered_as(failures=failures)

    @classmethod
    def from_events(
        cls,
        time: ArrayLike,
        failed: ArrayLike,
        count: ArrayLike | None = None,
        entry: ArrayLike | None = None,
    ) -> Self:
        """Build life data from each row's age, and whether it failed at that age.

        `failed` is True or 1 for a failure, and False or 0 for a unit still working.
        The rows keep their order.

        Examples
        --------
        >>> LifeData.from_events([410, 1200, 980], [1, 0, 1]).failures
        array([410., 980.])
        """
        ages, flags = as_ages(time, "time"), as_flags(failed, "failed")
        _check_length(flags, ages.size, "failed")
        data = cls.__new__(cls)
        data._store(ages, np.where(flags, ages, np.inf), count, entry)
        return data._ordered_as(time=time, failed=failed, count=count, entry=entry)

    @classmethod
    def from_bounds(
        cls,
        lower: ArrayLike,
        upper: ArrayLike,
        count: ArrayLike | None = None,
        entry: ArrayLike | None = None,
    ) -> Self:
        """Build life data from a lower and an upper bound on each row's failure.

        Examples
        --------
        >>> LifeData.from_bounds([0, 30, 60], [30, 60, np.inf], count=[2, 5, 93]).n
        100
        """
        starts, ends = as_ages(lower, "lower"), as_ages(upper, "upper", finite=False)
        _check_length(ends, starts.size, "upper")
        if (ends < starts).any():
            advice = f" ({EVENTS_ADVICE})" if _may_be_flags(ends) else ""
            require(ends >= starts, ends, "upper", f"not be below lower{advice}")
        data = cls.__new__(cls)
        data._store(starts, ends, count, entry)
        return data._ordered_as(lower=lower, upper=upper, count=count, entry=entry)

    def _ordered_as(self, **sources: Any) -> Self:
        """Note if the sources were sorted, and warn if only some of them were."""
        if any(map(is_reordered, sources.values())):
            vars(self)["_reordered"] = True
            if problem := misaligned(sources):
                warnings.warn(problem, DataWarning, stacklevel=3)
        return self

    def _store(
        self,
        lower: Floats,
        upper: Floats,
        count: ArrayLike | None,
        entry: ArrayLike | None,
    ) -> None:
        if not lower.size:
            raise DataError("the data are empty; give at least one observation")
        counts, entries = _all_alike(1.0, lower.size), _all_alike(0.0, lower.size)
        if count is not None:
            counts = frozen(_as_weights(count))
            _check_length(counts, lower.size, "count")
            if not counts.any():
                raise DataError("the data are empty; every count is 0")
        if entry is not None:
            entries = frozen(as_ages(entry, "entry"))
            _check_length(entries, lower.size, "entry")
            # A left-censored unit's lower bound of 0 says nothing against its entry.
            left = (lower == 0) & (upper < np.inf)
            in_time = (entries <= lower) | (left & (entries < upper))
            require(in_time, entries, "entry", "not come after the unit's own age")
        starts = frozen(lower)
        ends = starts if upper is lower else frozen(upper)
        vars(self).update(lower=starts, upper=ends, count=counts, entry=entries)

    def _attach(
        self, columns: Mapping[str, NDArray[Any]], roles: Mapping[str, str]
    ) -> Self:
        """Give new data their source's other columns, and the roles to show."""
        kept = {heading: frozen(values) for heading, values in columns.items()}
        vars(self).update(_columns=kept, _roles=dict(roles))
        return self

    def __getitem__(self, rows: ArrayLike | slice) -> Self:
        index = _row_numbers(rows, self.lower.size)
        moved = self._regrouped or is_reordered(rows) != self._reordered
        if moved and hasattr(rows, "to_frame"):
            warnings.warn(
                "rows are chosen by position, and this series may not be in the data's "
                "order; choose the rows in the frame, before building the data",
                DataWarning,
                stacklevel=2,
            )
        parts = (self.lower, self.upper, self.count, self.entry)
        columns = {heading: cells[index] for heading, cells in self._columns.items()}
        data = self.from_bounds(*(part[index] for part in parts))
        vars(data).update(_regrouped=self._regrouped, _reordered=self._reordered)
        return data._attach(columns, self._roles)

    @property
    def columns(self) -> Mapping[str, NDArray[Any]]:
        """The source's other columns, by heading."""
        return ReadOnly(self._columns)

    @property
    def n(self) -> Any:
        """Number of units. It is an int, unless the counts are fractional."""
        return self._total(self.count)

    @property
    def is_complete(self) -> bool:
        """Whether every unit was watched from new until it failed."""
        return self._all_from_new(self._exact)

    @property
    def failures(self) -> Floats:
        """Exact failure times, one for each unit."""
        return self._each_unit(self.lower, self._exact)

    @property
    def right(self) -> Floats:
        """Right-censored ages, one for each unit."""
        return self._each_unit(self.lower, self._right)

    @property
    def left(self) -> Floats:
        """Left-censored ages, one for each unit."""
        return self._each_unit(self.upper, self._left)

    @property
    def intervals(self) -> Floats:
        """Bounds of the interval-censored failures, a row for each unit."""
        bounds = np.column_stack([self.lower, self.upper])
        return self._each_unit(bounds, self._between)

    @property
    def _exact(self) -> Flags:
        return np.equal(self.lower, self.upper)

    @property
    def _right(self) -> Flags:
        return np.isinf(self.upper)

    @property
    def _left(self) -> Flags:
        return np.equal(self.lower, 0) & ~self._exact & ~self._right

    @property
    def _between(self) -> Flags:
        return (self.lower > 0) & ~self._exact & ~self._right

    @property
    def _whole(self) -> bool:
        """Whether the counts are numbers of units, and not shares or weights."""
        return bool((self.count == np.floor(self.count)).all())

    def _total(self, counts: Floats) -> float:
        return int(counts.sum()) if self._whole else float(counts.sum())

    @property
    def _telling(self) -> Flags:
        """All rows but a count of 0, and a survivor last seen as it entered."""
        return (self.count > 0) & ((self.lower > self.entry) | ~self._right)

    def _informative(self) -> Columns:
        """The rows that bear on a likelihood, with no lower bound before its entry."""
        lower, keep = np.maximum(self.lower, self.entry), self._telling
        return Columns(
            lower[keep], self.upper[keep], self.count[keep], self.entry[keep]
        )

    def _right_censored(self, purpose: str) -> tuple[Floats, Flags, Floats]:
        """Each row's age, whether it failed then, and its count, for counts above 0.

        Any other kind of observation is a ValueError that names `purpose`.
        """
        keep = self.count > 0
        kinds = {
            "left-censored failures": self._left,
            "interval-censored failures": self._between,
            "entry ages": self.entry > 0,
        }
        if found := [kind for kind, rows in kinds.items() if (rows & keep).any()]:
            raise ValueError(
                f"{purpose} needs exact or right-censored data, and these have "
                f"{' and '.join(found)}; two-parameter maximum likelihood, "
                "fit(data), takes every kind"
            )
        return self.lower[keep], self._exact[keep], self.count[keep]

    @property
    def _only_right_censored(self) -> bool:
        """Whether every unit was watched from new, and any failure timed exactly."""
        return self._all_from_new(self._exact | self._right)

    def _all_from_new(self, rows: Flags) -> bool:
        """Whether every unit is in one of these rows, and was watched from new."""
        return bool(((rows & (self.entry == 0)) | (self.count == 0)).all())

    def _each_unit(self, values: Floats, rows: Flags) -> Floats:
        counts = whole_counts(self, "a list of each unit's age")
        return np.repeat(values[rows], counts[rows].astype(np.intp), axis=0)

    def _table(self) -> Table:
        kinds = {
            "exact failures": self._exact,
            "right-censored": self._right,
            "left-censored": self._left,
            "interval-censored": self._between,
            "of all these, entered late": self.entry > 0,
        }
        units = [(kind, self._total(self.count[rows])) for kind, rows in kinds.items()]
        return table(["Life data", "Units"], [row for row in units if row[1]])

    def _tables(self) -> list[Table]:
        roles = [table(["Column", "Read as"], self._roles.items())]
        return [self._table(), *roles] if self._roles else [self._table()]

    def __repr__(self) -> str:
        return "\n\n".join(map(repr, self._tables()))

    def _repr_markdown_(self) -> str:
        return "\n\n".join(part._repr_markdown_() for part in self._tables())


def whole_counts(data: LifeData, purpose: str) -> Floats:
    """Return the counts, or a DataError that names `purpose` if any is fractional."""
    if not data._whole:
        row = int(np.argmax(data.count % 1 > 0))
        raise DataError(
            f"{purpose} needs the number of units, and count[{row}] is "
            f"{data.count[row]}, not a whole number; shares and weights give point "
            "estimates only, so give the numbers of units that were really observed"
        )
    return data.count


def merged(rows: Floats, count: Floats) -> tuple[Floats, Floats]:
    """The distinct rows of an array, in order, and the total count of each."""
    axis = 0 if rows.ndim > 1 else None  # without one, the sort is much quicker
    distinct, which = np.unique(rows, axis=axis, return_inverse=True)
    return distinct, np.bincount(which.ravel(), count).astype(float)


def as_life_data(data: LifeData | ArrayLike) -> LifeData:
    """Convert the argument `data`, where a plain array holds exact failures."""
    if isinstance(data, LifeData):
        return data
    if _is_scipy(data):
        return LifeData(data)
    if hasattr(data, "columns"):
        raise DataError("data is a frame; pass one column, or read_life_data(frame)")
    try:
        failures = as_ages(data, "data")
    except DataError as error:
        if "got a 2-D one" in str(error):
            pairs = "for pairs of bounds, use LifeData(intervals=...)"
            raise DataError(f"{error}; {pairs}; {EVENTS_ADVICE}") from None
        raise
    # The constructor's further checks would take a fifth of a small fit's time.
    sample = LifeData.__new__(LifeData)
    sample._store(failures, failures, None, None)
    return sample


def _all_alike(value: float, size: int) -> Floats:
    """A read-only view of one number, so that a plain sample is stored only once."""
    return np.ndarray(size, float, np.float64(value).tobytes(), strides=(0,))


def _is_scipy(data: object) -> bool:
    return type(data).__name__ == "CensoredData"  # scipy.stats is slow to import


def _may_be_flags(values: NDArray[Any]) -> bool:
    return values.size > 1 and bool(((values == 0) | (values == 1)).all())


def _as_censored(values: ArrayLike, name: str, failures: Floats) -> Floats:
    """Convert censored ages, which users of other programs may take for statuses."""
    try:
        ages = as_ages(values, name)
    except DataError as error:
        if "must be numeric" in str(error):
            raise DataError(f"{error}; {name}= takes ages: {EVENTS_ADVICE}") from None
        raise
    # A test that stopped at age 1 may well have as many survivors as failures.
    paired = ages.size == failures.size and _may_be_flags(ages)
    if paired and not (ages.all() and failures.max() <= 1):
        doubt = f"{name}= takes ages, but has a 0 or 1 for each failure; "
        if name == "left" and not ages.all():
            raise DataError(doubt + EVENTS_ADVICE)
        warnings.warn(doubt + EVENTS_ADVICE, DataWarning, stacklevel=3)
    return ages


def _as_weights(count: ArrayLike) -> Floats:
    counts = as_ages(count, "count")
    # Arithmetic leaves 0.07 * 100 just beside 7.
    whole = np.round(counts)
    return np.where(np.abs(counts - whole) <= 1e-14 * whole, whole, counts)


def _row_numbers(rows: ArrayLike | slice, size: int) -> NDArray[np.intp]:
    if isinstance(rows, slice):
        index = np.arange(size)[rows]
    else:
        index = np.atleast_1d(rows)
        if np.ma.is_masked(rows) or (index.size and index.dtype.kind not in "biu"):
            raise DataError(
                "rows are chosen by a mask with no gaps, a slice or their numbers, and "
                f"a column by data.columns[heading]; got {rows!r:.40}"
            )
        if index.dtype.kind == "b" or index.ndim > 1:
            _check_length(index, size, "a mask")
            index = np.flatnonzero(index)
        elif index.size == size > 2 and _may_be_flags(index):
            doubt = "0 and 1 are taken as row numbers; for a mask, compare with == 1"
            warnings.warn(doubt, DataWarning, stacklevel=3)
    if not index.size:
        raise DataError("no row is selected")
    return index


def _as_intervals(intervals: ArrayLike) -> tuple[Floats, Floats]:
    pairs = as_floats(intervals, "intervals")
    if not pairs.size:
        return np.empty(0), np.empty(0)
    if pairs.ndim != 2 or pairs.shape[1] != 2:
        raise DataError(
            f"intervals must be (lower, upper) pairs; got shape {pairs.shape}"
        )
    starts, ends = as_ages(pairs, "intervals", ndim=2, finite=False).T
    require(np.isfinite(starts), starts, "intervals", "start at a finite age")
    require(ends >= starts, ends, "intervals", "not end before they start")
    return starts, ends


def _check_length(values: NDArray[Any], rows: int, name: str) -> None:
    if values.shape != (rows,):
        raise DataError(
            f"{name} must have one value for each of the {rows} rows; "
            f"got shape {values.shape}"
        )
