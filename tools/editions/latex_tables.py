"""Lay out a table so that it stays on the page, whatever its width and length."""

import re
from dataclasses import dataclass

from docutils import nodes

# Estimates, in points. LaTeX shrinks a table that proves wider.
LINE = 455
GUTTER = 10
LETTER = 4.9
CODE_LETTER = 5.3
ROWS_IN_A_BLOCK = 24


@dataclass(frozen=True)
class Entry:
    """A cell as LaTeX, with its width on one line and that of its longest word."""

    latex: str
    width: float
    word: float
    alignment: str  # l, c or r


def entry(node: nodes.entry, latex: str) -> Entry:
    """Measure a cell."""
    words = [0.0]
    for text in node.findall(nodes.Text):
        if isinstance(text.parent, nodes.math):
            words[-1] += LETTER * len(re.sub(r"\\[a-zA-Z]+", "x", text).strip()) * 0.7
        elif not isinstance(text.parent, nodes.raw):
            letter = CODE_LETTER if isinstance(text.parent, nodes.literal) else LETTER
            first, *others = (letter * len(word) for word in text.split(" "))
            words[-1] += first
            words += others
    aligned = [name[5] for name in node["classes"] if name.startswith("text-")]
    width = sum(words) + LETTER / 2 * (len(words) - 1)
    return Entry(latex, width, max(words) + 3, aligned[0] if aligned else "l")


def table(rows: list[list[Entry]], *, boxed: bool) -> str:
    """LaTeX for rows of which the first is the heading."""
    columns = list(zip(*rows, strict=True))
    room = LINE - GUTTER * (len(columns) - 1)
    widths = _wrapped_widths(columns, room)
    layout = [column[0].alignment for column in columns]
    if widths:
        ragged = {"l": "raggedright", "c": "centering", "r": "raggedleft"}
        layout = [
            rf">{{\{ragged[side]}\arraybackslash}}p{{{width:.1f}pt}}"
            for side, width in zip(layout, widths, strict=True)
        ]
    preamble = f"{{@{{}}{''.join(layout)}@{{}}}}"
    # The braces keep a row that starts with [ from being read as an option.
    head, *body = ("{}" + " & ".join(e.latex for e in row) + "\\\\\n" for row in rows)
    head = f"\\toprule\n{head}\\midrule\n"
    # A table that crosses pages cannot be shrunk, so it must be sure to fit.
    if widths:
        crosses = len(body) > 5 and sum(widths) < room + 1
    else:
        natural = sum(max(cell.width for cell in column) for column in columns)
        crosses = len(body) > 12 and natural < 0.95 * room
    if crosses and not boxed:
        latex = (
            f"\\begin{{longtable}}{preamble}\n{head}\\endhead\n\\bottomrule\\endfoot\n"
            f"{''.join(body)}\\end{{longtable}}\n"
        )
    else:
        latex = "".join(
            f"\\begin{{center}}\\fit{{\\begin{{tabular}}{preamble}\n{head}"
            f"{''.join(body[start : start + ROWS_IN_A_BLOCK])}"
            "\\bottomrule\n\\end{tabular}}\\end{center}\n"
            for start in range(0, max(len(body), 1), ROWS_IN_A_BLOCK)
        )
    return (
        f"\n\n{{\\small\\setlength{{\\tabcolsep}}{{{GUTTER / 2}pt}}"
        f"\\renewcommand{{\\arraystretch}}{{1.2}}\n{latex}}}\\smallskip\n\n"
    )


def _wrapped_widths(columns: list[tuple[Entry, ...]], room: float) -> list[float]:
    """Give each column its longest word and a share of the rest, if any must wrap."""
    least = [max(cell.word for cell in column) for column in columns]
    wanted = [
        max(0.0, *(cell.width - word for cell in column))
        for word, column in zip(least, columns, strict=True)
    ]
    spare = max(room - sum(least), 0)
    if sum(wanted) <= spare:
        return []
    return [
        word + spare * more / sum(wanted)
        for word, more in zip(least, wanted, strict=True)
    ]
