"""Slow, plain searches on dense grids, which share no code with the package."""

import math
from fractions import Fraction

import numpy as np
from scipy.optimize import brentq
from scipy.special import gamma, gammaln

LIKELIHOOD_METHODS = ["mle", *(f"modified-mle-{k}" for k in range(1, 6))]


def two_parameter_fits(ages):
    """The shape and scale for each row of ages, by bisection."""
    largest = ages.max(axis=-1)
    logs = np.log(ages / largest[:, None])
    mean = logs.mean(axis=-1)
    low, high = np.full(len(ages), -7.0), np.full(len(ages), 25.0)
    for _ in range(55):
        shape = np.exp((low + high) / 2)
        powers = np.exp(shape[:, None] * logs)
        over = np.vecdot(powers, logs) / powers.sum(axis=-1) - 1 / shape > mean
        middle = (low + high) / 2
        low, high = np.where(over, low, middle), np.where(over, middle, high)
    return shape, largest * powers.mean(axis=-1) ** (1 / shape)


def third_equations(sample, gaps):
    """Each method's third equation as a difference, and the fits behind them."""
    n = len(sample)
    ages = (sample - sample.min()) + gaps[:, None]
    c, scale = two_parameter_fits(ages)
    z = ages / scale[:, None]
    powers = z ** c[:, None]
    mean = scale * gamma(1 + 1 / c)
    variance = mean**2 * np.expm1(gammaln(1 + 2 / c) - 2 * gammaln(1 + 1 / c))
    differences = [
        (c - 1) * (1 / z).sum(axis=-1) - c * (powers / z).sum(axis=-1),
        (gaps / scale) ** c - math.log((n + 1) / n),
        mean * n ** (-1 / c) - gaps,
        (mean - ages.mean(axis=-1)) * np.sign(c - 1),
        variance - np.var(sample - sample.min(), ddof=1),
        scale * math.log(2) ** (1 / c) - np.median(ages, axis=-1),
    ]
    loglik = n * np.log(c / scale) + ((c[:, None] - 1) * np.log(z) - powers).sum(-1)
    return dict(zip(LIKELIHOOD_METHODS, differences, strict=True)), (c, scale, loglik)


def likelihood_estimates(sample, points=600, narrowest=1e-10, widest=1e3):
    """Each method's shape, scale and gap below the smallest value, or None."""
    gaps = np.ptp(sample) * np.geomspace(narrowest, widest, points)
    estimates = {}
    for method, values in third_equations(sample, gaps)[0].items():
        crossings = values[:-1] * values[1:] < 0
        if method == "mle":
            crossings &= values[:-1] > 0
        candidates = []
        for cell in np.flatnonzero(crossings):
            # A second dense grid leaves an interval on which a chord is enough.
            fine = np.linspace(gaps[cell], gaps[cell + 1], 200)
            near = third_equations(sample, fine)[0][method]
            i = np.argmax(near[:-1] * near[1:] <= 0)
            gap = fine[i] + (fine[i + 1] - fine[i]) * near[i] / (near[i] - near[i + 1])
            shape, scale, loglik = np.ravel(third_equations(sample, np.array([gap]))[1])
            candidates.append((loglik, shape, scale, gap))
        estimates[method] = max(candidates)[1:] if candidates else None
    return estimates


def quantile_estimate(sample, probabilities, free, pilot=None):
    """Minimise dᵀWd with W written out in full. None if an end of the grid wins."""
    p = np.asarray(probabilities)
    ranks = [math.ceil(len(sample) * Fraction(x).limit_denominator(1000)) for x in p]
    quantiles = np.sort(sample)[np.array(ranks) - 1]
    u = -np.log(1 - p)
    weight = np.eye(len(p))
    if pilot is not None:
        density = np.diag(pilot * (1 - p) * u ** (1 - 1 / pilot))
        covariance = np.minimum.outer(p, p) - np.outer(p, p)
        weight = density @ np.linalg.inv(covariance) @ density
    root = np.linalg.cholesky(weight).T

    def fits(shapes):
        model = u ** (1 / shapes[:, None])
        size = model[:, -1:]
        design = np.stack([model / size, np.ones_like(model)][: 1 + free], axis=-1)
        line = np.linalg.pinv(root @ design) @ (root @ quantiles)
        errors = quantiles - (design @ line[..., None])[..., 0]
        slope = np.vecdot(errors @ weight, model * np.log(u))
        return np.vecdot(errors @ weight, errors), slope, line[:, 0] / size[:, 0], line

    shapes = np.geomspace(0.03, 3e3, 400)
    best = np.argmin(fits(shapes)[0])
    if best in (0, len(shapes) - 1):
        return None
    shape = brentq(lambda c: fits(np.array([c]))[1][0], *shapes[[best - 1, best + 1]])
    _, _, scale, line = fits(np.array([shape]))
    return shape, scale[0], line[0, -1] * free
