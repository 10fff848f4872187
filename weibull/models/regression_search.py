"""Find the peak of a regression's likelihood, whatever the covariates' units."""

from collections.abc import Sequence

import numpy as np

from .._checks import Flags, Floats
from .._roots import Rows, split_trials
from ..errors import NoEstimateError
from ..likelihood import Batch, Likelihood
from ..likelihood.best_scale import BestScale
from ..likelihood.newton import maximise
from .regression_existence import constant, listed

# A term counts as collinear if the others leave less than this share of its spread.
_COLLINEAR = 1e-7
# A step that gains so little in ℓ leaves about this share of a standard error to go.
_ENOUGH, _ENOUGH_AFTER_PILOT = 1e-8, 1e-5
_PILOT, _BLOCK = 4000, 5000  # rows
_MULTIPLES = np.exp(np.arange(-8, 4.5, 0.5))  # of the rough shape, for a scan


class Axes:
    """Coordinates in which the terms are uncorrelated, with mean 0 and variance 1.

    Raw terms such as 1/T vary so little about their mean that ℓ is a narrow ridge.

    Attributes
    ----------
    to_standard, to_raw : array
        Each turns coefficients on these axes into those of the terms: standardised,
        or as given.
    """

    def __init__(self, terms: Floats, used: Flags, names: Sequence[str]) -> None:
        terms = terms if used.all() else terms[:, used]
        size, rows = terms.shape
        self._centre = terms.mean(axis=1)
        self._centre[0] = 0
        centred = terms - self._centre[:, None]
        products = centred @ centred.T / rows
        spread = np.sqrt(products.diagonal())
        for name, flat in zip(names, spread <= 1e-13 * abs(self._centre), strict=True):
            if flat:
                raise constant(name)
        correlations = products / spread / spread[:, None]
        if np.linalg.eigvalsh(correlations)[0] > 1e-6:
            triangle = np.linalg.cholesky(correlations).T
        else:  # slower, but with twice the digits
            triangle = np.zeros((size, size))
            triangle[:rows] = np.linalg.qr(centred.T, mode="r") / (spread * rows**0.5)
        if (lost := abs(triangle.diagonal()) < _COLLINEAR).any():
            j = int(lost.argmax())
            weights = np.linalg.solve(triangle[:j, :j], triangle[:j, j])
            others = [names[i] for i in range(j) if abs(weights[i]) > 1e-5]
            raise NoEstimateError(
                f"covariate {names[j]!r} is collinear with {listed(others)}, so their "
                "effects cannot be told apart; leave one out"
            )
        self.to_standard = np.linalg.inv(triangle)
        self._turn = self.to_standard / spread[:, None]
        self.to_raw = self._turn.copy()
        self.to_raw[0] -= self._centre @ self._turn

    def of(self, terms: Floats) -> Floats:
        """The coordinates of some terms. Both lie along the first axis."""
        return np.asarray(self._turn.T @ (terms.T - self._centre).T)


@np.errstate(all="ignore")
def find_peak(batch: Batch, x: Floats) -> tuple[Floats, float]:
    """The best θ and its ℓ. The rows of `x` are the terms, on `Axes`."""
    highest = -np.inf
    if (start := _pilot(batch, x)) is not None:
        likelihood: Likelihood = _InBlocks(batch, x)
        enough, shape = _ENOUGH_AFTER_PILOT, start[0, 0]
    else:
        likelihood = Likelihood(batch, covariates=x.T)
        enough, (line, shape) = _ENOUGH, _rough_line(likelihood, x)
        if likelihood.has_one_peak:
            start = BestScale(likelihood, np.array([shape]), line).rough()
        else:
            start, highest = _scan(likelihood, line, shape)
    # Late entry can make a plateau, which only the size of the steps tells from a peak.
    enough *= 0 if batch.entry.any() else min(batch.count.max(), 1)
    # Steepening the whole line, and not β alone, keeps a large shape well conditioned.
    free = np.eye(start.size)
    free[:, 0] = start[0] / start[0, 0]
    (theta,), (loglik,), (converged,) = maximise(likelihood, start, free, enough)
    if converged and loglik >= highest - 1e-6:
        return theta, float(loglik)
    trend = "falls to 0" if theta[0] < shape else "grows"
    raise NoEstimateError(
        f"the likelihood has no peak, and is highest as the shape {trend}; add "
        "failures that are timed, of units watched from new"
    )


def _scan(likelihood: Likelihood, line: Floats, shape: float) -> tuple[Floats, float]:
    """The best θ and ℓ over a wide range of shapes, which may hold several peaks."""
    roaming = np.eye(line.size)[:, 1:]
    blocks = split_trials(shape * _MULTIPLES, likelihood.units.size * line.size)
    starts = (BestScale(likelihood, shapes, line).rough() for shapes in blocks)
    scans = [maximise(likelihood, start, roaming, _ENOUGH) for start in starts]
    thetas, heights, _ = map(np.concatenate, zip(*scans, strict=True))
    best = np.fmax(heights, -np.inf).argmax()
    return thetas[[best]], heights[best]


def _pilot(batch: Batch, x: Floats) -> Floats | None:
    """θ from a part of a large sample, which halves the steps taken on the whole."""
    rows = x.shape[1]
    if rows < 5 * _PILOT or batch.entry.any():
        return None
    some = np.random.default_rng(0).integers(rows, size=max(_PILOT, rows // 25))
    part = _part(batch, some)
    if min(part.ended.sum(), part.lasted.sum()) < 10 * len(x):
        return None
    try:
        return find_peak(part, x[:, some])[0][None]
    except NoEstimateError:
        return None


def _part(batch: Batch, rows: Rows | slice) -> Batch:
    """Some of the rows, with the whole sample's reference age and so the same θ."""
    columns = batch.lower, batch.upper, batch.count, batch.entry
    part = Batch(*(column[:, rows] for column in columns))
    part.reached = batch.reached
    return part


class _InBlocks(Likelihood):
    """The derivatives of a large sample, summed over blocks that fit in the cache."""

    def __init__(self, batch: Batch, x: Floats) -> None:
        blocks = [slice(i, i + _BLOCK) for i in range(0, x.shape[1], _BLOCK)]
        self._parts = [Likelihood(_part(batch, i), covariates=x.T[i]) for i in blocks]

    def derivatives(
        self, theta: Floats, samples: Rows | None = None
    ) -> tuple[Floats, Floats, Floats]:
        each = zip(*(part.derivatives(theta) for part in self._parts), strict=True)
        value, gradient, hessian = (np.sum(terms, axis=0) for terms in each)
        return value, gradient, hessian


def _rough_line(likelihood: Likelihood, x: Floats) -> tuple[Floats, float]:
    """θ/β by least squares, as if every unit had failed, and Menon's shape about it."""
    (ages,) = likelihood.batch.typical
    used = ages > 0
    logs = np.where(used, np.log(ages) - np.log(likelihood.reference), 0)
    slopes = x @ logs / used.sum()
    scatter = (logs - slopes @ x) * used
    variance = scatter @ scatter / used.sum()
    return np.append(1.0, slopes), float(np.pi / np.sqrt(6 * variance + 1e-12))
