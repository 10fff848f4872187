"""Bounds for a regression: the furthest values that the data do not reject.

Holding a quantity at ψ is a linear constraint on θ. Its signed root r is normal to
first order, and  r* = r + ln(u/r)/r  to a higher one (Barndorff-Nielsen). Here u is
Wald's statistic, measured in the parameter φ(θ) in which the model looks most like an
exponential family. φ says how ℓ would change with the data, so it depends on what
could have come out otherwise, and hence on how the test was stopped.
"""

import warnings
from collections.abc import Callable

import numpy as np
from scipy.special import ndtri

from .._checks import Floats, check_choice
from .._roots import find_roots, split_trials
from ..errors import FitWarning, NoEstimateError
from ..likelihood import Batch, Constraint, Peak
from ..positions import paper_height
from ..results import covariance_at
from .covariates import Column

# φ and its Jacobian, from θ and the gradient and Hessian of ℓ there.
Canonical = Callable[[Floats, Floats, Floats], tuple[Floats, Floats]]

_NEAREST = 0.02  # standard errors from the estimate, where ln(u/r)/r is 0/0
_FURTHEST = 1e4  # standard errors, beyond which a bound is open
_FURTHEST_LOG_SHAPE = 22.0
_TOO_FEW = "the data are too few for method 'corrected'"


class _Quantity:
    """A quantity ψ on the scale of Wald's bounds, for each of the points `at`.

    That is the log of a shape, scale or life, a coefficient itself, or minus a
    reliability's height on the paper.
    """

    def __init__(self, peak: Peak, name: str, x: Floats, at: Floats) -> None:
        self._name, self._x = name, x
        (theta,), (reference,) = peak.theta, peak.likelihood.reference
        shape, c = theta[0], x @ theta[1:]
        aged = name in ("life", "scale", "intercept")
        self._origin = np.log(reference) if aged else 0.0
        self._known = paper_height(at) if name == "life" else np.zeros(at.size)
        if name == "shape":
            self.estimate = np.full(at.size, np.log(shape))
        elif name == "reliability":
            self._known = np.log(at) - np.log(reference)
            self.estimate = c - shape * self._known
        else:
            self.estimate = (c + self._known) / shape
        row = self.held_at(self.estimate, np.arange(at.size)).row
        error = np.sqrt(np.vecdot(row @ covariance_at(peak), row))
        self.error = error if name == "reliability" else error / shape

    def held_at(self, psi: Floats, points: Column) -> Constraint:
        """The constraints, whose  row · θ  rises with the quantity."""
        row, known = (
            np.tile(np.append(0.0, self._x), (psi.size, 1)),
            self._known[points],
        )
        if self._name == "shape":
            return Constraint(np.eye(row.shape[1])[[0] * psi.size], np.exp(psi))
        on_paper = self._name == "reliability"
        row[:, 0] = -known if on_paper else -psi
        return Constraint(row, psi if on_paper else -known)

    def natural(self, psi: Floats) -> Floats:
        if self._name == "reliability":
            return np.exp(-np.exp(-psi))
        logged = self._name in ("shape", "scale", "life")
        return np.asarray(np.exp(psi + self._origin) if logged else psi + self._origin)


@np.errstate(all="ignore")
def bounds(
    peak: Peak,
    name: str,
    x: Floats,
    at: Floats,
    p: Floats,
    method: str | None,
    stopped: str | None,
) -> tuple[str, Floats]:
    """The method used, and the values that a quantity lies below with confidence p.

    `x` makes  x · c / β  the log scale at the given covariates, or the coefficient.
    """
    chosen = "corrected" if method is None else method
    check_choice(chosen, ("corrected", "likelihood", "wald"), "method")
    # Every unit reaches age 0, and none lasts for ever.
    doubtful = (at > 0) & (at < np.inf) | (name != "reliability")
    found = (at == 0).astype(float)
    if not doubtful.any():
        return chosen, found
    quantity, target = _Quantity(peak, name, x, at[doubtful]), ndtri(p[doubtful])
    furthest = _FURTHEST_LOG_SHAPE / quantity.error if name == "shape" else _FURTHEST
    errors = target
    if chosen == "corrected":
        counted = _stopped_at_failures(peak.likelihood.batch, stopped)
        canonical = _fraser_reid_wu(peak) if counted else _severini(peak)
        errors = _search(peak, quantity, target, furthest, canonical)
        if np.isnan(errors).any():
            if method is not None:
                raise NoEstimateError(f"{_TOO_FEW}; use method='likelihood'")
            doubt = "so these are likelihood-ratio bounds, which may be too narrow"
            warnings.warn(f"{_TOO_FEW}, {doubt}", FitWarning, stacklevel=5)
            chosen = "likelihood"
    if chosen == "likelihood":
        errors = _search(peak, quantity, target, furthest, None)
    found[doubtful] = quantity.natural(quantity.estimate + errors * quantity.error)
    return chosen, found


