"""Life data: what is known about when each unit failed."""

from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from ._checks import Flags, Floats, as_ages, as_counts, as_floats, frozen, require
from .errors import DataError
from .tables import Table, Tabulated, table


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
        Ages at which units failed.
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
        How many units each row stands for.
    entry : array
        Each row's entry age: 0 for a unit watched from new.

    Examples
    --------
    >>> data = LifeData(failures=[410, 980], right=[1200, 1200, 1200])
    >>> data.n, data.is_complete
    (5, False)
    """

    lower: Floats
    upper: Floats
    count: Floats
    entry: Floats

    def __init__(
        self,
        failures: ArrayLike = (),
        *,
        right: ArrayLike = (),
        left: ArrayLike = (),
        intervals: ArrayLike = (),
        entry: ArrayLike | None = None,
    ) -> None:
        exact = as_ages(failures, "failures")
        working, found = as_ages(right, "right"), as_ages(left, "left")
        require(found > 0, found, "left", "be positive")
        starts, ends = _as_intervals(intervals)
        lower = upper = exact
        if working.size or found.size or starts.size:
            never = np.full(working.size, np.inf)
            lower = np.concatenate([exact, working, np.zeros(found.size), starts])
            upper = np.concatenate([exact, never, found, ends])
        self._store(lower, upper, None, entry)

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
        require(ends >= starts, ends, "upper", "not be below lower")
        data = cls.__new__(cls)
        data._store(starts, ends, count, entry)
        return data

    def _store(
        self,
        lower: Floats,
        upper: Floats,
        count: ArrayLike | None,
        entry: ArrayLike | None,
    ) -> None:
        if not lower.size:
            raise DataError("the data are empty; give at least one observation")
        # Defaults are views of one number, so a plain sample is stored only once.
        counts, entries = (np.broadcast_to(x, lower.shape) for x in (1.0, 0.0))
        if count is not None:
            counts = frozen(as_counts(count, "count", least=0))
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

    @property
    def n(self) -> int:
        """Number of units."""
        return int(self.count.sum())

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

    def _informative(self) -> Columns:
        """The rows that bear on a likelihood, with no lower bound before its entry.

        That leaves out a count of 0, and a survivor last seen as it entered.
        """
        lower = np.maximum(self.lower, self.entry)
        keep = (self.count > 0) & ((lower > self.entry) | ~self._right)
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
        return np.repeat(values[rows], self.count[rows].astype(np.intp), axis=0)

    def _table(self) -> Table:
        kinds = {
            "exact failures": self._exact,
            "right-censored": self._right,
            "left-censored": self._left,
            "interval-censored": self._between,
            "of all these, entered late": self.entry > 0,
        }
        units = [(kind, int(self.count[rows].sum())) for kind, rows in kinds.items()]
        return table(["Life data", "Units"], [row for row in units if row[1]])


def as_life_data(data: LifeData | ArrayLike) -> LifeData:
    """Convert the argument `data`, where a plain array holds exact failures."""
    if isinstance(data, LifeData):
        return data
    failures = as_ages(data, "data")
    # The constructor's further checks would take a fifth of a small fit's time.
    sample = LifeData.__new__(LifeData)
    sample._store(failures, failures, None, None)
    return sample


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


def _check_length(values: Floats, rows: int, name: str) -> None:
    if values.shape != (rows,):
        raise DataError(
            f"{name} must have one value for each of the {rows} rows; "
            f"got shape {values.shape}"
        )
