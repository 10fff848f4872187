"""What the package's front page offers."""

import tomllib
from pathlib import Path

import weibull as wb


def test_the_version_is_the_one_that_is_packaged():
    settings = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text())
    assert wb.__version__ == settings["project"]["version"]


def test_each_kind_of_result_has_a_public_name():
    fit = wb.fit([3, 5, 9, 14])
    results = {
        "Interval": wb.interval(fit, "shape"),
        "GoodnessOfFit": wb.goodness_of_fit(fit, replicates=19),
        "Simulation": wb.simulate(fit.distribution, 5, replicates=3),
        "SurvivalEstimate": wb.survival_estimate(fit.data),
        "Table": wb.table(["a"], [[1]]),
    }
    for name, result in results.items():
        assert name in wb.__all__
        assert isinstance(result, getattr(wb, name))
