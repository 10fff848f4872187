"""Turn a cell's MyST into Markdown that any Jupyter shows."""

import ast
import re
from collections.abc import Iterator

from docutils.nodes import make_id

from .built import Book, EditionError

# Code comes first, so that what looks like a role inside it is passed over.
ROLE = re.compile(
    r"^```\w*\n.*?^```$"
    r"|(?:\{(?P<role>[\w:-]+)\})?(?P<ticks>`+)(?P<text>[^`].*?)(?P=ticks)",
    re.S | re.M,
)
EQUATION = re.compile(r"\$\$(?P<tex>.+?)\$\$(?: *\((?P<label>[^)\s]+)\))?", re.S)
DIRECTIVE = re.compile(
    r"^(?P<fence>:{3,}|`{3,})\{(?P<name>[\w:-]+)\} *(?P<title>[^\n]*)\n"
    r"(?P<options>(?::[\w-]+:[^\n]*\n)*)(?P<body>.*?)^(?P=fence) *$",
    re.S | re.M,
)
REPEATED = re.compile(r"(?<=\n\n)(?P<indent> *)\{eq\}`(?P<label>\S+)`(?=\n\n|\n:::|\Z)")
SHOWN_LABEL = re.compile(r'\blabel="([\w-]+)"')
TARGET = re.compile(r"^\((\S+)\)=$", re.M)
BOXES = {"admonition", "hint", "important", "note", "seealso", "tip"}
WARNINGS = {"attention", "caution", "danger", "error", "warning"}


def plain(text: str, book: Book, values: Iterator[str]) -> str:
    """Rewrite one cell. Each {eval} in it takes the next of the values."""
    text = REPEATED.sub(lambda found: _repeated(found, book), text)
    text = numbered(ROLE.sub(lambda found: _role(found, book, values), text), book)
    return _directives(TARGET.sub(r'<a id="\1"></a>\n', text), book)


def numbered(text: str, book: Book) -> str:
    """Give each labelled equation the site's number for it."""
    return EQUATION.sub(lambda found: _equation(found, book), text)


def with_numbers(code: str, book: Book) -> str:
    """Put numbers for the labels in calls of `show`, so that a rerun prints them."""
    lines = code.splitlines(keepends=True)
    for call in ast.walk(ast.parse(code)):
        if isinstance(call, ast.Call) and ast.unparse(call.func) == "show":
            for at in (
                word.lineno - 1 for word in call.keywords if word.arg == "label"
            ):
                lines[at] = SHOWN_LABEL.sub(
                    lambda found: f'label="{book.equations[make_id(found[1])]}"',
                    lines[at],
                )
    return "".join(lines)


def _repeated(found: re.Match[str], book: Book) -> str:
    label = make_id(found["label"])
    tex = " ".join(book.formulas[label].split())
    return f"{found['indent']}$${tex} \\tag*{{({book.equations[label]})}}$$"


def _role(found: re.Match[str], book: Book, values: Iterator[str]) -> str:
    role, text = found["role"], found["text"]
    if role is None:
        return found[0]
    if role == "eval":
        value = next(values, None)
        if value is None:
            raise EditionError(f"the site has no value for {found[0]}")
        return value
    if role == "eq":
        return f"({book.equations[make_id(text)]})"
    if role in ("cite:t", "cite:p"):
        works = [book.citations[key.strip()] for key in text.split(",")]
        if role == "cite:t":
            return ", ".join(f"{authors} ({year})" for authors, year in works)
        return f"({'; '.join(f'{authors}, {year}' for authors, year in works)})"
    if role in ("ref", "numref"):
        if text in book.exercises:
            return f"Exercise {book.exercises[text]}"
        if worded := re.fullmatch(r"(.+?) *<(.+)>", text, re.S):
            return worded[1].replace("%s", book.exercises.get(worded[2], ""))
    raise EditionError(f"{found[0]} has no plain form; add one in {__name__}")


def _equation(found: re.Match[str], book: Book) -> str:
    if not found["label"]:
        return found[0]
    number = book.equations[make_id(found["label"])]
    return f"$$\n{found['tex'].strip()} \\tag{{{number}}}\n$$"


def _directives(text: str, book: Book) -> str:
    return DIRECTIVE.sub(lambda found: _directive(found, book), text)


def _directive(found: re.Match[str], book: Book) -> str:
    name, title = found["name"], found["title"].strip()
    options = dict(re.findall(r":([\w-]+): *(.*)", found["options"]))
    classes = {name, *options.get("class", "").split()}
    body = _directives(found["body"].strip(), book)
    if name == "exercise":
        heading = f"### Exercise {book.exercises[options['label']]}"
        return f"{heading}{f' ({title})' if title else ''}\n\n{body}"
    if name == "solution":
        title = f"Solution to Exercise {book.exercises[title]}"
    elif name in (BOXES | WARNINGS) - {"admonition"}:
        title, body = name.capitalize(), f"{title}\n{body}".strip()
    elif name not in ("admonition", "dropdown"):
        raise EditionError(f"{{{name}}} has no plain form; add one in {__name__}")
    # The blank lines make Jupyter read what is inside the HTML as Markdown.
    if "dropdown" in classes:
        summary = f"<summary><b>{title}</b></summary>"
        return f"<details>\n{summary}\n\n{body}\n\n</details>"
    colour = "warning" if classes & WARNINGS else "info"
    return f'<div class="alert alert-{colour}">\n\n**{title}**\n\n{body}\n\n</div>'
