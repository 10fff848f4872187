"""The likelihood of units drawn from two populations, and the search for its peaks.

A row's probability is  w L₁ + (1 − w) L₂,  where L is its probability under one
Weibull, from `Likelihood`. The parameters are θ = (β₁, c₁, β₂, c₂, logit w). If the
second population never fails, then L₂ is 1 for a survivor and 0 for a failure, and
θ = (β, c, logit w). Neither likelihood is concave.
"""

from functools import cached_property
from typing import Self, cast

import numpy as np
from scipy.special import expit, log_expit, logsumexp

from .._checks import Flags, Floats
from .._roots import Rows, split_trials
from ..data import LifeData, merged
from ..distributions import Weibull
from ..distributions.special import log_ratio
from ..errors import NoEstimateError
from ..likelihood import Batch, Likelihood
from ..likelihood.existence import why_no_maximum
from ..likelihood.newton import Summit, maximise

_SKETCH_ROWS = 150  # of each kind, in the small copy of the data that is searched
_MOST_PEAKS = 6  # of those found on that copy, to be climbed again on all the data
_STEEPEST = 1e7  # a part so much narrower than the data is climbing without end


class Populations:
    """ℓ as a function of θ, for distinct rows of (lower, upper, entry) with counts.

    Attributes
    ----------
    part : Likelihood
        That of one Weibull, for one unit in each row.
    units : array
        Each row's count, and after them minus the count of each late entry: to divide
        by the chance of lasting until entry is to take away a survivor of that age.
    failures, survivors : array
        The count in each row that is of that kind, and otherwise 0.
    log_ages : array
        A typical ln(t / reference) for each row.
    noise : float
        A difference in ℓ that is too small to mean anything.
    """

    def __init__(self, rows: Floats, count: Floats) -> None:
        self._rows, self._count = rows, count
        lower, upper, entry = rows.T
        late = entry > 0
        lower, upper = np.r_[lower, entry[late]], np.r_[upper, entry[late] + np.inf]
        self.part = Likelihood(Batch(lower, upper))
        self.units = np.r_[count, -count[late]]
        self._ended = upper < np.inf
        self.failures = self.units * self._ended
        self.survivors = (self.units - self.failures).clip(0)
        self.log_ages = log_ratio(self.part.batch.typical[0], self.part.reference)
        self.noise = 1e-9 * self.failures.sum()

    @classmethod
    def of(cls, data: LifeData) -> Self:
        """Sort and merge the rows, so that their order cannot steer a search."""
        for reason, applies in why_no_maximum(Batch.of(data), 1, shape=2.0).items():
            if applies.any():
                raise NoEstimateError(reason)
        lower, upper, count, entry = data._informative()
        return cls(*merged(np.column_stack([lower, upper, entry]), count))

    @cached_property
    def sketch(self) -> Self:
        """A copy with neighbouring rows merged, and most detail kept in the tails."""
        lower, upper, _ = self._rows.T
        count = self._count.copy()
        for kind in lower == upper, upper == np.inf, (lower < upper) & (upper < np.inf):
            if kind.sum() > _SKETCH_ROWS:
                total = count[kind].cumsum()
                angle = np.arccos(1 - 2 * total / total[-1]) / np.pi
                kept = np.diff(np.floor(_SKETCH_ROWS * angle), prepend=-1) > 0
                count[kind] = np.diff(np.maximum.accumulate(total * kept), prepend=0)
        return type(self)(self._rows[count > 0], count[count > 0])

    def rough_shape(self) -> float:
        """Menon's estimate from the failures alone, or 1 if they have no spread."""
        spread = np.cov(self.log_ages, aweights=self.failures, ddof=0) ** 0.5
        return float(1.28 / spread) if spread > 1e-12 else 1.0

    def rough_intercept(self, shape: Floats, share: Floats) -> Floats:
        """Roughly the best c for each shape, if that share of the survivors count."""
        exposed = self.failures + share[:, None] * self.survivors
        powers = np.where(exposed > 0, shape[:, None] * self.log_ages, -np.inf)
        return np.asarray(logsumexp(powers, -1, exposed / self.failures.sum()))

    def parts(self, theta: Floats) -> list[Weibull]:
        """The Weibulls of one θ."""
        lines = theta[:-1].reshape(-1, 2)
        pairs = zip(lines[:, 0], self.part.scale(lines), strict=True)
        return [Weibull(shape=shape, scale=scale) for shape, scale in pairs]

    @np.errstate(all="ignore")
    def _split(self, theta: Floats) -> tuple[Floats, Floats, list[Floats]]:
        """Each row's log probability, each population's share of it, and its terms."""
        lines = (theta[:, j : j + 2] for j in range(0, len(theta.T) - 1, 2))
        terms = [self.part.by_row(line, hessians=True).swapaxes(0, 1) for line in lines]
        other = terms[1][0] if terms[1:] else np.where(self._ended, -np.inf, 0)
        logit = theta[:, -1:]
        joint = np.array([log_expit(logit) + terms[0][0], log_expit(-logit) + other])
        total = np.logaddexp(*joint)
        return total, np.exp(joint - total), terms

    def members(self, theta: Floats) -> Floats:
        """How many of the units seen belong to each population, for each θ.

        Where the counts are shares, the least of them is taken for one unit.
        """
        units = self.units.clip(0) / min(self._count.min(), 1)
        return np.asarray(self._split(theta)[1] @ units).T

    def derivatives(
        self, theta: Floats, samples: Rows | None = None
    ) -> tuple[Floats, Floats, Floats]:
        """ℓ, its gradient and its Hessian, in the form that `maximise` takes."""
        total, shares, terms = self._split(theta)
        members, size = shares * self.units, theta.shape[1]
        # Not knowing a row's population takes information away: as much as the
        # variance of the score that the row would have if its population were known.
        gaps = [
            terms[0][1:3],
            *(-each[1:3] for each in terms[1:]),
            np.ones_like(total)[None],
        ]
        gap = np.concatenate(gaps).transpose(1, 0, 2)
        hessian = (gap * (members[0] * shares[1])[:, None]) @ gap.mT
        gradient = np.empty((len(theta), size))
        for j, each in zip(range(0, size, 2), terms, strict=False):
            sums = np.vecdot(each[1:], members[j // 2]).T
            gradient[:, j : j + 2] = sums[:, :2]
            hessian[:, j : j + 2, j : j + 2] += sums[:, 2:].reshape(-1, 2, 2)
        weight, rest = expit(theta[:, -1]), expit(-theta[:, -1])
        gradient[:, -1] = rest * members[0].sum(-1) - weight * members[1].sum(-1)
        hessian[:, -1, -1] -= weight * rest * self.units.sum()
        endless = theta[:, :-1:2].max(axis=-1) * np.ptp(self.log_ages) > _STEEPEST
        gradient[endless], hessian[endless] = 0, 0
        return total @ self.units, gradient, hessian

    def climb(
        self, starts: Floats, *, hold: bool = False, rough: bool = True
    ) -> Summit:
        """Climb from each start. `hold` fixes the weight; `rough` stops on plateaus."""
        size = starts.shape[1]
        # Each line is moved by a shift, and by a turn about its own scale.
        free = np.tile(np.eye(size), (len(starts), 1, 1))
        free[:, 1, 0] = starts[:, 1] / starts[:, 0]
        if size == 5:
            free[:, 2:4, 2] = starts[:, 2:4]
        free, enough = free[..., : size - hold], rough * self.noise / 100
        blocks = split_trials(np.arange(len(starts)), 4 * self.units.size)
        climbs = [
            maximise(cast(Likelihood, self), starts[i], free[i], enough) for i in blocks
        ]
        return Summit(*map(np.concatenate, zip(*climbs, strict=True)))

    def settle(self, found: Summit, wanted: Flags) -> Summit:
        """Take the highest few distinct climbs to their tops, on all the data."""
        levels = np.round(found.loglik[wanted] / self.noise / 100)
        best = np.unique(-levels, return_index=True)[1][:_MOST_PEAKS]
        near = self.climb(found.theta[wanted][best])
        # Only at the very top does a ridge show itself to be flat.
        return self.climb(near.theta, rough=False)
