"""A second route to mixtures and limited failure: plain probabilities and SciPy."""

import numpy as np
from scipy.optimize import minimize

import weibull as wb

KINDS = ["complete", "stopped", "withdrawn", "inspected", "inspected once", "late"]


def loglik(x, data):
    """At x = (logit weight, then ln shape and ln scale of one part or two)."""
    weight = 1 / (1 + np.exp(-x[0]))
    parts = list(zip([weight, 1 - weight], np.exp(x[1::2]), x[2::2], strict=False))

    def spent(t, shape, log_scale):
        return np.exp(shape * (np.log(np.clip(t, 1e-300, 1e300)) - log_scale))

    def alive(t):
        usable = (t > 0) & (t < np.inf)
        mortal = sum(w * np.exp(-spent(np.where(usable, t, 1), *b)) for w, *b in parts)
        return np.where(usable, mortal + (1 - weight) * (len(parts) == 1), t == 0)

    t = np.maximum(data.lower, data.entry)
    density = sum(
        w * shape / t * spent(t, shape, m) * np.exp(-spent(t, shape, m))
        for w, shape, m in parts
    )
    chance = np.where(t == data.upper, density, alive(t) - alive(data.upper))
    return np.log(chance / alive(data.entry)) @ data.count


@np.errstate(all="ignore")
def climb(data, start, held=0):
    """The top that BFGS reaches, with the first `held` parameters fixed."""
    start = np.asarray(start, dtype=float)

    def fall(free):
        steps = 1e-30j * np.eye(start.size)[held:]  # slopes by complex steps
        values = loglik((np.r_[start[:held], free] + steps).T[..., None], data)
        if not np.isfinite(values).all():
            return 1e10, 0 * free
        return -values[0].real, -1e30 * values.imag

    found = minimize(fall, start[held:], jac=True, options={"gtol": 1e-7})
    level = abs(found.jac).max() < 1e-4 and found.fun < 1e10
    return np.r_[start[:held], found.x], -found.fun, level


def starts(data, parts, number, rng):
    logs = np.log(data.upper[data.upper < np.inf])
    for _ in range(number):
        lines = [
            (rng.normal(0.5) - np.log(logs.std()), rng.choice(logs))
            for _ in range(parts)
        ]
        yield np.r_[rng.normal(), np.ravel(lines)]


def observe(lives, kind, end, rng):
    """What a study of one kind, lasting until `end`, would record of these lives."""
    n = lives.size
    ends = rng.uniform(0.2 * end, end, n)
    if kind == "complete":
        return wb.LifeData.from_events(np.minimum(lives, 50 * end), lives < 50 * end)
    if kind == "inspected once":
        ages = end * np.arange(1, 21) / 20
        found = rng.binomial(n, np.mean(lives < ages[:, None], axis=1))
        bounds = np.r_[0 * ages, ages], np.r_[ages, ages + np.inf]
        return wb.LifeData.from_bounds(*bounds, np.r_[found, n - found])
    if kind == "inspected":
        edges = np.r_[0, np.geomspace(end / 100, end, 14), np.inf]
        count = np.histogram(np.minimum(lives, 2 * end), edges)[0]
        return wb.LifeData.from_bounds(edges[:-1], edges[1:], count)
    if kind == "stopped":
        ends[:] = end
    entry = (kind == "late") * rng.uniform(-0.1 * end, 0.15 * end, n).clip(0)
    seen = lives > entry
    ages, failed = np.minimum(lives, ends), lives < ends
    return wb.LifeData.from_events(ages[seen], failed[seen], entry=entry[seen])
