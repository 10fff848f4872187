"""What every distribution offers, built from its hazard and its quantiles."""

from abc import ABC, abstractmethod
from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from .._checks import (
    Floats,
    Numbers,
    Seed,
    as_counts,
    as_floats,
    as_generator,
    as_parameter,
    require,
)
from ..errors import DataError
from .special import log_exponential_cdf


def plain(values: ArrayLike) -> Numbers:
    """Return a Python float for a single value, and an array otherwise."""
    array = np.asarray(values, dtype=np.float64)
    return array if array.ndim else float(array)


def _at(function: Callable[[Floats], Floats], t: ArrayLike) -> Numbers:
    ages = as_floats(t, "t")
    # Logs of zero and overflows to infinity are the right answers at the ends.
    with np.errstate(all="ignore"):
        return plain(np.where(np.isnan(ages), np.nan, function(ages)))


def _as_shares(values: ArrayLike, name: str) -> Floats:
    shares = as_floats(values, name)
    require((shares >= 0) & (shares <= 1), shares, name, "lie between 0 and 1")
    return shares


class Distribution(ABC):
    """The methods that all the distributions share.

    Ages, probabilities and parameters may be arrays, and broadcast as in NumPy.
    """

    @abstractmethod
    def _log_hazard(self, t: Floats) -> Floats: ...

    @abstractmethod
    def _cumulative_hazard(self, t: Floats) -> Floats: ...

    @abstractmethod
    def _quantile(self, p: Floats, q: Floats) -> Floats:
        """The age with shares `p` failed and `q` surviving. The smaller is exact."""

    @abstractmethod
    def _remaining(self, age: Floats) -> Floats: ...

    @abstractmethod
    def mean(self) -> Numbers:
        """Expected value."""

    @abstractmethod
    def var(self) -> Numbers:
        """Variance."""

    # A dataclass's own comparison would raise on array parameters.
    def __eq__(self, other: object) -> bool:
        if type(other) is not type(self):
            return NotImplemented
        return self._identity() == other._identity()

    def __hash__(self) -> int:
        return hash(self._identity())

    def _identity(self) -> tuple[object, ...]:
        return tuple((np.shape(x), *np.ravel(x)) for x in vars(self).values())

    def _check_parameters(self, *positive: str) -> None:
        for name, value in vars(self).items():
            checked = as_parameter(value, name, positive=name in positive)
            object.__setattr__(self, name, checked)
        try:
            self._batch_shape()
        except ValueError:
            shapes = {name: np.shape(value) for name, value in vars(self).items()}
            raise DataError(f"parameters must broadcast; got {shapes}") from None

    def _batch_shape(self) -> tuple[int, ...]:
        return np.broadcast(*vars(self).values()).shape

    def _logpdf(self, t: Floats) -> Floats:
        spent = self._cumulative_hazard(t)
        return np.where(spent == np.inf, -np.inf, self._log_hazard(t) - spent)

    def _logcdf(self, t: Floats) -> Floats:
        return log_exponential_cdf(np.log(self._cumulative_hazard(t)))

    def _spent_after(self, age: Floats, further: Floats) -> Floats:
        return self._cumulative_hazard(age + further) - self._cumulative_hazard(age)

    def _as_reached(self, age: ArrayLike) -> Floats:
        ages, end = np.broadcast_arrays(as_floats(age, "age"), self.ppf(1))
        require(
            np.isfinite(ages) & (ages < end), ages, "age", "be one that units reach"
        )
        return ages

    def pdf(self, t: ArrayLike) -> Numbers:
        """Density at `t`."""
        return _at(lambda t: np.exp(self._logpdf(t)), t)

    def logpdf(self, t: ArrayLike) -> Numbers:
        """Logarithm of the density, finite long after the density has underflowed."""
        return _at(self._logpdf, t)

    def cdf(self, t: ArrayLike) -> Numbers:
        """Probability of failing by `t`."""
        return _at(lambda t: -np.expm1(-self._cumulative_hazard(t)), t)

    def sf(self, t: ArrayLike) -> Numbers:
        """Probability of surviving past `t`: the reliability."""
        return _at(lambda t: np.exp(-self._cumulative_hazard(t)), t)

    def logcdf(self, t: ArrayLike) -> Numbers:
        """Logarithm of `cdf`, accurate in both tails."""
        return _at(self._logcdf, t)

    def logsf(self, t: ArrayLike) -> Numbers:
        """Logarithm of `sf`, accurate in both tails."""
        return _at(lambda t: -self._cumulative_hazard(t), t)

    def conditional_sf(self, further: ArrayLike, *, age: ArrayLike) -> Numbers:
        """Probability that a unit still working at `age` survives a `further` stretch.

        It is ``sf(age + further) / sf(age)``, also where both have underflowed.
        """
        ages, stretch = self._as_reached(age), as_floats(further, "further")
        require(stretch >= 0, stretch, "further", "be 0 or more")
        return _at(lambda t: np.exp(-self._spent_after(t, stretch)), ages)

    def mean_residual_life(self, age: ArrayLike) -> Numbers:
        """Expected life that remains to a unit still working at `age`."""
        return _at(self._remaining, self._as_reached(age))

    def hazard(self, t: ArrayLike) -> Numbers:
        """Failure rate at `t` among the units that have survived to `t`."""
        return _at(lambda t: np.exp(self._log_hazard(t)), t)

    def cumulative_hazard(self, t: ArrayLike) -> Numbers:
        """Integral of the hazard up to `t`."""
        return _at(self._cumulative_hazard, t)

    def ppf(self, p: ArrayLike) -> Numbers:
        """Age by which a share `p` has failed: ``ppf(0.1)`` is the B10 life."""
        return _at(lambda p: self._quantile(p, 1 - p), _as_shares(p, "p"))

    def isf(self, q: ArrayLike) -> Numbers:
        """Age that a share `q` survives: the inverse of `sf`, accurate for tiny `q`."""
        return _at(lambda q: self._quantile(1 - q, q), _as_shares(q, "q"))

    def median(self) -> Numbers:
        """Age by which half have failed."""
        return self.ppf(0.5)

    def std(self) -> Numbers:
        """Standard deviation."""
        return plain(np.sqrt(self.var()))

    def rvs(
        self, size: int | tuple[int, ...] | None = None, rng: Seed = None
    ) -> Numbers:
        """Draw random values. `rng` is a seed or a NumPy generator."""
        batch = self._batch_shape()
        sizes = as_counts(batch if size is None else size, "size", least=0)
        shares = as_generator(rng).random([int(length) for length in sizes.flat])
        try:
            np.broadcast_to(np.empty(batch), shares.shape)
        except ValueError:  # stretching the draws instead would make them dependent
            rule = f"end in the parameters' shape {batch}"
            raise DataError(f"size must {rule}; size is {size}") from None
        return self.ppf(shares)
