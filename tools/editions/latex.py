"""Sphinx's LaTeX writer, changed to number things as the site does and to fit them."""

import re
from typing import Any

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.builders.latex.nodes import thebibliography
from sphinx.writers.latex import LaTeXTranslator

from . import latex_tables
from .built import dotted

_PERSIAN_WORD = "[\u0600-\u06ff\ufb50-\ufdff\ufe70-\ufefc\u200c]+"
PERSIAN = re.compile(rf"{_PERSIAN_WORD}(?:[ /-]+{_PERSIAN_WORD})*")


def arrange(app: Sphinx, tree: nodes.document, docname: str) -> None:
    """Make the front page a preface, and set the other pages in their parts."""
    for cell in list(tree.findall(nodes.container)):
        folded = cell.parent.get("hide_mode") in ("input", "input+output", "all")
        if folded and "cell_input" in cell["classes"]:
            cell.parent[:1] = _in_place_of_folded(cell.parent)
    _return_bibliography(tree)
    pages = {page["docname"]: page for page in tree.findall(addnodes.start_of_file)}
    for page in pages.values():
        page.parent.remove(page)
    preface = next(tree.findall(nodes.section))
    book = nodes.section("", preface[0].deepcopy())
    preface.replace_self(book)
    book["ids"] = []
    preface[0] = nodes.title("", "Preface")
    book += [_numbering(None), preface]
    for part in app.env.get_doctree(docname).findall(addnodes.toctree):
        if len(part["includefiles"]) > 1:
            book += _raw(rf"\bookpart{{{part['caption']}}}")
        for name in part["includefiles"]:
            number = app.env.toc_secnumbers.get(name, {}).get("")
            book += [_numbering(number), pages[name]]


def _in_place_of_folded(cell: nodes.Element) -> list[nodes.Node]:
    """A check says what it has confirmed. Other folded code leaves no trace."""
    if "tag_check" not in cell["classes"]:
        return []
    words = nodes.Text(cell["prompt_show"])
    return [nodes.paragraph("", "", _raw(r"\checked{"), words, _raw("}"))]


def _raw(latex: str) -> nodes.raw:
    return nodes.raw("", latex, format="latex")


def _numbering(number: tuple[int, ...] | None) -> nodes.raw:
    if not number:
        return _raw(r"\clearpage\setcounter{secnumdepth}{-1}")
    return _raw(
        rf"\clearpage\setcounter{{secnumdepth}}{{1}}"
        rf"\setcounter{{chapter}}{{{number[0] - 1}}}"
    )


def _return_bibliography(tree: nodes.document) -> None:
    """Sphinx has moved the works to the end of the book, away from their page."""
    for works in list(tree.findall(thebibliography)):
        for place in tree.findall(nodes.container):
            if place["ids"] and not place.children:
                works.parent.remove(works)
                place += works
                return


class Translator(LaTeXTranslator):
    """Writes the book. The commands that it uses are in assets/preamble.tex."""

    def _number(self, kind: str, node: nodes.Element) -> str:
        numbers = self.builder.env.toc_fignumbers[self.curfilestack[-1]][kind]
        return next(dotted(numbers[name]) for name in node["ids"] if name in numbers)

    def _written(self, children: list[nodes.Node]) -> str:
        self.pushbody([])
        for child in children:
            child.walkabout(self)
        return "".join(self.popbody()).strip()

    def encode(self, text: str) -> str:
        latex = PERSIAN.sub(r"\\persian{\g<0>}", super().encode(text))
        # The font sets a combining hat too low on a tall letter such as β.
        return re.sub("(\\w)\u0302", r"\\ensuremath{\\hat{\\text{\1}}}", latex)

    def visit_math_block(self, node: nodes.Element) -> None:
        if node.get("nowrap"):
            super().visit_math_block(node)
        lines = re.sub(r"\n\s*\n", r"\\\\", node.astext().strip())
        formula = rf"$\begin{{aligned}}[c]{lines}\end{{aligned}}$"
        latex = rf"\fit{{{formula}}}"
        if node.get("label"):
            latex = (
                rf"\fit[4em]{{{formula}}}\tag{{{self._number('displaymath', node)}}}"
                rf"\label{{equation:{node['docname']}:{node['label']}}}"
            )
        elif "repeated" in node.parent["classes"]:
            number = self._written(list(node.parent[1].children))
            number = number.replace(r"\eqref", r"\ref")  # \eqref would loop in a tag
            latex = rf"\fit[4em]{{{formula}}}\tag{{{number}}}"
        self.body.append(f"\\displayed{{{latex}}}\n")
        raise nodes.SkipNode

    def visit_paragraph(self, node: nodes.Element) -> None:
        if "repeated" in node.parent.get("classes", []):
            raise nodes.SkipNode  # the equation has taken it as its number
        super().visit_paragraph(node)

    def visit_figure(self, node: nodes.Element) -> None:
        number = self._number("figure", node)
        self.body.append(f"\n\\renewcommand{{\\thefigure}}{{{number}}}")
        super().visit_figure(node)

    def visit_image(self, node: nodes.Element) -> None:
        node.setdefault("width", "72%")
        super().visit_image(node)

    def visit_table(self, node: nodes.Element) -> None:
        rows = [
            [self._entry(cell) for cell in row.findall(nodes.entry)]
            for row in node.findall(nodes.row)
        ]
        self.body.append(latex_tables.table(rows, boxed=self.no_latex_floats > 0))
        raise nodes.SkipNode

    def _entry(self, cell: nodes.entry) -> latex_tables.Entry:
        words = [word for paragraph in cell.children for word in paragraph.children]
        latex = " ".join(self._written(words).split())
        if len(words) == 1 and isinstance(words[0], nodes.math):
            latex = rf"\formulacell{{{latex}}}"
        if isinstance(cell.parent.parent, nodes.thead):
            latex = rf"\textbf{{{latex}}}"
        return latex_tables.entry(cell, latex)

    def dispatch_visit(self, node: Any) -> None:
        # An extension's own visitor would otherwise come before this class's.
        if node.tagname == "solution_node":
            self._solution(node)
        if node.tagname == "exercise_enumerable_node":
            number = self._number("exercise", node)
            self.body.append(rf"\numberedas{{{number}}}{self.hypertarget_to(node)}")
        super().dispatch_visit(node)

    def _solution(self, node: nodes.Element) -> None:
        title, *content = node.children
        heading = re.sub(r" \(.*", "", title.astext())
        self.body.append(
            f"\n\\begin{{solution}}{{{self.encode(heading)}}}"
            f"{self.hypertarget_to(node, anchor=True)}\n"
            f"{self._written(content)}\n\\end{{solution}}\n"
        )
        raise nodes.SkipNode
