"""Calls written against release 0.1.0, each under the name of its recorded result.

Three kinds of result are left out, because the release had them wrong: default bounds
for samples that are neither complete nor stopped at failures, bootstraps of censored
samples, and tests of fit on tied data. One recorded number is corrected: the foot of
the band on the probability plot of "stopped", which the release's quadrature had wrong
by three parts in a million. `tests/intervals/test_conditional.py` finds it afresh.
"""

import io
import warnings
from functools import cache, partial
from itertools import product

import matplotlib.pyplot as plt
import numpy as np

import weibull as wb
from weibull import plots

DATA_SETS = [
    *("ball_bearings", "brkic_example", "diesel_generator", "flood_maxima"),
    *("generator_fans", "glass_fibres", "insulating_fluid", "nist_censored"),
    *("pump_seals", "repair_times", "turbine", "turbine_part_cracks"),
    *("turbine_wheels", "wind_speed"),
]
MADE_UP = {
    "complete": lambda: wb.LifeData(
        40 + 100 * (-np.log1p(-((np.arange(1, 25) / 25) ** 1.1))) ** 0.4
    ),
    "stopped": lambda: wb.LifeData([31, 47, 58, 76, 90, 104], right=[104] * 9),
    "progressive": lambda: wb.LifeData([31, 47, 58, 76, 90], right=[47, 47, 90, 90]),
    "late": lambda: wb.LifeData(
        [25, 37, 49.5, 62, 75], right=[38, 76, 88], entry=[0, 2, 23, 1, 46, 2, 59, 4]
    ),
    "mixed": lambda: wb.LifeData(
        [41, 98], right=[120, 60], left=[35], intervals=[(30, 70), (55, 110)]
    ),
    "counted": lambda: wb.LifeData.from_bounds(
        [0, 30, 60, 90], [30, 60, 90, np.inf], count=[2, 5, 11, 82]
    ),
}
METHODS = {
    "weibull": [
        *("mle", "moments", "menon", "mqd", "least-squares", "two-quantile"),
        "two-quantile-averaged",
    ],
    "weibull3": [
        *("mle", "moments", "cran", "modified-moments", "mqd"),
        *(f"modified-mle-{k}" for k in range(1, 6)),
    ],
    "inverse": ["mle", "btpe", "pce"],
}
ESTIMATORS = [(model, method) for model in METHODS for method in METHODS[model]]
OPTIONS = [
    *(("weibull", method, {"location": 10}) for method in METHODS["weibull"]),
    ("weibull", "mle", {"shape": 2}),
    ("weibull", "moments", {"ddof": 0}),
    ("weibull", "menon", {"scale": 130}),
    ("weibull", "mqd", {"probabilities": (0.1, 0.5, 0.9), "weights": "optimal"}),
    *(("weibull", "least-squares", {"direction": d}) for d in ("x", "y", "total")),
    ("weibull", "two-quantile", {"probabilities": (0.25, 0.9)}),
    ("weibull", "two-quantile-averaged", {"draws": 7, "rng": 3}),
    ("weibull3", "mqd", {"probabilities": (0.1, 0.3, 0.6, 0.9), "weights": "optimal"}),
    ("inverse", "mle", {"shape": 2}),
]
DISTRIBUTIONS = {
    "Weibull": lambda: wb.Weibull(shape=1.7, scale=3, location=0.5),
    "Weibulls": lambda: wb.Weibull(shape=[0.6, 1, 4], scale=2),
    "InverseWeibull": lambda: wb.InverseWeibull(shape=4.5, scale=2),
    "ReflectedWeibull": lambda: wb.ReflectedWeibull(shape=2, scale=3, location=5),
    "DoubleWeibull": lambda: wb.DoubleWeibull(shape=1.5, scale=2, location=1),
    "Zacks": lambda: wb.Zacks(rate=0.5, shape=2, onset=1),
}


@cache
def sample(name):
    return MADE_UP[name]() if name in MADE_UP else wb.datasets.load(name)


def fitted(name, *how, **options):
    return wb.fit(sample(name), *how, **options)


def digest(values):
    """A short array whole; of a long one, its size, its sum and some of its values."""
    flat = np.ravel(values).astype(float)
    if flat.size <= 12:
        return flat
    some = flat[np.linspace(0, flat.size - 1, 8).astype(int)]
    return [flat.size, flat[np.isfinite(flat)].sum(), *some]


