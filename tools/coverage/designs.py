"""Ways of running a life test, each sized to give a chosen number of failures.

The default bounds commute with powers and multiples of the ages, so the true shape
matters only through how the design's ages are spread.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import brentq

import weibull as wb

Floats = NDArray[np.float64]
Draw = Callable[[np.random.Generator], wb.LifeData]

TRUTH = wb.Weibull(shape=2)
UNITS = 100
INSPECTIONS = 6
# Evenly spread shares, over which a uniform variable is averaged.
_SHARES = (np.arange(1000) + 0.5) / 1000


def _lives(rng: np.random.Generator) -> Floats:
    return np.asarray(TRUTH.rvs(UNITS, rng))


def _watched(
    lives: Floats, ends: Floats | float, entry: Floats | None = None
) -> wb.LifeData:
    return wb.LifeData.from_events(np.minimum(lives, ends), lives <= ends, entry=entry)


def _span(failures: int, ends: Floats, entry: Floats | float = 0.0) -> float:
    """The multiple of these ages at which so many failures are expected."""

    def excess(span: float) -> float:
        lasting = TRUTH.sf(span * ends) / TRUTH.sf(span * entry)
        return float(UNITS * (1 - np.mean(lasting)) - failures)

    return float(brentq(excess, 0, 3))


def timed_stop(failures: int) -> Draw:
    """All start together, and the test ends at a set time."""
    stop = TRUTH.ppf(failures / UNITS)
    return lambda rng: _watched(_lives(rng), stop)


def failure_stop(failures: int) -> Draw:
    """All start together, one is lost early, and the test ends at a failure."""

    def draw(rng: np.random.Generator) -> wb.LifeData:
        lives = _lives(rng)
        ends = np.full(UNITS, np.sort(lives[1:])[failures - 1])
        ends[0] = min(ends[0], TRUTH.ppf(0.001))
        return _watched(lives, ends)

    return draw


def random_withdrawal(failures: int) -> Draw:
    """Each unit is withdrawn at an exponential age, unless it fails first."""
    mean = _span(failures, -np.log(_SHARES))
    return lambda rng: _watched(_lives(rng), rng.exponential(mean, UNITS))


def staggered_to_a_date(failures: int) -> Draw:
    """Units start at a steady rate, up to the set date of the analysis."""
    span = _span(failures, _SHARES)
    return lambda rng: _watched(_lives(rng), rng.uniform(0, span, UNITS))


def staggered_to_a_failure(failures: int) -> Draw:
    """Units start over about the first half of a test that ends at a failure."""
    span = _span(failures, 1 + _SHARES)

    def draw(rng: np.random.Generator) -> wb.LifeData:
        lives, starts = _lives(rng), rng.uniform(0, span, UNITS)
        dates = starts + lives
        end = np.sort(dates)[failures - 1]
        ages = np.where(dates <= end, lives, end - starts)
        return wb.LifeData.from_events(ages[ages > 0], (dates <= end)[ages > 0])

    return draw


def inspections(failures: int) -> Draw:
    """All are inspected at the same evenly spaced ages."""
    ages = np.linspace(0, TRUTH.ppf(failures / UNITS), INSPECTIONS + 1)
    edges = np.append(ages, np.inf)
    return lambda rng: wb.LifeData.from_bounds(
        ages, edges[1:], count=np.histogram(_lives(rng), edges)[0]
    )


def entry_ages(failures: int) -> Draw:
    """A fleet is watched for a set time. Half join it new, and half already used."""
    used = np.maximum(2 * _SHARES - 1, 0)
    span = _span(failures, used + 1, used)

    def draw(rng: np.random.Generator) -> wb.LifeData:
        entry = span * rng.choice(used, UNITS)
        # Each is known to have survived to its entry, so its hazard starts from there.
        spent = TRUTH.cumulative_hazard(entry) + rng.standard_exponential(UNITS)
        return _watched(np.asarray(TRUTH.ppf(-np.expm1(-spent))), entry + span, entry)

    return draw


class Design(NamedTuple):
    """How to draw a sample, and what `interval` is told of how the test ended."""

    sized: Callable[[int], Draw]
    stopped: str | None = None


DESIGNS = {
    "timed stop": Design(timed_stop),
    "failure stop": Design(failure_stop),
    "random withdrawal": Design(random_withdrawal),
    "staggered starts to a date": Design(staggered_to_a_date),
    "staggered starts to a failure": Design(staggered_to_a_failure, "failure"),
    "inspections": Design(inspections),
    "entry ages": Design(entry_ages),
}
