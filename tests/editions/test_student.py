"""The student edition. CHAPTERS=all runs every chapter; CHAPTERS=3,21 runs those."""

import json
import os
import re
import subprocess
import sys
from fractions import Fraction
from zipfile import ZipFile

import nbformat
import numpy as np
import pytest
import sympy as sp
from nbclient import NotebookClient
from nbformat.v4 import new_code_cell, new_markdown_cell

from tests.editions.shown import CHAPTERS, built, cells_of, each_chapter
from tools.editions.answers import description
from tools.editions.built import EditionError
from tools.editions.selfcheck import key_for, verdict
from tools.editions.student import for_students

CHOICE = os.environ.get("CHAPTERS") or "3"
STARTS = ("",) if CHOICE == "all" else tuple(n.zfill(2) for n in CHOICE.split(","))
SOLUTION = {"tags": ["solution"]}


@pytest.mark.parametrize(
    ("answer", "given", "said"),
    [
        (0.04718, 0.0472, "Right"),
        (0.04718, 0.0471, "Right"),  # cut short instead of rounded
        (0.04718, 0.0475, "Not yet"),
        (0.04718, -0.0472, "Not yet"),
        (0.04718, 4.72, "Nearly.*as a share"),
        (4.718, 0.0472, "Nearly.*as a percentage"),
        (1.2349999, 1.2350001, "Right"),
        (999.4, 999.6, "Right"),
        (999.6, 999.4, "Right"),
        (-0.0, 0, "Right"),
        (0.25, Fraction(1, 4), "Right"),
        (1.414, sp.sqrt(2), "Right"),
        (1.414, np.float32(1.41), "Right"),
        (1, None, "Not answered"),
        (1, ..., "Not answered"),
        (1, float("nan"), "Not yet"),
        (1, float("inf"), "Not yet"),
        (1, "1 hour", "Not yet.*one number"),
        (1, np.ones(2), "Not yet.*one number"),
        (1, sp.Symbol("x"), "Not yet.*one number"),
    ],
)
def test_verdicts(answer, given, said):
    assert re.match(said, verdict(given, key_for(answer, "salt")))


def test_three_figures_always_pass_and_three_per_cent_never_does():
    for answer in 10 ** np.random.default_rng(0).uniform(-9, 9, 300):
        key = key_for(answer, "salt")
        assert verdict(float(f"{answer:.3g}"), key) == "Right."
        assert "Right." not in {verdict(answer * f, key) for f in (0.97, 1.03)}


def test_equal_answers_have_unlike_keys():
    assert key_for(1, "a").split(":")[1] != key_for(1, "b").split(":")[1]


@pytest.mark.parametrize(
    ("code", "expected"),
    [
        ("x = 1  # no\nanswer = x  # in hours", "in hours"),
        ('answer = f(\n    "#",\n)  # in hours\n# no', "in hours"),
        ("answer = (  # in hours\n    1\n)", "in hours"),
        ("answer = 1", ""),
        ("answers = [1]  # no\nf(answer=1)", None),
    ],
)
def test_the_answer_is_found_however_it_is_wrapped(code, expected):
    assert description(code) == expected


@pytest.mark.parametrize(
    ("code", "noted", "message"),
    [
        ("answer = 1", {"a": 1}, "needs a comment"),
        ("answer = 1  # hours", {}, "local_extensions"),
        ("answer = x  # hours", {"a": float("nan")}, "is nan"),
    ],
)
def test_a_self_check_that_could_not_work_is_refused(code, noted, message):
    cells = [new_markdown_cell("Why?"), new_code_cell(code, id="a", metadata=SOLUTION)]
    with pytest.raises(EditionError, match=message):
        for_students(cells, noted)


@pytest.fixture(scope="module")
def unpacked(tmp_path_factory):
    folder = tmp_path_factory.mktemp("student")
    with ZipFile(built("weibull-student.zip")) as archive:
        archive.extractall(folder)
    return folder / "weibull-student"


@pytest.mark.editions
@each_chapter
def test_solutions_leave_no_trace(path, unpacked):
    raw = (unpacked / path.name).read_text("utf-8")
    nbformat.validate(json.loads(raw))
    given, cells = cells_of(path), cells_of(unpacked / path.name)
    text = "\n".join(cell["text"] for cell in cells)
    public = "\n".join(cell["text"] for cell in given if "solution" not in cell["tags"])
    solutions = [cell for cell in given if "solution" in cell["tags"]]
    assert solutions
    for cell in solutions:
        assert cell["id"] not in raw
        for piece in re.split(r"\n|\{\S+\}`.*?`", cell["text"]):
            assert len(piece) < 25 or piece in public or piece not in text
    assert not any(cell.get("outputs") for cell in cells)
    folded = {"jupyter": {"source_hidden": True}}
    assert all(cell["metadata"] in ({}, folded) for cell in cells)
    exercises = [n for n, cell in enumerate(cells) if "### Exercise " in cell["text"]]
    assert len(exercises) == public.count("{exercise}")
    for place in exercises:
        after = cells[place + 1 + ("<b>Hint</b>" in cells[place + 1]["text"])]
        assert (after["cell_type"], after["text"]) == ("code", "")
    numerical = [c for c in solutions if re.search("(?m)^answer = ", c["text"])]
    assert text.count("check(None, ") == len(numerical) > 0
    for link in re.findall(r"\]\(([^):]+\.(?:ipynb|md))", text):
        assert (unpacked / link).exists()


@pytest.fixture(scope="module")
def installed(unpacked, tmp_path_factory):
    """The wheel that requirements.txt names, installed in a folder of its own."""
    target = tmp_path_factory.mktemp("packages")
    wheel = (unpacked / "requirements.txt").read_text("utf-8").split()[0]
    options = ["--quiet", "--no-deps", "--no-index", "--no-compile", "--target", target]
    command = [sys.executable, "-m", "pip", "install", *options, wheel]
    subprocess.run(command, cwd=unpacked, check=True)
    return target


@pytest.mark.editions
@pytest.mark.parametrize(
    "name", [p.name for p in CHAPTERS if p.name.startswith(STARTS)]
)
def test_a_chapter_runs_away_from_the_checkout(name, unpacked, installed):
    """First unanswered, and then with the book's own solutions in the checks."""
    notebook = nbformat.read(unpacked / name, 4)
    checks = [cell for cell in notebook.cells if "check(None, " in cell.source]
    waiting, answered = iter(checks), []
    notebook.cells.append(new_code_cell("import weibull; print(weibull.__file__)"))
    origin = notebook.cells[-1]
    for cell in cells_of(next(path for path in CHAPTERS if path.name == name)):
        if "solution" in cell["tags"] and cell["cell_type"] == "code":
            notebook.cells.append(new_code_cell(cell["text"]))
            if re.search("(?m)^answer = ", cell["text"]):
                filled = next(waiting).source.replace("(None, ", "(answer, ")
                answered.append(new_code_cell(filled))
                notebook.cells.append(answered[-1])
    environment = os.environ | {"PYTHONPATH": str(installed)}
    NotebookClient(notebook, timeout=300).execute(cwd=unpacked, env=environment)
    assert origin.outputs[0].text.startswith(str(installed))
    assert {cell.outputs[0].text[:12] for cell in checks} == {"Not answered"}
    assert {cell.outputs[0].text.strip() for cell in answered} == {"Right."}
