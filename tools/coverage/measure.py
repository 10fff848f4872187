"""Count the misses of the one-sided 95% bounds, in one design."""

from typing import Any

import numpy as np

import weibull as wb

from .designs import DESIGNS, TRUTH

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
    draw, shares = sized(failures), list(LIVES.values())
    rng = np.random.default_rng([failures, *design.encode()])
    truth = np.append(TRUTH.shape, TRUTH.ppf(shares))
    options = {"level": 0.90, "stopped": stopped} | options
    missed, kept, left_out = np.zeros((2, truth.size), dtype=int), 0, 0
    while kept < samples:
        data = draw(rng)
        try:
            fit = wb.fit(data, method=estimator)
        except wb.NoEstimateError:
            fit = None
        if fit is None or data.n - data.right.size < 2:
            left_out += 1
            continue
        shape = wb.interval(fit, "shape", rng=kept, **options)
        lives = wb.interval(fit, "life", at=shares, rng=kept, **options)
        lower, upper = np.column_stack([shape, lives])
        # A bound that is not a number counts as a miss.
        missed += ~np.array([lower <= truth, upper >= truth])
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
