"""Generated samples of every kind, against a general-purpose optimiser.

The optimiser works on its own plain log-likelihood. It must never beat an estimate,
and where the package refuses, it must find nothing that stands above the edges.
"""

import numpy as np
import pytest
from scipy.optimize import minimize, minimize_scalar

import weibull as wb

KINDS = [
    "right",
    "heavy",
    "left",
    "inspected",
    "current-status",
    "mixed",
    "late-entry",
    "late-entry-mixed",
    "small-integers",
]
# The search covers these values of ln(shape × the range of the log ages).
LEAST, MOST = -11, 13


def small_integers(rng):
    """A few arbitrary rows, rich in ties and shared endpoints."""
    n = rng.integers(1, 7)
    lower = rng.integers(0, 6, n).astype(float)
    upper = np.maximum(lower + rng.choice([0, 1, 2, 4, np.inf, np.inf], n), 1)
    entry = rng.integers(0, lower + 1) * rng.integers(2)
    count = rng.choice([0, 1, 1, 2, 5, 40], n)
    count[0] += 1
    return wb.LifeData.from_bounds(lower, upper, count, entry)


def generate(kind, model, rng):
    if kind == "small-integers":
        return small_integers(rng)
    n = int(np.exp(rng.uniform(0.7, 4)))
    shape = np.exp(rng.uniform(np.log(0.02), np.log(2000)))
    family = wb.InverseWeibull if model == "inverse" else wb.Weibull
    age = family(shape=shape, scale=10 ** rng.uniform(-12, 12)).ppf
    late = kind.startswith("late") * (rng.random(n) < rng.choice([0.7, 1]))
    start = late * rng.uniform(0, rng.uniform(), n)

    def draw(reach=1.0):
        return age(start + (1 - start) * reach * rng.random(n))

    reach = 10 ** rng.uniform(-6, -3) if kind == "heavy" else 1
    life, visit, count = draw(reach), draw(reach), np.ones(n)
    early = life <= visit
    visits = np.sort([age(start), *(draw() for _ in range(4)), life + np.inf], axis=0)
    after = (visits < life).sum(axis=0), np.arange(n)
    forms = {
        "right": (np.minimum(life, visit), np.where(early, life, np.inf)),
        "left": (np.where(early, 0, life), np.maximum(life, visit)),
        "inspected": (visits[after[0] - 1, after[1]], visits[after]),
        "current-status": (np.where(early, 0, visit), np.where(early, visit, np.inf)),
    }
    if kind.endswith("mixed"):
        choice = rng.integers(4, size=n)
        lower, upper = np.array([*forms.values()])[choice, :, np.arange(n)].T
    else:
        lower, upper = forms.get(kind, forms["right"])
    if kind == "heavy":
        count[~early] = round(1 / reach)
    return wb.LifeData.from_bounds(lower, upper, count, age(start))


class Oracle:
    """The log-likelihood in z, the log hazard at a central age, and ln(shape)."""

    def __init__(self, data, model):
        keep = data.count > 0
        self.count, self.inverse = data.count[keep], model == "inverse"
        ages = np.array([np.maximum(data.lower, data.entry), data.upper, data.entry])
        logs = np.log(ages[:, keep].astype(np.longdouble))
        finite = logs[np.isfinite(logs)] if np.isfinite(logs).any() else np.zeros(1)
        self.centre, self.range = np.median(finite), float(np.ptp(finite)) or 1
        self.logs, self.exact = logs - self.centre, logs[0] == logs[1]

    def loglik(self, z, log_shape):
        if not LEAST <= log_shape <= MOST:
            return -1e300
        shape = np.exp(log_shape) / self.range
        lower, upper, entry = z + (-shape if self.inverse else shape) * self.logs
        if self.inverse:
            inside = log_cdf(log_gap(lower, upper)) - np.exp(upper)
            terms = np.where(self.exact, lower - np.exp(lower), inside) - log_cdf(entry)
        else:
            inside = np.where(self.exact, lower, log_cdf(log_gap(upper, lower)))
            terms = inside - np.exp(log_gap(lower, entry))
        terms += np.where(self.exact, np.log(shape) - self.logs[0] - self.centre, 0)
        return max(-1e300, float(terms @ self.count))

    def place(self, fit):
        z = fit.shape * (self.centre - np.log(np.longdouble(fit.scale)))
        return float(-z if self.inverse else z), np.log(fit.shape * self.range)

    def climb(self, log_shape):
        start = np.array([0, log_shape]) + np.array([[0, 0], [-1, 0], [0, 0.5]])
        options = {"initial_simplex": start, "xatol": 1e-6, "fatol": 1e-10}
        found = minimize(
            lambda x: -self.loglik(*x), start[0], method="Nelder-Mead", options=options
        )
        return -found.fun, *found.x

    def profile(self, log_shape):
        """The best height at one shape, starting from a scale at each of the ages."""
        logs = np.unique(self.logs[np.isfinite(self.logs)]).astype(float)
        slope = np.exp(log_shape) / self.range * (1 if self.inverse else -1)
        z = max(slope * np.r_[0, logs], key=lambda z: self.loglik(z, log_shape))
        found = minimize_scalar(
            lambda step: -self.loglik(z + step, log_shape),
            bounds=(-40, 25),
            options={"xatol": 1e-7},
        )
        return -found.fun

    def edges(self, z, log_shape):
        """The best of the heights at shape 0 and ∞, and at scale 0 and ∞."""
        far = 60 + np.exp(log_shape)
        scales = [self.loglik(z + step, log_shape) for step in (-far, far)]
        return max(self.profile(LEAST), self.profile(MOST), *scales)


def log_gap(high, low):
    """ln(e^high − e^low)"""
    return np.where(high == low, -np.inf, high + np.log(-np.expm1(low - high)))


def log_cdf(z):
    return np.where(z < -50, z, np.log(-np.expm1(-np.exp(z))))


@np.errstate(all="ignore")
def search(data, model):
    oracle = Oracle(data, model)
    starts = (-2, 1, 3.5) if data.entry.any() else (1,)
    return oracle, *max(map(oracle.climb, starts))


def judge(data, model):
    """Check one fit or refusal, and return the reason for a refusal."""
    oracle, height, z, log_shape = search(data, model)
    slack = 1e-7 * (1 + abs(height) / 100)
    try:
        fit = wb.fit(data, model)
    except wb.NoEstimateError as error:
        reason = str(error)
    else:
        with np.errstate(all="ignore"):
            place = oracle.place(fit)
            assert oracle.loglik(*place) == pytest.approx(fit.loglik, abs=slack)
            assert fit.loglik > height - slack
            assert fit.loglik > oracle.edges(*place) + 1e-11
        return None
    with np.errstate(all="ignore"):
        if "floating-point" in reason:
            shape = np.exp(log_shape) / oracle.range
            assert abs(oracle.centre + (z if oracle.inverse else -z) / shape) > 700
        else:
            assert height < oracle.edges(z, log_shape) + slack
    return reason


@pytest.mark.parametrize("model", ["weibull", "inverse"])
@pytest.mark.parametrize("kind", KINDS)
def test_no_wrong_number_and_no_false_refusal(kind, model):
    rng = np.random.default_rng(KINDS.index(kind))
    reasons = [judge(generate(kind, model, rng), model) for _ in range(8)]
    assert None in reasons
