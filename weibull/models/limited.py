"""Limited failure: only a fraction of the units can fail."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import expit, logit

from .._checks import Floats
from ..data import LifeData, as_life_data
from ..distributions import Weibull
from ..errors import NoEstimateError
from ..likelihood.newton import Summit
from ..results import FittedModel
from ..tables import Table, table
from .mixed_distribution import MixedDistribution
from .populations import Populations

_ALL = 700.0  # the logit of a fraction that cannot be told from 1

_FRACTION_AT_1 = (
    "the likelihood is nowhere higher than at a fraction of 1, the boundary that is "
    "the plain Weibull: nothing in these data shows that any unit cannot fail; use "
    "fit(data), or test for longer"
)
_NO_PEAK = (
    "the likelihood has no peak, because the failures do not fix a shape, a scale and "
    "a fraction: it keeps rising, or stays level, towards an extreme of one of them; "
    "failures at more ages are needed, among units watched from new"
)


@dataclass(frozen=True, repr=False, eq=False)
class LimitedFit(FittedModel):
    """The result of `fit_limited`.

    Attributes
    ----------
    fraction : float
        The share of new units that can fail.
    shape, scale : float
        The Weibull of those that can.
    loglik : float
    free_parameters : int
        The k of the information criteria: 3.
    data : LifeData
    """

    fraction: float
    shape: float
    scale: float
    loglik: float
    data: LifeData

    free_parameters = 3

    @property
    def distribution(self) -> MixedDistribution:
        """The life of any unit. Its mean is infinite, as is `ppf` past the fraction."""
        part = Weibull(shape=self.shape, scale=self.scale)
        return MixedDistribution((self.fraction,), (part,), 1 - self.fraction)

    def _table(self) -> Table:
        rows = [(name, getattr(self, name)) for name in ("fraction", "shape", "scale")]
        rows += self._totals()
        return table(["Limited failure, mle", "Value"], rows)


def fit_limited(data: LifeData | ArrayLike) -> LimitedFit:
    """Fit a population in which a fraction has a Weibull life and the rest never fail.

    The estimate is by maximum likelihood, from any censoring, counts and entry ages.
    ``interval(fit, "fraction")`` bounds the fraction by its profile likelihood. An
    upper bound of 1 says that the data allow every unit to fail. ``method="wald"``
    gives normal bounds on the logit, which are far too hopeful after a short test.

    Raises
    ------
    NoEstimateError
        If the likelihood is highest at a fraction of 1, or has no peak.

    Examples
    --------
    >>> import weibull as wb
    >>> circuits = fit_limited(wb.datasets.load("integrated_circuits"))
    >>> circuits
    Limited failure, mle     Value
    fraction              0.006744
    shape                   0.4960
    scale                    28.37
    log-likelihood          -293.0
    units                     4156
    >>> [round(end, 4) for end in wb.interval(circuits, "fraction")]
    [0.0049, 0.0091]
    """
    data = as_life_data(data)
    likelihood = Populations.of(data)
    plain, summit = limited_summits(likelihood)
    highest = np.nanmax(summit.loglik)
    peaks = summit.converged & (summit.loglik >= highest - likelihood.noise)
    if plain.loglik[0] >= highest - likelihood.noise:
        raise NoEstimateError(_FRACTION_AT_1 if plain.converged[0] else _NO_PEAK)
    if not peaks.any():
        raise NoEstimateError(_NO_PEAK)
    theta, loglik = summit.theta[peaks][0], summit.loglik[peaks][0]
    (part,) = likelihood.parts(theta)
    values = expit(theta[-1]), part.shape, part.scale, loglik
    fraction, shape, scale, loglik = map(float, values)
    return LimitedFit(fraction, shape, scale, loglik, data)


def limited_summits(likelihood: Populations) -> tuple[Summit, Summit]:
    """The top of ℓ at a fraction of 1, and the highest climbs with it free."""
    sketch = likelihood.sketch
    failed = sketch.failures.sum() / sketch.units.clip(0).sum()
    logits = np.linspace(logit(0.9 * failed), 4, 8)
    found = sketch.climb(sketch.climb(_starts(sketch, logits), hold=True).theta)
    plain = profile(likelihood, np.array([_ALL]))
    return plain, likelihood.settle(found, np.isfinite(found.loglik))


def profile(likelihood: Populations, logits: Floats) -> Summit:
    """The best θ at each logit of the fraction."""
    sketch = likelihood.sketch
    found = sketch.climb(_starts(sketch, logits), hold=True)
    best = np.fmax(found.loglik, -np.inf).reshape(logits.size, -1).argmax(axis=-1)
    theta = found.theta.reshape(logits.size, -1, 3)[np.arange(logits.size), best]
    return likelihood.climb(theta, hold=True)


def _starts(likelihood: Populations, logits: Floats) -> Floats:
    """Lines of three slopes for each logit, drawn with the survivors and without."""
    grid = np.meshgrid(logits, [0.4, 1, 4], [0, 1], indexing="ij")
    held, slope, counted = (each.ravel() for each in grid)
    shape = slope * likelihood.rough_shape()
    intercept = likelihood.rough_intercept(shape, counted * expit(held))
    return np.column_stack([shape, intercept, held])
