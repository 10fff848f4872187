"""Rewrite captions and solutions from their JupyterLab form to their Sphinx form.

JupyterLab shows no caption kept in a cell's metadata, and cannot fold a solution
that spans cells. So chapters keep both in ordinary cells: see CONTRIBUTING.md.
"""

import re
from itertools import groupby
from typing import Any

Cell = dict[str, Any]

CAPTION = re.compile(
    r"\*\*Figure\.\*\*\s(?P<caption>.+?)<!-- Alt:(?P<alt>.+?)-->\s*", re.S
)
SOLUTION = re.compile(
    r":::\{solution\} (?P<label>\S+)\n:class: dropdown\n(?P<text>.*):::\s*", re.S
)
_TABLE_PROMPTS = {
    "code_prompt_show": "Show the table",
    "code_prompt_hide": "Hide the table",
}


def text_of(cell: Cell) -> str:
    """A cell's source as one string."""
    return "".join(cell["source"])


def is_solution(cell: Cell) -> bool:
    """Whether a cell belongs to the solution of an exercise."""
    return "solution" in cell["metadata"].get("tags", [])


def for_sphinx(cells: list[Cell], docname: str) -> list[Cell]:
    """Return a chapter's cells with captions attached and solutions fenced."""
    rewritten: list[Cell] = []
    for inside, group in groupby(_attach_captions(cells, docname), is_solution):
        run = list(group)
        rewritten += _fence(run, docname) if inside else run
    return rewritten


def _attach_captions(cells: list[Cell], docname: str) -> list[Cell]:
    kept: list[Cell] = []
    for cell in cells:
        if "hide-output" in cell["metadata"].get("tags", []):
            cell["metadata"]["mystnb"] = _TABLE_PROMPTS
        if not text_of(cell).startswith("**Figure.**"):
            kept.append(cell)
            continue
        parts = CAPTION.fullmatch(text_of(cell))
        if not parts or not kept or kept[-1]["cell_type"] != "code":
            raise ValueError(
                f"{docname}: a caption follows its figure's cell and ends with "
                f"<!-- Alt: ... -->; got {text_of(cell)[:60]!r}"
            )
        metadata = kept[-1]["metadata"]
        caption, alt = (" ".join(part.split()) for part in parts.groups())
        metadata["mystnb"] = {
            "figure": {"caption": caption, "name": f"figure-{docname}-{cell['id']}"},
            "image": {"alt": alt},
        }
        if "show-input" not in metadata.setdefault("tags", []):
            metadata["tags"].append("hide-input")
    return kept


def _fence(solution: list[Cell], docname: str) -> list[Cell]:
    first, *rest = solution
    parts = SOLUTION.fullmatch(text_of(first))
    if not parts:
        raise ValueError(
            f"{docname}: a solution opens with a folded {{solution}} block; "
            f"got {text_of(first)[:60]!r}"
        )
    start = f":::{{solution-start}} {parts['label']}\n:class: dropdown\n:::\n"
    return [
        first | {"source": start + parts["text"]},
        # That comment is what a folded cell shows in JupyterLab.
        *(c | {"source": text_of(c).removeprefix("# Solution\n")} for c in rest),
        first | {"source": ":::{solution-end}\n:::", "id": f"{first['id']}-end"},
    ]
