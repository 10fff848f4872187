"""Bad cells are traced to their row, and doubts to the argument that settles them."""

import re
from math import inf

import pytest

from weibull import DataError
from weibull.reading import columns, read_life_data, reader


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Title\n\ntime\n5\n\n1O\n", "row 6, column 'time': '1O' is not a finite"),
        ("time\n5\nnan\ninf\n1e999\n1_0", "'nan' is not a finite number (and 3 more"),
        ("time\n5\n-2", "row 3, column 'time': '-2' is negative"),
        ("12O\n5\n6", "row 1, column 1: '12O'"),
        ("inf\n5\n6", "row 1, column 1: 'inf'"),
        ("about 4\n5\n6", "row 1, column 1: 'about 4'"),
        ("lower,upper\n5,#N/A", "row 2, column 'upper': '#N/A'"),
        ("n/a\n5\n6", "row 1, column 1: 'n/a'"),
        ("1200 h\n5\n6", "row 1, column 1: '1200 h'"),
        (">1200\n5\n6", "row 1, column 1: '>1200'"),
        ("5\nlost\n6", "row 2, column 1: 'lost'"),
        ("5\n6\ntime\n7", "row 1 holds ['5']"),
        ("time\n5\ntime\n7", "row 3, column 'time': 'time'"),
        ("time\n5\nstill running\n7", "row 3"),
        ("time,status\nlost,failed\n7,F", "row 2, column 'time': 'lost'"),
        ("time,status\n5,F\n,S", "row 3, column 'time': an empty cell"),
        ("time,status\n5,F\n6", "row 3, column 'status': an empty cell"),
        ("time,status\n5,F\n6,faild", "row 3, column 'status': 'faild'"),
        ("time,event\n5,1\n6,2", "row 3, column 'event': '2'"),
        ("time,event\n5,1\n6,-1", "'-1'"),
        ("time,status\n5,F\n6,5,F", "row 3 has 3 cells for 2 columns"),
        ('time,note\n5,"open\n6,x\n7,y', "row 2 cannot be split"),
        ("time;n\n1.5;1\n2,5;1", "row 3, column 'time': '2,5' does not fit"),
        ("time,count\n5,1.5", "'1.5' is not a whole number"),
        ("time,entry\n5,0\n6,7", "row 3, column 'entry': '7'"),
        ("time,entry\n5,0\n6,NA", "row 3, column 'entry': 'NA'"),
        ("Life,Status\n100 h,F\n250 h,F\n400 h,S", "row 2, column 'Life': '100 h'"),
        ("Life\n100 h\n250 h", "row 2, column 'Life': '100 h'"),
        (
            "Unit,Hours,Status,Note\nPump A,n/a,Failed,seal leak\n"
            "Pump B,1250,Suspended,still fine",
            "row 2, column 'Hours': 'n/a'",
        ),
        pytest.param("5," * 100_000, "limit of 131,072 characters", id="long line"),
        ("lower,upper\n5,4", "row 2, column 'upper': '4' is below"),
        ("lower,upper,count\n,,4\n1,2,1", "neither bound"),
        ("lower,upper,status\n4,,failed", "contradicts"),
        ("lower,upper,status\n4,,left-censored", "contradicts"),
        ("from,to,event\n0,5,1\n2,8,0", "entry= and time="),
        ("lower,upper,status\n4,5,suspended", "contradicts"),
        ("unit,hours\nA,5\nB,6\nTotal,11", "row 4, column 'unit': 'Total'"),
        ("time,suspension time\n5,70\n6,80", "'70' is not a known status"),
        ("id,status\n1,F\n2,S", "time="),
        ("lower\n1\n2", "upper="),
        ("", "empty"),
        ("time,status\n", "no rows"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "not text"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", "old xls"),
        (b"\xff\xfe5\0\n", "encoding="),
    ],
)
def test_bad_files(read, text, message):
    with pytest.raises(DataError, match=re.escape(message)):
        read(text)


