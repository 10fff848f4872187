"""The estimators, by model and method. `estimates.py` says how they are written."""

from collections.abc import Callable

from .estimates import Estimates
from .inverse import btpe, inverse_mle, pce
from .least_squares import least_squares
from .mle import mle
from .mle3 import (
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

Estimator = Callable[..., Estimates]

ESTIMATORS: dict[str, dict[str, Estimator]] = {
    "weibull": {
        "mle": mle,
        "moments": moments,
        "menon": menon,
        "mqd": mqd,
        "least-squares": least_squares,
        "two-quantile": two_quantile,
        "two-quantile-averaged": two_quantile_averaged,
    },
    "weibull3": {
        "mle": mle3,
        "moments": moments3,
        "cran": cran,
        "modified-moments": modified_moments,
        "modified-mle-1": modified_mle_1,
        "modified-mle-2": modified_mle_2,
        "modified-mle-3": modified_mle_3,
        "modified-mle-4": modified_mle_4,
        "modified-mle-5": modified_mle_5,
        "mqd": mqd3,
    },
    "inverse": {"mle": inverse_mle, "btpe": btpe, "pce": pce},
}
