"""Fit a model to one sample, or to many at once."""

import inspect
import math
import warnings
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._checks import as_ages, as_generator, as_number, check_choice, require
from .data import LifeData, as_life_data
from .errors import DataError, FitWarning, NoEstimateError
from .estimators import ESTIMATORS, Estimator
from .estimators.censored import CENSORED_ESTIMATORS
from .estimators.estimates import BLOCK, Estimates
from .results import Fit, Fits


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
        (``direction="x"``, ``"y"`` or ``"total"``, at Benard's median ranks);
        ``"mqd"`` (``probabilities=(0.25, 0.75)``, ``weights="identity"`` or
        ``"optimal"``); ``"two-quantile"`` (``probabilities=(0.2, 0.8)``);
        ``"two-quantile-averaged"`` (also ``draws=30``, ``rng=0``).
    ``"weibull3"``
        ``"mle"``, the highest local maximum; ``"modified-mle-1"`` to
        ``"modified-mle-5"``, the root of highest likelihood; ``"moments"``;
        ``"modified-moments"``; ``"cran"``; ``"mqd"``
        (``probabilities=(0.25, 0.5, 0.75)``, ``weights=``).
    ``"inverse"``
        ``"mle"`` (``shape=`` holds the shape); ``"btpe"``; ``"pce"``.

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
        if plain:
            found = estimator(aged.lower[None], **own_options)
        else:
            found = _estimate(aged, model, method, estimator, own_options)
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
            found = estimator(block - location if location else block, **own_options)
        parameters[:, start : start + step] = found.parameters()
    parameters[2] += location
    parameters.flags.writeable = False
    shape, scale, shift = parameters
    return Fits(shape, scale, shift, model, method)


def _choose(
    model: str, method: str, options: dict[str, Any]
) -> tuple[Estimator, dict[str, Any], float]:
    """Return the estimator, its own options and the known location."""
    check_choice(model, ESTIMATORS, "model")
    check_choice(method, ESTIMATORS[model], f"{model!r} method")
    estimator = ESTIMATORS[model][method]
    valid = _option_names(estimator) + (("location",) if model == "weibull" else ())
    for name in options:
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


@cache
def _option_names(estimator: Estimator) -> tuple[str, ...]:
    parameters = inspect.signature(estimator).parameters.values()
    return tuple(p.name for p in parameters if p.kind is p.KEYWORD_ONLY)


def _below(location: float) -> str:
    return f"not lie below the known location {location:g}"


def _after(data: LifeData, location: float) -> LifeData:
    """Measure ages from the location. Before it nothing fails, so time is free."""
    if not location:
        return data
    possible = np.where(data._exact, data.upper >= location, data.upper > location)
    present = data.count > 0
    require(possible | ~present, data.upper, "data", _below(location))
    lower, entry = (
        np.where(ages > 0, np.maximum(ages - location, 0), 0)
        for ages in (data.lower[present], data.entry[present])
    )
    upper = data.upper[present] - location
    lower = np.where(data._exact[present], upper, lower)
    return LifeData.from_bounds(lower, upper, data.count[present], entry)


def _estimate(
    data: LifeData,
    model: str,
    method: str,
    estimator: Estimator,
    options: dict[str, Any],
) -> Estimates:
    complete = data.is_complete
    if complete and (data.count == 1).all():
        return estimator(data.lower[None], **options)
    if (model, method) in CENSORED_ESTIMATORS:
        return CENSORED_ESTIMATORS[model, method](data, **options)
    if complete:
        return estimator(data.failures[None], **options)
    able = [repr(name) for kind, name in CENSORED_ESTIMATORS if kind == model]
    raise ValueError(
        f"method {method!r} needs a complete sample, and these data are censored or "
        f"truncated; use {' or '.join(able) or 'another model'}"
    )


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
