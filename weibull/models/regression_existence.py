"""Decide whether a regression's likelihood has a maximum, and if not, say why.

ℓ is concave, so it has one unless it never falls along some direction in θ. Such a
direction does not lower β, keeps the height z of each exact failure, lowers or keeps it
at each age that a unit outlived, and raises or keeps it at each age by which one had
failed. Exact failures of full rank leave no direction; otherwise a linear programme
looks for one. After late entry the test is necessary, but not sufficient.
"""

from collections.abc import Mapping, Sequence

import numpy as np

from .._checks import Floats
from ..errors import NoEstimateError
from ..likelihood import Batch
from .covariates import Column, is_text

_SLACK = 1e-6  # the linear programme's resolution, in standard deviations
_CONSTRAINTS = 200  # how many it is given at a time


def check_groups(batch: Batch, columns: Mapping[str, Column]) -> None:
    """Refuse the data, or a group, that has no failure or no survival."""
    (ended,), (lasted,) = batch.ended, batch.lasted
    if not ended.any():
        raise NoEstimateError(
            "there are no failures, so the likelihood keeps rising as the scale grows; "
            "with a shape from experience, weibayes() bounds the scale at one level"
        )
    if batch.failed_by == 0:
        raise NoEstimateError(
            f"row {batch.upper.argmin()} is a failure at exactly zero, which has no "
            "logarithm; if it stands for a value too small to measure, enter it as "
            "left-censored"
        )
    if not lasted.any():
        raise NoEstimateError(
            "no unit is known to have lasted any time, so the likelihood keeps rising "
            "as the scale shrinks; inspect earlier, so that some are found working"
        )
    for name, column in columns.items():
        if not is_text(column):
            continue
        labels = np.unique(column[ended | lasted])
        if labels.size == 1:
            raise constant(name)
        for rows, lack in (ended, "failures"), (lasted, "unit known to have lasted"):
            if (empty := np.setdiff1d(labels, column[rows])).size:
                raise NoEstimateError(
                    f"group {empty[0].item()!r} of {name!r} has no {lack}, so its "
                    "scale has no estimate; leave out its rows, or describe the groups "
                    "by a number, such as their stress"
                )


def constant(name: str) -> NoEstimateError:
    return NoEstimateError(
        f"covariate {name!r} is constant, so its effect cannot be told from the "
        "intercept; leave it out"
    )


def check_directions(
    batch: Batch, x: Floats, to_terms: Floats, names: Sequence[str]
) -> None:
    """Refuse data whose ℓ never falls in some direction.

    `x` holds the uncorrelated terms in its rows, and `to_terms` turns their
    coefficients into those of the standardised terms that have these `names`.
    """
    (exact,), (ended,), (lasted,) = batch.exact, batch.ended, batch.lasted
    logs = np.log(np.where(lasted, batch.lower[0], batch.upper[0])[lasted | ended])
    centre, spread = logs.mean(), logs.std() + 1e-6

    def slopes(ages: Floats, rows: Column) -> Floats:
        """The gradient in θ of the height z of these rows."""
        heights = (np.log(ages[0].compress(rows)) - centre) / spread
        return np.vstack([heights, -x.compress(rows, axis=1)])

    kept = slopes(batch.upper, exact)
    if np.linalg.eigvalsh(kept @ kept.T)[0] > _SLACK * exact.sum():
        return
    rising = np.hstack(
        [slopes(batch.upper, ended), -slopes(batch.lower, lasted | exact)]
    )
    if (direction := _free_direction(rising[1:].T)) is not None:
        moves = abs(to_terms @ direction)[1:]
        named = [n for n, m in zip(names[1:], moves, strict=True) if m > _SLACK]
        row = np.argmax(abs(direction @ x) * (ended | lasted))
        fault = "had all failed when first seen" if ended[row] else "have no failures"
        raise NoEstimateError(
            f"the likelihood keeps rising as the coefficient of {listed(named)} runs "
            f"off to infinity, because units like the one in row {row} {fault}; the "
            "data need both failures and survival at more levels"
        )
    # After late entry only a failure that is timed makes a steep line sure to be best.
    sure = exact.any() or not batch.entry.any()
    if (
        sure
        and _free_direction(np.vstack([np.eye(len(rising))[0], rising.T])) is not None
    ):
        raise NoEstimateError(
            f"the fit is exact: one law in {listed(names[1:] or names)} gives "
            "lifetimes that agree with every observation, so nothing limits the shape; "
            "collect more failures, or use fewer covariates"
        )


def listed(names: Sequence[str]) -> str:
    return " and ".join(map(repr, names))


def _free_direction(rows: Floats) -> Floats | None:
    """A direction d with  rows @ d ≥ 0,  and not all 0; or None if there is none.

    A few rows usually rule out every direction, so others are added only when broken.
    """
    from scipy.optimize import linprog  # slow to import, and seldom needed

    gain, some = rows.sum(axis=0), rows[:: 1 + len(rows) // _CONSTRAINTS]
    while True:
        direction = linprog(-gain, -some, np.zeros(len(some)), bounds=(-1, 1)).x
        # Any direction that gains would be followed to the edge of the box.
        if abs(direction).max() < 0.5 or gain @ direction < _SLACK:
            return None
        slack = rows @ direction
        if slack.min() > -_SLACK:
            return np.asarray(direction)
        some = np.vstack([some, rows[slack.argsort()[:_CONSTRAINTS]]])
