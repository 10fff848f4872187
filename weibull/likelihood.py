"""One log-likelihood for every kind of observation, and for both models.

Put y = ln(t / reference) for the Weibull and y = −ln(t / reference) for its inverse.
In both, y has the cumulative hazard exp(level + shape · y). Every observation is then
made of three kinds of term, where u is the hazard accumulated across a span of y:

    the span was passed without a failure      −u
    the failure lies within the span           ln(1 − exp(−u))
    the failure lies exactly at y              the log hazard at y

Working with ln u, and never with a difference of probabilities, keeps narrow
intervals and far tails accurate.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ._checks import Flags, Floats, Numbers
from ._roots import find_roots
from .data import LifeData
from .distributions import InverseWeibull, Weibull
from .distributions.special import log_exponential_cdf, log_ratio, times_exp

# Stands for an infinite width, which would turn 0 × width into NaN.
_ENDLESS = 1e200
# A relative difference between two sums that rounding cannot explain.
_RESOLUTION = 1e-12


class _Spans(NamedTuple):
    """Stretches of y, from `top` − `width` to `top`, and the units in each."""

    top: Floats
    width: Floats
    units: Floats

    def log_hazard(self, level: ArrayLike, shape: ArrayLike) -> Floats:
        """ln u, with the spans along a new last axis."""
        level, shape = np.asarray(level)[..., None], np.asarray(shape)[..., None]
        return np.asarray(
            level + shape * self.top + np.log(-np.expm1(-shape * self.width))
        )

    def chain_rule(self, shape: Floats, first: Floats, second: Floats) -> Floats:
        """Turn derivatives in ln u into the sums ℓ_a, ℓ_b, ℓ_aa, ℓ_ab and ℓ_bb.

        Here a is the level and b the shape.
        """
        extra = self.width / np.expm1(shape[..., None] * self.width)
        slope, bend = self.top + extra, -extra * (extra + self.width)
        mixed = second * slope
        terms = [first, first * slope, second, mixed, mixed * slope + first * bend]
        return np.stack([term @ self.units for term in terms], axis=-1)


class Likelihood:
    """The log-likelihood ℓ of life data, as a function of a level and a shape.

    The level is shape · ln(reference / scale) for the Weibull, and its negative for
    the inverse. Without entry ages, ℓ is concave in (level, shape). With them it
    still has a single peak in the level at each shape.

    Fixing the share p that fails by an age t fixes z = level + shape · log_age(t),
    at ln(−ln(1 − p)) for the Weibull and ln(−ln p) for the inverse; t is the scale
    when z = 0. So a B-life, a reliability or a scale is a straight line in these
    coordinates. Levels and shapes may be arrays, and broadcast.

    Parameters
    ----------
    data : LifeData
    model : str
        ``"inverse"``, or else the Weibull.
    location : float
        A known location, from which ages are measured.

    Attributes
    ----------
    sign : int
        1 for the Weibull and −1 for the inverse.
    reference : float
        An age among the data, less the location, chosen so that no power overflows.

    Examples
    --------
    >>> likelihood = Likelihood(LifeData([30, 70], right=[100]))
    >>> level = likelihood.best_level(shape=1)
    >>> print(likelihood.scale(level, 1).round(6), likelihood.value(level, 1).round(4))
    100.0 -11.2103
    >>> gradient, hessian = likelihood.derivatives(level, 1)
    >>> hessian.round(3)
    array([[-2.   ,  0.611],
           [ 0.611, -2.524]])
    """

    def __init__(
        self, data: LifeData, model: str = "weibull", location: float = 0.0
    ) -> None:
        self.sign = -1 if model == "inverse" else 1
        self.location = location
        rows = data._informative()
        count, exact = rows.units, rows.lower == rows.upper
        upper = np.maximum(rows.upper - location, 0)
        # A bound or an entry of 0 means "from the start", wherever that is.
        lower, entry = (
            np.where(ages > 0, np.maximum(ages - location, 0), 0)
            for ages in (rows.lower, rows.entry)
        )
        lower, zero = np.where(exact, upper, lower), np.zeros_like(upper)
        ended, lasted = upper < np.inf, lower > entry

        if self.sign > 0:
            self.reference = _usable(lower[lasted].max(initial=0), upper)
            self._passed = self._spans(entry, lower, count, lasted)
            self._within = self._spans(lower, upper, count, ended & ~exact)
            self._given = self._spans(zero, zero, count, np.zeros_like(exact))
        else:  # y runs backwards, so an entry age says that y lies within a span
            never = zero + np.inf
            self.reference = _usable(upper.min(initial=np.inf), lower)
            self._passed = self._spans(never, upper, count, ended)
            self._within = self._spans(upper, lower, count, (lower > 0) & ~exact)
            self._given = self._spans(never, entry, count, entry > 0)
        self._signed_units = np.r_[self._within.units, -self._given.units]
        self._failures = float(count[exact].sum())
        self._log_ages = float(log_ratio(upper[exact], self.reference) @ count[exact])
        on_edge = exact & (self.sign > 0) & (rows.upper == location)
        self._impossible = bool(((upper == 0) & ~on_edge).any())

    def _spans(self, start: Floats, end: Floats, count: Floats, rows: Flags) -> _Spans:
        top = self.sign * log_ratio(end[rows], self.reference)
        width = np.minimum(abs(log_ratio(end[rows], start[rows])), _ENDLESS)
        return _Spans(top, width, count[rows])

    def log_age(self, t: Numbers) -> Floats:
        """The coordinate y of an age."""
        return self.sign * log_ratio(t - self.location, self.reference)

    def level(self, shape: Numbers, scale: Numbers) -> Floats:
        """The level that goes with a shape and a scale."""
        return self.sign * shape * log_ratio(self.reference, scale)

    @np.errstate(all="ignore")
    def scale(self, level: Numbers, shape: Numbers) -> Floats:
        """The scale that goes with a level and a shape."""
        return times_exp(self.reference, -self.sign * level / shape)

    @np.errstate(all="ignore")
    def value(self, level: ArrayLike, shape: ArrayLike) -> Floats:
        """ℓ, with densities on the scale of time."""
        level, shape = np.broadcast_arrays(level, shape)
        if self._impossible:
            return np.full(level.shape, -np.inf)
        power = self.sign * shape - 1
        total = self._failures * (level + log_ratio(shape, self.reference))
        total += np.where(power == 0, 0, power * self._log_ages)
        total -= np.exp(self._passed.log_hazard(level, shape)) @ self._passed.units
        for sign, spans in (1, self._within), (-1, self._given):
            if spans.units.size:
                logs = log_exponential_cdf(spans.log_hazard(level, shape))
                total += sign * (logs @ spans.units)
        return np.asarray(total)

    @np.errstate(all="ignore")
    def derivatives(self, level: ArrayLike, shape: ArrayLike) -> tuple[Floats, Floats]:
        """The gradient (..., 2) and Hessian (..., 2, 2) of ℓ in (level, shape)."""
        level, shape = np.broadcast_arrays(level, np.asarray(shape, dtype=float))
        u = np.exp(self._passed.log_hazard(level, shape))
        sums = self._passed.chain_rule(shape, -u, -u)
        for sign, spans in (1, self._within), (-1, self._given):
            if spans.units.size:
                log_u = np.minimum(spans.log_hazard(level, shape), 700)
                first = np.exp(_log_pull(log_u))
                second = first * (1 - np.exp(log_u) - first)
                sums += sign * spans.chain_rule(shape, first, second)
        sums[..., 0] += self._failures
        sums[..., 1] += self._failures / shape + self.sign * self._log_ages
        sums[..., 4] -= self._failures / shape**2
        return sums[..., :2], sums[..., [[2, 3], [3, 4]]]

    @np.errstate(all="ignore")
    def best_level(self, shape: ArrayLike) -> Floats:
        """The level at which ℓ peaks for each shape.

        Where ℓ only flattens out as the level falls, which takes an inverse Weibull
        with entry ages, this is a level on that plateau: see `has_peak`.
        """
        passed, spans = self._at_level_zero(shape)
        units = self._failures + self._within.units.sum()
        if not spans.shape[-1]:
            return np.asarray(np.log(units) - passed)
        # The bracket follows from 1 − u/2 ≤ u / (e^u − 1) ≤ 1. With no units to
        # spare, it reaches down to where every u is too small to matter.
        spare = max(units - self._given.units.sum(), np.exp(-40))
        widest = np.logaddexp(passed, _log_sum(spans, abs(self._signed_units)))
        low, high = np.log(spare) - widest - 1, np.log(units) - passed + 1
        # The margin keeps rounding on a plateau from passing for a root.
        root = find_roots(
            lambda x: self._balance(np.sinh(x), passed, spans) + _RESOLUTION / 10,
            np.arcsinh(low) - 1e-9,  # arsinh makes short work of a very wide bracket
            np.arcsinh(high) + 1e-9,
        )
        plateau = self._balance(low, passed, spans) < 0
        return np.where(plateau, low, np.sinh(root))

    @np.errstate(all="ignore")
    def has_peak(self, level: Floats, shape: Floats) -> Flags:
        """Whether ℓ falls away below a best level, by more than rounding."""
        return self._balance(level - 1, *self._at_level_zero(shape)) > _RESOLUTION

    def _at_level_zero(self, shape: ArrayLike) -> tuple[Floats, Floats]:
        """ln Σu over the spans passed, and ln u for each of the others."""
        others = [s.log_hazard(0, shape) for s in (self._within, self._given)]
        passed = _log_sum(self._passed.log_hazard(0, shape), self._passed.units)
        return passed, np.concatenate(others, axis=-1)

    def _balance(self, level: Floats, passed: Floats, spans: Floats) -> Floats:
        """ln(positive terms / negative terms) of ∂ℓ/∂level, which has its sign."""
        log_u = level[..., None] + spans
        # A small u pulls by 1 less a series. Adding up the ones separately lets them
        # cancel exactly, and leaves the rest its digits.
        small, u = log_u < -3, np.exp(log_u)
        series = log_u + np.log(1 / 2 - u / 12 + u**3 / 720 - u**5 / 30240)
        logs = np.where(small, series, _log_pull(log_u))
        ones = self._failures + small @ self._signed_units
        log_ones = np.log(abs(ones))
        top = np.maximum(logs.max(axis=-1, initial=-np.inf), level + passed)
        top = np.maximum(top, log_ones)
        terms = np.where(small, -1, 1) * np.exp(logs - top[..., None])
        terms *= self._signed_units
        ones, spent = (
            np.sign(ones) * np.exp(log_ones - top),
            np.exp(level + passed - top),
        )
        rising = np.maximum(terms, 0).sum(axis=-1) + np.maximum(ones, 0)
        falling = spent - np.minimum(terms, 0).sum(axis=-1) - np.minimum(ones, 0)
        return np.asarray(np.clip(np.log(rising / falling), -700, 700))


def log_likelihood(distribution: Weibull | InverseWeibull, data: LifeData) -> float:
    """Sum each row's log density, or the log probability of its bounds."""
    if isinstance(distribution, InverseWeibull):
        likelihood = Likelihood(data, "inverse")
    else:
        likelihood = Likelihood(data, "weibull", float(distribution.location))
    level = likelihood.level(distribution.shape, distribution.scale)
    return float(likelihood.value(level, distribution.shape))


def _usable(age: float, others: Floats) -> float:
    """The age itself if it has a logarithm, or else one of the others that has."""
    if 0 < age < np.inf:
        return float(age)
    return float(next(iter(others[(others > 0) & (others < np.inf)]), 1))


def _log_pull(log_u: Floats) -> Floats:
    """ln(u / (e^u − 1)): the log of the slope of ln(1 − e^−u) against ln u."""
    log_u = np.clip(log_u, -700, 700)
    u = np.exp(log_u)
    return np.asarray(np.log(u / -np.expm1(-u)) - u)


def _log_sum(logs: Floats, count: Floats) -> Floats:
    """ln Σ count · e^logs along the last axis."""
    largest = logs.max(axis=-1, initial=-np.inf)
    return np.asarray(largest + np.log(np.exp(logs - largest[..., None]) @ count))
