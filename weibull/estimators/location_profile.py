"""The three-parameter likelihood, with the shape and scale at their best.

That leaves one unknown: the gap between the location and the smallest failure. Times
are measured from the smallest failure in units of the range, so that neither the
data's units nor a large offset can affect a search.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from .._checks import Flags, Floats
from .._roots import Rows, best_of_each, scan_roots
from ..likelihood.shape_equation import solve_shape
from .estimates import Estimates, in_blocks

# The gaps searched, in ranges. Past the widest, the model is a Gumbel to six digits.
NARROWEST, WIDEST = 1e-10, 1e6


class Trial(NamedTuple):
    """The best fits at some trial gaps, one entry for each."""

    rows: Rows
    gap: Floats
    shape: Floats
    log_ratio: Floats  # ln(scale / gap)
    loglik: Floats  # for each failure, less a constant
    slope: Floats  # of loglik against the gap, times a positive factor


class Profile:
    """The profile likelihood of each row of `samples`.

    `failed` is False for a survivor, and `count` says how many units each value
    stands for. Both broadcast against `samples`.
    """

    def __init__(
        self, samples: Floats, failed: Flags | None = None, count: Floats | None = None
    ) -> None:
        is_failure = np.broadcast_to(True if failed is None else failed, samples.shape)
        self.first = samples.min(axis=-1, where=is_failure, initial=np.inf)
        self.range = samples.max(axis=-1) - self.first
        self.times = (samples - self.first[:, None]) / self.range[:, None]
        units = np.broadcast_to(1.0 if count is None else count, samples.shape)
        weights = units / np.vecdot(units, is_failure)[:, None]
        self._failure_weights = weights * is_failure
        self._weights = None if failed is None and count is None else weights

    def at(self, rows: Rows, log_gaps: Floats) -> Trial:
        """Fit row ``rows[i]`` with the gap ``exp(log_gaps[i])``."""
        gaps = np.exp(log_gaps)
        return Trial(rows, gaps, *in_blocks(self._fit, rows, gaps, self.times.shape[1]))

    def _fit(self, rows: Rows, gap: Floats) -> tuple[Floats, Floats, Floats, Floats]:
        ratios = self.times[rows] / gap[:, None]
        failures = weights = self._failure_weights[rows]
        if self._weights is not None:
            # A survivor last seen before the location was never at risk.
            weights = np.where(ratios > -1, self._weights[rows], 0)
            ratios[weights == 0] = 0
        top = np.log1p(1 / gap)
        heights = np.log1p(ratios)  # ln(age / gap)
        logs = heights - top[:, None]  # ln(age / largest age)
        mean_log = np.vecdot(failures, logs)
        # The failures' weights add up to 1, so the exposure gives the scale as it is.
        shape, intercept = solve_shape(logs, mean_log, weights)
        log_ratio = top + intercept / shape
        mean_z = mean_log + top - log_ratio  # of ln(age / scale)
        loglik = np.log(shape / gap) - log_ratio + (shape - 1) * mean_z

        # The location's equation less the shape's, which is already zero. At a wide
        # gap the two nearly coincide, and only their difference keeps its digits.
        beyond = ratios / (1 + ratios)  # 1 − gap/age
        rest = heights - beyond
        expected = weights * np.exp(shape[:, None] * logs - intercept[:, None])
        pull = np.vecdot(expected, rest) - np.vecdot(failures, rest)
        slope = (np.vecdot(failures, beyond) - shape * pull) * (1 + gap)
        return shape, log_ratio, loglik, slope

    def roots(self, equation: Callable[[Trial], Floats]) -> tuple[Trial, Flags]:
        """Return the fits at which `equation` is zero, and whether it rises there."""
        # With a small shape or a huge sample, the earliest values crowd so closely
        # that the search must start nearer still.
        second = self.times.min(axis=-1, where=self.times > 0, initial=1)
        low = np.log(np.clip(1e-4 * second, 1e-300, NARROWEST))
        high = np.log(WIDEST)
        grid = np.linspace(low, high, int(high - low.min()) + 2, axis=-1)
        rows, log_gaps, rising = scan_roots(
            lambda rows, log_gaps: equation(self.at(rows, log_gaps)), grid
        )
        return self.at(rows, log_gaps), rising

    def likeliest(self, fits: Trial, admissible: Flags | bool = True) -> Estimates:
        """Choose each row's admissible fit of highest likelihood, in the data's units.

        A row that has none gets NaN, and its reason is left to the caller.
        """
        merits = np.where(admissible, fits.loglik, np.nan)
        shape, scale, gap = (
            best_of_each(fits.rows, values, merits, len(self.times))
            for values in (fits.shape, fits.gap * np.exp(fits.log_ratio), fits.gap)
        )
        location = self.first - gap * self.range
        reason = (
            "the location lies too near the smallest failure for floating-point "
            "numbers to tell them apart; subtract that failure from the data"
        )
        refusals = {reason: location == self.first}
        return Estimates(shape, scale * self.range, location, refusals)
