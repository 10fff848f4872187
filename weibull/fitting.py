"""Fit a model to one sample, or to many at once."""

import inspect
import math
import warnings
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._checks import as_ages, as_generator, as_number, check_choice, require
from ._roots import BLOCK
from .data import EVENTS_ADVICE, LifeData, as_life_data, merged, whole_counts
from .errors import DataError, FitWarning, NoEstimateError
from .estimators import ESTIMATORS, Estimator
from .estimators.estimates import Estimates
from .likelihood import Batch, measured_from
from .results import Fit, Fits

# Names under which other libraries take a part of the data.
_PARTS_OF_DATA = {
    *("event", "events", "event_observed", "failed", "status", "censored", "c"),
    *("right", "right_censored", "left", "left_censored", "intervals", "entry"),
    *("count", "counts", "n", "weight", "weights"),
}


def fit(
    data: LifeData | ArrayLike,
    model: str = "weibull",
    method: str = "mle",
    **options: Any,
) -> Fit:
    """Estimate a distribution's parameters from a sample.

    Parameters
    ----------
    data : LifeData or 1-D array
        The sample. A plain array holds exact failure times.
    model : str
        ``"weibull"`` has a shape and a scale, ``"weibull3"`` a location too, and
        ``"inverse"`` is the inverse Weibull.
    method : str
        The estimator: see the notes.
    **options
        The method's own options. Every ``"weibull"`` method also takes
        ``location=``, a known location.

    Returns
    -------
    Fit

    Raises
    ------
    DataError
        If the data are invalid.
    NoEstimateError
        If the data are valid but this estimate does not exist.

    Warns
    -----
    FitWarning
        If the estimated location lies above the smallest failure.

    Notes
    -----
    The methods of each model, with their options and defaults:

    ``"weibull"``
        ``"mle"`` (``shape=`` holds the shape); ``"moments"`` (``ddof=1``);
        ``"menon"`` (``scale=`` holds the scale); ``"least-squares"``
        (``direction="x"``, ``"y"`` or ``"total"``, at Benard's median ranks;
        ``shape=`` holds the shape); ``"mqd"`` (``probabilities=(0.25, 0.75)``,
        ``weights="identity"`` or ``"optimal"``); ``"two-quantile"``
        (``probabilities=(0.2, 0.8)``);
        ``"two-quantile-averaged"`` (also ``draws=30``, ``rng=0``, and ``brkic_risk``
        to draw only pairs that meet Brkić's condition at that risk).
    ``"weibull3"``
        ``"mle"``, the highest local maximum; ``"modified-mle-1"`` to
        ``"modified-mle-5"``, the root of highest likelihood; ``"moments"``;
        ``"modified-moments"``; ``"cran"``; ``"mqd"``
        (``probabilities=(0.25, 0.5, 0.75)``, ``weights=``).
    ``"inverse"``
        ``"mle"`` (``shape=`` holds the shape); ``"btpe"``; ``"pce"``.

    Counts that are shares, and not numbers of units, suit ``"mle"``, ``"cran"`` and
    ``"moments"`` with ``ddof=0``. The other methods depend on the sample's size.

    Examples
    --------
    >>> result = fit([150, 190, 165, 177, 203, 178, 162, 181, 194, 168])
    >>> round(result.shape, 2), round(result.scale, 1)
    (12.77, 183.8)
    """
    estimator, own_options, location = _choose(model, method, options)
    plain = not isinstance(data, LifeData)
    data = as_life_data(data)
    with np.errstate(all="ignore"):  # a refused row's arithmetic means nothing
        aged = _after(data, location)
        if plain and data.upper is data.lower:
            found = estimator.complete(aged.lower[None], **own_options)
        else:
            found = _estimate(aged, model, method, own_options)
    shape, scale, shift = _only_row(found, method)
    if model == "weibull3" and shift > (first := data.upper[data.count > 0].min()):
        warnings.warn(
            f"the estimated location {shift:.6g} lies above the smallest failure "
            f"{first:.6g}, which the fitted model therefore calls impossible",
            FitWarning,
            stacklevel=2,
        )
    return Fit(shape, scale, shift + location, model, method, options, data)


