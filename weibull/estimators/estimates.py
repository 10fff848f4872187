"""What every estimator takes and returns.

An estimator takes a 2-D array of valid lifetimes, a sample to a row, and its options
as keyword-only arguments. It returns `Estimates`. It never raises for a row without
an estimate, because the other rows still need theirs: it records the reason.

Most also take a `count` of the units at each value. Then the rows are already sorted.
An estimator for censored samples takes a `Batch` instead.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import numpy as np

from .._checks import Flags, Floats, Numbers
from .._roots import BLOCK, Rows
from ..likelihood.existence import ZERO_ADVICE


@dataclass(frozen=True)
class Estimates:
    """One estimate for each row.

    `refusals` maps each reason for having no estimate, most telling first, to the
    rows that it applies to. The parameters of those rows mean nothing.
    """

    shape: Floats
    scale: Floats
    location: Numbers = 0.0
    refusals: dict[str, Flags] = field(default_factory=dict)

    def parameters(self) -> Floats:
        """Stack shape, scale and location, with NaN for the rows with no estimate."""
        stack = np.empty((3, len(self.shape)))
        stack[0], stack[1], stack[2] = self.shape, self.scale, self.location
        missing = ~(np.isfinite(stack).all(axis=0) & (stack[:2] > 0).all(axis=0))
        for rows in self.refusals.values():
            missing |= rows
        stack[:, missing] = np.nan
        return stack


def no_estimates(rows: int, reason: str) -> Estimates:
    """Refuse every row."""
    nothing = np.full(rows, np.nan)
    return Estimates(nothing, nothing, refusals={reason: np.ones(rows, dtype=bool)})


def size(samples: Floats, count: Floats | None) -> int:
    """The number of units in each sample."""
    return samples.shape[-1] if count is None else int(count.sum())


def at_ranks(samples: Floats, count: Floats | None, ranks: Rows) -> Floats:
    """The values of each sample that have these ranks, counted from 1."""
    if count is None:
        return np.sort(samples, axis=-1)[:, ranks - 1]
    return samples[:, count.cumsum().searchsorted(ranks)]


def average(values: Floats, count: Floats | None, ddof: int = 0) -> Floats:
    """The sum over each sample's units, divided by n − ddof."""
    if count is None:
        return np.asarray(values.sum(axis=-1) / (values.shape[-1] - ddof))
    return np.asarray(values @ count / (count.sum() - ddof))


def logs_below_largest(samples: Floats) -> tuple[Floats, Floats]:
    """Return ln(t / largest t) and the largest t: powers of that cannot overflow."""
    largest = samples.max(axis=-1, keepdims=True)
    logs = samples / largest
    np.log(logs, out=logs)
    if not logs.min() >= -700:  # the ratio itself may have underflowed
        logs = np.where(logs < -700, np.log(samples) - np.log(largest), logs)
    return logs, largest[..., 0]


def no_spread(samples: Floats) -> dict[str, Flags]:
    """Refuse the rows whose values are all the same."""
    reason = (
        "the sample has no spread (all its values are equal), so the fit keeps "
        "improving as the shape grows; collect more data, or fix the shape with "
        'fit(data, method="mle", shape=...)'
    )
    return {reason: samples.min(axis=-1) == samples.max(axis=-1)}


def has_zero(samples: Floats, *, inverse: bool = False) -> dict[str, Flags]:
    """Refuse the rows with a zero, for a method that takes logarithms."""
    problem = (
        "an inverse Weibull has no density at zero; if a zero"
        if inverse
        else "a failure at exactly zero (or at the known location) has no logarithm, "
        "and infinite density for every shape below 1; if it"
    )
    return {f"{problem} {ZERO_ADVICE}": samples.min(axis=-1) == 0}


def too_small(
    samples: Floats, least: int, need: str, count: Floats | None = None
) -> Estimates:
    """Refuse every row, because the method needs a sample of `least` values."""
    rows, n = len(samples), size(samples, count)
    reason = f"the method needs {need}, which takes n = {least}; this sample has {n}"
    return no_estimates(rows, reason)


def too_few_for_three(samples: Floats, count: Floats | None = None) -> Estimates | None:
    """Refuse every row if it lacks the three values that three parameters need."""
    if max(samples.shape[-1], size(samples, count)) >= 3:
        return None
    return too_small(samples, 3, "a value for each parameter", count)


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