def of_data(data):
    names = "lower upper count entry failures right left intervals n is_complete"
    return [digest(getattr(data, name)) for name in names.split()]


def of_fit(fit):
    names = "shape scale location free_parameters loglik aic bic hqc"
    return [getattr(fit, name) for name in names.split()]


def of_distribution(life):
    ages = np.array([[0.25], [1.5], [4.0]])
    of_age = ["pdf", "logpdf", "cdf", "sf", "hazard", "cumulative_hazard"]
    found = [getattr(life, name)(ages) for name in of_age]
    found += [life.ppf(ages / 5), life.rvs((2, 3), rng=1)]
    found += [life.mean(), life.median(), life.var(), life.std()]
    if isinstance(life, wb.Weibull | wb.InverseWeibull):
        found += [life.mode(), life.moment(3), life.skewness(), life.kurtosis()]
        found += [life.to_scipy().cdf(ages)]
    return found


def _fit(name, model, method, options):
    return of_fit(fitted(name, model, method, **options))


def _many(model, method):
    fits = wb.fit_many(DISTRIBUTIONS["Weibull"]().rvs((3, 30), rng=2), model, method)
    return fits.shape, fits.scale, fits.location


def _simulate(model, method):
    truth = DISTRIBUTIONS["InverseWeibull" if model == "inverse" else "Weibull"]()
    run = wb.simulate(truth, 30, model, method, replicates=8, rng=4, progress=False)
    names = "true estimates bias bias_error mse mse_error"
    accuracy = [getattr(run.shape, name) for name in names.split()]
    return [*accuracy, run.scale.bias, run.no_estimate, run.no_estimate_error]


def _bounds(name, how, options, method):
    fit = fitted(name, *how, **options)
    ask = partial(wb.interval, fit, method=method, replicates=199, rng=5)
    found = [ask("scale", level=0.8, side="upper")]
    if "shape" not in options:
        found.append(ask("shape"))
    if method != "brkic":
        found.append(ask("life", at=[0.01, 0.5], level=0.95, side="lower"))
        found.append(ask("reliability", at=fit.location + 0.7 * fit.scale))
    return [[*bounds, bounds.lower, bounds[1]] for bounds in found]


def _test(name, how, statistic):
    test = wb.goodness_of_fit(fitted(name, *how), statistic, 199, 6)
    return test.statistic, test.pvalue, test.replicates, test.discarded


def _weibayes(name):
    return wb.weibayes(sample(name), shape=2, level=0.8)


def _plot(plot, name, how, options):
    subject = sample(name) if how is None else fitted(name, *how)
    try:
        ax = getattr(plots, plot)(subject, unit="h", **options)
        legend = ax.get_legend()
        words = [*ax.texts, *(legend.get_texts() if legend else [])]
        shapes = [line.get_xydata() for line in ax.lines]
        if plot == "likelihood_plot":  # how a contour is traced is not promised
            shapes = shapes[:1]
        shapes += [patch.get_xy() for patch in ax.patches if plot != "likelihood_plot"]
        return [
            [ax.get_xlabel(), ax.get_ylabel(), ax.get_xscale(), ax.get_yscale()],
            [word.get_text() for word in words],
            [digest(column) for shape in shapes for column in shape.T],
        ]
    finally:
        plt.close("all")


def _slider():
    def draw(shape):
        return plots.hazard_plot(fitted("complete", shape=shape)).figure

    shown = plots.slider(draw, [1, 2], label="Shape", start=2, format=".1f")
    height = plt.imread(io.BytesIO(shown._repr_png_())).shape[0]
    return repr(shown), shown._repr_html_().count("<img"), height > 0


def _table():
    shown = wb.table(["Part", "B10"], [("fan*", 3137.24), ("seal", None)], ".1f")
    return repr(shown), shown._repr_markdown_()


def _estimates():
    for name in [*DATA_SETS, *MADE_UP]:
        yield f"data {name}", lambda name=name: of_data(sample(name))
        yield f"weibayes {name}", partial(_weibayes, name)
        for how in ESTIMATORS:
            yield f"fit {name} {' '.join(how)}", partial(_fit, name, *how, {})
    for name, (*how, options) in product(MADE_UP, OPTIONS):
        key = f"fit {name} {' '.join(how)} {options}"
        yield key, partial(_fit, name, *how, options)
    for how in ESTIMATORS:
        yield f"fit_many {' '.join(how)}", partial(_many, *how)
        yield f"simulate {' '.join(how)}", partial(_simulate, *how)


