"""Lay out the students' files and the key, and save them without losing any other."""

import csv
import io
import re
from html import escape
from itertools import count
from pathlib import Path
from string import Template

from . import estimators, first_estimates, problem, several
from .class_list import HomeworkError, Student

TASKS = {
    "first-estimates": first_estimates.assign,
    "estimators": estimators.assign,
    "censored": problem.assign,
    "several": several.assign,
}
DEFAULT = "censored"
KEY = Path("instructor", "answer-key.csv")
HERE = Path(__file__).parent


def task_folder(out: Path, task: str) -> Path:
    """Where a task's files go: the default's in `out`, and any other's one below."""
    return out if task == DEFAULT else out / task


def contents(
    students: list[Student], seed: str, task: str = DEFAULT
) -> dict[Path, bytes]:
    """Every file, by its path inside the task's folder."""
    # With one stream for all tasks, a returned key would give away the next truth.
    stream = seed if task == DEFAULT else f"{task}\n{seed}"
    files, key = {}, []
    for student in sorted(students, key=lambda student: student.folder):
        work = TASKS[task](f"{stream}\n{student.identity}")
        folder = Path("students", student.folder)
        files[folder / "data.csv"] = work.data.encode()
        files[folder / "task.html"] = _sheet(task, student, work.blanks).encode()
        who = {"name": student.name, "id": student.id, "folder": student.folder}
        key.append({h: _as_text(text) for h, text in who.items()} | work.answers)
    table = io.StringIO()
    writer = csv.DictWriter(table, list(key[0]), quoting=csv.QUOTE_NONNUMERIC)
    writer.writeheader()
    writer.writerows(key)
    # Without the byte-order mark, Excel misreads every script but English.
    return files | {KEY: table.getvalue().encode("utf-8-sig")}


def _sheet(task: str, student: Student, blanks: dict[str, int]) -> str:
    name = escape(student.name)
    with_id = f" (<bdi>{escape(student.id)}</bdi>)" if student.id else ""
    sheet = Template((HERE / "sheets" / f"{task}.html").read_text("utf-8")).substitute(
        {blank: f"{number:,}" for blank, number in blanks.items()},
        student=f"<b><bdi>{name}</bdi></b>{with_id}",
    )
    page = Template((HERE / "task.html").read_text("utf-8"))
    return page.substitute(name=name, sheet=sheet.rstrip())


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
