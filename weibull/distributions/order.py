"""Moments of the order statistics of a Weibull sample."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import betaln, exprel

from .._checks import Numbers, as_counts, as_parameter, require
from .._roots import find_roots
from .base import plain
from .special import log_exponential_cdf


def order_moment(
    n: ArrayLike, r: ArrayLike, shape: ArrayLike, k: ArrayLike = 1
) -> Numbers:
    """E[X^k] for X the r-th smallest of n draws from a standard Weibull.

    The density is integrated numerically, because the closed form is an
    alternating sum that loses every digit by n = 50. Arguments broadcast.

    Parameters
    ----------
    n : int
        Sample size.
    r : int
        Rank: 1 for the smallest, `n` for the largest.
    shape : float
        The shape. The scale is 1 and the location 0.
    k : float
        Order of the moment, above 0.

    Examples
    --------
    >>> round(order_moment(n=1000, r=500, shape=2), 6)
    0.832038
    """
    size, rank = np.broadcast_arrays(as_counts(n, "n"), as_counts(r, "r"))
    require(rank <= size, rank, "r", "not exceed n")
    power = as_parameter(k, "k") / as_parameter(shape, "shape")
    with np.errstate(over="ignore"):
        return plain(np.vectorize(_exponential_moment, "d")(size, rank, power))


def _exponential_moment(n: float, r: float, power: float) -> float:
    """E[Y^power] for the r-th of n exponentials, integrated over s = ln y."""
    from scipy.integrate import quad  # slow to import, and seldom needed

    rate = n - r + 1

    def log_integrand(s: float) -> float:
        earlier = (r - 1) * log_exponential_cdf(np.asarray(s))
        return float((power + 1) * s + earlier - rate * np.exp(s))

    # For large n the integrand is a narrow spike: centre it and stretch it for quad.
    peak = float(
        find_roots(
            lambda s: power + 1 + (r - 1) / exprel(np.exp(s)) - rate * np.exp(s),
            np.log(0.5 / rate),
            np.log(2 * (power + r) / rate),
        )
    )
    height, width = log_integrand(peak), (power + r) ** -0.5
    area, _ = quad(
        lambda z: np.exp(log_integrand(peak + width * z) - height),
        -np.inf,
        np.inf,
        epsabs=1e-10,
        epsrel=1e-10,
    )
    return float(area * width * np.exp(height - betaln(r, rate)))
