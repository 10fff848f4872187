"""What every stored notebook must be like. Each rule yields the faults it finds."""

import json
import re
from itertools import pairwise

from tools.site.cells import (
    CAPTION,
    SLIDE,
    SOLUTION,
    claim_of,
    is_folded,
    is_slide,
    is_solution,
    text_of,
)

MACHINE_PATH = re.compile(
    r"(?<![\w./])/(home|Users|root|tmp|work|var|opt|usr|private)/"
    r"|\b[A-Z]:\\+(Users|Windows|Program)|site-packages| at 0x[0-9a-fA-F]+"
)
FLOAT = re.compile(r"\d+\.\d+")
MOST_DIGITS = 8
EXERCISE = re.compile(r":::\{exercise\}.*\n:label: (\S+)")
KIND = re.compile(r":::\{exercise\}.*\n:label: (\S+)\n+(?:\*(\w+)\.\* )?")
KINDS = {"Drill", "Derivation", "Implementation", "Data", "Judgement"}
HINT = ":::{admonition} Hint\n:class: dropdown\n"
EQUATION = re.compile(r"^\$\$ \((\S+)\)$", re.M)
METHOD = re.compile(r"^:::\{admonition\} Method: ([^\n]+)\n(.*?)^:::$", re.M | re.S)


def _where(cell):
    return repr(text_of(cell)[:50])


def _code(cells):
    return [cell for cell in cells if cell.cell_type == "code"]


def _outputs(cells):
    return [(cell, output) for cell in _code(cells) for output in cell.outputs]


def _texts(output):
    return [output.get("text", ""), *map(str, output.get("data", {}).values())]


def _tags(cell):
    return cell.metadata.get("tags", [])


def prose(cells):
    return "\n\n".join(text_of(c) for c in cells if c.cell_type == "markdown")


def prose_and_results(cells):
    shown = [out.get("data", {}).get("text/markdown", "") for _, out in _outputs(cells)]
    return "\n\n".join([prose(cells), *shown])


def never_run(cells):
    """nbval passes such a cell without comparing it."""
    for cell in _code(cells):
        if cell.execution_count is None:
            yield _where(cell)


def stored_image(cells):
    for cell in cells:
        if cell.get("attachments"):
            yield _where(cell)
    for cell, output in _outputs(cells):
        if re.search(r"'image/|data:image|<svg", str(output.get("data"))):
            yield _where(cell)


def error_or_warning(cells):
    for cell, output in _outputs(cells):
        if (
            output.output_type == "error"
            or output.get("name") == "stderr"
            or re.search(r"\.py:\d+: \w*Warning", output.get("text", ""))
        ):
            yield _where(cell)


def timing(cells):
    for cell in cells:
        timed = re.search(r"^%%?time", text_of(cell), re.M)
        if timed or {"execution", "ExecuteTime"} & cell.metadata.keys():
            yield _where(cell)


def machine_path(cells):
    for cell in cells:
        shown = [text for output in cell.get("outputs", []) for text in _texts(output)]
        texts = [text_of(cell), json.dumps(cell.metadata), *shown]
        if found := MACHINE_PATH.search("\n".join(texts)):
            yield f"{found[0]} in {_where(cell)}"


def unrounded_float(cells):
    """The last digits of a result differ between processors."""
    for cell, output in _outputs(cells):
        for number in set(FLOAT.findall("\n".join(_texts(output)))):
            if len(number.replace(".", "").strip("0")) > MOST_DIGITS:
                yield f"{number} from {_where(cell)}"


def hidden_from_nbval(cells):
    """Only a slider may go uncompared, and even a slider must run."""
    for cell in _code(cells):
        comments = re.findall(r"#\s*(\w+)", text_of(cell))
        marks = {mark.lower().replace("_", "-") for mark in comments + _tags(cell)}
        allowed = {"nbval-ignore-output"} if "slider" in _tags(cell) else set()
        hiding = ("nbval-ignore", "nbval-skip", "nbval-raises", "pytest-validate")
        for mark in marks - allowed:
            if mark.startswith((*hiding, "raises-exception", "skip-execution")):
                yield f"{mark} on {_where(cell)}"


def final_semicolon(cells):
    """IPython would silence the next {eval} too."""
    for cell in _code(cells):
        if re.search(r"^[^#\n]*;\s*(#.*)?\Z", text_of(cell).rstrip(), re.M):
            yield _where(cell)


