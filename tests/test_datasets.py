import json
from pathlib import Path

import numpy as np
import pytest

from weibull import datasets, fit, interval, read_life_data

REFERENCE = json.loads(
    (Path(__file__).parent / "reference/point_estimates.json").read_text()
)
# Units, and how many of them failed, as the sources state.
SIZES = {
    "ball_bearings": (23, 23),
    "brkic_example": (15, 15),
    "diesel_generator": (10, 10),
    "flood_maxima": (20, 20),
    "generator_fans": (70, 12),
    "glass_fibres": (63, 63),
    "insulating_fluid": (76, 76),
    "nist_censored": (20, 10),
    "repair_times": (46, 46),
    "turbine": (10, 10),
    "turbine_part_cracks": (167, 94),
    "turbine_wheels": (432, 106),
    "wind_speed": (1461, 1461),
}


def test_every_file_is_listed_and_credited():
    files = Path(datasets.__file__).parent.glob("*.csv")
    assert sorted(datasets.names()) == sorted(file.stem for file in files)
    for about in map(datasets.info, datasets.names()):
        assert all([about.title, about.unit, about.credit, about.note])


@pytest.mark.parametrize("name", sorted({*datasets.names()} - {"pump_seals"}))
def test_sizes(name):
    data = datasets.load(name)
    assert (data.n, data.count[np.isfinite(data.upper)].sum()) == SIZES[name]


@pytest.mark.parametrize(
    ("name", "source"),
    [
        *REFERENCE["two_parameter"].items(),
        ("repair_times", REFERENCE["inverse"]["repair_times"]),
        ("brkic_example", REFERENCE["two_quantile"]),
    ],
)
def test_values_match_the_sources(name, source):
    assert datasets.load(name).failures.tolist() == source["data"]


def test_a_path_leads_to_the_same_data():
    read = read_life_data(datasets.path("pump_seals"))
    loaded = datasets.load("pump_seals")
    assert read.lower.tolist() == loaded.lower.tolist()
    assert read.upper.tolist() == loaded.upper.tolist()
    with pytest.raises(ValueError, match="choose from 'ball_bearings'"):
        datasets.path("seals")


def test_the_simulated_seals_match_their_description():
    assert "Simulated" in datasets.info("pump_seals").credit
    seals = datasets.load("pump_seals")
    failures = datasets.path("pump_seals").read_text().count(",failed")
    assert (seals.n, seals.failures.size) == (80, failures)
    assert 500 <= seals.right.min() < seals.lower.max() <= 8000
    result = fit(seals)
    for name, true in ("shape", 2.4), ("scale", 9000):
        lower, upper = interval(result, name, level=0.999)
        assert lower < true < upper


def test_groups_divide_the_set():
    voltages = datasets.info("insulating_fluid").groups
    assert voltages == (26, 28, 30, 32, 34, 36, 38)
    sizes = [datasets.load("insulating_fluid", group=kv).n for kv in voltages]
    assert sizes == [3, 5, 11, 15, 19, 15, 8]


@pytest.mark.parametrize(
    ("name", "group", "message"),
    [
        ("bearings", None, "choose from 'ball_bearings'"),
        ("turbine", 1, "has no groups"),
        ("insulating_fluid", 27, "choose from 26, 28"),
    ],
)
def test_unknown_names(name, group, message):
    with pytest.raises(ValueError, match=message):
        datasets.load(name, group=group)
