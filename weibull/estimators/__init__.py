"""The estimators, by model and method. `estimates.py` says how they are written."""

from collections.abc import Callable

from .estimates import Estimates
from .inverse import btpe, inverse_mle, pce
from .mle import mle
from .moments import moments
from .two_quantile import two_quantile, two_quantile_averaged

Estimator = Callable[..., Estimates]

ESTIMATORS: dict[str, dict[str, Estimator]] = {
    "weibull": {
        "mle": mle,
        "moments": moments,
        "two-quantile": two_quantile,
        "two-quantile-averaged": two_quantile_averaged,
    },
    "inverse": {"mle": inverse_mle, "btpe": btpe, "pce": pce},
}
