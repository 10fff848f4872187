"""Other Weibull libraries, timed where they are installed. They set no targets."""

from collections.abc import Iterator
from functools import partial
from importlib import import_module
from importlib.util import find_spec

from weibull._checks import Floats

from .cases import draw, our_fit
from .measure import Row, least_favourable, race


def _surpyval(sample: Floats) -> tuple[float, float]:
    scale, shape = import_module("surpyval").Weibull.fit(sample).params
    return shape, scale


def _lifelines(sample: Floats) -> tuple[float, float]:
    fit = import_module("lifelines").WeibullFitter().fit(sample)
    return fit.rho_, fit.lambda_


def _reliability(sample: Floats) -> tuple[float, float]:
    fit = import_module("reliability.Fitters").Fit_Weibull_2P(
        failures=sample, show_probability_plot=False, print_results=False
    )
    return fit.beta, fit.alpha


PEERS = {"surpyval": _surpyval, "lifelines": _lifelines, "reliability": _reliability}


@least_favourable
def peers(scale: float) -> Iterator[Row]:
    for name, rival in PEERS.items():
        if find_spec(name) is None:
            yield Row(f"One fit, beside {name}", "not installed", "", None)
            continue
        for n in (100, 10_000):
            sample = scale * draw(n)
            rival(sample)  # its first call imports it
            work = f"One fit, n = {n:,}, beside {name}"
            yield race(work, partial(our_fit, sample), partial(rival, sample), None)
