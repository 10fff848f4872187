"""Nothing that could change the answer goes unmentioned, and the advice is sound."""

import io
import re
from math import inf

import numpy as np
import pytest

from weibull import DataError, fit, read_life_data
from weibull.errors import DataWarning

DOWNTIME = (
    "ID,Install date,Failure date,{}\nP1,2021-03-01,2022-01-05,4\n"
    "P2,2021-03-01,2022-06-17,6.5\nP3,2021-05-10,2023-02-02,3"
)
COUNTED = "Hours,Status,{}\n350,F,2\n620,F,1\n1000,S,47"
TRUNCATED = "time,event,trunc,time_lt\n31,1,1,25\n40,0,1,30\n8,0,0,0\n"
WIND = "Wind speed (m/s),Hours\n2,900\n4,2100\n6,2400\n8,1750\n10,980\n12,430\n14,150\n"

# A file, words from its message, the arguments that the message offers, and the rows.
CASES = [
    (
        "week,failed,age\n12,1,41\n30,0,29",
        "'week'",
        {"time": "week", "extra": "age"},
        [(12, 12, 1), (30, inf, 1)],
    ),
    *(
        (
            DOWNTIME.format(heading),
            "'Failure date'",
            {"start": "Install date", "end": "Failure date", "extra": heading},
            [(310, 310, 1), (473, 473, 1), (633, 633, 1)],
        )
        for heading in ["Downtime (h)", "Cost", "Repair time"]
    ),
    (
        "Serial,Failure date,Hours\nA1,2022-01-05,4100\nA2,,9000",
        "status='Failure date'",
        {"status": "Failure date"},
        [(4100, 4100, 1), (9000, inf, 1)],
    ),
    (
        "Laufzeit (h);Zustand;Anzahl\n410;Ausfall;2\n760;Ausfall;1\n900;intakt;30",
        "'Zustand' ('Ausfall', 'intakt'); column 'Anzahl'",
        {"status": "Zustand", "count": "Anzahl", "failed": "Ausfall"},
        [(410, 410, 2), (760, 760, 1), (900, inf, 30)],
    ),
    *(
        (
            f"Hours,{heading}\n5,seal leak\n8,planned change",
            f"'{heading}'",
            {"status": heading, "failed": "seal leak"},
            [(5, 5, 1), (8, inf, 1)],
        )
        for heading in ["Removal reason", "Mode", "Remarks"]
    ),
    *(
        (
            f"Hours,{heading}\n100,2\n200,5",
            f"'{heading}'",
            {part: heading},
            [(100, 100, 2), (200, 200, 5)],
        )
        for heading, part in [("No. failed", "count"), ("Failed", "failures")]
    ),
    *(
        (
            COUNTED.format(heading),
            f"'{heading}'",
            {"count": heading},
            [(350, 350, 2), (620, 620, 1), (1000, inf, 47)],
        )
        for heading in [
            "Pcs",
            "No.",
            "#",
            "Total",
            "Pumps",
            "Total number",
            "Failed no.",
        ]
    ),
    (
        "Hours,Status,Pcs\n5,F,4\n8,S,4",
        "'Pcs'",
        {"count": "Pcs"},
        [(5, 5, 4), (8, inf, 4)],
    ),
    ("Hours,Pcs\n5,1\n8,2", "'Pcs'", {"count": "Pcs"}, [(5, 5, 1), (8, 8, 2)]),
    (
        "Hours,Status,Design\n90,F,Old\n200,S,Old\n700,F,New",
        "'Design' ('Old', 'New')",
        {"extra": "Design"},
        [(90, 90, 1), (200, inf, 1), (700, 700, 1)],
    ),
    (
        "Thousands of Hours Lower,Thousands of Hours Upper,Censoring Indicator,Count\n"
        "1,2,Interval,2\n3,,Right,20",
        "could each be the time",
        {"lower": 1, "upper": 2},
        [(1, 2, 2), (3, inf, 20)],
    ),
    (
        "Hours,Failed,Suspended\n5,1,0\n8,1,1",
        "could each be the status",
        {"failures": 2, "survivors": 3},
        [(5, 5, 1), (8, 8, 1), (8, inf, 1)],
    ),
    ("time,status\n5,2\n8,1", "'2', '1'", {"failed": 2}, [(5, 5, 1), (8, inf, 1)]),
    (
        "S,N\n300,9000",
        "'N' as count",
        {"time": "N", "extra": "S"},
        [(9000, 9000, 1)],
    ),
    ("Bearing life\n1 200", "one number or two", {"decimal": ","}, [(1200, 1200, 1)]),
    (
        "Hours,N,Failed\n5,9,1\n8,4,0",
        "a number at risk is not a count",
        {"count": "N"},
        [(5, 5, 9), (8, inf, 4)],
    ),
    (
        "Lower,Upper,Status\n5,,Left\n5,8,Failed",
        "'Left' is not a known status",
        {"censored": "Left"},
        [(5, inf, 1), (5, 8, 1)],
    ),
    ("Frequency (Hz),Cycles\n10,5", "(Hz)'", {"extra": 1}, [(5, 5, 1)]),
]


