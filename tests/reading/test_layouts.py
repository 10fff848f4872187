"""Life tables, inspections and dates, each against rows worked out by hand."""

import datetime
import io
import re
from math import inf

import pytest

from weibull import DataError, fit, read_life_data
from weibull.errors import DataWarning

TABLE = "Hours,Failed,{}\n250,1,12\n500,0,18\n750,1,9\n1000,1,55\n"
DATES = "Serial,Installed,Failure date\nA1,2021-03-01,2021-03-11\nA2,2021-04-01,{}\n"


def three(rows):
    return [row[:3] for row in rows]


@pytest.mark.parametrize(
    "heading",
    ["Survivors", "Suspended", "Censored", "Running", "No. withdrawn", "n.censor"],
)
def test_a_life_table(heading):
    data = read_life_data(io.StringIO(TABLE.format(heading)))
    result = fit(data)  # against R's survreg
    assert (result.shape, result.scale) == pytest.approx((2.101839, 4363.329))
    assert data.n == 97


@pytest.mark.parametrize("heading", ["Removed", "At risk", "Tested", "No. inspected"])
def test_a_column_that_may_include_the_failures_is_asked_about(read, heading):
    with pytest.raises(DataError, match=f"'{heading}'.*survivors="):
        read(TABLE.format(heading))
    assert sum(row[2] for row in read(TABLE.format(heading), survivors=3)) == 97


def test_a_running_total_of_survivors_is_not_added_up(read):
    with pytest.raises(DataError, match="running total"):
        read("Hours,Failed,Survivors\n100,2,98\n200,3,95\n300,1,90")


def test_the_number_at_risk_is_refused_even_by_name(read):
    text = "Hours,Failed,At risk,Left unfailed\n250,1,97,12\n500,2,84,82"
    with pytest.raises(DataError, match="add a column"):
        read(text, survivors="At risk", extra=4)
    assert sum(row[2] for row in read(text, survivors=4, extra="At risk")) == 97


def test_a_life_table_with_grouped_digits(read):
    assert three(read("t,Failed,Withdrawn\n5,2,1 055")) == [(5, 5, 2), (5, inf, 1055)]


def test_a_life_table_in_other_words(read):
    text = "t,Ausfälle,Rest,Typ\n5,2,,A\n8,-,4,B\n9,1,3,A"
    options = {"failures": 2, "survivors": "Rest", "extra": "Typ"}
    rows = [(5, 5, 2), (8, inf, 4), (9, 9, 1), (9, inf, 3)]
    assert three(read(text, **options)) == rows
    data = read_life_data(io.StringIO(text), **options)
    assert data.columns["Typ"].tolist() == ["A", "B", "A", "A"]


def test_a_life_table_of_inspections(read):
    text = "From,To,Failed,Withdrawn\n0,5,2,1\n5,8,3,0\n8,,0,9"
    assert three(read(text)) == [(0, 5, 2), (5, inf, 1), (5, 8, 3), (8, inf, 9)]
    with pytest.raises(DataError, match=r"row 4.*no upper bound"):
        read(text.replace(",0,9", ",1,9"))


@pytest.mark.parametrize(
    ("text", "options", "rows"),
    [
        (
            "Hours Lower,Hours Upper,Censoring Indicator,Count\n"
            "0,100,Left,2\n100,500,Interval,3\n500,500,Suspended,95",
            {},
            [(0, 100, 2), (100, 500, 3), (500, inf, 95)],
        ),
        *(
            (
                "Number in State,Last Inspected,State F or S,State End Time\n"
                "2,0,F,100\n3,100,F,200\n15,200,S,200\n4,0,S,300",
                options,
                [(0, 100, 2), (100, 200, 3), (200, inf, 15), (300, inf, 4)],
            )
            for options in [{}, {"lower": "Last Inspected", "upper": "State End Time"}]
        ),
        (
            "Months,Censoring Indicator,Count\n6,Right,400\n12,Right,350\n6,Left,3",
            {},
            [(6, inf, 400), (12, inf, 350), (0, 6, 3)],
        ),
        ("time,cens\n5,L\n6,R\n7,F", {}, [(0, 5, 1), (6, inf, 1), (7, 7, 1)]),
        (
            "time,status\n5,2\n6,0\n7,1",
            {"left": 2, "censored": 0, "failed": 1},
            [(0, 5, 1), (6, inf, 1), (7, 7, 1)],
        ),
        (
            "time,cracked\n5,1\n6,0",
            {"status": 2, "left": 1, "censored": 0},
            [(0, 5, 1), (6, inf, 1)],
        ),
        ("time,status\n5,Left\n6,Stayed", {"failed": "Left"}, [(5, 5, 1), (6, inf, 1)]),
        ("lower,upper,status\n4,4,censored\n,5,S", {}, [(4, inf, 1), (5, inf, 1)]),
        ("lower,upper,event\n4,4,0\n3,5,1", {}, [(4, inf, 1), (3, 5, 1)]),
        ("lower,upper,cens\n4,4,left\n3,5,interval", {}, [(0, 4, 1), (3, 5, 1)]),
        ("lower,upper,status\n4,4,exact\n3,5,censored", {}, [(4, 4, 1), (3, 5, 1)]),
        (
            "lower,upper,status\n4,,0\n3,5,3\n6,6,1",
            {},
            [(4, inf, 1), (3, 5, 1), (6, 6, 1)],
        ),
    ],
)
def test_inspections(read, text, options, rows):
    assert three(read(text, **options)) == rows


