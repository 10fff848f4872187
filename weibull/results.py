"""What `fit` and `fit_many` return."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ._checks import Floats, ReadOnly
from .data import LifeData, whole_counts
from .distributions import InverseWeibull, Weibull
from .errors import NoEstimateError
from .likelihood import Batch, Likelihood, Peak, log_likelihood, measured_from
from .tables import Table, Tabulated, table

_MODEL_NAMES = {
    "weibull": "Weibull",
    "weibull3": "Three-parameter Weibull",
    "inverse": "Inverse Weibull",
}


class _Options(Mapping[str, Any]):
    """A read-only copy of some options. Unlike a mapping proxy, it can be pickled."""

    def __init__(self, options: Mapping[str, Any]) -> None:
        plain = {name: np.asarray(value).tolist() for name, value in options.items()}
        self._values = {
            name: tuple(value) if isinstance(value, list) else value
            for name, value in plain.items()
        }

    def __getitem__(self, name: str) -> Any:
        return self._values[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._values)

    def __len__(self) -> int:
        return len(self._values)

    def __repr__(self) -> str:
        return repr(self._values)


class FittedModel(Tabulated):
    """What follows from any fit's `data`, `loglik` and `free_parameters`."""

    data: LifeData
    loglik: Any  # a field in some kinds of fit, and a property in others
    free_parameters: Any

    @property
    def aic(self) -> float:
        """Akaike's information criterion, −2ℓ + 2k. Smaller is better."""
        return self._criterion(2)

    @property
    def bic(self) -> float:
        """The Bayesian information criterion, −2ℓ + k ln n, for n units."""
        return self._criterion(math.log(self.data.n))

    def _criterion(self, penalty: float) -> float:
        whole_counts(self.data, "an information criterion")
        return float(-2 * self.loglik + penalty * self.free_parameters)

    def _totals(self) -> list[tuple[str, float]]:
        return [("log-likelihood", self.loglik), ("units", self.data.n)]


@dataclass(frozen=True, repr=False, eq=False)
class Fit(FittedModel):
    """A fitted model.

    Attributes
    ----------
    shape, scale, location : float
        The estimates, or the values at which they were held.
    model, method : str
        As passed to `fit`.
    options : mapping
        A read-only copy of the options passed to `fit`, with arrays as tuples.
    data : LifeData
        The sample.
    """

    shape: float
    scale: float
    location: float
    model: str
    method: str
    options: Mapping[str, Any]
    data: LifeData

    def __post_init__(self) -> None:
        object.__setattr__(self, "options", _Options(self.options))

    @property
    def distribution(self) -> Weibull | InverseWeibull:
        """The fitted distribution."""
        if self.model == "inverse":
            return InverseWeibull(shape=self.shape, scale=self.scale)
        return Weibull(shape=self.shape, scale=self.scale, location=self.location)

    @property
    def free_parameters(self) -> int:
        """How many parameters were estimated, the k of the information criteria."""
        held = sum(is_held(self, name) for name in ("shape", "scale"))
        return (3 if self.model == "weibull3" else 2) - held

    @cached_property
    def loglik(self) -> float:
        """Log-likelihood ℓ of the data under the fitted distribution."""
        return log_likelihood(self.distribution, self.data)

    @property
    def standard_errors(self) -> Mapping[str, float]:
        """The standard errors of ``"shape"`` and ``"scale"``, from `covariance`.

        Examples
        --------
        >>> import weibull as wb
        >>> errors = wb.fit(wb.datasets.load("ball_bearings")).standard_errors
        >>> round(errors["shape"], 3), round(errors["scale"], 2)
        (0.329, 8.6)
        """
        shape, scale = np.sqrt(self._relative_covariance().diagonal()).tolist()
        return ReadOnly({"shape": self.shape * shape, "scale": self.scale * scale})

    @property
    def covariance(self) -> Floats:
        """The 2 × 2 covariance matrix of the shape and the scale, in that order.

        It is the inverse of the observed information, so it needs a two-parameter
        maximum-likelihood fit. A fixed shape has no variance. With few failures the
        estimates are far from normal: take bounds from `interval`, not from this.
        """
        sizes = np.array([self.shape, self.scale])
        with np.errstate(over="ignore"):
            return np.asarray(self._relative_covariance() * sizes * sizes[:, None])

    def _relative_covariance(self) -> Floats:
        """The covariance of ln β and ln η, which is c/β plus a constant."""
        if self.method != "mle" or self.model == "weibull3":
            raise ValueError(
                "standard errors need a maximum-likelihood fit with no estimated "
                f"location, and this is {self.model!r} by {self.method!r}; use "
                "fit(data), with location= if there is one, or measure this method's "
                "spread with simulate()"
            )
        whole_counts(self.data, "a standard error")
        peak = peak_of(self)
        shape, intercept = peak.theta[0]
        slopes = np.array([[1, 0], [-intercept / shape, 1]]) / shape
        return np.asarray(slopes @ covariance_at(peak) @ slopes.T)

    @property
    def hqc(self) -> float:
        """The Hannan–Quinn criterion, −2ℓ + 2k ln ln n. NaN for a single unit."""
        n = self.data.n
        return self._criterion(2 * math.log(math.log(n)) if n > 1 else math.nan)

    def _table(self) -> Table:
        names = ["shape", "scale"]
        if self.location or self.model == "weibull3":
            names.append("location")
        rows: list[tuple[str, float]] = [
            (name + " (fixed)" * is_held(self, name), getattr(self, name))
            for name in names
        ]
        rows += self._totals()
        return table([f"{_MODEL_NAMES[self.model]}, {self.method}", "Value"], rows)


@dataclass(frozen=True, repr=False, eq=False)
class Fits(Tabulated):
    """Estimates from many samples.

    Attributes
    ----------
    shape, scale, location : array
        One value for each sample; NaN where it has no estimate.
    model, method : str
        As passed to `fit_many`.
    """

    shape: Floats
    scale: Floats
    location: Floats
    model: str
    method: str

    def _table(self) -> Table:
        missing = int(np.isnan(self.shape).sum())
        return table(
            [f"{_MODEL_NAMES[self.model]}, {self.method}", "Samples"],
            [("fitted", self.shape.size - missing), ("no estimate", missing)],
        )


def check_fit(fit: object, kind: type = Fit, maker: str = "fit") -> None:
    """Refuse anything but the result of `maker`, such as the data themselves."""
    if not isinstance(fit, kind):
        raise TypeError(
            f"fit must be the result of {maker}(); got a {type(fit).__name__}"
        )


def peak_of(fit: Fit) -> Peak:
    """The likelihood around a maximum-likelihood fit, with ages from its location."""
    likelihood = Likelihood(Batch.of(measured_from(fit.location, fit.data)), fit.model)
    theta = likelihood.parameters(fit.shape, fit.scale)
    return Peak(likelihood, theta, hold_shape=is_held(fit, "shape"))


def covariance_at(peak: Peak) -> Floats:
    """The covariance of θ for a single sample, or a refusal if it has none."""
    (covariance,) = peak.covariance
    if not np.isfinite(covariance).all():
        raise NoEstimateError(
            "the likelihood is too flat at its peak to give standard errors; use "
            "interval() with method='likelihood'"
        )
    return np.asarray(covariance)


def is_held(fit: Fit, parameter: str) -> bool:
    """Whether a parameter was given instead of estimated."""
    return fit.options.get(parameter) is not None