def message(read, text, **options):
    """The error or the warning, which the tests' settings raise too."""
    with pytest.raises((DataError, DataWarning)) as caught:
        read(text, **options)
    return str(caught.value)


@pytest.mark.parametrize(("text", "phrase", "options", "rows"), CASES)
def test_following_the_advice_gives_the_right_rows(read, text, phrase, options, rows):
    said = message(read, text)
    assert phrase in said
    assert f"{next(iter(options))}=" in said
    assert [row[:3] for row in read(text, **options)] == rows


@pytest.mark.parametrize(("text", "phrase", "options", "rows"), CASES)
def test_advice_that_is_spelt_out_can_be_followed_blindly(
    read, text, phrase, options, rows
):
    said = message(read, text)
    assert "=False" not in said
    spelt = dict(re.findall(r"(\w+)='([^']+)'", said))
    assert spelt.items() <= options.items()


@pytest.mark.parametrize(
    ("text", "options", "phrase"),
    [
        ("Lo,Hi,Cens\n1,2,Interval\n3,,Right", {"time": 1, "extra": 2}, "lower="),
        ("time,status\n5,F\n8,Suspended", {"status": False}, "'status'"),
        ("lower,upper,status\n1,5,F\n8,8,S", {"status": False}, "'status'"),
        ("Hours,Last inspected\n5,2", {}, "lower bounds; if so, use lower="),
        ("Start km,End km\n900,5000\n70,8000", {"time": 2}, "subtract it"),
        ("Hours,Failed,Rest\n5,1,7\n8,0,9", {}, "'Rest'"),
        ("Hours,No. suspended\n5,2\n8,7", {}, "'No. suspended'"),
        ("Life,Unit,Status\n400,hours,F\n30,days,F\n6,weeks,S", {}, "'hours', 'days'"),
        ("Life,Unit\n400,h\n30,d", {}, "'h', 'd'"),
        ("Hours,Ausgebaut\n5,2022-01-05\n8,", {}, "'Ausgebaut'"),
        ("Hours,Zustand\n5,intakt\n8,intakt", {}, "'Zustand'"),
        ("Time Stress\n10 200\n25 300", {}, "one number or two"),
        ("Unit,Status\n1,F\n2,S\n3,F", {}, "'Unit' as time is a guess"),
        ("Oven,Failures,Suspensions\n80,100,400\n80,250,520", {}, "is a guess"),
        ("Hours,Failed,Surviving\n1,2,8\n2,5,5\n3,6,4", {}, "running total"),
        ("Hours,Cracked\n5,1", {"upper": "Hours"}, "has a lower bound of 0"),
        ("id,Hours\n1,5\n1,8\n2,9", {}, "'id'"),
        ("time,entry\n31,1\n40,0", {}, "only 0 and 1"),
        ("Hours,Unit\n300,A\n900,B\n600,C\n1800,Total", {}, "row 5"),
        ("Unit,Hours\nA,300\nB,900\nC,600\nTotal hours,1800\nMTBF,600", {}, "row 6"),
        ("Unit,Hours\nA,300\nB,900\nC,600\nTotal hours,1800", {}, "row 5"),
        ("Unit,Hours\nA,300\nB,900\nC,700\nMean life,633", {"extra": 1}, "row 5"),
        ("Unit,Hours\nA,300\nB,900\nC,600\nMittel,600", {}, "'Mittel'"),
        ("Hours\n300.5\n900\n600\n1800.5", {}, "row 5"),
        ("Hours,event\n300,0\n900,1\n600,0\n1800,1", {}, "row 5"),
    ],
)
def test_what_cannot_pass_in_silence(read, text, options, phrase):
    assert phrase in message(read, text, **options)


