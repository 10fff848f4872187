"""Read the rows of an xlsx workbook.

The XML is read here and not by openpyxl, whose streaming reader neither shows hidden
rows nor skips empty cells, and stops at styles that have no bearing on the data.
"""

import io
import posixpath
import re
from array import array
from collections.abc import Iterator
from itertools import islice
from xml.parsers import expat
from zipfile import BadZipFile, ZipFile
from zlib import error as UnpackError

from ..errors import DataError
from .columns import PADDING, PREVIEW, Row
from .dates import DATE
from .numbers import as_text, is_number
from .statuses import WORDS, code

try:
    from openpyxl.styles import numbers as formats
    from openpyxl.utils import coordinate_to_tuple, get_column_letter
    from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_excel
except ImportError:
    raise ImportError(
        "reading xlsx needs openpyxl (the extra 'excel'): run "
        "'pip install openpyxl', or save the sheet as CSV"
    ) from None

# A million rows of three columns unpack to about 150 MB and 14 million tags.
MOST_UNPACKED_BYTES = 200 * 10**6
MOST_TAGS = 20 * 10**6
MOST_CELLS = 10 * 10**6
LAST_COLUMN = 16_384  # Excel's own limit

Element = tuple[str, dict[str, str], str]  # its name, attributes and text
_BROKEN = (BadZipFile, UnpackError, expat.ExpatError, EOFError, RuntimeError)
# Any function of a range or of a table's column, unless the formula picks one cell.
_STATISTIC = re.compile(
    r"(?s)(?!.*(LOOKUP|INDEX|OFFSET|SMALL|LARGE)).*(\((\d+, ?)*"
    r"(\$?[A-Z]+\$?\d+:|\w*\[[^[@#])|(SUM|AVERAGE|MEDIAN)\(\$?[A-Z]+\$?\d+,)"
)
_TOTAL = "left out: a formula such as SUM summarises other rows, and is not a unit"
_MERGED = "read with merged cells, all blank but the first; unmerge and fill them"
_HIDDEN = (
    "hidden or filtered, but read with the rest; clear the filter, and choose rows "
    "with data[data.columns[heading] == value]"
)


def workbook_rows(
    content: bytes, sheet: str | None, mark: str, doubts: list[str]
) -> tuple[Iterator[Row], list[int]]:
    """Return the filled rows as text, and the place of each of their columns."""
    # Only the filled cells are stored, since a few may lie very far to the right.
    numbers, sizes, places = array("i"), array("i"), array("i")
    texts: list[str] = []
    seen: set[int] = set()
    try:
        book = _Workbook(content, mark)
        for number, cells in book.rows(book.choose(sheet), doubts):
            numbers.append(number)
            sizes.append(len(cells))
            places.extend(cells)
            texts.extend(cells.values())
            seen.update(cells)
            _check_limit(len(numbers) * len(seen), MOST_CELLS, "spans {} or more cells")
    except DataError:
        raise
    except (*_BROKEN, LookupError, OSError, ValueError, OverflowError) as error:
        raise DataError(
            f"the file is not a readable xlsx workbook ({error}); save it as xlsx "
            "or CSV"
        ) from None
    used = sorted(seen)
    _check_limit(sum(map(len, texts)), MOST_UNPACKED_BYTES, "holds {} characters")

    def rows() -> Iterator[Row]:
        filled = zip(places, texts, strict=True)
        for number, size in zip(numbers, sizes, strict=True):
            cells = dict(islice(filled, size))
            yield number, [cells.get(place, "") for place in used]

    return rows(), used


def _check_limit(amount: int, limit: int, what: str) -> None:
    if amount > limit:
        raise DataError(
            f"the workbook {what.format(f'{amount:,}')}, and the limit is {limit:,}; "
            "save the one sheet as CSV"
        )


