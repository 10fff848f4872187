import datetime
import io
import re
import sys
import tracemalloc
from math import inf
from zipfile import ZipFile

import openpyxl
import pytest

from weibull import DataError
from weibull.errors import DataWarning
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
    monkeypatch.setitem(sys.modules, "openpyxl.styles", None)
    monkeypatch.delitem(sys.modules, workbook.__name__)
    with pytest.raises(ImportError, match="pip install openpyxl"):
        read(content)


LIVES = [["Hours"], [5], [8], [20]]


def times(rows):
    return [row[0] for row in rows]


def with_rows(rows):
    """A workbook whose one sheet has these rows of XML under the heading Hours."""
    return edited(xlsx(Data=[["Hours"]]), b"</row>", b"</row>" + rows)


@pytest.mark.parametrize("saved", [b"<v>33</v>", b""])
@pytest.mark.parametrize(
    "below",
    [
        [["=SUM(A2:A4)"]],
        [[], ["=ROUND(AVERAGE($A$2:$A$4),1)", "Schnitt"]],
        [["Total", "=SUM(A2:A4)"], ["MTBF", "=B5/3"]],
        [["=PERCENTILE(A2:A4,0.1)"], ["=_xlfn.STDEV.S(A2:A4)"]],
        [["=SUM(A2,A3,A4)"]],
        [["=SUBTOTAL(109,Table1[Hours])"]],
    ],
)
def test_totals_are_left_out(read, below, saved):
    content = edited(xlsx(Data=LIVES + below), rb"</f><v ?(/>|></v>)", b"</f>" + saved)
    with pytest.warns(DataWarning, match=r"rows? [56].* left out"):
        assert times(read(content)) == [5, 8, 20]


def test_a_total_above_the_data_is_left_out(read):
    content = xlsx(Data=[["Hours"], ["=AVERAGE(A3:A5)"], *LIVES[1:]])
    with pytest.warns(DataWarning, match="row 2 was left out"):
        assert times(read(content)) == [5, 8, 20]


def test_a_survivor_may_take_the_last_failures_age(read):
    rows = [["Hours", "Status"], [5, "F"], [8, "F"], ["=MAX(A2:A3)", "S"]]
    content = edited(xlsx(Data=rows), rb"</f><v ?(/>|></v>)", b"</f><v>8</v>")
    assert read(content) == [(5, 5, 1, 0), (8, 8, 1, 0), (8, inf, 1, 0)]


def test_merged_cells_do_not_pass_for_blanks(read):
    def merged(cells):
        merge = b'</sheetData><mergeCells><mergeCell ref="%s"/></mergeCells>' % cells
        rows = [["Fans"], ["lower", "upper"], [5, 9], [6]]
        return edited(xlsx(Data=rows), b"</sheetData>", merge)

    assert read(merged(b"A1:B1")) == [(5, 9, 1, 0), (6, inf, 1, 0)]
    for cells, row in (b"B3:B4", 3), (b"A4:B4", 4):
        with pytest.warns(DataWarning, match=f"row {row} was read with merged cells"):
            read(merged(cells))


@pytest.mark.parametrize(
    "formula",
    [
        "=SUM(B5:C5)",
        "=A4+13",
        "=SUM(Log!A1:A3)",
        "=SUM(F9:F12)",
        "=INDEX(F1:F3,MATCH(1,G1:G3,0))",
    ],
)
def test_other_formulas_are_units(read, formula):
    content = xlsx(Data=[*LIVES, [formula]])
    content = edited(content, rb"</f><v ?(/>|></v>)", b"</f><v>40</v>")
    assert times(read(content)) == [5, 8, 20, 40]


def test_a_total_beside_the_data_costs_no_unit(read):
    content = xlsx(Data=[*LIVES, [9, None, "=SUM(A2:A4)"]])
    assert times(read(content, extra=3)) == [5, 8, 20, 9]


def test_filtered_rows_are_read_with_a_warning(read):
    content = edited(xlsx(Data=LIVES), b'<row r="3"', b'<row r="3" hidden="1"')
    with pytest.warns(DataWarning, match="row 3 was hidden or filtered, but read"):
        assert times(read(content)) == [5, 8, 20]


