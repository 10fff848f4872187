"""A mixture of two Weibulls: each unit is of one kind or the other, unlabelled."""

import warnings
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import expit, logit

from .._checks import Flags, Floats, Seed, as_generator
from ..data import LifeData, as_life_data
from ..distributions import Weibull
from ..errors import FitWarning, NoEstimateError
from ..likelihood.newton import Summit
from ..results import FittedModel
from ..tables import Table, table
from .limited import limited_summits
from .mixed_distribution import MixedDistribution
from .populations import Populations

_STARTS = 120
# A part is a spike if it has fewer units than this and so many times the other's shape.
_FEWEST_UNITS, _STEEPER = 5, 10

_NO_PEAK = (
    "the search found no interior maximum: each climb ended on a spike, where one part "
    "shrinks onto one age or a few close failures, or where the data cannot tell two "
    "parts apart; use fit(data), or collect failures at more ages"
)
_LIMITED = (
    "the search found no interior maximum as high as where one part never fails, so "
    "that part has no shape or scale; use fit_limited(data)"
)


@dataclass(frozen=True, repr=False, eq=False)
class MixtureFit(FittedModel):
    """The result of `fit_mixture`.

    Attributes
    ----------
    weights : pair of float
        Each part's share of new units.
    parts : pair of Weibull
        In order of scale.
    loglik : float
    free_parameters : int
        The k of the information criteria: 5.
    data : LifeData
    """

    weights: tuple[float, ...]
    parts: tuple[Weibull, ...]
    loglik: float
    data: LifeData

    free_parameters = 5

    @property
    def distribution(self) -> MixedDistribution:
        """The life of a unit whose part is not known."""
        return MixedDistribution(self.weights, self.parts)

    def _table(self) -> Table:
        rows: list[tuple[str, float]] = []
        for j, (weight, part) in enumerate(zip(self.weights, self.parts, strict=True)):
            values = {"weight": weight, "shape": part.shape, "scale": part.scale}
            rows += [(f"{name} {j + 1}", float(x)) for name, x in values.items()]
        rows += self._totals()
        return table(["Mixture, best interior maximum found", "Value"], rows)


def fit_mixture(data: LifeData | ArrayLike, *, rng: Seed = 0) -> MixtureFit:
    """Fit a mixture of two Weibulls, from any censoring, counts and entry ages.

    The likelihood has several maxima, and grows without limit as one part shrinks to
    a spike on an exact failure. The result is the best interior maximum that a search
    from 120 random starts finds, which is no proof that there is none better. `rng`
    seeds the starts. A part of under five units with over ten times the other's shape
    is counted as a spike, since chance alone puts a few failures close together.

    Raises
    ------
    NoEstimateError
        If the search finds only spikes, or no maximum better than one Weibull or than
        `fit_limited`.

    Warns
    -----
    FitWarning
        If one Weibull has the better AIC.

    Examples
    --------
    >>> import weibull as wb
    >>> waits = fit_mixture(wb.datasets.load("geyser_waits"))
    >>> [round(weight, 2) for weight in waits.weights]
    [0.3, 0.7]
    >>> [round(part.scale, 1) for part in waits.parts]
    [55.3, 81.8]
    """
    data = as_life_data(data)
    likelihood = Populations.of(data)
    sketch = likelihood.sketch
    found = sketch.climb(_starts(sketch, as_generator(rng)))
    heights = np.array([-np.inf])
    if (wanted := _interior(sketch, found)).any():
        found = likelihood.settle(found, wanted)
        heights = np.where(_interior(likelihood, found), found.loglik, -np.inf)

    # The simpler models lie on the edge of this one, and a maximum must beat them.
    plain, limited = limited_summits(likelihood)
    single, loglik = plain.loglik[0] + likelihood.noise, float(heights.max())
    if (limited.converged & (limited.loglik > max(loglik, single))).any():
        raise NoEstimateError(_LIMITED)
    if loglik <= single:
        raise NoEstimateError(_NO_PEAK)
    if loglik < single + 3 and data._whole:
        warnings.warn(
            f"two parts raise the log-likelihood by only {loglik - single:.2g}, so one "
            "Weibull has the better AIC and the parts may be chance; see fit(data)",
            FitWarning,
            stacklevel=2,
        )
    theta = found.theta[heights.argmax()]
    weights, parts = expit([theta[-1], -theta[-1]]).tolist(), likelihood.parts(theta)
    order = 1 if parts[0].scale <= parts[1].scale else -1
    return MixtureFit((*weights[::order],), (*parts[::order],), loglik, data)


def _interior(likelihood: Populations, found: Summit) -> Flags:
    """Which climbs ended on a peak that is not a spike."""
    shapes, members = found.theta[:, :-1:2], likelihood.members(found.theta)
    spike = (shapes > _STEEPER * shapes[:, ::-1]) & (members < _FEWEST_UNITS)
    return np.asarray(found.converged & ~spike.any(axis=-1))


def _starts(likelihood: Populations, rng: np.random.Generator) -> Floats:
    """A part of any width at some failure, beside a broad part that suits them all."""
    place, narrow, broad, share, odds = rng.random((5, _STARTS))
    (rows,) = likelihood.failures.nonzero()
    rows = rows[likelihood.log_ages[rows].argsort(stable=True)]
    counts, logs = likelihood.failures[rows], likelihood.log_ages[rows]
    ranks = (counts.cumsum() - counts / 2) / counts.sum()
    log_scale = np.interp(np.sin(place * np.pi / 2) ** 2, ranks, logs)
    first, second = likelihood.rough_shape() * np.exp(
        [4 * narrow - 0.5, 1.5 * broad - 1]
    )
    failed = counts.sum() / likelihood.units.clip(0).sum()
    # The steeper a part, the fewer of the failures it can account for.
    weight = failed**share * expit(4 * odds - 1 - 3 * narrow)
    intercept = likelihood.rough_intercept(second, np.ones(_STARTS))
    return np.column_stack([first, first * log_scale, second, intercept, logit(weight)])
