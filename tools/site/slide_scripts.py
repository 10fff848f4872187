"""Keep the slides' text off the pages, once its numbers have been evaluated."""

from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.transforms.post_transforms import SphinxPostTransform


def is_in_script(node: nodes.Node) -> bool:
    """Whether a node is part of a slide's text."""
    parent = node.parent
    return parent is not None and (
        "slide-script" in parent["classes"] or is_in_script(parent)
    )


class RemoveScripts(SphinxPostTransform):
    """Runs after references are resolved, so that a broken one is reported."""

    default_priority = 150

    def run(self, **options: Any) -> None:
        for block in list(self.document.findall(nodes.container)):
            if "slide-script" in block["classes"]:
                block.parent.remove(block)


def setup(app: Sphinx) -> dict[str, bool]:
    """Add the transform."""
    app.add_post_transform(RemoveScripts)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
