"""What a sample says about survival without a model: Kaplan–Meier and Turnbull."""

import warnings
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._checks import Flags, Floats, frozen
from .data import LifeData, as_life_data
from .errors import FitWarning, NoEstimateError
from .positions import Ranks
from .tables import Table, Tabulated, table

_SAME_AGE = 1e-13  # 0.7 + 0.05 and 0.8 − 0.05 differ, but mean one edge
_TOLERANCE = 1e-12
_MOST_ROUNDS = 500


@dataclass(frozen=True, repr=False, eq=False)
class SurvivalEstimate(Tabulated):
    """The result of `survival_estimate`: one row for each fall in survival.

    Attributes
    ----------
    ages, survival : array
        The share surviving past each age.
    after : array
        Each fall came after this age and by the one in `ages`; the data do not say
        where between them. The two are equal for an exact failure.
    at_risk, failed : array or None
        The units that could have failed in each row, and those that did. Where
        intervals overlap they cannot be counted, and are None.
    start : float
        The earliest entry age. Shares are of the units that lived to this age.
    method : str
        ``"Kaplan–Meier"``, ``"Life table"`` or ``"Turnbull"``.
    """

    ages: Floats
    survival: Floats
    after: Floats
    at_risk: Floats | None
    failed: Floats | None
    start: float
    method: str

    def _table(self) -> Table:
        exact = np.array_equal(self.after, self.ages)
        columns = (
            {"Age": self.ages} if exact else {"After": self.after, "By": self.ages}
        )
        if self.at_risk is not None and self.failed is not None:
            columns |= {"At risk": self.at_risk, "Failed": self.failed}
        formats = [".10g"] * len(columns) + [""]
        given = f" from {self.start:g}" if self.start else ""
        columns[f"Survival{given} ({self.method})"] = self.survival
        rows: list[Any] = list(np.column_stack(list(columns.values())))
        if len(rows) > 60:
            rows[20:-20] = [["…"] * len(columns)]
        return table(list(columns), rows, formats)


def survival_estimate(data: LifeData | ArrayLike) -> SurvivalEstimate:
    """Estimate the share surviving each age, with no model.

    This is the distribution, of any form, under which the data are most likely. For
    exact failures it is Kaplan and Meier's product, for shared inspections a life
    table, and for overlapping intervals Turnbull's estimate.

    A unit is at risk after its entry age, up to and including its own age. So a
    survivor of the same age as a failure counts as having outlived it.

    Parameters
    ----------
    data : LifeData or array
        Any kind of data. Counts may be fractional, or as large as you like.

    Raises
    ------
    NoEstimateError
        If every unit at risk failed at some age, although others entered later.

    Warns
    -----
    FitWarning
        If no unit was watched over some ages, be it from new or later on, or if
        other estimates may fit equally well. Only entry ages can cause either.

    Examples
    --------
    >>> survival_estimate(LifeData([10, 30, 30], right=[20, 40]))
    Age  At risk  Failed  Survival (Kaplan–Meier)
     10        5       1                   0.8000
     30        3       2                   0.2667
    """
    return estimate_survival(as_life_data(data))


def estimate_survival(sample: LifeData, bridge: bool = False) -> SurvivalEstimate:
    """Do as above. With `bridge`, Nelson–Aalen stands in for a product that hits 0."""
    age, entry, lower, upper, count = _on_one_grid(sample)
    fails = np.isfinite(age[upper])
    opens, closes = _cells(entry, lower, upper, fails)
    # A row outlives the cells from `entered` up to `first`, and fails before `stop`.
    entered, first = np.searchsorted(opens, [entry, lower])
    stop = np.searchsorted(closes, upper[fails], side="right")
    outlived = _covering(entered, first, count, opens.size)
    outlived[_covering(entered, first, np.ones(count.size), opens.size) == 0] = 0
    exact = np.array_equal(lower[fails] + 1, upper[fails])
    ends = closes[outlived == 0]
    if emptied := bool(ends.size and ends[0] <= lower.max()):
        problem = (
            f"every unit at risk had failed by age {age[ends[0]]:g}, so the estimate "
            "falls to 0 there, although others entered later"
        )
        if not (bridge and exact):
            raise NoEstimateError(
                f"{problem}; only a model can bridge that, so use the distribution.sf "
                "of a fit"
            )
        instead = (
            "exp(−H) is drawn instead, with Nelson–Aalen's H. A repaired machine "
            "is better shown by its count of failures against age"
        )
        warnings.warn(f"{problem}; {instead}", FitWarning, stacklevel=3)
    for since, until in _unwatched(age[entry], age[np.where(fails, upper, lower)]):
        warnings.warn(
            f"no unit was watched between ages {since:g} and {until:g}, so the data "
            "cannot show how many failed then; the estimate assumes that none did",
            FitWarning,
            stacklevel=3,
        )
    first, count = first[fails], count[fails]
    at_risk = failed = None
    if np.all(stop == first + 1):
        failed = frozen(np.bincount(first, count, opens.size).astype(float))
        at_risk = frozen(outlived + failed)
        survival = product_limit(failed, at_risk)
        method = "Kaplan–Meier" if exact else "Life table"
        if emptied:
            survival, method = np.exp(-np.cumsum(failed / at_risk)), "Nelson–Aalen"
    else:
        hazard = _turnbull(first, stop, count, outlived)
        falls = hazard * np.maximum(outlived, count.min()) > 1e-9 * count.min()
        opens, closes = opens[falls], closes[falls]
        survival, method = np.exp(-hazard.cumsum())[falls], "Turnbull"
    start = float(age[entry.min()]) if entry.size else 0.0
    columns = frozen(age[closes]), frozen(survival), frozen(age[opens])
    return SurvivalEstimate(*columns, at_risk, failed, start, method)


