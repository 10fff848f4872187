"""The likelihood around its maximum: the covariance, and fits under a constraint."""

import numpy as np

from .._checks import Floats
from .best_scale import BestScale
from .model import Constraint, Likelihood
from .newton import maximise

_ENOUGH = 1e-9  # a gain in ℓ so small that its prediction is as good as the step
_LADDER = np.exp(np.sinh(np.arange(-4, 3.5, 0.4)))  # multiples of θ to start from


class Peak:
    """The maximum of each sample's likelihood, at `theta`, with β free or held.

    Attributes
    ----------
    likelihood, theta
        As given.
    loglik, information : array
        ℓ and minus its Hessian, at the maximum.
    covariance : array
        The inverse of the information; NaN where the peak is too flat to have one.

    Examples
    --------
    >>> import weibull as wb
    >>> from weibull.results import peak_of
    >>> peak = peak_of(wb.fit(wb.datasets.load("ball_bearings")))
    >>> peak.signed_root(peak.likelihood.shape_is(1.0)).round(2)  # not exponential
    array([3.93])
    """

    def __init__(
        self, likelihood: Likelihood, theta: Floats, hold_shape: bool = False
    ) -> None:
        self.likelihood, self.theta = likelihood, theta
        self.loglik, _, hessian = likelihood.derivatives(theta)
        self.information = -hessian
        self._first = int(hold_shape)  # the first parameter that is free
        self.covariance = self._invert()

    @np.errstate(all="ignore")
    def _invert(self) -> Floats:
        free = np.s_[:, self._first :, self._first :]
        # In units that make the diagonal 1, since those of β are anything at all.
        units = np.diagonal(self.information[free], axis1=1, axis2=2) ** -0.5
        units = units[:, None] * units[..., None]
        scaled = self.information[free] * units
        bends, axes = np.linalg.eigh(np.where(np.isfinite(scaled), scaled, 0))
        bends[bends <= 0] = np.nan
        covariance = np.zeros_like(self.information)
        covariance[free] = axes / bends[:, None] @ axes.mT * units
        return covariance

    @np.errstate(all="ignore")
    def constrained(self, constraint: Constraint) -> tuple[Floats, Floats]:
        """The best θ that meets each constraint, and its ℓ."""
        row, value = constraint
        size = row.shape[-1]
        # The constraint is solved for one parameter, and the others roam.
        solved = next((j for j in range(1, size) if row[:, j].all()), 0)
        shift = np.eye(size)[solved] / row[:, [solved]]
        roaming = [j for j in range(self._first, size) if j != solved]
        free = (np.eye(size) - shift[..., None] * row[:, None])[..., roaming]

        def onto_constraint(theta: Floats, direction: Floats) -> Floats:
            gap = (value - np.vecdot(row, theta)) / np.vecdot(row, direction)
            return np.asarray(theta + gap[:, None] * direction)

        # Start from the answer of the normal approximation, if that is of any use.
        guess = onto_constraint(self.theta, np.vecdot(self.covariance, row[:, None]))
        guess = np.where(np.isfinite(guess), guess, self.theta)
        guess[:, 0] = np.maximum(guess[:, 0], self.theta[:, 0] / 10)
        start = onto_constraint(guess, shift)
        if not solved:
            start[:, 0] = value / row[:, 0]  # a tiny shape must not be lost to rounding
        theta, loglik, converged = maximise(self.likelihood, start, free, _ENOUGH)
        if converged.all() and self.likelihood.has_one_peak:
            return theta, loglik

        # Far from the peak that start may be hopeless, and entry ages allow several
        # peaks. So climb again, from the best of many steeper and shallower lines.
        if solved and not self._first:
            trials = np.array([onto_constraint(self.theta * k, shift) for k in _LADDER])
            heights = np.fmax([self.likelihood.value(each) for each in trials], -np.inf)
            start = trials[heights.argmax(axis=0), np.arange(len(start))]
        elif not solved and size == 2:
            start, _ = BestScale(self.likelihood, start[:, 0]).solve()
        again = maximise(self.likelihood, start, free, _ENOUGH)
        theta = np.where((loglik >= again.loglik)[:, None], theta, again.theta)
        return theta, np.fmax(loglik, again.loglik)

    @np.errstate(all="ignore")
    def signed_root(self, constraint: Constraint) -> Floats:
        """±√(2 × the fall in ℓ), which is near normal if the constraint is true.

        It is positive where the estimate of  row · θ  exceeds the constraint's value.
        """
        fall = np.maximum(self.loglik - self.constrained(constraint)[1], 0)
        side = np.sign(np.vecdot(constraint.row, self.theta) - constraint.value)
        return np.asarray(side * np.sqrt(2 * fall))
