"""What `fit` and `fit_many` return."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ._checks import Floats
from .data import LifeData
from .distributions import InverseWeibull, Weibull
from .likelihood import log_likelihood
from .tables import Table, Tabulated, table

_MODEL_NAMES = {
    "weibull": "Weibull",
    "weibull3": "Three-parameter Weibull",
    "inverse": "Inverse Weibull",
}


@dataclass(frozen=True, repr=False, eq=False)
class Fit(Tabulated):
    """A fitted model.

    Attributes
    ----------
    shape, scale, location : float
        The estimates, or the values at which they were held.
    model, method : str
        As passed to `fit`.
    options : mapping
        The options passed to `fit`.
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

    @property
    def distribution(self) -> Weibull | InverseWeibull:
        """The fitted distribution."""
        if self.model == "inverse":
            return InverseWeibull(shape=self.shape, scale=self.scale)
        return Weibull(shape=self.shape, scale=self.scale, location=self.location)

    @property
    def free_parameters(self) -> int:
        """How many parameters were estimated: k in the criteria below."""
        held = sum(self.options.get(name) is not None for name in ("shape", "scale"))
        return (3 if self.model == "weibull3" else 2) - held

    @cached_property
    def loglik(self) -> float:
        """Log-likelihood ℓ of the data under the fitted distribution."""
        return log_likelihood(self.distribution, self.data)

    @property
    def aic(self) -> float:
        """Akaike's information criterion, −2ℓ + 2k. Smaller is better."""
        return self._criterion(2)

    @property
    def bic(self) -> float:
        """The Bayesian information criterion, −2ℓ + k ln n, for n units."""
        return self._criterion(math.log(self.data.n))

    @property
    def hqc(self) -> float:
        """The Hannan–Quinn criterion, −2ℓ + 2k ln ln n. NaN for a single unit."""
        n = self.data.n
        return self._criterion(2 * math.log(math.log(n)) if n > 1 else math.nan)

    def _criterion(self, penalty: float) -> float:
        return -2 * self.loglik + penalty * self.free_parameters

    def _table(self) -> Table:
        names = ["shape", "scale"]
        if self.location or self.model == "weibull3":
            names.append("location")
        rows: list[tuple[str, float]] = [
            (
                name + " (fixed)" * (self.options.get(name) is not None),
                getattr(self, name),
            )
            for name in names
        ]
        rows += [("log-likelihood", self.loglik), ("units", self.data.n)]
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
