"""Likelihood-ratio bounds with a correction for small samples.

A constraint's signed root r is normal to first order, and  r* = r + ln(u/r)/r  to a
higher one (Barndorff-Nielsen). Here u is Wald's statistic, measured in the parameter
φ(θ) in which the model looks most like an exponential family. φ says how ℓ would change
with the data, so it depends on what could have come out otherwise, and hence on how the
test was stopped.
"""

import numpy as np
from scipy.special import ndtri

from .._checks import Floats
from .._roots import Rows
from ..likelihood import Constraint, Peak
from .likelihood_ratio import LikelihoodRatio, Root, search

_NEAREST = 0.02  # standard errors from the estimate, where ln(u/r)/r is 0/0


class CorrectedRoot(LikelihoodRatio):
    """Bounds from r*. They are NaN where the data are too few for it to hold.

    `counted` says whether the number of failures was settled before the test began.
    """

    def __init__(self, peak: Peak, covariates: Floats, counted: bool) -> None:
        super().__init__(peak, covariates)
        self._weights = None if counted else _scores_at(peak)

    def _solve(self, root: Root, p: Floats, error: Floats, furthest: float) -> Floats:
        def bridged(i: Rows, offset: Floats) -> Floats:
            clear = np.copysign(np.maximum(abs(offset), _NEAREST * error[i]), offset)
            return root(i, clear) + (offset - clear) / error[i]

        # r* rests on a peak inside the range of β, so the data must reject β near 0.
        (flat,) = self._peak.signed_root(
            self._peak.likelihood.shape_is(self._shape / 1e3)
        )
        if flat < abs(ndtri(p)).max():
            return p * np.nan
        # Far out r* means little, so the search keeps to the nearest crossing.
        offset = search(bridged, p, error, furthest, size=self._size, dips=False)
        return np.where(np.isinf(offset), np.nan, offset)

    def _root(self, constraint: Constraint) -> Floats:
        peak, (row, value) = self._peak, constraint
        theta = np.vstack([peak.theta, peak.constrained(constraint)[0]])
        loglik, gradient, hessian = peak.likelihood.derivatives(theta)
        r = np.copysign(np.sqrt(2 * (loglik[0] - loglik[1:])), row @ theta[0] - value)
        phi, jacobian = self._canonical(theta, gradient, hessian)

        # Dividing by the information keeps the determinants in range.
        unit = np.exp(np.linalg.slogdet(hessian[0])[1] / row.shape[1])
        phi, jacobian, information = phi / unit, jacobian / unit, -hessian / unit
        departure = _bordered(row, jacobian[1:], phi[0] - phi[1:])
        variance = _bordered(row, information[1:], row) / unit
        u = departure / np.linalg.det(jacobian[0]) / np.sqrt(variance)
        return np.asarray(r + np.log(u / r) / r)

    def _canonical(
        self, theta: Floats, score: Floats, hessian: Floats
    ) -> tuple[Floats, Floats]:
        """φ and its Jacobian at each θ."""
        if self._weights is not None:
            # Severini: the sum of each unit's ℓ, weighted by its score at the peak.
            sums = self._peak.likelihood.by_row(theta) @ self._weights
            return sums[:, 0], sums[:, 1:].mT
        # Fraser, Reid and Wu: the slope of ℓ as the log ages move with the line.
        ratio = theta[:, :1] / self._shape
        jacobian = ratio[..., None] * hessian
        jacobian[..., 0] += score / self._shape
        return ratio * score, jacobian


def _bordered(row: Floats, matrix: Floats, column: Floats) -> Floats:
    """det(matrix) × row · matrix⁻¹ · column, which needs no inverse."""
    whole = np.zeros((len(row), row.shape[1] + 1, row.shape[1] + 1))
    whole[:, :-1, :-1], whole[:, :-1, -1], whole[:, -1, :-1] = matrix, column, row
    return np.asarray(-np.linalg.det(whole))


def _scores_at(peak: Peak) -> Floats:
    """Each row's score at the peak, times its count."""
    scores = peak.likelihood.by_row(peak.theta)[0, 1:].T
    weights: Floats = scores * peak.likelihood.batch.count.T
    # The scores' spread estimates the information, but not if some never vary.
    spread = np.nan_to_num(peak.covariance[0] @ weights.T @ scores)
    return weights * np.nan if np.linalg.eigvals(spread).real.min() < 1e-6 else weights
