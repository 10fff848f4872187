"""The task on Chapters 8 to 17: repair times, from a Weibull or an inverse Weibull."""

import math
import random
import statistics

import weibull as wb

from .assignment import Assignment, preferred, recorded, rounded, weibull_life

UNITS = 42  # no share on the sheet gives a whole rank, so each rule of rounding shows


def assign(seed: str) -> Assignment:
    """The repairs that belong to a seed. They have every estimate on the sheet."""
    uniform = random.Random(seed).random
    inverse = uniform() < 0.5
    shape = round(1.8 + 1.2 * uniform(), 2)
    scale = round(90 + 150 * uniform())
    # A negative power turns a Weibull life into an inverse Weibull one.
    power = -shape if inverse else shape
    while True:
        times = [recorded(weibull_life(uniform, power, scale)) for _ in range(UNITS)]
        if _has_estimates(times):
            break
    truth = {
        "true model": "inverse Weibull" if inverse else "Weibull",
        "true shape": shape,
        "true scale (min)": scale,
    }
    return Assignment(
        "minutes\n" + "".join(f"{minutes:.1f}\n" for minutes in times),
        {"units": UNITS},
        rounded(_answers(times) | truth),
    )


def _has_estimates(times: list[float]) -> bool:
    """Few ties keep the quantiles apart, and modified moments need a gap below 2.91."""
    gap = statistics.fmean(times) - min(times)
    return len(set(times)) >= UNITS - 4 and gap < 2.5 * statistics.stdev(times)


def _answers(times: list[float]) -> dict[str, object]:
    menon = wb.fit(times, method="menon")
    line = wb.fit(times, method="least-squares", direction="x")
    quartiles = wb.fit(times, method="mqd", probabilities=(0.25, 0.75))
    smoothed = wb.fit(times, method="two-quantile", probabilities=(0.2, 0.8))
    fit, inverse = wb.fit(times), wb.fit(times, "inverse")
    shortest, *rest = sorted(times)
    slipped = [shortest / 60, *rest]
    located = wb.fit(times, "weibull3", "modified-moments")
    return {
        "1 Menon's shape": menon.shape,
        "1 Menon's scale (min)": menon.scale,
        "1 regression's shape": line.shape,
        "1 regression's scale (min)": line.scale,
        "2 quartiles' shape": quartiles.shape,
        "2 quartiles' scale (min)": quartiles.scale,
        "2 two-quantile shape": smoothed.shape,
        "2 two-quantile scale (min)": smoothed.scale,
        "3 shape": fit.shape,
        "3 scale (min)": fit.scale,
        "3 shape's standard error": fit.shape * math.sqrt(6 / UNITS) / math.pi,
        "4 Menon's shape": wb.fit(slipped, method="menon").shape,
        "4 quartiles' shape": wb.fit(slipped, method="mqd").shape,
        "4 likelihood's shape": wb.fit(slipped).shape,
        "5 shape": located.shape,
        "5 scale (min)": located.scale,
        "5 location (min)": located.location,
        "6 inverse's shape": inverse.shape,
        "6 inverse's scale (min)": inverse.scale,
        "6 inverse's AIC less Weibull's": inverse.aic - fit.aic,
        "6 preferred": preferred({"Weibull": fit.aic, "inverse Weibull": inverse.aic}),
        "6 Weibull's 99% time (min)": fit.distribution.ppf(0.99),
        "6 inverse's 99% time (min)": inverse.distribution.ppf(0.99),
    }
