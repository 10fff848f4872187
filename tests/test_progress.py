import subprocess
import sys
from itertools import count
from pathlib import Path

import pytest

import weibull as wb
from tests.intervals import oracle
from weibull import progress

RUNS = [
    lambda: wb.interval(wb.fit(oracle.TIME_CENSORED), "shape", method="bootstrap"),
    lambda: wb.goodness_of_fit(wb.fit(oracle.COMPLETE)),
    lambda: wb.goodness_of_fit(wb.fit(oracle.INSPECTED)),
]


@pytest.mark.parametrize("run", RUNS)
@pytest.mark.parametrize(("tick", "reports"), [(0.01, False), (11, True)])
def test_only_a_long_run_reports(run, tick, reports, monkeypatch, caplog, capsys):
    monkeypatch.setattr(progress, "monotonic", count(step=tick).__next__)
    run()
    assert ("of 9999 replicates done" in caplog.text) == reports
    assert capsys.readouterr() == ("", "")


def test_reports_are_spaced_and_tell_the_time_left(monkeypatch, caplog):
    monkeypatch.setattr(progress, "monotonic", count(step=4).__next__)
    assert list(progress.in_blocks(75, 10, "fits")) == [10] * 7 + [5]
    assert caplog.messages == [
        "30 of 75 fits done; about 18 s to go",
        "60 of 75 fits done; about 6 s to go",
    ]


def test_a_report_is_seen_without_any_setting_up():
    script = (
        "from weibull import progress; progress._PATIENCE = 0; "
        "list(progress.in_blocks(2, 1, 'fits'))"
    )
    root = Path(wb.__file__).parents[1]
    done = subprocess.run([sys.executable, "-c", script], cwd=root, capture_output=True)
    assert done.stdout == b""
    assert done.stderr.startswith(b"1 of 2 fits done")
