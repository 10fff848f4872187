"""One log-likelihood for every kind of observation, for both models, with covariates.

An age t lies at the height  z = β ln(t / reference) − xᵀc  on probability paper, where
x holds the unit's covariates, the first of which is 1. The parameters are θ = (β, c).
A Weibull has the cumulative hazard e^z. An inverse Weibull is the same with time run
backwards, and has e^−z.

Every observation is made of three kinds of term, where u is the hazard accumulated
across a span of ages:

    the span was passed without a failure      −u
    the failure lies within the span           ln(1 − e^−u)
    the failure lies exactly at its end, t     ln u + ln(β / t), with u from the start

Working with ln u, and never with a difference of probabilities, keeps narrow
intervals and far tails accurate.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from .._checks import Floats, Numbers
from .._roots import Rows
from ..data import LifeData
from ..distributions import InverseWeibull, Weibull
from ..distributions.special import log_ratio, times_exp
from .batch import Batch, measured_from

# Stands for an infinite width, which would turn 0 × width into NaN.
_ENDLESS = 1e200


class Constraint(NamedTuple):
    """The linear constraints  row · θ = value,  one along the first axis of each."""

    row: Floats
    value: Floats


class Likelihood:
    """The log-likelihood ℓ of each sample in a batch, as a function of θ.

    Without entry ages, ℓ is concave in θ. Values of θ are the rows of a 2-D array:
    one for each sample, or any number if there is a single sample.

    Parameters
    ----------
    batch : Batch
    model : str
        ``"inverse"``, or else the Weibull.
    covariates : 2-D array, optional
        The x of each observation, starting with 1. Every sample has the same.

    Attributes
    ----------
    sign : int
        1 for the Weibull and −1 for the inverse.
    reference : array
        An age in each sample, chosen so that no power of an age overflows.
    units : array
        How many units have each term.
    passed, within, exact : slice
        Where the terms of each kind lie.
    timed : array
        The number of exact failures in each sample.

    Examples
    --------
    >>> likelihood = Likelihood(Batch.of(LifeData([30, 70], right=[100])))
    >>> theta = likelihood.parameters(shape=1.0, scale=100.0)
    >>> value, gradient, hessian = likelihood.derivatives(theta)
    >>> value.round(4), gradient.round(3)
    (array([-11.2103]), array([[1.05, 0.  ]]))
    """

    @np.errstate(all="ignore")
    def __init__(
        self, batch: Batch, model: str = "weibull", covariates: Floats | None = None
    ) -> None:
        self.batch, self.sign = batch, -1 if model == "inverse" else 1
        lower, upper, entry, count = batch.lower, batch.upper, batch.entry, batch.count
        # The start, end and units of the spans: passed, within, and exact.
        if self.sign > 0:
            reference, other = batch.reached, batch.failed_by
            spans = [
                (entry, lower, count * batch.lasted),
                (lower, upper, count * (batch.ended & ~batch.exact)),
                (np.zeros(upper.shape), upper, count * batch.exact),
            ]
        else:
            reference, other = batch.failed_by, batch.reached
            never = np.full(upper.shape, np.inf)
            spans = [
                (never, upper, count * batch.ended),
                (upper, lower, count * ((lower > 0) & ~batch.exact)),
                # A unit that entered late is known to fail after that: divide by it.
                (never, entry, -count * (entry > 0)),
                (never, upper, count * batch.exact),
            ]
        for fallback in other, 1.0:  # data with no maximum still have a likelihood
            if (usable := (reference > 0) & (reference < np.inf)).all():
                break
            reference = np.where(usable, reference, fallback)
        self.reference = reference

        every = np.array(
            [np.concatenate(part, -1) for part in zip(*spans, strict=True)]
        )
        n = count.shape[-1]
        (used,) = every[2].any(axis=0).nonzero()
        start, end, self.units = every.take(used, axis=-1)
        self._edges = used.searchsorted(n * np.arange(len(spans) + 1))
        first, last = self._edges[1], self._edges[-2]
        self.passed, self.within = slice(first), slice(first, last)
        self.exact = slice(last, None)
        # Padding needs a harmless age. So does a failure at 0, which only a shape of
        # 1 allows, and then its age does not matter.
        real = (self.units != 0) & (end > 0)
        end = np.where(real, end, reference[:, None])
        bases = np.array([reference[:, None] + 0 * end, start * real])
        top, width = log_ratio(end, bases)
        self._top, self._width = self.sign * top, np.fmin(abs(width), _ENDLESS)
        self._log_ages = np.log(end[:, self.exact])
        self.timed = self.units[:, self.exact].sum(axis=-1)
        self._rows = used % n
        x = np.ones((1, used.size)) if covariates is None else covariates[self._rows].T
        self._design = -self.sign * x

    @property
    def has_one_peak(self) -> bool:
        """Whether any peak of ℓ is sure to be the only one.

        With exact failures and survivors alone, the Weibull's ℓ is concave even after
        late entry, if c − ln β takes the place of c.
        """
        return not self.batch.entry.any() or (self.sign > 0 and self.batch.all_timed)

    def parameters(self, shape: Numbers, scale: Numbers) -> Floats:
        """The θ of a shape and a scale, where there are no covariates."""
        intercept = shape * log_ratio(scale, self.reference)
        return np.stack(np.broadcast_arrays(shape, intercept), axis=-1)

    @np.errstate(all="ignore")
    def scale(self, theta: Floats) -> Floats:
        """The scale at each θ, for a unit whose other covariates are 0."""
        return times_exp(self.reference, theta[:, 1] / theta[:, 0])

    def shape_is(self, shape: Numbers) -> Constraint:
        """The constraint that β has a given value."""
        value = np.atleast_1d(shape)
        return Constraint(np.eye(1 + len(self._design))[[0] * value.size], value)

    def log_hazards(self, theta: Floats, samples: Rows | None = None) -> Floats:
        """Each term's ln u. `samples` picks those that the rows of θ belong to.

        A span of width w in ln t has u = e^±z (1 − e^−βw), with z taken at its end.
        """
        shape = theta[:, :1]
        top, width = _pick(self._top, samples), _pick(self._width, samples)
        at_end = shape * top + theta[:, 1:] @ self._design
        return np.asarray(at_end + np.log(-np.expm1(-shape * width)))

    @np.errstate(all="ignore")
    def value(self, theta: Floats) -> Floats:
        """ℓ, with densities on the scale of time."""
        value, _, _ = self._terms(theta, self.log_hazards(theta))
        return np.asarray(np.vecdot(value, self.units))

    @np.errstate(all="ignore")
    def derivatives(
        self, theta: Floats, samples: Rows | None = None
    ) -> tuple[Floats, Floats, Floats]:
        """ℓ, its gradient and its Hessian, by the chain rule through ln u."""
        log_u, units = self.log_hazards(theta, samples), _pick(self.units, samples)
        slopes, bend = self._hazard_slopes(theta, samples)
        value, first, second = self._terms(theta, log_u, samples)
        first = first * units
        gradient = np.vecdot(slopes, first[:, None])
        hessian = (slopes * (second * units)[:, None]) @ slopes.mT
        hessian[:, 0, 0] += np.vecdot(first, bend)
        if self._log_ages.size:  # each exact failure also has ln β
            from_shape = _pick(self.timed, samples) / theta[:, 0]
            gradient[:, 0] += from_shape
            hessian[:, 0, 0] -= from_shape / theta[:, 0]
        return np.vecdot(value, units), gradient, hessian

    @np.errstate(all="ignore")
    def by_row(self, theta: Floats, hessians: bool = False) -> Floats:
        """ℓ, the score and perhaps the flattened Hessian, of one unit in each row.

        For each θ they are stacked in that order, with a column for each row.
        """
        # A row far beyond a steep line is impossible there, but must stay finite.
        value, first, second = self._terms(
            theta, self.log_hazards(theta).clip(None, 200)
        )
        slopes, bend = self._hazard_slopes(theta)
        parts = [value[:, None], slopes * first[:, None]]
        parts[1][:, 0, self.exact] += 1 / theta[:, :1]
        if hessians:
            parts += [slopes * (second * one)[:, None] for one in slopes.swapaxes(0, 1)]
            parts[2][:, 0] += first * bend
            parts[2][:, 0, self.exact] -= 1 / theta[:, :1] ** 2
        terms = np.hstack(parts) * np.sign(self.units)[:, None]
        sums = np.zeros((*terms.shape[:2], self.batch.count.shape[-1]))
        for start, stop in pairwise(self._edges):  # no row is twice in one kind of span
            sums[..., self._rows[start:stop]] += terms[..., start:stop]
        return sums

    def _terms(
        self, theta: Floats, log_u: Floats, samples: Rows | None = None
    ) -> Floats:
        """Stack the three formulas at the top of this file, and their derivatives."""
        terms = np.empty((3, *log_u.shape))
        terms[..., self.passed] = -np.exp(log_u[:, self.passed])

        # Where u would underflow, ln(1 − e^−u) is ln u itself.
        logs = np.minimum(log_u[:, self.within], 700)
        safe = np.maximum(logs, -700)
        u = np.exp(safe)
        odds = 1 / np.expm1(u)
        pull = u * odds
        value = logs - safe - np.log1p(odds)
        terms[..., self.within] = value, pull, pull * (1 - u - pull)

        if self._log_ages.size:
            rate = np.log(theta[:, :1]) - _pick(self._log_ages, samples)
            terms[0, :, self.exact] = log_u[:, self.exact] + rate
            terms[1, :, self.exact], terms[2, :, self.exact] = 1, 0
        return terms

    def _hazard_slopes(
        self, theta: Floats, samples: Rows | None = None
    ) -> tuple[Floats, Floats]:
        """The gradient of each ln u, and its only second derivative, which is in β."""
        width = _pick(self._width, samples)
        extra = width / np.expm1(theta[:, :1] * width)
        slopes = np.empty((*theta.shape, width.shape[-1]))
        slopes[:, 0], slopes[:, 1:] = _pick(self._top, samples) + extra, self._design
        return slopes, -extra * (extra + width)


def _pick(values: Floats, samples: Rows | None) -> Floats:
    """The rows of some samples. A single sample serves for all."""
    return values if samples is None or len(values) == 1 else values[samples]


def log_likelihood(distribution: Weibull | InverseWeibull, data: LifeData) -> float:
    """Sum each row's log density, or the log probability of its bounds."""
    inverse, shape = isinstance(distribution, InverseWeibull), distribution.shape
    location = float(getattr(distribution, "location", 0))
    early = (data.count > 0) & (data.upper <= location)
    if early.any():
        # Only a Weibull can fail at its location, with a density of ∞, 1/η or 0.
        if inverse or shape > 1 or (data.lower[early] < location).any():
            return -np.inf
        if shape < 1:
            return np.inf
    batch = Batch.of(measured_from(location, data))
    likelihood = Likelihood(batch, "inverse" if inverse else "weibull")
    return likelihood.value(likelihood.parameters(shape, distribution.scale)).item()
