"""Ranks in a sorted sample, and the probabilities that go with them."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._checks import Floats, as_floats, require
from .errors import DataError

Ranks = NDArray[np.intp]

# 100 × 0.55 is 55.00000000000001 in floating point, and must still give rank 55.
_ROUNDING = 1e-14


def rank_above(n: int, p: ArrayLike) -> Ranks:
    """⌈np⌉: the rank of the sample quantile, counted from 1."""
    return np.ceil(n * np.asarray(p) * (1 - _ROUNDING)).astype(np.intp)


def rank_below(n: int, p: ArrayLike) -> Ranks:
    """⌊np⌋, counted from 1."""
    return np.floor(n * np.asarray(p) * (1 + _ROUNDING)).astype(np.intp)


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