class _Workbook:
    def __init__(self, content: bytes, mark: str) -> None:
        self.mark = mark
        with ZipFile(io.BytesIO(content)) as archive:
            parts = [
                p for p in archive.infolist() if p.filename.endswith(("xml", "rels"))
            ]
            # Unpacking stops at these declared sizes, so they cannot understate.
            size = sum(part.file_size for part in parts)
            _check_limit(size, MOST_UNPACKED_BYTES, "unpacks to {} bytes")
            self.parts = {p.filename: archive.open(p).read(p.file_size) for p in parts}
        tags = sum(part.count(b"<") for part in self.parts.values())
        _check_limit(tags, MOST_TAGS, "has {} XML tags")

        main = self._links("")["officeDocument"]
        links = self._links(main)
        self.sheets: dict[str, str] = {}
        self.hidden, self.epoch = set(), WINDOWS_EPOCH
        for name, given, _ in self._elements(main):
            if name == "workbookPr" and given.get("date1904") in ("1", "true"):
                self.epoch = MAC_EPOCH
            elif name == "sheet":
                found = [links.get(v) for k, v in given.items() if k.endswith(":id")]
                if found and found[0] in self.parts:
                    self.sheets[given["name"]] = str(found[0])
                if given.get("state", "visible") != "visible":
                    self.hidden.add(given["name"])
        self.strings = list(self._strings(links.get("sharedStrings", "")))
        self.dates = self._date_styles(links.get("styles", ""))

    def _elements(self, part: str) -> Iterator[Element]:
        """Yield each element as it ends, holding no tree in memory."""
        ended: list[Element] = []
        opened: list[dict[str, str]] = []
        text: list[str] = []

        def start(_: str, attributes: dict[str, str]) -> None:
            opened.append(attributes)
            text.clear()

        def end(name: str) -> None:
            ended.append((name.rpartition(":")[2], opened.pop(), "".join(text)))
            text.clear()

        def refuse(*_: object) -> None:
            raise ValueError("it declares a document type")  # whose entities may swell

        parser = expat.ParserCreate()
        parser.StartElementHandler, parser.EndElementHandler = start, end
        parser.CharacterDataHandler = text.append
        parser.StartDoctypeDeclHandler = refuse
        content, step = self.parts.get(part, b""), 2**18
        for place in range(0, len(content), step):
            parser.Parse(content[place : place + step], place + step >= len(content))
            yield from ended
            ended.clear()

    def _links(self, part: str) -> dict[str, str]:
        """The parts that this one points to, by their ids and by their kinds."""
        folder, file = posixpath.split(part)
        listing, links = posixpath.join(folder, f"_rels/{file}.rels"), {}
        for name, given, _ in self._elements(listing):
            if name == "Relationship":
                target = posixpath.join("/", folder, given["Target"])
                kind = given["Type"].split("/")[-1]
                links[given["Id"]] = links[kind] = posixpath.normpath(target)[1:]
        return links

    def _strings(self, part: str) -> Iterator[str]:
        runs: list[str] = []
        for name, _, text in self._elements(part):
            if name == "t":
                runs.append(text)
            elif name == "rPh":  # a guide to pronunciation
                runs.pop()
            elif name == "si":
                yield "".join(runs).strip(PADDING)
                runs.clear()

    def _date_styles(self, part: str) -> dict[str, bool]:
        """The styles that show a date or a duration, and whether it is a duration."""
        forms = {str(key): form for key, form in formats.BUILTIN_FORMATS.items()}
        styles: list[str] = []
        for name, given, _ in self._elements(part):
            if name == "numFmt":
                forms[given.get("numFmtId", "")] = given.get("formatCode", "")[:255]
            elif name == "xf":
                styles.append(forms.get(given.get("numFmtId", "0"), ""))
            elif name == "cellStyleXfs":  # these were named styles, not the cells' own
                styles.clear()
            elif name == "cellXfs":
                break
        dates = filter(formats.is_date_format, set(styles))
        spans = {form: formats.is_timedelta_format(form) for form in dates}
        return {str(i): spans[form] for i, form in enumerate(styles) if form in spans}

    def choose(self, title: str | None) -> str:
        """Find the part that holds the named sheet, or else the one with numbers."""
        if title is not None:
            if title not in self.sheets:
                there = list(self.sheets)
                raise DataError(f"there is no sheet {title!r}; there are {there}")
            return self.sheets[title]
        filled = set(filter(self._has_numbers, set(self.sheets.values())))
        titles = [title for title, part in self.sheets.items() if part in filled]
        titles = [title for title in titles if title not in self.hidden] or titles
        if len(titles) > 1:
            raise DataError(f"the sheets {titles} all hold numbers; choose with sheet=")
        return self.sheets[(titles or list(self.sheets))[0]]

    def _has_numbers(self, part: str) -> bool:
        rows = (row for _, row in islice(self.rows(part, []), PREVIEW))
        # A lone date may be that of a page of notes.
        return any(len([*_values(r)]) > any(map(DATE.match, r.values())) for r in rows)

    def rows(
        self, part: str, doubts: list[str]
    ) -> Iterator[tuple[int, dict[int, str]]]:
        """Yield each filled row's number and its cells by place, but for totals."""
        hidden, merged, totals, valued = (set[int]() for _ in range(4))
        shared: dict[str, str] = {}  # a formula that was dragged is stored only once
        cells: dict[int, str] = {}
        formulas: dict[int, str] = {}
        number, place, value, last, formula = 0, 0, "", "", None
        for name, given, text in self._elements(part):
            if name in ("v", "t"):
                value += (last := text)
            elif name == "rPh":
                value = value.removesuffix(last)
            elif name == "f":
                formula = text[:255] or shared.get(given.get("si", ""), "")
                shared[given.get("si", "")] = formula
            elif name == "c":
                place = (
                    coordinate_to_tuple(given["r"])[1] if "r" in given else place + 1
                )
                _check_limit(place, LAST_COLUMN, "has a row of {} or more cells")
                if cell := self._text(value, formula, given):
                    cells[place] = cell
                    if formula:
                        formulas[place] = formula
                value, formula = "", None
            elif name == "row":
                number = int(float(given.get("r", number + 1)))
                if formulas and _is_total(number, cells, formulas, totals):
                    totals.add(number)
                elif cells:
                    yield number, cells
                    if any(_values(cells)):
                        valued.add(number)
                    if given.get("hidden") in ("1", "true"):
                        hidden.add(number)
                cells, formulas, place = {}, {}, 0
            elif name == "mergeCell":
                merged.add(coordinate_to_tuple(given["ref"].partition(":")[0])[0])
        reasons = {_TOTAL: totals, _HIDDEN: hidden, _MERGED: merged & valued}
        doubts += [f"{_rows(rows)} {why}" for why, rows in reasons.items() if rows]

    def _text(self, value: str, formula: str | None, given: dict[str, str]) -> str:
        kind = given.get("t", "n")
        if not value:
            # A formula that was never calculated stays, lest its row pass for blank.
            return "" if formula is None or kind == "str" else f"={formula}"
        if kind == "s":
            return self.strings[int(value)]
        if kind == "b":
            return str(value.strip() in ("1", "true"))
        if kind != "n":
            return value.strip(PADDING)
        if (span := self.dates.get(given.get("s", "0"))) is not None:
            day = float(value)
            return str(from_excel(day, self.epoch, span) if 0 <= day < 2.9e6 else "###")
        return value if value.isdigit() else as_text(float(value), self.mark)


