"""Turn a question about a fit into one about its line, and the answer back again."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._checks import Floats, Seed, as_floats, as_level, check_choice, require
from ..data import whole_counts
from ..distributions.base import plain
from ..errors import DataError, NoEstimateError
from ..models import LimitedFit, MixtureFit, Regression
from ..results import Fit, check_fit, peak_of
from .bootstrap import Bootstrap
from .brkic import brkic_limits
from .conditional import Conditional
from .fraction import fraction_bounds
from .likelihood_ratio import LikelihoodRatio
from .method_choice import choose_method, without_idle_entries
from .paper_coordinates import Method, bound
from .regression import regression_bounds
from .result import Interval
from .wald import Wald

_MEANING_OF_AT = {
    "life": "the share failed, such as at=0.10 for the B10 life",
    "reliability": "the age to be survived",
}
# Bounds are found so many at a time, which keeps memory small.
_BLOCK = 256
# Below this risk, rounding would spoil the conditional method's integrals.
_LEAST_RISK = 1e-10


def interval(
    fit: Fit | Regression | LimitedFit,
    quantity: str,
    *,
    at: ArrayLike | None = None,
    given: Any = None,
    level: float = 0.90,
    side: str = "both",
    method: str | None = None,
    stopped: str | None = None,
    replicates: int = 9999,
    rng: Seed = 0,
) -> Interval:
    """Put confidence bounds on a parameter, a life or a reliability.

    By default a maximum-likelihood fit gets the first of ``"exact"``,
    ``"conditional"`` and ``"likelihood"`` that applies to its data. Any other fit
    gets ``"bootstrap"``. No method applies to three parameters.

    Parameters
    ----------
    fit : Fit, Regression or LimitedFit
        The result of `fit`; or of `regress` or `fit_limited`, which describe their
        own methods.
    quantity : str
        ``"shape"``, ``"scale"``, ``"life"`` or ``"reliability"``. Also the name of a
        regression's coefficient, or a limited fit's ``"fraction"``.
    at : float or array
        For a life, the share failed: 0.10 gives the B10 life. For a reliability, the
        age. Each value gets its own bounds, which do not hold jointly.
    given : mapping, optional
        For a regression's scale, life or reliability, one value of each covariate.
    level : float
        The confidence. A two-sided interval splits the risk equally.
    side : str
        ``"both"``, ``"lower"`` or ``"upper"``. The open end of a one-sided interval
        is the quantity's own limit: 0 (for a life, the location), 1 or ``inf``.
    method : str, optional
        ``"exact"``
            Lawless's conditional method, or chi-square bounds for a fixed shape. For
            complete samples, and failure-censored ones: those whose survivors were
            all withdrawn at the ages of failures.
        ``"conditional"``
            The same, extended to any censoring and to entry ages by a correction that
            makes it approximate. It needs two failures and data that confine the
            shape, and does not take an inverse Weibull with entry ages. It is slow,
            and not the default, for over 100 different windows of inspection.
        ``"likelihood"``
            Likelihood-ratio bounds, for any data. They are somewhat narrow with few
            failures. A bound that the data leave open is the quantity's own limit.
        ``"wald"``
            Normal bounds on the log of the shape, scale or life, or on the height on
            probability paper, for any data. They are much too hopeful with few
            failures.
        ``"bootstrap"``
            Simulated pivots, for any estimator and complete or right-censored data.
            Each replicate keeps the number of failures and their order with the
            withdrawals, and takes the same correction as ``"conditional"``.
        ``"brkic"``
            Brkić's limits on the shape or scale of a two-quantile fit. They cover
            less than they claim, about 70% to 80% for 90%, so are never a default.
            For an averaged fit they are the means over those of its pairs of
            probabilities that meet the paper's condition, as its central pair must.

        The first four need a maximum-likelihood fit.
    stopped : str, optional
        How the test ended: ``"failure"`` at a set number of failures, or ``"time"`` at
        set ages or dates. By default a survivor of the same age as a failure was
        stopped by that failure, and any other by the clock. So give ``"failure"`` if
        units started at different times, and ``"time"`` if a failure was rounded to
        the stopping age. It matters with few failures, and only to ``"exact"``,
        ``"conditional"``, ``"bootstrap"`` and a regression's ``"corrected"``.
    replicates : int
        How many samples the bootstrap draws. A run that lasts over ten seconds reports
        its progress to the logger ``"weibull"``.
    rng : int or numpy.random.Generator
        The bootstrap's seed.

    Returns
    -------
    Interval
        The pair ``(lower, upper)``, each with the shape of `at`. It also has the
        attributes ``method``, ``level`` and ``side``.

    Raises
    ------
    ValueError
        If the method does not apply. The message says why, and which ones do.
    DataError
        If any count is fractional, or `level` leaves ``"exact"`` or ``"conditional"``
        a risk below 1e-10.

    Warns
    -----
    FitWarning
        If over 0.5% of the bootstrap's replicates had no estimate. They are left out.
        Also if the bootstrap is of a fit by ``"moments"``, or by ``"mqd"`` on three or
        more quantiles, with a shape below 2.

    Notes
    -----
    The correction in ``"conditional"`` is the book's own, and rests on simulation. From
    five expected failures up, a one-sided 95% bound on the shape, B1 or B50 missed 2.8%
    to 6.7% of the time in seven designs of 100 units. A life near the oldest ages seen
    fares worse when the number of failures is random. There the bounds on B10 missed up
    to 7.5% (the lower under random withdrawal, the upper in a timed test), and as
    little as 1.5% (the lower with entry ages). The book's appendix on coverage has the
    tables.

    Examples
    --------
    >>> import weibull as wb
    >>> bearings = wb.fit(wb.datasets.load("ball_bearings"))
    >>> lower, upper = interval(bearings, "shape")
    >>> round(lower, 2), round(upper, 2)
    (1.52, 2.59)
    >>> b10 = interval(bearings, "life", at=0.10, level=0.95, side="lower")
    >>> round(b10.lower, 1), b10.upper
    (16.9, inf)
    >>> b10.method, b10.level, b10.side
    ('exact', 0.95, 'lower')
    >>> rounded = wb.fit(wb.LifeData([300, 700, 1000], right=[1000] * 47))
    >>> interval(rounded, "shape", stopped="time").method
    'conditional'
    """
    ranges = _ranges(fit)
    check_choice(quantity, ranges, "quantity")
    if given is not None and not isinstance(fit, Regression):
        raise ValueError("given= applies only to the result of regress()")
    check_choice(side, ("both", "lower", "upper"), "side")
    check_choice(stopped, (None, "failure", "time"), "stopped")
    whole_counts(fit.data, "an interval")
    points, level = _as_points(at, quantity), as_level(level)
    risk = (1 - level) / 2 if side == "both" else 1 - level
    ends = {"both": [0, 1], "lower": [0], "upper": [1]}[side]
    where, p = map(np.ravel, np.meshgrid(points, np.array([risk, 1 - risk])[ends]))

    # Overflows to infinity and logs of zero are the right answers at the extremes.
    with np.errstate(all="ignore"):
        if isinstance(fit, Fit) and method not in ("likelihood", "wald"):
            fit = without_idle_entries(fit)
        if isinstance(fit, LimitedFit):
            name, found = fraction_bounds(fit, p, method)
        elif isinstance(fit, Regression):
            name, found = regression_bounds(
                fit, quantity, where, p, given=given, method=method, stopped=stopped
            )
        elif (name := choose_method(fit, quantity, method, stopped)) == "brkic":
            found = brkic_limits(fit, quantity, risk)[ends]
        else:
            name, line = _set_up(
                fit, name, method, stopped, level, risk, replicates, rng
            )
            found = np.empty(p.size)
            for start in range(0, p.size, _BLOCK):
                block = slice(start, start + _BLOCK)
                found[block] = bound(fit, quantity, line, where[block], p[block])
    bounds = np.multiply.outer(ranges[quantity], np.ones(points.shape))
    bounds[ends] = found.reshape(len(ends), *points.shape)
    return Interval(*map(plain, bounds), method=name, level=level, side=side)


def _set_up(
    fit: Fit,
    name: str,
    asked: str | None,
    stopped: str | None,
    level: float,
    risk: float,
    replicates: int,
    rng: Seed,
) -> tuple[str, Method]:
    """The method called `name`, or its fallback unless the user `asked` for it."""
    least = min(risk, 1 - risk)
    if name == "bootstrap":
        return name, Bootstrap(fit, stopped, replicates, rng, least)
    if name == "wald":
        return name, Wald(peak_of(fit))
    if name in ("exact", "conditional"):
        if least < _LEAST_RISK:
            raise DataError(
                f"level is too extreme: method {name!r} needs a chance of "
                f"{_LEAST_RISK:g} or more on each side of a bound; level is {level!r}"
            )
        try:
            return name, Conditional(fit, stopped)
        except NoEstimateError:
            if asked is not None:
                raise
    return "likelihood", LikelihoodRatio(peak_of(fit))


def _ranges(fit: object) -> dict[str, tuple[float, float]]:
    """The least and greatest value of each quantity that can be bounded."""
    if isinstance(fit, MixtureFit):
        raise TypeError("the package gives no confidence bounds for a mixture")
    if isinstance(fit, LimitedFit):
        return {"fraction": (0, 1)}
    ranges = dict.fromkeys(["shape", "scale"], (0.0, np.inf))
    ranges |= {"life": (getattr(fit, "location", 0), np.inf), "reliability": (0, 1)}
    if isinstance(fit, Regression):
        return ranges | dict.fromkeys(fit.coefficients, (-np.inf, np.inf))
    check_fit(fit)
    return ranges


def _as_points(at: ArrayLike | None, quantity: str) -> Floats:
    meaning = _MEANING_OF_AT.get(quantity)
    if meaning is None:
        if at is not None:
            raise ValueError(f"at does not apply to the {quantity}; got at={at!r:.40}")
        return np.zeros(())
    if at is None:
        raise ValueError(f"a {quantity} needs at=, {meaning}")
    points = as_floats(at, "at")
    if quantity == "life":
        rule = "be a share strictly between 0 and 1, such as 0.10 for the B10 life"
        require((points > 0) & (points < 1), points, "at", rule)
    else:
        require(points >= 0, points, "at", "be an age, 0 or more")
    return points
