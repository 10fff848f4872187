"""Brkić's estimators: the line on Weibull paper through two smoothed quantiles."""

import math
from bisect import bisect_left

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import betaincinv

from .._checks import Flags, Floats, Numbers, as_count, as_generator, as_number, require
from ..distributions.special import log_ratio
from ..positions import as_probabilities, paper_height, rank_below
from .estimates import Estimates, has_zero, no_estimates, no_spread, too_small

PROBABILITIES = (0.2, 0.8)
DRAWS = 30
_JITTER = 0.05
_MOST_TRIES = 10_000
_MOST_VALUES = 10**18
_LARGEST_SIZE = 2**30  # SciPy 1.14 cannot invert the beta function much beyond this


def two_quantile(
    samples: Floats, *, probabilities: ArrayLike = PROBABILITIES
) -> Estimates:
    """Estimate from one pair of quantiles."""
    pair = as_probabilities(probabilities, exactly=2)[:, None]
    return _average(samples, pair, least_size(samples.shape[-1], pair))


def two_quantile_averaged(
    samples: Floats,
    *,
    probabilities: ArrayLike = PROBABILITIES,
    draws: int = DRAWS,
    rng: int = 0,
    brkic_risk: float | None = None,
) -> Estimates:
    """Average the estimates from random pairs within 0.05 of `probabilities`.

    The two probabilities move by the same amount in opposite ways. With `brkic_risk`
    they are drawn independently, and a pair that fails Brkić's condition at that risk
    is discarded and drawn again. That reproduces his second example.
    """
    n = samples.shape[-1]
    # Judging the size by the extreme pairs keeps a refusal from depending on luck.
    least = least_size(n, extreme_pairs(probabilities))
    if brkic_risk is None:
        return _average(samples, draw_pairs(probabilities, draws, rng), least)
    centre, risk = as_probabilities(probabilities), as_number(brkic_risk, "brkic_risk")
    require(risk < 0.5, np.array(risk), "brkic_risk", "lie between 0 and 0.5")
    if not meets_condition(n, risk, centre):
        reason = f"{why_condition_fails(n, risk, centre)}; leave out brkic_risk"
        return no_estimates(len(samples), reason)
    return _average(samples, draw_valid_pairs(centre, draws, rng, n, risk), least)


def extreme_pairs(probabilities: ArrayLike) -> Floats:
    """The widest and the narrowest pair that can be drawn, a pair to a column."""
    centre = as_probabilities(probabilities, exactly=2)
    pairs: Floats = centre[:, None] + _JITTER * np.array([[-1, 1], [1, -1]])
    room = np.all((pairs > 0) & (pairs < 1), axis=1) & (pairs[0, 1] < pairs[1, 1])
    rule = f"leave room to move by {_JITTER} without meeting 0, 1 or each other"
    require(room, centre, "probabilities", rule)
    return pairs


def draw_pairs(probabilities: ArrayLike, draws: int, rng: int) -> Floats:
    """Pairs whose two probabilities move by the same amount in opposite ways."""
    widest, narrowest = extreme_pairs(probabilities).T
    along = as_generator(rng).random(as_count(draws, "draws"))
    pairs: Floats = widest[:, None] + np.outer(narrowest - widest, along)
    return pairs


def draw_valid_pairs(
    centre: Floats, draws: int, rng: int, n: int, risk: float
) -> Floats:
    """The first pairs of independent probabilities that meet Brkić's condition.

    `centre` must meet it. Then so does every wider pair, a quarter of those drawn.
    """
    generator, draws = as_generator(rng), as_count(draws, "draws")
    kept = np.empty((2, 0))
    while kept.shape[1] < draws:
        pairs = generator.uniform(centre - _JITTER, centre + _JITTER, (draws, 2)).T
        kept = np.hstack([kept, pairs[:, meets_condition(n, risk, pairs)]])
    return kept[:, :draws]


def limit_heights(n: Numbers, risk: Numbers, p: Numbers) -> tuple[Floats, Floats]:
    """Paper heights of the two beta limits on a probability, at the unrounded rank."""
    a, b = n * p + 1, n * (1 - p)
    # The upper limit comes from its complement, which does not round to 1.
    return paper_height(betaincinv(a, b, risk)), np.log(-np.log(betaincinv(b, a, risk)))


def meets_condition(n: Numbers, risk: Numbers, pair: Floats) -> Flags:
    """Whether 1 − 1/e lies above the first's upper limit, below the second's lower."""
    with np.errstate(all="ignore"):
        (_, top), (bottom, _) = (limit_heights(n, risk, p) for p in pair)
    return (top < 0) & (bottom > 0)


def why_condition_fails(n: int, risk: float, pair: Floats) -> str:
    """Name the least sample size that meets Brkić's condition, if any does."""
    named = f"the probabilities {pair[0]:g} and {pair[1]:g}"
    if not meets_condition(_LARGEST_SIZE, risk, pair):
        return (
            f"Brkić's limits need 1 − 1/e = 0.632 to lie between {named}, so no "
            "sample size would do"
        )
    larger = range(n, _LARGEST_SIZE)
    more = bisect_left(larger, 1, key=lambda m: int(meets_condition(m, risk, pair)))
    return (
        f"Brkić's condition at a risk of {risk:g} on each side, for {named}, takes "
        f"n = {n + more}; this sample has {n}"
    )


def least_size(n: int, pairs: Floats) -> int:
    """The first sample size from `n` up with two distinct ranks, the lower above 1.

    For pairs so extreme that the search gives up, a size that is sure to do.
    """
    smallest, gap = float(pairs.min()), float(np.diff(pairs, axis=0).min())
    enough = math.ceil(min(max(2 / smallest, 1 / gap), _MOST_VALUES))
    start = max(n, math.floor(min(2 / smallest, _MOST_VALUES)) - 1)
    for size in range(start, start + _MOST_TRIES):
        low, high = rank_below(size, pairs)
        if low.min() >= 2 and np.all(high > low):
            return size
    return enough


def lines_through(samples: Floats, pairs: Floats) -> tuple[Floats, Floats]:
    """The shape and scale for each sample (rows) and each pair (columns)."""
    ordered = np.sort(samples, axis=-1)
    n = samples.shape[-1]
    index = np.minimum(rank_below(n, pairs), n - 1) - 1  # 1 − 1e-16 rounds up to n
    early, late = (sum(ordered[:, i + step] / 3 for step in (-1, 0, 1)) for i in index)
    low, high = paper_height(pairs)
    shape = (high - low) / log_ratio(late, early)
    return shape, early * np.exp(-low / shape)


def _average(samples: Floats, pairs: Floats, least: int) -> Estimates:
    if samples.shape[-1] < least:
        return too_small(samples, least, "a neighbour on each side of two ranks")
    shapes, scales = lines_through(samples, pairs)
    tie = "the two quantiles tie, so the line is vertical; move the probabilities apart"
    tied = np.asarray(np.isinf(shapes).any(axis=-1))
    refusals = has_zero(samples) | no_spread(samples) | {tie: tied}
    return Estimates(shapes.mean(axis=-1), scales.mean(axis=-1), refusals=refusals)
