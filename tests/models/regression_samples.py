"""Simulated regression data of every kind, and their likelihood written afresh."""

import numpy as np

import weibull as wb

KINDS = ["complete", "right", "inspected", "found", "late", "mixed"]
STRESS = np.repeat([0.5, 0.75, 1.0], 8)


def simulated(kind, seed, n=60):
    rng = np.random.default_rng(seed)
    x = {"load": rng.normal(size=n), "batch": rng.choice(list("ABC"), n)}
    shape = rng.uniform(0.7, 4)
    scale = 50 * np.exp((0.6 * x["load"] + 0.5 * (x["batch"] == "B")) / shape)
    late = (kind in ("late", "mixed")) & (rng.random(n) < 0.6)
    entry = late * 50 * rng.uniform(0, 0.5, n) ** (1 / shape)
    life = scale * ((entry / scale) ** shape + rng.exponential(size=n)) ** (1 / shape)
    seen = entry + 50 * rng.uniform(0.2, 3, n) ** (1 / shape)
    lower, upper = life, life
    if kind in ("inspected", "mixed"):
        vague = (kind == "inspected") | (rng.random(n) < 0.5)
        step = 20 / shape
        start = np.floor(life / step) * step
        lower = np.where(vague, np.maximum(start, entry), life)
        upper = np.where(vague, start + step, life)
    elif kind == "found":
        lower, upper = 0 * life, seen
    if kind != "complete":
        lower = np.where(life > seen, seen, lower)
        upper = np.where(life > seen, np.inf, upper)
    return wb.LifeData.from_bounds(lower, upper, rng.integers(1, 4, n), entry), x


def plain_loglik(data, shape, log_scale):
    def hazard(ages):
        return (ages / np.exp(log_scale)) ** shape

    with np.errstate(all="ignore"):
        low, high = hazard(data.lower), hazard(data.upper)
        density = np.log(shape * low / data.lower) - low
        between = np.log(-np.expm1(low - high)) - low
    rows = np.where(data.lower == data.upper, density, between) + hazard(data.entry)
    return data.count @ rows


def accelerated_tests(share, samples):
    """Ages and failures in three levels of eight units, with a scale of 1 at no stress.

    Each stops when this share of the lowest level should have failed, or if that is
    None, at each level's fourth failure. Each kept has failures at two levels.
    """
    life = np.exp(-3 * STRESS) * np.random.default_rng(0).weibull(2, (samples, 24))
    if share is None:
        stop = np.repeat(np.sort(life.reshape(-1, 3, 8))[..., 3], 8, axis=1)
    else:
        stop = np.exp(-1.5) * np.sqrt(-np.log1p(-share))
    failed = life <= stop
    keep = failed.reshape(-1, 3, 8).any(axis=2).sum(axis=1) > 1
    return np.minimum(life, stop)[keep], failed[keep]