def _intervals():
    def case(name, how, options, method):
        key = f"interval {name} {' '.join(how)} {options} {method}"
        return key, partial(_bounds, name, how, options, method)

    plain = [(("weibull",), {}), (("inverse",), {})]
    held = [(("weibull",), {"shape": 2}), (("weibull",), {"location": 10})]
    for name in [*DATA_SETS, *MADE_UP]:
        methods = ["likelihood", "wald"]
        if sample(name).is_complete or name in ("stopped", "progressive"):
            methods += [None, "exact", "conditional"]
        for fit, method in product(plain + held * (name in MADE_UP), methods):
            yield case(name, *fit, method)
    for how in ESTIMATORS:
        if how[0] != "weibull3":
            yield case("complete", how, {}, "bootstrap")
    yield case("complete", ("weibull", "least-squares"), {}, None)
    for method in "two-quantile", "two-quantile-averaged":
        yield case("glass_fibres", ("weibull", method), {}, "brkic")
    for name, how, statistic in product(
        ["complete", "stopped", "progressive", "nist_censored"],
        [("weibull", "mle"), ("weibull", "least-squares")],
        ["ad", "cvm", "ks"],
    ):
        key = f"goodness {name} {' '.join(how)} {statistic}"
        yield key, partial(_test, name, how, statistic)
    for model in "inverse", "weibull3":
        yield f"goodness complete {model}", partial(_test, "complete", (model,), "ad")


def _plots():
    def case(plot, name, how, **options):
        key = f"plot {plot} {name} {how} {options}"
        return key, partial(_plot, plot, name, how, options)

    for plot in "probability_plot", "survival_plot":
        for name in [*DATA_SETS, "progressive", "counted"]:
            if name != "turbine_wheels":
                yield case(plot, name, ("weibull",))
        yield case(plot, "generator_fans", None, label="Fans")
        yield case(plot, "stopped", ("weibull",), level=0.9)
        yield case(plot, "complete", ("inverse",), level=0.8, label="A")
        yield case(plot, "complete", ("weibull3",))
    for plot in "hazard_plot", "likelihood_plot":
        for name in "ball_bearings", "insulating_fluid", "turbine_wheels", "late":
            yield case(plot, name, ("weibull",), label="A")
        yield case(plot, "repair_times", ("inverse",))
    yield case("likelihood_plot", "stopped", ("weibull",), levels=0.8)
    yield "plot slider", _slider


CALLS = {
    **dict(_estimates()),
    **dict(_intervals()),
    **dict(_plots()),
    **{
        f"distribution {name}": lambda make=make: of_distribution(make())
        for name, make in DISTRIBUTIONS.items()
    },
    "order_moment": lambda: wb.order_moment([5, 1000], [2, 500], 1.5, k=2),
    "brkic_coefficients": lambda: tuple(wb.brkic_coefficients([40, 100], 0.05)),
    "table": _table,
}

PICKLED = {
    **{f"data {name}": make for name, make in MADE_UP.items()},
    **{f"distribution {name}": make for name, make in DISTRIBUTIONS.items()},
    "fit complete": partial(fitted, "complete"),
    "fit stopped": partial(fitted, "stopped", shape=2, location=10),
    "fit mixed": partial(fitted, "mixed", "inverse"),
    "fit late": partial(fitted, "late"),
    "fit counted": partial(fitted, "counted"),
    "fit weibull3": partial(fitted, "complete", "weibull3"),
    "fit ranks": partial(fitted, "progressive", method="least-squares", direction="y"),
    "fit mqd": partial(fitted, "complete", method="mqd", probabilities=[0.2, 0.5, 0.8]),
}


def as_json(value):
    """Nested lists of text and floats."""
    if isinstance(value, str):
        return value
    if isinstance(value, list | tuple) or np.ndim(value):
        return [as_json(item) for item in value]
    return float(f"{float(value):.12g}")


def outcome(call):
    """What a call returns. A warning may be added to an answer, so none is kept."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", wb.FitWarning)
        return as_json(call())
