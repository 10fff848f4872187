"""The distances for grouped or inspected data, and for data with entry ages.

Spread each unit over the window in which it failed, or will fail, as the fitted model
would. If the model is right, the distribution function that results differs from the
model's only by chance, whatever the inspections were.

To simulate that chance, each unit's history is cut into trials: stretches of age that
it entered working, and in which it failed or did not. The difference is a sum over the
trials, of the failures less their expected number, times the effect of one failure.
Each replicate draws every trial's failures afresh. It is refitted by one step of Fisher
scoring, which takes out what a change in the parameters would explain.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from .._checks import Floats, Seed, as_count, as_generator
from .._roots import BLOCK, split_trials
from ..data import merged
from ..errors import NoEstimateError
from ..progress import in_blocks
from ..resampling import spent_by
from ..results import Fit, is_held

_POINTS = 400  # at which the two distribution functions are compared
# A trial that is expected to hold less surprise than this tells nothing.
_NEGLIGIBLE = 1e-4


def grouped_distances(
    fit: Fit, statistic: str, replicates: int, rng: Seed
) -> tuple[float, Iterator[Floats]]:
    """The data's distance from their fit, and blocks of the replicates' distances."""
    total, generator = as_count(replicates, "replicates"), as_generator(rng)
    lower, upper, count, entry = fit.data._informative()
    low, high, start = spent_by(fit, np.array([lower, upper, entry]))
    # The shares failed crowd at both ends. They stop at the oldest unit if it survived.
    angles = np.pi * (np.arange(_POINTS) + 0.5) / _POINTS
    survived = np.isinf(upper[lower == lower.max()]).any()
    reach, n = -np.expm1(-low.max()) if survived else 1.0, count.sum()
    u, du = reach * np.sin(angles / 2) ** 2, reach * np.sin(angles) * angles[0]
    points = -np.log1p(-u)

    def distance(excess: Floats) -> Floats:
        if statistic == "ks":
            return np.asarray(abs(excess).max(axis=-1) / n)
        weights = du / (u * (1 - u)) if statistic == "ad" else du
        return np.asarray(excess**2 @ weights / n)

    excess = [
        count @ (_failed_by(some, low, high) - _failed_by(some, start, start + np.inf))
        for some in split_trials(points, count.size)
    ]
    observed = distance(np.concatenate(excess))

    ages, units = _trials(fit, np.asarray(fit.distribution.ppf(u[::2])))
    begins, ends = spent_by(fit, ages)
    chance = -np.expm1(begins - ends)
    variance = units * chance * (1 - chance)
    if np.sum(variance > _NEGLIGIBLE) <= fit.free_parameters:
        raise NoEstimateError(
            f"a test needs more inspections than the {fit.free_parameters} estimated "
            "parameters, which can match these data exactly; inspect at more ages"
        )
    effects = _failed_by(points, begins, ends) - _failed_by(points, ends, ends + np.inf)
    scores = _hazard_slopes(fit, ages) / np.where(variance > 0, chance, np.inf)[:, None]
    spread = np.sqrt(variance)[:, None]
    effects -= scores @ np.linalg.lstsq(spread * scores, spread * effects)[0]

    def draw(rows: int) -> Floats:
        failures = generator.binomial(
            units.astype(np.int64), chance, (rows, units.size)
        )
        return distance((failures - units * chance) @ effects)

    size = max(16, BLOCK // max(units.size, _POINTS))
    return float(observed), map(draw, in_blocks(total, size, "replicates"))


def _failed_by(points: Floats, low: Floats, high: Floats) -> Floats:
    """The chance that a failure in each window came by each point, all as hazards."""
    low, high = low[:, None], high[:, None]
    part = np.expm1(low - np.clip(points, low, high)) / np.expm1(low - high)
    return np.where(high > low, part, points >= high)


def _trials(fit: Fit, often: Floats) -> tuple[Floats, Floats]:
    """The ages at which each kind of trial starts and ends, and its units."""
    lower, upper, count, entry = fit.data._informative()
    rows = np.array([lower, upper, entry])
    # Moving each age down to one of fewer keeps the kinds of trial few.
    known = np.unique(np.r_[0, rows.ravel()])
    known = np.union1d(known[:: 1 + known.size // _POINTS], np.inf)
    rows = known[np.searchsorted(known, rows, side="right") - 1]
    rows, count = merged(rows.T, count)
    (lower, upper, entry), ended = rows.T, rows[:, 1] < np.inf

    cuts = _inspections(lower[ended], upper[ended], count[ended], often)
    if not (ended & (lower > entry)).any():  # each unit was inspected only once
        cuts = np.empty(0)
    marks = np.clip(np.r_[0, cuts, np.inf], entry[:, None], lower[:, None])
    marks = np.column_stack([marks, np.where(ended, upper, lower)])
    row, step = np.nonzero(np.diff(marks))
    ages, units = merged(np.c_[marks[row, step], marks[row, step + 1]], count[row])
    return ages.T, units


def _inspections(lower: Floats, upper: Floats, count: Floats, often: Floats) -> Floats:
    """The ages of inspection that the windows of the failures suggest.

    The data do not say when a unit was inspected before its last time. A common
    schedule is recovered. Any other is matched roughly, which bears on the spread of
    the distances but not on their centre. The ages `often` stand for an unbroken watch.
    """
    # A window that holds none of those ages is as good as an exact age.
    exact = np.searchsorted(often, lower) == np.searchsorted(often, upper)
    if count[exact].sum() > count.sum() / 2:
        return np.maximum(often, 0 if exact.all() else lower[exact].min())
    ages, usual = [0.0], np.median(upper - lower)
    while (later := upper > ages[-1]).any():
        # Follow the window that opened last. Where none is open, go on in usual steps.
        opened = lower[later & (lower <= ages[-1])].max(initial=-1)
        ends = upper[later & (lower == opened)]
        step = max(ages[-1] + usual, often[often > ages[-1]].min(initial=np.inf))
        ages.append(np.median(ends) if ends.size else min(step, lower[later].min()))
    return np.array(ages)


def _hazard_slopes(fit: Fit, ages: Floats) -> Floats:
    """How each trial's hazard changes with each estimated parameter, in any units."""
    nudge = 1e-6 * fit.scale / max(fit.shape, 1)
    moved = [replace(fit, scale=fit.scale + nudge)]
    if not is_held(fit, "shape"):
        moved.append(replace(fit, shape=fit.shape * (1 + 1e-6)))
    if fit.model == "weibull3":
        moved.append(replace(fit, location=fit.location - nudge))
    hazards = [np.diff(spent_by(each, ages), axis=0)[0] for each in (fit, *moved)]
    changes: Floats = np.array(hazards[1:]) - hazards[0]
    return np.nan_to_num(changes, posinf=0, neginf=0).T
