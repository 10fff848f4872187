"""The task on Part VII: an accelerated test of insulation at three voltages."""

import math
import random
from collections.abc import Callable
from functools import partial

import numpy as np
from scipy import stats

import weibull as wb

from .assignment import (
    Assignment,
    preferred,
    recorded,
    rounded,
    weibull_life,
    yes_or_no,
)

USE, VOLTAGES = 25, (40, 50, 60)  # kV
UNITS, LEAST_FAILED = 15, 6  # at each voltage

Unit = tuple[float, bool, int]  # age, whether it failed, and voltage


def assign(seed: str) -> Assignment:
    """The test that belongs to a seed. It has survivors, and every estimate."""
    uniform = random.Random(seed).random
    shape = round(1.2 + 1.6 * uniform(), 2)
    power = round(4 + 3 * uniform(), 2)
    stop = 100 * (8 + int(13 * uniform()))
    lowest_scale = stop * (0.8 + 0.3 * uniform())
    scales = {kv: lowest_scale * (VOLTAGES[0] / kv) ** power for kv in (USE, *VOLTAGES)}
    b10 = scales[USE] * (-math.log(0.9)) ** (1 / shape)
    # Near the usual lower bound, so that some students can show it and some cannot.
    required = int(round(b10 * (0.3 + 0.5 * uniform()), -2))
    units: list[Unit] = []
    while all(failed for _, failed, _ in units):
        units = [
            (age, failed, kv)
            for kv in VOLTAGES
            for age, failed in _group(uniform, shape, scales[kv], stop)
        ]
    truth = {"true shape": shape, "true slope": -power, "true B10 life (h)": b10}
    return Assignment(
        "hours,status,kV\n"
        + "".join(
            f"{age:.1f},{'failed' if failed else 'running'},{kv}\n"
            for age, failed, kv in units
        ),
        {"units": UNITS, "use": USE, "stop": stop, "required": required}
        | dict(zip(("low", "middle", "high"), VOLTAGES, strict=True)),
        rounded(_answers(units, required) | truth),
    )


def _group(
    uniform: Callable[[], float], shape: float, scale: float, stop: int
) -> list[tuple[float, bool]]:
    """One voltage's units, with enough different failures for a fit of their own."""
    while True:
        lives = [recorded(weibull_life(uniform, shape, scale)) for _ in range(UNITS)]
        if len({life for life in lives if life < stop}) >= LEAST_FAILED:
            return [(min(life, stop), life < stop) for life in lives]


def _answers(units: list[Unit], required: int) -> dict[str, object]:
    ages, failed, kv = map(np.array, zip(*units, strict=True))
    data = wb.LifeData.from_events(ages, failed)
    separate = {level: wb.fit(data[kv == level]) for level in VOLTAGES}
    common = wb.regress(data, {"kV": kv.astype(str)})
    statistic = 2 * (sum(fit.loglik for fit in separate.values()) - common.loglik)
    p_value = stats.chi2.sf(statistic, len(VOLTAGES) - 1)
    law, use = wb.regress(data, {"log_kv": np.log(kv)}), {"log_kv": math.log(USE)}
    lower = partial(
        wb.interval, law, "life", at=0.10, given=use, level=0.95, side="lower"
    )
    corrected = lower(method="corrected", stopped="time").lower
    rival = wb.regress(data, {"kV": kv})
    answers: dict[str, object] = {}
    for level, fit in separate.items():
        answers[f"1 shape at {level} kV"] = fit.shape
        answers[f"1 scale at {level} kV (h)"] = fit.scale
    return answers | {
        "2 common shape": common.shape,
        "2 statistic": statistic,
        "2 p-value": p_value,
        "2 common shape rejected": yes_or_no(p_value <= 0.05),
        "3 shape": law.shape,
        "3 slope": law.coefficients["log_kv"],
        "3 B10 life (h)": law.at(use).ppf(0.10),
        "4 likelihood bound (h)": lower(method="likelihood").lower,
        "4 corrected bound (h)": corrected,
        "4 required (h)": required,
        "4 requirement shown": yes_or_no(bool(corrected >= required)),
        "5 B10 life (h)": rival.at({"kV": USE}).ppf(0.10),
        "5 exponential law's AIC less power law's": rival.aic - law.aic,
        "5 preferred": preferred({"power law": law.aic, "exponential law": rival.aic}),
    }
