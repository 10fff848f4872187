"""Files as people save them give the clean file's result."""

from math import inf
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_array_equal

from weibull import datasets
from weibull.reading import read_life_data

CLEAN = "time,status,count\n410.5,failed,1\n1200,censored,3\n"
ROWS = [(410.5, 410.5, 1, 0), (1200, inf, 3, 0)]
UNCOUNTED = [(5, 5, 1, 0), (8, inf, 1, 0)]


@pytest.mark.parametrize("name", datasets.names())
@pytest.mark.usefixtures("_unused_columns_allowed")
def test_the_data_sets(name):
    data = read_life_data(Path(datasets.__file__).with_name(f"{name}.csv"))
    for field in ("lower", "upper", "count", "entry"):
        assert_array_equal(getattr(data, field), getattr(datasets.load(name), field))
    np.testing.assert_equal(dict(data.columns), dict(datasets.load(name).columns))


@pytest.mark.parametrize(
    "encoding",
    ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "cp1250"],
)
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_encodings(read, encoding, newline):
    assert read(f"Lüfter\n{CLEAN}".replace("\n", newline).encode(encoding)) == ROWS


@pytest.mark.parametrize(
    "text",
    [
        CLEAN.replace(",", "\t"),
        CLEAN.replace(",", "|"),
        CLEAN.replace(",", " , ").upper(),
        CLEAN.replace(",", ";").replace(".", ","),
        CLEAN.replace("\n", ",,\n,,\n\n"),
        CLEAN + "\x1a",
        "sep=;\n" + CLEAN.replace(",", ";"),
        "Failure times, 2019; rig 4\n\nVoltage:,230\n" + CLEAN,
        "Age,State,Qty\n(h),-,\n410.5,F,1\n1200,S,3",
        'time,status,count\n"410,5",failed,1\n"1.200,0",censored,3',
        'time,status,count\n4.105E+02,failed,1.0\n"1,200",censored,3.0',
        "time;status;count\n410,5;failed;1\n1\u00a0200;censored;3",
        "Number in State,State F or S,State End Time\n1,F,410.5\n3,S,1200",
        ',Hours,Notes,Event,n\n0,410.5,"bent;\n2, 3",1,1\n1,1200,,0,3',
        "ID,Start date,Duration [h],Result,Freq\n7,2020-01-01,410.5,Failure,1\n"
        "9,2020-01-01,1200,Suspended,3",
        "Lebensdauer;Zustand;Count\n410,5;failed;1\n1200;right-censored;3",
        "time,state,status,count\n410.5,TX,failed,1\n1200,NY,censored,3",
        "Unit number,t_left,t_right,Weight (kg),No. of units\n"
        "17,410.5,410.5,20,1\n4,1200,,30,3",
        "lower,upper,count\n410.5,410.5,1\n1200,,3",
        CLEAN.replace(",", " "),
        "Rig 4, two fans\n\n" + CLEAN.replace(",", " "),
        "# time status count\n  410.5 F 1 \n 1200\t S   3\n",
        '"time" "status" "count"\n"7" 410.5 "failed" 1\n"9" 1200 "still running" 3\n',
        "time status count\n1 410,5 F 1\n2 1200 S 3\n",
        "Time (h)  Status         No. of units\n"
        "   410.5  failed                    1\n"
        "    1200  still running             3\n",
        "From (h),To (h),Quantity,Status\n410.5,410.5,1,F\n1200,Inf,3,S",
    ],
)
@pytest.mark.usefixtures("_unused_columns_allowed")
def test_same_as_the_clean_file(read, text):
    assert read(text) == ROWS


@pytest.mark.parametrize(
    "heading",
    ["T", "hours", " Time (h) ", "TimeToFailure", "time_hrs", "Cycles to failure"],
)
def test_names_for_the_time(read, heading):
    assert read(f"batch,{heading},status\n3,5,F\n4,8,S") == UNCOUNTED


@pytest.mark.parametrize(
    ("heading", "failure", "survivor", "options"),
    [
        ("event", "1", "0", {}),
        ("Failed?", "yes", "no", {}),
        ("failed (Y/N)", "Y", "N", {}),
        ("failed", "T", "F", {}),
        ("event", "F", "S", {}),
        ("censored", "0", "1", {}),
        ("Censored (1=yes)", "0", "1", {}),
        ("is_censored", "FALSE", "TRUE", {}),
        ("Right censored", "0.0", "1.0", {}),
        ("status (1=failed)", "1", "0", {}),
        ("event (0 = failure)", "0", "1", {}),
        ("status", "1", "0", {"failed": 1}),
        ("status", "0", "1", {"failed": 0}),
        ("event", "0", "1", {"censored": 1}),
        ("status", "2", "1", {"failed": 2}),
        ("event", "2", "1", {"failed": 2}),
        ("stav", "porucha", "běží", {"status": "Stav", "failed": "Porucha"}),
        ("failed", "x", "", {"failed": "x", "censored": ""}),
    ],
)
def test_statuses(read, heading, failure, survivor, options):
    assert read(f"time,{heading}\n5,{failure}\n8,{survivor}", **options) == UNCOUNTED


