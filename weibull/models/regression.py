"""Weibull regression: one shape, and a scale that depends on covariates."""

import math
import warnings
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._checks import Floats, ReadOnly
from ..data import LifeData, as_life_data, whole_counts
from ..distributions import Weibull
from ..errors import DataError, DataWarning
from ..likelihood import Batch, Likelihood, Peak
from ..results import FittedModel, covariance_at
from ..tables import Table, table
from .covariates import Coding, Column, read_covariates
from .regression_existence import check_directions, check_groups
from .regression_search import Axes, find_peak


@dataclass(frozen=True, repr=False, eq=False)
class Regression(FittedModel):
    """The result of `regress`.

    Attributes
    ----------
    shape : float
        The shape, which all units share.
    coefficients : mapping
        Those of ln η: ``"intercept"``, then each covariate in its own units. The label
        B in a column "design" has ``"design[B]"``. Multiply by −shape for the
        coefficients of the log hazard.
    loglik : float
        The log-likelihood ℓ.
    data : LifeData
        The sample.
    covariates : mapping
        Each covariate, row for row with the data.
    """

    shape: float
    coefficients: Mapping[str, float]
    loglik: float
    data: LifeData
    covariates: Mapping[str, Column]
    _coding: Coding
    _axes: Axes
    _log_reference: float
    _theta: Floats

    def at(self, given: Any) -> Weibull:
        """The distribution of life, given a value (or an array) for each covariate."""
        with np.errstate(over="ignore"):
            scale = np.exp(self._log_scale(self._coding.read(given)))
        if not np.all((scale > 0) & (scale < np.inf)):
            raise DataError(
                "given lies so far from the data that the scale is beyond the range of "
                "floating-point numbers; give it in the covariates' own units"
            )
        return Weibull(shape=self.shape, scale=scale)

    @property
    def residuals(self) -> LifeData:
        """The Cox–Snell residuals, which are the data with each age t made (t/η)^β.

        If the model holds, they are a sample from the exponential of mean 1, censored
        as the data are. Their logarithms are the standardised residuals.
        """
        data = self.data
        log_scale = self._log_scale(self.covariates)
        with np.errstate(all="ignore"):
            ages = np.array([data.lower, data.upper, data.entry])
            hazards = np.exp(
                np.clip(self.shape * (np.log(ages) - log_scale), -700, 700)
            )
        lower, upper, entry = np.where((ages > 0) & (ages < np.inf), hazards, ages)
        return LifeData.from_bounds(lower, upper, data.count, entry)

    @property
    def standard_errors(self) -> Mapping[str, float]:
        """Standard errors of ``"shape"`` and each coefficient, from `covariance`."""
        errors = np.sqrt(self.covariance.diagonal()).tolist()
        return ReadOnly(zip(["shape", *self.coefficients], errors, strict=True))

    @property
    def covariance(self) -> Floats:
        """The covariance matrix of the shape and the coefficients, in that order.

        It is the inverse of the observed information. With few failures the estimates
        are far from normal: take bounds from `interval`, not from this.
        """
        whole_counts(self.data, "a standard error")
        slopes = np.eye(self._theta.size)
        slopes[1:, 1:] = self._axes.to_raw / self.shape
        slopes[1:, 0] = -slopes[1:, 1:] @ self._theta[1:] / self.shape
        return np.asarray(slopes @ covariance_at(self._peak) @ slopes.T)

    @property
    def free_parameters(self) -> int:
        """How many parameters were estimated, the k of the information criteria."""
        return self._theta.size

    @cached_property
    def _peak(self) -> Peak:
        x = self._axes.of(self._coding.terms(self.covariates, self.data.lower.size))
        return Peak(Likelihood(Batch.of(self.data), covariates=x.T), self._theta[None])

    def _log_scale(self, columns: Mapping[str, Column]) -> Floats:
        terms = self._coding.terms(columns)
        x = self._axes.of(terms.reshape(len(terms), -1))
        logs = self._theta[1:] @ x / self.shape + self._log_reference
        return np.asarray(logs.reshape(terms.shape[1:]))

    def _table(self) -> Table:
        errors = self.standard_errors if self.data._whole else {}
        estimates = {"shape": self.shape, **self.coefficients}
        rows = [(name, value, errors.get(name)) for name, value in estimates.items()]
        totals = [(*row, "") for row in self._totals()]
        return table(
            ["Weibull regression", "Value", "Standard error"], [*rows, *totals]
        )