@pytest.mark.parametrize("rows", ["4,4,intakt\n3,5,Ausfall", "4,,0\n5,,2\n6,6,1"])
def test_an_unknown_status_beside_bounds_is_not_dropped(read, rows):
    with pytest.warns(DataWarning, match="row 2, column 'status'.*censored="):
        read(f"lower,upper,status\n{rows}")


def test_left_alone_is_not_taken_for_left_censored(read):
    with pytest.raises(DataError, match=r"'Left'.*left="):
        read("months,status\n5,Left\n8,Working")


@pytest.mark.parametrize(
    "day", ["2021-04-21", "21/04/2021", datetime.date(2021, 4, 21)]
)
def test_dates(read, day):
    assert three(read(DATES.format(""), running_on=day)) == [(10, 10, 1), (20, inf, 1)]


@pytest.mark.parametrize(
    "dates",
    [
        "2020-02-20,2020-03-01",
        "2020-02-20T12:00:00Z,2020-03-01T14:00:00+02:00",
        "2020/2/20,2020/3/1",
        "20.2.2020,1.3.2020",
        "20/02/2020,01/03/2020",
        "2/20/2020 6:00 PM,3/1/2020 18:00",
        "20-Feb-20,01-Mar-20",
        '"February 20, 2020","March 1, 2020"',
    ],
)
def test_ways_to_write_a_date(read, dates):
    assert three(read(f"Install date,Failed on\n{dates}")) == [(10, 10, 1)]


def test_dates_with_a_status(read):
    text = (
        "Start,End,Status\n2021-03-01,2021-03-05,F\n2021-03-01,2021-03-07,S\n"
        "2021-03-01,,S"
    )
    rows = read(text, running_on="2021-03-10")
    assert three(rows) == [(4, 4, 1), (6, inf, 1), (9, inf, 1)]
    with pytest.raises(DataError, match=r"row 4.*no date for a unit that failed"):
        read(text[:-1] + "F", running_on="2021-03-10")


def test_a_failure_has_one_date(read):
    text = "In,Died,Seen\n2021-03-01,2021-03-05,2021-03-{}\n2021-03-01,,2021-03-09"
    options = {"start": "In", "end": "Seen", "status": "Died"}
    assert three(read(text.format("05"), **options)) == [(4, 4, 1), (8, inf, 1)]
    with pytest.raises(DataError, match=r"row 2.*the date in column 'Died'"):
        read(text.format("09"), **options)


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (DATES.format(""), {}, "row 3, column 'Failure date': an empty cell marks"),
        (DATES.format("2021-03-30"), {}, "row 3, column 'Installed'"),
        (DATES.format("2021-04-31"), {}, "row 3, column 'Failure date': '2021-04-31'"),
        (DATES.format("05/06/2021"), {}, "'05/06/2021' is not a date written like"),
        (DATES.format("?"), {"running_on": "2021-05-01"}, "'?' is not a date"),
        (DATES.format(""), {"running_on": "2021-03-05"}, "comes after running_on"),
        (DATES.format(""), {"running_on": "05/06/2021"}, "running_on is '05/06/2021'"),
        (DATES.format(""), {"running_on": "Seen"}, "running_on is 'Seen'"),
        (DATES.format(""), {"time": 3}, "dates are read with start= and end="),
        ("Installed,Failed\n01/02/2021,03/04/2021", {}, "day or the month first"),
        ("Installed,Removed\n2021-01-02,2021-03-04", {}, "every end counts as"),
        ("a,b\n1,5", {"start": 1, "end": 2}, "give the difference as time="),
        ("a,b\n20210131,20210201", {"start": 1, "end": 2}, "Write 20240301 as"),
        ("a,b\n1/13/99,1/31/99", {"start": 1, "end": 2}, "with a full year"),
        ("time\n5", {"running_on": "2021-03-05"}, "goes with dates"),
        ("time,a\n5,2", {"survivors": "a"}, "failures="),
        ("time,a,b\n5,2,3", {"failures": "a", "count": "b"}, "replace"),
        ("time,a\n5,2", {"count": "a", "extra": "a"}, "also be extra"),
        ("time,a\n5,2", {"extra": ["b"]}, "extra='b' fits none"),
    ],
)
def test_refusals(read, text, options, message):
    with pytest.raises(DataError, match=re.escape(message)):
        read(text, **options)


def test_failures_found_at_inspections_are_not_silently_exact(read):
    text = "Inspection time,Failed,Withdrawn\n250,1,12\n500,3,18"
    with pytest.warns(DataWarning, match="only found then"):
        doubted = read(text)
    assert doubted == read(text, time="Inspection time")


def test_an_s_beside_a_no_is_not_taken_for_suspended(read):
    text = "Hours,Failed\n5,S\n9,N"
    with pytest.raises(DataError, match="'S' is not a known status"):
        read(text)
    assert three(read(text, failed="S")) == [(5, 5, 1), (9, inf, 1)]