def test_other_failure_modes_can_count_as_censored(read):
    text = "km,mode\n5,M1\n8,M2\n9,none"
    rows = read(text, status="mode", failed="M1", censored=["M2", "none"])
    assert [row[1] for row in rows] == [5, inf, inf]


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("1.5\n20\n", {}),
        ("1.500\n20.000\n", {}),
        ("1.5,\n20,\n", {}),
        ("strength\n1.5\n20", {}),
        ("failures\n1.5\n20", {}),
        ("Pump lives, site 2\nhours\n1.5\n20", {}),
        ("Failure times\n\nhours\n1,5\n20", {}),
        ("1,5\n20", {"decimal": ","}),
        ("date,wind\n2012-01-01,1.5\n2012-01-02,20", {}),
        ("Unit number,life\n1,1.5\n2,20", {}),
        ("a,1.5\nb,20", {"time": 2}),
    ],
)
def test_times_alone(read, text, options):
    assert read(text, **options) == [(1.5, 1.5, 1, 0), (20, 20, 1, 0)]


def test_open_bounds_and_left_censoring(read):
    rows = [(0, 5, 1, 0), (8, inf, 1, 0)]
    assert read("left,right\nNA,5\n8,NA") == rows
    assert read("time,status\n5,left-censored\n8,S") == rows
    assert read("start,end\n*,5\n8,*", lower="start") == rows


@pytest.mark.parametrize(
    "heading", ["entry", "Entry age (h)", "age_at_entry", "left truncation"]
)
def test_entry_ages(read, heading):
    rows = read(f"{heading},age,event\n2,5,1\n0,8,0")
    assert rows == [(5, 5, 1, 2), (8, inf, 1, 0)]


def test_a_heading_in_a_code_page(read):
    content = "čas;x\n5;7\n".encode("cp1250")
    assert read(content, time="Čas", encoding="cp1250", extra="x") == [(5, 5, 1, 0)]
    with pytest.raises(ValueError, match="encoding="):
        read(content, time="Čas")


@pytest.mark.parametrize(("separator", "mark"), [(",", "."), (";", ","), ("\t", ",")])
def test_long_files_keep_every_digit(read, separator, mark):
    times = (10 ** np.random.default_rng(0).uniform(-9, 20, 1234)).tolist()
    lines = (f"{t!r}{separator}F".replace(".", mark) for t in times)
    rows = read("\n".join([f"time{separator}status", *lines]))
    assert [row[0] for row in rows] == times


def test_columns_set_apart_by_spaces(read):
    assert read("hours  failed\n  5  1\n  8  0\n") == UNCOUNTED
    assert read("5 1\n8 0\n", time=1, status=2, failed=1) == UNCOUNTED
    assert [row[0] for row in read("Failure time\n1 200\n980")] == [1200, 980]
    assert [row[0] for row in read("Test 4\nhours\n1 200\n3 400")] == [1200, 3400]
    assert [row[1] for row in read("from to\n0 50\n50 100\n100 200")] == [50, 100, 200]
    assert [row[0] for row in read('"x"\n"1" 5\n"2" 8', time="x")] == [5, 8]
    with pytest.raises(ValueError, match="row 3 has 1 cells for 2 columns"):
        read("lower upper\n1 5\n  7\n2 6\n3 8")
    with pytest.raises(ValueError, match="one number or two"):
        read("time count\n100 200\n300 400")


def test_rs_quoted_tables_keep_their_numbers_apart(read):
    assert read('"time" "event"\n"1" 5 1\n"2" 8 0') == UNCOUNTED
    text = '"left" "right"\n"1" 100 200\n"2" 200 300'
    assert read(text) == [(100, 200, 1, 0), (200, 300, 1, 0)]


def test_a_blank_entry_age_is_0(read):
    assert read("time,event,entry\n5,1,2\n8,0,") == [(5, 5, 1, 2), (8, inf, 1, 0)]


def test_fractional_counts_are_read_once_named(read):
    assert read("time,freq\n5,0.25", count="freq") == [(5, 5, 0.25, 0)]
