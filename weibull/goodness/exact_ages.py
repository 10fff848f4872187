"""The distances for complete and right-censored data, rounded or not."""

from collections.abc import Iterator

import numpy as np

from .._checks import Floats, Seed
from ..distributions import InverseWeibull, Weibull
from ..nonparametric import from_here_on, product_limit
from ..resampling import Experiment
from ..results import Fit

# Among r failures, a tie of t adds (t³ − t) / 12r² to W², which averages about 0.06.
# Ties that add less than this in all are ignored.
_HARMLESS = 0.001


def exact_distances(
    fit: Fit, statistic: str, replicates: int, rng: Seed
) -> tuple[float, Iterator[Floats]]:
    """The data's distance from their fit, and blocks of the replicates' distances."""
    experiment = Experiment(fit, keep_ties=True)
    ties = experiment.count[experiment.failed]
    if np.sum(ties**3 - ties) / (12 * ties.sum() ** 2) < _HARMLESS:
        experiment = Experiment(fit, keep_ties=False)
    parameters = np.array([[fit.shape], [fit.scale], [fit.location]])
    observed = _distances(experiment, statistic, experiment.ages[None], parameters)
    blocks = experiment.repeat(replicates, rng)
    return float(observed[0]), (_distances(experiment, statistic, *b) for b in blocks)


def _distances(
    experiment: Experiment, statistic: str, ages: Floats, parameters: Floats
) -> Floats:
    """The statistic of each sample with an estimate. All are in the same order."""
    found = ~np.isnan(parameters[0])
    shape, scale, location = parameters[:, found, None]
    fitted = (
        InverseWeibull(shape=shape, scale=scale)
        if isinstance(experiment.model, InverseWeibull)
        else Weibull(shape=shape, scale=scale, location=location)
    )
    failed, count = experiment.failed, experiment.count
    at_risk = from_here_on(count)
    # Stretch i runs up to event i, and the last from the oldest unit onwards. On each,
    # `seen` is the Kaplan–Meier estimate and `watched` the share not yet withdrawn.
    surviving, watched = (
        np.append(1, product_limit(leaving * count, at_risk))
        for leaving in (failed, ~failed)
    )
    seen = 1 - surviving
    spent = np.asarray(fitted.cumulative_hazard(ages[found]))
    u = -np.expm1(-spent)
    if statistic == "ks":
        gaps = np.maximum(seen[1:] - u, u - seen[:-1])
        return np.asarray((watched[:-1] * gaps).max(axis=-1))

    weight = at_risk[0] * watched**2
    if statistic == "cvm":
        # ∫ (u − seen)² du on each stretch. The two outermost ends add nothing.
        tops, bottoms = _cube(u - seen[:-1]), _cube(u - seen[1:])
        return np.asarray((tops @ weight[:-1] - bottoms @ weight[1:]) / 3)
    # (u − seen)² / (u (1 − u)) = seen²/u + surviving²/(1 − u) − 1, integrated by parts.
    with np.errstate(all="ignore"):
        # A survivor may lie below an estimated location, where it adds nothing.
        logs = np.log(np.where(seen[1:] > 0, u, 1))
        total = (
            u @ np.diff(weight)
            - logs @ np.diff(weight * seen**2)
            - spent @ np.diff(weight * surviving**2)
        )
    # Only a failure that the model calls impossible makes the integral diverge.
    return np.where(np.isnan(total), np.inf, total - weight[-1])


def _cube(values: Floats) -> Floats:
    return values * values * values  # many times quicker than a power of a negative
