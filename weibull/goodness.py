"""Tests of fit, with p-values that allow for the parameters having been estimated."""

from dataclasses import dataclass

import numpy as np

from ._checks import Floats, Seed, check_choice
from .distributions import InverseWeibull, Weibull
from .errors import NoEstimateError
from .resampling import Samples, observed_sample, refits, same_order
from .results import Fit, check_fit
from .tables import Table, Tabulated, table

_NAMES = {
    "ad": "Anderson–Darling",
    "cvm": "Cramér–von Mises",
    "ks": "Kolmogorov–Smirnov",
}


@dataclass(frozen=True, repr=False)
class GoodnessOfFit(Tabulated):
    """The result of `goodness_of_fit`.

    Attributes
    ----------
    name : str
        The name of the test.
    statistic : float
        The distance between the sample and the fitted model.
    pvalue : float
        How often a sample from the model lies at least as far from its own fit.
    replicates : int
        The number of simulated samples behind the p-value.
    discarded : int
        The number of further samples that had no estimate, and so no distance.
    """

    name: str
    statistic: float
    pvalue: float
    replicates: int
    discarded: int

    def _table(self) -> Table:
        rows = [
            ("statistic", self.statistic),
            ("p-value", self.pvalue),
            ("replicates", self.replicates),
        ]
        if self.discarded:
            rows.append(("discarded, with no estimate", self.discarded))
        return table([self.name, "Value"], rows)


def goodness_of_fit(
    fit: Fit, statistic: str = "ad", replicates: int = 9999, rng: Seed = 0
) -> GoodnessOfFit:
    """Test whether the data could have come from the fitted kind of model.

    Samples are drawn from the fitted model, censored as the data were, and each is
    fitted again by the same method and options. A small p-value is evidence against
    the model; a large one does not prove it. Coarsely rounded data also give a small
    p-value, since the model allows no ties.

    With survivors, the model is compared with the Kaplan–Meier estimate up to the
    oldest unit. Where some were withdrawn earlier, the difference is multiplied by the
    estimated share not yet withdrawn, so that a thin tail cannot decide the test. Each
    replicate keeps the data's order of failures and withdrawals.

    Parameters
    ----------
    fit : Fit
        A fit to complete or right-censored data.
    statistic : str
        ``"ad"`` (Anderson–Darling A², the most alert to the tails), ``"cvm"``
        (Cramér–von Mises W²) or ``"ks"`` (Kolmogorov–Smirnov D).
    replicates : int
        How many samples to draw. The least possible p-value is 1/(replicates + 1).
        With survivors, all but two-parameter Weibull maximum likelihood refit them one
        by one, so ask for fewer.
    rng : int or numpy.random.Generator
        The seed.

    Returns
    -------
    GoodnessOfFit
        With ``statistic`` and ``pvalue``. The p-value counts the ``replicates`` that
        had an estimate, as the data did, and ``discarded`` counts the rest.

    Raises
    ------
    ValueError
        If the data are left- or interval-censored or have entry ages, or if they
        have too few failures to disagree with the fit.

    Examples
    --------
    >>> import weibull as wb
    >>> test = goodness_of_fit(wb.fit(wb.datasets.load("ball_bearings")))
    >>> round(test.statistic, 3), round(test.pvalue, 1)
    (0.329, 0.5)
    """
    check_fit(fit)
    check_choice(statistic, _NAMES, "statistic")
    data = fit.data
    if not data._only_right_censored:
        raise ValueError(
            "goodness_of_fit needs complete or right-censored data, and these are "
            "left- or interval-censored or have entry ages; compare models by their "
            "aic instead"
        )
    failures = int(data.count[data._exact].sum())
    if failures <= fit.free_parameters:
        raise NoEstimateError(
            f"a test needs more failures than the {fit.free_parameters} estimated "
            f"parameters; these data have {failures}"
        )
    seen = observed_sample(fit)
    ages, failed, count = seen.ages, seen.failed, seen.count
    order = np.lexsort((~failed[0], ages[0]))  # at a tie, the failure comes first
    sample = Samples(ages[:, order], failed[:, order], count[:, order])
    parameters = np.array([[fit.shape], [fit.scale], [fit.location]])
    observed = float(_distances(fit.model, statistic, sample, parameters)[0])

    kept = further = 0
    for samples, parameters in refits(fit, same_order(fit), replicates, rng):
        distances = _distances(fit.model, statistic, samples, parameters)
        kept += distances.size
        # Distances that differ only by rounding count as equal.
        further += int(np.sum(distances >= observed * (1 - 1e-9)))
    if not kept:
        raise NoEstimateError(
            f"none of the {replicates} replicates had an estimate; ask for more"
        )
    pvalue = (further + 1) / (kept + 1)
    return GoodnessOfFit(
        _NAMES[statistic], observed, pvalue, kept, int(replicates) - kept
    )


def _distances(
    model: str, statistic: str, samples: Samples, parameters: Floats
) -> Floats:
    """The statistic of each sample with an estimate. All are in the same order."""
    found = ~np.isnan(parameters[0])
    shape, scale, location = parameters[:, found, None]
    fitted = (
        InverseWeibull(shape=shape, scale=scale)
        if model == "inverse"
        else Weibull(shape=shape, scale=scale, location=location)
    )
    failed, count = samples.failed[0], samples.count[0]
    at_risk = np.cumsum(count[::-1])[::-1]
    # Stretch i runs up to unit i, and the last from the oldest unit onwards. On each,
    # `seen` is the Kaplan–Meier estimate and `watched` the share not yet withdrawn.
    surviving, watched = (
        np.append(1, np.cumprod(1 - leaving * count / at_risk))
        for leaving in (failed, ~failed)
    )
    seen = 1 - surviving
    spent = np.asarray(fitted.cumulative_hazard(samples.ages[found]))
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
