"""Set the data's distance from their fit against those of simulated samples."""

from dataclasses import dataclass, replace

import numpy as np

from .._checks import Seed, check_choice
from ..data import LifeData, whole_counts
from ..errors import NoEstimateError
from ..fitting import fit as fit_again
from ..resampling import spent_by
from ..results import Fit, check_fit
from ..tables import Table, Tabulated, table
from .exact_ages import exact_distances
from .grouped_ages import grouped_distances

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
    wide as the least gap between two. If units had different inspections, the p-value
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
    if _is_repair_history(data):
        raise NoEstimateError(
            "every entry age is the age of a failure, as in the history of repaired "
            "machines, and this test does not hold its level there; use the "
            "Cramér–von Mises test for a power-law process, in Chapter 26"
        )
    kept = further = 0
    with np.errstate(all="ignore"):  # a hazard may be infinite, and a window empty
        fit = replace(fit, data=_telling(fit))
        if fit.data._only_right_censored:
            observed, blocks = exact_distances(fit, statistic, replicates, rng)
        else:
            fit = _unrounded(fit)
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


def _is_repair_history(data: LifeData) -> bool:
    """Whether several rows enter late, and each takes up where a failure left off."""
    late, failed = data.entry > 0, data._exact
    _, which = np.unique(
        np.r_[data.entry[late], data.lower[failed]], return_inverse=True
    )
    unmatched = np.bincount(which, np.r_[data.count[late], -data.count[failed]])
    # Only a failure that ends its machine's record has no row after it.
    machines = data.count[~late].sum()
    chained = np.all(unmatched <= 0) and -unmatched.sum() <= machines
    return bool(chained and np.unique(data.entry[late]).size > 2)


def _telling(fit: Fit) -> LifeData:
    """The data, less the rows and entry ages that the model finds all but certain.

    They tell nothing, so they must not decide which way the distance is measured.
    """
    data = fit.data
    low, high, start = spent_by(fit, np.array([data.lower, data.upper, data.entry]))
    low, least = np.maximum(low, start), 1e-4 / data.n
    surprise = low - start - np.log(-np.expm1(low - high))
    count = np.where(surprise < least, 0, data.count)
    entry = np.where(start < least, 0, data.entry)
    return LifeData.from_bounds(data.lower, data.upper, count, entry)


def _unrounded(fit: Fit) -> Fit:
    """If exact ages are tied, the fit to the windows that they were rounded from."""
    data = fit.data
    exact = data._exact & (data.count > 0)
    ages = np.unique(data.lower[exact])
    if ages.size < 2 or data.count[exact].sum() == ages.size:
        return fit
    half = exact * np.diff(ages).min() / 2
    lower = np.where(exact, np.maximum(data.lower - half, data.entry), data.lower)
    windows = LifeData.from_bounds(lower, data.upper + half, data.count, data.entry)
    return fit_again(windows, fit.model, fit.method, **fit.options)
