"""The student edition: the notebooks without their solutions, ready to install."""

import hashlib
import json
import math
from itertools import groupby
from pathlib import Path
from tempfile import TemporaryDirectory
from zipfile import ZIP_DEFLATED, ZipFile

from ..site.cells import Cell, is_folded, is_solution
from . import answers, selfcheck
from .built import EditionError
from .chapters import Chapter, chapters, executed, relinked
from .lite_wheels import pack

NAME = "weibull-student"
README = Path(__file__).parent / "assets" / "student-readme.md"


def build(site: Path) -> None:
    """Write weibull-student.zip into the site."""
    archive = site / f"{NAME}.zip"
    archive.unlink(missing_ok=True)
    included = [chapter for chapter in chapters(site) if _is_for_students(chapter)]
    names = {chapter.path: chapter.path.name for chapter in included}
    files = {
        "README.md": README.read_bytes(),
        "selfcheck.py": Path(selfcheck.__file__).read_bytes(),
    }
    for chapter in included:
        notebook = relinked(chapter, names.get)
        try:
            cells = for_students(notebook.cells, _noted_answers(site, chapter))
        except EditionError as error:
            raise EditionError(f"{chapter.path}: {error}") from None
        text = json.dumps({**notebook, "cells": cells}, indent=1, ensure_ascii=False)
        files[chapter.path.name] = text.encode()
    with TemporaryDirectory() as folder:
        wheel = pack("weibull-textbook", "weibull", Path(folder))
        files[wheel.name] = wheel.read_bytes()
    needs = f"./{wheel.name}[excel]\nsympy\njupyterlab\n\n".encode()
    files["requirements.txt"] = needs + README.with_name("wheels-only.txt").read_bytes()
    with ZipFile(archive, "w", ZIP_DEFLATED) as zipped:
        for name, content in sorted(files.items()):
            zipped.writestr(f"{NAME}/{name}", content)


def _is_for_students(chapter: Chapter) -> bool:
    """The front page describes the site, and the instructors' page is not for them."""
    return chapter.path.stem != "index" and "instructor" not in chapter.path.stem


def _noted_answers(site: Path, chapter: Chapter) -> dict[str, float]:
    """The answers that the site's build printed, by the id of the solution's cell."""
    run = {cell.id: cell for cell in executed(site, chapter.path).cells}
    return {
        cell.id: float(run[note].outputs[0].text)
        for cell in chapter.notebook.cells
        if (note := answers.note_id(cell.id)) in run
    }


def for_students(cells: list[Cell], noted: dict[str, float]) -> list[Cell]:
    """Replace each solution, and forget all outputs, ids and tags."""
    kept: list[Cell] = []
    for solves, run in groupby(cells, is_solution):
        if solves:
            kept += [_cell("code", ""), *_self_check(list(run), noted)]
        else:
            kept += map(_as_new, run)
    return [cell | {"id": f"cell-{place}"} for place, cell in enumerate(kept, start=1)]


def _as_new(cell: Cell) -> Cell:
    metadata = {"jupyter": {"source_hidden": True}} if is_folded(cell) else {}
    return _cell(cell["cell_type"], cell["source"]) | {"metadata": metadata}


def _cell(kind: str, source: str) -> Cell:
    cell = {"cell_type": kind, "metadata": {}, "source": source}
    return cell | {"outputs": [], "execution_count": None} if kind == "code" else cell


def _self_check(solution: list[Cell], noted: dict[str, float]) -> list[Cell]:
    checks = []
    for cell in solution:
        if cell["cell_type"] != "code":
            continue
        wanted = answers.description(cell["source"])
        if wanted is None:
            continue
        if not wanted:
            raise EditionError(
                f"`answer = ...` in cell {cell['id']} needs a comment that says what "
                "the number is, and its unit"
            )
        if cell["id"] not in noted:
            raise EditionError(
                f"the site's build noted no answers. List {__package__} under "
                "local_extensions in _config.yml, and run `make book`"
            )
        answer = noted[cell["id"]]
        if not math.isfinite(answer):
            raise EditionError(f"the answer in cell {cell['id']} is {answer}")
        salt = hashlib.sha256(cell["id"].encode()).hexdigest()[:8]
        source = (
            "from selfcheck import check\n\n"
            f"# Give {wanted}, to {selfcheck.FIGURES} significant figures or more.\n"
            f'check(None, "{selfcheck.key_for(answer, salt)}")'
        )
        checks.append(_cell("code", source))
    return checks