@pytest.mark.parametrize(
    ("text", "options", "first_row"),
    [
        ("time,status\n5,1\n6,0", {"failed": 0}, (5, inf, 1, 0)),
        ("time,cens\n5,1\n6,1", {"failed": 1}, (5, 5, 1, 0)),
        ("time,not failed\n5,1\n6,0", {"status": 2, "failed": 0}, (5, inf, 1, 0)),
        ("time,status\n5,\n6,", {"status": False}, (5, 5, 1, 0)),
        ("Sample 1\n5\n6", {"time": "Sample 1"}, (5, 5, 1, 0)),
        ("time,flag\n5,1\n6,0", {"status": False}, (5, 5, 1, 0)),
        ("time,note\n5,\n6,still running", {"status": False}, (5, 5, 1, 0)),
        ("time,event,censored\n5,1,0", {"status": "event"}, (5, 5, 1, 0)),
        ("time;n\n1.200;1\n980;1", {"decimal": ","}, (1200, 1200, 1, 0)),
        ("time\n1.200\n980", {"decimal": "."}, (1.2, 1.2, 1, 0)),
        ('time,n\n"1,200",1', {"decimal": "."}, (1200, 1200, 1, 0)),
        ("5,1\n6,25", {"decimal": ","}, (5.1, 5.1, 1, 0)),
        ("Pumps\n5,1\n6,0", {"decimal": ","}, (5.1, 5.1, 1, 0)),
        ("100 200\n200 300", {"decimal": ","}, (100200, 100200, 1, 0)),
        ("5,2\n6,3", {"time": 1, "count": 2}, (5, 5, 2, 0)),
        ("hours,cycles\n5,70", {"time": "Cycles"}, (70, 70, 1, 0)),
        ("time,time\n5,70", {"time": 2}, (70, 70, 1, 0)),
        ("time,lower,upper\n5,4,6", {"lower": 2, "upper": 3}, (4, 6, 1, 0)),
        ("start,stop,event\n2,5,1", {"entry": "start"}, (5, 5, 1, 2)),
        ("age at installation,age\n2,5", {"entry": 1}, (5, 5, 1, 2)),
        ("entry,time\n1,5\n2,6", {"entry": False}, (5, 5, 1, 0)),
        ("entry,time\n2 h,5", {"entry": False}, (5, 5, 1, 0)),
        ("n,time\n1,5\n2,6", {"count": False}, (5, 5, 1, 0)),
        ("time,No. of fans\n5,4", {"count": 2}, (5, 5, 4, 0)),
        ("time,number\n5,4\n6,2", {"count": "number"}, (5, 5, 4, 0)),
    ],
)
@pytest.mark.usefixtures("_unused_columns_allowed")
def test_the_error_names_the_argument_that_settles_it(read, text, options, first_row):
    with pytest.raises(DataError, match=f"{next(iter(options))}="):
        read(text)
    assert read(text, **options)[0] == first_row


@pytest.mark.parametrize("heading", ["hours at start", "Age when bought", "age_in"])
@pytest.mark.parametrize("cell", ["2", "2 h"])
def test_naming_the_time_does_not_hide_an_entry_age(read, heading, cell):
    with pytest.raises(DataError, match="may hold entry ages"):
        read(f"{heading},hours\n{cell},5", time="hours")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"time": "age"}, "none of the columns 'time', 'mode'"),
        ({"time": 0}, "counted from 1"),
        ({"time": ["time"]}, "heading or a number"),
        ({"time": 1, "count": 1}, "two parts"),
        ({"time": 1, "lower": 2}, "not both"),
        ({"failed": "a"}, "status="),
        ({"status": 2, "failed": "a"}, "'b' is not a known status"),
        ({"status": 2, "failed": "a", "censored": "A"}, "must differ"),
        ({"decimal": ";"}, "unknown decimal"),
        ({"encoding": "klingon"}, "unknown encoding"),
        ({"sheet": "Data"}, "needs an xlsx"),
    ],
)
def test_bad_arguments(read, options, message):
    with pytest.raises(ValueError, match=message):
        read("time,mode\n5,a\n6,b\n7,c", **options)


def test_a_huge_file_is_refused(tmp_path):
    path = tmp_path / "huge.csv"
    with path.open("wb") as file:
        file.truncate(reader.MOST_BYTES + 1)
    with pytest.raises(DataError, match="limit of 250 MB"):
        read_life_data(path)


def test_a_wide_header_cannot_multiply_the_cells(read, monkeypatch):
    monkeypatch.setattr(columns, "MOST_CELLS", 1000)
    with pytest.raises(DataError, match="1,000 cells"):
        read("time" + ",x" * 100 + "\n5,a" * 100)