def product_limit(leaving: Floats, at_risk: Floats) -> Floats:
    """The share left after each event: the running product of 1 − leaving/at_risk.

    Events are in order of age along the last axis, and other axes hold other samples.
    An event with no unit at risk changes nothing.
    """
    staying = 1 - leaving / np.where(at_risk > 0, at_risk, 1)
    return np.cumprod(staying, axis=-1, dtype=np.float64)


def from_here_on(count: Floats) -> Floats:
    """Each count plus those after it on the last axis: the units still at risk."""
    return np.cumsum(count[..., ::-1], axis=-1)[..., ::-1]


def _on_one_grid(data: LifeData) -> tuple[Floats, Ranks, Ranks, Ranks, Floats]:
    """The grid's ages, each row's entry and bounds as places on it, and its count.

    Each age has two places, just before it and just after, so that an exact failure
    is an interval like any other.
    """
    # A survivor last seen as it entered was never at risk.
    keep = (data.count > 0) & ~(
        data._right & (data.lower == data.entry) & (data.entry > 0)
    )
    bounds = np.stack([data.entry, np.maximum(data.lower, data.entry), data.upper])
    ages = np.unique(np.append(0, bounds[:, keep]))
    ages = ages[np.append(True, ages[1:] > ages[:-1] * (1 + _SAME_AGE))]
    entry, lower, upper = 2 * np.searchsorted(ages, bounds[:, keep], side="right") - 1
    lower -= lower == upper
    entry = np.where(entry == 1, 0, np.minimum(entry, lower))
    return np.repeat(ages, 2), entry, lower, upper, data.count[keep]


def _cells(
    entry: Ranks, lower: Ranks, upper: Ranks, fails: Flags
) -> tuple[Ranks, Ranks]:
    """Where survival can fall: from a lower bound to the next upper bound or entry.

    A fall anywhere else could move into such a cell and make no row less likely.
    """
    opens, ends = np.unique(lower), np.union1d(upper, entry)
    closes = ends[np.searchsorted(ends, opens, side="right")]
    innermost = np.diff(closes, append=-1) != 0
    opens, closes = opens[innermost], closes[innermost]
    first, stop = np.searchsorted(opens, [lower[fails], upper[fails]])
    used = _covering(first, stop, np.ones(first.size), opens.size) > 0
    return opens[used], closes[used]


def _covering(first: Ranks, stop: Ranks, weight: Floats, cells: int) -> Floats:
    """For each cell j, the total weight of the rows with first ≤ j < stop."""
    weight = weight * (first < stop)
    change = np.bincount(stop, weight, cells + 1) - np.bincount(
        first, weight, cells + 1
    )
    return from_here_on(change.astype(float))[1:]


def _unwatched(entry: Floats, last: Floats) -> Floats:
    """Stretches of age with no unit in view: any from new, and the first later one."""
    entry, since = np.sort(entry), np.append(0, np.sort(last))[:-1]
    gaps = np.column_stack([since, entry])[entry > since]
    return gaps[: 2 if entry[:1].any() else 1]


