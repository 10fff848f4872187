"""What every estimator takes and returns.

An estimator takes a 2-D array of valid lifetimes, a sample to a row, and its options
as keyword-only arguments. It returns `Estimates`. It never raises for a row without
an estimate, because the other rows still need theirs: it records the reason.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from .._checks import Flags, Floats, Numbers
from .._roots import Rows

# Rows are worked in blocks of about this many values, which stay in the cache.
BLOCK = 2**15


@dataclass(frozen=True)
class Estimates:
    """One estimate for each row.

    `refusals` maps each reason for having no estimate, most telling first, to the
    rows that it applies to. The parameters of those rows mean nothing.
    """

    shape: Floats
    scale: Floats
    location: Numbers = 0.0
    refusals: Mapping[str, Flags] = field(default_factory=dict)

    def parameters(self) -> Floats:
        """Stack shape, scale and location, with NaN for the rows with no estimate."""
        stack = np.empty((3, len(self.shape)))
        stack[0], stack[1], stack[2] = self.shape, self.scale, self.location
        missing = ~(np.isfinite(stack).all(axis=0) & (stack[:2] > 0).all(axis=0))
        for rows in self.refusals.values():
            missing |= rows
        stack[:, missing] = np.nan
        return stack


def no_spread(samples: Floats) -> dict[str, Flags]:
    """Refuse the rows whose values are all the same."""
    reason = (
        "the sample has no spread (all its values are equal), so the fit keeps "
        "improving as the shape grows; collect more data, or fix the shape with "
        'fit(data, method="mle", shape=...)'
    )
    return {reason: samples.min(axis=-1) == samples.max(axis=-1)}


def has_zero(samples: Floats) -> dict[str, Flags]:
    """Refuse the rows with a zero, for a method that takes logarithms."""
    reason = (
        "a failure at exactly zero (or at the known location) has no logarithm, and "
        "infinite density for every shape below 1; if it stands for a value too "
        "small to measure, enter it as left-censored with LifeData(left=...)"
    )
    return {reason: samples.min(axis=-1) == 0}


def too_small(samples: Floats, least: int, need: str) -> Estimates:
    """Refuse every row, because the method needs a sample of `least` values."""
    rows, n = samples.shape
    reason = f"the method needs {need}, which takes n = {least}; this sample has {n}"
    nothing = np.full(rows, np.nan)
    return Estimates(nothing, nothing, refusals={reason: np.ones(rows, dtype=bool)})


def too_few_for_three(samples: Floats) -> Estimates:
    """Refuse every row, because three parameters need three values."""
    return too_small(samples, 3, "a value for each parameter")


def in_blocks(
    work: Callable[[Rows, Floats], Sequence[Floats]],
    rows: Rows,
    trials: Floats,
    width: int,
) -> Floats:
    """Stack the results of ``work(rows, trials)``, for rows of `width` values each."""
    step = max(1, BLOCK // width)
    starts = range(0, max(1, len(rows)), step)
    return np.hstack([work(rows[i : i + step], trials[i : i + step]) for i in starts])
