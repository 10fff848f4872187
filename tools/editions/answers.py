"""Note each exercise's `answer` while the site is built.

An unseen cell after the solution's code prints it, so that the site's answer boxes and
the student edition's self-checks need not run the chapters again.
"""

import ast
import io
import json
import re
import tokenize
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path
from typing import Any

from docutils.nodes import make_id
from sphinx.application import Sphinx

from ..site.cells import Cell, is_solution, text_of


def description(code: str) -> str | None:
    """The comment on a cell's `answer = ...`, or None if it has no such statement."""
    assignments = [
        statement
        for statement in ast.parse(code).body
        if isinstance(statement, ast.Assign)
        and ast.unparse(statement.targets[0]) == "answer"
    ]
    if not assignments:
        return None
    first, last = assignments[-1].lineno, assignments[-1].end_lineno or 0
    return " ".join(
        token.string.lstrip("# ")
        for token in tokenize.generate_tokens(io.StringIO(code).readline)
        if token.type == tokenize.COMMENT and first <= token.start[0] <= last
    )


def note_id(cell_id: str) -> str:
    """The id of the cell that prints the answer of this one."""
    return f"{cell_id}-answer"


def _note(cell: Cell) -> Cell:
    return {
        "cell_type": "code",
        "id": note_id(cell["id"]),
        "metadata": {"tags": ["solution", "remove-input", "remove-output"]},
        "source": "print(float(answer))",
        "outputs": [],
        "execution_count": None,
    }


def add_notes(app: Sphinx, docname: str, source: list[str]) -> None:
    """Add the unseen cells to a notebook that Sphinx has just read."""
    if not str(app.env.doc2path(docname)).endswith(".ipynb"):
        return
    notebook = json.loads(source[0])
    cells = []
    for cell in notebook["cells"]:
        cells.append(cell)
        solves = cell["cell_type"] == "code" and is_solution(cell)
        if solves and description(text_of(cell)) is not None:
            cells.append(_note(cell))
    source[0] = json.dumps(notebook | {"cells": cells})


def _noted(cells: list[Cell]) -> Iterator[dict[str, Any]]:
    for cell, following in pairwise(cells):
        if opening := re.match(r":::\{solution-start\} (\S+)", text_of(cell)):
            exercise = make_id(opening[1])
        elif following["id"] == note_id(cell["id"]):
            value = float("".join(following["outputs"][0]["text"]))
            wanted = description(text_of(cell))
            yield {"exercise": exercise, "wanted": wanted, "value": value}


def add_to_page(
    app: Sphinx, page: str, template: str, context: dict[str, Any], doctree: object
) -> None:
    """Give a page its answers, from which answers.js makes the boxes."""
    run = Path(app.outdir).parent / "jupyter_execute" / f"{page}.ipynb"
    cells = json.loads(run.read_bytes())["cells"] if run.exists() else []
    if answers := list(_noted(cells)):
        text = json.dumps(answers, allow_nan=False).replace("<", "\\u003c")
        context["body"] += (
            f'<script type="application/json" id="answers">{text}</script>'
        )