def _turnbull(first: Ranks, stop: Ranks, count: Floats, outlived: Floats) -> Floats:
    """The hazard h ≥ 0 spent in each cell, at the maximum of the likelihood.

    The log-likelihood is Σ count · ln(1 − exp(−s)) − Σ outlived · h, where s sums h
    over a failure's cells. It is concave, with entry ages too. Each round takes a step
    of isotonic regression, which finds the cells with h > 0, and then Newton's step
    among those cells. The rounds end only when the conditions for a maximum hold.
    """
    from scipy.optimize import isotonic_regression  # these are slow to import
    from scipy.sparse import csr_array, diags_array
    from scipy.sparse.csgraph import connected_components
    from scipy.sparse.linalg import spsolve

    cells = outlived.size
    if cells and not outlived[-1]:  # nothing outlives it, so survival ends at 0
        rest = stop < cells
        earlier = _turnbull(first[rest], stop[rest], count[rest], outlived[:-1])
        return np.append(earlier, np.inf)

    def spent(hazard: Floats) -> Floats:
        total = np.append(0, hazard.cumsum())
        lost = np.append(0, np.cumsum(hazard - np.diff(total)))  # to rounding
        return np.asarray((total[stop] - total[first]) + (lost[stop] - lost[first]))

    def derivatives(hazard: Floats) -> tuple[Floats, Floats]:
        """The slope in each cell's h, and minus the curvature in each row's s."""
        odds = 1 / np.expm1(spent(hazard))
        slope = _covering(first, stop, count * odds, cells) - outlived
        return slope, count * odds * (1 + odds)

    def climb(hazard: Floats, step: Floats, slope: Floats) -> Floats:
        """Halve a step until it gains a fair part of what the slope promises."""
        odds = 1 / np.expm1(spent(hazard))
        for halvings in range(50):
            move = np.maximum(step / 2**halvings, -hazard)
            gain = count @ np.log1p(-np.expm1(-spent(move)) * odds) - outlived @ move
            if gain >= max(slope @ move / 4, 0) and spent(hazard + move).all():
                return np.asarray(hazard + move)
        return hazard

    def links(free: Flags, weight: Floats) -> Any:
        """Join the two ends of each row, among the edges of the free cells."""
        edge = np.append(0, free.cumsum())
        ends = csr_array((weight, (edge[first], edge[stop])), (edge[-1] + 1,) * 2)
        return ends + ends.T

    shared = _covering(first, stop, count / (stop - first), cells)
    hazard = np.log1p(np.maximum(shared, 0) / outlived)
    size = np.maximum.accumulate(outlived[::-1])[::-1]  # what rounding is relative to
    for _ in range(_MOST_ROUNDS):
        with np.errstate(all="ignore"):  # a step too far gains NaN, and is halved
            slope, bend = derivatives(hazard)
            error = np.max(np.where(hazard > 0, abs(slope), slope) / size, initial=0)
            if error < _TOLERANCE:
                break
            # Both steps move the cumulative hazard, on which a row has just two ends.
            weight = np.bincount(np.r_[first, stop], np.r_[bend, bend], cells + 1)[1:]
            weight = np.maximum(weight, count.min() / 100)
            target = hazard.cumsum() - np.diff(slope, append=0) / weight
            total = isotonic_regression(target, weights=weight).x.clip(0)
            hazard = climb(hazard, np.diff(total, prepend=0) - hazard, slope)

            (slope, bend), free = derivatives(hazard), hazard > 0
            if free.sum() > 2 * np.unique(total).size + 200:
                continue  # Newton's step is dear, and most of these cells will go
            damping = min(error, 0.01) * (_covering(first, stop, bend, cells) + size)
            graph = links(free, bend) + diags_array(
                [damping[free]] * 2, offsets=[1, -1]
            )
            hessian = (diags_array(graph.sum(axis=0)) - graph).tocsc()[1:, 1:]
            step = np.zeros(cells)
            rise = spsolve(hessian, -np.diff(slope[free], append=0), "MMD_AT_PLUS_A")
            step[free] = np.diff(rise, prepend=0)
            hazard = climb(hazard, step, slope)
    else:
        raise NoEstimateError(
            f"Turnbull's estimate did not settle in {_MOST_ROUNDS} rounds; use "
            "fit(data) and its distribution.sf"
        )
    # An edge that no chain of rows ties to age 0 can move at no cost.
    if connected_components(links(slope > -1e-9 * outlived, count))[0] > 1:
        warnings.warn(
            "these entry ages and intervals leave it open at which ages some failures "
            "came; other estimates may fit the data as well as this one",
            FitWarning,
            stacklevel=4,
        )
    return hazard
