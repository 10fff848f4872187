import datetime
import io
import re
import sys
from math import inf
from zipfile import ZipFile

import openpyxl
import pytest

from weibull import DataError
from weibull.reading import workbook

FANS = [["Fans"], [], [None, "Hours", "Failed"], [None, 1.234, True], [None, 8, False]]
ROWS = [(1.234, 1.234, 1, 0), (8, inf, 1, 0)]


def xlsx(**sheets):
    book = openpyxl.Workbook()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(buffer := io.BytesIO())
    return buffer.getvalue()


def edited(content, pattern, replacement):
    with (
        ZipFile(io.BytesIO(content)) as old,
        ZipFile(buffer := io.BytesIO(), "w") as new,
    ):
        changes = 0
        for name in old.namelist():
            part, found = re.subn(pattern, replacement, old.read(name))
            new.writestr(name, part)
            changes += found
    assert changes
    return buffer.getvalue()


@pytest.mark.parametrize("decimal", [None, ".", ","])
def test_the_one_sheet_with_numbers_is_read(read, decimal):
    assert read(xlsx(Notes=[["About"]], Fans=FANS), decimal=decimal) == ROWS


def test_several_sheets_need_a_choice(read):
    content = xlsx(Pumps=[[3]], Fans=FANS)
    assert read(content, sheet="Fans") == ROWS
    with pytest.raises(DataError, match=r"'Pumps', 'Fans'.*sheet="):
        read(content)
    with pytest.raises(DataError, match="no sheet 'Seals'"):
        read(content, sheet="Seals")


def test_text_with_decimal_commas_cannot_rescale_a_number(read):
    content = xlsx(Data=[["time"], ["2,5"], [1.234]])
    assert [row[0] for row in read(content, decimal=",")] == [2.5, 1.234]
    with pytest.raises(DataError, match="decimal="):
        read(content)


def test_formulas_need_a_saved_result(read):
    content = xlsx(Data=[["time"], [5], ["=A2*2"], [7]])
    with pytest.raises(DataError, match=r"row 3.*'=A2\*2'"):
        read(content)
    calculated = edited(content, rb"</f><v ?(/>|></v>)", b"</f><v>10</v>")
    assert [row[0] for row in read(calculated)] == [5, 10, 7]


def test_an_understated_size_loses_no_row(read):
    assert read(edited(xlsx(Fans=FANS), b'ref="A1:C5"', b'ref="A1:C4"')) == ROWS


def test_a_date_is_not_an_age(read):
    with pytest.raises(DataError, match=r"row 3.*2020-01-02"):
        read(xlsx(Data=[["time"], [5], [datetime.date(2020, 1, 2)]]))


def test_damaged_workbooks(read):
    content = xlsx(Fans=FANS)
    for damaged in (content[:500], edited(content, b"</sheetData>", b"<")):
        with pytest.raises(DataError, match="not a readable xlsx"):
            read(damaged)


def test_the_unpacked_size_is_limited(read, monkeypatch):
    content = xlsx(Fans=FANS)
    monkeypatch.setattr(workbook, "MOST_UNPACKED_BYTES", len(content))
    with pytest.raises(DataError, match="unpacks to"):
        read(content)


def test_without_openpyxl(read, monkeypatch):
    content = xlsx(Fans=FANS)
    monkeypatch.setitem(sys.modules, "openpyxl", None)
    with pytest.raises(ImportError, match="pip install openpyxl"):
        read(content)