def test_a_formula_that_gives_nothing_is_a_blank(read):
    blank = '=IF(D4="","",D4)'
    content = xlsx(Data=[["lower", "upper"], [5, 6], [8, blank], [blank, blank]])
    content = edited(content, b"><f>", b' t="str"><f>')
    assert read(content) == [(5, 6, 1, 0), (8, inf, 1, 0)]


@pytest.mark.parametrize(
    ("pattern", "replacement"),
    [
        (rb"<fill>.*?</fill>", b"<fill/>"),
        (rb'<family val="2"', b'<family val="99" odd="1"'),
        (rb'<c r="B4"', b'<c r="B4" s="77"'),
        (rb"<cellXfs.*</cellXfs>", b""),
        (
            b"</worksheet>",
            b'<extLst><ext uri="{CCE6A557-97BC-4b89-ADB6-D9C93CAAB3DF}"/></extLst>'
            b"</worksheet>",
        ),
    ],
)
def test_odd_styles_and_extensions(read, pattern, replacement):
    assert read(edited(xlsx(Fans=FANS), pattern, replacement)) == ROWS


@pytest.mark.parametrize("state", [b"hidden", b"veryHidden"])
def test_a_hidden_sheet_is_read_only_by_name(read, state):
    pattern = rb'(name="Lists"[^>]*state=")visible'
    content = edited(xlsx(Lists=[[3]], Fans=FANS), pattern, rb"\1" + state)
    assert read(content) == ROWS
    assert times(read(content, sheet="Lists")) == [3]


@pytest.mark.parametrize("epoch", [b"", b' date1904="1"'])
def test_dates(read, epoch):
    day = datetime.date
    rows = [
        ["Installed", "Failed"],
        [day(2021, 3, 1), day(2021, 3, 4)],
        [day(2021, 3, 1)],
    ]
    content = edited(
        xlsx(Notes=[["About"]], Data=rows), rb"<workbookPr\b", b"<workbookPr" + epoch
    )
    # The same stored numbers fall 1,462 days later in the other system.
    today = day(2021, 3, 11) + datetime.timedelta(1462 * bool(epoch))
    assert read(content, running_on=today) == [(3, 3, 1, 0), (10, inf, 1, 0)]


def test_inline_text_and_cells_without_addresses(read):
    text = b"<is><r><t>1</t></r><r><t>2</t></r><rPh><t>3</t></rPh></is>"
    rows = b'<row><c t="inlineStr">%s</c></row><row><c><v>5</v></c></row>' % text
    assert times(read(with_rows(rows))) == [12, 5]


@pytest.mark.parametrize("last", [b'<c r="XFD%d"/>', b'<c r="XFD%d"><v>1</v></c>'])
def test_far_cells_cost_no_more_than_near_ones(read, last):
    row = b'<row r="%d"><c r="A%d"><v>5</v></c>' + last + b"</row>"
    content = with_rows(b"".join(row % (n, n, n) for n in range(2, 2002)))
    tracemalloc.start()
    try:
        rows = read(content, count=16384 if b"<v>" in last else None)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert rows == [(5, 5, 1, 0)] * 2000
    assert peak < 20e6  # full rows would take 260 MB


@pytest.mark.parametrize(
    ("limit", "rows", "message"),
    [
        ("MOST_TAGS", b"<row>" + b"<c/>" * 1000 + b"<broken", "XML tags"),
        ("MOST_CELLS", b"<row>%s</row>" % (b"<c><v>1</v></c>" * 600), "spans 1,200"),
        (None, b"<row>" + b"<c/>" * 20_000 + b"</row>", "16,384"),
    ],
    ids=["tags", "cells", "columns"],
)
def test_limits(read, monkeypatch, limit, rows, message):
    if limit:
        monkeypatch.setattr(workbook, limit, 1000)
    with pytest.raises(DataError, match=message):
        read(with_rows(rows))


def test_entities_are_refused(read):
    declared = b'<!DOCTYPE x [<!ENTITY a "5">]><worksheet'
    with pytest.raises(DataError, match="document type"):
        read(edited(xlsx(Fans=FANS), b"<worksheet", declared))
