"""Simulate one student's field data, and work out the answers from them."""

import math
import random
from dataclasses import dataclass

import weibull as wb

UNITS = 40
LEAST_FAILED, LEAST_RUNNING = 12, 5


@dataclass(frozen=True)
class Problem:
    """Each unit's age and whether it failed, and the truth behind them."""

    units: tuple[tuple[float, bool], ...]
    warranty: int
    shape: float
    scale: float


def draw(seed: str) -> Problem:
    """The problem that belongs to a seed. It always has an estimate."""
    # Python promises to keep this stream from version to version, and NumPy does not.
    uniform = random.Random(seed).random
    shape = round(0.8 + 2.4 * uniform(), 2)
    scale = round(2000 + 7000 * uniform(), -1)
    warranty = int(round(scale * (0.2 + 0.2 * uniform()), -2))
    while True:
        units = []
        for _ in range(UNITS):
            life = scale * (-math.log1p(-uniform())) ** (1 / shape)
            watched = scale * (0.4 + 1.2 * uniform())
            units.append((max(round(min(life, watched), 1), 0.1), life <= watched))
        failures = [age for age, failed in units if failed]
        # Two distinct failures are enough for the likelihood to have a maximum.
        if (
            len(set(failures)) >= LEAST_FAILED
            and len(failures) <= UNITS - LEAST_RUNNING
        ):
            return Problem(tuple(units), warranty, shape, scale)


def answers(problem: Problem) -> dict[str, float | str]:
    """The key's entries, numbered as the tasks are, from the data as written."""
    failures = [age for age, failed in problem.units if failed]
    running = [age for age, failed in problem.units if not failed]
    fit = wb.fit(wb.LifeData(failures=failures, right=running))
    low, high = wb.interval(fit, "shape", level=0.90, method="likelihood")
    numbers = {
        "1 failed": len(failures),
        "1 running": len(running),
        "2 shape": fit.shape,
        "2 scale (h)": fit.scale,
        "3 B10 life (h)": fit.distribution.ppf(0.10),
        "4 warranty (h)": problem.warranty,
        "4 share failing": fit.distribution.cdf(problem.warranty),
        "5 shape from": low,
        "5 shape to": high,
    }
    return {
        **{heading: _rounded(value) for heading, value in numbers.items()},
        "5 wear-out shown": "yes" if low > 1 else "no",
        "6 B10 life from failures alone (h)": _rounded(
            wb.fit(failures).distribution.ppf(0.10)
        ),
        "true shape": problem.shape,
        "true scale (h)": _rounded(problem.scale),
    }


def _rounded(value: object) -> float:
    """Four significant figures, which every processor agrees on."""
    number = float(f"{value:.4g}")
    return int(number) if number.is_integer() else number