@pytest.mark.parametrize(
    ("heading", "cells"),
    [
        ("Serial", "48213,10077,5"),
        ("Unit", "17,4,99"),
        ("Pump no.", "17,4,99"),
        ("No.", "1,2,3"),
        ("", "0,1,2"),
        ("Gerät", "P1,P2,X-77"),
        ("Thing", "Pump A,Pump B,Pump C"),
        ("Name", "north,south,spare"),
        ("Date", "2020-01-01,2020-01-01,2020-02-03"),
        ("Site", "Oslo,Oslo,Oslo"),
        ("Notes", ",,"),
    ],
)
def test_ids_need_no_warning(read, heading, cells):
    rows = zip(cells.split(","), ["5,F", "8,S", "9,F"], strict=True)
    text = "\n".join([f"{heading},Hours,Status", *map(",".join, rows)])
    assert [row[1] for row in read(text)] == [5, inf, 9]


def test_a_life_that_only_happens_to_equal_a_sum(read):
    assert len(read("Hours\n100\n200\n300\n600\n700")) == 5


def test_a_flag_for_truncation_is_not_an_entry_age(read):
    text = TRUNCATED + "22,1,1,15\n6,1,0,0\n17,0,0,0\n"
    assert "'trunc' holds only 0 and 1" in message(read, text, time="time")
    file = io.StringIO(text)
    result = fit(read_life_data(file, time="time", entry="time_lt", extra="trunc"))
    assert (result.shape, result.scale) == pytest.approx((1.477293, 20.87222))  # R


def test_hours_at_each_speed_are_not_lives(read):
    text = WIND + "16,50\n"
    advice = dict(re.findall(r"(\w+)='([^']+)'", message(read, text)))
    result = fit(read_life_data(io.StringIO(text), **advice))
    assert (result.shape, result.scale) == pytest.approx((2.373333, 7.285794))  # R


def test_lives_at_each_speed_are_lives(read):
    text = "Cutting speed,Minutes\n100,90\n120,61\n140,44\n160,30\n180,21"
    with pytest.warns(DataWarning, match="not used: column 'Cutting speed'"):
        assert [row[0] for row in read(text)] == [90, 61, 44, 30, 21]


@pytest.mark.parametrize(
    ("text", "units"),
    [
        ("Week,Failures,Withdrawn\n1,2,1\n2,3,4", 10),
        ("Week,Count\n1,2\n2,3", 5),
        ("Hours,N,Failed\n5,2,1\n8,2,0", 4),
    ],
)
def test_a_sound_guess_needs_no_warning(read, text, units):
    assert sum(row[2] for row in read(text)) == units


def test_the_result_shows_each_columns_role():
    with pytest.warns(DataWarning) as caught:
        data = read_life_data(io.StringIO("Hours,*a*,Qty\n5,x y z,2\n8,x,3"))
    assert [warning.filename for warning in caught] == [__file__]
    shown = [line.split(maxsplit=1) for line in repr(data[:1]).splitlines()[-3:]]
    assert shown == [["Hours", "time"], ["*a*", "not used"], ["Qty", "count"]]
    assert r"| \*a\* | not used |" in data._repr_markdown_()


def test_other_columns_are_kept_without_loss():
    text = "time;kV;lot;lot;;big\n5;1,5;007;A;x;1.200\n8;;012;B;y;980"
    data = read_life_data(io.StringIO(text), extra=range(2, 7))
    expected = {
        "kV": [1.5, np.nan],
        "lot": ["007", "012"],
        "lot (column 4)": ["A", "B"],
        "column 5": ["x", "y"],
        "big": ["1.200", "980"],  # nothing in it shows whether that is 1200
    }
    np.testing.assert_equal({k: v.tolist() for k, v in data.columns.items()}, expected)
    assert data[data.columns["lot"] == "012"].failures.tolist() == [8]


@pytest.mark.usefixtures("_unused_columns_allowed")
@pytest.mark.parametrize(
    "text",
    [
        "age,Failure number,censored\n5,1,0\n8,2,1",
        "age,No. failed,censored\n5,3,0\n8,2,1",
        "age,event,withdrawals\n5,1,7\n8,0,3",
        "age,Failed,Risk\n5,1,7\n8,0,3",
        "Speed (rpm),Hours,status\n100,5,F\n200,8,S",
        "Time,Status report\n1st failure time,event\n5,1\n8,0",
    ],
)
def test_a_unit_to_a_row_is_not_taken_for_a_table(read, text):
    assert read(text) == [(5, 5, 1, 0), (8, inf, 1, 0)]