def _values(cells: dict[int, str]) -> Iterator[int]:
    """The places of a row's numbers, dates and uncalculated formulas."""
    starts = ((place, cell[:99]) for place, cell in cells.items())
    return (p for p, c in starts if is_number(c) or DATE.match(c) or c[0] == "=")


def _is_total(
    number: int, cells: dict[int, str], formulas: dict[int, str], totals: set[int]
) -> bool:
    """Whether every number in a row is a statistic of other rows, or made from one."""

    def summarises(place: int) -> bool:
        formula = formulas.get(place, "")
        rows = set(map(int, re.findall(r"\b[A-Z]{1,3}\$?(\d+)\b(?!\()", formula)))
        heads = re.search(rf":\$?{get_column_letter(place)}\$?\d", formula)
        apart = all(row < number for row in rows) or (heads and number < min(rows))
        # A test's survivors may take their age from its last failure.
        survivor = "MAX(" in formula and WORDS.keys() & map(code, cells.values())
        made = _STATISTIC.match(formula) or (rows and rows <= totals)
        return bool(apart and made and not survivor and "!" not in formula)

    return any(_values(cells)) and all(map(summarises, _values(cells)))


def _rows(numbers: set[int]) -> str:
    shown = ", ".join(map(str, sorted(numbers)[:5]))
    more = f" and {len(numbers) - 5:,} more" * (len(numbers) > 5)
    return f"row {shown} was" if len(numbers) == 1 else f"rows {shown}{more} were"
