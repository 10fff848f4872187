"""The index of terms, made from the glossary.

A term leads to the sections that its entry links to, and to those that set it in bold
or name it in a heading or in the title of a method's box.
"""

import re
from collections.abc import Iterator
from itertools import groupby
from typing import Any, NamedTuple

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment
from sphinx.transforms.post_transforms import SphinxPostTransform
from sphinx.util import logging
from sphinx.util.nodes import make_refnode

from .numbering import LETTERS
from .slide_scripts import is_in_script

GLOSSARY = "book/appendix/glossary"
INDEX = "book/appendix/terms"
CLOSING_SECTIONS = {"Summary", "Exercises", "Sources"}


class Section(NamedTuple):
    """A section of a lesson, and the phrases that it stresses."""

    docname: str
    anchor: str
    name: str  # its number, or its title if it has none
    anchors: set[str]  # its own and its subsections'
    stressed: str


def names_of(term: str) -> list[str]:
    """A term and its other names, which the glossary puts in brackets."""
    first, *others = re.split(r" \(|; ", term.removesuffix(")"))
    return [first, *(name[0].upper() + name[1:] for name in others)]


def _note_sections(app: Sphinx, doctree: nodes.document) -> None:
    """Note each section of a page as it is read, so that the index need open none."""
    docname, page = app.env.docname, doctree.next_node(nodes.section)
    app.env.metadata[docname]["sections"] = [
        Section(
            docname,
            section["ids"][0],
            section[0].astext(),
            {name for x in section.findall(nodes.section) for name in x["ids"]},
            "\n".join(phrase.astext() for phrase in section.findall(_is_stressed)),
        )
        for section in (page.children if page else [])
        if isinstance(section, nodes.section)
    ]


def _is_stressed(node: nodes.Node) -> bool:
    return isinstance(node, nodes.strong | nodes.title) and not is_in_script(node)


def _sections(env: BuildEnvironment) -> Iterator[Section]:
    for docname in env.collect_relations():
        if "/appendix/" in docname or docname == env.config.root_doc:
            continue
        for place, section in enumerate(env.metadata[docname]["sections"], start=1):
            if section.name not in CLOSING_SECTIONS:
                number = env.toc_secnumbers.get(docname, {}).get(f"#{section.anchor}")
                name = ".".join(map(str, number)) if number else section.name
                if docname in LETTERS:
                    name = f"{LETTERS[docname]}.{place}"
                yield section._replace(name=name)


def _target(env: BuildEnvironment, link: addnodes.pending_xref) -> tuple[str, str]:
    """A link's page and anchor. MyST and Docutils spell some anchors differently."""
    page, slug = link["reftarget"], link.get("reftargetid")
    headings = env.metadata.get(page, {}).get("myst_slugs", {})
    return page, headings[slug][1] if slug in headings else ""


def _entries(env: BuildEnvironment) -> Iterator[tuple[str, list[Section]]]:
    sections = list(_sections(env))
    for item in env.get_doctree(GLOSSARY).findall(nodes.definition_list_item):
        names = names_of(item[0].astext())
        words = "|".join(re.escape(name.split(",")[0]) for name in names)
        # A short, common word would be found in too many headings.
        alone = len(names[0].split()) == 1 and names[0].istitle()
        pattern = rf"^(the )?({words})s?$" if alone else rf"\b({words})s?\b"
        links = [_target(env, link) for link in item.findall(addnodes.pending_xref)]
        places = [
            section
            for section in sections
            if re.search(pattern, section.stressed, re.I | re.M)
            or any(doc == section.docname and x in section.anchors for doc, x in links)
        ]
        if not places:
            message = f"the glossary's {names[0]!r} links to no lesson's section"
            logging.getLogger(__name__).warning(message)
        yield from ((name, places) for name in names)


class FillIndex(SphinxPostTransform):
    """Fill the index page's empty block, with section numbers or the PDF's pages."""

    default_priority = 5

    def run(self, **options: Any) -> None:
        for block in list(self.document.findall(nodes.container)):
            if "term-index" not in block["classes"]:
                continue
            entries = sorted(_entries(self.env), key=lambda x: x[0].casefold())
            block.clear()
            for letter, group in groupby(entries, lambda x: x[0][0].upper()):
                block += nodes.rubric("", letter)
                block += nodes.line_block("", *(self._line(*x) for x in group))

    def _line(self, name: str, places: list[Section]) -> nodes.line:
        line = nodes.line("", name)
        for docname, anchor, words, *_ in places:
            page = rf"\pageref*{{\detokenize{{{docname}:{anchor}}}}}"
            in_print = self.app.builder.format == "latex"
            text = (
                nodes.raw("", page, format="latex") if in_print else nodes.Text(words)
            )
            line += nodes.Text(", ")
            line += make_refnode(self.app.builder, INDEX, docname, anchor, text)
        return line


def setup(app: Sphinx) -> dict[str, bool]:
    """Connect the handlers. Any page may change the index, so it is always written."""
    app.add_post_transform(FillIndex)
    app.connect("doctree-read", _note_sections)
    app.connect("env-updated", lambda app, env: list({INDEX} & env.found_docs))
    return {"parallel_read_safe": True, "parallel_write_safe": True}
