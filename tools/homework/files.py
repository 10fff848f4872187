"""Lay out the students' files and the key, and save them without losing any other."""

import csv
import io
import re
from html import escape
from itertools import count
from pathlib import Path
from string import Template

from .class_list import HomeworkError, Student
from .problem import Problem, answers, draw

KEY = Path("instructor", "answer-key.csv")
SHEET = Template(Path(__file__).with_name("task.html").read_text("utf-8"))


def contents(students: list[Student], seed: str) -> dict[Path, bytes]:
    """Every file, by its path inside the output folder."""
    files, key = {}, []
    for student in sorted(students, key=lambda student: student.folder):
        problem = draw(f"{seed}\n{student.identity}")
        folder = Path("students", student.folder)
        files[folder / "data.csv"] = _data(problem).encode()
        files[folder / "task.html"] = _sheet(student, problem).encode()
        who = {"name": student.name, "id": student.id, "folder": student.folder}
        key.append({h: _as_text(text) for h, text in who.items()} | answers(problem))
    table = io.StringIO()
    writer = csv.DictWriter(table, list(key[0]), quoting=csv.QUOTE_NONNUMERIC)
    writer.writeheader()
    writer.writerows(key)
    # Without the byte-order mark, Excel misreads every script but English.
    return files | {KEY: table.getvalue().encode("utf-8-sig")}


def _data(problem: Problem) -> str:
    return "hours,status\n" + "".join(
        f"{age:.1f},{'failed' if failed else 'running'}\n"
        for age, failed in problem.units
    )


def _sheet(student: Student, problem: Problem) -> str:
    return SHEET.substitute(
        name=escape(student.name),
        id=f" (<bdi>{escape(student.id)}</bdi>)" if student.id else "",
        units=len(problem.units),
        warranty=f"{problem.warranty:,}",
    )


def _as_text(text: str) -> str:
    """Put an apostrophe before what a spreadsheet would compute or shorten, as 007."""
    # In some countries a spreadsheet starts a new cell at each semicolon.
    text = re.sub(r';(?=[ "]*[=+@-])', ";'", text)
    harmless = not text or text[0].isalpha() or re.fullmatch("[1-9][0-9]{0,10}", text)
    return text if harmless else f"'{text}"


def save(files: dict[Path, bytes], out: Path) -> list[str]:
    """Write the files that are new, and return what the instructor should know."""
    differing = [
        out / path
        for path, content in files.items()
        if (out / path).exists() and (out / path).read_bytes() != content
    ]
    if handed_out := [path for path in differing if path != out / KEY]:
        raise HomeworkError(
            f"{handed_out[0]} exists and differs, as it would with another seed. "
            "Nothing was written. Move it away, or name a new folder with --out"
        )
    notes = _set_key_aside(out / KEY, files[KEY]) if differing else []
    for path, content in files.items():
        if not (out / path).exists():
            (out / path).parent.mkdir(parents=True, exist_ok=True)
            with (out / path).open("xb") as file:
                file.write(content)
    current = {out / path.parent for path in files}
    return notes + [
        f"{folder} belongs to nobody on this list, and was left as it is."
        for folder in sorted((out / "students").iterdir())
        if folder.is_dir() and not any(map(folder.samefile, current))
    ]


def _set_key_aside(key: Path, new: bytes) -> list[str]:
    """Keep the old key, which may hold marks, unless the new one has all its lines."""
    if set(key.read_bytes().splitlines()) <= set(new.splitlines()):
        key.unlink()
        return []
    names = (key.with_stem(f"{key.stem}-old-{number}") for number in count(1))
    kept = key.rename(next(name for name in names if not name.exists()))
    return [f"The earlier key differs, and is kept as {kept}."]