def fit_many(
    samples: ArrayLike, model: str = "weibull", method: str = "mle", **options: Any
) -> Fits:
    """Fit each row of a 2-D array of complete samples, as `fit` would.

    A row with no estimate gets NaN, and no row raises a `FitWarning`.

    Examples
    --------
    >>> fit_many([[1, 2, 4], [3, 3, 3]]).shape.round(3)
    array([2.012,   nan])
    """
    estimator, own_options, location = _choose(model, method, options)
    rows = as_ages(samples, "samples", ndim=2)
    if not rows.size:
        raise DataError(f"samples is empty; got shape {rows.shape}")
    if location > 0 and rows.min() < location:
        require(rows >= location, rows, "samples", _below(location))
    parameters = np.empty((3, len(rows)))
    step = max(1, BLOCK // rows.shape[1])
    for start in range(0, len(rows), step):
        block = rows[start : start + step]
        with np.errstate(all="ignore"):
            aged = block - location if location else block
            found = estimator.complete(aged, **own_options)
        parameters[:, start : start + step] = found.parameters()
    parameters[2] += location
    parameters.flags.writeable = False
    shape, scale, shift = parameters
    return Fits(shape, scale, shift, model, method)


def _choose(
    model: str, method: str, options: dict[str, Any]
) -> tuple[Estimator, dict[str, Any], float]:
    """Return the estimator, its own options and the known location."""
    if not isinstance(model, str) and np.ndim(model):
        raise _not_data("the second argument names the model, and is not data")
    check_choice(model, ESTIMATORS, "model")
    check_choice(method, ESTIMATORS[model], f"{model!r} method")
    estimator = ESTIMATORS[model][method]
    valid = _option_names(estimator) + (("location",) if model == "weibull" else ())
    for name, value in options.items():
        # "mqd" has an option called weights, which is a word.
        if name in _PARTS_OF_DATA and not (name in valid and np.ndim(value) == 0):
            raise _not_data(f"unknown option {name!r} for the data")
        if not valid:
            raise ValueError(f"unknown option {name!r}; {model} {method!r} takes none")
        check_choice(name, valid, f"{method!r} option")
    if "rng" in options and not isinstance(options["rng"], int | np.integer):
        # One seed serves every block of rows, and lets `interval` repeat the draws.
        options["rng"] = int(as_generator(options["rng"]).integers(2**63))
    own_options = dict(options)
    known = own_options.pop("location", None)
    location = 0.0 if known is None else as_number(known, "location", positive=False)
    return estimator, own_options, location


def _not_data(problem: str) -> DataError:
    return DataError(
        f"{problem}: all the data go in the first argument, as one LifeData. For "
        "lists of ages, use LifeData(failures, right=..., left=..., intervals=...); "
        f"{EVENTS_ADVICE}"
    )


@cache
def _option_names(estimator: Estimator) -> tuple[str, ...]:
    parameters = inspect.signature(estimator.complete).parameters.values()
    return tuple(p.name for p in parameters if p.kind is p.KEYWORD_ONLY)


def _below(location: float) -> str:
    return f"not lie below the known location {location:g}"


def _after(data: LifeData, location: float) -> LifeData:
    """Measure ages from a known location, which no failure may come before."""
    if location:
        possible = np.where(data._exact, data.upper >= location, data.upper > location)
        require(possible | (data.count == 0), data.upper, "data", _below(location))
    return measured_from(location, data)


def _estimate(
    data: LifeData, model: str, method: str, options: dict[str, Any]
) -> Estimates:
    """Give the data to the form of the estimator that suits them."""
    estimator, complete = ESTIMATORS[model][method], data.is_complete
    if complete and (data.count == 1).all():
        return estimator.complete(data.lower[None], **options)
    if not (complete or estimator.censored):
        able = [repr(name) for name, e in ESTIMATORS[model].items() if e.censored]
        raise ValueError(
            f"method {method!r} needs a complete sample, and these data are censored "
            f"or truncated; use {' or '.join(able)}"
        )
    if estimator.survivors_only:
        data._right_censored(estimator.survivors_only)
    if method not in ("mle", "cran") and options.get("ddof") != 0:
        whole_counts(data, f"method {method!r}")
    # Only the ratios of fractional counts matter, and the searches expect units.
    count = data.count / data.count.min(where=data.count > 0, initial=1)
    if estimator.censored:
        batch = Batch(data.lower, data.upper, count, data.entry)
        return estimator.censored(batch, **options)
    if "count" not in inspect.signature(estimator.complete).parameters:
        return estimator.complete(data.failures[None], **options)
    ages, count = merged(data.lower[count > 0], count[count > 0])
    return estimator.complete(ages[None], count, **options)


def _only_row(found: Estimates, method: str) -> tuple[float, float, float]:
    """Return one sample's shape, scale and location, or say why it has none."""
    reasons = [reason for reason, rows in found.refusals.items() if rows[0]]
    shape, scale = found.shape.item(), found.scale.item()
    shift = float(np.asarray(found.location).item())
    if not (0 < shape < math.inf and 0 < scale < math.inf and math.isfinite(shift)):
        reasons.append("it lies beyond the range of floating-point numbers")
    if reasons:
        raise NoEstimateError(f"no {method!r} estimate: {reasons[0]}")
    return shape, scale, shift
