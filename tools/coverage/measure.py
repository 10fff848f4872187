"""Count the misses of the one-sided 95% bounds, in one design."""

from typing import Any

import numpy as np

import weibull as wb

from .designs import DESIGNS, TRUTH, Floats

LIVES = {"B1": 0.01, "B10": 0.10, "B50": 0.50}
QUANTITIES = ["shape", *LIVES]


def misses(
    design: str, failures: int, samples: int, estimator: str = "mle", **options: Any
) -> dict[str, Any]:
    """A row of the table. The options go to `interval`.

    Samples with fewer than two failures, or with no estimate, are drawn again and
    counted as `left_out`.
    """
    sized, stopped = DESIGNS[design]
    draw = sized(failures)
    rng = np.random.default_rng([failures, *design.encode()])
    truth = np.append(TRUTH.shape, TRUTH.ppf(list(LIVES.values())))
    options = {"level": 0.90, "stopped": stopped} | options
    missed, kept, left_out = np.zeros((2, truth.size), dtype=int), 0, 0
    # Inspections give the same few samples again and again.
    known: dict[int, Floats | None] = {}
    while kept < samples:
        data = draw(rng)
        key = hash((data.lower.tobytes(), data.count.tobytes()))
        if key not in known:
            known[key] = _bounds(data, estimator, rng=kept, **options)
        if (bounds := known[key]) is None:
            left_out += 1
            continue
        # A bound that is not a number counts as a miss.
        missed += ~np.array([bounds[0] <= truth, bounds[1] >= truth])
        kept += 1
    row = {
        "design": design,
        "failures": failures,
        "samples": kept,
        "left_out": left_out,
    }
    for name, (low, high) in zip(QUANTITIES, missed.T.tolist(), strict=True):
        row |= {f"{name}_lower": low, f"{name}_upper": high}
    return row


def _bounds(data: wb.LifeData, estimator: str, **options: Any) -> Floats | None:
    """A row of lower bounds and one of upper bounds, if the sample is of use."""
    if data.n - data.right.size < 2:
        return None
    try:
        fit = wb.fit(data, method=estimator)
    except wb.NoEstimateError:
        return None
    shape = wb.interval(fit, "shape", **options)
    lives = wb.interval(fit, "life", at=list(LIVES.values()), **options)
    return np.column_stack([np.array(shape), np.array(lives)])
