"""Read a class list as people save it: a name a line, or a table with headings."""

import codecs
import csv
import hashlib
import io
import re
import unicodedata
from dataclasses import dataclass

from .other_headings import is_heading, plain

# Headings in lower case, without accents, spaces or punctuation.
NAMES = {"name", "names", "fullname", "student", "students", "studentname"}
NAMES |= {"imeiprezime", "prezimeiime", "jmenoaprijmeni", "نامونامخانوادگی"}
GIVEN = {"firstname", "givenname", "forename", "first", "ime", "jmeno", "име", "نام"}
FAMILY = {"lastname", "familyname", "surname", "last", "prezime", "prijmeni"}
FAMILY |= {"презиме", "نامخانوادگی"}
IDS = {"id", "studentid", "idnumber", "studentnumber", "studentno", "شمارهدانشجویی"}
HEADINGS = NAMES | GIVEN | FAMILY | IDS
LOOKS_LIKE_ID = re.compile(r"[\w.+/-]*[\d@][\w.@/-]*")
SEPARATORS = "\t;,"
TITLE_LINES = 5  # how far down the headings may be

Row = tuple[int, list[str]]


class HomeworkError(Exception):
    """The homework cannot be written. The message says what to change."""


@dataclass(frozen=True)
class Student:
    """A name, and an id if the list gives one."""

    name: str
    id: str = ""

    @property
    def identity(self) -> str:
        """What the data depend on. With an id, mending a name changes no data."""
        return f"id {self.id}" if self.id else f"name {self.name}"

    @property
    def folder(self) -> str:
        """A name that any file system takes, and that no other student's matches."""
        kept = (c if unicodedata.category(c)[0] in "LMN" else " " for c in self.name)
        words = "-".join("".join(kept).split())
        short = words.encode()[:60].decode(errors="ignore").rstrip("-")
        # The code also sets apart Ana and ANA, and makes CON an ordinary name.
        code = hashlib.sha256(self.identity.encode()).hexdigest()[:10]
        return f"{short or 'student'}-{code}"


def read(
    content: bytes, encoding: str | None = None
) -> tuple[list[Student], list[str]]:
    """Return the students, and any title or unread headings that were passed over."""
    text = _decode(content, encoding)
    lines = text.split("\n")
    title: list[str] = []
    for place, line in enumerate(lines):
        separator = _separator(line)
        if any(plain(cell) in HEADINGS for cell in line.split(separator)):
            found = _from_table(_rows(lines[place:], place, separator), separator)
            break
        title += [line] if line.strip(f" {SEPARATORS}") else []
        if len(title) > TITLE_LINES or place == len(lines) - 1:
            title, rest = _without_other_headings(lines)
            found = _from_lines(rest)
            break
    _check(found)
    return list(found.values()), title


def _decode(content: bytes, encoding: str | None) -> str:
    if content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise HomeworkError('this is not a text file; save it as "CSV UTF-8"')
    if content.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        encoding = "utf-32"
    elif content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encoding = "utf-16"
    elif encoding is None and content.count(0) > max(1, content.count(b"\n") - 1):
        big_endian = content[::2].count(0) > content[1::2].count(0)
        encoding = "utf-16-be" if big_endian else "utf-16-le"
    try:
        # Guessing a code page could garble names without a sign.
        text = content.decode(encoding or "utf-8")
    except (UnicodeError, LookupError) as error:
        raise HomeworkError(
            f'the text cannot be read ({error}); save it as "CSV UTF-8", or name its '
            "encoding, as in --encoding cp1250"
        ) from None
    text = re.sub("\r\n?", "\n", re.sub("[\ufeff\u200b\x1a]", "", text))
    if control := re.search("[\0-\x08\x0e-\x1f\x7f]", text):
        line = text.count("\n", 0, control.start()) + 1
        raise HomeworkError(f"line {line} holds the control character {control[0]!r}")
    return text


def _separator(line: str) -> str:
    unquoted = re.sub('"[^"]*"', "", line)
    return next((mark for mark in SEPARATORS if mark in unquoted), ",")


def _tidy(text: str) -> str:
    return unicodedata.normalize("NFC", " ".join(text.split()))


def _rows(lines: list[str], before: int, separator: str) -> list[Row]:
    """The rows that are not blank, with their line numbers."""
    text = io.StringIO("\n".join(line.strip(" ") for line in lines))
    reader = csv.reader(text, delimiter=separator, skipinitialspace=True, strict=True)
    rows = []
    try:
        for cells in reader:
            if "".join(cells).strip():
                rows.append((before + reader.line_num, list(map(_tidy, cells))))
    except csv.Error:
        line = rows[-1][0] + 1 if rows else before + 1
        raise HomeworkError(
            f"line {line}, or one soon after it, has a stray quotation mark"
        ) from None
    return rows


