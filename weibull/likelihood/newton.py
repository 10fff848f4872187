"""Climb the likelihood by Newton's method, damped so that no step goes downhill."""

from typing import NamedTuple

import numpy as np

from .._checks import Flags, Floats
from .model import Likelihood

_MOST_STEPS = 200
_FIRST_REACH = 4.0
_MOST_FALL = 0.9  # the share of β that one step may take away
_LAST_STEP = 1e-7  # the error is squared at each step, so this one leaves none
_FLAT = 1e-9  # a curvature so far below the greatest may be mere rounding
_ROUNDING = 1e-13  # a step too short to change anything


class Summit(NamedTuple):
    """Where each climb ended, and whether that is a peak."""

    theta: Floats
    loglik: Floats
    converged: Flags


@np.errstate(all="ignore")
def maximise(
    likelihood: Likelihood, start: Floats, free: Floats, enough: float = 0.0
) -> Summit:
    """Climb from each row of `start`, along the columns of `free`.

    `free` is one matrix, or one for each start. Its first row holds 1 for a direction
    that moves β, and 0 for the others. A start of NaN is left alone. A climb that gains
    less than `enough` in a step ends there, which finds the height of a plateau.

    Examples
    --------
    >>> from weibull import LifeData
    >>> from weibull.likelihood import Batch
    >>> likelihood = Likelihood(Batch.of(LifeData([30, 70], right=[100])))
    >>> summit = maximise(likelihood, np.array([[1.0, 0.0]]), np.eye(2))
    >>> summit.theta[:, 0].round(3), likelihood.scale(summit.theta).round(1)
    (array([1.738]), array([89.9]))
    """
    theta, climbing = start, np.arange(len(start))
    free = free + np.zeros((len(start), 1, 1))
    summit = Summit(start.copy(), np.empty(len(start)), np.zeros(len(start), bool))
    reach = np.full(len(start), _FIRST_REACH)
    value, gradient, hessian = likelihood.derivatives(theta)
    for steps_left in range(_MOST_STEPS, -1, -1):
        # A move in β is measured as a share of β, so that units do not matter.
        basis = free * theta[:, :1, None] ** free[:, :1]
        step, size, bends = _newton_step(gradient, hessian, basis)
        if (blocked := step[:, 0] < -_MOST_FALL * theta[:, 0]).any():
            fall = np.where(blocked, -_MOST_FALL * theta[:, 0], np.nan)
            step, size, _ = _newton_step(gradient, hessian, basis, fall)
        # Go no further than has proved safe, and keep β positive.
        excess = np.maximum(size / reach, step[:, 0] / theta[:, 0] / -_MOST_FALL)
        damping = np.maximum(excess, 1.0)
        step /= damping[:, None]
        trial, taken, gain = theta + step, size / damping, np.vecdot(gradient, step)

        going = (size > _LAST_STEP) & (gain > enough) & (reach > _ROUNDING)
        if not (steps_left and going.all()):
            # Record every climb, and carry on with those that have not ended.
            curved = (bends > _FLAT * bends[:, -1:]).all(axis=-1)
            close = (size <= _LAST_STEP) | (gain <= enough)
            peak = close & curved & (damping == 1) & ~blocked & np.isfinite(value)
            summit.theta[climbing] = np.where(close[:, None], trial, theta)
            summit.loglik[climbing] = value + np.where(close, gain / 2, 0)
            summit.converged[climbing] = peak
            if not (steps_left and going.any()):
                break
            state = climbing, free, reach, trial, taken, theta, value, gradient, hessian
            climbing, free, reach, trial, taken, theta, value, gradient, hessian = (
                each[going] for each in state
            )

        new = likelihood.derivatives(trial, climbing)
        uphill = new[0] >= value
        if uphill.all():
            theta, (value, gradient, hessian) = trial, new
            reach = np.maximum(reach, 2 * taken)
            continue
        # Near the peak, rounding can hide a gain; a slope that still rises shows it.
        uphill |= (taken < 1e-3) & (np.vecdot(new[1] + gradient, trial - theta) > 0)
        theta = np.where(uphill[:, None], trial, theta)
        for now, then in zip((value, gradient, hessian), new, strict=True):
            now[uphill] = then[uphill]
        reach = np.where(uphill, np.maximum(reach, 2 * taken), taken / 4)
    return summit


def _newton_step(
    gradient: Floats, hessian: Floats, basis: Floats, move: Floats | None = None
) -> tuple[Floats, Floats, Floats]:
    """The step to the top of the quadratic, its size, and the principal curvatures.

    Where a `move` in β is given, the step is the best that makes it. Shortening the
    whole step instead would freeze the other parameters as β nears 0.
    """
    information = basis.mT @ -hessian @ basis
    information[~np.isfinite(information)] = 0
    bends, axes = np.linalg.eigh(information)
    axes = basis @ axes
    # Entry ages can bend ℓ upwards. Ignoring the sign keeps the step uphill.
    along = (gradient[:, None] @ axes)[:, 0] / (abs(bends) + 1e-100)
    if move is not None:
        give = axes[:, 0] / (abs(bends) + 1e-100)
        push = (move - np.vecdot(axes[:, 0], along)) / np.vecdot(axes[:, 0], give)
        along += np.nan_to_num(push)[:, None] * give
    return np.vecdot(axes, along[:, None]), np.sqrt(np.vecdot(along, along)), bends
