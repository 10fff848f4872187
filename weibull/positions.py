"""Ranks in a sorted sample, and the probabilities that go with them."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._checks import Flags, Floats, as_floats, require
from .data import LifeData
from .errors import DataError

Ranks = NDArray[np.intp]

# 100 × 0.55 is 55.00000000000001 in floating point, and must still give rank 55.
_ROUNDING = 1e-14


def rank_above(n: int, p: ArrayLike) -> Ranks:
    """⌈np⌉: the rank of the sample quantile, counted from 1."""
    return np.asarray(np.ceil(n * np.asarray(p) * (1 - _ROUNDING)), dtype=np.intp)


def rank_below(n: int, p: ArrayLike) -> Ranks:
    """⌊np⌋, counted from 1."""
    return np.asarray(np.floor(n * np.asarray(p) * (1 + _ROUNDING)), dtype=np.intp)


def median_ranks(ranks: Floats, n: int) -> Floats:
    """Benard's approximation to the median share failed at each rank among `n`."""
    return (ranks - 0.3) / (n + 0.4)


def paper_height(p: ArrayLike) -> Floats:
    """ln(−ln(1 − p)): the height of a share failed on Weibull paper."""
    return np.asarray(np.log(-np.log1p(np.negative(p))))


def as_probabilities(values: object, *, exactly: int | None = None) -> Floats:
    """Convert the option `probabilities`: increasing, and between 0 and 1."""
    name = "probabilities"
    p = as_floats(values, name)
    if p.ndim != 1 or exactly not in (None, p.size):
        raise DataError(f"{name} must list {exactly or 'some'} numbers; got {values!r}")
    require((p > 0) & (p < 1), p, name, "lie strictly between 0 and 1")
    require(np.diff(p, prepend=0) > 0, p, name, "increase")
    return p


def plotting_positions(data: LifeData) -> tuple[Floats, Floats]:
    """Each failure's age, in order, and the share estimated to have failed by then.

    The shares are Benard's formula at Johnson's adjusted ranks. A survivor of the
    same age as a failure counts as having outlived it.

    Examples
    --------
    >>> times, shares = plotting_positions(LifeData([10, 30, 40], right=[20]))
    >>> times, shares.round(3)
    (array([10., 30., 40.]), array([0.159, 0.462, 0.765]))
    """
    rows = data._right_censored("a plotting position")
    times, count, before, step = johnson_ranks(*rows)
    row, place = each_place(count)
    return times[row], median_ranks(before[row] + place * step[row], data.n)


def each_place(count: Floats) -> tuple[Ranks, Floats]:
    """List every unit's row, and its place in that row counted from 1."""
    row = np.repeat(np.arange(count.size), count.astype(np.intp))
    return row, np.arange(1, row.size + 1) - (count.cumsum() - count)[row]


def johnson_ranks(
    ages: Floats, failed: Flags, count: Floats
) -> tuple[Floats, Floats, Floats, Floats]:
    """Johnson's ranks for the rows of each sample, in order of age.

    Returns each row's age, its failures, the rank before it, and the step by which
    each failure raises the rank. The step starts at 1, and grows as survivors leave
    and hand their share of the remaining ranks to the units still at risk.
    """
    order = np.lexsort((~failed, ages))
    ages, failures, survivors = (
        np.take_along_axis(x, order, -1)
        for x in (ages, count * failed, count * ~failed)
    )
    passed = (failures + survivors).cumsum(axis=-1)
    step = np.cumprod(1 + survivors / (passed[..., -1:] - passed + 1), axis=-1)
    rise = step * failures
    return ages, failures, rise.cumsum(axis=-1) - rise, step
