"""Repeat the experiment behind a fit: simulate it, censor it alike, and fit again."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from scipy.special import gammainc, gammaincinv

from ._checks import Floats, Seed, as_count, as_generator
from ._roots import BLOCK
from .data import LifeData, merged
from .distributions import InverseWeibull, Weibull
from .estimators import ESTIMATORS
from .fitting import fit_many
from .likelihood import Batch
from .nonparametric import from_here_on
from .progress import in_blocks
from .results import Fit

_MOST_UNITS = 10**7


def spent_by(fit: Fit, ages: Floats) -> Floats:
    """The fitted cumulative hazard. An age of 0 is the start, whatever the location."""
    return np.where(ages > 0, fit.distribution.cumulative_hazard(ages), 0)


def without_certainties(fit: Fit) -> LifeData:
    """The data, less the rows and entry ages that the model finds all but certain.

    They tell nothing, so they must not decide which method is used.
    """
    data = fit.data
    low, high, start = spent_by(fit, np.array([data.lower, data.upper, data.entry]))
    low, least = np.maximum(low, start), 1e-4 / data.n
    surprise = low - start - np.log(-np.expm1(low - high))
    count = np.where(surprise < least, 0, data.count)
    entry = np.where(start < least, 0, data.entry)
    return LifeData.from_bounds(data.lower, data.upper, count, entry)


class Experiment:
    """Samples with the data's number of failures, and their order with withdrawals.

    Summed over the units at risk, the hazard spent between one failure and the next
    is a standard exponential. Each such gap is drawn afresh, and a withdrawal keeps
    its relative place in its gap. So one made at a failure is made there again.

    Parameters
    ----------
    fit : Fit
        A fit to complete or right-censored data.
    keep_ties : bool
        Whether failures that share an age do so in each replicate, as if rounded: they
        are all put midway between the first and the last of them.
    correction : (float, float), optional
        Two numbers a and b. The gap after the last failure is then gamma with shape a,
        and all the r + 1 gaps are scaled to add up to a gamma with shape r + b/2.

    Attributes
    ----------
    ages, failed, count : array
        The data's events in order of age. Replicates differ only in their ages.
    model : Weibull or InverseWeibull
        The fitted model, in units that are safe to simulate in.
    """

    def __init__(
        self, fit: Fit, keep_ties: bool, correction: tuple[float, float] | None = None
    ) -> None:
        self._fit, self._correction = fit, correction
        ages, failed, count = fit.data._right_censored("resampling")
        # A unit withdrawn before the location was never at risk.
        keep = failed | (ages > fit.location)
        # At a tie, the failure comes first.
        pairs = np.column_stack([ages, ~failed])[keep]
        events, count = merged(pairs, count[keep])
        copies = np.where(keep_ties | (events[:, 1] > 0), 1, count).astype(np.intp)
        self.ages, self.failed, self.count = (
            np.repeat(column, copies)
            for column in (events[:, 0], events[:, 1] == 0, count / copies)
        )
        self._tied = self.failed & (self.count > 1)
        self._at_risk = from_here_on(self.count)
        # Each event lies in the gap that is numbered by the failures before it.
        self._gap = np.cumsum(self.failed) - self.failed
        with np.errstate(all="ignore"):
            spent = fit.distribution.cumulative_hazard(self.ages)
            exposure = np.diff(spent, prepend=0) * self._at_risk
            share = exposure / np.bincount(self._gap, exposure)[self._gap]
        # A gap of no length is opened by its failure, or by a timed test's survivors.
        opens = self.failed | (self._gap == self.failed.sum()) & bool(correction)
        self._pace = np.where(np.isnan(share), opens, share) / self._at_risk

        # Maximum likelihood gives the same answer on any power of unrounded ages.
        powers = fit.method == "mle" and fit.model != "weibull3" and not keep_ties
        shape = 1.0 if powers else fit.shape
        # Lifetimes cannot be negative, and a shift leaves the estimators' errors alone.
        shift = max(fit.location, 0) / fit.scale if fit.model == "weibull3" else 0
        self.model = (
            InverseWeibull(shape=shape)
            if fit.model == "inverse"
            else Weibull(shape=shape, location=shift)
        )

    def repeat(self, replicates: int, rng: Seed) -> Iterator[tuple[Floats, Floats]]:
        """Yield blocks of ages from `model`, a replicate to a row, with their fits.

        The fits are three rows: shape, scale and location. A replicate with no
        estimate has NaN.
        """
        total, generator = as_count(replicates, "replicates"), as_generator(rng)
        fit, standard = self._fit, {"shape": self.model.shape, "scale": 1.0}
        options: dict[str, Any] = {
            name: standard.get(name, value)
            for name, value in fit.options.items()
            if name != "location" and value is not None
        }
        counted = ESTIMATORS[fit.model][fit.method].censored
        if self.failed.all() and not self._tied.any():
            counted = None
        width = self.count.size if counted else int(self.count.sum())
        if not counted and width > max(_MOST_UNITS, self.count.size):
            raise ValueError(
                f"method {fit.method!r} would have to list all {width} units in every "
                'replicate; fit with method="mle", which works with the counts'
            )
        for rows in in_blocks(total, max(1, BLOCK // width), "replicates"):
            with np.errstate(all="ignore"):  # a refused row's arithmetic means nothing
                ages = self._draw(rows, generator)
                if counted:
                    batch = Batch(ages, np.where(self.failed, ages, np.inf), self.count)
                    parameters = counted(batch, **options).parameters()
                else:
                    units = np.repeat(ages, self.count.astype(np.intp), axis=-1)
                    fits = fit_many(units, fit.model, fit.method, **options)
                    parameters = np.stack([fits.shape, fits.scale, fits.location])
            yield ages, parameters

    def _draw(self, rows: int, rng: np.random.Generator) -> Floats:
        gaps = rng.standard_exponential((rows, self._gap[-1] + 1))
        if self._correction:
            gaps = _corrected(gaps, int(self.failed.sum()), *self._correction)
        steps = gaps[:, self._gap] * self._pace
        if not self._tied.any():
            return self._age_at(np.cumsum(steps, axis=-1))
        # The hazard from the first failure of a group to its last is −ln of a beta.
        count, at_risk = self.count[self._tied], self._at_risk[self._tied]
        shapes = np.stack([count - 1, at_risk - count + 1])
        others, rest = rng.standard_gamma(shapes, (rows, *shapes.shape)).swapaxes(0, 1)
        spans = np.zeros_like(steps)
        spans[:, self._tied] = np.log1p(others / rest)
        last = np.cumsum(steps + spans, axis=-1)
        ages = (self._age_at(np.maximum(last - spans, 0)) + self._age_at(last)) / 2
        # A withdrawal at the age of a group stays at that age.
        return ages[
            :, np.maximum.accumulate(np.arange(ages.shape[1]) * (self._pace > 0))
        ]

    def _age_at(self, spent: Floats) -> Floats:
        return np.asarray(self.model.ppf(-np.expm1(-spent)))


def _corrected(gaps: Floats, r: int, last: float, added: float) -> Floats:
    """Change the gaps quantile for quantile, so that a small correction does little."""
    shape = float(r)
    if gaps.shape[1] > r:
        gaps[:, r] = gammaincinv(last, -np.expm1(-gaps[:, r])) if last else 0
        shape += last
    if not (last or added):
        return gaps
    total = gaps.sum(axis=-1, keepdims=True)
    return np.asarray(gaps * gammaincinv(r + added / 2, gammainc(shape, total)) / total)
