"""Logs and gamma functions in forms that do not cancel."""

from functools import cache
from math import comb

import numpy as np
from numpy.polynomial.polynomial import polyval
from numpy.typing import ArrayLike
from scipy.special import gammaln, zeta

from .._checks import Floats, Numbers

_SERIES_TERMS = 60


def log_ratio(x: Numbers, y: Numbers) -> Floats:
    """Return ln(x/y), also where the ratio is nearly 1 or beyond a float's range."""
    with np.errstate(all="ignore"):
        logs = np.log(np.divide(x, y))
        logs = np.where(abs(logs) < 700, logs, np.log(x) - np.log(y))
        return np.where(abs(logs) < 0.5, np.log1p(np.divide(x - y, y)), logs)


def times_exp(factor: Numbers, exponent: Numbers) -> Floats:
    """factor · e^exponent, also where e^exponent alone is beyond a float's range."""
    half = np.exp(exponent / 2)
    return np.asarray(factor * half * half)


def log_share(share: Floats, rest: Floats) -> Floats:
    """Return ln(share), from whichever of it and 1 − share has kept its digits."""
    return np.where(share < 0.5, np.log(share), np.log1p(-rest))


def log_exponential_cdf(log_u: Floats) -> Floats:
    """Return ln(1 − exp(−u)) from ln u, accurately for every u."""
    with np.errstate(all="ignore"):
        u = np.exp(log_u)
        logs = np.where(u < 1, np.log(-np.expm1(-u)), np.log1p(-np.exp(-u)))
    return np.where(log_u < -700, log_u, logs)


def relative_moment(power: ArrayLike, order: int) -> Floats:
    """Return E[(X/E[X] − 1)^order] for X = Y^power, with Y standard exponential.

    A Weibull has power 1/shape and an inverse Weibull −1/shape. Order 2 gives the
    squared coefficient of variation. A moment that diverges is infinite.
    """
    power = np.asarray(power, dtype=np.float64)
    with np.errstate(all="ignore"):
        log_mean = gammaln(1 + power)
        direct = sum(
            _weight(order, k) * np.expm1(gammaln(1 + k * power) - k * log_mean)
            for k in range(2, order + 1)
        )
    diverges = (order * power <= -1) | (np.isnan(direct) & ~np.isnan(power))
    moment = np.where(diverges, np.inf, direct)
    # That sum loses log10(shape) digits per order, so large shapes use its series.
    near_zero = abs(order * power) < 0.5
    if near_zero.any():
        moment[near_zero] = polyval(power[near_zero], _series(order))
    return moment


def standardised_moment(power: ArrayLike, order: int) -> Floats:
    """Return the central moment of Y^power in units of its standard deviation."""
    moment = relative_moment(power, order)
    with np.errstate(all="ignore"):
        ratio = moment / relative_moment(power, 2) ** (order / 2)
    return np.where(np.isinf(moment), np.inf, ratio)


def _weight(order: int, k: int) -> int:
    return comb(order, k) * (-1 if (order - k) % 2 else 1)


@cache
def _series(order: int) -> Floats:
    """Taylor coefficients of `relative_moment` in the power."""
    j = np.arange(2.0, _SERIES_TERMS)
    total = np.zeros(_SERIES_TERMS)
    for k in range(2, order + 1):
        # Differentiate ln Γ(1+kp) − k ln Γ(1+p), then use (e^g)' = g' e^g.
        slope = np.r_[0, (-1) ** j * zeta(j) * (k**j - k)]
        terms = np.r_[1.0, np.zeros(_SERIES_TERMS - 1)]
        for m in range(1, _SERIES_TERMS):
            terms[m] = slope[:m] @ terms[m - 1 :: -1] / m
        total += _weight(order, k) * terms
    total[:order] = 0  # these cancel exactly, and rounding must not revive them
    return total
