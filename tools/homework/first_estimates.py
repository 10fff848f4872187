"""The task on Chapters 1 to 7: a complete sample of drive belts."""

import random

import weibull as wb

from .assignment import Assignment, preferred, recorded, rounded, weibull_life

UNITS = 30


def assign(seed: str) -> Assignment:
    """The belts that belong to a seed. Two different lives give every estimate."""
    uniform = random.Random(seed).random
    shape = round(1.1 + 1.5 * uniform(), 2)
    scale = round(1500 + 3500 * uniform(), -1)
    age = int(round(scale * (0.6 + 0.4 * uniform()), -2))
    run = int(round(scale * (0.1 + 0.1 * uniform()), -1))
    belts = 3 + int(6 * uniform())
    lives: list[float] = []
    while len(set(lives)) < 2:
        lives = [recorded(weibull_life(uniform, shape, scale)) for _ in range(UNITS)]

    line = wb.fit(lives, method="least-squares", direction="y")
    moments = wb.fit(lives, method="moments", ddof=0)
    fit, exponential = wb.fit(lives), wb.fit(lives, shape=1)
    life = fit.distribution
    machine = wb.Weibull(shape=fit.shape, scale=fit.scale * belts ** (-1 / fit.shape))
    answers = {
        "1 shape": line.shape,
        "1 scale (h)": line.scale,
        "2 shape": moments.shape,
        "2 scale (h)": moments.scale,
        "3 shape": fit.shape,
        "3 scale (h)": fit.scale,
        "3 B10 life (h)": life.ppf(0.10),
        "4 belts": belts,
        "4 machine's B10 life (h)": machine.ppf(0.10),
        "5 age (h)": age,
        "5 run (h)": run,
        "5 old belt's risk": 1 - life.sf(age + run) / life.sf(age),
        "5 new belt's risk": life.cdf(run),
        "6 exponential's B10 life (h)": exponential.distribution.ppf(0.10),
        "6 exponential's AIC less Weibull's": exponential.aic - fit.aic,
        "6 preferred": preferred({"Weibull": fit.aic, "exponential": exponential.aic}),
        "true shape": shape,
        "true scale (h)": scale,
    }
    return Assignment(
        "hours\n" + "".join(f"{hours:.1f}\n" for hours in lives),
        {"units": UNITS, "belts": belts, "age": age, "run": run},
        rounded(answers),
    )
