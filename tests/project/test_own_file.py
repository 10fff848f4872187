"""The template must reach a sensible report on any kind of file that can be read."""

import re
from pathlib import Path

import matplotlib.pyplot as plt
import nbformat
import numpy as np
import pytest
from scipy import stats

import weibull as wb

TEMPLATE = Path(__file__).parents[2] / "book/appendix/your-own-file.ipynb"
COMPLETE = "Hours;Note\n" + "".join(f"{t},5;x\n" for t in range(900, 1500, 60))
NO_FAILURES = "time,status,count\n5000,running,10\n"

# A file, the settings to change, and phrases of the report.
CASES = {
    "complete, with decimal commas": (
        COMPLETE,
        {"OPTIONS": {"extra": "Note"}},
        ["No. The B10", "no unit is left", "At about"],
    ),
    "two failures": (
        "time,status,count\n400,failed,1\n900,failed,1\n1000,censored,200\n",
        {},
        ["not shown to rise", "29 units for 2,000 hours", "past the oldest"],
    ),
    "one failure": ("time,status\n400,F\n1000,S\n3000,S", {}, ["from 2 units"]),
    "inspections": (
        "lower,upper,count\n0,500,1\n500,1000,1\n1000,,200\n",
        {},
        ["from 200 units, and plan for"],
    ),
    "one inspection each, showing little": (
        "lower,upper,count\n0,500,3\n500,,20\n0,1000,4\n1000,,20\n",
        {},
        ["from 40 units. There is no range"],
    ),
    "a weak batch": (
        "time\n" + "".join(f"{t}\n" for t in [*range(5, 15), *range(900, 930)]),
        {},
        ["REJECTS", "Do not rely on this"],
    ),
    "entry ages": (
        "time,event,entry\n3100,1,2500\n4000,0,2000\n800,0,0\n2200,1,1500\n600,1,0\n"
        "1700,0,0\n0,0,0",
        {},
        ["from 4 units, and plan for"],
    ),
    "a life table of a large fleet": (
        "Hours,Failed,Withdrawn\n250,1,0\n500,4,0\n750,9,0\n1000,14,10000000",
        {},
        ["from 10,000,000 units, and plan for"],
    ),
    "dates, and one design of two": (
        "Design,Installed,Failed\nA,2021-01-01,2021-09-01\nA,2021-01-01,2022-03-01\n"
        "A,2021-02-01,2022-01-11\nA,2021-06-01,\nB,2021-06-01,",
        {
            "OPTIONS": {"running_on": "2022-06-01", "extra": "Design"},
            "ROWS": {"Design": "A"},
            "UNIT": "days",
        },
        ["from 1 units", "No. The B10"],
    ),
    "shares": (
        "lower,upper,share\n0,1000,14.2\n1000,2000,33.6\n2000,3000,30.1\n3000,,22.1",
        {"OPTIONS": {"count": "share"}},
        ["from 22.1 units. There is no range", "not a whole number"],
    ),
    "no failures": (NO_FAILURES, {}, ["set KNOWN_SHAPE", "29 units"]),
    # By hand: 5000 * (10 * ln 0.9 / ln 0.05) ** (1 / 2) is 2965.2.
    "no failures, and a known shape": (
        NO_FAILURES,
        {"KNOWN_SHAPE": 2},
        ["Yes. The B10 life is at least 2,960 hours"],
    ),
    "a failure at age zero": ("time\n0\n5\n9", {}, ["No answer"]),
}


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Run the template's cells with some settings changed, and return its names."""
    plt.switch_backend("agg")
    monkeypatch.setattr(plt, "show", lambda: plt.gcf().canvas.draw())

    def names_after(text, settings):
        (tmp_path / "mine.csv").write_text(text)
        names = {}
        with plt.rc_context():
            for cell in nbformat.read(TEMPLATE, as_version=4).cells:
                if cell.cell_type == "code":
                    exec(cell.source, names)
                if cell.source.startswith("FILE = "):
                    assert settings.keys() <= names.keys()
                    names |= {"FILE": tmp_path / "mine.csv"} | settings
        return names

    yield names_after
    plt.close("all")


@pytest.mark.parametrize(("text", "settings", "phrases"), CASES.values(), ids=CASES)
def test_the_report(run, capsys, text, settings, phrases):
    names = run(text, settings)
    report = "\n".join(names["report"].values())
    assert [phrase for phrase in phrases if phrase not in report] == [], report
    has_fit = not isinstance(names["answer"](names["fitted"]), str)
    assert ("No plot" in capsys.readouterr().out) != has_fit
    for numbers in re.findall(r"Expect (\S+) .* plan for (\S+) to ([\d,]+)", report):
        expected, few, many = (float(x.replace(",", "")) for x in numbers)
        assert few <= round(expected) <= many


def test_the_range_for_a_known_shape_has_a_closed_form(run):
    """With few claims among many units, their number is negative binomial."""
    text = "time,status,count\n1000,F,6\n1000,S,100000"
    report = run(text, {"KNOWN_SHAPE": 2, "WARRANTY": 3000})["report"]
    found = re.search(
        r"(\d+) to (\d+)", report["How many claims, if the units run on?"]
    )
    exact = stats.nbinom(6, 1 / 3**2).ppf([0.05, 0.95])
    assert np.array(found.groups(), int) == pytest.approx(exact, abs=3)


@pytest.mark.parametrize("case", ["inspections", "entry ages", "two failures"])
def test_the_likelihood_is_the_packages(run, case):
    names = run(*CASES[case][:2])
    fit = wb.fit(names["data"])
    hazard = fit.distribution.cumulative_hazard([700])
    with np.errstate(all="ignore"):
        assert names["loglik"](fit.shape, hazard, 700) == pytest.approx([fit.loglik])


def test_no_result_is_in_the_prose():
    """The browser's edition cannot work out a number within a sentence."""
    assert "{eval}" not in TEMPLATE.read_text("utf-8")
