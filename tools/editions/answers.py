"""Note each exercise's `answer` while the site is built.

An unseen cell after the solution's code prints it, so that the student edition can make
its self-checks without running the chapters again.
"""

import ast
import io
import json
import tokenize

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
