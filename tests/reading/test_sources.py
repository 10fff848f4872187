"""Open files and frames are read by the same rules as a path."""

import datetime
import gzip
import io
from math import inf

import pytest

from weibull import DataError, read_life_data
from weibull.errors import DataWarning
from weibull.reading import reader

TEXT = "\ufeffHours;Status;Typ\r\n1,5;F;ä\r\n8;S;ö\r\n"


def optional(name):
    return pytest.importorskip(name, reason=f"frames need 'pip install {name}'")


@pytest.fixture(params=["pandas", "polars"])
def library(request):
    return optional(request.param)


def test_open_files_are_read_and_left_open(tmp_path):
    (path := tmp_path / "data.csv").write_bytes(TEXT.encode())
    packed = gzip.open(io.BytesIO(gzip.compress(TEXT.encode("utf-16"))))  # noqa: SIM115
    for file in io.StringIO(TEXT), path.open("rb"), path.open(encoding="utf-8"), packed:
        with file:
            data = read_life_data(file, extra="Typ")
            assert not file.closed
        assert data.upper.tolist() == [1.5, inf]
        assert data.columns["Typ"].tolist() == ["ä", "ö"]


def test_bad_sources(monkeypatch):
    with pytest.raises(DataError, match="got a list"):
        read_life_data([1, 2])
    with pytest.raises(DataError, match='"rb"'):
        read_life_data(io.TextIOWrapper(io.BytesIO(b"PK\x03\x04\xff"), "utf-8"))
    monkeypatch.setattr(reader, "MOST_BYTES", 10)
    with pytest.raises(DataError, match="larger than the limit"):
        read_life_data(io.StringIO(TEXT))


@pytest.mark.parametrize("decimal", [None, ","])
def test_a_frame_keeps_its_digits_and_its_columns(library, decimal):
    times = [1.234, 0.1 + 0.2, 1e-7, 1e22]
    others = {"kV": [1, 2, 2, 3], "lot": ["1", "2", "1", "2"], "hot": [True] * 4}
    frame = library.DataFrame({"time": times, "failed": [True] * 3 + [False]} | others)
    with pytest.warns(DataWarning, match="'kV'"):
        read_life_data(frame)
    data = read_life_data(frame, extra=others, decimal=decimal)
    assert (data.lower.tolist(), data.right.tolist()) == (times, [1e22])
    assert {name: cells.tolist() for name, cells in data.columns.items()} == others
    assert data[data.columns["hot"]].n == 4


def test_gaps_in_a_frame(library):
    frame = library.DataFrame({"lower": [None, 5], "upper": [3.0, None]})
    data = read_life_data(frame)
    assert (data.lower.tolist(), data.upper.tolist()) == ([0, 5], [3, inf])
    with pytest.raises(DataError, match="row 1, column 'event': an empty cell"):
        read_life_data(library.DataFrame({"time": [5, 8], "event": [1, None]}))
    with pytest.raises(DataError, match="empty"):
        read_life_data(library.DataFrame({"time": []}))


def test_dates_and_durations_in_a_frame(library):
    day = datetime.datetime
    dates = {"Installed": [day(2021, 3, 1)] * 2, "Failed": [day(2021, 3, 3, 12), None]}
    data = read_life_data(library.DataFrame(dates), running_on=day(2021, 3, 11))
    assert (data.failures.tolist(), data.right.tolist()) == ([2.5], [10])
    with pytest.raises(DataError, match="not a finite number"):
        read_life_data(library.DataFrame({"time": [datetime.timedelta(days=2)]}))


def test_a_series(library):
    assert read_life_data(library.Series([5.5, 8.0])).failures.tolist() == [5.5, 8]


def test_what_only_pandas_has():
    pandas = optional("pandas")
    frame = pandas.DataFrame({"hours": [5, 5, 8], "status": ["F", "F", "S"]})
    for source in (
        frame.value_counts(),
        frame.convert_dtypes(),
        frame.astype("category"),
    ):
        data = read_life_data(source)
        assert (data.failures.tolist(), data.right.tolist()) == ([5, 5], [8])
    numbered = pandas.DataFrame([[5, 2], [8, 3]])
    with pytest.raises(DataError, match="time=1 fits 2"):
        read_life_data(numbered, time=1)
    assert read_life_data(numbered, time="0", count="1").n == 5
    with pytest.warns(DataWarning, match="lost first row"):
        read_life_data(pandas.read_csv(io.StringIO("410\n980\n760")))


def test_an_index_of_text_is_a_column():
    pandas = optional("pandas")

    def read(index):
        return read_life_data(pandas.DataFrame({"hours": [5, 9, 7]}, index=index))

    assert read(["F", "S", "F"]).right.tolist() == [9]
    assert read(["P1", "P2", "P3"]).columns["index"].tolist() == ["P1", "P2", "P3"]
    assert not read([4, 0, 17]).columns
    with pytest.warns(DataWarning) as caught:
        read([0, 1, "mean"])
    assert "'7' may be a total or an average" in str(caught[0].message)


def test_a_file_that_cannot_be_read(tmp_path):
    with (
        (tmp_path / "data.csv").open("w") as file,
        pytest.raises(DataError, match="rb"),
    ):
        read_life_data(file)
    with pytest.raises(DataError, match="closed file"):
        read_life_data(file)


def test_a_lazy_frame_is_refused():
    lazy = optional("polars").LazyFrame({"time": [5]})
    with pytest.raises(DataError, match="collect"):
        read_life_data(lazy)
