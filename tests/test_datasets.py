import json
from pathlib import Path

import numpy as np
import pytest

from weibull import datasets, fit, interval, read_life_data

REFERENCE = json.loads(
    (Path(__file__).parent / "reference/point_estimates.json").read_text()
)
# Units (or stretches of a system's record), and failures, as the sources state.
SIZES = {
    "ball_bearings": (23, 23),
    "brkic_example": (15, 15),
    "coal_explosions": (190, 190),
    "diesel_generator": (10, 10),
    "flood_maxima": (20, 20),
    "generator_fans": (70, 12),
    "geyser_waits": (272, 272),
    "glass_capacitors": (64, 32),
    "glass_fibres": (63, 63),
    "insulating_fluid": (76, 76),
    "integrated_circuits": (4156, 28),
    "irradiated_mice": (82, 82),
    "motorettes": (40, 17),
    "nist_censored": (20, 10),
    "repair_times": (46, 46),
    "turbine": (10, 10),
    "turbine_part_cracks": (167, 94),
    "turbine_wheels": (432, 106),
    "valve_seats": (89, 48),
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


@pytest.mark.parametrize(
    ("name", "heading", "units"),
    [
        ("glass_capacitors", "temperature", {170: 32, 180: 32}),
        ("glass_capacitors", "voltage", {200: 16, 250: 16, 300: 16, 350: 16}),
        ("irradiated_mice", "mode", {"lymphoma": 29, "sarcoma": 15, "other": 38}),
        ("motorettes", "temperature", {150: 10, 170: 10, 190: 10, 220: 10}),
    ],
)
def test_other_columns_go_row_for_row(name, heading, units):
    data = datasets.load(name)
    column = data.columns[heading]
    assert {value: data[column == value].n for value in set(column)} == units


@pytest.mark.parametrize(
    ("name", "systems"), [("valve_seats", 41), ("coal_explosions", 1)]
)
def test_a_fit_to_repairs_is_the_power_law_process(name, systems):
    data = datasets.load(name)
    system = data.columns["system"]
    ends = np.array([data.lower[system == each].max() for each in set(system)])
    assert ends.size == systems
    assert (data.lower - data.entry).sum() == ends.sum()
    # The process's two score equations, which know nothing of entry ages.
    result, times = fit(data), data.failures
    expected = (ends / result.scale) ** result.shape
    assert expected.sum() == pytest.approx(times.size, rel=1e-9)
    slope = expected @ np.log(ends) - np.log(times).sum()
    assert slope == pytest.approx(times.size / result.shape, rel=1e-9)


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
