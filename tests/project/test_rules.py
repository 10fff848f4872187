"""Each rule for notebooks rejects what it should, and nothing else."""

import pytest
from nbformat.v4 import new_output

from tests.project.rules import FOR_CHAPTERS, HINT, faults
from tests.project.samples import CAPTION, FIGURE, code, exercise, text


def printed(words, name="stdout"):
    return code("print(x)", new_output("stream", name=name, text=words))


def shown(kind, content):
    return code("x", new_output("display_data", {kind: content}))


def chapter():
    return [
        text(":::{admonition} In this chapter\n\n- a skill\n:::"),
        text("**Study time:** about 5 minutes."),
        text("## Summary\n\n- A finding."),
        text("## Sources\n\nNone."),
        text(QUESTION),
        text(f"{HINT}\nAdd.\n:::"),
        *exercise("a", "Derivation"),
        *exercise("b", "Implementation"),
        *exercise("c", "Data"),
        *exercise("one", "Judgement"),
        *exercise("two"),
        *exercise("three"),
    ]


QUESTION = "**Slide.** Why?\n\n**Question.** So?\n\n**Answer.** So.\n\n**Notes.** Wait."
BOX = """:::{admonition} Method: a fit
:class: method

1. Sort.
2. Solve

   {eq}`a`

**No answer** for ties.
:::"""
BROKEN = [
    ("never_run", [code("x", count=None)]),
    ("stored_image", [shown("image/png", "AAAA")]),
    ("stored_image", [shown("text/html", '<img src="data:image/png;base64,AAAA">')]),
    (
        "error_or_warning",
        [code("x", new_output("error", ename="E", evalue="", traceback=[]))],
    ),
    ("error_or_warning", [printed("careful", "stderr")]),
    ("error_or_warning", [printed("fit.py:3: RuntimeWarning: overflow")]),
    ("timing", [code("x", execution={"iopub.status.busy": "2026-01-01"})]),
    ("timing", [code("%timeit x")]),
    ("machine_path", [printed("saved in /home/ada/fans.csv")]),
    ("machine_path", [code(r"open('C:\Users\ada\fans.csv')")]),
    ("machine_path", [shown("text/plain", "<Legend at 0x7f12ab>")]),
    ("unrounded_float", [printed("shape 2.10184686")]),
    ("unrounded_float", [shown("text/markdown", r"$1.23456789 \cdot 10^{-5}$")]),
    ("hidden_from_nbval", [code("x", tags=["nbval-ignore-output"])]),
    ("hidden_from_nbval", [code("x", tags=["raises-exception"])]),
    ("hidden_from_nbval", [code("x", tags=["nbval-skip", "slider"]), text(CAPTION)]),
    ("hidden_from_nbval", [code("# NBVAL_IGNORE_OUTPUT\nx")]),
    ("hidden_from_nbval", [code("#PYTEST_VALIDATE_IGNORE_OUTPUT\nx")]),
    ("final_semicolon", [code("x = 1\nplot(x);\n")]),
    ("final_semicolon", [code("plot(x);  # quietly")]),
    ("uncaptioned_figure", [code("plot()", FIGURE)]),
    ("uncaptioned_figure", [code("plot()", FIGURE), text("**Figure.** No alt.")]),
    ("uncaptioned_figure", [code("f", FIGURE), text("**Figure.** A <!-- Alt: -->")]),
    ("uncaptioned_figure", [code("plot()", FIGURE, FIGURE), text(CAPTION)]),
    ("uncaptioned_figure", [code("slide()", tags=["slider"])]),
    ("unfolded_check", [code("x = 1\nassert x")]),
    ("unfolded_check", [code("assert x", tags=["hide-input"])]),
    ("unfolded_check", [code("# Check: nothing at all.\nx = 1")]),
    ("unfolded_import", [code("import numpy")]),
    ("raw_formula", [shown("text/latex", "$x$")]),
    *(
        ("incomplete_method", [text(BOX.replace(part, ""))])
        for part in (":class: method", "{eq}`a`", "2. ", "**No answer**")
    ),
    ("thin_exercises", exercise("four", "Puzzle")),
    ("broken_deck", [text(QUESTION)]),
    ("broken_deck", [text("**Slide.** No notes\n\nAt all.")]),
    ("broken_deck", [code("x", tags=["slide"]), text("**Slide.** A\n\n**Notes.** B")]),
    ("broken_deck", [code("f", FIGURE, tags=["slide"]), text(CAPTION)]),
    ("unsolved_exercise", exercise("four")[:1]),
    ("unsolved_exercise", exercise("four")[:2]),
    ("unsolved_exercise", [*exercise("four")[:2], code("untagged")]),
    ("unsolved_exercise", [exercise("four")[0], *exercise("five")[1:]]),
]


@pytest.mark.parametrize(("rule", "cells"), BROKEN)
def test_fault_breaks_its_own_rule_only(rule, cells):
    assert list(faults(chapter() + cells, FOR_CHAPTERS)) == [rule]


@pytest.mark.parametrize(
    ("position", "part"),
    [*enumerate(["objectives", "study time", "summary", "sources"])],
)
def test_chapter_needs_each_part(position, part):
    cells = chapter()
    del cells[position]
    assert faults(cells, FOR_CHAPTERS) == {"missing_part": [part]}


@pytest.mark.parametrize(
    ("removed", "expected"),
    [
        (slice(4, 5), {"broken_deck": ["no question with its answer"]}),
        (slice(5, 6), {"thin_exercises": ["no hint"]}),
        (slice(6, 9), {"thin_exercises": ["no Derivation", "fewer than six"]}),
    ],
)
def test_chapter_needs_a_question_a_hint_and_every_kind_of_exercise(removed, expected):
    cells = chapter()
    del cells[removed]
    assert faults(cells, FOR_CHAPTERS) == expected


def test_solution_must_be_folded():
    cells = chapter()
    cells[-2].source = cells[-2].source.replace(":class: dropdown\n", "")
    assert faults(cells, FOR_CHAPTERS) == {"unsolved_exercise": ["three"]}


def test_harmless_lookalikes_pass():
    cells = [
        printed("2.1018469, 0.000012345678, 1234567890 and 0.500000000000000"),
        text("See https://example.org/home/page, and failures/work/hour."),
        code("x = 1  # first;"),
        code("# Check: x is not zero.\nassert x"),
        code("import numpy", tags=["hide-input"]),
        text(BOX),
        code("slide()", tags=["slider", "nbval-ignore-output"]),
        text(CAPTION),
        code("plot()", FIGURE),
        text(CAPTION),
    ]
    assert faults(chapter() + cells, FOR_CHAPTERS) == {}