def _joined(cells: list[str], separator: str) -> str:
    """Put a name such as "Novák, Jan" together again."""
    return (" " if separator == "\t" else f"{separator} ").join(filter(None, cells))


def _from_table(rows: list[Row], separator: str) -> dict[int, Student]:
    headings = [plain(cell) for cell in rows[0][1]]

    def columns(known: set[str]) -> list[int]:
        return [place for place, heading in enumerate(headings) if heading in known][:1]

    given, family, whole = columns(GIVEN), columns(FAMILY), columns(NAMES)
    names = (given or whole) + family if family else whole or given
    if not names:
        raise HomeworkError(f'line {rows[0][0]} has headings, but none is "name"')
    students = {}
    for line, cells in rows[1:]:
        if len(headings) == 1:
            cells = [_joined(cells, separator)]
        if any(cells[len(headings) :]):
            raise HomeworkError(
                f"line {line} has more cells than there are headings: {cells}. "
                f"Put quotation marks round a name that holds {separator!r}"
            )
        cells += [""] * len(headings)
        name = _tidy(" ".join(cells[place] for place in names))
        students[line] = Student(name, "".join(cells[at] for at in columns(IDS)))
    return students


def _without_other_headings(lines: list[str]) -> tuple[list[str], list[str]]:
    """Blank a first line of headings in another language, and refuse a doubtful one.

    The columns are not read by it, since that would change names, and so data.
    """
    rows = [
        row
        for before, text in enumerate(lines)
        for row in _rows([text], before, _separator(text))
    ]
    passed, rest = [], lines.copy()
    for line, cells in rows[:1] + rows[1:-1][:TITLE_LINES]:
        known = sum(map(is_heading, cells))
        if not known or any(map(LOOKS_LIKE_ID.fullmatch, cells)):
            continue
        if line != rows[0][0] or known < min(2, sum(map(bool, cells))):
            raise HomeworkError(
                f"line {line}, {lines[line - 1].strip()!r}, may hold headings. If so, "
                "delete it and any title; if it is a student, move it to the end"
            )
        passed, rest[line - 1] = [lines[line - 1]], ""
    return passed, rest


def _from_lines(lines: list[str]) -> dict[int, Student]:
    """Without headings each line is read alone, so that it cannot affect another."""
    students, widths = {}, {}
    for before, text in enumerate(lines):
        separator = _separator(text)
        for line, cells in _rows([text], before, separator):
            widths[line] = sum(map(bool, cells))
            ids = [cell for cell in cells if LOOKS_LIKE_ID.fullmatch(cell)]
            name = _joined([cell for cell in cells if cell not in ids], separator)
            if name:
                students[line] = Student(name, ids[0] if ids else "")
            else:
                students[line] = Student(_joined(ids, separator))
    _check_not_headings(students, widths)
    ids = [student.id.rstrip(".") for student in students.values()]
    if len(ids) > 1 and ids == [str(place + 1) for place in range(len(ids))]:
        raise HomeworkError(
            "the numbers 1, 2, ... may be ids or may only count the lines. Add the "
            'headings "id" and "name" if they are ids, or "no" and "name" if not'
        )
    return students


def _check_not_headings(students: dict[int, Student], widths: dict[int, int]) -> None:
    """Headings in any language are as wide as the lines below, but have no id."""
    line = max((line for line in students if not students[line].id), default=0)
    below = [widths[later] for later in students if later > line]
    near_top = 0 < len(students) - len(below) <= TITLE_LINES + 1
    if near_top and below and widths[line] >= below[0]:
        raise HomeworkError(
            f"line {line}, {students[line].name!r}, has no id, though every line below "
            "it has. If it holds headings, delete it and any title; if it is a "
            "student, move it to the end"
        )


def _check(students: dict[int, Student]) -> None:
    if not students:
        raise HomeworkError("the list has no students")
    seen: dict[str, int] = {}
    for line, student in students.items():
        if not student.name:
            raise HomeworkError(f"line {line} has no name")
        first = seen.setdefault(student.identity, line)
        if first != line:
            raise HomeworkError(
                f"lines {first} and {line} have the same {student.identity}. Remove "
                "one, or give each student a different value in an id column"
            )
