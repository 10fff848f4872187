"""Keep the slides' text off the pages, once its numbers have been evaluated."""

from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.transforms.post_transforms import SphinxPostTransform


def remove_scripts(tree: nodes.Node) -> None:
    """Take every slide's text out of a page."""
    for block in list(tree.findall(nodes.container)):
        if "slide-script" in block["classes"]:
            block.parent.remove(block)


class RemoveScripts(SphinxPostTransform):
    """Runs after references are resolved, so that a broken one is reported."""

    default_priority = 150

    def run(self, **options: Any) -> None:
        remove_scripts(self.document)


def setup(app: Sphinx) -> dict[str, bool]:
    """Add the transform."""
    app.add_post_transform(RemoveScripts)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