def _search(
    peak: Peak,
    quantity: _Quantity,
    target: Floats,
    furthest: Floats | float,
    canonical: Canonical | None,
) -> Floats:
    """How many standard errors from the estimate the root reaches each target."""
    size = peak.likelihood.units.size * peak.theta.size
    blocks = split_trials(np.arange(target.size), size)

    def excess(distance: Floats) -> Floats:
        # Searching in arsinh reaches far bounds in few steps.
        errors = np.sinh(distance)
        clear = np.copysign(np.maximum(abs(errors), _NEAREST), errors)
        psi = quantity.estimate + clear * quantity.error
        roots = [_root(peak, quantity.held_at(psi[i], i), canonical) for i in blocks]
        rising = errors - clear - np.concatenate(roots)
        return np.asarray(np.arcsinh(rising) - np.arcsinh(target))

    limit = np.arcsinh(furthest)
    near = far = np.clip(np.arcsinh(target), -limit, limit)
    first = excess(near)
    side, step = (
        np.where(first > 0, -1.0, 1.0),
        np.minimum(1.5 * abs(first), 0.5) + 0.01,
    )
    short = np.isfinite(first)
    while (going := short & (side * far < limit)).any():
        near = np.where(going, far, near)
        far = np.clip(far + going * side * step, -limit, limit)
        short, step = side * excess(far) < 0, np.minimum(2 * step, 1)
    distance = find_roots(excess, near, far, tolerance=1e-9)
    return np.asarray(np.where(short, side * np.inf, np.sinh(distance)))


def _root(peak: Peak, constraint: Constraint, canonical: Canonical | None) -> Floats:
    """r, or r* if there is a φ. It is NaN where u and r differ in sign."""
    if canonical is None:
        return peak.signed_root(constraint)
    row, value = constraint
    theta = np.vstack([peak.theta, peak.constrained(constraint)[0]])
    loglik, gradient, hessian = peak.likelihood.derivatives(theta)
    r = np.copysign(np.sqrt(2 * (loglik[0] - loglik[1:])), row @ theta[0] - value)
    phi, jacobian = canonical(theta, gradient, hessian)

    def bordered(matrix: Floats, column: Floats) -> Floats:
        """det(matrix) × row · matrix⁻¹ · column, which needs no inverse."""
        whole = np.zeros((len(row), row.shape[1] + 1, row.shape[1] + 1))
        whole[:, :-1, :-1], whole[:, :-1, -1], whole[:, -1, :-1] = matrix, column, row
        return np.asarray(-np.linalg.det(whole))

    # Dividing by the information keeps the determinants in range.
    unit = np.exp(np.linalg.slogdet(hessian[0])[1] / row.shape[1])
    phi, jacobian, information = phi / unit, jacobian / unit, -hessian / unit
    departure = bordered(jacobian[1:], phi[0] - phi[1:]) / np.linalg.det(jacobian[0])
    u = departure * np.sqrt(unit / bordered(information[1:], row))
    return np.asarray(r + np.log(u / r) / r)


def _fraser_reid_wu(peak: Peak) -> Canonical:
    """φ is the slope of ℓ as the log ages move with the line: β times the score."""

    def canonical(
        theta: Floats, score: Floats, hessian: Floats
    ) -> tuple[Floats, Floats]:
        ratio = theta[:, :1] / peak.theta[0, 0]
        jacobian = ratio[..., None] * hessian
        jacobian[..., 0] += score / peak.theta[0, 0]
        return ratio * score, jacobian

    return canonical


def _severini(peak: Peak) -> Canonical:
    """φ is the sum of each unit's ℓ, weighted by its score at the peak."""
    likelihood = peak.likelihood
    (scores,) = likelihood.by_row(peak.theta)[1]
    weights = scores * likelihood.batch.count.T
    # The scores' spread estimates the information, but not if some never vary.
    if np.linalg.eigvals(peak.covariance[0] @ weights.T @ scores).real.min() < 1e-6:
        weights = weights * np.nan

    def canonical(theta: Floats, *_: Floats) -> tuple[Floats, Floats]:
        logliks, scores = likelihood.by_row(theta)
        return logliks @ weights, weights.T @ scores

    return canonical


def _stopped_at_failures(batch: Batch, stopped: str | None) -> bool:
    """Whether the number of failures was settled before the test began."""
    if stopped == "time" or batch.entry.any() or not batch.all_timed:
        return False
    survived = batch.lasted & ~batch.ended
    if stopped == "failure" or not survived.any():
        return True
    ages, count = batch.lower[survived], batch.count[survived]
    _, moment = np.unique(batch.lower[0], return_inverse=True)
    ties = np.bincount(moment, (batch.count * batch.exact)[0])[moment[survived[0]]]
    # Rounding can put one failure, or a run of them, at the age set for stopping.
    by_chance = np.ptp(ages) == 0 and float(f"{ages[0]:.8g}") == ages[0]
    at_failures = bool(2 * count @ (ties > 0) >= count.sum())
    if ties.any() and (by_chance or ties.min() != 1):
        warnings.warn(
            "the survivors' ages do not show how the test ended, and the bounds depend "
            f"on it: they assume stopped={'failure' if at_failures else 'time'!r}; "
            "give stopped='failure' for a set number of failures, or else 'time'",
            FitWarning,
            stacklevel=6,
        )
    return at_failures
