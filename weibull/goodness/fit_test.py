"""Set the data's distance from their fit against those of simulated samples."""

import warnings
from dataclasses import dataclass, replace

import numpy as np

from .._checks import Seed, check_choice
from ..data import LifeData, merged, whole_counts
from ..errors import FitWarning, NoEstimateError
from ..resampling import without_certainties
from ..results import Fit, check_fit
from ..tables import Table, Tabulated, table
from .exact_ages import exact_distances
from .grouped_ages import grouped_distances
from .rounding import unrounded, with_ties_restored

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
    the model; a large one does not prove it.

    Tied failures are taken to have been rounded to the nearest value, and are tied
    again in each replicate. Enter ages that were rounded up or down as intervals, and
    those that would round to zero as left-censored.

    With survivors, the model is compared with the Kaplan–Meier estimate up to the
    oldest unit. Where some were withdrawn earlier, the difference is multiplied by the
    estimated share not yet withdrawn, so that a thin tail cannot decide the test. Each
    replicate keeps the data's order of failures and withdrawals.

    With left- or interval-censored failures or entry ages, each unit is spread over
    its window as the model would spread it, and the model is compared with the result.
    The replicates redraw the failures between inspections, and are refitted by one
    linear step. If exact failures among them are tied, each is first given a window as
    wide as the usual gap between two. If units had different inspections, the p-value
    is rougher.

    Parameters
    ----------
    fit : Fit
        The result of `fit`.
    statistic : str
        ``"ad"`` (Anderson–Darling A², the most alert to the tails), ``"cvm"``
        (Cramér–von Mises W²) or ``"ks"`` (Kolmogorov–Smirnov D).
    replicates : int
        How many samples to draw. The least possible p-value is 1/(replicates + 1).
        A run that lasts over ten seconds reports its progress to the logger
        ``"weibull"``.
    rng : int or numpy.random.Generator
        The seed.

    Returns
    -------
    GoodnessOfFit
        With ``statistic`` and ``pvalue``. The p-value counts the ``replicates`` that
        had an estimate, as the data did, and ``discarded`` counts the rest.

    Raises
    ------
    NoEstimateError
        If the data have too few failures or inspections to disagree with the fit,
        or are the history of repaired machines and not a sample of lives.
    DataError
        If any count is fractional.

    Warns
    -----
    FitWarning
        If tied failures are unevenly spaced, as when ages are kept to one significant
        figure, or stand for classes of different widths. Not all uneven rounding can
        be seen: months turned into years and rounded again must be given as intervals.
        Also if the ages are too coarse to show whether they are a history of repairs.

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
    failures = int(whole_counts(data, "a test of fit")[~data._right].sum())
    if failures <= fit.free_parameters:
        raise NoEstimateError(
            f"a test needs more failures than the {fit.free_parameters} estimated "
            f"parameters; these data have {failures}"
        )
    _check_not_repairs(data)
    kept = further = 0
    with np.errstate(all="ignore"):  # a hazard may be infinite, and a window empty
        fit = with_ties_restored(replace(fit, data=without_certainties(fit)))
        if fit.data._only_right_censored:
            observed, blocks = exact_distances(fit, statistic, replicates, rng)
        else:
            fit = unrounded(fit)
            observed, blocks = grouped_distances(fit, statistic, replicates, rng)
        for distances in blocks:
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


def _check_not_repairs(data: LifeData) -> None:
    """Refuse data whose late rows each take up where a failure left off."""
    late, failed = data.entry > 0, data._exact
    if np.unique(data.entry[late]).size < 3:
        return
    entered, ended = data.count[late], data.count[failed]
    _, unmatched = merged(
        np.r_[data.entry[late], data.lower[failed]], np.r_[entered, -ended]
    )
    # Rounded entry ages match failures by chance, but do not account for most of them.
    if np.any(unmatched > 0) or 2 * entered.sum() < ended.sum():
        return
    doubt = (
        "every entry age is the age of a failure, as in the history of repaired "
        "machines, where this test does not hold its level; for such a history, use "
        "the Cramér–von Mises test for a power-law process, in Chapter 26"
    )
    # If the failures take most of the ages that rounding allows, any entry matches.
    ages = np.unique(data.lower[failed])
    if 2 * ages.size * np.diff(ages).min() < np.ptp(ages):
        raise NoEstimateError(doubt)
    warnings.warn(doubt, FitWarning, stacklevel=3)
