"""The estimators, by model and method. `estimates.py` says how they are written."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from .estimates import Estimates
from .inverse_percentiles import btpe, pce
from .least_squares import censored_least_squares, least_squares
from .mle import censored_mle, inverse_mle, mle
from .mle_three_parameters import (
    censored_mle3,
    mle3,
    modified_mle_1,
    modified_mle_2,
    modified_mle_3,
    modified_mle_4,
    modified_mle_5,
)
from .moments import cran, menon, modified_moments, moments, moments3
from .quantile_distance import mqd, mqd3
from .two_quantile import two_quantile, two_quantile_averaged


class Estimator(NamedTuple):
    """A method's form for complete samples, and for a `Batch` if it has one.

    A method that takes no censoring but survivors gives its name, for the refusal.
    """

    complete: Callable[..., Estimates]
    censored: Callable[..., Estimates] | None = None
    survivors_only: str = ""


ESTIMATORS: dict[str, dict[str, Estimator]] = {
    "weibull": {
        "mle": Estimator(mle, partial(censored_mle, model="weibull")),
        "moments": Estimator(moments),
        "menon": Estimator(menon),
        "mqd": Estimator(mqd),
        "least-squares": Estimator(
            least_squares, censored_least_squares, "least squares"
        ),
        "two-quantile": Estimator(two_quantile),
        "two-quantile-averaged": Estimator(two_quantile_averaged),
    },
    "weibull3": {
        "mle": Estimator(mle3, censored_mle3, "a three-parameter fit"),
        "moments": Estimator(moments3),
        "cran": Estimator(cran),
        "modified-moments": Estimator(modified_moments),
        "modified-mle-1": Estimator(modified_mle_1),
        "modified-mle-2": Estimator(modified_mle_2),
        "modified-mle-3": Estimator(modified_mle_3),
        "modified-mle-4": Estimator(modified_mle_4),
        "modified-mle-5": Estimator(modified_mle_5),
        "mqd": Estimator(mqd3),
    },
    "inverse": {
        "mle": Estimator(inverse_mle, partial(censored_mle, model="inverse")),
        "btpe": Estimator(btpe),
        "pce": Estimator(pce),
    },
}