def uncaptioned_figure(cells):
    for cell, following in pairwise([*cells, None]):
        figures = sum("<Figure size" in str(out) for out in cell.get("outputs", []))
        figures = figures or "slider" in _tags(cell)
        caption = following and CAPTION.fullmatch(text_of(following))
        if figures > 1 or (figures and not (caption and caption["alt"].strip())):
            yield _where(cell)


def missing_part(cells):
    parts = {
        "objectives": r"\{admonition\} In this chapter\n(?:(?!:::).*\n)*?- \S",
        "study time": r"\*\*Study time:\*\* [^*]*\d",
        "summary": r"^## Summary\n+[^#\s]",
        "sources": r"^## Sources\n+[^#\s]",
    }
    for part, pattern in parts.items():
        if not re.search(pattern, prose(cells), re.M):
            yield part


def thin_exercises(cells):
    """Six or more, of every kind and marked so, with hints and a self-check."""
    kinds = dict(KIND.findall(prose(cells)))
    yield from (f"{label} has no kind" for label in kinds if kinds[label] not in KINDS)
    yield from (f"no {kind}" for kind in sorted(KINDS - set(kinds.values())))
    if len(kinds) < 6:
        yield "fewer than six"
    if HINT not in prose(cells):
        yield "no hint"
    if not any(re.search("(?m)^answer = ", text_of(cell)) for cell in _code(cells)):
        yield "no answer to check"


def broken_deck(cells):
    """Each slide has its own headline and notes, and one has a question to answer."""
    headlines, asked, waiting = [], False, None
    for cell in cells:
        if is_slide(cell):
            parts, waiting = SLIDE.fullmatch(text_of(cell)), None
            if not parts or parts["headline"] in headlines:
                yield _where(cell)
                continue
            headlines.append(parts["headline"])
            asked |= "**Question.**" in parts["body"] and bool(parts["answer"])
        elif "slide" in _tags(cell):
            waiting = cell
            if not cell.get("outputs"):
                yield f"nothing to show in {_where(cell)}"
    if waiting:
        yield f"no slide after {_where(waiting)}"
    if not asked:
        yield "no question with its answer"


def unsolved_exercise(cells):
    """A solution is folded, is tagged so that it can be removed, and has code."""
    solved, label = set(), None
    for cell in cells:
        if not is_solution(cell):
            label = None
        elif opening := SOLUTION.fullmatch(text_of(cell)):
            label = opening["label"]
        elif cell.cell_type == "code" and text_of(cell).strip():
            solved.add(label)
    yield from (name for name in EXERCISE.findall(prose(cells)) if name not in solved)


def unfolded_check(cells):
    """Outside a solution, an assertion belongs in a cell that says what it confirms."""
    for cell in _code(cells):
        asserts = re.search(r"^\s*assert\b", text_of(cell), re.M)
        if not is_solution(cell) and bool(asserts) != bool(claim_of(cell)):
            yield _where(cell)


def unfolded_import(cells):
    for cell in _code(cells):
        imports = re.search(r"^(import|from) ", text_of(cell), re.M)
        if imports and not (is_folded(cell) or is_solution(cell)):
            yield _where(cell)


def raw_formula(cells):
    """A result is displayed by `show`, with a left side, and not as SymPy prints it."""
    for cell, output in _outputs(cells):
        if "text/latex" in output.get("data", {}):
            yield _where(cell)


def incomplete_method(cells):
    for title, body in METHOD.findall(prose(cells)):
        parts = [r"^:class: method$", r"^ *\{eq\}`\S+`$", r"^2\. ", r"^\*\*No answer"]
        if not all(re.search(part, body, re.M) for part in parts):
            yield title


FOR_NOTEBOOKS = (
    never_run,
    stored_image,
    error_or_warning,
    timing,
    machine_path,
    unrounded_float,
    hidden_from_nbval,
    final_semicolon,
    uncaptioned_figure,
    unsolved_exercise,
)
FOR_CHAPTERS = (
    *FOR_NOTEBOOKS,
    missing_part,
    thin_exercises,
    broken_deck,
    unfolded_check,
    unfolded_import,
    raw_formula,
    incomplete_method,
)


def rules_for(path):
    is_chapter = path.stem[:2].isdigit() or path.stem == "how-good-is-an-estimate"
    return FOR_CHAPTERS if is_chapter else FOR_NOTEBOOKS


def faults(cells, rules):
    return {rule.__name__: found for rule in rules if (found := list(rule(cells)))}