def regress(data: LifeData | ArrayLike, covariates: Any) -> Regression:
    """Fit a Weibull whose log scale is linear in covariates, by maximum likelihood.

    The model is  ln η = b₀ + b₁x₁ + b₂x₂ + …,  with one shape. A power law has the
    covariate ln(stress), and Arrhenius's law has 1/kT.

    Parameters
    ----------
    data : LifeData or array
        Any kind of data, with counts and entry ages.
    covariates : mapping, or pandas or polars DataFrame
        A column for each covariate, in any units, matched to the data's rows by
        position. `LifeData.from_events` and `read_life_data` keep the rows' order;
        ``LifeData(failures, right=...)`` puts the failures first. A column of text,
        or of a frame's categories, gives groups: each is compared with the label that
        sorts first as text.

    Returns
    -------
    Regression

    Raises
    ------
    DataError
        If a covariate has a gap, the wrong length, or rows that are seen to be in
        another order.
    NoEstimateError
        If covariates are constant or collinear, a group has no failures, or the fit
        is exact. The message names the column.

    Warns
    -----
    DataWarning
        If a pandas index is out of order, and the data cannot confirm that order.
        Also if a label looks like a gap that was turned into text, such as ``"nan"``.

    Notes
    -----
    `interval` bounds ``"shape"`` or a coefficient by its name, and with ``given=`` the
    ``"scale"``, a ``"life"`` or a ``"reliability"``. Its methods are ``"wald"``,
    ``"likelihood"`` and the default, ``"corrected"``, which adds to the likelihood
    ratio's signed root r a correction for small samples, giving Barndorff-Nielsen's r*.

    The correction depends on how the test ended. It is that of Fraser, Reid and Wu if
    the test was stopped at failures, or ran until all had failed. It is Severini's for
    set ages. Without ``stopped=`` the rule is read from the survivors' ages, with a
    `FitWarning` if they leave it in doubt. Data with inspections or entry ages get
    Severini's in any case, with a `FitWarning` if they were stopped at failures. Where
    the data are too few for a correction, the default warns and gives ``"likelihood"``.

    Examples
    --------
    >>> import weibull as wb
    >>> fluid = wb.datasets.load("insulating_fluid")
    >>> fit = regress(fluid, {"log_kv": np.log(fluid.columns["voltage"])})
    >>> fit
    Weibull regression   Value  Standard error
    shape               0.7766         0.06835
    intercept            64.85           5.620
    log_kv              -17.73           1.607
    log-likelihood      -300.8
    units                   76
    >>> use = {"log_kv": np.log(20)}
    >>> round(fit.at(use).ppf(0.1))
    6879
    >>> round(wb.interval(fit, "life", at=0.1, given=use).lower)
    1487
    """
    sample = as_life_data(data)
    columns = read_covariates(covariates, sample)
    if columns and sample._regrouped:
        warnings.warn(
            "these data list all the failures first, then the survivors, then other "
            "units, and the covariates are taken in that order; to keep your own order "
            "of rows, build the data with LifeData.from_events or from_bounds",
            DataWarning,
            stacklevel=2,
        )
    batch = Batch.of(sample)
    check_groups(batch, columns)
    (used,) = batch.ended | batch.lasted
    coding = Coding(columns, used)
    terms = coding.terms(columns, used.size)
    axes = Axes(terms, used, coding.names)
    x = axes.of(terms)
    check_directions(batch, x, axes.to_standard, coding.names)
    theta, loglik = find_peak(batch, x)
    origin = math.log(batch.reached[0])  # the likelihood measures ages from here
    values = axes.to_raw @ theta[1:] / theta[0]
    values[0] += origin
    coefficients = ReadOnly(zip(coding.names, values.tolist(), strict=True))
    shape = float(theta[0])
    return Regression(
        shape,
        coefficients,
        loglik,
        sample,
        ReadOnly(columns),
        coding,
        axes,
        origin,
        theta,
    )
