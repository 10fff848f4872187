"""What the package's front page offers."""

import pickle
import tomllib
from pathlib import Path

import pytest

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


@pytest.mark.parametrize(
    "path",
    [
        "goodness.GoodnessOfFit",
        "intervals.bounds.Interval",
        "results.Fits",
        "simulation.Simulation",
        "tables.Table",
    ],
)
def test_a_released_pickle_finds_its_class(path):
    module, _, name = f"weibull.{path}".rpartition(".")
    assert pickle.loads(f"c{module}\n{name}\n.".encode()) is getattr(wb, name)


def test_an_interval_pickled_by_the_release_opens():
    old = pickle.loads(
        b"\x80\x02cweibull.intervals.bounds\nInterval\n"
        b"G?\xf8\x00\x00\x00\x00\x00\x00G@\x10\x00\x00\x00\x00\x00\x00\x86\x81."
    )
    assert repr(old) == "Interval(lower=1.5, upper=4.0)"
