"""Repeat an equation wherever a reference to it stands alone in a paragraph.

Method boxes and the formula sheet are written so, and never retype a formula.
"""

from typing import Any

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment
from sphinx.transforms.post_transforms import SphinxPostTransform


def formulas_of(env: BuildEnvironment, docname: str) -> dict[str, str]:
    """The LaTeX of a page's numbered equations, without closing punctuation."""
    return dict(env.metadata[docname]["formulas"])


def _bare(tex: str) -> str:
    tex = tex.strip()
    return tex if tex.endswith((r"\,", r"\right.")) else tex.rstrip(".,; ")


def _lone_references(tree: nodes.Node) -> list[addnodes.pending_xref]:
    return [
        reference
        for reference in tree.findall(addnodes.pending_xref)
        if reference["reftype"] == "eq"
        and isinstance(reference.parent, nodes.paragraph)
        and len(reference.parent) == 1
        and not isinstance(reference.parent.parent, nodes.entry)
    ]


def _home(env: BuildEnvironment, label: str) -> str | None:
    return env.domaindata["math"]["objects"].get(label, [None])[0]  # type: ignore[no-any-return]


class Repeat(SphinxPostTransform):
    """Put the equation before the reference, which then serves as its number."""

    default_priority = 3  # before any builder resolves references

    def run(self, **options: Any) -> None:
        for reference in _lone_references(self.document):
            label = reference["reftarget"]
            if home := _home(self.env, label):  # or Sphinx will warn
                tex = formulas_of(self.env, home)[label]
                block = nodes.math_block(tex, tex, nowrap=False, number=None)
                box = nodes.container("", block, classes=["repeated"])
                reference.parent.replace_self(box)
                box += nodes.paragraph("", "", reference)
                self.env.get_domain("math").data["has_equations"][self.env.docname] = (
                    True
                )


def _note_equations(app: Sphinx, doctree: nodes.document) -> None:
    """Note what a page defines and repeats, so that no other page need open it."""
    metadata = app.env.metadata[app.env.docname]
    metadata["repeats"] = [found["reftarget"] for found in _lone_references(doctree)]
    metadata["formulas"] = {
        block["label"]: _bare(block.astext())
        for block in doctree.findall(nodes.math_block)
        if block.get("label")
    }


def _note_reread(app: Sphinx, env: BuildEnvironment, docnames: list[str]) -> None:
    vars(env)["reread"] = set(docnames)


def _pages_that_borrow(app: Sphinx, env: BuildEnvironment) -> list[str]:
    """These repeat an equation that may have changed or gone, so are written again."""
    changed = {None, *vars(env)["reread"]}
    return [
        docname
        for docname, metadata in env.metadata.items()
        if any(_home(env, label) in changed for label in metadata.get("repeats", []))
    ]


def setup(app: Sphinx) -> dict[str, bool]:
    """Connect the handlers."""
    app.add_post_transform(Repeat)
    app.connect("doctree-read", _note_equations)
    app.connect("env-before-read-docs", _note_reread)
    app.connect("env-updated", _pages_that_borrow)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
