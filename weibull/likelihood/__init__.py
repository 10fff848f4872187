"""The one likelihood behind censored fits, standard errors and profile bounds.

Start with `model.py`, which defines it, and `newton.py`, which climbs it.
"""

from .batch import Batch, measured_from
from .model import Constraint, Likelihood, log_likelihood
from .peak import Peak

__all__ = [
    "Batch",
    "Constraint",
    "Likelihood",
    "Peak",
    "log_likelihood",
    "measured_from",
]
