"""The task on Chapters 18 to 20: field data on pumps, some still running."""

import random
from dataclasses import dataclass

import weibull as wb

from .assignment import Answers, Assignment, recorded, rounded, weibull_life, yes_or_no

UNITS = 40
LEAST_FAILED, LEAST_RUNNING = 12, 5


@dataclass(frozen=True)
class Problem:
    """Each unit's age and whether it failed, and the truth behind them."""

    units: tuple[tuple[float, bool], ...]
    warranty: int
    shape: float
    scale: float


def assign(seed: str) -> Assignment:
    """The pumps that belong to a seed."""
    problem = draw(seed)
    data = "hours,status\n" + "".join(
        f"{age:.1f},{'failed' if failed else 'running'}\n"
        for age, failed in problem.units
    )
    blanks = {"units": UNITS, "warranty": problem.warranty}
    return Assignment(data, blanks, answers(problem))


def draw(seed: str) -> Problem:
    """The problem that belongs to a seed. It always has an estimate."""
    uniform = random.Random(seed).random
    shape = round(0.8 + 2.4 * uniform(), 2)
    scale = round(2000 + 7000 * uniform(), -1)
    warranty = int(round(scale * (0.2 + 0.2 * uniform()), -2))
    while True:
        units = []
        for _ in range(UNITS):
            life = weibull_life(uniform, shape, scale)
            watched = scale * (0.4 + 1.2 * uniform())
            units.append((recorded(min(life, watched)), life <= watched))
        failures = [age for age, failed in units if failed]
        # Two distinct failures are enough for the likelihood to have a maximum.
        if (
            len(set(failures)) >= LEAST_FAILED
            and len(failures) <= UNITS - LEAST_RUNNING
        ):
            return Problem(tuple(units), warranty, shape, scale)


def answers(problem: Problem) -> Answers:
    """The key's entries, numbered as the tasks are, from the data as written."""
    failures = [age for age, failed in problem.units if failed]
    running = [age for age, failed in problem.units if not failed]
    fit = wb.fit(wb.LifeData(failures=failures, right=running))
    low, high = wb.interval(fit, "shape", level=0.90, method="likelihood")
    entries = {
        "1 failed": len(failures),
        "1 running": len(running),
        "2 shape": fit.shape,
        "2 scale (h)": fit.scale,
        "3 B10 life (h)": fit.distribution.ppf(0.10),
        "4 warranty (h)": problem.warranty,
        "4 share failing": fit.distribution.cdf(problem.warranty),
        "5 shape from": low,
        "5 shape to": high,
        "5 wear-out shown": yes_or_no(bool(low > 1)),
        "6 B10 life from failures alone (h)": wb.fit(failures).distribution.ppf(0.10),
        "true shape": problem.shape,
        "true scale (h)": problem.scale,
    }
    return rounded(entries)
