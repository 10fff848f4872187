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
SLIDE = re.compile(
    r"\*\*Slide\.\*\* (?P<headline>[^\n]+)(?P<body>.*?)"
    r"(?P<answer>\n\*\*Answer\.\*\* .+?)?\n\*\*Notes\.\*\* (?P<notes>.+)",
    re.S,
)
CHECK = re.compile(r"# Check: (?P<claim>.+(?:\n# .+)*)\n+")
# MyST-NB puts "source" and "output" for {type}; the page's wording replaces them.
_TABLE_PROMPTS = {
    "code_prompt_show": "Show the table's {type}",
    "code_prompt_hide": "Hide the table's {type}",
}


def text_of(cell: Cell) -> str:
    """A cell's source as one string."""
    return "".join(cell["source"])


def is_solution(cell: Cell) -> bool:
    """Whether a cell belongs to the solution of an exercise."""
    return "solution" in cell["metadata"].get("tags", [])


def is_slide(cell: Cell) -> bool:
    """Whether a cell is the text of a slide, which no other edition shows."""
    return cell["cell_type"] == "markdown" and text_of(cell).startswith("**Slide.**")


def claim_of(cell: Cell) -> str | None:
    """What a check confirms, from its opening comment. None for any other cell."""
    found = cell["cell_type"] == "code" and CHECK.match(text_of(cell))
    return found["claim"].replace("\n#", "") if found else None


def is_folded(cell: Cell) -> bool:
    """Whether a cell is a check, or is tagged to hide its code."""
    return "hide-input" in cell["metadata"].get("tags", []) or bool(claim_of(cell))


def for_sphinx(cells: list[Cell], docname: str) -> list[Cell]:
    """Return a chapter's cells with checks folded, and captions and solutions set."""
    cells = [_mark_slide(_fold_check(cell)) for cell in cells]
    rewritten: list[Cell] = []
    for inside, group in groupby(_attach_captions(cells, docname), is_solution):
        run = list(group)
        rewritten += _fence(run, docname) if inside else run
    return rewritten


def _mark_slide(cell: Cell) -> Cell:
    if not is_slide(cell):
        return cell
    return cell | {"source": f":::{{container}} slide-script\n\n{text_of(cell)}\n:::"}


def _fold_check(cell: Cell) -> Cell:
    if not (claim := claim_of(cell)):
        return cell
    prompts = dict.fromkeys(_TABLE_PROMPTS, f"Checked: {claim}")
    tags = [*cell["metadata"].get("tags", []), "hide-input", "check"]
    return cell | {
        "source": CHECK.sub("", text_of(cell), count=1),
        "metadata": cell["metadata"] | {"tags": tags, "mystnb": prompts},
    }


def _attach_captions(cells: list[Cell], docname: str) -> list[Cell]:
    kept: list[Cell] = []
    for cell in cells:
        if "hide-output" in cell["metadata"].get("tags", []):
            cell["metadata"]["mystnb"] = _TABLE_PROMPTS
            cell["metadata"]["tags"].append("hide-input")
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
