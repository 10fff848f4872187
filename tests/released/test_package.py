"""A program written against release 0.1.0 still runs, and gets the same answers."""

import json
import pickle
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import pytest

import weibull as wb
from tests.released import calls, surface

RECORDED = Path(__file__).with_name("recorded")
NAMES = json.loads((RECORDED / "names.json").read_text())
RESULTS = json.loads((RECORDED / "results.json").read_text())


def assert_same(found, recorded):
    if isinstance(recorded, list):
        assert len(found) == len(recorded)
        for pair in zip(found, recorded, strict=True):
            assert_same(*pair)
    elif isinstance(recorded, str):
        assert found == recorded
    else:
        assert found == pytest.approx(recorded, rel=1e-6, abs=1e-12, nan_ok=True)


@pytest.mark.parametrize("name", NAMES)
def test_a_signature_may_grow_but_not_change(name):
    now, then = surface.arguments(name), NAMES[name]
    if name.count(".") == 1:
        assert name.removeprefix("weibull.") in wb.__all__
    if then is None:
        return
    by_place = [argument for argument in then if "POSITIONAL" in argument[1]]
    assert [a[:2] for a in now[: len(by_place)]] == [a[:2] for a in by_place]
    defaults = {argument: default for argument, _, default in now}
    for argument, _, default in then:
        assert argument in defaults
        assert default in (None, defaults.pop(argument))
    for argument, kind, default in now:
        if argument in defaults:
            assert default or kind.startswith("VAR"), f"{argument} is new and required"


@pytest.mark.parametrize("name", RESULTS)
def test_a_result_is_unchanged(name):
    plt.switch_backend("agg")
    if RESULTS[name] == "NoEstimateError":
        with pytest.raises(wb.NoEstimateError):
            calls.outcome(calls.CALLS[name])
    else:
        assert_same(calls.outcome(calls.CALLS[name]), RESULTS[name])


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        ("410\n980\n", [(410, 410, 1, 0), (980, 980, 1, 0)]),
        ("hours,status\n4,failed\n9,running\n", [(4, 4, 1, 0), (9, np.inf, 1, 0)]),
        ("time;event;count\n4,5;1;2\n9;0;7\n", [(4.5, 4.5, 2, 0), (9, np.inf, 7, 0)]),
        ("lower,upper,count\n0,30,2\n30,,93\n", [(0, 30, 2, 0), (30, np.inf, 93, 0)]),
        ("time,event,entry\n31,1,25\n8,0,0\n", [(31, 31, 1, 25), (8, np.inf, 1, 0)]),
    ],
)
def test_a_file_reads_the_same(text, rows, tmp_path):
    (tmp_path / "data.csv").write_text(text)
    data = wb.read_life_data(tmp_path / "data.csv")
    assert (
        list(zip(data.lower, data.upper, data.count, data.entry, strict=True)) == rows
    )


@pytest.mark.parametrize("name", calls.DATA_SETS)
def test_a_data_set_keeps_its_file(name):
    assert name in wb.datasets.names()
    assert Path(wb.datasets.path(name)).is_file()
    assert isinstance(wb.datasets.info(name), wb.datasets.Info)


def everything_about(thing):
    if isinstance(thing, wb.LifeData):
        return [calls.of_data(thing), calls.of_fit(wb.fit(thing)), repr(thing)]
    if not isinstance(thing, wb.Fit):
        return [calls.of_distribution(thing), repr(thing)]
    found = [calls.of_fit(thing), everything_about(thing.data), repr(thing)]
    if thing.model != "weibull3":
        found.append(tuple(wb.interval(thing, "life", at=0.1, replicates=99)))
    return [*found, thing.model, thing.method, repr(dict(thing.options))]


@pytest.mark.parametrize("name", calls.PICKLED)
def test_a_pickle_opens_whole(name):
    old = pickle.loads((RECORDED / f"{name.replace(' ', '-')}.pickle").read_bytes())
    new = calls.PICKLED[name]()
    assert type(old) is type(new)
    expected = calls.outcome(lambda: everything_about(new))
    for thing in old, pickle.loads(pickle.dumps(old)):
        assert_same(calls.outcome(lambda x=thing: everything_about(x)), expected)
        for attribute in dir(new):
            if not attribute.startswith("_") and attribute in vars(new):
                assert hasattr(thing, attribute)
    if name.startswith("distribution"):
        assert old == new
        assert hash(old) == hash(new)
